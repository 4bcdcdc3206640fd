//! How each loop ends: past its start, and for a round hole on the side from which the head goes on.

use arcwise_geom::{ArcSeg, Circle, Piece, rotate, unit};
use kurbo::{Point, Vec2};

use super::sheet::Cut;

/// An overcut ends at a vertex that is this many mm short, as no controller could tell the rest from nothing.
const SHORTEST: f64 = 0.05;

/// In mm; 0 for none.
#[derive(Clone, Copy, Debug)]
pub struct Overcuts {
    pub of_small_holes: f64,
    pub of_other_loops: f64,
}

pub fn add_overcuts(cuts: &mut [Cut], lengths: Overcuts, tolerance: f64) {
    let next_pierces: Vec<Option<Point>> = cuts.iter().skip(1).map(|cut| Some(cut.ends()[0])).chain([None]).collect();
    for (cut, next_pierce) in cuts.iter_mut().zip(next_pierces).filter(|(cut, _)| cut.path.closed && !cut.is_mark()) {
        let length = if cut.is_small_hole { lengths.of_small_holes } else { lengths.of_other_loops };
        if let ([Piece::Circle(circle)], Some(lead), Some(next)) = (&cut.path.pieces[..], &mut cut.lead, next_pierce)
            && lead.start == circle.center
        {
            lead.end = start_to_end_facing(circle, length, next);
        }
        if length >= SHORTEST {
            cut.overcut = beginning(cut.round(tolerance), length);
        }
    }
}

/// The start from which once round and the `overcut` end nearest to `next`, so that the head need not cross the slug.
fn start_to_end_facing(circle: &Circle, overcut: f64, next: Point) -> Point {
    let facing = unit(next - circle.center).unwrap_or(Vec2::new(1.0, 0.0));
    let angle = (overcut / circle.radius).min(std::f64::consts::TAU);
    circle.center + rotate(facing, Vec2::from_angle(if circle.clockwise { angle } else { -angle })) * circle.radius
}

/// So much of a loop, and at most all of it.
fn beginning(round: Vec<ArcSeg>, mut length: f64) -> Vec<ArcSeg> {
    let mut segments = Vec::new();
    for segment in round {
        if length < SHORTEST {
            break;
        }
        let share = length / segment.length();
        segments.push(if share < 1.0 { segment.part(0.0, share) } else { segment });
        length -= segment.length();
    }
    segments
}
