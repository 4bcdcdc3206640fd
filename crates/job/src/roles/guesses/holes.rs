//! The guesses at what a technical drawing shows round a hole: its centre mark, its thread and its countersink.

use std::collections::HashSet;
use std::f64::consts::PI;

use arcwise_drawing::Reason;
use arcwise_geom::{Index, box_at};
use kurbo::Point;

use crate::roles::figure::Figure;
use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::thresholds::{COUNTERSINK, LONGEST_ARM, MOST_AT_A_CENTER, SCREW, THREAD, THREAD_SHARE};
use crate::roles::words::Kind;

/// A share of a diameter, or a cosine, that is as good as none.
const SLIGHT: f64 = 0.01;

fn diameter(circle: &Figure) -> f64 {
    circle.bounds.width()
}

/// Those at the centre of a circle of this diameter. None in a crowd, which is a pattern or a pile of copies.
fn at_center(index: &Index, center: Point, diameter: f64) -> Vec<usize> {
    let mut found = Vec::new();
    let is_crowd = index.any_touching(box_at(center).inflate(SLIGHT * diameter, SLIGHT * diameter), |own| {
        found.push(own);
        found.len() > MOST_AT_A_CENTER
    });
    if is_crowd { Vec::new() } else { found }
}

fn circles(scene: Scene) -> Vec<usize> {
    scene.cuts().into_iter().filter(|&figure| scene.survey.figures[figure].is_circle()).collect()
}

/// The pairs of lines that are square to each other, and have their middles on that of a circle.
pub fn centre_marks(scene: Scene) -> Vec<Claim> {
    let figures = &scene.survey.figures;
    let lines: Vec<usize> = scene.cuts().into_iter().filter(|&figure| figures[figure].is_lone_line()).collect();
    let index = Index::of_points(lines.iter().map(|&line| figures[line].bounds.center()));
    let mut marks = Vec::new();
    for circle in circles(scene).into_iter().map(|figure| &figures[figure]) {
        let mut arms: Vec<usize> =
            at_center(&index, circle.bounds.center(), diameter(circle)).into_iter().map(|line| lines[line]).collect();
        arms.retain(|&arm| figures[arm].length <= LONGEST_ARM * diameter(circle));
        let direction = |arm: usize| figures[arm].arcs[0].mid_tangent();
        // Lines that end just on the circle quarter it.
        let quarters = |arm: usize| (figures[arm].length / diameter(circle) - 1.0).abs() < SLIGHT;
        if arms.iter().any(|&arm| direction(arm).dot(direction(arms[0])).abs() < SLIGHT && !quarters(arm)) {
            marks.extend(arms);
        }
    }
    marks.sort_unstable();
    marks.dedup();
    vec![Claim::skip(marks, Reason::CentreMark, Kind::Annotation).by(Sign::Shape)]
}

/// A thread is most of a circle, just outside a hole. A countersink is a whole one, which would leave a disc with no
/// hole to fall out. Against that: a washer in a hole has three circles, and one on no part has two.
pub fn threads_and_countersinks(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let figures = &survey.figures;
    let cuts = scene.cuts_on_sheet();
    let holes: Vec<usize> =
        circles(scene).into_iter().filter(|&hole| diameter(&figures[hole]) <= 2.0 * SCREW).collect();
    let index = Index::of_points(holes.iter().map(|&hole| figures[hole].bounds.center()));
    // For each other circle with this centre, how many times as wide one of this diameter is.
    let ratios = |center: Point, own: f64| {
        let ratios = at_center(&index, center, own).into_iter().map(|hole| own / diameter(&figures[holes[hole]]));
        Vec::from_iter(ratios.filter(|ratio| (ratio - 1.0).abs() > SLIGHT))
    };
    let is_thread = |figure: &Figure| {
        let arc = figure.arcs[0];
        let own = 2.0 * arc.radius();
        !arc.is_line()
            && THREAD_SHARE.contains(&(figure.length / (PI * own)))
            && figure.arcs.iter().all(|other| arc.offset_of(other.end).abs() < SLIGHT * own)
            && ratios(arc.center(), own).iter().any(|ratio| THREAD.contains(ratio))
    };
    let threads = cuts.iter().copied().filter(|&figure| figures[figure].loose_ends == 2 && is_thread(&figures[figure]));
    let is_round_one_hole = |ring: &Figure| matches!(ratios(ring.bounds.center(), diameter(ring))[..], [ratio] if COUNTERSINK.contains(&ratio) && diameter(ring) <= ratio * SCREW);
    let rings: Vec<usize> = holes.iter().copied().filter(|&ring| is_round_one_hole(&figures[ring])).collect();
    let parts = survey.parents(&rings, &cuts);
    let around: Vec<usize> = parts.iter().flatten().copied().collect();
    let nested: HashSet<usize> = around
        .iter()
        .zip(survey.parents(&around, &cuts))
        .filter(|(_, outer)| outer.is_some())
        .map(|(&own, _)| own)
        .collect();
    let sunk = rings.iter().zip(parts).filter(|(_, part)| part.is_some_and(|part| !nested.contains(&part)));
    vec![
        Claim::skip(threads.collect(), Reason::Thread, Kind::Annotation).by(Sign::Shape),
        Claim::mark(sunk.map(|(&ring, _)| ring).collect(), Reason::Countersink).by(Sign::Shape),
    ]
}
