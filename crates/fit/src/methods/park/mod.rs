//! The method `park`, after Park, "Optimal single biarc fitting and its applications": each biarc is the member
//! of its family that lies closest to a polygon.
//!
//! The ratios from 1/5 to 5, equations 4 and 6, the base curve and the shares of the tolerance are the paper's. Changed:
//! - The ratio is found by bisection instead of a grid, as the biarcs between two ends never cross. A joint rule
//!   replaces that search.
//! - Each biarc takes the longest stretch that fits, instead of half of one that does not.
//! - The cases that need four arcs meet at the polygon's middle.
//! - The base curve gets a knot wherever a vertex strays, up to one at each.
//! - For samples, equation 4 is itself the bound, and a biarc must also follow the base curve between them.

mod base_curve;
mod ratio;

use arcwise_geom::{ArcSeg, Pose, sample_tangents};
use base_curve::Base;
use kurbo::Point;
use ratio::{Arcs, Goal, Measure, fit_biarc};

use super::biarc;
use crate::choices::Joint;
use crate::run::{End, Run, SMOOTH, Shape};
use crate::spline::Spline;

/// On curves, the polygon gets this share of the tolerance and the biarcs the rest (section 4.2).
const POLYGON_SHARE: f64 = 0.2;

/// A curve is halved at most so many times on its way to that polygon.
const MOST_HALVINGS: u32 = 24;
/// Between samples, a biarc may leave the base curve by this share of the curve's height over the edge, beyond the tolerance.
const BETWEEN_SAMPLES: f64 = 0.005;

/// Section 4.2. A `joint` rule takes the place of the ratio search, as in the paper's comparisons.
pub fn fit_curves(run: &Run, joint: Option<Joint>) -> Spline {
    let mut ends = vec![run.start];
    for index in 0..run.track.curves.len() {
        flatten(run, index as f64, index as f64 + 1.0, MOST_HALVINGS, &mut ends);
    }
    let points: Vec<Point> = ends.iter().map(|end| end.pose.point).collect();
    let tolerance = (1.0 - POLYGON_SHARE) * run.band.limit();
    let mut spline = Spline::new(0.0);
    let mut first = 0;
    while first + 1 < ends.len() {
        let fit = |last: usize, goal| {
            fit_biarc(
                &points[first..=last],
                ends[first].pose,
                ends[last].pose,
                Measure::Polygon,
                joint,
                tolerance,
                goal,
            )
        };
        let mut last = farthest(first, ends.len() - 1, |last| fit(last, Goal::AnyFit).is_some());
        while fit(last, Goal::Closest).is_none_or(|(arcs, _)| spline.push_all(run, &arcs, ends[last].at).is_err()) {
            if last == first + 1 {
                biarc::halve(run, ends[first], ends[last], Joint::Equal, &mut spline);
                break;
            }
            last = first + (last - first) / 2;
        }
        first = last;
    }
    spline
}

/// Section 4.1, with equation 6 on facets and equation 4 on samples. Also returns the distance from the polygon.
pub fn fit_polygon(run: &Run, joint: Option<Joint>) -> (Spline, f64) {
    let points = run.vertices();
    let last_vertex = points.len() - 1;
    let tolerance = run.band.limit();
    let Base { mut tangents, middles } = base_curve::base(&points, run.closed, tolerance)
        .unwrap_or_else(|| Base { tangents: sample_tangents(&points, run.closed), middles: Vec::new() });
    for (end, index) in [(run.start, 0), (run.end, last_vertex)] {
        if end.is_fixed() {
            tangents[index] = end.pose.tangent;
        }
    }
    let measure = if run.shape == Shape::Samples { Measure::Vertices } else { Measure::Polygon };
    let pose = |index: usize| Pose { point: points[index], tangent: tangents[index] };
    let mut spline = Spline::new(0.0);
    let mut to_polygon = 0.0f64;
    let mut first = 0;
    while first < last_vertex {
        let fit = |last: usize, goal| {
            // With few samples, the search can pass through all of them and still stray between them.
            let follows_base = |(arcs, _): &(Arcs, f64)| {
                let is_near = |(middle, edge): (&Point, &[Point])| {
                    let room = tolerance + BETWEEN_SAMPLES * ArcSeg::line(edge[0], edge[1]).distance_to(*middle);
                    arcs.iter().any(|arc| arc.distance_to(*middle) <= room)
                };
                measure == Measure::Polygon
                    || last == first + 1
                    || middles.iter().skip(first).zip(points[first..=last].windows(2)).all(is_near)
            };
            // One edge has no sample for the search to go by.
            let joint =
                if measure == Measure::Vertices && last == first + 1 { joint.or(Some(Joint::Equal)) } else { joint };
            fit_biarc(&points[first..=last], pose(first), pose(last), measure, joint, tolerance, goal)
                .filter(follows_base)
        };
        let mut last = farthest(first, last_vertex, |last| fit(last, Goal::AnyFit).is_some());
        loop {
            let is_placed = fit(last, Goal::Closest).is_some_and(|(arcs, distance)| match measure {
                Measure::Polygon => spline.push_all(run, &arcs, last as f64).is_ok(),
                Measure::Vertices => {
                    to_polygon = to_polygon.max(ratio::distance(&points[first..=last], &arcs, Measure::Polygon));
                    let share = |i: usize| first as f64 + (last - first) as f64 * (i + 1) as f64 / arcs.len() as f64;
                    arcs.iter().enumerate().for_each(|(i, &arc)| spline.push_bounded(arc.into(), share(i), distance));
                    true
                }
            });
            if is_placed {
                break;
            }
            if last == first + 1 {
                follow_edge(
                    run,
                    End::fixed(first as f64, pose(first)),
                    End::fixed(last as f64, pose(last)),
                    &mut spline,
                );
                break;
            }
            last = first + (last - first) / 2;
        }
        first = last;
    }
    (spline, to_polygon)
}

/// An edge that no biarc follows stays a line if the polygon has a break at both its ends.
fn follow_edge(run: &Run, start: End, end: End, spline: &mut Spline) {
    let direction = ArcSeg::line(start.pose.point, end.pose.point).mid_tangent();
    let before = run.track.arriving(start.at).tangent;
    let after = run.track.leaving(end.at).tangent;
    if [before, after].iter().all(|&beside| (beside - direction).hypot() > SMOOTH) {
        spline.push_bounded(ArcSeg::line(start.pose.point, end.pose.point).into(), end.at, 0.0);
    } else {
        biarc::halve(run, start, end, Joint::Equal, spline);
    }
}

/// Appends the ends of chords that stay within the polygon's share of the tolerance. Probes will do, as the biarcs
/// still go through the bound.
fn flatten(run: &Run, from: f64, to: f64, depth: u32, ends: &mut Vec<End>) {
    let chord = ArcSeg::line(run.track.point(from), run.track.point(to));
    let probes = [0.25, 0.5, 0.75].map(|share| run.track.point(from + (to - from) * share));
    let is_flat = chord.farthest_of(&probes) <= POLYGON_SHARE * run.band.limit();
    let is_speck = || chord.length() < run.band.limit() && run.track.length(from, to) < run.band.limit();
    if is_flat || depth == 0 || is_speck() {
        return ends.push(run.end_at(to));
    }
    flatten(run, from, (from + to) / 2.0, depth - 1, ends);
    flatten(run, (from + to) / 2.0, to, depth - 1, ends);
}

/// The farthest vertex after `first` that `fits`, by doubling and then bisection; the next one if none does.
fn farthest(first: usize, last: usize, fits: impl Fn(usize) -> bool) -> usize {
    let (mut reached, mut missed) = (first + 1, last + 1);
    while missed - reached > 1 {
        let next = if missed > last { (2 * reached - first).min(last) } else { (reached + missed) / 2 };
        if fits(next) {
            reached = next;
        } else {
            missed = next;
        }
    }
    reached
}
