//! Dust: parts, holes and islands that fit into a small circle.

use arcwise_geom::{Tolerances, enclosing_diameter, path_bounds};
use kurbo::Rect;

use super::{close_loops, fills};
use crate::error::Error;
use crate::{Drawing, DrawnContour};

/// Drops the loops that fit into a circle of this `diameter`, but no marks. Returns how many.
pub fn drop_specks(drawing: &mut Drawing, diameter: f64) -> usize {
    let is_speck = |&index: &usize| {
        let contour = &drawing.contours[index];
        // Most dust is so small that its box shows it.
        let is_plainly_small = |bounds: Rect| bounds.size().to_vec2().hypot() <= diameter;
        may_be_speck(drawing, contour, diameter)
            .is_some_and(|bounds| is_plainly_small(bounds) || enclosing_diameter(&contour.pieces) <= diameter)
    };
    let specks: Vec<usize> = (0..drawing.contours.len()).filter(is_speck).collect();
    drawing.drop_contours(specks.iter().copied());
    specks.len()
}

/// The box round all but the specks that the drawing will have once that box is scaled to `width`.
pub fn bounds_without_specks(
    drawing: &Drawing,
    diameter: f64,
    width: f64,
    paints: bool,
    tolerances: Tolerances,
) -> Result<Option<Rect>, Error> {
    let Some(whole) = drawing.bounds() else { return Ok(None) };
    // A tiny fill is no speck if it touches another, and nor is a short line that is part of a loop.
    let mut outlines = drawing.outlines_only();
    if paints {
        fills::take_fills_as_areas(&mut outlines, false, tolerances.fit)?;
    }
    close_loops(&mut outlines, tolerances);
    let largest = diameter * whole.width() / width;
    let measured = |contour: &DrawnContour| {
        let size =
            may_be_speck(&outlines, contour, largest).map_or(f64::INFINITY, |_| enclosing_diameter(&contour.pieces));
        Some((size, path_bounds(&contour.pieces)?))
    };
    let mut loops: Vec<(f64, Rect)> = outlines.contours.iter().filter_map(measured).collect();
    loops.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut bounds = None::<Rect>;
    for (size, own) in loops {
        if bounds.is_some_and(|bounds| size * width <= diameter * bounds.width()) {
            break;
        }
        bounds = Some(bounds.map_or(own, |bounds| bounds.union(own)));
    }
    Ok(bounds)
}

/// The box of a loop that is cut, unless that is wider or higher than `largest`.
fn may_be_speck(drawing: &Drawing, contour: &DrawnContour, largest: f64) -> Option<Rect> {
    let is_cut_loop = contour.is_loop() && !drawing.is_mark(contour);
    path_bounds(contour.pieces.iter().filter(|_| is_cut_loop)).filter(|bounds| bounds.size().max_side() <= largest)
}
