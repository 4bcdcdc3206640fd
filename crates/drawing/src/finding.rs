//! One trouble at one place. Any stage may raise one, and all of them reach the verdict.

use std::fmt;

use kurbo::Point;
use serde::Serialize;

use crate::kinds::{FindingKind, Severity};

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
    /// What was seen, where the kind and the place do not tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// What mends it.
    pub hint: &'static str,
    /// The words to add to the command, if an option mends it or takes the other reading. They remove this finding.
    pub fix: Option<Vec<String>>,
    /// Whether its kind is one of those to ignore.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignored: bool,
}

impl Finding {
    /// A finding about the whole file, until it is given a place.
    #[doc(hidden)]
    pub fn new(kind: FindingKind, severity: Severity, hint: &'static str) -> Self {
        let layer = String::new();
        Self { kind, severity, at: [0.0; 2], layer, gap_mm: None, detail: None, hint, fix: None, ignored: false }
    }

    #[doc(hidden)]
    pub fn placed(self, at: Point, layer: &str) -> Self {
        Self { at: rounded_point(at), layer: layer.into(), ..self }
    }

    /// No words are no fix.
    #[doc(hidden)]
    pub fn fixed_by(self, words: &[&str]) -> Self {
        Self { fix: (!words.is_empty()).then(|| words.iter().map(|&word| word.into()).collect()), ..self }
    }

    #[doc(hidden)]
    pub fn detailed(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }

    #[doc(hidden)]
    pub fn point(&self) -> Point {
        Point::new(self.at[0], self.at[1])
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

/// To a millionth of a mm, which hides float noise.
pub fn rounded_point(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| (value * 1e6).round() / 1e6 + 0.0)
}
