//! The side of each chain on which `--side` lets it deviate.

use crate::cut::nests;
use crate::drawing::{Drawing, SAME_POINT};
use crate::fit::Leeway;
use crate::geometry::Piece;
use crate::mend::{Chain, Chains};
use crate::options::Side;

/// For each chain, where its deviation may lie. Open chains have no side.
pub fn leeways(drawing: &mut Drawing, chains: &Chains, side: Side) -> Vec<Leeway> {
    let is_seen = |chain: &Chain| drawing.placements(chain.first(&drawing.contours)).next().is_some();
    let loops: Vec<usize> =
        (0..chains.len()).filter(|&index| is_seen(&chains.get(index)) && is_loop(chains.get(index), drawing)).collect();
    let paths: Vec<_> = loops.iter().map(|&index| chains.get(index).pieces(&drawing.contours)).collect();
    let mut sides = vec![Leeway::BothSides; chains.len()];
    for (&index, nest) in loops.iter().zip(nests(&paths.iter().map(|path| &path[..]).collect::<Vec<_>>())) {
        sides[index] = if nest.has_material_on_left() == (side == Side::Inside) { Leeway::Left } else { Leeway::Right };
    }
    let open = chains
        .iter()
        .filter(|chain| is_seen(chain) && !chain.first(&drawing.contours).is_dot())
        .count()
        .saturating_sub(loops.len());
    if open > 0 {
        drawing
            .notes
            .warn(format!("--side does not apply to open or branching contours, which deviate to both sides: {open}"));
    }
    sides
}

/// A chain that leaves a branch point and comes back to it encloses an area too.
fn is_loop(chain: Chain, drawing: &Drawing) -> bool {
    let pieces = || chain.pieces(&drawing.contours);
    let meets = |pieces: &[Piece]| pieces[0].start().distance(pieces[pieces.len() - 1].end()) <= SAME_POINT;
    !chain.first(&drawing.contours).is_dot() && (chain.closed || meets(&pieces()))
}
