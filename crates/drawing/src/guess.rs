//! A guess at a role, as it was decided.

use crate::style::{Rgb, Role};

#[derive(Clone, Debug, PartialEq)]
pub struct Guess {
    pub reason: Reason,
    /// The role that was claimed. The other one is to be cut.
    pub role: Role,
    pub is_taken: bool,
    /// Whether a person should look at it.
    pub is_doubtful: bool,
    /// What chooses just its outlines.
    pub words: String,
    pub color: Rgb,
}

/// What outlines are taken for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// An earlier job of arcwise has them as marks.
    OwnMarks,
    Dashes,
    MarkLayer,
    AnnotationLayer,
    AnnotationBlock,
    OtherView,
    DrawingSheet,
    Sheet,
    WideStroke,
    TextOnPart,
    FillOnPart,
    /// On a part that is itself a fill.
    PictureOnFill,
    StrayFill,
    Score,
    CentreMark,
    Thread,
    Countersink,
    Dimensions,
    Caption,
    Guide,
    OffPage,
}
