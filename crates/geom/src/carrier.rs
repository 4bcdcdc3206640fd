//! The whole line or circle of a segment, held so that many points are quickly measured against it.

use kurbo::{Point, Vec2};

#[derive(Clone, Copy)]
pub struct Carrier {
    pub point: Point,
    /// The unit tangent there.
    pub tangent: Vec2,
    pub curvature: f64,
}

impl Carrier {
    /// Zero on the carrier, and positive to its right. This holds for a line too.
    #[inline]
    pub fn power(&self, point: Point) -> f64 {
        let offset = point - self.point;
        self.curvature * offset.hypot2() - 2.0 * self.tangent.cross(offset)
    }

    /// How far `point` is to the left.
    #[inline]
    pub fn offset_of(&self, point: Point) -> f64 {
        -distance_from_power(self.power(point), self.curvature)
    }

    #[inline]
    pub fn is_within(&self, point: Point, distance: f64) -> bool {
        (self.power(point) - self.curvature * distance * distance).abs() <= 2.0 * distance
    }
}

/// How far a circle passes to the left of a point whose power is `power`. It never falls as the power rises.
#[inline]
pub fn distance_from_power(power: f64, curvature: f64) -> f64 {
    power / (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
}
