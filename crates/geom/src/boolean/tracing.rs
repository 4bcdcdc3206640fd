//! Turns a cycle of edges back into the exact pieces that they stand for.
//!
//! Nothing is searched for: each edge knows its sources. The cycle is parted into runs, each of which follows one loop
//! without a break, and is cut from that loop's own pieces.

use kurbo::Point;

use super::areas::{Fault, Fineness};
use super::faces::Side;
use super::graph::{Graph, Source};
use super::joints::{Run, join};
use crate::piece::{Piece, reverse_path};

/// What is left out of a loop where it passes through one vertex is at most this many snap distances long.
const WITHIN_A_VERTEX: f64 = 4.0;
/// More of a circle than this share is given as two arcs, as the ends of one would hardly fix it.
const MOST_OF_A_CIRCLE: f64 = 0.9;

pub struct Traced {
    pub pieces: Vec<Piece>,
    /// The loop that it is the whole of, in either direction.
    pub whole: Option<usize>,
    /// How far it may be from the pieces.
    pub error: f64,
}

pub struct Tracer<'a> {
    pub loops: &'a [&'a [Piece]],
    pub graph: &'a Graph,
    pub fineness: Fineness,
}

/// A side of a cycle, with the source that is followed along it.
#[derive(Clone, Copy)]
struct Step {
    side: Side,
    source: Source,
    /// How many pieces further along the loop it is than the step before. None starts a run.
    advance: Option<usize>,
}

impl Tracer<'_> {
    /// `ends_at_pinch` tells whether outlines pass the end of a side more than once.
    pub fn trace(&self, cycle: &[Side], ends_at_pinch: impl Fn(Side) -> bool) -> Result<Traced, Fault> {
        let mut steps = self.steps(cycle);
        let Some(first) = steps.iter().position(|step| step.advance.is_none()) else {
            let source = steps[0].source;
            let mut pieces = self.loops[source.path as usize].to_vec();
            if !source.is_forward {
                reverse_path(&mut pieces);
            }
            return Ok(Traced { pieces, whole: Some(source.path as usize), error: 0.0 });
        };
        steps.rotate_left(first);
        let runs = steps.chunk_by(|_, next| next.advance.is_some()).map(|run| {
            let last = run[run.len() - 1].side;
            Run { pieces: self.pieces_of(run), pinch: ends_at_pinch(last).then(|| last.arc(self.graph).end) }
        });
        let (pieces, error) = join(runs.collect(), self.fineness)?;
        Ok(Traced { pieces, whole: None, error })
    }

    /// Where loops coincide, stays on the one that it is on. The first lap only finds out which that is at the start.
    fn steps(&self, cycle: &[Side]) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::with_capacity(cycle.len());
        let mut latest: Option<Source> = None;
        // What comes before an edge with one source has no say in that.
        let last_lone = cycle.iter().rposition(|side| side.sources(self.graph).nth(1).is_none());
        for lap in [&cycle[last_lone.unwrap_or(0)..], cycle] {
            steps.clear();
            for &side in lap {
                let candidates = side.sources(self.graph).map(|source| Step {
                    side,
                    source,
                    advance: latest.and_then(|latest| self.advance(latest, source)),
                });
                steps.extend(candidates.min_by_key(|step| (step.advance.is_none(), step.source.path)));
                latest = steps.last().map(|step| step.source);
            }
        }
        // The second lap may have ended on another loop than the first.
        steps[0].advance = latest.and_then(|latest| self.advance(latest, steps[0].source));
        steps
    }

    /// How many pieces further `next` is, if it goes on from `last` along the same loop.
    fn advance(&self, last: Source, next: Source) -> Option<usize> {
        if last.path != next.path || last.is_forward != next.is_forward {
            return None;
        }
        let (before, after) = if last.is_forward { (last, next) } else { (next.reversed(), last.reversed()) };
        let pieces = self.loops[last.path as usize];
        let piece = |ahead: usize| &pieces[(before.piece as usize + ahead) % pieces.len()];
        let short = WITHIN_A_VERTEX * self.fineness.snap;
        if before.piece == after.piece && before.to <= after.from {
            let is_unbroken = before.to == after.from || piece(0).part(before.to, after.from).length() <= short;
            return is_unbroken.then_some(0);
        }
        let count = (after.piece as usize + pieces.len() - before.piece as usize - 1) % pieces.len() + 1;
        if count == 1 && before.to == 1.0 && after.from == 0.0 {
            return Some(1);
        }
        let tail = piece(0).part(before.to, 1.0);
        let head = piece(count).part(0.0, after.from);
        let mut skipped = tail.length() + head.length();
        let is_short = (1..count).all(|ahead| {
            skipped += piece(ahead).length();
            skipped <= short
        });
        ((is_short && skipped <= short) || (count == 1 && self.is_tip(&tail, &head))).then_some(count)
    }

    /// The two flanks of a cusp are snapped together near its point. They are still part of the outline.
    fn is_tip(&self, tail: &Piece, head: &Piece) -> bool {
        let near = 2.0 * self.fineness.snap;
        let is_by = |point: Point, flank: &Piece| {
            flank.hull().inflate(2.0 * near, 2.0 * near).contains(point)
                && flank.spans(self.fineness.accuracy).iter().any(|span| span.arc.distance_to(point) <= near)
        };
        is_by(tail.middle(), head) && is_by(head.middle(), tail)
    }

    fn pieces_of(&self, run: &[Step]) -> Vec<Piece> {
        let first = run[0];
        let last = run[run.len() - 1];
        let count: usize = run.iter().filter_map(|step| step.advance).sum();
        let pieces = self.loops[first.source.path as usize];
        let place = |source: Source, guess: f64, vertex: Point| {
            (source.piece as usize, nearest_parameter(&pieces[source.piece as usize], guess, vertex))
        };
        let start = place(first.source, first.source.from, first.side.arc(self.graph).start);
        let end = place(last.source, last.source.to, last.side.arc(self.graph).end);
        if first.source.is_forward {
            return stretch(pieces, start, count, end.1);
        }
        let mut backward = stretch(pieces, end, count, start.1);
        reverse_path(&mut backward);
        backward
    }
}

/// A loop from a parameter of one piece to the parameter `to` of the piece `count` further on.
fn stretch(pieces: &[Piece], (first, from): (usize, f64), count: usize, to: f64) -> Vec<Piece> {
    if let [circle @ Piece::Circle(_)] = pieces {
        // A circle's start is no vertex.
        return parts_of(circle, from, to + count as f64);
    }
    let part = |ahead: usize| {
        let piece = &pieces[(first + ahead) % pieces.len()];
        parts_of(piece, if ahead == 0 { from } else { 0.0 }, if ahead == count { to } else { 1.0 })
    };
    (0..=count).flat_map(part).collect()
}

fn parts_of(piece: &Piece, from: f64, to: f64) -> Vec<Piece> {
    match piece {
        _ if from >= to => Vec::new(),
        Piece::Circle(_) if to - from > MOST_OF_A_CIRCLE => {
            vec![piece.part(from, from.midpoint(to)), piece.part(from.midpoint(to), to)]
        }
        _ => vec![piece.part(from, to)],
    }
}

/// The parameter near `guess` at which `piece` comes nearest to `point`. The piece's own ends stay what they are.
fn nearest_parameter(piece: &Piece, guess: f64, point: Point) -> f64 {
    /// Newton's method doubles the digits with each, but starts slowly where a curve stands still.
    const STEPS: usize = 40;
    /// So that a step does not leap to another bend.
    const LONGEST_STEP: f64 = 0.1;
    if guess == 0.0 || guess == 1.0 {
        return guess;
    }
    let curve = match piece {
        Piece::Segment(arc) => return arc.share_at(point).clamp(0.0, 1.0),
        Piece::Circle(circle) => {
            let half = usize::from(guess > 0.5);
            return ((half as f64 + circle.halves()[half].share_at(point)) / 2.0).clamp(0.0, 1.0);
        }
        Piece::Curve(curve) => curve,
    };
    let mut t = guess;
    let mut longest = LONGEST_STEP;
    for _ in 0..STEPS {
        let (at, velocity) = curve.eval(t);
        let step = ((point - at).dot(velocity) / velocity.hypot2().max(f64::MIN_POSITIVE)).clamp(-longest, longest);
        let next = (t + step).clamp(0.0, 1.0);
        if curve.point(next).distance_squared(point) < at.distance_squared(point) {
            t = next;
        } else if step.abs() > f64::EPSILON.sqrt() {
            longest = step.abs() / 2.0;
        } else {
            break;
        }
    }
    t
}
