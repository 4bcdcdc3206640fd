//! Joins ends that nearly meet.

use arcwise_geom::{ArcSeg, Circle, Endpoint, Piece, SIDE_BY_SIDE, carrier_crossings, nearest_pairs, path_length};
use kurbo::Point;

use super::junctions::{Tip, each_junction, ends};
use crate::{Drawing, DrawnContour};

/// How many of its nearest neighbours an end may be joined to.
const CANDIDATES: usize = 6;
/// A piece is moved by at most this share of its length, so that no feature collapses.
pub const MOST_CHANGE: f64 = 0.5;

#[derive(Default)]
pub struct Closed {
    pub count: usize,
    /// The farthest that an end moved.
    pub distance: f64,
}

impl Closed {
    pub fn add(&mut self, moved: f64) {
        self.count += 1;
        self.distance = self.distance.max(moved);
    }
}

/// Which ends may be joined.
#[derive(Clone, Copy, PartialEq)]
pub enum Between {
    /// Those of one layer, colour and line type.
    Peers,
    /// Those of any two cuts, as all go through the same sheet.
    Cuts,
}

fn lone_ends(drawing: &Drawing, between: Between, tolerance: f64) -> Vec<Tip> {
    let group = |contour: &DrawnContour| match between {
        Between::Peers => (!drawing.space_of(contour).is_annotation()).then(|| contour.mending_group()),
        Between::Cuts => (!drawing.is_mark(contour) && !contour.is_copy).then_some(0),
    };
    let mut lone = Vec::new();
    each_junction(&drawing.contours, ends(&drawing.contours, group), tolerance, |junction| {
        if let [only] = junction {
            lone.push(*only);
        }
    });
    lone
}

/// Joins ends that are at most `widest` apart, or that far from their corner, nearest first.
pub fn close_gaps(drawing: &mut Drawing, between: Between, widest: f64, tolerance: f64) -> Closed {
    let lone = lone_ends(drawing, between, tolerance);
    let widest = widest * (1.0 + 1e-9);
    let mut is_joined = vec![false; lone.len()];
    let mut closed = Closed::default();
    for (_, a, b) in nearest_pairs(&lone, CANDIDATES, 2.0 * widest) {
        if !is_joined[a]
            && !is_joined[b]
            && let Some(moved) = close(&mut drawing.contours, [lone[a], lone[b]], widest)
        {
            is_joined[a] = true;
            is_joined[b] = true;
            closed.add(moved);
        }
    }
    closed
}

/// Joins two ends, and returns the farthest that one moved.
fn close(contours: &mut [DrawnContour], tips: [Tip; 2], widest: f64) -> Option<f64> {
    let ends = tips.map(|tip| tip.id);
    let points = tips.map(|tip| tip.point);
    let gap = points[0].distance(points[1]);
    let [first, second] = ends.map(|end| &contours[end.contour]);
    let is_own_end = ends[0].contour == ends[1].contour;
    if is_own_end && (path_length(&first.pieces) < 8.0 * gap || (first.pieces.len() == 1 && first.pieces[0].is_line()))
    {
        return None;
    }
    if let (true, [Piece::Segment(arc)], None) = (is_own_end && gap <= widest, &first.pieces[..], first.lock) {
        let circle = Circle { center: arc.center(), radius: arc.radius(), clockwise: arc.bulge < 0.0 };
        contours[ends[0].contour] = DrawnContour { closed: true, ..first.with_pieces(vec![Piece::Circle(circle)]) };
        return Some(gap);
    }
    let pieces = [first.piece_at(ends[0].which), second.piece_at(ends[1].which)];
    let is_free = [first, second].map(|contour| contour.lock.is_none());
    let may_move =
        |i: usize, distance: f64| distance == 0.0 || (is_free[i] && distance <= MOST_CHANGE * pieces[i].length());

    if let [Piece::Segment(a), Piece::Segment(b)] = pieces {
        let moves = |corner: &Point| points.map(|point| point.distance(*corner));
        let is_in_reach = |corner: &Point| (0..2).all(|i| moves(corner)[i] <= widest && may_move(i, moves(corner)[i]));
        let farthest = |corner: &Point| moves(corner)[0].max(moves(corner)[1]);
        if let Some(corner) =
            carrier_crossings(a, b).into_iter().filter(is_in_reach).min_by(|a, b| farthest(a).total_cmp(&farthest(b)))
        {
            for (segment, end) in [*a, *b].into_iter().zip(ends) {
                let share = segment.share_at(corner);
                let part = match end.which {
                    Endpoint::Start => ArcSeg { start: corner, ..segment.part(share, 1.0) },
                    Endpoint::End => ArcSeg { end: corner, ..segment.part(0.0, share) },
                };
                contours[end.contour].replace_piece_at(end.which, part.into());
            }
            return Some(farthest(&corner));
        }
    }
    if gap > widest || first.end(ends[0].which).tangent.dot(second.end(ends[1].which).tangent) > SIDE_BY_SIDE {
        return None;
    }
    // A curve gives way before a line and a line before an arc; of two alike, the longer, which turns less.
    let pliancy = |i: &usize| {
        (u8::from(pieces[*i].is_curve()) * 2 + u8::from(pieces[*i].is_line()), pieces[*i].length().to_bits())
    };
    let moved = (0..2).filter(|&i| may_move(i, gap)).max_by_key(pliancy)?;
    contours[ends[moved].contour].move_end(ends[moved].which, points[1 - moved]);
    Some(gap)
}
