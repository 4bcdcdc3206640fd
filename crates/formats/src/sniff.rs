//! Tells what a file is from its content.

use std::io::Read;
use std::path::Path;

use arcwise_drawing::{Error, limits};

use super::interface::{Head, InputFormat};
use super::registry::{INPUT_FORMATS, input_format_named};
use super::unicode::Wide;

/// How much of a file's start is looked at.
const HEAD: usize = 1 << 16;

const UNKNOWN: &str =
    "unknown format: this is not DXF, SVG, PDF or DWG, nor a list of points in a .csv, .tsv, .txt or .dat file";

const FOREIGN: &[(&[u8], &str)] = &[
    #[cfg(not(feature = "dwg"))]
    (b"AC10", "a DWG file, and this build lacks the feature `dwg`; save it as DXF in your CAD program"),
    (b"AC1.", "a DWG file from before R13; save it as DXF in your CAD program"),
    (b"AC2.", "a DWG file from before R13; save it as DXF in your CAD program"),
    #[cfg(not(feature = "pdf"))]
    (b"%PDF", "a PDF or Illustrator file, and this build lacks the feature `pdf`; export it as SVG or DXF"),
    (b"%!PS", "a PostScript, EPS or old Illustrator file, without PDF content; export it as PDF, SVG or DXF"),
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

/// Unpacks `bytes` if need be, and tells their format.
pub fn identify(mut bytes: Vec<u8>, path: Option<&Path>) -> Result<(Vec<u8>, &'static dyn InputFormat), Error> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(limits::file_size());
    }
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = unpack(&bytes)?;
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::UnknownFormat(format!("this is {what}")));
    }
    let head = &bytes[..bytes.len().min(HEAD)];
    let text = Wide::detect(&bytes).map_or_else(|| encoding_rs::UTF_8.decode(head).0, |wide| wide.decode(head).into());
    let text = text.trim_start_matches(|c: char| c == '\u{feff}' || c.is_whitespace());
    if text.is_empty() && bytes.len() <= HEAD {
        return Err(Error::UnknownFormat("the file is empty".into()));
    }
    if is_web_page(text) {
        return Err(Error::UnknownFormat(
            "this is a web page (HTML), not a drawing; download the file itself, not the page that shows it".into(),
        ));
    }
    let named = path.and_then(input_format_named);
    let found = INPUT_FORMATS.iter().find(|format| {
        let is_name_fitting = path.is_none() || named.is_some_and(|named| named.name() == format.name());
        format.recognises(&Head { bytes: head, text, is_name_fitting })
    });
    match found {
        Some(&format) => Ok((format.normalise(bytes), format)),
        None => Err(Error::UnknownFormat(named.and_then(InputFormat::mismatch).unwrap_or(UNKNOWN).into())),
    }
}

/// Few are well-formed XML, so this cannot wait for the parser.
fn is_web_page(head: &str) -> bool {
    let mut tags = head.split('<').skip(1).filter(|tag| !tag.starts_with('?') && !tag.starts_with("!--"));
    let first = tags.next().unwrap_or_default().chars().take(20).collect::<String>().to_ascii_lowercase();
    head.starts_with('<') && ["!doctype html", "html", "head", "body"].iter().any(|name| first.starts_with(name))
}

fn unpack(packed: &[u8]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    flate2::read::MultiGzDecoder::new(packed).take(limits::EXPANDED_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(
        |cause| {
            Error::invalid(format!("byte {} of the unpacked data", bytes.len()), format!("broken gzip: {cause}"))
                .caused_by(cause)
        },
    )?;
    if bytes.len() > limits::EXPANDED_BYTES {
        return Err(limits::unpacked_size());
    }
    Ok(bytes)
}
