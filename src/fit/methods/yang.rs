//! The method `yang`, after Yang, "Approximating NURBS curves by arc splines": interpolate dense biarcs, then turn
//! three arcs into two for as long as the tolerance lasts.
//!
//! The paper moves centres, with one set of formulas for falling curvature and one for rising. In terms of
//! curvature, both are the same step, and lines need no special care.

use kurbo::Point;

use super::biarc;
use crate::fit::run::{End, Run};
use crate::fit::spline::Spline;
use crate::geometry::{ArcSeg, Biarc, Piece, Pose};
use crate::options::Joint;

/// The dense biarcs' error τ₁, as a share of the tolerance.
const DENSE: f64 = 1e-3;
/// A short spiral is this many times closer to its biarc than its two bounding arcs are to each other (theorem 3).
const BOUNDING_RATIO: f64 = 13.5;
/// What the merged arcs may use of the tolerance at the dense joints; the rest is for what lies between those.
const ACTIVE: f64 = 0.99;
/// Curvatures that differ by less, relatively, are equal.
const LEVEL: f64 = 1e-6;

pub fn fit(run: &Run) -> Spline {
    let mut dense = Spline::new(0.0);
    for index in 0..run.track.curves.len() {
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| run.end_at(index as f64 + t));
        interpolate(run, start, middle, 14, &mut dense);
        interpolate(run, middle, end, 14, &mut dense);
    }
    let joints: Vec<(f64, Point)> = dense.steps().iter().map(|step| (step.to, step.piece.end())).collect();
    let mut spline = Spline::new(0.0);
    for step in dense.steps() {
        spline.push_step(step.clone());
        while merge_last_three(run, &joints, &mut spline) {}
    }
    spline
}

/// Samples until the bounding arcs of each interval promise the dense error.
fn interpolate(run: &Run, start: End, end: End, depth: u32, spline: &mut Spline) {
    let length = start.pose.point.distance(end.pose.point);
    let between_bounding_arcs = Biarc::between(start.pose, end.pose)
        .map_or(0.0, |family| length / 2.0 * ((family.alpha / 2.0).tan() - (family.beta / 2.0).tan()).abs());
    let is_dense = between_bounding_arcs / BOUNDING_RATIO <= DENSE * run.band.limit();
    if depth == 0 || length < 2.0 * run.band.limit() {
        return biarc::halve(run, start, end, Joint::SuLiu, spline);
    }
    if !(is_dense && biarc::push_between(run, start, end, Joint::SuLiu, spline)) {
        let middle = run.end_at((start.at + end.at) / 2.0);
        interpolate(run, start, middle, depth - 1, spline);
        interpolate(run, middle, end, depth - 1, spline);
    }
}

fn merge_last_three(run: &Run, joints: &[(f64, Point)], spline: &mut Spline) -> bool {
    let Some(settled) = spline.len().checked_sub(3) else { return false };
    let three: [_; 3] = std::array::from_fn(|i| spline.steps()[settled + i].clone());
    let [Piece::Segment(first), Piece::Segment(second), Piece::Segment(third)] =
        three.each_ref().map(|step| &step.piece)
    else {
        return false;
    };
    spline.truncate(settled);
    let covered = |at: f64| joints.partition_point(|joint| joint.0 <= at);
    let passed = &joints[covered(spline.reached())..covered(three[0].to)];
    let is_merged = two_for_three([first, second, third], passed, ACTIVE * run.band.limit())
        .into_iter()
        .flatten()
        .any(|pair| spline.push_all(run, &pair, three[2].to).is_ok());
    if !is_merged {
        three.into_iter().for_each(|step| spline.push_step(step));
    }
    is_merged
}

/// The pairs that may replace three arcs. `passed` holds the dense joints beside the first of them.
fn two_for_three(arcs: [&ArcSeg; 3], passed: &[(f64, Point)], tolerance: f64) -> [Option<[ArcSeg; 2]>; 2] {
    let start = Pose { point: arcs[0].start, tangent: arcs[0].start_tangent() };
    let end = Pose { point: arcs[2].end, tangent: arcs[2].end_tangent() };
    let Some(family) = Biarc::between(start, end) else { return [None, None] };
    let [a, b, c] = arcs.map(ArcSeg::curvature);
    let level = LEVEL * (b.abs() + 1.0 / start.point.distance(end.point));
    let is_spiral = (b - a) * (c - b) > 0.0 && (b - a).abs().min((c - b).abs()) > level;
    if !is_spiral {
        // The paper stops at a peak of curvature. Arcs on one circle, and the two that straddle the peak, differ so
        // little that they may still be joined; the bound decides.
        return [family.with_start_curvature(a).or_else(|| family.at_share(0.5)), family.with_end_curvature(c)];
    }
    // The first arc may grow until it touches the third arc's circle (equations 10 and 14)…
    let touching = family.with_end_curvature(c);
    let wanted = touching.map_or(b, |[first, _]| first.curvature());
    // …or until it has used up the active tolerance at a joint that it passes (equations 8 and 13).
    let sign = (c - a).signum();
    let limit_at = |&(_, joint): &(f64, Point)| {
        let offset = joint - start.point;
        let power = offset.hypot2() - tolerance * tolerance;
        (power > 0.0).then(|| 2.0 * (sign * start.tangent.cross(offset) + tolerance) / power)
    };
    let active = passed.iter().filter_map(limit_at).fold(f64::INFINITY, f64::min);
    let pair = if sign * wanted <= active { touching } else { family.with_start_curvature(sign * active) };
    [pair, family.with_start_curvature(a)]
}
