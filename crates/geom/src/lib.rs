//! Plane geometry, with no knowledge of files or options.
//!
//! A `Piece` is a line or an arc (`ArcSeg`), a circle, or a rational Bézier curve, and a path is a list of pieces.
//! Three views of paths serve most questions. A `Region` knows what closed paths enclose, `Strands` know where paths
//! meet, and a `Network` knows the cells between them. `deviation` is the bound on which the promise rests.
//!
//! This crate is internal to arcwise, and any release may change it.

pub mod parallel;
pub mod stop;

mod alike;
mod arc_seg;
mod beyond;
mod bezier;
mod biarc;
mod boolean;
mod carrier;
mod chords;
mod clusters;
mod detour;
mod deviation;
mod edges;
mod ellipse;
mod enclosing;
mod flaw;
mod index;
mod interpolate;
mod intersect;
mod least_squares;
mod measured;
mod moments;
mod nesting;
mod network;
mod nurbs;
mod overlaps;
mod pairs;
mod piece;
mod pool;
mod probes;
mod ray;
mod region;
mod search;
mod sets;
mod slab;
mod snug_box;
mod spans;
mod strands;
mod sweep;
mod tolerances;
mod track;
mod transform;
mod vectors;
mod winding;

pub use alike::{Alike, Key, gather_alike};
pub use arc_seg::ArcSeg;
pub use beyond::Beyond;
pub use bezier::{Bezier, Control};
pub use biarc::{Biarc, Pose, toward_joints};
pub use boolean::{
    Area, ExactLoops, Fault, Filled, Fineness, Labels, MOST_CROSSINGS, Outline, Overlay, combine, outlines_where,
};
pub use carrier::{Carrier, distance_from_power};
pub use clusters::{Spot, each_cluster, nearest_pairs};
pub use detour::{Detour, runs_over};
pub use deviation::{Band, Stray, deviation};
pub use edges::{Stretch, TINY_LOOP};
pub use ellipse::Ellipse;
pub use enclosing::enclosing_diameter;
pub use flaw::Flaw;
pub use index::Index;
pub use interpolate::{SplineEnds, blended_cubic, cubic_spline, pieces_through, sample_tangents, tight_bends};
pub use intersect::{carrier_crossings, distance_between, meeting_points, segment_crossings};
pub use least_squares::LeastSquares;
pub use measured::{Leg, Measured};
pub use moments::{Moments, NearestCircle};
pub use nesting::{Extent, NOTCH, each_around, innermost, innermost_above, nests};
pub use network::{Cell, Dart, Network};
pub use nurbs::Nurbs;
pub use overlaps::{Overlap, Overlaps};
pub use pairs::{Crowded, Pair, PairSearch, Searched};
pub use piece::{
    Circle, Endpoint, Piece, connected_paths, path_bounds, path_hull, path_length, reverse_path, split_arcs, subpaths,
};
pub use pool::Pool;
pub use probes::PathEnd;
pub use ray::Ray;
pub use region::{FillRule, Region};
pub use search::golden_minimum;
pub use sets::Sets;
pub use snug_box::SnugBox;
pub use strands::{Contact, Place, Sought, Strands};
pub use tolerances::{MAGNITUDE, SAME_POINT, Tolerances, drift};
pub use track::Track;
pub use vectors::{
    OFF_AXIS, SIDE_BY_SIDE, box_at, greater, keeps_circles, map_vector, number_key, rotate, stretches, turn,
    turns_within, unit,
};
