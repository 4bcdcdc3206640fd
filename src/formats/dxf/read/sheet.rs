//! Decides what the sheet is and how large, and has each list of entities read.

use std::collections::HashMap;

use super::document::Document;
use super::reader::{ANNOTATION, Context, Found, Reader};
use super::styles::StyleTable;
use super::{blocks, placements};
use crate::drawing::{Drawing, Scale, Space, SpaceId};
use crate::error::Error;
use crate::formats::dxf::entities::frame::Frame;
use crate::formats::dxf::entities::references;
use crate::formats::dxf::entities::structure::{Kind, Record, Structure};
use crate::formats::dxf::tags::File;
use crate::formats::dxf::units::UNITS;
use crate::formats::interface::{Purpose, ReadSettings};

pub fn read<'a>(bytes: &'a [u8], settings: &ReadSettings) -> Result<(Drawing, Document<'a>), Error> {
    let file = File::new(bytes);
    let structure = Structure::scan(file).map_err(|fault| file.error(fault))?;
    let mut drawing = Drawing::new(scale(&structure, settings));
    if drawing.scale.is_guess {
        let hint = if structure.header.is_imperial { ", though $MEASUREMENT hints at inches" } else { "" };
        drawing.notes.warn(format!("the file states no unit, so mm are assumed{hint}; give --units if that is wrong"));
    }
    let declared = UNITS.iter().find(|(code, ..)| Some(*code) == structure.header.units);
    if let Some((.., name)) =
        declared.filter(|(_, mm, _)| settings.purpose == Purpose::Edit && *mm != drawing.scale.mm_per_unit)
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
    let is_edit = settings.purpose == Purpose::Edit;
    let merge_keys = if is_edit { references::merge_keys(file, &structure) } else { HashMap::new() };
    let (sources, expanded, properties, edges) = Default::default();
    let document = Document { file, structure, contents, sources, expanded, properties, edges, merge_keys };
    let mut reader = Reader { drawing, settings, is_edit, style_table: StyleTable::default(), found: Found::default() };

    let mm = reader.drawing.scale.mm_per_unit;
    let context = |scale: f64, space: SpaceId, list: usize| Context {
        frame: Frame::scale([scale; 3]),
        space,
        scale,
        inside: None,
        expansion: None,
        list,
    };
    reader.drawing.spaces.push(Space::default());
    reader.drawing.contours.reserve(sheet.len());
    reader.entities(&document, &sheet, context(mm, SpaceId::SHEET, 0))?;
    if is_edit {
        let uses = placements::uses(&document, settings, &sheet, mm);
        reader.entities(&document, &paper, context(mm, ANNOTATION, 0))?;
        reader.hatches(&document, sheet.iter().chain(&paper), mm)?;
        for (index, uses) in uses.into_iter().enumerate().filter(|(index, _)| Some(*index) != model_block) {
            let records = &document.structure.blocks[index].entities;
            let or_unit = |scale: f64| if scale > 0.0 { scale } else { mm };
            let scale = or_unit(uses.scale);
            reader.hatches(&document, records.iter(), or_unit(uses.annotation_scale))?;
            let space = uses.into_space().map_or(ANNOTATION, |space| {
                reader.drawing.spaces.push(space);
                SpaceId::new(reader.drawing.spaces.len() - 1)
            });
            reader.entities(&document, records, context(scale, space, index + 1))?;
        }
    } else {
        let drawn = paper.iter().filter(|record| record.name(file) != "VIEWPORT").count();
        reader.drawing.notes.leave_out("paper space", drawn);
    }
    let Reader { mut drawing, found: Found { sources, expanded, properties, edges, counts }, .. } = reader;
    for (count, name) in
        counts.into_iter().zip(["LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "INSERT"])
    {
        drawing.notes.count_read(name, count);
    }
    Ok((drawing, Document { sources, expanded, properties, edges, ..document }))
}

fn scale(structure: &Structure, settings: &ReadSettings) -> Scale {
    let declared = UNITS.iter().find(|(code, ..)| Some(*code) == structure.header.units);
    match (settings.units, declared) {
        (Some(unit), _) => Scale::given(unit),
        (None, Some((_, mm, name))) => Scale::known(*mm, format!("{name}, from $INSUNITS")),
        (None, None) => Scale::guessed(1.0, "mm assumed, as the file states no unit"),
    }
}
