//! Fits every chain of a drawing, and hands the segments back to the contours that they came from.
//!
//! `batch` fits the chains together, so that copies get equal arcs. `apart` then looks for crossings that the fit has
//! made, and narrows the tolerance there. The chains concerned are fitted again, round by round, until none crosses.

mod apart;
mod batch;
mod chain_fit;
mod common_edges;
mod contact;
mod facets;
mod partings;
mod precision;
mod sides;

pub use precision::precision;

use crate::drawing::Drawing;
use crate::fit::{Deviation, FitSettings, Fitted, Undersize};
use crate::mend::Chains;
use crate::options::{Polylines, Side};
use apart::Apart;
use batch::Fitter;
use chain_fit::hand_back;
use sides::leeways;

/// How often the places that cross are fitted again. Each time takes the room there to a third.
const MOST_ROUNDS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct DrawingFit {
    /// With the whole tolerance.
    pub paths: FitSettings,
    pub side: Option<Side>,
    /// Whether crossings that the fit has made are looked for, and undone.
    pub keeps_apart: bool,
    /// Whether facets that stay are pointed out.
    pub notes_facets: bool,
}

/// `spent` is what rounding and mending take of the tolerance. The result includes it.
pub fn fit_drawing(drawing: &mut Drawing, asked: &DrawingFit, spent: f64) -> Deviation {
    let chains = Chains::for_fitting(drawing, asked.paths.tolerance);
    let mut settings = asked.paths.after_spending(spent);
    if settings.polylines == Polylines::Restore {
        settings.export = Some(facets::export_of(drawing, &chains, asked.paths.tolerance));
    } else if asked.notes_facets {
        facets::note_facets(drawing, &chains, asked.paths.tolerance);
    }
    let leeways = asked.side.map(|side| leeways(drawing, &chains, side, asked.paths.tolerance));
    let fitter = Fitter { drawing, chains: &chains, leeways, settings };
    let mut apart = Apart::new(drawing, &chains, asked.paths.tolerance);
    let mut batch: Vec<usize> = (0..chains.len()).collect();
    let mut fits: Vec<Option<Box<Fitted>>> = batch.iter().map(|_| None).collect();
    let clusters = fitter.fit(&batch, apart.pinches(), &mut fits);
    if asked.keeps_apart {
        for _ in 0..MOST_ROUNDS {
            let pinched = apart.pinch_new_crossings(&fits, &batch);
            if pinched.is_empty() {
                break;
            }
            batch = clusters.around(pinched);
            fitter.fit(&batch, apart.pinches(), &mut fits);
        }
    }
    if let Some(at) = apart.left_crossing() {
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
