//! Mends what was drawn: takes fills as areas, drops duplicates, closes gaps and links contours into loops.
//!
//! Mending comes before the fit, so it works on the exact curves, and each step counts what it has changed. Most steps
//! stay within one layer and colour, as another may be meant for other work.

mod centre_lines;
mod chain;
mod clip;
mod clip_area;
mod crumbs;
mod dedupe;
mod end_index;
mod fills;
mod folds;
mod gaps;
mod join;
mod junctions;
mod landing;
mod paint;
mod perforate;
mod picture;
mod seams;
mod specks;
mod tiny_loops;
mod weld;
mod whiteout;

pub use crate::contour::Subpath;
use arcwise_geom::Tolerances;
pub use centre_lines::keep_thin_hatches;
pub use chain::{Chain, Chains};
pub use clip::{Clip, Clipped, Cover};
pub use dedupe::{Doubled, Fate, SharedEdges};
pub use fills::drop_background;
use gaps::{Between, Closed};
pub use join::{close_loops, join};
pub use perforate::perforate;
pub use specks::bounds_without_specks;

use crate::Drawing;
use crate::error::Error;

/// Which contours become one path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joining {
    Nothing,
    /// Each chain, once it is fitted.
    Chains,
    /// Each chain that has no branch, before the fit.
    Loops,
}

#[derive(Clone, Copy, Debug)]
pub struct MendSettings {
    pub tolerances: Tolerances,
    /// Whether the drawing is taken as a cutter sees it: fills are areas, and the document's order does not count.
    pub is_for_cutting: bool,
    pub welds: bool,
    /// Fills up to this width become lines.
    pub centre_lines: Option<f64>,
    /// None leaves duplicates alone.
    pub dedupe: Option<SharedEdges>,
    /// What is this near to something else is drawn twice.
    pub duplicate_distance: f64,
    pub widest_gap: Option<f64>,
    pub joining: Joining,
    /// Shorter loops are cut off.
    pub shortest_loop: Option<f64>,
    /// Loops that fit into a circle of this diameter are dropped.
    pub largest_speck: Option<f64>,
}

#[derive(Default)]
pub struct Mended {
    pub zero_length_removed: usize,
    pub doubled: Vec<Doubled>,
    pub folds_flattened: usize,
    pub gaps_closed: usize,
    pub outlines_welded: usize,
    pub fills_made_lines: usize,
    pub loops_dropped: usize,
    pub specks_dropped: usize,
    pub largest_move: f64,
    /// How much of the tolerance is used up.
    pub spent: f64,
}

pub fn mend(drawing: &mut Drawing, settings: &MendSettings) -> Result<Mended, Error> {
    let tolerances = settings.tolerances;
    let mut mended = Mended::default();
    if settings.is_for_cutting || settings.welds || settings.centre_lines.is_some() {
        drawing.look_through_groups();
        mended.settle_fills(drawing, settings)?;
    }
    if settings.is_for_cutting {
        join::sort_by_place(drawing);
    }
    if let Some(shared_edges) = settings.dedupe {
        let deduped = dedupe::dedupe(drawing, settings.duplicate_distance, shared_edges);
        mended.zero_length_removed = deduped.zero_length;
        mended.doubled = deduped.doubled;
        mended.moved(deduped.distance);
    }
    mended.link_ends(drawing, settings);
    if settings.is_for_cutting && mended.drop_crumbs(drawing, tolerances) {
        // A crumb may have made a branch of a joint, or hidden a gap.
        mended.link_ends(drawing, settings);
    }
    if settings.is_for_cutting {
        let (count, moved) = folds::flatten_folds(drawing, tolerances.twins());
        mended.folds_flattened = count;
        mended.moved(moved);
    }
    if settings.welds {
        mended.outlines_welded += weld::weld_outlines(drawing, tolerances.fit)?;
    }
    if let Some(shortest) = settings.shortest_loop {
        mended.loops_dropped = tiny_loops::drop_loops(drawing, shortest, tolerances);
    }
    if settings.is_for_cutting {
        let reach = settings.widest_gap.unwrap_or(0.0).clamp(tolerances.meets, tolerances.slip);
        mended.closed(gaps::close_gaps(drawing, Between::Cuts, reach, tolerances.fit));
        mended.closed(landing::land_ends(drawing, reach, tolerances));
    }
    if let Some(diameter) = settings.largest_speck {
        mended.specks_dropped = specks::drop_specks(drawing, diameter);
    }
    Ok(mended)
}

impl Mended {
    pub fn moved(&mut self, distance: f64) {
        self.largest_move = self.largest_move.max(distance);
    }

    fn closed(&mut self, gaps: Closed) {
        self.gaps_closed += gaps.count;
        self.moved(gaps.distance);
    }

    /// Paints the fills, and replaces the thin ones by their centre lines.
    fn settle_fills(&mut self, drawing: &mut Drawing, settings: &MendSettings) -> Result<(), Error> {
        let tolerance = settings.tolerances.fit;
        let keeps_wide_fills = !(settings.is_for_cutting || settings.welds);
        let as_drawn = keeps_wide_fills.then(|| (drawing.contours.clone(), drawing.notes.left_out.clone()));
        self.outlines_welded = fills::take_fills_as_areas(drawing, settings.welds, tolerance)?;
        let replace = |width: f64| centre_lines::replace_thin_fills(drawing, width, tolerance);
        let replaced = settings.centre_lines.map(replace).transpose()?.unwrap_or_default();
        if settings.is_for_cutting {
            centre_lines::find_outlined_lines(drawing, tolerance);
        }
        fills::drop_stroked_loops(drawing, tolerance);
        if let Some((contours, left_out)) = as_drawn
            && let Some(kept) = centre_lines::without_replaced(contours, &replaced, drawing, tolerance)
        {
            drawing.contours = kept;
            drawing.notes.left_out = left_out;
            self.outlines_welded = 0;
        }
        self.fills_made_lines = replaced.count;
        drawing.contours.extend(replaced.lines);
        Ok(())
    }

    /// Closes the gaps within each layer and colour, and joins what then meets.
    fn link_ends(&mut self, drawing: &mut Drawing, settings: &MendSettings) {
        let tolerances = settings.tolerances;
        if let Some(widest) = settings.widest_gap {
            self.closed(gaps::close_gaps(drawing, Between::Peers, widest, tolerances.fit));
        }
        if settings.joining != Joining::Nothing {
            self.spent += join::snap_ends(drawing, tolerances.fit);
        }
        if settings.joining == Joining::Loops {
            self.moved(close_loops(drawing, tolerances));
        }
    }

    /// Drops specks and near copies. Returns whether any contour went.
    fn drop_crumbs(&mut self, drawing: &mut Drawing, tolerances: Tolerances) -> bool {
        let before = drawing.contours.len();
        self.zero_length_removed += crumbs::drop_stubs(drawing, tolerances);
        let (copies, distance) = crumbs::settle_copies(drawing, tolerances);
        self.doubled.extend(copies);
        self.moved(distance);
        drawing.contours.len() < before
    }
}
