//! The finding for outlines that run off the page. They are clipped as a viewer shows them, which is seldom meant.

use std::collections::HashSet;

use arcwise_drawing::mend::Subpath;
use arcwise_drawing::{Drawing, DrawnContour, Overrun, StyleId, Trouble};
use arcwise_geom::{Piece, path_bounds};
use kurbo::{Point, Rect};

use super::state::MM_PER_POINT;

/// Browsers round the page down to whole points, and programs repeat its edge as a clip.
pub const PAGE_ROUNDING: f64 = MM_PER_POINT;

pub struct PageEdge {
    page: Rect,
    /// One finding of a sort is enough for a layer and colour.
    told: HashSet<(StyleId, Overrun)>,
}

impl PageEdge {
    pub fn new(page: Rect) -> Self {
        Self { page, told: HashSet::new() }
    }

    /// Up to a `rim` of the shape may be hidden without harm.
    pub fn overrun(&self, subpaths: &[Subpath], is_fill: bool, rim: f64) -> Option<Overrun> {
        let room = self.page.inflate(rim, rim);
        let overrun = |subpath: &Subpath| {
            let bounds = path_bounds(&subpath.pieces)?;
            let is_loop = subpath.closed || subpath.pieces[0].start() == subpath.pieces.last()?.end();
            match bounds {
                _ if room.contains_rect(bounds) => None,
                _ if !self.page.overlaps(bounds) => Some(Overrun::Beside),
                _ if is_fill => Some(Overrun::Fill),
                _ if is_loop => Some(Overrun::Loop),
                _ => Some(Overrun::Line),
            }
        };
        subpaths.iter().filter_map(overrun).max()
    }

    /// The contours from `first` on are what the clips have left of a shape with this `overrun`.
    pub fn report(&mut self, overrun: Overrun, style: StyleId, first: usize, drawing: &mut Drawing) {
        let left = &drawing.contours[first..];
        let overrun = if overrun == Overrun::Fill && left.is_empty() { Overrun::Beside } else { overrun };
        // Another clip may have hidden all that runs over.
        let is_hidden = !left.is_empty() && overrun != Overrun::Beside && self.cut_at(left).is_none();
        if is_hidden || (overrun == Overrun::Fill && self.is_background(left)) {
            return;
        }
        if self.told.insert((style, overrun)) {
            let at = self.cut_at(left).unwrap_or(self.page.center());
            drawing.notes.found.push(Trouble::Clipped(overrun).at(at, &drawing.styles[style].layer));
        }
    }

    fn is_on_edge(&self, point: Point) -> bool {
        !self.page.inset(-PAGE_ROUNDING).contains(point)
    }

    fn cut_at(&self, contours: &[DrawnContour]) -> Option<Point> {
        let pieces = contours.iter().flat_map(|contour| &contour.pieces);
        pieces.flat_map(|piece| [piece.start(), piece.end()]).find(|&point| self.is_on_edge(point))
    }

    /// Whether all that is left of a fill is the page itself.
    fn is_background(&self, contours: &[DrawnContour]) -> bool {
        let is_along_edge = |piece: &Piece| piece.is_line() && self.is_on_edge(piece.start().midpoint(piece.end()));
        matches!(contours, [only] if only.pieces.iter().all(is_along_edge))
    }
}
