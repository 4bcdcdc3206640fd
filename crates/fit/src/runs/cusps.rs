//! Places where a curve turns more tightly than the tolerance can tell from a corner.

use arcwise_geom::{Bezier, Endpoint, golden_minimum, unit};
use kurbo::Vec2;
use smallvec::SmallVec;

/// The cosine of 20°. A curve that turns more within half the tolerance of its end has a hook there.
const HOOK_COSINE: f64 = 0.94;

/// The parameters inside `curve` at which it stops, or turns back with a radius below `tolerance`.
pub fn cusps(curve: &Bezier, tolerance: f64) -> SmallVec<[f64; 2]> {
    let mut found = SmallVec::new();
    let chord = curve.end() - curve.start();
    // A curve whose every leg advances along the chord cannot turn back.
    let advances = |leg: Vec2| leg.dot(chord) >= 0.2 * leg.hypot() * chord.hypot();
    if chord.hypot2() > 0.0 && curve.controls().windows(2).all(|leg| advances(leg[1].point - leg[0].point)) {
        return found;
    }
    let count = 8 * curve.degree();
    let speed = |t: f64| curve.eval(t).1.hypot2();
    let speeds: SmallVec<[f64; 32]> = (0..=count).map(|i| speed(i as f64 / count as f64)).collect();
    let least_square = least_harmless_speed(curve, tolerance, 1.0 / count as f64).powi(2);
    for i in (0..=count).filter(|&i| speeds[i] <= least_square) {
        let before = i.saturating_sub(1);
        let after = (i + 1).min(count);
        if speeds[i] > speeds[before] || speeds[i] > speeds[after] || (i > 0 && speeds[i] == speeds[before]) {
            continue;
        }
        let t = golden_minimum(speed, before as f64 / count as f64, after as f64 / count as f64);
        let velocity = curve.eval(t).1;
        let acceleration = (curve.eval(t + 1e-6).1 - curve.eval(t - 1e-6).1) / 2e-6;
        let is_inside = curve.part(found.last().copied().unwrap_or(0.0), t).polygon_length() > tolerance / 2.0
            && curve.part(t, 1.0).polygon_length() > tolerance / 2.0;
        // At the least speed, the acceleration is square to the velocity, so the radius is v² / a.
        if is_inside && velocity.hypot2() < tolerance * acceleration.hypot() {
            found.push(t);
        }
    }
    found
}

/// A cubic that is faster than this has no cusp within `step` of that parameter. Infinite for other curves.
fn least_harmless_speed(curve: &Bezier, tolerance: f64, step: f64) -> f64 {
    let Some([a, b, c, d]) = curve.plain_cubic() else { return f64::INFINITY };
    let acceleration = 6.0 * ((c - b) - (b - a)).hypot().max(((d - c) - (c - b)).hypot());
    (tolerance * acceleration).sqrt() + acceleration * step
}

/// The direction in which `curve` is seen to run at its start or end, where a tiny hook hides it from the tangent.
pub fn direction_past_hook(curve: &Bezier, end: Endpoint, tolerance: f64) -> Option<Vec2> {
    let controls = curve.controls();
    let (tip, next) = end.pick([(0, 1), (curve.degree(), curve.degree() - 1)]);
    let origin = controls[tip].point;
    let length = curve.polygon_length();
    if origin.distance_squared(controls[next].point) > 2.0 * tolerance * length || length < 2.0 * tolerance {
        return None;
    }
    let mut step = tolerance / (2.0 * length * curve.degree() as f64);
    let away = loop {
        let away = curve.eval(end.pick([step, 1.0 - step])).0 - origin;
        if away.hypot() >= tolerance / 2.0 || step > 0.3 {
            break unit(away)?;
        }
        step *= (tolerance / away.hypot()).sqrt().min(4.0);
    };
    let (seen, tangent) = end.pick([(away, curve.start_tangent()), (-away, curve.end_tangent())]);
    (seen.dot(tangent) < HOOK_COSINE).then_some(seen)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{TOLERANCE, cubic};

    #[test]
    fn a_cusp_is_found_and_a_wide_loop_is_none() {
        let found = cusps(&cubic([(0.0, 0.0), (10.0, 10.0), (0.0, 10.0), (10.0, 0.0)]), TOLERANCE);
        assert!(matches!(found[..], [t] if (t - 0.5).abs() < 1e-6));
        assert!(cusps(&cubic([(0.0, 0.0), (30.0, 10.0), (-20.0, 10.0), (10.0, 0.0)]), TOLERANCE).is_empty());
    }

    #[test]
    fn a_tiny_handle_does_not_give_the_direction() {
        let hooked = cubic([(0.0, 0.0), (0.0, 1e-4), (10.0, 0.0), (20.0, 5.0)]);
        assert!(direction_past_hook(&hooked, Endpoint::Start, TOLERANCE).unwrap().x > 0.99);
        assert_eq!(direction_past_hook(&hooked, Endpoint::End, TOLERANCE), None);
    }
}
