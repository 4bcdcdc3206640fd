//! Puts centre lines in the place of a drawing's thin fills, and says which fills had to stay.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Piece, parallel};
use kurbo::Point;

use super::body::{Body, Patch, thin_patches};
use super::paths::Line;
use super::pieces::CIRCLE_LEEWAYS;
use super::trace::{Traced, trace};
use crate::error::Error;
use crate::{Drawing, DrawnContour, Form, Trouble, counted, limits};

/// An outlined stroke is wider here and there than it was drawn, by up to this share, as its sides are rounded and
/// approximated.
pub const WIDTH_SLACK: f64 = 0.02;

#[derive(Default)]
pub struct Replaced {
    /// Fills that touch count as one.
    pub count: usize,
    /// What is gone, each with its mending group.
    pub bodies: Vec<(u64, Body)>,
    /// What is to take its place.
    pub lines: Vec<DrawnContour>,
}

/// Takes the fills that are nowhere wider than `width` out of the drawing. They have to be painted.
pub fn replace_thin_fills(drawing: &mut Drawing, width: f64, tolerance: f64) -> Result<Replaced, Error> {
    let widest = width * (1.0 + WIDTH_SLACK);
    let patches = thin_patches(drawing, |_| true, widest, tolerance)?;
    let traced = parallel::map(Grain::Coarse, &patches, |patch| trace_patch(patch, widest));
    let mut replaced = Replaced::default();
    let mut near_misses = Vec::new();
    let mut dots = Vec::new();
    let mut has_failures = false;
    let mut spent = 0.0f64;
    for (patch, traced) in patches.into_iter().zip(traced) {
        let first = &drawing.contours[patch.contours[0]];
        let start = first.pieces[0].start();
        match traced {
            Traced::Lines { lines, .. } => {
                let template = DrawnContour { fill: None, form: Form::Polyline, ..first.with_pieces(Vec::new()) };
                patch.contours.iter().for_each(|&index| drawing.contours[index].remove());
                for Line { pieces, closed, .. } in lines {
                    let leeways = if matches!(pieces[..], [Piece::Circle(_)]) { CIRCLE_LEEWAYS } else { 1.0 };
                    spent = spent.max(leeways * patch.bodies[0].leeway);
                    replaced.lines.push(DrawnContour { pieces, closed, ..template.clone() });
                }
                replaced.count += 1;
                replaced.bodies.extend(patch.bodies.into_iter().map(|body| (template.mending_group(), body)));
            }
            Traced::TooWide(Some(needed)) if patch.bodies.iter().all(|body| body.mean_width() <= widest) => {
                near_misses.push((start, needed));
            }
            Traced::TooWide(_) => {}
            Traced::Dot => dots.push(start),
            Traced::Failed(at) => {
                warn_of_failure(drawing, &patch, at);
                has_failures = true;
            }
            Traced::TooIntricate => {
                let what = format!("the number of points that are needed round the thin fill at {start:.3}");
                return Err(limits::exceeded(&what, limits::RIM_POINTS));
            }
        }
    }
    drawing.contours.retain(|contour| !contour.is_removed());
    drawing.spent += spent;
    if let Some(first) = dots.first() {
        let count = counted(dots.len(), "dot");
        drawing.notes.remark(format!("a dot has no centre line, and keeps its outline: {count}, first at {first:.3}"));
    }
    if let Some((first, _)) = near_misses.first() {
        let count = counted(near_misses.len(), "fill");
        let needed = width_to_ask(near_misses.iter().map(|&(_, needed)| needed).fold(0.0, f64::max));
        drawing.notes.take_as_usual(format!(
            "a thin fill that is wider than {width} mm in places keeps its outline: {count}, first at {first:.3}; \
             --centre-lines {needed} replaces them"
        ));
    } else if replaced.count == 0 && !has_failures {
        drawing.notes.remark(format!("--centre-lines found no fill to replace that is at most {width} mm wide"));
    }
    Ok(replaced)
}

/// The next hundredth of a mm that takes in a fill of this `width`.
pub fn width_to_ask(width: f64) -> f64 {
    (width / (1.0 + WIDTH_SLACK / 2.0) * 100.0).ceil() / 100.0
}

/// The lines of all its bodies, or else what became of the first that has none.
pub fn trace_patch(patch: &Patch, widest: f64) -> Traced {
    let mut all_lines = Vec::new();
    let mut greatest_width = 0.0f64;
    for body in &patch.bodies {
        match trace(body, widest) {
            Traced::Lines { lines, width } => {
                all_lines.extend(lines);
                greatest_width = greatest_width.max(width);
            }
            other => return other,
        }
    }
    Traced::Lines { lines: all_lines, width: greatest_width }
}

fn warn_of_failure(drawing: &mut Drawing, patch: &Patch, at: Point) {
    let found = Trouble::NoCentreLine.at(at, drawing.layer_of(&drawing.contours[patch.contours[0]]));
    drawing.notes.found.push(found);
}
