//! Elliptical arcs, and their exact pieces.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{Affine, Point, Vec2};

use super::arc_seg::ArcSeg;
use super::bezier::Bezier;
use super::piece::{Circle, Piece};
use super::vectors::{keeps_circles, map_vector};

/// A sweep this close to a full turn is one: files round 2π to as few as six digits.
const FULL_TURN_SLACK: f64 = 1e-5;
/// Ends closer than this angle no longer fix the arc between them, so such an arc is held as two.
const NEARLY_CLOSED: f64 = 1e-3;

/// `center + u cos t + v sin t`, for t from `start` through `sweep`. Any affine image of an arc has this form.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    pub center: Point,
    pub u: Vec2,
    pub v: Vec2,
    pub start: f64,
    pub sweep: f64,
}

impl Ellipse {
    pub fn upright(center: Point, radii: Vec2, start: f64, sweep: f64) -> Self {
        Self { center, u: Vec2::new(radii.x, 0.0), v: Vec2::new(0.0, radii.y), start, sweep }
    }

    /// The ellipse of a conic whose middle weight is below 1.
    pub fn of_conic(conic: &Bezier) -> Option<Self> {
        let &[first, apex, last] = conic.controls() else { return None };
        let cosine = apex.weight / (first.weight * last.weight).sqrt();
        let sine_squared = 1.0 - cosine * cosine;
        if sine_squared <= 0.0 {
            return None;
        }
        let middle = first.point.midpoint(last.point);
        let u = (apex.point - middle) * (cosine / sine_squared);
        let v = (last.point - middle) / sine_squared.sqrt();
        let half = cosine.acos();
        Some(Self { center: middle - u * cosine, u, v, start: -half, sweep: 2.0 * half })
    }

    /// The whole ellipse that fits `points` best, algebraically, with `u` its major axis. They have to surround their mean.
    pub fn through(points: &[Point]) -> Option<Self> {
        let mean = points[0] + points.iter().map(|&point| point - points[0]).sum::<Vec2>() / points.len() as f64;
        let size = points.iter().map(|point| point.distance(mean)).fold(0.0, f64::max);
        // The normal equations of ax² + bxy + cy² + dx + ey = 1, each with its right side.
        let mut rows = [[0.0; 6]; 5];
        for Vec2 { x, y } in points.iter().map(|&point| (point - mean) / size) {
            let terms = [x * x, x * y, y * y, x, y, 1.0];
            for (row, factor) in rows.iter_mut().zip(terms) {
                *row = std::array::from_fn(|i| row[i] + factor * terms[i]);
            }
        }
        for pivot in 0..5 {
            let leading = rows[pivot].map(|value| value / rows[pivot][pivot]);
            rows = rows.map(|row| std::array::from_fn(|i| row[i] - row[pivot] * leading[i]));
            rows[pivot] = leading;
        }
        let [a, b, c, d, e] = rows.map(|row| row[5]);
        let center = Vec2::new(b * e - 2.0 * c * d, b * d - 2.0 * a * e) / (4.0 * a * c - b * b);
        let level = 1.0 - (d * center.x + e * center.y) / 2.0;
        let spread = (a - c).hypot(b);
        let [major, minor] = [a + c - spread, a + c + spread].map(|twice| size * (2.0 * level / twice).sqrt());
        let along = Vec2::from_angle((-b).atan2(c - a) / 2.0);
        let u = along * major;
        let v = along.turn_90() * minor;
        (u.is_finite() && v.is_finite() && minor > 0.0).then_some(Self {
            center: mean + center * size,
            u,
            v,
            start: 0.0,
            sweep: TAU,
        })
    }

    pub fn transformed(self, map: Affine) -> Self {
        Self { center: map * self.center, u: map_vector(map, self.u), v: map_vector(map, self.v), ..self }
    }

    /// The same arc with `u` the major axis and `v` the minor one, a quarter turn to its left.
    pub fn principal(self) -> Self {
        let shift = (2.0 * self.u.dot(self.v)).atan2(self.u.hypot2() - self.v.hypot2()) / 2.0;
        let u = self.radial(shift);
        let v = self.radial(shift + FRAC_PI_2);
        let sign = u.cross(v).signum();
        Self { center: self.center, u, v: v * sign, start: (self.start - shift) * sign, sweep: self.sweep * sign }
    }

    /// The exact pieces: a circle or arcs if the ellipse is round, and conics if not.
    pub fn pieces(&self) -> Vec<Piece> {
        let is_full = self.sweep.abs() > TAU - FULL_TURN_SLACK;
        let sweep = if is_full { TAU.copysign(self.sweep) } else { self.sweep };
        let angle_at = |share: f64| self.start + sweep * share;
        let point_at = |share: f64| self.center + self.radial(angle_at(if is_full { share % 1.0 } else { share }));
        let shares = |count: usize| (0..count).map(move |i| (i as f64 / count as f64, (i + 1) as f64 / count as f64));

        if keeps_circles(Affine::new([self.u.x, self.u.y, self.v.x, self.v.y, 0.0, 0.0])) {
            let turn = sweep * self.u.cross(self.v).signum();
            if is_full {
                return vec![Piece::Circle(Circle {
                    center: self.center,
                    radius: self.u.hypot(),
                    clockwise: turn < 0.0,
                })];
            }
            let count = if sweep.abs() > TAU - NEARLY_CLOSED { 2 } else { 1 };
            let bulge = (turn / (4 * count) as f64).tan();
            return shares(count).map(|(a, b)| ArcSeg { start: point_at(a), end: point_at(b), bulge }.into()).collect();
        }
        let count = ((sweep.abs() / FRAC_PI_2 - 1e-9).ceil() as usize).max(1);
        let weight = (sweep / (2 * count) as f64).cos();
        let conic = |(a, b): (f64, f64)| {
            let apex = self.center + self.radial(angle_at((a + b) / 2.0)) / weight;
            Bezier::conic(point_at(a), apex, point_at(b), weight).into()
        };
        shares(count).map(conic).collect()
    }

    fn radial(&self, angle: f64) -> Vec2 {
        let (sine, cosine) = angle.sin_cos();
        self.u * cosine + self.v * sine
    }
}
