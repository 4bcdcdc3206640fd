//! The guess that the views of a part's edges, and those at an angle, are no parts. The reader tells which they are.

use arcwise_drawing::{Finding, FindingKind, Role, Severity};

use super::casting::Casting;
use super::words::Kind;

pub fn guess(casting: &mut Casting) {
    let survey = casting.survey;
    let figures: Vec<usize> =
        (0..survey.figures.len()).filter(|&figure| survey.style(figure).is_of_other_view).collect();
    let hint = "the views from other sides are left out; check in them that the part is a flat plate";
    let finding = Finding::new(FindingKind::Annotation, Severity::Warning, hint);
    casting.take_for(&figures, Kind::Annotation);
    casting.guess(&figures, Role::Skip, Some(finding.fixed_by(&["--cut", Kind::Annotation.word()])));
}
