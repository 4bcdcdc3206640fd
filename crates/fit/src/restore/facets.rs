//! Facets, as SketchUp, OpenSCAD and programs that print to PDF write them.
//!
//! The drawing as a whole shows the export's grid and how coarsely it chops (`export`). Arcs that were never drawn are
//! dropped (`faceted_curves` and `short_arcs`). An arc is only admitted if it passes within the tolerance and the grid's
//! rounding of all its vertices. What is left stays lines, for the fit to smooth.

use arcwise_geom::{ArcSeg, Piece, SAME_POINT};
use kurbo::Point;

use super::circles::{is_drawn_polygon, openscad_circle, whole_circle};
use super::export::Export;
use super::outline::{Change, Outline};
use super::polygon::{Polygon, rows};
use super::settle::settle;
use super::spans::{Facet, spans};
use super::{faceted_curves, short_arcs};
use crate::fitted::Fitted;
use crate::path::{Company, Path};

/// In each round, an arc that misses its vertices is halved, freed or dropped. That can make its neighbours miss.
const MOST_ROUNDS: usize = 12;

/// The path with its facets restored. The errors are distances from the vertices.
pub fn restore_facets(path: &Path, export: &Export, tolerance: f64) -> Fitted {
    // A row of lines does not end where a closed path happens to start.
    let first = path.pieces.iter().position(|piece| !piece.is_line()).filter(|_| path.closed).unwrap_or(0);
    let pieces = [&path.pieces[first..], &path.pieces[..first]].concat();
    let mut restored = Fitted::default();
    for (start, row) in rows(&pieces) {
        let source = |position: usize| (first + start + position % row.len()) % pieces.len();
        let is_shared =
            |position| path.companies.get(source(position)).is_some_and(|&company| company != Company::ALONE);
        let polygon = Polygon::of_facets(row, path.closed && row.len() == pieces.len(), is_shared);
        match polygon.and_then(|polygon| restore_polygon(polygon, export, tolerance)) {
            Some(mut own) => {
                own.sources.iter_mut().for_each(|position| *position = source(*position as usize) as u32);
                restored.append(own);
            }
            None => row.iter().enumerate().for_each(|(at, piece)| restored.push(piece.clone(), source(at) as u32, 0.0)),
        }
    }
    restored.with_first_source_first()
}

/// None if it stays as it is.
fn restore_polygon(mut polygon: Polygon, export: &Export, tolerance: f64) -> Option<Fitted> {
    let noise = export.noise;
    // The polygon lacks the lines that have next to no length, so the bound keeps back that much.
    let bound = tolerance + noise.rounding - SAME_POINT;
    let mut restored = Fitted::default();
    let by_rule = || openscad_circle(&polygon, noise).filter(|whole| export.is_of_openscad && whole.deviation <= bound);
    if let Some(whole) = whole_circle(&polygon, noise, bound).or_else(by_rule) {
        restored.push(Piece::Circle(whole.circle), polygon.places[0] as u32, whole.deviation + SAME_POINT);
        restored.note_move(polygon.vertices[0], to_polygon(&polygon.vertices, whole.circle.radius, whole.deviation));
        return Some(restored);
    }
    if is_drawn_polygon(&polygon, bound) {
        return None;
    }
    let spans = spans(&mut polygon, noise);
    let mut outline = Outline::new(polygon, spans, noise);
    faceted_curves::take_curves(&mut outline, tolerance);
    outline.undo(short_arcs::unreal(&outline, export, bound));
    let segments = admitted(&mut outline, bound)?;
    for (element, segment) in outline.elements.iter().zip(segments) {
        let vertices = outline.vertices(element);
        let deviation = deviation(&segment, vertices);
        let is_as_drawn = vertices == [segment.start, segment.end];
        let source = outline.polygon.places[element.edges.start + element.edges.len() / 2] as u32;
        restored.push(segment.into(), source, if is_as_drawn { 0.0 } else { deviation + SAME_POINT });
        restored.note_move(segment.midpoint(), to_polygon(vertices, segment.radius(), deviation));
    }
    Some(restored)
}

/// The outline's segments, once all are within the `bound` and all tangent joints are smooth. None if no arc is left.
fn admitted(outline: &mut Outline, bound: f64) -> Option<Vec<ArcSeg>> {
    for _ in 0..MOST_ROUNDS {
        if outline.elements.iter().all(|element| !element.may_bend) {
            return None;
        }
        let segments = settle(outline);
        let is_sound = |index: usize| {
            let element = &outline.elements[index];
            deviation(&segments[index], outline.vertices(element)) <= bound
                && !(element.is_of_curve && faceted_curves::swings_out(outline, element, &segments[index], bound))
                && outline.is_smooth_at_both_ends(index, &segments)
        };
        let unsound: Vec<usize> = (0..segments.len()).filter(|&index| !is_sound(index)).collect();
        if unsound.is_empty() {
            return Some(segments);
        }
        give_way(outline, &unsound);
    }
    None
}

/// Halves each `unsound` piece of a curve. Of any other element, the most doubtful tangent joint is freed, and one that
/// has none is dropped.
fn give_way(outline: &mut Outline, unsound: &[usize]) {
    let mut changes = vec![Change::Keep; outline.elements.len()];
    let mut freed = Vec::new();
    for &index in unsound {
        let element = &outline.elements[index];
        match outline.most_doubtful_joint(index) {
            _ if element.is_of_curve && element.edges.len() > 1 => changes[index] = Change::Halve,
            Some(joint) => freed.push(joint),
            None => changes[index] = Change::Undo,
        }
    }
    freed.into_iter().for_each(|joint| outline.elements[joint].tangent = None);
    outline.change(&changes);
}

/// The farthest that a vertex is from the segment, or one of its ends from that vertex.
fn deviation(segment: &ArcSeg, vertices: &[Point]) -> f64 {
    let ends = [segment.start.distance(vertices[0]), segment.end.distance(vertices[vertices.len() - 1])];
    let distances = vertices.iter().map(|&vertex| segment.distance_to(vertex)).chain(ends);
    distances.map(|distance| if distance.is_nan() { f64::INFINITY } else { distance }).fold(0.0, f64::max)
}

/// A bound on the distance between the edges and an arc that passes within `deviation` of their `vertices`.
fn to_polygon(vertices: &[Point], radius: f64, deviation: f64) -> f64 {
    let longest = vertices.windows(2).map(|pair| pair[0].distance(pair[1])).fold(0.0, f64::max);
    deviation + Facet::new(longest + 2.0 * deviation, radius).height
}
