//! Times whole processes side by side, in one run, and prints the ratios:
//! `cargo bench --bench ratios -- FOLDER`.
//!
//! It takes the DXF and SVG files under FOLDER, or only the group `curves` if an `expected.tsv` is there. The peers
//! are installed under `target/` on first use, which needs Python 3 and the network.

mod inputs;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

const ARCWISE: &str = env!("CARGO_BIN_EXE_arcwise");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

const LOAD_AND_SAVE: &str = "import sys, ezdxf\nfor path in sys.argv[2:]: ezdxf.readfile(path).saveas(sys.argv[1])";
const PEAK_MEMORY: &str = "import sys, subprocess, resource\nsubprocess.run(sys.argv[1:], check=True)\n\
    print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == 'darwin' else 1024))";

#[derive(Clone, Copy)]
enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

struct Bench {
    scratch: tempfile::TempDir,
    python: PathBuf,
    svg2gcode: PathBuf,
    all_hold: bool,
}

fn main() -> Result<ExitCode> {
    let Some(folder) = std::env::args().skip(1).find(|word| !word.starts_with('-')) else {
        eprintln!("usage: cargo bench --bench ratios -- FOLDER");
        return Ok(ExitCode::SUCCESS);
    };
    let [dxf, svg] = drawings(Path::new(&folder))?;
    let mut bench = Bench::with_peers()?;
    println!("| Work | Measured | Ratio | Must |\n|---|---|--:|---|");
    bench.against_peers(&dxf, &svg)?;
    bench.on_large_files(Path::new(&folder))?;
    bench.growth()?;
    bench.growth_of_crowds()?;
    Ok(ExitCode::from(u8::from(!bench.all_hold)))
}

fn drawings(folder: &Path) -> Result<[Vec<PathBuf>; 2]> {
    let files: Vec<PathBuf> = match fs::read_to_string(folder.join("expected.tsv")) {
        Ok(table) => table
            .lines()
            .filter(|row| row.contains("\tcurves\t"))
            .filter_map(|row| Some(folder.join(row.split_once('\t')?.0)))
            .collect(),
        Err(_) => walkdir::WalkDir::new(folder)
            .sort_by_file_name()
            .into_iter()
            .flatten()
            .map(walkdir::DirEntry::into_path)
            .collect(),
    };
    let of_kind = |kind: &str| {
        files
            .iter()
            .filter(|file| file.extension().is_some_and(|found| found.eq_ignore_ascii_case(kind)))
            .cloned()
            .collect::<Vec<_>>()
    };
    let found = ["dxf", "svg"].map(of_kind);
    ensure!(found.iter().all(|files| !files.is_empty()), "{} must hold DXF and SVG files", folder.display());
    Ok(found)
}

fn output_of(command: &mut Command) -> Result<String> {
    let output = command.stdin(Stdio::null()).output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn seconds(command: &mut Command) -> Result<f64> {
    let started = Instant::now();
    output_of(command)?;
    Ok(started.elapsed().as_secs_f64())
}

/// The least time of each side. They take turns, so that both see the same machine.
fn best_of(rounds: usize, mut measure: impl FnMut(usize) -> Result<f64>) -> Result<[f64; 2]> {
    (0..rounds).try_fold([f64::INFINITY; 2], |[a, b], _| Ok([a.min(measure(0)?), b.min(measure(1)?)]))
}

impl Bench {
    fn with_peers() -> Result<Self> {
        let peers = Path::new(SCRATCH).join("peers");
        let python = peers.join(if cfg!(windows) { "venv/Scripts/python.exe" } else { "venv/bin/python" });
        if output_of(Command::new(&python).args(["-c", "import ezdxf"])).is_err() {
            output_of(Command::new("python3").args(["-m", "venv"]).arg(peers.join("venv")))?;
            output_of(Command::new(&python).args(["-m", "pip", "install", "ezdxf==1.4.5"]))?;
        }
        let svg2gcode = peers.join("bin/svg2gcode").with_extension(std::env::consts::EXE_EXTENSION);
        if !svg2gcode.exists() {
            output_of(
                Command::new("cargo")
                    .args(["install", "svg2gcode-cli", "--version", "0.0.18", "--locked", "--root"])
                    .arg(&peers),
            )?;
        }
        Ok(Self { scratch: tempfile::tempdir_in(SCRATCH)?, python, svg2gcode, all_hold: true })
    }

    fn row(&mut self, work: &str, measured: String, ratio: f64, goal: Goal) {
        let (holds, must) = match goal {
            Goal::AtLeast(least) => (ratio >= least, format!("at least {least}")),
            Goal::AtMost(most) => (ratio <= most, format!("at most {most}")),
        };
        self.all_hold &= holds;
        println!("| {work} | {measured} | {ratio:.2} | {must}{} |", if holds { "" } else { ": MISSED" });
    }

    fn timed_row(&mut self, work: &str, [first, second]: [f64; 2], goal: Goal) {
        self.row(work, format!("{:.0} ms : {:.0} ms", first * 1e3, second * 1e3), first / second, goal);
    }

    fn file(&self, name: &str, text: String) -> Result<PathBuf> {
        let path = self.scratch.path().join(name);
        fs::write(&path, text)?;
        Ok(path)
    }

    /// Each run writes into an empty folder: replacing a file costs some file systems more than the conversion.
    fn empty_folder(&self) -> Result<PathBuf> {
        let folder = self.scratch.path().join("out");
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir(&folder)?;
        Ok(folder)
    }

    fn arcwise(&self, inputs: &[PathBuf], flags: &[&str]) -> Result<f64> {
        seconds(Command::new(ARCWISE).args(inputs).args(flags).arg("-o").arg(self.empty_folder()?))
    }

    fn ezdxf(&self, inputs: &[PathBuf]) -> Result<f64> {
        seconds(
            Command::new(&self.python)
                .args(["-c", LOAD_AND_SAVE])
                .arg(self.empty_folder()?.join("saved.dxf"))
                .args(inputs),
        )
    }

    fn against_peers(&mut self, dxf: &[PathBuf], svg: &[PathBuf]) -> Result<()> {
        let times = best_of(5, |side| if side == 0 { self.ezdxf(dxf) } else { self.arcwise(dxf, &[]) })?;
        self.timed_row(&format!("{} DXF files in one call, ezdxf : arcwise", dxf.len()), times, Goal::AtLeast(15.0));

        let one_call = |side: usize, file: &PathBuf| match side {
            0 => {
                let flags = ["--tolerance", "0.01", "--circular-interpolation", "true", "-o"];
                seconds(Command::new(&self.svg2gcode).args(flags).arg(self.empty_folder()?.join("out.gcode")).arg(file))
            }
            _ => self.arcwise(std::slice::from_ref(file), &[]),
        };
        let times = best_of(7, |side| svg.iter().map(|file| one_call(side, file)).sum())?;
        self.timed_row(
            &format!("{} SVG files in one call each, svg2gcode : arcwise", svg.len()),
            times,
            Goal::AtLeast(4.0),
        );

        let inputs: Vec<arcwise::Input> = dxf.iter().chain(svg).map(arcwise::Input::open).collect::<Result<_, _>>()?;
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let times = best_of(7, |side| {
            let mut options = arcwise::Options::default();
            options.method = [arcwise::Method::Fewest, arcwise::Method::Biarc][side];
            one_thread.install(|| {
                inputs.iter().map(|input| Ok(arcwise::convert(input, &options)?.fit_time().as_secs_f64())).sum()
            })
        })?;
        self.timed_row("Fitting and bounding those on one thread, `fewest` : `biarc`", times, Goal::AtMost(4.0));
        Ok(())
    }

    fn on_large_files(&mut self, folder: &Path) -> Result<()> {
        let megabytes = |file: &[PathBuf]| Ok::<_, std::io::Error>(file[0].metadata()?.len() as f64 / 1e6);
        let plain = [self.file("plain.dxf", inputs::nothing_to_convert(90_000))?];
        let times =
            [self.ezdxf(&plain)?, best_of(2, |_| self.arcwise(&plain, &[]))?.into_iter().fold(f64::INFINITY, f64::min)];
        self.timed_row(
            &format!("{:.0} MB with nothing to convert, ezdxf : arcwise", megabytes(&plain)?),
            times,
            Goal::AtLeast(40.0),
        );

        let splines = [self.file("splines.dxf", inputs::many_splines(80_000))?];
        let size = megabytes(&splines)?;
        for (work, input, rounds) in
            [("The whole folder".into(), &[folder.to_owned()], 9), (format!("{size:.0} MB of splines"), &splines, 3)]
        {
            let times = best_of(rounds, |side| self.arcwise(input, &["-j", ["1", "2"][side]]))?;
            self.timed_row(&format!("{work}, one thread : two"), times, Goal::AtLeast(1.6));
        }
        let mut measured = Command::new(&self.python);
        measured.args(["-c", PEAK_MEMORY, ARCWISE, "-q"]).args(&splines).arg("-o").arg(self.empty_folder()?);
        let peak = output_of(&mut measured)?.trim().parse::<f64>()? / 1e6;
        self.row(
            &format!("{size:.0} MB of splines, peak memory : file"),
            format!("{peak:.0} MB : {size:.0} MB"),
            peak / size,
            Goal::AtMost(8.0),
        );
        Ok(())
    }

    fn growth(&mut self) -> Result<()> {
        let works = [
            ("splines", inputs::many_splines as fn(usize) -> String, 50_000, &[][..]),
            ("control points in one spline", inputs::one_spline, 100_000, &[]),
            ("vertices in one polyline", inputs::one_polyline, 1_000_000, &[]),
            ("shuffled lines with `--cut-ready`", inputs::shuffled_lines, 500_000, &["--cut-ready"]),
        ];
        for (what, make, count, flags) in works {
            let files = [[self.file("large.dxf", make(count))?], [self.file("small.dxf", make(count / 10))?]];
            let times = best_of(5, |side| self.arcwise(&files[side], flags))?;
            self.timed_row(&format!("{count} {what} : a tenth of them"), times, Goal::AtMost(13.0));
        }
        Ok(())
    }

    /// Drawings in which boxes cannot tell the paths apart.
    fn growth_of_crowds(&mut self) -> Result<()> {
        const COUNT: usize = 30_000;
        let crowds = [
            ("concentric circles", inputs::concentric_circles as fn(usize) -> String),
            ("lines of diagonal hatching", inputs::diagonal_hatching),
            ("lines from one point", inputs::star),
            ("layers with one shape", inputs::one_shape_on_layers),
        ];
        let preview = self.scratch.path().join("preview.html");
        for (what, make) in crowds {
            let files = [[self.file("large.dxf", make(COUNT))?], [self.file("small.dxf", make(COUNT / 10))?]];
            for how in ["check", "--cut-ready", "--preview"] {
                let times = best_of(3, |side| match how {
                    "check" => {
                        let lenient = ["check", "--fail-on", "error", "--ignore", "crossing,duplicate,open-contour"];
                        seconds(Command::new(ARCWISE).args(lenient).args(&files[side]))
                    }
                    "--preview" => self.arcwise(&files[side], &["--cut-ready", how, &preview.to_string_lossy()]),
                    _ => self.arcwise(&files[side], &[how]),
                })?;
                self.timed_row(&format!("{COUNT} {what}, `{how}` : a tenth of them"), times, Goal::AtMost(15.0));
            }
        }
        Ok(())
    }
}
