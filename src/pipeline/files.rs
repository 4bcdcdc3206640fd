//! Files that are whole or absent.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use arcwise_drawing::Error;
use arcwise_geom::stop::checkpoint;

const MOST_LINKS: usize = 40;

/// Writes a file through a temporary one beside it, so that `path` is never seen half written.
/// Missing folders are created, a link is written through, and a read-only file is refused.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let draft = Draft::new(path, write)?;
    checkpoint();
    draft.map_or(Ok(()), Draft::publish)
}

/// The same for several files, none of which appears until all have been written.
pub fn write_all_or_none(files: &[(PathBuf, &[u8])]) -> Result<(), Error> {
    let drafts = files.iter().map(|(path, bytes)| Draft::new(path, |out| out.write_all(bytes)));
    let drafts: Vec<Option<Draft>> = drafts.collect::<Result<_, _>>()?;
    checkpoint();
    drafts.into_iter().flatten().try_for_each(Draft::publish)
}

/// A whole file under a temporary name. It is deleted if it is dropped.
struct Draft<'a> {
    temporary: tempfile::TempPath,
    /// As the user names it, and where its links end.
    path: &'a Path,
    target: PathBuf,
}

impl<'a> Draft<'a> {
    /// None for a device or a pipe, which is fed at once: renaming would replace it.
    fn new(path: &'a Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Option<Self>, Error> {
        let attempt = || {
            let existing = fs::metadata(path).ok();
            if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
                return write(&mut fs::OpenOptions::new().write(true).open(path)?).map(|()| None);
            }
            if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
            }
            let target = behind_links(path)?;
            let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            if existing.is_none() && !folder.is_dir() {
                fs::create_dir_all(folder)?;
            }
            let mut builder = tempfile::Builder::new();
            builder.prefix(".arcwise-").suffix(".tmp");
            #[cfg(unix)]
            builder.permissions(
                existing.map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |existing| existing.permissions()),
            );
            let mut temporary = builder.tempfile_in(folder)?;
            write(temporary.as_file_mut())?;
            Ok(Some(Self { temporary: temporary.into_temp_path(), path, target }))
        };
        attempt().map_err(|cause| Error::unwritable(path, cause))
    }

    fn publish(self) -> Result<(), Error> {
        self.temporary.persist(self.target).map_err(|failure| Error::unwritable(self.path, failure.error))
    }
}

/// Where a chain of links ends, even if nothing is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().map_or(target.clone(), |folder| folder.join(&target));
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Fails if `output` is `input`, under whatever name.
pub fn refuse_overwriting(input: Option<&Path>, output: &Path) -> Result<(), Error> {
    let is_same = |input: &Path| same_file::is_same_file(input, output).unwrap_or(false);
    match input {
        Some(input) if output.is_file() && is_same(input) => Err(Error::WouldOverwriteInput(output.into())),
        _ => Ok(()),
    }
}
