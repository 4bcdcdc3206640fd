//! The candidates of a search, in buffers that the next search uses again.

use std::cell::RefCell;

use arcwise_geom::Pose;

use super::closing::Closing;
use super::fan::Fan;
use super::lanes::{Interval, Starts};

/// A joint, and the start of the next arc.
#[derive(Clone, Copy)]
pub struct Node {
    pub pose: Pose,
    /// Among the gates: an index plus a share of the way to the next.
    pub place: f64,
    pub reach: f64,
    /// The node in the trail whose arc ends here.
    pub parent: Option<u32>,
    /// Whether it is a corner, where any direction will do.
    pub is_free: bool,
}

/// Candidates with one parent, as the vector loop takes them.
pub struct Batch {
    pub starts: Starts,
    pub count: usize,
    pub parent: Option<u32>,
    pub is_free: bool,
}

impl Batch {
    pub fn node(&self, lane: usize, reach: f64) -> Node {
        Node {
            pose: self.starts.pose(lane),
            place: self.starts.place[lane],
            reach,
            parent: self.parent,
            is_free: self.is_free,
        }
    }
}

/// What searches of one run can share.
#[derive(Default)]
pub struct Memory {
    /// Every node that a route may pass through.
    pub trail: Vec<Node>,
    pub batches: Vec<Batch>,
    /// Joints to try on the arcs from one node: a place and a curvature each.
    pub trials: Vec<(f64, f64)>,
    /// For the node in hand, the interval after each gate from its first on.
    pub forward: Vec<Interval>,
    pub closing: Closing,
    /// Each plan stops at much the same corners as the one before, so their fans are kept.
    fans: Vec<Fan>,
}

impl Memory {
    /// The fan for the corner before the gate `first`. It may still be open from an earlier search.
    pub fn fan(&mut self, first: usize) -> &mut Fan {
        const KEPT: usize = 13;
        self.fans.resize_with(KEPT, Fan::default);
        &mut self.fans[first % KEPT]
    }
}

thread_local! {
    /// Most runs are a few arcs long, and growing new buffers for each would take longer than searching them.
    static SPARE: RefCell<Vec<Memory>> = const { RefCell::new(Vec::new()) };
}

/// A [`Memory`] that goes back to its thread's spares when dropped.
pub struct Lease(pub Memory);

impl Lease {
    pub fn take() -> Self {
        let mut memory = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        memory.fans.iter_mut().for_each(Fan::forget);
        Self(memory)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.0)));
    }
}
