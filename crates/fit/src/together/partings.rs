//! Finds where a common edge ends in the middle of a curve, as where one neighbour has been divided in two.
//!
//! ```text
//!             A                 A has one curve from x to z.
//!      x ~~~~~y~~~~~ z          B and C have its halves, so it has to be divided at y too.
//!         B   |   C
//! ```

use std::cell::LazyCell;

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Index, Piece, box_at, number_key, parallel, path_hull};
use kurbo::{Point, Rect};
use smallvec::SmallVec;

use super::sections::Sections;

/// Two curves run along each other if they still meet at this parameter from the end of one. Those that only touch
/// have parted by then.
const PROBE: f64 = 0.1;
/// A curve is compared with at most so many ends in its box, which keeps a crowd from taking quadratic time.
const MOST_COMPARED: usize = 64;
/// Most curves have no other outline near them, so they are first looked at in rows of so many.
const ROW: usize = 8;
/// A part has to be so many times as long as the reach. A shorter one is the rounding of a common vertex.
const SHORTEST_PART: f64 = 4.0;

/// One end of a curve of an outline.
struct CurveEnd {
    outline: usize,
    point: Point,
    probe: Point,
}

/// For each of `paths`, the places at which to divide it, in order: the position of a piece, and a parameter on that.
/// Points within `reach` of a curve lie on it.
pub fn partings(paths: &[&Sections], reach: f64) -> Vec<Vec<(usize, f64)>> {
    if paths.iter().filter(|path| path.is_outline).count() < 2 {
        return vec![Vec::new(); paths.len()];
    }
    let mut ends = Vec::new();
    for (outline, path) in paths.iter().enumerate().filter(|(_, path)| path.is_outline) {
        for piece in path.pieces.iter() {
            let Piece::Curve(curve) = piece else { continue };
            ends.push(CurveEnd { outline, point: curve.start(), probe: curve.point(PROBE) });
            ends.push(CurveEnd { outline, point: curve.end(), probe: curve.point(1.0 - PROBE) });
        }
    }
    let index = Index::of_points(ends.iter().map(|end| end.point));
    // The ends of other outlines in `area`, and whether the search was cut short before it had seen them all.
    let ends_in = |area: Rect, outline: usize| {
        let mut near = SmallVec::<[&CurveEnd; MOST_COMPARED]>::new();
        let mut compared = 0;
        let is_crowded = index.any_touching(area.inflate(reach, reach), |found| {
            let end = &ends[found];
            near.extend((end.outline != outline && paths[end.outline].space == paths[outline].space).then_some(end));
            compared += 1;
            compared == MOST_COMPARED
        });
        (near, is_crowded)
    };
    let of_path = |(outline, path): (usize, &&Sections)| {
        let mut places = Vec::new();
        for (row, first) in path.pieces.chunks(ROW).zip((0..).step_by(ROW)).filter(|_| path.is_outline) {
            let (near_row, is_crowded) = ends_in(path_hull(row), outline);
            if near_row.is_empty() && !is_crowded {
                continue;
            }
            for (piece, position) in row.iter().zip(first..).filter(|(piece, _)| piece.is_curve()) {
                let hull = piece.hull();
                let is_in_hull = |end: &&CurveEnd| hull.inflate(reach, reach).overlaps(box_at(end.point));
                let near = if is_crowded {
                    ends_in(hull, outline).0
                } else {
                    near_row.iter().copied().filter(is_in_hull).collect()
                };
                places.extend(parameters_on(piece, &near, reach).into_iter().map(|t| (position, t)));
            }
        }
        places
    };
    parallel::map(Grain::Coarse, paths.iter().enumerate(), of_path)
}

/// The parameters inside `curve`, in order, at which those of `ends` lie whose own curves run along it.
fn parameters_on(curve: &Piece, ends: &[&CurveEnd], reach: f64) -> Vec<f64> {
    let spans = LazyCell::new(|| curve.spans(reach));
    let parameter_of = |point: Point| {
        let span = spans.iter().find(|span| span.arc.distance_to(point) <= 2.0 * reach)?;
        let t = curve.parameter_beside(span, point);
        (curve.part(0.0, t).end().distance(point) <= reach).then_some(t)
    };
    let is_apart = |a: Point, b: Point| a.distance(b) > SHORTEST_PART * reach;
    let slab = LazyCell::new(|| if let Piece::Curve(bezier) = curve { Some(bezier.slab()) } else { None });
    let is_clear = |point: Point| slab.as_ref().is_some_and(|slab| slab.is_clear_of(point, reach));
    let near = ends.iter().filter(|end| !is_clear(end.point) && !is_clear(end.probe));
    let inside = near.filter(|end| is_apart(end.point, curve.start()) && is_apart(end.point, curve.end()));
    let mut found: Vec<(f64, Point)> =
        inside.filter_map(|end| Some((parameter_of(end.probe).and(parameter_of(end.point))?, end.point))).collect();
    found.sort_by_cached_key(|&(t, _)| number_key(t));
    found.dedup_by(|a, b| !is_apart(a.1, b.1));
    found.into_iter().map(|(t, _)| t).collect()
}
