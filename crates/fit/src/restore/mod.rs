//! Gives back the circles, arcs and lines that an export has chopped into facets.
//!
//! The drawing as a whole shows the export's grid and how coarsely it chops (`export`). Each polygon is then divided
//! into the lines and arcs that explain it best (`spans`), those that were never drawn are dropped (`curves` and
//! `short_arcs`), and the rest are made tangent where they seem to be (`settle`). An arc is only admitted if it passes
//! within the tolerance and the grid's rounding of all its vertices. What is left stays lines, for the fit to smooth.

mod circles;
mod curves;
mod export;
mod grid;
mod outline;
mod polygon;
mod settle;
mod short_arcs;
mod spans;

use arcwise_geom::{ArcSeg, Piece, SAME_POINT, turn};
use circles::whole_circle;
pub use export::{Export, Sample};
use kurbo::Point;
use outline::{Change, Outline};
use polygon::{Polygon, rows};
use spans::{Facet, spans};

use super::fitted::Fitted;
use super::run::BESIDE_KEPT;

/// In each round, an arc that misses its vertices is halved, freed or dropped. That can make its neighbours miss.
const MOST_ROUNDS: usize = 12;

/// A path with its facets restored. `is_shared` tells of a piece whether another path has it too. The errors are
/// distances from the vertices.
pub fn restore(
    drawn: &[Piece],
    closed: bool,
    is_shared: impl Fn(usize) -> bool,
    export: &Export,
    tolerance: f64,
) -> Fitted {
    // A row of lines does not end where a closed path happens to start.
    let first = drawn.iter().position(|piece| !piece.is_line()).filter(|_| closed).unwrap_or(0);
    let pieces = [&drawn[first..], &drawn[..first]].concat();
    let as_drawn = |position: u32| (position as usize + first) % pieces.len();
    let mut restored = Fitted::default();
    for (start, row) in rows(&pieces) {
        let mut polygon = Polygon::new(row, start, closed && row.len() == pieces.len());
        if let Some(polygon) = &mut polygon {
            polygon.is_shared = polygon.sources.iter().map(|&position| is_shared(as_drawn(position))).collect();
        }
        match polygon.and_then(|polygon| restore_polygon(polygon, export, tolerance)) {
            Some(own) => restored = restored.join(own),
            None => {
                row.iter().zip(start as u32..).for_each(|(piece, source)| restored.push(piece.clone(), source, 0.0))
            }
        }
    }
    for source in &mut restored.sources {
        *source = as_drawn(*source) as u32;
    }
    restored.with_first_source_first()
}

/// None if it stays as it is.
fn restore_polygon(mut polygon: Polygon, export: &Export, tolerance: f64) -> Option<Fitted> {
    let noise = export.noise;
    // The polygon lacks the lines that have next to no length, so the bound keeps back that much.
    let bound = tolerance + noise.rounding - SAME_POINT;
    let mut restored = Fitted::default();
    if let Some(whole) = whole_circle(&polygon, noise, bound) {
        restored.push(Piece::Circle(whole.circle), polygon.sources[0], whole.deviation + SAME_POINT);
        restored.deviation.to_polygon = to_polygon(&polygon.vertices, whole.circle.radius, whole.deviation);
        return Some(restored);
    }

    let spans = spans(&mut polygon, noise);
    let mut outline = Outline::new(&polygon, spans, noise);
    curves::take_curves(&mut outline, tolerance);
    outline.undo(short_arcs::unreal(&outline, export, bound));
    let segments = admitted(&mut outline, bound)?;
    for (element, segment) in outline.elements.iter().zip(segments) {
        let vertices = outline.vertices(element);
        let deviation = deviation(&segment, vertices);
        let is_as_drawn = vertices == [segment.start, segment.end];
        let source = polygon.sources[element.edges.start + element.edges.len() / 2];
        restored.push(segment.into(), source, if is_as_drawn { 0.0 } else { deviation + SAME_POINT });
        let to_polygon = to_polygon(vertices, segment.radius(), deviation);
        restored.deviation.to_polygon = restored.deviation.to_polygon.max(to_polygon);
    }
    Some(restored)
}

/// The outline's segments, once all are within the `bound` and all tangent joints are smooth. None if no arc is left.
fn admitted(outline: &mut Outline, bound: f64) -> Option<Vec<ArcSeg>> {
    for _ in 0..MOST_ROUNDS {
        if outline.elements.iter().all(|element| !element.may_bend) {
            return None;
        }
        let segments = settle::settle(outline);
        let is_smooth = |joint: usize| {
            let breaks = |before: usize| turn(segments[before].end_tangent(), segments[joint].start_tangent());
            outline.before(joint).is_none_or(|before| breaks(before).abs() <= BESIDE_KEPT)
        };
        let is_sound = |index: usize| {
            let element = &outline.elements[index];
            deviation(&segments[index], outline.vertices(element)) <= bound
                && !(element.is_of_curve && curves::swings_out(outline, element, &segments[index], bound))
                && outline.tangent_joints(index).all(is_smooth)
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
        let doubt = |joint: &usize| outline.elements[*joint].tangent.unwrap_or(0.0);
        match outline.tangent_joints(index).max_by(|a, b| doubt(a).total_cmp(&doubt(b))) {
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
