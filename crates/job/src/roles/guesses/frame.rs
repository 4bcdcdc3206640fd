//! The guess that a plain rectangle round other outlines is the sheet, a template or a drawing's border.
//!
//! Cut, it would turn every part into a hole, and its kerf inward. For: it holds parts that have holes of their own; its
//! layer's name; it is unseen, or alone in its colour; it has a stock size. Against: a plate with parts nested in its
//! windows, which has screw holes too; and a sheet whose parts have no holes looks like a grille.

use std::collections::HashMap;

use arcwise_drawing::{Reason, Rgb};

use crate::roles::layer_names::{Says, says_cut, says_sheet};
use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::survey::Survey;
use crate::roles::thresholds::{COVERED, NEAR_SIZE, PALE, SMALLEST_PART, STOCK};
use crate::roles::words::Kind;

/// The cuts as a tree. The outermost are the children of None.
struct Tree(HashMap<Option<usize>, Vec<usize>>);

impl Tree {
    fn children(&self, figure: impl Into<Option<usize>>) -> &[usize] {
        self.0.get(&figure.into()).map_or(&[], Vec::as_slice)
    }

    fn all_within(&self, figure: usize) -> Vec<usize> {
        let mut found = self.children(figure).to_vec();
        let mut next = 0;
        while let Some(&inner) = found.get(next) {
            found.extend(self.children(inner));
            next += 1;
        }
        found
    }
}

/// A template has several rectangles, one in the other.
pub fn sheets_within_sheets(scene: Scene) -> Vec<Claim> {
    let has_sheet = (0..scene.survey.figures.len()).any(|figure| scene.is_kind(figure, Kind::Frame));
    if has_sheet { sheets(scene) } else { Vec::new() }
}

/// The outermost rectangles.
pub fn sheets(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let mut cuts = scene.cuts();
    // What is engraved on a plate does not make a sheet of it, and letters have holes too.
    let has_strokes = cuts.iter().any(|&figure| survey.figures[figure].is_stroke());
    cuts.retain(|&figure| survey.figures[figure].is_stroke() || !has_strokes || survey.figures[figure].is_rectangle());
    let mut tree = Tree(HashMap::new());
    cuts.iter()
        .zip(survey.parents(&cuts, &cuts))
        .for_each(|(&own, parent)| tree.0.entry(parent).or_default().push(own));
    let outermost = tree.children(None).iter().filter(|&&figure| !scene.is_kind(figure, Kind::Frame));
    outermost.filter_map(|&figure| claim(survey, &tree, figure)).collect()
}

fn claim(survey: &Survey, tree: &Tree, figure: usize) -> Option<Claim> {
    let (frame, style, children) = (&survey.figures[figure], survey.style(figure), tree.children(figure));
    if children.is_empty() || !frame.is_rectangle() || says_cut(&style.layer) {
        return None;
    }
    let within = tree.all_within(figure);
    if !frame.is_stroke() && is_part_of_picture(survey, figure, &within) {
        return None;
    }
    let held = Held::new(survey, tree, figure);
    let claim = |figures: Vec<usize>| Claim::skip(figures, Reason::Sheet, Kind::Frame);

    let is_on_its_layer = |other: &usize| survey.style(*other).layer == style.layer;
    let has_own_layer =
        within.iter().filter(|inner| is_on_its_layer(inner)).all(|&inner| survey.figures[inner].is_rectangle())
            && within.iter().any(|inner| !is_on_its_layer(inner) && survey.figures[*inner].is_closed());
    let name = says_sheet(&style.layer);
    if name > Says::Nothing && has_own_layer && held.screw_holes < children.len() {
        // A fill is a backdrop to outlines that are stroked on it.
        let is_backdrop = !frame.is_stroke() && within.iter().any(|&inner| survey.figures[inner].is_stroke());
        let is_sure = name == Says::Wholly || is_backdrop;
        // A template's captions go with it.
        let figures = if is_sure { (0..survey.figures.len()).filter(is_on_its_layer).collect() } else { vec![figure] };
        let holds_parts = name == Says::Wholly || (held.by_parts_with_holes >= COVERED && !held.is_like_a_plate());
        let named = claim(figures).by(Sign::Name).by_if(Sign::Shape, holds_parts).by_if(Sign::Paint, is_backdrop);
        return Some(named.contested_if(!is_backdrop && (!is_sure || held.with_holes == 0)));
    }

    let stands_alone = within.iter().all(|&inner| survey.figures[inner].style != frame.style);
    let is_pale = !frame.is_stroke() && style.color.rgb.0.iter().all(|&channel| channel >= PALE);
    let is_unseen = is_pale || (style.color.rgb == Rgb::WHITE && style.color.index.is_none());
    if is_unseen && stands_alone && within.iter().any(|&inner| survey.figures[inner].is_stroke()) {
        return Some(claim(vec![figure]).by(Sign::Paint).by(Sign::Place));
    }

    let snug = frame.snug();
    let is_size = |[long, short]: [f64; 2]| (snug.long - long).abs().max((snug.short - short).abs()) < NEAR_SIZE;
    let is_stock = STOCK.into_iter().any(is_size);
    let is_page = survey.page.is_some_and(|page| is_size([page.size().max_side(), page.size().min_side()]));
    if held.by_parts_with_holes >= COVERED {
        let has_size = (is_stock || is_page) && !held.is_like_a_plate();
        let covered = claim(vec![figure]).by(Sign::Shape).by_if(Sign::Paint, stands_alone).by_if(Sign::Size, has_size);
        return Some(covered.contested_if(!(stands_alone && has_size)));
    }
    // Without that, its size and its colour are no more than one hint.
    let may_hold_parts = held.with_holes > 0 || (held.by_all >= COVERED && held.screw_holes == 0);
    let is_apart = stands_alone && (held.with_holes > 0 || is_page);
    let may_be_sheet = (is_stock && (may_hold_parts || stands_alone)) || (is_apart && may_hold_parts);
    // A filled one with a picture on it is a plate.
    (may_be_sheet && frame.is_stroke()).then(|| claim(vec![figure]).by(Sign::Size))
}

/// What lies straight in a rectangle.
struct Held {
    /// Loops that have holes of their own, and small ones that have none.
    with_holes: usize,
    screw_holes: usize,
    /// The shares of the rectangle that are covered.
    by_parts_with_holes: f64,
    by_all: f64,
}

impl Held {
    fn new(survey: &Survey, tree: &Tree, frame: usize) -> Self {
        let share = |child: &usize| survey.figures[*child].area() / survey.figures[frame].area();
        let has_holes = |child: &usize| tree.children(*child).iter().any(|&inner| survey.figures[inner].is_closed());
        let (parts, others): (Vec<usize>, Vec<usize>) = tree.children(frame).iter().partition(|child| has_holes(child));
        Self {
            with_holes: parts.len(),
            screw_holes: others.iter().map(share).filter(|&share| share > 0.0 && share < SMALLEST_PART).count(),
            by_parts_with_holes: parts.iter().map(share).sum(),
            by_all: tree.children(frame).iter().map(share).sum(),
        }
    }

    /// With a part in its window.
    fn is_like_a_plate(&self) -> bool {
        self.with_holes == 1 || self.screw_holes > self.with_holes
    }
}

/// A filled sheet is painted before what lies on it. Else it is a mask, or a sign with holes or knock-outs.
fn is_part_of_picture(survey: &Survey, fill: usize, within: &[usize]) -> bool {
    let figures = &survey.figures;
    let shape = |figure: usize| figures[figure].fill.map(|fill| fill.shape);
    let is_below = |inner: usize| figures[inner].members[0].index() < figures[fill].members[0].index();
    within.iter().any(|&inner| is_below(inner) || shape(inner) == shape(fill))
        || (within.iter().all(|&inner| !figures[inner].is_stroke())
            && within.iter().any(|&inner| survey.color(inner) == Rgb::WHITE))
}
