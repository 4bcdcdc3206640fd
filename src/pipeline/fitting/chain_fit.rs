//! Fits one chain, and shares the result out among its contours.

use std::borrow::Cow;
use std::sync::Arc;

use crate::drawing::{Drawing, DrawnContour};
use crate::fit::{self, Beyond, FitSettings, Fitted, Leeway, Path, Pinches};
use crate::geometry::{Piece, reverse_path};
use crate::mend::{Chain, Chains};
use crate::options::{Method, Polylines};

/// The new pieces of the chain `index`; None if it stays as it is.
pub fn fit_chain(
    drawing: &Drawing,
    chains: &Chains,
    index: usize,
    leeway: Leeway,
    pinches: Option<&Arc<Pinches>>,
    mut settings: FitSettings,
) -> Option<Box<Fitted>> {
    let (chain, contours) = (chains.get(index), &drawing.contours);
    let first = chain.first(contours);
    let is_lone_line = chain.links.len() == 1 && matches!(&first.pieces[..], [only] if only.is_line());
    if first.lock.is_some() || is_lone_line {
        return None;
    }
    let space = drawing.space_of(first);
    if space.keeps_lines || space.is_annotation() {
        settings.polylines = Polylines::Keep;
        settings.refit = false;
    }
    // One entity can hold several arcs, but not several ellipses.
    if space.is_annotation() || (first.stays_whole && settings.method == Method::Wang) {
        settings.method = Method::Fewest;
    }
    let pieces = chain.pieces(contours);
    let beyond = if first.keeps_start { [Beyond::Smooth; 2] } else { chain.beyond };
    let path = Path { pieces: &pieces, errors: &[], closed: chain.closed, beyond, leeway, pinches };
    let mut cuts = chains.branch_points(&pieces, chain.closed, first.space);
    if first.keeps_start && chain.closed && cuts.first() != Some(&0) {
        cuts.insert(0, 0);
    }
    let fitted = fit_between_branches(path, cuts, &settings);
    (fitted.pieces != *pieces).then(|| Box::new(fitted))
}

/// Fits `path` in parts, so that the starts of the pieces `cuts` keep their positions and directions.
fn fit_between_branches(path: Path, mut cuts: Vec<usize>, settings: &FitSettings) -> Fitted {
    let count = path.pieces.len();
    if cuts.is_empty() || matches!(path.pieces, [Piece::Circle(_)]) {
        return fit::fit(path, settings);
    }
    if !path.closed {
        cuts.insert(0, 0);
    }
    let mut whole = Fitted::default();
    for (&from, to) in cuts.iter().zip(cuts.iter().skip(1).copied().chain([cuts[0] + count])) {
        let pieces = match path.pieces.get(from..to) {
            Some(pieces) => Cow::Borrowed(pieces),
            None => Cow::Owned([&path.pieces[from..], &path.pieces[..to - count]].concat()),
        };
        let beyond = [
            if path.closed || from > 0 { Beyond::Smooth } else { path.beyond[0] },
            if path.closed || to < count { Beyond::Smooth } else { path.beyond[1] },
        ];
        let mut part = fit::fit(Path { pieces: &pieces, closed: false, beyond, ..path }, settings);
        for source in &mut part.sources {
            *source = (*source + from as u32) % count as u32;
        }
        whole = whole.join(part);
    }
    whole.with_first_source_first()
}

/// Gives each contour of `chain` the new pieces that lie beside it.
pub fn hand_back(fitted: Fitted, chain: Chain, contours: &mut [DrawnContour]) {
    let (mut new_pieces, mut end) = (fitted.pieces, fitted.sources.len());
    let mut first_source: usize = chain.links.iter().map(|link| contours[link.contour].pieces.len()).sum();
    // From the back, so that the first contour can keep the list.
    for link in chain.links.iter().rev() {
        let contour = &mut contours[link.contour];
        first_source -= contour.pieces.len();
        end = fitted.sources[..end].partition_point(|&source| (source as usize) < first_source);
        let mut own = if first_source == 0 { std::mem::take(&mut new_pieces) } else { new_pieces.split_off(end) };
        own.shrink_to_fit();
        if link.is_reversed {
            reverse_path(&mut own);
        }
        if own != contour.pieces {
            contour.closed = (contour.closed || matches!(own[..], [Piece::Circle(_)])) && !own.is_empty();
            contour.pieces = own;
            contour.changed = true;
        }
    }
}
