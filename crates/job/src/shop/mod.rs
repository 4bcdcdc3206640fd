//! The parts of a sheet, each on its own, as a shop or a nester takes them.
//!
//! A sheet knows its boundaries, slits and marks. Here each part is given those that are its own, copies are
//! gathered, and a part is held against a shop's limits.

mod belongings;
mod cutout;
mod holes;
mod inventory;
mod likeness;
mod webs;

pub use cutout::Cutout;
pub use holes::small_holes;
pub use inventory::Inventory;
pub use webs::thin_webs;
