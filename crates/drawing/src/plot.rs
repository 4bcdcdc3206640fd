//! What is written, counted and shown: a drawing's own contours, or the cuts of its job.

use arcwise_geom::Piece;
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

    /// Visits each piece wherever it lies on the sheet, with its contour.
    pub fn each_piece(&self, mut visit: impl FnMut(&'a DrawnContour, &Piece)) {
        for contour in &self.paths {
            for pieces in self.drawing.placed(contour) {
                pieces.iter().for_each(|piece| visit(contour, piece));
            }
        }
    }
}
