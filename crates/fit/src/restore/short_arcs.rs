//! Arcs of two or three facets. Any two equal lines lie on a circle, so more has to speak for them.

use super::export::{Export, SURE_FACETS};
use super::outline::Outline;

/// A short arc may be this many times as coarse as the sure ones.
const COARSER: f64 = 1.15;

/// For each element, whether it is an arc of a few facets for which too little speaks.
pub fn unreal(outline: &Outline, export: &Export, bound: f64) -> Vec<bool> {
    let is_unreal = |index: usize| {
        let element = &outline.elements[index];
        let count = element.edges.len();
        let Some(round) = element.round.filter(|_| count < SURE_FACETS && !element.is_of_curve) else { return false };
        let is_chopped_alike = round.facet.step <= COARSER * export.coarsest.step
            && round.facet.height <= COARSER * export.coarsest.height + export.noise.scatter;
        let signs = (count - 2)
            + outline.tangent_joints(index).count()
            + usize::from(is_chopped_alike)
            + usize::from(round.facet.height <= bound);
        signs < 2
    };
    (0..outline.elements.len()).map(is_unreal).collect()
}
