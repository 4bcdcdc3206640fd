//! How widely each effort searches.

use crate::choices::Effort;

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// Joints that survive each level.
    pub width: usize,
    /// Joints tried along each arc, from the share `earliest` of its reach on.
    pub joints: usize,
    pub earliest: f64,
    /// Further curvatures tried to either side of the one that reaches farthest.
    pub bends: usize,
    /// Further directions tried to either side at a corner.
    pub fan: usize,
    /// Levels searched before the first of them are settled.
    pub window: usize,
    /// Gates to each expected arc.
    pub gates: f64,
    /// The share of the tolerance kept back for what happens between gates.
    pub margin: f64,
    /// Other starts tried on a closed run.
    pub restarts: usize,
}

pub const QUICK: Plan =
    Plan { width: 1, joints: 8, earliest: 0.5, bends: 0, fan: 0, window: 24, gates: 12.0, margin: 0.025, restarts: 0 };
const NORMAL: Plan = Plan { joints: 16, bends: 1, fan: 2, restarts: 1, ..QUICK };
const MAX: Plan = Plan {
    width: 16,
    joints: 40,
    earliest: 0.3,
    bends: 2,
    fan: 8,
    window: 48,
    gates: 28.0,
    margin: 0.005,
    restarts: 4,
};

/// Each effort runs the plans of the efforts below it and then its own, so it never does worse.
pub fn plans(effort: Effort) -> &'static [Plan] {
    match effort {
        Effort::Quick => &[QUICK],
        Effort::Normal => &[QUICK, NORMAL],
        Effort::Max => &[QUICK, NORMAL, MAX],
    }
}
