//! Every visible outline of a picture, for a new file.

use kurbo::Affine;
use roxmltree::Node;

use super::page::Page;
use super::picture::{Picture, style_of};
use super::walk::Found;
use crate::drawing::{Anchor, Drawing, DrawnContour, Label};
use crate::formats::interface::ReadSettings;
use crate::options::Text;

#[cfg(feature = "text")]
use super::text::outline_text;

pub fn extract(picture: Picture, drawing: &mut Drawing, settings: &ReadSettings) {
    let Picture { root, page, mut found, .. } = picture;
    found.passed_over.iter().for_each(|name| drawing.notes.leave_out(name, 1));
    for shape in std::mem::take(&mut found.shapes) {
        let style = style_of(drawing, shape.state.layer, shape.state.color, settings);
        for contour in
            shape.subpaths.into_iter().map(|subpath| DrawnContour::new(subpath.pieces, subpath.closed, style))
        {
            let gap = contour.ends().filter(|_| !contour.closed).map_or(0.0, |[start, end]| start.distance(end));
            if shape.state.is_filled()
                && gap > settings.tolerance
                && (contour.pieces.len() > 1 || !contour.pieces[0].is_line())
            {
                drawing.notes.warn("a filled path is open; its fill hides the gap, but its outline has it");
            }
            drawing.contours.push(contour);
        }
    }
    add_text(drawing, &found, root, &page, settings);
}

#[cfg(not(feature = "text"))]
fn outline_text(_: &mut Drawing, _: &Found, _: Node, _: &Page, _: &ReadSettings) -> Result<(), String> {
    Err("this build lacks the feature `text`".into())
}

fn add_text(drawing: &mut Drawing, found: &Found, root: Node, page: &Page, settings: &ReadSettings) {
    if settings.text == Text::Outline && !found.texts.is_empty() {
        match outline_text(drawing, found, root, page, settings) {
            Ok(()) => return,
            Err(cause) => drawing.notes.warn(format!("text could not be outlined: {cause}")),
        }
    }
    for (_, at, state) in &found.texts {
        let style = style_of(drawing, state.layer, state.color, settings);
        drawing.labels.push(Label {
            lines: Vec::new(),
            map: Affine::translate(at.to_vec2()),
            anchor: Anchor::Start,
            style,
            kind: "text",
        });
    }
}
