//! Converting: one file or many.

use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::{Result, bail};
use arcwise::for_cli::counted;
use arcwise::{Options, Report};

use super::args::ConvertArgs;
use super::console::{Console, JsonLine, complain, shown};
use super::job::{Job, largest_first, refuse_replacing};
use super::plan::{Planner, clashes};
use super::table::Table;
use super::values::preview_kind;
use super::walk::Walker;
use super::{FAILED, interrupt, start_threads, watch};

/// The usual status of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;
/// A lone input of up to this many bytes is written in less time than it takes to start a signal handler.
const WRITTEN_AT_ONCE: u64 = 100_000;

pub enum Outcome {
    Converted(Box<Report>),
    Skipped,
    Failed(String),
}

impl Outcome {
    pub fn status(&self) -> &'static str {
        match self {
            Self::Converted(_) => "converted",
            Self::Skipped => "skipped",
            Self::Failed(_) => "failed",
        }
    }
}

#[derive(Default)]
struct Totals {
    converted: usize,
    skipped: usize,
    segments: usize,
    failures: Vec<(PathBuf, String)>,
}

pub struct Batch<'a> {
    args: &'a ConvertArgs,
    options: Options,
    pub console: Console,
    is_single: bool,
    table: Option<Table>,
    totals: Mutex<Totals>,
}

pub fn run(args: ConvertArgs) -> Result<u8> {
    let options = args.options();
    options.validate()?;
    let planner = Planner::new(Walker::new(&args.selection)?, args.output.as_deref(), options.format)?;
    let console = Console::new(&args.common, planner.writes_to_stream());
    let table = args.report.as_deref().map(Table::new).transpose()?;
    let mut batch =
        Batch { args: &args, options, console, is_single: planner.walker.is_single, table, totals: Mutex::default() };
    start_threads(args.common.jobs)?;
    if args.watch {
        interrupt::catch_signals(0);
        return watch::run(&planner, &batch);
    }

    let extras: Vec<PathBuf> = args.preview.iter().chain(&args.report).cloned().collect();
    let jobs = planner.jobs(&extras);
    for extra in &extras {
        refuse_replacing(
            extra,
            jobs.iter().flat_map(|job| [Some(job.input.as_path()), job.output.as_deref()]).flatten(),
        )?;
    }
    if args.preview.as_deref().map(preview_kind).transpose()?.is_some() && jobs.len() > 1 {
        bail!("--preview draws one file; for many, use --report FILE.html");
    }
    let clashes = clashes(&jobs);
    if !clashes.is_empty() {
        clashes.iter().for_each(|(index, cause)| batch.console.fail(&jobs[*index].input, cause));
        bail!("nothing was written, because of the clashes above");
    }
    if jobs.len() > 1 || jobs.iter().any(|job| job.size > WRITTEN_AT_ONCE) {
        interrupt::catch_signals(INTERRUPTED);
    }
    batch.console =
        Console::new(&args.common, planner.writes_to_stream()).with_progress(if args.dry_run { 0 } else { jobs.len() });
    batch.convert_all(&jobs.iter().collect::<Vec<_>>(), args.update);
    batch.finish()
}

impl Batch<'_> {
    pub fn convert_all(&self, jobs: &[&Job], skips_up_to_date: bool) {
        largest_first(jobs.iter().map(|job| job.size), |index| {
            let (job, mut thumbnail) = (jobs[index], None);
            let is_up_to_date = skips_up_to_date && job.is_up_to_date();
            let outcome = if is_up_to_date || self.args.dry_run {
                Outcome::Skipped
            } else {
                match job.convert(
                    &self.options,
                    self.args.preview.as_deref(),
                    self.table.as_ref().is_some_and(Table::has_thumbnails),
                ) {
                    Ok(converted) => {
                        thumbnail = converted.thumbnail;
                        Outcome::Converted(converted.report.into())
                    }
                    Err(error) => Outcome::Failed(format!("{error:#}")),
                }
            };
            self.tell(job, &outcome, is_up_to_date);
            self.table.iter().for_each(|table| table.add(job, &outcome, thumbnail.as_deref()));
            self.count(job, outcome);
        });
    }

    fn tell(&self, job: &Job, outcome: &Outcome, is_up_to_date: bool) {
        let console = &self.console;
        console.advance();
        let output = job.output.as_deref().unwrap_or("-".as_ref());
        let heading = format!("{} -> {}", shown(&job.input), shown(output));
        let report = match outcome {
            Outcome::Failed(cause) => return console.fail(&job.input, cause),
            Outcome::Skipped => None,
            Outcome::Converted(report) => Some(report),
        };
        console.json(&JsonLine {
            output: Some(output.to_string_lossy()),
            ..JsonLine::new(&job.input, outcome.status(), report)
        });
        match report {
            Some(report) if self.is_single => console.say_under(&heading, report),
            Some(report) => {
                let left_out = (!report.left_out.is_empty())
                    .then(|| format!("left out: {}", arcwise::for_cli::listed(&report.left_out)));
                let notes: String =
                    left_out.iter().chain(&report.warnings).map(|note| format!("\n    {note}")).collect();
                if !console.has_bar() || !notes.is_empty() {
                    let [width, height] = report.size_mm;
                    console.say(|| {
                        format!(
                            "{heading}: {}, {width:.1} × {height:.1} mm{notes}",
                            counted(report.segments, "segment")
                        )
                    });
                }
            }
            None if console.has_bar() => {}
            None => console
                .say(|| format!("{heading}: {}", if is_up_to_date { "up to date" } else { "would be converted" })),
        }
    }

    fn count(&self, job: &Job, outcome: Outcome) {
        let Ok(mut totals) = self.totals.lock() else { return };
        match outcome {
            Outcome::Converted(report) => {
                (totals.converted, totals.segments) = (totals.converted + 1, totals.segments + report.segments)
            }
            Outcome::Skipped => totals.skipped += 1,
            Outcome::Failed(cause) => totals.failures.push((job.input.clone(), cause)),
        }
    }

    fn finish(mut self) -> Result<u8> {
        self.console.end_progress();
        let Totals { converted, skipped, segments, mut failures } = self.totals.into_inner().unwrap_or_default();
        if !self.is_single {
            failures.sort();
            if converted + skipped + failures.len() == 0 {
                complain("arcwise: no DXF or SVG file was found; point files are taken only when named or included");
            }
            let list: String = failures
                .iter()
                .map(|(path, cause)| format!("\n  {}: {}", shown(path), arcwise::for_cli::printable(cause)))
                .collect();
            let (segments, failed) = (counted(segments, "segment"), failures.len());
            self.console
                .say(|| format!("{converted} converted ({segments}), {skipped} skipped, {failed} failed{list}"));
        }
        self.table.filter(|_| !self.args.dry_run).map(Table::save).transpose()?;
        Ok(if failures.is_empty() { 0 } else { FAILED })
    }
}
