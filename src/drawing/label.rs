//! What a drawing shows besides its outlines: text that stays text, and geometry that is not read.

use kurbo::{Affine, Point};

use super::style::StyleId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub lines: Vec<String>,
    /// From the first baseline, with capitals one unit high, to the sheet.
    pub map: Affine,
    pub anchor: Anchor,
    pub style: StyleId,
    /// What the document calls it, for the list of what was left out.
    pub kind: &'static str,
}

impl Label {
    /// From one baseline to the next, in capital heights.
    pub const LINE_SPACING: f64 = 5.0 / 3.0;
}

/// Visible geometry of a kind that is not read.
#[derive(Clone, Debug)]
pub struct Unread {
    pub kind: String,
    pub at: Point,
    pub style: StyleId,
}
