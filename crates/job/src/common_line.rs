//! The edges that two cuts have in common: finds them, or cuts them once.

use arcwise_drawing::{Observation, Styles, Trouble};
use arcwise_geom::{Overlaps, Piece, Tolerances, path_length};

use super::sheet::{Cut, CutKind, Path};
use super::tracing::Tidied;

fn paths_of<'a>(cuts: impl IntoIterator<Item = &'a Cut>) -> Vec<&'a [Piece]> {
    cuts.into_iter().map(|cut| &cut.path.pieces[..]).collect()
}

pub fn shared_edges(cuts: &[Cut], styles: &Styles, tolerances: Tolerances, has_kerf: bool) -> Vec<Observation> {
    let cuts: Vec<&Cut> = cuts.iter().filter(|cut| !matches!(cut.of, CutKind::Mark | CutKind::Copy)).collect();
    let paths = paths_of(cuts.iter().copied());
    // A noisy outline lies within a slip of itself all along, so a path has to come nearer to repeat itself.
    let searches =
        [Overlaps::with_others(&paths, tolerances.slip), Overlaps::new(&paths, tolerances.same, |own| own as u64)];
    let mut findings = Vec::new();
    for (owner, cut) in cuts.iter().enumerate() {
        for overlaps in &searches {
            for stretch in overlaps.stretches(owner, &overlaps.of(owner)) {
                let at = overlaps.middle_of(owner, &stretch).point;
                findings.push(Trouble::SharedEdge { has_kerf }.at(at, &styles[cut.path.style].layer));
            }
        }
    }
    findings
}

/// Of each stretch that is drawn twice, in whatever layers, the earlier cut keeps it.
pub fn cut_once(cuts: Vec<Cut>, tolerances: Tolerances, tidied: &mut Tidied) -> Vec<Cut> {
    // Marks are compared with marks only.
    let group = |index: usize| if cuts[index].is_mark() { 1 + cuts[index].path.mending_group() } else { 0 };
    let mut overlaps = Overlaps::new(&paths_of(&cuts), tolerances.slip, group);
    let mut kept = Vec::with_capacity(cuts.len());
    for (owner, cut) in cuts.iter().enumerate() {
        let doubled = overlaps.stretches(owner, &overlaps.of(owner));
        if cut.of == CutKind::Copy {
            tidied.duplicates_removed += 1;
            continue;
        }
        if doubled.is_empty() {
            kept.push(cut.clone());
            continue;
        }
        overlaps.remove(owner, doubled.iter().map(|stretch| (stretch.from, stretch.to)));
        tidied.duplicates_removed += doubled.len();
        tidied.largest_move = doubled.iter().map(|stretch| stretch.distance).fold(tidied.largest_move, f64::max);
        for pieces in overlaps.remainder(owner, &doubled, cut.path.closed) {
            let mut path = Path { closed: false, ..cut.path.with_pieces(pieces) };
            tidied.tidy(&mut path);
            // What is left between two stretches that all but meet would only get a pierce.
            if path_length(&path.pieces) > tolerances.twins() {
                kept.push(Cut::new(path, cut.of));
            }
        }
    }
    kept
}
