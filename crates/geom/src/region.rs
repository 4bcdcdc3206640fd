//! What closed paths enclose.

use std::ops::Range;
use std::sync::OnceLock;

use kurbo::{Point, Rect};

use super::arc_seg::ArcSeg;
use super::index::Index;
use super::piece::Piece;
use super::vectors::{box_at, box_round, boxes_touch};
use super::winding::WindingRay;

/// A region with more segments gets an index of its own.
const FEW_SEGMENTS: usize = 64;
/// Segments in a row lie close together, so up to so many share one box in that index.
const ROW: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FillRule {
    NonZero,
    EvenOdd,
    /// Counter-clockwise loops add, and clockwise ones take away.
    Positive,
}

impl FillRule {
    pub fn fills(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
            Self::Positive => winding > 0,
        }
    }
}

pub struct Region {
    /// Each ends exactly where the next of its loop starts, so that no ray slips between them.
    segments: Vec<ArcSeg>,
    boxes: Vec<Rect>,
    pub bounds: Rect,
    /// Counter-clockwise is positive.
    pub area: f64,
    /// Rows of segments, by their place.
    index: OnceLock<(Index, Vec<Range<usize>>)>,
}

impl Region {
    /// Gaps in the `loops` are bridged. Curves are followed to within `accuracy`.
    pub fn new<'a>(loops: impl IntoIterator<Item = &'a [Piece]>, accuracy: f64) -> Self {
        let arcs = |path: &[Piece]| {
            let mut arcs = Vec::with_capacity(path.len());
            path.iter().for_each(|piece| piece.each_span(accuracy, |span| arcs.push(span.arc)));
            arcs
        };
        Self::of_arcs(loops.into_iter().map(arcs))
    }

    pub fn of_arcs(loops: impl IntoIterator<Item = impl IntoIterator<Item = ArcSeg>>) -> Self {
        let mut segments = Vec::<ArcSeg>::new();
        let mut area = 0.0;
        for arcs in loops {
            let first = segments.len();
            let mut arcs = arcs.into_iter().peekable();
            let Some(origin) = arcs.peek().map(|arc| arc.start) else { continue };
            segments.reserve(arcs.size_hint().0);
            while let Some(arc) = arcs.next() {
                let bridge = ArcSeg::line(arc.end, arcs.peek().map_or(origin, |next| next.start));
                for segment in [arc, bridge] {
                    if segment.start != segment.end {
                        segments.push(segment);
                    }
                }
            }
            let share = |arc: &ArcSeg| (arc.start - origin).cross(arc.chord()) / 2.0 + arc.area_over_chord();
            area += segments[first..].iter().map(share).sum::<f64>();
        }
        let boxes: Vec<Rect> = segments.iter().map(ArcSeg::bounds).collect();
        let bounds = boxes.iter().copied().reduce(box_round).unwrap_or_default();
        Self { segments, boxes, bounds, area, index: OnceLock::new() }
    }

    pub fn edges(&self) -> &[ArcSeg] {
        &self.segments
    }

    pub fn perimeter(&self) -> f64 {
        self.segments.iter().map(ArcSeg::length).sum()
    }

    /// So many places, evenly spaced along its edges: each an edge, and a share of its length.
    pub fn spread_places(&self, count: usize) -> impl Iterator<Item = (&ArcSeg, f64)> {
        let step = self.perimeter() / count as f64;
        let mut ahead = step / 2.0;
        let mut edges = self.edges().iter().peekable();
        std::iter::from_fn(move || {
            while let Some(passed) = edges.next_if(|edge| ahead >= edge.length()) {
                ahead -= passed.length();
            }
            let place = edges.peek().map(|&edge| (edge, ahead / edge.length()));
            ahead += step;
            place
        })
        .take(count)
    }

    /// Whether `holds` is true of any of the edges whose boxes touch `area`.
    pub fn any_edge_touching(&self, area: Rect, mut holds: impl FnMut(&ArcSeg) -> bool) -> bool {
        let mut any_among = |row: Range<usize>| {
            let mut edges = self.boxes[row.clone()].iter().zip(&self.segments[row]);
            edges.any(|(&bounds, edge)| boxes_touch(bounds, area) && holds(edge))
        };
        if self.segments.len() <= FEW_SEGMENTS {
            return any_among(0..self.segments.len());
        }
        let (index, rows) = self.index.get_or_init(|| self.indexed_rows());
        index.any_touching(area, |row| any_among(rows[row].clone()))
    }

    fn indexed_rows(&self) -> (Index, Vec<Range<usize>>) {
        let mut rows = Vec::new();
        let mut first = 0;
        for row in self.segments.chunk_by(|a, b| a.end == b.start).flat_map(|path| path.chunks(ROW)) {
            rows.push(first..first + row.len());
            first += row.len();
        }
        let bounds = |row: &Range<usize>| self.boxes[row.clone()].iter().copied().reduce(box_round).unwrap_or_default();
        (Index::new(rows.iter().map(bounds)), rows)
    }

    pub fn edges_touching(&self, area: Rect, mut visit: impl FnMut(&ArcSeg)) {
        self.any_edge_touching(area, |edge| {
            visit(edge);
            false
        });
    }

    /// How often the loops run counter-clockwise round `point`.
    pub fn winding(&self, point: Point) -> i32 {
        let ray = WindingRay::new(point, self.bounds);
        let mut winding = 0;
        self.edges_touching(ray.bounds, |edge| winding += ray.share_of(edge));
        winding
    }

    pub fn is_near_edge(&self, point: Point, distance: f64) -> bool {
        let area = box_at(point).inflate(distance, distance);
        self.any_edge_touching(area, |edge| edge.distance_to(point) <= distance)
    }
}
