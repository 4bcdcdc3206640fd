//! From the inputs that were named to the files that are meant.
//!
//! A file that is named is always taken, unless it is one of several and is excluded. In a folder, only drawings are
//! taken, and each other file is counted with the reason why it was passed over.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use walkdir::{DirEntry, WalkDir};

use super::args::Selection;
use super::console::shown;
use super::names::{extension, is_stream};
use super::passed_over::{PassedOver, Reason};
use super::wildcards::expanded;

const DRAWINGS: [&str; 3] = ["dxf", "svg", "svgz"];
/// Most such files in a folder are not drawings to cut.
const ON_REQUEST: [&str; 7] = ["csv", "tsv", "txt", "dat", "pdf", "ai", "dwg"];
/// What people try for a command.
const OTHER_VERBS: [&str; 11] =
    ["man", "help", "convert", "verify", "validate", "inspect", "info", "lint", "test", "preview", "show"];
pub const FOLDER_SUFFIX: &str = "-arcs";
pub const FILE_MARK: &str = "arcs";

/// A file to work on.
pub struct Found {
    pub path: PathBuf,
    /// The folder that was named, if the file was found in one.
    pub root: Option<PathBuf>,
    pub size: u64,
    /// Why the folder at `path` could not be listed.
    pub error: Option<String>,
}

/// Whether the name is one that arcwise gives to a result: NAME.arcs.EXT.
pub fn is_result(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| extension(Path::new(stem)) == FILE_MARK)
}

/// The path with links resolved, as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let through =
        |base: &Path| Some(base.canonicalize().ok()?.join(path.strip_prefix(base).ok()?).components().collect());
    path.ancestors().find_map(through).unwrap_or_else(|| path.clone())
}

/// The folder that holds `path`, with links resolved.
pub fn folder_of(path: &Path) -> PathBuf {
    resolved(&path.parent().unwrap_or(path).join("."))
}

pub struct Walker {
    pub named: Vec<PathBuf>,
    pub include: GlobSet,
    pub exclude: GlobSet,
    /// Whether results of earlier runs are picked up from folders too.
    pub takes_results: bool,
    /// Whether the inputs are one file or stream, and could be no more than that.
    pub is_single: bool,
}

impl Walker {
    pub fn new(selection: &Selection) -> Result<Self> {
        let mut named: Vec<PathBuf> = selection.inputs.iter().flat_map(|input| expanded(input)).collect();
        if let Some(list) = &selection.files_from {
            named.extend(read_list(list).with_context(|| format!("cannot read the list {}", shown(list)))?);
        } else if named.is_empty() {
            bail!("no input was given; see arcwise -h");
        }
        named.iter().try_for_each(|path| refuse_stray_command(path))?;
        let is_single =
            selection.files_from.is_none() && matches!(&named[..], [only] if is_stream(only) || !only.is_dir());
        if !is_single && named.iter().any(|path| is_stream(path)) {
            bail!("standard input (-) cannot be combined with other inputs");
        }
        Ok(Self {
            named,
            include: globs(&selection.include)?,
            exclude: globs(&selection.exclude)?,
            takes_results: false,
            is_single,
        })
    }

    /// Each file once, in the order of their names. Nothing at or under the `avoided` paths is picked up from a folder.
    pub fn files(&self, avoided: &[PathBuf]) -> (Vec<Found>, PassedOver) {
        let mut files = Vec::new();
        let mut passed_over = PassedOver::default();
        for path in &self.named {
            if path.is_dir() && !is_stream(path) {
                self.walk(path, avoided, &mut files, &mut passed_over);
            } else if self.is_single || !matches(&self.exclude, path) {
                files.push(Found {
                    path: path.clone(),
                    root: None,
                    size: path.metadata().map_or(0, |metadata| metadata.len()),
                    error: None,
                });
            } else {
                passed_over.add(Reason::ExcludedFile);
            }
        }
        let place = |path: &Path| folder_of(path).join(path.file_name().unwrap_or_default());
        let mut seen = HashSet::new();
        files.retain(|file| self.named.len() == 1 || seen.insert(place(&file.path)));
        (files, passed_over)
    }

    fn walk(&self, root: &Path, avoided: &[PathBuf], files: &mut Vec<Found>, passed_over: &mut PassedOver) {
        let real_root = resolved(root);
        let avoided: Vec<PathBuf> =
            avoided.iter().map(|path| resolved(path)).filter(|path| !real_root.starts_with(path)).collect();
        let mut linked = HashSet::new();
        let relative = |path: &'_ Path| path.strip_prefix(root).unwrap_or(path).to_owned();
        let mut turned_away = Vec::new();
        let is_wanted = |entry: &DirEntry| {
            let path = entry.path();
            let is_folder = entry.file_type().is_dir();
            let is_link = entry.path_is_symlink();
            let real = if is_folder || is_link { resolved(path) } else { real_root.join(relative(path)) };
            // A link into the tree itself, or to a folder already linked, would bring its files twice.
            let is_repeat = is_folder
                && is_link
                && (real.starts_with(&real_root) || real_root.starts_with(&real) || !linked.insert(real.clone()));
            if entry.depth() == 0 {
                return true;
            }
            if is_repeat || avoided.iter().any(|avoided| real.starts_with(avoided)) {
                return false;
            }
            let is_result = if is_folder { is_result_folder(path) } else { is_result(path) };
            let reason = if is_result && !self.takes_results {
                Reason::EarlierResult
            } else if !matches(&self.exclude, &relative(path)) {
                return true;
            } else if is_folder {
                Reason::ExcludedFolder
            } else {
                Reason::ExcludedFile
            };
            turned_away.push(reason);
            false
        };
        let found = |path: &Path, size, error| Found { path: path.into(), root: Some(root.into()), size, error };
        for entry in WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => match self.reason_against(&relative(entry.path())) {
                    None => {
                        files.push(found(entry.path(), entry.metadata().map_or(0, |metadata| metadata.len()), None))
                    }
                    Some(reason) => passed_over.add(reason),
                },
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(root);
                    if error.loop_ancestor().is_none()
                        && (path.is_dir() || self.reason_against(&relative(path)).is_none())
                    {
                        files.push(found(path, 0, error.io_error().map(|cause| format!("cannot read it: {cause}"))));
                    }
                }
            }
        }
        turned_away.into_iter().for_each(|reason| passed_over.add(reason));
    }

    fn reason_against(&self, relative: &Path) -> Option<Reason> {
        // macOS leaves "._name" companions on foreign disks.
        let is_companion = relative.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
        let extension = extension(relative);
        let is_drawing = DRAWINGS.contains(&extension.as_str());
        if is_companion || !(is_drawing || ON_REQUEST.contains(&extension.as_str())) {
            return Some(Reason::NoDrawing);
        }
        match self.include.is_empty() {
            true => (!is_drawing).then_some(Reason::OnRequest(extension)),
            false => (!matches(&self.include, relative)).then_some(Reason::NotIncluded(extension)),
        }
    }
}

/// A command in the wrong place, or misspelt, would be taken for a missing file, and all the others converted.
fn refuse_stray_command(input: &Path) -> Result<()> {
    let word = input.to_string_lossy().to_lowercase();
    if !word.chars().all(char::is_alphabetic) || input.exists() {
        return Ok(());
    }
    if let Some(command) =
        ["check", "compare", "completions"].into_iter().find(|command| strsim::damerau_levenshtein(&word, command) <= 2)
    {
        bail!(
            "there is no file \"{word}\"; if you mean the command, put it first: arcwise {command} [OPTIONS] INPUT..."
        );
    }
    if OTHER_VERBS.contains(&word.as_str()) {
        bail!("there is no file or command \"{word}\"; see arcwise -h");
    }
    Ok(())
}

/// FOLDER-arcs beside FOLDER, or the parts of a file in NAME.arcs.
fn is_result_folder(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(FOLDER_SUFFIX));
    extension(path) == FILE_MARK || name.is_some_and(|name| !name.is_empty() && path.with_file_name(name).is_dir())
}

/// A glob may match the name alone, or the path below the folder.
fn matches(globs: &GlobSet, path: &Path) -> bool {
    globs.is_match(path) || path.file_name().is_some_and(|name| globs.is_match(name))
}

fn globs(patterns: &[String]) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        set.add(GlobBuilder::new(pattern.trim_end_matches('/')).case_insensitive(true).build()?);
    }
    Ok(set.build()?)
}

/// One path to a line, or to a NUL as `find -print0` writes them.
fn read_list(list: &Path) -> Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    if is_stream(list) {
        std::io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = std::fs::read(list)?;
    }
    if bytes.starts_with(b"\xff\xfe") {
        bytes = encoding_rs::UTF_16LE.decode(&bytes).0.into_owned().into_bytes();
    }
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
    let separators: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    Ok(bytes
        .split(|byte| separators.contains(byte))
        .filter(|line| !line.trim_ascii().is_empty())
        .map(path_of)
        .collect())
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
