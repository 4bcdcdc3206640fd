//! Groups points that coincide.

use kurbo::Point;
use rayon::prelude::*;

use crate::drawing::{ContourId, DrawnContour, SAME_POINT};
use crate::geometry::{ArcSeg, Endpoint, Pool, grid_cell};

/// Float noise between ends that are meant to meet: up to four decimals of a mm.
const NOISE: f64 = 2e-4;
/// It must also be no more than this share of the tolerance, which it is charged to.
const NOISE_SHARE: f64 = 0.02;

/// So many segments from one point are a star.
const STAR: usize = 32;
/// Their ends are first counted on a grid of this many mm.
const STAR_CELL: f64 = 0.01;

/// A point that meets only others of its `group`.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub point: Point,
    pub group: u64,
    pub id: u32,
}

impl Mark {
    /// For a mark that stands for the end of a contour.
    pub fn end(&self) -> ContourEnd {
        ContourEnd::from_index(self.id as usize)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ContourEnd {
    pub contour: ContourId,
    pub which: Endpoint,
}

impl ContourEnd {
    /// Its position in a list of both ends of every contour.
    pub fn index(self) -> usize {
        2 * self.contour.index() + self.which.pick([0, 1])
    }

    fn from_index(index: usize) -> Self {
        Self { contour: ContourId::new(index / 2), which: Endpoint::BOTH[index % 2] }
    }

    pub fn opposite(self) -> Self {
        Self { which: self.which.opposite(), ..self }
    }
}

pub fn noise(tolerance: f64) -> f64 {
    NOISE.min(NOISE_SHARE * tolerance)
}

/// Both ends of every contour that has ends, in the group that `group` gives it.
pub fn ends(contours: &[DrawnContour], group: impl Fn(&DrawnContour) -> Option<u64>) -> Vec<Mark> {
    let mut marks = Vec::with_capacity(2 * contours.len());
    for (index, contour) in contours.iter().enumerate().filter(|(_, contour)| !contour.closed && !contour.is_dot()) {
        if let Some((ends, group)) = contour.ends().zip(group(contour)) {
            for which in Endpoint::BOTH {
                let end = ContourEnd { contour: ContourId::new(index), which };
                marks.push(Mark { point: which.pick(ends), group, id: end.index() as u32 });
            }
        }
    }
    marks
}

/// Calls `visit` with each set of ends that meet. Ends that meet nothing exactly get a second chance within the noise.
pub fn each_junction(contours: &[DrawnContour], mut ends: Vec<Mark>, tolerance: f64, mut visit: impl FnMut(&[Mark])) {
    let mut lone = Vec::new();
    each_cluster(&mut ends, SAME_POINT, &mut |junction| {
        if junction.len() == 1 { lone.push(junction[0]) } else { visit(junction) }
    });
    drop(ends);
    let noise = noise(tolerance);
    let is_pair = |a: &Mark, b: &Mark| {
        let is_speck = || contours[a.end().contour].pieces.iter().all(|piece| piece.length() < 4.0 * noise);
        a.point.distance(b.point) <= noise && !(a.end().contour == b.end().contour && is_speck())
    };
    each_cluster(&mut lone, noise, &mut |cluster| match cluster {
        [a, b] if is_pair(a, b) => visit(cluster),
        _ => cluster.chunks(1).for_each(&mut visit),
    });
}

/// Calls `visit` with each cluster: marks that no vertical or horizontal gap wider than `radius` separates.
pub fn each_cluster(marks: &mut [Mark], radius: f64, visit: &mut impl FnMut(&[Mark])) {
    let order = |a: &Mark, b: &Mark| a.group.cmp(&b.group).then(a.point.x.total_cmp(&b.point.x)).then(a.id.cmp(&b.id));
    if marks.len() < 1 << 14 {
        marks.sort_unstable_by(order);
    } else {
        marks.par_sort_unstable_by(order);
    }
    for column in marks.chunk_by_mut(|a, b| a.group == b.group && b.point.x - a.point.x <= radius) {
        separate(column, radius, 3, visit);
    }
}

/// Cuts along y and x in turn. A second cut is needed only where a dense row of points had bridged the first.
fn separate(marks: &mut [Mark], radius: f64, cuts_left: u32, visit: &mut impl FnMut(&[Mark])) {
    let first = marks[0].point;
    if cuts_left == 0 || marks.iter().all(|mark| mark.point.distance_squared(first) <= radius * radius) {
        marks.sort_unstable_by_key(|mark| mark.id);
        return visit(marks);
    }
    let coordinate = |mark: &Mark| if cuts_left % 2 == 1 { mark.point.y } else { mark.point.x };
    marks.sort_unstable_by(|a, b| coordinate(a).total_cmp(&coordinate(b)));
    for part in marks.chunk_by_mut(|a, b| coordinate(b) - coordinate(a) <= radius) {
        separate(part, radius, cuts_left - 1, visit);
    }
}

/// No search for pairs can part the segments of a star. So this takes from each the length that `trim` gives for their
/// count, but at most a third of the shortest.
pub fn shorten_at_stars(segments: &mut [ArcSeg], group: impl Fn(usize) -> u64, trim: impl Fn(usize) -> f64) {
    let tips = segments.iter().flat_map(|segment| [segment.start, segment.end]);
    // Most drawings have no star, and counting shows that much sooner than sorting.
    let mut counts = vec![0u8; (2 * segments.len()).next_power_of_two()];
    let mask = counts.len() - 1;
    let bucket = |point: Point| {
        let [x, y] = [point.x, point.y].map(|value| grid_cell(value, STAR_CELL) as u64);
        ((x.rotate_left(27) ^ y).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize & mask
    };
    for tip in tips.clone() {
        counts[bucket(tip)] = counts[bucket(tip)].saturating_add(1);
    }
    let crowded = tips.zip(0..).filter(|&(tip, _)| usize::from(counts[bucket(tip)]) >= STAR / 4);
    let mut tips: Vec<Mark> = crowded.map(|(point, id)| Mark { point, group: group(id as usize / 2), id }).collect();
    each_cluster(&mut tips, SAME_POINT, &mut |star| {
        if star.len() < STAR {
            return;
        }
        let lengths = star.iter().map(|tip| segments[tip.id as usize / 2].length() / 3.0);
        let taken = lengths.fold(trim(star.len()), f64::min);
        for tip in star {
            let segment = &mut segments[tip.id as usize / 2];
            let share = taken / segment.length();
            *segment = if tip.id % 2 == 0 { segment.part(share, 1.0) } else { segment.part(0.0, 1.0 - share) };
        }
    });
}

/// Each mark with the `count` nearest of its group that are within `reach`: the distance, and both their positions in
/// `marks`. The nearest pair comes first.
pub fn nearest_pairs(marks: &[Mark], count: usize, reach: f64) -> Vec<(f64, usize, usize)> {
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.sort_by_key(|&index| marks[index].group);
    let mut pairs = Vec::new();
    for members in order.chunk_by(|&a, &b| marks[a].group == marks[b].group) {
        let pool = Pool::of_points(members.iter().map(|&index| marks[index].point)).filled();
        pairs.par_extend(members.par_iter().with_min_len(256).flat_map_iter(|&own| {
            let nearest = pool.nearest(marks[own].point, count + 1).into_iter();
            nearest.map(move |(gap, other)| (gap, own, members[other])).filter(|&(gap, a, b)| a != b && gap <= reach)
        }));
    }
    // Gaps that differ by rounding alone keep their order.
    pairs.par_sort_by_key(|&(gap, a, b)| (grid_cell(gap, SAME_POINT), a.min(b), a.max(b)));
    pairs
}
