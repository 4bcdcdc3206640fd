//! The images of pieces under affine maps.

use std::f64::consts::TAU;

use kurbo::{Affine, Vec2};

use super::arc_seg::ArcSeg;
use super::ellipse::Ellipse;
use super::piece::Piece;
use super::vectors::{keeps_circles, map_vector};

/// The bulge of an arc whose ends are a thousandth of its radius apart.
const NEARLY_CLOSED_BULGE: f64 = 4000.0;

impl Piece {
    /// Appends the piece's image under `map`. An arc that does not stay circular becomes conics.
    pub fn push_transformed(&self, map: Affine, path: &mut Vec<Piece>) {
        match self {
            Self::Segment(segment) if segment.is_line() || keeps_circles(map) => {
                let bulge = segment.bulge * map.determinant().signum();
                path.push(ArcSeg { start: map * segment.start, end: map * segment.end, bulge }.into());
            }
            Self::Circle(circle) => {
                let u = map_vector(map, Vec2::new(circle.radius, 0.0));
                let v = map_vector(map, Vec2::new(0.0, circle.radius));
                let sweep = if circle.clockwise { -TAU } else { TAU };
                path.extend(Ellipse { center: map * circle.center, u, v, start: 0.0, sweep }.pieces());
            }
            _ => path.extend(self.beziers().into_iter().map(|mut curve| {
                curve.transform(map);
                Piece::from(curve)
            })),
        }
    }
}

impl ArcSeg {
    /// Appends the image under `map`. An arc that is all but a full circle is halved, as its ends no longer fix it.
    #[inline]
    pub fn push_transformed(&self, map: Affine, path: &mut Vec<Piece>) {
        if self.bulge.abs() > NEARLY_CLOSED_BULGE {
            self.halves().iter().for_each(|half| half.push_transformed(map, path));
        } else {
            Piece::Segment(*self).push_transformed(map, path);
        }
    }
}
