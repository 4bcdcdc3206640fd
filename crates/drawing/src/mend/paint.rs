//! Puts the outlines of what shows in the place of a drawing's fills.
//!
//! `picture` has worked out the bodies and their outlines. Here each body is settled on its own. One that shows just
//! as it was drawn is left untouched. Any other is replaced by its outlines, and those of its loops that vanish but may
//! be meant as holes are kept, with a finding.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Area, Fault, FillRule, Outline, Region, parallel};

use super::picture::{LoopFate, Painted, Picture, ShapeUse};
use super::seams::{close_seams, union_fineness, unite};
use super::weld::overlap;
use crate::{Drawing, DrawnContour, Fill, Trouble};

/// `covers` are the white shapes that hide a stroke. `is_literal` drops all that is hidden, and makes fills that touch
/// one. Returns how many outlines were welded or hidden.
pub fn paint(drawing: &mut Drawing, covers: &HashSet<u32>, is_literal: bool, tolerance: f64) -> Result<usize, Fault> {
    let mut changes = Changes::default();
    for picture in Picture::all_of(drawing) {
        let mut painted = picture.paint(drawing, covers, is_literal, tolerance)?;
        let mut bodies: BTreeMap<usize, Body> = BTreeMap::new();
        let mut first_loop = 0;
        for (shape, shape_use) in picture.shapes.iter().zip(&painted.uses) {
            match *shape_use {
                ShapeUse::Body(body) => {
                    bodies.entry(body).or_default().shapes.push(first_loop..first_loop + shape.contours.len());
                }
                ShapeUse::Eraser => changes.removed.extend(&shape.contours),
                ShapeUse::Unseen => changes.unseen.extend(&shape.contours),
            }
            first_loop += shape.contours.len();
        }
        for outline in std::mem::take(&mut painted.outlines) {
            bodies.entry(outline.label).or_default().outlines.push(outline);
        }
        let canvas = Canvas { drawing, picture: &picture, painted: &painted, is_literal, tolerance };
        for own in parallel::map(Grain::Coarse, bodies, |(lowest, body)| canvas.settle(lowest, body)) {
            changes.append(own?);
        }
    }
    Ok(changes.apply(drawing))
}

#[derive(Default)]
struct Body {
    /// The loops of each of its shapes.
    shapes: Vec<Range<usize>>,
    outlines: Vec<Outline>,
}

/// What is to be done to the drawing. Contours are given by their indices.
#[derive(Default)]
struct Changes {
    removed: Vec<usize>,
    /// Also removed, but counted as left out.
    unseen: Vec<usize>,
    /// Those of the removed whose whole loop is among the added.
    redrawn: Vec<usize>,
    added: Vec<DrawnContour>,
    /// Hidden areas that are kept, each as a shape of its own.
    covered: Vec<Vec<DrawnContour>>,
    error: f64,
}

struct Canvas<'a> {
    drawing: &'a Drawing,
    picture: &'a Picture,
    painted: &'a Painted,
    is_literal: bool,
    tolerance: f64,
}

impl Canvas<'_> {
    fn contour(&self, path: usize) -> &DrawnContour {
        &self.drawing.contours[self.painted.contour_of[path]]
    }

    fn settle(&self, lowest: usize, mut body: Body) -> Result<Changes, Fault> {
        let mut changes = Changes::default();
        let loops: Vec<usize> = body.shapes.iter().cloned().flatten().collect();
        let is_own = |path: usize| self.painted.uses[self.painted.shape_of[path]] == ShapeUse::Body(lowest);
        let is_as_drawn = |outlines: &[Outline]| {
            outlines.len() == loops.len() && outlines.iter().all(|outline| outline.whole.is_some_and(is_own))
        };
        if body.outlines.is_empty() && loops.iter().all(|&path| self.has_no_width(path)) {
            return Ok(changes);
        }
        if !self.is_literal {
            if is_as_drawn(&body.outlines) {
                return Ok(changes);
            }
            if self.only_touches_itself(lowest, &body) {
                let is_hidden = |&&path: &&usize| self.painted.fates[path].is_alone && !self.painted.fates[path].shows;
                for &path in loops.iter().filter(is_hidden) {
                    changes.removed.push(self.painted.contour_of[path]);
                    self.keep_covered(path, &mut changes);
                }
                return Ok(changes);
            }
            self.keep_hidden(&body, &mut changes)?;
        }
        if self.is_literal || body.outlines.iter().any(|outline| outline.whole.is_none()) {
            let is_left_over = |hair: &Outline| !hair.follows.iter().all(|&path| is_own(path));
            body.outlines = close_seams(body.outlines, is_left_over, self.tolerance)?;
        }
        if self.is_literal && is_as_drawn(&body.outlines) {
            return Ok(changes);
        }
        // Where other colours lie on this one, their own outlines cut the hole for them.
        let is_cut_anyway = |outline: &Outline| {
            !self.picture.is_marks && outline.is_hemmed_in && !outline.follows.iter().any(|&path| is_own(path))
        };
        let shape = self.picture.shapes[lowest].fill.shape;
        for outline in body.outlines.into_iter().filter(|outline| !is_cut_anyway(outline)) {
            let template = self.contour(outline.whole.filter(|&path| is_own(path)).unwrap_or(loops[0]));
            changes.redrawn.extend(outline.whole.map(|path| self.painted.contour_of[path]));
            changes.error = changes.error.max(outline.error);
            changes.added.push(bounding(template, outline, shape));
        }
        changes.removed.extend(loops.iter().map(|&path| self.painted.contour_of[path]));
        Ok(changes)
    }

    /// Whether a loop is a line drawn as a sliver, and so thin that painting took its two sides for one.
    fn has_no_width(&self, path: usize) -> bool {
        let fineness = union_fineness(self.tolerance);
        let region = Region::new([&self.contour(path).pieces[..]], fineness.accuracy);
        !self.painted.sights[self.painted.shape_of[path]].is_overlaid
            && region.area.abs() <= fineness.snap * region.perimeter()
    }

    /// Whether the body is one path in full view, whose subpaths at most touch. They stay apart, as other fills do,
    /// unless they are mere hairs, which can only be meant as the sides of one figure.
    fn only_touches_itself(&self, lowest: usize, body: &Body) -> bool {
        let shape = &self.picture.shapes[lowest];
        let sight = self.painted.sights[lowest];
        let is_plain = body.shapes.len() == 1 && sight.is_seen && !sight.is_overlaid && !shape.fill.is_text;
        is_plain && !overlap(self.drawing, &shape.contours, self.tolerance)
    }

    /// Keeps the shapes that vanish wholly and the lone loops that do, as they may be meant as holes.
    fn keep_hidden(&self, body: &Body, changes: &mut Changes) -> Result<(), Fault> {
        let fates = &self.painted.fates;
        let mut entangled = Vec::new();
        for loops in &body.shapes {
            let own = &fates[loops.clone()];
            let sight = self.painted.sights[self.painted.shape_of[loops.start]];
            let is_painted_out = sight.is_overlaid && !sight.is_seen;
            // What reaches the edge of its body is a part of that. An edge that a mask trims away is no hole.
            let is_hole = |fate: &LoopFate| {
                let is_clear = !fate.meets_an_outline && (fate.is_within_body || is_painted_out);
                !fate.shows && (is_clear || (is_painted_out && body.outlines.is_empty()))
            };
            if own.iter().all(is_hole) && own.iter().any(|fate| !fate.is_alone) {
                entangled.push(loops.start);
                continue;
            }
            for path in loops.clone() {
                if fates[path].is_alone && is_hole(&fates[path]) && !fates[path].is_within_letter {
                    self.keep_covered(path, changes);
                }
            }
        }
        let Some(&first) = entangled.first() else { return Ok(()) };
        let shape = |&path: &usize| &self.picture.shapes[self.painted.shape_of[path]];
        let areas: Vec<Area> = entangled.iter().map(|path| shape(path).area(self.drawing)).collect();
        let outlines = unite(&areas, self.tolerance)?;
        changes.error = outlines.iter().map(|outline| outline.error).fold(changes.error, f64::max);
        let contour = |outline| bounding(self.contour(first), outline, shape(&first).fill.shape);
        changes.covered.push(outlines.into_iter().map(contour).collect());
        Ok(())
    }

    fn keep_covered(&self, path: usize, changes: &mut Changes) {
        changes.redrawn.push(self.painted.contour_of[path]);
        changes.covered.push(vec![self.contour(path).clone()]);
    }
}

/// A contour like `template` along `outline`, as a loop of the area `shape`.
fn bounding(template: &DrawnContour, outline: Outline, shape: u32) -> DrawnContour {
    let fill = template.fill.map(|fill| Fill { shape, rule: FillRule::NonZero, ..fill });
    DrawnContour { fill, ..template.with_pieces(outline.pieces) }
}

impl Changes {
    fn append(&mut self, other: Self) {
        self.removed.extend(other.removed);
        self.redrawn.extend(other.redrawn);
        self.added.extend(other.added);
        self.covered.extend(other.covered);
        self.error = self.error.max(other.error);
    }

    /// Returns how many loops are no longer there as they were drawn.
    fn apply(self, drawing: &mut Drawing) -> usize {
        let new_shapes = drawing.unused_shape()..;
        drawing.drop_contours(self.removed.iter().chain(&self.unseen).copied());
        drawing.contours.extend(self.added);
        for (contours, shape) in self.covered.into_iter().zip(new_shapes) {
            for mut contour in contours {
                contour.fill = contour.fill.map(|fill| Fill { shape, ..fill });
                if !drawing.is_mark(&contour) {
                    let at = contour.pieces[0].start();
                    let found = Trouble::Covered { is_stroke: false }.at(at, drawing.layer_of(&contour));
                    drawing.notes.found.push(found.about(contour.landmark()));
                }
                drawing.contours.push(contour);
            }
        }
        drawing.notes.leave_out("white on white", self.unseen.len());
        drawing.spent += self.error;
        let redrawn: HashSet<usize> = self.redrawn.into_iter().collect();
        self.removed.iter().filter(|index| !redrawn.contains(index)).count()
    }
}
