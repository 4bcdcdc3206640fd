//! Offsets a loop by adding the band that its edges sweep to the material.
//!
//! This copes with edges that lie on each other, which trimming does not. But it finds every crossing of the band's
//! edges, so it is slow, and comes last.

use arcwise_geom::{ArcSeg, Area, FillRule, Piece, combine, reverse_path, turn};

use super::raw::{beside_edge, round_corner};

/// As shares of the slack: how closely the sweep finds crossings, the shortest piece that it is given, and how closely
/// its result is followed by arcs.
const SWEEP_ACCURACY: f64 = 0.02;
const SHORTEST: f64 = 0.005;
const ARC_ACCURACY: f64 = 0.25;

/// The loops at `distance` from the loop `edges`. All have the waste on their right.
pub fn united_offset(edges: &[ArcSeg], is_hole: bool, distance: f64, slack: f64) -> Option<Vec<Vec<ArcSeg>>> {
    let own: Vec<Piece> = edges.iter().copied().map(Piece::from).collect();
    let backward: Vec<ArcSeg> = edges.iter().rev().map(|edge| edge.reversed()).collect();
    let sides = [edges, &backward].map(|edges| untrimmed_offset(edges, distance, SHORTEST * slack));
    let areas = [vec![&own[..]], vec![&sides[0][..], &sides[1]]].map(|loops| Area { loops, rule: FillRule::NonZero });
    let keeps = |filled: &[usize]| if is_hole { filled == [0] } else { !filled.is_empty() };
    let arcs = |mut pieces: Vec<Piece>| {
        if is_hole {
            reverse_path(&mut pieces);
        }
        let arcs: Vec<ArcSeg> =
            pieces.iter().flat_map(|piece| piece.spans(ARC_ACCURACY * slack)).map(|span| span.arc).collect();
        // The overlay leaves the ends of whole edges where they are, which may be a hair apart.
        arcs.iter().zip(arcs.iter().cycle().skip(1)).map(|(arc, next)| ArcSeg { end: next.start, ..*arc }).collect()
    };
    Some(combine(&areas, keeps, SWEEP_ACCURACY * slack)?.into_iter().map(arcs).collect())
}

/// The path on the right of a loop: round each left turn, and through the corner of each right turn. Together with that
/// of the reversed loop, it winds round all that is within `distance`. Separate strips and discs would graze each
/// other, which slows the sweep. Nothing in it is shorter than `least`.
fn untrimmed_offset(edges: &[ArcSeg], distance: f64, least: f64) -> Vec<Piece> {
    // On the inside of a tight bend, the path goes through its centre.
    let beside =
        |edge: &ArcSeg| beside_edge(edge, distance).unwrap_or_else(|| ArcSeg::line(edge.center(), edge.center()));
    let mut path = Vec::new();
    for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        let own = beside(edge);
        let onward = beside(next).start;
        path.push(own);
        if let Some(corner) = round_corner(edge, next, distance, least) {
            path.extend([ArcSeg::line(own.end, corner.start), corner, ArcSeg::line(corner.end, onward)]);
        } else if turn(edge.end_tangent(), next.start_tangent()).abs() * distance < least {
            path.push(ArcSeg::line(own.end, onward));
        } else {
            path.extend([ArcSeg::line(own.end, edge.end), ArcSeg::line(edge.end, onward)]);
        }
    }
    path.into_iter().filter(|arc| arc.chord().hypot() >= least).map(Piece::from).collect()
}
