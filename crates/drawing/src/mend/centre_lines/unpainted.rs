//! Gives back the fills that were only painted to find the thin ones, for a conversion that makes no job.

use arcwise_geom::Index;
use kurbo::{Point, Rect};

use super::replace::Replaced;
use crate::{Drawing, DrawnContour, Rgb};

/// The contours as they were `drawn`, less those that the replaced fills were made of. None if a fill is only partly in
/// those, as when another hides some of it: then only the painted drawing shows what is left.
pub fn without_replaced(
    drawn: Vec<DrawnContour>,
    replaced: &Replaced,
    drawing: &Drawing,
    tolerance: f64,
) -> Option<Vec<DrawnContour>> {
    let index = Index::new(replaced.bodies.iter().map(|(_, body)| body.region.bounds));
    let mut kept = Vec::new();
    for contour in drawn {
        // White erases the middle of a ring of any colour.
        let is_white = drawing.styles[contour.style].color.rgb == Rgb::WHITE;
        let is_replaced = |point: Point| {
            index.any_touching(Rect::from_points(point, point).inflate(tolerance, tolerance), |found| {
                let (group, body) = &replaced.bodies[found];
                (is_white || *group == contour.mending_group())
                    && (body.region.is_near_edge(point, tolerance) || body.region.winding(point) != 0)
            })
        };
        let probes = contour.pieces.iter().flat_map(|piece| [piece.start(), piece.middle()]);
        let count = if contour.fill.is_some() { probes.filter(|&point| is_replaced(point)).count() } else { 0 };
        if count == 0 {
            kept.push(contour);
        } else if count < 2 * contour.pieces.len() {
            return None;
        }
    }
    Some(kept)
}
