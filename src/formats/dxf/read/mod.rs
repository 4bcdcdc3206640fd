//! From a file's entities to a drawing.

pub mod blocks;
pub mod document;
mod extraction;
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
