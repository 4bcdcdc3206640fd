//! Contours as path data, and the new document around them.

mod new_file;
pub mod path_data;

pub use new_file::NewSvg;
