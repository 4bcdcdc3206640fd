//! What lies past the end of a path, which decides how freely a fit may turn there.

use kurbo::Vec2;

/// The chord between unit tangents 0.06° apart.
const SMOOTH: f64 = 1.05e-3;

/// What meets the end of an open path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Beyond {
    Nothing,
    /// Something that may go on smoothly.
    Smooth,
    /// Something that leads away in this direction.
    Break(Vec2),
}

impl Beyond {
    /// At a junction of so many ends, all are taken to have a smooth partner.
    pub const CROWDED: usize = 16;

    /// What goes on most nearly straight from an end. All directions lead away from the junction.
    pub fn among(own: Vec2, others: impl Iterator<Item = Vec2>) -> Self {
        match others.min_by(|a, b| own.dot(*a).total_cmp(&own.dot(*b))) {
            Some(other) if (own + other).hypot() <= SMOOTH => Self::Smooth,
            Some(other) => Self::Break(other),
            None => Self::Nothing,
        }
    }
}
