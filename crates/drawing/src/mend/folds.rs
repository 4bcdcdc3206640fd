//! Folds: an edge that goes on, comes back a little along itself, and goes on again. The beam would pass there three times.

use arcwise_geom::{ArcSeg, Piece};

use crate::Drawing;

/// Makes one line of each fold whose corners are within `width` of that line. Returns how many, and the largest move.
pub fn flatten_folds(drawing: &mut Drawing, width: f64) -> (usize, f64) {
    let (mut count, mut moved) = (0, 0.0f64);
    for contour in drawing.contours.iter_mut().filter(|contour| contour.pieces.len() >= 3) {
        let mut kept: Vec<Piece> = Vec::with_capacity(contour.pieces.len());
        for piece in std::mem::take(&mut contour.pieces) {
            kept.push(piece);
            if let Some((line, distance)) = kept.last_chunk().and_then(as_line).filter(|fold| fold.1 <= width) {
                kept.splice(kept.len() - 3.., [line.into()]);
                count += 1;
                moved = moved.max(distance);
            }
        }
        contour.pieces = kept;
    }
    (count, moved)
}

/// If the middle one of three lines goes back, the line from end to end, and how far their corners are from it.
fn as_line(pieces: &[Piece; 3]) -> Option<(ArcSeg, f64)> {
    let line = ArcSeg::line(pieces[0].start(), pieces[2].end());
    let [from, to] = [pieces[1].start(), pieces[1].end()];
    let is_fold = pieces.iter().all(Piece::is_line) && line.chord().dot(to - from) < 0.0;
    is_fold.then(|| (line, line.farthest_of(&[from, to])))
}
