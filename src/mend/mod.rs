//! Mends what was drawn: takes fills as areas, drops duplicates, closes gaps and links contours into loops.

mod chain;
mod clip;
mod clip_area;
mod crossings;
mod dedupe;
mod fills;
mod gaps;
mod join;
mod junctions;
mod loops;
mod network;
mod paint;
mod perforate;
mod picture;
mod routes;
mod seams;
mod select;
mod weld;
mod whiteout;

pub use chain::{Chain, Chains};
pub use clip::{Clip, Clipped, Subpath};
pub use crossings::{Crossing, crossings, drop_loops};
pub use dedupe::{Doubled, SharedEdges, drop_redrawn_loops};
pub use fills::drop_background;
pub use gaps::{SIDE_BY_SIDE, can_close};
pub use join::join;
pub use junctions::noise;
pub use loops::{close_loops, connect, merge_continuations};
pub use routes::{Stretch, accuracy, path_ends, probe_paths, routes};
pub use select::Selection;

use crate::drawing::{ContourId, Drawing};
use crate::error::Error;

/// A gap up to this wide, in mm, is a slip and never a feature.
pub const SLIP_MM: f64 = 0.05;

#[derive(Clone, Copy, Debug)]
pub struct MendSettings {
    pub tolerance: f64,
    /// Whether the drawing is taken as a cutter sees it: fills are areas, and the document's order does not count.
    pub is_for_cutting: bool,
    pub welds: bool,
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
    pub gaps_closed: usize,
    pub outlines_welded: usize,
    pub loops_dropped: usize,
    pub largest_move: f64,
    /// How much of the tolerance is used up.
    pub spent: f64,
}

pub fn mend(drawing: &mut Drawing, settings: &MendSettings) -> Result<Mended, Error> {
    let (mut mended, tolerance) = (Mended::default(), settings.tolerance);
    if settings.is_for_cutting || settings.welds {
        mended.outlines_welded = fills::take_fills_as_areas(drawing, settings.welds, tolerance)?;
    }
    if settings.is_for_cutting {
        join::sort_by_place(drawing);
    }
    if let Some(shared_edges) = settings.dedupe {
        mended.dedupe(drawing, tolerance, shared_edges, |_| true);
    }
    mended.close_gaps(drawing, settings);
    if settings.welds {
        mended.moved(close_loops(drawing, tolerance));
        mended.outlines_welded += weld::weld_outlines(drawing, tolerance)?;
    }
    if settings.snaps_ends {
        mended.spent += join::snap_ends(drawing, tolerance);
    }
    Ok(mended)
}

impl Mended {
    pub fn moved(&mut self, distance: f64) {
        self.largest_move = self.largest_move.max(distance);
    }

    pub fn shared_edges_kept(&self) -> usize {
        self.doubled.iter().filter(|doubled| doubled.is_kept).count()
    }

    /// Drops what is within `near` of something that stays, and says whether there was any.
    pub fn dedupe(
        &mut self,
        drawing: &mut Drawing,
        near: f64,
        shared_edges: SharedEdges,
        may_be_edge: impl Fn(ContourId) -> bool,
    ) -> bool {
        let deduped = dedupe::dedupe(drawing, near, shared_edges, may_be_edge);
        // Those that were kept before have just been found again.
        self.doubled.retain(|doubled| !doubled.is_kept);
        let has_dropped = deduped.doubled.iter().any(|doubled| !doubled.is_kept);
        self.zero_length_removed += deduped.zero_length;
        self.doubled.extend(deduped.doubled);
        self.moved(deduped.distance);
        has_dropped
    }

    /// Says whether any gap was closed.
    pub fn close_gaps(&mut self, drawing: &mut Drawing, settings: &MendSettings) -> bool {
        let (Some(widest), before) = (settings.widest_gap, self.gaps_closed) else { return false };
        let between_ends = gaps::close_gaps(drawing, widest, settings.tolerance);
        self.gaps_closed += between_ends.count;
        self.moved(between_ends.distance);
        if settings.is_for_cutting {
            let at_junctions = gaps::close_gaps_at_junctions(drawing, widest.min(SLIP_MM), settings.tolerance);
            self.gaps_closed += at_junctions.count;
            self.moved(at_junctions.distance);
        }
        self.gaps_closed > before
    }
}
