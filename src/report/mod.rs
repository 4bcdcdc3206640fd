//! What a person is told and shown: the summary, findings and previews.

mod faults;
mod finding;
mod inspection;
mod inspector;
mod job;
mod preview;
mod size;
mod summary;

pub use finding::{Finding, grouped};
pub use inspection::{Inspection, LayerWork};
pub use inspector::{InspectSettings, Inspector};
pub use job::Job;
pub use preview::{Preview, Scene, Showing};
pub use summary::{Cleanup, Report, ReportSettings};

#[cfg(feature = "cli")]
pub use {finding::verdict, size::rounded_length, summary::listed};
