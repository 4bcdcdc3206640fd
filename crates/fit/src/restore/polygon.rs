//! The rows of lines in a path.

use std::f64::consts::PI;

use arcwise_geom::{Piece, SAME_POINT, turn};
use kurbo::{Point, Vec2};

/// Lines end to end.
pub struct Polygon {
    /// One more than there are edges, also if it is closed.
    pub vertices: Vec<Point>,
    /// For each edge, the index of its piece. A line with no length makes no edge.
    pub sources: Vec<u32>,
    /// For each edge, whether another path has it too.
    pub is_shared: Vec<bool>,
    pub closed: bool,
}

impl Polygon {
    /// Of a row of `pieces`, the first of which has the index `first_source`. None unless they are lines with a length.
    pub fn new(pieces: &[Piece], first_source: usize, closed: bool) -> Option<Self> {
        let mut vertices = vec![pieces.first().filter(|piece| piece.is_line())?.start()];
        let mut sources = Vec::with_capacity(pieces.len());
        for (piece, source) in pieces.iter().zip(first_source as u32..) {
            if piece.end().distance(vertices[sources.len()]) > SAME_POINT {
                vertices.push(piece.end());
                sources.push(source);
            }
        }
        vertices[sources.len()] = if closed { vertices[0] } else { pieces[pieces.len() - 1].end() };
        let is_shared = vec![false; sources.len()];
        (!sources.is_empty()).then_some(Self { vertices, sources, is_shared, closed })
    }

    pub fn edge_count(&self) -> usize {
        self.sources.len()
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
        self.vertices.pop();
        self.vertices.rotate_left(vertex);
        self.vertices.push(self.vertices[0]);
        self.sources.rotate_left(vertex);
        self.is_shared.rotate_left(vertex);
    }
}

/// The pieces in rows that are all lines, or have none, each with the index of its first.
pub fn rows(pieces: &[Piece]) -> impl Iterator<Item = (usize, &[Piece])> {
    pieces.chunk_by(|a, b| a.is_line() == b.is_line()).scan(0, |next, row| {
        *next += row.len();
        Some((*next - row.len(), row))
    })
}
