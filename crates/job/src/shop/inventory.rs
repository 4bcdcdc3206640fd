//! The distinct parts of a sheet, each with its copies.

use arcwise_drawing::Styles;
use arcwise_geom::parallel::Grain;
use arcwise_geom::{Tolerances, gather_alike, number_key, parallel};

use super::belongings::{Belongings, Remainder, belongings};
use super::cutout::Cutout;
use super::likeness::Pattern;
use crate::sheet::{PartId, Sheet};

#[derive(Default)]
pub struct Inventory {
    /// The copies of each distinct part, the largest part first. The first copy is the one that stands for all.
    pub groups: Vec<Vec<PartId>>,
    pub remainder: Remainder,
    belongings: Vec<Belongings>,
}

impl Inventory {
    pub fn new(sheet: &Sheet, styles: &Styles, tolerances: Tolerances) -> Self {
        let (belongings, remainder) = belongings(sheet, tolerances);
        let mut inventory = Self { groups: Vec::new(), remainder, belongings };
        let cutouts: Vec<Cutout> = inventory.cutouts(sheet).collect();
        let mut groups = gather(&cutouts, styles, tolerances);
        // Rounding hides the noise between copies, so that the order of the drawing decides among them.
        let hundredths = |area: f64| (area * 100.0).round() as i64;
        // The copy with the smallest box is the one that lies square on the sheet.
        for group in &mut groups {
            group.sort_by_cached_key(|&part| (hundredths(cutouts[part].bounds().area()), part));
        }
        groups.sort_by_cached_key(|group| (-hundredths(cutouts[group[0]].outline.region.area), group[0]));
        inventory.groups = groups;
        inventory
    }

    pub fn cutout<'a>(&'a self, sheet: &'a Sheet, part: PartId) -> Cutout<'a> {
        let Belongings { holes, slits, marks } = &self.belongings[part];
        Cutout {
            outline: sheet.edge_of(part),
            like: sheet.boundaries[sheet.parts[part].outline].first_path(),
            holes: holes.iter().map(|&hole| &sheet.boundaries[hole]).collect(),
            slits,
            marks,
        }
    }

    /// Every part, copies too.
    pub fn cutouts<'a>(&'a self, sheet: &'a Sheet) -> impl Iterator<Item = Cutout<'a>> {
        (0..self.belongings.len()).map(|part| self.cutout(sheet, part))
    }
}

/// Copies agree to half the tolerance. That covers their rounding, and keeps the steps of a test for fit apart.
fn gather(cutouts: &[Cutout], styles: &Styles, tolerances: Tolerances) -> Vec<Vec<PartId>> {
    let reach = tolerances.fit.min(tolerances.slip) / 2.0;
    let mut groups: Vec<Vec<PartId>> = (0..cutouts.len()).map(|part| vec![part]).collect();
    let parts = of_similar_area(cutouts, reach);
    let patterns =
        parallel::map(Grain::Coarse, &parts, |&part| Pattern::of(&cutouts[part], styles, tolerances.accuracy()));
    let compare = |original: usize, copy: usize| patterns[original].is_like(&patterns[copy], reach).then_some(());
    for alike in gather_alike(patterns.iter().map(Pattern::key), reach, compare) {
        for (copy, ()) in alike.copies {
            groups[parts[copy]].clear();
            groups[parts[alike.original]].push(parts[copy]);
        }
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The parts, in order, that may have a copy within `reach`, to go by the area within their outlines.
fn of_similar_area(cutouts: &[Cutout], reach: f64) -> Vec<PartId> {
    let area = |part: PartId| cutouts[part].outline.region.area;
    let mut by_area: Vec<PartId> = (0..cutouts.len()).collect();
    by_area.sort_by_cached_key(|&part| number_key(area(part)));
    let mut least_difference = vec![f64::INFINITY; cutouts.len()];
    for pair in by_area.windows(2) {
        for &part in pair {
            least_difference[part] = least_difference[part].min(area(pair[1]) - area(pair[0]));
        }
    }
    // A copy's outline lies in a band of twice the reach along the original's.
    let band = |part: PartId| 2.0 * reach * cutouts[part].outline.region.perimeter();
    (0..cutouts.len()).filter(|&part| least_difference[part] <= band(part)).collect()
}
