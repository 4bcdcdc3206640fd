//! A drawing as the rest of the program sees it: contours in millimetres, y up, whatever file they came from.
//!
//! Every stage changes the same `Drawing`. A contour remembers where it came from and whether it has changed, so that
//! an editor can leave all others as they were. Whatever a stage finds is a `Trouble`.
//!
//! This crate is internal to arcwise, and any release may change it.

pub mod limits;
pub mod mend;

mod choice;
mod contour;
mod dashes;
mod drawing;
mod error;
mod guess;
mod ids;
mod kinds;
mod label;
mod notes;
mod plot;
mod polyline;
mod sieve;
mod sketch;
mod space;
mod stamp;
mod style;
mod trouble;
mod units;

pub use contour::{ContourId, DrawnContour, Fill, Form, Lock, SourceId, Visibility};
pub use dashes::{DashPattern, Phase};
pub use drawing::Drawing;
pub use error::{Error, is_guarded, unless_it_panics};
pub use guess::{Guess, Reason};
pub use kinds::{FindingKind, Severity};
pub use label::{Anchor, Label, Omitted, Unread, Wording};
pub use notes::{Notes, counted, printable};
pub use plot::Plot;
pub use polyline::{connect, merge_continuations};
pub use sieve::{Content, Sieve};
pub use sketch::{Sketch, SketchedOutline};
pub use space::{Placement, Space, SpaceId};
pub use stamp::{Stamp, percent_decoded};
pub use style::{Aside, Color, Rgb, Role, Style, StyleId, Styles};
pub use trouble::{Crossing, Observation, OpenPath, Overrun, Site, Trouble};
pub use units::{Digits, Precision, Reading, Scale, Unit, rounded_point};
