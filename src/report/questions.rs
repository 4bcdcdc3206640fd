//! What a shop would ask whoever sent a drawing, in sentences that need no knowledge of arcwise.

use std::collections::BTreeSet;

use super::finding::Finding;
use super::verdict::grouped;
use crate::options::{FindingKind as Kind, Severity};

/// One for each error and warning that only the drawing's author can settle, the worst first.
pub fn questions(findings: &[Finding]) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let mut questions = Vec::new();
    for mut group in grouped(findings) {
        group.retain(|finding| finding.reaches(Severity::Warning) && !finding.job_mends);
        let (assumed, faults): (Vec<&Finding>, Vec<&Finding>) = group.iter().partition(|own| own.assumption.is_some());
        let confirmations = assumed.iter().flat_map(|finding| &finding.assumption);
        questions
            .extend(confirmations.map(|premise| format!("Of this drawing, we take it that {premise}. Is that right?")));
        questions.extend(faults.first().and_then(|first| about(first, faults.len())));
    }
    questions.retain(|question| seen.insert(question.clone()));
    questions
}

/// None for what is the shop's own business, such as its machine's settings.
fn about(first: &Finding, count: usize) -> Option<String> {
    let gap = first.gap_mm.map(|gap| format!("An outline is open by {gap:.2} mm")).unwrap_or_default();
    let (seen, question) = match (first.kind, first.severity) {
        (Kind::OpenContour, Severity::Error) => (gap.as_str(), "May we close it?"),
        (Kind::OpenContour, _) => (gap.as_str(), "Is that meant as a holding tab, or should it be closed?"),
        (Kind::Duplicate, _) => ("A line is drawn twice, in two layers or colours", "Is it enough to cut it once?"),
        (Kind::Crossing, _) => ("Two cuts cross", "Should the shapes be merged, or is one of them not to be cut?"),
        (Kind::Island, _) => ("The middle of a letter or a ring will fall out", "Should bridges hold it in place?"),
        (Kind::SmallHole, _) => ("A hole is too small for us to cut", "May we widen it, or mark it for drilling?"),
        (Kind::ThinWeb, _) => ("The material between two cuts is too thin", "Can you widen it?"),
        (Kind::TooNarrow, _) => ("A hole or a slot is narrower than our cut", "Can you widen it, or may we omit it?"),
        (Kind::TooClose, _) => ("Two parts are closer than our cut is wide", "May we move them apart?"),
        (Kind::Empty, _) => ("We find nothing to cut", "Is this the right file?"),
        (Kind::Text, _) => ("Some text is not in outlines", "If it is to be cut or engraved, can you convert it?"),
        (Kind::Unread, _) => ("Some of the drawing is not made of plain lines", "Can you send it as lines and arcs?"),
        (Kind::NotFlat, _) => ("The drawing does not lie flat", "From which side is the part seen?"),
        (Kind::Clipped, _) => ("An outline is cut off at an edge", "Can you send the whole drawing?"),
        (Kind::Covered, _) => ("An outline is hidden under a fill", "Is it to be cut?"),
        (Kind::OutlinedLine, _) => ("A line is drawn as a thin filled shape", "Should we cut once along its middle?"),
        (Kind::SplitOutline, _) => {
            ("One outline is drawn in several layers or colours", "Is all of it to be cut through?")
        }
        (Kind::Restored, _) => ("A polygon looks as if it stands for a curve", "Is it meant to be round?"),
        _ => return None,
    };
    let [x, y] = first.at;
    let place = if first.layer.is_empty() { String::new() } else { format!(" at x {x:.1}, y {y:.1} mm") };
    let others = match count {
        1 => String::new(),
        2 => ", and in 1 more place".into(),
        _ => format!(", and in {} more places", count - 1),
    };
    Some(format!("{seen}{place}{others}. {question}"))
}
