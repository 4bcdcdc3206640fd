//! Traces of pictures, and scans: outlines that are measurements of a design.

use arcwise_geom::{ArcSeg, Band, Piece, Track, path_length};
use kurbo::{Point, Vec2};

use super::grid::Noise;
use super::outline::{Change, Outline};
use super::polygon::{Edge, Joining, Part, Polygon};
use super::proof::{Proven, as_circle, assemble, prove};
use super::spans::spans;
use crate::fitted::Fitted;
use crate::path::Path;
use crate::run::Run;
use crate::settings::FitSettings;

// Lengths here are shares of the length that the trace is good to.
/// The scatter of a sample. It allows for the errors of neighbours being alike.
const SCATTER: f64 = 0.2;
/// Points that are closer together tell no more than one, so their mean is taken.
const SPACING: f64 = 0.7;
/// A longer line tells where it ends, too. Its error is the same all along, so it gets only a few samples.
const LONG_LINE: f64 = 3.0;
const SAMPLES_OF_LINE: u32 = 4;
/// A joint that lies too far from the trace is held this near.
const PINNED: f64 = 0.85;
/// A trace swings across its design if it gets this far to each side.
const SWING: f64 = 0.04;

/// A clean curve swings so often across an arc that follows it.
const CLEAN_SWINGS: usize = 4;
/// An outline is noisy if it swings so much more often than that in all.
const NOISY_SWINGS: usize = 2;
const MOST_ROUNDS: usize = 8;

/// The design within `length` of a noisy path. None for a clean one.
pub fn denoise(path: &Path, length: f64, settings: &FitSettings) -> Option<Fitted> {
    let (drawn, sources): (Vec<Piece>, Vec<u32>) = (path.pieces.iter().zip(0..))
        .filter(|(piece, _)| piece.length() > 0.0)
        .flat_map(|(piece, source)| piece.beziers().into_iter().map(move |curve| (Piece::from(curve), source)))
        .unzip();
    let noise = Noise { rounding: length, scatter: SCATTER * length };
    let mut polygon = samples(&drawn, path.closed, length)?;
    let spans = spans(&mut polygon, noise);
    let mut outline = Outline::new(polygon, spans, noise);
    // The fit that follows may still spend the tolerance.
    let band = Band::even((length - settings.tolerance).max(length / 2.0));
    let track = Track { curves: drawn.iter().flat_map(Piece::beziers).collect() };
    let run = Run { pinches: path.pinches.cloned(), ..Run::along(track, band) };
    if !is_noisy(&outline, &run.track, (SWING * length).max(settings.tolerance)) {
        return None;
    }
    let mut fitted = Fitted::default();
    match outline.is_one_circle().then(|| as_circle(&outline, &run)).flatten() {
        Some((circle, bound)) => fitted.push(circle, 0, bound),
        None => fitted = assemble(&admitted(&mut outline, &run), &drawn, path.closed)?,
    }
    fitted.sources.iter_mut().for_each(|source| *source = sources[*source as usize]);
    // From here on, the design is the input.
    fitted.errors.fill(0.0);
    fitted.deviation.denoised = std::mem::take(&mut fitted.deviation.to_input);
    Some(fitted.with_first_source_first())
}

/// None if there are too few to tell anything.
fn samples(pieces: &[Piece], closed: bool, length: f64) -> Option<Polygon> {
    let is_long = |piece: &Piece| piece.is_line() && piece.length() > LONG_LINE * length;
    let mut points: Vec<(Point, f64)> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let mut add = |t: f64| points.push((piece.part(0.0, t).end(), index as f64 + t));
        if is_long(piece) {
            if (closed || index > 0) && is_long(&pieces[(index + pieces.len() - 1) % pieces.len()]) {
                add(0.0);
            }
            let inset = length / piece.length();
            let steps = SAMPLES_OF_LINE.min((1.0 / inset) as u32 - 1);
            (0..=steps).for_each(|step| add(inset + (1.0 - 2.0 * inset) * f64::from(step) / f64::from(steps)));
        } else {
            // The middles of a stair's edges lie much nearer to the design than its corners do.
            let steps = if piece.is_line() { 1.0 } else { (piece.length() / length).round().clamp(1.0, 64.0) };
            (0..steps as u32).for_each(|step| add((f64::from(step) + 0.5) / steps));
        }
    }
    let mut means: Vec<(Point, f64)> = Vec::new();
    let mut rest = &points[..];
    while let Some(&(first, _)) = rest.first() {
        let count = rest.iter().take_while(|(point, _)| point.distance(first) < SPACING * length).count().max(1);
        let mean = rest[..count].iter().map(|&(point, _)| point - first).sum::<Vec2>() / count as f64;
        means.push((first + mean, rest[0].1.midpoint(rest[count - 1].1)));
        rest = &rest[count..];
    }
    let total = pieces.len() as f64;
    let [start, end] = match means.first() {
        Some(&(point, place)) if closed => [(point, place), (point, place + total)],
        _ => [(pieces.first()?.start(), 0.0), (pieces.last()?.end(), total)],
    };
    let mut polygon = Polygon::starting(start.0, closed);
    polygon.places[0] = start.1;
    for (vertex, place) in means.into_iter().skip(usize::from(closed)).chain([end]) {
        polygon.push(Edge { stands_for: Part::Step, joint: Joining::Sample { is_smooth: false } }, vertex, place);
    }
    (polygon.edge_count() >= 6 && path_length(pieces) > 6.0 * length).then_some(polygon)
}

/// Whether the track swings across the outline's elements more often than a clean curve would.
fn is_noisy(outline: &Outline, track: &Track, swing: f64) -> bool {
    let excess = |element: &super::outline::Element| {
        let [from, to] = [element.edges.start, element.edges.end].map(|vertex| outline.polygon.places[vertex]);
        let points = track.parts(from, to).flat_map(|(index, from, to)| {
            let curve = track.curve(index);
            let steps = if curve.degree() == 1 { 1 } else { 4 };
            (0..steps).map(move |step| curve.point(from + (to - from) * f64::from(step) / f64::from(steps)))
        });
        let mut sides: Vec<bool> = points
            .map(|point| element.alone.offset_of(point))
            .filter(|offset| offset.abs() > swing)
            .map(|offset| offset > 0.0)
            .collect();
        sides.dedup();
        sides.len().saturating_sub(1 + CLEAN_SWINGS)
    };
    outline.elements.iter().map(excess).sum::<usize>() >= NOISY_SWINGS
}

/// What still strays in the end stays as it was traced.
fn admitted(outline: &mut Outline, run: &Run) -> Vec<Proven> {
    let mut design = prove(outline, run);
    for _ in 1..MOST_ROUNDS {
        if design.iter().all(Proven::holds) {
            break;
        }
        give_way(outline, &design, run);
        design = prove(outline, run);
    }
    design
}

/// A corner that is too far out is held back. Any other element that strays loses a doubtful tangency, or is halved.
fn give_way(outline: &mut Outline, design: &[Proven], run: &Run) {
    let mut changes = vec![Change::Keep; design.len()];
    let mut is_mended = vec![false; design.len()];
    for (index, Proven { segment: ArcSeg { start, .. }, span, .. }) in design.iter().enumerate() {
        let nearest = run.track.point(span.0);
        let limit = run.band.limit();
        if let Some(before) = outline
            .before(index)
            .filter(|_| nearest.distance(*start) > limit && outline.elements[index].tangent.is_none())
        {
            outline.elements[index].pin = Some(nearest + (*start - nearest).normalize() * PINNED * limit);
            [is_mended[before], is_mended[index]] = [true; 2];
        }
    }
    for index in (0..design.len()).filter(|&index| design[index].stray().is_some()) {
        if is_mended[index] {
            continue;
        }
        match outline.most_doubtful_joint(index) {
            Some(joint) => {
                outline.elements[joint].tangent = None;
                is_mended[joint] = true;
            }
            None if outline.elements[index].edges.len() > 1 => changes[index] = Change::Halve,
            None => {}
        }
    }
    outline.change(&changes);
}
