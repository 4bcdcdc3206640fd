//! Reads the sheet for a new file. It is read again where the first reading finds text to outline, or nothing to cut.

use arcwise_drawing::mend::keep_thin_hatches;
use arcwise_drawing::{Drawing, Error, SpaceId, Style, Trouble, limits};

use super::document::Document;
use super::state::{Context, Reader};
use super::styles::is_never_printed;
use super::views::{View, Views, views};
use crate::dxf::entities::frame::Frame;
use crate::dxf::entities::record::Record;
use crate::interface::ReadSettings;

/// `blank` gives a drawing that has the file's unit, and nothing in it.
pub fn extract<'a, 'o>(
    document: &Document<'a>,
    sheet: &[Record],
    settings: &'o ReadSettings,
    blank: impl Fn() -> Drawing,
) -> Result<Reader<'a, 'o>, Error> {
    let fresh = |views: &Views| Reader { views: views.clone(), ..Reader::new(blank(), settings) };
    let counting = |views: &Views| Reader { sets_text: false, ..fresh(views) };
    let read = |mut reader: Reader<'a, 'o>, records: &[Record], outlook: Frame| {
        let unit = Context::new(reader.drawing.scale.mm_per_unit, SpaceId::SHEET, 0);
        reader.drawing.contours.reserve(records.len());
        reader.entities(document, records, Context { frame: outlook.after(&unit.frame), ..unit }).map(|()| reader)
    };
    let is_slanted = |record: &Record, view: View| {
        let alone = read(counting(&Views::from([(record.start, view)])), &[*record], Frame::IDENTITY);
        alone.is_ok_and(|alone| 2 * alone.found.depth.tilted > alone.drawing.contours.len())
    };
    let views = views(document, sheet, is_slanted);

    let mut reader = read(counting(&views), sheet, Frame::IDENTITY)?;
    limits::admit_characters(reader.found.characters)?;
    let has_only_hatches = reader.drawing.contours.is_empty() && reader.found.hatches > 0;
    let takes_hatches = has_only_hatches || reader.takes_hatches;
    if has_only_hatches || reader.found.characters > 0 {
        reader = read(Reader { takes_hatches, ..fresh(&views) }, sheet, Frame::IDENTITY)?;
    }
    if let Some(plane) = reader.found.depth.side_plane().filter(|_| !settings.project) {
        // A slanted plane is only as flat as the file's digits let it be.
        let flatness = settings.tolerance;
        let laid = read(Reader { takes_hatches, flatness, ..fresh(&views) }, sheet, plane.frame)?;
        if laid.found.depth.tilted == 0 && !laid.found.has_elevation {
            reader = laid;
            reader.drawing.notes.raise(Trouble::LaidFlat { seen_from: plane.side.to_string() });
        }
    }
    reader.wipe_out();
    if has_only_hatches && !reader.drawing.contours.is_empty() {
        reader.drawing.notes.doubt("the drawing has only hatches, so their boundaries are taken as outlines");
    }
    // Hatches and letters each count their shapes from zero.
    let first_letter = reader.drawing.contours.len() as u32;
    if let Some(width) = settings.centre_lines {
        keep_thin_hatches(&mut reader.drawing, width, settings.tolerance)?;
    }
    for fill in reader.found.letters.iter_mut().filter_map(|letter| letter.fill.as_mut()) {
        fill.shape += first_letter;
    }
    reader.drawing.contours.append(&mut reader.found.letters);
    print_if_nothing_does(&mut reader.drawing);
    Ok(reader)
}

/// Some converters clear the flag for printing on every layer. It then tells no guide from a part.
fn print_if_nothing_does(drawing: &mut Drawing) {
    let styles = || drawing.contours.iter().map(|contour| &drawing.styles[contour.style]);
    let may_print = |style: &Style| !is_never_printed(&style.layer);
    if styles().any(may_print) && !styles().any(|style| style.is_printed) {
        drawing.styles.change_all(|_, style| style.is_printed = may_print(style));
        drawing.notes.take_as_usual("no layer with outlines is set to print, so that setting is passed over");
    }
}
