//! Looks at a drawing between the stages, for what would trouble a cutter.

use std::collections::{BTreeMap, HashSet};

use kurbo::{Point, Rect};

use super::faults;
use super::finding::Finding;
use super::inspection::{Inspection, LayerWork};
use super::job::mark_layers;
use super::size::{rounded_length, size_with_warnings};
use crate::drawing::{Drawing, DrawnContour, Trouble};
use crate::geometry::path_length;
use crate::job::Parts;
use crate::mend::{Mended, crossings};
use crate::options::Severity::{Error, Note, Warning};
use crate::options::{FindingKind, Severity, Unit};

/// Crossings can outnumber the paths by far. No more than this are listed.
const MOST_CROSSINGS: usize = 1000;

#[derive(Clone, Debug)]
pub struct InspectSettings {
    pub tolerance: f64,
    /// Anything shorter is tiny.
    pub shortest: f64,
    pub is_unit_given: bool,
    pub ignored: Vec<FindingKind>,
    pub fail_on: Option<Severity>,
}

pub struct Inspector {
    settings: InspectSettings,
    findings: Vec<Finding>,
    size_mm: [f64; 2],
    warnings: Vec<String>,
}

impl Inspector {
    pub fn new(settings: InspectSettings) -> Self {
        Self { settings, findings: Vec::new(), size_mm: [0.0; 2], warnings: Vec::new() }
    }

    /// Before anything has been changed.
    pub fn as_drawn(&mut self, drawing: &mut Drawing) {
        let bounds = drawing.bounds();
        self.size_mm = size_with_warnings(drawing, bounds);
        self.warnings = drawing.notes.warnings();
        if let Some(bounds) = bounds {
            self.units(drawing, bounds);
        }
        for label in &drawing.labels {
            let hint = "cutters ignore or replace it; outline it in your editor, or leave it out with --cut-ready";
            self.add(FindingKind::Text, Warning, label.map * Point::ZERO, &drawing.styles[label.style].layer, hint);
        }
        for unread in &drawing.unread {
            let hint = "explode it to lines and arcs in your editor";
            self.add(FindingKind::Unread, Warning, unread.at, &drawing.styles[unread.style].layer, hint);
        }
        let mut texts = HashSet::new();
        for contour in drawing.contours.iter().filter(|contour| !contour.pieces.is_empty()) {
            let layer = &drawing.styles[contour.style].layer;
            match contour.fill.filter(|fill| fill.is_text) {
                Some(text) if texts.insert(text.shape) => {
                    let hint = "its shape depends on the installed fonts; --cut-ready outlines it";
                    self.add(FindingKind::Text, Warning, contour.pieces[0].start(), layer, hint);
                }
                Some(_) => {}
                None => self.pieces(contour, layer),
            }
        }
    }

    fn units(&mut self, drawing: &Drawing, bounds: Rect) {
        let longest_side = self.size_mm[0].max(self.size_mm[1]);
        let is_unlikely = !self.settings.is_unit_given && drawing.scale.doubt(longest_side).is_some();
        let hint = match drawing.scale.likelier_unit(longest_side) {
            None => "check the size; --units or --dpi sets the scale, and --output-units states it",
            Some(Unit::Um) => "check the size; --units um gives a likely one",
            Some(Unit::Mm) => "check the size; --units mm gives a likely one",
            Some(Unit::Cm) => "check the size; --units cm gives a likely one",
            Some(Unit::M) => "check the size; --units m gives a likely one",
            Some(Unit::Thou) => "check the size; --units thou gives a likely one",
            Some(Unit::In) => "check the size; --units in gives a likely one",
            Some(Unit::Ft) => "check the size; --units ft gives a likely one",
        };
        if drawing.scale.is_guess || is_unlikely {
            self.add(FindingKind::Units, Warning, bounds.center(), "", hint);
        }
    }

    fn pieces(&mut self, contour: &DrawnContour, layer: &str) {
        if !contour.is_flat {
            self.add(FindingKind::NotFlat, Warning, contour.pieces[0].start(), layer, "--project flattens it");
        }
        if let Some(curve) = contour.pieces.iter().find(|piece| piece.is_curve()) {
            self.add(FindingKind::Curve, Note, curve.start(), layer, "converting turns it into arcs");
        }
        let hint = if contour.is_dot() { "--dedupe drops it" } else { "a machine may slow down there" };
        for piece in &contour.pieces {
            if piece.length() < self.settings.shortest * (1.0 - 1e-4) {
                self.add(FindingKind::TinySegment, Note, piece.start().midpoint(piece.end()), layer, hint);
            }
        }
    }

    /// Once the fills are welded and the duplicates are gone.
    pub fn as_mended(&mut self, drawing: &Drawing, mended: &Mended) {
        for doubled in &mended.doubled {
            let (severity, hint) = if doubled.is_kept {
                (Note, "two parts share this edge; --common-line cuts it once")
            } else {
                (Error, "--dedupe drops it")
            };
            self.add(FindingKind::Duplicate, severity, doubled.at, &drawing.styles[doubled.style].layer, hint);
        }
        for &Trouble { kind, at, style } in &drawing.troubles {
            let (severity, hint) = match kind {
                FindingKind::TooNarrow => (Error, "the kerf swallows it; widen it in your editor"),
                FindingKind::TooClose => (Error, "the kerf does not fit between them; move them apart in your editor"),
                _ => (Warning, "it cannot be seen, but is cut as a hole; --weld drops it"),
            };
            self.add(kind, severity, at, &drawing.styles[style].layer, hint);
        }
    }

    /// Once it is fitted, and its loops are closed.
    pub fn finish(mut self, drawing: Drawing) -> Inspection {
        let InspectSettings { tolerance, fail_on, .. } = self.settings;
        let (parts, (crossings, has_more)) =
            rayon::join(|| Parts::new(&drawing, tolerance), || crossings(&drawing, tolerance));
        let mut crossings: Vec<Finding> = crossings.iter().map(|found| faults::crossing(&drawing, found)).collect();
        crossings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        let unlisted_findings = crossings.len().saturating_sub(MOST_CROSSINGS);
        let cap_warning = (has_more || unlisted_findings > 0).then(|| {
            let (count, listed) = (crossings.len(), crossings.len() - unlisted_findings);
            let bound = if has_more { "at least " } else { "" };
            format!("there are {bound}{count} crossings, of which {listed} are listed")
        });
        self.warnings.extend(cap_warning.clone());
        self.findings.extend(crossings.into_iter().take(MOST_CROSSINGS));
        self.findings.extend(faults::open_contours(&drawing, &parts));
        self.findings.extend(faults::split_outlines(&drawing, &parts));
        self.findings.extend(faults::frames(&drawing, &parts));
        if drawing.contours.is_empty() {
            self.add(FindingKind::Empty, Error, Point::ZERO, "", "there is nothing to cut");
        } else if drawing.contours.iter().all(|contour| drawing.is_mark(contour)) {
            let hint = "there are only marks; --mark none cuts their layers through, and --dashes cut their dashes";
            self.add(FindingKind::Empty, Error, Point::ZERO, "", hint);
        }
        for finding in &mut self.findings {
            finding.ignored = self.settings.ignored.contains(&finding.kind);
        }
        let by_place = |a: &Finding, b: &Finding| a.at[0].total_cmp(&b.at[0]).then(a.at[1].total_cmp(&b.at[1]));
        self.findings.sort_by(|a, b| (a.kind, &a.layer).cmp(&(b.kind, &b.layer)).then_with(|| by_place(a, b)));
        Inspection {
            size_mm: self.size_mm,
            units: drawing.scale.reason.clone(),
            parts: parts.count(),
            contours: drawing.contours.len(),
            layers: work_by_layer(&drawing),
            mark_layers: mark_layers(&drawing),
            findings: self.findings,
            unlisted_findings,
            warnings: self.warnings,
            drawing,
            tolerance,
            fail_on: fail_on.unwrap_or(Note),
            cap_warning,
        }
    }

    fn add(&mut self, kind: FindingKind, severity: Severity, at: Point, layer: &str, hint: &'static str) {
        self.findings.push(Finding::new(kind, severity, at, layer, hint));
    }
}

fn work_by_layer(drawing: &Drawing) -> Vec<LayerWork> {
    let mut work: BTreeMap<&str, (usize, f64)> = BTreeMap::new();
    for contour in &drawing.contours {
        let (contours, length) = work.entry(&drawing.styles[contour.style].layer).or_default();
        *contours += 1;
        *length += path_length(&contour.pieces);
    }
    let layer = |(name, (contours, length)): (&str, _)| LayerWork {
        name: name.into(),
        contours,
        cut_length_mm: rounded_length(length),
    };
    work.into_iter().map(layer).collect()
}
