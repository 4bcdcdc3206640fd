//! Bytes to contours, and contours back into a document. A format is a folder, and a line in `registry`.
//!
//! A reader is told its `Purpose`. To extract, it gives every visible outline on the sheet. To edit, it also returns a
//! `Writer` that knows where in the document each contour stood. The other stages see the same kind of drawing either
//! way.
//!
//! This crate is internal to arcwise, and any release may change it.

mod batches;
mod choices;
#[cfg(feature = "dwg")]
mod dwg;
mod dxf;
mod fonts;
mod interface;
mod painted;
#[cfg(feature = "pdf")]
mod pdf;
mod points;
mod registry;
mod sniff;
mod svg;
mod unicode;

pub use choices::{Clips, DxfVersion, Entities, Format, LayersFrom, Text};
pub use dxf::Dxf;
#[cfg(feature = "text")]
pub use fonts::{add_font, take_fonts_from};
pub use interface::{
    Editor, InputFormat, Loaded, OutputFormat, Pruned, Purpose, ReadSettings, SIGNATURE, WriteSettings, Writer,
};
pub use registry::input_format_named;
pub use sniff::identify;
pub use svg::{Svg, parse_path_data, xml_text};
pub use unicode::decode_text;
