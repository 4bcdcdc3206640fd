//! From a file's entities to a drawing.

use std::collections::HashMap;

use rayon::prelude::*;

use super::entity::{Insert, Look, hash};
use super::frame::Frame;
use super::hatch::{self, Edge};
use super::looks::{Looks, Resolved};
use super::original::{Origin, Original, Source};
use super::outline::{self, Outline};
use super::structure::{Kind, Record, Structure};
use super::tags::{Fault, File};
use super::{UNITS, blocks, placements, references, text};
use crate::drawing::{Contour, Drawing, Form, Lock, Scale, Space, Visibility};
use crate::formats::Purpose;
use crate::geometry::keeps_circles;
use crate::{Error, Options};

/// The space of paper space, hatch edges and unused blocks.
const ANNOTATION: u32 = 1;
/// An outline is flat if its height is below this share of the tolerance.
const FLAT: f64 = 0.01;
/// Entities are parsed on all threads in batches of about this many bytes, which bounds the memory in flight.
const BATCH_BYTES: usize = 1 << 20;

/// The setting in which a list of entities is read.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// To the mm of `space`.
    frame: Frame,
    space: u32,
    /// From the unit of the space's own entities to its mm.
    scale: f64,
    /// The look of the insert that is being expanded.
    inside: Option<Look<'a>>,
    /// Which of `expanded` that is.
    expansion: Option<u32>,
    /// Tells apart the lists that share the annotation space.
    list: usize,
}

pub fn read<'a>(bytes: &'a [u8], options: &Options, purpose: Purpose) -> Result<(Drawing, Original<'a>), Error> {
    let file = File::new(bytes);
    let structure = Structure::scan(file).map_err(|fault| file.error(fault))?;
    let mut drawing = Drawing::new(scale(&structure, options));
    if drawing.scale.is_guess {
        let hint = if structure.header.is_imperial { ", though $MEASUREMENT hints at inches" } else { "" };
        drawing.notes.warn(format!("the file states no unit, so mm are assumed{hint}; give --units if that is wrong"));
    }
    let declared = UNITS.iter().find(|(code, ..)| Some(*code) == structure.header.units);
    if let Some((.., name)) = declared.filter(|(_, mm, _)| purpose == Purpose::Edit && *mm != drawing.scale.mm_per_unit)
    {
        drawing
            .notes
            .warn(format!("the output's header still says {name}; --output-units writes a file with the right unit"));
    }
    if structure.objects.iter().any(|object| object.name(file) == "SPATIAL_FILTER") {
        drawing.notes.warn("an INSERT is clipped, but its outlines are taken whole");
    }
    let is_layout = |name: &[u8], which: &[u8]| name.get(1..).is_some_and(|rest| rest.eq_ignore_ascii_case(which));
    let (mut paper, mut sheet): (Vec<Record>, Vec<Record>) =
        structure.entities.iter().partition(|record| record.is_in_paper_space);
    let model_block = structure.blocks.iter().position(|block| is_layout(block.name, b"Model_Space"));
    sheet.extend(model_block.iter().flat_map(|&index| &structure.blocks[index].entities));
    if sheet.is_empty() && paper.iter().any(|record| record.kind.is_outline() || record.kind == Kind::Insert) {
        drawing.notes.warn("model space is empty, so paper space is used");
        std::mem::swap(&mut sheet, &mut paper);
    }
    let contents = blocks::survey(file, &structure, &sheet)?;
    let is_edit = purpose == Purpose::Edit;
    let merge_keys = if is_edit { references::merge_keys(file, &structure) } else { HashMap::new() };
    let (sources, expanded, looks, edges) = Default::default();
    let original = Original { file, structure, contents, sources, expanded, looks, edges, merge_keys };
    let mut reader = Reader { drawing, options, is_edit, looks: Looks::default(), found: Found::default() };

    let mm = reader.drawing.scale.mm_per_unit;
    let context = |scale: f64, space: u32, list: usize| Context {
        frame: Frame::scale([scale; 3]),
        space,
        scale,
        inside: None,
        expansion: None,
        list,
    };
    reader.drawing.spaces.push(Space::default());
    reader.drawing.contours.reserve(sheet.len());
    reader.entities(&original, &sheet, context(mm, 0, 0))?;
    if is_edit {
        let uses = placements::uses(&original, options, &sheet, mm);
        reader.entities(&original, &paper, context(mm, ANNOTATION, 0))?;
        reader.hatches(&original, sheet.iter().chain(&paper), mm)?;
        for (index, uses) in uses.into_iter().enumerate().filter(|(index, _)| Some(*index) != model_block) {
            let records = &original.structure.blocks[index].entities;
            let or_unit = |scale: f64| if scale > 0.0 { scale } else { mm };
            let scale = or_unit(uses.scale);
            reader.hatches(&original, records.iter(), or_unit(uses.scale_of_remains))?;
            let space = uses.into_space().map_or(ANNOTATION, |space| {
                reader.drawing.spaces.push(space);
                reader.drawing.spaces.len() as u32 - 1
            });
            reader.entities(&original, records, context(scale, space, index + 1))?;
        }
    } else {
        let drawn = paper.iter().filter(|record| record.name(file) != "VIEWPORT").count();
        reader.drawing.notes.leave_out("paper space", drawn);
    }
    let Reader { mut drawing, found: Found { sources, expanded, looks, edges, counts }, .. } = reader;
    for (count, name) in
        counts.into_iter().zip(["LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "INSERT"])
    {
        drawing.notes.count_read(name, count);
    }
    Ok((drawing, Original { sources, expanded, looks, edges, ..original }))
}

fn scale(structure: &Structure, options: &Options) -> Scale {
    let declared = UNITS.iter().find(|(code, ..)| Some(*code) == structure.header.units);
    match (options.units, declared) {
        (Some(unit), _) => Scale::given(unit),
        (None, Some((_, mm, name))) => Scale::known(*mm, format!("{name}, from $INSUNITS")),
        (None, None) => Scale::guessed(1.0, "mm assumed, as the file states no unit"),
    }
}

#[derive(Default)]
struct Found<'a> {
    sources: Vec<Source>,
    expanded: Vec<Record>,
    looks: Vec<Look<'a>>,
    edges: Vec<Edge>,
    /// By `Kind`.
    counts: [usize; 8],
}

struct Reader<'a, 'o> {
    drawing: Drawing,
    options: &'o Options,
    is_edit: bool,
    looks: Looks<'a>,
    found: Found<'a>,
}

impl<'a> Reader<'a, '_> {
    fn fail(&mut self, file: File, record: &Record, fault: Fault) -> Result<(), Error> {
        let error = || file.error(Fault { cause: format!("{}: {}", record.name(file), fault.cause), ..fault });
        self.drawing.notes.fail_or_skip(self.options.skip_invalid, error)
    }

    fn entities(&mut self, original: &Original<'a>, mut records: &[Record], context: Context<'a>) -> Result<(), Error> {
        let file = original.file;
        while let Some(first) = records.first() {
            let is_in_batch = |record: &&Record| record.span().start.abs_diff(first.span().start) < BATCH_BYTES;
            let batch;
            (batch, records) = records.split_at(records.iter().take_while(is_in_batch).count());
            let parse = |record: &Record| record.kind.is_outline().then(|| outline::read(file, record, &context.frame));
            let outlines: Vec<_> = if batch.len() < 256 {
                batch.iter().map(parse).collect()
            } else {
                batch.par_iter().with_min_len(32).map(parse).collect()
            };
            for (record, outline) in batch.iter().zip(outlines) {
                let outcome = match (outline, record.kind) {
                    (Some(outline), _) => outline.map(|outline| self.outline(original, record, outline, &context)),
                    (None, Kind::Insert) => match Insert::read(file, record) {
                        Ok(insert) => Ok(self.insert(original, record, &insert, &context)?),
                        Err(fault) => Err(fault),
                    },
                    _ if self.is_edit => Ok(()),
                    (None, Kind::Text) => self.label(original, record, &context),
                    (None, _) => {
                        let name = record.name(file);
                        self.drawing.notes.leave_out(&name, usize::from(name != "ATTDEF" || context.inside.is_none()));
                        Ok(())
                    }
                };
                outcome.or_else(|fault| self.fail(file, record, fault))?;
            }
        }
        Ok(())
    }

    fn outline(&mut self, original: &Original<'a>, record: &Record, outline: Outline<'a>, context: &Context<'a>) {
        let Outline { common, shape, thickness } = outline;
        let is_annotation = context.space == ANNOTATION;
        if is_annotation && !matches!(record.kind, Kind::Spline | Kind::Ellipse) {
            return;
        }
        if shape.paths.is_empty() && self.is_edit && record.kind == Kind::Spline {
            return self.drawing.notes.warn("a SPLINE has too few points to draw anything, and is left alone");
        }
        if shape.paths.is_empty() && !self.is_edit {
            return self.drawing.notes.leave_out(if shape.is_mesh { "mesh" } else { "empty" }, 1);
        }
        let look = context.inside.map_or(common.look, |insert| common.look.inside(&insert, &original.structure));
        let Resolved { style, is_layer_shown, key: look_key } =
            self.looks.resolve(look, &original.structure, &mut self.drawing.styles);
        let visibility = match () {
            _ if look.is_invisible => Visibility::Hidden,
            _ if context.space != 0 && look.layer == b"0" => Visibility::AsPlaced,
            _ if is_layer_shown => Visibility::Shown,
            _ => Visibility::Hidden,
        };
        if !self.is_edit && visibility == Visibility::Hidden {
            return self.drawing.notes.leave_out("hidden", 1);
        }
        self.found.counts[record.kind as usize] += usize::from(!is_annotation);

        let is_flat = shape.height <= FLAT * self.options.tolerance_mm;
        let is_in_place = self.is_edit && context.expansion.is_none();
        let lock = match () {
            _ if is_in_place && !is_flat && !self.options.project => Some(Lock::NotFlat),
            _ if is_in_place && shape.has_width => Some(Lock::HasWidth),
            _ => None,
        };
        let notes = &mut self.drawing.notes;
        match lock {
            Some(Lock::NotFlat) => notes
                .warn(format!("a {} is not flat and is left alone; --project flattens it", record.name(original.file))),
            Some(Lock::HasWidth) => notes.warn("a polyline has a width and is left alone"),
            None if !is_flat => {
                notes.warn(format!("a {} is not flat and is projected onto the XY plane", record.name(original.file)))
            }
            None if shape.has_width => notes.warn("a polyline has a width; only its centre line is written"),
            None => {}
        }
        let elevation = if is_flat { shape.elevation / context.scale } else { 0.0 };
        let mut class = u64::from(style);
        if self.is_edit {
            let level = (shape.elevation * f64::from(is_flat) / (FLAT * self.options.tolerance_mm)).round() as i64;
            let merge_key = common.handle.filter(|_| is_in_place).and_then(|handle| original.merge_keys.get(&handle));
            let rest = (common.attachments, level, thickness.to_bits(), merge_key, context.expansion, context.list);
            class = if rest == (0, 0, 0, None, None, 0) { look_key } else { hash((look_key, rest)) };
            let origin = context.expansion.map_or(Origin::Entity, |insert| {
                if self.found.looks.last() != Some(&look) {
                    self.found.looks.push(look);
                }
                Origin::Expansion { insert, look: self.found.looks.len() as u32 - 1 }
            });
            let (scale, thickness) = (context.scale, thickness / context.scale);
            self.found.sources.push(Source {
                record: *record,
                origin,
                handle: common.handle,
                scale,
                elevation,
                thickness,
            });
        }
        let is_turned = self.options.explode && !is_annotation && common.extrusion != [0.0, 0.0, 1.0];
        let is_curve = matches!(record.kind, Kind::Spline | Kind::Ellipse);
        for pieces in shape.paths {
            self.drawing.contours.push(Contour {
                form: if matches!(record.kind, Kind::LwPolyline | Kind::Polyline) {
                    Form::Polyline
                } else {
                    Form::Loose
                },
                space: context.space,
                class,
                source: self.found.sources.len().saturating_sub(1) as u32,
                visibility,
                lock,
                is_flat,
                changed: lock.is_none() && (is_curve || is_turned || !is_flat || !is_in_place),
                ..Contour::new(pieces, shape.closed, style)
            });
        }
    }

    fn insert(
        &mut self,
        original: &Original<'a>,
        record: &Record,
        insert: &Insert<'a>,
        context: &Context<'a>,
    ) -> Result<(), Error> {
        let structure = &original.structure;
        if context.space == ANNOTATION {
            return Ok(());
        }
        let block = structure.block_index(insert.block_name).filter(|&index| !structure.blocks[index].is_external);
        let Some(index) = block else {
            let name = structure.decode(insert.block_name);
            self.drawing.notes.warn(format!("an INSERT names the block \"{name}\", which is not in this file"));
            self.drawing.notes.leave_out("INSERT", usize::from(!self.is_edit));
            return Ok(());
        };
        self.found.counts[Kind::Insert as usize] += 1;
        let mut expansion = context.expansion;
        if self.is_edit && expansion.is_none() {
            if !placements::is_expanded(original, self.options, insert, index, context.space == 0) {
                if original.contents[index].is_round
                    && insert.frames([0.0; 3]).take(1).any(|frame| !keeps_circles(frame.projected()))
                {
                    self.drawing.notes.warn("an INSERT is not flat and is left alone; --project flattens it");
                }
                return Ok(());
            }
            if !self.options.explode {
                let why = if self.options.side.is_some() {
                    "to tell holes from outlines"
                } else {
                    "as it would turn arcs into ellipses"
                };
                self.drawing.notes.warn(format!("an INSERT is expanded, {why}"));
            }
            if original.contents[index].has_remains || insert.has_attributes {
                self.drawing.notes.warn("the text and hatches of an expanded block stay in a block of their own");
            }
            expansion = Some(self.found.expanded.len() as u32);
            self.found.expanded.push(*record);
        }
        let look = context.inside.map_or(insert.common.look, |outer| insert.common.look.inside(&outer, structure));
        if structure.layer(look.layer).is_some_and(|layer| layer.is_frozen) {
            self.drawing
                .notes
                .warn("an INSERT is on a frozen layer; what it holds on other layers is taken as visible");
        }
        for frame in insert.frames(structure.blocks[index].base) {
            let inner = Context { frame: context.frame.after(&frame), inside: Some(look), expansion, ..*context };
            self.entities(original, &structure.blocks[index].entities, inner)?;
        }
        if !self.is_edit && insert.has_attributes {
            for attribute in record.parts(original.file).filter(|part| part.name(original.file) == "ATTRIB") {
                let outcome = self.label(original, &attribute, &Context { inside: Some(look), ..*context });
                outcome.or_else(|fault| self.fail(original.file, &attribute, fault))?;
            }
        }
        Ok(())
    }

    fn label(&mut self, original: &Original<'a>, record: &Record, context: &Context<'a>) -> Result<(), Fault> {
        let Some((mut label, look)) = text::read(original.file, &original.structure, record, &context.frame)? else {
            return Ok(());
        };
        let look = context.inside.map_or(look, |insert| look.inside(&insert, &original.structure));
        let Resolved { style, is_layer_shown, .. } =
            self.looks.resolve(look, &original.structure, &mut self.drawing.styles);
        if is_layer_shown && !look.is_invisible {
            label.style = style;
            self.drawing.labels.push(label);
        } else {
            self.drawing.notes.leave_out("hidden", 1);
        }
        Ok(())
    }

    fn hatches<'r>(
        &mut self,
        original: &Original<'a>,
        records: impl Iterator<Item = &'r Record>,
        scale: f64,
    ) -> Result<(), Error> {
        for record in records.filter(|record| record.kind == Kind::Hatch) {
            let edges = hatch::curved_edges(original.file, record, scale);
            for (edge, pieces) in edges.or_else(|fault| self.fail(original.file, record, fault).map(|()| Vec::new()))? {
                let style = self.looks.resolve(Look::DEFAULT, &original.structure, &mut self.drawing.styles).style;
                let (source, origin) =
                    (self.found.sources.len() as u32, Origin::HatchEdge(self.found.edges.len() as u32));
                self.found.edges.push(edge);
                self.found.sources.push(Source {
                    record: *record,
                    origin,
                    handle: None,
                    scale,
                    elevation: 0.0,
                    thickness: 0.0,
                });
                let contour = Contour::new(pieces, false, style);
                self.drawing.contours.push(Contour {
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
}
