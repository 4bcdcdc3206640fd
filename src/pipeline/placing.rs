//! Puts the result where it is to be written, and leaves out what the output does not hold.

use kurbo::Rect;

use crate::drawing::{Drawing, Finding};
use crate::error::Error;
use crate::job::{Cut, CutKind, Sheet, check_bed};
use crate::options::{FindingKind, Severity};

#[derive(Clone, Copy, Debug)]
pub struct PlaceSettings {
    pub tolerance: f64,
    pub moves_to_origin: bool,
    pub bed: Option<[f64; 2]>,
    /// A file for a cutter or for old software gets no text.
    pub keeps_labels: bool,
    /// A program has lead-ins, and no copies.
    pub is_program: bool,
    pub keeps_marks: bool,
}

/// `bounds` are those of the input. Returns the box that was moved to the origin.
pub fn place(
    drawing: &mut Drawing,
    mut sheet: Option<&mut Sheet>,
    bounds: Option<Rect>,
    settings: &PlaceSettings,
) -> Result<Option<Rect>, Error> {
    let moved = sheet.as_ref().map_or(bounds, |sheet| sheet.bounds()).filter(|_| settings.moves_to_origin);
    if settings.moves_to_origin {
        drawing.move_to_origin(moved);
    }
    if let Some((sheet, moved)) = sheet.as_mut().zip(moved) {
        sheet.translate(-moved.origin().to_vec2());
    }
    if let Some(bed) = settings.bed
        && let Some(bounds) = sheet.as_ref().map_or_else(|| drawing.bounds(), |sheet| sheet.bounds())
    {
        check_bed(bounds, bed, settings.tolerance)?;
    }
    if let Some(sheet) = sheet {
        keep_what_is_written(&mut sheet.cuts, drawing, settings);
        drawing.contours = sheet.cuts.iter().map(|cut| cut.path.clone()).collect();
    }
    // SVG text that was not outlined has no lines to give.
    for label in drawing.labels.extract_if(.., |label| !settings.keeps_labels || label.lines.is_empty()) {
        drawing.notes.leave_out(label.kind, 1);
    }
    Ok(moved)
}

fn keep_what_is_written(cuts: &mut Vec<Cut>, drawing: &mut Drawing, settings: &PlaceSettings) {
    if !settings.is_program {
        return cuts.iter_mut().for_each(|cut| cut.lead = None);
    }
    drawing.notes.leave_out("copy on another layer", cuts.extract_if(.., |cut| cut.of == CutKind::Copy).count());
    let marks = cuts.extract_if(.., |cut| cut.is_mark() && !settings.keeps_marks).count();
    if marks > 0 {
        drawing.notes.leave_out("mark", marks);
        let finding = Finding::new(FindingKind::Engraving, Severity::Note, "the parts will come without them");
        drawing.notes.warn_with(finding, "marks are left out; --mark-feed with --mark-power burns them");
    }
}
