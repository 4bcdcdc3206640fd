//! The entry points, and the stages that all of them run.
//!
//! `settings` resolves the options once. An `Input` is read and given its roles, and `stages` mends it, fits it and
//! makes the job. A `Conversion` then holds the result, so that all that can fail has failed before anything is
//! written.

mod bare;
mod conversion;
#[cfg(feature = "dxf")]
mod dxf_drawing;
pub mod files;
mod fitting;
mod input;
mod machine;
mod output;
mod parts;
mod placing;
mod pruning;
mod settings;
mod split;
mod stages;

pub use bare::{Fit, fit_bez_path, fit_nurbs, fit_points, fit_svg_path};
pub use conversion::{Conversion, convert, convert_bytes, convert_file};
#[cfg(feature = "dxf")]
pub use dxf_drawing::convert_drawing;
pub use input::Input;
pub use parts::{Cut, Part};
pub use split::PartFile;
pub use stages::check;
#[cfg(feature = "cli")]
pub use {conversion::convert_and_view, split::part_files_in};
