//! Lines and circular arcs, as one type.
//!
//! A centre and a radius grow without bound as an arc gets flat, and lose their digits. The bulge just goes to zero, so
//! a line is no special case. Most measures here come from the chord and the bulge without an angle, as the
//! trigonometric functions are slow.

use std::f64::consts::PI;

use kurbo::{CubicBez, Point, Rect, Vec2};

use super::carrier::{Carrier, distance_from_power};
use super::vectors::{box_at, box_round, greater, lesser, rotate, unit};

/// The bulge of a quarter turn, rounded up.
const QUARTER_TURN: f64 = 0.4143;

/// A line or a circular arc, by its ends and its bulge, so that a nearly straight arc loses no precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArcSeg {
    pub start: Point,
    pub end: Point,
    /// The tangent of a quarter of the sweep: 0 for a line, 1 for a counter-clockwise semicircle.
    pub bulge: f64,
}

impl ArcSeg {
    #[inline]
    pub fn line(start: Point, end: Point) -> Self {
        Self { start, end, bulge: 0.0 }
    }

    /// The arc that leaves `start` along the unit vector `tangent`.
    #[inline]
    pub fn leaving(start: Point, tangent: Vec2, end: Point) -> Self {
        let chord = end - start;
        Self { start, end, bulge: half_angle_tangent(tangent, chord, chord.hypot()) }
    }

    /// The arc that arrives at `end` along the unit vector `tangent`.
    #[inline]
    pub fn arriving(start: Point, end: Point, tangent: Vec2) -> Self {
        Self::leaving(end, -tangent, start).reversed()
    }

    /// The arc through three points, in their order.
    pub fn through(start: Point, via: Point, end: Point) -> Self {
        let (first, second) = (via - start, end - via);
        Self { start, end, bulge: half_angle_tangent(first, second, (first.hypot2() * second.hypot2()).sqrt()) }
    }

    #[inline]
    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, bulge: -self.bulge }
    }

    #[inline]
    pub fn is_line(&self) -> bool {
        self.bulge == 0.0
    }

    #[inline]
    pub fn chord(&self) -> Vec2 {
        self.end - self.start
    }

    /// The angle turned, counter-clockwise positive.
    pub fn sweep(&self) -> f64 {
        if self.is_line() { self.bulge } else { 4.0 * self.bulge.atan() }
    }

    /// The cosine and sine of half the sweep.
    #[inline]
    pub fn half_turn(&self) -> Vec2 {
        let square = self.bulge * self.bulge;
        Vec2::new(1.0 - square, 2.0 * self.bulge) / (1.0 + square)
    }

    /// Positive when turning left.
    #[inline]
    pub fn curvature(&self) -> f64 {
        if self.is_line() { 0.0 } else { 2.0 * self.half_turn().y / self.chord().hypot() }
    }

    /// Infinite for a line.
    #[inline]
    pub fn radius(&self) -> f64 {
        self.curvature().abs().recip()
    }

    /// Not finite for a line.
    #[inline]
    pub fn center(&self) -> Point {
        let offset = (1.0 - self.bulge * self.bulge) / (4.0 * self.bulge);
        self.start.midpoint(self.end) + self.chord().turn_90() * offset
    }

    pub fn length(&self) -> f64 {
        let chord = self.chord().hypot();
        let square = self.bulge * self.bulge;
        // For the flat arcs that curves are measured in, the series is as exact as `atan`, and quicker.
        let atan_over_bulge = if square < 5e-3 {
            [11.0, 9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(1.0 / 13.0, |sum, odd| 1.0 / odd - square * sum)
        } else {
            self.bulge.atan() / self.bulge
        };
        chord * (1.0 + square) * atan_over_bulge
    }

    /// The height of the arc over its chord.
    #[inline]
    pub fn sagitta(&self) -> f64 {
        self.bulge.abs() * self.chord().hypot() / 2.0
    }

    /// The unit tangent at the middle, which is the chord's direction.
    #[inline]
    pub fn mid_tangent(&self) -> Vec2 {
        unit(self.chord()).unwrap_or(Vec2::new(1.0, 0.0))
    }

    #[inline]
    pub fn start_tangent(&self) -> Vec2 {
        let half = self.half_turn();
        rotate(self.mid_tangent(), Vec2::new(half.x, -half.y))
    }

    #[inline]
    pub fn end_tangent(&self) -> Vec2 {
        rotate(self.mid_tangent(), self.half_turn())
    }

    /// The tangents at the start and the end, each 1 + bulge² chords long, which takes no root and no division.
    #[inline]
    pub fn directions(&self) -> [Vec2; 2] {
        let chord = self.chord();
        let along = chord * (1.0 - self.bulge * self.bulge);
        let across = chord.turn_90() * (2.0 * self.bulge);
        [along - across, along + across]
    }

    /// The unit tangent at `share` of the length.
    pub fn tangent_at(&self, share: f64) -> Vec2 {
        let angle = self.sweep() * (share - 0.5);
        rotate(self.mid_tangent(), if angle == 0.0 { Vec2::new(1.0, angle) } else { Vec2::from_angle(angle) })
    }

    #[inline]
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
        if self.is_line() || share == 0.0 {
            return self.start + self.chord() * share;
        }
        let half = self.sweep() / 2.0;
        let scale = (share * half).sin() / self.half_turn().y;
        self.start + rotate(self.chord(), Vec2::from_angle((share - 1.0) * half)) * scale
    }

    /// The part between two shares of the length, on the same line or circle.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let bulge = if self.is_line() { self.bulge * (to - from) } else { (self.bulge.atan() * (to - from)).tan() };
        Self { start: self.point_at(from), end: self.point_at(to), bulge }
    }

    /// The share of the length at which the segment's line or circle comes nearest to `point`.
    /// On a circle, it is measured the short way round from the segment's middle.
    pub fn share_at(&self, point: Point) -> f64 {
        let tangent = self.mid_tangent();
        let offset = point - self.midpoint();
        let along = tangent.dot(offset);
        if self.is_line() {
            return 0.5 + along / self.chord().hypot();
        }
        let curvature = self.curvature();
        0.5 + (curvature * along).atan2(1.0 - curvature * tangent.cross(offset)) / self.sweep()
    }

    /// Whether the nearest point of the segment's line or circle is on the segment.
    #[inline]
    pub fn is_beside(&self, point: Point) -> bool {
        let [leaving, arriving] = self.directions();
        let (past_start, past_end) = (leaving.dot(point - self.start), arriving.dot(point - self.end));
        if self.bulge.abs() > 1.0 {
            (past_start >= 0.0) | (past_end <= 0.0)
        } else {
            (past_start >= 0.0) & (past_end <= 0.0) & (past_start > past_end)
        }
    }

    #[inline]
    pub fn carrier(&self) -> Carrier {
        if self.is_line() {
            return Carrier { point: self.start, tangent: self.mid_tangent(), curvature: 0.0 };
        }
        let scale = ((1.0 + self.bulge * self.bulge) * self.chord().hypot()).recip();
        Carrier { point: self.start, tangent: self.directions()[0] * scale, curvature: 4.0 * self.bulge * scale }
    }

    /// How far `point` is to the left of the segment's line or circle.
    #[inline]
    pub fn offset_of(&self, point: Point) -> f64 {
        if self.is_line() { self.mid_tangent().cross(point - self.start) } else { self.carrier().offset_of(point) }
    }

    /// A quick test that is true only if the two are more than `distance` apart. An arc of up to half a turn lies in
    /// the rectangle over its chord, and the sides of two rectangles show most gaps between them.
    #[inline]
    pub fn is_clear_of(&self, other: &Self, distance: f64) -> bool {
        let is_beyond = |own: &Self, other: &Self| {
            let chord = own.chord();
            let [first, last] = [other.start, other.end].map(|point| chord.cross(point - own.start));
            let [own_bow, bow] = [own, other].map(|arc| -arc.bulge / 2.0 * chord.dot(arc.chord()));
            let to_the_left = lesser(first, last) + lesser(0.0, bow) - greater(0.0, own_bow);
            let gap = greater(to_the_left, lesser(0.0, own_bow) - greater(first, last) - greater(0.0, bow));
            gap > 0.0 && gap * gap > distance * distance * chord.hypot2()
        };
        self.bulge.abs() <= 1.0 && other.bulge.abs() <= 1.0 && (is_beyond(self, other) || is_beyond(other, self))
    }

    /// The same, at a little more cost, for two that may run side by side, as an edge and its offset do.
    ///
    /// Along an arc, the power of another circle is a linear function of the place. An arc of less than half a turn
    /// lies in the rectangle over its chord, and in the triangle of its tangents. So the corners of either bound the
    /// power, and they follow from its values at the arc's ends and middle. A line has the same bounds.
    pub fn keeps_away_from(&self, other: &Self, distance: f64) -> bool {
        if self.is_clear_of(other, distance) {
            return true;
        }
        let carrier = other.carrier();
        let [first, middle, last] = [self.start, self.midpoint(), self.end].map(|point| carrier.power(point));
        let bow = middle - first.midpoint(last);
        let apex = first.midpoint(last) + 2.0 * bow / (1.0 - self.bulge * self.bulge);
        let [low, high] = [lesser(first, last), greater(first, last)];
        let least = greater(low + lesser(0.0, bow), lesser(low, apex));
        let most = lesser(high + greater(0.0, bow), greater(high, apex));
        let [least, most] = [least, most].map(|power| distance_from_power(power, carrier.curvature));
        self.bulge.abs() < 1.0 && (least > distance || most < -distance)
    }

    /// Whether `next` starts where this ends, and the two turn too little to meet again.
    #[inline]
    pub fn only_adjoins(&self, next: &Self) -> bool {
        self.end == next.start
            && greater(self.bulge.abs(), next.bulge.abs()) <= QUARTER_TURN
            && self.chord().dot(next.chord()) >= 0.0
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
        let tangent = self.mid_tangent();
        let curvature = self.curvature();
        let bend = carrier.curvature();
        // The gradient of the carrier's power at this segment's middle, along it and across it.
        let gradient = (self.midpoint() - carrier.start) * bend - carrier.start_tangent().turn_90();
        let (along, across) = (gradient.dot(tangent), tangent.cross(gradient));
        let shares = if self.is_line() {
            [0.5 - along / (bend * self.chord().hypot()), f64::NAN, f64::NAN]
        } else {
            self.shares_at_slope(-along * curvature / (across * curvature + bend))
        };
        shares.into_iter().filter(|share| *share > 0.0 && *share < 1.0)
    }

    /// The shares at which the arc's circle has this slope against the chord. NaN stands for one that is off the arc.
    fn shares_at_slope(&self, slope: f64) -> [f64; 3] {
        // The slope at the ends is 2b / (1 − b²), and anything steeper is ruled out without an angle.
        if slope.abs() * (1.0 - self.bulge * self.bulge) > 2.0 * self.bulge.abs() {
            return [f64::NAN; 3];
        }
        let angle = slope.atan();
        let sweep = self.sweep();
        [angle, angle - PI, angle + PI].map(|angle| 0.5 + angle / sweep)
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

    #[inline]
    pub fn distance_to(&self, point: Point) -> f64 {
        if self.is_beside(point) {
            self.offset_of(point).abs()
        } else {
            lesser(point.distance_squared(self.start), point.distance_squared(self.end)).sqrt()
        }
    }

    /// The greatest distance to any of `points`.
    #[inline(always)]
    pub fn farthest_of(&self, points: &[Point]) -> f64 {
        // Nearly always all are beside it, so that case has no branch in its loops.
        if !points.iter().fold(true, |all, &point| all & self.is_beside(point)) {
            return self.farthest_of_any(points);
        }
        let carrier = self.carrier();
        let powers = points.iter().map(|&point| carrier.power(point));
        let range = powers.fold([0.0; 2], |[least, most], power| [lesser(least, power), greater(most, power)]);
        let [least, most] = range.map(|power| distance_from_power(power, carrier.curvature));
        greater(most, -least)
    }

    #[cold]
    fn farthest_of_any(&self, points: &[Point]) -> f64 {
        points.iter().map(|&point| self.distance_to(point)).fold(0.0, f64::max)
    }

    #[inline]
    pub fn bounds(&self) -> Rect {
        let bounds = box_round(box_at(self.start), box_at(self.end));
        let [leaving, arriving] = self.directions();
        if self.bulge.abs() < 1.0 && leaving.x * arriving.x >= 0.0 && leaving.y * arriving.y >= 0.0 {
            return bounds;
        }
        self.with_extremes(bounds)
    }

    /// The arc reaches an extreme of its circle wherever its outward normal runs along an axis.
    fn with_extremes(&self, mut bounds: Rect) -> Rect {
        let outward = -self.mid_tangent().turn_90() * self.bulge.signum();
        let least_cosine = self.half_turn().x;
        for axis in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0), Vec2::new(0.0, -1.0)] {
            if axis.dot(outward) > least_cosine {
                bounds = bounds.union_pt(self.midpoint() + (axis - outward) * self.radius());
            }
        }
        bounds
    }

    /// The signed area between the arc and its chord.
    pub fn area_over_chord(&self) -> f64 {
        let bulge = self.bulge;
        let square = self.bulge * self.bulge;
        // The closed form cancels for a flat arc.
        let share = if square < 1e-3 {
            bulge * (1.0 / 3.0 + square * (1.0 / 15.0 - square * (1.0 / 105.0 - square / 315.0)))
        } else {
            ((1.0 + square).powi(2) * bulge.atan() - bulge * (1.0 - square)) / (8.0 * square)
        };
        self.chord().hypot2() * share
    }
}

/// The tangent of half the angle from `a` to `b`, given the product of their lengths.
fn half_angle_tangent(a: Vec2, b: Vec2, lengths: f64) -> f64 {
    let (across, along) = (a.cross(b), a.dot(b));
    // Two forms of it; each cancels where the other does not.
    let tangent = if along >= 0.0 { across / (lengths + along) } else { (lengths - along) / across };
    if lengths > 0.0 { tangent } else { 0.0 }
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
    fn the_quick_tests_agree_with_exact_measures() {
        let bulges = [-2.5, -1.0, -0.3, 0.0, 0.05, 0.9, 1.7];
        let place = |i: usize| Point::new((i * 37 % 23) as f64 * 0.61 - 5.0, (i * 11 % 19) as f64 * 0.73 - 6.1);
        let mut clear = 0;
        for i in 0..700 {
            let arc = ArcSeg { start: place(i), end: place(i + 3), bulge: bulges[i % 7] };
            let other = ArcSeg { start: place(i / 2 + 5), end: place(i / 2 + 7), bulge: bulges[i / 7 % 7] };
            let points = (0..=64).map(|step| other.point_at(f64::from(step) / 64.0));
            for point in points.clone() {
                let inside = 0.5 - (arc.share_at(point) - 0.5).abs();
                assert!(inside.abs() < 1e-9 || arc.is_beside(point) == (inside > 0.0), "{arc:?} {point}");
                assert!(other.bounds().inflate(1e-9, 1e-9).contains(point));
            }
            let least = points.map(|point| arc.distance_to(point)).fold(f64::INFINITY, f64::min);
            assert!(!arc.is_clear_of(&other, least + 1e-9), "{arc:?} {other:?}");
            assert!(!arc.keeps_away_from(&other, least + 1e-9), "{arc:?} {other:?}");
            clear += usize::from(arc.is_clear_of(&other, least / 2.0));
        }
        assert!(clear > 20, "{clear}");
    }

    #[test]
    fn concentric_arcs_keep_just_their_distance() {
        let arc = |radius: f64| ArcSeg {
            start: Point::new(radius, 0.0),
            end: Point::new(0.0, radius),
            bulge: 0.414_213_562_373,
        };
        for (own, other) in [(arc(5.0), arc(5.1)), (arc(5.1), arc(5.0)), (arc(5.0).reversed(), arc(5.1))] {
            assert!(own.keeps_away_from(&other, 0.099_999) && !own.keeps_away_from(&other, 0.100_001));
        }
    }

    #[test]
    fn flat_arcs_have_the_length_and_area_of_their_circle() {
        for bulge in [-0.08, -0.07, 0.02, 0.031, 0.032, 0.4] {
            let arc = ArcSeg { start: Point::ZERO, end: Point::new(3.0, 4.0), bulge };
            let (sweep, radius) = (arc.sweep(), arc.radius());
            assert!((arc.length() - sweep.abs() * radius).abs() < 1e-14, "{bulge}");
            assert!((arc.area_over_chord() - (sweep - sweep.sin()) * radius * radius / 2.0).abs() < 1e-12, "{bulge}");
        }
    }

    #[test]
    fn a_nearly_straight_arc_keeps_its_precision() {
        let arc = ArcSeg { start: Point::ZERO, end: Point::new(100.0, 0.0), bulge: 1e-13 };
        assert!((arc.point_at(0.5).y + 5e-12).abs() < 1e-20);
        assert!((arc.distance_to(Point::new(50.0, 1.0)) - 1.0).abs() < 1e-11);
    }
}
