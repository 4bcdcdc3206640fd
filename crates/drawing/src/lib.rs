//! A drawing as the rest of the program sees it: contours in millimetres, y up, whatever file they came from.
//!
//! Every stage changes the same `Drawing`. A contour remembers where it came from and whether it has changed, so that
//! an editor can leave all others as they were. Whatever a stage has to tell the user goes into the drawing's `Notes`.
//!
//! This crate is internal to arcwise, and any release may change it.

pub mod limits;
pub mod mend;

mod choice;
mod contour;
mod dashes;
mod drawing;
mod error;
mod finding;
mod ids;
mod kinds;
mod label;
mod notes;
mod polyline;
mod sieve;
mod sketch;
mod space;
mod style;
mod units;

pub use contour::{ContourId, DrawnContour, Fill, Form, Lock, SourceId, Visibility};
pub use dashes::{DashPattern, Phase};
pub use drawing::Drawing;
pub use error::{Error, is_guarded, unless_it_panics};
pub use finding::{Finding, rounded_point};
pub use kinds::{FindingKind, Severity};
pub use label::{Anchor, Label, Unread, Wording};
pub use notes::{Notes, counted, printable};
pub use polyline::{connect, merge_continuations};
pub use sieve::{Content, Sieve};
pub use sketch::{Sketch, SketchedOutline};
pub use space::{Placement, Space, SpaceId};
pub use style::{Color, Rgb, Role, Style, StyleId, Styles};
pub use units::{Digits, Precision, Scale, Unit};
