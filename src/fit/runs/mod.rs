//! Cuts a path into runs: simplify its pieces, classify them and their joints, and split.

mod classify;
mod cusps;
mod simplify;
mod split;

pub use classify::{Classified, Treatment};
pub use simplify::simplify;
pub use split::{Portion, portions, run_of};
