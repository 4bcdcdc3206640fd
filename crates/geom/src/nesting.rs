//! What lies inside what.

use std::ops::ControlFlow;

use kurbo::{Point, Rect};

use super::pool::Pool;
use super::region::Region;
use crate::number_key;

/// A loop across an edge is taken for a notch if it is less than this share of that outline's length.
pub const NOTCH: f64 = 0.15;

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
    // A loop may poke out of the one that it lies in, so only its middle has to be in that box.
    let middle = |region: &Region| Rect::from_center_size(region.bounds.center(), (0.0, 0.0));
    let inner: Vec<Extent> =
        regions.iter().map(|region| (middle(region), region.area.abs() + margin(region))).collect();
    let with_notches = |region: &Region| {
        let reach = near + NOTCH * region.bounds.size().max_side() / 4.0;
        region.bounds.inflate(reach, reach)
    };
    let outer: Vec<Extent> = regions.iter().map(|region| (with_notches(region), region.area.abs())).collect();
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

/// By a vote of points, since the two may cross. A point on an edge that they share has no say. Loops are often
/// drawn half in and half out, so a half decides nothing: a notch needs less, and any other loop more.
fn encloses(outer: &Region, inner: &Region, near: f64) -> bool {
    const PROBES: [usize; 2] = [5, 63];
    const MAJORITY: f64 = 0.7;
    let mut share = 0.0;
    for count in PROBES {
        let probes = inner.spread_places(count).map(|(edge, along)| edge.point_at(along));
        let votes = probes.filter(|&probe| !outer.is_near_edge(probe, near));
        let (all, inside) =
            votes.fold((0, 0), |(all, inside), probe| (all + 1, inside + usize::from(outer.winding(probe) != 0)));
        share = inside as f64 / all.max(1) as f64;
        if all == count && (inside == 0 || inside == all) {
            break;
        }
    }
    let is_notch = share > 0.0 && inner.perimeter() < NOTCH * outer.perimeter();
    share > if is_notch { 1.0 - MAJORITY } else { MAJORITY }
}
