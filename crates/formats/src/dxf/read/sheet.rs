//! Decides what the sheet is and how large, and has each list of entities read.

use std::collections::HashMap;

use arcwise_drawing::{ContourId, Drawing, DrawnContour, Error, Reading, Scale, SpaceId, Trouble, Unit};
use arcwise_geom::{Index, Piece};
use kurbo::Point;

use super::document::Document;
use super::extraction::extract;
use super::state::{ANNOTATION, Context, Found, Reader};
use super::{blocks, placements};
use crate::dxf::entities::record::{Kind, Record};
use crate::dxf::entities::structure::Structure;
use crate::dxf::entities::{masks, references};
use crate::dxf::tags::File;
use crate::dxf::units::UNITS;
use crate::interface::{Loaded, Purpose, ReadSettings};

pub fn read<'a>(bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
    let file = File::new(bytes);
    let structure = Structure::scan(file).map_err(|fault| file.error(fault))?;
    let (mut paper, mut sheet): (Vec<Record>, Vec<Record>) =
        structure.entities.iter().partition(|record| record.is_in_paper_space);
    let model_block = structure.blocks.iter().position(|block| is_layout(block.name, "model_space"));
    sheet.extend(model_block.iter().flat_map(|&index| &structure.blocks[index].entities));
    let draws_nothing = |record: &Record| {
        record.kind == Kind::Text || matches!(record.name(file).as_str(), "POINT" | "XLINE" | "RAY" | "VIEWPORT")
    };
    let uses_paper = sheet.iter().all(draws_nothing)
        && paper.iter().any(|record| record.kind.is_outline() || record.kind == Kind::Insert);
    if uses_paper {
        std::mem::swap(&mut sheet, &mut paper);
    }
    let contents = blocks::survey(file, &structure, &sheet)?;
    let is_edit = settings.purpose == Purpose::Edit;
    let pointers = if is_edit { references::pointers(file, &structure) } else { HashMap::new() };
    let clips = masks::block_clips(file, &structure).map_err(|fault| file.error(fault))?;
    let document = Document {
        clips,
        file,
        structure,
        contents,
        sources: Default::default(),
        expanded: Default::default(),
        properties: Default::default(),
        edges: Default::default(),
        pointers,
    };
    let lists = Lists { sheet, paper, uses_paper, model_block };
    let seen = settings.for_judging().map(|settings| drawing_of(&document, &lists, &settings)).transpose()?;
    let (drawing, Found { sources, expanded, properties, edges, .. }) = drawing_of(&document, &lists, settings)?;
    let editor = is_edit.then(|| Box::new(Document { sources, expanded, properties, edges, ..document }) as _);
    Ok(Loaded { drawing, editor, seen: seen.map(|(drawing, _)| drawing) })
}

/// The entities that are taken as the sheet, and the others. Those are of model space if it `uses_paper`.
struct Lists {
    sheet: Vec<Record>,
    paper: Vec<Record>,
    uses_paper: bool,
    model_block: Option<usize>,
}

fn drawing_of<'a>(
    document: &Document<'a>,
    lists: &Lists,
    settings: &ReadSettings,
) -> Result<(Drawing, Found<'a>), Error> {
    let Lists { sheet, paper, uses_paper, model_block } = lists;
    let file = document.file;
    let blank = || blank_drawing(&document.structure, settings);
    let mut reader;
    if settings.purpose == Purpose::Edit {
        reader = Reader::new(blank(), settings);
        if !document.clips.is_empty() {
            reader
                .drawing
                .notes
                .remark("an INSERT is clipped, but the outlines in its block are whole; a job has them clipped");
        }
        read_all_spaces(&mut reader, document, [sheet, paper], *model_block)?;
    } else {
        reader = extract(document, sheet, settings, blank)?;
        let layouts = document.structure.blocks.iter().filter(|block| is_layout(block.name, "paper_space"));
        let is_drawn = |record: &&Record| record.name(file) != "VIEWPORT";
        let notes = &mut reader.drawing.notes;
        notes.leave_out(if *uses_paper { "model space" } else { "paper space" }, paper.iter().filter(is_drawn).count());
        notes.leave_out("paper space", layouts.flat_map(|layout| &layout.entities).filter(is_drawn).count());
    }
    let Reader { mut drawing, mut found, .. } = reader;
    if *uses_paper {
        drawing.notes.raise(Trouble::PaperSpace);
    }
    settle_full_turns(&mut drawing, std::mem::take(&mut found.full_turns), settings);
    if settings.purpose == Purpose::Extract {
        drawing.contours.retain(|contour| !contour.is_removed());
    }
    let names = ["LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "INSERT"];
    names.into_iter().zip(found.counts).for_each(|(name, count)| drawing.notes.count_read(name, count));
    Ok((drawing, found))
}

/// With the file's unit, and what there is to say of the file as a whole.
fn blank_drawing(structure: &Structure, settings: &ReadSettings) -> Drawing {
    let mut drawing = Drawing::new(scale(structure, settings));
    if drawing.scale.other.is_some() && !settings.is_size_given {
        let hint = if structure.header.is_imperial { ", though $MEASUREMENT hints at inches" } else { "" };
        drawing.scale.remark =
            Some(format!("the file states no unit, so mm are assumed{hint}; give --units if that is wrong"));
    }
    let declared = UNITS.iter().find(|(code, ..)| Some(*code) == structure.header.units);
    if let Some((.., name)) =
        declared.filter(|(_, mm, _)| settings.purpose == Purpose::Edit && *mm != drawing.scale.mm_per_unit)
    {
        drawing.notes.remark(format!(
            "the output's header still says {name}; --keep-document changes it, and --output-units writes a new file"
        ));
    }
    drawing
}

/// An edit converts paper space and each block too, where they stand.
fn read_all_spaces<'a>(
    reader: &mut Reader<'a, '_>,
    document: &Document<'a>,
    [sheet, paper]: [&[Record]; 2],
    model_block: Option<usize>,
) -> Result<(), Error> {
    let mm = reader.drawing.scale.mm_per_unit;
    reader.drawing.contours.reserve(sheet.len());
    reader.entities(document, sheet, Context::new(mm, SpaceId::SHEET, 0))?;
    if reader.found.depth.side_plane().is_some() && !reader.settings.project {
        reader
            .drawing
            .notes
            .remark("a drawing that lies wholly in another plane is laid flat in a new file, as by --to-origin");
    }
    let uses = placements::uses(document, reader.settings, sheet, mm);
    reader.entities(document, paper, Context::new(mm, ANNOTATION, 0))?;
    reader.hatches(document, sheet.iter().chain(paper), mm)?;
    for (index, uses) in uses.into_iter().enumerate().filter(|(index, _)| Some(*index) != model_block) {
        let records = &document.structure.blocks[index].entities;
        let or_unit = |scale: f64| if scale > 0.0 { scale } else { mm };
        let scale = or_unit(uses.scale);
        reader.hatches(document, records.iter(), or_unit(uses.annotation_scale))?;
        let space = uses.into_space().map_or(ANNOTATION, |space| {
            reader.drawing.spaces.push(space);
            SpaceId::new(reader.drawing.spaces.len() - 1)
        });
        reader.entities(document, records, Context::new(scale, space, index + 1))?;
    }
    Ok(())
}

fn scale(structure: &Structure, settings: &ReadSettings) -> Scale {
    let declared = UNITS.iter().find(|(code, ..)| Some(*code) == structure.header.units);
    match (settings.units, declared) {
        (Some(unit), _) => Scale::given(unit),
        (None, Some((_, mm, name))) => Scale::known(*mm, format!("{name}, from $INSUNITS")),
        (None, None) => Scale::guessed(1.0, "mm assumed, as the file states no unit", Reading::Unit(Unit::In)),
    }
}

/// Layouts are blocks named `*Model_Space`, `*Paper_Space`, `*Paper_Space0` and so on; in R12, with `$` for the star.
pub fn is_layout(name: &[u8], which: &str) -> bool {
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
        let contour = &mut drawing.contours[id];
        if contour.is_removed() {
            continue;
        }
        let mut is_speck = false;
        index.near(contour.pieces[0].start(), settings.tolerance, |_| is_speck = true);
        if !is_speck {
            contour.pieces = circle;
            contour.closed = true;
        }
        let reading = if is_speck { "a point, as it lies at the end of another outline" } else { "a full circle" };
        drawing.notes.doubt(format!("an ARC has equal angles, on which programs disagree; it is taken as {reading}"));
    }
}
