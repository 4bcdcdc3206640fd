//! Holds things in place: tabs keep parts in the sheet, and bridges keep the middles of letters in a sign.
//!
//! Both are links between two pieces that would otherwise come apart. `tabs` and `bridges` each offer the links that
//! fit, with what speaks against each. `choosing` then takes enough of them to tie every piece to one that stays.

mod bridges;
mod choosing;
mod edges;
mod pieces;
mod ring;
mod tabs;

pub use bridges::add_bridges;
pub use tabs::{TabSettings, add_tabs};
