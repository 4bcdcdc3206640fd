//! The list of formats.

use std::path::Path;

use super::dxf::Dxf;
use super::gcode::Gcode;
use super::interface::{InputFormat, OutputFormat};
use super::points::Points;
use super::svg::Svg;
use crate::options::Format;

/// In the order in which they are asked to recognise a file.
pub const INPUT_FORMATS: &[&dyn InputFormat] = &[
    #[cfg(feature = "pdf")]
    &super::pdf::Pdf,
    #[cfg(feature = "dwg")]
    &super::dwg::Dwg,
    &Dxf,
    &Svg,
    &Points,
];

pub fn output_format(format: Format) -> &'static dyn OutputFormat {
    match format {
        Format::Dxf => &Dxf,
        Format::Svg => &Svg,
        Format::Gcode => &Gcode,
    }
}

/// The format that a file's extension stands for.
pub fn input_format_named(path: &Path) -> Option<&'static dyn InputFormat> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    INPUT_FORMATS.iter().copied().find(|format| format.extensions().contains(&extension.as_str()))
}
