//! Fits the paths of one sheet together: copies get equal arcs, and what was apart stays apart.
//!
//! `batch` fits the paths at once, so that equal runs find each other. `apart` then looks for crossings that the fit
//! has made, and narrows the tolerance there. The paths concerned are fitted again, round by round, until none crosses.

mod apart;
mod batch;
mod common_edges;
mod contact;
mod partings;
mod paths;
mod sections;

use apart::Apart;
use batch::fit_batch;
use kurbo::Point;
pub use paths::{Brief, Paths};

use crate::choices::Method;
use crate::fitted::Fitted;
use crate::settings::FitSettings;

/// How often the places that cross are fitted again. Each time takes the room there to a third.
const MOST_ROUNDS: usize = 10;

pub struct Together {
    /// For each path; None if it stays as it is.
    pub fits: Vec<Option<Box<Fitted>>>,
    /// A place where the output crosses, though the input only comes close.
    pub crossing: Option<Point>,
}

/// `settings` are those for the whole, before any of the tolerance is spent. Only the default method keeps paths apart.
pub fn fit_together(paths: &dyn Paths, settings: &FitSettings) -> Together {
    let method = settings.method;
    let mut apart = Apart::new(paths, settings.reach());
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
