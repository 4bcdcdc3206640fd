//! The directions in which arcs may leave a corner.
//!
//! Write a direction by its slope m against a reference, and let k be the curvature times √(1 + m²). A gate at
//! (u, v) then allows |k(u² + v² − r²)/2 + mu − v| ≤ r, a strip in the (m, k) plane. The strips leave a convex
//! polygon, so the farthest reach and the arcs that end exactly on a stop are found without any search.

use arcwise_geom::{rotate, unit};
use kurbo::{Point, Vec2};

use super::gates::Gate;
use super::lanes::SHARPEST;
use crate::run::Cone;

/// The steepest slope against the curve's own direction.
const STEEPEST: f64 = 1.0;
/// The reference points at the first gate this many tolerances away; nearer ones give no direction.
const CLEARANCE: f64 = 3.0;
/// The outermost directions give up this share of the reach, for the sake of a better joint.
const REACH_GIVEN_UP: f64 = 0.45;
/// Directions go this share of the way to the edge of what the gates allow, to leave their arcs some room.
const TOWARD_EDGE: f64 = 0.9;

#[derive(Default)]
pub struct Fan {
    /// What it was last opened for, so that the work is not done twice.
    opened: Option<(Point, f64, usize, u32)>,
    reference: Vec2,
    /// The corners of what the gates allow so far, as slopes and curvatures.
    polygon: Vec<Vec2>,
    /// The least and the greatest slope after each gate.
    slopes: Vec<(f64, f64)>,
    /// The farthest stop that one arc can end on, and that arc's slope.
    stop: Option<(usize, f64)>,
}

impl Fan {
    pub fn forget(&mut self) {
        self.opened = None;
    }

    /// Opens the fan at `origin`, toward the gates from `first` on.
    pub fn open(
        &mut self,
        origin: Point,
        cone: Option<Cone>,
        (gates, version): (&[Gate], u32),
        first: usize,
        tolerance: f64,
    ) {
        let key = (origin, gates[first].at, first, version);
        if self.opened.replace(key) == Some(key) {
            return;
        }
        let mut ahead = gates[first..].iter().map(|gate| gate.center - origin);
        let clear = ahead.clone().find(|offset| offset.hypot2() > (CLEARANCE * tolerance).powi(2));
        let along = clear.or(ahead.next_back()).and_then(unit).unwrap_or(Vec2::new(1.0, 0.0));
        self.reference = cone.map_or(along, |cone| cone.axis);
        let steepest = cone.map_or(STEEPEST, |cone| cone.half_angle.tan().min(STEEPEST));
        let sharpest = SHARPEST / tolerance;
        self.polygon.clear();
        self.polygon.extend(
            [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(m, k)| Vec2::new(m * steepest, k * sharpest)),
        );
        self.slopes.clear();
        self.stop = None;
        for (index, gate) in gates.iter().enumerate().skip(first) {
            let offset = gate.center - origin;
            let u = self.reference.dot(offset);
            let v = self.reference.cross(offset);
            let square = offset.hypot2();
            if gate.is_stop && square > 0.0 {
                self.stop = self.slope_onto(Vec2::new(u, square / 2.0), v).map(|slope| (index, slope)).or(self.stop);
            }
            let mut keeps = |room: f64, sign: f64| {
                let power = square - room * room;
                power <= 0.0 || self.clip(Vec2::new(u, power / 2.0) * sign, room + v * sign)
            };
            if !(keeps(gate.left, 1.0) && keeps(gate.right, -1.0)) {
                break;
            }
            let range = self.polygon.iter().fold((STEEPEST, -STEEPEST), |(low, high), corner| {
                (if corner.x < low { corner.x } else { low }, if corner.x > high { corner.x } else { high })
            });
            self.slopes.push(range);
        }
    }

    /// The farthest stop that one arc can end on, with the direction in which that arc leaves.
    pub fn stop(&self) -> Option<(usize, Vec2)> {
        self.stop.map(|(index, slope)| (index, self.direction(slope)))
    }

    /// The direction that reaches farthest, and `pairs` more to either side of it that reach less and less far.
    pub fn directions(&self, pairs: usize) -> impl Iterator<Item = Vec2> {
        let (low, high) = self.slopes.last().copied().unwrap_or_default();
        let best = (low + high) / 2.0;
        let beside = (1..=pairs).flat_map(move |step| {
            let share = 1.0 - REACH_GIVEN_UP * step as f64 / pairs as f64;
            let (low, high) = self.slopes.get((self.slopes.len() as f64 * share) as usize).copied().unwrap_or_default();
            [low, high].map(|edge| best + (edge - best) * TOWARD_EDGE)
        });
        std::iter::once(best).chain(beside).map(|slope| self.direction(slope))
    }

    fn direction(&self, slope: f64) -> Vec2 {
        rotate(self.reference, Vec2::new(1.0, slope).normalize())
    }

    /// The slope at the middle of where the line `normal · x = level` crosses the polygon.
    fn slope_onto(&self, normal: Vec2, level: f64) -> Option<f64> {
        let (mut sum, mut count) = (0.0, 0.0);
        let mut before = *self.polygon.last()?;
        for &corner in &self.polygon {
            let (a, b) = (normal.dot(before) - level, normal.dot(corner) - level);
            if (a > 0.0) != (b > 0.0) {
                sum += before.lerp(corner, a / (a - b)).x;
                count += 1.0;
            }
            before = corner;
        }
        (count > 0.0).then(|| sum / count)
    }

    /// Cuts the polygon to `normal · x ≤ level`, and says whether anything is left.
    #[inline(always)]
    fn clip(&mut self, normal: Vec2, level: f64) -> bool {
        let height = |corner: Vec2| normal.dot(corner) - level;
        let is_out = |corner: &Vec2| height(*corner) > 0.0;
        let crossing = |from: Vec2, to: Vec2| from.lerp(to, height(from) / (height(from) - height(to)));
        let polygon = &mut self.polygon;
        // The polygon is convex, so the corners that go are in one row. Two crossings take their place.
        let Some(first) = polygon.iter().position(is_out) else { return true };
        let end = first + polygon[first..].iter().take_while(|corner| is_out(corner)).count();
        if end - first == polygon.len() {
            return false;
        }
        let entering = crossing(polygon[end - 1], *polygon.get(end).unwrap_or(&polygon[0]));
        let mut first_out = polygon[first];
        if first == 0 {
            // The row may start at the end of the list.
            while let Some(last) = polygon.pop_if(|last| is_out(last)) {
                first_out = last;
            }
        }
        let leaving = crossing(polygon[first.checked_sub(1).unwrap_or(polygon.len() - 1)], first_out);
        polygon[first] = leaving;
        if end == first + 1 {
            polygon.insert(end, entering);
        } else {
            polygon[first + 1] = entering;
            polygon.drain(first + 2..end);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A quarter of the circle of radius 10 that leaves the origin along +x.
    fn gates() -> Vec<Gate> {
        let gate = |step: i32| {
            let angle = f64::from(step) * std::f64::consts::FRAC_PI_2 / 20.0;
            let center = Point::new(10.0 * angle.sin(), 10.0 - 10.0 * angle.cos());
            Gate { center, left: 0.01, right: 0.01, at: angle, is_stop: step == 20 }
        };
        (0..=20).map(gate).collect()
    }

    #[test]
    fn it_finds_the_one_arc_that_ends_on_a_stop() {
        let mut fan = Fan::default();
        fan.open(Point::ZERO, None, (&gates(), 0), 1, 0.01);
        let (stop, direction) = fan.stop().unwrap();
        assert!(stop == 20 && direction.atan2().abs() < 0.003);
    }

    #[test]
    fn its_directions_keep_to_the_cone_even_if_the_stop_is_lost() {
        let cone = Cone { axis: Vec2::from_angle(0.1), half_angle: 0.05 };
        let mut fan = Fan::default();
        fan.open(Point::ZERO, Some(cone), (&gates(), 0), 1, 0.01);
        assert!(fan.stop().is_none() && fan.directions(2).all(|direction| cone.contains(direction)));
    }
}
