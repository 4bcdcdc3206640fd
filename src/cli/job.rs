//! The work on one file.
//!
//! A `Job` here is one input with its output, and not the job of a cutter. It is opened, converted and saved on one
//! thread. Whatever goes wrong with it, even a panic, becomes its outcome, so that the rest of a batch goes on.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::backup::{keep_copy, replace_beside_input};
use super::console::{described, shown, to_stdout};
use super::interrupt::uninterrupted;
use super::names::{is_stream, preview_kind};
use super::row::{Pictures, Row};
use super::walk::{folder_of, resolved};
use crate::options::{Format, Options};
use crate::pipeline::files::{refuse_overwriting, write_atomically};
use crate::pipeline::{Conversion, Input, check, convert, part_files_in};
use crate::report::Report;

pub struct Job {
    pub input: PathBuf,
    /// None is standard output.
    pub output: Option<PathBuf>,
    /// Whether the output is a folder of parts.
    pub splits: bool,
    /// Whether the output lies in the folder of some input, where people keep their own drawings.
    pub is_beside_input: bool,
    pub format: Option<Format>,
    pub size: u64,
    /// Known before any work is done.
    pub error: Option<String>,
}

pub struct Converted {
    pub report: Report,
    pub pictures: Pictures,
}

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

impl Job {
    pub fn is_up_to_date(&self) -> bool {
        let modified = |path: &Path| path.metadata().and_then(|metadata| metadata.modified()).ok();
        let newest_output = self.files_written_before().iter().filter_map(|file| modified(file)).max();
        modified(&self.input).zip(newest_output).is_some_and(|(input, output)| output > input)
    }

    fn files_written_before(&self) -> Vec<PathBuf> {
        match (&self.output, self.format, self.input.file_stem()) {
            (Some(folder), Some(format), Some(stem)) if self.splits => part_files_in(folder, stem, format),
            _ => self.output.iter().cloned().collect(),
        }
    }

    /// `cause`, and a word if the output of an earlier run could be taken for this one's.
    pub fn failure(&self, cause: String) -> String {
        match self.output.as_deref().filter(|output| output.is_file() && !cause.contains(&shown(output))) {
            Some(output) => format!("{cause}; an older {} is still there", shown(output)),
            None => cause,
        }
    }

    /// With nothing said of its result yet.
    pub fn row(&self, status: &str) -> Row {
        Row::new(&self.input, status).with_output(self.output.as_deref())
    }

    fn options(&self, common: &Options) -> Options {
        Options { format: self.format, ..common.clone() }
    }

    pub fn convert(&self, options: &Options, preview: Option<&Path>, wants_pictures: bool) -> Result<Converted> {
        if let Some(output) = self.output.as_ref().filter(|_| self.error.is_none()) {
            refuse_overwriting(Some(&self.input), output)?;
        }
        with_input(&self.input, self.error.as_deref(), |input| {
            let conversion = convert(input, &self.options(options))?;
            let mut report = match &self.output {
                Some(path) => {
                    let backups = uninterrupted(|| self.save(&conversion, path))?;
                    let mut report = conversion.report_of_saving(path);
                    report.warnings.extend(backups);
                    report
                }
                None => to_stdout(|out| conversion.write_to(out)).map(|()| conversion.report().clone())?,
            };
            if let Some(path) = preview {
                let draw =
                    || save_preview(path, &conversion.preview(preview_kind(path)?, &title(&self.input))?, &self.input);
                let output = self.output.as_deref().map_or("the output".into(), shown);
                report.warnings.extend(draw().with_context(|| format!("{output} is written, but its preview is not"))?);
            }
            Ok(Converted { report, pictures: self.pictures(&conversion, wants_pictures)? })
        })
    }

    /// Returns what to say of drawings that were in the way.
    fn save(&self, conversion: &Conversion, path: &Path) -> Result<Vec<String>> {
        let mut backups = Vec::new();
        if self.is_beside_input && !self.splits {
            backups.extend(replace_beside_input(path, || conversion.to_bytes(), || Ok(conversion.save(path)?))?);
            return Ok(backups);
        }
        for file in conversion.part_files().iter().filter(|_| self.is_beside_input) {
            backups.extend(keep_copy(&path.join(&file.name), || file.bytes.clone())?.map(|backup| backup.remark));
        }
        conversion.save(path)?;
        Ok(backups)
    }

    fn pictures(&self, conversion: &Conversion, are_wanted: bool) -> Result<Pictures> {
        if !are_wanted {
            return Ok(Pictures::default());
        }
        Ok(Pictures::new(|kind| conversion.preview(kind, &title(&self.input)))?)
    }

    /// The row of a file that is up to date. It is converted again, and nothing is written: if that gives the same
    /// bytes, its report is that of the output. If not, only the output itself can tell what it holds.
    pub fn row_of_unchanged(&self, options: &Options, wants_pictures: bool) -> Row {
        let Some(output) = &self.output else { return self.row("skipped") };
        let again = with_input(&self.input, None, |input| {
            let conversion = convert(input, &self.options(options))?;
            let is_same = conversion.is_saved_at(output);
            let pictures = self.pictures(&conversion, wants_pictures && is_same)?;
            Ok(is_same.then(|| self.row("skipped").with_report(conversion.report(), pictures)))
        });
        let doubt = match again {
            Ok(Some(row)) => return row,
            Ok(None) => "the output is not what these options give; convert it again without --update".into(),
            Err(error) => format!("these options give no output: {}", described(&error)),
        };
        let of_output = with_input(output, None, |written| {
            Ok(self.row("skipped").with_inspection(
                &check(written, &Options::default())?,
                &title(output),
                wants_pictures,
            ))
        });
        of_output.unwrap_or_else(|_| self.row("skipped")).doubted(&doubt)
    }
}

pub fn title(input: &Path) -> String {
    shown(input.file_name().map_or(input, Path::new))
}

/// Opens `path` for `work`. A bug that one file sets off must not take the rest of a batch with it.
pub fn with_input<T>(path: &Path, known_error: Option<&str>, work: impl FnOnce(&Input) -> Result<T>) -> Result<T> {
    if let Some(error) = known_error {
        bail!("{error}");
    }
    let input = if is_stream(path) { Input::from_reader(std::io::stdin().lock()) } else { Input::open(path) }?;
    catch_unwind(AssertUnwindSafe(|| work(&input)))
        .unwrap_or_else(|_| Err(anyhow!("an internal error; please report it with this file")))
}

/// Returns what to say if a drawing was in the way.
pub fn save_preview(path: &Path, text: &str, input: &Path) -> Result<Option<String>> {
    let write = || Ok(write_atomically(path, |out| out.write_all(text.as_bytes()))?);
    let is_drawing = Format::of_path(path).is_some() && folder_of(path) == folder_of(input);
    uninterrupted(
        || if is_drawing { replace_beside_input(path, || text.into(), write) } else { write().map(|()| None) },
    )
}

/// Fails if a preview or a report at `extra` would replace one of `others`.
pub fn refuse_replacing<'a>(extra: &Path, mut others: impl Iterator<Item = &'a Path>) -> Result<()> {
    let real = resolved(extra);
    match others.find(|other| (other.file_name() == real.file_name() || other.is_symlink()) && resolved(other) == real)
    {
        Some(other) => bail!("{} would overwrite the input or output {}", shown(extra), shown(other)),
        None => Ok(()),
    }
}
