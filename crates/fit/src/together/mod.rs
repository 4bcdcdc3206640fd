//! Fits the paths of one sheet together: copies get equal arcs, and what was apart stays apart.
//!
//! `batch` fits the paths at once, so that equal runs find each other. `apart` then looks for crossings that the fit
//! has made, and narrows the tolerance there. The paths concerned are fitted again, round by round, until none crosses.

mod apart;
mod batch;
mod common_edges;
mod contact;
mod partings;
mod sections;

use std::borrow::Cow;

use apart::Apart;
use arcwise_geom::{Beyond, Piece};
use batch::fit_batch;
use kurbo::{Affine, Point};
use smallvec::SmallVec;

use crate::choices::Method;
use crate::fitted::Fitted;
use crate::path::Leeway;
use crate::settings::FitSettings;

/// How often the places that cross are fitted again. Each time takes the room there to a third.
const MOST_ROUNDS: usize = 10;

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

pub struct Together {
    /// For each path; None if it stays as it is.
    pub fits: Vec<Option<Box<Fitted>>>,
    /// A place where the output crosses, though the input only comes close.
    pub crossing: Option<Point>,
}

/// `tolerance` is the whole, of which each brief has what is left. Only the default method keeps paths apart.
pub fn fit_together(paths: &dyn Paths, method: Method, tolerance: f64) -> Together {
    let mut apart = Apart::new(paths, tolerance);
    let mut batch: Vec<usize> = (0..paths.count()).collect();
    let mut fits: Vec<Option<Box<Fitted>>> = batch.iter().map(|_| None).collect();
    let clusters = fit_batch(paths, method, &batch, apart.pinches(), &mut fits);
    if method == Method::Fewest {
        for _ in 0..MOST_ROUNDS {
            let pinched = apart.pinch_new_crossings(&fits, &batch);
            if pinched.is_empty() {
                break;
            }
            batch = clusters.around(pinched);
            fit_batch(paths, method, &batch, apart.pinches(), &mut fits);
        }
    }
    Together { fits, crossing: apart.left_crossing() }
}
