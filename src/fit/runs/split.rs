//! Splits a path into stretches, and builds the run for each that is to be fitted.

use kurbo::Vec2;

use super::classify::{Classified, Continuity, Treatment};
use crate::fit::path::{Leeway, Path};
use crate::fit::run::{BESIDE_FITTED, End, Hold, Run, SMOOTH, Shape};
use crate::fit::settings::FitSettings;
use crate::geometry::{Bezier, Endpoint, Pose, Track, unit};
use crate::options::{Method, Polylines};

/// How far the output may turn against a kept neighbour that it should go on from: within the promised 0.05°.
const BESIDE_KEPT: f64 = 0.04f64.to_radians();
/// A break in a curve below this is rounding in the file more often than intent.
const NEARLY_SMOOTH: f64 = 1f64.to_radians();
/// Longer runs of curves are cut, to share the work between threads. Each cut costs about one arc.
const LONGEST_RUN: usize = 4096;

/// Consecutive pieces of one treatment.
pub struct Stretch {
    pub first: usize,
    pub count: usize,
    is_loop: bool,
}

pub fn stretches(classified: &Classified, path: Path, settings: &FitSettings) -> Vec<Stretch> {
    let count = classified.len();
    let splits_before = |i: usize| {
        let (treatment, joint) = (classified.treatment(i), classified.joint_before(i));
        let is_cut = match treatment {
            Treatment::Kept => false,
            Treatment::Curve if !path.searches_breaks(settings) => joint != Continuity::Smooth,
            Treatment::Curve | Treatment::Facet => joint == Continuity::Corner,
        };
        let is_too_long =
            treatment == Treatment::Curve && i % LONGEST_RUN == LONGEST_RUN - 1 && joint == Continuity::Smooth;
        is_cut || is_too_long || treatment != classified.treatment(classified.previous(i)) || (i == 0 && !path.closed)
    };
    let starts: Vec<usize> = (0..count).filter(|&i| splits_before(i)).collect();
    let Some(&first) = starts.first() else {
        let angle = |i: &usize| classified.joint_before(*i).angle().unwrap_or(0.0);
        let sharpest = (0..count).rev().max_by(|a, b| angle(a).total_cmp(&angle(b)));
        return sharpest.map(|first| Stretch { first, count, is_loop: true }).into_iter().collect();
    };
    let ends = starts.iter().skip(1).copied().chain([first + count]);
    starts.iter().zip(ends).map(|(&first, end)| Stretch { first, count: end - first, is_loop: false }).collect()
}

/// None for a stretch that is kept.
pub fn run_of(classified: &Classified, stretch: &Stretch, path: Path, settings: &FitSettings) -> Option<Run> {
    let (first, next) = (stretch.first, stretch.first + stretch.count);
    let shape = match classified.treatment(first) {
        Treatment::Kept => return None,
        Treatment::Curve => Shape::Curves,
        Treatment::Facet if settings.polylines == Polylines::Smooth => Shape::Samples,
        Treatment::Facet => Shape::Facets,
    };
    let (has_previous, has_next) = (path.closed || first > 0, path.closed || next < classified.len());
    let mut curves: Vec<Bezier> = Vec::with_capacity(stretch.count);
    let mut breaks = Vec::with_capacity(stretch.count);
    let mut reached = classified.piece(classified.previous(first)).shape.end();
    let mut widest_gap = 0.0f64;
    for index in first..next {
        for (nth, mut curve) in classified.piece(index).shape.beziers().into_iter().enumerate() {
            if curve.start() != reached && (index > first || nth > 0 || has_previous) {
                widest_gap = widest_gap.max(curve.start().distance(reached));
                curve.move_start(reached);
            }
            reached = curve.end();
            curves.push(curve);
            breaks.push(
                nth == 0 && path.leeway == Leeway::BothSides && may_keep_kink(classified, index, shape, settings),
            );
        }
    }
    if has_next && classified.treatment(next) == Treatment::Kept {
        let target = classified.piece(next).shape.start();
        widest_gap = widest_gap.max(reached.distance(target));
        curves.last_mut()?.move_end(target);
    }
    let track = Track { curves };
    let ends = Ends { classified, shape, is_one_sided: path.leeway != Leeway::BothSides, settings };
    let (start_tangent, start_hold) = ends.hold(first, Endpoint::Start, has_previous, path.smooth_ends[0]);
    let (end_tangent, end_hold) = ends.hold(next - 1, Endpoint::End, has_next, path.smooth_ends[1]);
    let end = |at: f64, tangent, hold| End { at, pose: Pose { point: track.point(at), tangent }, hold };
    // One control point can be moved from both ends of its curve.
    let spent = 2.0 * widest_gap;
    Some(Run {
        shape,
        start: end(0.0, start_tangent, start_hold),
        end: end(track.end(), end_tangent, end_hold),
        track,
        closed: stretch.is_loop,
        breaks,
        band: path.band(settings.tolerance - spent),
        spent,
    })
}

/// Between facets, a kink stays only where the polygon itself shows one: at a vertex that is sharper than both its
/// neighbours, or between facets too coarse for a smooth curve to follow.
fn may_keep_kink(classified: &Classified, index: usize, shape: Shape, settings: &FitSettings) -> bool {
    let Continuity::Gentle(angle) = classified.joint_before(index) else { return false };
    if shape == Shape::Curves {
        return true;
    }
    let previous = classified.previous(index);
    let beside = |i: usize| classified.joint_before(i).angle().unwrap_or(0.0);
    let height = classified.length(previous).max(classified.length(index)) * angle / 8.0;
    height > 0.7 * settings.tolerance
        || (angle > NEARLY_SMOOTH && angle > 1.5 * beside(previous).max(beside(index + 1)))
}

struct Ends<'a> {
    classified: &'a Classified<'a>,
    shape: Shape,
    is_one_sided: bool,
    settings: &'a FitSettings,
}

impl Ends<'_> {
    /// The direction wanted at one end of the piece `index`, and how firmly.
    fn hold(&self, index: usize, end: Endpoint, has_neighbour: bool, is_smooth_outside: bool) -> (Vec2, Hold) {
        let classified = self.classified;
        let neighbour = end.pick([classified.previous(index), index + 1]);
        let is_kept = has_neighbour && classified.treatment(neighbour) == Treatment::Kept;
        let is_curve = self.shape == Shape::Curves;
        // A joint that is smooth only past a hook or a speck goes by the directions that are seen.
        let meeting = [(index, end), (neighbour, end.opposite())];
        let exact = meeting.map(|(index, end)| classified.piece(index).shape.tangent_at(end));
        let seen = meeting.map(|(index, end)| end.pick(classified.directions(index)));
        let [own, other] = if (exact[0] - exact[1]).hypot() <= SMOOTH { exact } else { seen };
        match classified.joint_before(end.pick([index, index + 1])) {
            // A direction only a hair off the curve's own may start on the forbidden side.
            Continuity::Smooth if self.is_one_sided => (own, Hold::Within(0.0)),
            Continuity::Smooth if is_kept => (other, Hold::Within(BESIDE_KEPT)),
            Continuity::Smooth => (unit(own + other).unwrap_or(own), Hold::Within(BESIDE_FITTED)),
            _ if !has_neighbour && is_smooth_outside => (exact[0], Hold::Within(BESIDE_FITTED)),
            _ if is_curve && (self.settings.keep_end_tangents || self.settings.method != Method::Fewest) => {
                (seen[0], Hold::Within(BESIDE_FITTED))
            }
            Continuity::Gentle(angle) if is_kept && (!is_curve || angle <= NEARLY_SMOOTH) => (seen[1], Hold::Prefer),
            _ => (seen[0], Hold::Free),
        }
    }
}
