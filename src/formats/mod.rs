//! Bytes to contours, and contours back into a document. A format is a folder, and a line in `registry`.
//!
//! A reader is told its `Purpose`. To extract, it gives every visible outline on the sheet. To edit, it also returns a
//! `Writer` that knows where in the document each contour stood. The other stages see the same kind of drawing either
//! way.

mod batches;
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
mod program_settings;
mod registry;
mod sniff;
mod svg;
mod unicode;

#[cfg(all(feature = "text", feature = "cli"))]
pub use fonts::add_font;
pub use interface::SIGNATURE;
pub use interface::{InputFormat, Loaded, Purpose, ReadSettings, WriteSettings, Writer};
pub use painted::subpaths_of;
pub use points::{Sample, pieces_through};
pub use program_settings::{Motion, OwnLines, ProgramSettings, Work};
pub use registry::{input_format_named, output_format};
pub use sniff::identify;
pub use svg::{parse_path_data, xml_text};
#[cfg(feature = "cli")]
pub use unicode::decode_text;
