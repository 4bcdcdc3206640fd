//! Makes the job of a mended and fitted drawing: what the parts are, where the beam has to go, and in which order.
//!
//! The paths first become a `Sheet`, which knows its outlines, holes and slits. The faults of the drawing are read from
//! that, once its islands have their bridges. Then its cuts get their kerf, their tabs, their order and their lead-ins,
//! while the sheet itself stays as it is.
//! `roles` comes before all that, and decides what is cut at all.
//!
//! This crate is internal to arcwise, and any release may change it.

pub mod roles;

mod colors;
mod common_line;
mod crossings;
mod direction;
mod faults;
mod gaps;
mod hold;
mod islands;
mod kerf;
mod leads;
mod machine;
mod making;
mod narrows;
mod offset;
mod order;
mod overcut;
mod parts;
mod peeling;
mod precedence;
mod sheet;
mod shop;
mod tour;
mod tracing;
mod travel;

pub use colors::{JobColors, recolor};
pub use direction::Direction;
pub use gaps::TOO_FINE_TO_HOLD;
pub use hold::TabSettings;
pub use machine::{check_bed, program_slack};
pub use making::{JobSettings, Made, RouteSettings, make_job};
pub use overcut::{Overcuts, add_overcuts};
pub use parts::sheet_of;
pub use sheet::{Boundary, Cut, CutKind, Sheet};
pub use shop::{Cutout, Inventory, small_holes, thin_webs};
pub use tracing::Tidied;
pub use travel::go_round_loose_pieces;
