//! Joins ends that nearly meet.

use kurbo::Point;

use super::junctions::{ContourEnd, Tip, each_junction, ends, noise};
use crate::drawing::{ContourId, Drawing, DrawnContour};
use crate::geometry::{ArcSeg, Circle, Endpoint, Piece, Pool, carrier_crossings, nearest_pairs, path_length};

/// How many of its nearest neighbours an end may be joined to.
const CANDIDATES: usize = 6;
/// A piece is moved by at most this share of its length, so that no feature collapses.
const MOST_CHANGE: f64 = 0.5;
/// The cosine of 5°. Ends that lie side by side, closer to parallel than that, are a slit and not a gap.
pub const SIDE_BY_SIDE: f64 = 0.996;

#[derive(Default)]
pub struct Closed {
    pub count: usize,
    /// The farthest that an end moved.
    pub distance: f64,
}

impl Closed {
    fn add(&mut self, moved: f64) {
        self.count += 1;
        self.distance = self.distance.max(moved);
    }
}

fn lone_ends(drawing: &Drawing, tolerance: f64) -> Vec<Tip> {
    let group = |contour: &DrawnContour| (!drawing.space_of(contour).is_annotation()).then(|| contour.mending_group());
    let mut lone = Vec::new();
    each_junction(&drawing.contours, ends(&drawing.contours, group), tolerance, |junction| {
        if let [only] = junction {
            lone.push(*only);
        }
    });
    lone
}

/// Joins ends of one layer and colour that are at most `widest` apart, or that far from their corner, nearest first.
pub fn close_gaps(drawing: &mut Drawing, widest: f64, tolerance: f64) -> Closed {
    let (lone, widest) = (lone_ends(drawing, tolerance), widest * (1.0 + 1e-9));
    let (mut is_joined, mut closed) = (vec![false; lone.len()], Closed::default());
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

/// Moves each end that meets nothing onto a vertex of an open contour of its style, if one is within `widest`.
/// That closes a gap at which a spur or a dividing line has taken the other end.
pub fn close_gaps_at_junctions(drawing: &mut Drawing, widest: f64, tolerance: f64) -> Closed {
    let (mut lone, mut closed) = (lone_ends(drawing, tolerance), Closed::default());
    if lone.is_empty() {
        return closed;
    }
    lone.sort_by_key(|tip| tip.group);
    let mut vertices: Vec<(u64, Point)> = Vec::new();
    for contour in drawing.contours.iter().filter(|contour| !contour.closed) {
        let points = contour.pieces.iter().map(Piece::start).chain(contour.pieces.last().map(Piece::end));
        vertices.extend(points.map(|point| (contour.mending_group(), point)));
    }
    vertices.sort_by_key(|&(group, _)| group);
    for tips in lone.chunk_by(|a, b| a.group == b.group) {
        let from = vertices.partition_point(|&(group, _)| group < tips[0].group);
        let own = &vertices[from..vertices.partition_point(|&(group, _)| group <= tips[0].group)];
        let mut pool = Pool::of_points(own.iter().map(|&(_, point)| point)).filled();
        for tip in tips {
            for (_, itself) in pool.nearest(tip.point, 1) {
                pool.take_out(itself);
            }
        }
        for tip in tips {
            let Some(&(gap, vertex)) = pool.nearest(tip.point, 1).first() else { continue };
            let contour = &mut drawing.contours[tip.id.contour];
            let reach = widest.min(MOST_CHANGE * contour.piece_at(tip.id.which).length());
            // An end that is among its own path's last vertices has not come back to it.
            let is_ahead = contour.end(tip.id.which).tangent.dot(own[vertex].1 - tip.point) < 0.0;
            let is_clear = is_ahead || contour.piece_at(tip.id.which).length() > 4.0 * widest;
            if gap > noise(tolerance) && gap <= reach && is_clear && contour.lock.is_none() {
                contour.move_end(tip.id.which, own[vertex].1);
                closed.add(gap);
            }
        }
    }
    closed
}

/// Whether [`close_gaps`] would join two ends, given a length that is enough.
pub fn can_close(sides: [(&DrawnContour, Endpoint); 2]) -> bool {
    let is_own_end = std::ptr::eq(sides[0].0, sides[1].0);
    let mut contours = sides.map(|(contour, _)| contour.clone());
    let tip = |index: usize, (contour, which): (&DrawnContour, Endpoint)| Tip {
        point: contour.end(which).point,
        group: 0,
        id: ContourEnd { contour: ContourId::new(index), which },
    };
    let tips = [tip(0, sides[0]), tip(usize::from(!is_own_end), sides[1])];
    let widest = 2.0 * tips[0].point.distance(tips[1].point);
    sides[0].0.style == sides[1].0.style && close(&mut contours, tips, widest).is_some()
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
