//! The offsets of single edges and corners, before anything is trimmed.

use std::f64::consts::PI;

use arcwise_geom::{ArcSeg, turn};
use kurbo::Point;

/// The arc at `distance` to the right of `edge`. None on the inside of a bend that is no wider than that.
pub fn beside_edge(edge: &ArcSeg, distance: f64) -> Option<ArcSeg> {
    let start = edge.start - edge.start_tangent().turn_90() * distance;
    (edge.curvature() * distance > -1.0).then(|| ArcSeg { start, end: beside_end(edge, distance), ..*edge })
}

/// The arc on the right of the corner between `edge` and `next`, if that turns left by more than a length of `least`.
/// A turn straight back counts as one to the left.
pub fn round_corner(edge: &ArcSeg, next: &ArcSeg, distance: f64, least: f64) -> Option<ArcSeg> {
    let angle = turn(edge.end_tangent(), next.start_tangent());
    let is_hairpin = (PI + angle) * distance < least;
    let end = edge.end - next.start_tangent().turn_90() * distance;
    (angle * distance >= least || is_hairpin).then(|| ArcSeg {
        start: beside_end(edge, distance),
        end,
        bulge: (angle.abs() / 4.0).tan(),
    })
}

fn beside_end(edge: &ArcSeg, distance: f64) -> Point {
    edge.end - edge.end_tangent().turn_90() * distance
}
