//! Drops what is drawn twice, but not the edge that two closed parts share.

use std::cmp::Reverse;
use std::collections::HashMap;

use kurbo::{Point, Vec2};

use crate::drawing::{ContourId, Drawing, DrawnContour, StyleId};
use crate::geometry::{Endpoint, Overlap, Overlaps, Piece, Region, Sets, Spot, each_cluster, path_length};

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
    /// Whether it is still there, because two closed parts share it.
    pub is_kept: bool,
}

#[derive(Default)]
pub struct Deduped {
    pub zero_length: usize,
    pub doubled: Vec<Doubled>,
    /// How far what was dropped is from what stays.
    pub distance: f64,
}

/// A doubled stretch of the contour at `owner` in the order.
struct Stretch {
    owner: usize,
    overlap: Overlap,
    is_shared: bool,
}

/// Paths of one layer, colour and line type are one if they are within `tolerance` of each other. An open one can
/// share an edge only if it `may_be_edge` of a part.
pub fn dedupe(
    drawing: &mut Drawing,
    tolerance: f64,
    shared_edges: SharedEdges,
    may_be_edge: impl Fn(ContourId) -> bool,
) -> Deduped {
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
    for stretch in stretches.iter_mut().filter(|stretch| !contours[stretch.owner].is_loop()) {
        stretch.is_shared &= may_be_edge(order[stretch.owner]);
    }

    let mut remainders = Vec::new();
    for own in stretches.chunk_by(|a, b| a.owner == b.owner) {
        let (owner, mut dropped) = (own[0].owner, Vec::new());
        for &Stretch { overlap, is_shared, .. } in own {
            let at = overlaps.paths[owner].pose(overlap.from.midpoint(overlap.to), Endpoint::Start).point;
            let is_kept = is_shared && shared_edges == SharedEdges::Keep;
            deduped.doubled.push(Doubled { at, style: contours[owner].style, is_kept });
            if !is_kept {
                deduped.distance = deduped.distance.max(overlap.distance);
                dropped.push(overlap);
            }
        }
        if !dropped.is_empty() {
            remainders.push((order[owner], paths_between(&overlaps, owner, contours[owner], &dropped)));
        }
    }
    for (id, paths) in remainders {
        let empty = DrawnContour { closed: false, ..drawing.contours[id].with_pieces(Vec::new()) };
        let mut rest = paths.into_iter().map(|pieces| empty.with_pieces(pieces));
        drawing.contours[id] = rest.next().unwrap_or_else(|| empty.clone());
        drawing.contours.extend(rest);
    }
    deduped
}

/// Drops each closed cut that lies on others, which between them draw all of it, in whatever layers and colours. As with
/// the faces of a drawn cube, no order could cut all of them before their material is loose.
pub fn drop_redrawn_loops(drawing: &mut Drawing, tolerance: f64) {
    let mut order = by_rank(drawing, tolerance);
    order.retain(|&id| drawing.contours[id].closed && !drawing.is_mark(&drawing.contours[id]));
    let contours: Vec<&DrawnContour> = order.iter().map(|&id| &drawing.contours[id]).collect();
    if contours.iter().all(|contour| contour.style == contours[0].style) {
        return;
    }
    let overlaps = Overlaps::new(&paths_of(&contours), tolerance, |_| 0);
    let is_redrawn = |&owner: &usize| {
        let all = overlaps.of(owner);
        overlaps.covers(owner, &all).is_some()
            && original(&overlaps, owner, &all).is_none()
            && lies_on_another(&overlaps, owner, &all)
    };
    let redrawn: Vec<usize> = (0..order.len()).filter(is_redrawn).collect();
    for owner in redrawn {
        drawing.contours[order[owner]].pieces.clear();
        drawing.notes.leave_out("outline that other colours cut in full", 1);
    }
    drawing.contours.retain(|contour| !contour.pieces.is_empty());
}

fn paths_of<'a>(contours: &[&'a DrawnContour]) -> Vec<&'a [Piece]> {
    contours.iter().map(|contour| &contour.pieces[..]).collect()
}

fn may_go(contour: &DrawnContour) -> bool {
    contour.lock.is_none() && !contour.stays_whole
}

fn drop_dots(drawing: &mut Drawing) -> usize {
    let mut count = 0;
    for contour in &mut drawing.contours {
        let is_free = may_go(contour) && !drawing.spaces[contour.space].is_annotation();
        if is_free && !contour.pieces.is_empty() && contour.is_dot() {
            *contour = contour.with_pieces(Vec::new());
            count += 1;
        }
    }
    count
}

/// Of two copies, the earlier stays: one that is locked, else closed, else in fewer pieces for its length, as a circle
/// or a spline is beside its flattened copy, else longer.
fn by_rank(drawing: &Drawing, tolerance: f64) -> Vec<ContourId> {
    let is_outline = |contour: &DrawnContour| !contour.pieces.is_empty() && !drawing.space_of(contour).is_annotation();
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

fn doubled_stretches(overlaps: &Overlaps, owner: usize, is_loop: bool) -> Vec<Stretch> {
    let all = overlaps.of(owner);
    if all.is_empty() {
        return Vec::new();
    }
    let (mut found, mut is_shared) = (overlaps.stretches(owner, &all), is_loop);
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
    found.into_iter().map(|overlap| Stretch { owner, overlap, is_shared }).collect()
}

fn drawn_by(all: &[Overlap], by: usize) -> Vec<Overlap> {
    all.iter().filter(|overlap| overlap.by == by).copied().collect()
}

/// A contour that draws all of a loop by itself.
fn original(overlaps: &Overlaps, owner: usize, all: &[Overlap]) -> Option<usize> {
    let mut others = all.iter().map(|overlap| overlap.by).filter(|&by| by != owner).take(MOST_ORIGINALS);
    others.find(|&by| overlaps.covers(owner, &drawn_by(all, by)).is_some())
}

/// Whether a loop is on the same side of an edge as another that has that edge. Parts that share one lie side by side.
fn lies_on_another(overlaps: &Overlaps, owner: usize, all: &[Overlap]) -> bool {
    let region = |owner: usize| Region::of_arcs([overlaps.paths[owner].arcs()]);
    let inward = region(owner).area.signum() * 4.0 * overlaps.near;
    all.iter().filter(|overlap| overlap.by != owner).take(MOST_ORIGINALS).any(|overlap| {
        let pose = overlaps.paths[owner].pose(overlap.from.midpoint(overlap.to), Endpoint::Start);
        region(overlap.by).winding(pose.point + pose.tangent.turn_90() * inward) != 0
    })
}

/// What is left of a contour between the `dropped` stretches.
fn paths_between(overlaps: &Overlaps, owner: usize, contour: &DrawnContour, dropped: &[Overlap]) -> Vec<Vec<Piece>> {
    let length = overlaps.paths[owner].length();
    let starts = std::iter::once(0.0).chain(dropped.iter().map(|overlap| overlap.to));
    let ends = dropped.iter().map(|overlap| overlap.from).chain([length]);
    let mut paths: Vec<Vec<Piece>> =
        starts.zip(ends).map(|stretch| overlaps.paths[owner].pieces_between(stretch)).collect();
    if contour.is_loop() {
        let mut first = paths.remove(0);
        let last = paths.len() - 1;
        paths[last].append(&mut first);
    }
    paths.retain(|path| !path.is_empty());
    paths
}

/// Closed parts drawn as loose pieces show only in how many ends meet. A doubled stretch is a shared edge when, at
/// each of its tips, the ends pair up now, would not without it, and include one that leads elsewhere.
fn mark_shared_loose_edges(contours: &[&DrawnContour], overlaps: &Overlaps, stretches: &mut [Stretch], near: f64) {
    let loose: Vec<usize> = (0..stretches.len()).filter(|&i| !contours[stretches[i].owner].is_loop()).collect();
    if loose.is_empty() {
        return;
    }
    let (mut spots, mut directions) = (Vec::new(), Vec::new());
    let mut add = |contour: &DrawnContour, point: Point, direction: Vec2| {
        spots.push(Spot { point, group: contour.mending_group(), id: directions.len() });
        directions.push(direction);
    };
    for &Stretch { owner, overlap, .. } in loose.iter().map(|&i| &stretches[i]) {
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

    let (mut runs, mut tips) = (Sets::new(loose.len()), Vec::new());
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
