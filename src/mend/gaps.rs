//! Ends that meet nothing: finding them, and joining those that nearly meet.

use std::ops::ControlFlow;

use kurbo::Point;
use rayon::prelude::*;

use super::junctions::{Mark, each_junction, ends};
use crate::drawing::{ContourId, Drawing, DrawnContour};
use crate::geometry::{ArcSeg, Circle, Endpoint, Index, Piece, carrier_crossings};

/// How many of its nearest neighbours an end may be joined to.
const CANDIDATES: usize = 6;
/// How many other layers and colours may have ends in between.
const MOST_STYLES: usize = 64;
/// A piece is moved by at most this share of its length, so that no feature collapses.
const MOST_CHANGE: f64 = 0.5;
/// The cosine of 5°. Ends that lie side by side, closer to parallel than that, are a slit and not a gap.
const SIDE_BY_SIDE: f64 = 0.996;

pub struct OpenEnd {
    pub point: Point,
    pub contour: ContourId,
    /// The nearest other open end, by its position in the list.
    pub nearest: Option<usize>,
}

fn lone_ends(contours: &[DrawnContour], tolerance: f64, group: impl Fn(&DrawnContour) -> Option<u64>) -> Vec<Mark> {
    let mut lone = Vec::new();
    each_junction(contours, ends(contours, group), tolerance, |junction| {
        if let [only] = junction {
            lone.push(*only);
        }
    });
    lone
}

pub fn open_ends(drawing: &Drawing, tolerance: f64) -> Vec<OpenEnd> {
    let mut lone = lone_ends(&drawing.contours, tolerance, |contour| Some(contour.space.index() as u64));
    lone.sort_unstable_by_key(|mark| mark.id);
    let index = Index::of_points(lone.iter().map(|mark| mark.point));
    let open_end = |(own, mark): (usize, &Mark)| {
        let mut nearest = None;
        index.nearest(mark.point, |other, _| {
            nearest = Some(other).filter(|&other| other != own);
            if nearest.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        OpenEnd { point: mark.point, contour: mark.end().contour, nearest }
    };
    lone.par_iter().enumerate().map(open_end).collect()
}

/// Joins ends of one layer and colour that are at most `widest` apart, nearest first.
/// Returns how many gaps were closed, and the farthest that an end moved.
pub fn close_gaps(drawing: &mut Drawing, widest: f64, tolerance: f64) -> (usize, f64) {
    let group = |contour: &DrawnContour| (!drawing.space_of(contour).is_annotation()).then(|| contour.mending_group());
    let lone = lone_ends(&drawing.contours, tolerance, group);
    let index = Index::of_points(lone.iter().map(|mark| mark.point));
    let pairs_of = |&own: &usize| {
        let (mut pairs, mut looked_at) = (Vec::new(), 0);
        index.nearest(lone[own].point, |other, gap| {
            let is_in_reach = gap <= widest * (1.0 + 1e-9);
            if is_in_reach && other != own && lone[own].group == lone[other].group {
                pairs.push((gap, own, other));
            }
            looked_at += 1;
            let goes_on = is_in_reach && pairs.len() < CANDIDATES && looked_at < CANDIDATES * MOST_STYLES;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        pairs
    };
    let mut pairs: Vec<(f64, usize, usize)> = index.spatial_order().par_iter().flat_map_iter(pairs_of).collect();
    pairs.par_sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut is_joined = vec![false; lone.len()];
    let (mut closed, mut farthest) = (0, 0.0f64);
    for (_, a, b) in pairs {
        if is_joined[a] || is_joined[b] {
            continue;
        }
        if let Some(moved) = close(&mut drawing.contours, [lone[a], lone[b]], widest) {
            is_joined[a] = true;
            is_joined[b] = true;
            closed += 1;
            farthest = farthest.max(moved);
        }
    }
    (closed, farthest)
}

/// Joins two ends, and returns the farthest that one moved.
fn close(contours: &mut [DrawnContour], marks: [Mark; 2], widest: f64) -> Option<f64> {
    let ends = marks.map(|mark| mark.end());
    let points = marks.map(|mark| mark.point);
    let gap = points[0].distance(points[1]);
    let [first, second] = ends.map(|end| &contours[end.contour]);
    let is_own_end = ends[0].contour == ends[1].contour;
    if is_own_end
        && (first.pieces.iter().map(Piece::length).sum::<f64>() < 8.0 * gap
            || (first.pieces.len() == 1 && first.pieces[0].is_line()))
    {
        return None;
    }
    if let (true, [Piece::Segment(arc)], None) = (is_own_end, &first.pieces[..], first.lock) {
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
    if first.end(ends[0].which).tangent.dot(second.end(ends[1].which).tangent) > SIDE_BY_SIDE {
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
