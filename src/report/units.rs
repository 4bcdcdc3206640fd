//! The doubt about a drawing's unit. A unit is never changed by a guess: it is asked.

use crate::drawing::{Finding, Scale};
use crate::options::{FindingKind, Severity, Unit};

/// A drawing with no unit that is smaller than this many mm is most likely in inches.
const SMALL: f64 = 30.0;

/// Half of all files leave some doubt, so it is a warning only where the size is unlikely.
pub fn doubt(scale: &Scale, longest_side: f64) -> Option<Finding> {
    let finding = |severity, hint| Finding::new(FindingKind::Units, severity, hint);
    let unlikely = scale.doubt(longest_side);
    let is_small = scale.is_guess && scale.mm_per_number == 1.0 && longest_side < SMALL;
    if unlikely.is_none() && !is_small {
        let hint = "the file leaves its size open; --units or --dpi sets the scale";
        return scale.is_guess.then(|| finding(Severity::Note, hint));
    }
    let likelier = if unlikely.is_some() { scale.likelier_unit(longest_side) } else { Some(Unit::In) };
    let hint = match likelier {
        None => "check the size; --units or --dpi sets the scale, and --output-units states it",
        Some(Unit::Um) => "check the size; --units um gives a likely one",
        Some(Unit::Mm) => "check the size; --units mm gives a likely one",
        Some(Unit::Cm) => "check the size; --units cm gives a likely one",
        Some(Unit::M) => "check the size; --units m gives a likely one",
        Some(Unit::Thou) => "check the size; --units thou gives a likely one",
        Some(Unit::In) => "check the size; --units in gives a likely one",
        Some(Unit::Ft) => "check the size; --units ft gives a likely one",
    };
    let fix = likelier.map(|unit| vec!["--units".into(), format!("{unit:?}").to_lowercase()]);
    Some(Finding { fix, detail: unlikely, ..finding(Severity::Warning, hint) })
}
