//! Drops what is drawn twice, but not the edge that two closed parts share.

use std::collections::HashMap;

use kurbo::Point;

use super::junctions::{Mark, each_cluster};
use super::overlaps::{Overlap, overlaps};
use crate::drawing::{Drawing, DrawnContour, StyleId};
use crate::geometry::Piece;

/// Two pieces closer than this share of the tolerance are the same.
const NEAR: f64 = 0.05;

/// A place that is drawn twice.
pub struct Doubled {
    pub at: Point,
    pub style: StyleId,
    /// Whether two closed parts share it.
    pub is_shared: bool,
}

#[derive(Default)]
pub struct Deduped {
    pub zero_length: usize,
    pub doubled: Vec<Doubled>,
    /// How far what was dropped may be from what stays.
    pub distance: f64,
}

/// A doubled part of a piece, from one share of its length to another.
#[derive(Clone, Copy)]
struct Span {
    contour: usize,
    piece: usize,
    from: f64,
    to: f64,
    is_shared: bool,
}

/// With `common_line`, shared edges are dropped too.
pub fn dedupe(drawing: &mut Drawing, tolerance: f64, common_line: bool) -> Deduped {
    let (near, mut deduped) = (NEAR * tolerance, Deduped::default());
    for contour in drawing
        .contours
        .iter_mut()
        .filter(|contour| contour.lock.is_none() && !drawing.spaces[contour.space].is_annotation())
    {
        if !contour.pieces.is_empty() && contour.is_dot() {
            *contour = contour.with_pieces(Vec::new());
            deduped.zero_length += 1;
        }
    }
    let overlaps = overlaps(drawing, near);
    // What is dropped may be covered by a piece that is dropped in its turn.
    deduped.distance = 2.0 * overlaps.iter().map(|overlap| overlap.distance).fold(0.0, f64::max);
    let contours = &mut drawing.contours;
    let mut spans = Vec::new();
    for group in overlaps.chunk_by(|a, b| a.contour == b.contour) {
        let (index, contour) = (group[0].contour, &contours[group[0].contour]);
        if contour.is_loop() && is_copy(contour, group) {
            deduped.doubled.push(Doubled {
                at: part(&contour.pieces[0], 0.0, 0.5).end(),
                style: contour.style,
                is_shared: false,
            });
            contours[index] = contour.with_pieces(Vec::new());
            continue;
        }
        let own: Vec<Span> = merged(group.iter().filter(|overlap| overlap.by == index));
        let is_retraced = covered_length(contour, &own) > 0.49 * contour.pieces.iter().map(Piece::length).sum::<f64>();
        let is_shared = contour.is_loop() && !is_retraced;
        spans.extend(merged(group).into_iter().map(|span| Span { is_shared, ..span }));
    }
    mark_shared_loose_edges(contours, &mut spans, near);
    for group in spans.chunk_by(|a, b| a.contour == b.contour) {
        let contour = &contours[group[0].contour];
        let middle = |span: &Span| part(&contour.pieces[span.piece], span.from, (span.from + span.to) / 2.0).end();
        deduped.doubled.extend(group.iter().map(|span| Doubled {
            at: middle(span),
            style: contour.style,
            is_shared: span.is_shared,
        }));
        let dropped: Vec<Span> = group.iter().filter(|span| common_line || !span.is_shared).copied().collect();
        if !dropped.is_empty() {
            let mut rests = without(contour, &dropped)
                .into_iter()
                .map(|pieces| DrawnContour { closed: false, ..contour.with_pieces(pieces) })
                .collect::<Vec<_>>()
                .into_iter();
            contours[group[0].contour] = rests.next().unwrap_or_else(|| contour.with_pieces(Vec::new()));
            contours.extend(rests);
        }
    }
    deduped
}

/// Sorted overlaps as spans that do not touch.
fn merged<'a>(overlaps: impl IntoIterator<Item = &'a Overlap>) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for &Overlap { contour, piece, from, to, .. } in overlaps {
        match spans.last_mut() {
            Some(last) if last.piece == piece && from <= last.to + 1e-6 => last.to = last.to.max(to),
            _ => spans.push(Span { contour, piece, from, to, is_shared: false }),
        }
    }
    spans
}

fn covered_length(contour: &DrawnContour, spans: &[Span]) -> f64 {
    spans.iter().map(|span| (span.to - span.from) * contour.pieces[span.piece].length()).sum()
}

/// Whether one other contour draws all of this one.
fn is_copy(contour: &DrawnContour, overlaps: &[Overlap]) -> bool {
    let length: f64 = contour.pieces.iter().map(Piece::length).sum();
    let candidates = overlaps.iter().take_while(|overlap| overlap.piece == overlaps[0].piece).map(|overlap| overlap.by);
    let covers = |by: usize| {
        covered_length(contour, &merged(overlaps.iter().filter(|overlap| overlap.by == by))) >= length * (1.0 - 1e-6)
    };
    candidates.filter(|&by| by != overlaps[0].contour).take(16).any(covers)
}

/// A curve is only ever doubled as a whole, so its shares are its parameters.
fn part(piece: &Piece, from: f64, to: f64) -> Piece {
    match piece {
        _ if (from, to) == (0.0, 1.0) => piece.clone(),
        Piece::Segment(segment) => segment.part(from, to).into(),
        Piece::Curve(curve) => curve.part(from, to).into(),
        Piece::Circle(circle) => {
            let half = circle.halves()[0];
            half.part(2.0 * from, 2.0 * to).into()
        }
    }
}

/// The paths that are left of `contour` between `spans`.
fn without(contour: &DrawnContour, spans: &[Span]) -> Vec<Vec<Piece>> {
    let (mut paths, mut path, mut spans) = (Vec::new(), Vec::new(), spans.iter().peekable());
    for (index, piece) in contour.pieces.iter().enumerate() {
        let mut from = 0.0;
        while let Some(span) = spans.next_if(|span| span.piece == index) {
            if span.from > from {
                path.push(part(piece, from, span.from));
            }
            if !path.is_empty() {
                paths.push(std::mem::take(&mut path));
            }
            from = span.to;
        }
        if from < 1.0 {
            path.push(part(piece, from, 1.0));
        }
    }
    if !path.is_empty() {
        paths.push(path);
    }
    paths
}

/// Closed parts drawn as loose pieces show only in how many ends meet. A doubled stretch is a shared edge when, at
/// each of its tips, the ends pair up now, would not without it, and include one that leads elsewhere.
fn mark_shared_loose_edges(contours: &[DrawnContour], spans: &mut [Span], near: f64) {
    let loose: Vec<usize> = (0..spans.len()).filter(|&i| !contours[spans[i].contour].is_loop()).collect();
    if loose.is_empty() {
        return;
    }
    let (mut marks, mut directions) = (Vec::new(), Vec::new());
    let mut add = |contour: &DrawnContour, piece: &Piece| {
        for (point, direction) in [(piece.start(), piece.start_tangent()), (piece.end(), -piece.end_tangent())] {
            marks.push(Mark { point, group: contour.mending_group(), id: directions.len() as u32 });
            directions.push(direction);
        }
    };
    for span in loose.iter().map(|&i| &spans[i]) {
        add(&contours[span.contour], &part(&contours[span.contour].pieces[span.piece], span.from, span.to));
    }
    contours.iter().for_each(|contour| contour.pieces.iter().for_each(|piece| add(contour, piece)));

    let mut stretches: Vec<usize> = (0..loose.len()).collect();
    let mut tips = Vec::new();
    each_cluster(&mut marks, 2.0 * near, &mut |junction| {
        let (doubled, ends) = junction.split_at(junction.partition_point(|mark| (mark.id as usize) < 2 * loose.len()));
        if let [tip] = doubled {
            let leads_elsewhere =
                |end: &Mark| (directions[end.id as usize] - directions[tip.id as usize]).hypot() > 1e-2;
            tips.push((tip.id as usize / 2, ends.len() % 2 == 0 && ends.iter().any(leads_elsewhere)));
        }
        for pair in doubled.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|mark| root(&mut stretches, mark.id as usize / 2));
            stretches[a] = b;
        }
    });
    let mut is_shared: HashMap<usize, bool> = HashMap::new();
    for (span, holds_parts) in tips {
        *is_shared.entry(root(&mut stretches, span)).or_insert(true) &= holds_parts;
    }
    for (position, &index) in loose.iter().enumerate() {
        spans[index].is_shared = is_shared.get(&root(&mut stretches, position)) == Some(&true);
    }
}

/// Union-find, with path halving.
fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}
