//! Text as outlines, laid out by usvg with the fonts that are installed.

use arcwise_drawing::mend::Subpath;
use arcwise_drawing::{Notes, Rgb};

use super::picture::Picture;
use super::text_markup::text_document;
use super::walk::Lettering;
use crate::fonts::{glyphs, lay_out};

/// The outlines of a text on the sheet, by colour.
pub fn outline_text<'a, 'input>(
    text: &Lettering<'a, 'input>,
    picture: &Picture<'a, 'input>,
    notes: &mut Notes,
) -> Result<Vec<(Vec<Subpath>, Rgb)>, String> {
    let tree = lay_out(&text_document(text, picture)?, text.state.ruler.dpi, notes)?;
    Ok(glyphs(&tree, text.state.map))
}
