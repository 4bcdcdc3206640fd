//! What lies inside what.

use std::ops::ControlFlow;

use kurbo::{Point, Rect};

use super::pool::Pool;
use super::region::Region;
use super::vectors::OFF_AXIS;
use crate::number_key;

/// A box, and a measure that is greater for whatever encloses it.
pub type Extent = (Rect, f64);

/// For each of `inner`, the largest first, visits those of `outer` that are larger and hold its box. The smallest of
/// them comes first, and `visit` may break to go on to the next of `inner`.
pub fn each_around(inner: &[Extent], outer: &[Extent], mut visit: impl FnMut(usize, usize) -> ControlFlow<()>) {
    let largest_first = |extents: &[Extent]| {
        let mut order: Vec<usize> = (0..extents.len()).collect();
        order.sort_by_cached_key(|&index| number_key(-extents[index].1));
        order.into_iter()
    };
    let mut pool = Pool::new(outer.iter().map(|extent| extent.0));
    let mut waiting = largest_first(outer).peekable();
    for own in largest_first(inner) {
        while let Some(larger) = waiting.next_if(|&next| outer[next].1 > inner[own].1) {
            pool.put_in(larger);
        }
        pool.around(inner[own].0, |other| visit(own, other));
    }
}

/// For each point, the smallest of the regions that hold it.
pub fn innermost(points: &[Point], regions: &[&Region]) -> Vec<Option<usize>> {
    innermost_above(&points.iter().map(|&point| (point, 0.0)).collect::<Vec<_>>(), regions)
}

/// The same among the regions that are larger than the area that comes with each point.
pub fn innermost_above(points: &[(Point, f64)], regions: &[&Region]) -> Vec<Option<usize>> {
    let mut found = vec![None; points.len()];
    if points.is_empty() {
        return found;
    }
    let inner: Vec<Extent> = points.iter().map(|&(point, area)| (Rect::from_points(point, point), area)).collect();
    let outer: Vec<Extent> = regions.iter().map(|region| (region.bounds, region.area.abs())).collect();
    each_around(&inner, &outer, |point, region| {
        if regions[region].winding(points[point].0) == 0 {
            return ControlFlow::Continue(());
        }
        found[point] = Some(region);
        ControlFlow::Break(())
    });
    found
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Nest {
    /// The smallest region around it.
    pub parent: Option<usize>,
    /// How many levels lie around it. A region that is drawn twice makes one level.
    pub depth: usize,
}

/// Edges within `near` of each other coincide. `may_enclose` is asked with the outer region first.
pub fn nests(regions: &[&Region], near: f64, may_enclose: impl Fn(usize, usize) -> bool) -> Vec<Nest> {
    let margin = |region: &Region| near * (region.bounds.width() + region.bounds.height());
    let inner: Vec<Extent> = regions.iter().map(|region| (region.bounds, region.area.abs() + margin(region))).collect();
    let outer: Vec<Extent> =
        regions.iter().map(|region| (region.bounds.inflate(near, near), region.area.abs())).collect();
    let mut nests = vec![Nest::default(); regions.len()];
    each_around(&inner, &outer, |own, other| {
        if !may_enclose(other, own) || !encloses(regions[other], regions[own], near) {
            return ControlFlow::Continue(());
        }
        nests[own] = Nest { parent: Some(other), depth: nests[other].depth + 1 };
        ControlFlow::Break(())
    });
    nests
}

/// By a vote of points, since the two may cross. A point on an edge that they share has no say.
fn encloses(outer: &Region, inner: &Region, near: f64) -> bool {
    const PROBES: usize = 7;
    // Evenly spaced from the leftmost vertex, so that the vote is the same wherever the loop starts, either way round.
    let edges = inner.edges();
    let mut lead = 0i32;
    let place = |edge: usize| edges[edge].start.x + OFF_AXIS * edges[edge].start.y;
    let first = (0..edges.len()).min_by(|&a, &b| place(a).total_cmp(&place(b))).unwrap_or(0);
    let step = inner.perimeter() / PROBES as f64;
    let mut probes = Vec::with_capacity(PROBES);
    let mut ahead = step / 2.0;
    for edge in edges[first..].iter().chain(&edges[..first]) {
        let length = edge.length();
        while ahead < length && probes.len() < PROBES {
            probes.push(edge.point_at(ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    for probe in probes {
        if !outer.is_near_edge(probe, near) {
            lead += if outer.winding(probe) != 0 { 1 } else { -1 };
        }
        if lead.abs() > PROBES as i32 / 2 {
            break;
        }
    }
    lead > 0
}
