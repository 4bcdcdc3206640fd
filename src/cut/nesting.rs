//! Which closed paths are outlines and which are holes.

use rayon::prelude::*;

use crate::geometry::{Index, Piece, Region};

/// How closely curves are followed here, in mm.
const ACCURACY: f64 = 1e-3;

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

pub fn nests(paths: &[&[Piece]]) -> Vec<Nest> {
    let regions: Vec<Region> = paths.par_iter().map(|path| Region::new([*path], ACCURACY)).collect();
    let index = Index::new(regions.iter().map(|region| region.bounds));
    let nest = |region: &Region| {
        // Any one point may lie on an edge that is shared.
        let probes =
            [1, 3, 5].map(|sixth| region.edges()[region.edges().len() * sixth / 6].point_at(0.1 * sixth as f64 + 0.17));
        let mut around: Vec<&Region> = Vec::new();
        index.near(probes[0], 0.0, |other| {
            let other = &regions[other];
            let may_enclose = is_smaller(region, other)
                && other.bounds.inflate(10.0 * ACCURACY, 10.0 * ACCURACY).contains_rect(region.bounds);
            if may_enclose && probes.iter().filter(|&&probe| other.winding(probe) % 2 != 0).count() >= 2 {
                around.push(other);
            }
        });
        // An outline drawn twice, say on two layers, encloses once.
        around.sort_by(|a, b| a.area.abs().total_cmp(&b.area.abs()));
        around.dedup_by(|larger, smaller| !is_smaller(smaller, larger));
        Nest { depth: around.len(), is_counter_clockwise: region.area > 0.0 }
    };
    let mut found: Vec<(usize, Nest)> = index.spatial_order().par_iter().map(|&i| (i, nest(&regions[i]))).collect();
    found.sort_unstable_by_key(|(i, _)| *i);
    found.into_iter().map(|(_, nest)| nest).collect()
}

fn is_smaller(region: &Region, other: &Region) -> bool {
    other.area.abs() - region.area.abs() > 4.0 * ACCURACY * (region.bounds.width() + region.bounds.height())
}
