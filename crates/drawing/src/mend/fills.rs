//! Takes fills as areas, whose outlines are what is cut.

use std::collections::{HashMap, HashSet};

use arcwise_geom::{Fault, Index, Overlaps, Piece, Region, SAME_POINT, path_hull};
use kurbo::Rect;

use super::paint::paint;
use super::whiteout::settle_whited_out;
use crate::{Drawing, DrawnContour, Rgb};

/// A background may fall short of the page's edge by this share of its size.
const PAGE_MARGIN: f64 = 0.005;

/// Drops and counts each white fill that covers the page.
pub fn drop_background(drawing: &mut Drawing) {
    let Some(page) = drawing.page else { return };
    let margin = PAGE_MARGIN * page.size().max_side();
    let page = page.inset(-margin);
    let styles = &drawing.styles;
    let mut loop_counts: HashMap<u32, usize> = HashMap::new();
    for fill in drawing.contours.iter().filter_map(|contour| contour.fill) {
        *loop_counts.entry(fill.shape).or_default() += 1;
    }
    let is_background = |contour: &mut DrawnContour| {
        let covers_page = || {
            let region = Region::new([&contour.pieces[..]], margin / 10.0);
            let corners = [(page.x0, page.y0), (page.x1, page.y0), (page.x1, page.y1), (page.x0, page.y1)];
            region.area.abs() >= page.area() && corners.iter().all(|&corner| region.winding(corner.into()) != 0)
        };
        // A white shape with holes is a part, whatever its size.
        contour.fill.is_some_and(|fill| loop_counts[&fill.shape] == 1)
            && styles[contour.style].color.rgb == Rgb::WHITE
            && path_hull(&contour.pieces).contains_rect(page)
            && covers_page()
    };
    let count = drawing.contours.extract_if(.., is_background).count();
    drawing.notes.leave_out("background", count);
}

/// Closes every fill, paints them over each other, and drops the shapes that a stroke draws again. `is_literal` also
/// drops the outlines that a fill hides. Returns how many outlines were welded or hidden.
pub fn take_fills_as_areas(drawing: &mut Drawing, is_literal: bool, tolerance: f64) -> Result<usize, Fault> {
    if drawing.contours.iter().all(|contour| contour.fill.is_none() && (!is_literal || contour.white_fill.is_none())) {
        return Ok(0);
    }
    for contour in drawing.contours.iter_mut().filter(|contour| contour.fill.is_some() && !contour.closed) {
        close(contour);
    }
    // A shape that is stroked all round is a stroke, whether one element paints both or two do.
    drop_under_strokes(drawing, &stroked_shapes(drawing, tolerance));
    let covers = settle_whited_out(drawing, is_literal, tolerance);
    paint(drawing, &covers, is_literal, tolerance)
}

/// Drops each loop of a painted fill that a stroke draws again. The loops that are left may no longer bound an area.
pub fn drop_stroked_loops(drawing: &mut Drawing, tolerance: f64) {
    if drawing.contours.iter().any(|contour| contour.fill.is_some()) {
        drop_under_strokes(drawing, &stroked_loops(drawing, tolerance));
    }
}

fn close(contour: &mut DrawnContour) {
    let Some([start, end]) = contour.ends() else { return };
    if start.distance(end) > SAME_POINT {
        contour.pieces.push(Piece::line(end, start));
    }
    contour.closed = true;
}

fn drop_under_strokes(drawing: &mut Drawing, contours: &[usize]) {
    drawing.drop_contours(contours.iter().copied());
    drawing.notes.leave_out("fill under a stroke", contours.len());
}

/// The loops of those fills whose loops are all stroked.
fn stroked_shapes(drawing: &Drawing, tolerance: f64) -> Vec<usize> {
    let mut stroked = stroked_loops(drawing, tolerance);
    let shape = |index: usize| drawing.contours[index].fill.map(|fill| fill.shape);
    let others = (0..drawing.contours.len()).filter(|index| stroked.binary_search(index).is_err());
    let unstroked: HashSet<u32> = others.filter_map(shape).collect();
    stroked.retain(|&index| shape(index).is_some_and(|shape| !unstroked.contains(&shape)));
    stroked
}

/// The loops of fills that strokes run along all the way, in order.
fn stroked_loops(drawing: &Drawing, tolerance: f64) -> Vec<usize> {
    let (mut fills, strokes): (Vec<usize>, Vec<usize>) =
        (0..drawing.contours.len()).partition(|&index| drawing.contours[index].fill.is_some());
    let hulls = strokes.iter().flat_map(|&index| &drawing.contours[index].pieces).map(Piece::hull);
    let hulls = Index::new(hulls.collect::<Vec<_>>().into_iter());
    let is_by_a_stroke = |piece: &Piece| {
        hulls.any_touching(Rect::from_center_size(piece.middle(), (4.0 * tolerance, 4.0 * tolerance)), |_| true)
    };
    fills.retain(|&index| drawing.contours[index].pieces.iter().all(is_by_a_stroke));
    if fills.is_empty() {
        return fills;
    }
    let order: Vec<&DrawnContour> = strokes.iter().chain(&fills).map(|&index| &drawing.contours[index]).collect();
    let paths: Vec<&[Piece]> = order.iter().map(|contour| &contour.pieces[..]).collect();
    let overlaps = Overlaps::new(&paths, tolerance, |path| u64::from(drawing.is_mark(order[path])));
    let is_stroked = |owner: usize| {
        let mut by_strokes = overlaps.of(owner);
        by_strokes.retain(|overlap| overlap.by < strokes.len());
        overlaps.covers(owner, &by_strokes).is_some()
    };
    fills.iter().zip(strokes.len()..).filter(|&(_, owner)| is_stroked(owner)).map(|(&index, _)| index).collect()
}
