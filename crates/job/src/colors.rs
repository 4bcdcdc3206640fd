//! Colours and layers a job for software that chooses its work by them.

use std::collections::{HashMap, HashSet};

use arcwise_drawing::{Notes, Rgb, Style, StyleId, Styles, Trouble};

use super::sheet::{CutKind, Path, Sheet, SlitKind};

/// A mark in a cut's colour gets the first of these that is free.
const SPARE_COLORS: [[u8; 3]; 8] = [
    [0, 0, 255],
    [0, 255, 0],
    [255, 0, 255],
    [0, 255, 255],
    [255, 128, 0],
    [128, 0, 255],
    [255, 255, 0],
    [0, 128, 128],
];
const RED: Rgb = Rgb([255, 0, 0]);
/// Laser software rounds colours to a small palette, so those that differ by no more in any channel may be one.
const ALIKE: u8 = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct JobColors {
    /// None keeps the drawn colour.
    pub outlines: Option<Rgb>,
    /// Of all that has to be cut before its part comes loose: holes and slits.
    pub holes: Option<Rgb>,
    pub marks: Option<Rgb>,
    /// Whether all cuts go on one layer, and all marks on another.
    pub has_layers_by_role: bool,
}

pub fn recolor(sheet: &mut Sheet, colors: JobColors, styles: &mut Styles, notes: &mut Notes) {
    if colors.has_layers_by_role {
        // On one layer, a copy is just a second cut.
        notes.leave_out("copy on another layer", sheet.cuts.extract_if(.., |cut| cut.of == CutKind::Copy).count());
    }
    let layer = |name: &'static str| colors.has_layers_by_role.then_some(name);
    let mut restyler = Restyler { styles, known: HashMap::new() };
    let shades = shades_to_keep(sheet, colors, restyler.styles);
    let mut has_given_way = false;
    for cut in sheet.cuts.iter_mut().filter(|cut| !cut.is_mark()) {
        let drawn = restyler.styles[cut.path.style].color.rgb;
        let color = match cut.of {
            CutKind::Boundary(id) if sheet.boundaries[id].is_hole => colors.holes,
            CutKind::Slit(SlitKind::Plain | SlitKind::Flap) => colors.holes,
            _ => colors.outlines,
        };
        let gives_way = color.is_none() && shades.iter().any(|&shade| are_alike(shade, drawn));
        has_given_way |= gives_way;
        restyler.restyle(&mut cut.path, color.or(gives_way.then_some(RED)), layer("CUT"));
    }
    if has_given_way {
        notes.remark("cuts in an engraving's colour are written in red, so that the engraving is not cut through");
    }
    if colors.holes != colors.outlines && sheet.parts.iter().any(|part| part.inside.is_some()) {
        notes.raise(Trouble::NestedInOtherColor);
    }

    let color_of = |path: &Path| restyler.styles[path.style].color.rgb;
    let through: HashSet<Rgb> = sheet.cuts.iter().filter(|cut| !cut.is_mark()).map(|cut| color_of(&cut.path)).collect();
    let is_like_a_cut = |color: Rgb| through.iter().any(|&cut| are_alike(color, cut));
    let drawn: HashSet<Rgb> = sheet.marks.iter().map(color_of).collect();
    let clashing: HashSet<Rgb> = drawn.iter().copied().filter(|&color| is_like_a_cut(color)).collect();
    let free = SPARE_COLORS.into_iter().map(Rgb).filter(|&spare| !is_like_a_cut(spare));
    let spare = free.min_by_key(|spare| drawn.contains(spare));
    let stays_like_a_cut = colors.marks.map_or(spare.is_none() && !clashing.is_empty(), is_like_a_cut);
    if let Some(mark) = sheet.marks.first().filter(|_| stays_like_a_cut) {
        notes.found.push(Trouble::MarkLikeCut { spare }.at(mark.pieces[0].start(), &restyler.styles[mark.style].layer));
    } else if let Some(spare) = spare.filter(|_| colors.marks.is_none() && !clashing.is_empty()) {
        notes.remark(format!(
            "marks in a cut's colour are written in {}, so that they are not cut through",
            spare.name()
        ));
    }
    let marks = sheet.cuts.iter_mut().filter(|cut| cut.is_mark()).map(|cut| &mut cut.path);
    for mark in marks.chain(&mut sheet.marks) {
        let color = colors.marks.or(spare.filter(|_| clashing.contains(&restyler.styles[mark.style].color.rgb)));
        restyler.restyle(mark, color, layer("ENGRAVE"));
    }
}

/// The shade of an engraved area is its depth, so the cuts give way to it, unless a mark is red too.
fn shades_to_keep(sheet: &Sheet, colors: JobColors, styles: &Styles) -> HashSet<Rgb> {
    let color_of = |mark: &Path| styles[mark.style].color.rgb;
    let may_be_red = colors.marks.is_none() && !sheet.marks.iter().any(|mark| are_alike(color_of(mark), RED));
    sheet.marks.iter().filter(|mark| may_be_red && mark.fill.is_some()).map(color_of).collect()
}

/// A DXF has one number for black and white.
fn are_alike(a: Rgb, b: Rgb) -> bool {
    let [a, b] = [a, b].map(|color| if color == Rgb::WHITE { Rgb::BLACK } else { color });
    a.0.iter().zip(b.0).all(|(a, b)| a.abs_diff(b) <= ALIKE)
}

struct Restyler<'a> {
    styles: &'a mut Styles,
    known: HashMap<(StyleId, Option<Rgb>, Option<&'static str>), StyleId>,
}

impl Restyler<'_> {
    fn restyle(&mut self, path: &mut Path, color: Option<Rgb>, layer: Option<&'static str>) {
        if color.is_none() && layer.is_none() {
            return;
        }
        let restyled = || {
            let mut style = self.styles[path.style].clone();
            if let Some(rgb) = color {
                style = Style { color: rgb.into(), ink: None, ..style };
            }
            if let Some(name) = layer {
                style = Style { layer: name.into(), layer_color: None, is_printed: true, ..style };
            }
            self.styles.intern(style)
        };
        path.style = *self.known.entry((path.style, color, layer)).or_insert_with(restyled);
    }
}
