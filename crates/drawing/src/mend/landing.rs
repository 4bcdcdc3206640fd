//! Puts the end of a cut on the cut that it all but meets, where the fit then keeps it.

use arcwise_geom::{Piece, Place, Strands, Tolerances, number_key};

use super::end_index::EndIndex;
use super::gaps::{Closed, MOST_CHANGE};
use crate::Drawing;

/// Moves each lone end onto the nearest cut within `reach`, of any layer. That cut gets a vertex there, since a curve
/// that is fitted without one would leave the end by up to the tolerance.
pub fn land_ends(drawing: &mut Drawing, reach: f64, tolerances: Tolerances) -> Closed {
    let cuts = cuts_at_open_ends(drawing, reach.max(tolerances.meets));
    let mut closed = Closed::default();
    if cuts.is_empty() {
        return closed;
    }
    let strands = Strands::new(cuts.iter().map(|&index| drawing.contours[index].strand()), tolerances.accuracy());
    let ends = strands.unpaired_ends(tolerances.noise);
    let mut is_unpaired = vec![[false; 2]; cuts.len()];
    for (path, end) in ends.iter().map(|end| end.id) {
        is_unpaired[path][end.pick([0, 1])] = true;
    }
    // Two such ends that `close_gaps` has left apart lie side by side, and each would land where the other was.
    let is_by_unpaired_end = |&Place { path, at }: &Place| {
        let [start, end] = is_unpaired[path];
        (start && at <= 2.0 * reach) || (end && strands.paths[path].length() - at <= 2.0 * reach)
    };

    let mut moves = Vec::new();
    let mut landings: Vec<Place> = Vec::new();
    for (end, place) in ends.iter().zip(strands.nearest_places(&ends, reach)) {
        let Some(place) = place.filter(|place| !is_by_unpaired_end(place)) else { continue };
        let (path, which) = end.id;
        let target = strands.point_at(place);
        let distance = target.distance(end.point);
        if distance <= MOST_CHANGE * drawing.contours[cuts[path]].piece_at(which).length() {
            moves.push((cuts[path], which, target, distance));
            landings.push(place);
        }
    }
    landings.sort_by_key(|place| (place.path, number_key(place.at)));
    let with_vertices = |places: &[Place]| Some((cuts[places[0].path], parted_at(&strands, places)?));
    let parted: Vec<_> = landings.chunk_by(|a, b| a.path == b.path).filter_map(with_vertices).collect();

    for (index, pieces) in parted {
        drawing.contours[index].pieces = pieces;
    }
    for (index, which, target, distance) in moves {
        drawing.contours[index].move_end(which, target);
        if distance > tolerances.meets {
            closed.add(distance);
        } else {
            closed.distance = closed.distance.max(distance);
        }
    }
    closed
}

/// The open cuts, and the closed ones that may come within `reach` of their ends.
fn cuts_at_open_ends(drawing: &Drawing, reach: f64) -> Vec<usize> {
    let is_cut = |&index: &usize| !drawing.is_mark(&drawing.contours[index]) && !drawing.contours[index].is_copy;
    let mut cuts: Vec<usize> = (0..drawing.contours.len()).filter(is_cut).collect();
    let open = cuts.iter().map(|&index| &drawing.contours[index]).filter(|contour| !contour.closed);
    let ends = EndIndex::of(open);
    cuts.retain(|&index| {
        let contour = &drawing.contours[index];
        !contour.closed || ends.may_be_near(contour, 2.0 * reach)
    });
    cuts
}

/// The pieces of a path, with a vertex at each of its sorted `places`. None for a lone line, arc or circle, which no
/// fit moves.
fn parted_at(strands: &Strands, places: &[Place]) -> Option<Vec<Piece>> {
    let path = &strands.paths[places[0].path];
    if matches!(path.pieces, [only] if !only.is_curve()) {
        return None;
    }
    let stops: Vec<f64> = [0.0].into_iter().chain(places.iter().map(|place| place.at)).chain([path.length()]).collect();
    Some(stops.windows(2).flat_map(|pair| path.pieces_between((pair[0], pair[1]))).collect())
}
