//! Which outlines are cut, which are marks, and which are left out.
//!
//! ```text
//! drawing ─▶ Survey ─▶ guesses claim ─▶ resolver decides ─▶ the user's words ─▶ Ledger ─▶ what the job assumes
//! ```
//!
//! A `Survey` sees the drawing as a person does, as figures that lie in one another. Each guess claims figures for a
//! role, and names its evidence. `resolver.rs` weighs that, and `thresholds.rs` has every figure that a guess goes by.
//! No guess sees the user's words, so the role of one outline never changes another's. The `Ledger` then holds every
//! outline against the finished job.

mod apply;
mod assumptions;
mod choosing;
mod fate;
mod figure;
mod guesses;
mod layer_names;
mod ledger;
mod resolver;
mod roster;
mod select;
mod sheet_scale;
mod sieve;
mod sizing;
mod stage;
mod survey;
mod thresholds;
mod unmatched;
mod words;

pub use apply::RoleUse;
pub use layer_names::is_for_reader;
pub use ledger::{Ledger, Moves};
pub use select::LayerChoice;
pub use sieve::Skipping;
pub use sizing::Sizing;
pub use stage::{Assigned, RoleSettings, Use, assign};
pub use words::{Word, color_named, layer_word, place_word};
