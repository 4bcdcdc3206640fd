//! What becomes of the outlines of the input.

/// How an outline ends. A copy of another ends as that does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    /// It bounds a part.
    Edge,
    Slit,
    Divider,
    Mark,
    Skipped,
    /// A fill that lies under another, or within its own colour.
    PaintedOver,
    /// It is no more than a slip of the hand.
    Speck,
    /// The user has asked for outlines to be replaced or dropped.
    Replaced,
    Lost,
}
