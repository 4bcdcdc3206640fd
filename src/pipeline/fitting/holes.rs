//! Keeps a coarse tolerance from closing a hole, which a line to and fro would be within.

use arcwise_drawing::Drawing;
use arcwise_fit::internal::FitSettings;
use arcwise_geom::Region;

/// In mm. Nothing that can be cut is closed by this much, and dust does not make the fit finer.
const HARMLESS: f64 = 0.5;

/// The `asked` settings, with no more tolerance beyond what is `spent` than leaves the narrowest loop most of its area.
pub fn sparing_holes(drawing: &Drawing, mut asked: FitSettings, spent: f64) -> FitSettings {
    if asked.tolerance > HARMLESS {
        let loops = drawing.contours.iter().filter(|contour| contour.closed);
        let regions = loops.map(|contour| Region::new([&contour.pieces[..]], HARMLESS / 10.0));
        let usable = regions.map(|region| region.area.abs() / region.perimeter() / 4.0).fold(asked.tolerance, f64::min);
        asked.tolerance = asked.tolerance.min(usable.max(HARMLESS) + spent);
    }
    asked
}
