//! Searches the edges of a loop for one that is in the way.

use arcwise_geom::{ArcSeg, Index};
use kurbo::Rect;

/// The edges of a loop, in their order.
pub struct Nearby<'a> {
    pub edges: &'a [ArcSeg],
    boxes: Vec<Rect>,
    index: Index,
}

impl<'a> Nearby<'a> {
    pub fn new(edges: &'a [ArcSeg]) -> Self {
        let boxes: Vec<Rect> = edges.iter().map(ArcSeg::bounds).collect();
        Self { edges, index: Index::new(boxes.iter().copied()), boxes }
    }

    /// Whether `holds` is true of any edge but the one at `own` whose box touches `area`.
    ///
    /// A noisy loop has thousands of edges within a kerf, but what hides one of them is nearly always a few steps away
    /// along the loop. So the search goes outward from `own` before it asks the index.
    pub fn any_other(&self, own: usize, area: Rect, mut holds: impl FnMut(&ArcSeg) -> bool) -> bool {
        let count = self.edges.len();
        for steps in 1..=count / 2 {
            let pair = [(own + steps) % count, (own + count - steps) % count];
            let mut touching = pair.into_iter().filter(|&other| self.boxes[other].overlaps(area)).peekable();
            if touching.peek().is_none() {
                let is_unseen = |other: usize| (steps..=count - steps).contains(&own.abs_diff(other));
                return self.index.any_touching(area, |other| is_unseen(other) && holds(&self.edges[other]));
            }
            if touching.any(|other| holds(&self.edges[other])) {
                return true;
            }
        }
        false
    }
}
