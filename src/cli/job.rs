//! The work on one file.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};

use super::backup::replace_beside_input;
use super::console::{shown, to_stdout};
use super::interrupt::uninterrupted;
use super::values::{is_stream, preview_kind};
use super::walk::{folder_of, resolved};
use crate::options::{Format, Options};
use crate::pipeline::Input;
use crate::pipeline::files::{refuse_overwriting, write_atomically};
use crate::report::{Preview, Report};

pub struct Job {
    pub input: PathBuf,
    /// None is standard output.
    pub output: Option<PathBuf>,
    /// Whether the output lies in the folder of some input, where people keep their own drawings.
    pub is_beside_input: bool,
    pub format: Option<Format>,
    pub size: u64,
    /// Known before any work is done.
    pub error: Option<String>,
}

pub struct Converted {
    pub report: Report,
    pub thumbnail: Option<String>,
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
        modified(&self.input)
            .zip(self.output.as_deref().and_then(modified))
            .is_some_and(|(input, output)| output > input)
    }

    /// `cause`, and a word if the output of an earlier run could be taken for this one's.
    pub fn failure(&self, cause: String) -> String {
        match self.output.as_deref().filter(|output| output.is_file() && !cause.contains(&shown(output))) {
            Some(output) => format!("{cause}; an older {} is still there", shown(output)),
            None => cause,
        }
    }

    pub fn convert(&self, options: &Options, preview: Option<&Path>, wants_thumbnail: bool) -> Result<Converted> {
        if let Some(output) = &self.output {
            refuse_overwriting(Some(&self.input), output)?;
        }
        with_input(&self.input, self.error.as_deref(), |input| {
            let mut options = options.clone();
            options.format = self.format;
            let conversion = crate::pipeline::convert(input, &options)?;
            let mut report = conversion.report().clone();
            match &self.output {
                Some(path) if self.is_beside_input => {
                    let save = || replace_beside_input(path, || conversion.to_bytes(), || Ok(conversion.save(path)?));
                    report.warnings.extend(uninterrupted(save)?);
                }
                Some(path) => uninterrupted(|| conversion.save(path))?,
                None => to_stdout(|out| conversion.write_to(out))?,
            }
            if let Some(path) = preview {
                let picture = conversion.preview(preview_kind(path)?, &title(&self.input))?;
                report.warnings.extend(save_preview(path, &picture, &self.input)?);
            }
            let thumbnail = wants_thumbnail.then(|| conversion.preview(Preview::Thumbnail, "")).transpose()?;
            Ok(Converted { report, thumbnail })
        })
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
