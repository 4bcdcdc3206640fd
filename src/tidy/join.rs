//! Makes one contour of each chain, and puts contours in the order in which they should be cut.

use rayon::prelude::*;

use super::{Chains, Index, nests};
use crate::drawing::{Drawing, Form};
use crate::geometry::reverse_path;

/// How far a contour moves, at most, when both its ends move by one.
const SPREAD: f64 = 2.0;

/// Makes the ends that `join` will link meet exactly, and returns how far that may have moved anything.
/// This comes before the fit, so that it can be charged to the tolerance.
pub fn weld(drawing: &mut Drawing, tolerance: f64) -> f64 {
    let mut widest = 0.0f64;
    for chain in Chains::for_joining(drawing, tolerance).iter() {
        let closing = (chain.closed && !chain.first(&drawing.contours).closed)
            .then(|| [chain.links[chain.links.len() - 1], chain.links[0]]);
        for [before, after] in chain.links.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing) {
            let ends = [(before, 1), (after, 0)]
                .map(|(link, side)| (link.contour as usize, side ^ usize::from(link.is_reversed)));
            let points = ends.map(|(contour, side)| drawing.contours[contour].ends().unwrap_or_default()[side]);
            if points[0] != points[1] {
                // The longer piece turns less when its end moves.
                let [first, second] = ends.map(|(contour, side)| drawing.contours[contour].piece_at(side).length());
                let moved = usize::from(second >= first);
                let (contour, side) = (&mut drawing.contours[ends[moved].0], ends[moved].1);
                contour.move_end(side, points[1 - moved]);
                widest = widest.max(points[0].distance(points[1]));
            }
        }
    }
    SPREAD * widest
}

/// Moves the pieces of each chain into the first of its contours, as one polyline.
pub fn join(drawing: &mut Drawing, tolerance: f64) {
    for chain in Chains::for_joining(drawing, tolerance).iter() {
        let first = chain.first(&drawing.contours);
        let is_whole =
            chain.links.len() == 1 && (first.form == Form::Polyline || (first.closed && first.pieces.len() == 1));
        if is_whole || first.lock.is_some() || drawing.space_of(first).is_annotation() {
            continue;
        }
        let pieces = chain.pieces(&drawing.contours).into_owned();
        let mut owner = usize::MAX;
        for index in chain.links.iter().map(|link| link.contour as usize) {
            (drawing.contours[index].pieces, drawing.contours[index].changed) = (Vec::new(), true);
            owner = owner.min(index);
        }
        let contour = &mut drawing.contours[owner];
        (contour.pieces, contour.closed, contour.form) = (pieces, chain.closed, Form::Polyline);
    }
}

/// Puts contours in the order of a Hilbert curve, in the list and in memory. Neighbours are then cut one after the
/// other, and the steps that follow find them in the cache.
pub fn order_by_place(drawing: &mut Drawing) {
    let contours = &drawing.contours;
    let index = Index::of_points(contours.iter().map(|contour| contour.ends().unwrap_or_default()[0]));
    drawing.contours = index.spatial_order().par_iter().map(|&place| contours[place].clone()).collect();
}

/// Open contours first, then closed ones from the innermost out, so that nothing drops from the sheet before its
/// holes are cut. Outlines run counter-clockwise and holes clockwise.
pub fn order_for_cutting(drawing: &mut Drawing) {
    let contours = std::mem::take(&mut drawing.contours).into_iter().filter(|contour| !contour.pieces.is_empty());
    let (loops, open): (Vec<_>, Vec<_>) = contours.partition(|contour| contour.closed);
    let nests = nests(&loops.iter().map(|contour| &contour.pieces[..]).collect::<Vec<_>>());
    let mut loops: Vec<_> = loops.into_iter().zip(nests).collect();
    for (contour, _) in loops.iter_mut().filter(|(_, nest)| !nest.has_material_on_left()) {
        reverse_path(&mut contour.pieces);
    }
    loops.sort_by_key(|(_, nest)| std::cmp::Reverse(nest.depth));
    drawing.contours = open.into_iter().chain(loops.into_iter().map(|(contour, _)| contour)).collect();
}
