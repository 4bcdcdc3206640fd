//! PDF and Illustrator files. hayro reads their objects and fonts. Content streams are run here, in f64, because its
//! interpreter snaps near-rectangles and passes over errors and hidden layers without a word.

mod canvas;
mod colors;
mod extract;
mod inline_image;
mod interpreter;
mod layers;
mod lexer;
mod object_streams;
mod page;
mod page_edge;
mod paths;
mod state;
mod store;
mod streams;
mod syntax;
mod text;
mod tints;
mod transcript;

use arcwise_drawing::{Error, unless_it_panics};

use super::interface::{Head, InputFormat, Loaded, ReadSettings};

/// Viewers allow so many other bytes before the header.
const PREAMBLE: usize = 1024;

pub struct Pdf;

impl InputFormat for Pdf {
    fn name(&self) -> &'static str {
        "PDF"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["pdf", "ai"]
    }

    fn recognises(&self, head: &Head) -> bool {
        let start = &head.bytes[..head.bytes.len().min(PREAMBLE)];
        head.text.starts_with("%PDF")
            || (head.is_name_fitting
                && !head.text.starts_with('<')
                && memchr::memmem::find(start, b"\n%PDF-").is_some())
    }

    fn mismatch(&self) -> Option<&'static str> {
        Some("this is not a PDF file: it does not start with %PDF")
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
        let read = unless_it_panics(|| page::read(bytes, settings));
        let drawing =
            read.unwrap_or_else(|| Err(Error::invalid("the PDF file", "the reader cannot make sense of it")))?;
        Ok(Loaded::extracted(drawing))
    }
}
