//! What a drawing's facets show of the export that made them, before any is fitted.

use arcwise_drawing::mend::Chains;
use arcwise_drawing::{Drawing, Observation, Trouble};
use arcwise_fit::internal::{Export, Sample};

use super::remarks::on_chain;

/// Facets that lie less than this share of the tolerance below their arc are no trouble to the default fit.
const FINE: f64 = 0.5;

pub fn export_of(drawing: &Drawing, chains: &Chains, tolerance: f64) -> Export {
    sample(drawing, chains, 0.0).export(tolerance)
}

/// Holes or arcs that are polygons, which the fit will leave as they are.
pub fn coarse_facets(drawing: &Drawing, chains: &Chains, tolerance: f64) -> Option<Observation> {
    let seen = sample(drawing, chains, FINE * tolerance).first_too_coarse(tolerance)?;
    Some(on_chain(Trouble::Facets, drawing, chains, (seen.path, seen.at)))
}

fn sample(drawing: &Drawing, chains: &Chains, least_height: f64) -> Sample {
    let mut sample = Sample::default();
    for (index, chain) in chains.iter().enumerate() {
        let first = chain.first(&drawing.contours);
        let space = drawing.space_of(first);
        let is_seen = drawing.placements(first).next().is_some();
        if is_seen && first.lock.is_none() && !space.keeps_lines && !space.is_annotation() {
            sample.add(index, &chain.pieces(&drawing.contours), chain.closed, least_height);
        }
        if sample.is_full() {
            break;
        }
    }
    sample
}
