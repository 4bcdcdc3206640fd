//! The methods. Each proposes segments for a run, and the bound in `Spline` admits them.

mod biarc;
mod bisection;
mod bow;
mod curves;
mod facets;
mod fewest;
mod flat_arcs;
mod mirrored;
mod park;
mod search;
mod single;
mod spirals;
mod symmetric;
mod wang;
mod yang;

pub use facets::{fit_samples, where_it_saves};
pub use search::{Found, search};
pub use single::is_circle;
