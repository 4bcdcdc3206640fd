//! Finds the parts of pieces that an earlier piece of the same layer and colour already draws.

use std::cmp::Reverse;
use std::f64::consts::TAU;
use std::ops::ControlFlow;

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::drawing::{Drawing, DrawnContour};
use crate::geometry::{ArcSeg, Bezier, Index, Piece};

/// The search for a piece stops at this many overlaps once one is complete. A pile of copies would be quadratic.
const PLENTY: usize = 16;

/// A part of a piece that is drawn again.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub contour: usize,
    pub piece: usize,
    /// Shares of the piece's length.
    pub from: f64,
    pub to: f64,
    /// The contour that draws it too.
    pub by: usize,
    pub distance: f64,
}

/// Sorted by contour, piece and place. Of two copies, the one in a closed or longer contour counts as the first.
pub fn overlaps(drawing: &Drawing, near: f64) -> Vec<Overlap> {
    let contours = &drawing.contours;
    let rank = |contour: &DrawnContour| {
        let length = contour.pieces.iter().map(Piece::length).sum::<f64>();
        (contour.lock.is_none(), !contour.is_loop(), Reverse((length / (100.0 * near)).round() as u64))
    };
    let ranks: Vec<_> = contours.par_iter().map(rank).collect();
    let is_outline = |(_, contour): &(usize, &DrawnContour)| !drawing.space_of(contour).is_annotation();
    let pieces_of = |(index, contour): (usize, &DrawnContour)| {
        (0..contour.pieces.len() as u32).map(move |piece| (index as u32, piece))
    };
    let items: Vec<(u32, u32)> = contours.iter().enumerate().filter(is_outline).flat_map(pieces_of).collect();
    let piece_of = |item: usize| &contours[items[item].0 as usize].pieces[items[item].1 as usize];
    let index = Index::new((0..items.len()).map(|item| piece_of(item).hull()));
    // Copied into the index's order, so that the search reads neighbours from the cache.
    let order = index.spatial_order();
    let sorted: Vec<(Piece, usize)> = order.par_iter().map(|&item| (piece_of(item).clone(), item)).collect();
    let mut places = vec![0u32; items.len()];
    order.iter().zip(0..).for_each(|(&item, place)| places[item] = place);

    let overlaps_of = |(piece, item): &(Piece, usize)| {
        let (mut found, mut is_covered) = (Vec::new(), false);
        let contour = items[*item].0 as usize;
        index.try_touching(piece.hull().inflate(near, near), |other| {
            let shared = if other == *item {
                SmallVec::new()
            } else {
                shared_parts(piece, &sorted[places[other] as usize].0, near)
            };
            for (from, to, distance) in shared {
                let by = items[other].0 as usize;
                let key =
                    |contour: usize| (contours[contour].style, contours[contour].space, contours[contour].visibility);
                if key(by) == key(contour) && (ranks[by], other) < (ranks[contour], *item) {
                    found.push(Overlap { contour, piece: items[*item].1 as usize, from, to, by, distance });
                    is_covered |= (from, to) == (0.0, 1.0);
                }
            }
            if is_covered && found.len() >= PLENTY { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    };
    let mut all: Vec<Overlap> = sorted
        .par_iter()
        .flat_map_iter(overlaps_of)
        .filter(|overlap| contours[overlap.contour].lock.is_none())
        .collect();
    all.par_sort_by(|a, b| (a.contour, a.piece).cmp(&(b.contour, b.piece)).then(a.from.total_cmp(&b.from)));
    all
}

/// The shares of `piece` that lie within `near` of `other`, each with its distance.
fn shared_parts(piece: &Piece, other: &Piece, near: f64) -> SmallVec<[(f64, f64, f64); 2]> {
    let mut parts = SmallVec::new();
    match (piece, other) {
        (Piece::Curve(a), Piece::Curve(b)) => {
            parts.extend(curve_distance(a, b).filter(|&distance| distance <= near).map(|distance| (0.0, 1.0, distance)))
        }
        (Piece::Curve(_), _) | (_, Piece::Curve(_)) => {}
        (Piece::Segment(a), Piece::Segment(b)) => {
            push_shared(a, b, near, &mut |from, to, distance| parts.push((from, to, distance)))
        }
        _ => {
            let own = piece.segments(near);
            for (half, a) in own.iter().enumerate() {
                let share = |share: f64| (half as f64 + share) / own.len() as f64;
                for b in &other.segments(near) {
                    push_shared(a, b, near, &mut |from, to, distance| parts.push((share(from), share(to), distance)));
                }
            }
        }
    }
    parts
}

fn push_shared(a: &ArcSeg, b: &ArcSeg, near: f64, push: &mut impl FnMut(f64, f64, f64)) {
    if a.is_line() != b.is_line() {
        return;
    }
    let (starts, span): (SmallVec<[f64; 3]>, f64) = if a.is_line() {
        let chord = a.chord();
        let [from, to] = [b.start, b.end].map(|point| chord.dot(point - a.start) / chord.hypot2());
        ([from.min(to)].into_iter().collect(), (to - from).abs())
    } else if a.offset_of(b.midpoint()).abs() <= 10.0 * near {
        let (start, turn) = (a.share_at(if a.bulge * b.bulge > 0.0 { b.start } else { b.end }), TAU / a.sweep().abs());
        ([start - turn, start, start + turn].into(), (b.sweep() / a.sweep()).abs())
    } else {
        return;
    };
    let slack = (near / a.length()).min(0.05);
    for start in starts.into_iter().filter(|start| start.is_finite() && span.is_finite()) {
        let (from, to) =
            (if start < slack { 0.0 } else { start }, if start + span > 1.0 - slack { 1.0 } else { start + span });
        if to - from > 4.0 * slack {
            let distance = [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().try_fold(0.0f64, |farthest, share| {
                Some(farthest.max(b.distance_to(a.point_at(from + (to - from) * share))))
                    .filter(|&distance| distance <= near)
            });
            if let Some(distance) = distance {
                push(from, to, distance);
            }
        }
    }
}

/// The farthest that matching control points are apart, in either direction, if the weights agree.
fn curve_distance(a: &Bezier, b: &Bezier) -> Option<f64> {
    let (a, b) = (a.controls(), b.controls());
    let distance = |reversed: bool| {
        let other = |i: usize| b[if reversed { b.len() - 1 - i } else { i }];
        let agree = |i: usize| (a[i].weight * other(0).weight / (a[0].weight * other(i).weight) - 1.0).abs() < 1e-9;
        (0..a.len()).try_fold(0.0f64, |farthest, i| agree(i).then(|| farthest.max(a[i].point.distance(other(i).point))))
    };
    (a.len() == b.len()).then(|| [false, true].into_iter().filter_map(distance).reduce(f64::min)).flatten()
}
