//! Splits a run into spirals: stretches whose curvature keeps its sign and only rises or only falls.

use arcwise_geom::{Bezier, golden_minimum, turn};

use crate::run::{End, Run, Shape};

/// Curvature samples to a degree of the curve.
const SAMPLES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Cuts {
    Inflections,
    InflectionsAndExtrema,
}

pub fn curvature(curve: &Bezier, t: f64) -> f64 {
    const STEP: f64 = 1e-5;
    let velocity = curve.eval(t).1;
    velocity.cross(curve.eval(t + STEP).1 - curve.eval(t - STEP).1) / (2.0 * STEP * velocity.hypot().powi(3))
}

/// The ends of the run's spirals, in order. Every drawn curve starts a new one. Between samples the curvature is
/// mostly noise, so an interpolated run is cut at each eighth of a turn instead.
pub fn spirals(run: &Run, cuts: Cuts) -> Vec<(End, End)> {
    let mut ends = vec![run.start];
    let mut turned = 0.0;
    for (index, curve) in run.track.curves.iter().enumerate() {
        if run.shape == Shape::Interpolated {
            turned += turn(curve.start_tangent(), curve.end_tangent()).abs();
            if turned > std::f64::consts::FRAC_PI_4 || index + 1 == run.track.curves.len() {
                ends.push(run.end_at(index as f64 + 1.0));
                turned = 0.0;
            }
            continue;
        }
        let mut from = 0.0;
        for t in cut_parameters(curve, cuts) {
            // A spiral shorter than the tolerance would only add slivers.
            if [(from, t), (t, 1.0)].iter().all(|&(a, b)| curve.part(a, b).polygon_length() > 4.0 * run.band.limit()) {
                ends.push(run.end_at(index as f64 + t));
                from = t;
            }
        }
        ends.push(run.end_at(index as f64 + 1.0));
    }
    ends.windows(2).map(|pair| (pair[0], pair[1])).collect()
}

fn cut_parameters(curve: &Bezier, cuts: Cuts) -> Vec<f64> {
    let count = SAMPLES * curve.degree();
    let at = |i: usize| (i as f64 / count as f64).clamp(1e-3, 1.0 - 1e-3);
    let values: Vec<f64> = (0..=count).map(|i| curvature(curve, at(i))).collect();
    let noise = 1e-7 / curve.polygon_length();
    let mut found = Vec::new();
    for i in 1..=count {
        if values[i - 1] * values[i] < 0.0 && (values[i] - values[i - 1]).abs() > noise {
            found.push(golden_minimum(|t| curvature(curve, t).abs(), at(i - 1), at(i)));
        }
        if cuts == Cuts::InflectionsAndExtrema && i < count {
            let (rise, fall) = (values[i] - values[i - 1], values[i] - values[i + 1]);
            if rise * fall > 0.0 && (rise + fall).abs() > noise.max(1e-6 * values[i].abs()) {
                found.push(golden_minimum(|t| -rise.signum() * curvature(curve, t), at(i - 1), at(i + 1)));
            }
        }
    }
    found.sort_by(f64::total_cmp);
    found
}
