//! The guess that a colour is scored.
//!
//! For: it draws no outline, and has letters or open paths, as in 12 of 13 such files; or it rings a hole, as a
//! countersink does. Against: colours have no fixed meaning, and many files cut their holes, hinges or dividing lines in
//! a second one.

use std::collections::HashSet;

use arcwise_drawing::{Reason, Rgb};

use crate::roles::layer_names::says_cut;
use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::survey::Survey;
use crate::roles::thresholds::{
    CLEAR, ENCLOSED, FEW_LINES, FEWEST_LETTERS, HINGE_PITCH, HINGE_SLITS, LABEL, MOST_COLORS, SCREW,
};

/// The sine of the angle within which lines are parallel.
const PARALLEL: f64 = 0.01;

/// What a colour draws.
#[derive(Clone, Copy, PartialEq)]
enum Drawn {
    Holes,
    Hinge,
    /// Straight lines from edge to edge, in two directions.
    Grid,
    /// Or a picture: open paths that bend, and are unlike each other.
    Letters,
    /// Other open paths, or rings round holes.
    Lines,
}

pub fn scores(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let mut cuts = scene.cuts_on_sheet();
    let has_strokes = cuts.iter().any(|&figure| survey.figures[figure].is_stroke());
    cuts.retain(|&own| if has_strokes { survey.figures[own].is_stroke() } else { survey.color(own) != Rgb::WHITE });
    let colors = survey.by_color(&cuts);
    if !(2..=MOST_COLORS).contains(&colors.len()) {
        return Vec::new();
    }
    let others_than =
        |own: &[usize]| Vec::from_iter(cuts.iter().copied().filter(|figure| own.binary_search(figure).is_err()));
    let draws_no_outline = |own: &Vec<usize>| {
        let enclosed = survey.enclosed(own, &others_than(own));
        enclosed.iter().filter(|&&is_enclosed| is_enclosed).count() as f64 >= ENCLOSED * own.len() as f64
    };
    let (inner, outlines): (Vec<Vec<usize>>, Vec<Vec<usize>>) = colors.into_iter().partition(draws_no_outline);
    if outlines.is_empty() {
        return Vec::new();
    }
    let drawn: Vec<Drawn> =
        inner.iter().map(|own| what_it_draws(survey, own, &others_than(own), has_strokes)).collect();
    // A second colour for holes is usual only if it has all of them.
    let hole_colors = drawn.iter().filter(|&&drawn| drawn == Drawn::Holes).count();
    let are_holes_in_doubt =
        has_strokes && (hole_colors > 1 || (hole_colors == 1 && has_own_holes(survey, &outlines.concat(), &cuts)));
    let claim = |(own, drawn): (Vec<usize>, Drawn)| {
        let is_called_cut = own.iter().any(|&figure| says_cut(&survey.style(figure).layer));
        let may_be_holes =
            own.iter().map(|&figure| &survey.figures[figure]).any(|own| own.is_circle() || own.is_rectangle());
        let claim = Claim::mark(own, Reason::Score).by(Sign::Paint);
        match drawn {
            Drawn::Letters => Some(claim.by(Sign::Shape).contested_if(is_called_cut)),
            Drawn::Lines => Some(claim.by_if(Sign::Shape, !is_called_cut).contested_if(is_called_cut || may_be_holes)),
            Drawn::Grid if !is_called_cut => Some(claim.contested_if(true)),
            Drawn::Holes if are_holes_in_doubt && !is_called_cut => Some(claim.contested_if(true)),
            Drawn::Grid | Drawn::Holes | Drawn::Hinge => None,
        }
    };
    inner.into_iter().zip(drawn).filter_map(claim).collect()
}

fn has_own_holes(survey: &Survey, outlines: &[usize], cuts: &[usize]) -> bool {
    let loops: Vec<usize> = outlines.iter().copied().filter(|&figure| survey.figures[figure].is_closed()).collect();
    let own: HashSet<&usize> = loops.iter().collect();
    survey.parents(&loops, cuts).iter().flatten().any(|parent| own.contains(parent))
}

fn what_it_draws(survey: &Survey, own: &[usize], others: &[usize], is_stroked: bool) -> Drawn {
    let figures = &survey.figures;
    let is_letter = |&around: &usize| figures[around].is_within(LABEL) && !figures[around].is_circle();
    if survey.parents(own, own).iter().flatten().any(is_letter) {
        return Drawn::Letters;
    }
    let lines: Vec<usize> = own.iter().copied().filter(|&figure| figures[figure].loose_ends > 0).collect();
    let bent: Vec<usize> = lines.iter().copied().filter(|&line| !figures[line].is_lone_line()).collect();
    // The slits of a hinge may bend too, but they repeat.
    let shapes = HashSet::<i64>::from_iter(bent.iter().map(|&line| figures[line].shape())).len();
    if shapes >= FEWEST_LETTERS && bent.len() < HINGE_SLITS * shapes && 2 * lines.len() >= own.len() {
        return Drawn::Letters;
    }
    if is_stroked && rings_a_hole(survey, own, others) {
        return Drawn::Lines;
    }
    let length = |list: &[usize]| list.iter().map(|&figure| figures[figure].length).sum::<f64>();
    if lines.len() < HINGE_SLITS && length(&lines) <= FEW_LINES * length(own) {
        return Drawn::Holes;
    }
    if lines.len() < HINGE_SLITS || !lines.iter().all(|&line| figures[line].is_lone_line()) {
        return Drawn::Lines;
    }
    let direction = |line: usize| figures[line].snug().along;
    let across = |lines: &[usize]| {
        let is_across = |&line: &usize| direction(line).cross(direction(lines[0])).abs() > PARALLEL;
        Vec::from_iter(lines.iter().copied().filter(is_across))
    };
    let spans = |&line: &usize| {
        let is_at_edge = |end| survey.any_stroke_near(end, CLEAR / 2.0, |stroke| others.binary_search(&stroke).is_ok());
        figures[line].ends().into_iter().all(is_at_edge)
    };
    match (lines.iter().all(spans), across(&lines)) {
        (true, second) if !second.is_empty() && across(&second).is_empty() => Drawn::Grid,
        (false, second) if second.is_empty() && lie_close(survey, &lines) => Drawn::Hinge,
        _ => Drawn::Lines,
    }
}

/// For parallel lines.
fn lie_close(survey: &Survey, lines: &[usize]) -> bool {
    let direction = survey.figures[lines[0]].arcs[0].mid_tangent();
    let mut offsets: Vec<f64> =
        lines.iter().map(|&line| direction.cross(survey.figures[line].point().to_vec2())).collect();
    offsets.sort_by(f64::total_cmp);
    2 * offsets.windows(2).filter(|pair| pair[1] - pair[0] <= HINGE_PITCH).count() > lines.len()
}

/// Whether one of its loops goes round a small one of another colour, which would make a part of that.
fn rings_a_hole(survey: &Survey, own: &[usize], others: &[usize]) -> bool {
    let is_small = |&figure: &usize| survey.figures[figure].is_closed() && survey.figures[figure].is_within(SCREW);
    let small: Vec<usize> = others.iter().copied().filter(is_small).collect();
    let all = [own, others].concat();
    let has_holes: HashSet<usize> = survey.parents(&all, &small).into_iter().flatten().collect();
    let parents = small.iter().zip(survey.parents(&small, &all));
    parents
        .filter(|(figure, _)| !has_holes.contains(figure))
        .any(|(_, parent)| parent.is_some_and(|parent| own.binary_search(&parent).is_ok()))
}
