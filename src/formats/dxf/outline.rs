//! The geometry of the entities that are outlines.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Vec2};
use smallvec::{SmallVec, smallvec};

use super::entity::{Common, Numbers, Point3};
use super::frame::{Frame, cross, length, normalized};
use super::structure::{Kind, Record};
use super::tags::{Fault, File, Tag};
use crate::geometry::{Control, Ellipse, Nurbs, Piece, Segment, SplineEnds, connected_paths, cubic_spline};

const CLOSED: i32 = 1;
const POLYLINE_3D: i32 = 8;
const POLYLINE_MESH: i32 = 16 | 64;
const VERTEX_OF_SPLINE_FRAME: i32 = 16;
/// An arc with less bulge is a line: its centre would be a billion times its length away.
const LEAST_BULGE: f64 = 1e-9;

pub struct Outline<'a> {
    pub common: Common<'a>,
    pub shape: Shape,
    /// Along Z, after the frame.
    pub thickness: f64,
}

#[derive(Default)]
pub struct Shape {
    /// More than one only for a spline whose knots tear it apart. None for a mesh, or where there is nothing to draw.
    pub paths: SmallVec<[Vec<Piece>; 1]>,
    pub closed: bool,
    pub is_mesh: bool,
    pub has_width: bool,
    pub elevation: f64,
    /// From its lowest point to its highest, or a little more.
    pub height: f64,
}

/// Reads an outline and maps it by `frame`.
pub fn read<'a>(file: File<'a>, record: &Record, frame: &Frame) -> Result<Outline<'a>, Fault> {
    let (common, shape) = match record.kind {
        Kind::Spline => {
            let mut spline = SplineData::default();
            let common = Common::read(file, record, |tag| spline.take(tag))?;
            (common, spline.shape(frame).map_err(|cause| Fault::new(record.span().start, cause))?)
        }
        Kind::LwPolyline | Kind::Polyline => {
            let mut polyline = PolylineData::new(record.kind);
            let common = Common::read(file, record, |tag| polyline.take(tag))?;
            let shape =
                polyline.shape(frame, common.extrusion).map_err(|cause| Fault::new(record.span().start, cause))?;
            (common, shape)
        }
        _ => {
            let mut numbers = Numbers::new();
            let common = Common::read(file, record, |tag| numbers.take(tag))?;
            let shape = simple_shape(record, &numbers, frame, common.extrusion)?;
            (common, shape)
        }
    };
    let thickness = if common.thickness == 0.0 { 0.0 } else { common.thickness * frame.direction(common.extrusion)[2] };
    Ok(Outline { common, shape, thickness })
}

fn simple_shape(record: &Record, numbers: &Numbers, frame: &Frame, extrusion: Point3) -> Result<Shape, Fault> {
    let required: &[usize] = match record.kind {
        Kind::Line => &[10, 20, 11, 21],
        Kind::Circle => &[10, 20, 40],
        Kind::Arc => &[10, 20, 40, 50, 51],
        _ => &[10, 20, 11, 21, 40],
    };
    numbers.require(required, record)?;
    if record.kind == Kind::Line {
        let ends = [10, 11].map(|code| frame.point(numbers.point(code)));
        return Ok(Shape { paths: smallvec![vec![Piece::line(flat(ends[0]), flat(ends[1]))]], ..at_heights(&ends) });
    }
    let (center, size) = (numbers.point(10), numbers.get(40).abs());
    let (plane, start, sweep) = if record.kind == Kind::Ellipse {
        let major = [11, 21, 31].map(|code| numbers.get(code));
        let across = normalized(cross(normalized(extrusion).unwrap_or([0.0, 0.0, 1.0]), major)).unwrap_or_default();
        let (start, end) = (numbers.get(41), numbers.or(42, TAU));
        let sweep = Some((end - start).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-5).unwrap_or(TAU);
        (Frame::plane(center, major, across.map(|coordinate| coordinate * size * length(major))), start, sweep)
    } else {
        let (start, end) = if record.kind == Kind::Arc { (numbers.get(50), numbers.get(51)) } else { (0.0, 360.0) };
        let sweep = Some((end - start).rem_euclid(360.0)).filter(|&sweep| sweep > 0.0 || start == end).unwrap_or(360.0);
        let plane = Frame::plane(center, [size, 0.0, 0.0], [0.0, size, 0.0]);
        (Frame::object(extrusion).after(&plane), start.to_radians(), sweep.to_radians())
    };
    let plane = frame.after(&plane);
    let pieces =
        Ellipse::upright(Point::ZERO, Vec2::new(1.0, 1.0), start, sweep).transformed(plane.projected()).pieces();
    let (elevation, height) = (plane.height_at(Point::ZERO), 2.0 * plane.tilt());
    Ok(Shape { closed: sweep == TAU, paths: smallvec![pieces], elevation, height, ..Shape::default() })
}

fn flat([x, y, _]: Point3) -> Point {
    Point::new(x, y)
}

/// A shape with no paths yet, at the heights of `points`.
fn at_heights(points: &[Point3]) -> Shape {
    let elevation = points.first().map_or(0.0, |point| point[2]);
    let (low, high) =
        points.iter().fold((elevation, elevation), |(low, high), point| (low.min(point[2]), high.max(point[2])));
    Shape { elevation, height: high - low, ..Shape::default() }
}

/// Points whose coordinates come as separate groups, each starting with its x.
#[derive(Default)]
pub struct PointList {
    pub points: Vec<Point3>,
}

impl PointList {
    #[inline]
    pub fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
        let (axis, value) = (tag.code as usize / 10 - 1, tag.number()?);
        match self.points.last_mut() {
            Some(point) if axis == 2 || (axis == 1 && point[1].is_nan()) => point[axis] = value,
            _ if axis == 0 => self.points.push([value, f64::NAN, 0.0]),
            _ => return Err(Fault::new(tag.start, format!("group {} has no x coordinate before it", tag.code))),
        }
        Ok(())
    }

    fn check(&self, stated_count: Option<f64>, what: &str) -> Result<(), String> {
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

struct PolylineData {
    is_lightweight: bool,
    /// Whether the groups now belong to a VERTEX, and to one that is drawn.
    vertex: Option<(Numbers, bool)>,
    header: Numbers,
    points: PointList,
    bulges: Vec<f64>,
    stated_count: Option<f64>,
    has_width: bool,
}

impl PolylineData {
    fn new(kind: Kind) -> Self {
        let (points, bulges) = Default::default();
        let is_lightweight = kind == Kind::LwPolyline;
        Self {
            is_lightweight,
            vertex: None,
            header: Numbers::new(),
            points,
            bulges,
            stated_count: None,
            has_width: false,
        }
    }

    #[inline]
    fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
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
            let y = if numbers.has(10) { numbers.or(20, f64::NAN) } else { f64::NAN };
            self.points.points.push([numbers.get(10), y, numbers.get(30)]);
            self.bulges.push(numbers.get(42));
        }
    }

    fn shape(mut self, frame: &Frame, extrusion: Point3) -> Result<Shape, String> {
        self.finish_vertex();
        let flags = self.header.flags(70);
        if !self.is_lightweight && flags & POLYLINE_MESH != 0 {
            return Ok(Shape { is_mesh: true, ..Shape::default() });
        }
        self.points.check(self.stated_count, "vertices")?;
        let (mut points, closed) = (self.points.points, flags & CLOSED != 0);
        let (map, shape) = if !self.is_lightweight && flags & POLYLINE_3D != 0 {
            self.bulges.clear();
            points.iter_mut().for_each(|point| *point = frame.point(*point));
            (Affine::IDENTITY, at_heights(&points))
        } else {
            let elevation = Frame::translate([0.0, 0.0, self.header.point(10)[2]]);
            let plane = frame.after(&Frame::object(extrusion)).after(&elevation);
            points.iter_mut().for_each(|point| point[2] = plane.height_at(flat(*point)));
            let mut shape = at_heights(&points);
            if self.bulges.iter().any(|&bulge| bulge != 0.0) {
                let span = points.iter().map(|&point| flat(point).distance(flat(points[0]))).fold(0.0, f64::max);
                shape.height = shape.height.max(plane.tilt() * span);
            }
            (plane.projected(), shape)
        };
        let mut pieces = Vec::with_capacity(points.len());
        let edges = if closed { points.len() } else { points.len().saturating_sub(1) };
        for i in 0..edges {
            let (start, end) = (flat(points[i]), flat(points[if i + 1 == points.len() { 0 } else { i + 1 }]));
            let bulge = self.bulges.get(i).copied().filter(|bulge| bulge.abs() >= LEAST_BULGE).unwrap_or(0.0);
            if start != end {
                Segment { start, end, bulge }.push_transformed(map, &mut pieces);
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
