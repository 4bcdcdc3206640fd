//! Runs conversions, and tells how each one went.

use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::Result;
use arcwise_drawing::{counted, printable};

use super::args::ConvertArgs;
use super::console::{Console, JsonLine, complain, described, shown};
use super::job::{Job, Outcome};
use super::passed_over::PassedOver;
use super::row::{Pictures, Row, kinds};
use super::status::status;
use super::table::Table;
use super::threads::largest_first;
use crate::options::{Options, Severity};
use crate::report::{listed, verdict};

#[derive(Default)]
struct Totals {
    converted: usize,
    skipped: usize,
    segments: usize,
    /// Those with an error among their findings.
    unready: usize,
    /// Whether a finding fails one.
    fails: bool,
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

impl<'a> Batch<'a> {
    pub fn new(
        args: &'a ConvertArgs,
        options: Options,
        console: Console,
        is_single: bool,
        table: Option<Table>,
    ) -> Self {
        Self { args, options, console, is_single, table, totals: Mutex::default() }
    }

    pub fn convert_all(&self, jobs: &[&Job], skips_up_to_date: bool) {
        largest_first(jobs.iter().map(|job| job.size), |index| {
            let job = jobs[index];
            self.console.begin(&job.input);
            let is_up_to_date = skips_up_to_date && job.error.is_none() && job.is_up_to_date();
            let wants_pictures = self.table.as_ref().is_some_and(Table::has_pictures);
            let mut pictures = Pictures::default();
            let outcome = if is_up_to_date || (self.args.dry_run && job.error.is_none()) {
                Outcome::Skipped
            } else {
                match job.convert(&self.options, self.args.preview.as_deref(), wants_pictures) {
                    Ok(converted) => {
                        pictures = converted.pictures;
                        Outcome::Converted(converted.report.into())
                    }
                    Err(error) => Outcome::Failed(job.failure(described(&error))),
                }
            };
            if let Some(table) = self.table.as_ref().filter(|_| !self.args.dry_run) {
                table.add(&match &outcome {
                    Outcome::Converted(report) => job.row(outcome.status()).with_report(report, pictures),
                    Outcome::Skipped => job.row_of_unchanged(&self.options, wants_pictures),
                    Outcome::Failed(cause) => Row::failed(&job.input, cause),
                });
            }
            self.tell(job, &outcome, is_up_to_date);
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
                let left_out = (!report.left_out.is_empty()).then(|| format!("left out: {}", listed(&report.left_out)));
                let findings = report
                    .findings
                    .as_deref()
                    .filter(|findings| findings.iter().any(|finding| finding.reaches(Severity::Warning)));
                let verdict =
                    findings.map(|findings| format!("{} ({})", verdict(findings), kinds(findings, Severity::Warning)));
                let notes: String = left_out
                    .iter()
                    .chain(&report.warnings)
                    .chain(&verdict)
                    .map(|note| format!("\n    {note}"))
                    .collect();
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
                totals.converted += 1;
                totals.segments += report.segments;
                totals.unready +=
                    usize::from(report.findings.iter().flatten().any(|finding| finding.reaches(Severity::Error)));
                totals.fails |= report.fails();
            }
            Outcome::Skipped => totals.skipped += 1,
            Outcome::Failed(cause) => totals.failures.push((job.input.clone(), cause)),
        }
    }

    pub fn finish(mut self, passed_over: &PassedOver) -> Result<u8> {
        self.console.end_progress();
        let Totals { converted, skipped, segments, unready, fails, mut failures } =
            self.totals.into_inner().unwrap_or_default();
        if !self.is_single {
            failures.sort();
            if converted + skipped + failures.len() == 0 {
                complain("arcwise: no DXF or SVG file was found");
            }
            passed_over.lines().iter().for_each(|line| self.console.remark(line));
            let list: String =
                failures.iter().map(|(path, cause)| format!("\n  {}: {}", shown(path), printable(cause))).collect();
            let segments = counted(segments, "segment");
            let failed = failures.len();
            let unready = if unready > 0 { format!("; {unready} not ready to cut") } else { String::new() };
            self.console.say(|| {
                format!("{converted} converted ({segments}), {skipped} skipped, {failed} failed{unready}{list}")
            });
        }
        if let Some(table) = self.table
            && !self.args.dry_run
        {
            table.save(passed_over)?;
        }
        Ok(status(!failures.is_empty(), fails))
    }
}
