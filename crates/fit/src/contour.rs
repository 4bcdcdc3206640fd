//! A path of lines and arcs, and the forms that it can be given.

use arcwise_geom::{Circle, Piece, Region, split_arcs};
use kurbo::{BezPath, CubicBez, PathEl, Point};

use crate::segment::{Segment, segment_of};

/// No approximation is made finer than this share of a contour's length.
const FINEST: f64 = 1e-12;
/// How far the usual cubic for an arc is from it, for a radius of 1 and a sweep of 1 radian.
const CUBIC_ERROR: f64 = 1.9e-5;

/// An arc spline: segments end to end.
///
/// ```
/// let fit = arcwise_fit::fit(arcwise_fit::kurbo::Ellipse::new((0.0, 0.0), (30.0, 10.0), 0.0), 0.01)?;
/// for pair in fit.contours[0].segments.windows(2) {
///     assert_eq!(pair[0].end(), pair[1].start());
///     assert!((pair[0].tangent(1.0) - pair[1].tangent(0.0)).hypot() < 1e-6);
/// }
/// # Ok::<(), arcwise_fit::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Contour {
    /// In the direction of the input.
    pub segments: Vec<Segment>,
    /// Whether it ends where it starts. A closed contour may start elsewhere than its input.
    pub closed: bool,
    /// Whether it is closed and runs from the y axis toward the x axis. A [`Segment::Circle`] has its direction here.
    pub clockwise: bool,
}

/// Curves are followed to within `accuracy` in finding its direction.
pub fn contour_of(pieces: &[Piece], closed: bool, accuracy: f64) -> Contour {
    let clockwise = closed && Region::new([pieces], accuracy).area < 0.0;
    Contour { segments: pieces.iter().map(segment_of).collect(), closed, clockwise }
}

impl Contour {
    /// The length of all its segments.
    ///
    /// ```
    /// let fit = arcwise_fit::fit(arcwise_fit::kurbo::Circle::new((0.0, 0.0), 1.0), 0.01)?;
    /// assert_eq!(fit.contours[0].length(), std::f64::consts::TAU);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn length(&self) -> f64 {
        self.segments.iter().map(Segment::length).sum()
    }

    /// The contour as lines and cubics, within `tolerance` of it.
    ///
    /// ```
    /// use arcwise_fit::kurbo::{Circle, Shape};
    ///
    /// let path = arcwise_fit::fit(Circle::new((0.0, 0.0), 1.0), 0.01)?.contours[0].to_bez_path(1e-6);
    /// assert!((path.area() - std::f64::consts::PI).abs() < 1e-5);
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn to_bez_path(&self, tolerance: f64) -> BezPath {
        let mut path = BezPath::new();
        let room = tolerance.max(FINEST * self.length()) / 2.0;
        let mut pieces: Vec<Piece> =
            self.pieces().iter().flat_map(|piece| piece.segments(room)).map(Piece::from).collect();
        // The error of the usual cubic falls with the sixth power of the sweep.
        split_arcs(&mut pieces, |arc| {
            !arc.is_line() && (arc.bulge.abs() > 0.42 || CUBIC_ERROR * arc.length() * arc.sweep().abs().powi(5) > room)
        });
        path.extend(pieces.first().map(|first| PathEl::MoveTo(first.start())));
        for segment in pieces.iter().flat_map(|piece| piece.segments(room)) {
            let CubicBez { p1, p2, p3, .. } = segment.to_cubic();
            path.push(if segment.is_line() { PathEl::LineTo(segment.end) } else { PathEl::CurveTo(p1, p2, p3) });
        }
        path.extend(self.closed.then_some(PathEl::ClosePath));
        path
    }

    /// The `d` of an SVG path, with exact arcs and all digits. No arc turns by more than a quarter, as the centre of one
    /// near a half turn hangs on the last digit of its radius.
    ///
    /// ```
    /// let fit = arcwise_fit::fit(arcwise_fit::kurbo::Line::new((0.0, 0.0), (3.0, 1.5)), 0.01)?;
    /// assert_eq!(fit.contours[0].to_svg_path_data(), "M0 0L3 1.5");
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn to_svg_path_data(&self) -> String {
        let mut pieces = self.pieces();
        split_arcs(&mut pieces, |arc| arc.bulge.abs() > 0.42);
        let command = |piece: &Piece| {
            let Point { x, y } = piece.end();
            let sweeps = u8::from(piece.start_tangent().cross(piece.end_tangent()) > 0.0);
            match segment_of(piece).radii_and_rotation() {
                Some((radii, angle)) => format!("A{} {} {} 0 {sweeps} {x} {y}", radii.x, radii.y, angle.to_degrees()),
                None => format!("L{x} {y}"),
            }
        };
        let start = pieces.first().map(|first| format!("M{} {}", first.start().x, first.start().y));
        start.into_iter().chain(pieces.iter().map(command)).chain(self.closed.then(|| "Z".into())).collect()
    }

    /// The contour as a DXF polyline has it: each vertex with the bulge of the segment after it, which is at most 1.
    /// A closed one does not repeat its first vertex. `None` if it has an elliptical arc.
    ///
    /// ```
    /// let fit = arcwise_fit::fit(arcwise_fit::kurbo::Circle::new((0.0, 0.0), 2.0), 0.01)?;
    /// assert_eq!(fit.contours[0].vertices(), Some(vec![((2.0, 0.0).into(), 1.0), ((-2.0, 0.0).into(), 1.0)]));
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn vertices(&self) -> Option<Vec<(Point, f64)>> {
        let mut pieces = self.pieces();
        if pieces.iter().any(Piece::is_curve) {
            return None;
        }
        split_arcs(&mut pieces, |arc| arc.bulge.abs() > 1.0 + 1e-9);
        let last = pieces.last().filter(|_| !self.closed).map(|last| (last.end(), 0.0));
        Some(
            pieces.iter().flat_map(|piece| piece.segments(0.0)).map(|arc| (arc.start, arc.bulge)).chain(last).collect(),
        )
    }

    /// Points on the contour whose polygon is within `tolerance` of it. A closed one repeats its first point.
    ///
    /// ```
    /// let points = arcwise_fit::fit(arcwise_fit::kurbo::Circle::new((0.0, 0.0), 2.0), 0.01)?.contours[0].points(0.01);
    /// assert!(points.windows(2).all(|pair| pair[0].midpoint(pair[1]).to_vec2().hypot() >= 1.99));
    /// # Ok::<(), arcwise_fit::Error>(())
    /// ```
    pub fn points(&self, tolerance: f64) -> Vec<Point> {
        let pieces = self.pieces();
        // Elliptical arcs become circular ones first, which takes half of the tolerance.
        let room = if pieces.iter().any(Piece::is_curve) { tolerance / 2.0 } else { tolerance };
        let mut points: Vec<Point> = pieces.first().map(Piece::start).into_iter().collect();
        let arcs = pieces.iter().flat_map(|piece| piece.segments(room.max(1e-9)));
        points.extend(arcs.flat_map(|arc| arc.chord_ends(room)));
        if let ([first, .., last], true) = (&mut points[..], self.closed) {
            *last = *first;
        }
        points
    }

    pub(crate) fn scaled(mut self, factor: f64) -> Self {
        self.segments.iter_mut().for_each(|segment| *segment = segment.scaled(factor));
        self
    }

    /// A circle comes as its halves.
    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for segment in self {
            match segment.piece() {
                Piece::Circle(circle) => {
                    pieces.extend(Circle { clockwise: self.clockwise, ..circle }.halves().map(Piece::from))
                }
                piece => pieces.push(piece),
            }
        }
        pieces
    }
}

impl<'a> IntoIterator for &'a Contour {
    type Item = &'a Segment;
    type IntoIter = std::slice::Iter<'a, Segment>;

    fn into_iter(self) -> Self::IntoIter {
        self.segments.iter()
    }
}
