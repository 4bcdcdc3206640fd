//! A font as a CAD drawing asks for it, and the letters that it gives.

use arcwise_drawing::mend::Subpath;
use arcwise_geom::path_bounds;
use kurbo::Rect;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Typeface {
    /// Either name may be empty.
    pub family: String,
    /// Such as `arial.ttf`, `romans.shx` or `txt`.
    pub file: String,
    pub is_bold: bool,
    pub is_italic: bool,
}

/// Letters that start at the origin, with y up and capitals one unit high.
pub struct Word {
    /// Filled by the non-zero rule.
    pub loops: Vec<Subpath>,
    /// Where the next letter would start.
    pub advance: f64,
}

impl Word {
    /// The box round what is painted.
    pub fn ink(&self) -> Option<Rect> {
        path_bounds(self.loops.iter().flat_map(|subpath| &subpath.pieces))
    }
}
