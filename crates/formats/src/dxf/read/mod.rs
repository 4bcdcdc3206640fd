//! From a file's entities to a drawing.
//!
//! For a new file, every insert is expanded and only what can be seen is kept. For an edit, each block is read once, as
//! a space of its own, and knows the places where it shows.

pub mod blocks;
pub mod document;
mod extraction;
mod hiding;
mod others;
mod placements;
mod reader;
mod sheet;
mod side_plane;
mod state;
mod styles;
mod texts;
mod views;

pub use sheet::{is_layout, read};
pub use styles::StyleTable;
