//! Bytes to contours, and contours back into a document. A format is a folder, and a line in `registry`.

mod batches;
mod dialect;
#[cfg(feature = "dwg")]
mod dwg;
mod dxf;
mod fonts;
mod gcode;
mod interface;
mod painted;
#[cfg(feature = "pdf")]
mod pdf;
mod points;
mod registry;
mod sniff;
mod svg;
mod unicode;

pub use dialect::{Motion, OwnLines, ProgramSettings, Work};
#[cfg(all(feature = "text", feature = "cli"))]
pub use fonts::add_font;
pub use interface::SIGNATURE;
pub use interface::{InputFormat, Loaded, Purpose, ReadSettings, WriteSettings, Writer};
pub use painted::subpaths_of;
pub use points::{Sample, pieces_through};
pub use registry::{input_format_named, output_format};
pub use sniff::identify;
pub use svg::{parse_path_data, xml_text};
#[cfg(feature = "cli")]
pub use unicode::decode_text;
