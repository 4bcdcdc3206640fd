//! Finds the holes that are too small for a shop: those that a disc of the least diameter does not fit through.

use arcwise_drawing::{Digits, Finding, FindingKind, Severity, Styles};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{Piece, Tolerances, parallel};

use crate::kerf::has_room_for_beam;
use crate::sheet::{Boundary, Sheet};

pub fn small_holes(sheet: &Sheet, least: f64, styles: &Styles, tolerances: Tolerances) -> Vec<Finding> {
    // A hole of just the least size passes, however it was rounded.
    let diameter = least - tolerances.meets;
    let finding = |hole: &Boundary| {
        let hint = "it is smaller than --min-hole; widen it in your editor, or mark it and drill it";
        let finding = Finding::new(FindingKind::SmallHole, Severity::Error, hint)
            .placed(hole.region.bounds.center(), &styles[hole.first_path().style].layer);
        match hole.first_path().pieces[..] {
            [Piece::Circle(circle)] => {
                finding.detailed(format!("a diameter of {} mm", Digits::decimals(3).text(2.0 * circle.radius)))
            }
            _ => finding,
        }
    };
    let is_small = |boundary: &Boundary| boundary.is_hole && !takes_disc(boundary, diameter, tolerances);
    parallel::flat_map(Grain::Coarse, &sheet.boundaries, |boundary| is_small(boundary).then(|| finding(boundary)))
}

fn takes_disc(hole: &Boundary, diameter: f64, tolerances: Tolerances) -> bool {
    let region = &hole.region;
    if region.bounds.size().min_side() < diameter {
        return false;
    }
    // No loop encloses more than its length times the radius of its largest disc.
    region.area.abs() >= region.perimeter() * diameter / 2.0 || has_room_for_beam(hole, diameter, tolerances)
}
