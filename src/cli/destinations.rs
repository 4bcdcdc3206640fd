//! Where each input's result goes.
//!
//! The output follows from three things: what `-o` names, whether the input was named or found in a folder, and the
//! format. All outputs are planned before any work starts, so that two inputs with one output are caught in time.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::console::shown;
use super::job::Job;
use super::names::{extension, is_stream};
use super::passed_over::PassedOver;
use super::walk::{FILE_MARK, FOLDER_SUFFIX, Found, Walker, folder_of, is_result, resolved};
use crate::options::{Format, Options};

enum Destination {
    Stream,
    File(PathBuf),
    Folder(PathBuf),
    /// NAME.arcs.EXT or FOLDER-arcs.
    Beside,
}

pub struct Planner {
    pub walker: Walker,
    destination: Destination,
    pub format: Option<Format>,
    /// Whether each input's result is a folder of parts.
    splits: bool,
}

impl Planner {
    pub fn new(walker: Walker, output: Option<&Path>, options: &Options) -> Result<Self> {
        let Options { format, split: splits, .. } = *options;
        if output.is_none() {
            refuse_output_as_input(&walker.named)?;
        }
        let destination = match output {
            None if walker.is_single && is_stream(&walker.named[0]) => Destination::Stream,
            None => Destination::Beside,
            Some(path) if is_stream(path) => Destination::Stream,
            Some(path) if names_folder(path, walker.is_single && !splits) => Destination::Folder(path.into()),
            Some(path) => Destination::File(path.into()),
        };
        let format = match &destination {
            Destination::Stream | Destination::File(_) if splits => {
                bail!("--split writes several files, so give -o a folder, and --to their format")
            }
            Destination::Stream | Destination::File(_) if !walker.is_single => {
                bail!("several inputs need a folder as their output")
            }
            Destination::Folder(_) if walker.is_single && is_stream(&walker.named[0]) && !splits => {
                bail!("standard input has no name; give -o a file")
            }
            Destination::File(path) => match (format_of(path), format) {
                // Scripts may rely on --to for any name but a drawing's.
                (Some(Format::Gcode), Some(asked)) => Some(asked),
                (Some(named), Some(asked)) if named != asked => {
                    bail!("{} does not fit the format {}", shown(path), asked.extension())
                }
                (None, None) if path.extension().is_some() => {
                    bail!("{}: only .dxf, .svg, .nc, .ngc and .gcode can be written; or give --to", shown(path))
                }
                (named, asked) => named.or(asked),
            },
            _ => format,
        };
        Ok(Self { walker, destination, format, splits })
    }

    pub fn writes_to_stream(&self) -> bool {
        matches!(self.destination, Destination::Stream)
    }

    /// `extras` are the other files that the run writes.
    pub fn jobs(&self, extras: &[PathBuf]) -> (Vec<Job>, PassedOver) {
        let folders: Vec<&PathBuf> = self.walker.named.iter().filter(|path| path.is_dir()).collect();
        let mut avoided = extras.to_vec();
        match &self.destination {
            Destination::Folder(folder) => avoided.push(folder.clone()),
            _ => avoided.extend(folders.iter().map(|folder| folder_beside(folder))),
        }
        let (files, passed_over) = self.walker.files(&avoided);
        let mut jobs: Vec<Job> = files.into_iter().map(|found| self.job(found, folders.len() > 1)).collect();
        if jobs.len() > 1 {
            // A shell's *.dxf names the results of the last run as well.
            let outputs: HashSet<PathBuf> = jobs.iter().filter_map(|job| job.output.clone()).collect();
            jobs.retain(|job| !(is_result(&job.input) && outputs.contains(&job.input)));
        }
        tell_namesakes_apart(&mut jobs);
        let mut real_folders: HashMap<PathBuf, PathBuf> = HashMap::new();
        let mut real_folder = |path: &Path| {
            real_folders.entry(path.parent().unwrap_or(path).into()).or_insert_with(|| folder_of(path)).clone()
        };
        let mut input_folders: HashSet<PathBuf> =
            jobs.iter().filter(|job| !is_stream(&job.input)).map(|job| real_folder(&job.input)).collect();
        input_folders.extend(folders.iter().map(|folder| resolved(folder)));
        for job in &mut jobs {
            let folder = job.output.as_deref().map(|path| if job.splits { resolved(path) } else { real_folder(path) });
            job.is_beside_input = folder.is_some_and(|folder| input_folders.contains(&folder));
        }
        (jobs, passed_over)
    }

    fn job(&self, found: Found, keeps_folder_names: bool) -> Job {
        let own_format = format_of(&found.path).filter(|&format| format != Format::Gcode);
        let format = self.format.or(own_format).unwrap_or(Format::Dxf);
        let with_format = |path: PathBuf| match format_of(&path) {
            _ if self.splits => path.with_extension(""),
            Some(own) if own == format => path,
            _ => path.with_extension(format.extension()),
        };
        let below_root = |root: &Path| found.path.strip_prefix(root).unwrap_or(&found.path).to_owned();
        let output = match (&self.destination, &found.root) {
            (Destination::Stream, _) => None,
            (Destination::File(path), _) => Some(path.clone()),
            (Destination::Folder(folder), None) if self.splits && self.walker.is_single => Some(folder.clone()),
            (Destination::Folder(folder), None) => {
                Some(with_format(folder.join(found.path.file_name().unwrap_or_default())))
            }
            (Destination::Folder(folder), Some(root)) if keeps_folder_names => {
                Some(with_format(folder.join(resolved(root).file_name().unwrap_or_default()).join(below_root(root))))
            }
            (Destination::Folder(folder), Some(root)) => Some(with_format(folder.join(below_root(root)))),
            (Destination::Beside, Some(root)) => Some(with_format(folder_beside(root).join(below_root(root)))),
            (Destination::Beside, None) if self.splits => Some(found.path.with_extension(FILE_MARK)),
            (Destination::Beside, None) => {
                Some(found.path.with_extension(format!("{FILE_MARK}.{}", format.extension())))
            }
        };
        // Without a name to go by, the format is the input's own.
        let format = if self.splits { Some(format) } else { self.format.or(output.as_deref().and_then(format_of)) };
        Job {
            input: found.path,
            output,
            splits: self.splits,
            is_beside_input: false,
            format,
            size: found.size,
            error: found.error,
        }
    }
}

/// `part.dxf` keeps its output, and that of `part.pdf` beside it becomes `part-pdf.dxf`.
fn tell_namesakes_apart(jobs: &mut [Job]) {
    let mut kinds: HashMap<PathBuf, HashSet<String>> = HashMap::new();
    for (job, output) in jobs.iter().filter_map(|job| Some((job, job.output.clone()?))) {
        kinds.entry(output).or_default().insert(extension(&job.input));
    }
    for job in jobs {
        let own = extension(&job.input);
        let Some(output) = job.output.as_mut().filter(|output| kinds[*output].len() > 1) else { continue };
        let [stem, name] = [job.input.file_stem(), output.file_name()].map(|name| name.and_then(OsStr::to_str));
        let keeps_format =
            if job.splits { job.format.is_some_and(|to| to.extension() == own) } else { extension(output) == own };
        if let Some((stem, rest)) = stem.zip(name).and_then(|(stem, name)| Some((stem, name.strip_prefix(stem)?)))
            && !keeps_format
        {
            *output = output.with_file_name(format!("{stem}-{own}{rest}"));
        }
    }
}

/// `arcwise in.svg out.dxf` would convert the first beside itself, and fail on the second.
fn refuse_output_as_input(named: &[PathBuf]) -> Result<()> {
    let [input, last] = named else { return Ok(()) };
    let is_output = Format::of_path(last).is_some_and(|format| format == Format::Gcode || !last.exists());
    if is_output && input.is_file() {
        let [input, last] = [input, last].map(|path| shown(path));
        bail!("{last} is no drawing to read; to write it, give -o: arcwise {input} -o {last}");
    }
    Ok(())
}

fn format_of(path: &Path) -> Option<Format> {
    Format::of_path(path).or((extension(path) == "svgz").then_some(Format::Svg))
}

fn names_folder(path: &Path, is_single: bool) -> bool {
    let ends_with_separator = path.to_string_lossy().ends_with(std::path::is_separator);
    path.is_dir()
        || ends_with_separator
        || (!path.exists() && if is_single { path.extension().is_none() } else { format_of(path).is_none() })
}

fn folder_beside(folder: &Path) -> PathBuf {
    let folder: PathBuf = if folder.file_name().is_some() { folder.components().collect() } else { resolved(folder) };
    let mut name = folder.file_name().unwrap_or_default().to_owned();
    name.push(FOLDER_SUFFIX);
    folder.with_file_name(name)
}

/// The jobs, by index, whose output another job writes or reads, each with the cause.
pub fn clashes(jobs: &[Job]) -> Vec<(usize, String)> {
    if jobs.len() < 2 {
        return Vec::new();
    }
    let mut folders: HashMap<PathBuf, PathBuf> = HashMap::new();
    let mut key = |path: &Path| {
        let folder = folders
            .entry(path.parent().unwrap_or(path).into())
            .or_insert_with_key(|folder| resolved(&folder.join(".")));
        let path = folder.join(path.file_name().unwrap_or_default());
        if cfg!(any(windows, target_os = "macos")) { path.to_string_lossy().to_lowercase().into() } else { path }
    };
    let mut readers: HashMap<PathBuf, usize> =
        jobs.iter().enumerate().map(|(index, job)| (key(&job.input), index)).collect();
    readers.extend(
        jobs.iter()
            .enumerate()
            .filter(|(_, job)| job.input.is_symlink())
            .map(|(index, job)| (resolved(&job.input), index)),
    );
    let outputs: Vec<(usize, &PathBuf, PathBuf)> = jobs
        .iter()
        .enumerate()
        .filter_map(|(index, job)| job.output.as_ref().map(|path| (index, path, key(path))))
        .collect();
    let mut writers: HashMap<&PathBuf, Vec<usize>> = HashMap::new();
    outputs.iter().for_each(|(index, _, key)| writers.entry(key).or_default().push(*index));
    let input_folders: HashSet<&Path> = readers.keys().filter_map(|input| input.parent()).collect();
    let clash = |(index, path, key): &(usize, &PathBuf, PathBuf)| {
        let cause =
            match (writers[key].iter().find(|other| *other != index), readers.get(key).filter(|other| *other != index))
            {
                (Some(&other), _) => format!("{} would write {} too", shown(&jobs[other].input), shown(path)),
                (None, Some(_)) => format!("its output {} is another input, which is never overwritten", shown(path)),
                (None, None) if jobs[*index].splits && input_folders.contains(key.as_path()) => {
                    format!("its parts would go among other inputs in {}, which are never overwritten", shown(path))
                }
                (None, None) => return None,
            };
        Some((*index, cause))
    };
    outputs.iter().filter_map(clash).collect()
}
