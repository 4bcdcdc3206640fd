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

/// Something that can be seen, but is not read as outlines.
#[derive(Clone, Debug)]
pub struct Unread {
    pub what: Omitted,
    pub at: Point,
    pub style: StyleId,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Omitted {
    /// With what the document calls it.
    Geometry(String),
    Picture,
    Dimension,
    Hatch,
}

/// What a drawing's texts say, outlined or not, each on a line of its own.
#[derive(Clone, Default)]
pub struct Wording {
    text: String,
    /// The distinct factors by which its dimensions multiply what they measure.
    pub dimension_factors: Vec<f64>,
}

impl Wording {
    /// A drawing sheet has far less text. The rest is dropped.
    const MOST_BYTES: usize = 1 << 20;

    pub fn add_line(&mut self, line: &str) {
        self.add("\n");
        self.add(line);
    }

    /// Goes on with the last line.
    pub fn add(&mut self, letters: &str) {
        if self.text.len() + letters.len() <= Self::MOST_BYTES {
            self.text.push_str(letters);
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }
}
