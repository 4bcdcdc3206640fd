//! The question of what lies wholly off the page.
//!
//! It may be scrap, such as sketches or a template's captions. But at least 6 of the files that were seen have real
//! parts there, so it is cut. Where outlines run over the page's edge, the author paid the page no heed.

use arcwise_drawing::{Finding, FindingKind, Role, Severity};

use super::casting::Casting;
use super::words::Kind;

/// An outline that is drawn along the page's edge may pass it by this many mm.
const OVER_THE_EDGE: f64 = 2.0;

pub fn guess(casting: &mut Casting) {
    let survey = casting.survey;
    let Some(page) = survey.drawing.page else { return };
    let is_off = |figure: usize| !page.overlaps(survey.figures[figure].bounds);
    let cuts = casting.cuts();
    let (on, beyond): (Vec<usize>, Vec<usize>) = cuts.iter().partition(|&&figure| !is_off(figure));
    if on.is_empty() {
        return;
    }
    // The holes of a part that reaches over the edge belong to it.
    let all: Vec<usize> = (0..survey.figures.len()).filter(|&figure| is_off(figure)).collect();
    let apart: Vec<usize> = all
        .iter()
        .zip(survey.parents(&all, &on))
        .filter(|(_, around)| around.is_none())
        .map(|(&figure, _)| figure)
        .collect();
    casting.take_for(&apart, Kind::OffPage);
    let asked: Vec<usize> = apart.into_iter().filter(|figure| beyond.binary_search(figure).is_ok()).collect();
    let heeds_page = page.inflate(OVER_THE_EDGE, OVER_THE_EDGE).contains_rect(survey.bounds_of(&on));
    let severity = if heeds_page { Severity::Warning } else { Severity::Note };
    let finding = Finding::new(FindingKind::OffPage, severity, "it lies off the page, and is cut all the same");
    casting.guess(&asked, Role::Cut, Some(finding.fixed_by(&["--skip", Kind::OffPage.word()])));
}
