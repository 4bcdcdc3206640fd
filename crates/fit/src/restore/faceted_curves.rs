//! Curves that are no arcs. A few facets of any smooth curve nearly lie on a circle, so it falls into a row of short
//! lines and arcs. Unlike arcs that were drawn, those show no change in their facets at the joints.

use arcwise_geom::ArcSeg;

use super::outline::{Element, Outline};
use super::spans::{Facet, is_corner};

/// Facets that differ by so many standard deviations in length belong to different arcs.
const JUMP: f64 = 12.0;
/// A break of so many standard deviations between the arcs of a row is a kink that was drawn.
const KINK: f64 = 12.0;
/// Lines and arcs in a row are one curve if there are so many of them.
const FEWEST_OF_CURVE: usize = 3;
/// Neighbouring facets of a curve differ in length by less than this factor, apart from the noise.
const GRADUAL: f64 = 1.7;
/// A grid is coarse if its rounding is this share of the tolerance.
const COARSE: f64 = 0.5;
/// A row has many vertices if its lines and arcs have so many facets each, on average.
const DENSE: usize = 3;

/// The facets of curves are put back, for the fit to find the fewest arcs through their vertices. But through many
/// vertices on a coarse grid, such a curve would follow the noise. There the row itself is made smooth.
pub fn take_curves(outline: &mut Outline, tolerance: f64) {
    let count = outline.elements.len();
    let flows_into: Vec<bool> = (0..count).map(|index| flows_into(outline, index)).collect();
    let first = flows_into.iter().position(|flows| !flows).unwrap_or(0);
    let in_order: Vec<usize> = (first..count).chain(0..first).collect();
    let is_grid_coarse = outline.noise.rounding > COARSE * tolerance;
    let mut is_put_back = vec![false; count];
    for row in in_order.chunk_by(|_, &next| flows_into[next]).filter(|row| row.len() >= FEWEST_OF_CURVE) {
        let is_smooth = row.iter().all(|&index| !flows_into[index] || outline.elements[index].tangent.is_some());
        let facets: usize = row.iter().map(|&index| outline.elements[index].edges.len()).sum();
        if !is_grid_coarse || (!is_smooth && facets < DENSE * row.len()) {
            row.iter().for_each(|&index| is_put_back[index] = true);
        } else if !is_smooth {
            for &index in row {
                let element = &mut outline.elements[index];
                element.is_of_curve = true;
                element.may_bend = true;
                element.tangent = element.tangent.or(flows_into[index].then_some(KINK));
            }
        }
    }
    outline.undo(is_put_back);
}

/// Whether a piece of a curve bulges farther than its polygon's turns account for. Few vertices may hold it back.
pub fn swings_out(outline: &Outline, element: &Element, segment: &ArcSeg, bound: f64) -> bool {
    let polygon = &outline.polygon;
    let bends = (element.edges.start..=element.edges.end).filter(|&vertex| !is_corner(polygon, vertex, outline.noise));
    let beyond_noise = |vertex: usize| {
        let [arriving, leaving] = polygon.edges_at(vertex)?;
        Some(polygon.turn_at(vertex).abs() - outline.noise.of_turn(arriving.hypot().min(leaving.hypot())))
    };
    let sharpest = bends.filter_map(beyond_noise).fold(0.0, f64::max);
    let longest = element.edges.clone().map(|edge| polygon.edge(edge).hypot()).fold(0.0, f64::max);
    // Beside a tangent line, the polygon turns by only half of a facet's step.
    let highest = longest * 2.0 * sharpest / 8.0 + bound;
    let height =
        if element.edges.len() == 1 { segment.sagitta() } else { Facet::new(longest, segment.radius()).height };
    height > highest
}

/// Whether the facets go on at an element's start as those of one curve would.
fn flows_into(outline: &Outline, index: usize) -> bool {
    let own = &outline.elements[index];
    let Some(before) = outline.before(index).map(|before| &outline.elements[before]) else { return false };
    let Some((edges, seeming_break)) = outline.polygon.edges_at(own.edges.start).zip(outline.seeming_break(index))
    else {
        return false;
    };
    let [arriving, leaving] = edges.map(|edge| edge.hypot());
    let noise = outline.noise;
    if arriving.max(leaving) > GRADUAL * arriving.min(leaving) + 2.0 * noise.rounding {
        return false;
    }
    let is_even_arc = |element: &Element| {
        element.round.is_some_and(|round| round.is_even) && (element.edges.len() > 2 || own.tangent.is_some())
    };
    let is_exact_s = before.alone.bulge * own.alone.bulge < 0.0 && own.tangent.is_some();
    let jumps = (arriving - leaving).abs() > JUMP * noise.scatter;
    !((is_even_arc(before) || is_even_arc(own)) && (is_exact_s || jumps || seeming_break > KINK))
}
