//! Moves the joints and the bulges of an outline until its tangent joints are smooth, and it is nearest to the vertices.
//!
//! It is one problem of least squares, solved by Gauss and Newton's method. Each element has three unknowns: the x and
//! y of its start, and its sweep.

use std::f64::consts::PI;

use arcwise_geom::{ArcSeg, LeastSquares, SAME_POINT, turn};
use smallvec::SmallVec;

use super::outline::Outline;

const STEPS: usize = 5;
/// By which an unknown is changed to see what it does, in mm or radians.
const NUDGE: f64 = 1e-6;
/// A break of this many radians weighs as much as a vertex that is off by the noise.
const STIFFNESS: f64 = 1e-5;
/// The end of a line that is held weighs as much as a vertex that is this many times as far off.
const HELD: f64 = 1e4;

/// An element, and what it would be with each of its unknowns nudged.
struct Nudged {
    segment: ArcSeg,
    variants: SmallVec<[(usize, ArcSeg); 5]>,
}

impl Nudged {
    /// By how much each unknown changes a measure, given as its difference between two segments.
    fn slopes(&self, change: impl Fn(&ArcSeg, &ArcSeg) -> f64) -> SmallVec<[(usize, f64); 10]> {
        self.variants.iter().map(|(unknown, variant)| (*unknown, change(&self.segment, variant) / NUDGE)).collect()
    }
}

/// One segment for each element, end to end.
pub fn settle(outline: &Outline) -> Vec<ArcSeg> {
    let as_drawn = |index: usize| {
        let element = &outline.elements[index];
        let vertices = outline.vertices(element);
        ArcSeg { start: vertices[0], end: vertices[vertices.len() - 1], ..element.alone }
    };
    let mut segments: Vec<ArcSeg> = (0..outline.elements.len()).map(as_drawn).collect();
    for step in 0..STEPS {
        let mut equations = equations(outline, &segments);
        if step >= STEPS / 2 {
            keep_semicircles(outline, &segments, &mut equations);
        }
        let changes = equations.solve();
        for (segment, change) in segments.iter_mut().zip(changes.chunks(3)) {
            segment.start += (change[0], change[1]);
            *segment = with_more_sweep(segment, change[2]);
        }
        for index in 0..segments.len() {
            if let Some(after) = outline.after(index) {
                segments[index].end = segments[after].start;
            }
        }
    }
    for segment in segments.iter_mut().filter(|segment| (segment.sweep().abs() - PI).abs() <= STIFFNESS) {
        segment.bulge = segment.bulge.signum();
    }
    segments
}

/// An arc that the noise cannot tell from a semicircle is one. A little more, and it would be written as two arcs.
fn keep_semicircles(outline: &Outline, segments: &[ArcSeg], equations: &mut LeastSquares) {
    for (index, sweep) in segments.iter().map(ArcSeg::sweep).enumerate() {
        let missing = PI.copysign(sweep) - sweep;
        if outline.elements[index].may_bend && missing.abs() <= outline.doubt_of_sweep(index) {
            equations.add(&[(3 * index + 2, 1.0)], missing, 1.0 / STIFFNESS);
        }
    }
}

fn with_more_sweep(segment: &ArcSeg, more: f64) -> ArcSeg {
    ArcSeg { bulge: ((segment.sweep() + more) / 4.0).tan(), ..*segment }
}

/// A joint stays where it was drawn at an open end and between two lines.
fn may_move(outline: &Outline, index: usize) -> bool {
    let Some(before) = outline.before(index) else { return false };
    outline.elements[before].may_bend || outline.elements[index].may_bend
}

fn nudged(outline: &Outline, index: usize, segment: ArcSeg) -> Nudged {
    let mut variants = SmallVec::new();
    for (axis, by) in [(NUDGE, 0.0), (0.0, NUDGE)].into_iter().enumerate() {
        if may_move(outline, index) {
            variants.push((3 * index + axis, ArcSeg { start: segment.start + by, ..segment }));
        }
        if let Some(after) = outline.after(index).filter(|&after| may_move(outline, after)) {
            variants.push((3 * after + axis, ArcSeg { end: segment.end + by, ..segment }));
        }
    }
    if outline.elements[index].may_bend {
        variants.push((3 * index + 2, with_more_sweep(&segment, NUDGE)));
    }
    Nudged { segment, variants }
}

fn equations(outline: &Outline, segments: &[ArcSeg]) -> LeastSquares {
    let per_distance = 1.0 / outline.noise.scatter;
    let mut equations = LeastSquares::new(3 * segments.len(), 1.0);
    for (index, element) in outline.elements.iter().enumerate() {
        let own = nudged(outline, index, segments[index]);
        let vertices = outline.vertices(element);

        let to_drawn = vertices[0] - own.segment.start;
        equations.add(&[(3 * index, 1.0)], to_drawn.x, per_distance);
        equations.add(&[(3 * index + 1, 1.0)], to_drawn.y, per_distance);
        for &vertex in &vertices[1..vertices.len() - 1] {
            let offset = own.segment.offset_of(vertex);
            equations.add(&own.slopes(|_, variant| variant.offset_of(vertex) - offset), -offset, per_distance);
        }

        if !element.may_bend {
            hold_line(outline, index, &own, &mut equations);
        }

        if let Some(before) = outline.before(index).filter(|_| element.tangent.is_some()) {
            let before = nudged(outline, before, segments[before]);
            let mut slopes = own.slopes(|segment, variant| turn(segment.start_tangent(), variant.start_tangent()));
            slopes.extend(before.slopes(|segment, variant| turn(variant.end_tangent(), segment.end_tangent())));
            equations.add(&slopes, turn(own.segment.start_tangent(), before.segment.end_tangent()), 1.0 / STIFFNESS);
        }
    }
    equations
}

/// A line along an axis stays so. One that others share, or that goes on beyond the polygon, stays where it is.
fn hold_line(outline: &Outline, index: usize, own: &Nudged, equations: &mut LeastSquares) {
    let element = &outline.elements[index];
    let drawn = element.alone;
    let weight = HELD / outline.noise.scatter;
    let offsets = |line: &ArcSeg| [line.start, line.end].map(|end| drawn.offset_of(end));
    let mut hold = |measure: &dyn Fn([f64; 2]) -> f64| {
        let slopes = own.slopes(|segment, variant| measure(offsets(variant)) - measure(offsets(segment)));
        equations.add(&slopes, -measure(offsets(&own.segment)), weight);
    };
    let is_at_end = outline.before(index).is_none() || outline.after(index).is_none();
    let is_long = outline.noise.is_edge(drawn.length());
    let is_upright = drawn.chord().x.abs().min(drawn.chord().y.abs()) < SAME_POINT;
    if is_long && (is_at_end || outline.polygon.is_shared[element.edges.start]) {
        hold(&|[start, _]| start);
        hold(&|[_, end]| end);
    } else if is_long && is_upright {
        hold(&|[start, end]| end - start);
    }
}
