//! Fits every chain of a drawing, and hands the segments back to the contours that they came from.

mod apart;
mod chain_fit;
mod contact;
mod precision;
mod sides;

pub use precision::precision;

use std::sync::Arc;

use rayon::prelude::*;

use crate::drawing::Drawing;
use crate::fit::{Deviation, FitSettings, Fitted, Leeway, Pinches, Undersize};
use crate::mend::Chains;
use crate::options::Side;
use apart::Apart;
use chain_fit::{fit_chain, hand_back};
use sides::leeways;

/// Chains are dealt out in at least this many shares, as they differ a thousandfold in the work that they take.
const SHARES: usize = 256;
/// How often the places that cross are fitted again. Each time takes the room there to a third.
const MOST_ROUNDS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct DrawingFit {
    /// With the whole tolerance.
    pub paths: FitSettings,
    pub side: Option<Side>,
    /// Whether crossings that the fit has made are looked for, and undone.
    pub keeps_apart: bool,
}

/// `spent` is what rounding and mending take of the tolerance. The result includes it.
pub fn fit_drawing(drawing: &mut Drawing, asked: &DrawingFit, spent: f64) -> Deviation {
    let chains = Chains::for_fitting(drawing, asked.paths.tolerance);
    let settings = asked.paths.after_spending(spent);
    let leeways = asked.side.map(|side| leeways(drawing, &chains, side, asked.paths.tolerance));
    let fit_one = |index: usize, pinches: Option<&Arc<Pinches>>| {
        let leeway = leeways.as_ref().map_or(Leeway::BothSides, |all| all[index]);
        fit_chain(drawing, &chains, index, leeway, pinches, settings)
    };
    let all = (0..chains.len()).into_par_iter().with_max_len(1 + chains.len() / SHARES);
    let mut fits: Vec<Option<Box<Fitted>>> = all.map(|index| fit_one(index, None)).collect();

    let mut apart = Apart::new(drawing, &chains, asked.paths.tolerance);
    for _ in 0..if asked.keeps_apart { MOST_ROUNDS } else { 0 } {
        let pinched = apart.pinch_new_crossings(&fits);
        if pinched.is_empty() {
            break;
        }
        let again: Vec<_> =
            pinched.par_iter().map(|(index, pinches)| (*index, fit_one(*index, Some(pinches)))).collect();
        for (index, fitted) in again {
            fits[index] = fitted;
        }
    }
    if let Some(at) = apart.left_crossing() {
        drawing
            .notes
            .warn(format!("arcs cross where the drawing only comes close, first at {at:.3}; try a smaller tolerance"));
    }

    warn_of_undersize(drawing, &chains, &fits);
    let mut deviation = Deviation::default();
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
