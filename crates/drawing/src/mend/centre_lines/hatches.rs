//! Keeps the thin hatches of a DXF as fills, so that they can become lines. Other hatches are not cut.

use std::collections::HashSet;

use arcwise_geom::{Endpoint, Fault, Overlaps, Piece, reverse_path};

use super::body::thin_patches;
use super::replace::{WIDTH_SLACK, trace_patch};
use super::trace::Traced;
use crate::{Drawing, DrawnContour};

/// Each hatch has to be a fill of its edges, in their order. Those that `width` will replace stay fills, and lose the
/// outlines that are drawn along them. The others become outlines if there are no others, and are else left out.
pub fn keep_thin_hatches(drawing: &mut Drawing, width: f64, tolerance: f64) -> Result<(), Fault> {
    let has_outlines = drawing.contours.iter().any(|contour| contour.fill.is_none());
    drawing.contours = linked(std::mem::take(&mut drawing.contours), tolerance);
    let widest = width * (1.0 + WIDTH_SLACK);
    let mut patches = thin_patches(drawing, |index| drawing.contours[index].closed, widest, tolerance)?;
    patches.retain(|patch| !matches!(trace_patch(patch, widest), Traced::TooWide(_)));
    let thin: HashSet<usize> = patches.into_iter().flat_map(|patch| patch.contours).collect();
    let mut left_out = HashSet::new();
    for (_, contour) in drawing.contours.iter_mut().enumerate().filter(|(index, _)| !thin.contains(index)) {
        if let Some(fill) = contour.fill.take().filter(|_| has_outlines) {
            left_out.insert(fill.shape);
            contour.remove();
        }
    }
    drawing.contours.retain(|contour| !contour.is_removed());
    drawing.notes.leave_out("HATCH", left_out.len());
    if has_outlines && !thin.is_empty() {
        drop_boundaries(drawing, tolerance);
    }
    Ok(())
}

/// Joins the edges of each hatch into loops. An edge may run either way.
fn linked(contours: Vec<DrawnContour>, tolerance: f64) -> Vec<DrawnContour> {
    let mut linked: Vec<DrawnContour> = Vec::new();
    for mut contour in contours {
        let open = linked.last_mut().filter(|last| last.fill.is_some() && last.fill == contour.fill && !last.closed);
        let Some(open) = open.filter(|_| !contour.closed) else {
            linked.push(contour);
            continue;
        };
        let ways = [Endpoint::End, Endpoint::Start].into_iter().flat_map(|own| Endpoint::BOTH.map(|next| (own, next)));
        let mut meeting =
            ways.filter(|&(own, next)| open.end(own).point.distance(contour.end(next).point) <= tolerance);
        let Some((own, next)) = meeting.next() else {
            linked.push(contour);
            continue;
        };
        if own == Endpoint::Start {
            reverse_path(&mut open.pieces);
        }
        if next == Endpoint::End {
            reverse_path(&mut contour.pieces);
        }
        contour.move_end(Endpoint::Start, open.end(Endpoint::End).point);
        open.pieces.append(&mut contour.pieces);
        let start = open.end(Endpoint::Start).point;
        if start.distance(open.end(Endpoint::End).point) <= tolerance {
            open.move_end(Endpoint::End, start);
            open.closed = true;
        }
    }
    linked
}

/// Most programs write a hatch's boundary as outlines too. On another layer, they may have their own work.
fn drop_boundaries(drawing: &mut Drawing, tolerance: f64) {
    let mut order: Vec<usize> = (0..drawing.contours.len()).collect();
    order.sort_by_key(|&index| drawing.contours[index].fill.is_none());
    let fills = order.partition_point(|&index| drawing.contours[index].fill.is_some());
    let paths: Vec<&[Piece]> = order.iter().map(|&index| &drawing.contours[index].pieces[..]).collect();
    let overlaps = Overlaps::new(&paths, tolerance, |_| 0);
    let layer = |path: usize| drawing.layer_of(&drawing.contours[order[path]]);
    let is_boundary = |&path: &usize| {
        let mut by_fills = overlaps.of(path);
        by_fills.retain(|overlap| overlap.by < fills && layer(overlap.by) == layer(path));
        overlaps.covers(path, &by_fills).is_some()
    };
    let boundaries: Vec<usize> = (fills..order.len()).filter(is_boundary).map(|path| order[path]).collect();
    drawing.drop_contours(boundaries.iter().copied());
    drawing.notes.leave_out("boundary of a thin hatch", boundaries.len());
}
