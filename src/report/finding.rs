//! One trouble at one place.

use std::fmt;

use serde::Serialize;

/// A kind of trouble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The file leaves its size open, or has an unlikely one.
    Units,
    /// An end that meets nothing.
    OpenContour,
    /// Something drawn twice on one layer, in one colour.
    Duplicate,
    /// Paths of one layer that cut through each other.
    Crossing,
    /// A line or arc shorter than the minimum length, or else than the tolerance.
    TinySegment,
    /// A spline, ellipse or Bézier curve.
    Curve,
    /// Text, which cutters ignore or replace.
    Text,
    /// An outline that does not lie in a plane parallel to the sheet.
    NotFlat,
    /// Visible geometry of a kind that is not read as outlines.
    Unread,
}

impl fmt::Display for FindingKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

/// One trouble at one place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// Where, in mm.
    pub at: [f64; 2],
    /// The layer; empty for a finding about the whole file.
    pub layer: String,
    /// For an open contour, the distance to the nearest other open end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_mm: Option<f64>,
    /// What mends it.
    pub hint: &'static str,
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({:.3}, {:.3})", self.at[0], self.at[1])?;
        self.gap_mm.map_or(Ok(()), |gap| write!(out, " gap {} mm", (gap * 1e4).round() / 1e4))
    }
}
