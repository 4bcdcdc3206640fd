//! The names of what can be wrong with a drawing.

use std::fmt;

use serde::Serialize;

/// A kind of trouble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// The file leaves its size open, or has an unlikely one.
    Units,
    /// A gap in a loop, or a path that is no loop.
    OpenContour,
    /// Something drawn twice.
    Duplicate,
    /// Cuts that run through each other.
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
    /// Nothing is cut through.
    Empty,
    /// An outline with a fill of its colour on both sides, which is kept because it may be meant as a hole.
    Covered,
    /// One loop in several layers or colours.
    SplitOutline,
    /// A sheet, a template or a drawing's border.
    Frame,
    /// A hole, slot or neck that the kerf swallows.
    TooNarrow,
    /// Parts or holes whose cuts meet.
    TooClose,
    /// A pierce on or beside a part's edge, for want of room for a lead-in.
    Pierce,
    /// A program that goes to places below zero, or too far out for its controller.
    Placement,
    /// What was taken as marks, or what becomes of them.
    Engraving,
    /// A colour that looks like a score, or a word for roles that chooses nothing.
    #[cfg_attr(feature = "clap", value(alias = "colours"))]
    Colors,
    /// Dimensions, captions, centre marks or guides.
    Annotation,
    /// The middle of a letter or a ring, which falls out.
    Island,
    /// Outlines that lie wholly off the page, while others lie on it.
    OffPage,
    /// A closed outline that the page's edge cuts open.
    Clipped,
    /// A part that is no more than a thin line, and would be cut on both sides.
    OutlinedLine,
    /// Holes or arcs that are drawn as polygons.
    Facets,
    /// A hole below the least size that was given.
    SmallHole,
    /// Material that is narrower than the least width that was given.
    ThinWeb,
    /// Cubics that stand for arcs, but are farther from them than the tolerance.
    NearArcs,
    /// Outlines that are stairs or noise, as in a trace.
    Jagged,
    /// An outline that restoring has moved visibly.
    Restored,
    /// A kerf on a job that has one already.
    Kerf,
    /// A part on which the tabs that were asked for do not fit.
    Tab,
}

/// How much a finding matters. A worse one compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// Most likely meant, or harmless
    Note,
    /// A person should look at it
    Warning,
    /// It would spoil the part
    Error,
}

impl fmt::Display for FindingKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}
