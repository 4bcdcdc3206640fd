//! The steps that paths are made of.
//!
//! A piece is a line or an arc, a whole circle, or a curve. The same type serves before and after the fit, so mending
//! works on the exact curves, and a piece that needs no fit passes through untouched.

use std::f64::consts::TAU;

use kurbo::{PathEl, Point, Rect, Vec2};
use smallvec::{SmallVec, smallvec};

use super::arc_seg::ArcSeg;
use super::bezier::Bezier;
use super::vectors::{box_round, rotate};

/// A length in mm that only rounding produces.
const NOISE: f64 = 1e-9;

/// A whole circle. As a path, it starts and ends at its rightmost point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub center: Point,
    pub radius: f64,
    pub clockwise: bool,
}

impl Circle {
    /// Two semicircles, the first of which starts in the unit direction `from`.
    pub fn halves_from(&self, from: Vec2) -> [ArcSeg; 2] {
        let start = self.center + from * self.radius;
        let end = self.center - from * self.radius;
        let bulge = if self.clockwise { -1.0 } else { 1.0 };
        [ArcSeg { start, end, bulge }, ArcSeg { start: end, end: start, bulge }]
    }

    pub fn halves(&self) -> [ArcSeg; 2] {
        self.halves_from(Vec2::new(1.0, 0.0))
    }
}

/// One of the two ends of a piece or a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Endpoint {
    Start,
    End,
}

impl Endpoint {
    pub const BOTH: [Self; 2] = [Self::Start, Self::End];

    pub fn opposite(self) -> Self {
        self.pick([Self::End, Self::Start])
    }

    /// The value for this end, from a pair that has the start's first.
    pub fn pick<T>(self, [at_start, at_end]: [T; 2]) -> T {
        match self {
            Self::Start => at_start,
            Self::End => at_end,
        }
    }
}

/// One step of a contour. After fitting, the only curves left are elliptical arcs.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Segment(ArcSeg),
    Circle(Circle),
    Curve(Box<Bezier>),
}

impl From<ArcSeg> for Piece {
    fn from(segment: ArcSeg) -> Self {
        Self::Segment(segment)
    }
}

impl From<Bezier> for Piece {
    fn from(curve: Bezier) -> Self {
        if curve.degree() == 1 { Self::line(curve.start(), curve.end()) } else { Self::Curve(Box::new(curve)) }
    }
}

impl Piece {
    #[inline]
    pub fn line(start: Point, end: Point) -> Self {
        Self::Segment(ArcSeg::line(start, end))
    }

    #[inline]
    pub fn is_line(&self) -> bool {
        matches!(self, Self::Segment(segment) if segment.is_line())
    }

    #[inline]
    pub fn is_curve(&self) -> bool {
        matches!(self, Self::Curve(_))
    }

    #[inline]
    pub fn start(&self) -> Point {
        match self {
            Self::Segment(segment) => segment.start,
            Self::Circle(circle) => circle.halves()[0].start,
            Self::Curve(curve) => curve.start(),
        }
    }

    #[inline]
    pub fn end(&self) -> Point {
        match self {
            Self::Segment(segment) => segment.end,
            Self::Circle(_) => self.start(),
            Self::Curve(curve) => curve.end(),
        }
    }

    /// The point halfway along its parameter.
    pub fn middle(&self) -> Point {
        match self {
            Self::Segment(segment) => segment.midpoint(),
            Self::Circle(circle) => circle.halves()[0].end,
            Self::Curve(curve) => curve.point(0.5),
        }
    }

    #[inline]
    pub fn start_tangent(&self) -> Vec2 {
        match self {
            Self::Segment(segment) => segment.start_tangent(),
            Self::Circle(circle) => circle.halves()[0].start_tangent(),
            Self::Curve(curve) => curve.start_tangent(),
        }
    }

    #[inline]
    pub fn end_tangent(&self) -> Vec2 {
        match self {
            Self::Segment(segment) => segment.end_tangent(),
            Self::Circle(_) => self.start_tangent(),
            Self::Curve(curve) => curve.end_tangent(),
        }
    }

    /// The length; for a curve, that of its control polygon, which is no less.
    #[inline]
    pub fn length(&self) -> f64 {
        match self {
            Self::Segment(segment) => segment.length(),
            Self::Circle(circle) => TAU * circle.radius,
            Self::Curve(curve) => curve.polygon_length(),
        }
    }

    /// A box that holds the piece, and is tight for all but curves.
    #[inline]
    pub fn hull(&self) -> Rect {
        match self {
            Self::Segment(segment) => segment.bounds(),
            Self::Circle(circle) => Rect::from_center_size(circle.center, (2.0 * circle.radius, 2.0 * circle.radius)),
            Self::Curve(curve) => curve.hull(),
        }
    }

    /// `bounds` grown to take in the piece, and no more than that.
    pub fn include_in(&self, bounds: Option<Rect>) -> Rect {
        let bounds = bounds.unwrap_or(Rect::from_points(self.start(), self.start()));
        match self {
            Self::Curve(curve) => curve.include_in(bounds, 100.0 * NOISE),
            _ => bounds.union(self.hull()),
        }
    }

    #[inline]
    pub fn point_at(&self, end: Endpoint) -> Point {
        match end {
            Endpoint::Start => self.start(),
            Endpoint::End => self.end(),
        }
    }

    pub fn tangent_at(&self, end: Endpoint) -> Vec2 {
        match end {
            Endpoint::Start => self.start_tangent(),
            Endpoint::End => self.end_tangent(),
        }
    }

    /// Moves one end. An arc keeps its bulge, and a circle stays.
    pub fn move_end(&mut self, end: Endpoint, point: Point) {
        match (self, end) {
            (Self::Segment(segment), Endpoint::Start) => segment.start = point,
            (Self::Segment(segment), Endpoint::End) => segment.end = point,
            (Self::Curve(curve), Endpoint::Start) => curve.move_start(point),
            (Self::Curve(curve), Endpoint::End) => curve.move_end(point),
            (Self::Circle(_), _) => {}
        }
    }

    pub fn reverse(&mut self) {
        match self {
            Self::Segment(segment) => *segment = segment.reversed(),
            Self::Circle(circle) => circle.clockwise = !circle.clockwise,
            Self::Curve(curve) => curve.reverse(),
        }
    }

    /// The piece as lines and arcs: itself, a circle's halves, or chords within about `accuracy` of a curve.
    pub fn segments(&self, accuracy: f64) -> SmallVec<[ArcSeg; 2]> {
        match self {
            Self::Segment(segment) => smallvec![*segment],
            Self::Circle(circle) => circle.halves().into(),
            Self::Curve(curve) => {
                let count = (curve.polygon_length() / accuracy).sqrt().clamp(4.0, 256.0).ceil();
                let point = |i: usize| curve.pose(i as f64 / count).0;
                (0..count as usize).map(|i| ArcSeg::line(point(i), point(i + 1))).collect()
            }
        }
    }

    /// The piece as exact Bézier curves.
    pub fn beziers(&self) -> SmallVec<[Bezier; 1]> {
        let mut curves = SmallVec::new();
        match self {
            Self::Segment(segment) => push_beziers(segment, &mut curves),
            Self::Circle(circle) => circle.halves().iter().for_each(|half| push_beziers(half, &mut curves)),
            Self::Curve(curve) => curves.push((**curve).clone()),
        }
        curves
    }
}

/// `curves` as paths. A gap of rounding noise is closed, a wider one starts a new path, and curves with no extent go.
pub fn connected_paths(curves: impl IntoIterator<Item = Bezier>) -> SmallVec<[Vec<Piece>; 1]> {
    let mut paths: SmallVec<[Vec<Piece>; 1]> = SmallVec::new();
    let mut first_point = None;
    for mut curve in curves {
        first_point.get_or_insert(curve.start());
        if curve.polygon_length() <= NOISE {
            continue;
        }
        let reached = paths.last().and_then(|path| path.last()).map(Piece::end);
        match (paths.last_mut(), reached) {
            (Some(path), Some(end))
                if end.distance(curve.start()) <= 10.0 * NOISE + 64.0 * f64::EPSILON * end.to_vec2().hypot() =>
            {
                curve.move_start(end);
                path.push(curve.into());
            }
            _ => paths.push(vec![curve.into()]),
        }
    }
    if paths.is_empty() {
        paths.extend(first_point.map(|point| vec![Piece::line(point, point)]));
    }
    paths
}

/// The connected paths among `elements`, which start with a move, each with whether it ends with a close.
pub fn subpaths(elements: &[PathEl]) -> impl Iterator<Item = (Vec<Piece>, bool)> {
    elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).flat_map(|elements| {
        let is_closed = elements.last() == Some(&PathEl::ClosePath);
        let paths = connected_paths(kurbo::segments(elements.iter().copied()).map(Bezier::from));
        paths.into_iter().map(move |pieces| (pieces, is_closed))
    })
}

fn push_beziers(segment: &ArcSeg, curves: &mut SmallVec<[Bezier; 1]>) {
    // A quarter turn has a bulge of 0.414.
    if segment.bulge.abs() > 0.42 {
        segment.halves().iter().for_each(|half| push_beziers(half, curves));
    } else {
        curves.push(segment.to_bezier());
    }
}

impl ArcSeg {
    /// The same as one curve. It has to turn by less than a half.
    pub fn to_bezier(&self) -> Bezier {
        if self.is_line() {
            return Bezier::polynomial([self.start, self.end]);
        }
        let half = self.half_turn();
        let apex = self.start + rotate(self.chord(), Vec2::new(half.x, -half.y)) / (2.0 * half.x);
        Bezier::conic(self.start, apex, self.end, half.x)
    }
}

pub fn path_length(path: &[Piece]) -> f64 {
    path.iter().map(Piece::length).sum()
}

/// A box that holds the path, and is tight for all but curves.
pub fn path_hull(path: &[Piece]) -> Rect {
    path.iter().map(Piece::hull).reduce(box_round).unwrap_or_default()
}

/// The tight box round some pieces, which takes longer to find than their hull. None if there are no pieces.
pub fn path_bounds<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> Option<Rect> {
    pieces.into_iter().fold(None, |bounds, piece| Some(piece.include_in(bounds)))
}

pub fn reverse_path(path: &mut [Piece]) {
    path.reverse();
    path.iter_mut().for_each(Piece::reverse);
}

/// Halves arcs until `is_unfit` holds for none.
pub fn split_arcs(pieces: &mut Vec<Piece>, is_unfit: impl Fn(&ArcSeg) -> bool + Copy) {
    fn push(piece: Piece, is_unfit: impl Fn(&ArcSeg) -> bool + Copy, pieces: &mut Vec<Piece>) {
        match piece {
            Piece::Segment(arc) if is_unfit(&arc) => {
                arc.halves().into_iter().for_each(|half| push(half.into(), is_unfit, pieces))
            }
            _ => pieces.push(piece),
        }
    }
    if pieces.iter().any(|piece| matches!(piece, Piece::Segment(arc) if is_unfit(arc))) {
        std::mem::take(pieces).into_iter().for_each(|piece| push(piece, is_unfit, pieces));
    }
}
