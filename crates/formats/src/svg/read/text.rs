//! Text as outlines, laid out by usvg with the fonts that are installed.

use arcwise_drawing::mend::Subpath;
use arcwise_drawing::{Notes, Rgb};
use kurbo::Rect;

use super::expansion::Targets;
use super::lettering::Lettering;
use crate::svg::css::Sheets;

/// By colour, on the sheet.
pub struct Letters {
    pub parts: Vec<(Vec<Subpath>, Rgb)>,
    /// The box of their cells, in the text's own user units.
    pub cells: Rect,
}

#[cfg(feature = "text")]
pub fn outline_text<'a, 'input>(
    text: &Lettering<'a, 'input>,
    sheets: &Sheets<'a>,
    targets: &Targets<'a, 'input>,
    notes: &mut Notes,
) -> Result<Letters, String> {
    let document = super::text_markup::text_document(text, sheets, targets)?;
    let tree = crate::fonts::lay_out(&document, text.state.ruler.dpi, notes)?;
    let cells = tree.root().abs_bounding_box();
    let [x0, y0, x1, y1] =
        cells.map_or([0.0; 4], |own| [own.left(), own.top(), own.right(), own.bottom()]).map(f64::from);
    Ok(Letters { parts: crate::fonts::glyphs(&tree, text.state.map), cells: Rect::new(x0, y0, x1, y1) })
}

#[cfg(not(feature = "text"))]
pub fn outline_text(_: &Lettering, _: &Sheets, _: &Targets, _: &mut Notes) -> Result<Letters, String> {
    Err(crate::fonts::NO_FONTS.into())
}
