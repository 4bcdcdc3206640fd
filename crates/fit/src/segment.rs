//! Lines and arcs as the library hands them out.

use std::f64::consts::TAU;

use arcwise_geom::{ArcSeg, Bezier, Circle, Control, Piece, turn};
use kurbo::{Affine, Point, Vec2};

/// A conic's length is that of arcs which follow it within this share of its size.
const CONIC_ACCURACY: f64 = 1e-10;

/// One piece of an arc spline. Angles run from the x axis toward the y axis.
///
/// ```
/// use arcwise_fit::Segment;
/// use arcwise_fit::kurbo::{Point, Vec2};
/// use std::f64::consts::PI;
///
/// let half = Segment::Arc { start: Point::new(2.0, 0.0), end: Point::new(-2.0, 0.0), bulge: 1.0 };
/// assert_eq!((half.start(), half.end()), (Point::new(2.0, 0.0), Point::new(-2.0, 0.0)));
/// assert_eq!((half.center(), half.radius()), (Some(Point::ORIGIN), Some(2.0)));
/// assert_eq!((half.sweep(), half.length()), (PI, 2.0 * PI));
/// assert!(half.eval(0.5).distance(Point::new(0.0, 2.0)) < 1e-12);
/// assert!((half.tangent(0.5) - Vec2::new(-1.0, 0.0)).hypot() < 1e-12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Segment {
    /// A straight line.
    Line {
        /// Its first point.
        start: Point,
        /// Its last point.
        end: Point,
    },
    /// A circular arc.
    Arc {
        /// Its first point.
        start: Point,
        /// Its last point.
        end: Point,
        /// The tangent of a quarter of its sweep, positive from the x axis toward the y axis.
        bulge: f64,
    },
    /// A whole circle. By itself it starts on the side of +x and runs toward +y; its contour may reverse that.
    Circle {
        /// Its centre.
        center: Point,
        /// Its radius.
        radius: f64,
    },
    /// An elliptical arc as a rational quadratic Bézier curve. Only [`Method::Wang`](crate::Method::Wang) gives these.
    Conic {
        /// Its control points.
        points: [Point; 3],
        /// The weight of the middle one, below 1.
        weight: f64,
    },
}

/// A curve has to be a conic.
pub fn segment_of(piece: &Piece) -> Segment {
    match piece {
        Piece::Segment(line) if line.is_line() => Segment::Line { start: line.start, end: line.end },
        Piece::Segment(arc) => Segment::Arc { start: arc.start, end: arc.end, bulge: arc.bulge },
        Piece::Circle(circle) => Segment::Circle { center: circle.center, radius: circle.radius },
        Piece::Curve(conic) => {
            let Control { point, weight } = conic.controls()[1];
            Segment::Conic { points: [conic.start(), point, conic.end()], weight }
        }
    }
}

impl Segment {
    /// Its first point.
    pub fn start(&self) -> Point {
        self.piece().start()
    }

    /// Its last point, which is exactly the first of the next in its contour.
    pub fn end(&self) -> Point {
        self.piece().end()
    }

    /// The centre of its circle or ellipse. `None` for a line.
    pub fn center(&self) -> Option<Point> {
        match *self {
            Self::Line { .. } => None,
            Self::Arc { start, end, bulge } => (bulge != 0.0).then(|| ArcSeg { start, end, bulge }.center()),
            Self::Circle { center, .. } => Some(center),
            Self::Conic { points: [start, apex, end], weight } => {
                Some(apex + (start.midpoint(end) - apex) / (1.0 - weight * weight))
            }
        }
    }

    /// The radius of its circle, which is positive. `None` for a line and for an elliptical arc.
    pub fn radius(&self) -> Option<f64> {
        match *self {
            Self::Line { .. } | Self::Conic { .. } => None,
            Self::Arc { start, end, bulge } => (bulge != 0.0).then(|| ArcSeg { start, end, bulge }.radius()),
            Self::Circle { radius, .. } => Some(radius),
        }
    }

    /// The angle by which its direction turns, in radians. 0 for a line.
    pub fn sweep(&self) -> f64 {
        match self.piece() {
            Piece::Segment(arc) => arc.sweep(),
            Piece::Circle(_) => TAU,
            Piece::Curve(conic) => turn(conic.start_tangent(), conic.end_tangent()),
        }
    }

    /// Its length along itself.
    pub fn length(&self) -> f64 {
        match self.piece() {
            conic @ Piece::Curve(_) => conic.segments(CONIC_ACCURACY * conic.length()).iter().map(ArcSeg::length).sum(),
            exact => exact.length(),
        }
    }

    /// The point at `t`, which runs from 0 at the start to 1 at the end: evenly, but for an elliptical arc.
    pub fn eval(&self, t: f64) -> Point {
        match self.piece() {
            Piece::Segment(arc) => arc.point_at(t),
            Piece::Circle(circle) => circle.center + Vec2::from_angle(TAU * t) * circle.radius,
            Piece::Curve(conic) => conic.point(t),
        }
    }

    /// The direction at `t`, as a unit vector.
    pub fn tangent(&self, t: f64) -> Vec2 {
        match self.piece() {
            Piece::Segment(arc) => arc.tangent_at(t),
            Piece::Circle(_) => Vec2::from_angle(TAU * t).turn_90(),
            Piece::Curve(conic) => conic.pose(t).1,
        }
    }

    /// Of its circle or ellipse.
    pub(crate) fn radii_and_rotation(&self) -> Option<(Vec2, f64)> {
        let Self::Conic { points: [start, apex, end], weight } = *self else {
            return self.radius().map(|radius| (Vec2::splat(radius), 0.0));
        };
        // Two conjugate radii: one toward the apex, and one along the chord.
        let along = (apex - self.center()?) * weight;
        let across = (end - start) / (2.0 * (1.0 - weight * weight).sqrt());
        let map = Affine::new([along.x, along.y, across.x, across.y, 0.0, 0.0]);
        Some(kurbo::Ellipse::from_affine(map).radii_and_rotation())
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        let scaled = |point: Point| (point.to_vec2() * factor).to_point();
        match self {
            Self::Line { start, end } => Self::Line { start: scaled(start), end: scaled(end) },
            Self::Arc { start, end, bulge } => Self::Arc { start: scaled(start), end: scaled(end), bulge },
            Self::Circle { center, radius } => Self::Circle { center: scaled(center), radius: radius * factor },
            Self::Conic { points, weight } => Self::Conic { points: points.map(scaled), weight },
        }
    }

    pub(crate) fn piece(&self) -> Piece {
        match *self {
            Self::Line { start, end } => Piece::line(start, end),
            Self::Arc { start, end, bulge } => ArcSeg { start, end, bulge }.into(),
            Self::Circle { center, radius } => Piece::Circle(Circle { center, radius, clockwise: false }),
            Self::Conic { points: [start, apex, end], weight } => Bezier::conic(start, apex, end, weight).into(),
        }
    }
}
