//! Everything that is printed.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use arcwise_drawing::{Error, printable};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::args::CommonArgs;
use super::interrupt;
use super::names::is_stream;
use super::status::FAILED;

/// How often the bar is drawn while no file ends.
const TICK: Duration = Duration::from_millis(200);

/// A path as it is safe to print.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// An error with its causes. One of the library's has its own cause in its text already.
pub fn described(error: &anyhow::Error) -> String {
    let mut texts = Vec::new();
    for cause in error.chain() {
        texts.push(cause.to_string());
        if cause.is::<Error>() {
            break;
        }
    }
    texts.join(": ")
}

/// One line on standard error.
pub fn complain(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// A reader that has gone away, as `head` does, ends the run quietly.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => interrupt::exit(0),
        other => other.context("cannot write to standard output"),
    }
}

/// The start of every line of `--json`.
#[derive(Serialize)]
pub struct JsonLine<'a, T> {
    pub input: std::borrow::Cow<'a, str>,
    pub output: Option<std::borrow::Cow<'a, str>>,
    pub status: &'static str,
    pub error: Option<&'a str>,
    #[serde(flatten)]
    pub details: Option<T>,
}

impl<'a, T> JsonLine<'a, T> {
    pub fn new(input: &'a Path, status: &'static str, details: Option<T>) -> Self {
        Self { input: input.to_string_lossy(), output: None, status, error: None, details }
    }
}

pub struct Console {
    json: bool,
    quiet: bool,
    /// Whether standard output carries the drawing, so that messages must go elsewhere.
    is_stdout_taken: bool,
    bar: Option<ProgressBar>,
}

impl Console {
    pub fn new(args: &CommonArgs, is_stdout_taken: bool) -> Self {
        Self { json: args.json, quiet: args.quiet, is_stdout_taken, bar: None }
    }

    /// Shows a bar on a terminal, in place of a line for each file. Elsewhere, it says how many files are to come.
    pub fn with_progress(self, files: usize) -> Self {
        if files < 2 || self.quiet {
            return self;
        }
        if !io::stderr().is_terminal() {
            self.say(|| format!("{files} files, the largest first"));
            return self;
        }
        let style = ProgressStyle::with_template("{bar:40} {pos}/{len} files, {elapsed}  {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(files as u64).with_style(style);
        bar.enable_steady_tick(TICK);
        Self { bar: Some(bar), ..self }
    }

    /// Names the file that was taken up last.
    pub fn begin(&self, input: &Path) {
        if let Some(bar) = &self.bar {
            bar.set_message(shown(input));
        }
    }

    pub fn has_bar(&self) -> bool {
        self.bar.is_some()
    }

    pub fn advance(&self) {
        if let Some(bar) = &self.bar {
            bar.inc(1);
        }
    }

    pub fn end_progress(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn around_bar(&self, print: impl FnOnce()) {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn print(&self, text: &str) {
        self.around_bar(|| {
            if self.is_stdout_taken {
                let _ = writeln!(io::stderr(), "{text}");
            } else if let Err(error) = to_stdout(|out| out.write_all(format!("{text}\n").as_bytes())) {
                complain(&format!("arcwise: {error:#}"));
                interrupt::exit(FAILED.into());
            }
        });
    }

    /// Text for a person, unless they asked for JSON or for quiet.
    pub fn say(&self, text: impl FnOnce() -> String) {
        if !self.json && !self.quiet {
            self.print(&text());
        }
    }

    /// What a script's owner has to see too. Beside JSON, it goes to standard error.
    pub fn remark(&self, line: &str) {
        if self.json && !self.quiet {
            complain(line);
        }
        self.say(|| line.into());
    }

    /// A heading with an indented summary under it.
    pub fn say_under(&self, heading: &str, summary: &dyn std::fmt::Display) {
        self.say(|| format!("{heading}\n  {}", summary.to_string().replace('\n', "\n  ")));
    }

    pub fn json<T: Serialize>(&self, line: &JsonLine<T>) {
        if let Some(Ok(text)) = self.json.then(|| serde_json::to_string(line)) {
            self.print(&text);
        }
    }

    /// `path: cause` on standard error, and the failure as JSON if that was asked for.
    pub fn fail(&self, input: &Path, cause: &str) {
        self.around_bar(|| {
            complain(&format!("{}: {cause}", if is_stream(input) { "standard input".into() } else { shown(input) }))
        });
        self.json(&JsonLine::<()> { error: Some(cause), ..JsonLine::new(input, "failed", None) });
    }
}
