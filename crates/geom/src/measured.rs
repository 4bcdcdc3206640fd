//! A path with distances along it.

use kurbo::Point;

use super::arc_seg::ArcSeg;
use super::biarc::Pose;
use super::piece::{Endpoint, Piece};
use super::spans::Span;

/// A line or an arc of a path.
pub struct Leg {
    pub piece: usize,
    pub span: Span,
    /// The distance of its start from the path's.
    pub at: f64,
    pub length: f64,
}

impl Leg {
    /// The distance along the path of the leg's point that is nearest to `point`.
    pub fn place_of(&self, point: Point) -> f64 {
        self.at + self.length * self.span.arc.share_at(point).clamp(0.0, 1.0)
    }
}

pub struct Measured<'a> {
    pub pieces: &'a [Piece],
    pub legs: Vec<Leg>,
    pub accuracy: f64,
}

impl<'a> Measured<'a> {
    pub fn new(pieces: &'a [Piece], accuracy: f64) -> Self {
        let mut legs = Vec::with_capacity(pieces.len());
        let mut at = 0.0;
        for (index, piece) in pieces.iter().enumerate() {
            piece.each_span(accuracy, |span| {
                if span.arc.start != span.arc.end {
                    let length = span.arc.length();
                    legs.push(Leg { piece: index, span, at, length });
                    at += length;
                }
            });
        }
        Self { pieces, legs, accuracy }
    }

    pub fn length(&self) -> f64 {
        self.legs.last().map_or(0.0, |last| last.at + last.length)
    }

    pub fn arcs(&self) -> impl Iterator<Item = ArcSeg> {
        self.legs.iter().map(|leg| leg.span.arc)
    }

    /// The pose at the start or the end of a stretch. The path must have a length.
    pub fn pose(&self, at: f64, end: Endpoint) -> Pose {
        let (leg, share) = self.locate(at, end);
        Pose { point: leg.span.arc.point_at(share), tangent: leg.span.arc.tangent_at(share) }
    }

    /// The leg in which a stretch starts or ends, and the share of it there.
    fn locate(&self, at: f64, end: Endpoint) -> (&Leg, f64) {
        // A place beside a vertex is the vertex, so that no sliver is left.
        let snap = 2.0 * self.accuracy;
        let inside = at + end.pick([snap, -snap]);
        let leg = &self.legs[self.legs.partition_point(|leg| leg.at <= inside).max(1) - 1];
        let along = at - leg.at;
        let share = if along <= snap.min(leg.length / 2.0) {
            0.0
        } else if along >= leg.length - snap {
            1.0
        } else {
            along / leg.length
        };
        (leg, share)
    }

    /// The exact pieces between two distances.
    pub fn pieces_between(&self, (from, to): (f64, f64)) -> Vec<Piece> {
        if from >= to || self.legs.is_empty() {
            return Vec::new();
        }
        let [(first, start), (last, end)] = [(from, Endpoint::Start), (to, Endpoint::End)].map(|(at, end)| {
            let (Leg { piece, span, .. }, share) = self.locate(at, end);
            let is_vertex = share == 0.0 || share == 1.0;
            let point = span.arc.point_at(share);
            (*piece, if is_vertex { span.parameter(share) } else { self.pieces[*piece].parameter_beside(span, point) })
        });
        let part = |index: usize| {
            let from = if index == first { start } else { 0.0 };
            let to = if index == last { end } else { 1.0 };
            (from < to).then(|| self.pieces[index].part(from, to))
        };
        (first..=last).filter_map(part).collect()
    }
}
