//! How an editor asks which entities of its document the user leaves out.

use crate::contour::SourceId;
use crate::style::Style;

/// What an entity is, as far as the words for roles tell entities apart.
#[derive(Clone, Copy, Debug)]
pub enum Content {
    Outline(SourceId),
    Text,
    Fill,
    /// A dimension or a leader.
    Annotation,
    Other,
}

pub trait Sieve {
    /// Whether an entity goes where it has this style. None if that depends on which of its copies is meant.
    fn drops(&self, style: &Style, content: Content) -> Option<bool>;
}
