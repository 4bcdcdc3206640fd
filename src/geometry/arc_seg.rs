//! Lines and circular arcs, as one type.

use std::f64::consts::PI;

use kurbo::{CubicBez, Point, Rect, Vec2};

use super::vectors::{rotate, turn, unit};

/// A line or a circular arc, by its ends and its bulge, so that a nearly straight arc loses no precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArcSeg {
    pub start: Point,
    pub end: Point,
    /// The tangent of a quarter of the sweep: 0 for a line, 1 for a counter-clockwise semicircle.
    pub bulge: f64,
}

impl ArcSeg {
    pub fn line(start: Point, end: Point) -> Self {
        Self { start, end, bulge: 0.0 }
    }

    /// The arc that leaves `start` along the unit vector `tangent`.
    pub fn leaving(start: Point, tangent: Vec2, end: Point) -> Self {
        let chord = end - start;
        let (across, along, length) = (tangent.cross(chord), tangent.dot(chord), chord.hypot());
        // Two forms of the half-angle tangent; each cancels where the other does not.
        let bulge = if along >= 0.0 { across / (length + along) } else { (length - along) / across };
        Self { start, end, bulge: if length > 0.0 { bulge } else { 0.0 } }
    }

    /// The arc that arrives at `end` along the unit vector `tangent`.
    pub fn arriving(start: Point, end: Point, tangent: Vec2) -> Self {
        Self::leaving(end, -tangent, start).reversed()
    }

    /// The arc through three points, in their order.
    pub fn through(start: Point, via: Point, end: Point) -> Self {
        Self { start, end, bulge: (turn(via - start, end - via) / 2.0).tan() }
    }

    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, bulge: -self.bulge }
    }

    pub fn is_line(&self) -> bool {
        self.bulge == 0.0
    }

    pub fn chord(&self) -> Vec2 {
        self.end - self.start
    }

    /// The angle turned, counter-clockwise positive.
    pub fn sweep(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    /// The cosine and sine of half the sweep.
    pub fn half_turn(&self) -> Vec2 {
        let square = self.bulge * self.bulge;
        Vec2::new(1.0 - square, 2.0 * self.bulge) / (1.0 + square)
    }

    /// Positive when turning left.
    pub fn curvature(&self) -> f64 {
        if self.is_line() { 0.0 } else { 2.0 * self.half_turn().y / self.chord().hypot() }
    }

    /// Infinite for a line.
    pub fn radius(&self) -> f64 {
        self.curvature().abs().recip()
    }

    /// Not finite for a line.
    pub fn center(&self) -> Point {
        let offset = (1.0 - self.bulge * self.bulge) / (4.0 * self.bulge);
        self.start.midpoint(self.end) + self.chord().turn_90() * offset
    }

    pub fn length(&self) -> f64 {
        let chord = self.chord().hypot();
        if self.is_line() { chord } else { chord * self.sweep() / (2.0 * self.half_turn().y) }
    }

    /// The height of the arc over its chord.
    pub fn sagitta(&self) -> f64 {
        self.bulge.abs() * self.chord().hypot() / 2.0
    }

    /// The unit tangent at the middle, which is the chord's direction.
    pub fn mid_tangent(&self) -> Vec2 {
        unit(self.chord()).unwrap_or(Vec2::new(1.0, 0.0))
    }

    pub fn start_tangent(&self) -> Vec2 {
        let half = self.half_turn();
        rotate(self.mid_tangent(), Vec2::new(half.x, -half.y))
    }

    pub fn end_tangent(&self) -> Vec2 {
        rotate(self.mid_tangent(), self.half_turn())
    }

    /// The unit tangent at `share` of the length.
    pub fn tangent_at(&self, share: f64) -> Vec2 {
        rotate(self.mid_tangent(), Vec2::from_angle(self.sweep() * (share - 0.5)))
    }

    pub fn midpoint(&self) -> Point {
        self.start.midpoint(self.end) - self.chord().turn_90() * (self.bulge / 2.0)
    }

    /// The usual cubic for an arc of up to a quarter turn.
    pub fn to_cubic(self) -> CubicBez {
        let handle = self.chord().hypot() * (1.0 + self.bulge * self.bulge) / 3.0;
        CubicBez::new(
            self.start,
            self.start + self.start_tangent() * handle,
            self.end - self.end_tangent() * handle,
            self.end,
        )
    }

    pub fn halves(&self) -> [Self; 2] {
        let middle = self.midpoint();
        let bulge = self.bulge / (1.0 + (1.0 + self.bulge * self.bulge).sqrt());
        [Self { start: self.start, end: middle, bulge }, Self { start: middle, end: self.end, bulge }]
    }

    /// The point at `share` of the length; shares outside 0 to 1 extend the segment.
    pub fn point_at(&self, share: f64) -> Point {
        if share == 1.0 {
            return self.end;
        }
        if self.is_line() {
            return self.start + self.chord() * share;
        }
        let half = self.sweep() / 2.0;
        let scale = (share * half).sin() / self.half_turn().y;
        self.start + rotate(self.chord(), Vec2::from_angle((share - 1.0) * half)) * scale
    }

    /// The part between two shares of the length, on the same line or circle.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self { start: self.point_at(from), end: self.point_at(to), bulge: (self.bulge.atan() * (to - from)).tan() }
    }

    /// The share of the length at which the segment's line or circle comes nearest to `point`.
    /// On a circle, it is measured the short way round from the segment's middle.
    pub fn share_at(&self, point: Point) -> f64 {
        let (tangent, offset) = (self.mid_tangent(), point - self.midpoint());
        let along = tangent.dot(offset);
        if self.is_line() {
            return 0.5 + along / self.chord().hypot();
        }
        let curvature = self.curvature();
        0.5 + (curvature * along).atan2(1.0 - curvature * tangent.cross(offset)) / self.sweep()
    }

    /// How far `point` is to the left of the segment's line or circle.
    pub fn offset_of(&self, point: Point) -> f64 {
        let (curvature, offset) = (self.curvature(), point - self.start);
        -distance_from_power(curvature * offset.hypot2() - 2.0 * self.start_tangent().cross(offset), curvature)
    }

    /// The least and the greatest offset of this segment's points from the line or circle of `carrier`.
    pub fn offsets_from(&self, carrier: &Self) -> (f64, f64) {
        let [first, last] = [self.start, self.end].map(|point| carrier.offset_of(point));
        let mut range = (first.min(last), first.max(last));
        for share in self.parallel_shares(carrier) {
            let offset = carrier.offset_of(self.point_at(share));
            range = (range.0.min(offset), range.1.max(offset));
        }
        range
    }

    /// The shares inside this segment at which it runs parallel to the line or circle of `carrier`.
    pub fn parallel_shares(&self, carrier: &Self) -> impl Iterator<Item = f64> + use<> {
        let (tangent, curvature, bend) = (self.mid_tangent(), self.curvature(), carrier.curvature());
        // The gradient of the carrier's power at this segment's middle, along it and across it.
        let gradient = (self.midpoint() - carrier.start) * bend - carrier.start_tangent().turn_90();
        let (along, across) = (gradient.dot(tangent), tangent.cross(gradient));
        let shares = if self.is_line() {
            [0.5 - along / (bend * self.chord().hypot()), f64::NAN, f64::NAN]
        } else {
            let angle = (-along * curvature / (across * curvature + bend)).atan();
            [angle, angle - PI, angle + PI].map(|angle| 0.5 + angle / self.sweep())
        };
        shares.into_iter().filter(|share| *share > 0.0 && *share < 1.0)
    }

    pub fn nearest_to(&self, point: Point) -> Point {
        let share = self.share_at(point);
        if (0.0..=1.0).contains(&share) {
            self.point_at(share)
        } else if point.distance_squared(self.start) <= point.distance_squared(self.end) {
            self.start
        } else {
            self.end
        }
    }

    pub fn distance_to(&self, point: Point) -> f64 {
        if (0.0..=1.0).contains(&self.share_at(point)) {
            self.offset_of(point).abs()
        } else {
            point.distance(self.start).min(point.distance(self.end))
        }
    }

    pub fn bounds(&self) -> Rect {
        let mut bounds = Rect::from_points(self.start, self.end);
        if self.is_line() {
            return bounds;
        }
        // The arc reaches an extreme of its circle wherever its outward normal runs along an axis.
        let outward = -self.mid_tangent().turn_90() * self.bulge.signum();
        for axis in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0), Vec2::new(0.0, -1.0)] {
            if axis.dot(outward) > self.half_turn().x {
                bounds = bounds.union_pt(self.midpoint() + (axis - outward) * self.radius());
            }
        }
        bounds
    }

    /// The signed area between the arc and its chord.
    pub fn area_over_chord(&self) -> f64 {
        let sweep = self.sweep();
        if sweep.abs() < 1e-4 {
            self.chord().hypot2() * sweep / 12.0
        } else {
            (sweep - sweep.sin()) / (2.0 * self.curvature().powi(2))
        }
    }
}

/// How far a circle passes to the left of a point whose power is `power`.
///
/// For the circle through p with unit tangent t and curvature κ, the power of x is κ|x−p|² − 2 t×(x−p).
/// This holds for a line too.
#[inline]
pub fn distance_from_power(power: f64, curvature: f64) -> f64 {
    power / (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn three_quarters() -> ArcSeg {
        ArcSeg::leaving(Point::new(2.0, 0.0), Vec2::new(0.0, 1.0), Point::new(0.0, -2.0))
    }

    #[test]
    fn measures_a_large_arc_in_both_directions() {
        for (arc, sign) in [(three_quarters(), 1.0), (three_quarters().reversed(), -1.0)] {
            assert!((arc.sweep() - sign * 1.5 * PI).abs() < 1e-12);
            assert!((arc.length() - 3.0 * PI).abs() < 1e-12);
            assert!(arc.center().distance(Point::ZERO) < 1e-12);
            assert!((arc.bounds().area() - 16.0).abs() < 1e-12);
            assert!((arc.share_at(arc.point_at(0.2)) - 0.2).abs() < 1e-12);
            assert!((arc.offset_of(Point::new(-1.5, 0.0)) - sign * 0.5).abs() < 1e-12);
            assert!((arc.area_over_chord() - sign * (3.0 * PI + 2.0)).abs() < 1e-12);
        }
    }

    #[test]
    fn a_nearly_straight_arc_keeps_its_precision() {
        let arc = ArcSeg { start: Point::ZERO, end: Point::new(100.0, 0.0), bulge: 1e-13 };
        assert!((arc.point_at(0.5).y + 5e-12).abs() < 1e-20);
        assert!((arc.distance_to(Point::new(50.0, 1.0)) - 1.0).abs() < 1e-11);
    }
}
