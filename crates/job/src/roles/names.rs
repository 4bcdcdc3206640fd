//! The guess from a layer's name.
//!
//! CAD programs name the layers of a flat pattern (`IV_BEND`, `IV_TANGENT`, `BEND_EXTENT`), and people name theirs for
//! the work (`etches`, `Construction`, `Dimensions`). Against: a layer such as `boarder_cut` is cut, so a name that
//! says "cut" is never left out. A part may be called a frame or a template, so such names only help [`super::frame`].

use std::collections::BTreeMap;

use arcwise_drawing::{Finding, FindingKind, Role, Severity};

use super::casting::Casting;
use super::words::{Kind, layer_word};

const MARK_WORDS: &str = "bend bends bending engrave engraves engraved engraving engravings etch etches etched etching \
    etchings mark marks marked marking markings score scores scored scoring scribe raster crease creases \
    gravur gravieren gravure grabado 彫刻";
const ANNOTATION_WORDS: &str = "dim dims dimension dimensions construction tangent tangents guide guides guideline \
    guidelines annotation annotations centerline centerlines centreline centrelines centermark centermarks centers \
    titleblock bemaßung bemassung hilfslinien cotes cotas 寸法";
const SHEET_WORDS: &str = "sheet border boarder frame template stock material bed page background artboard";
const CUT_WORDS: &str = "cut cuts cutting cutout cutouts schnitt schneiden corte coupe découpe カット";

/// Words are parted by anything but letters, and by a capital after a small letter, as in `BendLines`.
fn has_word(layer: &str, known: &str) -> bool {
    let letters: Vec<char> = layer.chars().collect();
    let is_one_word =
        |a: &char, b: &char| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase());
    let mut words = letters.chunk_by(is_one_word).map(|word| word.iter().collect::<String>().to_lowercase());
    words.any(|word| known.split_whitespace().any(|known| known == word))
}

pub fn says_mark(layer: &str) -> bool {
    has_word(layer, MARK_WORDS)
}

pub fn says_cut(layer: &str) -> bool {
    has_word(layer, CUT_WORDS)
}

pub fn says_sheet(layer: &str) -> bool {
    has_word(layer, SHEET_WORDS) && !says_cut(layer)
}

pub fn says_annotation(layer: &str) -> bool {
    // Inventor and Fusion draw threads and tangent edges on `Visible Narrow`.
    let is_narrow = has_word(layer, "visible") && has_word(layer, "narrow");
    (has_word(layer, ANNOTATION_WORDS) || is_narrow) && !says_cut(layer)
}

/// Inventor's layer is `Center Mark (ANSI)`. What is drawn on such a layer may be punched, and so stays a mark.
pub fn says_centre_marks(layer: &str) -> bool {
    has_word(layer, "center centre") && has_word(layer, "mark marks") && !says_cut(layer)
}

fn by_layer<'a>(casting: &Casting<'a>) -> BTreeMap<&'a str, Vec<usize>> {
    let mut layers: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for figure in 0..casting.survey.figures.len() {
        layers.entry(&casting.survey.style(figure).layer).or_default().push(figure);
    }
    layers
}

/// Makes marks of the layers that are named so. Only a job `gets_note` of that, because a check fails on any note.
pub fn guess_marks(casting: &mut Casting, gets_note: bool) {
    for (layer, figures) in by_layer(casting).into_iter().filter(|(layer, _)| says_mark(layer)) {
        let mut finding = Finding::new(FindingKind::Engraving, Severity::Note, "its layer's name makes it a mark");
        finding.fix = layer_word(layer).map(|word| vec!["--cut".into(), word]);
        casting.guess(&figures, Role::Mark, gets_note.then_some(finding));
    }
}

pub fn guess_annotation(casting: &mut Casting) {
    let (named, others): (Vec<_>, Vec<_>) =
        by_layer(casting).into_iter().partition(|(layer, _)| says_annotation(layer));
    if !others.iter().flat_map(|(_, figures)| figures).any(|&figure| casting.role(figure) == Role::Cut) {
        return;
    }
    for (layer, figures) in named {
        // A part may well be called a guide. It then has closed outlines, and no lines.
        let has_lines = figures.iter().any(|&figure| casting.survey.figures[figure].region.is_none());
        let (role, severity, hint, flag) = if has_lines {
            (Role::Skip, Severity::Note, "its layer's name says that it is no part, so it is left out", "--cut")
        } else {
            (Role::Cut, Severity::Warning, "it is cut, though its layer's name says that it is no part", "--skip")
        };
        casting.take_for(&figures, Kind::Annotation);
        let word = layer_word(layer).unwrap_or(Kind::Annotation.word().into());
        casting.guess(
            &figures,
            role,
            Some(Finding::new(FindingKind::Annotation, severity, hint).fixed_by(&[flag, &word])),
        );
    }
}
