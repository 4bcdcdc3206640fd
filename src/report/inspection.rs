//! The result of checking a drawing.

use std::fmt;

use serde::Serialize;

use super::finding::{Finding, Summary};
use super::preview::{Preview, Scene, Showing};
use super::size::size_line;
use crate::drawing::{Drawing, counted, printable};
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
    /// Outlines, each with its holes.
    pub parts: usize,
    /// The contours on all layers.
    pub contours: usize,
    /// The work on each layer.
    pub layers: Vec<LayerWork>,
    /// The layers that are taken as marks.
    pub mark_layers: Vec<String>,
    /// Sorted by kind, layer and place.
    pub findings: Vec<Finding>,
    /// How many more crossings were found than are listed.
    pub unlisted_findings: usize,
    /// Things to know that have no place.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) drawing: Drawing,
    #[serde(skip)]
    pub(super) tolerance: f64,
    #[serde(skip)]
    pub(super) fail_on: Severity,
    /// The one of `warnings` that says that not all findings are listed.
    #[serde(skip)]
    pub(super) cap_warning: Option<String>,
}

impl Inspection {
    /// Whether a finding fails it, by the options `fail_on` and `ignore`.
    pub fn fails(&self) -> bool {
        self.findings.iter().any(|finding| finding.reaches(self.fail_on))
    }

    /// A picture of the drawing with the findings pinned on it, headed by `title`.
    pub fn preview(&self, kind: Preview, title: &str) -> String {
        Scene::new(None, &self.drawing, self.tolerance, kind, Showing::Parts).render(kind, title, &self.summary())
    }

    fn summary(&self) -> Summary<'_> {
        let mut lines = vec![size_line(self.size_mm, &self.units)];
        let work = |layer: &LayerWork| {
            format!(
                "layer      {}: {}, {:.1} mm of {}",
                printable(&layer.name),
                counted(layer.contours, "contour"),
                layer.cut_length_mm,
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
        lines.push(format!("parts      {}", self.parts));
        lines.extend(self.warnings.iter().map(|warning| format!("warning    {warning}")));
        Summary { lines, findings: Some(&self.findings) }
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.summary().fmt(out)
    }
}
