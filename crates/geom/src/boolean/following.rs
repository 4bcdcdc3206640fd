//! The lines and arcs that stand for loops in a graph.
//!
//! An edge only has to be exact where it may be cut, since outlines are traced back to the pieces themselves. Most
//! curves come near nothing else. So all are followed roughly first, and only those that then have a neighbour closely.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::areas::Fineness;
use crate::arc_seg::ArcSeg;
use crate::intersect::distance_between;
use crate::pairs::PairSearch;
use crate::piece::Piece;
use crate::spans::Span;

/// The bulge of a quarter turn, rounded up. No edge turns further, so each gets steadily farther from its ends.
const MOST_BULGE: f64 = 0.4143;
/// So many times the accuracy. It takes a fifth of the arcs.
const ROUGHNESS: f64 = 100.0;
/// A curve is alone if nothing comes within so many times the error of its rough arcs.
const CLEARANCE: f64 = 5.0;
/// With more neighbours than this to an arc, it is not worth asking which curves are alone.
const MOST_NEIGHBOURS: usize = 4;

/// A span of a piece of a loop.
#[derive(Clone, Copy)]
pub struct Followed {
    pub path: u32,
    pub piece: u32,
    pub span: Span,
}

/// The spans of all loops in turn.
pub fn follow(loops: &[&[Piece]], fineness: Fineness) -> Vec<Followed> {
    let roughly = ROUGHNESS * fineness.accuracy;
    let mut rough = Vec::with_capacity(loops.iter().map(|pieces| pieces.len()).sum());
    for (path, pieces) in (0..).zip(loops) {
        for (index, piece) in (0..).zip(*pieces) {
            push_spans(piece, (path, index), roughly, &mut rough);
        }
    }
    let piece_of = |own: &Followed| &loops[own.path as usize][own.piece as usize];
    let is_curve: Vec<bool> = rough.iter().map(|own| piece_of(own).is_curve()).collect();
    if !is_curve.contains(&true) {
        return rough;
    }
    let is_alone = which_are_alone(&rough, &is_curve, CLEARANCE * roughly + fineness.snap);
    let mut spans = Vec::with_capacity(rough.len());
    let mut first = 0;
    for own in rough.chunk_by(|a, b| (a.path, a.piece) == (b.path, b.piece)) {
        if is_curve[first] && is_alone[first..first + own.len()].contains(&false) {
            push_spans(piece_of(&own[0]), (own[0].path, own[0].piece), fineness.accuracy, &mut spans);
        } else {
            spans.extend_from_slice(own);
        }
        first += own.len();
    }
    spans
}

/// For each span that `is_asked` about, whether it is longer than `clearance` and so far from all others, but for those
/// of its loop that merely go on from it.
fn which_are_alone(spans: &[Followed], is_asked: &[bool], clearance: f64) -> Vec<bool> {
    let arcs: Vec<ArcSeg> = spans.iter().map(|own| own.span.arc).collect();
    let found = AtomicUsize::new(0);
    let is_crowded = || found.load(Ordering::Relaxed) > MOST_NEIGHBOURS * arcs.len();
    let accepts = |a: usize, b: usize| {
        let adjoin =
            spans[a].path == spans[b].path && (arcs[a].only_adjoins(&arcs[b]) || arcs[b].only_adjoins(&arcs[a]));
        let is_near = !adjoin && !is_crowded() && distance_between(&arcs[a], &arcs[b]) <= clearance;
        if is_near {
            found.fetch_add(1, Ordering::Relaxed);
        }
        is_near
    };
    let search = PairSearch {
        segments: &arcs,
        distance: clearance,
        is_active: &|span| is_asked[span] && !is_crowded(),
        accepts,
        most_partners: |all| all,
    };
    let Some(pairs) = search.pairs().ok().filter(|_| !is_crowded()) else { return vec![false; arcs.len()] };
    let mut is_alone: Vec<bool> = arcs.iter().map(|arc| arc.chord().hypot2() > clearance * clearance).collect();
    pairs.into_iter().flat_map(<[u32; 2]>::from).for_each(|span| is_alone[span as usize] = false);
    is_alone
}

fn push_spans(own: &Piece, (path, piece): (u32, u32), accuracy: f64, spans: &mut Vec<Followed>) {
    own.each_span(accuracy, |span| each_quarter(span, &mut |span| spans.push(Followed { path, piece, span })));
}

fn each_quarter(span: Span, visit: &mut impl FnMut(Span)) {
    if span.arc.bulge.abs() > MOST_BULGE && span.arc.bulge.is_finite() {
        let [first, second] = span.arc.halves();
        let middle = span.from.midpoint(span.to);
        each_quarter(Span { arc: first, to: middle, ..span }, visit);
        each_quarter(Span { arc: second, from: middle, ..span }, visit);
    } else {
        visit(span);
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;
    use crate::Bezier;

    #[test]
    fn only_a_curve_with_a_neighbour_is_followed_closely() {
        let fineness = Fineness::new(1e-5);
        let arch = Bezier::polynomial([(0.0, 0.0), (0.0, 9.0), (10.0, 7.0), (10.0, 0.0)].map(Point::from));
        let corners = [(10.0, 0.0), (10.0, -5.0), (0.0, -5.0), (0.0, 0.0)].map(Point::from);
        let mut gate = vec![Piece::from(arch.clone())];
        gate.extend(corners.windows(2).map(|side| Piece::line(side[0], side[1])));
        let top = (0..=1000).map(|step| arch.point(f64::from(step) / 1000.0).y).fold(0.0, f64::max);
        let error_under_line_at = |y: f64| {
            let line = [Piece::line(Point::new(0.0, y), Point::new(10.0, y))];
            let spans = follow(&[&gate, &line], fineness);
            let of_arch = spans.iter().filter(|own| (own.path, own.piece) == (0, 0));
            of_arch.map(|own| own.span.arc.distance_to(arch.point(own.span.parameter(0.21)))).fold(0.0, f64::max)
        };
        assert!(error_under_line_at(top + 1.0) > 10.0 * fineness.accuracy);
        assert!(error_under_line_at(top + 0.002) <= fineness.accuracy);
        assert!(error_under_line_at(top - 1.0) <= fineness.accuracy);
    }
}
