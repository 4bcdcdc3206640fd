//! Turns lists of entities into contours and labels, following inserts.

use arcwise_drawing::{Aside, ContourId, DrawnContour, Error, Form, Lock, Omitted, SourceId, SpaceId, Visibility};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{keeps_circles, parallel};

use super::document::{Document, Origin, Source};
use super::placements;
use super::state::{ANNOTATION, Context, FLAT, Reader};
use super::styles::Resolved;
use crate::dxf::entities::common::hash;
use crate::dxf::entities::insert::Insert;
use crate::dxf::entities::outline;
use crate::dxf::entities::outline::Outline;
use crate::dxf::entities::record::{Kind, Record};

/// Entities are parsed on all threads in batches of about this many bytes, which bounds the memory in flight.
const BATCH_BYTES: usize = 1 << 20;

impl<'a> Reader<'a, '_> {
    pub fn entities(
        &mut self,
        document: &Document<'a>,
        mut records: &[Record],
        context: Context<'a>,
    ) -> Result<(), Error> {
        let file = document.file;
        while let Some(first) = records.first() {
            let is_in_batch = |record: &&Record| record.span().start.abs_diff(first.span().start) < BATCH_BYTES;
            let batch;
            (batch, records) = records.split_at(records.iter().take_while(is_in_batch).count());
            let parse = |record: &Record| {
                record
                    .kind
                    .is_outline()
                    .then(|| outline::read(file, &document.structure.header, record, &context.frame))
            };
            let outlines = parallel::map(Grain::Fine, batch, parse);
            for (record, outline) in batch.iter().zip(outlines) {
                let outcome = match (outline, record.kind) {
                    (Some(outline), _) => outline.map(|outline| self.outline(document, record, outline, &context)),
                    (None, Kind::Insert) => match Insert::read(file, record) {
                        Ok(insert) => Ok(self.insert(document, record, &insert, &context)?),
                        Err(fault) => Err(fault),
                    },
                    (None, Kind::Hatch) if self.takes_hatches => self.hatch_outlines(document, record, &context),
                    (None, Kind::Text) if !self.is_edit => self.text(document, record, &context),
                    // An insert has no attribute for a constant one, but shows its definition.
                    (None, Kind::Other)
                        if self.outlines_text() && context.inside.is_some() && record.name(file) == "ATTDEF" =>
                    {
                        self.text(document, record, &context)
                    }
                    (None, _) => self.other(document, record, &context),
                };
                if let Err(fault) = outcome {
                    self.broken(document, record, fault, &context)?;
                }
            }
        }
        Ok(())
    }

    fn outline(&mut self, document: &Document<'a>, record: &Record, outline: Outline<'a>, context: &Context<'a>) {
        let Outline { common, mut shape, thickness } = outline;
        let is_annotation = context.space == ANNOTATION;
        if is_annotation && !matches!(record.kind, Kind::Spline | Kind::Ellipse) {
            return;
        }
        if shape.is_mesh && (!self.settings.is_for_cutting || shape.paths.is_empty()) {
            shape.paths.clear();
            self.unread(document, record, Omitted::Geometry("mesh".into()), context);
        }
        if shape.paths.is_empty() && self.is_edit && record.kind == Kind::Spline {
            return self.drawing.notes.remark("a SPLINE has too few points to draw anything, and is left alone");
        }
        if shape.paths.is_empty() && !self.is_edit {
            return self.drawing.notes.leave_out(if shape.is_mesh { "mesh" } else { "empty" }, 1);
        }
        let (properties, Resolved { style, key: properties_key, .. }, visibility) =
            self.resolve(document, common.properties, context);
        if !self.is_edit && visibility == Visibility::Hidden {
            return self.drawing.notes.leave_out("hidden", 1);
        }
        self.found.counts[record.kind as usize] += usize::from(!is_annotation);

        let is_flat = shape.height <= self.flatness;
        if !is_flat && !context.is_in_other_view() {
            self.found.depth.add(&shape.samples, context.frame.direction(common.extrusion));
        }
        let is_in_place = self.is_edit && context.expansion.is_none();
        let lock = if is_in_place && !is_flat && !self.settings.project {
            Some(Lock::NotFlat)
        } else if is_in_place && shape.has_width {
            Some(Lock::HasWidth)
        } else {
            None
        };
        let notes = &mut self.drawing.notes;
        match lock {
            Some(Lock::NotFlat) => notes.remark(format!(
                "a {} is not flat and is left alone; --project flattens it",
                record.name(document.file)
            )),
            Some(Lock::HasWidth) => notes.remark("a polyline has a width and is left alone"),
            None if context.is_in_other_view() => {}
            None if !is_flat => {
                notes.remark(format!("a {} is not flat and is projected onto the XY plane", record.name(document.file)))
            }
            None if shape.has_width => notes.take_as_usual("a polyline has a width; only its centre line is written"),
            Some(Lock::Generated) | None => {}
        }
        if let Some(doubt) = shape.doubt {
            notes.take_as_usual(doubt);
        }
        // A view's depth is no part of what it shows.
        if !self.is_edit && context.view.is_none() {
            let is_raised = is_flat && shape.elevation.abs() > self.settings.tolerance;
            self.found.has_elevation |= is_raised;
            notes.leave_out("elevation", usize::from(is_raised));
            notes.leave_out("thickness", usize::from(thickness.abs() > self.settings.tolerance));
        }
        if let Some(circle) = shape.full_turn
            && visibility != Visibility::Hidden
        {
            self.found.full_turns.push((ContourId::new(self.drawing.contours.len()), circle));
        }
        let elevation = if is_flat { shape.elevation / context.scale } else { 0.0 };
        let pointers = common.handle.filter(|_| is_in_place).and_then(|handle| document.pointers.get(&handle));
        let stays_whole = pointers.is_some_and(|pointers| pointers.is_single);
        let mut class = style.index() as u64;
        if self.is_edit {
            let level = (shape.elevation * f64::from(is_flat) / (FLAT * self.settings.tolerance)).round() as i64;
            let merge_key = pointers.map(|pointers| pointers.merge_key);
            let rest = (common.attachments, level, thickness.to_bits(), merge_key, context.expansion, context.list);
            class = if rest == (0, 0, 0, None, None, 0) { properties_key } else { hash((properties_key, rest)) };
            let origin = context.expansion.map_or(Origin::Entity, |insert| {
                if self.found.properties.last() != Some(&properties) {
                    self.found.properties.push(properties);
                }
                Origin::Expansion { insert, properties: self.found.properties.len() as u32 - 1 }
            });
            let scale = context.scale;
            let thickness = thickness / context.scale;
            self.found.sources.push(Source {
                record: *record,
                origin,
                handle: common.handle,
                scale,
                elevation,
                thickness,
            });
        }
        let source = if self.is_edit { self.found.sources.len() - 1 } else { record.span().start };
        let is_turned = self.settings.explode && !is_annotation && common.extrusion != [0.0, 0.0, 1.0];
        let is_curve = matches!(record.kind, Kind::Spline | Kind::Ellipse);
        for pieces in shape.paths {
            self.drawing.contours.push(DrawnContour {
                stays_whole,
                form: if stays_whole || matches!(record.kind, Kind::LwPolyline | Kind::Polyline) {
                    Form::Polyline
                } else {
                    Form::Loose
                },
                space: context.space,
                class,
                source: SourceId::new(source),
                visibility,
                lock,
                is_flat: is_flat || self.settings.project,
                changed: lock.is_none() && (is_curve || is_turned || !is_flat || !is_in_place),
                ..DrawnContour::new(pieces, shape.closed, style)
            });
        }
    }

    fn insert(
        &mut self,
        document: &Document<'a>,
        record: &Record,
        insert: &Insert<'a>,
        context: &Context<'a>,
    ) -> Result<(), Error> {
        let structure = &document.structure;
        if context.space == ANNOTATION {
            return Ok(());
        }
        let (mut properties, ..) = self.resolve(document, insert.common.properties, context);
        properties.is_invisible |= structure.is_layer_frozen(properties.layer);
        if properties.is_invisible && !self.is_edit {
            self.drawing.notes.leave_out("hidden", 1);
            return Ok(());
        }
        let block = structure.block_index(insert.block_name).filter(|&index| !structure.blocks[index].is_external);
        let Some(index) = block else {
            let name = structure.decode(insert.block_name);
            self.drawing.notes.doubt(format!("an INSERT names the block \"{name}\", which is not in this file"));
            self.drawing.notes.leave_out("INSERT", usize::from(!self.is_edit));
            return Ok(());
        };
        self.found.counts[Kind::Insert as usize] += 1;
        let mut expansion = context.expansion;
        if self.is_edit && expansion.is_none() {
            if !placements::is_expanded(document, self.settings, insert, index, context.space == SpaceId::SHEET) {
                if !properties.is_invisible
                    && document.contents[index].is_round
                    && insert.frames([0.0; 3]).take(1).any(|frame| !keeps_circles(frame.projected()))
                {
                    self.drawing.notes.remark("an INSERT is not flat and is left alone; --project flattens it");
                }
                return Ok(());
            }
            if !self.settings.explode {
                let why = if self.settings.separates_copies {
                    "to tell holes from outlines"
                } else {
                    "as it would turn arcs into ellipses"
                };
                self.drawing.notes.remark(format!("an INSERT is expanded, {why}"));
            }
            if document.contents[index].has_annotation || insert.has_attributes {
                self.drawing.notes.remark("the text and hatches of an expanded block stay in a block of their own");
            }
            expansion = Some(self.found.expanded.len() as u32);
            self.found.expanded.push(*record);
        }
        let view = self.views.get(&record.start).copied();
        let context = &view.map_or(*context, |view| Context {
            frame: context.frame.after(&view.frame),
            view: Some(view),
            ..*context
        });
        let block = &structure.blocks[index];
        let aside =
            context.aside.or(is_annotation_block(block.name).then_some(Aside::Annotation)).filter(|_| !self.is_edit);
        let clip = insert.common.handle.and_then(|handle| document.clips.get(&handle)).filter(|_| !self.is_edit);
        let context = Context { inside: Some(properties), aside, ..*context };
        for frame in insert.frames(block.base).map(|frame| context.frame.after(&frame)) {
            let firsts = [self.drawing.contours.len(), self.found.letters.len()];
            self.entities(document, &block.entities, Context { frame, expansion, ..context })?;
            if let Some(corners) = clip {
                self.clip(
                    &self.area_of(&Vec::from_iter(corners.iter().map(|&corner| frame.projected() * corner))),
                    firsts,
                );
            }
        }
        if !self.is_edit && insert.has_attributes {
            for attribute in record.parts(document.file).filter(|part| part.name(document.file) == "ATTRIB") {
                let mut frames = insert.shifts().map(|shift| context.frame.after(&shift));
                let outcome =
                    frames.try_for_each(|frame| self.text(document, &attribute, &Context { frame, ..context }));
                outcome.or_else(|fault| self.fail(document.file, &attribute, fault))?;
            }
        }
        Ok(())
    }
}

/// SolidWorks names the blocks of its symbols, tables and notes by their kind.
fn is_annotation_block(name: &[u8]) -> bool {
    const KINDS: [&str; 8] = ["CENTERMARK", "CENTERLINE", "TABLE", "DATUM", "NOTE", "SFSYMBOL", "WELD", "GTOL"];
    name.strip_prefix(b"SW_").is_some_and(|rest| KINDS.iter().any(|kind| rest.starts_with(kind.as_bytes())))
}
