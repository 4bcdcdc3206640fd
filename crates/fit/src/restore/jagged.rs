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
    let mut steps = Vec::new();
    let (mut before, mut first) = (0.0, None);
    for pair in pieces.windows(2) {
        let [arriving, leaving] = [&pair[0], &pair[1]].map(|piece| piece.end() - piece.start());
        let across = arriving.cross(leaving);
        if across * std::mem::replace(&mut before, across) < 0.0 {
            // Half of a stair's height lies to each side of the design. A gentle kink shows only a part of its noise.
            let height = across.abs() / arriving.hypot().max(leaving.hypot());
            let is_stair = arriving.dot(leaving) < across.abs() / 4.0;
            if height > tolerance && height <= HIGHEST_STEP {
                steps.push(if is_stair { height } else { 2.0 * height });
                first.get_or_insert(pair[0].end());
            }
        }
    }
    let at = first.filter(|_| steps.len() >= FEWEST_REVERSALS.max((LEAST_SHARE * pieces.len() as f64) as usize))?;
    let rank = steps.len() * 9 / 10;
    Some((at, ABOVE_STEPS * *steps.select_nth_unstable_by(rank, f64::total_cmp).1))
}
