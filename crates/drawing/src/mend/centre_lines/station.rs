//! A place on a centre line.

use arcwise_geom::{Bezier, turn};
use kurbo::{Point, Vec2};

/// What the sides of a fill say about the line between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Course {
    /// Both are lines.
    Straight,
    /// Both are arcs about this centre.
    Round(Point),
    Free,
}

#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub point: Point,
    /// Of length one.
    pub tangent: Vec2,
    /// Half the fill's width here.
    pub radius: f64,
    pub course: Course,
}

impl Station {
    pub fn reversed(self) -> Self {
        Self { tangent: -self.tangent, ..self }
    }

    /// The cubic from here to `next` that is tangent to both, and follows an arc where there is one.
    pub fn curve_to(&self, next: &Self) -> Bezier {
        let chord = next.point - self.point;
        let handle =
            |tangent: Vec2| tangent * (chord.hypot() / 3.0 / (turn(tangent, chord) / 2.0).cos().powi(2).max(0.5));
        let controls = [self.point + handle(self.tangent), next.point - handle(next.tangent)];
        Bezier::polynomial([self.point, controls[0], controls[1], next.point])
    }
}
