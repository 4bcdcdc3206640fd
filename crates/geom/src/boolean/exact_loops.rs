//! Winding numbers and distances straight from the pieces of loops.
//!
//! A `Region` first turns every curve into a dozen arcs or more, which pays when it is asked often. A check asks only
//! twice beside each piece, so here a curve is looked into only when the point lies in its hull.

use kurbo::{Point, Rect};

use crate::arc_seg::ArcSeg;
use crate::bezier::Bezier;
use crate::index::Index;
use crate::piece::Piece;
use crate::vectors::{box_at, box_round};
use crate::winding::WindingRay;

enum Edge<'a> {
    Segment(ArcSeg),
    Curve(&'a Bezier),
}

pub struct ExactLoops<'a> {
    /// Each ends exactly where the next of its loop starts, so that no ray slips between them.
    edges: Vec<Edge<'a>>,
    index: Index,
    bounds: Rect,
}

impl<'a> ExactLoops<'a> {
    /// Gaps in the `loops` are bridged.
    pub fn new(loops: &[&'a [Piece]]) -> Self {
        let mut edges = Vec::new();
        for (piece, next) in loops.iter().flat_map(|path| path.iter().zip(path.iter().cycle().skip(1))) {
            match piece {
                Piece::Segment(segment) if segment.start == segment.end => {}
                Piece::Segment(segment) => edges.push(Edge::Segment(*segment)),
                Piece::Circle(circle) => edges.extend(circle.halves().map(Edge::Segment)),
                Piece::Curve(curve) => edges.push(Edge::Curve(curve)),
            }
            if piece.end() != next.start() {
                edges.push(Edge::Segment(ArcSeg::line(piece.end(), next.start())));
            }
        }
        let hull = |edge: &Edge| match edge {
            Edge::Segment(segment) => segment.bounds(),
            Edge::Curve(curve) => curve.hull(),
        };
        let hulls: Vec<Rect> = edges.iter().map(hull).collect();
        let bounds = hulls.iter().copied().reduce(box_round).unwrap_or_default();
        Self { edges, index: Index::new(hulls.into_iter()), bounds }
    }

    /// How often the loops run counter-clockwise round `point`.
    pub fn winding(&self, point: Point) -> i32 {
        let ray = WindingRay::new(point, self.bounds);
        let mut winding = 0;
        self.index.touching(ray.bounds, |edge| {
            winding += match &self.edges[edge] {
                Edge::Segment(segment) => ray.share_of(segment),
                Edge::Curve(curve) => ray.share_of_curve(curve),
            }
        });
        winding
    }

    /// Curves are followed to within `accuracy`.
    pub fn is_near_edge(&self, point: Point, distance: f64, accuracy: f64) -> bool {
        let is_near = |arc: &ArcSeg| arc.distance_to(point) <= distance;
        self.index.any_touching(box_at(point).inflate(distance, distance), |edge| match self.edges[edge] {
            Edge::Segment(segment) => is_near(&segment),
            Edge::Curve(curve) => {
                !curve.slab().is_clear_of(point, distance)
                    && Piece::from(curve.clone()).spans(accuracy).iter().any(|span| is_near(&span.arc))
            }
        })
    }
}
