//! Lines and arcs as the library hands them out.

use kurbo::Point;

use crate::geometry::{ArcSeg, Bezier, Circle, Control, Piece, Region, split_arcs};

/// One piece of an arc spline.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    /// A whole circle.
    Circle {
        /// Its centre.
        center: Point,
        /// Its radius.
        radius: f64,
    },
    /// An elliptical arc as a rational quadratic Bézier curve. Only the method `wang` gives these.
    Conic {
        /// Its control points.
        points: [Point; 3],
        /// The weight of the middle one, below 1.
        weight: f64,
    },
}

/// An arc spline: segments end to end.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contour {
    /// In the direction of the input.
    pub segments: Vec<Segment>,
    /// Whether it ends where it starts. A closed contour may start elsewhere than its input.
    pub closed: bool,
    /// Whether it is closed and runs from the y axis toward the x axis. A [`Segment::Circle`] has its direction here.
    pub clockwise: bool,
}

impl Segment {
    pub(super) fn of(piece: &Piece) -> Self {
        match piece {
            Piece::Segment(line) if line.is_line() => Self::Line { start: line.start, end: line.end },
            Piece::Segment(arc) => Self::Arc { start: arc.start, end: arc.end, bulge: arc.bulge },
            Piece::Circle(circle) => Self::Circle { center: circle.center, radius: circle.radius },
            Piece::Curve(conic) => {
                let Control { point, weight } = conic.controls()[1];
                Self::Conic { points: [conic.start(), point, conic.end()], weight }
            }
        }
    }
}

impl Contour {
    pub(super) fn of(pieces: &[Piece], closed: bool, accuracy: f64) -> Self {
        let clockwise = closed && Region::new([pieces], accuracy).area < 0.0;
        Self { segments: pieces.iter().map(Segment::of).collect(), closed, clockwise }
    }

    /// The contour as a DXF polyline has it: each vertex with the bulge of the segment after it, which is at most 1.
    /// A closed one does not repeat its first vertex. `None` if it has an elliptical arc.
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

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for segment in &self.segments {
            match *segment {
                Segment::Line { start, end } => pieces.push(Piece::line(start, end)),
                Segment::Arc { start, end, bulge } => pieces.push(ArcSeg { start, end, bulge }.into()),
                Segment::Circle { center, radius } => {
                    pieces.extend(Circle { center, radius, clockwise: self.clockwise }.halves().map(Piece::from))
                }
                Segment::Conic { points: [start, middle, end], weight } => {
                    pieces.push(Bezier::conic(start, middle, end, weight).into())
                }
            }
        }
        pieces
    }
}
