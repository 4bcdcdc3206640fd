//! What a method is given to fit.
//!
//! A run has its curves, the band that the output has to stay in, and what its two ends demand. So a method needs to
//! know nothing of the drawing round it. Gentle breaks lie inside a run, and a method may smooth them or keep them.

use std::sync::Arc;

use arcwise_geom::{ArcSeg, Band, Bezier, Pose, Track, turn, turns_within, unit};
use kurbo::{Point, Vec2};

use super::pinches::Pinches;

/// A break up to this is no break. The promise says 0.05°; a little more keeps rounding from deciding.
pub const SMOOTH: f64 = 0.055f64.to_radians();
/// A break in a curve below this is rounding in the file more often than intent.
pub const NEARLY_SMOOTH: f64 = 1f64.to_radians();
/// How far the output may turn against a neighbour that may use as much: together within the promised 0.05°.
pub const BESIDE_FITTED: f64 = 0.015f64.to_radians();
/// How far the output may turn against a kept neighbour that it should go on from: within the promised 0.05°.
pub const BESIDE_KEPT: f64 = 0.04f64.to_radians();

/// A line this many tolerances long was drawn as one on purpose, unless it is among its like.
pub const LONG: f64 = 100.0;
/// A sharper break is no longer gentle, whatever the corner angle is.
const GENTLE: f64 = 20f64.to_radians();
/// A gentle break may grow to twice its angle plus 2°. This is each side's half of the 2°, less some for rounding.
const BREAK_GROWTH: f64 = 0.98f64.to_radians();
/// A track that bends by less than this share of the tolerance has no sense of bending.
const STRAIGHT: f64 = 1e-4;
/// An arc shorter than this many tolerances is a hook if it turns…
const HOOK_LENGTH: f64 = 8.0;
/// …this much more than the input beside it.
const HOOK_TURN: f64 = 18f64.to_radians();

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

/// The directions in which the output may arrive at a gentle break, and leave it.
#[derive(Clone, Copy, Debug)]
pub struct Cone {
    pub axis: Vec2,
    pub half_angle: f64,
}

impl Cone {
    /// For the break between two unit directions; None if it is not gentle. Any two directions in the cone keep the
    /// break gentle, and the input's own are among them, so each side can choose on its own.
    pub fn at_break(arriving: Vec2, leaving: Vec2, may_grow: bool) -> Option<Self> {
        let angle = turn(arriving, leaving).abs();
        let axis = unit(arriving + leaving).filter(|_| angle <= GENTLE + SMOOTH)?;
        Some(Self { axis, half_angle: if may_grow { angle + BREAK_GROWTH } else { angle / 2.0 + 1e-6 } })
    }

    /// Where the other side stays in the direction `kept`, this side has all the room.
    pub fn beside_kept(self, kept: Vec2) -> Self {
        Self { axis: kept, half_angle: 2.0 * self.half_angle }
    }

    pub fn contains(&self, direction: Vec2) -> bool {
        turns_within(self.axis, direction, self.half_angle + 1e-9)
    }
}

/// A break inside a run, at which the output may keep a kink.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    pub cone: Option<Cone>,
}

#[derive(Clone, Copy, Debug)]
pub struct End {
    /// The track parameter.
    pub at: f64,
    pub pose: Pose,
    pub hold: Hold,
    /// Narrows an end that is not fixed.
    pub cone: Option<Cone>,
}

impl End {
    pub fn fixed(at: f64, pose: Pose) -> Self {
        Self { at, pose, hold: Hold::Within(0.0), cone: None }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.hold, Hold::Within(_))
    }

    pub fn accepts(&self, tangent: Vec2) -> bool {
        match self.hold {
            Hold::Within(slack) => turns_within(self.pose.tangent, tangent, slack.max(1e-9)),
            Hold::Free | Hold::Prefer => self.cone.is_none_or(|cone| cone.contains(tangent)),
        }
    }
}

/// A stretch of a path with no corner, cusp or kept piece in it.
#[derive(Clone)]
pub struct Run {
    pub track: Track,
    pub shape: Shape,
    pub start: End,
    pub end: End,
    /// Whether the run is a whole closed path, which may start anywhere.
    pub closed: bool,
    /// The one at the start of each curve; empty if there are none.
    pub breaks: Vec<Option<Break>>,
    pub pinches: Option<Arc<Pinches>>,
    pub band: Band,
    /// What joining the pieces has already taken from the tolerance.
    pub spent: f64,
}

impl Run {
    /// A run with fixed tangents along the whole of `track`.
    pub fn along(track: Track, band: Band) -> Self {
        let start = End::fixed(0.0, track.leaving(0.0));
        let end = End::fixed(track.end(), track.arriving(track.end()));
        Self {
            track,
            shape: Shape::Curves,
            start,
            end,
            closed: false,
            breaks: Vec::new(),
            pinches: None,
            band,
            spent: 0.0,
        }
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

    #[inline]
    pub fn break_at(&self, at: f64) -> Option<Break> {
        // `fract` would be a call into the maths library, for each gate.
        if at as i64 as f64 != at || self.breaks.is_empty() {
            return None;
        }
        self.breaks[at as usize % self.breaks.len()]
    }

    pub fn breaks_at(&self, at: f64) -> bool {
        self.break_at(at).is_some()
    }

    /// No arc with a longer chord is a hook, short of one that all but closes.
    pub fn hook_length(&self) -> f64 {
        HOOK_LENGTH * self.band.limit()
    }

    /// Whether an arc of this length and sweep would curl where the track between `from` and `to` does not.
    pub fn is_hook(&self, length: f64, sweep: f64, (from, to): (f64, f64)) -> bool {
        length < self.hook_length()
            && sweep.abs() > HOOK_TURN
            && self.track.turns_less(from, to, sweep.abs() - HOOK_TURN)
    }

    pub fn curls(&self, arc: &ArcSeg, span: (f64, f64)) -> bool {
        arc.chord().hypot2() < self.hook_length().powi(2) && self.is_hook(arc.length(), arc.sweep(), span)
    }

    /// Whether an arc that turns with the sign of `sense` goes against the track all the way between two parameters.
    pub fn bends_against(&self, sense: f64, (from, to): (f64, f64)) -> bool {
        let is_against =
            |from: f64, to: f64| self.track.bend(from, to) * sense.signum() < -STRAIGHT * self.band.limit();
        // An arc across an inflection may take either sense.
        sense != 0.0 && is_against(from, from.midpoint(to)) && is_against(from.midpoint(to), to)
    }

    /// How far the output may be from the track at `point`, where that is less than the band.
    #[inline]
    pub fn pinch_at(&self, point: Point) -> f64 {
        self.pinches.as_ref().map_or(f64::INFINITY, |pinches| pinches.room_near(point, self.band.limit()))
    }
}
