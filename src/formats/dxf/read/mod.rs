//! From a file's entities to a drawing.

pub mod blocks;
pub mod document;
mod placements;
mod reader;
mod sheet;
mod styles;

pub use sheet::read;
