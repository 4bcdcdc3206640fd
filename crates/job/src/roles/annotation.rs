//! The guess that lines and letters are centre marks, dimensions or guides.
//!
//! A cross on the middle of a circle is never cut. A line that lies on no part frees nothing, and a row of small, unlike
//! shapes beside the parts is most likely a caption that was turned into outlines. Against: small parts lie in rows too,
//! a drawing may be nothing but lines, and a line across a part may be meant to divide it.

use std::collections::HashMap;

use arcwise_drawing::{Finding, FindingKind, Role, Severity};
use arcwise_geom::{Index, Sets};
use kurbo::{Point, Rect};

use super::casting::Casting;
use super::figure::{Figure, HAIRLINE};
use super::survey::Survey;
use super::words::Kind;

/// A centre mark's arm is at most this many diameters of its circle long, from end to end.
const LONGEST_ARM: f64 = 4.0;
/// The letters of a caption are at most this many mm high, and this share of the largest part.
const LETTER: f64 = 8.0;
const LETTER_SHARE: f64 = 0.1;
/// A caption has letters of at least so many different shapes.
const FEWEST_LETTERS: usize = 3;
/// Both ends of a stray line are at least this many mm from any cut.
const CLEAR: f64 = 3.0;
/// A line with open cuts within this many mm of both its ends may be a part's edge, between two tabs.
const WIDE_TAB: f64 = 10.0;
/// Letters are in one row if the gap between them is at most this share of their size.
const LETTER_GAP: f64 = 0.7;
/// The outline of a letter is more than this many times as long as the letter is high. That of a square is 4 times.
const LETTER_OUTLINE: f64 = 4.2;
/// Outlines whose lengths agree to this many mm have the same shape.
const SAME_LENGTH: f64 = 0.05;
/// With more straight lines than this, they are the design.
const MOST_GUIDES: usize = 8;

pub fn guess(casting: &mut Casting) {
    let survey = casting.survey;
    let figures = &survey.figures;
    let crosses = centre_marks(survey, &casting.cuts());
    take(casting, &crosses, Role::Skip, Severity::Note, "a centre mark on a circle is left out");

    let cuts = casting.cuts();
    let enclosed = cuts.iter().zip(survey.enclosed(&cuts, &cuts));
    let outside: Vec<usize> = enclosed.filter(|(_, is_enclosed)| !is_enclosed).map(|(&figure, _)| figure).collect();
    let parts = outside.iter().map(|&figure| &figures[figure]).filter(|figure| figure.has_body());
    let Some(largest) = parts.map(Figure::size).reduce(f64::max) else { return };
    let mut letters = captions(survey, &outside, LETTER.min(LETTER_SHARE * largest));
    let middles = cuts.iter().zip(survey.parents(&cuts, &letters)).filter(|(_, around)| around.is_some());
    let middles: Vec<usize> = middles.map(|(&figure, _)| figure).collect();
    letters.extend(&middles);
    let strays = strays(survey, &outside, &cuts);

    // Where one line is left over, the few others like it may be too.
    let lines: Vec<usize> = cuts.iter().copied().filter(|&figure| figures[figure].is_lone_line()).collect();
    let has_guides = lines.len() <= MOST_GUIDES && lines.iter().any(|line| strays.contains(line));
    let guides: Vec<usize> = lines.into_iter().filter(|line| has_guides && !strays.contains(line)).collect();
    let (role, severity, hint) = match (!letters.is_empty(), !strays.is_empty()) {
        _ if !guides.is_empty() => {
            (Role::Cut, Severity::Warning, "lines on and beside the parts are cut, but may be guides")
        }
        (true, true) => (Role::Skip, Severity::Note, "lines and letters beside the parts are left out as dimensions"),
        (false, true) => (Role::Skip, Severity::Warning, "a line beside the parts frees nothing, and is left out"),
        (true, false) if middles.len() >= FEWEST_LETTERS => {
            (Role::Skip, Severity::Warning, "small letters beside the parts are left out as a caption")
        }
        _ => (Role::Cut, Severity::Warning, "a row of small shapes beside the parts is cut, but may be a caption"),
    };
    take(casting, &[letters, strays, guides].concat(), role, severity, hint);
}

/// The lines `outside` the parts that keep clear of all other cuts. One that ends near a cut may be a part's edge,
/// between two tabs.
fn strays(survey: &Survey, outside: &[usize], cuts: &[usize]) -> Vec<usize> {
    let figures = &survey.figures;
    let is_stray = |&figure: &usize| {
        let own = &figures[figure];
        let is_near = |area: Rect, is_wanted: &dyn Fn(&Figure) -> bool| {
            survey.any_stroke_in(area, |other| {
                other != figure && is_wanted(&figures[other]) && cuts.binary_search(&other).is_ok()
            })
        };
        if own.region.is_some() {
            let is_large = |other: &Figure| other.size() > LETTER;
            return !own.has_body() && is_large(own) && !is_near(own.bounds.inflate(HAIRLINE, HAIRLINE), &is_large);
        }
        let around = |end: Point, reach: f64| Rect::from_points(end, end).inflate(reach, reach);
        let is_clear = |end| !is_near(around(end, CLEAR), &|_| true);
        let may_face_tab = |end| is_near(around(end, WIDE_TAB), &|other| other.region.is_none());
        own.is_lone_line()
            && own.size() > CLEAR
            && own.ends().into_iter().all(is_clear)
            && !own.ends().into_iter().all(may_face_tab)
    };
    outside.iter().copied().filter(is_stray).collect()
}

fn take(casting: &mut Casting, figures: &[usize], role: Role, severity: Severity, hint: &'static str) {
    casting.take_for(figures, Kind::Annotation);
    let flag = if role == Role::Cut { "--skip" } else { "--cut" };
    let finding = Finding::new(FindingKind::Annotation, severity, hint).fixed_by(&[flag, Kind::Annotation.word()]);
    casting.guess(figures, role, Some(finding));
}

/// The pairs of lines that are square to each other, and have their middles on that of a circle.
fn centre_marks(survey: &Survey, cuts: &[usize]) -> Vec<usize> {
    let figures = &survey.figures;
    let lines: Vec<usize> = cuts.iter().copied().filter(|&figure| figures[figure].is_lone_line()).collect();
    let index = Index::of_points(lines.iter().map(|&line| figures[line].bounds.center()));
    let mut marks = Vec::new();
    for circle in cuts.iter().map(|&figure| &figures[figure]).filter(|figure| figure.is_circle() && !lines.is_empty()) {
        let mut arms = Vec::new();
        index.near(circle.bounds.center(), 0.01 * circle.size(), |line| arms.push(lines[line]));
        arms.retain(|&arm| figures[arm].length <= LONGEST_ARM * circle.size());
        let direction = |arm: usize| figures[arm].arcs[0].mid_tangent();
        // Lines that end just on the circle quarter it.
        let quarters = |arm: usize| (figures[arm].length / circle.size() - 1.0).abs() < 0.01;
        if arms.iter().any(|&arm| direction(arm).dot(direction(arms[0])).abs() < 0.01 && !quarters(arm)) {
            marks.extend(arms);
        }
    }
    marks.sort_unstable();
    marks.dedup();
    marks
}

/// The small figures that stand in rows, each nearer to the next than it is high.
fn captions(survey: &Survey, outside: &[usize], tallest: f64) -> Vec<usize> {
    let figures = &survey.figures;
    let is_small = |&figure: &usize| figures[figure].size() <= tallest && figures[figure].region.is_some();
    let small: Vec<usize> = outside.iter().copied().filter(is_small).collect();
    let index = Index::new(small.iter().map(|&figure| figures[figure].bounds));
    let mut rows = Sets::new(small.len());
    for (own, &figure) in small.iter().enumerate() {
        let reach = LETTER_GAP * figures[figure].size();
        index.touching(figures[figure].bounds.inflate(reach, reach), |other| {
            rows.unite(own, other);
        });
    }
    let is_caption = |row: &Vec<usize>| {
        // Letters are strokes, much thinner than they are tall. Spacers and keys are not.
        let is_thin = |figure: usize| figures[figure].length > LETTER_OUTLINE * figures[figure].size();
        let mut shapes: HashMap<i64, usize> = HashMap::new();
        for figure in row.iter().map(|&own| small[own]) {
            *shapes.entry((figures[figure].length / SAME_LENGTH).round() as i64).or_default() +=
                usize::from(is_thin(figure));
        }
        shapes.len() >= FEWEST_LETTERS && shapes.values().any(|&thin| thin > 0)
    };
    rows.into_groups().into_iter().filter(is_caption).flatten().map(|own| small[own]).collect()
}
