//! Cuts a path into runs: simplify its pieces, classify them and their joints, and split.
//!
//! A run is a stretch that one method can fit as a whole. It ends at a corner, a cusp or a branch, and where a line or
//! an arc follows that is to stay as it was drawn.

mod classify;
mod cusps;
mod simplify;
mod split;

pub use classify::{Classified, Treatment};
pub use simplify::simplify;
pub use split::{Portion, portions, run_of};
