//! A polyface mesh. If it is flat, its outline is the edges that only one face has.

use std::collections::BTreeMap;

use arcwise_geom::{Piece, SAME_POINT};

use super::frame::{Frame, Point3};
use super::shape::{Shape, at_heights, flat};

/// Each face has the numbers of up to four corners, from 1. Those of hidden edges are below 0.
pub fn shape(corners: &[Point3], faces: &[[i32; 4]], frame: &Frame) -> Shape {
    let corners: Vec<Point3> = corners.iter().map(|&corner| frame.point(corner)).collect();
    let level = at_heights(&corners);
    // By their places, as faces may each have corners of their own.
    let mut edges = BTreeMap::new();
    for face in faces.iter().filter(|_| level.height <= SAME_POINT) {
        let corner = |number: &i32| corners.get((number.unsigned_abs() as usize).checked_sub(1)?).copied().map(flat);
        let points: Vec<_> = face.iter().filter_map(corner).collect();
        for (&start, &end) in points.iter().zip(points.iter().cycle().skip(1)).filter(|(start, end)| start != end) {
            let mut key = [start, end].map(|point| [point.x, point.y].map(|value| (value / SAME_POINT).round() as i64));
            key.sort_unstable();
            if edges.insert(key, Piece::line(start, end)).is_some() {
                edges.remove(&key);
            }
        }
    }
    Shape {
        paths: edges.into_values().map(|edge| vec![edge]).collect(),
        is_mesh: true,
        elevation: level.elevation,
        ..Shape::default()
    }
}
