//! The geometry that an entity amounts to, and the lists of points that it is read from.

use arcwise_geom::Piece;
use kurbo::Point;
use smallvec::SmallVec;

use super::frame::Point3;
use crate::dxf::tags::{Fault, Tag};

#[derive(Default)]
pub struct Shape {
    /// More than one for a flat mesh, or a spline whose knots tear it apart. None where there is nothing to draw.
    pub paths: SmallVec<[Vec<Piece>; 1]>,
    pub closed: bool,
    pub is_mesh: bool,
    pub has_width: bool,
    /// Why it may be meant otherwise.
    pub doubt: Option<&'static str>,
    /// For an arc whose two angles are equal, its whole circle.
    pub full_turn: Option<Vec<Piece>>,
    pub elevation: f64,
    /// From its lowest point to its highest, or a little more.
    pub height: f64,
    /// If it has a height, points that span the space that it takes.
    pub samples: Vec<Point3>,
}

pub fn flat([x, y, _]: Point3) -> Point {
    Point::new(x, y)
}

/// A shape with no paths yet, at the heights of `points`.
pub fn at_heights(points: &[Point3]) -> Shape {
    let elevation = points.first().map_or(0.0, |point| point[2]);
    let (low, high) =
        points.iter().fold((elevation, elevation), |(low, high), point| (low.min(point[2]), high.max(point[2])));
    let samples = if high > low { points.to_vec() } else { Vec::new() };
    Shape { elevation, height: high - low, samples, ..Shape::default() }
}

/// Points whose coordinates come as separate groups, each starting with its x.
#[derive(Default)]
pub struct PointList {
    pub points: Vec<Point3>,
}

impl PointList {
    #[inline]
    pub fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
        let axis = tag.code as usize / 10 - 1;
        let value = tag.number()?;
        match self.points.last_mut() {
            Some(point) if axis == 2 || (axis == 1 && point[1].is_nan()) => point[axis] = value,
            _ if axis == 0 => self.points.push([value, f64::NAN, 0.0]),
            _ => return Err(Fault::new(tag.start, format!("group {} has no x coordinate before it", tag.code))),
        }
        Ok(())
    }

    pub fn check(&self, stated_count: Option<f64>, what: &str) -> Result<(), String> {
        if let Some(index) = self.points.iter().position(|point| point[1].is_nan()) {
            return Err(format!("number {} of its {what} has no y coordinate", index + 1));
        }
        match stated_count {
            Some(count) if count > self.points.len() as f64 + 1.0 => {
                Err(format!("it announces {count} {what}, but has {}", self.points.len()))
            }
            _ => Ok(()),
        }
    }
}
