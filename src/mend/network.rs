//! Open paths as a graph in the plane, and the loops in it.
//!
//! The graph's faces are numbered by how many edges lie between them and the outside. The odd ones are material, and
//! their boundaries are the loops. That leaves over spurs, which have one face on both sides, and dividing lines.

use std::collections::{HashMap, VecDeque};

use kurbo::Point;

use crate::geometry::{Endpoint, Measured, Ray, Spot, each_cluster, turn};

/// Edges that leave a node within this many radians of each other are told apart by where they part…
const BUNDLE_ANGLE: f64 = 0.2;
/// …unless there are more of them than this.
const LARGEST_BUNDLE: usize = 8;

/// An edge, in one of its two directions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dart(usize);

impl Dart {
    pub fn edge(self) -> usize {
        self.0 / 2
    }

    pub fn is_reversed(self) -> bool {
        self.0 % 2 == 1
    }

    fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The end of the edge from which it leaves.
    fn tail(self) -> Endpoint {
        Endpoint::BOTH[self.0 % 2]
    }
}

pub struct Network<'a> {
    edges: &'a [Measured<'a>],
    /// The darts that leave each node, counter-clockwise.
    nodes: Vec<Vec<Dart>>,
    /// For each dart, its node and its position there.
    seats: Vec<(usize, usize)>,
}

impl<'a> Network<'a> {
    /// Ends of one `group` within `meeting` of each other are a node. Edges within `near` run along each other.
    pub fn new(edges: &'a [Measured<'a>], group: impl Fn(usize) -> u64, meeting: f64, near: f64) -> Self {
        let mut network = Self { edges, nodes: Vec::new(), seats: vec![(0, 0); 2 * edges.len()] };
        let mark =
            |dart: Dart| Spot { point: network.ray(dart).point(0.0), group: group(dart.edge()), id: dart.0 as u32 };
        let mut marks: Vec<Spot<u32>> = network.darts().map(mark).collect();
        each_cluster(&mut marks, meeting, &mut |node| {
            for mark in node {
                network.seats[mark.id as usize].0 = network.nodes.len();
            }
            network.nodes.push(node.iter().map(|mark| Dart(mark.id as usize)).collect());
        });
        for node in 0..network.nodes.len() {
            network.nodes[node] = network.in_turn(&network.nodes[node], near);
            for (position, dart) in network.nodes[node].iter().enumerate() {
                network.seats[dart.0].1 = position;
            }
        }
        network
    }

    fn darts(&self) -> impl Iterator<Item = Dart> + use<> {
        (0..2 * self.edges.len()).map(Dart)
    }

    fn ray(&self, dart: Dart) -> Ray<'a> {
        let path = &self.edges[dart.edge()];
        Ray { path, is_loop: false, from: dart.tail().pick([0.0, path.length()]), toward: dart.tail().opposite() }
    }

    fn node(&self, dart: Dart) -> usize {
        self.seats[dart.0].0
    }

    /// The darts of one node, counter-clockwise.
    fn in_turn(&self, darts: &[Dart], near: f64) -> Vec<Dart> {
        let heading = |dart: Dart| {
            let Ray { path, from, .. } = self.ray(dart);
            (path.pose(from, dart.tail()).tangent * dart.tail().pick([1.0, -1.0]), dart)
        };
        let mut around: Vec<_> = darts.iter().copied().map(heading).collect();
        around.sort_by(|a, b| a.0.atan2().total_cmp(&b.0.atan2()));
        let count = around.len();
        let gap_before = |at: &usize| turn(around[(at + count - 1) % count].0, around[*at].0).abs();
        let seam = (0..count).max_by(|a, b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0);
        around.rotate_left(seam);
        for bundle in around.chunk_by_mut(|a, b| turn(a.0, b.0).abs() < BUNDLE_ANGLE) {
            // An insertion sort, as the comparison need not be transitive.
            for next in 1..if bundle.len() <= LARGEST_BUNDLE { bundle.len() } else { 0 } {
                let passed = (0..next).rev().take_while(|&at| self.is_left_of(bundle[at].1, bundle[next].1, near));
                let place = next - passed.count();
                bundle[place..=next].rotate_right(1);
            }
        }
        around.into_iter().map(|(_, dart)| dart).collect()
    }

    /// The two copies of a shared edge keep their sides at both its ends.
    fn is_left_of(&self, dart: Dart, other: Dart, near: f64) -> bool {
        let by_number = (dart.0 > other.0) == (self.node(dart) < self.node(dart.reversed()));
        self.ray(dart).parts_to_the_left(&self.ray(other), near).unwrap_or(by_number)
    }

    /// The darts that leave where `dart` arrives, from the sharpest turn to the left on.
    fn onward(&self, dart: Dart) -> impl Iterator<Item = Dart> {
        let (node, position) = self.seats[dart.reversed().0];
        let (before, after) = self.nodes[node].split_at(position);
        before.iter().rev().chain(after.iter().rev()).copied()
    }

    /// The cycles of the darts that `counts`, each turning as far left as it can.
    fn cycles(&self, counts: impl Fn(Dart) -> bool) -> Vec<Vec<Dart>> {
        let (mut is_taken, mut cycles) = (vec![false; self.seats.len()], Vec::new());
        for first in self.darts().filter(|&dart| counts(dart)) {
            let walk = std::iter::successors(Some(first), |&dart| self.onward(dart).find(|&next| counts(next)));
            let cycle: Vec<Dart> = walk.take_while(|dart| !std::mem::replace(&mut is_taken[dart.0], true)).collect();
            if !cycle.is_empty() {
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// For each dart, how many edges lie between the face on its left and the outside.
    fn depths(&self) -> Vec<usize> {
        let faces = self.cycles(|_| true);
        let mut face_of = vec![0; self.seats.len()];
        for (face, darts) in faces.iter().enumerate() {
            for dart in darts {
                face_of[dart.0] = face;
            }
        }
        // Of the faces that hang together, the outside has the least area, as it is walked clockwise.
        let mut by_area: Vec<(f64, usize)> = faces.iter().map(|darts| self.area(darts)).zip(0..).collect();
        by_area.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut depths = vec![None; faces.len()];
        for (_, outside) in by_area {
            let mut waiting = VecDeque::from([(outside, 0)]);
            while let Some((face, depth)) = waiting.pop_front() {
                if depths[face].is_none() {
                    depths[face] = Some(depth);
                    waiting.extend(faces[face].iter().map(|dart| (face_of[dart.reversed().0], depth + 1)));
                }
            }
        }
        face_of.into_iter().map(|face| depths[face].unwrap_or(0)).collect()
    }

    fn area(&self, cycle: &[Dart]) -> f64 {
        let origin: Point = self.ray(cycle[0]).point(0.0);
        let swept = |dart: &Dart| {
            let arcs = self.edges[dart.edge()].arcs();
            let area: f64 = arcs.map(|arc| (arc.start - origin).cross(arc.chord()) / 2.0 + arc.area_over_chord()).sum();
            dart.tail().pick([area, -area])
        };
        cycle.iter().map(swept).sum()
    }

    /// No loop passes a node twice.
    pub fn loops(&self) -> Vec<Vec<Dart>> {
        let (depths, mut loops) = (self.depths(), Vec::new());
        for boundary in self.cycles(|dart| depths[dart.0] % 2 == 1 && depths[dart.reversed().0] % 2 == 0) {
            let (mut open, mut passed) = (Vec::new(), HashMap::new());
            for dart in boundary {
                passed.insert(self.node(dart), open.len());
                open.push(dart);
                if let Some(&at) = passed.get(&self.node(dart.reversed())) {
                    let closed = open.split_off(at);
                    for &dart in &closed {
                        passed.remove(&self.node(dart));
                    }
                    loops.push(closed);
                }
            }
        }
        loops
    }

    /// The edges that are in none of the `loops`, linked into paths that do not cross at any node. Edges that were
    /// drawn as one are linked first.
    pub fn trails(&self, loops: &[Vec<Dart>], were_one: impl Fn(Dart, Dart) -> bool) -> Vec<Vec<Dart>> {
        let mut is_taken = vec![false; self.edges.len()];
        for dart in loops.iter().flatten() {
            is_taken[dart.edge()] = true;
        }
        let mut partners = vec![None; self.seats.len()];
        for darts in &self.nodes {
            let free: Vec<Dart> = darts.iter().copied().filter(|dart| !is_taken[dart.edge()]).collect();
            for takes_any in [false, true] {
                for (&a, &b) in free.iter().zip(free.iter().cycle().skip(1)).filter(|(a, b)| a != b) {
                    if partners[a.0].is_none() && partners[b.0].is_none() && (takes_any || were_one(a.reversed(), b)) {
                        partners[a.0] = Some(b);
                        partners[b.0] = Some(a);
                    }
                }
            }
        }
        let mut trails = Vec::new();
        for first in self.darts().filter(|dart| partners[dart.0].is_none()).chain(self.darts()) {
            let walk = std::iter::successors(Some(first), |dart| partners[dart.reversed().0]);
            let trail: Vec<Dart> =
                walk.take_while(|dart| !std::mem::replace(&mut is_taken[dart.edge()], true)).collect();
            if !trail.is_empty() {
                trails.push(trail);
            }
        }
        trails
    }
}
