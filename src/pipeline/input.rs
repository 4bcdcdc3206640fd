//! A file in memory, with its format.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use arcwise_drawing::{Error, Sieve, Stamp, limits};
use arcwise_formats::{InputFormat, Loaded, ReadSettings, identify, input_format_named};
use arcwise_job::roles::Skipping;

use crate::options::{Format, Unit};

const FIRST_ROOM: usize = 1 << 12;

/// A drawing or a list of points, held in memory. Its format is told from its content.
pub struct Input {
    bytes: Vec<u8>,
    kind: &'static dyn InputFormat,
    path: Option<PathBuf>,
}

impl Input {
    /// Reads a file. A list of points must have the extension `csv`, `tsv`, `txt` or `dat`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(Error::Read)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size > limits::FILE_BYTES as u64 {
            return Err(limits::file_size());
        }
        Self::new(read_to_limit(file, size as usize)?, Some(path))
    }

    /// Reads a stream to its end.
    pub fn from_reader(reader: impl Read) -> Result<Self, Error> {
        Self::new(read_to_limit(reader, 0)?, None)
    }

    /// Takes the bytes of a file.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::new(bytes.into(), None)
    }

    /// Takes the bytes of a file that has this name. That tells a list of points, and names the files of parts.
    pub fn from_named_bytes(bytes: impl Into<Vec<u8>>, name: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(bytes.into(), Some(name.as_ref()))
    }

    fn new(bytes: Vec<u8>, path: Option<&Path>) -> Result<Self, Error> {
        let (bytes, kind) = identify(bytes, path)?;
        Ok(Self { bytes, kind, path: path.map(Path::to_owned) })
    }

    /// Its own format; `None` for one that is only read: PDF, DWG and lists of points.
    pub fn format(&self) -> Option<Format> {
        self.kind.as_output()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// What the names of its parts' files start with.
    pub(crate) fn stem(&self) -> &OsStr {
        self.path().and_then(Path::file_stem).unwrap_or("part".as_ref())
    }

    /// The same document with its `unit` stated and without what the `sieve` drops, and the counts of that.
    pub(crate) fn pruned(
        &self,
        sieve: Option<&Skipping>,
        unit: Option<Unit>,
    ) -> Result<(Self, BTreeMap<String, usize>), Error> {
        let pruned = self.kind.prune(&self.bytes, sieve.map(|sieve| sieve as &dyn Sieve), unit)?;
        Ok((Self { bytes: pruned.bytes, kind: self.kind, path: self.path.clone() }, pruned.left_out))
    }

    pub(crate) fn kind(&self) -> &'static dyn InputFormat {
        self.kind
    }

    pub(crate) fn read(&self, settings: &ReadSettings) -> Result<Loaded<'_>, Error> {
        let mut loaded = self.kind.read(&self.bytes, settings)?;
        if let Some(named) = self.path().and_then(input_format_named)
            && named.name() != self.kind.name()
        {
            loaded.drawing.notes.remark(format!(
                "the file is named as {}, but it is {}",
                named.name(),
                self.kind.name()
            ));
        }
        if settings.is_judged && loaded.editor.is_none() {
            loaded.seen = Some(loaded.drawing.twin());
        }
        let stamp = Stamp::of_file(&self.bytes);
        loaded.seen.iter_mut().chain([&mut loaded.drawing]).for_each(|drawing| drawing.stamp.clone_from(&stamp));
        Ok(loaded)
    }
}

fn read_to_limit(mut reader: impl Read, expected: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut room = (expected + 1).max(FIRST_ROOM);
    // A vector that grows by itself would take twice the limit to find that it is past it.
    loop {
        bytes.try_reserve_exact(room).map_err(|cause| Error::Read(cause.into()))?;
        if reader.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(Error::Read)? < room {
            return Ok(bytes);
        }
        if bytes.len() > limits::FILE_BYTES {
            return Err(limits::file_size());
        }
        room = bytes.len().min(limits::FILE_BYTES + 1 - bytes.len());
    }
}
