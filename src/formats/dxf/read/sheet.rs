//! Decides what the sheet is and how large, and has each list of entities read.

use std::collections::HashMap;

use kurbo::Point;

use super::document::Document;
use super::state::{ANNOTATION, Context, Found, Reader};
use super::styles::StyleTable;
use super::{blocks, placements};
use crate::drawing::{ContourId, Drawing, DrawnContour, Scale, Space, SpaceId};
use crate::error::Error;
use crate::formats::dxf::entities::frame::Frame;
use crate::formats::dxf::entities::record::{Kind, Record};
use crate::formats::dxf::entities::references;
use crate::formats::dxf::entities::structure::Structure;
use crate::formats::dxf::tags::File;
use crate::formats::dxf::units::UNITS;
use crate::formats::interface::{Purpose, ReadSettings};
use crate::geometry::{Index, Piece};
use crate::mend::keep_thin_hatches;

pub fn read<'a>(bytes: &'a [u8], settings: &ReadSettings) -> Result<(Drawing, Document<'a>), Error> {
    let file = File::new(bytes);
    let structure = Structure::scan(file).map_err(|fault| file.error(fault))?;
    let mut drawing = Drawing::new(scale(&structure, settings));
    if drawing.scale.is_guess && !settings.is_size_given {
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
        drawing.notes.doubt("an INSERT is clipped, but its outlines are taken whole");
    }

    let (mut paper, mut sheet): (Vec<Record>, Vec<Record>) =
        structure.entities.iter().partition(|record| record.is_in_paper_space);
    let model_block = structure.blocks.iter().position(|block| is_layout(block.name, "model_space"));
    sheet.extend(model_block.iter().flat_map(|&index| &structure.blocks[index].entities));
    let draws_nothing = |record: &Record| {
        record.kind == Kind::Text || matches!(record.name(file).as_str(), "POINT" | "XLINE" | "RAY" | "VIEWPORT")
    };
    let mut other_space = "paper space";
    if sheet.iter().all(draws_nothing)
        && paper.iter().any(|record| record.kind.is_outline() || record.kind == Kind::Insert)
    {
        drawing.notes.warn("model space is empty of outlines, so paper space is used");
        other_space = "model space";
        std::mem::swap(&mut sheet, &mut paper);
    }
    let contents = blocks::survey(file, &structure, &sheet)?;
    let is_edit = settings.purpose == Purpose::Edit;
    let pointers = if is_edit { references::pointers(file, &structure) } else { HashMap::new() };
    let (sources, expanded, properties, edges) = Default::default();
    let document = Document { file, structure, contents, sources, expanded, properties, edges, pointers };
    let mm = drawing.scale.mm_per_unit;
    let mut reader = Reader {
        drawing,
        settings,
        is_edit,
        takes_hatches: settings.centre_lines.is_some(),
        style_table: StyleTable::new(mm),
        found: Found::default(),
    };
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
        if reader.drawing.contours.is_empty() && reader.drawing.notes.left_out.contains_key("HATCH") {
            reader.read_again_with_hatches(&document, &sheet, context(mm, SpaceId::SHEET, 0))?;
        }
        let layouts = document.structure.blocks.iter().filter(|block| is_layout(block.name, "paper_space"));
        let is_drawn = |record: &&Record| record.name(file) != "VIEWPORT";
        reader.drawing.notes.leave_out(other_space, paper.iter().filter(is_drawn).count());
        reader
            .drawing
            .notes
            .leave_out("paper space", layouts.flat_map(|layout| &layout.entities).filter(is_drawn).count());
    }
    let Reader { mut drawing, found: Found { sources, expanded, properties, edges, counts, full_turns, .. }, .. } =
        reader;
    settle_full_turns(&mut drawing, full_turns, settings);
    if let Some(width) = settings.centre_lines {
        keep_thin_hatches(&mut drawing, width, settings.tolerance)?;
    }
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

/// Layouts are blocks named `*Model_Space`, `*Paper_Space`, `*Paper_Space0` and so on; in R12, with `$` for the star.
fn is_layout(name: &[u8], which: &str) -> bool {
    matches!(name, [b'*' | b'$', rest @ ..] if rest.to_ascii_lowercase().starts_with(which.as_bytes()))
}

/// An arc with equal angles is a speck where it lies at the end of something else, and otherwise a hole.
fn settle_full_turns(drawing: &mut Drawing, full_turns: Vec<(ContourId, Vec<Piece>)>, settings: &ReadSettings) {
    if full_turns.is_empty() {
        return;
    }
    let real = drawing.contours.iter().filter(|contour| !contour.is_dot());
    let ends: Vec<Point> = real.filter_map(DrawnContour::ends).flatten().collect();
    let index = Index::of_points(ends.into_iter());
    for (id, circle) in full_turns {
        let (contour, mut is_speck) = (&mut drawing.contours[id], false);
        index.near(contour.pieces[0].start(), settings.tolerance, |_| is_speck = true);
        if !is_speck {
            contour.pieces = circle;
            contour.closed = true;
        }
        let reading = if is_speck { "a point, as it lies at the end of another outline" } else { "a full circle" };
        drawing.notes.doubt(format!("an ARC has equal angles, on which programs disagree; it is taken as {reading}"));
    }
}
