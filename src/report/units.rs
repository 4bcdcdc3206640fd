//! The doubt about a drawing's unit. A unit is never changed by a guess: it is asked.
//!
//! Half of all files leave some doubt, so it is a warning only with evidence. "Inches" and over 3.1 m was mm in 9 of 11
//! files, and no unit and under 30 mm was inches in 5 of 5. Parts and holes tell more than the layout, which may hold
//! many sheets.

use arcwise_drawing::{Finding, Scale};
use arcwise_job::Sheet;

use crate::options::{FindingKind, Severity, Unit};

/// A drawing with no unit that is smaller than this many mm is most likely in inches.
const SMALL: f64 = 30.0;
/// Most holes lie between these diameters, in mm.
const LIKELY_HOLES: std::ops::Range<f64> = 0.7..45.0;
/// Large holes tell against inches only in a part of at least this many mm.
const LARGE: f64 = 900.0;

pub fn doubt(scale: &Scale, sheet: &Sheet, longest_side: f64) -> Option<Finding> {
    let sizes = |of_holes: bool| {
        let boundaries = sheet.boundaries.iter().filter(move |boundary| boundary.is_hole == of_holes);
        boundaries.map(|boundary| boundary.region.bounds.size().max_side())
    };
    let largest_part = sizes(false).reduce(f64::max).unwrap_or(longest_side);
    let mut holes: Vec<f64> = sizes(true).collect();
    holes.sort_by(f64::total_cmp);
    let has_tiny_holes = holes.get(holes.len() / 2).is_some_and(|&hole| hole < LIKELY_HOLES.start);
    let has_huge_holes = holes.len() > 1 && holes[0] > LIKELY_HOLES.end;
    let is_in = |unit: Unit| scale.mm_per_number == unit.mm();

    let finding = |severity, hint| Finding::new(FindingKind::Units, severity, hint);
    let unlikely = scale.doubt(longest_side);
    let likelier = if unlikely.is_some() {
        scale.likelier_unit(largest_part).or(scale.likelier_unit(longest_side))
    } else if is_in(Unit::Mm)
        && ((scale.is_guess && longest_side < SMALL) || (has_tiny_holes && largest_part < 4.0 * SMALL))
    {
        Some(Unit::In)
    } else if is_in(Unit::In) && has_huge_holes && largest_part > LARGE {
        Some(Unit::Mm)
    } else if let Some(dpi) = scale.other_dpi {
        let hint = "the file gives two sizes, or none; check the size, and --dpi takes the other";
        return Some(finding(Severity::Warning, hint).fixed_by(&["--dpi", &dpi.to_string()]));
    } else {
        let hint = "the file leaves its size open; --units or --dpi sets the scale";
        return scale.is_guess.then(|| finding(Severity::Note, hint));
    };
    let hint = match likelier {
        Some(Unit::Um) => "check the size; --units um gives a likely one",
        Some(Unit::Mm) => "check the size; --units mm gives a likely one",
        Some(Unit::Cm) => "check the size; --units cm gives a likely one",
        Some(Unit::M) => "check the size; --units m gives a likely one",
        Some(Unit::Thou) => "check the size; --units thou gives a likely one",
        Some(Unit::In) => "check the size; --units in gives a likely one",
        Some(Unit::Ft) => "check the size; --units ft gives a likely one",
        _ => "check the size; --units or --dpi sets the scale, and --output-units states it",
    };
    let mut doubt = finding(Severity::Warning, hint);
    doubt.fix = likelier.map(|unit| vec!["--units".into(), format!("{unit:?}").to_lowercase()]);
    doubt.detail = unlikely;
    Some(doubt)
}
