//! Fits every chain of a drawing, and hands the segments back to the contours that they came from.

mod chains;
mod facets;
mod precision;
mod sides;

use arcwise_drawing::Drawing;
use arcwise_drawing::mend::Chains;
use arcwise_fit::internal::{Deviation, FitSettings, Fitted, Together, Undersize, fit_together};
use chains::{ChainPaths, hand_back};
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
    } else if settings.polylines == Polylines::Fit {
        facets::note_facets(drawing, &chains, asked.paths.tolerance);
    }
    let leeways = asked.side.map(|side| leeways(drawing, &chains, side, asked.paths.tolerance));
    let paths = ChainPaths { drawing, chains: &chains, leeways, settings };
    let Together { fits, crossing } = fit_together(&paths, settings.method, asked.paths.tolerance);
    if let Some(at) = crossing {
        drawing
            .notes
            .warn(format!("arcs cross where the drawing only comes close, first at {at:.3}; try a smaller tolerance"));
    }

    warn_of_undersize(drawing, &chains, &fits);
    let mut deviation = Deviation { rounding: settings.rounding(), ..Deviation::default() };
    for (chain, fitted) in chains.iter().zip(fits) {
        if let Some(fitted) = fitted {
            deviation = deviation.max(fitted.deviation);
            hand_back(*fitted, chain, &mut drawing.contours);
        }
    }
    deviation.plus(spent)
}

fn warn_of_undersize(drawing: &mut Drawing, chains: &Chains, fits: &[Option<Box<Fitted>>]) {
    let mut circles = Vec::new();
    for (chain, fitted) in chains.iter().zip(fits) {
        if let Some(Undersize { center, by }) = fitted.as_ref().and_then(|fitted| fitted.undersize) {
            circles.extend(drawing.placements(chain.first(&drawing.contours)).map(|map| (by, map * center)));
        }
    }
    if let Some((by, center)) =
        circles.iter().copied().reduce(|worst, next| if next.0 > worst.0 { next } else { worst })
    {
        drawing.notes.warn(format!(
            "{} became a circle up to {by:.4} mm smaller in diameter than the one through the vertices, as at {center:.3}; \
             --polylines smooth gives the larger one",
            if circles.len() == 1 { "a polygon".into() } else { format!("each of {} polygons", circles.len()) }
        ));
    }
}
