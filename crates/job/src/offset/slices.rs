//! Offsets a loop with `cavalier_contours`, which slices the untrimmed offset at its crossings and keeps the good slices.

use arcwise_drawing::unless_it_panics;
use arcwise_geom::{ArcSeg, Region};
use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, PlineVertex, Polyline};
use kurbo::Point;

/// As shares of the slack: how near two points are to be one, and how much too near to the loop a slice may come.
const SAME_POINT: f64 = 0.02;
const TOO_NEAR: f64 = 0.2;

/// The loops at `distance` to the right of the loop round `region`. None if the crate fails or leaves a path open.
pub fn sliced_offset(region: &Region, distance: f64, slack: f64) -> Option<Vec<Vec<ArcSeg>>> {
    // Near the origin, a far-off loop keeps its digits.
    let origin = region.bounds.center();
    let mut polyline = Polyline::new_closed();
    for edge in region.edges() {
        polyline.add(edge.start.x - origin.x, edge.start.y - origin.y, edge.bulge);
    }
    let results = unless_it_panics(|| {
        let mut options = PlineOffsetOptions::new();
        options.pos_equal_eps = SAME_POINT * slack;
        options.offset_dist_eps = TOO_NEAR * slack;
        polyline.parallel_offset_opt(-distance, &options)
    })?;
    let place = |vertex: PlineVertex| Point::new(vertex.x + origin.x, vertex.y + origin.y);
    let arcs = |result: &Polyline| {
        let arcs = result.iter_segments().map(|(a, b)| ArcSeg { start: place(a), end: place(b), bulge: a.bulge });
        result.is_closed().then(|| arcs.filter(|arc| arc.start != arc.end).collect())
    };
    results.iter().map(arcs).collect()
}
