//! The method `wang`, after Wang and Li, "Auto-adaptable approximation of planar NURBS curve with ellipse arc":
//! each step becomes the conic between its two tangents, with a weight that keeps it an ellipse.
//!
//! The step 2√(δ(2ρ − δ)) corrects a misprint. It doubles while the bound holds, or shrinks until it does. Where the
//! curve asks for a hyperbola, the weight is capped. An inflection gets a pair, and a nearly straight step a circular arc.

use arcwise_geom::{Band, Bezier, Ellipse, Piece, Track, golden_minimum, turn};

use super::biarc;
use super::spirals::{Cuts, curvature, spirals};
use crate::choices::Joint;
use crate::run::{End, Run};
use crate::spline::Spline;

/// The share of the tolerance that is spent on standing circular arcs in for an ellipse in the bound.
const STAND_IN: f64 = 0.1;
/// A step that turns less, in radians, would need an ellipse too large to write well.
const LEAST_TURN: f64 = 1e-3;
/// The same for an ellipse whose minor axis is less than this share of its major.
const THINNEST: f64 = 2e-4;
/// A step that turns this much does not fail for being too straight.
const WELL_TURNED: f64 = 0.02;
/// How many shorter steps are tried before a biarc stands in.
const SHORTER_STEPS: i32 = 6;
/// The weights that are tried in turn where the curve asks for a hyperbola. Toward 1, the ellipse gets ever thinner.
const HEAVIEST_WEIGHTS: [f64; 3] = [0.999, 0.99, 0.9];

/// Convex stretches are fitted on their own, so a pair of elliptical arcs meets at each inflection.
pub fn fit(run: &Run) -> Spline {
    let mut spline = Spline::new(0.0);
    for (mut from, end) in spirals(run, Cuts::Inflections) {
        let first_step = sagitta_step(run, from.at, end.at);
        while from.at < end.at {
            from = push_step(run, from, end, first_step, &mut spline);
        }
    }
    spline
}

/// Appends the longest step that fits toward `end`, and returns where it ends.
fn push_step(run: &Run, from: End, end: End, first_step: f64, spline: &mut Spline) -> End {
    let after = |step: f64| if from.at + 1.25 * step < end.at { run.end_at(from.at + step) } else { end };
    // The paper's step is safe even for a chord. An ellipse can go farther, so it doubles while the bound holds.
    let (mut step, mut best) = (first_step, None);
    loop {
        let to = after(step);
        match elliptical_arc(run, from, to) {
            Some(found) => best = Some((to, found)),
            None if best.is_some() || turn(from.pose.tangent, to.pose.tangent).abs() > WELL_TURNED => break,
            None => {}
        }
        if to.at >= end.at {
            break;
        }
        step *= 2.0;
    }
    // Where the curvature changes fast, as beside an inflection, even that step may be too long.
    let mut shorter =
        (1..=SHORTER_STEPS).map(|count| run.end_at(from.at + (after(step).at - from.at) * 0.7f64.powi(count)));
    match best.or_else(|| shorter.find_map(|to| Some((to, elliptical_arc(run, from, to)?)))) {
        Some((to, (conic, bound))) => {
            spline.push_bounded(conic.into(), to.at, bound);
            to
        }
        None => {
            biarc::halve(run, from, after(step), Joint::Midpoint, spline);
            after(step)
        }
    }
}

/// The parameter step L / M, for the chord L whose sagitta δ on the tightest radius ρ is the tolerance, and the
/// greatest speed M. The paper's L has the wrong dimension; this is 2√(δ(2ρ − δ)).
fn sagitta_step(run: &Run, from: f64, to: f64) -> f64 {
    let curve = run.track.curve(from as usize);
    let base = from.floor();
    let to = to.min(base + 1.0);
    let samples = (0..8).map(|i| from - base + (to - from) * (i as f64 + 0.5) / 8.0);
    let sharpest = samples.clone().map(|t| curvature(curve, t).abs()).fold(0.0, f64::max);
    let fastest = samples.map(|t| curve.eval(t).1.hypot()).fold(0.0, f64::max);
    let sagitta = run.band.limit();
    let chord = 2.0 * (sagitta * (2.0 / sharpest - sagitta).max(sagitta)).sqrt();
    (chord / fastest).min(to - from).max((to - from) * 1e-6).max(to * 1e-12)
}

/// The conic between two ends, with its bound, if it fits.
fn elliptical_arc(run: &Run, start: End, end: End) -> Option<(Bezier, f64)> {
    let (from, to) = (start.pose, end.pose);
    let chord = to.point - from.point;
    let turning = turn(from.tangent, to.tangent);
    let legs = [chord.cross(to.tangent), from.tangent.cross(chord)].map(|leg| leg / from.tangent.cross(to.tangent));
    if turning.abs() < LEAST_TURN || !legs.iter().all(|&leg| leg > 0.0 && leg.is_finite()) {
        return None;
    }
    let apex = from.point + from.tangent * legs[0];
    // Theorem 1: with the weight δ / (H − δ), the conic's shoulder stands as high over the chord as the curve does.
    let height_at = |at: f64| chord.cross(run.track.point(at) - from.point).abs();
    let height = height_at(golden_minimum(|at| -height_at(at), start.at, end.at));
    let apex_height = chord.cross(apex - from.point).abs();
    let wanted = Some(height / (apex_height - height)).filter(|&weight| weight > 0.05)?;
    let mut weights = std::iter::once((turning / 4.0).cos()).chain(HEAVIEST_WEIGHTS).map(|most| wanted.min(most));
    let (conic, ellipse, weight) = weights.find_map(|weight| {
        let conic = Bezier::conic(from.point, apex, to.point, weight);
        let ellipse = Ellipse::of_conic(&conic)?.principal();
        (ellipse.v.hypot() >= THINNEST * ellipse.u.hypot()).then_some((conic, ellipse, weight))
    })?;
    // The shared bound takes circular arcs. Arcs close to both the conic and the curve bound one by the other.
    let rounding = 16.0 * f64::EPSILON * ellipse.u.hypot() / (1.0 - weight).sqrt();
    let stand_in = Run::along(Track { curves: vec![conic.clone()] }, Band::even(STAND_IN * run.band.limit()));
    let arcs = biarc::fit(&stand_in, Joint::Midpoint);
    let segments: Vec<_> = arcs
        .steps()
        .iter()
        .filter_map(|step| if let Piece::Segment(arc) = step.piece { Some(arc) } else { None })
        .collect();
    let mut beside_curve = Spline::new(start.at);
    beside_curve.push_all(run, &segments, end.at).ok()?;
    let bound = beside_curve.deviation() + arcs.deviation() + rounding;
    (bound <= run.band.limit()).then_some((conic, bound))
}
