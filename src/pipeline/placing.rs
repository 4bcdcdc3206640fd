//! Puts the result where it is to be written, and leaves out what the output does not hold.

use arcwise_drawing::{Drawing, Error, Trouble};
use arcwise_job::{Cut, CutKind, JobColors, Overcuts, Sheet, add_overcuts, check_bed, go_round_loose_pieces, recolor};
use kurbo::Rect;

#[derive(Clone, Copy, Debug)]
pub struct PlaceSettings {
    pub tolerance: f64,
    pub moves_to_origin: bool,
    pub margin: f64,
    pub bed: Option<[f64; 2]>,
    /// A file for a cutter or for old software gets no text.
    pub keeps_labels: bool,
    /// None where no drawing of a job is written.
    pub colors: Option<JobColors>,
    pub program: Option<ProgramRoute>,
}

/// What a program has, or lacks, that a drawing of the same job does not.
#[derive(Clone, Copy, Debug)]
pub struct ProgramRoute {
    /// Those that have an operation are always kept.
    pub keeps_marks: bool,
    /// How to keep them.
    pub hint_for_marks: &'static str,
    /// Whether the user has chosen any outlines as marks.
    pub are_marks_asked_for: bool,
    pub overcuts: Overcuts,
    pub avoids_loose_pieces: bool,
}

/// `bounds` are those of the input. Returns the box that was moved to the origin.
pub fn place(
    drawing: &mut Drawing,
    mut sheet: Option<&mut Sheet>,
    bounds: Option<Rect>,
    settings: &PlaceSettings,
) -> Result<Option<Rect>, Error> {
    if let Some((sheet, program)) = sheet.as_mut().zip(settings.program) {
        leave_out_of_program(&mut sheet.cuts, drawing, program);
    }
    let moved = sheet.as_ref().map_or(bounds, |sheet| sheet.bounds()).filter(|_| settings.moves_to_origin);
    let moved = moved.map(|bounds| bounds.inflate(settings.margin, settings.margin));
    if settings.moves_to_origin {
        drawing.move_to_origin(moved);
    }
    if let Some((sheet, moved)) = sheet.as_mut().zip(moved) {
        sheet.translate(-moved.origin().to_vec2());
    }
    if let Some(bed) = settings.bed
        && let Some(bounds) = sheet.as_ref().map_or_else(|| drawing.bounds(), |sheet| sheet.bounds())
    {
        check_bed(bounds, settings.margin, bed, settings.tolerance)?;
    }
    if let Some(sheet) = sheet {
        match settings.program {
            Some(program) => {
                add_overcuts(&mut sheet.cuts, program.overcuts, settings.tolerance);
                if program.avoids_loose_pieces {
                    go_round_loose_pieces(sheet);
                }
            }
            None => sheet.cuts.iter_mut().for_each(|cut| cut.lead = None),
        }
        if let Some(colors) = settings.colors {
            recolor(sheet, colors, &mut drawing.styles, &mut drawing.notes);
        }
    }
    // SVG text that was not outlined has no lines to give.
    for label in drawing.labels.extract_if(.., |label| !settings.keeps_labels || label.lines.is_empty()) {
        drawing.notes.leave_out(label.kind, 1);
    }
    Ok(moved)
}

fn leave_out_of_program(cuts: &mut Vec<Cut>, drawing: &mut Drawing, program: ProgramRoute) {
    drawing.notes.leave_out("copy on another layer", cuts.extract_if(.., |cut| cut.of == CutKind::Copy).count());
    let marks = cuts.extract_if(.., |cut| cut.is_mark() && !program.keeps_marks && cut.path.operations == 0).count();
    if marks > 0 {
        drawing.notes.leave_out("mark", marks);
        drawing
            .notes
            .raise(Trouble::MarksLeftOut { advice: program.hint_for_marks, is_asked_for: program.are_marks_asked_for });
    }
}
