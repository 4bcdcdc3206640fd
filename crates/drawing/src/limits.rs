//! What keeps a hostile or broken file from taking the machine's time and memory. docs/formats.md lists these.

pub use arcwise_geom::MAGNITUDE;
use arcwise_geom::{Fault, MOST_CROSSINGS};

use crate::error::Error;

pub const FILE_BYTES: usize = 1 << 30;
/// After unpacking a `.svgz`, a PDF page or a DWG.
pub const EXPANDED_BYTES: usize = 64 << 20;
/// What XML entities may add. The parser keeps several copies of that text, and it may expand to elements.
pub const ENTITY_BYTES: usize = 4 << 20;
/// Of blocks in blocks.
pub const BLOCK_DEPTH: usize = 64;
/// Of SVG elements, counted through `<use>`.
pub const ELEMENT_DEPTH: usize = 256;
/// What INSERT and `<use>` may add to a drawing: pieces, and the copies themselves.
pub const EXPANDED_PIECES: u64 = 5_000_000;
/// Of a drawing's text, with all its copies. A job that cuts so many takes up to 0.8 GB.
const OUTLINED_CHARACTERS: usize = 20_000;
/// The same for an ornate font. A plain letter has some 30 pieces.
const OUTLINED_PIECES: usize = 650_000;
/// Round one connected fill, in finding its centre lines.
pub const RIM_POINTS: usize = 1_000_000;

pub fn exceeded(what: &str, limit: impl std::fmt::Display) -> Error {
    Error::Limit(format!("{what} is past the limit of {limit}"))
}

pub fn file_size() -> Error {
    exceeded("the file size", format!("{} MiB", FILE_BYTES >> 20))
}

pub fn unpacked_size() -> Error {
    exceeded("the unpacked size", format!("{} MiB", EXPANDED_BYTES >> 20))
}

/// To be asked before any text is set.
pub fn admit_characters(count: usize) -> Result<(), Error> {
    admit_text("the number of characters to outline", count, OUTLINED_CHARACTERS)
}

pub fn admit_pieces_of_letters(count: usize) -> Result<(), Error> {
    admit_text("the number of pieces in the outlines of text", count, OUTLINED_PIECES)
}

fn admit_text(what: &str, count: usize, limit: usize) -> Result<(), Error> {
    if count > limit { Err(exceeded(what, format!("{limit}; --text skip leaves text out"))) } else { Ok(()) }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::TooManyCrossings(at) => {
                exceeded(&format!("the number of crossings among the shapes near {at:.3}"), MOST_CROSSINGS)
            }
            Fault::Unsound(at) => {
                Self::CannotCut(format!("no sound outline was found for the shapes that meet near {at:.3}"))
            }
        }
    }
}
