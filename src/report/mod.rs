//! What a person is told and shown: the summary, findings and previews.

mod finding;
mod inspection;
mod inspector;
mod preview;
mod size;
mod summary;

pub use finding::{Finding, FindingKind};
pub use inspection::{Inspection, LayerWork};
pub use inspector::{InspectSettings, Inspector};
pub use preview::{Preview, Scene};
pub use summary::{Cleanup, Report, ReportSettings};

#[cfg(feature = "cli")]
pub use summary::listed;
