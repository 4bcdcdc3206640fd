//! Finds the holes that are too small for a shop: those that a disc of the least diameter does not fit through.

use arcwise_drawing::{Observation, Styles, Trouble};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{Piece, Tolerances, parallel};

use crate::kerf::has_room_for_beam;
use crate::sheet::{Boundary, Sheet};

pub fn small_holes(sheet: &Sheet, least: f64, styles: &Styles, tolerances: Tolerances) -> Vec<Observation> {
    // A hole of just the least size passes, however it was rounded.
    let diameter = least - tolerances.meets;
    let finding = |hole: &Boundary| {
        let diameter =
            if let [Piece::Circle(circle)] = hole.first_path().pieces[..] { Some(2.0 * circle.radius) } else { None };
        hole.observe(Trouble::SmallHole { diameter }, styles)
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
