//! The hot loop: how far arcs from several starts reach through the gates.
//!
//! From a point p with unit tangent t, the circles that touch the disc of radius r about p + d have the curvatures
//! 2(t×d ± r) / (|d|² − r²). So each gate allows an interval, and an arc must lie in all of them.

use multiversion::multiversion;

use super::gates::Gate;
use crate::geometry::Pose;

pub const LANES: usize = 8;

/// The curvatures that pass every gate so far.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }

    pub fn contains(self, curvature: f64) -> bool {
        self.low <= curvature && curvature <= self.high
    }

    /// What is left after `gate`; `low` exceeds `high` if nothing is.
    #[inline(always)]
    pub fn through(self, from: Pose, gate: &Gate) -> Self {
        let offset = gate.center - from.point;
        let power = offset.hypot2() - gate.radius * gate.radius;
        let (across, scale) = (from.tangent.cross(offset), 2.0 / power);
        let (low, high) = ((across - gate.radius) * scale, (across + gate.radius) * scale);
        let is_outside = power > 0.0;
        Self {
            low: if is_outside & (low > self.low) { low } else { self.low },
            high: if is_outside & (high < self.high) { high } else { self.high },
        }
    }
}

/// The curvature of the arc from `from` to `gate`'s centre.
#[inline(always)]
pub fn curvature_to(from: Pose, point: kurbo::Point) -> f64 {
    let offset = point - from.point;
    2.0 * from.tangent.cross(offset) / offset.hypot2()
}

/// Several starts, field by field so that the compiler can use vector instructions.
#[derive(Default)]
pub struct Starts {
    pub x: [f64; LANES],
    pub y: [f64; LANES],
    pub tx: [f64; LANES],
    pub ty: [f64; LANES],
    /// Where each start is among the gates; only later ones count for it.
    pub place: [f64; LANES],
}

pub struct Reaches {
    /// The index of the last gate passed, plus the share of the way to the next at which the interval closes.
    pub reach: [f64; LANES],
    /// The index of the farthest stop that an arc can end on exactly, or 0.
    pub stop: [f64; LANES],
}

/// Uses only IEEE arithmetic with no fused operations, so every instruction set gives the same bits.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn reach(starts: &Starts, gates: &[Gate], first_gate: usize, sharpest: f64) -> Reaches {
    let (mut low, mut high) = ([-sharpest; LANES], [sharpest; LANES]);
    let (mut passed, mut stop) = ([first_gate as f64 - 1.0; LANES], [0.0; LANES]);
    // The interval's width after the last gate passed, and after the first one missed.
    let (mut open, mut shut) = ([2.0 * sharpest; LANES], [1.0; LANES]);
    for (index, gate) in gates.iter().enumerate().skip(first_gate) {
        let index = index as f64;
        let mut is_any_open = false;
        if gate.is_stop {
            for lane in 0..LANES {
                let (dx, dy) = (gate.center.x - starts.x[lane], gate.center.y - starts.y[lane]);
                let curvature = 2.0 * (starts.tx[lane] * dy - starts.ty[lane] * dx) / (dx * dx + dy * dy);
                let is_hit = (index > starts.place[lane]) & (low[lane] <= curvature) & (curvature <= high[lane]);
                stop[lane] = if is_hit { index } else { stop[lane] };
            }
        }
        for lane in 0..LANES {
            let (dx, dy) = (gate.center.x - starts.x[lane], gate.center.y - starts.y[lane]);
            let power = dx * dx + dy * dy - gate.radius * gate.radius;
            let (across, scale) = (starts.tx[lane] * dy - starts.ty[lane] * dx, 2.0 / power);
            let (least, most) = ((across - gate.radius) * scale, (across + gate.radius) * scale);
            let counts = (power > 0.0) & (index > starts.place[lane]);
            low[lane] = if counts & (least > low[lane]) { least } else { low[lane] };
            high[lane] = if counts & (most < high[lane]) { most } else { high[lane] };
            let width = high[lane] - low[lane];
            let is_open = width >= 0.0;
            passed[lane] = if is_open { index } else { passed[lane] };
            open[lane] = if is_open { width } else { open[lane] };
            shut[lane] = if shut[lane] >= 0.0 { width } else { shut[lane] };
            is_any_open |= is_open;
        }
        if !is_any_open {
            break;
        }
    }
    let share = |lane: usize| if shut[lane] < 0.0 { open[lane] / (open[lane] - shut[lane]) } else { 0.0 };
    Reaches { reach: std::array::from_fn(|lane| passed[lane] + share(lane)), stop }
}
