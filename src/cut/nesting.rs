//! Which closed paths are outlines and which are holes.

use std::sync::OnceLock;

use kurbo::{Point, Rect};
use rayon::prelude::*;

use crate::geometry::{ArcSeg, Index, Piece};

/// How closely curves are followed here, in mm.
const ACCURACY: f64 = 1e-3;
/// A path with more segments gets an index of its own.
const FEW_SEGMENTS: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Nest {
    /// How many other paths enclose it. Even is an outline, odd a hole.
    pub depth: usize,
    is_counter_clockwise: bool,
}

impl Nest {
    pub fn has_material_on_left(self) -> bool {
        self.is_counter_clockwise == self.depth.is_multiple_of(2)
    }
}

struct Region {
    segments: Vec<ArcSeg>,
    bounds: Rect,
    area: f64,
    index: OnceLock<Index>,
}

pub fn nests(paths: &[&[Piece]]) -> Vec<Nest> {
    let regions: Vec<Region> = paths.par_iter().map(|path| Region::new(path)).collect();
    let index = Index::new(regions.iter().map(|region| region.bounds));
    let nest = |region: &Region| {
        // Any one point may lie on an edge that is shared.
        let probes = [1, 3, 5]
            .map(|sixth| region.segments[region.segments.len() * sixth / 6].point_at(0.1 * sixth as f64 + 0.17));
        let mut around: Vec<&Region> = Vec::new();
        index.near(probes[0], 0.0, |other| {
            let other = &regions[other];
            let may_enclose = region.is_smaller_than(other)
                && other.bounds.inflate(10.0 * ACCURACY, 10.0 * ACCURACY).contains_rect(region.bounds);
            if may_enclose && probes.iter().filter(|&&probe| other.contains(probe)).count() >= 2 {
                around.push(other);
            }
        });
        // An outline drawn twice, say on two layers, encloses once.
        around.sort_by(|a, b| a.area.abs().total_cmp(&b.area.abs()));
        around.dedup_by(|larger, smaller| !smaller.is_smaller_than(larger));
        Nest { depth: around.len(), is_counter_clockwise: region.area > 0.0 }
    };
    let mut found: Vec<(usize, Nest)> = index.spatial_order().par_iter().map(|&i| (i, nest(&regions[i]))).collect();
    found.sort_unstable_by_key(|(i, _)| *i);
    found.into_iter().map(|(_, nest)| nest).collect()
}

impl Region {
    fn new(path: &[Piece]) -> Self {
        let segments: Vec<ArcSeg> = path.iter().flat_map(|piece| piece.segments(ACCURACY)).collect();
        let origin = segments[0].start;
        let area = segments
            .iter()
            .map(|segment| (segment.start - origin).cross(segment.end - origin) / 2.0 + segment.area_over_chord())
            .sum();
        let bounds =
            segments.iter().fold(Rect::from_points(origin, origin), |bounds, segment| bounds.union(segment.bounds()));
        Self { segments, bounds, area, index: OnceLock::new() }
    }

    fn is_smaller_than(&self, other: &Self) -> bool {
        other.area.abs() - self.area.abs() > 4.0 * ACCURACY * (self.bounds.width() + self.bounds.height())
    }

    /// Counts the chords that a ray to the right crosses, and the arcs' caps that the point lies in.
    fn contains(&self, point: Point) -> bool {
        let mut is_inside = false;
        let mut count = |index: usize| {
            let segment = &self.segments[index];
            // From the next start, so that noise between ends leaves no hole for the ray.
            let end = self.segments[(index + 1) % self.segments.len()].start;
            let (chord, side) = (end - segment.start, (end - segment.start).cross(point - segment.start));
            // A point on the chord counts as being just above it.
            let is_left = if side == 0.0 { chord.x > 0.0 } else { side > 0.0 };
            is_inside ^= (segment.start.y > point.y) != (end.y > point.y) && is_left == (chord.y > 0.0);
            is_inside ^= !segment.is_line()
                && is_left == (segment.bulge < 0.0)
                && segment.offset_of(point) * segment.bulge > 0.0;
        };
        if self.segments.len() <= FEW_SEGMENTS {
            (0..self.segments.len()).for_each(count);
        } else {
            let index = self.index.get_or_init(|| {
                Index::new(self.segments.iter().map(|segment| segment.bounds().inflate(ACCURACY, ACCURACY)))
            });
            index.touching(Rect::new(point.x, point.y, self.bounds.x1, point.y), &mut count);
        }
        is_inside
    }
}
