//! Keeps the torch off pieces that have been cut, as they may have tipped up.

use std::collections::HashMap;

use arcwise_geom::parallel::{self, Grain};
use arcwise_geom::{ArcSeg, Detour, Index, Region, runs_over};
use kurbo::Point;

use super::sheet::{Cut, Sheet};

/// In mm, beside the cut.
const CLEARANCE: f64 = 1.0;
/// A way round is short if it is at most so many times as long as the straight one, and so many mm more.
const LONGEST_FACTOR: f64 = 2.0;
const LONGEST_EXTRA: f64 = 40.0;
/// How closely the edges of pieces are followed, in mm.
const ROUGHLY: f64 = 0.01;

/// Gives each cut the bends of the travel that leads to it.
pub fn go_round_loose_pieces(sheet: &mut Sheet) {
    let Some(bounds) = sheet.bounds() else { return };
    let pieces = loose_pieces(sheet);
    let index = Index::new(pieces.iter().map(|(_, region)| region.bounds));
    let bends = |(before, pair): (usize, &[Cut])| {
        let ends = [pair[0].ends()[1], pair[1].ends()[0]];
        let obstacle = |line: &ArcSeg| {
            let mut found = None;
            index.any_touching(line.bounds(), |piece| {
                let (freed_by, region) = &pieces[piece];
                found = (*freed_by <= before && runs_over(line, region)).then_some(region);
                found.is_some()
            });
            found
        };
        let longest = LONGEST_FACTOR * ends[0].distance(ends[1]) + LONGEST_EXTRA;
        Detour { clearance: CLEARANCE, bounds, longest }.find(ends, obstacle).unwrap_or_default()
    };
    let all: Vec<Vec<Point>> = parallel::map(Grain::Fine, sheet.cuts.windows(2).enumerate(), bends);
    sheet.cuts.iter_mut().skip(1).zip(all).for_each(|(cut, via)| cut.via = via);
}

/// Each with the position of the cut that frees it. What has a tab is held.
fn loose_pieces(sheet: &Sheet) -> Vec<(usize, Region)> {
    let mut pieces = Vec::new();
    let mut last_sides = HashMap::new();
    for (position, cut) in sheet.cuts.iter().enumerate().filter(|(_, cut)| !cut.is_mark() && !cut.is_tabbed) {
        if cut.path.closed {
            pieces.push((position, Region::new([&cut.path.pieces[..]], ROUGHLY)));
        } else if let Some(id) = cut.boundary() {
            last_sides.insert(id, position);
        }
    }
    for (id, boundary) in sheet.boundaries.iter().enumerate().filter(|(_, own)| own.gaps().next().is_none()) {
        if let Some(&position) = last_sides.get(&id) {
            pieces.push((position, Region::of_arcs([boundary.region.edges().iter().copied()])));
        }
    }
    pieces
}
