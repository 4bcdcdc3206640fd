//! Every visible outline of a picture, for a new file.

use arcwise_drawing::mend::Subpath;
use arcwise_drawing::{Anchor, Drawing, Error, Form, Label, Omitted, Rgb, Unread, Wording, limits};
use arcwise_geom::FillRule;
use kurbo::Affine;
use roxmltree::Node;

use super::lettering::Lettering;
use super::picture::Picture;
use super::text::{Letters, outline_text};
use super::walk::Shape;
use crate::choices::Text;
use crate::interface::ReadSettings;
use crate::painted::{Extractor, OPEN_FILL, Painting, drop_without_area, has_area, style_of};

pub fn extract(mut picture: Picture, drawing: &mut Drawing, settings: &ReadSettings) -> Result<(), Error> {
    for name in &picture.found.passed_over {
        drawing.notes.leave_out(name, 1);
    }
    for (at, layer) in &picture.found.images {
        let style = style_of(drawing, layer, Rgb::BLACK, None, settings);
        drawing.unread.push(Unread { what: Omitted::Picture, at: *at, style });
    }
    if settings.text != Text::Skip {
        limits::admit_characters(picture.found.texts.iter().map(Lettering::characters).sum())?;
    }
    let mut pieces_of_letters = 0;
    let mut extractor = Extractor::new(drawing, settings);
    let shapes = std::mem::take(&mut picture.found.shapes);
    let mut texts = picture.found.texts.iter().peekable();
    for (index, Shape { node, mut subpaths, state, dashes, clips, .. }) in shapes.into_iter().enumerate() {
        while let Some(text) = texts.next_if(|text| text.shapes_below <= index) {
            add_text(text, &picture, &mut extractor, &mut pieces_of_letters, settings)?;
        }
        let painted = state.painted();
        let style = style_of(extractor.drawing, &state.layer, painted.color(), dashes, settings);
        if !painted.is_stroked() {
            drop_without_area(&mut subpaths, &mut extractor.drawing.notes);
        }
        let is_open = |subpath: &Subpath| {
            let gap = subpath.pieces[0].start().distance(subpath.pieces[subpath.pieces.len() - 1].end());
            gap > settings.tolerance && has_area(subpath)
        };
        if painted.is_filled() && (painted.is_stroked() || !settings.is_for_cutting) && subpaths.iter().any(is_open) {
            extractor.drawing.notes.remark(OPEN_FILL);
        }
        let form = if matches!(node.tag_name().name(), "rect" | "polygon" | "polyline") {
            Form::Polyline
        } else {
            Form::Loose
        };
        let painting = match painted.is_stroked() {
            true => Painting::Stroke {
                width: state.stroke_width * state.stroke_scale(),
                has_default_width: state.has_default_width,
                fill: painted.is_filled().then_some((state.fill_rule, painted.fill.color())),
            },
            false => Painting::Fill(state.fill_rule),
        };
        extractor.add(subpaths, (style, form), painting, &clips, false);
    }
    texts.try_for_each(|text| add_text(text, &picture, &mut extractor, &mut pieces_of_letters, settings))
}

fn add_text<'a, 'input>(
    text: &Lettering<'a, 'input>,
    picture: &Picture<'a, 'input>,
    extractor: &mut Extractor,
    pieces_of_letters: &mut usize,
    settings: &ReadSettings,
) -> Result<(), Error> {
    add_wording(text.node, &mut extractor.drawing.wording);
    if settings.text != Text::Skip {
        match outline_text(text, &picture.sheets, &picture.targets, &mut extractor.drawing.notes) {
            Ok(Letters { parts, .. }) => {
                *pieces_of_letters +=
                    parts.iter().flat_map(|(loops, _)| loops).map(|own| own.pieces.len()).sum::<usize>();
                limits::admit_pieces_of_letters(*pieces_of_letters)?;
                extractor.drawing.notes.count_read("text", usize::from(!parts.is_empty()));
                extractor.drawing.notes.leave_out("text", usize::from(parts.is_empty()));
                for (subpaths, color) in parts {
                    let style = style_of(extractor.drawing, &text.state.layer, color, None, settings);
                    extractor.add(
                        subpaths,
                        (style, Form::Loose),
                        Painting::Letters(FillRule::NonZero),
                        &text.clips,
                        false,
                    );
                }
                return Ok(());
            }
            Err(cause) => extractor.drawing.notes.doubt_text(format!("text could not be outlined: {cause}")),
        }
    }
    let style = style_of(extractor.drawing, &text.state.layer, text.state.painted().color(), None, settings);
    let map = Affine::translate(text.at.to_vec2());
    extractor.drawing.labels.push(Label { lines: Vec::new(), map, anchor: Anchor::Start, style, kind: "text" });
    Ok(())
}

/// A part with a height of its own starts a line.
fn add_wording(text: Node, wording: &mut Wording) {
    for node in text.descendants() {
        if node.is_text() {
            wording.add(node.text().unwrap_or_default());
        } else if node == text || node.has_attribute("y") || node.has_attribute("dy") {
            wording.add_line("");
        }
    }
}
