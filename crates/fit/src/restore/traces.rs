//! Traces of pictures, and scans: outlines that are measurements of a design.

use arcwise_geom::{Band, Piece, Track, path_length};
use kurbo::{Point, Vec2};

use super::grid::Noise;
use super::noisy::is_noisy;
use super::outline::Outline;
use super::polygon::{Edge, Joining, Part, Polygon};
use super::proof::{as_circle, assemble};
use super::spans::spans;
use super::trial::admitted;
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
    if !is_noisy(&drawn, &outline, &run.track, settings.tolerance) {
        return None;
    }
    let mut fitted = Fitted::default();
    match outline.is_one_circle().then(|| as_circle(&outline, &run)).flatten() {
        Some((circle, bound)) => fitted.push(circle, 0, bound),
        None => fitted = assemble(&admitted(&mut outline, &run), &drawn, path.closed)?,
    }
    fitted.sources.iter_mut().for_each(|source| *source = sources[*source as usize]);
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
        polygon.push(Edge::new(Part::Step, Joining::Sample { is_smooth: false }), vertex, place);
    }
    (polygon.edge_count() >= 6 && path_length(pieces) > 6.0 * length).then_some(polygon)
}
