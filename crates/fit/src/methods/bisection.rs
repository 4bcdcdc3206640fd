//! The methods `ahn` and `yong`, after Yong, Hu and Sun, "Bisection algorithms for approximating quadratic Bézier
//! curves by G1 arc splines". Along each spiral, single arcs run from one point of the curve to the next, each
//! tangent to the arc before, and one biarc brings the direction back to the curve's.
//!
//! Curves are split at inflections and extrema of curvature, unless plain halving needs no more arcs. `ahn` finds its
//! count of equal steps by doubling and bisection. Steps that each use the whole tolerance can swing ever wider, so
//! `yong` tries five levels of error, steps predicted from the change of curvature, and those of `ahn`. The fewest win.

use std::f64::consts::FRAC_1_SQRT_2;

use arcwise_geom::{ArcSeg, Band, Bezier, Pose, Track};

use super::biarc::{self};
use super::spirals::{Cuts, curvature, spirals};
use crate::choices::Joint;
use crate::run::{End, Run};
use crate::spline::Spline;

/// Halvings of a step's parameter interval.
const BISECTIONS: usize = 16;
/// Longer steps that are tried beyond the first that fails, each this much longer than the last.
const PROBES: usize = 8;
const PROBE: f64 = 1.12;
/// The common errors that are tried, as shares of the tolerance. Steps of the whole tolerance can swing ever
/// wider, and get ever shorter.
const ERROR_LEVELS: [f64; 5] = [1.0, 0.85, 0.7, 0.55, 0.4];

/// A single arc hands its tangent's error on to the next. From an exact tangent, a first step of this share of the
/// others leaves just the error that each later step hands on unchanged.
const FIRST_STEP: f64 = FRAC_1_SQRT_2;
/// The closing biarc takes a little more than a whole step.
const CLOSING_STEP: f64 = 1.2;
/// In how many parts the change of curvature along a spiral is measured.
const MEASURED_PARTS: usize = 32;

/// `ahn`: the least number of equal parameter steps that fits.
pub fn equal_steps(run: &Run) -> Spline {
    along_spirals(run, by_equal_steps)
}

/// `yong`: each step as long as gives its arc the same error as the others.
pub fn equal_errors(run: &Run) -> Spline {
    along_spirals(run, |spiral, to_beat| {
        let mut best = by_equal_steps(spiral, to_beat);
        let to_beat = |best: &Option<Spline>| best.as_ref().map_or(to_beat, Spline::len);
        best = by_predicted_errors(spiral, to_beat(&best)).or(best);
        for share in ERROR_LEVELS {
            if to_beat(&best) > 3 {
                let level = Run::along(spiral.track.clone(), Band::even(share * spiral.band.limit()));
                best = by_bisected_errors(&level, spiral, to_beat(&best)).or(best);
            }
        }
        best
    })
}

fn by_equal_steps(spiral: &Run, to_beat: usize) -> Option<Spline> {
    fewest_steps(spiral, to_beat, |step, steps| spiral.end.at * step as f64 / steps as f64)
}

/// An arc's error grows with κ′h³, so equal errors are equal steps in the integral of ∛κ′.
fn by_predicted_errors(spiral: &Run, to_beat: usize) -> Option<Spline> {
    let at = |part: f64| spiral.end.at * part / MEASURED_PARTS as f64;
    let sample = |part: usize| {
        let at = at(part as f64).clamp(1e-3, spiral.end.at - 1e-3);
        (spiral.track.point(at), curvature(spiral.track.curve(at as usize), at.fract()))
    };
    let mut sums = vec![0.0];
    for part in 0..MEASURED_PARTS {
        let [(from, before), (to, after)] = [part, part + 1].map(sample);
        sums.push(sums[part] + ((after - before).abs() * from.distance_squared(to)).cbrt());
    }
    let total = Some(sums[MEASURED_PARTS]).filter(|total| total.is_normal())?;
    fewest_steps(spiral, to_beat, |step, steps| {
        let wanted = total * (FIRST_STEP + (step - 1) as f64) / (FIRST_STEP + (steps - 2) as f64 + CLOSING_STEP);
        let part = sums.partition_point(|&sum| sum <= wanted) - 1;
        at(part as f64 + (wanted - sums[part]) / (sums[part + 1] - sums[part]))
    })
}

/// The least number of steps that fits in fewer than `to_beat` arcs, found by doubling and then bisection. The last
/// step is the biarc. `end_of` gives the parameter at which each other step ends, counting from 1.
fn fewest_steps(spiral: &Run, to_beat: usize, end_of: impl Fn(usize, usize) -> f64) -> Option<Spline> {
    let with_steps = |steps: usize| {
        let mut spline = Spline::new(0.0);
        let mut from = spiral.start;
        for step in 1..steps {
            from = push_arc(spiral, from, end_of(step, steps), &mut spline)?;
        }
        close(spiral, from, &mut spline).then_some(spline)
    };
    let most = to_beat.checked_sub(2).filter(|&most| most > 0)?;
    let mut doublings = std::iter::successors(Some(1), |&steps| (steps < most).then(|| most.min(2 * steps)));
    let mut too_few = 0;
    let (mut enough, mut best) = doublings.find_map(|steps| {
        let found = with_steps(steps);
        if found.is_none() {
            too_few = steps;
        }
        Some((steps, found?))
    })?;
    while enough - too_few > 1 {
        let steps = (too_few + enough) / 2;
        match with_steps(steps) {
            Some(spline) => (enough, best) = (steps, spline),
            None => too_few = steps,
        }
    }
    Some(best)
}

/// Single arcs that use all of `level`'s band, until a biarc closes the `spiral` in fewer than `to_beat` arcs.
fn by_bisected_errors(level: &Run, spiral: &Run, to_beat: usize) -> Option<Spline> {
    let mut spline = Spline::new(0.0);
    let mut from = spiral.start;
    while !close(spiral, from, &mut spline) {
        let settled = spline.len();
        let mut fits_to = |at: f64| {
            let fits = push_arc(level, from, at, &mut spline).is_some();
            spline.truncate(settled);
            fits
        };
        let first_limit = bisect(from.at, spiral.end.at, &mut fits_to);
        // An arc that starts askew can fail at one length, and fit again at a greater one by crossing the curve.
        let longer = |i: usize| (from.at + (first_limit - from.at) * PROBE.powi(i as i32)).min(spiral.end.at);
        let fits = match (1..=PROBES).rev().find(|&i| fits_to(longer(i))) {
            Some(i) => bisect(longer(i), longer(i + 1), &mut fits_to),
            None => first_limit,
        };
        // An arc that all but reaches the end would leave the biarc a sliver.
        let at = fits.min(spiral.end.at - (fits - from.at) / 3.0);
        if at <= from.at || settled + 3 >= to_beat {
            return None;
        }
        from = push_arc(level, from, at, &mut spline)?;
    }
    Some(spline)
}

/// The last parameter that `fits`, between one that does and one that does not.
fn bisect(mut fitting: f64, mut straying: f64, fits: &mut impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let at = (fitting + straying) / 2.0;
        if fits(at) {
            fitting = at;
        } else {
            straying = at;
        }
    }
    fitting
}

/// Cuts each drawn curve into spirals for `fit_spiral`, which is told how many arcs to beat. A spiral or a curve for
/// which plain halving needs no more, as one biarc or at a near cusp, gets that instead.
fn along_spirals(run: &Run, fit_spiral: impl Fn(&Run, usize) -> Option<Spline>) -> Spline {
    let halved = |start: End, end: End| {
        let mut spline = Spline::new(start.at);
        biarc::halve(run, start, end, Joint::Midpoint, &mut spline);
        spline
    };
    let mut spline = Spline::new(0.0);
    let all = spirals(run, Cuts::InflectionsAndExtrema);
    for curve in all.chunk_by(|_, (start, _)| start.at.fract() != 0.0) {
        let start = curve[0].0;
        let end = curve[curve.len() - 1].1;
        let whole = halved(start, end);
        let mut in_parts = Spline::new(start.at);
        if whole.len() > 2 {
            for &(start, end) in curve {
                let plain = halved(start, end);
                in_parts.append(rising(run, start, end, |spiral| fit_spiral(spiral, plain.len())).unwrap_or(plain));
            }
        }
        spline.append(if (1..whole.len()).contains(&in_parts.len()) { in_parts } else { whole });
    }
    spline
}

/// Gives `fit` a spiral as a run of its own, turned so that its curvature rises, as the paper has it.
fn rising(run: &Run, start: End, end: End, fit: impl Fn(&Run) -> Option<Spline>) -> Option<Spline> {
    let curves = run.track.parts(start.at, end.at).map(|(index, from, to)| run.track.curve(index).part(from, to));
    let mut track = Track { curves: curves.collect() };
    let length = track.end();
    let is_falling = curvature(track.curve(0), 0.25).abs() > curvature(track.curve(length as usize - 1), 0.75).abs();
    let mut poses = [start.pose, end.pose];
    if is_falling {
        track.curves.reverse();
        track.curves.iter_mut().for_each(Bezier::reverse);
        poses = [end.pose, start.pose].map(|pose| Pose { tangent: -pose.tangent, ..pose });
    }
    let ends = (End::fixed(0.0, poses[0]), End::fixed(length, poses[1]));
    let part = fit(&Run { start: ends.0, end: ends.1, ..Run::along(track, run.band) })?;
    let on_run = |t: f64| if t == length { end.at } else { start.at + (end.at - start.at) * t / length };
    Some(if is_falling { part.reversed() } else { part }.carried_over(0.0, on_run))
}

/// Appends the arc from `from` to the curve's point at `at` if it fits, and returns where it ends.
fn push_arc(run: &Run, from: End, at: f64, spline: &mut Spline) -> Option<End> {
    let arc = ArcSeg::leaving(from.pose.point, from.pose.tangent, run.track.point(at));
    spline.push(run, arc, at).ok()?;
    Some(End::fixed(at, Pose { point: arc.end, tangent: arc.end_tangent() }))
}

/// The closing biarc has Walton and Meek's joint, parallel to the chord, where the shape has one.
fn close(run: &Run, from: End, spline: &mut Spline) -> bool {
    [Joint::SuLiu, Joint::Midpoint].into_iter().any(|joint| biarc::push_between(run, from, run.end, joint, spline))
}
