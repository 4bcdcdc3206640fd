//! Tells what a file is from its content.

use std::io::Read;
use std::path::Path;

use super::dxf::BINARY_SENTINEL;
use super::unicode::Wide;
use crate::{Error, limits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Dxf,
    Svg,
    Points,
}

/// How much of a file's start is looked at.
const HEAD: usize = 1 << 16;

const FOREIGN: [(&[u8], &str); 16] = [
    (b"AC10", "a DWG file; save it as DXF in your CAD program"),
    (b"AC1.", "a DWG file; save it as DXF in your CAD program"),
    (b"AC2.", "a DWG file; save it as DXF in your CAD program"),
    (b"%PDF", "a PDF or Illustrator file; export it as SVG or DXF"),
    (b"%!PS", "a PostScript or EPS file; export it as SVG or DXF"),
    (b"\xc5\xd0\xd3\xc6", "an EPS file; export it as SVG or DXF"),
    (b"\x89PNG", "a PNG image, which has no outlines"),
    (b"\xff\xd8\xff", "a JPEG image, which has no outlines"),
    (b"GIF8", "a GIF image, which has no outlines"),
    (b"II*\0", "a TIFF image, which has no outlines"),
    (b"PK\x03\x04", "a ZIP archive or an office document; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an office or CAD program's own file; export it as DXF or CSV"),
    (b"RIFF", "a CorelDRAW or media file; export it as SVG or DXF"),
    (b"ISO-10303", "a STEP model; export a face as DXF"),
    (b"solid ", "an STL mesh; export a section as DXF"),
    (b"version https://git-lfs", "a Git LFS pointer, not the file that it stands for"),
];

impl Kind {
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "dxf" => Some(Self::Dxf),
            "svg" | "svgz" => Some(Self::Svg),
            "csv" | "tsv" | "txt" | "dat" => Some(Self::Points),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Dxf => "DXF",
            Self::Svg => "SVG",
            Self::Points => "points",
        }
    }
}

/// Unpacks `bytes` if need be, and tells their kind. Lists of points have no mark of their own, so they are
/// recognised only under a fitting `path`, or with none.
pub fn prepare(mut bytes: Vec<u8>, path: Option<&Path>) -> Result<(Vec<u8>, Kind), Error> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(limits::file_size());
    }
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = unpack(&bytes)?;
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::UnknownFormat(format!("this is {what}")));
    }
    if bytes.starts_with(BINARY_SENTINEL) {
        return Ok((bytes, Kind::Dxf));
    }
    let (wide, head) = (Wide::detect(&bytes), &bytes[..bytes.len().min(HEAD)]);
    let head = wide.map_or_else(|| encoding_rs::UTF_8.decode(head).0, |wide| wide.decode(head).into());
    let head = head.trim_start_matches(|c: char| c == '\u{feff}' || c.is_whitespace());
    let named = path.and_then(Kind::of_path);
    let kind = match () {
        _ if head.is_empty() && bytes.len() <= HEAD => return Err(Error::UnknownFormat("the file is empty".into())),
        _ if head.starts_with('<') => Kind::Svg,
        _ if starts_like_dxf(head) => Kind::Dxf,
        _ if (path.is_none() || named == Some(Kind::Points)) && !head.contains('\0') => Kind::Points,
        _ => {
            let why = match named {
                Some(Kind::Dxf) => "this is not a DXF file: line 1 does not start a SECTION",
                Some(Kind::Svg) => "this is not an SVG file: line 1 does not start an XML document",
                _ => "unknown format: this is not DXF or SVG, nor a list of points in a .csv, .tsv, .txt or .dat file",
            };
            return Err(Error::UnknownFormat(why.into()));
        }
    };
    // No CAD program reads a DXF in UTF-16, so one that an editor saved that way is not written back in it.
    if let (Kind::Dxf, Some(wide)) = (kind, wide) {
        bytes = wide.decode(&bytes).trim_start_matches('\u{feff}').into();
    }
    Ok((bytes, kind))
}

fn starts_like_dxf(head: &str) -> bool {
    let mut lines = head.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    let code = lines.next().and_then(|line| line.parse::<u16>().ok());
    code == Some(999) || (code == Some(0) && lines.next().is_some_and(|word| word.eq_ignore_ascii_case("SECTION")))
}

fn unpack(packed: &[u8]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    flate2::read::MultiGzDecoder::new(packed).take(limits::EXPANDED_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(
        |cause| Error::invalid(format!("byte {} of the unpacked data", bytes.len()), format!("broken gzip: {cause}")),
    )?;
    if bytes.len() > limits::EXPANDED_BYTES {
        return Err(limits::exceeded("the unpacked size", format!("{} MiB", limits::EXPANDED_BYTES >> 20)));
    }
    Ok(bytes)
}
