//! Areas laid over each other: which of them fill each face, and the outlines of any choice of faces.
//!
//! The winding number of an area changes by one across each of its edges. So a walk from the outside over all faces
//! tells what fills each. The caller gives the faces labels, and an outline runs wherever a label ends.

use std::borrow::Cow;

use foldhash::HashSet;

use super::areas::{Area, Fault, Filled, Fineness, Labels};
use super::check::{Sampler, beside};
use super::faces::{Faces, Side};
use super::graph::Graph;
use super::tracing::{Traced, Tracer};
use crate::piece::{Piece, path_hull};

/// What defeats one snap distance is a coincidence of that size, so finer ones are tried in turn. No two are a round
/// multiple of each other, as drawings are rounded to round numbers.
const SNAP_SHARES: [f64; 4] = [1.0, 0.37, 0.083, 0.011];
/// The least snap distance as a share of the largest coordinate: some thousand times what a float can tell apart.
const FLOAT_NOISE: f64 = 1e-12;

/// Loops are numbered through all areas in turn.
pub struct Overlay<'a> {
    areas: &'a [Area<'a>],
    loops: &'a [&'a [Piece]],
    area_of: &'a [usize],
    graph: Graph,
    faces: Faces,
    sampler: &'a Sampler<'a>,
    fineness: Fineness,
}

/// A loop round the faces that have one label, with those on its left.
pub struct Outline {
    pub label: usize,
    pub pieces: Vec<Piece>,
    /// The loop that it is the whole of, in either direction.
    pub whole: Option<usize>,
    /// The loops that it runs along.
    pub follows: Vec<usize>,
    /// Those, and the loops that cross or touch it.
    pub meets: Vec<usize>,
    /// Whether other labels lie against it all round.
    pub is_hemmed_in: bool,
    /// How far it may be from the pieces of those loops.
    pub error: f64,
}

impl Overlay<'_> {
    /// Lays `areas` over each other and gives that to `work`. Where either finds it unsound, starts again more finely.
    pub fn solve<T>(
        areas: &[Area],
        fineness: Fineness,
        work: impl Fn(&Overlay) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let closed: Vec<Cow<[Piece]>> = areas.iter().flat_map(|area| &area.loops).map(|path| closed(path)).collect();
        let loops: Vec<&[Piece]> = closed.iter().map(Cow::as_ref).collect();
        let area_of: Vec<usize> =
            areas.iter().enumerate().flat_map(|(index, area)| area.loops.iter().map(move |_| index)).collect();
        let sampler = Sampler::new(areas, fineness.accuracy);
        let corners = loops.iter().map(|path| path_hull(path)).flat_map(|hull| [hull.x0, hull.y0, hull.x1, hull.y1]);
        let noise = FLOAT_NOISE * corners.map(f64::abs).fold(0.0, f64::max);
        let attempt = |share: f64| {
            let snap = (share * fineness.snap).max(noise);
            let finer = Fineness { accuracy: fineness.accuracy.min(snap / 2.0), snap, ..fineness };
            let graph = Graph::new(&loops, finer)?;
            let faces = Faces::new(&graph)?;
            work(&Overlay { areas, loops: &loops, area_of: &area_of, graph, faces, sampler: &sampler, fineness: finer })
        };
        let mut result = attempt(SNAP_SHARES[0]);
        for &share in &SNAP_SHARES[1..] {
            if matches!(result, Err(Fault::Unsound(_))) {
                result = attempt(share);
            }
        }
        result
    }

    /// Visits what fills each face that is, on average, wider than `width`.
    pub fn each_wide_face(&self, width: f64, mut visit: impl FnMut(&Filled)) {
        self.walk(|face, filled| {
            if !filled.is_empty() && self.faces.mean_width(face, &self.graph) > width {
                visit(filled);
            }
        });
    }

    /// Visits each loop that has an edge once, with what fills some place on its left.
    pub fn beside_each_loop(&self, mut visit: impl FnMut(usize, &Filled)) {
        let mut is_visited = vec![false; self.loops.len()];
        self.walk(|face, filled| {
            let sources = self.faces.border(face).iter().flat_map(|side| side.sources(&self.graph));
            for path in sources.filter(|source| source.is_forward).map(|source| source.path as usize) {
                if !std::mem::replace(&mut is_visited[path], true) {
                    visit(path, filled);
                }
            }
        });
    }

    /// Visits each face once. One set of winding numbers is carried from face to face and back, so the memory does not
    /// grow with how deep the areas are piled.
    fn walk(&self, mut visit: impl FnMut(usize, &Filled)) {
        let mut windings = vec![0; self.areas.len()];
        let mut filled = Filled::new();
        let mut step_to_the_right = |side: Side, filled: &mut Filled| {
            for source in side.sources(&self.graph) {
                let area = self.area_of[source.path as usize];
                windings[area] += if source.is_forward { -1 } else { 1 };
                if self.areas[area].rule.fills(windings[area]) {
                    filled.insert(area);
                } else {
                    filled.remove(&area);
                }
            }
        };
        let mut is_seen = vec![false; self.faces.count()];
        is_seen[Faces::OUTSIDE] = true;
        visit(Faces::OUTSIDE, &filled);
        // For each face on the way here: the side that leads back, and the sides that are still to be tried.
        let mut way = vec![(None, self.faces.border(Faces::OUTSIDE).iter())];
        while let Some((back, untried)) = way.last_mut() {
            if let Some(&side) = untried.find(|side| !is_seen[self.faces.left_of(side.opposite())]) {
                let face = self.faces.left_of(side.opposite());
                is_seen[face] = true;
                step_to_the_right(side, &mut filled);
                visit(face, &filled);
                way.push((Some(side.opposite()), self.faces.border(face).iter()));
            } else {
                if let Some(side) = *back {
                    step_to_the_right(side, &mut filled);
                }
                way.pop();
            }
        }
    }

    /// The outlines of each label, checked against the areas. Faces of one label that meet at a point are one.
    /// `labels_of` has to give none for a place that nothing fills.
    pub fn outlines(&self, labels_of: impl Fn(&Filled) -> Labels) -> Result<Vec<Outline>, Fault> {
        let mut labels = vec![Labels::new(); self.faces.count()];
        self.walk(|face, filled| labels[face] = labels_of(filled));
        let left_of = |side: Side| &labels[self.faces.left_of(side)];
        let tracer = Tracer { loops: self.loops, graph: &self.graph, fineness: self.fineness };
        let mut outlines = Vec::new();
        let mut traced = HashSet::default();
        for first in Side::all(&self.graph) {
            for &label in left_of(first).iter().filter(|label| !left_of(first.opposite()).contains(label)) {
                // Keeping to the waste on the right passes over the places where the material meets at a point.
                let onward = |side: &Side| self.faces.fan(side.opposite()).find(|&to| left_of(to).contains(&label));
                let cycle: Vec<Side> = std::iter::successors(Some(first), onward)
                    .take_while(|&side| traced.insert((side, label)))
                    .collect();
                if cycle.is_empty() {
                    continue;
                }
                let bounds =
                    |side: &Side| left_of(*side).contains(&label) && !left_of(side.opposite()).contains(&label);
                let ends_at_pinch = |side: Side| self.faces.fan(side.opposite()).filter(bounds).nth(1).is_some();
                let Traced { pieces, whole, error } = tracer.trace(&cycle, ends_at_pinch)?;
                outlines.push(Outline {
                    label,
                    pieces,
                    whole,
                    follows: self.loops_along(cycle.iter().copied()),
                    meets: self.loops_along(cycle.iter().flat_map(|&side| self.faces.fan(side))),
                    is_hemmed_in: cycle.iter().all(|side| !left_of(side.opposite()).is_empty()),
                    error,
                });
            }
        }
        outlines.retain(|outline| !outline.pieces.is_empty());
        let labelled: Vec<_> = outlines.iter().map(|outline| (outline.label, &outline.pieces[..])).collect();
        self.sampler.check(&labelled, labels_of, self.fineness)?;
        Ok(outlines)
    }

    fn loops_along(&self, sides: impl Iterator<Item = Side>) -> Vec<usize> {
        let mut loops: Vec<usize> =
            sides.flat_map(|side| side.sources(&self.graph)).map(|source| source.path as usize).collect();
        loops.sort_unstable();
        loops.dedup();
        loops.shrink_to_fit();
        loops
    }

    /// For each loop, whether it meets neither another nor itself.
    pub fn lone_loops(&self) -> Vec<bool> {
        let mut is_alone = vec![true; self.loops.len()];
        for side in Side::all(&self.graph) {
            if self.faces.fan(side).nth(2).is_some() || side.sources(&self.graph).nth(1).is_some() {
                side.sources(&self.graph).for_each(|source| is_alone[source.path as usize] = false);
            }
        }
        is_alone
    }

    /// Whether a loop's own area fills both sides of it. This holds all along a lone loop, or nowhere.
    pub fn is_solid_round(&self, path: usize) -> bool {
        let is_solid = |piece: &Piece| {
            beside(piece, self.fineness.snap).iter().all(|&point| self.sampler.fills(self.area_of[path], point))
        };
        self.loops[path].first().is_some_and(is_solid)
    }
}

fn closed(path: &[Piece]) -> Cow<'_, [Piece]> {
    match (path.first(), path.last()) {
        (Some(first), Some(last)) if last.end() != first.start() => {
            Cow::Owned([path, &[Piece::line(last.end(), first.start())]].concat())
        }
        _ => Cow::Borrowed(path),
    }
}
