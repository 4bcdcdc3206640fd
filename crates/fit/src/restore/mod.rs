//! Gives back the lines and arcs that a designer drew, from whatever an export has made of them.
//!
//! Facets, cubics, a rebuilt spline and a trace differ in how they are sampled, and in their noise. From there on they
//! take one way:
//!
//! 1. `facets`, `splines` or `traces` makes a `Polygon` of samples, and says where it may have joints.
//! 2. `spans` divides that into the fewest lines and arcs that explain it at its `Noise`.
//! 3. The `Outline` takes joints for tangent where the noise allows, and `settle` solves all joints and radii together.
//! 4. What strays gives way, and 3 is repeated. Facets are measured by their vertices, and all else by the bound (`proof`).
//!
//! What no arc explains stays as it was drawn, for the search to fit.

mod circles;
mod export;
mod faceted_curves;
mod facets;
mod grid;
mod ideal;
mod jagged;
mod noisy;
mod outline;
mod plateaus;
mod polygon;
mod proof;
mod settle;
mod short_arcs;
mod spans;
mod splines;
mod stretches;
mod traces;
mod trial;

pub use export::{Export, Sample};
pub use facets::restore_facets;
pub use jagged::jaggedness;
pub use stretches::restore_curves;
pub use traces::denoise;
