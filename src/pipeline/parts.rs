//! A job's parts and cuts as the library hands them out, in mm on the sheet.

use arcwise_drawing::{DrawnContour, Styles};
use arcwise_fit::internal::{contour_of, segment_of};
use arcwise_fit::{Contour, Segment};
use arcwise_job::{Boundary, Inventory, Sheet};

use crate::options::Role;

/// A piece that comes loose, as it is drawn: the kerf moves only the [`Cut`]s.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// Closed and counter-clockwise. It goes on across holding tabs.
    pub outline: Contour,
    /// Closed and clockwise.
    pub holes: Vec<Contour>,
    /// The open cuts in it.
    pub slits: Vec<Contour>,
    /// What is engraved, scored or bent on it. A mark that lies on several parts is shared out among them.
    pub marks: Vec<Contour>,
    /// The area of its material, without the holes.
    pub area_mm2: f64,
    /// The position in the report's `part_list` of the entry that it is a copy of.
    pub entry: usize,
    /// The position among all parts of the one in whose hole it lies.
    pub inside: Option<usize>,
}

/// One path of the beam.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// In the direction in which it is cut, and half a kerf into the waste.
    pub path: Contour,
    /// From the pierce to the path. Only a program has lead-ins.
    pub lead: Option<Segment>,
    /// Whether it is a cut or a mark.
    pub role: Role,
    /// Its layer.
    pub layer: String,
    /// Its colour, as `#rrggbb`.
    pub color: String,
}

fn contour(path: &DrawnContour, accuracy: f64) -> Contour {
    contour_of(&path.pieces, path.closed, accuracy)
}

pub fn parts(sheet: &Sheet, inventory: &Inventory, accuracy: f64) -> Vec<Part> {
    let mut entries = vec![0; sheet.parts.len()];
    for (entry, copies) in inventory.groups.iter().enumerate() {
        copies.iter().for_each(|&part| entries[part] = entry);
    }
    let ring = |boundary: &Boundary| contour_of(&boundary.ring(), true, accuracy);
    let contours = |paths: &[DrawnContour]| paths.iter().map(|path| contour(path, accuracy)).collect();
    let part = |(id, entry): (usize, usize)| {
        let cutout = inventory.cutout(sheet, id);
        Part {
            outline: ring(cutout.outline),
            holes: cutout.holes.iter().copied().map(ring).collect(),
            slits: contours(cutout.slits),
            marks: contours(cutout.marks),
            area_mm2: cutout.area(),
            entry,
            inside: sheet.parts[id].inside,
        }
    };
    entries.into_iter().enumerate().map(part).collect()
}

pub fn cuts(sheet: &Sheet, styles: &Styles, accuracy: f64) -> Vec<Cut> {
    let cut = |cut: &arcwise_job::Cut| Cut {
        path: contour(&cut.path, accuracy),
        lead: cut.lead.map(|lead| segment_of(&lead.into())),
        role: if cut.is_mark() { Role::Mark } else { Role::Cut },
        layer: styles[cut.path.style].layer.clone(),
        color: styles[cut.path.style].color.rgb.to_string(),
    };
    sheet.cuts.iter().map(cut).collect()
}
