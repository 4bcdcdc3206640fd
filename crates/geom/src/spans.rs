//! Any piece as lines and arcs that remember where on it they are.
//!
//! A piece's parameter runs from 0 to 1: by length on a segment or a circle, and as its own on a curve.

use kurbo::Point;
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::bezier::{Bezier, cubic_by_powers};
use super::piece::Piece;

/// A curve is cut into at most about so many parts…
const MOST_PARTS: f64 = 65536.0;
/// …and into so many at a time, as the error is seldom spread evenly.
const MOST_AT_ONCE: f64 = 6.0;
/// The shares of a part at which it is measured. An arc through its ends and middle errs most near the first two.
const PROBES: [f64; 4] = [0.21, 0.79, 0.08, 0.92];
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
        self.each_span(accuracy, |span| spans.push(span));
        spans
    }

    /// Visits the same spans in turn, without making a list of them.
    #[inline]
    pub fn each_span(&self, accuracy: f64, mut visit: impl FnMut(Span)) {
        match self {
            Self::Segment(arc) => visit(Span { arc: *arc, from: 0.0, to: 1.0 }),
            Self::Circle(circle) => {
                let [first, second] = circle.halves();
                visit(Span { arc: first, from: 0.0, to: 0.5 });
                visit(Span { arc: second, from: 0.5, to: 1.0 });
            }
            Self::Curve(curve) => visit_curve(curve, accuracy, &mut visit),
        }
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

fn visit_curve(curve: &Bezier, accuracy: f64, visit: &mut dyn FnMut(Span)) {
    let ends = [(0.0, curve.start()), (1.0, curve.end())];
    // A curve is evaluated some hundred times, so a cubic gets its coefficients only once.
    match curve.plain_cubic() {
        Some(points) => visit_spans(&cubic_by_powers(points), ends, accuracy, visit),
        None => visit_spans(&|t| curve.point(t), ends, accuracy, visit),
    }
}

/// For the part between two `ends`, each a parameter and its point.
fn visit_spans(curve: &impl Fn(f64) -> Point, ends: [(f64, Point); 2], accuracy: f64, visit: &mut dyn FnMut(Span)) {
    let [(from, start), (to, end)] = ends;
    let sample = |share: f64| {
        let t = from + (to - from) * share;
        (t, curve(t))
    };
    let through = ArcSeg::through(start, sample(0.5).1, end);
    let is_sound = through.bulge.abs() < 0.5 && start != end;
    let arc = if is_sound && through.bulge.abs() > 1e-9 { through } else { ArcSeg::line(start, end) };
    let points = [sample(PROBES[0]).1, sample(PROBES[1]).1, sample(PROBES[2]).1, sample(PROBES[3]).1];
    let error = arc.farthest_of(&points) * BETWEEN_PROBES;
    if (is_sound && error <= accuracy) || (to - from) * MOST_PARTS <= 1.0 {
        if start != end {
            visit(Span { arc, from, to });
        }
        return;
    }
    // The error falls with the cube of the length.
    let is_enough =
        |parts: &f64| *parts >= MOST_AT_ONCE || !is_sound || BETWEEN_PROBES * error <= accuracy * parts.powi(3);
    let parts = (2..).map(f64::from).find(is_enough).unwrap_or(MOST_AT_ONCE);
    let mut reached = ends[0];
    for part in 1..=parts as u32 {
        let next = if f64::from(part) == parts { ends[1] } else { sample(f64::from(part) / parts) };
        visit_spans(curve, [reached, next], accuracy, visit);
        reached = next;
    }
}
