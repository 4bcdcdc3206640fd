//! The findings that the drawing shows before it becomes a job: its unit, its text, and what is not read.

use std::collections::HashSet;

use arcwise_drawing::mend::{Doubled, Fate};
use arcwise_drawing::{Drawing, DrawnContour, Finding, Styles};
use arcwise_geom::innermost;
use arcwise_job::Sheet;
use kurbo::Point;

use crate::options::FindingKind;
use crate::options::Severity::{Error, Note, Warning};

/// What the findings are about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    /// The input, as it is.
    Input,
    /// A plain conversion of it, which may keep its text as text.
    Conversion {
        keeps_text: bool,
    },
    Job,
}

#[derive(Clone, Debug)]
pub struct InspectSettings {
    pub subject: Subject,
    /// Anything shorter is tiny.
    pub shortest: f64,
    pub is_unit_given: bool,
    pub skips_text: bool,
    /// Whether the user has asked for duplicates to be dropped, so that they are no fault.
    pub dedupes: bool,
    pub ignored: Vec<FindingKind>,
    /// A shop's limits.
    pub least_hole: Option<f64>,
    pub least_web: Option<f64>,
}

/// Before anything has been changed.
pub fn as_read(drawing: &Drawing, settings: &InspectSettings) -> Vec<Finding> {
    let mut findings = Vec::new();
    for unread in &drawing.unread {
        let finding = Finding::new(FindingKind::Unread, Warning, "explode it to lines and arcs in your editor");
        findings.push(finding.placed(unread.at, &drawing.styles[unread.style].layer));
    }
    let keeps_text = matches!(settings.subject, Subject::Input | Subject::Conversion { keeps_text: true });
    let mut texts = HashSet::new();
    for contour in drawing.contours.iter().filter(|contour| !contour.is_removed()) {
        let mut add = |finding: Finding, at: Point| findings.push(finding.placed(at, drawing.layer_of(contour)));
        if !contour.is_flat {
            let finding = Finding::new(FindingKind::NotFlat, Warning, "--project flattens it");
            add(finding.fixed_by(&["--project"]), contour.pieces[0].start());
        }
        let text = contour.fill.filter(|fill| fill.is_text);
        if keeps_text && text.is_some_and(|text| texts.insert(text.shape)) {
            let hint = "its shape depends on the installed fonts; --cut-ready outlines it";
            add(Finding::new(FindingKind::Text, Warning, hint), contour.pieces[0].start());
        }
        if settings.subject != Subject::Input || text.is_some() {
            continue;
        }
        if let Some(curve) = contour.pieces.iter().find(|piece| piece.is_curve()) {
            add(Finding::new(FindingKind::Curve, Note, "converting turns it into arcs"), curve.start());
        }
        if !(settings.dedupes && contour.is_dot()) {
            findings.extend(tiny_segments(contour, &drawing.styles, settings.shortest));
        }
    }
    findings
}

pub fn tiny_segments(contour: &DrawnContour, styles: &Styles, shortest: f64) -> Vec<Finding> {
    let tiny = contour.pieces.iter().filter(|piece| piece.length() < shortest * (1.0 - 1e-4));
    let finding = || match contour.is_dot() {
        true => Finding::new(FindingKind::TinySegment, Note, "--dedupe drops it").fixed_by(&["--dedupe"]),
        false => Finding::new(FindingKind::TinySegment, Note, "a machine may slow down there"),
    };
    tiny.map(|piece| finding().placed(piece.start().midpoint(piece.end()), &styles[contour.style].layer)).collect()
}

/// What mending has dropped, where that is only done to see the drawing as a cutter would.
pub fn duplicates(doubled: &[Doubled], styles: &Styles, settings: &InspectSettings) -> Vec<Finding> {
    let finding = |doubled: &Doubled| {
        let finding = match doubled.fate {
            _ if settings.subject == Subject::Job => return None,
            Fate::Dropped if !settings.dedupes => {
                Finding::new(FindingKind::Duplicate, Error, "--dedupe drops it").fixed_by(&["--dedupe"])
            }
            Fate::Crumb => {
                Finding::new(FindingKind::Duplicate, Error, "a copy that is a little off; --cut-ready drops it")
            }
            Fate::Dropped | Fate::Shared => return None,
        };
        Some(finding.placed(doubled.at, &styles[doubled.style].layer))
    };
    doubled.iter().filter_map(finding).collect()
}

/// Text that is no outlines. A job leaves it out, which matters only where it lies on a part.
pub fn labels(drawing: &Drawing, sheet: &Sheet, settings: &InspectSettings) -> Vec<Finding> {
    if settings.skips_text && settings.subject == Subject::Job {
        return Vec::new();
    }
    let places: Vec<Point> = drawing.labels.iter().map(|label| label.map * Point::ZERO).collect();
    let mut findings = Vec::new();
    for ((label, &at), around) in drawing.labels.iter().zip(&places).zip(innermost(&places, &sheet.regions())) {
        let finding = if settings.subject != Subject::Job {
            let hint = "cutters ignore or replace it; outline it in your editor, or leave it out with --cut-ready";
            Finding::new(FindingKind::Text, Warning, hint)
        } else if around.is_some_and(|id| !sheet.boundaries[id].is_hole) {
            let hint = match label.lines.is_empty() {
                true => "text on a part is left out; outline it in your editor if it is to be cut or engraved",
                false => "text on a part is left out; --text outline keeps it, to be engraved or cut",
            };
            Finding::new(FindingKind::Text, Warning, hint).fixed_by(&["--text", "skip"])
        } else {
            Finding::new(FindingKind::Text, Note, "text beside the parts is left out").fixed_by(&["--text", "skip"])
        };
        findings.push(finding.placed(at, &drawing.styles[label.style].layer));
    }
    findings
}
