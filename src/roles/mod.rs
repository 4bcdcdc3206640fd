//! Which outlines are cut, which are marks, and which are left out: what the user chose, and one file for each guess.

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
pub use sieve::{Content, Sieve};
pub use words::{Word, color_named, layer_word};
