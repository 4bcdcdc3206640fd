//! What is given to be fitted together.

use std::borrow::Cow;

use arcwise_geom::{Beyond, Piece};
use kurbo::Affine;
use smallvec::SmallVec;

use crate::path::Leeway;
use crate::settings::FitSettings;

/// Paths that lie on one sheet, by their numbers. They are asked for one at a time, so that none is held twice.
pub trait Paths: Sync {
    fn count(&self) -> usize;

    fn pieces(&self, path: usize) -> Cow<'_, [Piece]>;

    /// The maps that put a path on the sheet, one for each time that it appears there.
    fn placements(&self, path: usize) -> SmallVec<[Affine; 1]>;

    /// None for a path that has to stay as it is.
    fn brief(&self, path: usize) -> Option<Brief<'_>>;
}

/// One path, and the terms on which it is fitted.
pub struct Brief<'a> {
    pub pieces: Cow<'a, [Piece]>,
    pub closed: bool,
    /// The pieces whose starts keep their position and direction, as something else rests on them. In order.
    pub branch_points: Vec<usize>,
    /// What lies beyond its start, and beyond its end.
    pub beyond: [Beyond; 2],
    pub leeway: Leeway,
    pub settings: FitSettings,
    /// Only paths of one space have their coordinates in common.
    pub space: usize,
}
