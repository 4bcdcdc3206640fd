use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::drawing::Drawing;
use crate::formats::{self, Kind, Original, Purpose};
use crate::options::{Format, Polylines};
use crate::{Error, Options, limits, tidy};

/// A DXF file, an SVG file or a list of points, held in memory. Its format is told from its content.
pub struct Input {
    bytes: Vec<u8>,
    kind: Kind,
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

    fn new(bytes: Vec<u8>, path: Option<&Path>) -> Result<Self, Error> {
        let (bytes, kind) = formats::prepare(bytes, path)?;
        Ok(Self { bytes, kind, path: path.map(Path::to_owned) })
    }

    /// Its own format; `None` for a list of points.
    pub fn format(&self) -> Option<Format> {
        match self.kind {
            Kind::Dxf => Some(Format::Dxf),
            Kind::Svg => Some(Format::Svg),
            Kind::Points => None,
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn format_name(&self) -> &'static str {
        self.kind.name()
    }

    pub(crate) fn default_polylines(&self) -> Polylines {
        if self.kind == Kind::Points { Polylines::Smooth } else { Polylines::Fit }
    }

    /// The drawing, on the layers that `options` ask for.
    pub(crate) fn read(&self, options: &Options, purpose: Purpose) -> Result<(Drawing, Option<Original<'_>>), Error> {
        let (mut drawing, original) = formats::read(&self.bytes, self.kind, options, purpose)?;
        if let Some(named) = self.path().and_then(Kind::of_path).filter(|&named| named != self.kind) {
            drawing.notes.warn(format!("the file is named as {}, but it is {}", named.name(), self.kind.name()));
        }
        if options.selects_layers() {
            tidy::select_layers(&mut drawing, options)?;
        }
        Ok((drawing, original))
    }
}

fn read_to_limit(reader: impl Read, expected: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(expected + 1);
    reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(Error::Read)?;
    Ok(bytes)
}
