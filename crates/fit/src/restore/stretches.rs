//! Divides a path of curves at its corners, and joins what becomes of the stretches between them.

use std::ops::Range;

use super::splines::{Count, Stretch};
use crate::choices::Polylines;
use crate::fitted::Fitted;
use crate::path::Path;
use crate::run::SMOOTH;
use crate::settings::FitSettings;

/// Rounding makes no sharper break.
const SHARPEST_ROUNDED: f64 = 3f64.to_radians();

/// The path with the lines and arcs that its curves stand for. None if there is nothing to change or to remark.
pub fn restore_curves(path: &Path, settings: &FitSettings, count: Count) -> Option<Fitted> {
    path.pieces.iter().find(|piece| piece.is_curve())?;
    let total = path.pieces.len();
    let mut bounds: Vec<usize> = (0..total).filter(|&index| !goes_on_at(path, index, settings)).collect();
    let is_loop = bounds.is_empty();
    bounds.extend(is_loop.then_some(0));
    bounds.push(bounds[0] + total);
    let ranges = || bounds.windows(2).map(|pair| pair[0]..pair[1]);
    let restore = |range: Range<usize>| {
        let has_curve = range.clone().any(|index| path.pieces[index % total].is_curve());
        (has_curve && may_change(path, range.start, settings))
            .then(|| Stretch::new(path, range, is_loop, settings))??
            .restore(count)
    };
    let restored: Vec<Option<Fitted>> = ranges().map(restore).collect();
    restored.iter().flatten().next()?;
    let in_path = |(range, restored): (Range<usize>, Option<Fitted>)| {
        let mut own = restored.unwrap_or_default();
        own.sources.iter_mut().for_each(|source| *source = ((range.start + *source as usize) % total) as u32);
        if own.pieces.is_empty() {
            own.reserve(range.len());
            for index in range.map(|index| index % total) {
                own.push(path.pieces[index].clone(), index as u32, path.errors.get(index).copied().unwrap_or(0.0));
            }
        }
        own
    };
    Some(Fitted::joined(ranges().zip(restored).map(in_path).collect()).with_first_source_first())
}

/// Drawn arcs stay, and so does whatever has been restored already.
fn may_change(path: &Path, index: usize, settings: &FitSettings) -> bool {
    let piece = &path.pieces[index];
    let is_line = piece.is_line() && settings.polylines != Polylines::Keep && piece.start() != piece.end();
    (piece.is_curve() || is_line) && path.errors.get(index).is_none_or(|&error| error == 0.0)
}

/// Whether the piece `index` is in one stretch with the one before it.
fn goes_on_at(path: &Path, index: usize, settings: &FitSettings) -> bool {
    let before = (index + path.pieces.len() - 1) % path.pieces.len();
    let pair = [&path.pieces[before], &path.pieces[index]];
    let sharpest = SHARPEST_ROUNDED.min(settings.corner_angle.max(SMOOTH));
    (path.closed || index > 0)
        && pair.iter().any(|piece| piece.is_curve())
        && [before, index].into_iter().all(|own| may_change(path, own, settings))
        && path.companies.get(before) == path.companies.get(index)
        && (pair[0].end_tangent() - pair[1].start_tangent()).hypot() <= sharpest
}
