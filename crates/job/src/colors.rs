//! Colours a job for software that chooses its work by colour.

use std::collections::{HashMap, HashSet};

use arcwise_drawing::{Observation, Rgb, Style, StyleId, Styles, Trouble};

use super::sheet::{CutKind, Path, Sheet, SlitKind};

/// Marks are offered the first of these that no cut has.
const SPARE_COLORS: [Rgb; 3] = [Rgb([0, 0, 255]), Rgb([0, 255, 0]), Rgb([255, 0, 255])];

/// None keeps the drawn colour.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct JobColors {
    pub outlines: Option<Rgb>,
    /// Of all that has to be cut before its part comes loose: holes and slits.
    pub holes: Option<Rgb>,
    pub marks: Option<Rgb>,
}

pub fn recolor(sheet: &mut Sheet, colors: JobColors, styles: &mut Styles) -> Vec<Observation> {
    if colors == JobColors::default() {
        return Vec::new();
    }
    let mut known: HashMap<(StyleId, Rgb), StyleId> = HashMap::new();
    let mut paint = |path: &mut Path, color: Option<Rgb>| {
        let Some(rgb) = color else { return };
        let recolored = || styles.intern(Style { color: rgb.into(), ink: None, ..styles[path.style].clone() });
        path.style = *known.entry((path.style, rgb)).or_insert_with(recolored);
    };
    for cut in &mut sheet.cuts {
        let color = match cut.of {
            CutKind::Mark => colors.marks,
            CutKind::Boundary(id) if sheet.boundaries[id].is_hole => colors.holes,
            CutKind::Slit(SlitKind::Plain | SlitKind::Flap) => colors.holes,
            CutKind::Boundary(_) | CutKind::Slit(_) | CutKind::Copy => colors.outlines,
        };
        paint(&mut cut.path, color);
    }
    sheet.marks.iter_mut().for_each(|mark| paint(mark, colors.marks));

    let frees_early = colors.holes != colors.outlines && sheet.parts.iter().any(|part| part.inside.is_some());
    mark_like_a_cut(sheet, styles)
        .into_iter()
        .chain(frees_early.then(|| Trouble::NestedInOtherColor.in_file()))
        .collect()
}

/// Software that goes by colour would cut such a mark through.
fn mark_like_a_cut(sheet: &Sheet, styles: &Styles) -> Option<Observation> {
    let color_of = |path: &Path| styles[path.style].color.rgb;
    let through: HashSet<Rgb> = sheet.cuts.iter().filter(|cut| !cut.is_mark()).map(|cut| color_of(&cut.path)).collect();
    let mark = sheet.marks.iter().find(|mark| through.contains(&color_of(mark)))?;
    let spare = SPARE_COLORS.into_iter().find(|spare| !through.contains(spare));
    Some(Trouble::MarkLikeCut { spare }.at(mark.pieces[0].start(), &styles[mark.style].layer))
}
