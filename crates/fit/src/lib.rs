#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod choices;
mod contour;
mod copies;
mod curve;
mod draft;
mod equal;
mod error;
mod fitter;
mod loose_paths;
mod methods;
mod pass;
mod passes;
mod pinches;
mod run;
mod runs;
mod segment;
mod spline;
#[cfg(test)]
mod testing;

// These have items in `internal`, whose names say all.
#[doc(hidden)]
mod fitted;
#[doc(hidden)]
mod path;
#[doc(hidden)]
mod restore;
#[doc(hidden)]
mod settings;
#[doc(hidden)]
mod together;
#[doc(hidden)]
mod workload;

pub use arcwise_geom::Flaw;
pub use choices::{Effort, Joint, Method, Polylines, Side};
pub use contour::Contour;
pub use curve::Curve;
pub use error::Error;
pub use fitter::{Fit, Fitter, fit};
pub use kurbo;
pub use segment::Segment;

/// For the `arcwise` crate. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::contour::contour_of;
    pub use crate::curve::curve_of;
    pub use crate::fitted::{Deviation, Fitted, Remarks, Undersize};
    pub use crate::fitter::refitting;
    pub use crate::path::Leeway;
    pub use crate::restore::{Export, Sample, jaggedness};
    pub use crate::segment::segment_of;
    pub use crate::settings::{FitSettings, MachineLimits};
    pub use crate::together::{Brief, Paths, Together, fit_together};
    pub use crate::workload::{MOST_SEGMENTS, Workload};
}
