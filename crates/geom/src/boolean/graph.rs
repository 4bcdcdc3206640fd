//! Cuts loops into edges that meet only at their ends.
//!
//! Every loop becomes a chain of lines and arcs, which remember the piece that they stand for. Then, round by round,
//! edges are split where they cross and bent through the vertices that they nearly touch, until none does either:
//!
//! ```text
//!   o-------------o         o-----o-------o
//!         o-------o   =>          |           two edges between the same vertices are one, with both sources
//!         |                       |
//! ```
//!
//! What holds at the end:
//! - Each loop is still a closed chain of edges, so winding numbers are well defined.
//! - No two vertices are within the snap distance of each other.
//! - No two edges cross, except within the snap distance of each other all the way from a vertex that they share.

use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;
use kurbo::Point;
use smallvec::{SmallVec, smallvec};

use super::areas::{Fault, Fineness, MOST_CROSSINGS};
use super::following::{Followed, follow};
use crate::arc_seg::ArcSeg;
use crate::intersect::segment_crossings;
use crate::number_key;
use crate::pairs::{Pair, PairSearch};
use crate::piece::Piece;
use crate::vectors::grid_cell;

/// Most drawings settle in three rounds. One that has not by now goes in circles.
const MOST_ROUNDS: usize = 24;
/// The side of a cell of the grid of vertices, in snap distances. Most points then lie clear of their cell's edge.
const CELL: f64 = 8.0;
/// The search for pairs may come upon each several times, so it is only stopped at this many times the limit.
const REPEATS: usize = 3;
/// From this many edges on, comparing each with each takes too long to learn that the limit is passed.
const MANY_EDGES: usize = 8192;

/// The part of a loop's piece that an edge stands for.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub path: u32,
    pub piece: u32,
    /// Whether the loop runs the same way as the edge.
    pub is_forward: bool,
    /// The piece's parameters at the edge's start and end. On a curve they are only near the true ones.
    pub from: f64,
    pub to: f64,
}

impl Source {
    pub fn reversed(self) -> Self {
        Self { is_forward: !self.is_forward, from: self.to, to: self.from, ..self }
    }

    fn part(self, from: f64, to: f64) -> Self {
        let parameter = |share: f64| if share == 1.0 { self.to } else { self.from + (self.to - self.from) * share };
        Self { from: parameter(from), to: parameter(to), ..self }
    }
}

pub struct Edge {
    /// Two different vertices.
    pub ends: [u32; 2],
    bulge: f64,
    /// Never empty.
    pub sources: SmallVec<[Source; 1]>,
    /// Whether it has yet to be compared with the others.
    is_new: bool,
}

pub struct Graph {
    pub points: Vec<Point>,
    pub edges: Vec<Edge>,
    snap: f64,
}

/// A reason to split edges.
enum Meeting {
    /// A vertex lies by an edge.
    Vertex { edge: u32, vertex: u32 },
    /// Both edges of a pair cross or graze here.
    Point(Point),
}

impl Graph {
    pub fn new(loops: &[&[Piece]], fineness: Fineness) -> Result<Self, Fault> {
        let spans = follow(loops, fineness);
        let count = spans.len();
        let mut graph =
            Self { points: Vec::with_capacity(count), edges: Vec::with_capacity(count), snap: fineness.snap };
        let mut grid = Grid::default();
        grid.last.reserve(count);
        for own in spans.chunk_by(|a, b| a.path == b.path) {
            graph.add_loop(own, &mut grid);
        }
        drop(spans);
        graph.merge_twins();
        graph.refuse_if_plainly_crowded()?;
        let mut unsettled = Point::ZERO;
        for _ in 0..MOST_ROUNDS {
            let cuts = graph.cuts(&mut grid)?;
            let Some(&(_, vertex)) = cuts.first() else { return Ok(graph) };
            unsettled = graph.points[vertex as usize];
            graph.split(&cuts);
            graph.merge_twins();
        }
        Err(Fault::Unsound(unsettled))
    }

    pub fn arc(&self, edge: &Edge) -> ArcSeg {
        let [start, end] = edge.ends.map(|vertex| self.points[vertex as usize]);
        ArcSeg { start, end, bulge: edge.bulge }
    }

    fn add_loop(&mut self, spans: &[Followed], grid: &mut Grid) {
        let first = grid.vertex_at(spans[0].span.arc.start, self.snap, &mut self.points);
        let mut reached = first;
        for (index, &Followed { path, piece, span }) in spans.iter().enumerate() {
            let is_last = index + 1 == spans.len();
            let next = if is_last { first } else { grid.vertex_at(span.arc.end, self.snap, &mut self.points) };
            if next != reached {
                let sources = smallvec![Source { path, piece, is_forward: true, from: span.from, to: span.to }];
                self.edges.push(Edge { ends: [reached, next], bulge: span.arc.bulge, sources, is_new: true });
            }
            reached = next;
        }
    }

    /// Judges by a sample of pairs whether the crossings are far past the limit.
    fn refuse_if_plainly_crowded(&self) -> Result<(), Fault> {
        /// Pairs to an edge, and how many of them have to cross for the estimate to mean something.
        const SAMPLES: usize = 8;
        const LEAST_HITS: usize = 32;
        /// Multiples of these spread evenly over a square: the inverse plastic number, and its square.
        const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
        let count = self.edges.len();
        if count < MANY_EDGES {
            return Ok(());
        }
        let crossing = |sample: usize| {
            let [a, b] = STEPS.map(|step| &self.edges[((sample as f64 * step).fract() * count as f64) as usize]);
            let is_apart = self.arc(a).is_clear_of(&self.arc(b), 0.0) || a.ends.iter().any(|end| b.ends.contains(end));
            if is_apart { None } else { segment_crossings(&self.arc(a), &self.arc(b), 0.0).next() }
        };
        // The fewer the edges, the larger the share of their pairs that has to cross, and the sooner that shows.
        let crowded_share = 4.0 * MOST_CROSSINGS as f64 / (count as f64).powi(2);
        let enough = (SAMPLES * LEAST_HITS) as f64 / crowded_share;
        let samples = (SAMPLES * count.min(MOST_CROSSINGS / SAMPLES)).min(enough as usize);
        let hits: Vec<Point> = (0..samples).filter_map(crossing).collect();
        let estimate = hits.len() as f64 / samples as f64 * (count as f64).powi(2) / 2.0;
        if hits.len() >= LEAST_HITS && estimate > 2.0 * MOST_CROSSINGS as f64 {
            return Err(Fault::TooManyCrossings(hits[0]));
        }
        Ok(())
    }

    /// The pairs of edges that meet elsewhere than at their ends. One of each is new.
    fn meeting_pairs(&self) -> Result<Vec<Pair>, Fault> {
        let segments: Vec<ArcSeg> = self.edges.iter().map(|edge| self.arc(edge)).collect();
        let found = AtomicUsize::new(0);
        let is_stopped = || found.load(Ordering::Relaxed) > REPEATS * MOST_CROSSINGS;
        let accepts = |a: usize, b: usize| {
            let meets = !is_stopped() && !self.meetings((a as u32, b as u32)).is_empty();
            if meets {
                found.fetch_add(1, Ordering::Relaxed);
            }
            meets
        };
        let search = PairSearch {
            segments: &segments,
            distance: self.snap,
            is_active: &|edge| self.edges[edge].is_new && !is_stopped(),
            accepts,
            most_partners: |all| all,
        };
        let pairs = search.pairs().map_err(|crowded| Fault::TooManyCrossings(segments[crowded.crowds[0][0]].start))?;
        if is_stopped() || pairs.len() > MOST_CROSSINGS {
            let (edge, _) = pairs[pairs.len() / 2];
            return Err(Fault::TooManyCrossings(segments[edge as usize].midpoint()));
        }
        Ok(pairs)
    }

    fn meetings(&self, (first, second): Pair) -> SmallVec<[Meeting; 2]> {
        let [a, b] = [first, second].map(|edge| &self.edges[edge as usize]);
        let [a_arc, b_arc] = [a, b].map(|edge| self.arc(edge));
        let mut found = SmallVec::new();
        if a_arc.only_adjoins(&b_arc) || b_arc.only_adjoins(&a_arc) {
            return found;
        }
        for (edge, arc, other) in [(first, &a_arc, b), (second, &b_arc, a)] {
            let resting = other.ends.into_iter().filter(|&vertex| self.lies_by(self.points[vertex as usize], arc));
            found.extend(resting.map(|vertex| Meeting::Vertex { edge, vertex }));
        }
        // Edges that run along each other have no definite crossing. What is left of them is looked at next round.
        if !found.is_empty() {
            return found;
        }
        let crossings = segment_crossings(&a_arc, &b_arc, 0.0);
        match a.ends.map(|end| b.ends.contains(&end)) {
            [true, true] => {}
            [false, false] => {
                found.extend(crossings.map(Meeting::Point));
                if found.is_empty() {
                    let nearest = a_arc.parallel_shares(&b_arc).map(|share| a_arc.point_at(share));
                    let grazing = nearest.filter(|&point| b_arc.distance_to(point) <= self.snap);
                    found.extend(grazing.map(|point| Meeting::Point(point.midpoint(b_arc.nearest_to(point)))));
                }
            }
            [shares_start, _] => {
                let shared = if shares_start { 0.0 } else { 1.0 };
                let encloses_room = |&crossing: &Point| {
                    b_arc.distance_to(a_arc.point_at(a_arc.share_at(crossing).midpoint(shared))) > self.snap
                };
                found.extend(crossings.filter(encloses_room).map(Meeting::Point));
            }
        }
        found
    }

    /// Whether `arc` is to be bent through `point`. Both parts have to be shorter than it, so that this ends.
    fn lies_by(&self, point: Point, arc: &ArcSeg) -> bool {
        let is_between = point.distance_squared(arc.start).max(point.distance_squared(arc.end)) < arc.chord().hypot2();
        is_between && point != arc.start && point != arc.end && arc.distance_to(point) <= self.snap
    }

    /// Each edge with each vertex that it has to pass through, in order.
    fn cuts(&mut self, grid: &mut Grid) -> Result<Vec<(u32, u32)>, Fault> {
        let mut cuts = Vec::new();
        for pair in self.meeting_pairs()? {
            for meeting in self.meetings(pair) {
                match meeting {
                    Meeting::Vertex { edge, vertex } => cuts.push((edge, vertex)),
                    Meeting::Point(point) => {
                        let vertex = grid.vertex_at(point, self.snap, &mut self.points);
                        cuts.extend([(pair.0, vertex), (pair.1, vertex)]);
                    }
                }
            }
        }
        cuts.retain(|(edge, vertex)| !self.edges[*edge as usize].ends.contains(vertex));
        cuts.sort_unstable();
        cuts.dedup();
        Ok(cuts)
    }

    fn split(&mut self, cuts: &[(u32, u32)]) {
        for edge in &mut self.edges {
            edge.is_new = false;
        }
        self.edges.reserve_exact(cuts.len());
        for own in cuts.chunk_by(|a, b| a.0 == b.0) {
            let index = own[0].0 as usize;
            let arc = self.arc(&self.edges[index]);
            let [start, end] = self.edges[index].ends;
            let stop = |&(_, vertex): &(u32, u32)| (arc.share_at(self.points[vertex as usize]), vertex);
            let mut stops: Vec<(f64, u32)> = own.iter().map(stop).collect();
            stops.sort_by_cached_key(|stop| number_key(stop.0));
            stops.insert(0, (0.0, start));
            stops.push((1.0, end));
            let sources = std::mem::take(&mut self.edges[index].sources);
            let mut parts = stops.windows(2).map(|stops| {
                let [from, to] = [stops[0].0, stops[1].0].map(|share| share.clamp(0.0, 1.0));
                Edge {
                    ends: [stops[0].1, stops[1].1],
                    bulge: (arc.bulge.atan() * (to - from)).tan(),
                    sources: sources.iter().map(|source| source.part(from, to)).collect(),
                    is_new: true,
                }
            });
            if let Some(first) = parts.next() {
                self.edges[index] = first;
            }
            self.edges.extend(parts);
        }
    }

    /// Makes one edge of those that join the same vertices the same way.
    fn merge_twins(&mut self) {
        let vertices = |edge: &Edge| (edge.ends[0].min(edge.ends[1]), edge.ends[0].max(edge.ends[1]));
        self.edges.sort_by_key(vertices);
        for twins in self.edges.chunk_by_mut(|a, b| vertices(a) == vertices(b)).filter(|twins| twins.len() > 1) {
            let [start, end] = twins[0].ends;
            let half_chord = self.points[start as usize].distance(self.points[end as usize]) / 2.0;
            let height = |edge: &Edge| half_chord * if edge.ends[0] == start { edge.bulge } else { -edge.bulge };
            twins.sort_by_cached_key(|item| number_key(height(item)));
            let mut kept = 0;
            for next in 1..twins.len() {
                if height(&twins[next]) - height(&twins[kept]) > self.snap {
                    kept = next;
                    continue;
                }
                let is_opposed = twins[next].ends != twins[kept].ends;
                let sources = std::mem::take(&mut twins[next].sources).into_iter();
                twins[kept].sources.extend(sources.map(|source| if is_opposed { source.reversed() } else { source }));
            }
        }
        self.edges.retain(|edge| !edge.sources.is_empty());
    }
}

/// The vertices by their place.
#[derive(Default)]
struct Grid {
    /// The last vertex of each cell, and for each vertex the one before it there.
    last: HashMap<(i64, i64), u32>,
    before: Vec<Option<u32>>,
}

impl Grid {
    /// The nearest vertex within `snap` of `point`, or else a new one.
    fn vertex_at(&mut self, point: Point, snap: f64, points: &mut Vec<Point>) -> u32 {
        let cell = |coordinate: f64| grid_cell(coordinate, CELL * snap);
        let reach = |coordinate: f64| cell(coordinate - snap)..=cell(coordinate + snap);
        let cells = reach(point.x).flat_map(|x| reach(point.y).map(move |y| (x, y)));
        let members =
            |cell| std::iter::successors(self.last.get(&cell).copied(), |&vertex| self.before[vertex as usize]);
        let near = cells.flat_map(members).map(|vertex| (points[vertex as usize].distance_squared(point), vertex));
        if let Some((_, vertex)) = near.filter(|(square, _)| *square <= snap * snap).min_by(|a, b| a.0.total_cmp(&b.0))
        {
            return vertex;
        }
        let vertex = points.len() as u32;
        points.push(point);
        self.before.push(self.last.insert((cell(point.x), cell(point.y)), vertex));
        vertex
    }
}
