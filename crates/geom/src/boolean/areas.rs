//! What goes into an overlay, how finely it is worked, and what can go wrong.

use std::collections::BTreeSet;

use kurbo::Point;
use smallvec::SmallVec;

use crate::piece::Piece;
use crate::region::FillRule;

/// Of edges with each other, in one overlay.
pub const MOST_CROSSINGS: usize = 1_000_000;

pub struct Area<'a> {
    /// A gap between a loop's ends is bridged.
    pub loops: Vec<&'a [Piece]>,
    pub rule: FillRule,
}

/// The indices of the areas that fill a place.
pub type Filled = BTreeSet<usize>;

/// The caller's numbers for the results that a place belongs to, each once.
pub type Labels = SmallVec<[usize; 2]>;

/// The distances that an overlay works with, in mm.
#[derive(Clone, Copy, Debug)]
pub struct Fineness {
    /// How closely curves are followed in finding where they meet.
    pub accuracy: f64,
    /// Points and edges this near are one. It is at least twice the accuracy, so that two copies of a curve are one
    /// however each is followed.
    pub snap: f64,
    /// Where an outline passes from one loop to another, an end may move this far. A wider step gets a line.
    pub movable: f64,
}

impl Fineness {
    /// Snaps and moves no more than following curves to `accuracy` calls for.
    pub fn new(accuracy: f64) -> Self {
        Self { accuracy, snap: 2.0 * accuracy, movable: 4.0 * accuracy }
    }

    /// How far a sound outline can be from the true one. An edge may be snapped several times over, and lose a crumb
    /// at each side of a joint.
    pub(super) fn leeway(&self) -> f64 {
        4.0 * self.snap + 2.0 * self.movable
    }
}

/// Why areas could not be combined, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    TooManyCrossings(Point),
    /// No outline was found that agrees with the areas.
    Unsound(Point),
}
