//! The last one or two arcs into an end whose direction is fixed.

use arcwise_geom::{ArcSeg, Pose, toward_joints};
use kurbo::Point;

use super::gates::{Gate, point_at};
use super::lanes::{Interval, curvature_to, intervals, project};
use super::plan::Plan;
use crate::run::End;

#[derive(Default)]
pub struct Closing {
    /// The end, looking back along the run. None if any direction will do.
    end: Option<Pose>,
    /// The interval of the reversed arc after each gate, from the last but one backward.
    backward: Vec<Interval>,
}

impl Closing {
    pub fn look_back(&mut self, end: End, gates: &[Gate], tolerance: f64) {
        self.end = (end.is_fixed() || end.cone.is_some()).then_some(end.pose.reversed());
        if let Some(end) = self.end {
            let from_behind = |gate: &Gate| Gate { left: gate.right, right: gate.left, ..*gate };
            intervals(&mut self.backward, tolerance, end, gates[1..gates.len() - 1].iter().rev().map(from_behind));
        }
    }

    /// The arc into the end from `point`, which lies just before the gate `next`, if it passes the gates.
    pub fn arc_from(&self, point: Point, next: usize, gates: &[Gate]) -> Option<ArcSeg> {
        let end = self.end?;
        let between = gates.len() - 1 - next;
        let passes = between == 0 || self.backward.get(between - 1)?.contains(curvature_to(end, point));
        passes.then(|| ArcSeg::leaving(end.point, end.tangent, point).reversed())
    }

    /// The joint of two arcs from `start` into the end, with its place. Such joints lie on one circle.
    /// `forward` holds the intervals of the arcs from `start`, and `allows` judges an arc between two places.
    pub fn biarc_joint(
        &self,
        (start, start_place): (Pose, f64),
        forward: &[Interval],
        gates: &[Gate],
        plan: &Plan,
        allows: impl Fn(&ArcSeg, (f64, f64)) -> bool,
    ) -> Option<(Pose, f64)> {
        let end = self.end?;
        let first = start_place as usize + 1;
        let last = gates.len() - 1;
        // The gates that can come next after the joint: both arcs have to get there.
        let from = (last - self.backward.len()).max(first);
        let to = (first + forward.len()).min(last);
        let spaces = (to + 1).checked_sub(from).filter(|&spaces| spaces > 0)?;
        let joints = toward_joints(start, end.reversed())?;
        let joints_curvature = curvature_to(joints, end.point);
        let count = 2 * (spaces * plan.joints.div_ceil(8)).min(4 * plan.joints);
        // From the middle of the overlap outward, where both arcs have the most room.
        let outward = (0..count).map(|i| 0.5 + (i / 2 * 2 + 1) as f64 / (2 * count) as f64 * [1.0, -1.0][i % 2]);
        outward.map(|share| from as f64 - 1.0 + spaces as f64 * share).find_map(|place| {
            let next = (place > start_place).then_some(place as usize + 1)?;
            let point = project(joints, joints_curvature, point_at(gates, place)).point;
            if next > first && !forward.get(next - 1 - first)?.contains(curvature_to(start, point)) {
                return None;
            }
            let opening = ArcSeg::leaving(start.point, start.tangent, point);
            let closing = self.arc_from(point, next, gates)?;
            let tangent = closing.start_tangent();
            let is_sound = (opening.end_tangent() - tangent).hypot() < 1e-6
                && allows(&opening, (start_place, place))
                && allows(&closing, (place, last as f64));
            is_sound.then_some((Pose { point, tangent }, place))
        })
    }
}
