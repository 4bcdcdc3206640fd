//! Lines alone, as few as the tolerance allows.
//!
//! Their corners lie outside the curve by as much as their middles lie inside it. That takes 30% fewer lines than
//! corners on the curve would.

use arcwise_geom::{ArcSeg, Band, Bezier, Track};
use kurbo::Point;

use crate::run::Run;
use crate::spline::Spline;

/// The share of the room beside the curve that a corner uses.
const CORNER_ROOM: f64 = 0.97;
/// How often the reach of a line is bisected, and then the share of the tolerance that all lines need.
const BISECTIONS: usize = 8;
/// Among more lines than this, a short last one is not worth the work of evening them out.
const MOST_EVENED: usize = 400;

pub fn fit(run: &Run) -> Spline {
    let [start, end] = [run.start, run.end].map(|end| <(f64, f64)>::from(end.pose.point));
    if start <= end {
        return evenly(run.clone());
    }
    // The two sides of a common edge run opposite ways, and have to get the same lines.
    let mut curves: Vec<Bezier> = run.track.curves.iter().rev().cloned().collect();
    curves.iter_mut().for_each(Bezier::reverse);
    let band = Band { left: run.band.right, right: run.band.left };
    evenly(Run { pinches: run.pinches.clone(), ..Run::along(Track { curves }, band) }).reversed()
}

/// The fewest lines, in the narrowest band that needs no more.
fn evenly(mut run: Run) -> Spline {
    let whole = run.band;
    let mut best = longest_lines(&run);
    let count = best.len() as f64;
    // A line's error grows with the square of its length.
    let (mut low, mut high) = (((count - 1.0) / count).powi(2), 1.0);
    for _ in (0..BISECTIONS / 2).filter(|_| (2..=MOST_EVENED).contains(&(count as usize))) {
        let share = low.midpoint(high);
        run.band = Band { left: share * whole.left, right: share * whole.right };
        match longest_lines(&run) {
            lines if lines.len() <= best.len() => (best, high) = (lines, share),
            _ => low = share,
        }
    }
    best
}

fn longest_lines(run: &Run) -> Spline {
    let mut spline = Spline::new(0.0);
    let (mut corner, mut step) = (run.start.pose.point, 0.25);
    while spline.reached() < run.track.end() {
        let from = spline.reached();
        let (line, to) = [CORNER_ROOM, 0.0]
            .into_iter()
            .find_map(|room| longest_line(run, corner, from, step, room))
            .unwrap_or_else(|| {
                let to = (from + step).min(run.track.end());
                (ArcSeg::line(corner, run.track.point(to)), to)
            });
        if spline.push(run, line, to).is_err() {
            // Only a speck of the curve is so small that the bound finds no line for it.
            spline.push_bounded(line.into(), to, run.track.length(from, to) + corner.distance(run.track.point(from)));
        }
        (corner, step) = (line.end, to - from);
    }
    spline
}

/// From `corner`, which lies beside the parameter `from`. The search starts a `step` farther on.
fn longest_line(run: &Run, corner: Point, from: f64, step: f64, room: f64) -> Option<(ArcSeg, f64)> {
    let line_to = |to: f64| {
        let line = ArcSeg::line(corner, corner_at(run, (from, to), room));
        Spline::new(from).push(run, line, to).is_ok().then_some((line, to))
    };
    let left = run.track.end() - from;
    let at = |step: f64| if step >= left { run.track.end() } else { from + step };
    let mut steps = std::iter::successors(Some(step.min(left)), |step| Some(step / 2.0)).take(40);
    let mut best = steps.find_map(|step| line_to(at(step)))?;
    let mut too_far = at(2.0 * (best.1 - from));
    while let Some(farther) = (best.1 < run.track.end()).then(|| line_to(too_far)).flatten() {
        best = farther;
        too_far = at(2.0 * (best.1 - from));
    }
    for _ in 0..BISECTIONS {
        let middle = best.1.midpoint(too_far);
        match line_to(middle).filter(|_| middle > best.1) {
            Some(farther) => best = farther,
            None => too_far = middle,
        }
    }
    Some(best)
}

/// Beside the end of a `span` of the track, on the side that the span bulges to.
fn corner_at(run: &Run, (from, to): (f64, f64), room: f64) -> Point {
    let pose = run.track.arriving(to);
    if to == run.track.end() {
        return run.end.pose.point;
    }
    let to_left = if run.track.bend(from, to) < 0.0 { run.band.left } else { -run.band.right };
    let pinched = run.pinch_at(pose.point);
    pose.point + pose.tangent.turn_90() * room * to_left.clamp(-pinched, pinched)
}
