//! The method `yang`, after Yang, "Approximating NURBS curves by arc splines": interpolate dense biarcs, then turn
//! three arcs into two for as long as the tolerance lasts.
//!
//! The paper moves centres, with one set of formulas for falling curvature and one for rising. In terms of
//! curvature, both are the same step, and lines need no special care.
//!
//! Where this differs from the paper:
//! - The active tolerance is measured at the dense joints, and not estimated.
//! - Merges are checked at samples, and only the result is bounded. If that fails, each merge is.
//! - After each merge the last three arcs are tried again, so merging cascades backward.
//! - Arcs across a peak of curvature are merged where the bound allows.

use arcwise_geom::{ArcSeg, Biarc, Piece, Pose};
use kurbo::Point;

use super::biarc;
use crate::choices::Joint;
use crate::run::{End, Run};
use crate::spline::Spline;

/// The dense biarcs' error τ₁, as a share of the tolerance.
const DENSE: f64 = 1e-3;
/// Half a curve is halved at most so many times to get there.
const MOST_HALVINGS: u32 = 14;
/// A short spiral is this many times closer to its biarc than its two bounding arcs are to each other (theorem 3).
const BOUNDING_RATIO: f64 = 13.5;
/// What the merged arcs may use of the tolerance at the dense joints; the rest is for what lies between those.
const ACTIVE: f64 = 0.99;
/// A pair whose samples are within this share is all but sure to pass the bound.
const SAMPLED: f64 = 0.992;
/// Curvatures that differ by less, relatively, are equal.
const LEVEL: f64 = 1e-6;

/// How each step is checked.
#[derive(Clone, Copy, PartialEq)]
enum Check {
    /// At the dense arcs' ends and middles. The result is a draft, which still has to pass the bound.
    Samples,
    Bound,
}

/// A point of the dense spline, with the track parameter beside it.
type Sample = (f64, Point);

pub fn fit(run: &Run) -> Spline {
    // Nearly all arcs are merged away again, and bounding each of them would take most of the time.
    proven(&merged(run, Check::Samples), run).unwrap_or_else(|| merged(run, Check::Bound))
}

fn proven(draft: &Spline, run: &Run) -> Option<Spline> {
    let steps = draft.steps();
    let mut spline = Spline::new(0.0);
    for (index, step) in steps.iter().enumerate() {
        let Piece::Segment(arc) = step.piece else { return None };
        match steps.get(index + 1) {
            Some(next) => spline.push_near(run, arc, step.to, next.to).ok()?,
            None => spline.push(run, arc, step.to).ok()?,
        }
    }
    Some(spline)
}

fn merged(run: &Run, check: Check) -> Spline {
    let mut dense = Spline::new(0.0);
    for index in 0..run.track.curves.len() {
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| run.end_at(index as f64 + t));
        interpolate(run, (start, middle), MOST_HALVINGS, check, &mut dense);
        interpolate(run, (middle, end), MOST_HALVINGS, check, &mut dense);
    }
    let mut samples = Vec::with_capacity(2 * dense.len());
    let mut spline = Spline::new(0.0);
    for (from, step) in dense.into_steps() {
        samples.extend([(from.midpoint(step.to), step.piece.middle()), (step.to, step.piece.end())]);
        spline.push_step(step);
        while merge_last_three(run, &samples, check, &mut spline) {}
    }
    spline
}

/// Samples until the bounding arcs of each interval promise the dense error.
fn interpolate(run: &Run, (start, end): (End, End), depth: u32, check: Check, spline: &mut Spline) {
    let length = start.pose.point.distance(end.pose.point);
    if depth == 0 || length < 2.0 * run.band.limit() {
        return biarc::halve(run, start, end, Joint::SuLiu, spline);
    }
    let bounding = [
        ArcSeg::leaving(start.pose.point, start.pose.tangent, end.pose.point),
        ArcSeg::arriving(start.pose.point, end.pose.point, end.pose.tangent),
    ];
    let between_bounding_arcs = length / 2.0 * (bounding[0].bulge - bounding[1].bulge).abs();
    let is_dense = between_bounding_arcs / BOUNDING_RATIO <= DENSE * run.band.limit();
    let push = match check {
        Check::Samples => draft_between,
        Check::Bound => biarc::push_between,
    };
    if is_dense && push(run, start, end, Joint::SuLiu, spline) {
        return;
    }
    let middle = run.end_at(start.at.midpoint(end.at));
    interpolate(run, (start, middle), depth - 1, check, spline);
    interpolate(run, (middle, end), depth - 1, check, spline);
}

/// Appends the biarc between two ends, if it passes close to the curve's middle.
fn draft_between(run: &Run, start: End, end: End, joint: Joint, draft: &mut Spline) -> bool {
    let Some(arcs) = biarc::between(start.pose, end.pose, joint) else { return false };
    let middle = run.track.point(start.at.midpoint(end.at));
    if arcs.iter().all(|arc| arc.distance_to(middle) > (1.0 - SAMPLED) * run.band.limit()) {
        return false;
    }
    if let [first, second] = arcs[..] {
        let [before, after] = [first, second].map(|arc| arc.chord().hypot());
        draft.push_bounded(first.into(), start.at + (end.at - start.at) * before / (before + after), 0.0);
    }
    draft.push_bounded(arcs[arcs.len() - 1].into(), end.at, 0.0);
    true
}

/// `samples` end where the spline does.
fn merge_last_three(run: &Run, samples: &[Sample], check: Check, spline: &mut Spline) -> bool {
    let Some(three) = spline.steps().last_chunk::<3>().cloned() else { return false };
    let [Piece::Segment(first), Piece::Segment(second), Piece::Segment(third)] =
        three.each_ref().map(|step| &step.piece)
    else {
        return false;
    };
    spline.truncate(spline.len() - 3);
    let count = samples.iter().rev().take_while(|sample| sample.0 > spline.reached()).count();
    let samples = &samples[samples.len() - count..];
    let passed = &samples[..samples.partition_point(|sample| sample.0 <= three[0].to)];
    let is_merged = two_for_three([first, second, third], passed, ACTIVE * run.band.limit(), |pair| match check {
        Check::Bound => spline.push_all(run, &pair, three[2].to).is_ok(),
        Check::Samples => push_if_near(pair, samples, SAMPLED * run.band.limit(), spline),
    });
    if !is_merged {
        three.into_iter().for_each(|step| spline.push_step(step));
    }
    is_merged
}

fn push_if_near([first, second]: [ArcSeg; 2], samples: &[Sample], tolerance: f64, draft: &mut Spline) -> bool {
    let onward = second.directions()[0];
    let (before, after) = samples.split_at(
        samples.iter().rposition(|sample| onward.dot(sample.1 - second.start) <= 0.0).map_or(0, |last| last + 1),
    );
    let Some((&(next_at, next), &(to, _))) = after.first().zip(after.last()) else { return false };
    let (last_at, last) = before.last().copied().unwrap_or((draft.reached(), first.start));
    let share = ArcSeg::line(last, next).share_at(second.start).clamp(0.0, 1.0);
    let is_near = [(first, before), (second, after)].into_iter().all(|(arc, samples)| {
        let circle = arc.carrier();
        samples.iter().all(|sample| circle.is_within(sample.1, tolerance))
    });
    if is_near {
        draft.push_bounded(first.into(), last_at + (next_at - last_at) * share, 0.0);
        draft.push_bounded(second.into(), to, 0.0);
    }
    is_near
}

/// Offers the pairs that may replace three arcs, until one is taken. `passed` holds the samples beside the first arc.
fn two_for_three(
    arcs: [&ArcSeg; 3],
    passed: &[Sample],
    tolerance: f64,
    mut take: impl FnMut([ArcSeg; 2]) -> bool,
) -> bool {
    let start = Pose { point: arcs[0].start, tangent: arcs[0].start_tangent() };
    let end = Pose { point: arcs[2].end, tangent: arcs[2].end_tangent() };
    let Some(family) = Biarc::between(start, end) else { return false };
    let [a, b, c] = arcs.map(ArcSeg::curvature);
    let level = LEVEL * (b.abs() + 1.0 / start.point.distance(end.point));
    let is_spiral = (b - a) * (c - b) > 0.0 && (b - a).abs().min((c - b).abs()) > level;
    if !is_spiral {
        // The paper stops at a peak of curvature. Arcs on one circle, and the two that straddle the peak, differ so
        // little that they may still be joined; the check decides.
        return family.with_start_curvature(a).or_else(|| family.at_share(0.5)).is_some_and(&mut take)
            || family.with_end_curvature(c).is_some_and(take);
    }
    // The first arc may grow until it touches the third arc's circle (equations 10 and 14)…
    let touching = family.with_end_curvature(c);
    let wanted = touching.map_or(b, |[first, _]| first.curvature());
    // …or until it has used up the active tolerance at a joint that it passes (equations 8 and 13).
    let sign = (c - a).signum();
    let limit_at = |&(_, joint): &Sample| {
        let offset = joint - start.point;
        let power = offset.hypot2() - tolerance * tolerance;
        (power > 0.0).then(|| 2.0 * (sign * start.tangent.cross(offset) + tolerance) / power)
    };
    let active = passed.iter().filter_map(limit_at).fold(f64::INFINITY, f64::min);
    let pair = if sign * wanted <= active { touching } else { family.with_start_curvature(sign * active) };
    pair.is_some_and(&mut take) || family.with_start_curvature(a).is_some_and(take)
}
