//! From a file's entities to a drawing.

pub mod blocks;
pub mod document;
mod others;
mod placements;
mod reader;
mod sheet;
mod state;
mod styles;

pub use sheet::read;
