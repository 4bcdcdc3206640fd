//! What a method is given to fit.

use kurbo::{Point, Vec2};

use crate::geometry::{Band, Bezier, Pose, Track, turn};

/// A break up to this is no break. The promise says 0.05°; a little more keeps rounding from deciding.
pub const SMOOTH: f64 = 0.055f64.to_radians();
/// How far the output may turn against a neighbour that may use as much: together within the promised 0.05°.
pub const BESIDE_FITTED: f64 = 0.015f64.to_radians();

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Curves,
    /// Many short curves through samples, whose joints mean nothing.
    Interpolated,
    /// Short lines, to be followed as drawn.
    Facets,
    /// Short lines whose vertices are samples of a curve.
    Samples,
}

impl Shape {
    pub fn is_polygon(self) -> bool {
        matches!(self, Self::Facets | Self::Samples)
    }
}

/// How much the direction matters at an end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hold {
    Free,
    /// Match it if that costs no segment.
    Prefer,
    /// Match it to within this angle, in radians.
    Within(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct End {
    /// The track parameter.
    pub at: f64,
    pub pose: Pose,
    pub hold: Hold,
}

impl End {
    pub fn fixed(at: f64, pose: Pose) -> Self {
        Self { at, pose, hold: Hold::Within(0.0) }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.hold, Hold::Within(_))
    }

    pub fn accepts(&self, tangent: Vec2) -> bool {
        match self.hold {
            Hold::Within(slack) => turn(self.pose.tangent, tangent).abs() <= slack.max(1e-9),
            Hold::Free | Hold::Prefer => true,
        }
    }
}

/// A stretch of a path with no corner, cusp or kept piece in it.
pub struct Run {
    pub track: Track,
    pub shape: Shape,
    pub start: End,
    pub end: End,
    /// Whether the run is a whole closed path, which may start anywhere.
    pub closed: bool,
    /// For each curve, whether it starts with a gentle break, at which the output may keep a kink.
    pub breaks: Vec<bool>,
    pub band: Band,
    /// What joining the pieces has already taken from the tolerance.
    pub spent: f64,
}

impl Run {
    /// A run with fixed tangents along the whole of `track`.
    pub fn along(track: Track, band: Band) -> Self {
        let (start, end) = (End::fixed(0.0, track.leaving(0.0)), End::fixed(track.end(), track.arriving(track.end())));
        Self { track, shape: Shape::Curves, start, end, closed: false, breaks: Vec::new(), band, spent: 0.0 }
    }

    /// The place `at` as the end of a part of the run. Parts that meet there get the same tangent.
    pub fn end_at(&self, at: f64) -> End {
        if at <= self.start.at {
            self.start
        } else if at >= self.end.at {
            self.end
        } else {
            End::fixed(at, self.track.leaving(at))
        }
    }

    /// Where its curves start, and where the last one ends.
    pub fn vertices(&self) -> Vec<Point> {
        self.track.curves.iter().map(Bezier::start).chain([self.end.pose.point]).collect()
    }

    pub fn breaks_at(&self, at: f64) -> bool {
        at.fract() == 0.0 && !self.breaks.is_empty() && self.breaks[at as usize % self.breaks.len()]
    }
}
