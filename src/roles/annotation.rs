//! The guess that lines and letters are centre marks, dimensions or guides.
//!
//! A cross on the middle of a circle is never cut. A line that lies on no part frees nothing, and a row of small, unlike
//! shapes beside the parts is most likely a caption that was turned into outlines. Against: small parts lie in rows too,
//! a drawing may be nothing but lines, and a line across a part may be meant to divide it.

use std::collections::{HashMap, HashSet};

use super::casting::Casting;
use super::survey::Survey;
use super::words::Kind;
use crate::drawing::Finding;
use crate::geometry::{Index, Sets};
use crate::options::{FindingKind, Role, Severity};

/// A centre mark's arm is at most this many diameters of its circle long, from end to end.
const LONGEST_ARM: f64 = 4.0;
/// A closed figure that is on average thinner than this, in mm, is a line that was turned into an outline.
const HAIRLINE: f64 = 0.3;
/// The letters of a caption are at most this many mm high, and this share of the largest part.
const LETTER: f64 = 8.0;
const LETTER_SHARE: f64 = 0.1;
/// A caption has at least so many letters, in so many shapes.
const FEWEST_LETTERS: usize = 3;
/// With more straight lines than this, they are the design.
const MOST_GUIDES: usize = 8;

pub fn guess(casting: &mut Casting) {
    let survey = casting.survey;
    let crosses = centre_marks(survey, &casting.cuts());
    take(casting, &crosses, Role::Skip, Severity::Note, "a centre mark on a circle is left out");

    let cuts = casting.cuts();
    let is_part = |&figure: &usize| 2.0 * survey.figures[figure].area() > HAIRLINE * survey.figures[figure].length;
    let Some(largest) =
        cuts.iter().copied().filter(is_part).map(|figure| survey.figures[figure].size()).reduce(f64::max)
    else {
        return;
    };
    let enclosed = cuts.iter().zip(survey.enclosed(&cuts, &cuts));
    let outside: Vec<usize> = enclosed.filter(|(_, is_enclosed)| !is_enclosed).map(|(&figure, _)| figure).collect();
    let mut letters = captions(survey, &outside, LETTER.min(LETTER_SHARE * largest));
    let middles = cuts.iter().zip(survey.parents(&cuts, &letters));
    letters.extend(middles.filter(|(_, around)| around.is_some()).map(|(&figure, _)| figure));
    let is_cut: HashSet<usize> = cuts.iter().copied().collect();
    let is_stray = |&figure: &usize| {
        let own = &survey.figures[figure];
        let is_line = if own.region.is_some() {
            !is_part(&figure) && own.size() > LETTER
        } else {
            own.is_straight() && own.size() > 1.0
        };
        // A line that ends on other cuts may be the edge of a part, and so may one beside a tab.
        let is_free = |end| {
            !survey.any_stroke_in(kurbo::Rect::from_center_size(end, (6.0, 6.0)), |other| {
                other != figure && is_cut.contains(&other) && survey.figures[other].size() > LETTER
            })
        };
        is_line && (own.region.is_some() || (is_free(own.arcs[0].start) && is_free(own.arcs[own.arcs.len() - 1].end)))
    };
    let strays: Vec<usize> = outside.iter().copied().filter(is_stray).collect();

    let mut found = [letters, strays.clone()].concat();
    let lines: Vec<usize> = cuts.iter().copied().filter(|&figure| survey.figures[figure].is_straight()).collect();
    let has_guides = strays.iter().any(|stray| lines.contains(stray)) && lines.len() <= MOST_GUIDES;
    let is_doubtful = has_guides && lines.iter().any(|line| !strays.contains(line));
    if has_guides {
        found.extend(lines);
    }
    found.sort_unstable();
    found.dedup();
    if is_doubtful || strays.len() > MOST_GUIDES * MOST_GUIDES {
        take(casting, &found, Role::Cut, Severity::Warning, "lines on and beside the parts are cut, but may be guides");
    } else if strays.is_empty() {
        take(
            casting,
            &found,
            Role::Cut,
            Severity::Warning,
            "a row of small shapes beside the parts is cut, but may be a caption",
        );
    } else {
        take(
            casting,
            &found,
            Role::Skip,
            Severity::Warning,
            "lines and letters beside the parts are taken as dimensions, and left out",
        );
    }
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
    let lines: Vec<usize> = cuts.iter().copied().filter(|&figure| figures[figure].is_straight()).collect();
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
        let reach = 0.7 * figures[figure].size();
        index.touching(figures[figure].bounds.inflate(reach, reach), |other| {
            rows.unite(own, other);
        });
    }
    let is_caption = |row: &Vec<usize>| {
        // Letters are strokes, much thinner than they are tall. Spacers and keys are not.
        let is_thin = |figure: usize| figures[figure].length > 4.2 * figures[figure].size();
        let mut shapes: HashMap<i64, usize> = HashMap::new();
        for figure in row.iter().map(|&own| small[own]) {
            *shapes.entry((figures[figure].length * 20.0).round() as i64).or_default() += usize::from(is_thin(figure));
        }
        shapes.len() >= FEWEST_LETTERS && shapes.values().any(|&thin| thin > 0)
    };
    rows.into_groups().into_iter().filter(is_caption).flatten().map(|own| small[own]).collect()
}
