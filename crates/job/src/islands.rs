//! Tells the middle of a stencil's O, which falls out with the letter, from a part that is nested in a window.

use std::collections::BTreeMap;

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
            && MIDDLE_SHARE.contains(&(outlines().map(|outline| outline.area).sum::<f64>() / -hole.area))
            && snug(hole).long <= TALLEST_LETTER
            && (is_boxy(hole) || !outlines().all(is_boxy))
    };
    in_holes.into_iter().filter(is_letter).flat_map(|(_, parts)| parts).collect()
}
