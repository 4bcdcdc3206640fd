//! The points from which a design is worked out.

use std::f64::consts::PI;

use arcwise_geom::{Piece, SAME_POINT, turn};
use kurbo::{Point, Vec2};

/// Points in a row: the vertices of facets, or samples of a path.
pub struct Polygon {
    /// One more than there are edges, also if it is closed.
    pub vertices: Vec<Point>,
    /// For each vertex, where it lies on the path: the index of a piece, plus a parameter on that. They only rise, so on
    /// a closed path they may go round again.
    pub places: Vec<f64>,
    pub edges: Vec<Edge>,
    pub closed: bool,
    /// The directions that an open one has to keep at its ends.
    pub held: [Option<Vec2>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub stands_for: Part,
    /// At its start.
    pub joint: Joining,
    /// The square of its start's distance from the line or arc that was first found for it.
    pub misfit: f64,
}

impl Edge {
    pub fn new(stands_for: Part, joint: Joining) -> Self {
        Self { stands_for, joint, misfit: 0.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    /// A drawn line that may be a chord. One that another path has too must not move.
    Facet { is_shared: bool },
    /// The way from one sample to the next.
    Step,
    /// A line that was meant as one. Its ends may only slide along it.
    Line,
    /// A curve that is no arc.
    Free,
}

/// What a joint at a vertex would be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joining {
    /// The export has put the vertex there, so a joint lies at it, to within the noise.
    Knot { is_smooth: bool },
    /// A joint lies only somewhere near it.
    Sample { is_smooth: bool },
    /// It lies inside an arc.
    Never,
}

impl Polygon {
    /// With only its first vertex.
    pub fn starting(at: Point, closed: bool) -> Self {
        Self { vertices: vec![at], places: vec![0.0], edges: Vec::new(), closed, held: [None; 2] }
    }

    /// Adds an edge that ends at `vertex`.
    pub fn push(&mut self, edge: Edge, vertex: Point, place: f64) {
        self.edges.push(edge);
        self.vertices.push(vertex);
        self.places.push(place);
    }

    /// Removes the last edge if it stands for `part`, so that the next one can take its place. Gives its joint.
    pub fn take_back(&mut self, part: Part) -> Option<Joining> {
        let edge = self.edges.pop_if(|edge| edge.stands_for == part)?;
        self.vertices.pop();
        self.places.pop();
        Some(edge.joint)
    }

    /// Of a row of `pieces`. None unless they are lines with a length. One with no length makes no edge.
    pub fn of_facets(pieces: &[Piece], closed: bool, is_shared: impl Fn(usize) -> bool) -> Option<Self> {
        let mut polygon = Self::starting(pieces.first().filter(|piece| piece.is_line())?.start(), closed);
        for (index, piece) in pieces.iter().enumerate() {
            let last = polygon.edge_count();
            if piece.end().distance(polygon.vertices[last]) > SAME_POINT {
                polygon.places[last] = index as f64;
                let stands_for = Part::Facet { is_shared: is_shared(index) };
                polygon.push(Edge::new(stands_for, Joining::Knot { is_smooth: false }), piece.end(), 0.0);
            }
        }
        let last = polygon.edge_count();
        polygon.vertices[last] = if closed { polygon.vertices[0] } else { pieces[pieces.len() - 1].end() };
        polygon.places[last] = pieces.len() as f64 + if closed { polygon.places[0] } else { 0.0 };
        (last > 0).then_some(polygon)
    }

    pub fn is_of_facets(&self) -> bool {
        matches!(self.edges[0].stands_for, Part::Facet { .. })
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn edge(&self, index: usize) -> Vec2 {
        self.vertices[index + 1] - self.vertices[index]
    }

    /// The edges that arrive at a vertex and leave it. None at an open end.
    pub fn edges_at(&self, vertex: usize) -> Option<[Vec2; 2]> {
        let count = self.edge_count();
        let is_inner = self.closed || (1..count).contains(&vertex);
        is_inner.then(|| [self.edge((vertex + count - 1) % count), self.edge(vertex % count)])
    }

    /// Positive to the left. An open end turns right round.
    pub fn turn_at(&self, vertex: usize) -> f64 {
        self.edges_at(vertex).map_or(PI, |[arriving, leaving]| turn(arriving, leaving))
    }

    /// For a closed one.
    pub fn start_at(&mut self, vertex: usize) {
        let round = self.places[self.edge_count()] - self.places[0];
        self.vertices.pop();
        self.vertices.rotate_left(vertex);
        self.vertices.push(self.vertices[0]);
        let mut passed: Vec<f64> = self.places.drain(..vertex).collect();
        passed.push(self.places[0]);
        self.places.extend(passed[1..].iter().map(|place| place + round));
        // Keeps them small, and clear of zero, so that a search may look back from the first.
        let rounds = (self.places[0] / round).floor() - 1.0;
        if !self.is_of_facets() {
            self.places.iter_mut().for_each(|place| *place -= rounds * round);
        }
        self.edges.rotate_left(vertex);
    }
}

/// The pieces in rows that are all lines, or have none, each with the index of its first.
pub fn rows(pieces: &[Piece]) -> impl Iterator<Item = (usize, &[Piece])> {
    pieces.chunk_by(|a, b| a.is_line() == b.is_line()).scan(0, |next, row| {
        *next += row.len();
        Some((*next - row.len(), row))
    })
}
