//! What is written, counted and shown: a drawing's own contours, or the cuts of its job.

use kurbo::Rect;

use crate::contour::DrawnContour;
use crate::drawing::Drawing;

pub struct Plot<'a> {
    /// In the order of the output.
    pub paths: Vec<&'a DrawnContour>,
    /// It has their styles and spaces, the labels and the page.
    pub drawing: &'a Drawing,
}

impl<'a> Plot<'a> {
    pub fn of(drawing: &'a Drawing) -> Self {
        Self { paths: drawing.contours.iter().collect(), drawing }
    }

    pub fn bounds(&self) -> Option<Rect> {
        self.drawing.bounds_of(&self.paths)
    }
}
