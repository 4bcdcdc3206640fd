//! The hot loop: how far arcs from several starts reach through the gates.
//!
//! From a point p with unit tangent t, the circles that touch the disc of radius r about p + d have the curvatures
//! 2(t×d ± r) / (|d|² − r²). So each gate allows an interval, and an arc must lie in all of them.

use arcwise_geom::Pose;
use kurbo::{Point, Vec2};
use multiversion::multiversion;

use super::gates::{Gate, point_at};

pub const LANES: usize = 8;
/// The greatest curvature, times the tolerance.
pub const SHARPEST: f64 = 2.0;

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
    fn through(self, from: Pose, gate: &Gate) -> Self {
        let offset = gate.center - from.point;
        let square = offset.hypot2();
        let across = from.tangent.cross(offset);
        let powers = [square - gate.right * gate.right, square - gate.left * gate.left];
        let low = 2.0 * (across - gate.right) / powers[0];
        let high = 2.0 * (across + gate.left) / powers[1];
        Self {
            low: if (powers[0] > 0.0) & (low > self.low) { low } else { self.low },
            high: if (powers[1] > 0.0) & (high < self.high) { high } else { self.high },
        }
    }
}

/// Fills `found` with the interval after each of `gates`, for as long as there is one.
pub fn intervals(found: &mut Vec<Interval>, tolerance: f64, from: Pose, gates: impl Iterator<Item = Gate>) {
    let mut interval = Interval { low: -SHARPEST / tolerance, high: SHARPEST / tolerance };
    found.clear();
    for gate in gates {
        interval = interval.through(from, &gate);
        if interval.low > interval.high {
            break;
        }
        found.push(interval);
    }
}

/// The pose nearest to `target` on the circle that leaves `from` with `curvature`.
#[inline(always)]
pub fn project(from: Pose, curvature: f64, target: Point) -> Pose {
    let offset = target - from.point;
    let normal = from.tangent.turn_90();
    let toward_center = normal - offset * curvature;
    let scale = toward_center.hypot();
    let power = curvature * offset.hypot2() - 2.0 * normal.dot(offset);
    let normal = toward_center * scale.recip();
    Pose { point: target + normal * (power / (1.0 + scale)), tangent: -normal.turn_90() }
}

/// The curvature of the arc from `from` to `point`.
#[inline(always)]
pub fn curvature_to(from: Pose, point: Point) -> f64 {
    let offset = point - from.point;
    2.0 * from.tangent.cross(offset) / offset.hypot2()
}

/// Several starts, field by field so that the compiler can use vector instructions.
/// Lanes that are not needed repeat the last one.
pub struct Starts {
    x: [f64; LANES],
    y: [f64; LANES],
    tx: [f64; LANES],
    ty: [f64; LANES],
    /// Where each start is among the gates; only later ones count for it.
    pub place: [f64; LANES],
}

impl Starts {
    #[inline(always)]
    fn new(pose: impl Fn(usize) -> Pose, place: [f64; LANES]) -> Self {
        let mut starts = Self { x: [0.0; LANES], y: [0.0; LANES], tx: [0.0; LANES], ty: [0.0; LANES], place };
        for lane in 0..LANES {
            let Pose { point, tangent } = pose(lane);
            starts.x[lane] = point.x;
            starts.y[lane] = point.y;
            starts.tx[lane] = tangent.x;
            starts.ty[lane] = tangent.y;
        }
        starts
    }

    pub fn at(poses: &[Pose], place: f64) -> Self {
        Self::new(|lane| poses[lane.min(poses.len() - 1)], [place; LANES])
    }

    /// Joints on arcs that leave `from`. Each trial is a place among the gates and a curvature.
    pub fn along(from: Pose, trials: &[(f64, f64)], gates: &[Gate]) -> Self {
        let [mut place, mut curvature, mut x, mut y] = [[0.0; LANES]; 4];
        for lane in 0..LANES {
            (place[lane], curvature[lane]) = trials[lane.min(trials.len() - 1)];
            (x[lane], y[lane]) = point_at(gates, place[lane]).into();
        }
        project_all(from, [&curvature, &x, &y], place)
    }

    pub fn pose(&self, lane: usize) -> Pose {
        Pose { point: Point::new(self.x[lane], self.y[lane]), tangent: Vec2::new(self.tx[lane], self.ty[lane]) }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn project_all(from: Pose, trials: [&[f64; LANES]; 3], place: [f64; LANES]) -> Starts {
    let [curvature, x, y] = trials;
    Starts::new(|lane| project(from, curvature[lane], Point::new(x[lane], y[lane])), place)
}

pub struct Reaches {
    /// The index of the last gate passed, plus the share of the way to the next at which the interval closes.
    pub reach: [f64; LANES],
    /// The index of the farthest stop that an arc can end on exactly, or 0.
    pub stop: [f64; LANES],
}

/// Uses only IEEE arithmetic with no fused operations, so every instruction set gives the same bits.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn reach(starts: &Starts, gates: &[Gate], tolerance: f64) -> Reaches {
    let earliest =
        starts.place.iter().fold(f64::INFINITY, |earliest, &place| if place < earliest { place } else { earliest });
    let first_gate = earliest as usize + 1;
    let sharpest = SHARPEST / tolerance;
    let mut low = [-sharpest; LANES];
    let mut high = [sharpest; LANES];
    let mut passed = [first_gate as f64 - 1.0; LANES];
    let mut stop = [0.0; LANES];
    // The interval's width after the last gate passed, and after the first one missed.
    let mut open = [2.0 * sharpest; LANES];
    let mut shut = [1.0; LANES];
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
            let square = dx * dx + dy * dy;
            let across = starts.tx[lane] * dy - starts.ty[lane] * dx;
            let (right_power, left_power) = (square - gate.right * gate.right, square - gate.left * gate.left);
            // One division serves both sides.
            let scale = 2.0 / (right_power * left_power);
            let least = (across - gate.right) * left_power * scale;
            let most = (across + gate.left) * right_power * scale;
            let is_ahead = index > starts.place[lane];
            low[lane] = if is_ahead & (right_power > 0.0) & (least > low[lane]) { least } else { low[lane] };
            high[lane] = if is_ahead & (left_power > 0.0) & (most < high[lane]) { most } else { high[lane] };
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

#[cfg(test)]
mod tests {
    use arcwise_geom::ArcSeg;

    use super::*;
    use crate::methods::fewest::gates::Gates;
    use crate::methods::fewest::plan::QUICK;
    use crate::testing::{TOLERANCE, arch};

    #[test]
    fn an_interval_holds_just_the_arcs_that_pass_the_gate() {
        let from = Pose { point: Point::ZERO, tangent: Vec2::new(1.0, 0.0) };
        let gate = Gate { center: Point::new(10.0, 2.0), left: 0.3, right: 0.1, at: 0.0, is_stop: false };
        let Interval { low, high } = Interval { low: -9.0, high: 9.0 }.through(from, &gate);
        let miss = |curvature: f64| project(from, curvature, gate.center).point.distance(gate.center);
        assert!((miss(low) - 0.1).abs() < 1e-12 && (miss(high) - 0.3).abs() < 1e-12);
        let hit = ArcSeg::leaving(from.point, from.tangent, gate.center).curvature();
        assert!((curvature_to(from, gate.center) - hit).abs() < 1e-12 && low < hit && hit < high);
    }

    #[test]
    fn the_vector_loop_reaches_as_far_as_the_plain_one() {
        let run = arch();
        let gates = Gates::new(&run, run.band, run.start, run.end, &QUICK);
        let gates = gates.after(0.0);
        let turned = |lane: usize| Vec2::from_angle(run.start.pose.tangent.atan2() + 0.002 * (lane as f64 - 4.0));
        let poses: [Pose; LANES] = std::array::from_fn(|lane| Pose { tangent: turned(lane), ..run.start.pose });
        let found = reach(&Starts::at(&poses, 0.0), gates, TOLERANCE);
        for (pose, reach) in poses.into_iter().zip(found.reach) {
            let mut passed = Vec::new();
            intervals(&mut passed, TOLERANCE, pose, gates[1..].iter().copied());
            assert_eq!(reach as usize, passed.len());
        }
    }
}
