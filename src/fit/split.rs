//! Splits a path into stretches, and builds the run for each that is to be fitted.

use kurbo::Vec2;

use super::roles::{Joint, Layout, Role, SMOOTH};
use super::run::{End, Hold, Run, Shape};
use super::{Path, Settings};
use crate::geometry::{Bezier, Pose, Track, unit};
use crate::options::{Method, Polylines};

/// How far the output may turn against a kept neighbour that it should go on from: within the promised 0.05°.
const BESIDE_KEPT: f64 = 0.04f64.to_radians();
/// The same where the neighbour may use as much.
pub const BESIDE_FITTED: f64 = 0.015f64.to_radians();
/// A break in a curve below this is rounding in the file more often than intent.
const NEARLY_SMOOTH: f64 = 1f64.to_radians();
/// Longer runs of curves are cut, to share the work between threads. Each cut costs about one arc.
const LONGEST_RUN: usize = 4096;

/// Consecutive items of one role.
pub struct Stretch {
    pub first: usize,
    pub count: usize,
    is_loop: bool,
}

pub fn stretches(layout: &Layout, path: Path, settings: &Settings) -> Vec<Stretch> {
    let count = layout.len();
    let splits_before = |i: usize| {
        let (role, joint) = (layout.role(i), layout.joint_before(i));
        let is_cut = match role {
            Role::Kept => false,
            Role::Curve if !searches_breaks(path, settings) => joint != Joint::Smooth,
            Role::Curve | Role::Facet => joint == Joint::Corner,
        };
        let is_too_long = role == Role::Curve && i % LONGEST_RUN == LONGEST_RUN - 1 && joint == Joint::Smooth;
        is_cut || is_too_long || role != layout.role(layout.previous(i)) || (i == 0 && !path.closed)
    };
    let starts: Vec<usize> = (0..count).filter(|&i| splits_before(i)).collect();
    let Some(&first) = starts.first() else {
        let angle = |i: &usize| layout.joint_before(*i).angle().unwrap_or(0.0);
        let sharpest = (0..count).rev().max_by(|a, b| angle(a).total_cmp(&angle(b)));
        return sharpest.map(|first| Stretch { first, count, is_loop: true }).into_iter().collect();
    };
    let ends = starts.iter().skip(1).copied().chain([first + count]);
    starts.iter().zip(ends).map(|(&first, end)| Stretch { first, count: end - first, is_loop: false }).collect()
}

/// Whether it is left to the search to keep or smooth each gentle break.
pub fn searches_breaks(path: Path, settings: &Settings) -> bool {
    settings.method == Method::Fewest && !settings.keep_end_tangents && path.only_left.is_none()
}

/// None for a stretch that is kept.
pub fn run(layout: &Layout, stretch: &Stretch, path: Path, settings: &Settings) -> Option<Run> {
    let (first, next) = (stretch.first, stretch.first + stretch.count);
    let shape = match layout.role(first) {
        Role::Kept => return None,
        Role::Curve => Shape::Curves,
        Role::Facet if settings.polylines == Polylines::Smooth => Shape::Samples,
        Role::Facet => Shape::Facets,
    };
    let (has_previous, has_next) = (path.closed || first > 0, path.closed || next < layout.len());
    let mut curves: Vec<Bezier> = Vec::with_capacity(stretch.count);
    let mut breaks = Vec::with_capacity(stretch.count);
    let mut reached = layout.item(layout.previous(first)).piece.end();
    let mut widest_gap = 0.0f64;
    for index in first..next {
        for (part, mut curve) in layout.item(index).piece.beziers().into_iter().enumerate() {
            if curve.start() != reached && (index > first || part > 0 || has_previous) {
                widest_gap = widest_gap.max(curve.start().distance(reached));
                curve.move_start(reached);
            }
            reached = curve.end();
            curves.push(curve);
            breaks.push(part == 0 && path.only_left.is_none() && may_keep_kink(layout, index, shape, settings));
        }
    }
    if has_next && layout.role(next) == Role::Kept {
        let target = layout.item(next).piece.start();
        widest_gap = widest_gap.max(reached.distance(target));
        curves.last_mut()?.move_end(target);
    }
    let track = Track { curves };
    let ends = Ends { layout, shape, is_one_sided: path.only_left.is_some(), settings };
    let (start_tangent, start_hold) = ends.hold(first, 0, has_previous, path.smooth_ends[0]);
    let (end_tangent, end_hold) = ends.hold(next - 1, 1, has_next, path.smooth_ends[1]);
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
fn may_keep_kink(layout: &Layout, index: usize, shape: Shape, settings: &Settings) -> bool {
    let Joint::Gentle(angle) = layout.joint_before(index) else { return false };
    if shape == Shape::Curves {
        return true;
    }
    let previous = layout.previous(index);
    let beside = |i: usize| layout.joint_before(i).angle().unwrap_or(0.0);
    let height = layout.length(previous).max(layout.length(index)) * angle / 8.0;
    height > 0.7 * settings.tolerance
        || (angle > NEARLY_SMOOTH && angle > 1.5 * beside(previous).max(beside(index + 1)))
}

struct Ends<'a> {
    layout: &'a Layout<'a>,
    shape: Shape,
    is_one_sided: bool,
    settings: &'a Settings,
}

impl Ends<'_> {
    /// The direction wanted at the start (`side` 0) or the end (1) of the item `index`, and how firmly.
    fn hold(&self, index: usize, side: usize, has_neighbour: bool, is_smooth_outside: bool) -> (Vec2, Hold) {
        let layout = self.layout;
        let tangent_of = |i: usize, side: usize| {
            let piece = &layout.item(i).piece;
            if side == 0 { piece.start_tangent() } else { piece.end_tangent() }
        };
        let neighbour = if side == 0 { layout.previous(index) } else { index + 1 };
        let is_kept = has_neighbour && layout.role(neighbour) == Role::Kept;
        let is_curve = self.shape == Shape::Curves;
        // A joint that is smooth only past a hook or a speck goes by the directions that are seen.
        let exact = [tangent_of(index, side), tangent_of(neighbour, 1 - side)];
        let seen = [layout.directions(index)[side], layout.directions(neighbour)[1 - side]];
        let [own, other] = if (exact[0] - exact[1]).hypot() <= SMOOTH { exact } else { seen };
        match layout.joint_before(index + side) {
            // A direction only a hair off the curve's own may start on the forbidden side.
            Joint::Smooth if self.is_one_sided => (own, Hold::Within(0.0)),
            Joint::Smooth if is_kept => (other, Hold::Within(BESIDE_KEPT)),
            Joint::Smooth => (unit(own + other).unwrap_or(own), Hold::Within(BESIDE_FITTED)),
            _ if !has_neighbour && is_smooth_outside => (tangent_of(index, side), Hold::Within(BESIDE_FITTED)),
            _ if is_curve && (self.settings.keep_end_tangents || self.settings.method != Method::Fewest) => {
                (layout.directions(index)[side], Hold::Within(BESIDE_FITTED))
            }
            Joint::Gentle(angle) if is_kept && (!is_curve || angle <= NEARLY_SMOOTH) => {
                (layout.directions(neighbour)[1 - side], Hold::Prefer)
            }
            _ => (layout.directions(index)[side], Hold::Free),
        }
    }
}
