//! The methods. Each proposes segments for a run, and the bound in `Spline` admits them.
//!
//! `search` is the way in. It sends a run of short lines to `facets`, and a run of curves to `curves`, which picks the
//! method. `single` first tries one circle, arc or line. `fewest` is the default, with `symmetric`, `mirrored` and
//! `bow` as its helpers. The others are published methods, and all fall back on `biarc`.

mod biarc;
mod bisection;
mod bow;
mod chords;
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
