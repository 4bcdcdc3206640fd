//! Puts the end of a branch exactly on the line that it meets, which smoothing has moved a little.

use std::collections::HashSet;

use arcwise_geom::{ArcSeg, Endpoint, Index};
use kurbo::Point;

use super::paths::Line;

/// Curves are followed to within `accuracy`.
pub fn land(lines: &mut [Line], accuracy: f64) {
    let mut ends = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        for end in Endpoint::BOTH {
            let piece = end.pick([0, line.pieces.len() - 1]);
            ends.extend(end.pick(line.landings).map(|reach| ((index, piece), end, reach)));
        }
    }
    let mut arcs: Vec<((usize, usize), ArcSeg)> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        for (place, piece) in line.pieces.iter().enumerate() {
            arcs.extend(piece.spans(accuracy).iter().map(|span| ((index, place), span.arc)));
        }
    }
    let index = Index::new(arcs.iter().map(|(_, arc)| arc.bounds()));
    // Branches that share a point must not land on each other.
    let drawn: Vec<_> = ends.iter().map(|&((line, piece), end, _)| lines[line].pieces[piece].point_at(end)).collect();
    let key = |point: Point| [point.x, point.y].map(f64::to_bits);
    let branches: HashSet<_> = ends.iter().zip(&drawn).map(|(&(piece, ..), &point)| (piece, key(point))).collect();
    for (&((line, piece), end, reach), &point) in ends.iter().zip(&drawn) {
        let mut nearest = (reach, point);
        index.near(point, reach, |found| {
            let (owner, arc) = arcs[found];
            if !branches.contains(&(owner, key(point))) && arc.distance_to(point) < nearest.0 {
                nearest = (arc.distance_to(point), arc.nearest_to(point));
            }
        });
        lines[line].pieces[piece].move_end(end, nearest.1);
    }
}
