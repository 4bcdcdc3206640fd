//! Places where paths of one layer cut through each other or themselves.

use std::ops::ControlFlow;

use kurbo::Point;
use rayon::prelude::*;

use super::junctions::{Mark, each_cluster};
use crate::drawing::{Drawing, SAME_POINT, StyleId};
use crate::geometry::{ArcSeg, Endpoint, Index, carrier_crossings};

/// How far to either side of a meeting point a path is looked at, in tolerances, to tell crossing from touching.
const LOOK: f64 = 2.0;
/// A grid of long lines has quadratically many crossings. Each segment reports at most this many.
const MOST_PER_SEGMENT: usize = 32;

struct Edge {
    segment: ArcSeg,
    style: StyleId,
    layer: u64,
    /// The edges before and after it in its contour.
    neighbours: [Option<usize>; 2],
}

/// Each crossing with the style of one of its paths. The drawing's chains must have been joined.
pub fn crossings(drawing: &Drawing, tolerance: f64) -> Vec<(Point, StyleId)> {
    let mut layers = std::collections::HashMap::new();
    let mut edges: Vec<Edge> = Vec::new();
    for contour in drawing.contours.iter().filter(|contour| !contour.is_dot()) {
        let next_layer = layers.len() as u64;
        let (first, layer) = (edges.len(), *layers.entry(&drawing.styles[contour.style].layer).or_insert(next_layer));
        for segment in contour.pieces.iter().flat_map(|piece| piece.segments(tolerance)) {
            let neighbours = [edges.len().checked_sub(1), Some(edges.len() + 1)];
            edges.push(Edge { segment, style: contour.style, layer, neighbours });
        }
        let last = edges.len() - 1;
        edges[first].neighbours[0] = contour.closed.then_some(last);
        edges[last].neighbours[1] = contour.closed.then_some(first);
    }
    let index = Index::new(edges.iter().map(|edge| edge.segment.bounds()));
    let crossings_of = |&own: &usize| {
        let (edge, mut found) = (&edges[own], Vec::new());
        index.try_touching(edge.segment.bounds().inflate(SAME_POINT, SAME_POINT), |other| {
            if other > own && edges[other].layer == edge.layer {
                let passes =
                    |a: usize, b: usize, point| passes_through(&edges, a, &edges[b].segment, point, LOOK * tolerance);
                let points = carrier_crossings(&edge.segment, &edges[other].segment).into_iter();
                let points = points.filter(|&point| passes(own, other, point) && passes(other, own, point));
                found.extend(points.map(|point| Mark { point, group: edge.layer, id: own as u32 }));
            }
            if found.len() < MOST_PER_SEGMENT { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        found
    };
    let mut marks: Vec<Mark> = index.spatial_order().par_iter().flat_map_iter(crossings_of).collect();
    let mut crossings = Vec::new();
    each_cluster(&mut marks, tolerance, &mut |same| crossings.push((same[0].point, edges[same[0].id as usize].style)));
    crossings
}

/// Whether `point` is on the edge, and its path is on different sides of `other` just before and just after.
fn passes_through(edges: &[Edge], index: usize, other: &ArcSeg, point: Point, look: f64) -> bool {
    let edge = &edges[index];
    let length = edge.segment.length();
    let along = edge.segment.share_at(point) * length;
    if !(-SAME_POINT..=length + SAME_POINT).contains(&along) {
        return false;
    }
    let offsets = [(Endpoint::Start, along), (Endpoint::End, length - along)].map(|(side, room)| {
        let probe = if room >= look {
            edge.segment.point_at((along + side.pick([-look, look])) / length)
        } else {
            let next = &edges[side.pick(edge.neighbours)?].segment;
            let share = ((look - room) / next.length()).min(1.0);
            next.point_at(side.pick([1.0 - share, share]))
        };
        Some(other.offset_of(probe)).filter(|offset| offset.abs() > SAME_POINT)
    });
    matches!(offsets, [Some(before), Some(after)] if before * after < 0.0)
}
