//! The guess that a plain rectangle round other outlines is the sheet, a template or a drawing's border.
//!
//! Cut, it would turn every part into a hole, and its kerf inward. For: loops with holes of their own cover 30% of it,
//! as in 5 of 6 sheets and all 3 templates that were seen; its layer's name; it is white. Against: a plate with parts
//! nested in its windows, which has screw holes too; and a sheet whose parts have no holes looks like a grille.

use std::collections::HashMap;

use arcwise_drawing::{Finding, FindingKind, Rgb, Role, Severity};

use super::casting::Casting;
use super::drawing_sheet::{furniture, has_title_words};
use super::names::{says_cut, says_sheet};
use super::sheet_scale::{self, gives_scale};
use super::survey::Survey;
use super::words::Kind;

/// Parts cover at least this share of a sheet.
const COVERED: f64 = 0.3;
/// A template has a sheet and a margin, and a drawing may have two borders.
const MOST_FRAMES: usize = 3;
/// A loop that takes less than this share of a rectangle, and has nothing in it, may be a screw hole.
const SCREW_HOLE: f64 = 0.005;
/// An outline that is no rectangle counts as a part if it has this share of the largest one's area.
const OTHER_PART: f64 = 0.2;
/// A rectangle has a stock size if its sides are within this many mm of it.
const NEAR_STOCK: f64 = 1.5;
/// Common sheets and beds in mm, the longer side first: the A series, and whole numbers of inches and decimetres.
const STOCK: [[f64; 2]; 14] = [
    [297.0, 210.0],
    [420.0, 297.0],
    [594.0, 420.0],
    [841.0, 594.0],
    [304.8, 304.8],
    [508.0, 304.8],
    [609.6, 304.8],
    [609.6, 457.2],
    [300.0, 300.0],
    [600.0, 300.0],
    [600.0, 400.0],
    [1000.0, 600.0],
    [2000.0, 1000.0],
    [2440.0, 1220.0],
];

#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    /// Its layer is called the sheet.
    Named,
    /// It is white, on a white page.
    Unseen,
    Likely,
    Possible,
}

/// The cuts as a tree.
struct Tree {
    parents: HashMap<usize, usize>,
    children: HashMap<usize, Vec<usize>>,
}

impl Tree {
    fn children(&self, figure: usize) -> &[usize] {
        self.children.get(&figure).map_or(&[], Vec::as_slice)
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

pub fn guess(casting: &mut Casting) {
    let wording = &casting.survey.drawing.wording;
    let mut furniture = furniture(casting.survey).unwrap_or_default();
    if !furniture.is_empty() && (gives_scale(wording.as_str()) || has_title_words(wording.as_str())) {
        let hint = "the border and the title block of a drawing sheet are left out";
        casting.take_for(&furniture, Kind::Frame);
        casting.guess(&furniture, Role::Skip, Some(finding(Severity::Warning, hint, "--cut")));
    }
    guess_rectangles(casting);
    if !furniture.iter().any(|&figure| casting.is_kind(figure, Kind::Frame)) {
        let hint = "lines that look like the border and the title block of a drawing sheet are cut";
        casting.take_for(&furniture, Kind::Frame);
        furniture.retain(|&figure| casting.role(figure) == Role::Cut);
        casting.guess(&furniture, Role::Cut, Some(finding(Severity::Warning, hint, "--skip")));
    }
    if !wording.is_scale_settled {
        casting.findings.extend(sheet_scale::doubt(wording.as_str()));
    }
}

fn finding(severity: Severity, hint: &'static str, flag: &str) -> Finding {
    Finding::new(FindingKind::Frame, severity, hint).fixed_by(&[flag, Kind::Frame.word()])
}

fn guess_rectangles(casting: &mut Casting) {
    let survey = casting.survey;
    let mut cuts = casting.cuts();
    if !cuts.iter().any(|&figure| survey.figures[figure].is_rectangle()) {
        return;
    }
    // What is engraved on a plate does not make a sheet of it, and letters have holes too.
    let has_strokes = cuts.iter().any(|&figure| survey.figures[figure].is_stroke());
    cuts.retain(|&figure| survey.figures[figure].is_stroke() || survey.figures[figure].is_rectangle() || !has_strokes);
    let pairs = cuts.iter().copied().zip(survey.parents(&cuts, &cuts));
    let mut tree =
        Tree { parents: pairs.filter_map(|(own, parent)| Some((own, parent?))).collect(), children: HashMap::new() };
    for figure in &cuts {
        if let Some(&parent) = tree.parents.get(figure) {
            tree.children.entry(parent).or_default().push(*figure);
        }
    }
    let mut outermost: Vec<usize> = cuts.iter().copied().filter(|figure| !tree.parents.contains_key(figure)).collect();
    // Beside other parts, a rectangle is most likely one too.
    let largest = |is_wanted: &dyn Fn(usize) -> bool| {
        outermost
            .iter()
            .filter(|&&figure| is_wanted(figure))
            .map(|&figure| survey.figures[figure].area())
            .fold(0.0, f64::max)
    };
    let has_other_parts = largest(&|figure| !survey.figures[figure].is_rectangle()) > OTHER_PART * largest(&|_| true);
    for _ in 0..MOST_FRAMES {
        let frames: Vec<(usize, Evidence)> =
            outermost.iter().filter_map(|&figure| Some((figure, evidence(casting, &tree, figure)?))).collect();
        outermost.clear();
        for (figure, evidence) in frames {
            let evidence = if has_other_parts && evidence == Evidence::Likely { Evidence::Possible } else { evidence };
            take(casting, figure, evidence);
            if casting.role(figure) != Role::Cut {
                outermost.extend(tree.children(figure));
            }
        }
    }
}

fn evidence(casting: &Casting, tree: &Tree, figure: usize) -> Option<Evidence> {
    let survey = casting.survey;
    let frame = &survey.figures[figure];
    let style = survey.style(figure);
    let children = tree.children(figure);
    if !frame.is_rectangle() || children.is_empty() || says_cut(&style.layer) || casting.is_kind(figure, Kind::Frame) {
        return None;
    }
    let within = tree.all_within(figure);
    if !frame.is_stroke() && is_part_of_picture(survey, figure, &within) {
        return None;
    }
    let is_other =
        |inner: &usize, differs: &dyn Fn(usize) -> bool| differs(*inner) && survey.figures[*inner].region.is_some();
    let holds_other_layers =
        within.iter().any(|inner| is_other(inner, &|inner| survey.style(inner).layer != style.layer));
    let stands_alone = within.iter().all(|&inner| survey.figures[inner].style != frame.style);
    let is_own_layer =
        within.iter().all(|&inner| survey.style(inner).layer != style.layer || survey.figures[inner].is_rectangle());
    let share = |is_wanted: &dyn Fn(usize) -> bool| {
        children.iter().filter(|&&child| is_wanted(child)).map(|&child| survey.figures[child].area()).sum::<f64>()
            / frame.area()
    };
    let has_holes = |child: usize| tree.children(child).iter().any(|&inner| survey.figures[inner].region.is_some());
    let with_holes = children.iter().filter(|&&child| has_holes(child)).count();
    let is_screw_hole = |child: &&usize| {
        let own = &survey.figures[**child];
        !has_holes(**child) && own.region.is_some() && own.area() < SCREW_HOLE * frame.area()
    };
    let screw_holes = children.iter().filter(is_screw_hole).count();
    let holds_more_than_screw_holes = screw_holes < children.len();

    let is_unseen = style.color.rgb == Rgb::WHITE && style.color.index.is_none() && stands_alone;
    if says_sheet(&style.layer) && holds_other_layers && is_own_layer && holds_more_than_screw_holes {
        let is_only_sheet = !style.layer.to_lowercase().contains("frame");
        return Some(if is_only_sheet { Evidence::Named } else { Evidence::Possible });
    }
    if is_unseen && within.iter().any(|&inner| survey.figures[inner].is_stroke()) {
        return Some(Evidence::Unseen);
    }
    if share(&has_holes) >= COVERED {
        let is_plate = !stands_alone && (with_holes == 1 || screw_holes > with_holes);
        return Some(if is_plate { Evidence::Possible } else { Evidence::Likely });
    }
    let is_size = |size: [f64; 2]| {
        (frame.size() - size[0]).abs() < NEAR_STOCK && (frame.bounds.size().min_side() - size[1]).abs() < NEAR_STOCK
    };
    let is_stock = STOCK.into_iter().any(is_size);
    let is_page = survey.drawing.page.is_some_and(|page| is_size([page.size().max_side(), page.size().min_side()]));
    let holds_parts = with_holes > 0 || (share(&|_| true) >= COVERED && screw_holes == 0);
    let is_apart = stands_alone && (with_holes > 0 || is_page);
    // A filled one with a picture on it is a plate.
    (frame.is_stroke() && ((is_stock && (holds_parts || stands_alone)) || (is_apart && holds_parts)))
        .then_some(Evidence::Possible)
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

fn take(casting: &mut Casting, figure: usize, evidence: Evidence) {
    let survey = casting.survey;
    let mut figures = vec![figure];
    let (role, finding) = match evidence {
        Evidence::Named => {
            // A template's captions go with it.
            let layer = &survey.style(figure).layer;
            figures.extend(
                (0..survey.figures.len()).filter(|&other| other != figure && survey.style(other).layer == *layer),
            );
            figures.retain(|&figure| !casting.is_kind(figure, Kind::Frame));
            (Role::Skip, finding(Severity::Note, "its layer's name makes it the sheet, so it is left out", "--cut"))
        }
        Evidence::Unseen => {
            (Role::Skip, finding(Severity::Note, "a white rectangle round the parts is left out as the sheet", "--cut"))
        }
        Evidence::Likely => (
            Role::Skip,
            finding(Severity::Warning, "a rectangle round the parts is taken as the sheet, and left out", "--cut"),
        ),
        Evidence::Possible => (
            Role::Cut,
            finding(
                Severity::Warning,
                "a rectangle is cut as a part, but may be the sheet that the parts lie on",
                "--skip",
            ),
        ),
    };
    casting.take_for(&figures, Kind::Frame);
    casting.guess(&figures, role, Some(finding));
}
