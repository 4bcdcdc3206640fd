//! The guesses. Each looks at the drawing as it was drawn, returns its claims, and changes nothing.

mod annotation;
mod colors;
mod drawing_sheet;
mod engraving;
mod frame;
mod holes;
mod names;
mod off_page;
mod stated;

use super::resolver::{Claim, Scene};

/// From the most certain.
pub const ALL: &[fn(Scene) -> Vec<Claim>] = &[
    stated::asides,
    stated::dashes,
    names::marks,
    names::annotation,
    drawing_sheet::with_words,
    frame::sheets,
    frame::sheets_within_sheets,
    frame::sheets_within_sheets,
    drawing_sheet::without_words,
    engraving::wide_strokes,
    engraving::text,
    engraving::fills,
    engraving::stray_fills,
    engraving::on_fills,
    colors::scores,
    holes::centre_marks,
    holes::threads_and_countersinks,
    annotation::beside_parts,
    off_page::off_page,
];

/// A job that arcwise wrote needs no guesses.
pub const FOR_OWN_JOB: &[fn(Scene) -> Vec<Claim>] = &[stated::dashes, stated::own_marks];
