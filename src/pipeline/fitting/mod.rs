//! Fits every chain of a drawing, and hands the segments back to the contours that they came from.

mod chains;
mod cuts;
mod facets;
mod holes;
mod precision;
mod remarks;
mod sides;

use arcwise_drawing::mend::Chains;
use arcwise_drawing::{Drawing, Notes, Trouble};
use arcwise_fit::internal::{Deviation, FitSettings, Together, fit_together};
use chains::{ChainPaths, hand_back};
pub use cuts::make_lines_of;
pub use holes::sparing_holes;
pub use precision::precision;
pub use sides::Material;

use crate::options::Polylines;
use crate::report::Converted;

#[derive(Default)]
pub struct Fit {
    pub deviation: Deviation,
    pub converted: Converted,
    pub notes: Notes,
}

/// `asked` has the whole tolerance, and `spent` is what rounding and mending take of it. The deviation includes that.
pub fn fit_drawing(drawing: &mut Drawing, asked: &FitSettings, material: Option<&Material>, spent: f64) -> Fit {
    let chains = Chains::for_fitting(drawing, asked.tolerance);
    let mut notes = Notes::default();
    let mut settings = asked.after_spending(spent);
    if settings.polylines == Polylines::Restore {
        settings.export = Some(facets::export_of(drawing, &chains, asked.tolerance));
    } else if settings.polylines == Polylines::Fit && settings.denoise.is_none() && !settings.lines_only {
        notes.found.extend(facets::coarse_facets(drawing, &chains, asked.tolerance));
    }
    if settings.polylines != Polylines::Keep && settings.denoise.is_none() {
        notes.found.extend(remarks::jagged(drawing, &chains, asked.tolerance));
    }
    let leeways = material.map(|material| material.leeways(drawing, &chains, &mut notes));
    let paths = ChainPaths { drawing, chains: &chains, leeways, settings };
    let Together { fits, crossing } = fit_together(&paths, asked);
    notes.found.extend(crossing.map(|at| Trouble::ArcsCross { at }.in_file()));

    remarks::tell_of_fits(drawing, &chains, &fits, &mut notes);
    let mut deviation = Deviation { rounding: settings.rounding(), ..Deviation::default() };
    let mut converted = Converted::default();
    for (chain, fitted) in chains.iter().zip(fits) {
        if let Some(fitted) = fitted {
            deviation = deviation.max(fitted.deviation);
            let copies = drawing.placements(chain.first(&drawing.contours)).count();
            converted.add(&chain.pieces(&drawing.contours), &fitted.pieces, copies);
            hand_back(*fitted, chain, &mut drawing.contours);
        }
    }
    Fit { deviation: deviation.plus(spent), converted, notes }
}
