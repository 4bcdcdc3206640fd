//! What closed paths enclose.

use std::sync::OnceLock;

use kurbo::{Point, Rect};

use super::arc_seg::ArcSeg;
use super::index::Index;
use super::piece::Piece;

/// A region with more segments gets an index of its own.
const FEW_SEGMENTS: usize = 64;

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
    index: OnceLock<Index>,
}

impl Region {
    /// Gaps in the `loops` are bridged. Curves are followed to within `accuracy`.
    pub fn new<'a>(loops: impl IntoIterator<Item = &'a [Piece]>, accuracy: f64) -> Self {
        Self::of_arcs(
            loops.into_iter().map(|path| path.iter().flat_map(|piece| piece.spans(accuracy)).map(|span| span.arc)),
        )
    }

    pub fn of_arcs(loops: impl IntoIterator<Item = impl IntoIterator<Item = ArcSeg>>) -> Self {
        let (mut segments, mut area) = (Vec::<ArcSeg>::new(), 0.0);
        for arcs in loops {
            let (first, mut arcs) = (segments.len(), arcs.into_iter().peekable());
            let Some(origin) = arcs.peek().map(|arc| arc.start) else { continue };
            while let Some(arc) = arcs.next() {
                let bridge = ArcSeg::line(arc.end, arcs.peek().map_or(origin, |next| next.start));
                segments.extend([arc, bridge].iter().filter(|arc| arc.start != arc.end));
            }
            let share = |arc: &ArcSeg| (arc.start - origin).cross(arc.chord()) / 2.0 + arc.area_over_chord();
            area += segments[first..].iter().map(share).sum::<f64>();
        }
        let boxes: Vec<Rect> = segments.iter().map(ArcSeg::bounds).collect();
        let bounds = boxes.iter().copied().reduce(|a, b| a.union(b)).unwrap_or_default();
        Self { segments, boxes, bounds, area, index: OnceLock::new() }
    }

    pub fn edges(&self) -> &[ArcSeg] {
        &self.segments
    }

    pub fn perimeter(&self) -> f64 {
        self.segments.iter().map(ArcSeg::length).sum()
    }

    /// Whether `holds` is true of any of the edges whose boxes touch `area`.
    pub fn any_edge_touching(&self, area: Rect, mut holds: impl FnMut(&ArcSeg) -> bool) -> bool {
        if self.segments.len() <= FEW_SEGMENTS {
            return self.boxes.iter().zip(&self.segments).any(|(bounds, edge)| bounds.overlaps(area) && holds(edge));
        }
        let index = self.index.get_or_init(|| Index::new(self.boxes.iter().copied()));
        index.any_touching(area, |edge| holds(&self.segments[edge]))
    }

    pub fn edges_touching(&self, area: Rect, mut visit: impl FnMut(&ArcSeg)) {
        self.any_edge_touching(area, |edge| {
            visit(edge);
            false
        });
    }

    /// Counts the chords that a ray to the right crosses, and the arcs' caps that the point lies in.
    pub fn winding(&self, point: Point) -> i32 {
        let mut winding = 0;
        self.edges_touching(Rect::new(point.x, point.y, self.bounds.x1.max(point.x), point.y), |edge| {
            let (chord, side) = (edge.chord(), edge.chord().cross(point - edge.start));
            // A point on the chord counts as being a little to its right, and less above it.
            let is_left = if side == 0.0 { chord.y < 0.0 || (chord.y == 0.0 && chord.x > 0.0) } else { side > 0.0 };
            if (edge.start.y > point.y) != (edge.end.y > point.y) && is_left == (chord.y > 0.0) {
                winding += if chord.y > 0.0 { 1 } else { -1 };
            }
            if !edge.is_line() && is_left == (edge.bulge < 0.0) && edge.offset_of(point) * edge.bulge > 0.0 {
                winding += if edge.bulge > 0.0 { 1 } else { -1 };
            }
        });
        winding
    }

    pub fn is_near_edge(&self, point: Point, distance: f64) -> bool {
        let area = Rect::from_points(point, point).inflate(distance, distance);
        self.any_edge_touching(area, |edge| edge.distance_to(point) <= distance)
    }
}
