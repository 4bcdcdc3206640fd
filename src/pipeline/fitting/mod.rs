//! Fits every chain of a drawing, and hands the segments back to the contours that they came from.

mod chains;
mod cuts;
mod facets;
mod precision;
mod remarks;
mod sides;

use arcwise_drawing::Drawing;
use arcwise_drawing::mend::Chains;
use arcwise_fit::internal::{Deviation, FitSettings, Together, fit_together};
use chains::{ChainPaths, hand_back};
pub use cuts::make_lines_of;
pub use precision::precision;
use sides::leeways;

use crate::options::{Polylines, Side};

#[derive(Clone, Copy, Debug)]
pub struct DrawingFit {
    /// With the whole tolerance.
    pub paths: FitSettings,
    pub side: Option<Side>,
}

/// `spent` is what rounding and mending take of the tolerance. The result includes it.
pub fn fit_drawing(drawing: &mut Drawing, asked: &DrawingFit, spent: f64) -> Deviation {
    let chains = Chains::for_fitting(drawing, asked.paths.tolerance);
    let mut settings = asked.paths.after_spending(spent);
    if settings.polylines == Polylines::Restore {
        settings.export = Some(facets::export_of(drawing, &chains, asked.paths.tolerance));
    } else if settings.polylines == Polylines::Fit && settings.denoise.is_none() && !settings.lines_only {
        facets::note_facets(drawing, &chains, asked.paths.tolerance);
    }
    if settings.polylines != Polylines::Keep && settings.denoise.is_none() {
        remarks::note_jagged(drawing, &chains, asked.paths.tolerance);
    }
    let leeways = asked.side.map(|side| leeways(drawing, &chains, side, asked.paths.tolerance));
    let paths = ChainPaths { drawing, chains: &chains, leeways, settings };
    let Together { fits, crossing } = fit_together(&paths, &asked.paths);
    if let Some(at) = crossing {
        drawing
            .notes
            .warn(format!("arcs cross where the drawing only comes close, first at {at:.3}; try a smaller tolerance"));
    }

    remarks::tell_of_fits(drawing, &chains, &fits);
    let mut deviation = Deviation { rounding: settings.rounding(), ..Deviation::default() };
    for (chain, fitted) in chains.iter().zip(fits) {
        if let Some(fitted) = fitted {
            deviation = deviation.max(fitted.deviation);
            hand_back(*fitted, chain, &mut drawing.contours);
        }
    }
    deviation.plus(spent)
}
