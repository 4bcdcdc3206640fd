//! The boundaries of a HATCH.

use std::f64::consts::TAU;
use std::ops::Range;

use arcwise_geom::{ArcSeg, Ellipse, Piece};
use kurbo::{Affine, Point, Vec2};

use super::common::Numbers;
use super::frame::Frame;
use super::record::Record;
use super::spline::SplineData;
use crate::dxf::tags::{Fault, File, Tag};

const POLYLINE_PATH: i32 = 2;
const TEXT_BOX_PATH: i32 = 8;
const LINE_EDGE: i32 = 1;
const ARC_EDGE: i32 = 2;
const ELLIPSE_EDGE: i32 = 3;
const SPLINE_EDGE: i32 = 4;

#[derive(Clone, Debug)]
pub struct Edge {
    pub span: Range<usize>,
    /// Group 93 of its boundary path, and the number of edges that it states.
    pub count_span: Range<usize>,
    pub count: i32,
}

/// Each curved edge with its pieces, in the hatch's own coordinates times `scale`.
pub fn curved_edges(file: File, record: &Record, scale: f64) -> Result<Vec<(Edge, Vec<Piece>)>, Fault> {
    let tags = boundary_tags(file, record);
    let mut edges = Vec::new();
    for path in starting_at(&tags, 92) {
        let Some(count) = path.get(1).filter(|tag| tag.code == 93) else { continue };
        if path[0].integer()? & POLYLINE_PATH != 0 {
            continue;
        }
        for edge in edges_of(path) {
            let paths = match edge[0].integer()? {
                ELLIPSE_EDGE => vec![ellipse(edge)?.transformed(Affine::scale(scale)).pieces()],
                SPLINE_EDGE => spline(edge, scale)?,
                _ => continue,
            };
            let span = edge[0].start..edge[edge.len() - 1].end;
            let edge = Edge { span, count_span: count.span(), count: count.integer()? };
            edges.extend(paths.into_iter().map(|pieces| (edge.clone(), pieces)));
        }
    }
    Ok(edges)
}

/// Every boundary, in the hatch's own coordinates: a polyline as one path, and else each edge as one.
pub fn boundaries(file: File, record: &Record) -> Result<Vec<Vec<Piece>>, Fault> {
    let tags = boundary_tags(file, record);
    let mut paths = Vec::new();
    for path in starting_at(&tags, 92) {
        let flags = path[0].integer()?;
        if flags & TEXT_BOX_PATH != 0 {
            continue;
        }
        if flags & POLYLINE_PATH != 0 {
            let vertices = starting_at(path, 10).map(numbers).collect::<Result<Vec<_>, _>>()?;
            let point = |vertex: &Numbers| Point::new(vertex.get(10), vertex.get(20));
            let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
            let edges = edges.map(|(from, to)| ArcSeg { start: point(from), end: point(to), bulge: from.get(42) });
            paths.push(edges.filter(|edge| edge.start != edge.end).map(Piece::from).collect());
            continue;
        }
        for edge in edges_of(path) {
            match edge[0].integer()? {
                LINE_EDGE => {
                    let line = numbers(edge)?;
                    paths.push(vec![Piece::line(
                        Point::new(line.get(10), line.get(20)),
                        Point::new(line.get(11), line.get(21)),
                    )]);
                }
                ARC_EDGE | ELLIPSE_EDGE => paths.push(ellipse(edge)?.pieces()),
                SPLINE_EDGE => paths.extend(spline(edge, 1.0)?),
                _ => {}
            }
        }
    }
    paths.retain(|path| !path.is_empty());
    Ok(paths)
}

fn boundary_tags<'a>(file: File<'a>, record: &Record) -> Vec<Tag<'a>> {
    let boundaries = file.tags(record.span()).skip_while(|tag| tag.code != 91);
    boundaries.take_while(|tag| !matches!(tag.code, 75 | 76 | 98 | 1001)).collect()
}

fn edges_of<'t, 'a>(path: &'t [Tag<'a>]) -> impl Iterator<Item = &'t [Tag<'a>]> {
    // A spline counts its fit points in group 97 too. The path's own 97 has only pointers after it.
    let own_end = path.iter().rposition(|tag| tag.code != 330).filter(|&last| path[last].code == 97);
    starting_at(&path[..own_end.unwrap_or(path.len())], 72)
}

fn numbers(tags: &[Tag]) -> Result<Numbers, Fault> {
    let mut numbers = Numbers::new();
    tags.iter().try_for_each(|tag| numbers.take(tag))?;
    Ok(numbers)
}

/// The runs of `tags` that each begin with `code`.
fn starting_at<'t, 'a>(tags: &'t [Tag<'a>], code: i32) -> impl Iterator<Item = &'t [Tag<'a>]> {
    tags.chunk_by(move |_, next| next.code != code).filter(move |run| run[0].code == code)
}

fn spline(edge: &[Tag], scale: f64) -> Result<Vec<Vec<Piece>>, Fault> {
    let mut spline = SplineData::default();
    for tag in edge {
        match tag.code {
            42 => spline.weights.push(tag.number()?),
            94 => spline.degree = Some(tag.integer()?),
            _ => spline.take(tag)?,
        }
    }
    let shape = spline.shape(&Frame::scale([scale; 3])).map_err(|cause| Fault::new(edge[0].start, cause))?;
    Ok(shape.paths.into_vec())
}

/// Unlike an ELLIPSE, an edge has true angles in degrees, and a clockwise one has them mirrored.
fn ellipse(edge: &[Tag]) -> Result<Ellipse, Fault> {
    let numbers = numbers(edge)?;
    let (ratio, major) = match numbers.flags(72) {
        ARC_EDGE => (1.0, Vec2::new(numbers.get(40), 0.0)),
        _ => (numbers.get(40), Vec2::new(numbers.get(11), numbers.get(21))),
    };
    let [start, end] = [numbers.get(50), numbers.or(51, 360.0)].map(|degrees| {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        sine.atan2(ratio * cosine)
    });
    let sweep = Some((end - start).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-9).unwrap_or(TAU);
    let minor = major.turn_90() * if numbers.or(73, 1.0) == 0.0 { -ratio } else { ratio };
    Ok(Ellipse { center: Point::new(numbers.get(10), numbers.get(20)), u: major, v: minor, start, sweep })
}
