//! Tells the arcs in a spline from its free curves.
//!
//! Any smooth curve falls into short arcs. But along those, its curvature goes on changing nearly as much as from one
//! to the next. Along an arc that was drawn, it has a plateau.
//!
//! ```text
//!   κ    a design        a free curve
//!   |     ______             __-''-_
//!   |    |      |        _-''       '-_
//!   |____|      |___  _-'              '-
//! ```

use arcwise_geom::ArcSeg;

use super::outline::{Change, Outline};
use super::polygon::{Joining, Part};

/// Between its two halves, a plateau changes by less than this share of the jump at one of its ends. A free curve
/// changes by 0.4 of that.
const FLAT: f64 = 0.15;
/// So many elements in a row that are no plateaus are a free curve. Fewer are too short to tell.
const FEWEST_OF_CURVE: usize = 2;
/// Between free curves, a plateau is only their peak, unless its jumps move it by so many times the noise.
const PLAIN: f64 = 400.0;
/// A design has such a plateau, and its plateaus are this share of its length.
const LEAST_SHARE: f64 = 0.4;

/// Frees the elements that are parts of free curves. Says whether what is left of the samples is a design.
pub fn free_curves(outline: &mut Outline) -> bool {
    let count = outline.elements.len();
    let neighbours = |index: usize| [outline.before(index), outline.after(index)].into_iter().flatten();
    let is_sampled = |index: usize| outline.is_sampled(index);
    let jump_to = |index: usize, other: usize| {
        (outline.elements[index].alone.curvature() - outline.elements[other].alone.curvature()).abs()
    };
    let is_slope: Vec<bool> = (0..count)
        .map(|index| {
            let jump = neighbours(index).map(|other| jump_to(index, other)).fold(0.0, f64::max);
            is_sampled(index)
                && count > 1
                && change_of_curvature(outline, index).is_none_or(|change| change > FLAT * jump)
        })
        .collect();
    let is_in_row = |index: usize| {
        is_slope[index] && 1 + neighbours(index).filter(|&other| is_slope[other]).count() >= FEWEST_OF_CURVE
    };
    let is_plain = |index: usize| {
        let least_jump = neighbours(index).map(|other| jump_to(index, other)).fold(f64::INFINITY, f64::min);
        least_jump * outline.elements[index].alone.length().powi(2) / 8.0 > PLAIN * outline.noise.scatter
    };
    let is_free = |index: usize| {
        is_in_row(index)
            || (is_sampled(index)
                && neighbours(index).any(|other| is_slope[other])
                && neighbours(index).all(|other| is_slope[other])
                && !is_plain(index))
    };
    let changes: Vec<Change> =
        (0..count).map(|index| if is_free(index) { Change::Free } else { Change::Keep }).collect();
    let length = |index: usize| outline.elements[index].alone.length();
    let is_design = |index: &usize| is_sampled(*index) && changes[*index] == Change::Keep && !is_slope[*index];
    let share = (0..count).filter(is_design).map(length).sum::<f64>() / (0..count).map(length).sum::<f64>();
    let is_any_left = share >= LEAST_SHARE && (0..count).filter(is_design).any(is_plain);
    outline.change(&changes);
    is_any_left
}

impl Outline {
    fn is_sampled(&self, index: usize) -> bool {
        let edges = &self.polygon.edges[self.elements[index].edges.clone()];
        edges.iter().any(|edge| edge.stands_for == Part::Step && matches!(edge.joint, Joining::Sample { .. }))
    }
}

/// From an element's first half to its second. None if it has too few samples.
fn change_of_curvature(outline: &Outline, index: usize) -> Option<f64> {
    let element = &outline.elements[index];
    let vertices = outline.vertices(element);
    let at = |share: f64| {
        let wanted = element.alone.point_at(share);
        (0..vertices.len())
            .min_by(|&a, &b| vertices[a].distance_squared(wanted).total_cmp(&vertices[b].distance_squared(wanted)))
    };
    let [a, b, c, d, e] = [at(0.1)?, at(0.3)?, at(0.5)?, at(0.7)?, at(0.9)?];
    let curvature =
        |[start, via, end]: [usize; 3]| ArcSeg::through(vertices[start], vertices[via], vertices[end]).curvature();
    [a, b, c, d, e].is_sorted_by(|a, b| a < b).then(|| (curvature([c, d, e]) - curvature([a, b, c])).abs())
}
