//! Finds the cuts that would add nothing to a job but a pierce: specks, and copies of other cuts.

use arcwise_geom::{Overlaps, Strands, Tolerances, path_length};

use super::dedupe::{Doubled, Fate, by_rank, lies_on_another, original, paths_of};
use super::end_index::EndIndex;
use crate::{ContourId, Drawing, DrawnContour};

/// Drops what is shorter than the tolerance, and short stubs that stay within a slip of a cut. Returns how many.
/// A short path that links two others at its ends stays.
pub fn drop_stubs(drawing: &mut Drawing, tolerances: Tolerances) -> usize {
    let length = |contour: &DrawnContour| path_length(&contour.pieces);
    let is_stub = |contour: &DrawnContour| !contour.closed && length(contour) <= tolerances.slip;
    // A coarse tolerance makes no crumb of a hole.
    let is_short = |contour: &DrawnContour| length(contour) < tolerances.fit.min(tolerances.slip);
    if !drawing.contours.iter().any(|contour| is_short(contour) || is_stub(contour)) {
        return 0;
    }
    let crumbs = drawing.contours.iter().filter(|contour| !contour.closed && (is_short(contour) || is_stub(contour)));
    let ends = EndIndex::of(crumbs);
    let is_near = |&index: &usize| ends.may_be_near(&drawing.contours[index], tolerances.slip);
    let near: Vec<usize> = (0..drawing.contours.len()).filter(is_near).collect();
    let strands = Strands::new(near.iter().map(|&index| drawing.contours[index].strand()), tolerances.accuracy());
    // Only the counts of the crumbs themselves are right, and only those are asked for.
    let mut lone_ends = vec![0; drawing.contours.len()];
    for end in strands.lone_ends(tolerances.meets) {
        lone_ends[near[end.id.0]] += 1;
    }
    let before = drawing.contours.len();
    let mut lone_ends = lone_ends.into_iter();
    drawing.contours.retain(|contour| match lone_ends.next() {
        _ if contour.closed || length(contour) <= 2.0 * tolerances.meets => !is_short(contour),
        Some(0) => true,
        Some(1) => !is_short(contour) && !is_stub(contour),
        _ => !is_short(contour),
    });
    before - drawing.contours.len()
}

/// What becomes of a cut that others draw all along.
enum Repeat {
    /// It is a slip in one layer and colour, and goes.
    Near { distance: f64 },
    /// It is on another layer or in another colour, to which later software may give its own work. It stays.
    Copy,
    /// It is a loop that lies on several others, as the faces of a drawn cube do. No order could cut all of them
    /// before their material is loose, so it goes.
    Redrawn,
}

/// Drops or flags each cut that lies within a slip of others all along, in whatever layers and colours. Returns the
/// places of the near copies that went, and how far the farthest was from what stays.
pub fn settle_copies(drawing: &mut Drawing, tolerances: Tolerances) -> (Vec<Doubled>, f64) {
    let mut order: Vec<ContourId> = by_rank(drawing, tolerances.fit);
    order.retain(|&id| !drawing.is_mark(&drawing.contours[id]));
    let contours: Vec<&DrawnContour> = order.iter().map(|&id| &drawing.contours[id]).collect();
    let mut overlaps = Overlaps::with_others(&paths_of(&contours), tolerances.slip);
    let mut repeats = Vec::new();
    for (owner, &id) in order.iter().enumerate() {
        if let Some(repeat) = repeat(&overlaps, &contours, owner, tolerances) {
            // What goes must not count for later paths. A row of close hatch lines would otherwise vanish whole.
            overlaps.remove(owner, [(0.0, overlaps.paths[owner].length())]);
            repeats.push((id, repeat));
        }
    }

    let mut dropped = Vec::new();
    let mut farthest = 0.0f64;
    for (id, repeat) in repeats {
        let contour = &mut drawing.contours[id];
        match repeat {
            Repeat::Copy => contour.is_copy = true,
            Repeat::Near { distance } => {
                dropped.push(Doubled { at: contour.pieces[0].middle(), style: contour.style, fate: Fate::Crumb });
                farthest = farthest.max(distance);
                contour.remove();
            }
            Repeat::Redrawn => {
                drawing.notes.leave_out("outline that other colours cut in full", 1);
                contour.remove();
            }
        }
    }
    drawing.contours.retain(|contour| !contour.is_removed());
    (dropped, farthest)
}

fn repeat(overlaps: &Overlaps, contours: &[&DrawnContour], owner: usize, tolerances: Tolerances) -> Option<Repeat> {
    let mut all = overlaps.of(owner);
    let distance = overlaps.covers(owner, &all)?;
    let is_peer = |other: usize| contours[other].mending_group() == contours[owner].mending_group();
    if contours[owner].closed {
        return match original(overlaps, owner, &all) {
            Some(other) if is_peer(other) => Some(Repeat::Near { distance }),
            Some(_) => Some(Repeat::Copy),
            None => lies_on_another(overlaps, owner, &all).then_some(Repeat::Redrawn),
        };
    }
    all.retain(|overlap| is_peer(overlap.by));
    match overlaps.covers(owner, &all) {
        None => Some(Repeat::Copy),
        // What is nearer has been kept as the edge of a second part.
        Some(distance) => (distance > tolerances.twins()).then_some(Repeat::Near { distance }),
    }
}
