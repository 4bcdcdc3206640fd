//! Contours as entities, and the new file around them.

pub mod emit;
mod new_file;
mod skeleton;
mod tables;

pub use new_file::NewDxf;
