//! Keeps a coarse tolerance from closing a hole, which a line to and fro would be within.

use arcwise_drawing::Drawing;
use arcwise_geom::Region;

/// In mm. Nothing that can be cut is closed by this much, and dust does not make the fit finer.
const HARMLESS: f64 = 0.5;

/// How much of the `tolerance` has to stay unused, so that the narrowest loop keeps most of its area.
pub fn too_coarse_by(drawing: &Drawing, tolerance: f64) -> f64 {
    if tolerance <= HARMLESS {
        return 0.0;
    }
    let loops = drawing.contours.iter().filter(|contour| contour.closed);
    let regions = loops.map(|contour| Region::new([&contour.pieces[..]], HARMLESS / 10.0));
    let usable = regions.map(|region| region.area.abs() / region.perimeter() / 4.0).fold(tolerance, f64::min);
    tolerance - usable.max(HARMLESS)
}
