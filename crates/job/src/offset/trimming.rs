//! Offsets a loop by trimming: each edge and each outer corner gives an arc at the distance, of which only what no other
//! edge comes nearer to is kept. What is left is linked into loops.
//!
//! ```text
//!      ___   ___            kept
//!     /   \ /   \
//!    |     X     |          trimmed below the X, where each arc is too near to the other tip
//!       /\   /\
//!      /  \_/  \            the loop
//! ```
//!
//! The crossings of the untrimmed arcs are never listed. On a noisy loop they grow with the square of its edges,
//! while nearly every arc is gone after a look at a few neighbours.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{ArcSeg, Index, carrier_crossings, parallel};
use kurbo::Vec2;
use smallvec::{SmallVec, smallvec};

use super::nearby::Nearby;
use super::raw::{beside_edge, round_corner};

/// Distances are computed to about this many units in the last place of the coordinates.
const FLOAT_NOISE: f64 = 64.0 * f64::EPSILON;
/// Arcs below this share of the slack are left out, and their neighbours meet instead.
const SPECK: f64 = 0.1;

/// On which sides of a loop its offset is sought.
#[derive(Clone, Copy, PartialEq)]
pub enum Sides {
    Right,
    /// Past a place where a loop crosses itself, the waste is on its left.
    Both,
}

/// Paths at the distance from a loop, each with the loop on its left.
#[derive(Default)]
pub struct Trimmed {
    pub loops: Vec<Vec<ArcSeg>>,
    /// Arcs from which no other goes on, so that a loop is missing.
    pub dead_ends: Vec<ArcSeg>,
}

/// The offset of the loop `edges`, whose arcs turn by half a circle at most.
pub fn trimmed_offset(edges: &[ArcSeg], sides: Sides, distance: f64, slack: f64) -> Trimmed {
    // Near the origin, a far-off loop keeps its digits.
    let origin = edges.first().map_or(Vec2::ZERO, |edge| edge.start.to_vec2());
    let moved = |arc: &ArcSeg, by: Vec2| ArcSeg { start: arc.start + by, end: arc.end + by, ..*arc };
    let edges: Vec<ArcSeg> = edges.iter().map(|edge| moved(edge, -origin)).collect();
    let extent = edges.iter().map(|edge| edge.end.to_vec2().hypot()).fold(0.0, f64::max) + distance;
    let trimmer = Trimmer { distance, noise: FLOAT_NOISE * extent, speck: SPECK * slack };

    let mut arcs = trimmer.arcs_on_the_right(&edges);
    if sides == Sides::Both {
        arcs.extend(trimmer.arcs_on_the_right(&edges.iter().rev().map(|edge| edge.reversed()).collect::<Vec<_>>()));
    }
    // Two arcs that meet at a slight angle overlap by this much before either is seen to be too near.
    let overlap = 2.0 * (distance * trimmer.noise).sqrt();
    linked(&arcs.iter().map(|arc| moved(arc, origin)).collect::<Vec<_>>(), slack / 2.0 + overlap)
}

struct Trimmer {
    distance: f64,
    /// An edge has to be nearer than the distance by this much to trim anything.
    noise: f64,
    speck: f64,
}

impl Trimmer {
    /// What is left of the arcs beside `edges`, in their order.
    fn arcs_on_the_right(&self, edges: &[ArcSeg]) -> Vec<ArcSeg> {
        let nearby = Nearby::new(edges);
        parallel::flat_map(Grain::Fine, edges.iter().enumerate(), |(own, edge)| {
            let mut kept = Vec::new();
            let corner = round_corner(edge, &edges[(own + 1) % edges.len()], self.distance, self.speck);
            for arc in [beside_edge(edge, self.distance), corner].into_iter().flatten() {
                let mut parts: SmallVec<[ArcSeg; 2]> = smallvec![arc];
                nearby.any_other(own, arc.bounds().inflate(self.distance, self.distance), |other| {
                    if !parts.iter().all(|part| part.is_clear_of(other, self.distance - self.noise)) {
                        parts = parts.iter().flat_map(|part| self.parts_clear_of(part, other)).collect();
                    }
                    parts.is_empty()
                });
                kept.extend(parts.into_iter().filter(|part| part.chord().hypot() >= self.speck));
            }
            kept
        })
    }

    /// The parts of `arc` that keep the distance from `edge`.
    fn parts_clear_of(&self, arc: &ArcSeg, edge: &ArcSeg) -> SmallVec<[ArcSeg; 2]> {
        // What is too near to the edge is bounded by an arc on either side of it, and a circle round either end.
        let across = Vec2::new(self.distance, 0.0);
        let circles = [edge.start, edge.end].map(|end| ArcSeg { start: end + across, end: end - across, bulge: 1.0 });
        let sides = [*edge, edge.reversed()].into_iter().filter_map(|edge| beside_edge(&edge, self.distance));
        let crossings = sides.chain(circles).flat_map(|border| carrier_crossings(arc, &border));
        let mut shares: SmallVec<[f64; 10]> = smallvec![0.0, 1.0];
        shares.extend(crossings.filter(|&point| arc.is_beside(point)).map(|point| arc.share_at(point).clamp(0.0, 1.0)));
        shares.sort_by(f64::total_cmp);

        let mut clear: SmallVec<[[f64; 2]; 2]> = SmallVec::new();
        for pair in shares.windows(2) {
            let is_clear = edge.distance_to(arc.point_at(pair[0].midpoint(pair[1]))) >= self.distance - self.noise;
            match clear.last_mut() {
                Some([_, to]) if is_clear && *to == pair[0] => *to = pair[1],
                _ if is_clear => clear.push([pair[0], pair[1]]),
                _ => {}
            }
        }
        let part = |[from, to]: [f64; 2]| if to - from == 1.0 { *arc } else { arc.part(from, to) };
        clear.into_iter().map(part).filter(|part| part.chord().hypot() >= self.speck).collect()
    }
}

/// Links each arc to one that starts within `reach` of its end.
///
/// Of several, it takes the next in the list. So the cut goes into a slot of just the kerf's width, whose two sides
/// have one offset.
fn linked(arcs: &[ArcSeg], reach: f64) -> Trimmed {
    let starts = Index::of_points(arcs.iter().map(|arc| arc.start));
    let mut is_taken = vec![false; arcs.len()];
    let mut successors = Vec::with_capacity(arcs.len());
    for (own, arc) in arcs.iter().enumerate() {
        let mut free: SmallVec<[usize; 4]> = SmallVec::new();
        starts.near(arc.end, reach, |other| free.extend((!is_taken[other]).then_some(other)));
        let next = free.into_iter().min_by_key(|&other| (other <= own, other));
        next.into_iter().for_each(|next| is_taken[next] = true);
        successors.push(next);
    }

    let mut trimmed = Trimmed::default();
    let dead_ends = arcs.iter().zip(&successors).filter(|(_, next)| next.is_none());
    trimmed.dead_ends.extend(dead_ends.map(|(arc, _)| *arc));
    for first in 0..arcs.len() {
        let mut path = Vec::new();
        let mut own = first;
        while let Some(next) = successors[own].take() {
            path.push(ArcSeg { end: arcs[next].start, ..arcs[own] });
            own = next;
        }
        path.retain(|arc| arc.start != arc.end);
        if own == first && path.len() > 1 {
            trimmed.loops.push(path);
        }
    }
    trimmed
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use kurbo::Point;

    use super::*;

    fn lengths(corners: &[(f64, f64)], sides: Sides, distance: f64) -> Vec<f64> {
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        let edges: Vec<ArcSeg> =
            ends.map(|(&start, &end)| ArcSeg::line(Point::from(start), Point::from(end))).collect();
        let trimmed = trimmed_offset(&edges, sides, distance, 1e-4);
        assert!(trimmed.dead_ends.is_empty());
        trimmed.loops.iter().map(|arcs| (arcs.iter().map(ArcSeg::length).sum::<f64>() * 1e6).round() / 1e6).collect()
    }

    #[test]
    fn outer_corners_are_rounded_and_inner_ones_trimmed() {
        let ell = [(0.0, 0.0), (20.0, 0.0), (20.0, 10.0), (10.0, 10.0), (10.0, 20.0), (0.0, 20.0)];
        let [outside, inside] = lengths(&ell, Sides::Both, 1.0)[..] else { panic!("not two loops") };
        assert!((outside - (78.0 + 2.5 * PI)).abs() < 1e-5 && (inside - (70.0 + 0.5 * PI)).abs() < 1e-5);
    }

    #[test]
    fn a_hole_that_is_too_small_leaves_nothing() {
        let clockwise = [(0.0, 0.0), (0.0, 3.0), (3.0, 3.0), (3.0, 0.0)];
        assert_eq!(lengths(&clockwise, Sides::Right, 1.0), [4.0]);
        assert!(lengths(&clockwise, Sides::Right, 1.6).is_empty());
    }
}
