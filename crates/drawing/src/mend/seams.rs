//! How finely areas are united, and the closing of the seams that this leaves.
//!
//! Shapes that were drawn edge to edge lie a little apart once their numbers are rounded, so their exact union has
//! slits, and their exact difference has hairs. Snapping that far in the union itself would also move every hidden
//! crossing. So the union is exact, and then only its outlines are snapped to each other.

use std::cell::LazyCell;

use arcwise_geom::{Area, ExactLoops, Fault, FillRule, Fineness, Outline, Tolerances, outlines_where};
use kurbo::Point;

/// How closely curves are followed, as a share of the distance at which fills touch.
const ACCURACY: f64 = 0.005;
/// In closing seams, curves are followed to this share of the widest seam.
const SEAM_ACCURACY: f64 = 0.05;
/// An end may move by this share of the tolerance. The rest is needed for the fit.
const MOVABLE: f64 = 0.15;

/// Fills this near touch. A coarse tolerance does not widen that: a thin wall is meant however roughly it is cut.
pub fn touching_distance(tolerance: f64) -> f64 {
    tolerance.min(Tolerances::new(tolerance).slip)
}

pub fn union_fineness(tolerance: f64) -> Fineness {
    let exact = Fineness::new(ACCURACY * touching_distance(tolerance));
    Fineness { movable: Tolerances::new(tolerance).meets.min(MOVABLE * tolerance), ..exact }
}

/// The outlines of one area, without slits and hairs as narrow as touching. The loops that each follows are still those
/// of the union; what it meets is no longer told. A hair that stands free is a line drawn as a fill, and stays, unless
/// it `is_left_over` by erasing.
pub fn close_seams(
    outlines: Vec<Outline>,
    is_left_over: impl Fn(&Outline) -> bool,
    tolerance: f64,
) -> Result<Vec<Outline>, Fault> {
    let widest = touching_distance(tolerance);
    let area = Area { loops: outlines.iter().map(|outline| &outline.pieces[..]).collect(), rule: FillRule::Positive };
    let fineness = Fineness { accuracy: SEAM_ACCURACY * widest, snap: widest, ..union_fineness(tolerance) };
    let mut closed = outlines_where(&[area], |_| true, fineness)?;
    let mut is_gone = vec![true; outlines.len()];
    for outline in &mut closed {
        outline.follows.iter().for_each(|&path| is_gone[path] = false);
        let followed: Vec<&Outline> = outline.follows.iter().map(|&path| &outlines[path]).collect();
        outline.label = followed[0].label;
        outline.whole = outline.whole.and_then(|path| outlines[path].whole);
        outline.error += followed.iter().map(|earlier| earlier.error).fold(0.0, f64::max);
        outline.is_hemmed_in = followed.iter().all(|earlier| earlier.is_hemmed_in);
        outline.follows = followed.iter().flat_map(|earlier| &earlier.follows).copied().collect();
        outline.meets.clear();
    }
    let rest = LazyCell::new(|| ExactLoops::new(&closed.iter().map(|outline| &outline.pieces[..]).collect::<Vec<_>>()));
    let stands_free =
        |point: Point| rest.winding(point) == 0 && !rest.is_near_edge(point, 2.0 * widest, fineness.accuracy);
    let gone = outlines.into_iter().zip(is_gone).filter_map(|(outline, is_gone)| is_gone.then_some(outline));
    let lines: Vec<Outline> = gone.filter(|hair| !is_left_over(hair) && stands_free(hair.pieces[0].start())).collect();
    closed.extend(lines);
    Ok(closed)
}

/// The outlines of all that `areas` fill, without seams.
pub fn unite(areas: &[Area], tolerance: f64) -> Result<Vec<Outline>, Fault> {
    close_seams(outlines_where(areas, |_| true, union_fineness(tolerance))?, |_| false, tolerance)
}
