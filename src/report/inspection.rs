//! The result of checking a drawing.

use std::fmt;

use serde::Serialize;

use super::finding::Finding;
use super::preview::{Preview, Scene};
use super::size::size_line;
use crate::drawing::{Drawing, counted, printable};

/// How many places of one kind and layer the summary lists, and how many layers.
const LISTED_PLACES: usize = 3;
const LISTED_LAYERS: usize = 4;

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
    /// The contours on all layers.
    pub contours: usize,
    /// The work on each layer.
    pub layers: Vec<LayerWork>,
    /// Sorted by kind and layer.
    pub findings: Vec<Finding>,
    /// Things to know that have no place.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) drawing: Drawing,
    #[serde(skip)]
    pub(super) tolerance: f64,
}

impl Inspection {
    /// A picture of the drawing with the findings pinned on it, headed by `title`.
    pub fn preview(&self, kind: Preview, title: &str) -> String {
        Scene::new(None, &self.drawing, self.tolerance, kind).render(kind, title, &self.to_string(), &self.findings)
    }
}

impl fmt::Display for Inspection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = vec![size_line(self.size_mm, &self.units)];
        let work = |layer: &LayerWork| {
            format!(
                "layer      {}: {}, {:.1} mm of cut",
                printable(&layer.name),
                counted(layer.contours, "contour"),
                layer.cut_length_mm
            )
        };
        lines.extend(self.layers.iter().take(2 * LISTED_LAYERS).map(work));
        if self.layers.len() > 2 * LISTED_LAYERS {
            lines.push(format!(
                "           {} on {} layers in all",
                counted(self.contours, "contour"),
                self.layers.len()
            ));
        }
        lines.extend(self.warnings.iter().map(|warning| format!("warning    {warning}")));
        for kind in self.findings.chunk_by(|a, b| a.kind == b.kind) {
            let hints: std::collections::BTreeSet<&str> = kind.iter().map(|finding| finding.hint).collect();
            lines.push(format!(
                "{} × {}: {}",
                kind.len(),
                kind[0].kind,
                hints.into_iter().collect::<Vec<_>>().join("; ")
            ));
            let layers: Vec<&[Finding]> =
                kind.chunk_by(|a, b| a.layer == b.layer).filter(|layer| !layer[0].layer.is_empty()).collect();
            for layer in layers.iter().take(LISTED_LAYERS) {
                let mut places: Vec<String> = layer.iter().take(LISTED_PLACES).map(Finding::to_string).collect();
                if layer.len() > LISTED_PLACES {
                    places.push(format!("and {} more", layer.len() - LISTED_PLACES));
                }
                lines.push(format!("    on {}: {}", printable(&layer[0].layer), places.join(", ")));
            }
            if layers.len() > LISTED_LAYERS {
                lines.push(format!("    and on {} more layers", layers.len() - LISTED_LAYERS));
            }
        }
        if self.findings.is_empty() {
            lines.push("nothing found".into());
        }
        out.write_str(&lines.join("\n"))
    }
}
