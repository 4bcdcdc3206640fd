//! Contours as entities, and the new file around them.
//!
//! `emit` writes the geometry, and serves the editor too. Its caller supplies what stands round each entity, such as
//! the handle and the layer. In a new file that comes from `tables`, and `skeleton` has the rest of the document.

pub mod emit;
mod new_file;
mod skeleton;
mod tables;

pub use new_file::NewDxf;
