//! Narrows what is asked of a run's arcs, so that their images suit its copies too.
//!
//! Where a copy asks for what the original rules out, the original's demand stays, and that copy is not admitted later.

use std::sync::Arc;

use arcwise_geom::{Bezier, Pose, map_vector, rotate, turn};
use kurbo::Vec2;

use super::likeness::Likeness;
use crate::pinches::{Pinch, Pinches};
use crate::run::{Break, Cone, End, Hold, Run};

/// The band is narrowed by so many times the difference between two copies. The extra half is for moving the ends.
const CHARGE: f64 = 1.5;
/// Moving an end turns its arc. Cones keep back as much as the difference turns an arc of so many tolerances…
const SHORT_ARC: f64 = 10.0;
/// …but no more than this share of themselves.
const CONE_RESERVE: f64 = 0.25;

/// `original` with the demands of all its `copies` on top of its own.
pub fn with_demands_of<'a>(original: &Run, copies: impl Iterator<Item = (&'a Run, Likeness)>) -> Run {
    let mut run = original.clone();
    let mut pinches = Vec::new();
    for (copy, likeness) in copies {
        let band = likeness.band_on_original(copy.band);
        run.band.left = run.band.left.min(band.left - CHARGE * likeness.difference);
        run.band.right = run.band.right.min(band.right - CHARGE * likeness.difference);

        let seen = SeenFromOriginal { copy, likeness };
        for (at, own) in run.breaks.iter_mut().enumerate() {
            // A kink may stay only where both have one.
            *own = own.zip(seen.break_at(at as f64)).map(|(own, other)| Break { cone: common(own.cone, other.cone) });
        }
        let [start, end] = seen.ends(original);
        run.start = stricter(run.start, start);
        run.end = stricter(run.end, end);
        pinches.extend(seen.pinches());
    }
    if !pinches.is_empty() {
        pinches.extend(pinches_along(original));
        run.pinches = Some(Arc::new(Pinches::new(pinches)));
    }
    run
}

/// The demands of a copy, in the place and the direction of its original.
struct SeenFromOriginal<'a> {
    copy: &'a Run,
    likeness: Likeness,
}

impl SeenFromOriginal<'_> {
    fn direction(&self, direction: Vec2) -> Vec2 {
        map_vector(self.likeness.map.inverse(), if self.likeness.pairing.is_reversed { -direction } else { direction })
    }

    fn cone(&self, cone: Cone) -> Cone {
        let reserve = self.likeness.difference / (SHORT_ARC * self.copy.band.limit());
        Cone {
            axis: self.direction(cone.axis),
            half_angle: cone.half_angle - reserve.min(CONE_RESERVE * cone.half_angle),
        }
    }

    fn break_at(&self, at: f64) -> Option<Break> {
        let found = self.copy.break_at(self.likeness.pairing.parameter(at).rem_euclid(self.copy.track.end()))?;
        Some(Break { cone: found.cone.map(|cone| self.cone(cone)) })
    }

    /// For the start of `original`, and for its end. Their places mean nothing.
    fn ends(&self, original: &Run) -> [End; 2] {
        if original.closed {
            // The copy may start anywhere, and has no more than a break where the original starts.
            let cone = self.break_at(0.0).and_then(|found| found.cone);
            return [original.start, original.end].map(|end| End { hold: Hold::Free, cone, ..end });
        }
        let Run { start, end, .. } = *self.copy;
        let ends = if self.likeness.pairing.is_reversed { [end, start] } else { [start, end] };
        ends.map(|end| End {
            pose: Pose { tangent: self.direction(end.pose.tangent), ..end.pose },
            cone: end.cone.map(|cone| self.cone(cone)),
            ..end
        })
    }

    fn pinches(&self) -> impl Iterator<Item = Pinch> {
        let back = self.likeness.map.inverse();
        pinches_along(self.copy).into_iter().map(move |pinch| Pinch { center: back * pinch.center, ..pinch })
    }
}

/// A run knows the pinches of its whole path. These are the ones that can bear on it.
fn pinches_along(run: &Run) -> Vec<Pinch> {
    let Some(pinches) = &run.pinches else { return Vec::new() };
    let hull = run.track.curves.iter().map(Bezier::hull).reduce(|a, b| a.union(b)).unwrap_or_default();
    pinches.touching(hull.inflate(run.band.limit(), run.band.limit()))
}

/// The end `own`, taking only the directions that `other` takes too.
fn stricter(own: End, other: End) -> End {
    let aimed = |tangent: Vec2, hold: Hold| End { pose: Pose { tangent, ..own.pose }, hold, ..own };
    match (own.hold, other.hold) {
        (Hold::Within(own_slack), Hold::Within(other_slack)) => {
            let own_cone = Cone { axis: own.pose.tangent, half_angle: own_slack };
            let both = overlap(own_cone, Cone { axis: other.pose.tangent, half_angle: other_slack });
            both.map_or(own, |both| aimed(both.axis, Hold::Within(both.half_angle)))
        }
        (Hold::Within(_), _) => own,
        (_, Hold::Within(_)) if own.accepts(other.pose.tangent) => aimed(other.pose.tangent, other.hold),
        (Hold::Free, Hold::Prefer) if own.accepts(other.pose.tangent) => {
            End { cone: common(own.cone, other.cone), ..aimed(other.pose.tangent, Hold::Prefer) }
        }
        _ => End { cone: common(own.cone, other.cone), ..own },
    }
}

/// The directions that both allow. A side that has no cone allows them all.
fn common(own: Option<Cone>, other: Option<Cone>) -> Option<Cone> {
    own.zip(other).and_then(|(own, other)| overlap(own, other)).or(own).or(other)
}

fn overlap(own: Cone, other: Cone) -> Option<Cone> {
    let apart = turn(own.axis, other.axis);
    let right = (apart - other.half_angle).max(-own.half_angle);
    let left = (apart + other.half_angle).min(own.half_angle);
    let axis = rotate(own.axis, Vec2::from_angle(right.midpoint(left)));
    (right <= left).then_some(Cone { axis, half_angle: (left - right) / 2.0 })
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    fn end(angle: f64, hold: Hold, half_angle: Option<f64>) -> End {
        let tangent = Vec2::from_angle(angle);
        let cone = half_angle.map(|half_angle| Cone { axis: tangent, half_angle });
        End { at: 0.0, pose: Pose { point: Point::ZERO, tangent }, hold, cone }
    }

    #[test]
    fn a_stricter_end_takes_only_what_both_take() {
        let ends = [
            end(0.0, Hold::Free, None),
            end(0.1, Hold::Free, Some(0.2)),
            end(-0.1, Hold::Prefer, Some(0.2)),
            end(0.01, Hold::Within(0.02), None),
            end(-0.01, Hold::Within(0.03), None),
        ];
        for (own, other) in ends.iter().flat_map(|own| ends.iter().map(move |other| (*own, *other))) {
            let both = stricter(own, other);
            for direction in (-100..100).map(|step| Vec2::from_angle((f64::from(step) + 0.3) / 200.0)) {
                assert_eq!(both.accepts(direction), own.accepts(direction) && other.accepts(direction));
            }
        }
    }
}
