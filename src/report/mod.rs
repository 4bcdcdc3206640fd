//! What a person is told and shown: the summary, the verdict and previews.
//!
//! The stages find troubles. Here those get their words, and are sorted and added up to a verdict. The
//! same values give both the JSON and the text for a person, so that the two cannot disagree.

mod as_read;
mod converted;
mod finding;
mod inspection;
mod job;
mod parts;
mod preview;
#[cfg(feature = "cli")]
mod questions;
mod size;
mod summary;
mod units;
mod verdict;
mod wording;

pub use as_read::{InspectSettings, Subject, as_read, duplicates, labels, tiny_segments, unread, unread_counts};
pub use converted::Converted;
pub use finding::Finding;
pub use inspection::{Inspection, LayerWork};
pub use job::{Job, mark_layers};
pub use parts::{PartEntry, part_list, take_stock};
pub use preview::{Preview, Scene, Showing};
pub use size::{Speech, size_of};
pub use summary::{Cleanup, Report, ReportSettings};
pub use units::doubt as unit_doubt;
pub use verdict::{Findings, Verdict, grouped};
#[cfg(feature = "cli")]
pub use {
    converted::listed,
    parts::total_area,
    preview::View,
    questions::questions,
    size::rounded_length,
    verdict::{verdict, without_flags},
};
