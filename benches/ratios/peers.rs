//! The programs that arcwise is compared with. They are installed under `target/` on first use.

use std::io::{BufRead, BufReader, Lines, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};

use crate::timing::run;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const LOAD_AND_SAVE: &str = "import sys, ezdxf\nfor path in sys.argv[2:]: ezdxf.readfile(path).saveas(sys.argv[1])";

fn folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers")
}

pub struct Ezdxf(PathBuf);

impl Ezdxf {
    pub fn install() -> Result<Self> {
        let python = folder().join(if cfg!(windows) { "venv/Scripts/python.exe" } else { "venv/bin/python" });
        if run(Command::new(&python).args(["-c", "import ezdxf"])).is_err() {
            run(Command::new("python3").args(["-m", "venv"]).arg(folder().join("venv")))?;
            run(Command::new(&python).args(["-m", "pip", "install", "ezdxf==1.4.5"]))?;
        }
        Ok(Self(python))
    }

    pub fn load_and_save(&self, inputs: &[PathBuf], output: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.args(["-c", LOAD_AND_SAVE]).arg(output).args(inputs);
        command
    }
}

pub struct Svg2gcode(PathBuf);

impl Svg2gcode {
    pub fn install() -> Result<Self> {
        let program = folder().join("bin/svg2gcode").with_extension(std::env::consts::EXE_EXTENSION);
        if !program.exists() {
            let words = ["install", "svg2gcode-cli", "--version", "0.0.18", "--locked", "--root"];
            run(Command::new("cargo").args(words).arg(folder()))?;
        }
        Ok(Self(program))
    }

    pub fn convert(&self, input: &Path, output: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.args(["--tolerance", "0.01", "--circular-interpolation", "true", "-o"]).arg(output).arg(input);
        command
    }
}

/// The web page in a headless Chromium.
pub struct Page {
    driver: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Page {
    pub fn open(drawings: &[PathBuf]) -> Result<Self> {
        run(Command::new("bash").arg("bindings/web/build").current_dir(ROOT))?;
        run(Command::new("npm").args(["--prefix", "tests/browser", "install"]).current_dir(ROOT))?;
        let mut node = Command::new("node");
        node.arg(Path::new(ROOT).join("tests/browser/time-page.js")).args(drawings);
        let mut driver = node.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().context("cannot run node")?;
        let answers = BufReader::new(driver.stdout.take().context("no pipe")?).lines();
        Ok(Self { driver, answers })
    }

    /// The seconds that a newly opened page takes for all the drawings.
    pub fn convert(&mut self) -> Result<f64> {
        writeln!(self.driver.stdin.as_mut().context("no pipe")?)?;
        Ok(self.answers.next().context("the browser has stopped")??.parse()?)
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        let _ = self.driver.wait();
    }
}
