//! Turns the curves in DXF, SVG, PDF and DWG drawings into tangent arcs and lines, within a proven tolerance.
//!
//! Convert a file with [`convert_file`], bytes with [`convert_bytes`], or keep the result at hand with [`convert`]:
//!
//! ```
//! let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="30mm" viewBox="0 0 50 30">
//!     <path d="M5 25C15 0 35 0 45 25" fill="none" stroke="red"/></svg>"#;
//! let mut options = arcwise::Options::default();
//! options.format = Some(arcwise::Format::Dxf);
//! let (dxf, report) = arcwise::convert_bytes(svg, &options)?;
//! assert!(report.arcs > 0 && report.deviation_mm <= 0.01);
//! assert!(dxf.ends_with(b"EOF\r\n"));
//! # Ok::<(), arcwise::Error>(())
//! ```
//!
//! Fit bare geometry with [`fit_bez_path`], [`fit_nurbs`] or [`fit_points`]:
//!
//! ```
//! use arcwise::kurbo::{Circle, Shape};
//!
//! let four_cubics = Circle::new((0.0, 0.0), 10.0).to_path(0.1);
//! let fit = arcwise::fit_bez_path(&four_cubics, &arcwise::Options::default())?;
//! assert!(matches!(fit.contours[0].segments[..], [arcwise::Segment::Circle { .. }]));
//! # Ok::<(), arcwise::Error>(())
//! ```
//!
//! A job gives its [parts](Conversion::parts) and its [cuts](Conversion::cuts) as contours.
//!
//! [`check`] finds what would trouble a cutter. Nothing here prints, and bad input gives an [`Error`].
//! Work is shared between the threads of the current rayon pool; the result does not depend on their number.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `cli` | yes | The `arcwise` command |
//! | `text` | yes | Outlines of SVG and DXF text, from the installed fonts |
//! | `pdf` | yes | Reading PDF and Illustrator files |
//! | `dwg` | yes | Reading DWG files |
//! | `dxf` | no | `convert_drawing`, for a `dxf::Drawing` |

#![deny(missing_docs)]

#[cfg(feature = "cli")]
mod cli;
mod gcode;
mod options;
mod pipeline;
mod report;

pub use arcwise_drawing::Error;
pub use arcwise_fit::{Contour, Segment};
pub use arcwise_job::roles::RoleUse;
pub use kurbo;
pub use options::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, FindingKind, Format, Joint, LayersFrom, Machine, Method,
    Operation, Options, OutputLayers, Polylines, Role, Severity, Side, Text, Unit,
};
#[cfg(feature = "dxf")]
pub use pipeline::convert_drawing;
pub use pipeline::{
    Conversion, Cut, Fit, Input, Part, PartFile, check, convert, convert_bytes, convert_file, fit_bez_path, fit_nurbs,
    fit_points, fit_svg_path,
};
pub use report::{Cleanup, Converted, Finding, Inspection, Job, LayerWork, PartEntry, Preview, Report, Verdict};

/// For the web page. Not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod page {
    #[cfg(feature = "text")]
    pub use arcwise_formats::add_font;

    pub use crate::cli::{PageAnswer, answer_page, report_of_rows};
}

/// For the Python module. Not part of the library's interface.
#[doc(hidden)]
pub use arcwise_geom::stop::stop_this_thread_on;
/// The whole `arcwise` command and its flags, for its `main` and for the Python module. Not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{options_of_flags, run_command, run_command_with};
