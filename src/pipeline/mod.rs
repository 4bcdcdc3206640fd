//! The entry points, and the stages that all of them run.

mod bare;
mod conversion;
#[cfg(feature = "dxf")]
mod dxf_drawing;
pub mod files;
mod fitting;
mod input;
mod machine;
mod placing;
mod settings;
mod stages;

pub use bare::{Contour, Fit, Segment, fit_bez_path, fit_nurbs, fit_points, fit_svg_path};
pub use conversion::{Conversion, convert, convert_bytes, convert_file};
#[cfg(feature = "dxf")]
pub use dxf_drawing::convert_drawing;
pub use input::Input;
pub use stages::{check, layers};
