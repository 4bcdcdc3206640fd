//! Mends what was drawn: links contours into chains, drops duplicates and closes gaps.

mod chain;
mod clip;
mod crossings;
mod dedupe;
mod gaps;
mod join;
mod junctions;
mod overlaps;
mod perforate;
mod select;

pub use chain::{Chain, Chains};
pub use clip::{Clip, Clipped, Subpath};
pub use crossings::crossings;
pub use dedupe::{Doubled, SharedEdges};
pub use gaps::open_ends;
pub use join::join;
pub use select::Selection;

use crate::drawing::Drawing;

#[derive(Clone, Copy, Debug)]
pub struct MendSettings {
    pub tolerance: f64,
    /// Whether the document's order may be given up for that of places.
    pub sorts_by_place: bool,
    /// None leaves duplicates alone.
    pub dedupe: Option<SharedEdges>,
    pub widest_gap: Option<f64>,
    /// Whether the ends in a chain have to meet exactly, because it will be written as one path.
    pub snaps_ends: bool,
}

#[derive(Default)]
pub struct Mended {
    pub zero_length_removed: usize,
    pub doubled: Vec<Doubled>,
    /// How many of `doubled` are still there.
    pub shared_edges_kept: usize,
    pub gaps_closed: usize,
    pub largest_move: f64,
    /// How much of the tolerance is used up.
    pub spent: f64,
}

pub fn mend(drawing: &mut Drawing, settings: &MendSettings) -> Mended {
    let mut mended = Mended::default();
    if settings.sorts_by_place {
        join::sort_by_place(drawing);
    }
    if let Some(shared_edges) = settings.dedupe {
        let deduped = dedupe::dedupe(drawing, settings.tolerance, shared_edges);
        let is_kept = |doubled: &&Doubled| doubled.is_shared && shared_edges == SharedEdges::Keep;
        mended.shared_edges_kept = deduped.doubled.iter().filter(is_kept).count();
        if let Some(first) = deduped.doubled.iter().find(is_kept) {
            let (count, at) = (mended.shared_edges_kept, first.at);
            drawing.notes.warn(format!(
                "edges that two closed parts share are kept: {count}, first at {at:.3}; --common-line cuts them once"
            ));
        }
        mended.zero_length_removed = deduped.zero_length;
        mended.doubled = deduped.doubled;
        mended.largest_move = deduped.distance;
    }
    if let Some(widest) = settings.widest_gap {
        let (closed, moved) = gaps::close_gaps(drawing, widest, settings.tolerance);
        mended.gaps_closed = closed;
        mended.largest_move = mended.largest_move.max(moved);
    }
    if settings.snaps_ends {
        mended.spent += join::snap_ends(drawing, settings.tolerance);
    }
    mended
}
