//! The end of a stretch, and the way that it would go on.

use arcwise_geom::{ArcSeg, rotate, turn};
use kurbo::{Point, Vec2};

use super::station::{Course, Station};

/// An arm is carried on round at most this angle, in radians.
const MOST_SWEEP: f64 = 2.5;
/// It bends off its own way by at most this angle to reach a point.
const MOST_SWERVE: f64 = 1.0;
/// Its curvature is taken over so many radii, or over at least one.
const CURVATURE_BASE: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Arm {
    /// It heads into the knot.
    pub end: Station,
    /// Its line or circle, from there on.
    pub ahead: ArcSeg,
}

impl Arm {
    /// `stations` lead away from the knot. The arm is carried on for `reach`.
    pub fn new(end: Station, stations: impl Iterator<Item = Point>, reach: f64) -> Self {
        let curvature = match end.course {
            Course::Straight => 0.0,
            Course::Round(center) => end.tangent.cross(center - end.point).signum() / center.distance(end.point),
            Course::Free => {
                let mut behind = end.point;
                for point in stations {
                    behind = point;
                    if behind.distance(end.point) >= CURVATURE_BASE * end.radius {
                        break;
                    }
                }
                let is_long_enough = behind.distance(end.point) >= end.radius;
                if is_long_enough { ArcSeg::arriving(behind, end.point, end.tangent).curvature() } else { 0.0 }
            }
        };
        let length = reach.min(MOST_SWEEP / curvature.abs());
        let half_sweep = curvature * length / 2.0;
        let chord = if half_sweep == 0.0 { length } else { length * half_sweep.sin() / half_sweep };
        let far = end.point + rotate(end.tangent, Vec2::from_angle(half_sweep)) * chord;
        // A flatter arc has no centre that a float could hold.
        let bulge = if half_sweep.abs() < 1e-6 { 0.0 } else { (half_sweep / 2.0).tan() };
        Self { end, ahead: ArcSeg { start: end.point, end: far, bulge } }
    }

    /// The same going straight on, unless it is known to be an arc.
    pub fn straightened(self) -> Self {
        let straight = ArcSeg::line(self.end.point, self.end.point + self.end.tangent * self.ahead.length());
        if self.end.course == Course::Free { Self { ahead: straight, ..self } } else { self }
    }

    /// The tangent arc to `point`, unless that is behind it or far to the side.
    pub fn arc_to(&self, point: Point) -> Option<ArcSeg> {
        (self.swerve_to(point).abs() <= MOST_SWERVE / 2.0)
            .then(|| ArcSeg::leaving(self.end.point, self.end.tangent, point))
    }

    /// The angle by which `point` lies to the left of its way.
    pub fn swerve_to(&self, point: Point) -> f64 {
        let chord = point - self.end.point;
        turn(self.end.tangent, chord) - (self.ahead.curvature() * chord.hypot() / 2.0).clamp(-1.0, 1.0).asin()
    }

    /// The station at the end of an `arc` that starts at the arm. Within `leeway` of its way, it keeps its course.
    pub fn station_after(&self, arc: &ArcSeg, leeway: f64) -> Station {
        let course = if self.ahead.offset_of(arc.end).abs() <= leeway { self.end.course } else { Course::Free };
        Station { point: arc.end, tangent: arc.end_tangent(), course, ..self.end }
    }

    /// How far `point` is from the last radius of its stretch.
    pub fn distance_behind(&self, point: Point) -> f64 {
        self.ahead.part(-self.end.radius / self.ahead.length(), 0.0).distance_to(point)
    }

    /// The first of `points` on its way.
    pub fn first_of(&self, points: impl IntoIterator<Item = Point>) -> Option<Point> {
        points.into_iter().min_by(|&a, &b| self.ahead.share_at(a).total_cmp(&self.ahead.share_at(b)))
    }
}
