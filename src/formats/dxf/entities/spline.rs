//! SPLINE, by control points or by fit points.

use super::frame::{Frame, Point3, length, normalized};
use super::shape::{PointList, Shape, at_heights, flat};
use crate::formats::dxf::tags::{Fault, Tag};
use crate::geometry::{Control, Nurbs, SplineEnds, connected_paths, cubic_spline};

const CLOSED: i32 = 1;

#[derive(Default)]
pub struct SplineData {
    pub degree: Option<i32>,
    pub flags: i32,
    pub knots: Vec<f64>,
    pub weights: Vec<f64>,
    controls: PointList,
    fit_points: PointList,
    tangents: [Point3; 2],
}

impl SplineData {
    #[inline]
    pub fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
        match tag.code {
            10 | 20 | 30 => self.controls.take(tag)?,
            11 | 21 | 31 => self.fit_points.take(tag)?,
            12 | 22 | 32 | 13 | 23 | 33 => {
                self.tangents[tag.code as usize % 10 - 2][tag.code as usize / 10 - 1] = tag.number()?
            }
            40 => self.knots.push(tag.number()?),
            41 => self.weights.push(tag.number()?),
            70 => self.flags = tag.integer()?,
            71 => self.degree = Some(tag.integer()?),
            _ => {}
        }
        Ok(())
    }

    /// Control points win over fit points. With them the flags are not consulted, because they often lie.
    pub fn shape(mut self, frame: &Frame) -> Result<Shape, String> {
        self.controls.check(None, "control points")?;
        self.fit_points.check(None, "fit points")?;
        if self.controls.points.is_empty() {
            return Ok(self.through_fit_points(frame));
        }
        let (points, weights) = (&mut self.controls.points, &self.weights);
        if !weights.is_empty() && weights.len() != points.len() {
            return Err(format!("{} control points have {} weights", points.len(), weights.len()));
        }
        points.iter_mut().for_each(|point| *point = frame.point(*point));
        let control = |(i, &point)| Control { point: flat(point), weight: weights.get(i).copied().unwrap_or(1.0) };
        let degree = self.degree.unwrap_or(3);
        let degree = usize::try_from(degree).map_err(|_| format!("degree {degree} is negative"))?;
        let nurbs = Nurbs::new(degree, points.iter().enumerate().map(control).collect(), self.knots)?;
        Ok(Shape { paths: connected_paths(nurbs.beziers()), ..at_heights(points) })
    }

    fn through_fit_points(self, frame: &Frame) -> Shape {
        let distance = |a: &Point3, b: &Point3| length([0, 1, 2].map(|i| a[i] - b[i]));
        let mut points = self.fit_points.points;
        let is_closed = self.flags & CLOSED != 0 && points.len() > 2;
        if is_closed {
            if distance(&points[0], &points[points.len() - 1]) < 1e-8 {
                points.pop();
            }
            points.push(points[0]);
        }
        points.dedup_by(|a, b| distance(a, b) <= 1e-12);
        if points.len() < 2 {
            return Shape::default();
        }
        let steps: Vec<f64> = points.windows(2).map(|pair| distance(&pair[0], &pair[1])).collect();
        let ends = match self.tangents.map(|tangent| Some(flat(frame.direction(normalized(tangent)?)).to_vec2())) {
            [None, None] if is_closed => SplineEnds::Periodic,
            [start, end] => SplineEnds::Open(start, end),
        };
        points.iter_mut().for_each(|point| *point = frame.point(*point));
        let spans = cubic_spline(&points.iter().copied().map(flat).collect::<Vec<_>>(), &steps, ends);
        Shape { paths: connected_paths(spans), ..at_heights(&points) }
    }
}
