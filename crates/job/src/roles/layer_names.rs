//! What a layer's name says.
//!
//! CAD programs name the layers of a flat pattern (`IV_BEND`, `IV_TANGENT`, `BEND_EXTENT`), and people name theirs for
//! the work (`etches`, `Construction`). But they also name them for parts: `Sheet Metal`, `Chain Guide`.

use arcwise_drawing::Style;

const MARK_WORDS: &str = "bend bends bending engrave engraves engraved engraving engravings etch etches etched etching \
    etchings mark marks marked marking markings score scores scored scoring scribe raster crease creases \
    gravur gravieren gravure grabado 彫刻";
const ANNOTATION_WORDS: &str = "dim dims dimension dimensions construction tangent tangents guide guides guideline \
    guidelines annotation annotations centerline centerlines centreline centrelines centermark centermarks centers \
    titleblock bemaßung bemassung hilfslinien cotes cotas 寸法";
const SHEET_WORDS: &str = "sheet border boarder frame template stock material bed page background artboard";
const CUT_WORDS: &str = "cut cuts cutting cutout cutouts schnitt schneiden corte coupe découpe カット";
/// These change no meaning.
const FILLERS: &str = "layer layers line lines iv up down extent vector laser my the of and light medium heavy deep \
    fill ansi iso din size area outline";

/// How much of a name says something.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Says {
    Nothing,
    InPart,
    Wholly,
}

/// Words are parted by anything but letters, and by a capital after a small letter, as in `BendLines`.
fn words(layer: &str) -> Vec<String> {
    let letters: Vec<char> = layer.chars().collect();
    let is_one_word =
        |a: &char, b: &char| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase());
    let words = letters.chunk_by(is_one_word).filter(|word| word[0].is_alphabetic());
    words.map(|word| word.iter().collect::<String>().to_lowercase()).collect()
}

fn says(layer: &str, known: &str) -> Says {
    let is_among = |word: &String, list: &str| list.split_whitespace().any(|known| known == word);
    let words = words(layer);
    if !words.iter().any(|word| is_among(word, known)) {
        Says::Nothing
    } else if words.iter().all(|word| is_among(word, known) || is_among(word, FILLERS)) {
        Says::Wholly
    } else {
        Says::InPart
    }
}

fn has_word(layer: &str, known: &str) -> bool {
    says(layer, known) > Says::Nothing
}

pub fn says_cut(layer: &str) -> bool {
    has_word(layer, CUT_WORDS)
}

/// A job moves marks to a layer that ends in `_marks` or `_ENGRAVE`. What is on Inventor's `Center Mark` may be punched.
pub fn says_mark(layer: &str) -> Says {
    if layer.to_lowercase().ends_with("_marks") || layer.ends_with("_ENGRAVE") || says_centre_marks(layer) {
        Says::Wholly
    } else {
        says(layer, MARK_WORDS)
    }
}

/// A part may well be called a frame.
pub fn says_sheet(layer: &str) -> Says {
    match says(layer, SHEET_WORDS) {
        _ if says_cut(layer) => Says::Nothing,
        Says::Wholly if has_word(layer, "frame") => Says::InPart,
        says => says,
    }
}

pub fn says_annotation(layer: &str) -> Says {
    match says(layer, ANNOTATION_WORDS) {
        _ if says_cut(layer) => Says::Nothing,
        // Inventor and Fusion draw threads and tangent edges on `Visible Narrow`.
        _ if has_word(layer, "visible") && has_word(layer, "narrow") => Says::Wholly,
        says => says,
    }
}

fn says_centre_marks(layer: &str) -> bool {
    has_word(layer, "center centre") && has_word(layer, "mark marks") && !says_cut(layer)
}

/// Whether text and the like in this style are notes for a reader.
pub fn is_for_reader(style: &Style) -> bool {
    says_annotation(&style.layer) > Says::Nothing || says_centre_marks(&style.layer) || style.aside.is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_name_says_more_than_a_word_in_it() {
        for name in ["ENGRAVE", "IV_BEND_DOWN", "BendLines", "Vector Etch", "engrave_1", "CUT_marks"] {
            assert!(says_mark(name) == Says::Wholly, "{name}");
        }
        assert!(says_mark("Cut before bending") == Says::InPart && says_mark("Sketch1") == Says::Nothing);
        assert!(says_sheet("Sheet Metal") == Says::InPart && says_sheet("Template_Background") == Says::Wholly);
        assert!(says_annotation("Chain Guide") == Says::InPart && says_sheet("boarder_cut") == Says::Nothing);
    }
}
