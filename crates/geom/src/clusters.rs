//! Groups points that coincide.

use kurbo::Point;

use super::arc_seg::ArcSeg;
use super::pool::Pool;
use super::tolerances::SAME_POINT;
use super::vectors::grid_cell;
use crate::parallel::Grain;
use crate::{number_key, parallel};

/// So many segments from one point are a star.
const STAR: usize = 32;
/// Their ends are first counted on a grid of this many mm.
const STAR_CELL: f64 = 0.01;

/// A point that meets only others of its `group`. `id` says what it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Spot<Id> {
    pub point: Point,
    pub group: u64,
    pub id: Id,
}

/// Calls `visit` with each cluster: spots that no vertical or horizontal gap wider than `radius` separates.
pub fn each_cluster<Id: Copy + Ord>(spots: &mut [Spot<Id>], radius: f64, visit: &mut dyn FnMut(&[Spot<Id>])) {
    spots.sort_by_cached_key(|spot| (spot.group, number_key(spot.point.x)));
    for column in spots.chunk_by_mut(|a, b| a.group == b.group && b.point.x - a.point.x <= radius) {
        separate(column, radius, 3, visit);
    }
}

/// Cuts along y and x in turn. A second cut is needed only where a dense row of points had bridged the first.
fn separate<Id: Copy + Ord>(spots: &mut [Spot<Id>], radius: f64, cuts_left: u32, visit: &mut dyn FnMut(&[Spot<Id>])) {
    let first = spots[0].point;
    if cuts_left == 0 || spots.iter().all(|spot| spot.point.distance_squared(first) <= radius * radius) {
        if !spots.is_sorted_by_key(|spot| spot.id) {
            spots.sort_by_key(|spot| spot.id);
        }
        return visit(spots);
    }
    let coordinate = |spot: &Spot<Id>| if cuts_left % 2 == 1 { spot.point.y } else { spot.point.x };
    spots.sort_by_cached_key(|spot| number_key(coordinate(spot)));
    for part in spots.chunk_by_mut(|a, b| coordinate(b) - coordinate(a) <= radius) {
        separate(part, radius, cuts_left - 1, visit);
    }
}

/// No search for pairs can part the segments of a star. So this takes from each the length that `trim` gives for their
/// count, but at most a third of the shortest.
pub fn shorten_at_stars(segments: &mut [ArcSeg], group: impl Fn(usize) -> u64, trim: impl Fn(usize) -> f64) {
    // Most drawings have no star, and counting shows that much sooner than sorting.
    let mut counts = vec![0u8; (2 * segments.len()).next_power_of_two()];
    let mask = (counts.len() - 1) as u32;
    let bucket = |point: Point| {
        let [x, y] = [point.x, point.y].map(|value| grid_cell(value, STAR_CELL) as u64);
        ((x.rotate_left(27) ^ y).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32 & mask
    };
    let buckets: Vec<u32> = segments.iter().flat_map(|segment| [segment.start, segment.end].map(bucket)).collect();
    for &bucket in &buckets {
        counts[bucket as usize] = counts[bucket as usize].saturating_add(1);
    }
    let crowded = (0..buckets.len()).filter(|&id| usize::from(counts[buckets[id] as usize]) >= STAR / 4);
    let tip = |id: usize| {
        let ArcSeg { start, end, .. } = segments[id / 2];
        Spot { point: [start, end][id % 2], group: group(id / 2), id }
    };
    let mut tips: Vec<Spot<usize>> = crowded.map(tip).collect();
    each_cluster(&mut tips, SAME_POINT, &mut |star| {
        if star.len() < STAR {
            return;
        }
        let lengths = star.iter().map(|tip| segments[tip.id / 2].length() / 3.0);
        let taken = lengths.fold(trim(star.len()), f64::min);
        for tip in star {
            let segment = &mut segments[tip.id / 2];
            let share = taken / segment.length();
            *segment = if tip.id % 2 == 0 { segment.part(share, 1.0) } else { segment.part(0.0, 1.0 - share) };
        }
    });
}

/// Each spot with the `count` nearest of its group that are within `reach`: the distance, and both their positions in
/// `spots`. The nearest pair comes first.
pub fn nearest_pairs<Id: Sync>(spots: &[Spot<Id>], count: usize, reach: f64) -> Vec<(f64, usize, usize)> {
    let mut order: Vec<usize> = (0..spots.len()).collect();
    order.sort_by_key(|&index| spots[index].group);
    let mut pairs = Vec::new();
    for members in order.chunk_by(|&a, &b| spots[a].group == spots[b].group) {
        let pool = Pool::of_points(members.iter().map(|&index| spots[index].point)).filled();
        pairs.extend(parallel::flat_map(Grain::Fine, members, |&own| {
            let nearest = pool.nearest(spots[own].point, count + 1).into_iter();
            nearest.map(move |(gap, other)| (gap, own, members[other])).filter(|&(gap, a, b)| a != b && gap <= reach)
        }));
    }
    // Gaps that differ by rounding alone go by the positions of their spots.
    pairs.sort_by_cached_key(|&(gap, a, b)| (grid_cell(gap, SAME_POINT), a.min(b), a.max(b)));
    pairs
}
