//! Text, as a label or as the outlines of its letters.

use arcwise_drawing::mend::Subpath;
use arcwise_drawing::{DrawnContour, Error, Fill, Rgb, Style, StyleId, Visibility, limits};
use arcwise_geom::FillRule;
use kurbo::{Affine, Rect, Shape};

use super::document::Document;
use super::state::{Context, Reader};
use crate::choices;
use crate::dxf::entities::common::Properties;
use crate::dxf::entities::palette;
use crate::dxf::entities::palette::{BY_BLOCK, Paint};
use crate::dxf::entities::record::Record;
use crate::dxf::entities::text::Text;
use crate::dxf::lettering::{Glyphs, Setting, set_text};
use crate::dxf::tags::Fault;
use crate::painted::subpaths_of;

/// A text whose plane shows less than this share of its area is seen edge on.
const EDGE_ON: f64 = 1e-6;

impl<'a> Reader<'a, '_> {
    pub fn outlines_text(&self) -> bool {
        !self.is_edit && self.settings.text == choices::Text::Outline
    }

    pub fn text(&mut self, document: &Document<'a>, record: &Record, context: &Context<'a>) -> Result<(), Fault> {
        let Some(text) = Text::read(document.file, &document.structure, record)? else { return Ok(()) };
        let (_, resolved, visibility) = self.resolve(document, text.properties, context);
        if visibility == Visibility::Hidden {
            self.drawing.notes.leave_out("hidden", 1);
            return Ok(());
        }
        let label = text.label(&context.frame, resolved.style);
        // A view has the model's true size, whatever its caption says.
        if context.view.is_none() {
            label.lines.iter().for_each(|line| self.drawing.wording.add_line(line));
        }
        let plane = context.frame.after(&text.place);
        self.found.depth.add_text(&plane);
        let is_seen = plane.projected().determinant().abs() > EDGE_ON * plane.largest_scale().powi(2);
        if !self.outlines_text() || !is_seen {
            if self.is_edit {
                self.drawing.notes.keep(text.kind);
            }
            self.drawing.labels.push(label);
            return Ok(());
        }
        self.found.characters += label.lines.iter().map(|line| line.chars().count()).sum::<usize>();
        if !self.sets_text {
            return Ok(());
        }

        let past = |cause: Error| Fault::new(record.span().start, cause.to_string());
        match set_text(&text, &text.paragraphs(), &mut self.type_case, &mut self.drawing.notes) {
            Ok((setting, alignment)) => {
                let loops = setting.glyphs.iter().flat_map(|glyphs| &glyphs.word.loops);
                self.found.pieces_of_letters += loops.map(|own| own.pieces.len()).sum::<usize>();
                limits::admit_pieces_of_letters(self.found.pieces_of_letters).map_err(past)?;
                let areas = areas(setting, plane.projected() * alignment)
                    .ok_or_else(|| past(limits::exceeded("its size", format!("{:e} mm", limits::MAGNITUDE))))?;
                for (loops, paint) in areas {
                    let style = self.style_of_letters(document, text.properties, paint, context);
                    self.add_letters(loops, style, plane.is_level());
                }
                self.drawing.notes.count_read(text.kind, 1);
                if text.has_other_flow {
                    self.drawing.notes.doubt("text that runs downward or in columns is outlined in plain lines");
                }
            }
            Err(cause) => {
                self.drawing.notes.doubt_text(format!("text could not be outlined: {cause}"));
                self.drawing.labels.push(label);
            }
        }
        Ok(())
    }

    /// `paint` is that of a formatting code.
    fn style_of_letters(
        &mut self,
        document: &Document<'a>,
        own: Properties<'a>,
        paint: Option<Paint>,
        context: &Context<'a>,
    ) -> StyleId {
        let paint = paint.filter(|paint| paint.index != BY_BLOCK).unwrap_or(own.paint);
        let (_, resolved, _) = self.resolve(document, Properties { paint, ..own }, context);
        // Letters are never dashed.
        let mut style = Style { dashes: None, ..self.drawing.styles[resolved.style].clone() };
        // On a CAD program's screen white shows, but a white fill would erase.
        if style.color.rgb == Rgb::WHITE {
            style.color = palette::indexed(palette::FOREGROUND);
        }
        self.drawing.styles.intern(style)
    }

    fn add_letters(&mut self, loops: Vec<Subpath>, style: StyleId, is_flat: bool) {
        let letters = &mut self.found.letters;
        let fill = Some(Fill { shape: letters.len() as u32, rule: FillRule::NonZero, is_text: true });
        letters.extend(loops.into_iter().map(|subpath| DrawnContour {
            fill,
            is_flat: is_flat || self.settings.project,
            changed: true,
            ..DrawnContour::new(subpath.pieces, true, style)
        }));
    }
}

/// What is painted, on the sheet, each with its colour. None if any of it is out of range.
fn areas(setting: Setting, map: Affine) -> Option<Vec<(Vec<Subpath>, Option<Paint>)>> {
    let mut areas = Vec::new();
    for alike in setting.glyphs.chunk_by(|a, b| a.paint == b.paint) {
        let mut loops = Vec::new();
        for Glyphs { word, map: own, .. } in alike {
            loops.extend(mapped(&word.loops, map * *own)?);
        }
        areas.push((loops, alike[0].paint));
    }
    // A rule is an area of its own, as it may turn against the letters that it crosses.
    for (rule, paint) in setting.rules.into_iter().filter(|(rule, _)| !rule.is_zero_area()) {
        let square = subpaths_of(&Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.0));
        let to_rule = Affine::new([rule.width(), 0.0, 0.0, rule.height(), rule.x0, rule.y0]);
        areas.push((mapped(&square, map * to_rule)?, paint));
    }
    Some(areas)
}

fn mapped(loops: &[Subpath], map: Affine) -> Option<Vec<Subpath>> {
    let placed = |subpath: &Subpath| {
        let mut pieces = Vec::with_capacity(subpath.pieces.len());
        subpath.pieces.iter().for_each(|piece| piece.push_transformed(map, &mut pieces));
        Subpath { pieces, closed: true }
    };
    let is_in_range = map.as_coeffs().iter().all(|value| value.abs() <= limits::MAGNITUDE);
    is_in_range.then(|| loops.iter().map(placed).filter(|subpath| !subpath.pieces.is_empty()).collect())
}
