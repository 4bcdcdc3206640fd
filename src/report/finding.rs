//! One trouble at one place, and lists of them for a person.

use std::collections::BTreeSet;
use std::fmt;

use kurbo::Point;
use serde::Serialize;

use super::size::rounded_point;
use crate::drawing::{counted, printable};
use crate::options::{FindingKind, Severity};

/// How many places of one kind and layer the summary lists, and how many layers.
const LISTED_PLACES: usize = 3;
const LISTED_LAYERS: usize = 4;

/// One trouble at one place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// How much it matters.
    pub severity: Severity,
    /// Where, in mm.
    pub at: [f64; 2],
    /// The layer; empty for a finding about the whole file.
    pub layer: String,
    /// For an open contour, the width of its gap, or else the distance to the nearest other open end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_mm: Option<f64>,
    /// What mends it.
    pub hint: &'static str,
    /// Whether its kind is one of those to ignore.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignored: bool,
}

impl Finding {
    pub(super) fn new(kind: FindingKind, severity: Severity, at: Point, layer: &str, hint: &'static str) -> Self {
        Self { kind, severity, at: rounded_point(at), layer: layer.into(), gap_mm: None, hint, ignored: false }
    }

    /// Whether it is at least this severe, and not ignored.
    pub fn reaches(&self, severity: Severity) -> bool {
        self.severity >= severity && !self.ignored
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({:.3}, {:.3})", self.at[0], self.at[1])?;
        match self.gap_mm {
            Some(gap) if self.severity > Severity::Note => write!(out, " gap {} mm", (gap * 1e4).round() / 1e4),
            _ => Ok(()),
        }
    }
}

/// The findings of each severity and kind, the worst first.
pub fn grouped(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let key = |finding: &Finding| (finding.ignored, std::cmp::Reverse(finding.severity), finding.kind);
    let mut sorted: Vec<&Finding> = findings.iter().collect();
    sorted.sort_by_key(|finding| key(finding));
    sorted.chunk_by(|a, b| key(a) == key(b)).map(<[_]>::to_vec).collect()
}

/// Whether the drawing can be cut, in a few words.
pub fn verdict(findings: &[Finding]) -> String {
    let count = |severity: Severity| findings.iter().filter(|finding| finding.reaches(severity)).count();
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning) - count(Severity::Error));
    match (errors, warnings) {
        (0, 0) if findings.is_empty() => "ready to cut; nothing found".into(),
        (0, 0) => "ready to cut".into(),
        (0, _) => format!("look before you cut: {}", counted(warnings, "warning")),
        (_, 0) => format!("not ready to cut: {}", counted(errors, "error")),
        _ => format!("not ready to cut: {}, {}", counted(errors, "error"), counted(warnings, "warning")),
    }
}

/// The text for a person.
pub struct Summary<'a> {
    /// Each has its label in the first columns.
    pub lines: Vec<String>,
    /// None if none were looked for.
    pub findings: Option<&'a [Finding]>,
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&[self.lines.clone(), self.findings.map(finding_lines).unwrap_or_default()].concat().join("\n"))
    }
}

/// What is wrong and where, and the verdict.
fn finding_lines(findings: &[Finding]) -> Vec<String> {
    let mut lines = Vec::new();
    for group in grouped(findings) {
        let hints: BTreeSet<&str> = group.iter().map(|finding| finding.hint).collect();
        let label = if group[0].ignored { "ignored".into() } else { group[0].severity.to_string() };
        lines.push(format!("{label:10} {} × {}: {}", group.len(), group[0].kind, Vec::from_iter(hints).join("; or ")));
        let layers: Vec<&[&Finding]> =
            group.chunk_by(|a, b| a.layer == b.layer).filter(|layer| !layer[0].layer.is_empty()).collect();
        for layer in layers.iter().take(LISTED_LAYERS) {
            let mut places: Vec<String> = layer.iter().take(LISTED_PLACES).map(ToString::to_string).collect();
            if layer.len() > LISTED_PLACES {
                places.push(format!("and {} more", layer.len() - LISTED_PLACES));
            }
            lines.push(format!("{:12} on {}: {}", "", printable(&layer[0].layer), places.join(", ")));
        }
        if layers.len() > LISTED_LAYERS {
            lines.push(format!("{:12} and on {}", "", counted(layers.len() - LISTED_LAYERS, "more layer")));
        }
    }
    lines.push(format!("verdict    {}", verdict(findings)));
    lines
}
