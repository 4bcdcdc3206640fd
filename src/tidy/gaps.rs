//! Ends that meet nothing: finding them, and joining those that nearly meet.

use std::ops::ControlFlow;

use kurbo::Point;
use rayon::prelude::*;

use super::Index;
use super::junctions::{Mark, each_junction, ends};
use crate::drawing::{Contour, Drawing};
use crate::geometry::{Piece, carrier_crossings};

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
    pub contour: usize,
    /// The nearest other open end, by its position in the list.
    pub nearest: Option<usize>,
}

fn lone_ends(contours: &[Contour], tolerance: f64, group: impl Fn(&Contour) -> Option<u64>) -> Vec<Mark> {
    let mut lone = Vec::new();
    each_junction(contours, ends(contours, group), tolerance, |junction| {
        lone.extend(junction.first().filter(|_| junction.len() == 1))
    });
    lone
}

pub fn open_ends(drawing: &Drawing, tolerance: f64) -> Vec<OpenEnd> {
    let mut lone = lone_ends(&drawing.contours, tolerance, |contour| Some(contour.space.into()));
    lone.sort_unstable_by_key(|mark| mark.id);
    let index = Index::of_points(lone.iter().map(|mark| mark.point));
    let open_end = |(own, mark): (usize, &Mark)| {
        let mut nearest = None;
        index.nearest(mark.point, |other, _| {
            nearest = Some(other).filter(|&other| other != own);
            if nearest.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        OpenEnd { point: mark.point, contour: mark.contour_and_side().0, nearest }
    };
    lone.par_iter().enumerate().map(open_end).collect()
}

/// Joins ends of one layer and colour that are at most `widest` apart, nearest first.
/// Returns how many gaps were closed, and the farthest that an end moved.
pub fn close_gaps(drawing: &mut Drawing, widest: f64, tolerance: f64) -> (usize, f64) {
    let group = |contour: &Contour| {
        (!drawing.space_of(contour).is_annotation()).then(|| u64::from(contour.space) << 32 | u64::from(contour.style))
    };
    let lone = lone_ends(&drawing.contours, tolerance, group);
    let index = Index::of_points(lone.iter().map(|mark| mark.point));
    let pairs_of = |&own: &usize| {
        let (mut pairs, mut looked_at) = (Vec::new(), 0);
        index.nearest(lone[own].point, |other, gap| {
            let is_in_reach = gap <= widest * (1.0 + 1e-9);
            pairs.extend(
                (is_in_reach && other != own && lone[own].group == lone[other].group).then_some((gap, own, other)),
            );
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
            (is_joined[a], is_joined[b], closed, farthest) = (true, true, closed + 1, farthest.max(moved));
        }
    }
    (closed, farthest)
}

/// Joins two ends, and returns the farthest that one moved.
fn close(contours: &mut [Contour], marks: [Mark; 2], widest: f64) -> Option<f64> {
    let ends = marks.map(|mark| mark.contour_and_side());
    let points = marks.map(|mark| mark.point);
    let gap = points[0].distance(points[1]);
    let [first, second] = ends.map(|(contour, _)| &contours[contour]);
    let is_own_end = ends[0].0 == ends[1].0;
    if is_own_end
        && (first.pieces.iter().map(Piece::length).sum::<f64>() < 8.0 * gap
            || (first.pieces.len() == 1 && first.pieces[0].is_line()))
    {
        return None;
    }
    if let (true, [Piece::Segment(arc)], None) = (is_own_end, &first.pieces[..], first.lock) {
        let circle = crate::geometry::Circle { center: arc.center(), radius: arc.radius(), clockwise: arc.bulge < 0.0 };
        contours[ends[0].0] = Contour { closed: true, ..first.with_pieces(vec![Piece::Circle(circle)]) };
        return Some(gap);
    }
    let pieces = [first.piece_at(ends[0].1), second.piece_at(ends[1].1)];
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
            for (segment, (contour, side)) in [*a, *b].into_iter().zip(ends) {
                let share = segment.share_at(corner);
                let mut part = if side == 0 { segment.part(share, 1.0) } else { segment.part(0.0, share) };
                *(if side == 0 { &mut part.start } else { &mut part.end }) = corner;
                let contour = &mut contours[contour];
                let index = side * (contour.pieces.len() - 1);
                contour.changed |= contour.pieces[index] != part.into();
                contour.pieces[index] = part.into();
            }
            return Some(farthest(&corner));
        }
    }
    if first.end(ends[0].1).tangent.dot(second.end(ends[1].1).tangent) > SIDE_BY_SIDE {
        return None;
    }
    // A curve gives way before a line and a line before an arc; of two alike, the longer, which turns less.
    let pliancy = |i: &usize| {
        (u8::from(pieces[*i].is_curve()) * 2 + u8::from(pieces[*i].is_line()), pieces[*i].length().to_bits())
    };
    let moved = (0..2).filter(|&i| may_move(i, gap)).max_by_key(pliancy)?;
    contours[ends[moved].0].move_end(ends[moved].1, points[1 - moved]);
    Some(gap)
}
