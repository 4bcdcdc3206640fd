//! Any piece as lines and arcs that remember where on it they are.
//!
//! A piece's parameter runs from 0 to 1: by length on a segment or a circle, and as its own on a curve.

use kurbo::Point;
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::bezier::Bezier;
use super::piece::Piece;

/// How often a curve is halved at most.
const DEPTH: u32 = 16;
/// Between the points at which an arc is compared with a curve, it may be this much farther off.
const BETWEEN_PROBES: f64 = 1.25;

#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub arc: ArcSeg,
    pub from: f64,
    pub to: f64,
}

impl Span {
    /// About the piece's parameter at a share of the arc.
    pub fn parameter(&self, share: f64) -> f64 {
        if share >= 1.0 { self.to } else { self.from + (self.to - self.from) * share.max(0.0) }
    }
}

impl Piece {
    /// The piece itself, a circle's halves, or arcs that were measured to be within `accuracy` of a curve.
    /// They serve to find places; the deviation bound never rests on them.
    pub fn spans(&self, accuracy: f64) -> SmallVec<[Span; 2]> {
        let mut spans = SmallVec::new();
        match self {
            Self::Segment(arc) => spans.push(Span { arc: *arc, from: 0.0, to: 1.0 }),
            Self::Circle(circle) => {
                let [first, second] = circle.halves();
                spans.extend([Span { arc: first, from: 0.0, to: 0.5 }, Span { arc: second, from: 0.5, to: 1.0 }]);
            }
            Self::Curve(curve) => push_spans(curve, (0.0, 1.0), accuracy, DEPTH, &mut spans),
        }
        spans
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        match self {
            _ if (from, to) == (0.0, 1.0) => self.clone(),
            Self::Segment(segment) => segment.part(from, to).into(),
            Self::Curve(curve) => curve.part(from, to).into(),
            Self::Circle(circle) => circle.halves()[0].part(2.0 * from, 2.0 * to).into(),
        }
    }

    /// The parameter nearest to `point`, which lies beside `span`.
    pub fn parameter_beside(&self, span: &Span, point: Point) -> f64 {
        let mut t = span.parameter(span.arc.share_at(point));
        if let Self::Curve(curve) = self {
            for _ in 0..8 {
                let (at, velocity) = curve.eval(t);
                let step = (point - at).dot(velocity) / velocity.hypot2().max(f64::MIN_POSITIVE);
                let limit = (span.to - span.from) / 2.0;
                t = (t + step.clamp(-limit, limit)).clamp(span.from, span.to);
            }
        }
        t
    }
}

fn push_spans(curve: &Bezier, (from, to): (f64, f64), accuracy: f64, depth: u32, spans: &mut SmallVec<[Span; 2]>) {
    let point = |share: f64| curve.pose(if share == 1.0 { to } else { from + (to - from) * share }).0;
    let through = ArcSeg::through(point(0.0), point(0.5), point(1.0));
    let is_sound = through.bulge.abs() < 0.5 && through.start != through.end;
    let arc = if is_sound && through.bulge.abs() > 1e-9 { through } else { ArcSeg { bulge: 0.0, ..through } };
    let is_near = |&share: &f64| arc.distance_to(point(share)) * BETWEEN_PROBES <= accuracy;
    if depth == 0 || (is_sound && [0.21, 0.79, 0.08, 0.92].iter().all(is_near)) {
        if arc.start != arc.end {
            spans.push(Span { arc, from, to });
        }
        return;
    }
    let middle = from.midpoint(to);
    push_spans(curve, (from, middle), accuracy, depth - 1, spans);
    push_spans(curve, (middle, to), accuracy, depth - 1, spans);
}
