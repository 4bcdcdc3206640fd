//! What the text of a page says. A PDF has no words or lines, only glyphs at places.

use arcwise_drawing::Wording;
use kurbo::{Affine, Point};

/// In ems: a wider gap is a space, and a wider one still lies between two texts.
const SPACE: f64 = 0.2;
const APART: f64 = 1.0;

#[derive(Default)]
pub struct Transcript {
    pub wording: Wording,
    /// Where the last glyph ended, on the sheet.
    pen: Point,
}

impl Transcript {
    /// `place` is from the glyph's em square to the sheet, and `end` is where the next one would start.
    pub fn add(&mut self, letters: &str, place: Affine, end: Point) {
        let gap = (place.inverse() * self.pen).to_vec2().hypot();
        if gap > APART || gap.is_nan() {
            self.wording.add_line("");
        } else if gap > SPACE {
            self.wording.add(" ");
        }
        self.wording.add(letters);
        self.pen = end;
    }
}
