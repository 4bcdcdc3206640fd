//! Curves through given points.

use kurbo::{Point, Vec2};

use super::arc_seg::ArcSeg;
use super::bezier::{Bezier, Control, Weighted, keep_after, keep_before};
use super::biarc::Pose;
use super::flaw::Flaw;
use super::piece::Piece;
use super::vectors::unit;

/// Each sweep of the solver at least halves the error, so this many exhaust an f64.
const SWEEPS: usize = 56;
/// A weight below this is subdivided away, as it puts its control point too far off.
const LIGHTEST_WEIGHT: f64 = 0.01;
const MOST_HALVINGS: u32 = 6;

#[derive(Clone, Copy)]
pub enum SplineEnds {
    /// The derivative at each end. Where there is none, the second derivative is zero.
    Open(Option<Vec2>, Option<Vec2>),
    /// The last point repeats the first, and the spline is smooth across it.
    Periodic,
}

/// The cubic spline through two or more points, where `steps[i]` > 0 is the parameter step after point `i`.
pub fn cubic_spline(points: &[Point], steps: &[f64], ends: SplineEnds) -> Vec<Bezier> {
    let last = steps.len();
    let slope = |i: usize| (points[i + 1] - points[i]) / steps[i];
    let mut derivatives = vec![Vec2::ZERO; last + 1];
    // Equal second derivatives where span `before` meets span `after`.
    let smooth = |derivatives: &[Vec2], before: usize, after: usize| {
        let from_before = (slope(before) * 3.0 - derivatives[before]) * steps[after];
        let from_after = (slope(after) * 3.0 - derivatives[after + 1]) * steps[before];
        (from_before + from_after) / (2.0 * (steps[before] + steps[after]))
    };
    for _ in 0..SWEEPS {
        for i in 1..last {
            derivatives[i] = smooth(&derivatives, i - 1, i);
        }
        (derivatives[0], derivatives[last]) = match ends {
            SplineEnds::Open(start, end) => (
                start.unwrap_or((slope(0) * 3.0 - derivatives[1]) / 2.0),
                end.unwrap_or((slope(last - 1) * 3.0 - derivatives[last - 1]) / 2.0),
            ),
            SplineEnds::Periodic => {
                let across = smooth(&derivatives, last - 1, 0);
                (across, across)
            }
        };
    }
    let span = |i: usize| {
        let start = points[i];
        let end = points[i + 1];
        let third = steps[i] / 3.0;
        Bezier::polynomial([start, start + derivatives[i] * third, end - derivatives[i + 1] * third, end])
    };
    (0..last).map(span).collect()
}

/// Lines between points, or curves where both have a unit tangent. A point given twice with two tangents is a corner.
/// A flaw comes with the index of its point.
pub fn pieces_through(samples: &[(Point, Option<Vec2>)]) -> Result<Vec<Piece>, (usize, Flaw)> {
    let mut pieces = Vec::with_capacity(samples.len());
    for (pair, index) in samples.windows(2).zip(1..).filter(|(pair, _)| pair[0].0 != pair[1].0) {
        let poses = [pair[0], pair[1]].map(|(point, tangent)| Some(Pose { point, tangent: tangent? }));
        if let [Some(start), Some(end)] = poses {
            let curves = blended_cubic(start, end).ok_or((index, Flaw::TangentsPointBack))?;
            pieces.extend(curves.into_iter().map(Piece::from));
        } else {
            pieces.push(Piece::line(pair[0].0, pair[1].0));
        }
    }
    if pieces.is_empty() { Err((0, Flaw::TooFewPoints)) } else { Ok(pieces) }
}

/// The rational cubic that blends the two circular arcs through both points, one for each tangent. Where they are
/// the same arc, so is the result. None if the curve would run off to infinity, as when both tangents point back.
pub fn blended_cubic(start: Pose, end: Pose) -> Option<Vec<Bezier>> {
    let chord = end.point - start.point;
    let length = chord.hypot();
    let direction = unit(chord)?;
    let inner = |base: Vec2, tangent: Vec2, sign: f64| {
        let weight = (1.0 + 2.0 * tangent.dot(direction)) / 3.0;
        Weighted { offset: base * weight + tangent * (sign * length / 3.0), weight }
    };
    let outer = |point: Point| Control::plain(point).about(start.point);
    let values =
        [outer(start.point), inner(Vec2::ZERO, start.tangent, 1.0), inner(chord, end.tangent, -1.0), outer(end.point)];
    let mut curves = Vec::new();
    push_with_positive_weights(values, start.point, MOST_HALVINGS, &mut curves)?;
    curves.last_mut()?.move_end(end.point);
    Some(curves)
}

fn push_with_positive_weights(
    values: [Weighted; 4],
    origin: Point,
    depth: u32,
    curves: &mut Vec<Bezier>,
) -> Option<()> {
    if values.iter().all(|value| value.weight >= LIGHTEST_WEIGHT * values[0].weight.max(values[3].weight)) {
        curves.push(Bezier::new(values.map(|value| value.control(origin))));
        return Some(());
    }
    let (mut first, mut second) = (values, values);
    keep_before(&mut first, 0.5);
    keep_after(&mut second, 0.5);
    let depth = depth.checked_sub(1).filter(|_| first[3].weight > 1e-4)?;
    push_with_positive_weights(first, origin, depth, curves)?;
    push_with_positive_weights(second, origin, depth, curves)
}

/// Samples may turn by more than a corner's angle where their curve bends tightly, as at the nose of a wing. They then
/// turn more and more up to there, and less and less after it. Gives the positions of such `turns`, which are a ring.
pub fn tight_bends(turns: &[f64], corner_angle: f64) -> Vec<usize> {
    /// From one sample to the next, the turn of a smooth curve changes by less than this factor…
    const GRADUAL: f64 = 3.0;
    /// …and at most so many in a row are sharp.
    const MOST_SHARP: usize = 3;
    let at = |position: usize| turns[position % turns.len()];
    let is_sharp = |position: usize| at(position).abs() > corner_angle;
    let mut found = Vec::new();
    for before in (0..turns.len()).filter(|&position| !is_sharp(position) && is_sharp(position + 1)) {
        let Some(after) = (before + 2..=before + 1 + MOST_SHARP).find(|&position| !is_sharp(position)) else {
            continue;
        };
        let goes_on = |position: usize| (1.0 / GRADUAL..=GRADUAL).contains(&(at(position) / at(position + 1)));
        if (before..after).all(|position| goes_on(position) && at(position).abs() <= GRADUAL * corner_angle) {
            found.extend((before + 1..after).map(|position| position % turns.len()));
        }
    }
    found
}

/// A unit tangent at each of two or more samples, from the circle through it and its neighbours.
/// When `closed`, the last sample repeats the first.
pub fn sample_tangents(points: &[Point], closed: bool) -> Vec<Vec2> {
    let last = points.len() - 1;
    let at_middle = |before: Point, at: Point, after: Point| {
        let (arriving, leaving) = (at - before, after - at);
        let blend = arriving * leaving.hypot2() + leaving * arriving.hypot2();
        unit(blend).unwrap_or(ArcSeg::line(at, after).mid_tangent())
    };
    let mut tangents = vec![ArcSeg::line(points[0], points[1]).mid_tangent(); last + 1];
    for i in 1..last {
        tangents[i] = at_middle(points[i - 1], points[i], points[i + 1]);
    }
    if closed {
        tangents[0] = at_middle(points[last - 1], points[0], points[1]);
        tangents[last] = tangents[0];
    } else if last > 1 {
        tangents[0] = ArcSeg::arriving(points[0], points[1], tangents[1]).start_tangent();
        tangents[last] = ArcSeg::leaving(points[last - 1], tangents[last - 1], points[last]).end_tangent();
    }
    tangents
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blended_cubic_reproduces_circles_of_any_sweep() {
        for sweep in [0.4, 3.0, 4.5, 5.8] {
            let pose = |angle: f64| Pose {
                point: Vec2::from_angle(angle).to_point(),
                tangent: Vec2::from_angle(angle).turn_90(),
            };
            for curve in blended_cubic(pose(0.0), pose(sweep)).unwrap() {
                assert!(curve.controls().iter().all(|control| control.weight > 0.0));
                assert!((curve.eval(0.37).0.to_vec2().hypot() - 1.0).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn a_natural_spline_matches_the_worked_solution() {
        let points = [(0.0, 0.0), (1.0, 1.0), (2.0, 0.0)].map(Point::from);
        let spans = cubic_spline(&points, &[1.0, 1.0], SplineEnds::Open(None, None));
        assert!(spans[0].eval(0.5).0.distance(Point::new(0.5, 0.6875)) < 1e-14);
    }
}
