//! Entities that are not plain outlines: hatches, and what is broken or not read.

use arcwise_drawing::{DrawnContour, Error, Fill, Form, Omitted, SourceId, Style, StyleId, Unread, Visibility};
use arcwise_geom::FillRule;

use super::document::{Document, Origin, Source};
use super::state::{ANNOTATION, Context, Reader, Wipeout};
use super::styles::Resolved;
use crate::dxf::entities::common::{Common, Properties, hash};
use crate::dxf::entities::frame::Frame;
use crate::dxf::entities::record::{Kind, Record, is_annotation};
use crate::dxf::entities::shape::flat;
use crate::dxf::entities::{dimension, hatch, masks};
use crate::dxf::tags::{Fault, File};

/// Finding the line of an error takes a pass over the file, so only so many errors are kept for later.
const MOST_BROKEN: usize = 64;
/// So many scales of dimensions are enough to show that there is no one scale.
const MOST_FACTORS: usize = 8;

impl<'a> Reader<'a, '_> {
    /// The entity's style and visibility, however broken the rest of it is.
    fn appearance(
        &mut self,
        document: &Document<'a>,
        record: &Record,
        context: &Context<'a>,
    ) -> Option<(StyleId, Visibility)> {
        let own = Common::read(document.file, record, |_| Ok(())).ok()?.properties;
        let (_, resolved, visibility) = self.resolve(document, own, context);
        Some((resolved.style, visibility))
    }

    /// A broken entity must not fail the file if its layer is left out. That is not known yet, so its error is kept.
    pub fn broken(
        &mut self,
        document: &Document<'a>,
        record: &Record,
        fault: Fault,
        context: &Context<'a>,
    ) -> Result<(), Error> {
        match self.appearance(document, record, context) {
            Some((_, Visibility::Hidden)) if self.is_edit => {
                self.drawing
                    .notes
                    .remark(format!("a hidden {} is broken, and is left alone", record.name(document.file)));
            }
            Some((_, Visibility::Hidden)) => self.drawing.notes.leave_out("hidden", 1),
            Some((style, _))
                if !self.is_edit && !self.settings.skip_invalid && self.drawing.broken.len() < MOST_BROKEN =>
            {
                if self.drawing.broken.iter().all(|(known, _)| *known != style) {
                    self.drawing.broken.push((style, error_in(document.file, record, fault)));
                }
            }
            _ => return self.fail(document.file, record, fault),
        }
        Ok(())
    }

    /// Counts an entity that is neither an outline nor text.
    pub fn other(&mut self, document: &Document<'a>, record: &Record, context: &Context<'a>) -> Result<(), Fault> {
        let name = record.name(document.file);
        let what = match (record.kind, name.as_str()) {
            (Kind::Unread, _) => Some(Omitted::Geometry(name.clone())),
            (Kind::Hatch, _) => Some(Omitted::Hatch),
            (_, "IMAGE" | "OLE2FRAME" | "PDFUNDERLAY") => Some(Omitted::Picture),
            _ => is_annotation(&name).then_some(Omitted::Dimension),
        };
        match what {
            Some(what) => self.unread(document, record, what, context),
            // Its layer counts, so that the name is not taken for a misspelling.
            None => drop(self.appearance(document, record, context)),
        }
        if name.ends_with("DIMENSION") && context.view.is_none() {
            let factors = &mut self.drawing.wording.dimension_factors;
            let factor = dimension::length_factor(document.file, &document.structure, record);
            factors.extend(factor.filter(|factor| factors.len() < MOST_FACTORS && !factors.contains(factor)));
        }
        if name == "WIPEOUT"
            && !self.is_edit
            && self.appearance(document, record, context).is_some_and(|own| own.1 != Visibility::Hidden)
        {
            let cover = self.area_of(&masks::wipeout(document.file, record, &context.frame)?).cover();
            self.found.wipeouts.push(Wipeout { cover, contours_below: self.drawing.contours.len() });
        }
        self.found.hatches += usize::from(record.kind == Kind::Hatch);
        if !self.is_edit {
            self.drawing.notes.leave_out(&name, usize::from(name != "ATTDEF" || context.inside.is_none()));
        } else if record.kind != Kind::Hatch && name != "ATTDEF" {
            self.drawing.notes.keep(&name);
        }
        Ok(())
    }

    pub fn unread(&mut self, document: &Document<'a>, record: &Record, what: Omitted, context: &Context<'a>) {
        if let Some((style, visibility)) = self.appearance(document, record, context)
            && visibility != Visibility::Hidden
            && context.space != ANNOTATION
        {
            // The first point of a hatch only gives its elevation.
            let nth = usize::from(record.kind == Kind::Hatch);
            let coordinate =
                |code: i32| document.file.tags(record.span()).filter(|tag| tag.code == code).nth(nth)?.number().ok();
            let point = [10, 20].map(|code| coordinate(code).unwrap_or(0.0));
            self.drawing.unread.push(Unread { what, at: flat(context.frame.point([point[0], point[1], 0.0])), style });
        }
    }

    pub fn hatch_outlines(
        &mut self,
        document: &Document<'a>,
        record: &Record,
        context: &Context<'a>,
    ) -> Result<(), Fault> {
        let mut elevation = None;
        let common = Common::read(document.file, record, |tag| {
            if tag.code == 30 && elevation.is_none() {
                elevation = Some(tag.number()?);
            }
            Ok(())
        })?;
        let (_, Resolved { style, .. }, visibility) = self.resolve(document, common.properties, context);
        if visibility == Visibility::Hidden {
            self.drawing.notes.leave_out("hidden", 1);
            return Ok(());
        }
        // A hatch's line type is that of its pattern, not of its boundary.
        let style = self.drawing.styles.intern(Style { dashes: None, ..self.drawing.styles[style].clone() });
        let level = Frame::translate([0.0, 0.0, elevation.unwrap_or(0.0)]);
        let plane = context.frame.after(&Frame::object(common.extrusion)).after(&level);
        let map = plane.projected();
        if !plane.is_level() {
            self.found.depth.add(&plane.corners(), context.frame.direction(common.extrusion));
        }
        let is_flat = plane.is_level() || self.settings.project;
        let shape = self.drawing.contours.len() as u32;
        let fill = self.settings.centre_lines.map(|_| Fill { shape, rule: FillRule::EvenOdd, is_text: false });
        for path in hatch::boundaries(document.file, record)? {
            let mut pieces = Vec::with_capacity(path.len());
            path.iter().for_each(|piece| piece.push_transformed(map, &mut pieces));
            let form = if pieces.len() > 1 && !pieces[0].is_curve() { Form::Polyline } else { Form::Loose };
            let contour =
                DrawnContour { form, fill, is_flat, changed: true, ..DrawnContour::new(pieces, false, style) };
            self.drawing.contours.push(DrawnContour { closed: contour.is_loop(), ..contour });
        }
        self.drawing.notes.count_read("HATCH", 1);
        Ok(())
    }

    pub fn hatches<'r>(
        &mut self,
        document: &Document<'a>,
        records: impl Iterator<Item = &'r Record>,
        scale: f64,
    ) -> Result<(), Error> {
        for record in records.filter(|record| record.kind == Kind::Hatch) {
            let edges = hatch::curved_edges(document.file, record, scale);
            for (edge, pieces) in edges.or_else(|fault| self.fail(document.file, record, fault).map(|()| Vec::new()))? {
                let style =
                    self.style_table.resolve(Properties::DEFAULT, &document.structure, &mut self.drawing.styles).style;
                let source = SourceId::new(self.found.sources.len());
                let origin = Origin::HatchEdge(self.found.edges.len() as u32);
                self.found.edges.push(edge);
                self.found.sources.push(Source {
                    record: *record,
                    origin,
                    handle: None,
                    scale,
                    elevation: 0.0,
                    thickness: 0.0,
                });
                let contour = DrawnContour::new(pieces, false, style);
                self.drawing.contours.push(DrawnContour {
                    space: ANNOTATION,
                    class: hash(source),
                    source,
                    changed: true,
                    ..contour
                });
            }
        }
        Ok(())
    }

    pub fn fail(&mut self, file: File, record: &Record, fault: Fault) -> Result<(), Error> {
        self.drawing.notes.fail_or_skip(self.settings.skip_invalid, || error_in(file, record, fault))
    }
}

fn error_in(file: File, record: &Record, fault: Fault) -> Error {
    file.error(Fault { cause: format!("{}: {}", record.name(file), fault.cause), ..fault })
}
