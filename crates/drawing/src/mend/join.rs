//! Makes one contour of each chain.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Endpoint, Index, Tolerances, parallel, path_length};

use super::chain::Chains;
use crate::{Drawing, Form, connect};

/// How far a contour moves, at most, when both its ends move by one.
const SPREAD: f64 = 2.0;

/// Makes the ends that `join` will link meet exactly, and returns how far that may have moved anything.
/// This comes before the fit, so that it can be charged to the tolerance.
pub fn snap_ends(drawing: &mut Drawing, tolerance: f64) -> f64 {
    let mut widest = 0.0f64;
    for chain in Chains::for_joining(drawing, tolerance).iter() {
        let closing = (chain.closed && !chain.first(&drawing.contours).closed)
            .then(|| [chain.links[chain.links.len() - 1], chain.links[0]]);
        for [before, after] in chain.links.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing) {
            let ends = [before.end(Endpoint::End), after.end(Endpoint::Start)];
            let points = ends.map(|end| drawing.contours[end.contour].end(end.which).point);
            if points[0] != points[1] {
                // The longer piece turns less when its end moves.
                let [first, second] = ends.map(|end| drawing.contours[end.contour].piece_at(end.which).length());
                let (moved, target) = if second >= first { (ends[1], points[0]) } else { (ends[0], points[1]) };
                drawing.contours[moved.contour].move_end(moved.which, target);
                widest = widest.max(points[0].distance(points[1]));
            }
        }
    }
    SPREAD * widest
}

/// Moves the pieces of each chain into the first of its contours, as one polyline.
pub fn join(drawing: &mut Drawing, tolerance: f64) {
    join_chains(&Chains::for_joining(drawing, tolerance), drawing);
}

/// For a drawing that lies all on the sheet: makes one polyline of each chain that has no branch, and closes those
/// that come back to their start. Returns the farthest that an end moved to meet the next.
pub fn close_loops(drawing: &mut Drawing, tolerances: Tolerances) -> f64 {
    join_chains(&Chains::unbranched(&drawing.contours, tolerances.noise, tolerances.meets), drawing);
    drawing.contours.retain(|contour| !contour.is_dot());
    for contour in drawing.contours.iter_mut().filter(|contour| !contour.closed) {
        let comes_back = contour.ends().is_some_and(|[start, end]| start.distance(end) <= tolerances.noise);
        contour.closed = comes_back && path_length(&contour.pieces) > 4.0 * tolerances.noise;
    }
    drawing.contours.iter_mut().map(connect).fold(0.0, f64::max)
}

fn join_chains(chains: &Chains, drawing: &mut Drawing) {
    for chain in chains.iter() {
        let first = chain.first(&drawing.contours);
        let is_whole =
            chain.links.len() == 1 && (first.form == Form::Polyline || (first.closed && first.pieces.len() == 1));
        if is_whole || first.lock.is_some() || drawing.space_of(first).is_annotation() {
            continue;
        }
        let pieces = chain.pieces(&drawing.contours).into_owned();
        let mut owner = chain.links[0].contour;
        for link in chain.links {
            drawing.contours[link.contour].remove();
            owner = owner.min(link.contour);
        }
        let contour = &mut drawing.contours[owner];
        contour.pieces = pieces;
        contour.closed = chain.closed;
        contour.form = Form::Polyline;
    }
}

/// Puts contours in the order of a Hilbert curve, in the list and in memory. Neighbours are then cut one after the
/// other, and the steps that follow find them in the cache.
pub fn sort_by_place(drawing: &mut Drawing) {
    let contours = &drawing.contours;
    let index = Index::of_points(contours.iter().map(|contour| contour.ends().unwrap_or_default()[0]));
    drawing.contours = parallel::map(Grain::Fine, index.spatial_order(), |&place| contours[place].clone());
}
