//! The distinct parts of a job, as an estimator needs them, and what a shop would refuse in them.

use arcwise_geom::path_length;
use std::path::PathBuf;

use arcwise_drawing::{Observation, Styles, counted, printable, rounded_point};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{Tolerances, parallel};
use arcwise_job::{Cutout, Inventory, Sheet, small_holes, thin_webs};
use kurbo::Point;
use serde::Serialize;

use super::as_read::InspectSettings;
use super::size::{Speech, rounded_length};

/// How many distinct parts the summary lists.
const LISTED_PARTS: usize = 8;

/// A part and its copies. The figures are those of one copy as it is drawn, without a kerf.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PartEntry {
    /// The width and height of the copy that lies most squarely on the sheet.
    pub size_mm: [f64; 2],
    /// The area of its material, without the holes.
    pub area_mm2: f64,
    /// How many holes it has.
    pub holes: usize,
    /// The length of its outline, holes and slits.
    pub cut_length_mm: f64,
    /// How many paths go through, if it is cut alone.
    pub pierces: usize,
    /// The length of the marks on it.
    pub mark_length_mm: f64,
    /// How often the job has it, moved or turned. A mirror image is another part.
    pub copies: usize,
    /// The middle of that copy's box on the sheet.
    pub at: [f64; 2],
    /// Its file, if the job is split: the name, or the path once it has been saved.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "lossily")]
    pub output: Option<PathBuf>,
}

/// A name that is no Unicode must not fail the whole report.
fn lossily<S: serde::Serializer>(path: &Option<PathBuf>, out: S) -> Result<S::Ok, S::Error> {
    path.as_ref().map(|path| path.to_string_lossy()).serialize(out)
}

/// Lists the parts of a sheet, and what breaks the shop's limits.
pub fn take_stock(
    sheet: &Sheet,
    styles: &Styles,
    tolerance: f64,
    settings: &InspectSettings,
) -> (Inventory, Vec<Observation>) {
    let mut found = Vec::new();
    let tolerances = Tolerances::new(tolerance);
    let inventory = Inventory::new(sheet, styles, tolerances);
    if let Some(least) = settings.least_hole {
        found.extend(small_holes(sheet, least, styles, tolerances));
    }
    if let Some(least) = settings.least_web {
        let cutouts: Vec<Cutout> = inventory.cutouts(sheet).collect();
        found.extend(parallel::flat_map(Grain::Coarse, &cutouts, |part| thin_webs(part, least, styles, tolerances)));
    }
    (inventory, found)
}

pub fn part_list(sheet: &Sheet, inventory: &Inventory) -> Vec<PartEntry> {
    let entry = |copies: &Vec<usize>| {
        let part = inventory.cutout(sheet, copies[0]);
        let bounds = part.bounds();
        PartEntry {
            size_mm: rounded_point(Point::new(bounds.width(), bounds.height())),
            area_mm2: rounded_length(part.area()),
            holes: part.holes.len(),
            cut_length_mm: rounded_length(part.cut_length()),
            pierces: part.pierces(),
            mark_length_mm: rounded_length(part.marks.iter().map(|mark| path_length(&mark.pieces)).sum()),
            copies: copies.len(),
            at: rounded_point(bounds.center()),
            output: None,
        }
    };
    inventory.groups.iter().map(entry).collect()
}

/// The area of all parts, with every copy.
#[cfg(feature = "cli")]
pub fn total_area(list: &[PartEntry]) -> f64 {
    rounded_length(list.iter().map(|entry| entry.area_mm2 * entry.copies as f64).sum())
}

/// One line for each file of a split job.
pub fn part_lines(list: &[PartEntry], speech: Speech) -> Vec<String> {
    let line = |entry: &PartEntry| {
        let name = printable(&entry.output.as_ref()?.file_name()?.to_string_lossy());
        let [width, height] = entry.size_mm.map(|side| speech.length(side, 1));
        Some(format!("part       {name}: {} of {width} × {height}, {}", entry.copies, counted(entry.holes, "hole")))
    };
    let mut lines: Vec<String> = list.iter().take(LISTED_PARTS).filter_map(line).collect();
    if !lines.is_empty() && list.len() > LISTED_PARTS {
        lines.push(format!("{:10} and {} more", "", list.len() - LISTED_PARTS));
    }
    lines
}
