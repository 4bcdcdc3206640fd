//! The result of checking a drawing.

use std::collections::BTreeMap;
use std::fmt;

use arcwise_drawing::{Drawing, counted, printable};
use arcwise_geom::path_length;
use arcwise_job::Sheet;
use arcwise_job::roles::RoleUse;
use serde::Serialize;

use super::finding::Finding;
use super::job::{mark_layers, role_lines};
use super::parts::PartEntry;
use super::preview::{Preview, Scene, Showing};
use super::size::rounded_length;
use super::summary::ReportSettings;
use super::verdict::{Findings, Summary, Verdict, Warnings, premises, verdict_of, warning_lines};
use crate::options::Severity;

const LISTED_LAYERS: usize = 8;

/// The work that one layer is for the machine.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LayerWork {
    /// The layer's name.
    pub name: String,
    /// Each contour takes one pierce.
    pub contours: usize,
    /// The length of all cuts, with duplicates counted once.
    pub cut_length_mm: f64,
}

/// The result of [`check`](crate::check). It serialises to the keys of `--json`, and displays as the text for a person.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// The width and height of the outlines.
    pub size_mm: [f64; 2],
    /// The input's unit, and how it was decided.
    pub units: String,
    /// The pieces that come loose.
    pub parts: usize,
    /// Each distinct part, the largest first.
    pub part_list: Vec<PartEntry>,
    /// The contours on all layers.
    pub contours: usize,
    /// Those of them that do not go through.
    pub marks: usize,
    /// The work on each layer.
    pub layers: Vec<LayerWork>,
    /// Each layer and colour of the input, with its role.
    pub roles: Vec<RoleUse>,
    /// The layers that hold nothing but marks.
    pub mark_layers: Vec<String>,
    /// Sorted by kind, layer and place. The kinds that ask what the drawing means come first, and mere assumptions last.
    pub findings: Vec<Finding>,
    /// How many more crossings were found than are listed.
    pub unlisted_findings: usize,
    /// Things to know that have no place.
    pub warnings: Vec<String>,
    /// Whether the drawing can be cut as it is.
    pub verdict: Verdict,
    /// What the verdict rests on, such as "blue goes through".
    pub assumes: Vec<String>,
    /// So many of the warnings are findings too.
    #[serde(skip)]
    found_warnings: usize,
    #[serde(skip)]
    drawing: Drawing,
    #[serde(skip)]
    sheet: Sheet,
    #[serde(skip)]
    settings: ReportSettings,
}

impl Inspection {
    pub(crate) fn new(
        drawing: Drawing,
        sheet: Sheet,
        part_list: Vec<PartEntry>,
        size_mm: [f64; 2],
        roles: Vec<RoleUse>,
        findings: Findings,
        settings: ReportSettings,
    ) -> Self {
        let mut warnings = Warnings::of(&drawing, settings.speech);
        warnings.all.extend(findings.remark());
        Self {
            assumes: premises(&findings.list),
            found_warnings: warnings.found,
            size_mm,
            roles,
            units: drawing.scale.reason.clone(),
            parts: sheet.parts.len(),
            part_list,
            contours: sheet.cuts.len(),
            marks: sheet.marks.len(),
            layers: work_by_layer(&sheet, &drawing),
            mark_layers: mark_layers(&sheet, &drawing.styles, |_| None),
            verdict: verdict_of(&findings.list),
            findings: findings.list,
            unlisted_findings: findings.unlisted,
            warnings: warnings.all,
            drawing,
            sheet,
            settings,
        }
    }

    /// Whether a finding fails it, by the options `fail_on` and `ignore`.
    pub fn fails(&self) -> bool {
        self.findings.iter().any(|finding| finding.fails(self.settings.fail_on.unwrap_or(Severity::Note)))
    }

    /// A picture of the drawing with the findings pinned on it, headed by `title`.
    pub fn preview(&self, kind: Preview, title: &str) -> String {
        let scene = Scene::new(
            None,
            &self.sheet.plot(&self.drawing),
            self.settings.tolerance,
            kind,
            Showing::Parts(&self.sheet),
        );
        scene.render(kind, title, &self.summary())
    }

    fn summary(&self) -> Summary<'_> {
        let mut lines = vec![self.settings.speech.size_line(self.size_mm, &self.units)];
        let work = |layer: &LayerWork| {
            format!(
                "layer      {}: {}, {} of {}",
                printable(&layer.name),
                counted(layer.contours, "contour"),
                self.settings.speech.length(layer.cut_length_mm, 1),
                if self.mark_layers.contains(&layer.name) { "marks" } else { "cut" }
            )
        };
        lines.extend(self.layers.iter().take(LISTED_LAYERS).map(work));
        if self.layers.len() > LISTED_LAYERS {
            lines.push(format!(
                "           {} on {} layers in all",
                counted(self.contours, "contour"),
                self.layers.len()
            ));
        }
        lines.extend(role_lines(&self.roles, self.settings.speech));
        lines.push(format!("parts      {}", self.parts));
        lines.extend(warning_lines(&self.warnings, Some(self.found_warnings)));
        Summary { lines, findings: Some(&self.findings), speech: self.settings.speech, names_flags: true }
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.summary().fmt(out)
    }
}

fn work_by_layer(sheet: &Sheet, drawing: &Drawing) -> Vec<LayerWork> {
    let mut work: BTreeMap<&str, (usize, f64)> = BTreeMap::new();
    for cut in &sheet.cuts {
        let (contours, length) = work.entry(drawing.layer_of(&cut.path)).or_default();
        *contours += 1;
        *length += path_length(&cut.path.pieces);
    }
    let layer = |(name, (contours, length)): (&str, _)| LayerWork {
        name: name.into(),
        contours,
        cut_length_mm: rounded_length(length),
    };
    work.into_iter().map(layer).collect()
}
