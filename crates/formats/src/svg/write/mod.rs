//! Contours as path data, and the new document around them.
//!
//! `path_data` serves the editor too. `new_file` puts the paths into layers, on a page that has the drawing's true
//! size.

mod new_file;
pub mod path_data;

pub use new_file::NewSvg;
