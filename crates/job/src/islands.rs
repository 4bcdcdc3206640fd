//! Tells the middle of a stencil's O, which falls out with the letter, from a part that is nested in a window.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use arcwise_geom::{Region, SnugBox};

use super::sheet::{BoundaryId, PartId, Sheet};

/// A B has two middles, which take this share of a letter of up to this many mm.
const MOST_MIDDLES: usize = 2;
const MIDDLE_SHARE: std::ops::Range<f64> = 0.02..0.8;
const TALLEST_LETTER: f64 = 300.0;
/// A rectangle with rounded corners fills this share of its box.
const BOXY: f64 = 0.97;
/// In mm, how closely a box is measured.
const ACCURACY: f64 = 0.01;
/// A window for other parts has at most so many segments, and a hole for a bolt is at most so many mm wide.
const MOST_WINDOW_SIDES: usize = 16;
const WIDEST_BOLT: f64 = 20.0;
/// A loop is round if it has this share of the area of a circle that is as long.
const ROUND: f64 = 0.999;
/// The widths that are offered for bridges, in mm, and the share of an island that one may take.
const BRIDGES: [f64; 5] = [3.0, 2.0, 1.5, 1.0, 0.5];
const BRIDGE_SHARE: f64 = 0.2;

/// A nested part has holes or company, or all but fills its window, or is a plate in a window of another shape.
pub fn islands(sheet: &Sheet) -> Vec<PartId> {
    let mut in_holes: BTreeMap<BoundaryId, Vec<PartId>> = BTreeMap::new();
    for (id, part) in sheet.parts.iter().enumerate() {
        if let Some(hole) = sheet.boundaries[part.outline].parent {
            in_holes.entry(hole).or_default().push(id);
        }
    }
    let snug = |region: &Region| SnugBox::of(region.edges(), ACCURACY);
    let is_boxy = |region: &Region| region.area.abs() > BOXY * snug(region).area();
    let is_letter = |(hole, parts): &(BoundaryId, Vec<PartId>)| {
        let hole = &sheet.boundaries[*hole].region;
        let outlines = || parts.iter().map(|&part| &sheet.edge_of(part).region);
        parts.len() <= MOST_MIDDLES
            && parts.iter().all(|&part| sheet.parts[part].holes.is_empty())
            && parts.iter().all(|&part| sheet.edge_of(part).gaps().next().is_none())
            && MIDDLE_SHARE.contains(&(outlines().map(|outline| outline.area).sum::<f64>() / -hole.area))
            && snug(hole).long <= TALLEST_LETTER
            && (is_boxy(hole) || !outlines().all(is_boxy))
    };
    in_holes.into_iter().filter(is_letter).flat_map(|(_, parts)| parts).collect()
}

/// The parts in holes that are surely no islands, whatever the user asks for. They lie in a plain window, and have
/// holes for screws: small, round, empty, and not in the middle of the window, as that of a bullseye is.
pub fn nested_parts(sheet: &Sheet) -> Vec<PartId> {
    let windows = sheet.windows();
    let is_nested = |&part: &PartId| {
        let own = &sheet.parts[part];
        let Some(window) = sheet.boundaries[own.outline].parent else { return false };
        let window = &sheet.boundaries[window].region;
        let middle = window.bounds.center();
        let holes = || own.holes.iter().map(|&hole| &sheet.boundaries[hole].region);
        window.edges().len() <= MOST_WINDOW_SIDES
            && own.holes.iter().all(|hole| !windows.contains(hole))
            && holes().all(|hole| hole.bounds.width() <= WIDEST_BOLT)
            && holes().all(|hole| 4.0 * PI * hole.area.abs() > ROUND * hole.perimeter().powi(2))
            && holes().any(|hole| hole.bounds.center().distance(middle) > hole.bounds.width() / 10.0)
    };
    (0..sheet.parts.len()).filter(is_nested).collect()
}

/// A width for bridges that suits an island.
pub fn bridge_width(island: &Region) -> f64 {
    let widest = BRIDGE_SHARE * SnugBox::of(island.edges(), ACCURACY).short;
    BRIDGES.into_iter().find(|&width| width <= widest).unwrap_or(BRIDGES[BRIDGES.len() - 1])
}
