//! What the fuzz targets of the readers share.

use arcwise::{Effort, Entities, Format, Input, Options, Preview};

/// If `bytes` are of this `format`, converts them with options that their length picks. An error is fine. A panic,
/// a broken tolerance, or an output that cannot be read back is a finding.
pub fn convert(bytes: &[u8], format: Option<Format>) {
    let Some(input) = Input::from_bytes(bytes).ok().filter(|input| input.format() == format) else { return };
    let mut options = Options::default();
    (options.tolerance_mm, options.effort) = (0.1, Effort::Quick);
    match bytes.len() % 10 {
        0 => options.format = Some(Format::Svg),
        1 => options.format = Some(Format::Dxf),
        2 => options.cut_ready = true,
        3 => (options.explode, options.entities) = (true, Entities::Polylines),
        4 => (options.common_line, options.close_gaps_mm, options.skip_invalid) = (true, Some(1.0), true),
        5 => return drop(arcwise::check(&input, &options).map(|found| found.preview(Preview::Picture, ""))),
        6 => (options.restore, options.tabs_mm, options.bridges_mm) = (true, Some(0.5), Some(1.0)),
        7 => (options.denoise_mm, options.entities) = (Some(0.5), Entities::Lines),
        _ => {}
    }
    let Ok(conversion) = arcwise::convert(&input, &options) else { return };
    let report = conversion.report();
    assert!(report.deviation_mm <= options.tolerance_mm + report.rounding_mm.unwrap_or(0.0));
    if let Err(error @ arcwise::Error::InvalidInput { .. }) = arcwise::convert_bytes(&conversion.to_bytes(), &options) {
        // A far centre may pass the limit on numbers where the arc's ends did not.
        assert!(error.to_string().contains("past the limit"), "{error}");
    }
}
