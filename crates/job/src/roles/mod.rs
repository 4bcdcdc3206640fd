//! Which outlines are cut, which are marks, and which are left out: what the user chose, and one file for each guess.
//!
//! A `Survey` sees the drawing as a person does, as figures that lie in one another. A `Casting` holds the role of each
//! figure. Each guess looks at what the ones before it have left as cuts, and raises a finding whose fix undoes it.
//! What the user has said beats every guess.

mod annotation;
mod apply;
mod assign;
mod casting;
mod colors;
mod drawing_sheet;
mod engraving;
mod figure;
mod frame;
mod names;
mod off_page;
mod operations;
mod other_views;
mod select;
mod sheet_scale;
mod sieve;
mod survey;
mod words;

pub use apply::RoleUse;
pub use assign::{RoleSettings, Use};
pub use select::Selection;
pub use sieve::Skipping;
pub use words::{Word, color_named, layer_word};
