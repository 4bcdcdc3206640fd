//! What it takes to give equal curves equal arcs, be they two runs or the halves of one.
//!
//! 1. `likeness` finds the rigid map that lays an original onto its copy, and how far the two then differ.
//! 2. `demands` narrows what the original's arcs may do, until they suit the copy too.
//! 3. `images` maps the arcs, and has the bound admit them along the copy's own track.
//!
//! The tolerance rests on the last step alone. The others only make it likely to succeed.
//!
//! Curves that look equal still get arcs of their own if they are divided differently, if rounding decides where their
//! facets have kinks, if their neighbours ask for end directions that rule each other out, or if the image fails the
//! bound. So does a copy that is fitted again to undo a crossing, and the two sides of an edge that want their room on
//! opposite sides.

mod demands;
mod images;
mod likeness;

pub use demands::with_demands_of;
pub use images::{Leg, admit, is_kink, legs};
pub use likeness::{Figure, Likeness, Pairing, rounding_reach};
