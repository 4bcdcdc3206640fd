//! `arcwise INPUT...`: plans the jobs, and starts a batch or a watch.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::args::ConvertArgs;
use super::batch::Batch;
use super::console::Console;
use super::destinations::{Planner, clashes};
use super::job::refuse_replacing;
use super::names::preview_kind;
use super::status::INTERRUPTED;
use super::table::Table;
use super::threads::start_threads;
use super::walk::Walker;
use super::{interrupt, watch};
use crate::options::{Effort, Options};

/// A lone input of up to this many bytes is written in less time than it takes to start a signal handler.
const WRITTEN_AT_ONCE: u64 = 100_000;
/// With ordinary options, one of up to this many bytes gains nothing from a second thread.
const CONVERTED_AT_ONCE: u64 = 16_000;

pub fn run(args: ConvertArgs) -> Result<u8> {
    let options = args.options.0.clone();
    options.validate()?;
    let planner = Planner::new(Walker::new(&args.selection)?, args.output.as_deref(), &options)?;
    Options { format: planner.format, ..options.clone() }.validate()?;
    let console = Console::new(&args.common, planner.writes_to_stream());
    let table = args.report.as_deref().map(Table::new).transpose()?;
    let is_ordinary = options.tolerance_mm >= Options::default().tolerance_mm && options.effort != Effort::Max;
    let mut batch = Batch::new(&args, options, console, planner.walker.is_single, table);
    if args.watch {
        start_threads(args.common.jobs)?;
        interrupt::catch_signals(0);
        return watch::run(&planner, &batch);
    }

    let extras: Vec<PathBuf> = args.preview.iter().chain(&args.report).cloned().collect();
    let (mut jobs, passed_over) = planner.jobs(&extras);
    for extra in &extras {
        refuse_replacing(
            extra,
            jobs.iter().flat_map(|job| [Some(job.input.as_path()), job.output.as_deref()]).flatten(),
        )?;
    }
    if args.preview.as_deref().map(preview_kind).transpose()?.is_some() && jobs.len() > 1 {
        bail!("--preview draws one file; for many, use --report FILE.html");
    }
    for (index, cause) in clashes(&jobs) {
        jobs[index].error = Some(cause);
    }
    let is_quick = matches!(&jobs[..], [only] if (1..=CONVERTED_AT_ONCE).contains(&only.size)) && is_ordinary;
    start_threads(args.common.jobs.or(is_quick.then_some(1)))?;
    if jobs.len() > 1 || jobs.iter().any(|job| job.size > WRITTEN_AT_ONCE) {
        interrupt::catch_signals(INTERRUPTED);
    }
    batch.console =
        Console::new(&args.common, planner.writes_to_stream()).with_progress(if args.dry_run { 0 } else { jobs.len() });
    batch.convert_all(&jobs.iter().collect::<Vec<_>>(), args.update);
    batch.finish(&passed_over)
}
