//! The finding `outlined-line`: a fill that is too thin to be a part, and was most likely a stroke.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Region, innermost_above, parallel};

use super::body::{Patch, thin_patches};
use super::replace::width_to_ask;
use super::trace::WIDEST_JUNCTION;
use crate::mend::seams::touching_distance;
use crate::{Drawing, Trouble};

/// In mm: a stroke of two points. A ring or a strip of 1 mm may well be a shim.
const WIDEST_LINE: f64 = 0.75;
/// In mm. A wider line without a loop, inside another cut, may be a slot that is meant at its width.
const WIDEST_SLIT: f64 = 0.2;
/// A line is at least so many times as long as it is wide. The pads of a solder stencil are less.
const LEAST_LENGTH: f64 = 20.0;
/// At least this share of its edge runs along its lines, and not round their ends and corners.
const ALONG_LINES: f64 = 0.9;

/// Adds a finding for each such fill that is cut.
pub fn find_outlined_lines(drawing: &mut Drawing, tolerance: f64) {
    let is_cut = |index: usize| !drawing.is_mark(&drawing.contours[index]);
    // Fills that cannot be united cannot be replaced either, so there is nothing to suggest.
    let mut patches = thin_patches(drawing, is_cut, WIDEST_LINE, tolerance).unwrap_or_default();
    // The two sides of a hair are duplicates, of which a job cuts only one.
    patches.retain(|patch| patch.bodies.iter().any(|body| body.mean_width() > touching_distance(tolerance)));
    patches.retain(|patch| {
        patch.bodies.iter().any(|body| body.region.perimeter() / 2.0 >= LEAST_LENGTH * body.mean_width())
    });
    let width_of =
        |(patch, is_slot): (&Patch, bool)| line_width(patch, if is_slot { WIDEST_SLIT } else { WIDEST_LINE });
    let widths = parallel::map(Grain::Coarse, patches.iter().zip(slots(drawing, &patches, tolerance)), width_of);
    // All share one fix, which takes in the widest.
    let width = width_to_ask(widths.iter().flatten().copied().fold(0.0, f64::max));
    for (patch, _) in patches.iter().zip(widths).filter(|(_, width)| width.is_some()) {
        let contour = &drawing.contours[patch.contours[0]];
        let found = Trouble::OutlinedLine { width }.at(contour.pieces[0].start(), drawing.layer_of(contour));
        drawing.notes.found.push(found.about(contour.landmark()));
    }
}

/// None unless it is nowhere wider than `widest`, but for its ends and junctions.
fn line_width(patch: &Patch, widest: f64) -> Option<f64> {
    if patch.bodies.iter().any(|body| body.plainly_holds_disc(WIDEST_JUNCTION * widest)) {
        return None;
    }
    let all: Vec<Option<f64>> = patch.bodies.iter().flat_map(|body| body.widths(widest + body.leeway)).collect();
    let mut widths: Vec<f64> = all.iter().flatten().copied().collect();
    widths.sort_by(f64::total_cmp);
    widths.get((ALONG_LINES * all.len() as f64) as usize).copied()
}

/// For each patch, whether it has no loop and lies in another cut.
fn slots(drawing: &Drawing, patches: &[Patch], tolerance: f64) -> Vec<bool> {
    if patches.is_empty() {
        return Vec::new();
    }
    let loops = drawing.contours.iter().filter(|contour| contour.is_loop() && !drawing.is_mark(contour));
    let regions: Vec<Region> = loops.map(|contour| Region::new([&contour.pieces[..]], tolerance)).collect();
    // Only a loop of twice its area counts, so that its own does not.
    let place = |patch: &Patch| {
        let area: f64 = patch.bodies.iter().map(|body| body.region.area).sum();
        (drawing.contours[patch.contours[0]].pieces[0].start(), 2.0 * area)
    };
    let around = innermost_above(&patches.iter().map(place).collect::<Vec<_>>(), &regions.iter().collect::<Vec<_>>());
    let has_no_loop = |patch: &Patch| patch.bodies.iter().all(|body| body.loops.len() == 1);
    patches.iter().zip(around).map(|(patch, around)| around.is_some() && has_no_loop(patch)).collect()
}
