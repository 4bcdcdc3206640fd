//! Makes one clean polyline of a contour's pieces.

use std::f64::consts::TAU;

use arcwise_geom::{ArcSeg, Circle, Endpoint, Piece, SAME_POINT};

use super::contour::{DrawnContour, Form};

/// What is this near to a line or a circle, in mm, lies on it.
const ROUNDING: f64 = 1e-6;
/// The sine of a turn that is no kink.
const SLIGHT_TURN: f64 = 1e-5;

/// Makes it one polyline, each piece of which starts exactly where the one before ends. Returns the largest move.
pub fn connect(contour: &mut DrawnContour) -> f64 {
    let pieces = &mut contour.pieces;
    let mut widest = 0.0f64;
    contour.form = if matches!(pieces[..], [Piece::Circle(_)]) { Form::Loose } else { Form::Polyline };
    if contour.closed
        && let [Piece::Segment(arc)] = pieces[..]
    {
        *pieces = arc.halves().map(Piece::from).into();
    }
    for after in usize::from(!contour.closed)..pieces.len() {
        let before = (after + pieces.len() - 1) % pieces.len();
        let (end, start) = (pieces[before].end(), pieces[after].start());
        widest = widest.max(end.distance(start));
        // The longer piece turns less when its end moves.
        if end != start && pieces[after].length() >= pieces[before].length() {
            pieces[after].move_end(Endpoint::Start, end);
        } else if end != start {
            pieces[before].move_end(Endpoint::End, start);
        }
    }
    widest
}

/// Drops segments with no length, and makes one segment of those that go on along one line or circle. They were drawn
/// apart, or had a branch between them. Returns how far that may have moved anything.
pub fn merge_continuations(contour: &mut DrawnContour) -> f64 {
    contour.pieces.retain(|piece| piece.length() > SAME_POINT);
    let mut moved = connect(contour);
    // A full turn in the middle of a path has to stay two arcs.
    let mut absorb = |kept: &mut Piece, next: &Piece, may_be_circle: bool| {
        let merged = as_one(kept, next).filter(|(both, _)| may_be_circle || !matches!(both, Piece::Circle(_)));
        let Some((both, distance)) = merged else { return false };
        *kept = both;
        moved += distance;
        true
    };
    contour.pieces.dedup_by(|next, kept| absorb(kept, next, false));
    if contour.closed
        && let [first, between @ .., last] = &mut contour.pieces[..]
        && absorb(last, first, between.is_empty())
    {
        contour.pieces.remove(0);
    }
    if let [Piece::Circle(_)] = contour.pieces[..] {
        contour.form = Form::Loose;
    }
    moved
}

/// The piece that two in a row amount to, and its distance from them.
fn as_one(first: &Piece, second: &Piece) -> Option<(Piece, f64)> {
    let (Piece::Segment(a), Piece::Segment(b)) = (first, second) else { return None };
    if a.is_line() != b.is_line() || a.bulge * b.bulge < 0.0 || a.end_tangent().dot(b.start_tangent()) < 0.999 {
        return None;
    }
    let (sweep, both): (f64, Piece) = match a.sweep() + b.sweep() {
        sweep if a.start == b.end && sweep.abs() > TAU * 0.999 => {
            (TAU, Piece::Circle(Circle { center: a.center(), radius: a.radius(), clockwise: a.bulge < 0.0 }))
        }
        sweep => (sweep, ArcSeg { start: a.start, end: b.end, bulge: (sweep / 4.0).tan() }.into()),
    };
    let carrier = both.segments(SAME_POINT)[0];
    let off = [a.midpoint(), a.end, b.midpoint()].map(|point| carrier.offset_of(point).abs());
    // A tiny, tight arc lies on any circle that passes it, but turns the path.
    let turns = [carrier.end_tangent().cross(b.end_tangent()), carrier.start_tangent().cross(a.start_tangent())];
    let is_straight_on =
        a.is_line() || matches!(both, Piece::Circle(_)) || turns.iter().all(|sine| sine.abs() <= SLIGHT_TURN);
    (is_straight_on && sweep.abs() <= TAU && off.iter().all(|&off| off <= ROUNDING))
        .then(|| (both, off[0].max(off[1]).max(off[2])))
}
