//! Tells which contours may come near the ends of some others, so that only those have to be measured.

use arcwise_geom::{Index, Piece};
use kurbo::Point;

use crate::DrawnContour;

pub struct EndIndex(Index);

impl EndIndex {
    pub fn of<'a>(contours: impl Iterator<Item = &'a DrawnContour>) -> Self {
        let ends: Vec<Point> = contours.filter_map(DrawnContour::ends).flatten().collect();
        Self(Index::of_points(ends.into_iter()))
    }

    /// False only if `contour` is farther than `reach` from all the ends.
    pub fn may_be_near(&self, contour: &DrawnContour, reach: f64) -> bool {
        let is_by_an_end = |piece: &Piece| self.0.any_touching(piece.hull().inflate(reach, reach), |_| true);
        !self.0.is_empty() && contour.pieces.iter().any(is_by_an_end)
    }
}
