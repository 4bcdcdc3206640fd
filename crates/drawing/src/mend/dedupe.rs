//! Drops what is drawn twice, but not the edge that two closed parts share.
//!
//! The contours are ranked, and each loses the stretches that a better one draws too. A closed loop loses them only if
//! it is a copy as a whole. If it merely lies against another, each of the two parts needs that edge.

use std::cmp::Reverse;
use std::collections::HashMap;

use arcwise_geom::{Endpoint, Overlap, Overlaps, Piece, Region, Sets, Spot, each_cluster, path_length};
use kurbo::{Point, Vec2};

use crate::{ContourId, Drawing, DrawnContour, StyleId};

/// How many contours are tried as the one of which a loop is a copy.
const MOST_ORIGINALS: usize = 16;
/// A loop that runs along itself for this share of its length is a line drawn there and back.
const RETRACED: f64 = 0.45;

/// What becomes of an edge that two closed parts share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SharedEdges {
    Keep,
    CutOnce,
}

/// A place that is drawn twice.
pub struct Doubled {
    pub at: Point,
    pub style: StyleId,
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Dropped,
    /// It was farther from what stays than the tolerance, and only a job drops that.
    Crumb,
    /// It is still there, because two closed parts share it.
    Shared,
}

#[derive(Default)]
pub struct Deduped {
    pub zero_length: usize,
    pub doubled: Vec<Doubled>,
    /// How far what was dropped is from what stays.
    pub distance: f64,
}

/// A doubled stretch of the contour at `owner` in the order.
struct Doubling {
    owner: usize,
    overlap: Overlap,
    is_shared: bool,
}

/// Paths of one layer, colour and line type are one if they are within `tolerance` of each other.
pub fn dedupe(drawing: &mut Drawing, tolerance: f64, shared_edges: SharedEdges) -> Deduped {
    let mut deduped = Deduped { zero_length: drop_dots(drawing), ..Deduped::default() };
    let order = by_rank(drawing, tolerance);
    let contours: Vec<&DrawnContour> = order.iter().map(|&id| &drawing.contours[id]).collect();
    let group = |owner: usize| contours[owner].mending_group() << 2 | contours[owner].visibility as u64;
    let mut overlaps = Overlaps::new(&paths_of(&contours), tolerance, group);
    let mut stretches = Vec::new();
    for (owner, contour) in contours.iter().enumerate().filter(|(_, contour)| may_go(contour)) {
        let found = doubled_stretches(&overlaps, owner, contour.is_loop());
        if !found.is_empty() {
            let gone = found.iter().filter(|stretch| !stretch.is_shared || shared_edges == SharedEdges::CutOnce);
            overlaps.remove(owner, gone.map(|stretch| (stretch.overlap.from, stretch.overlap.to)));
            stretches.extend(found);
        }
    }
    mark_shared_loose_edges(&contours, &overlaps, &mut stretches, tolerance);

    let mut remainders = Vec::new();
    for own in stretches.chunk_by(|a, b| a.owner == b.owner) {
        let owner = own[0].owner;
        let mut dropped = Vec::new();
        for &Doubling { overlap, is_shared, .. } in own {
            let at = overlaps.middle_of(owner, &overlap).point;
            let is_kept = is_shared && shared_edges == SharedEdges::Keep;
            let fate = if is_kept { Fate::Shared } else { Fate::Dropped };
            deduped.doubled.push(Doubled { at, style: contours[owner].style, fate });
            if !is_kept {
                deduped.distance = deduped.distance.max(overlap.distance);
                dropped.push(overlap);
            }
        }
        if !dropped.is_empty() {
            remainders.push((order[owner], overlaps.remainder(owner, &dropped, contours[owner].is_loop())));
        }
    }
    for (id, paths) in remainders {
        drawing.contours[id].remove();
        let removed = drawing.contours[id].clone();
        let mut rest = paths.into_iter().map(|pieces| removed.with_pieces(pieces));
        if let Some(first) = rest.next() {
            drawing.contours[id] = first;
        }
        drawing.contours.extend(rest);
    }
    deduped
}

pub fn paths_of<'a>(contours: &[&'a DrawnContour]) -> Vec<&'a [Piece]> {
    contours.iter().map(|contour| &contour.pieces[..]).collect()
}

fn may_go(contour: &DrawnContour) -> bool {
    contour.lock.is_none() && !contour.stays_whole
}

fn drop_dots(drawing: &mut Drawing) -> usize {
    let mut count = 0;
    for contour in &mut drawing.contours {
        let is_free = may_go(contour) && !drawing.spaces[contour.space].is_annotation();
        if is_free && !contour.is_removed() && contour.is_dot() {
            contour.remove();
            count += 1;
        }
    }
    count
}

/// Of two copies, the earlier stays: one that is locked, else closed, else in fewer pieces for its length, as a circle
/// or a spline is beside its flattened copy, else longer.
pub fn by_rank(drawing: &Drawing, tolerance: f64) -> Vec<ContourId> {
    let is_outline = |contour: &DrawnContour| !contour.is_removed() && !drawing.space_of(contour).is_annotation();
    let mut order: Vec<ContourId> =
        (0..drawing.contours.len()).map(ContourId::new).filter(|&id| is_outline(&drawing.contours[id])).collect();
    order.sort_by_cached_key(|&id| {
        let contour = &drawing.contours[id];
        let length = path_length(&contour.pieces);
        let piece_size =
            if contour.is_loop() { (length / contour.pieces.len() as f64).log2().floor() as i32 } else { 0 };
        (may_go(contour), !contour.is_loop(), Reverse(piece_size), Reverse((length / (5.0 * tolerance)).round() as u64))
    });
    order
}

fn doubled_stretches(overlaps: &Overlaps, owner: usize, is_loop: bool) -> Vec<Doubling> {
    let all = overlaps.of(owner);
    if all.is_empty() {
        return Vec::new();
    }
    let mut found = overlaps.stretches(owner, &all);
    let mut is_shared = is_loop;
    if is_loop {
        let retraced: f64 = overlaps.stretches(owner, &drawn_by(&all, owner)).iter().map(|own| own.to - own.from).sum();
        if let Some(original) = original(overlaps, owner, &all) {
            found = overlaps.stretches(owner, &drawn_by(&all, original));
            is_shared = false;
        } else if retraced > RETRACED * overlaps.paths[owner].length()
            || (overlaps.covers(owner, &all).is_some() && lies_on_another(overlaps, owner, &all))
        {
            is_shared = false;
        }
    }
    found.into_iter().map(|overlap| Doubling { owner, overlap, is_shared }).collect()
}

fn drawn_by(all: &[Overlap], by: usize) -> Vec<Overlap> {
    all.iter().filter(|overlap| overlap.by == by).copied().collect()
}

/// A contour that draws all of a loop by itself.
pub fn original(overlaps: &Overlaps, owner: usize, all: &[Overlap]) -> Option<usize> {
    let mut others = all.iter().map(|overlap| overlap.by).filter(|&by| by != owner).take(MOST_ORIGINALS);
    others.find(|&by| overlaps.covers(owner, &drawn_by(all, by)).is_some())
}

/// Whether a loop is on the same side of an edge as another that has that edge. Parts that share one lie side by side.
pub fn lies_on_another(overlaps: &Overlaps, owner: usize, all: &[Overlap]) -> bool {
    let region = |owner: usize| Region::of_arcs([overlaps.paths[owner].arcs()]);
    let inward = region(owner).area.signum() * 4.0 * overlaps.near;
    all.iter().filter(|overlap| overlap.by != owner).take(MOST_ORIGINALS).any(|overlap| {
        let pose = overlaps.middle_of(owner, overlap);
        region(overlap.by).winding(pose.point + pose.tangent.turn_90() * inward) != 0
    })
}

/// Closed parts that are drawn as loose pieces show only in how many ends meet, as each part brings two:
///
/// ```text
///   ----+----      Four ends meet at the top of the doubled edge, and two of them lead elsewhere. So it is
///       ||         shared. On a mere copy of an edge, three would meet.
/// ```
fn mark_shared_loose_edges(contours: &[&DrawnContour], overlaps: &Overlaps, stretches: &mut [Doubling], near: f64) {
    let loose: Vec<usize> = (0..stretches.len()).filter(|&i| !contours[stretches[i].owner].is_loop()).collect();
    if loose.is_empty() {
        return;
    }
    let mut spots = Vec::new();
    let mut directions = Vec::new();
    let mut add = |contour: &DrawnContour, point: Point, direction: Vec2| {
        spots.push(Spot { point, group: contour.mending_group(), id: directions.len() });
        directions.push(direction);
    };
    for &Doubling { owner, overlap, .. } in loose.iter().map(|&i| &stretches[i]) {
        for end in Endpoint::BOTH {
            let pose = overlaps.paths[owner].pose(end.pick([overlap.from, overlap.to]), end);
            add(contours[owner], pose.point, pose.tangent * end.pick([1.0, -1.0]));
        }
    }
    for contour in contours.iter().filter(|contour| !contour.is_loop()) {
        for piece in &contour.pieces {
            add(contour, piece.start(), piece.start_tangent());
            add(contour, piece.end(), -piece.end_tangent());
        }
    }

    let mut runs = Sets::new(loose.len());
    let mut tips = Vec::new();
    each_cluster(&mut spots, near / 10.0, &mut |junction| {
        let (doubled, ends) = junction.split_at(junction.partition_point(|spot| spot.id < 2 * loose.len()));
        if let [tip] = doubled {
            let leads_elsewhere = |end: &Spot<usize>| (directions[end.id] - directions[tip.id]).hypot() > 1e-2;
            tips.push((tip.id / 2, ends.len() % 2 == 0 && ends.iter().any(leads_elsewhere)));
        }
        for pair in doubled.windows(2) {
            runs.unite(pair[0].id / 2, pair[1].id / 2);
        }
    });
    let mut is_shared: HashMap<usize, bool> = HashMap::new();
    for (stretch, holds_parts) in tips {
        *is_shared.entry(runs.root(stretch)).or_insert(true) &= holds_parts;
    }
    for (position, &index) in loose.iter().enumerate() {
        stretches[index].is_shared = is_shared.get(&runs.root(position)) == Some(&true);
    }
}
