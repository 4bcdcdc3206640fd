//! Paths as a graph in the plane, with a node wherever they meet, and the cells that they enclose.
//!
//! ```text
//!   +-------+-------+            Walking round a face, and always turning left, gives cycles. One that runs
//!   |   a   |   b   |            counter-clockwise is a cell: a, b and c. A *block* is the cells that share edges,
//!   |  +-+  |       +-----       so a and b are one, and c is another, as it hangs on by a single path.
//!   +--|c|  |       |  spur      A spur has the same face on both sides, and is in no cell.
//!   |  +-+  |       |
//!   +-------+-------+
//! ```

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use kurbo::{Point, Vec2};

use super::edges::{Edge, Stretch, edges_of};
use super::pairs::Crowded;
use super::piece::Endpoint;
use super::sets::Sets;
use super::strands::{Contact, Place, Strands};
use super::tolerances::Tolerances;
use super::vectors::turn;
use crate::number_key;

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

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// One of its edge's stretches, in its own direction.
    pub fn directed(self, stretch: Stretch) -> Stretch {
        self.tail().pick([stretch, stretch.reversed()])
    }

    /// The end of the edge from which it leaves.
    fn tail(self) -> Endpoint {
        Endpoint::BOTH[self.0 % 2]
    }
}

/// A counter-clockwise cycle that passes no node twice.
pub struct Cell {
    pub darts: Vec<Dart>,
    pub area: f64,
    /// Equal for cells that hang together by their edges.
    pub block: usize,
}

pub struct Network<'a> {
    strands: &'a Strands<'a>,
    pub edges: Vec<Edge>,
    pub cells: Vec<Cell>,
    /// The darts that leave each node, counter-clockwise.
    around: Vec<Vec<Dart>>,
    /// For each dart, its position among those of its node.
    seats: Vec<usize>,
    /// For each dart, the cell on its left.
    left_cells: Vec<Option<usize>>,
    tolerances: Tolerances,
}

impl<'a> Network<'a> {
    /// Holds the open paths, and the closed ones that hang together with any of them.
    pub fn new(strands: &'a Strands<'a>, tolerances: Tolerances) -> Result<Self, Crowded<Contact>> {
        let edges = edges_of(strands, tolerances)?;
        let node_count = edges.iter().flat_map(|edge| edge.nodes).max().map_or(0, |last| last + 1);
        let mut network = Self {
            strands,
            cells: Vec::new(),
            around: vec![Vec::new(); node_count],
            seats: vec![0; 2 * edges.len()],
            left_cells: vec![None; 2 * edges.len()],
            edges,
            tolerances,
        };
        network.seat_darts();
        network.find_cells();
        Ok(network)
    }

    fn seat_darts(&mut self) {
        for dart in self.darts() {
            let node = self.node(dart);
            self.around[node].push(dart);
        }
        for node in 0..self.around.len() {
            self.around[node] = self.in_turn(&self.around[node]);
            for (seat, dart) in self.around[node].iter().enumerate() {
                self.seats[dart.0] = seat;
            }
        }
    }

    fn find_cells(&mut self) {
        for (darts, area) in self.counter_clockwise_cycles(|_| Some(0)) {
            for dart in &darts {
                self.left_cells[dart.0] = Some(self.cells.len());
            }
            self.cells.push(Cell { darts, area, block: 0 });
        }
        let mut blocks = Sets::new(self.cells.len());
        for (_, [left, right]) in self.inner_edges() {
            blocks.unite(left, right);
        }
        for (index, cell) in self.cells.iter_mut().enumerate() {
            cell.block = blocks.root(index);
        }
    }

    fn darts(&self) -> impl Iterator<Item = Dart> + use<> {
        (0..2 * self.edges.len()).map(Dart)
    }

    /// The node from which a dart leaves.
    fn node(&self, dart: Dart) -> usize {
        dart.tail().pick(self.edges[dart.edge()].nodes)
    }

    /// The first path that draws a dart.
    pub fn stretch(&self, dart: Dart) -> Stretch {
        dart.directed(self.edges[dart.edge()].stretches[0])
    }

    pub fn cell_left_of(&self, dart: Dart) -> Option<usize> {
        self.left_cells[dart.0]
    }

    /// The edges that lie between two cells, with those cells.
    pub fn inner_edges(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        self.left_cells.chunks(2).enumerate().filter_map(|(edge, cells)| Some((edge, [cells[0]?, cells[1]?])))
    }

    pub fn length(&self, darts: &[Dart]) -> f64 {
        darts.iter().map(|&dart| self.stretch(dart).length()).sum()
    }

    /// A point in a cell, just beside its longest segment.
    pub fn point_in(&self, cell: &Cell) -> Point {
        let arcs = cell.darts.iter().flat_map(|&dart| self.stretch(dart).arcs(self.strands));
        let longest = arcs.max_by(|a, b| a.length().total_cmp(&b.length()));
        longest.map_or(Point::ZERO, |arc| arc.midpoint() + arc.mid_tangent().turn_90() * self.tolerances.same)
    }

    /// The angles by which a cell's edge turns at the nodes where it meets the edge of another cell.
    pub fn turns_at_forks(&self, cell: &Cell) -> impl Iterator<Item = f64> {
        let pairs = cell.darts.iter().zip(cell.darts.iter().cycle().skip(1));
        let bounds_a_cell = |dart: &&Dart| self.cell_left_of(**dart) != self.cell_left_of(dart.reversed());
        pairs
            .filter(move |&(_, &next)| self.around[self.node(next)].iter().filter(bounds_a_cell).count() > 2)
            .map(|(&dart, &next)| turn(-self.heading(dart.reversed()), self.heading(next)))
            // Rounding gives a cusp either sign. At a fork there are other cells, so it is this one that is pointed.
            .map(|angle| if angle < BUNDLE_ANGLE - PI { angle + TAU } else { angle })
    }

    fn heading(&self, dart: Dart) -> Vec2 {
        self.stretch(dart).leaving(self.strands).tangent
    }

    /// The darts of one node, counter-clockwise.
    fn in_turn(&self, darts: &[Dart]) -> Vec<Dart> {
        if darts.len() <= 2 {
            return darts.to_vec();
        }
        let mut around: Vec<(Vec2, Dart)> = darts.iter().map(|&dart| (self.heading(dart), dart)).collect();
        around.sort_by_cached_key(|(direction, _)| number_key(direction.atan2()));
        // Start after the widest gap, so that no bundle wraps round the end of the list.
        let count = around.len();
        let gap_before = |at: &usize| turn(around[(at + count - 1) % count].0, around[*at].0).abs();
        let seam = (0..count).max_by(|a, b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0);
        around.rotate_left(seam);
        let bundles = around.chunk_by_mut(|a, b| turn(a.0, b.0).abs() < BUNDLE_ANGLE);
        for bundle in bundles.filter(|bundle| bundle.len() <= LARGEST_BUNDLE) {
            // An insertion sort, as the comparison need not be transitive.
            for next in 1..bundle.len() {
                let passed = (0..next).rev().take_while(|&at| self.is_left_of(bundle[at].1, bundle[next].1));
                let place = next - passed.count();
                bundle[place..=next].rotate_right(1);
            }
        }
        around.into_iter().map(|(_, dart)| dart).collect()
    }

    fn is_left_of(&self, dart: Dart, other: Dart) -> bool {
        let [own, other] = [dart, other].map(|dart| {
            let Stretch { path, from, to } = self.stretch(dart);
            self.strands.ray(Place { path, at: from }, if from < to { Endpoint::End } else { Endpoint::Start })
        });
        own.parts_to_the_left(&other, self.tolerances.twins()).unwrap_or(false)
    }

    /// The darts that leave where `dart` arrives, from the sharpest turn to the left on.
    fn onward(&self, dart: Dart) -> impl Iterator<Item = Dart> {
        let back = dart.reversed();
        let (before, after) = self.around[self.node(back)].split_at(self.seats[back.0]);
        before.iter().rev().chain(after.iter().rev()).copied()
    }

    /// The outer edge of each group of cells, counter-clockwise. `groups` has an entry for each cell.
    pub fn outlines(&self, groups: &[Option<usize>]) -> Vec<Vec<Dart>> {
        let group_left_of = |dart: Dart| groups[self.cell_left_of(dart)?];
        let bounds = |dart: Dart| group_left_of(dart).filter(|&own| group_left_of(dart.reversed()) != Some(own));
        self.counter_clockwise_cycles(bounds).into_iter().map(|(darts, _)| darts).collect()
    }

    /// Walks the darts that have a `label`, each time on to the leftmost with the same one, and parts each walk
    /// wherever it comes back to a node. Gives the cycles with their areas.
    fn counter_clockwise_cycles(&self, label: impl Fn(Dart) -> Option<usize>) -> Vec<(Vec<Dart>, f64)> {
        let mut is_taken = vec![false; self.seats.len()];
        let mut cycles = Vec::new();
        for first in self.darts().filter(|&dart| label(dart).is_some()) {
            let next = |&dart: &Dart| self.onward(dart).find(|&next| label(next) == label(first));
            let mut open = Vec::new();
            let mut passed = HashMap::new();
            for dart in std::iter::successors(Some(first), next) {
                if std::mem::replace(&mut is_taken[dart.0], true) {
                    break;
                }
                passed.insert(self.node(dart), open.len());
                open.push(dart);
                let Some(&at) = passed.get(&self.node(dart.reversed())) else { continue };
                let cycle = open.split_off(at);
                for &dart in &cycle {
                    passed.remove(&self.node(dart));
                }
                let is_spur = cycle.len() == 2 && cycle[0] == cycle[1].reversed();
                let area = if is_spur { 0.0 } else { self.area(&cycle) };
                if area > 0.0 {
                    cycles.push((cycle, area));
                }
            }
        }
        cycles
    }

    fn area(&self, cycle: &[Dart]) -> f64 {
        let arcs: Vec<_> = cycle.iter().flat_map(|&dart| self.stretch(dart).arcs(self.strands)).collect();
        let Some(origin) = arcs.first().map(|arc| arc.start) else { return 0.0 };
        // Each chord goes on to where the next arc starts, as the ends at a node need not coincide.
        let pairs = arcs.iter().zip(arcs.iter().cycle().skip(1));
        let share = |a: Point, b: Point| (a - origin).cross(b - origin) / 2.0;
        pairs.map(|(arc, next)| share(arc.start, arc.end) + arc.area_over_chord() + share(arc.end, next.start)).sum()
    }

    /// Links the edges that have a `stretch` into trails. What was drawn as one stays one, and other ends of one
    /// `class` are paired so that no trails cross.
    pub fn trails(&self, stretches: &[Option<Stretch>], class: impl Fn(usize) -> u64) -> Vec<Vec<(Dart, Stretch)>> {
        let leaving = |dart: Dart| Some((dart, dart.directed(stretches[dart.edge()]?)));
        let mut partners = vec![None; self.seats.len()];
        let mut pair = |a: Dart, b: Dart| {
            if a != b && partners[a.0].is_none() && partners[b.0].is_none() {
                partners[a.0] = Some(b);
                partners[b.0] = Some(a);
            }
        };
        for darts in &self.around {
            let free: Vec<(Dart, Stretch)> = darts.iter().copied().filter_map(leaving).collect();
            let mut starts = HashMap::new();
            for &(dart, stretch) in &free {
                if let Some(other) = starts.insert((stretch.path, stretch.from.to_bits()), dart) {
                    pair(dart, other);
                }
            }
            for (a, b) in free.iter().zip(free.iter().cycle().skip(1)) {
                if class(a.1.path) == class(b.1.path) {
                    pair(a.0, b.0);
                }
            }
        }
        let mut is_taken = vec![false; self.edges.len()];
        let mut trails = Vec::new();
        // Those with two ends first. What is left then are rings.
        for first in self.darts().filter(|dart| partners[dart.0].is_none()).chain(self.darts()) {
            let walk = std::iter::successors(Some(first), |dart| partners[dart.reversed().0]);
            let fresh = walk.take_while(|dart| !std::mem::replace(&mut is_taken[dart.edge()], true));
            trails.push(fresh.filter_map(leaving).collect::<Vec<_>>());
        }
        trails.retain(|trail| !trail.is_empty());
        trails
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ArcSeg, Piece};

    /// The rounded area of each cell, and the number of blocks.
    fn cells(paths: &[&[(f64, f64)]]) -> (Vec<f64>, usize) {
        let lines = |points: &&[(f64, f64)]| points.windows(2).map(|p| Piece::line(p[0].into(), p[1].into())).collect();
        let paths: Vec<Vec<Piece>> = paths.iter().map(lines).collect();
        let is_closed = |path: &[Piece]| path[0].start() == path[path.len() - 1].end();
        let strands = Strands::new(paths.iter().map(|path| (&path[..], is_closed(path))), 1e-5);
        let network = Network::new(&strands, Tolerances::new(0.01)).unwrap();
        let mut areas: Vec<f64> = network.cells.iter().map(|cell| cell.area.round()).collect();
        areas.sort_by(f64::total_cmp);
        (areas, network.cells.iter().enumerate().filter(|(index, cell)| cell.block == *index).count())
    }

    const SQUARE: &[(f64, f64)] = &[(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)];

    #[test]
    fn lines_that_cross_and_overshoot_divide_a_loop() {
        let lines: [&[_]; 2] = [&[(4.0, -1.0), (4.0, 11.0)], &[(0.001, 5.0), (9.999, 5.0)]];
        assert_eq!(cells(&[SQUARE, lines[0], lines[1]]), (vec![20.0, 20.0, 30.0, 30.0], 1));
    }

    #[test]
    fn a_loop_on_a_single_path_is_a_block_of_its_own() {
        let inner = [(0.0, 5.0), (4.0, 5.0), (4.0, 7.0), (6.0, 7.0), (6.0, 5.0), (4.0, 5.0)];
        assert_eq!(cells(&[SQUARE, &inner]), (vec![4.0, 100.0], 2));
    }

    #[test]
    fn an_edge_that_is_drawn_twice_encloses_nothing() {
        let neighbour = [(10.001, 0.0), (20.0, 0.0), (20.0, 5.0), (10.001, 5.0)];
        assert_eq!(cells(&[SQUARE, &neighbour, &[(10.001, 5.0), (10.001, 0.0)]]), (vec![50.0, 100.0], 1));
    }

    #[test]
    fn the_cell_between_four_discs_has_four_points_however_it_is_turned() {
        for step in 0..24 {
            let way = |quarter: u32| Vec2::from_angle(f64::from(step) * 0.37 + f64::from(quarter) * PI / 2.0);
            let touch = |quarter: u32| (way(quarter % 4) * 10.0).to_point();
            let arc = |at: u32, bulge: f64| vec![Piece::from(ArcSeg { start: touch(at), end: touch(at + 1), bulge })];
            let sides = |at: u32| [arc(at, -(PI / 8.0).tan()), arc(at, 0.0)];
            let paths: Vec<Vec<Piece>> = (0..4).flat_map(sides).collect();
            let strands = Strands::new(paths.iter().map(|path| (&path[..], false)), 1e-5);
            let network = Network::new(&strands, Tolerances::new(0.01)).unwrap();
            let star = network.cells.iter().find(|cell| cell.darts.len() == 4).unwrap();
            assert_eq!(network.turns_at_forks(star).filter(|turn| (turn - PI).abs() < 1e-6).count(), 4);
        }
    }

    #[test]
    fn closed_paths_that_no_open_one_touches_are_left_out() {
        assert_eq!(cells(&[SQUARE, &[(2.0, 2.0), (3.0, 3.0)]]), (vec![], 0));
    }
}
