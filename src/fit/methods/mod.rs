//! The methods. Each proposes segments for a run, and the bound in `Spline` admits them.

mod biarc;
mod bisection;
mod curves;
mod facets;
mod fewest;
mod flat_arcs;
mod park;
mod single;
mod spirals;
mod symmetric;
mod wang;
mod yang;

pub use curves::fit_curves;
pub use facets::{fit_facets, fit_samples};
