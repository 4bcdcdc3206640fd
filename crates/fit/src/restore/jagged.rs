//! Tells a path that is stairs or noise, without being told how noisy it is.

use arcwise_geom::Piece;
use kurbo::Point;

/// In mm. A higher step was drawn on purpose.
const HIGHEST_STEP: f64 = 0.4;
/// A jagged path changes its sense of bending at so many small steps…
const FEWEST_REVERSALS: usize = 24;
/// …which are this share of its vertices.
const LEAST_SHARE: f64 = 0.3;
/// The length to denoise is so many times the steps that are higher than most.
const ABOVE_STEPS: f64 = 1.25;

/// A place on a jagged path, and a length that denoises it.
pub fn jaggedness(pieces: &[Piece], tolerance: f64) -> Option<(Point, f64)> {
    if pieces.len() < FEWEST_REVERSALS {
        return None;
    }
    let small: Vec<Reversal> =
        reversals(pieces, tolerance).filter(|reversal| reversal.height <= HIGHEST_STEP).collect();
    let at =
        small.first().filter(|_| small.len() >= FEWEST_REVERSALS.max((LEAST_SHARE * pieces.len() as f64) as usize))?.at;
    // Half of a stair's height lies to each side of the design. A gentle kink shows only a part of its noise.
    let mut steps: Vec<f64> = small.iter().map(|step| step.height * if step.is_stair { 1.0 } else { 2.0 }).collect();
    let rank = steps.len() * 9 / 10;
    Some((at, ABOVE_STEPS * *steps.select_nth_unstable_by(rank, f64::total_cmp).1))
}

/// A vertex at which a path bends the other way than at the one before.
pub struct Reversal {
    at: Point,
    /// How far the shorter piece leads off the line of the longer.
    height: f64,
    is_stair: bool,
}

/// Those that are higher than `least`. Curves count as their chords.
pub fn reversals(pieces: &[Piece], least: f64) -> impl Iterator<Item = Reversal> {
    let mut before = 0.0;
    pieces.windows(2).filter_map(move |pair| {
        let [arriving, leaving] = [&pair[0], &pair[1]].map(|piece| piece.end() - piece.start());
        let across = arriving.cross(leaving);
        (across * std::mem::replace(&mut before, across) < 0.0).then_some(())?;
        let height = across.abs() / arriving.hypot().max(leaving.hypot());
        (height > least).then_some(Reversal {
            at: pair[0].end(),
            height,
            is_stair: arriving.dot(leaving) < across.abs() / 4.0,
        })
    })
}
