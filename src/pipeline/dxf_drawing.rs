//! Converts a drawing of the `dxf` crate.

use arcwise_drawing::Error;
use dxf::enums::AcadVersion;

use super::conversion::convert_bytes;
use crate::options::{Format, Options};
use crate::report::Report;

/// Converts a drawing of the `dxf` crate in memory. On an error, it is left as it was.
///
/// The drawing goes through that crate's own writer and reader, so it keeps what they keep.
pub fn convert_drawing(drawing: &mut dxf::Drawing, options: &Options) -> Result<Report, Error> {
    let invalid = |cause: dxf::DxfError| Error::invalid("the drawing", cause.to_string()).caused_by(cause);
    // The crate silently omits what a drawing's version cannot hold, and its default, R12, holds no spline.
    let version = std::mem::replace(&mut drawing.header.version, AcadVersion::R2018);
    let mut bytes = Vec::new();
    let saved = drawing.save(&mut bytes);
    drawing.header.version = version;
    saved.map_err(invalid)?;

    let (bytes, report) = convert_bytes(&bytes, &Options { format: Some(Format::Dxf), ..options.clone() })?;
    let mut converted = dxf::Drawing::load(&mut &bytes[..]).map_err(invalid)?;
    if converted.header.version == AcadVersion::R2018 {
        converted.header.version = version;
    }
    *drawing = converted;
    Ok(report)
}
