//! The guess that lines and letters beside the parts are dimensions, captions or guides.
//!
//! A line that lies on no part frees nothing, and a row of small, unlike shapes is most likely a caption that was turned
//! into outlines. Against: small parts lie in rows too, a drawing may be nothing but lines, and a line across a part may
//! be meant to divide it.

use std::collections::HashMap;

use arcwise_drawing::Reason;
use arcwise_geom::{Index, Sets, distance_between};

use crate::roles::figure::Figure;
use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::survey::Survey;
use crate::roles::thresholds::{
    CAPTION, CLEAR, FEWEST_LETTERS, HAIRLINE, LETTER_GAP, LETTER_INK, LETTER_OUTLINE, MOST_GUIDES, OVERSHOOT, WIDE_TAB,
};
use crate::roles::words::Kind;

pub fn beside_parts(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let figures = &survey.figures;
    let cuts = scene.cuts();
    let enclosed = cuts.iter().zip(survey.enclosed(&cuts, &cuts));
    let outside: Vec<usize> = enclosed.filter(|(_, is_enclosed)| !is_enclosed).map(|(&figure, _)| figure).collect();
    // Without a part that is larger than a letter, the small shapes and the lines are the design.
    if !outside.iter().any(|&figure| figures[figure].has_body() && !figures[figure].is_within(CAPTION)) {
        return Vec::new();
    }
    let mut letters = captions(survey, &outside);
    let middles = cuts.iter().zip(survey.parents(&cuts, &letters)).filter(|(_, around)| around.is_some());
    let middles: Vec<usize> = middles.map(|(&figure, _)| figure).collect();
    letters.extend(&middles);
    let strays = strays(survey, &outside, &cuts);

    // Where one line is left over, or runs far past a part, the few others like it may be guides too.
    let lines: Vec<usize> = cuts.iter().copied().filter(|&figure| figures[figure].is_lone_line()).collect();
    let is_left_over = |line: &usize| strays.contains(line) || is_axis(survey, *line, &cuts);
    let has_guides = lines.len() <= MOST_GUIDES && lines.iter().any(is_left_over);
    let guides: Vec<usize> = lines.into_iter().filter(|line| has_guides && !strays.contains(line)).collect();

    let claim =
        |reason| Claim::skip([&letters[..], &strays, &guides].concat(), reason, Kind::Annotation).by(Sign::Shape);
    vec![match (!letters.is_empty(), !strays.is_empty()) {
        _ if !guides.is_empty() => claim(Reason::Guide).contested_if(true),
        (true, true) => claim(Reason::Dimensions).by(Sign::Place),
        (false, true) => claim(Reason::Guide).by(Sign::Place).contested_if(true),
        // Rows of parts seldom have middles as letters do.
        (_, false) => claim(Reason::Caption).by_if(Sign::Size, middles.len() >= FEWEST_LETTERS).contested_if(true),
    }]
}

/// Whether a line crosses a part, and runs far past it on both sides.
fn is_axis(survey: &Survey, line: usize, cuts: &[usize]) -> bool {
    let own = &survey.figures[line];
    let is_other_cut = |other: usize| other != line && cuts.binary_search(&other).is_ok();
    let is_in_the_open = |end| {
        let holds_it =
            |&other: &usize| survey.figures[other].region.as_ref().is_some_and(|part| part.winding(end) != 0);
        !survey.any_stroke_near(end, OVERSHOOT, is_other_cut) && !cuts.iter().any(holds_it)
    };
    own.ends().into_iter().all(is_in_the_open)
        && cuts.iter().any(|&other| is_other_cut(other) && meet(own, &survey.figures[other], 0.0))
}

fn meet(a: &Figure, b: &Figure, reach: f64) -> bool {
    let is_near =
        |arc: &&_| b.arcs.iter().any(|other| !other.is_clear_of(arc, reach) && distance_between(arc, other) <= reach);
    a.bounds.inflate(reach, reach).overlaps(b.bounds) && a.arcs.iter().any(|arc| is_near(&arc))
}

/// The lines `outside` the parts that keep clear of all other cuts. One that ends near a cut may be a part's edge,
/// between two tabs.
fn strays(survey: &Survey, outside: &[usize], cuts: &[usize]) -> Vec<usize> {
    let figures = &survey.figures;
    let is_stray = |&figure: &usize| {
        let own = &figures[figure];
        let is_near = |point, reach: f64, is_wanted: &dyn Fn(&Figure) -> bool| {
            let holds =
                |other: usize| other != figure && cuts.binary_search(&other).is_ok() && is_wanted(&figures[other]);
            survey.any_stroke_near(point, reach, holds)
        };
        if own.is_closed() {
            let is_large = |other: &Figure| !other.is_within(CAPTION);
            return !own.has_body()
                && is_large(own)
                && !own.arcs.iter().any(|arc| is_near(arc.start, HAIRLINE, &is_large));
        }
        own.is_lone_line()
            && own.length > CLEAR
            && !own.ends().into_iter().any(|end| is_near(end, CLEAR, &|_| true))
            && !own.ends().into_iter().all(|end| is_near(end, WIDE_TAB, &|other| !other.is_closed()))
    };
    outside.iter().copied().filter(is_stray).collect()
}

/// The small figures that stand in rows, each nearer to the next than it is high.
fn captions(survey: &Survey, outside: &[usize]) -> Vec<usize> {
    let figures = &survey.figures;
    let is_small = |&figure: &usize| figures[figure].is_closed() && figures[figure].is_within(CAPTION);
    let small: Vec<usize> = outside.iter().copied().filter(is_small).collect();
    let index = Index::new(small.iter().map(|&figure| figures[figure].bounds));
    let mut rows = Sets::new(small.len());
    for (own, figure) in small.iter().map(|&figure| &figures[figure]).enumerate() {
        let reach = LETTER_GAP * figure.size();
        index.touching(figure.bounds.inflate(reach, reach), |other| {
            if rows.root(own) != rows.root(other) && meet(figure, &figures[small[other]], reach) {
                rows.unite(own, other);
            }
        });
    }
    let is_caption = |row: &Vec<usize>| {
        // Letters are strokes, much thinner than they are tall. Spacers and keys are not.
        let is_thin = |figure: &Figure| {
            figure.length > LETTER_OUTLINE * figure.size() || figure.area() < LETTER_INK * figure.snug().area()
        };
        let mut shapes: HashMap<i64, bool> = HashMap::new();
        for figure in row.iter().map(|&own| &figures[small[own]]) {
            *shapes.entry(figure.shape()).or_default() |= is_thin(figure);
        }
        shapes.len() >= FEWEST_LETTERS && shapes.values().any(|&is_thin| is_thin)
    };
    rows.into_groups().into_iter().filter(is_caption).flatten().map(|own| small[own]).collect()
}
