//! Files that are whole or absent.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

const MOST_LINKS: usize = 40;

/// Writes a file through a temporary one beside it, so that `path` is never seen half written.
/// Missing folders are created, a link is written through, and a read-only file is refused.
pub fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        let existing = fs::metadata(path).ok();
        // Renaming would replace a device or a pipe instead of feeding it.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return write(&mut fs::OpenOptions::new().write(true).open(path)?);
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let path = &behind_links(path)?;
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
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
        temporary.persist(path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|cause| Error::Write { path: path.into(), cause })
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
