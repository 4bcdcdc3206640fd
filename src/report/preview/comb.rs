//! The deviation at sample points, for a person to look at. The bound in the report does not come from here.

use std::ops::ControlFlow;

use kurbo::{Point, Vec2};

use crate::drawing::Drawing;
use crate::geometry::{Bezier, Index, Piece};

const TEETH_PER_SEGMENT: usize = 8;
/// A deviation below this share of the tolerance gets no tooth.
const UNSEEN: f64 = 0.01;

pub struct DeviationComb {
    curves: Vec<Bezier>,
    index: Index,
}

impl DeviationComb {
    pub fn new(input: &Drawing) -> Self {
        let paths = input.contours.iter().flat_map(|contour| input.placed(contour));
        let curves: Vec<Bezier> =
            paths.flat_map(|pieces| pieces.iter().flat_map(Piece::beziers).collect::<Vec<_>>()).collect();
        Self { index: Index::new(curves.iter().map(Bezier::hull)), curves }
    }

    /// Points along `piece`, each with the way from the nearest point of the input to it.
    pub fn teeth(&self, piece: &Piece, tolerance: f64) -> Vec<(Point, Vec2)> {
        let segments = piece.segments(tolerance / 20.0);
        let count = TEETH_PER_SEGMENT * segments.len().min(4);
        let points = (0..count)
            .map(|i| (i as f64 + 0.5) * segments.len() as f64 / count as f64)
            .map(|at| segments[at as usize].point_at(at.fract()));
        points
            .map(|point| (point, self.away(point, tolerance)))
            .filter(|(_, away)| away.hypot() > UNSEEN * tolerance)
            .collect()
    }

    fn away(&self, point: Point, tolerance: f64) -> Vec2 {
        let mut best: Option<Vec2> = None;
        self.index.nearest(point, |index, to_hull| {
            if best.is_some_and(|best| best.hypot() <= to_hull.max(UNSEEN * tolerance)) {
                return ControlFlow::Break(());
            }
            let away = point - nearest_on(&self.curves[index], point);
            best = Some(best.filter(|best| best.hypot2() < away.hypot2()).unwrap_or(away));
            ControlFlow::Continue(())
        });
        best.unwrap_or_default()
    }
}

/// A few steps of Gauss–Newton from each sample that is nearer than its neighbours.
fn nearest_on(curve: &Bezier, point: Point) -> Point {
    let count = 4 * curve.degree();
    let distance = |i: usize| curve.eval(i as f64 / count as f64).0.distance_squared(point);
    let distances: smallvec::SmallVec<[f64; 16]> = (0..=count).map(distance).collect();
    let starts = (0..=count)
        .filter(|&i| distances[i] <= distances[i.saturating_sub(1)] && distances[i] <= distances[(i + 1).min(count)]);
    let foot = |start: usize| {
        let step = |t: f64, _| {
            let (at, velocity) = curve.eval(t);
            let limit = 1.0 / count as f64;
            (t + ((point - at).dot(velocity) / velocity.hypot2().max(f64::MIN_POSITIVE)).clamp(-limit, limit))
                .clamp(0.0, 1.0)
        };
        curve.eval((0..8).fold((start as f64 / count as f64).clamp(0.01, 0.99), step)).0
    };
    starts
        .map(foot)
        .min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)))
        .unwrap_or(curve.start())
}
