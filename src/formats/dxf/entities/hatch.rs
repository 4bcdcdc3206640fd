//! The boundary edges of a HATCH that are splines or ellipses.

use std::f64::consts::TAU;
use std::ops::Range;

use kurbo::{Affine, Point, Vec2};

use super::common::Numbers;
use super::frame::Frame;
use super::spline::SplineData;
use super::structure::Record;
use crate::formats::dxf::tags::{Fault, File, Tag};
use crate::geometry::{Ellipse, Piece};

const POLYLINE_PATH: i32 = 2;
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
    let boundaries = file.tags(record.span()).skip_while(|tag| tag.code != 91);
    let tags: Vec<Tag> = boundaries.take_while(|tag| !matches!(tag.code, 75 | 76 | 98 | 1001)).collect();
    let mut edges = Vec::new();
    for path in starting_at(&tags, 92) {
        let Some(count) = path.get(1).filter(|tag| tag.code == 93) else { continue };
        if path[0].integer()? & POLYLINE_PATH != 0 {
            continue;
        }
        // A spline counts its fit points in group 97 too. The path's own 97 has only pointers after it.
        let own_end = path.iter().rposition(|tag| tag.code != 330).filter(|&last| path[last].code == 97);
        for edge in starting_at(&path[..own_end.unwrap_or(path.len())], 72) {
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
    let mut numbers = Numbers::new();
    edge.iter().try_for_each(|tag| numbers.take(tag))?;
    let (ratio, major) = (numbers.get(40), Vec2::new(numbers.get(11), numbers.get(21)));
    let [start, end] = [numbers.get(50), numbers.or(51, 360.0)].map(|degrees| {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        sine.atan2(ratio * cosine)
    });
    let sweep = Some((end - start).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-9).unwrap_or(TAU);
    let minor = major.turn_90() * if numbers.or(73, 1.0) == 0.0 { -ratio } else { ratio };
    Ok(Ellipse { center: Point::new(numbers.get(10), numbers.get(20)), u: major, v: minor, start, sweep })
}
