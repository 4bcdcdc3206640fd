//! Makes one closed contour of every loop, however it was drawn, and open ones of the rest.

use std::f64::consts::TAU;

use super::chain::Chains;
use super::join::join_chains;
use super::junctions::noise;
use super::routes::{Stretch, accuracy, routes};
use crate::drawing::{Drawing, DrawnContour, Form};
use crate::geometry::{ArcSeg, Circle, Endpoint, Piece, SAME_POINT, Strands, path_length};

/// What is this near to a line or a circle, in mm, lies on it.
const ROUNDING: f64 = 1e-6;

/// For a drawing that lies all on the sheet. Returns the farthest that an end moved to meet the next.
pub fn close_loops(drawing: &mut Drawing, tolerance: f64) -> f64 {
    join_chains(&Chains::unbranched(drawing, tolerance), drawing);
    drawing.contours.retain(|contour| !contour.is_dot());
    let meeting = noise(tolerance);
    for contour in drawing.contours.iter_mut().filter(|contour| !contour.closed) {
        let comes_back = contour.ends().is_some_and(|[start, end]| start.distance(end) <= meeting);
        contour.closed = comes_back && path_length(&contour.pieces) > 4.0 * meeting;
    }
    let open: Vec<DrawnContour> = drawing.contours.extract_if(.., |contour| !contour.closed).collect();
    let strands = Strands::new(open.iter().map(DrawnContour::strand), accuracy(tolerance));
    let found = routes(&strands, |path| open[path].mending_group(), &[], tolerance);
    for (list, closed) in [(found.loops, true), (found.trails, false)] {
        for route in list {
            let Some(&Stretch::Drawn { path, .. }) = route.first() else { continue };
            let pieces = route.iter().flat_map(|stretch| stretch.pieces(&strands)).collect();
            drawing.contours.push(DrawnContour { closed, ..open[path].with_pieces(pieces) });
        }
    }
    drawing.contours.iter_mut().map(connect).fold(0.0, f64::max)
}

/// Makes it one polyline, each piece of which starts exactly where the one before ends. Returns the largest move.
pub fn connect(contour: &mut DrawnContour) -> f64 {
    let (pieces, mut widest) = (&mut contour.pieces, 0.0f64);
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
    (sweep.abs() <= TAU && off.iter().all(|&off| off <= ROUNDING)).then(|| (both, off[0].max(off[1]).max(off[2])))
}
