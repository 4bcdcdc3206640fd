//! `arcwise check`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Result, bail};

use super::args::CheckArgs;
use super::console::{Console, JsonLine, shown};
use super::job::{refuse_replacing, save_preview, title, with_input};
use super::status::{FAILED, FOUND};
use super::threads::{largest_first, start_threads};
use super::values::preview_kind;
use super::walk::Walker;
use crate::drawing::counted;
use crate::pipeline::check;

pub fn run(args: CheckArgs) -> Result<u8> {
    let options = args.common.options();
    options.validate()?;
    let walker = Walker { takes_results: true, ..Walker::new(&args.selection)? };
    let files = walker.files(args.preview.as_slice());
    if let Some(preview) = &args.preview {
        preview_kind(preview)?;
        refuse_replacing(preview, files.iter().map(|file| file.path.as_path()))?;
        if files.len() > 1 {
            bail!("--preview draws one file, but there are {}", files.len());
        }
    }
    start_threads(args.common.jobs)?;
    let console = Console::new(&args.common, false);
    let (troubled, failed) = (AtomicUsize::new(0), AtomicUsize::new(0));
    largest_first(files.iter().map(|file| file.size), |index| {
        let file = &files[index];
        let outcome = with_input(&file.path, file.error.as_deref(), |input| {
            let mut inspection = check(input, &options)?;
            if let Some(path) = &args.preview {
                let picture = inspection.preview(preview_kind(path)?, &title(&file.path));
                inspection.warnings.extend(save_preview(path, &picture, &file.path)?);
            }
            Ok(inspection)
        });
        match outcome {
            Ok(inspection) => {
                troubled.fetch_add(usize::from(!inspection.findings.is_empty()), Relaxed);
                console.json(&JsonLine::new(&file.path, "checked", Some(&inspection)));
                console.say_under(&shown(&file.path), &inspection);
            }
            Err(error) => {
                failed.fetch_add(1, Relaxed);
                console.fail(&file.path, &format!("{error:#}"));
            }
        }
    });
    let (troubled, failed) = (troubled.into_inner(), failed.into_inner());
    if !walker.is_single {
        console.say(|| format!("{} checked, {troubled} with findings, {failed} failed", counted(files.len(), "file")));
    }
    Ok(if failed > 0 {
        FAILED
    } else if troubled > 0 {
        FOUND
    } else {
        0
    })
}
