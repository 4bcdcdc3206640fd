//! Finds the border and the title block of a technical drawing. They are often loose lines, and no closed outline.
//!
//! ```text
//! +------------------+
//! |   +-----+        |    The border runs round everything. The title block is the straight lines that hang on it,
//! |   | o o |        |    along the bottom or the right side, with all that lies in their cells.
//! |   +-----+  +--+--+    The parts lie in the open field, and touch neither.
//! |            +--+--+
//! +------------+-----+
//! ```

use std::collections::HashSet;

use arcwise_drawing::Reason;
use arcwise_geom::ArcSeg;
use kurbo::{Point, Rect, Vec2};

use crate::roles::figure::Figure;
use crate::roles::layer_names::says_cut;
use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::sheet_scale::gives_scale;
use crate::roles::survey::Survey;
use crate::roles::thresholds::{CELL, LONG, MARGIN, MOST_LINKS, STRIP, TOUCH};
use crate::roles::words::Kind;

const TITLE_WORDS: &str = "scale drawn checked approved title dwg drawing rev revision sheet date material weight \
    tolerances maßstab datum gezeichnet geprüft blatt werkstoff benennung échelle dessiné escala dibujado fecha";
/// So many of those words make a title block.
const FEWEST_WORDS: usize = 3;

/// Against: a drawing sheet seldom shows just the flat parts.
pub fn with_words(scene: Scene) -> Vec<Claim> {
    let is_told = has_words(scene.survey);
    Vec::from_iter(is_told.then(|| claim(scene.survey).by(Sign::Text).contested_if(true)))
}

pub fn without_words(scene: Scene) -> Vec<Claim> {
    let is_new = |claim: &Claim| !claim.figures.iter().any(|&figure| scene.is_kind(figure, Kind::Frame));
    Vec::from_iter((!has_words(scene.survey)).then(|| claim(scene.survey).contested_if(true)).filter(is_new))
}

fn claim(survey: &Survey) -> Claim {
    Claim::skip(furniture(survey).unwrap_or_default(), Reason::DrawingSheet, Kind::Frame).by(Sign::Shape)
}

fn has_words(survey: &Survey) -> bool {
    gives_scale(survey.wording.as_str()) || has_title_words(survey.wording.as_str())
}

/// The figures of the border, which come first, and of the title block. None unless there are both, and a part.
fn furniture(survey: &Survey) -> Option<Vec<usize>> {
    let figures = &survey.figures;
    let is_ruled = |&figure: &usize| {
        let own = &figures[figure];
        own.is_stroke() && own.arcs.iter().all(|arc| arc.is_line()) && !says_cut(&survey.style(figure).layer)
    };
    let ruled: Vec<usize> = (0..figures.len()).filter(is_ruled).collect();
    let sheet = survey.bounds_of(&ruled);
    let field = sheet.inflate(-MARGIN * sheet.width(), -MARGIN * sheet.height());
    let border: Vec<usize> =
        ruled.iter().copied().filter(|&figure| is_border(&figures[figure], sheet, field)).collect();
    let bordered = survey.bounds_of(&border);
    if sheet.is_zero_area() || bordered.width() < LONG * sheet.width() || bordered.height() < LONG * sheet.height() {
        return None;
    }
    let mut is_taken = vec![false; figures.len()];
    border.iter().for_each(|&figure| is_taken[figure] = true);
    let hung = take_hanging(survey, &ruled, &mut is_taken);

    // Marks for the zones and the middle hang on the border too, but are short.
    let is_long = |&figure: &usize| figures[figure].size() > MARGIN * sheet.size().min_side();
    let block: Vec<usize> =
        hung.iter().copied().filter(is_long).filter(|&figure| field.overlaps(figures[figure].bounds)).collect();
    let is_low = |bounds: Rect| bounds.y1 <= sheet.y0 + STRIP * sheet.height();
    let is_right = |bounds: Rect| bounds.x0 >= sheet.x1 - STRIP * sheet.width();
    let is_in_strip = |&figure: &usize| is_low(figures[figure].bounds) || is_right(figures[figure].bounds);
    // A table of revisions hangs from the top.
    let is_high = |&figure: &usize| figures[figure].bounds.y0 >= sheet.y1 - STRIP * sheet.height();
    if !block.iter().any(is_in_strip) || !block.iter().all(|figure| is_in_strip(figure) || is_high(figure)) {
        return None;
    }
    // It has cells, unlike the slits of a living hinge, which all run one way.
    let spans = || block.iter().flat_map(|&figure| &figures[figure].arcs).map(|arc| arc.bounds().size());
    if !spans().any(|span| span.width > TOUCH) || !spans().any(|span| span.height > TOUCH) {
        return None;
    }
    let meets = |from: Point, to: Point| survey.any_stroke_in(Rect::from_points(from, to), |other| is_taken[other]);
    let is_in_cell = |&figure: &usize| {
        let middle = figures[figure].bounds.center();
        let reaches = [Vec2::new(0.0, CELL * sheet.height()), Vec2::new(CELL * sheet.width(), 0.0)];
        reaches.into_iter().any(|reach| meets(middle, middle + reach) && meets(middle, middle - reach))
    };
    // Such as the marks for trimming the paper.
    let is_in_margin = |&figure: &usize| {
        let Figure { bounds, arcs, .. } = &figures[figure];
        sheet.contains_rect(*bounds) && !arcs.iter().any(|arc| bordered.overlaps(arc.bounds()))
    };
    let (loose, free): (Vec<usize>, Vec<usize>) = (0..figures.len())
        .filter(|&figure| !is_taken[figure])
        .partition(|figure| is_in_cell(figure) || is_in_margin(figure));
    // A hole goes with its part, wherever it lies.
    let on_no_part = loose.iter().zip(survey.parents(&loose, &free)).filter(|(_, around)| around.is_none());
    let loose: Vec<usize> = on_no_part.map(|(&figure, _)| figure).collect();
    // Unless the text tells, a field with nothing but circles in it is a plate with holes.
    let is_told = has_words(survey);
    let is_part = |&figure: &usize| {
        let own = &figures[figure];
        !own.is_text() && sheet.contains_rect(own.bounds) && (is_told || !own.is_circle())
    };
    free.iter().any(is_part).then(|| [border, hung, loose].concat())
}

/// Whether a text has the captions of a title block.
fn has_title_words(wording: &str) -> bool {
    let wording = wording.to_lowercase();
    let words: HashSet<&str> = wording.split(|c: char| !c.is_alphabetic()).collect();
    TITLE_WORDS.split_whitespace().filter(|word| words.contains(word)).count() >= FEWEST_WORDS
}

/// A rectangle round the field, or one or more of its sides.
fn is_border(figure: &Figure, sheet: Rect, field: Rect) -> bool {
    let bounds = figure.bounds;
    let is_wide = bounds.width() >= LONG * sheet.width();
    let is_high = bounds.height() >= LONG * sheet.height();
    let is_in_margin = |arc: &ArcSeg| !field.overlaps(arc.bounds()) && is_upright(arc);
    let is_large =
        if figure.region.is_some() { is_wide && is_high && figure.is_rectangle() } else { is_wide || is_high };
    is_large && figure.arcs.iter().all(is_in_margin)
}

/// Whether a line runs along one of the axes.
fn is_upright(line: &ArcSeg) -> bool {
    line.bounds().size().min_side() <= TOUCH
}

/// Takes and returns those of the `ruled` figures that touch one that is taken.
fn take_hanging(survey: &Survey, ruled: &[usize], is_taken: &mut [bool]) -> Vec<usize> {
    let mut hung = Vec::new();
    for _ in 0..MOST_LINKS {
        let known = hung.len();
        for &figure in ruled {
            let is_near = |area: Rect| survey.any_stroke_in(area.inflate(TOUCH, TOUCH), |other| is_taken[other]);
            // A slanted line does not fill its box.
            let touches = |arc: &ArcSeg| match is_upright(arc) {
                true => is_near(arc.bounds()),
                false => [arc.start, arc.end].into_iter().any(|end| is_near(Rect::from_points(end, end))),
            };
            if !is_taken[figure] && survey.figures[figure].arcs.iter().any(touches) {
                is_taken[figure] = true;
                hung.push(figure);
            }
        }
        if hung.len() == known {
            break;
        }
    }
    hung
}
