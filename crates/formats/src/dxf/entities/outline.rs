//! The geometry of the entities that are outlines.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use arcwise_geom::{Ellipse, Piece};
use kurbo::{Point, Vec2};
use smallvec::smallvec;

use super::common::{Common, Numbers};
use super::frame::{Frame, Point3, cross, length, normalized};
use super::polyline::PolylineData;
use super::record::{Kind, Record};
use super::shape::{Shape, at_heights, flat};
use super::spline::SplineData;
use super::structure::Header;
use crate::dxf::tags::{Fault, File};

/// How far rounding takes an ARC past a full turn, in degrees, and an ELLIPSE short of one or past it, in radians.
const ROUNDED_DEGREES: f64 = 0.011;
const ROUNDED_RADIANS: RangeInclusive<f64> = -2e-4..=2e-3;

pub struct Outline<'a> {
    pub common: Common<'a>,
    pub shape: Shape,
    /// Along Z, after the frame.
    pub thickness: f64,
}

/// Reads an outline and maps it by `frame`.
pub fn read<'a>(file: File<'a>, header: &Header, record: &Record, frame: &Frame) -> Result<Outline<'a>, Fault> {
    let (common, shape) = match record.kind {
        Kind::Spline => {
            let mut spline = SplineData::new(header.is_from_librecad);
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
    let center = numbers.point(10);
    let size = numbers.get(40).abs();
    let (plane, start, sweep) = if record.kind == Kind::Ellipse {
        let major = [11, 21, 31].map(|code| numbers.get(code));
        let across = normalized(cross(normalized(extrusion).unwrap_or([0.0, 0.0, 1.0]), major)).unwrap_or_default();
        let start = numbers.get(41);
        let end = numbers.or(42, TAU);
        let sweep = if start == end { TAU } else { sweep_between(start, end) };
        (Frame::plane(center, major, across.map(|coordinate| coordinate * size * length(major))), start, sweep)
    } else {
        let (start, end) = if record.kind == Kind::Arc { (numbers.get(50), numbers.get(51)) } else { (0.0, 360.0) };
        let turn = (end - start).rem_euclid(360.0);
        let sweep = if (end - start).abs() > 359.0 && turn < ROUNDED_DEGREES { 360.0 } else { turn };
        let plane = Frame::plane(center, [size, 0.0, 0.0], [0.0, size, 0.0]);
        (Frame::object(extrusion).after(&plane), start.to_radians(), sweep.to_radians())
    };
    let plane = frame.after(&plane);
    let pieces = |sweep: f64| {
        Ellipse::upright(Point::ZERO, Vec2::new(1.0, 1.0), start, sweep).transformed(plane.projected()).pieces()
    };
    let full_turn = (sweep == 0.0 && size > 0.0).then(|| pieces(TAU));
    let elevation = plane.height_at(Point::ZERO);
    let height = 2.0 * plane.tilt();
    Ok(Shape {
        closed: sweep == TAU,
        paths: smallvec![pieces(sweep)],
        elevation,
        height,
        samples: if height > 0.0 { plane.corners().into() } else { Vec::new() },
        full_turn,
        ..Shape::default()
    })
}

fn sweep_between(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    let is_full = ROUNDED_RADIANS.contains(&(end - start - TAU)) || (sweep < 1e-9 && (end - start).abs() > 1.0);
    if is_full || (end - start).abs() < 1e-12 { TAU } else { sweep }
}
