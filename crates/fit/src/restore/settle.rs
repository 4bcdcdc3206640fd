//! Moves the joints and the bulges of an outline until its tangent joints are smooth, and it is nearest to the vertices.
//!
//! It is one problem of least squares, solved by Gauss and Newton's method. Each element has three unknowns: the x and
//! y of its start, and its sweep.

use std::f64::consts::PI;

use arcwise_geom::{ArcSeg, LeastSquares, SAME_POINT, turn};
use kurbo::Vec2;
use smallvec::SmallVec;

use super::outline::Outline;
use super::polygon::Part;

/// Joints at knots start where they belong…
const STEPS: usize = 5;
/// …and those that slide get so many steps before that, in which the breaks stiffen by this factor each.
const SLIDING_STEPS: usize = 8;
const STIFFENING: f64 = 3.0;
/// In one step, a joint slides by at most this share of the shorter element beside it.
const LONGEST_SLIDE: f64 = 0.4;
/// A step that moves nothing by this share of the noise is the last.
const SETTLED: f64 = 0.3;
/// An element with no more samples than this needs those at its corners too.
const FEW_SAMPLES: usize = 3;
/// The samples of an element make at most so many equations, each for a group of neighbours.
const MOST_GROUPS: usize = 12;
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

/// One segment for each element, end to end. That of a free one only has its ends.
pub fn settle(outline: &mut Outline) -> Vec<ArcSeg> {
    let start_of = |index: usize| outline.elements[index].pin.unwrap_or(outline.vertices(&outline.elements[index])[0]);
    let last_vertex = outline.polygon.vertices[outline.polygon.edge_count()];
    let as_drawn = |index: usize| ArcSeg {
        start: start_of(index),
        end: outline.after(index).map_or(last_vertex, start_of),
        ..outline.elements[index].alone
    };
    let mut segments: Vec<ArcSeg> = (0..outline.elements.len()).map(as_drawn).collect();
    if (0..segments.len()).any(|index| outline.slides(index)) {
        for stiffness in (1..=SLIDING_STEPS).rev().map(|left| STIFFNESS * STIFFENING.powi(left as i32)) {
            if sharpest_break(outline, &segments) > stiffness {
                let changes = equations(outline, &segments, stiffness).solve();
                take_step(outline, &mut segments, &changes);
                outline.regroup(&segments);
            }
        }
    }
    for step in 0..STEPS {
        let mut equations = equations(outline, &segments, STIFFNESS);
        let has_semicircles = keep_semicircles(outline, &segments, (step >= STEPS / 2).then_some(&mut equations));
        let changes = equations.solve();
        let moves = |(change, segment): (&[f64], &ArcSeg)| {
            change[0].abs() + change[1].abs() + change[2].abs() * segment.chord().hypot()
        };
        let is_small =
            changes.chunks(3).zip(&segments).map(moves).all(|distance| distance < SETTLED * outline.noise.scatter);
        take_step(outline, &mut segments, &changes);
        outline.regroup(&segments);
        if is_small && !has_semicircles {
            break;
        }
    }
    for segment in segments.iter_mut().filter(|segment| (segment.sweep().abs() - PI).abs() <= STIFFNESS) {
        segment.bulge = segment.bulge.signum();
    }
    segments
}

/// Among the joints that are to be tangent.
fn sharpest_break(outline: &Outline, segments: &[ArcSeg]) -> f64 {
    let at_start = |index: usize| {
        let before = outline.before(index).filter(|_| outline.elements[index].tangent.is_some())?;
        Some((segments[before].end_tangent() - segments[index].start_tangent()).hypot())
    };
    (0..segments.len()).filter_map(at_start).fold(0.0, f64::max)
}

fn take_step(outline: &Outline, segments: &mut [ArcSeg], changes: &[f64]) {
    let lengths: Vec<f64> = segments.iter().map(ArcSeg::length).collect();
    for (index, change) in changes.chunks(3).enumerate() {
        let mut shift = Vec2::new(change[0], change[1]);
        if let Some(before) = outline.before(index).filter(|_| outline.slides(index)) {
            shift *= (LONGEST_SLIDE * lengths[index].min(lengths[before]) / shift.hypot()).min(1.0);
        }
        segments[index].start += shift;
        segments[index] = with_more_sweep(&segments[index], change[2]);
    }
    for index in 0..segments.len() {
        if let Some(after) = outline.after(index) {
            segments[index].end = segments[after].start;
        }
    }
}

/// An arc that the noise cannot tell from a semicircle is one. A little more, and it would be written as two arcs.
/// Says whether any is not quite one yet.
fn keep_semicircles(outline: &Outline, segments: &[ArcSeg], mut equations: Option<&mut LeastSquares>) -> bool {
    let mut is_any_off = false;
    for (index, sweep) in segments.iter().map(ArcSeg::sweep).enumerate() {
        let missing = PI.copysign(sweep) - sweep;
        if outline.elements[index].may_bend && missing.abs() <= outline.doubt_of_sweep(index) {
            is_any_off |= missing.abs() > STIFFNESS;
            if let Some(equations) = &mut equations {
                equations.add(&[(3 * index + 2, 1.0)], missing, 1.0 / STIFFNESS);
            }
        }
    }
    is_any_off
}

fn with_more_sweep(segment: &ArcSeg, more: f64) -> ArcSeg {
    ArcSeg { bulge: ((segment.sweep() + more).clamp(-1.999 * PI, 1.999 * PI) / 4.0).tan(), ..*segment }
}

/// A knot stays where it was drawn at an open end, between two lines, and beside a free curve. So does a curve's kink.
fn may_move(outline: &Outline, index: usize) -> bool {
    let Some(before) = outline.before(index) else { return false };
    let pair = [&outline.elements[before], &outline.elements[index]];
    if outline.slides(index) {
        return pair[1].pin.is_none() && !pair.iter().all(|element| element.is_free);
    }
    pair.iter().any(|element| element.may_bend) && (pair[1].tangent.is_some() || outline.polygon.is_of_facets())
}

fn nudged(outline: &Outline, index: usize, segment: ArcSeg) -> Nudged {
    let mut variants = SmallVec::new();
    if outline.elements[index].is_free {
        return Nudged { segment, variants };
    }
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

/// A break of `stiffness` radians weighs as much as a vertex that is off by the noise.
fn equations(outline: &Outline, segments: &[ArcSeg], stiffness: f64) -> LeastSquares {
    let per_distance = 1.0 / outline.noise.scatter;
    let mut equations = LeastSquares::new(3 * segments.len(), 1.0);
    let all: Vec<Nudged> = (0..segments.len()).map(|index| nudged(outline, index, segments[index])).collect();
    for (index, (element, own)) in outline.elements.iter().zip(&all).enumerate() {
        let vertices = outline.vertices(element);
        if may_move(outline, index) {
            // A sample only says that the joint lies about a step from it.
            let weight = if outline.slides(index) {
                per_distance.min(0.5 / vertices[0].distance(vertices[1]))
            } else {
                per_distance
            };
            let to_drawn = vertices[0] - own.segment.start;
            equations.add(&[(3 * index, 1.0)], to_drawn.x, weight);
            equations.add(&[(3 * index + 1, 1.0)], to_drawn.y, weight);
        }
        if element.is_free {
            continue;
        }
        // The sample at a corner may belong to either side, or to neither.
        let counts = |joint: Option<usize>| {
            let is_smooth =
                |joint: usize| outline.elements[joint].tangent.is_some() || outline.elements[joint].must_be_smooth();
            usize::from(
                joint.is_some_and(|joint| {
                    outline.slides(joint) && (is_smooth(joint) || element.edges.len() <= FEW_SAMPLES)
                }),
            )
        };
        let inner = &vertices[1 - counts(Some(index))..vertices.len() - 1 + counts(outline.after(index))];
        for group in inner.chunks(inner.len().div_ceil(MOST_GROUPS).max(1)) {
            let (middle, count) = (group[group.len() / 2], group.len() as f64);
            let at_middle = own.segment.offset_of(middle);
            let mean = group.iter().map(|&vertex| own.segment.offset_of(vertex)).sum::<f64>() / count;
            equations.add(
                &own.slopes(|_, variant| variant.offset_of(middle) - at_middle),
                -mean,
                per_distance * count.sqrt(),
            );
        }
        if !element.may_bend {
            hold_line(outline, index, own, &mut equations);
        }
        let at_start = || own.slopes(|segment, variant| turn(segment.start_tangent(), variant.start_tangent()));
        let at_end = |own: &Nudged| own.slopes(|segment, variant| turn(variant.end_tangent(), segment.end_tangent()));
        if let Some(before) = outline.before(index).filter(|_| element.tangent.is_some()) {
            let mut slopes = at_start();
            slopes.extend(at_end(&all[before]));
            equations.add(&slopes, turn(own.segment.start_tangent(), segments[before].end_tangent()), 1.0 / stiffness);
        }
        if let Some(held) = outline.polygon.held[0].filter(|_| index == 0) {
            equations.add(&at_start(), turn(own.segment.start_tangent(), held), 1.0 / stiffness);
        }
        if let Some(held) = outline.polygon.held[1].filter(|_| index + 1 == segments.len()) {
            equations.add(&at_end(own), turn(held, own.segment.end_tangent()), 1.0 / stiffness);
        }
    }
    equations
}

/// A drawn line along an axis stays so. One that was meant as a line, that others share, or that goes on beyond the
/// polygon, stays where it is.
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
    let part = outline.polygon.edges[element.edges.start].stands_for;
    let is_long = part != Part::Step && outline.noise.is_edge(drawn.length());
    let is_upright = drawn.chord().x.abs().min(drawn.chord().y.abs()) < SAME_POINT;
    if part == Part::Line || (is_long && (is_at_end || part == Part::Facet { is_shared: true })) {
        hold(&|[start, _]| start);
        hold(&|[_, end]| end);
    } else if is_long && is_upright {
        hold(&|[start, end]| end - start);
    }
}
