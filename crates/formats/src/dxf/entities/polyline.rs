//! LWPOLYLINE, and POLYLINE with its vertices.

use arcwise_geom::{ArcSeg, Piece};
use kurbo::Affine;

use super::common::Numbers;
use super::frame::{Frame, Point3};
use super::polyface;
use super::record::Kind;
use super::shape::{PointList, Shape, at_heights, flat};
use crate::dxf::tags::{Fault, Tag};

const CLOSED: i32 = 1;
const POLYLINE_3D: i32 = 8;
const GRID_MESH: i32 = 16;
const POLYFACE: i32 = 64;
/// In a polyface, a vertex with just the first of these two bits is a face.
const FACE_BITS: [i32; 2] = [128, 64];
/// An arc with less bulge is a line: its centre would be a billion times its length away.
const LEAST_BULGE: f64 = 1e-9;
const VERTEX_OF_SPLINE_FRAME: i32 = 16;

pub struct PolylineData {
    is_lightweight: bool,
    /// Whether the groups now belong to a VERTEX, and to one that is drawn.
    vertex: Option<(Numbers, bool)>,
    header: Numbers,
    points: PointList,
    bulges: Vec<f64>,
    faces: Vec<[i32; 4]>,
    stated_count: Option<f64>,
    has_width: bool,
}

impl PolylineData {
    pub fn new(kind: Kind) -> Self {
        let is_lightweight = kind == Kind::LwPolyline;
        Self {
            is_lightweight,
            vertex: None,
            header: Numbers::new(),
            points: PointList::default(),
            bulges: Vec::new(),
            faces: Vec::new(),
            stated_count: None,
            has_width: false,
        }
    }

    #[inline]
    pub fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
        match (tag.code, &mut self.vertex) {
            (0, _) => {
                self.finish_vertex();
                self.vertex = Some((Numbers::new(), tag.word().eq_ignore_ascii_case(b"VERTEX")));
            }
            (40 | 41 | 43, _) => self.has_width |= tag.number()? != 0.0,
            (_, Some((numbers, _))) => numbers.take(tag)?,
            (10 | 20, _) if self.is_lightweight => self.points.take(tag)?,
            (42, _) if !self.points.points.is_empty() => {
                self.bulges.resize(self.points.points.len() - 1, 0.0);
                self.bulges.push(tag.number()?);
            }
            (90, _) => self.stated_count = Some(tag.number()?),
            _ => self.header.take(tag)?,
        }
        Ok(())
    }

    fn finish_vertex(&mut self) {
        if let Some((numbers, true)) =
            self.vertex.take().filter(|(numbers, _)| numbers.flags(70) & VERTEX_OF_SPLINE_FRAME == 0)
        {
            if FACE_BITS.map(|bit| numbers.flags(70) & bit != 0) == [true, false] {
                return self.faces.push([71, 72, 73, 74].map(|code| numbers.flags(code)));
            }
            let y = if numbers.has(10) { numbers.or(20, f64::NAN) } else { f64::NAN };
            self.points.points.push([numbers.get(10), y, numbers.get(30)]);
            self.bulges.push(numbers.get(42));
        }
    }

    pub fn shape(mut self, frame: &Frame, extrusion: Point3) -> Result<Shape, String> {
        self.finish_vertex();
        let flags = self.header.flags(70);
        if !self.is_lightweight && flags & (GRID_MESH | POLYFACE) != 0 {
            let is_sound = self.points.check(None, "vertices").is_ok();
            return Ok(polyface::shape(&self.points.points, if is_sound { &self.faces } else { &[] }, frame));
        }
        self.points.check(self.stated_count, "vertices")?;
        let mut points = self.points.points;
        let closed = flags & CLOSED != 0;
        let (map, shape) = if !self.is_lightweight && flags & POLYLINE_3D != 0 {
            self.bulges.clear();
            points.iter_mut().for_each(|point| *point = frame.point(*point));
            (Affine::IDENTITY, at_heights(&points))
        } else {
            let elevation = Frame::translate([0.0, 0.0, self.header.point(10)[2]]);
            let plane = frame.after(&Frame::object(extrusion)).after(&elevation);
            points.iter_mut().for_each(|point| point[2] = plane.height_at(flat(*point)));
            let mut shape = at_heights(&points);
            shape.samples.iter_mut().for_each(|sample| *sample = plane.point([sample[0], sample[1], 0.0]));
            if self.bulges.iter().any(|&bulge| bulge != 0.0) {
                let span = points.iter().map(|&point| flat(point).distance(flat(points[0]))).fold(0.0, f64::max);
                shape.height = shape.height.max(plane.tilt() * span);
                if let Some(&[x, y, _]) = points.first().filter(|_| shape.height > 0.0) {
                    shape.samples.extend(plane.after(&Frame::translate([x, y, 0.0])).corners());
                }
            }
            (plane.projected(), shape)
        };
        let mut pieces = Vec::with_capacity(points.len());
        let edges = if closed { points.len() } else { points.len().saturating_sub(1) };
        for i in 0..edges {
            let start = flat(points[i]);
            let end = flat(points[if i + 1 == points.len() { 0 } else { i + 1 }]);
            let bulge = self.bulges.get(i).copied().filter(|bulge| bulge.abs() >= LEAST_BULGE).unwrap_or(0.0);
            if start != end {
                ArcSeg { start, end, bulge }.push_transformed(map, &mut pieces);
            }
        }
        if let (true, Some(&only)) = (pieces.is_empty(), points.first()) {
            pieces.push(Piece::line(map * flat(only), map * flat(only)));
        }
        Ok(Shape {
            paths: (!pieces.is_empty()).then_some(pieces).into_iter().collect(),
            closed,
            has_width: self.has_width,
            ..shape
        })
    }
}
