//! Which loops are the outlines of parts, and which are their holes.

use std::collections::HashSet;

use rayon::prelude::*;

use super::rings::{Gap, Ring, open_rings};
use crate::drawing::Drawing;
use crate::geometry::{ArcSeg, Nest, Region, grid_cell, nests};

/// With more than this share of it missing, a ring is a flap or a letter, and not the edge of a part.
const MOST_MISSING: f64 = 0.1;

/// An outline or a hole.
pub struct Edge {
    pub ring: Ring,
    /// The edge that it lies in.
    pub parent: Option<usize>,
    pub depth: usize,
    /// Whether another layer or colour has it too.
    pub is_copy: bool,
}

impl Edge {
    pub fn is_hole(&self) -> bool {
        self.depth % 2 == 1
    }

    pub fn has_material_on_left(&self) -> bool {
        (self.ring.region.area > 0.0) != self.is_hole()
    }

    /// In the direction that has the material on its left.
    pub fn arcs(&self) -> Vec<ArcSeg> {
        let arcs = self.ring.region.edges();
        if self.has_material_on_left() { arcs.to_vec() } else { arcs.iter().rev().map(|arc| arc.reversed()).collect() }
    }
}

/// The parts of a drawing whose loops are closed, across its layers and colours. Marks take no part.
pub struct Parts {
    pub edges: Vec<Edge>,
    /// The rings that are too open to be edges.
    pub flaps: Vec<Ring>,
}

impl Parts {
    pub fn new(drawing: &Drawing, tolerance: f64) -> Self {
        let contours = &drawing.contours;
        let cuts = (0..contours.len()).filter(|&index| !drawing.is_mark(&contours[index]));
        let (closed, open): (Vec<usize>, Vec<usize>) = cuts.partition(|&index| contours[index].closed);
        let whole = |index: usize| Ring {
            members: vec![(index, false)],
            gaps: Vec::new(),
            region: Region::new([&contours[index].pieces[..]], tolerance / 10.0),
        };
        let is_edge =
            |ring: &Ring| ring.gaps.iter().map(Gap::width).sum::<f64>() <= MOST_MISSING * ring.region.perimeter();
        let (mut rings, flaps): (Vec<Ring>, Vec<Ring>) =
            open_rings(contours, open, tolerance).into_iter().partition(is_edge);
        rings.par_extend(closed.into_par_iter().map(whole));
        let nests = nests(&rings.iter().map(|ring| &ring.region).collect::<Vec<_>>(), 2.0 * tolerance, |_, _| true);
        let mut seen = HashSet::new();
        let edges = rings.into_iter().zip(nests).map(|(ring, Nest { parent, depth })| {
            let Region { bounds, area, .. } = ring.region;
            let shape = [bounds.x0, bounds.y0, bounds.x1, bounds.y1, area.abs().sqrt()];
            let is_copy = !seen.insert((depth, shape.map(|value| grid_cell(value, 4.0 * tolerance))));
            Edge { ring, parent, depth, is_copy }
        });
        Self { edges: edges.collect(), flaps }
    }

    pub fn count(&self) -> usize {
        self.edges.iter().filter(|edge| !edge.is_hole() && !edge.is_copy).count()
    }

    pub fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.edges.iter().map(|edge| &edge.ring).chain(&self.flaps)
    }
}
