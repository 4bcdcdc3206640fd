//! The guess that a colour is scored.
//!
//! For: it draws no outline, and has letters or open paths, as in 12 of 13 such files; or it rings a hole, as a
//! countersink does. Against: colours have no fixed meaning, and many files cut their holes, hinges or dividing lines in
//! a second one. So whichever way it is taken, it is asked, unless it only draws plain holes or a hinge.

use std::collections::{HashMap, HashSet};

use arcwise_drawing::{Finding, FindingKind, Rgb, Role, Severity};
use kurbo::Rect;

use super::casting::Casting;
use super::names::says_cut;
use super::survey::Survey;
use super::words::{Kind, color_word};

/// Colours that differ by no more in any channel look like one.
const ALIKE: u8 = 24;
/// With more colours, the drawing is a picture, and they say nothing of the work.
const MOST_COLORS: usize = 32;
/// A colour draws no outline if others enclose this share of its figures. Slits may start outside.
const ENCLOSED: f64 = 0.9;
/// A living hinge has at least so many straight slits in one direction.
const HINGE_SLITS: usize = 12;
/// They are at most this many mm apart. The lines of a scale are farther.
const HINGE_PITCH: f64 = 5.0;
/// A letter is at most this many mm high, and a hole that is ringed this many wide.
const LETTER: f64 = 25.0;
const SCREW: f64 = 15.0;

enum Reading {
    Holes,
    Hinge,
    /// Straight lines from edge to edge, in two directions.
    Grid,
    Score,
}

pub fn guess(casting: &mut Casting) {
    let survey = casting.survey;
    // All parts would lie within what may be the sheet.
    let mut cuts = casting.cuts();
    cuts.retain(|&figure| !casting.is_kind(figure, Kind::Frame) || casting.said(figure).is_some());
    let has_strokes = cuts.iter().any(|&figure| survey.figures[figure].is_stroke());
    cuts.retain(
        |&figure| if has_strokes { survey.figures[figure].is_stroke() } else { survey.color(figure) != Rgb::WHITE },
    );
    let colors = by_color(survey, &cuts);
    if !casting.guesses_marks || !(2..=MOST_COLORS).contains(&colors.len()) {
        return;
    }
    let others_than = |own: &[usize]| {
        let own: HashSet<&usize> = own.iter().collect();
        cuts.iter().copied().filter(|figure| !own.contains(figure)).collect::<Vec<usize>>()
    };
    let draws_no_outline = |own: &&Vec<usize>| {
        let enclosed = survey.enclosed(own, &others_than(own));
        enclosed.iter().filter(|&&is_enclosed| is_enclosed).count() as f64 >= ENCLOSED * own.len() as f64
    };
    let (inner, outlines): (Vec<&Vec<usize>>, Vec<&Vec<usize>>) = colors.iter().partition(draws_no_outline);
    if outlines.is_empty() {
        return;
    }
    let outlines: Vec<usize> = outlines.into_iter().flatten().copied().collect();
    let readings: Vec<Reading> = inner.iter().map(|own| reading(survey, own, &others_than(own), has_strokes)).collect();
    // A second colour for holes is usual only if it has all of them.
    let hole_colors = readings.iter().filter(|reading| matches!(reading, Reading::Holes)).count();
    let is_loop = |figure: &usize| survey.figures[*figure].region.is_some();
    let loops: Vec<usize> = outlines.iter().copied().filter(is_loop).collect();
    let has_own_holes = || {
        let all_loops: Vec<usize> = cuts.iter().copied().filter(is_loop).collect();
        survey.parents(&loops, &all_loops).iter().flatten().any(|parent| loops.binary_search(parent).is_ok())
    };
    let are_holes_in_doubt = has_strokes && hole_colors > 0 && (hole_colors > 1 || has_own_holes());

    for (own, reading) in inner.into_iter().zip(readings) {
        if own.iter().any(|&figure| says_cut(&survey.style(figure).layer)) {
            continue;
        }
        let (role, hint) = match reading {
            Reading::Score => (Role::Mark, "it draws no outline and looks like a score, so it is taken as a mark"),
            Reading::Grid => (Role::Cut, "its lines are cut through, and divide a part; they may be scores"),
            Reading::Holes if are_holes_in_doubt => {
                (Role::Cut, "it is cut through, but another colour cuts holes too; it may be a score")
            }
            Reading::Holes | Reading::Hinge => continue,
        };
        let mut shades: Vec<Rgb> = own.iter().map(|&figure| survey.color(figure)).collect();
        shades.sort_by_key(|rgb| rgb.0);
        shades.dedup();
        let words = shades.iter().copied().map(color_word).collect::<Vec<_>>().join(",");
        let finding =
            Finding::new(FindingKind::Colors, Severity::Warning, hint).detailed(format!("the colour {}", shades[0]));
        casting.guess(
            own,
            role,
            Some(finding.fixed_by(&[if role == Role::Mark { "--cut" } else { "--mark" }, &words])),
        );
    }
}

fn by_color(survey: &Survey, figures: &[usize]) -> Vec<Vec<usize>> {
    let mut colors: Vec<Vec<usize>> = Vec::new();
    for &figure in figures {
        let is_alike = |other: &&mut Vec<usize>| {
            survey.color(other[0]).0.iter().zip(survey.color(figure).0).all(|(a, b)| a.abs_diff(b) <= ALIKE)
        };
        match colors.iter_mut().find(is_alike) {
            Some(own) => own.push(figure),
            None => colors.push(vec![figure]),
        }
    }
    colors
}

fn reading(survey: &Survey, own: &[usize], others: &[usize], is_stroked: bool) -> Reading {
    let figures = &survey.figures;
    let lines: Vec<usize> = own.iter().copied().filter(|&figure| figures[figure].loose_ends > 0).collect();
    let is_letter = |&around: &usize| figures[around].size() <= LETTER && !figures[around].is_circle();
    if survey.parents(own, own).iter().flatten().any(is_letter) || (is_stroked && rings_a_hole(survey, own, others)) {
        return Reading::Score;
    }
    if lines.is_empty() {
        return Reading::Holes;
    }
    if !lines.iter().all(|&line| figures[line].is_lone_line()) {
        return Reading::Score;
    }
    let mut directions: HashMap<i32, usize> = HashMap::new();
    for &line in &lines {
        *directions
            .entry((figures[line].arcs[0].chord().atan2().to_degrees().round() as i32).rem_euclid(180))
            .or_default() += 1;
    }
    let others: HashSet<&usize> = others.iter().collect();
    let spans = |&line: &usize| {
        let is_at_edge =
            |end| survey.any_stroke_in(Rect::from_center_size(end, (3.0, 3.0)), |stroke| others.contains(&stroke));
        figures[line].ends().into_iter().all(is_at_edge)
    };
    match (lines.iter().all(spans), directions.len()) {
        (true, 2) if lines.len() >= HINGE_SLITS => Reading::Grid,
        (false, 1) if lines.len() >= HINGE_SLITS && lie_close(survey, &lines) => Reading::Hinge,
        _ => Reading::Score,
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
    let is_small = |&figure: &usize| survey.figures[figure].region.is_some() && survey.figures[figure].size() <= SCREW;
    let small: Vec<usize> = others.iter().copied().filter(is_small).collect();
    let all = [own, others].concat();
    let has_holes: HashSet<usize> = survey.parents(&all, &small).into_iter().flatten().collect();
    let parents = small.iter().zip(survey.parents(&small, &all));
    parents
        .filter(|(figure, _)| !has_holes.contains(figure))
        .any(|(_, parent)| parent.is_some_and(|parent| own.binary_search(&parent).is_ok()))
}
