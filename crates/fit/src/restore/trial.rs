//! Works the design of a trace out by trial.
//!
//! In so much noise, two elements alone hardly show whether they are tangent, or a short one whether it is a fillet or
//! a chamfer. So all that may be smooth is first made so. Where that fits the samples much worse, it is taken back.

use std::ops::Range;

use arcwise_geom::{ArcSeg, Moments, turn};

use super::outline::{Change, Element, Outline};
use super::polygon::{Joining, Polygon};
use super::proof::{Proven, prove};
use crate::run::Run;

/// A sharper break is never tried as a tangent joint.
const SHARPEST: f64 = 60f64.to_radians();
/// Between a line and an arc, or two arcs, a gentler break is always tried.
const GENTLE: f64 = 25f64.to_radians();
/// Designs seldom have gentler kinks than these, so such a joint stays smooth even if that takes another arc.
const SMOOTH_IN_BEND: f64 = 50f64.to_radians();
const SMOOTH_BETWEEN_ARCS: f64 = 35f64.to_radians();
const SMOOTH_BESIDE_LINE: f64 = 5f64.to_radians();
/// A line of so many times the noise may be a fillet, or a piece of a free curve.
const LONGEST_FILLET: f64 = 50.0;
const LONGEST_OF_CURVE: f64 = 100.0;
/// What smoothness may cost an element, in the prices of `spans`.
const SMOOTHNESS_PRICE: f64 = 5.0;
/// One that has to stay smooth is halved from this price on.
const HALVING_PRICE: f64 = 25.0;
/// A corner that lies too far from the trace is held at this share of the band.
const PINNED: f64 = 0.9;
const MOST_ROUNDS: usize = 8;
const ROUNDS_OF_WHOLE: usize = 2;
/// In elements.
const SECTION: usize = 50;

/// What still strays in the end stays as it was traced.
pub fn admitted(outline: &mut Outline, run: &Run) -> Vec<Proven> {
    note_misfits(outline);
    try_fillets(outline);
    try_tangents(outline);
    if outline.elements.len() <= 2 * SECTION {
        return in_rounds(outline, run, MOST_ROUNDS);
    }
    // A long outline goes on in sections, or each of its few hard places would cost a round of the whole.
    let design = in_rounds(outline, run, ROUNDS_OF_WHOLE);
    let is_sound_joint = |index: &usize| design[index - 2..*index + 2].iter().all(Proven::holds);
    let mut starts = vec![0];
    while let Some(next) = (starts[starts.len() - 1] + SECTION..design.len() - 2).find(is_sound_joint) {
        starts.push(next);
    }
    starts.push(design.len());
    let of_section = |pair: &[usize]| match &design[pair[0]..pair[1]] {
        sound if sound.iter().all(Proven::holds) => sound.to_vec(),
        own => in_rounds(&mut section(outline, pair[0]..pair[1], own), run, MOST_ROUNDS),
    };
    starts.windows(2).flat_map(of_section).collect()
}

fn in_rounds(outline: &mut Outline, run: &Run, most: usize) -> Vec<Proven> {
    let mut design = prove(outline, run);
    for _ in 1..most {
        if !give_way(outline, &design, run) {
            break;
        }
        design = prove(outline, run);
    }
    design
}

/// Some of the `elements` as an outline of their own, whose ends stay as they are in their `design`.
fn section(outline: &Outline, elements: Range<usize>, design: &[Proven]) -> Outline {
    let (first, last) = (&design[0], &design[design.len() - 1]);
    let edges = outline.elements[elements.start].edges.start..outline.elements[elements.end - 1].edges.end;
    let is_tangent = |joint: Option<usize>| joint.is_some_and(|joint| outline.elements[joint].tangent.is_some());
    let mut polygon = Polygon {
        vertices: outline.polygon.vertices[edges.start..=edges.end].to_vec(),
        places: outline.polygon.places[edges.start..=edges.end].to_vec(),
        edges: outline.polygon.edges[edges.clone()].to_vec(),
        closed: false,
        held: [
            is_tangent(Some(elements.start)).then(|| first.segment.start_tangent()),
            is_tangent(outline.after(elements.end - 1)).then(|| last.segment.end_tangent()),
        ],
    };
    (polygon.vertices[0], polygon.places[0]) = (first.segment.start, first.span.0);
    (polygon.vertices[edges.len()], polygon.places[edges.len()]) = (last.segment.end, last.span.1);
    let shifted =
        |own: &Element| Element { edges: own.edges.start - edges.start..own.edges.end - edges.start, ..own.clone() };
    let mut elements: Vec<Element> = outline.elements[elements].iter().map(shifted).collect();
    (elements[0].tangent, elements[0].pin) = (None, None);
    Outline { polygon, noise: outline.noise, elements }
}

fn note_misfits(outline: &mut Outline) {
    for element in &outline.elements {
        let vertices = &outline.polygon.vertices[element.edges.start..=element.edges.end];
        let nearest = if element.may_bend { element.alone } else { Moments::of(vertices).line() };
        for edge in element.edges.clone() {
            outline.polygon.edges[edge].misfit = nearest.offset_of(outline.polygon.vertices[edge]).powi(2);
        }
    }
}

fn break_at(outline: &Outline, joint: usize) -> Option<f64> {
    let before = &outline.elements[outline.before(joint)?];
    Some(turn(before.alone.end_tangent(), outline.elements[joint].alone.start_tangent()))
}

/// Lets each short line bend that lies in a bend, or meets a neighbour at a gentle angle.
fn try_fillets(outline: &mut Outline) {
    for index in 0..outline.elements.len() {
        let Some((before, after)) = outline.before(index).zip(outline.after(index)) else { continue };
        let Some((entering, leaving)) = break_at(outline, index).zip(break_at(outline, after)) else { continue };
        let length = |index: usize| outline.elements[index].alone.length();
        let is_short =
            |most: f64| length(index) < (most * outline.noise.scatter).min(length(before)).min(length(after));
        let sharpest = entering.abs().max(leaving.abs());
        let may_be_fillet = is_short(LONGEST_FILLET) && entering * leaving > 0.0 && sharpest < SHARPEST;
        // In a slot, the lines between the arcs go on from them.
        let breaks_plainly = [index, after].iter().any(|&joint| outline.elements[joint].tangent.is_none());
        let may_be_of_curve = is_short(LONGEST_OF_CURVE) && sharpest < GENTLE && breaks_plainly;
        let own = &outline.elements[index];
        if !own.may_bend && (may_be_fillet || may_be_of_curve) {
            let alone = ArcSeg { bulge: ((entering + leaving) / 8.0).tan(), ..own.alone };
            outline.elements[index] = Element { alone, may_bend: true, is_of_curve: may_be_of_curve, ..own.clone() };
        }
    }
}

fn try_tangents(outline: &mut Outline) {
    for index in 0..outline.elements.len() {
        let Some((before, angle)) = outline.before(index).zip(break_at(outline, index)) else { continue };
        let pair = [&outline.elements[before], &outline.elements[index]];
        // The arc would only have to go on a little to become tangent.
        let bend = pair[0].alone.curvature() - pair[1].alone.curvature();
        let is_in_reach = angle.abs() < SHARPEST.min(bend.abs() * pair[0].alone.length().min(pair[1].alone.length()));
        // A free curve falls into arcs that meet at an angle, which goes the way that they bend.
        let is_of_curve = if pair.iter().all(|element| element.round.is_some()) {
            let is_in_bend = pair.iter().all(|element| element.alone.bulge * angle > 0.0);
            angle.abs() < if is_in_bend { SMOOTH_IN_BEND } else { SMOOTH_BETWEEN_ARCS }
        } else {
            angle.abs() < if pair.iter().any(|element| element.is_of_curve) { GENTLE } else { SMOOTH_BESIDE_LINE }
        };
        if pair.iter().any(|element| element.may_bend) && (angle.abs() < GENTLE || is_in_reach || is_of_curve) {
            outline.elements[index].tangent = outline.seeming_break(index);
            outline.elements[index].joint = Joining::Sample { is_smooth: is_of_curve };
        }
    }
}

/// A corner that is too far out is held back. Any other element that strays or fits badly loses its most doubtful
/// tangency, or else is halved. Says whether anything has changed.
fn give_way(outline: &mut Outline, design: &[Proven], run: &Run) -> bool {
    let mut is_mended = vec![false; design.len()];
    for (index, Proven { segment: ArcSeg { start, .. }, span, .. }) in design.iter().enumerate() {
        let (nearest, limit) = (run.track.point(span.0), run.band.limit());
        let is_far_corner = nearest.distance(*start) > limit && outline.elements[index].tangent.is_none();
        if let Some(before) = outline.before(index).filter(|_| is_far_corner) {
            outline.elements[index].pin = Some(nearest + (*start - nearest).normalize() * PINNED * limit);
            [is_mended[before], is_mended[index]] = [true; 2];
        }
    }
    let prices: Vec<f64> =
        (0..design.len()).map(|index| price_of_smoothness(outline, index, &design[index].segment)).collect();
    let mut in_turn: Vec<usize> =
        (0..design.len()).filter(|&index| !design[index].holds() || prices[index] > SMOOTHNESS_PRICE).collect();
    in_turn.sort_by(|&a, &b| prices[b].total_cmp(&prices[a]));
    let mut changes = vec![Change::Keep; design.len()];
    for index in in_turn {
        if is_mended[index] {
            continue;
        }
        if let Some(joint) = outline.most_doubtful_joint(index) {
            outline.elements[joint].tangent = None;
            outline.before(joint).into_iter().chain([joint]).for_each(|own| is_mended[own] = true);
        } else if (!design[index].holds() || is_strained(outline, index, prices[index]))
            && outline.elements[index].edges.len() > 1
        {
            changes[index] = Change::Halve;
            outline.elements[index].is_of_curve = true;
            is_mended[index] = true;
        }
    }
    for index in (0..design.len()).filter(|&index| is_dimple(outline, design, index)).collect::<Vec<_>>() {
        if !is_mended[index] {
            let element = &mut outline.elements[index];
            (element.may_bend, element.round, element.alone.bulge) = (false, None, 0.0);
            is_mended[index] = true;
        }
    }
    // A fillet that is not tangent was a chamfer after all.
    for index in 0..design.len() {
        let element = &outline.elements[index];
        if element.may_bend
            && !element.is_of_curve
            && element.round.is_none()
            && outline.tangent_joints(index).count() < 2
            && changes[index] == Change::Keep
            && is_mended[index]
        {
            changes[index] = Change::Straighten;
        }
    }
    outline.change(&changes);
    is_mended.contains(&true)
}

/// Whether an arc bends against both its neighbours, by no more than the noise could make it.
fn is_dimple(outline: &Outline, design: &[Proven], index: usize) -> bool {
    let own = &design[index].segment;
    let is_against = |other: Option<usize>| other.is_some_and(|other| design[other].segment.bulge * own.bulge < 0.0);
    outline.tangent_joints(index).count() == 2
        && own.sagitta() < outline.noise.scatter
        && is_against(outline.before(index))
        && is_against(outline.after(index))
}

fn is_strained(outline: &Outline, index: usize, price: f64) -> bool {
    price > HALVING_PRICE && outline.elements[index].may_bend && outline.tangent_joints(index).next().is_some()
}

/// How much worse `segment` fits an element's samples than the lines and arcs did by themselves.
fn price_of_smoothness(outline: &Outline, index: usize, segment: &ArcSeg) -> f64 {
    let polygon = &outline.polygon;
    let more = |edge: usize| segment.offset_of(polygon.vertices[edge]).powi(2) - polygon.edges[edge].misfit;
    outline.elements[index].edges.clone().skip(1).map(more).sum::<f64>() / (2.0 * outline.noise.scatter.powi(2))
}
