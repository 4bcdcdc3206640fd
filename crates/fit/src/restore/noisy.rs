//! Tells the noisy outlines of a drawing from the clean ones beside them.
//!
//! Stairs and scans waver from point to point. A tracer's curves do not, but they are more than a person would draw,
//! their curvature jumps about, and their nodes lie anywhere. A type designer puts one at every extreme.

use arcwise_geom::{Piece, Track, path_length, rotate};
use kurbo::Vec2;

use super::ideal::end_curvatures;
use super::jagged::reversals;
use super::outline::{Element, Outline};

// Lengths here are shares of the length that the trace is good to.
/// A trace swings if it goes back toward its design by this much.
const SWING: f64 = 0.04;
/// A trace that wavers does so at least once in this length.
const WAVERING: f64 = 6.0;

/// A clean curve swings so often about an arc that follows it.
const CLEAN_SWINGS: usize = 4;
/// An outline is noisy if it swings so much more often than that in all.
const NOISY_SWINGS: usize = 2;
/// A tracer writes at least so many curves, or arcs, for each line or arc of the design.
const TRACED_CURVES: f64 = 1.2;
const TRACED_ARCS: f64 = 2.5;
/// Its curvature turns round at this share of its pieces, by this share of itself…
const BUMPY: f64 = 0.2;
/// …where the radius is less than this length.
const FLAT_RADIUS: f64 = 200.0;
/// The sine within which a node's direction lies along an axis, and that by which its curve then turns away.
const ALONG_AXIS: f64 = 2e-3;
const PLAIN_TURN: f64 = 0.1;
/// Lettering may be turned, so the directions at so many nodes are tried as its axis.
const TRIED_AXES: usize = 12;
/// It has so many nodes at extremes for each extreme that lacks one. Along an axis that was only tried, three times that.
const RARELY: usize = 4;

/// `outline` is the design that has been found in the `pieces`, which make the `track`.
pub fn is_noisy(pieces: &[Piece], outline: &Outline, track: &Track, tolerance: f64) -> bool {
    let (length, elements) = (outline.noise.rounding, outline.elements.len());
    let least = (SWING * length).max(tolerance);
    !has_nodes_at_extremes(pieces)
        && (wavers(pieces, elements, length, least)
            || swings_about(outline, track, least)
            || is_of_tracer(pieces, elements, length))
}

fn has_nodes_at_extremes(pieces: &[Piece]) -> bool {
    let curves = || pieces.iter().filter(|piece| !piece.is_line() && piece.start_tangent() != piece.end_tangent());
    let has_them_along = |axis: Vec2, rarely: usize| {
        let (mut at_nodes, mut elsewhere) = (0, 0);
        for curve in curves() {
            let [start, end] =
                [curve.start_tangent(), curve.end_tangent()].map(|tangent| rotate(tangent, Vec2::new(axis.x, -axis.y)));
            for [start, end] in [[start.x, end.x], [start.y, end.y]] {
                let is_at_node = start.abs().min(end.abs()) <= ALONG_AXIS;
                // A curve that hardly turns has its direction all along.
                at_nodes += usize::from(is_at_node && start.abs().max(end.abs()) > PLAIN_TURN);
                elsewhere += usize::from(!is_at_node && start * end < 0.0);
            }
        }
        at_nodes >= 4 && rarely * elsewhere <= at_nodes
    };
    has_them_along(Vec2::new(1.0, 0.0), RARELY)
        || curves().take(TRIED_AXES).any(|curve| has_them_along(curve.start_tangent(), 3 * RARELY))
}

fn is_of_tracer(pieces: &[Piece], elements: usize, length: f64) -> bool {
    let curves = || pieces.iter().filter_map(|piece| if let Piece::Curve(curve) = piece { Some(curve) } else { None });
    let are_arcs = curves().all(|curve| curve.controls().iter().any(|control| control.weight != 1.0));
    let curvatures = curves().flat_map(|curve| end_curvatures(curve)).filter(|curvature| curvature.is_finite());
    let bumps = swings(curvatures.map(|curvature| (curvature * FLAT_RADIUS * length).asinh()), BUMPY);
    pieces.len() as f64 >= elements as f64 * if are_arcs { TRACED_ARCS } else { TRACED_CURVES }
        && bumps as f64 >= (BUMPY * pieces.len() as f64).max(2.0)
}

/// Whether the pieces change their sense of bending all the time, and much more often than so many `elements` can.
fn wavers(pieces: &[Piece], elements: usize, length: f64, least: f64) -> bool {
    let count = reversals(pieces, least / 2.0).count();
    count >= 2 * elements + CLEAN_SWINGS && count as f64 * WAVERING * length >= path_length(pieces)
}

/// Whether the track swings about the outline's elements more often than a clean curve would.
fn swings_about(outline: &Outline, track: &Track, swing: f64) -> bool {
    let allowed = if outline.is_one_circle() { CLEAN_SWINGS / outline.elements.len() } else { CLEAN_SWINGS };
    let excess = |element: &Element| {
        let [from, to] = [element.edges.start, element.edges.end].map(|vertex| outline.polygon.places[vertex]);
        let points = track.parts(from, to).flat_map(|(index, from, to)| {
            let curve = track.curve(index);
            let steps = if curve.degree() == 1 { 1 } else { 4 };
            (0..steps).map(move |step| curve.point(from + (to - from) * f64::from(step) / f64::from(steps)))
        });
        swings(points.map(|point| element.alone.offset_of(point)), swing).saturating_sub(allowed)
    };
    outline.elements.iter().map(excess).sum::<usize>() >= NOISY_SWINGS
}

/// How often the `values` turn round, and go back by more than `least`.
fn swings(values: impl Iterator<Item = f64>, least: f64) -> usize {
    let (mut count, mut sense, mut extreme) = (0, 1.0, f64::NEG_INFINITY);
    for value in values {
        if (extreme - value) * sense > least {
            (count, sense) = (count + 1, -sense);
            extreme = value;
        } else if (value - extreme) * sense > 0.0 {
            extreme = value;
        }
    }
    count
}
