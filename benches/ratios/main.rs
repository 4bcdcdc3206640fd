//! Times whole processes side by side, in one run, and prints the ratios:
//! `cargo bench --bench ratios -- [FOLDER] [PART]...`.
//!
//! It takes the DXF and SVG files under FOLDER, or only the group `curves` if an `expected.tsv` is there. Without a
//! folder it generates drawings, and does not hold their rows to the bounds that were set for the corpus. The peers
//! need Python 3 and the network, and the page needs Node.js and Chromium.

mod inputs;
mod peers;
mod timing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::slice::from_ref;

use anyhow::{Result, ensure};
use arcwise::Method;
use peers::{Ezdxf, Page, Svg2gcode};
use timing::Goal::{AtLeast, AtMost};
use timing::{Cost, Goal, Table, in_turns, run, user, wall};

const ARCWISE: &str = env!("CARGO_BIN_EXE_arcwise");
const SMALL_SVG: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/bracket.svg");
/// Real drawings have faults, which must not stop the work.
const IGNORE: [&str; 2] = ["--ignore", "crossing,duplicate,open-contour,empty"];

type Part = fn(&Bench, &mut Table) -> Result<()>;

/// A child's peak memory is never reported below this process's own. So the parts that compare small peaks come first.
const PARTS: [(&str, Part); 11] = [
    ("kerf", Bench::growth_of_kerf),
    ("painting", Bench::growth_of_painting),
    ("rings", Bench::growth_of_rings),
    ("text", Bench::growth_of_text),
    ("peers", Bench::peers),
    ("methods", Bench::methods),
    ("folder", Bench::whole_folder),
    ("page", Bench::page),
    ("large", Bench::large_files),
    ("growth", Bench::growth),
    ("crowds", Bench::growth_of_crowds),
];

struct Bench {
    scratch: tempfile::TempDir,
    folder: PathBuf,
    /// Whether the folder was generated, for want of a corpus.
    is_generated: bool,
    dxf: Vec<PathBuf>,
    svg: Vec<PathBuf>,
}

fn main() -> Result<ExitCode> {
    // `cargo test --all-targets` starts this too, but without the flag.
    if !std::env::args().any(|word| word == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let mut wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_part = |word: &String| PARTS.iter().any(|(name, _)| name == word);
    let has_folder = wanted.first().is_some_and(|word| !is_part(word) && Path::new(word).is_dir());
    let folder = has_folder.then(|| PathBuf::from(wanted.remove(0)));
    let names = PARTS.map(|(name, _)| name).join("|");
    ensure!(wanted.iter().all(is_part), "usage: cargo bench --bench ratios -- [FOLDER] [{names}]...");
    let bench = Bench::new(folder)?;
    if bench.is_generated {
        println!("No folder was given. The rows that say \"needs the corpus\" are measured on generated drawings.\n");
    }
    let mut table = Table::new();
    for (name, part) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part(&bench, &mut table)?;
        }
    }
    Ok(ExitCode::from(u8::from(!table.all_hold)))
}

fn drawings(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = match fs::read_to_string(folder.join("expected.tsv")) {
        Ok(table) => {
            let rows = table.lines().filter(|row| row.contains("\tcurves\t"));
            rows.filter_map(|row| Some(folder.join(row.split_once('\t')?.0))).collect()
        }
        Err(_) => {
            let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
            entries.map(walkdir::DirEntry::into_path).collect()
        }
    };
    files.retain(|file| file.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)));
    ensure!(!files.is_empty(), "{} must hold DXF and SVG files", folder.display());
    Ok(files)
}

/// The cost of one call for each file.
fn each(files: &[PathBuf], call: impl Fn(&PathBuf) -> Result<Cost>) -> Result<Cost> {
    files.iter().try_fold(Cost::default(), |sum, file| Ok(sum + call(file)?))
}

fn megabytes(file: &Path) -> Result<f64> {
    Ok(file.metadata()?.len() as f64 / 1e6)
}

impl Bench {
    fn new(folder: Option<PathBuf>) -> Result<Self> {
        let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        let is_generated = folder.is_none();
        let folder = folder.unwrap_or_else(|| scratch.path().join("drawings"));
        if is_generated {
            fs::create_dir(&folder)?;
            for (name, text) in inputs::stand_in_corpus() {
                fs::write(folder.join(name), text)?;
            }
        }
        let (dxf, svg) = (drawings(&folder, "dxf")?, drawings(&folder, "svg")?);
        Ok(Self { scratch, folder, is_generated, dxf, svg })
    }

    /// For a bound that was set for real drawings.
    fn on_corpus(&self, goal: Goal) -> Goal {
        if self.is_generated { Goal::NeedsCorpus } else { goal }
    }

    fn all_drawings(&self) -> Vec<PathBuf> {
        [&self.dxf[..], &self.svg].concat()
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

    fn arcwise(&self, inputs: &[PathBuf], flags: &[&str]) -> Result<Cost> {
        run(Command::new(ARCWISE).args(inputs).args(flags).arg("-o").arg(self.empty_folder()?))
    }

    fn job_with_preview(&self, input: &PathBuf, flags: &[&str]) -> Result<Cost> {
        let preview = self.scratch.path().join("out/preview.html");
        self.arcwise(from_ref(input), &[&["--cut-ready", "--preview", &preview.to_string_lossy()], flags].concat())
    }

    fn ezdxf(&self, ezdxf: &Ezdxf, inputs: &[PathBuf]) -> Result<Cost> {
        run(&mut ezdxf.load_and_save(inputs, &self.empty_folder()?.join("saved.dxf")))
    }

    fn peers(&self, table: &mut Table) -> Result<()> {
        let (ezdxf, svg2gcode) = (Ezdxf::install()?, Svg2gcode::install()?);
        let rounds = in_turns(11, || self.ezdxf(&ezdxf, &self.dxf), || self.arcwise(&self.dxf, &[]))?;
        let work = format!("{} DXF files in one call, ezdxf : arcwise", self.dxf.len());
        table.times(&work, &wall(&rounds), self.on_corpus(AtLeast(25.0)));
        table.times("The same in user CPU time", &user(&rounds), Goal::None);

        let laser = [&["--to", "gcode", "--machine", "grbl-laser", "--feed", "600", "--power", "800"][..], &IGNORE];
        let rounds = in_turns(
            41,
            || each(&self.svg, |file| self.arcwise(from_ref(file), &laser.concat())),
            || each(&self.svg, |file| run(&mut svg2gcode.convert(file, &self.empty_folder()?.join("out.gcode")))),
        )?;
        let work = format!("{} SVG files to G-code in one call each, arcwise : svg2gcode", self.svg.len());
        table.times(&work, &wall(&rounds), Goal::None);
        table.times("The same in user CPU time", &user(&rounds), self.on_corpus(AtMost(1.2)));

        let copy = || run(Command::new("cp").arg(SMALL_SVG).arg(self.empty_folder()?));
        let rounds = in_turns(501, || self.arcwise(&[SMALL_SVG.into()], &[]), copy)?;
        table.times("A small SVG, arcwise : `cp`", &wall(&rounds), AtMost(2.5));
        Ok(())
    }

    fn methods(&self, table: &mut Table) -> Result<()> {
        let drawings = self.all_drawings();
        for method in ["park", "yang"] {
            let rounds =
                in_turns(15, || self.arcwise(&drawings, &["--method", method]), || self.arcwise(&drawings, &[]))?;
            table.times(
                &format!("Those {} drawings, `{method}` : `fewest`", drawings.len()),
                &wall(&rounds),
                self.on_corpus(AtMost(3.0)),
            );
        }

        let inputs: Vec<arcwise::Input> = drawings.iter().map(arcwise::Input::open).collect::<Result<_, _>>()?;
        let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let fit_time = |method: Method| {
            let mut options = arcwise::Options::default();
            options.method = method;
            one_thread.install(|| {
                inputs.iter().map(|input| Ok(arcwise::convert(input, &options)?.fit_time().as_secs_f64())).sum()
            })
        };
        let rounds = in_turns(15, || fit_time(Method::Fewest), || fit_time(Method::Biarc))?;
        table.times(
            "Fitting and bounding them on one thread, `fewest` : `biarc`",
            &rounds,
            self.on_corpus(AtMost(4.0)),
        );
        Ok(())
    }

    fn whole_folder(&self, table: &mut Table) -> Result<()> {
        let with = |flags: &'static [&str]| move || self.arcwise(from_ref(&self.folder), flags);
        let rounds = in_turns(15, with(&["--cut-ready", "--kerf", "0.2"]), with(&[]))?;
        table.times("The whole folder, `--cut-ready --kerf 0.2` : plain", &wall(&rounds), self.on_corpus(AtMost(2.3)));
        let rounds = in_turns(15, with(&["-j", "1"]), with(&["-j", "2"]))?;
        table.times("The whole folder, one thread : two", &wall(&rounds), self.on_corpus(AtLeast(1.6)));
        Ok(())
    }

    fn page(&self, table: &mut Table) -> Result<()> {
        let drawings = self.all_drawings();
        let mut page = Page::open(&drawings)?;
        let native = || each(&drawings, |file| self.job_with_preview(file, &["--to", "dxf", "-j", "1"]));
        let rounds = in_turns(7, || page.convert(), || Ok(native()?.wall))?;
        let work = format!("{} jobs with previews, the web page : one thread", drawings.len());
        table.times(&work, &rounds, self.on_corpus(AtMost(3.0)));
        Ok(())
    }

    fn large_files(&self, table: &mut Table) -> Result<()> {
        let splines = [self.file("splines.dxf", inputs::many_splines(80_000))?];
        let size = megabytes(&splines[0])?;
        let rounds = in_turns(7, || self.arcwise(&splines, &["-j", "1"]), || self.arcwise(&splines, &["-j", "2"]))?;
        table.times(&format!("{size:.0} MB of splines, one thread : two"), &wall(&rounds), AtLeast(1.6));
        let peaks: Vec<_> = rounds.iter().map(|[_, two]| [two.peak_megabytes(), size]).collect();
        table.row("The same, peak memory : file", &peaks, (1.0, "MB"), AtMost(8.0));

        let (ezdxf, plain) = (Ezdxf::install()?, [self.file("plain.dxf", inputs::nothing_to_convert(90_000))?]);
        let rounds = in_turns(3, || self.ezdxf(&ezdxf, &plain), || self.arcwise(&plain, &[]))?;
        let work = format!("{:.0} MB with nothing to convert, ezdxf : arcwise", megabytes(&plain[0])?);
        table.times(&work, &wall(&rounds), AtLeast(40.0));
        Ok(())
    }

    /// Times `work` on `count` things, and on a tenth of them.
    fn against_a_tenth(
        &self,
        rounds: usize,
        (make, count): (fn(usize) -> String, usize),
        work: impl Fn(&PathBuf) -> Result<Cost>,
    ) -> Result<Vec<[f64; 2]>> {
        let (large, small) = (self.file("large.dxf", make(count))?, self.file("small.dxf", make(count / 10))?);
        Ok(wall(&in_turns(rounds, || work(&large), || work(&small))?))
    }

    fn growth(&self, table: &mut Table) -> Result<()> {
        let works = [
            ("splines", inputs::many_splines as fn(usize) -> String, 50_000, &[][..]),
            ("control points in one spline", inputs::one_spline, 100_000, &[]),
            ("vertices in one polyline", inputs::one_polyline, 1_000_000, &[]),
            ("vertices with `--polylines restore`", inputs::chopped_waves, 1_000_000, &["--polylines", "restore"]),
            ("points of a scan with `--denoise`", inputs::scanned_waves, 1_000_000, &["--denoise", "0.25"]),
            ("shuffled lines with `--cut-ready`", inputs::shuffled_lines, 500_000, &["--cut-ready"]),
            ("distinct parts with `--split`", inputs::distinct_parts, 2_000, &["--split"]),
            ("parts with `--tabs`", inputs::washers, 10_000, &["--tabs", "0.5", "--kerf", "0.2"]),
            ("islands with `--bridges`", inputs::islands, 10_000, &["--bridges", "1"]),
        ];
        for (what, make, count, flags) in works {
            let rounds = self.against_a_tenth(7, (make, count), |file| self.arcwise(from_ref(file), flags))?;
            table.times(&format!("{count} {what} : a tenth"), &rounds, AtMost(13.0));
        }
        let plasma = |file: &PathBuf| self.arcwise(from_ref(file), &["--machine", "linuxcnc-plasma"]);
        let rounds = self.against_a_tenth(7, (inputs::diagonal_strips, 5_000), plasma)?;
        table.times("5000 diagonal strips with lead-ins : a tenth", &rounds, AtMost(15.0));
        Ok(())
    }

    /// Each edge of this outline has more others within a kerf, the more points it has.
    fn growth_of_kerf(&self, table: &mut Table) -> Result<()> {
        const COUNT: usize = 20_000;
        let large = [self.file("large.dxf", inputs::noisy_outline(COUNT))?];
        let small = [self.file("small.dxf", inputs::noisy_outline(COUNT / 10))?];
        let kerf = ["--kerf", "1.5"];
        let rounds = in_turns(7, || self.arcwise(&large, &kerf), || self.arcwise(&small, &kerf))?;
        table.growth(&format!("{COUNT} points of a noisy outline, `--kerf 1.5`"), &rounds);
        Ok(())
    }

    fn growth_of_rings(&self, table: &mut Table) -> Result<()> {
        const COUNT: usize = 1_500;
        let large = [self.file("large.dxf", inputs::wide_rings(COUNT))?];
        let small = [self.file("small.dxf", inputs::wide_rings(COUNT / 10))?];
        let flags = ["--machine", "linuxcnc-plasma", "--feed", "2500", "--kerf", "1.4", "--to", "gcode"];
        let rounds = in_turns(7, || self.arcwise(&large, &flags), || self.arcwise(&small, &flags))?;
        table.growth(&format!("{COUNT} concentric rings as a plasma program"), &rounds);
        Ok(())
    }

    /// As many letters as the limit allows, in an installed font.
    fn growth_of_text(&self, table: &mut Table) -> Result<()> {
        const COUNT: usize = 20_000;
        let large = [self.file("large.dxf", inputs::lines_of_text(COUNT))?];
        let small = [self.file("small.dxf", inputs::lines_of_text(COUNT / 10))?];
        let flags = ["--text", "outline", "--cut", ":text", "--kerf", "0.2"];
        let rounds = in_turns(3, || self.arcwise(&large, &flags), || self.arcwise(&small, &flags))?;
        table.growth(&format!("{COUNT} letters that are cut with a kerf"), &rounds);
        let peaks: Vec<_> = rounds.iter().map(|[large, _]| [large.peak_megabytes(), 1000.0]).collect();
        table.row("The same, peak memory : 1 GB", &peaks, (1.0, "MB"), AtMost(1.0));
        Ok(())
    }

    fn growth_of_painting(&self, table: &mut Table) -> Result<()> {
        let pictures = [
            ("crossings in a sunburst", inputs::sunburst as fn(usize) -> String, 500_000, "--weld"),
            ("dots under a clip with as many corners", inputs::clipped_dots, 50_000, "--weld"),
            ("nested black and white discs", inputs::nested_discs, 1_500, "--cut-ready"),
            ("thin teeth of a comb", inputs::comb, 5_000, "--min-web=1"),
        ];
        for (what, make, count, flag) in pictures {
            let large = [self.file("large.svg", make(count))?];
            let small = [self.file("small.svg", make(count / 10))?];
            let flags = [flag, "--to", "dxf"];
            let rounds = in_turns(5, || self.arcwise(&large, &flags), || self.arcwise(&small, &flags))?;
            table.growth(&format!("{count} {what}, `{flag}`"), &rounds);
        }
        Ok(())
    }

    /// Drawings in which boxes cannot tell the paths apart.
    fn growth_of_crowds(&self, table: &mut Table) -> Result<()> {
        const COUNT: usize = 30_000;
        let crowds = [
            ("concentric circles", inputs::concentric_circles as fn(usize) -> String),
            ("lines of diagonal hatching", inputs::diagonal_hatching),
            ("lines from one point", inputs::star),
            ("layers with one shape", inputs::one_shape_on_layers),
        ];
        for (what, make) in crowds {
            for how in ["check", "--cut-ready", "--preview"] {
                let rounds = self.against_a_tenth(3, (make, COUNT), |file| match how {
                    "check" => run(Command::new(ARCWISE).args(["check", "--fail-on", "error"]).args(IGNORE).arg(file)),
                    "--preview" => self.job_with_preview(file, &[]),
                    _ => self.arcwise(from_ref(file), &[how]),
                })?;
                table.times(&format!("{COUNT} {what}, `{how}` : a tenth"), &rounds, AtMost(15.0));
            }
        }
        Ok(())
    }
}
