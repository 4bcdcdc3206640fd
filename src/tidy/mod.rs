//! How contours relate to each other: what meets, doubles, crosses and encloses what.

mod chain;
mod crossings;
mod dedupe;
mod gaps;
mod index;
mod join;
mod junctions;
mod nesting;
mod overlaps;
mod select;

pub use chain::{Chain, Chains};
pub use crossings::crossings;
pub use dedupe::dedupe;
pub use gaps::{close_gaps, open_ends};
pub use index::Index;
pub use join::{join, order_by_place, order_for_cutting, weld};
pub use nesting::nests;
pub use select::select_layers;
