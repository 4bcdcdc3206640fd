//! What a drawing shows besides its outlines: text that stays text, geometry that is not read, and troubles.

use kurbo::{Affine, Point};

use super::style::StyleId;
use crate::options::FindingKind;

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

/// A place that a stage has found fault with, and that nobody could find from the result alone.
#[derive(Clone, Copy, Debug)]
pub struct Trouble {
    pub kind: FindingKind,
    pub at: Point,
    pub style: StyleId,
}
