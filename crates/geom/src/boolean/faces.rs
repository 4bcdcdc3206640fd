//! The faces that a graph's edges divide the plane into.
//!
//! Each edge has two sides, which run opposite ways and have their face on the left. Always turning left leads round
//! a face. A connected piece of the graph has one such cycle that runs clockwise, round its outside: that is a hole in
//! the face which the piece lies in.

use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::ops::ControlFlow;

use super::areas::Fault;
use super::graph::{Graph, Source};
use crate::arc_seg::ArcSeg;
use crate::nesting::{Extent, each_around};
use crate::number_key;
use crate::region::Region;
use crate::sets::Sets;
use crate::vectors::box_round;

/// An edge, taken in one of its two directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Side(u32);

impl Side {
    pub fn all(graph: &Graph) -> impl Iterator<Item = Self> + Clone + use<> {
        (0..2 * graph.edges.len() as u32).map(Self)
    }

    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn index(self) -> usize {
        self.0 as usize
    }

    fn is_reversed(self) -> bool {
        self.0 & 1 == 1
    }

    /// The vertex that it leaves.
    pub fn start(self, graph: &Graph) -> usize {
        graph.edges[self.index() / 2].ends[usize::from(self.is_reversed())] as usize
    }

    pub fn arc(self, graph: &Graph) -> ArcSeg {
        let arc = graph.arc(&graph.edges[self.index() / 2]);
        if self.is_reversed() { arc.reversed() } else { arc }
    }

    /// The edge's sources, as seen in this direction.
    pub fn sources(self, graph: &Graph) -> impl Iterator<Item = Source> + Clone {
        let sources = graph.edges[self.index() / 2].sources.iter();
        sources.map(move |&source| if self.is_reversed() { source.reversed() } else { source })
    }
}

/// Sides, sorted into numbered lists.
struct Lists {
    sides: Vec<Side>,
    /// Where each list starts, and where the last ends.
    starts: Vec<usize>,
}

impl Lists {
    fn new(count: usize, all: impl Iterator<Item = Side> + Clone, list_of: impl Fn(Side) -> usize) -> Self {
        let mut starts = vec![0; count + 1];
        all.clone().for_each(|side| starts[list_of(side) + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let mut free = starts.clone();
        let mut sides = vec![Side(0); starts[count]];
        for side in all {
            sides[free[list_of(side)]] = side;
            free[list_of(side)] += 1;
        }
        Self { sides, starts }
    }

    fn get(&self, list: usize) -> &[Side] {
        &self.sides[self.starts[list]..self.starts[list + 1]]
    }
}

pub struct Faces {
    /// For each side, the next one counter-clockwise that leaves the same vertex.
    next_round: Vec<Side>,
    left: Vec<u32>,
    borders: Lists,
}

/// The sides round a face or round a connected piece, without what lies within.
struct Cycle {
    first: Side,
    /// The box, and the area, which is negative round the outside of a piece.
    extent: Extent,
    /// The piece, by its lowest vertex.
    piece: usize,
}

impl Faces {
    /// The face round everything.
    pub const OUTSIDE: usize = 0;

    pub fn new(graph: &Graph) -> Result<Self, Fault> {
        let next_round = order_round_vertices(graph);
        let mut onward = next_round.clone();
        for side in Side::all(graph) {
            onward[next_round[side.index()].opposite().index()] = side;
        }
        let round = |first: Side| {
            std::iter::successors(Some(first), {
                let onward = &onward;
                move |side| Some(onward[side.index()]).filter(|&next| next != first)
            })
        };
        let mut pieces = Sets::new(graph.points.len());
        for edge in &graph.edges {
            pieces.unite(edge.ends[0] as usize, edge.ends[1] as usize);
        }
        let mut cycles = Vec::new();
        let mut cycle_of = vec![usize::MAX; onward.len()];
        for first in Side::all(graph) {
            if cycle_of[first.index()] == usize::MAX {
                round(first).for_each(|side| cycle_of[side.index()] = cycles.len());
                let extent = extent_of(round(first).map(|side| side.arc(graph)));
                cycles.push(Cycle { first, extent, piece: pieces.root(first.start(graph)) });
            }
        }
        ensure_planar(graph, &cycles, &mut pieces)?;
        let region_of = |cycle: &Cycle| Region::of_arcs([round(cycle.first).map(|side| side.arc(graph))]);
        let (count, face_of) = number_faces(graph, &cycles, region_of);
        let left: Vec<u32> = cycle_of.into_iter().map(|cycle| face_of[cycle] as u32).collect();
        let borders = Lists::new(count, Side::all(graph), |side| left[side.index()] as usize);
        Ok(Self { next_round, left, borders })
    }

    pub fn count(&self) -> usize {
        self.borders.starts.len() - 1
    }

    pub fn left_of(&self, side: Side) -> usize {
        self.left[side.index()] as usize
    }

    /// All sides that have `face` on their left.
    pub fn border(&self, face: usize) -> &[Side] {
        self.borders.get(face)
    }

    /// The sides that leave the same vertex, counter-clockwise from `first` on.
    pub fn fan(&self, first: Side) -> impl Iterator<Item = Side> {
        std::iter::successors(Some(first), move |side| Some(self.next_round[side.index()]).filter(|&to| to != first))
    }

    /// Twice the area over the perimeter, which is the width of a long strip.
    pub fn mean_width(&self, face: usize, graph: &Graph) -> f64 {
        let arcs = self.border(face).iter().map(|side| side.arc(graph));
        2.0 * extent_of(arcs.clone()).1 / arcs.map(|arc| arc.length()).sum::<f64>()
    }
}

/// The box and the signed area of arcs that make closed loops.
fn extent_of(arcs: impl Iterator<Item = ArcSeg>) -> Extent {
    let mut arcs = arcs.peekable();
    let Some(&first) = arcs.peek() else { return Extent::default() };
    arcs.fold((first.bounds(), 0.0), |(bounds, area), arc| {
        let share = (arc.start - first.start).cross(arc.chord()) / 2.0 + arc.area_over_chord();
        (box_round(bounds, arc.bounds()), area + share)
    })
}

/// For each side, the next one counter-clockwise round its start.
fn order_round_vertices(graph: &Graph) -> Vec<Side> {
    let fans = Lists::new(graph.points.len(), Side::all(graph), |side| side.start(graph));
    let mut next_round: Vec<Side> = Side::all(graph).collect();
    let mut fan = Vec::new();
    for vertex in 0..graph.points.len() {
        fan.clear();
        fan.extend(fans.get(vertex));
        if fan.len() > 2 {
            sort_counter_clockwise(&mut fan, graph);
        }
        for (side, &next) in fan.iter().zip(fan.iter().cycle().skip(1)) {
            next_round[side.index()] = next;
        }
    }
    next_round
}

/// Edges that leave a vertex together cannot be told apart by their tangents. So two are compared where the shorter
/// ends, as that vertex is clear of the other edge.
fn sort_counter_clockwise(fan: &mut [Side], graph: &Graph) {
    let mut spokes: Vec<(f64, ArcSeg, Side)> =
        fan.iter().map(|&side| (side.arc(graph).start_tangent().atan2(), side.arc(graph), side)).collect();
    spokes.sort_by_cached_key(|spoke| number_key(spoke.0));
    // Count angles from the widest gap, so that no two close spokes lie at opposite ends of the list.
    let count = spokes.len();
    let gap_before =
        |at: usize| if at == 0 { spokes[0].0 + TAU - spokes[count - 1].0 } else { spokes[at].0 - spokes[at - 1].0 };
    let first = (0..count).max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0);
    spokes[..first].iter_mut().for_each(|spoke| spoke.0 += TAU);
    spokes.rotate_left(first);

    let is_swapped = |a: &(f64, ArcSeg, Side), b: &(f64, ArcSeg, Side)| {
        let shorter = a.1.chord().hypot().min(b.1.chord().hypot());
        let radius = if a.1.end == b.1.end { shorter / 2.0 } else { shorter };
        let [a, b] = [a, b].map(|(angle, arc, _)| angle + (arc.curvature() * radius / 2.0).asin());
        a > b
    };
    // An insertion sort: the list is nearly in order, and the comparison need not be transitive for it.
    for next in 1..count {
        let mut at = next;
        while at > 0 && is_swapped(&spokes[at - 1], &spokes[at]) {
            spokes.swap(at - 1, at);
            at -= 1;
        }
    }
    fan.iter_mut().zip(spokes).for_each(|(side, spoke)| *side = spoke.2);
}

/// Euler's formula, vertices − edges + faces = 2, fails for a piece with a crossing or with a fan out of order.
fn ensure_planar(graph: &Graph, cycles: &[Cycle], pieces: &mut Sets) -> Result<(), Fault> {
    let mut sums = vec![0i64; graph.points.len()];
    (0..graph.points.len()).for_each(|vertex| sums[pieces.root(vertex)] += 1);
    graph.edges.iter().for_each(|edge| sums[pieces.root(edge.ends[0] as usize)] -= 1);
    cycles.iter().for_each(|cycle| sums[cycle.piece] += 1);
    match cycles.iter().find(|cycle| sums[cycle.piece] != 2) {
        Some(cycle) => Err(Fault::Unsound(graph.points[cycle.piece])),
        None => Ok(()),
    }
}

/// How many faces there are, and the face of each cycle.
fn number_faces(graph: &Graph, cycles: &[Cycle], region_of: impl Fn(&Cycle) -> Region) -> (usize, Vec<usize>) {
    let mut outermost: Vec<Option<usize>> = vec![None; graph.points.len()];
    for (index, cycle) in cycles.iter().enumerate() {
        if outermost[cycle.piece].is_none_or(|other| cycle.extent.1 < cycles[other].extent.1) {
            outermost[cycle.piece] = Some(index);
        }
    }
    let (outsides, insides): (Vec<usize>, Vec<usize>) =
        (0..cycles.len()).partition(|&index| outermost[cycles[index].piece] == Some(index));
    let mut face_of = vec![Faces::OUTSIDE; cycles.len()];
    for (place, &cycle) in insides.iter().enumerate() {
        face_of[cycle] = place + 1;
    }
    if outsides.len() > 1 {
        let extents = |list: &[usize]| -> Vec<Extent> {
            list.iter().map(|&cycle| cycles[cycle].extent).map(|(bounds, area)| (bounds, area.abs())).collect()
        };
        let regions: Vec<OnceCell<Box<Region>>> = insides.iter().map(|_| OnceCell::new()).collect();
        each_around(&extents(&outsides), &extents(&insides), |own, other| {
            let piece = cycles[outsides[own]].piece;
            let around = &cycles[insides[other]];
            let region = || regions[other].get_or_init(|| Box::new(region_of(around)));
            if around.piece == piece || region().winding(graph.points[piece]) == 0 {
                return ControlFlow::Continue(());
            }
            face_of[outsides[own]] = other + 1;
            ControlFlow::Break(())
        });
    }
    (insides.len() + 1, face_of)
}
