//! `arcwise check`.

use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, bail};
use arcwise_drawing::counted;

use super::args::CheckArgs;
use super::console::{Console, JsonLine, described, shown};
use super::job::{refuse_replacing, save_preview, title, with_input};
use super::names::preview_kind;
use super::row::Row;
use super::status::status;
use super::table::Table;
use super::threads::{largest_first, start_threads};
use super::walk::Walker;
use crate::options::Severity;
use crate::pipeline::check;

pub fn run(args: CheckArgs) -> Result<u8> {
    let options = args.options.0.clone();
    options.validate()?;
    let walker = Walker { takes_results: true, ..Walker::new(&args.selection)? };
    let extras: Vec<PathBuf> = args.preview.iter().chain(&args.report).cloned().collect();
    let (files, passed_over) = walker.files(&extras);
    for extra in &extras {
        refuse_replacing(extra, files.iter().map(|file| file.path.as_path()))?;
    }
    if args.preview.as_deref().map(preview_kind).transpose()?.is_some() && files.len() > 1 {
        bail!("--preview draws one file, but there are {}; for many, use --report FILE.html", files.len());
    }
    let table = args.report.as_deref().map(Table::new).transpose()?;
    start_threads(args.common.jobs)?;
    let mut console = Console::new(&args.common, false).with_progress(files.len());
    let [troubled, unready, mendable, failing, failed] = [0; 5].map(AtomicUsize::new);
    largest_first(files.iter().map(|file| file.size), |index| {
        let file = &files[index];
        console.begin(&file.path);
        let outcome = with_input(&file.path, file.error.as_deref(), |input| {
            let mut inspection = check(input, &options)?;
            if let Some(path) = &args.preview {
                let picture = inspection.preview(preview_kind(path)?, &title(&file.path));
                inspection.warnings.extend(save_preview(path, &picture, &file.path)?);
            }
            Ok(inspection)
        });
        if let Some(table) = &table {
            table.add(&match &outcome {
                Ok(inspection) => Row::new(&file.path, "checked").with_inspection(
                    inspection,
                    &title(&file.path),
                    table.has_pictures(),
                ),
                Err(error) => Row::failed(&file.path, &described(error)),
            });
        }
        console.advance();
        match outcome {
            Ok(inspection) => {
                troubled.fetch_add(usize::from(!inspection.findings.is_empty()), Relaxed);
                let errors = Vec::from_iter(inspection.findings.iter().filter(|own| own.reaches(Severity::Error)));
                unready.fetch_add(usize::from(!errors.is_empty()), Relaxed);
                mendable.fetch_add(usize::from(!errors.is_empty() && errors.iter().all(|own| own.job_mends)), Relaxed);
                failing.fetch_add(usize::from(inspection.fails()), Relaxed);
                console.json(&JsonLine::new(&file.path, "checked", Some(&inspection)));
                console.say_under(&shown(&file.path), &inspection);
            }
            Err(error) => {
                failed.fetch_add(1, Relaxed);
                console.fail(&file.path, &described(&error));
            }
        }
    });
    let [troubled, unready, mendable, failing, failed] =
        [troubled, unready, mendable, failing, failed].map(AtomicUsize::into_inner);
    console.end_progress();
    if !walker.is_single {
        passed_over.lines().iter().for_each(|line| console.remark(line));
        let checked = counted(files.len(), "file");
        let mended = if mendable > 0 { format!(", of which --cut-ready mends {mendable}") } else { String::new() };
        console.say(|| {
            format!("{checked} checked, {troubled} with findings, {failed} failed; {unready} not ready to cut{mended}")
        });
    }
    if let Some(table) = table {
        table.save(&passed_over)?;
    }
    Ok(status(failed > 0, failing > 0))
}
