//! The doubt about a drawing's unit. A unit is never changed by a guess: it is asked.
//!
//! Half of all files leave some doubt, so it is a warning only with evidence. "Inches" and over 3.1 m was mm in 9 of 11
//! files, and no unit and under 30 mm was inches in 5 of 5. Parts and holes tell more than the layout, which may hold
//! many sheets, or a stray line far away.

use arcwise_drawing::{Scale, Trouble};
use arcwise_job::Sheet;

use crate::options::Unit;

/// A drawing with no unit that is smaller than this many mm is most likely in inches.
const SMALL: f64 = 30.0;
/// Most holes lie between these diameters, in mm.
const LIKELY_HOLES: std::ops::Range<f64> = 0.7..45.0;
/// Large holes tell against inches only in a part of at least this many mm.
const LARGE: f64 = 900.0;

/// For a drawing of this `size`. A plain conversion has no `sheet`, and is told only of a size that no cutter has.
pub fn doubt(scale: &Scale, sheet: Option<&Sheet>, size: [f64; 2]) -> Option<Trouble> {
    let boxes = |of_holes: bool| {
        let boundaries = sheet.into_iter().flat_map(|sheet| &sheet.boundaries);
        boundaries.filter(move |boundary| boundary.is_hole == of_holes).map(|boundary| boundary.region.bounds)
    };
    let longest_side = size[0].max(size[1]);
    let all_parts = boxes(false).reduce(|a, b| a.union(b)).map_or(longest_side, |all| all.size().max_side());
    let largest_part = boxes(false).map(|part| part.size().max_side()).reduce(f64::max).unwrap_or(longest_side);
    let mut holes: Vec<f64> = boxes(true).map(|hole| hole.size().max_side()).collect();
    holes.sort_by(f64::total_cmp);
    let has_tiny_holes = holes.get(holes.len() / 2).is_some_and(|&hole| hole < LIKELY_HOLES.start);
    let has_huge_holes = holes.len() > 1 && holes[0] > LIKELY_HOLES.end;
    let is_in = |unit: Unit| scale.mm_per_number == unit.mm();
    let is_small = all_parts < SMALL || (has_tiny_holes && largest_part < 4.0 * SMALL);

    let likelier = if scale.is_unlikely(all_parts) {
        scale.likelier_unit(largest_part).or(scale.likelier_unit(all_parts))
    } else if sheet.is_some() && is_in(Unit::Mm) && scale.other.is_some() && is_small {
        Some(Unit::In)
    } else if is_in(Unit::In) && has_huge_holes && largest_part > LARGE {
        Some(Unit::Mm)
    } else {
        return sheet.and(scale.other).map(|other| Trouble::UnitAssumed {
            size,
            other,
            is_doubtful: scale.is_doubtful,
        });
    };
    let likelier = likelier.map(|unit| (unit, longest_side / scale.mm_per_number * unit.mm()));
    Some(Trouble::UnlikelySize { size, likelier, reason: scale.reason.clone() })
}
