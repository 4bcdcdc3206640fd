//! The list of formats that are read.

use std::path::Path;

use super::dxf::Dxf;
use super::interface::InputFormat;
use super::points::Points;
use super::svg::Svg;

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

/// The format that a file's extension stands for.
pub fn input_format_named(path: &Path) -> Option<&'static dyn InputFormat> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    INPUT_FORMATS.iter().copied().find(|format| format.extensions().contains(&extension.as_str()))
}
