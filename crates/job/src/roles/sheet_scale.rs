//! The doubt about the size of parts on a drawing sheet whose text or dimensions give a scale.
//!
//! A size is never changed by a guess. A PDF has the size of the paper, but in a DXF the part often has its true size,
//! with the border scaled to fit round it. This finding stands apart from the border's, so that it stays when the user
//! has said what to do with the border.

use arcwise_drawing::{Trouble, Wording};

const SCALE_WORDS: [&str; 13] = [
    "scale",
    "maßstab",
    "massstab",
    "échelle",
    "echelle",
    "escala",
    "scala",
    "schaal",
    "skala",
    "масштаб",
    "尺度",
    "縮尺",
    "比例",
];
/// So many scales are named.
const LISTED: usize = 4;

/// So many units on the paper stand for so many of the part.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Ratio {
    drawn: f64,
    real: f64,
}

pub fn gives_scale(wording: &str) -> bool {
    !stated(wording).is_empty()
}

/// The text is believed before the dimensions.
pub fn doubt(wording: &Wording) -> Option<Trouble> {
    let mut ratios: Vec<[f64; 2]> = stated(wording.as_str()).iter().map(|ratio| [ratio.drawn, ratio.real]).collect();
    let is_true_size = |ratios: &[[f64; 2]]| ratios.iter().all(|[drawn, real]| drawn == real);
    let by_dimensions = is_true_size(&ratios);
    if by_dimensions {
        // Such a factor shows the dimensions in the other unit.
        let changes_unit = |factor: f64| (factor.ln().abs() - 25.4f64.ln()).abs() < 0.01;
        let factors = wording.dimension_factors.iter().filter(|&&factor| !changes_unit(factor));
        ratios = factors.take(LISTED).map(|&factor| [1.0, factor]).collect();
    }
    (!is_true_size(&ratios)).then_some(Trouble::DrawnToScale { ratios, by_dimensions })
}

/// The distinct ratios that follow a word for "scale". In a title block the two may be texts of their own, in any
/// order, so where none follows, a ratio that stands alone counts.
fn stated(wording: &str) -> Vec<Ratio> {
    let wording = wording.to_lowercase();
    let places = SCALE_WORDS.iter().flat_map(|word| wording.match_indices(word));
    let starts_word = |&(at, _): &(usize, &str)| !wording[..at].ends_with(|c: char| c.is_ascii_alphabetic());
    let tails: Vec<&str> = places.filter(starts_word).map(|(at, word)| &wording[at + word.len()..]).collect();
    let following = |tail: &&str| {
        let value = tail.trim_start_matches(|c: char| c.is_whitespace() || ":：=.".contains(c));
        // On a line of its own, 1/2 is more likely the number of the sheet.
        let is_on_same_line = !tail[..tail.len() - value.len()].contains('\n');
        Some(ratio(value, if is_on_same_line { &[':', '：', '/', '='] } else { &[':', '：'] })?.0)
    };
    let alone = |line: &str| ratio(line.trim(), &[':']).filter(|(_, rest)| rest.is_empty()).map(|(ratio, _)| ratio);
    let mut found: Vec<Ratio> = tails.iter().filter_map(following).collect();
    if found.is_empty() && !tails.is_empty() {
        found.extend(wording.lines().filter_map(alone).filter(is_usual));
    }
    let mut distinct = Vec::new();
    for ratio in found {
        if distinct.len() < LISTED && !distinct.contains(&ratio) {
            distinct.push(ratio);
        }
    }
    distinct
}

/// Unlike most times of day.
fn is_usual(ratio: &Ratio) -> bool {
    ratio.drawn == 1.0 || ratio.real == 1.0
}

/// The ratio that `text` starts with, and the rest.
fn ratio<'t>(text: &'t str, dividers: &[char]) -> Option<(Ratio, &'t str)> {
    let (drawn, rest) = number(text)?;
    let (real, rest) = number(rest.trim_start().strip_prefix(dividers)?.trim_start())?;
    // With units, as in 1/4" = 1', it is not this ratio.
    (!rest.starts_with(['"', '\'', '/', ':'])).then_some((Ratio { drawn, real }, rest))
}

fn number(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len());
    let digits = text[..end].trim_end_matches(['.', ',']);
    let value: f64 = digits.replace(',', ".").parse().ok()?;
    value.is_normal().then_some((value, &text[digits.len()..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_is_found_as_title_blocks_write_it() {
        for (wording, expected) in [
            ("SCALE 1:2   PLATE 200 x 100", vec![2.0]),
            ("DO NOT SCALE DRAWING\nSCALE:1:5\nSHEET 1 OF 1", vec![5.0]),
            ("Scale 1 / 4", vec![4.0]),
            ("Maßstab\n1:2,5", vec![2.5]),
            ("Scale\nSheet\n1/2\n12:30\n2:1", vec![0.5]),
            ("DETAIL A\nSCALE 2 : 1\nSCALE 1:1.\nSCALE 2:1", vec![0.5, 1.0]),
            ("Scale\n1/2", vec![]),
            ("SCALE 1/4\" = 1'", vec![]),
            ("greyscale 1:2\nmix\n1:3", vec![]),
            ("SCALE 0:1", vec![]),
        ] {
            let factors: Vec<f64> = stated(wording).iter().map(|ratio| ratio.real / ratio.drawn).collect();
            assert_eq!(factors, expected, "{wording}");
        }
    }
}
