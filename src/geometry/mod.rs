//! Plane geometry, with no knowledge of files or options.

mod arc_seg;
mod bezier;
mod biarc;
mod boolean;
mod deviation;
mod ellipse;
mod index;
mod interpolate;
mod intersect;
mod measured;
mod nurbs;
mod pairs;
mod piece;
mod region;
mod search;
mod sets;
mod spans;
mod track;
mod transform;
mod vectors;

pub use arc_seg::{ArcSeg, distance_from_power};
pub use bezier::{Bezier, Control};
pub use biarc::{Biarc, Pose};
pub use boolean::{Area, combine};
pub use deviation::{Band, Stray, deviation};
pub use ellipse::Ellipse;
pub use index::Index;
pub use interpolate::{SplineEnds, blended_cubic, cubic_spline, sample_tangents};
pub use intersect::{carrier_crossings, distance_between, segment_crossings};
pub use measured::Measured;
pub use nurbs::Nurbs;
pub use pairs::{Pair, PairSearch};
pub use piece::{Circle, Endpoint, Piece, connected_paths, reverse_path, split_arcs};
pub use region::{FillRule, Region};
pub use search::golden_minimum;
pub use sets::Sets;

pub use track::Track;
pub use vectors::{keeps_circles, map_vector, rotate, stretches, turn, unit};
