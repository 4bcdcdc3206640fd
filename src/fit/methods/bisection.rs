//! The methods `ahn` and `yong`, after Yong, Hu and Sun, "Bisection algorithms for approximating quadratic Bézier
//! curves by G1 arc splines". Along each spiral, single arcs run from one point of the curve to the next, each
//! tangent to the arc before, and one biarc brings the direction back to the curve's.

use super::biarc;
use super::spirals::{Cuts, curvature, spirals};
use crate::fit::run::{End, Run};
use crate::fit::spline::Spline;
use crate::geometry::{ArcSeg, Band, Bezier, Pose, Track};
use crate::options::Joint;

/// A spiral that needs this many times the arcs of plain halving has a near cusp in it, and gets those instead.
const MOST_OVER_HALVING: usize = 4;
/// Halvings of a step's parameter interval.
const BISECTIONS: usize = 16;
/// Longer steps that are tried beyond the first that fails, each this much longer than the last.
const PROBES: usize = 8;
const PROBE: f64 = 1.12;
/// The common errors that are tried, as shares of the tolerance. A single arc hands its tangent's error on to the
/// next, so steps of the whole tolerance can swing ever wider and get ever shorter.
const ERROR_LEVELS: [f64; 5] = [1.0, 0.85, 0.7, 0.55, 0.4];

/// `ahn`: the least number of equal parameter steps that fits, found by doubling and then bisection.
pub fn equal_steps(run: &Run) -> Spline {
    along_spirals(run, |spiral, most_arcs| {
        let with_steps = |steps: usize| {
            let (mut spline, mut from) = (Spline::new(0.0), spiral.start);
            for step in 1..steps {
                from = push_arc(spiral, from, spiral.end.at * step as f64 / steps as f64, &mut spline)?;
            }
            close(spiral, from, &mut spline).then_some(spline)
        };
        let mut doublings = (0..=most_arcs.ilog2()).map(|power| 1 << power);
        let (mut enough, mut best) = doublings.find_map(|steps| Some((steps, with_steps(steps)?)))?;
        let mut too_few = enough / 2;
        while enough - too_few > 1 {
            let steps = (too_few + enough) / 2;
            match with_steps(steps) {
                Some(spline) => (enough, best) = (steps, spline),
                None => too_few = steps,
            }
        }
        Some(best)
    })
}

/// `yong`: each step bisected until its arc has the same error as the others.
pub fn equal_errors(run: &Run) -> Spline {
    along_spirals(run, |spiral, most_arcs| {
        let mut best: Option<Spline> = None;
        for share in ERROR_LEVELS {
            let to_beat = best.as_ref().map_or(most_arcs, Spline::len);
            let level = Run {
                track: spiral.track.clone(),
                band: Band::even(share * spiral.band.limit()),
                breaks: Vec::new(),
                ..*spiral
            };
            if to_beat > 3 {
                best = at_one_level(&level, spiral, to_beat).or(best);
            }
        }
        best
    })
}

/// Single arcs that use all of `level`'s band, until a biarc closes the `spiral` in fewer than `to_beat` arcs.
fn at_one_level(level: &Run, spiral: &Run, to_beat: usize) -> Option<Spline> {
    let (mut spline, mut from) = (Spline::new(0.0), spiral.start);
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

/// Gives `fit_spiral` each spiral as a run of its own, turned so that its curvature rises, as the paper has it.
fn along_spirals(run: &Run, fit_spiral: impl Fn(&Run, usize) -> Option<Spline>) -> Spline {
    let mut spline = Spline::new(0.0);
    for (start, end) in spirals(run, Cuts::InflectionsAndExtrema) {
        let curves = run.track.parts(start.at, end.at).map(|(index, from, to)| run.track.curve(index).part(from, to));
        let mut track = Track { curves: curves.collect() };
        let length = track.end();
        let is_falling =
            curvature(track.curve(0), 0.25).abs() > curvature(track.curve(length as usize - 1), 0.75).abs();
        let mut poses = [start.pose, end.pose];
        if is_falling {
            track.curves.reverse();
            track.curves.iter_mut().for_each(Bezier::reverse);
            poses = [end.pose, start.pose].map(|pose| Pose { tangent: -pose.tangent, ..pose });
        }
        let ends = (End::fixed(0.0, poses[0]), End::fixed(length, poses[1]));
        let spiral = Run { start: ends.0, end: ends.1, ..Run::along(track, run.band) };
        let on_run = |t: f64| if t == length { end.at } else { start.at + (end.at - start.at) * t / length };
        let mut halved = Spline::new(start.at);
        biarc::halve(run, start, end, Joint::Midpoint, &mut halved);
        match fit_spiral(&spiral, MOST_OVER_HALVING * halved.len()) {
            Some(part) => spline.append(if is_falling { part.reversed() } else { part }.carried_over(0.0, on_run)),
            None => spline.append(halved),
        }
    }
    spline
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
