//! The methods `ahn` and `yong`, after Yong, Hu and Sun, "Bisection algorithms for approximating quadratic Bézier
//! curves by G1 arc splines". Along each spiral, single arcs run from one point of the curve to the next, each
//! tangent to the arc before, and one biarc brings the direction back to the curve's.

use super::biarc;
use super::run::{End, Run};
use super::spirals::{Cuts, spirals};
use super::spline::Spline;
use crate::geometry::{Pose, Segment};
use crate::options::Joint;

/// Doubling stops here; a spiral that needs more steps has a near cusp in it, which halving handles better.
const MOST_STEPS: usize = 1 << 13;
/// Halvings of a step's parameter interval.
const BISECTIONS: usize = 16;

/// `ahn`: the least number of equal parameter steps that fits, found by doubling and then bisection.
pub fn equal_steps(run: &Run) -> Spline {
    along_spirals(run, |start, end| {
        let with_steps = |steps: usize| {
            let (mut spline, mut from) = (Spline::new(start.at), start);
            for step in 1..steps {
                from = push_arc(run, from, start.at + (end.at - start.at) * step as f64 / steps as f64, &mut spline)?;
            }
            close(run, from, end, &mut spline).then_some(spline)
        };
        let mut doublings = (0..=MOST_STEPS.ilog2()).map(|power| 1 << power);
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

/// `yong`: each step bisected until its arc uses the whole tolerance.
pub fn equal_errors(run: &Run) -> Spline {
    along_spirals(run, |start, end| {
        let (mut spline, mut from) = (Spline::new(start.at), start);
        while !close(run, from, end, &mut spline) {
            let settled = spline.len();
            let (mut fits, mut strays) = (from.at, end.at);
            for _ in 0..BISECTIONS {
                let at = (fits + strays) / 2.0;
                *(if push_arc(run, from, at, &mut spline).is_some() { &mut fits } else { &mut strays }) = at;
                spline.truncate(settled);
            }
            // An arc that all but reaches the end would leave the biarc a sliver.
            let at = fits.min(end.at - (fits - from.at) / 3.0);
            if at <= from.at || settled >= MOST_STEPS {
                return None;
            }
            from = push_arc(run, from, at, &mut spline)?;
        }
        Some(spline)
    })
}

fn along_spirals(run: &Run, fit_spiral: impl Fn(End, End) -> Option<Spline>) -> Spline {
    let mut spline = Spline::new(0.0);
    for (start, end) in spirals(run, Cuts::InflectionsAndExtrema) {
        match fit_spiral(start, end) {
            Some(part) => spline.append(part),
            None => biarc::halve(run, start, end, Joint::Midpoint, &mut spline),
        }
    }
    spline
}

/// Appends the arc from `from` to the curve's point at `at` if it fits, and returns where it ends.
fn push_arc(run: &Run, from: End, at: f64, spline: &mut Spline) -> Option<End> {
    let arc = Segment::leaving(from.pose.point, from.pose.tangent, run.track.point(at));
    spline.push(run, arc, at).ok()?;
    Some(End::fixed(at, Pose { point: arc.end, tangent: arc.end_tangent() }))
}

/// The closing biarc has Walton and Meek's joint, parallel to the chord, where the shape has one.
fn close(run: &Run, from: End, end: End, spline: &mut Spline) -> bool {
    [Joint::SuLiu, Joint::Midpoint].into_iter().any(|joint| biarc::push_between(run, from, end, joint, spline))
}
