//! Keeps a drawing that an output is about to replace, unless arcwise wrote it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use arcwise_formats::SIGNATURE;

use super::console::shown;
use super::walk::is_result;

/// How far into a file its signature can stand.
const HEAD: usize = 1024;

pub struct Backup {
    path: PathBuf,
    /// What the user is told.
    pub remark: String,
}

/// Has `write` replace the file at `path`, which lies in an input's folder. Returns what to say if a copy was kept.
pub fn replace_beside_input(
    path: &Path,
    new_bytes: impl FnOnce() -> Vec<u8>,
    write: impl FnOnce() -> Result<()>,
) -> Result<Option<String>> {
    let backup = keep_copy(path, new_bytes)?;
    if let Err(error) = write() {
        if let Some(backup) = backup {
            let _ = fs::remove_file(backup.path);
        }
        return Err(error);
    }
    // Where the file system takes no stamp, the worst outcome is one copy too many.
    let _ = stamp_of(path).and_then(|stamp| stamps::set(path, stamp.as_bytes()));
    Ok(backup.map(|backup| backup.remark))
}

/// Copies the file at `path` aside, if it may be someone's drawing and is about to change.
pub fn keep_copy(path: &Path, new_bytes: impl FnOnce() -> Vec<u8>) -> Result<Option<Backup>> {
    let may_be_a_drawing =
        !is_result(path) && fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0) && !is_stamped(path);
    if !may_be_a_drawing {
        return Ok(None);
    }
    let cannot = || format!("cannot keep a copy of {}", shown(path));
    let old = fs::read(path).with_context(cannot)?;
    if is_signed(&old) || old == new_bytes() {
        return Ok(None);
    }
    let copy = copy_aside(path, &old).with_context(cannot)?;
    let remark = format!("{} was not written by arcwise, so it is kept as {}", shown(path), shown(&copy));
    Ok(Some(Backup { path: copy, remark }))
}

/// Inkscape keeps the comment when a person edits the file, but adds its version.
fn is_signed(bytes: &[u8]) -> bool {
    let has = |bytes: &[u8], mark: &str| memchr::memmem::find(bytes, mark.as_bytes()).is_some();
    has(&bytes[..bytes.len().min(HEAD)], SIGNATURE) && !has(bytes, "inkscape:version")
}

/// NAME.EXT.bak, or else NAME.EXT.2.bak and so on.
fn copy_aside(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".bak".into() } else { format!(".{number}.bak") });
        match File::create_new(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => {
                let written = io::Write::write_all(&mut created?, bytes);
                return written.inspect_err(|_| drop(fs::remove_file(&name))).map(|()| name.into());
            }
        }
    }
}

/// A file that was edited in place holds no signature. So its size and time are noted outside its bytes.
fn stamp_of(path: &Path) -> io::Result<String> {
    let metadata = fs::metadata(path)?;
    Ok(format!(
        "{} {:?}",
        metadata.len(),
        metadata.modified()?.duration_since(std::time::UNIX_EPOCH).unwrap_or_default()
    ))
}

fn is_stamped(path: &Path) -> bool {
    stamp_of(path).is_ok_and(|stamp| stamps::get(path).is_some_and(|stored| stored == stamp.as_bytes()))
}

#[cfg(unix)]
mod stamps {
    use std::io;
    use std::path::Path;

    const NAME: &str = "user.arcwise";

    pub fn get(path: &Path) -> Option<Vec<u8>> {
        xattr::get_deref(path, NAME).ok()?
    }

    pub fn set(path: &Path, stamp: &[u8]) -> io::Result<()> {
        xattr::set_deref(path, NAME, stamp)
    }
}

#[cfg(not(unix))]
mod stamps {
    use std::io;
    use std::path::Path;

    pub fn get(_: &Path) -> Option<Vec<u8>> {
        None
    }

    pub fn set(_: &Path, _: &[u8]) -> io::Result<()> {
        Ok(())
    }
}
