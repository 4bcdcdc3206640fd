//! Which of the arcs that fit a polygon were never drawn.
//!
//! Any two equal lines lie on a circle, and a few facets of any smooth curve nearly do.

use super::export::{Export, SURE_FACETS};
use super::outline::Outline;
use super::spans::is_corner;

/// A short arc may be this many times as coarse as the sure ones.
const COARSER: f64 = 1.15;
/// Facets that differ by so many standard deviations in length belong to different arcs.
const JUMP: f64 = 12.0;
/// Lines and arcs in a row are one curve if there are so many of them, and no joint between them stands out.
const FEWEST_OF_CURVE: usize = 3;
/// Neighbouring facets of a curve differ in length by less than this factor.
const GRADUAL: f64 = 1.7;

/// For each element, whether it is an arc of a few facets for which too little speaks.
pub fn short_arcs(outline: &Outline, export: &Export, bound: f64) -> Vec<bool> {
    let is_unreal = |index: usize| {
        let element = &outline.elements[index];
        let count = element.edges.len();
        let Some(round) = element.round.filter(|_| count < SURE_FACETS) else { return false };
        let is_chopped_alike = round.facet.step <= COARSER * export.coarsest.step
            && round.facet.height <= COARSER * export.coarsest.height + export.noise.scatter;
        let signs = (count - 2)
            + outline.tangent_joints(index).count()
            + usize::from(is_chopped_alike)
            + usize::from(round.facet.height <= bound);
        signs < 2
    };
    (0..outline.elements.len()).map(is_unreal).collect()
}

/// For each element, whether it is a piece of a curve that is no arc.
pub fn pieces_of_curves(outline: &Outline, tolerance: f64) -> Vec<bool> {
    let count = outline.elements.len();
    // On a coarse grid, the vertices cannot tell a curve from arcs, and the arcs follow it as well as any.
    if outline.noise.rounding > tolerance / 2.0 {
        return vec![false; count];
    }
    let flows_into: Vec<bool> = (0..count).map(|index| flows_into(outline, index)).collect();
    let first = flows_into.iter().position(|flows| !flows).unwrap_or(0);
    let in_order: Vec<usize> = (first..count).chain(0..first).collect();
    let mut is_of_curve = vec![false; count];
    for row in in_order.chunk_by(|_, &next| flows_into[next]).filter(|row| row.len() >= FEWEST_OF_CURVE) {
        row.iter().for_each(|&index| is_of_curve[index] = true);
    }
    is_of_curve
}

/// Whether the facets go on at an element's start as those of one curve would.
fn flows_into(outline: &Outline, index: usize) -> bool {
    let own = &outline.elements[index];
    let vertex = own.edges.start;
    let Some((before, edges)) = outline.before(index).zip(outline.polygon.edges_at(vertex)) else { return false };
    let before = &outline.elements[before];
    let [arriving, leaving] = edges.map(|edge| edge.hypot());
    if is_corner(outline.polygon, vertex, outline.noise) || arriving.max(leaving) > GRADUAL * arriving.min(leaving) {
        return false;
    }
    let has_even_arc = [before, own].iter().any(|element| {
        element.round.is_some_and(|round| round.is_even) && (element.edges.len() > 2 || own.tangent.is_some())
    });
    let is_s = before.alone.bulge * own.alone.bulge < 0.0;
    let jumps = (arriving - leaving).abs() > JUMP * outline.noise.scatter;
    !(has_even_arc && (is_s || jumps || own.tangent.is_none()))
}
