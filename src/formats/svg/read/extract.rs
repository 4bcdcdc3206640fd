//! Every visible outline of a picture, for a new file.

use std::rc::Rc;

use kurbo::Affine;

use super::picture::{Picture, is_clipped, style_of};
use super::walk::{Shape, has_area};
use crate::drawing::{Anchor, Drawing, DrawnContour, Fill, Form, Label, StyleId};
use crate::formats::interface::ReadSettings;
use crate::geometry::FillRule;
use crate::mend::{Clip, Clipped, Subpath};
use crate::options::{Clips, Text};

#[cfg(feature = "text")]
use super::text::outline_text;

pub fn extract(mut picture: Picture, drawing: &mut Drawing, settings: &ReadSettings) {
    for name in &picture.found.passed_over {
        drawing.notes.leave_out(name, 1);
    }
    let mut extractor = Extractor { drawing, settings, shapes: 0 };
    for Shape { node, mut subpaths, state, dashes, clips, .. } in std::mem::take(&mut picture.found.shapes) {
        let painted = state.painted();
        let style = style_of(extractor.drawing, &state.layer, painted.color(), dashes, settings);
        if !painted.is_stroked() {
            let count = subpaths.len();
            subpaths.retain(has_area);
            extractor.drawing.notes.leave_out("unpainted", count - subpaths.len());
        }
        let is_open = |subpath: &Subpath| {
            let gap = subpath.pieces[0].start().distance(subpath.pieces[subpath.pieces.len() - 1].end());
            gap > settings.tolerance && has_area(subpath)
        };
        if painted.is_filled() && (painted.is_stroked() || !settings.is_for_cutting) && subpaths.iter().any(is_open) {
            extractor.drawing.notes.warn("a filled path is open; its fill hides the gap, but its outline has it");
        }
        let form = if matches!(node.tag_name().name(), "rect" | "polygon" | "polyline") {
            Form::Polyline
        } else {
            Form::Loose
        };
        extractor.add(subpaths, (style, form), (!painted.is_stroked()).then_some((state.fill_rule, false)), &clips);
    }
    for text in &picture.found.texts {
        if settings.text == Text::Outline {
            match outline_text(text, &picture, &mut extractor.drawing.notes) {
                Ok(parts) => {
                    extractor.drawing.notes.count_read("text", usize::from(!parts.is_empty()));
                    extractor.drawing.notes.leave_out("text", usize::from(parts.is_empty()));
                    for (subpaths, color) in parts {
                        let style = style_of(extractor.drawing, &text.state.layer, color, None, settings);
                        extractor.add(subpaths, (style, Form::Loose), Some((FillRule::NonZero, true)), &text.clips);
                    }
                    continue;
                }
                Err(cause) => extractor.drawing.notes.warn(format!("text could not be outlined: {cause}")),
            }
        }
        let style = style_of(extractor.drawing, &text.state.layer, text.state.painted().color(), None, settings);
        let map = Affine::translate(text.at.to_vec2());
        extractor.drawing.labels.push(Label { lines: Vec::new(), map, anchor: Anchor::Start, style, kind: "text" });
    }
}

#[cfg(not(feature = "text"))]
fn outline_text(
    _: &super::walk::Lettering,
    _: &Picture,
    _: &mut crate::drawing::Notes,
) -> Result<Vec<(Vec<Subpath>, crate::drawing::Rgb)>, String> {
    Err("this build lacks the feature `text`".into())
}

struct Extractor<'d> {
    drawing: &'d mut Drawing,
    settings: &'d ReadSettings,
    shapes: u32,
}

impl Extractor<'_> {
    /// `fill` has the rule of an area, and whether it is text.
    fn add(
        &mut self,
        mut subpaths: Vec<Subpath>,
        (style, form): (StyleId, Form),
        fill: Option<(FillRule, bool)>,
        clips: &[Rc<Clip>],
    ) {
        let (rule, notes) = (fill.map(|(rule, _)| rule), &mut self.drawing.notes);
        if self.settings.clips == Clips::Ignore {
            if is_clipped(&subpaths, rule, clips) {
                notes.warn("a clip path hides parts of the picture, but outlines are taken whole");
            }
        } else {
            let mut error = 0.0;
            for clip in clips {
                match clip.apply(&subpaths, rule) {
                    Clipped::Whole => {}
                    Clipped::Failed => notes.warn("a clip path could not be applied, so an outline is taken whole"),
                    Clipped::Cut(rest, moved) => {
                        notes.leave_out(if rest.is_empty() { "clipped away" } else { "clipped in part" }, 1);
                        subpaths = rest;
                        error += moved;
                    }
                }
            }
            self.drawing.spent = self.drawing.spent.max(error);
        }
        self.shapes += 1;
        let fill = fill.map(|(rule, is_text)| Fill { shape: self.shapes, rule, is_text });
        let contour =
            |subpath: Subpath| DrawnContour { fill, form, ..DrawnContour::new(subpath.pieces, subpath.closed, style) };
        self.drawing.contours.extend(subpaths.into_iter().map(contour));
    }
}
