//! DXF, ASCII and binary. Tags, entities and geometry are read in separate layers, and written in the same way.

mod blocks;
mod edit;
mod emit;
mod entity;
mod frame;
mod fresh;
mod hatch;
mod heir;
mod looks;
mod original;
mod outline;
mod palette;
mod placements;
mod read;
mod references;
mod remains;
mod strings;
mod structure;
mod tags;
mod text;

pub use fresh::NewDxf;
pub use original::Original;
pub use read::read;
pub use tags::BINARY_SENTINEL;

use crate::drawing::{Drawing, Form};
use crate::geometry::Piece;

/// The length in mm and the name of each value of `$INSUNITS`.
const UNITS: [(i32, f64, &str); 21] = [
    (1, 25.4, "inches"),
    (2, 304.8, "feet"),
    (3, 1_609_344.0, "miles"),
    (4, 1.0, "mm"),
    (5, 10.0, "cm"),
    (6, 1000.0, "metres"),
    (7, 1e6, "km"),
    (8, 25.4e-6, "microinches"),
    (9, 0.0254, "thou"),
    (10, 914.4, "yards"),
    (11, 1e-7, "ångströms"),
    (12, 1e-6, "nanometres"),
    (13, 1e-3, "micrometres"),
    (14, 100.0, "decimetres"),
    (15, 1e4, "decametres"),
    (16, 1e5, "hectometres"),
    (17, 1e12, "gigametres"),
    (21, 1_200_000.0 / 3937.0, "US survey feet"),
    (22, 100_000.0 / 3937.0, "US survey inches"),
    (23, 3_600_000.0 / 3937.0, "US survey yards"),
    (24, 6_336_000_000.0 / 3937.0, "US survey miles"),
];

/// Brings the contours that will be written into the shape that DXF gives them, so that they can be counted.
pub fn adapt(drawing: &mut Drawing, is_new_file: bool) {
    for contour in &mut drawing.contours {
        if contour.form != Form::Polyline || !(contour.changed || is_new_file) {
            continue;
        }
        if !contour.pieces.iter().all(|piece| matches!(piece, Piece::Segment(_))) {
            contour.form = Form::Loose;
            continue;
        }
        // Some libraries take no bulge above 1.
        super::split_arcs(&mut contour.pieces, |arc| arc.bulge.abs() > 1.0 + 1e-9);
    }
}
