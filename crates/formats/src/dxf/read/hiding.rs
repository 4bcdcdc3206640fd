//! Takes from a job's outlines what a block's clip or a WIPEOUT hides. A plain conversion keeps its entities whole.

use arcwise_drawing::mend::{Clip, Clipped, Subpath};
use arcwise_drawing::{DrawnContour, Overrun, Trouble};
use arcwise_geom::{FillRule, Index, Piece, path_hull};
use kurbo::Point;

use super::state::Reader;
use crate::choices::Clips;

impl Reader<'_, '_> {
    pub fn area_of(&self, corners: &[Point]) -> Clip {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(start, end)| start != end);
        let pieces: Vec<Piece> = sides.map(|(&start, &end)| Piece::line(start, end)).collect();
        let area = (!pieces.is_empty()).then(|| (vec![Subpath { pieces, closed: true }], FillRule::EvenOdd));
        Clip::new(Vec::from_iter(area), self.settings.tolerance)
    }

    /// Clips the contours and the letters from these positions on.
    pub fn clip(&mut self, clip: &Clip, [first, first_letter]: [usize; 2]) {
        let trim = |contour: &DrawnContour| match clip.apply(&[contour.subpath()], None) {
            Clipped::Cut(rest, _) => Some(rest),
            Clipped::Whole | Clipped::Failed(_) => None,
        };
        (first..self.drawing.contours.len()).for_each(|index| self.hide(index, trim(&self.drawing.contours[index])));
        if self.settings.clips == Clips::Apply && self.settings.is_for_cutting {
            // A letter that is cut in two stays whole.
            let is_hidden = |letter: &mut DrawnContour| trim(letter).is_some_and(|rest| rest.is_empty());
            self.found.letters.extract_if(first_letter.., is_hidden).for_each(drop);
        }
    }

    pub fn wipe_out(&mut self) {
        let wipeouts = std::mem::take(&mut self.found.wipeouts);
        let boxes = Index::new(wipeouts.iter().map(|wipeout| wipeout.cover.bounds()));
        for index in 0..wipeouts.last().map_or(0, |last| last.contours_below) {
            let contour = &self.drawing.contours[index];
            let mut rest = None::<Vec<Subpath>>;
            boxes.touching(path_hull(&contour.pieces), |found| {
                if wipeouts[found].contours_below > index && !contour.is_removed() {
                    rest = wipeouts[found].cover.trim(rest.as_deref().unwrap_or(&[contour.subpath()])).or(rest.take());
                }
            });
            self.hide(index, rest);
        }
    }

    /// Leaves the `rest` of a contour, if some of it is hidden. All others keep their places in the list.
    fn hide(&mut self, index: usize, rest: Option<Vec<Subpath>>) {
        let drawing = &mut self.drawing;
        let Some(rest) = rest.filter(|_| !drawing.contours[index].is_removed()) else { return };
        if self.settings.clips == Clips::Ignore {
            return drawing
                .notes
                .remark("a clip or a WIPEOUT hides parts of the drawing, but outlines are taken whole");
        }
        if !self.settings.is_for_cutting {
            return drawing.notes.doubt("a clip or a WIPEOUT hides parts of the drawing, which only a job leaves out");
        }
        let contour = &drawing.contours[index];
        let overrun = if rest.is_empty() { Overrun::Hidden } else { Overrun::OpenedLoop };
        if self.found.told_of_hiding.insert(overrun) {
            let at = rest.first().map_or(contour.landmark(), |first| first.pieces[0].start());
            drawing.notes.found.push(Trouble::Clipped(overrun).at(at, &drawing.styles[contour.style].layer));
        }
        drawing.notes.leave_out(if rest.is_empty() { "clipped away" } else { "clipped in part" }, 1);
        let rest: Vec<DrawnContour> = rest.into_iter().map(|subpath| contour.with_subpath(subpath)).collect();
        drawing.contours[index].remove();
        drawing.contours.extend(rest);
    }
}
