//! Opens a file, and reads one of its pages at the size and in the position that a viewer shows.

use arcwise_drawing::{Drawing, Error, Scale, Trouble, counted, limits};
use arcwise_geom::FillRule;
use hayro_syntax::object::{Array, Dict, Name, Object};
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use kurbo::{Affine, Rect, Shape};

use super::canvas::{Canvas, clip};
use super::extract::extract;
use super::interpreter::Interpreter;
use super::layers::{Layer, Layers};
use super::object_streams;
use super::state::{Kind, MM_PER_POINT, State};
use crate::interface::ReadSettings;

/// Of the tree of pages, from which a page inherits.
const TREE_DEPTH: usize = 64;
/// So much of a page's text is looked at, to tell whether it is Illustrator's notice.
const NOTICE_LETTERS: usize = 1024;

pub fn read(bytes: &[u8], settings: &ReadSettings) -> Result<Drawing, Error> {
    let is_whole = is_whole(bytes);
    let cut_short =
        || Error::invalid(format!("byte {}", bytes.len()), "the PDF file is cut short: it does not end with %%EOF");
    if !is_whole && !settings.skip_invalid {
        return Err(cut_short());
    }
    let pdf = open(bytes)?;
    let pages = pdf.pages();
    let place = format!("page {}", settings.page);
    if pages.is_empty() {
        return Err(no_pages());
    }
    let Some(page) = pages.get(settings.page as usize - 1).map(|page| page.raw()) else {
        return Err(Error::InvalidOption(format!(
            "there is no {place}: the file has {}",
            counted(pages.len(), "page")
        )));
    };
    let (map, sheet, scale) = placement(page, settings);
    let mut state = State::new(map);
    clip(&mut state, sheet.to_path(0.0), FillRule::NonZero)
        .map_err(|_| Error::invalid(&place, "its size is past the limit"))?;

    let catalog: Dict = pdf.xref().get(pdf.xref().root_id()).unwrap_or_default();
    let mut interpreter = Interpreter::new(pdf.xref(), Layers::new(&catalog), settings);
    let content = content(page, &place, &mut interpreter)?;
    let resources = inherited(page, "Resources").and_then(Object::into_dict).unwrap_or_default();
    interpreter.run(&content, &place, resources, state, Layer::default())?;
    refuse_what_is_no_drawing(&interpreter.canvas, page, &place)?;

    let Canvas { painted, mut notes, transcript, .. } = interpreter.canvas;
    if !is_whole {
        notes.fail_or_skip(true, cut_short)?;
    }
    let annotations = page.get::<Array>("Annots").into_iter().flat_map(|all| all.iter::<Dict>());
    let shows = |annotation: &Dict| {
        annotation.contains_key("AP")
            || !matches!(annotation.get::<Name>("Subtype").as_deref(), Some(b"Link" | b"Popup"))
    };
    notes.leave_out("annotation", annotations.filter(shows).count());
    notes.leave_out("page", pages.len() - 1);
    if pages.len() > 1 && !settings.picks_page {
        notes.raise(Trouble::OtherPages { count: pages.len() - 1 });
    }
    let mut drawing = Drawing { notes, wording: transcript.wording, page: Some(sheet), ..Drawing::new(scale) };
    extract(painted, &mut drawing, settings);
    Ok(drawing)
}

/// Other bytes may follow the last end marker, but objects there are the start of an update.
fn is_whole(bytes: &[u8]) -> bool {
    memchr::memmem::rfind(bytes, b"%%EOF").is_some_and(|end| memchr::memmem::find(&bytes[end..], b" obj").is_none())
}

fn no_pages() -> Error {
    Error::invalid("the PDF file", "it is broken: its pages cannot be found")
}

fn open(bytes: &[u8]) -> Result<Pdf, Error> {
    object_streams::weigh(bytes)?;
    let locked = |how: &str| Error::UnknownFormat(format!("this PDF file {how}; save a copy without a password"));
    Pdf::new(bytes.to_vec()).map_err(|cause| match cause {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => locked("needs a password"),
        LoadPdfError::Invalid if memchr::memmem::find(bytes, b"/Encrypt").is_none() => no_pages(),
        _ => locked("is encrypted, and cannot be opened"),
    })
}

fn inherited<'a>(page: &Dict<'a>, key: &str) -> Option<Object<'a>> {
    let ancestors = std::iter::successors(Some(page.clone()), |node| node.get("Parent"));
    ancestors.take(TREE_DEPTH).find_map(|node| node.get(key))
}

/// The map from the page's units to the sheet, and the page on the sheet.
fn placement(page: &Dict, settings: &ReadSettings) -> (Affine, Rect, Scale) {
    let page_box = |key: &str| {
        let sides: Vec<f64> = inherited(page, key)?.into_array()?.iter().take(4).collect();
        sides
            .first_chunk()
            .map(|&[x0, y0, x1, y1]| Rect::new(x0, y0, x1, y1).abs())
            .filter(|sides| !sides.is_zero_area())
    };
    // Viewers take a page without a size for US Letter.
    let media = page_box("MediaBox").unwrap_or(Rect::new(0.0, 0.0, 612.0, 792.0));
    let crop =
        page_box("CropBox").map(|crop| crop.intersect(media)).filter(|crop| !crop.is_zero_area()).unwrap_or(media);
    let unit = MM_PER_POINT * page.get("UserUnit").filter(|&points: &f64| points > 0.0).unwrap_or(1.0);
    let scale =
        settings.units.map_or(Scale { mm_per_number: unit, ..Scale::known(1.0, "from the page's size") }, Scale::given);
    let quarters = inherited(page, "Rotate").and_then(Object::into_i32).unwrap_or(0).rem_euclid(360) / 90;
    let clockwise = Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, 0.0]);
    let turned = (0..quarters).fold(Affine::scale(scale.mm_per_number), |map, _| clockwise * map);
    let shown = turned.transform_rect_bbox(crop);
    (turned.then_translate(-shown.origin().to_vec2()), shown.size().to_rect(), scale)
}

/// An operation may run on from one of a page's streams into the next.
fn content(page: &Dict, place: &str, interpreter: &mut Interpreter) -> Result<Vec<u8>, Error> {
    let (count, streams) = match page.get::<Object>("Contents") {
        Some(Object::Array(list)) => (list.raw_iter().count(), list.iter().collect()),
        Some(Object::Stream(only)) => (1, vec![only]),
        _ => (usize::from(page.get_ref("Contents").is_some()), Vec::new()),
    };
    if streams.len() < count {
        return Err(Error::invalid(place, "its content is missing from the file"));
    }
    let mut content = Vec::new();
    for stream in &streams {
        content.extend_from_slice(&interpreter.unpack(stream, place)?);
        content.push(b'\n');
        if content.len() > limits::EXPANDED_BYTES {
            return Err(limits::unpacked_size());
        }
    }
    Ok(content)
}

fn refuse_what_is_no_drawing(canvas: &Canvas, page: &Dict, place: &str) -> Result<(), Error> {
    let has = |wanted: fn(&Kind) -> bool| canvas.painted.iter().any(|painted| wanted(&painted.kind));
    if has(|kind| matches!(kind, Kind::Fill(_) | Kind::Stroke(..))) {
        return Ok(());
    }
    // The notice is in the language of its maker, but always has these names.
    let letters = canvas.transcript.wording.as_str().chars().filter(char::is_ascii_alphabetic);
    let words = letters.take(NOTICE_LETTERS).collect::<String>().to_lowercase();
    let is_illustrators = page.get::<Dict>("PieceInfo").is_some_and(|pieces| pieces.contains_key("Illustrator"));
    let is_notice =
        words.contains("withoutpdf") || (words.contains("pdf") && (is_illustrators || words.contains("illustrator")));
    let is_blank = canvas.painted.is_empty() && canvas.notes.left_out.is_empty();
    if is_notice || (is_illustrators && is_blank) {
        return Err(Error::UnknownFormat(
            "this Illustrator file was saved without PDF content; save it again with \"Create PDF Compatible File\""
                .into(),
        ));
    }
    if has(|kind| matches!(kind, Kind::Image(_))) && !has(|kind| matches!(kind, Kind::Letters(_))) {
        return Err(Error::UnknownFormat(format!(
            "{place} is a scan or a picture, with no paths; trace it in your editor"
        )));
    }
    Ok(())
}
