//! Pairs of tangent arcs between two poses.

use kurbo::{Point, Vec2};

use super::arc_seg::ArcSeg;
use super::vectors::{turn, unit};

/// A position with a unit tangent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub point: Point,
    pub tangent: Vec2,
}

impl Pose {
    pub fn reversed(self) -> Self {
        Self { tangent: -self.tangent, ..self }
    }
}

/// All the pairs of tangent arcs that lead from one pose to another, C- or S-shaped.
///
/// Their joints form an arc, so a member is named by its joint's share of that arc. Unlike the joint's tangent
/// angle, that share stays well defined when the end tangents are parallel.
pub struct Biarc {
    start: Pose,
    end: Pose,
    /// From the start tangent to the chord.
    pub alpha: f64,
    /// From the chord to the end tangent.
    pub beta: f64,
}

impl Biarc {
    /// None when the two points coincide.
    pub fn between(start: Pose, end: Pose) -> Option<Self> {
        let chord = end.point - start.point;
        let (alpha, beta) = (turn(start.tangent, chord), turn(chord, end.tangent));
        (chord.hypot2() > 0.0).then_some(Self { start, end, alpha, beta })
    }

    pub fn is_c_shaped(&self) -> bool {
        self.alpha * self.beta > 0.0
    }

    /// The pair whose joint is at `share` of the arc of joints.
    pub fn at_share(&self, share: f64) -> Option<[ArcSeg; 2]> {
        let bulge = ((self.alpha + self.beta) / 4.0).tan();
        let joints = ArcSeg { start: self.start.point, end: self.end.point, bulge };
        (share > 0.0 && share < 1.0).then(|| self.through(joints.point_at(share))).flatten()
    }

    /// The pair whose tangent at the joint is parallel to the chord. Only C shapes have one.
    pub fn parallel(&self) -> Option<[ArcSeg; 2]> {
        self.at_share(self.beta / (self.alpha + self.beta))
    }

    /// The pair whose first arc has this curvature.
    pub fn with_start_curvature(&self, curvature: f64) -> Option<[ArcSeg; 2]> {
        self.through(joint_after(self.start, self.end, curvature)?)
    }

    /// The pair whose second arc has this curvature.
    pub fn with_end_curvature(&self, curvature: f64) -> Option<[ArcSeg; 2]> {
        self.through(joint_after(self.end.reversed(), self.start.reversed(), -curvature)?)
    }

    /// The pair whose first control leg is `ratio` times as long as its last (Park, "Optimal single biarc fitting
    /// and its applications", equations 1 and 3). None when equation 3 has no positive root.
    pub fn with_ratio(&self, ratio: f64) -> Option<[ArcSeg; 2]> {
        let (start, end) = (self.start, self.end);
        let chord = end.point - start.point;
        let quadratic = ratio * (start.tangent - end.tangent).hypot2();
        let linear = chord.dot(start.tangent * ratio + end.tangent);
        // This form of the root also holds for parallel tangents, where the square term vanishes.
        let leg = chord.hypot2() / (linear + (linear * linear + quadratic * chord.hypot2()).sqrt());
        let first = start.point + start.tangent * (ratio * leg);
        let last = end.point - end.tangent * leg;
        (leg > 0.0 && leg.is_finite()).then(|| self.through(first.lerp(last, ratio / (1.0 + ratio)))).flatten()
    }

    fn through(&self, joint: Point) -> Option<[ArcSeg; 2]> {
        let first = ArcSeg::leaving(self.start.point, self.start.tangent, joint);
        let second = ArcSeg::arriving(joint, self.end.point, self.end.tangent);
        let is_sound = |arc: &ArcSeg| arc.bulge.is_finite() && arc.chord().hypot2() > 0.0;
        (is_sound(&first) && is_sound(&second)).then_some([first, second])
    }
}

/// The pose in which the arc of joints leaves `start`.
pub fn toward_joints(start: Pose, end: Pose) -> Option<Pose> {
    let chord = unit(end.point - start.point)?;
    let mirrored = chord * (2.0 * chord.dot(end.tangent)) - end.tangent;
    Some(Pose { tangent: unit(start.tangent + mirrored)?, ..start })
}

/// Where the circle that leaves `start` with `curvature` cuts the arc of joints. None if they all but coincide.
fn joint_after(start: Pose, end: Pose, curvature: f64) -> Option<Point> {
    const LEAST_SINE: f64 = 1e-9;
    let tangent = toward_joints(start, end)?.tangent;
    let joints = ArcSeg::leaving(start.point, tangent, end.point);
    let sine = tangent.cross(start.tangent);
    let along = start.tangent * joints.curvature() - tangent * curvature;
    let joint = start.point + along * (2.0 * sine / along.hypot2());
    (sine.abs() > LEAST_SINE && joints.is_beside(joint)).then_some(joint)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn family(start_angle: f64, end_angle: f64) -> Biarc {
        let pose = |x: f64, angle: f64| Pose { point: Point::new(x, 0.0), tangent: Vec2::from_angle(angle) };
        Biarc::between(pose(0.0, start_angle), pose(10.0, end_angle)).unwrap()
    }

    #[test]
    fn every_member_is_tangent_continuous() {
        let c_s_parallel_single_straight = [(0.9, -0.3), (0.5, 0.2), (0.7, 0.7), (0.6, -0.6), (0.0, 0.0), (2.5, -2.0)];
        for (start, end) in c_s_parallel_single_straight {
            let biarc = family(start, end);
            for [first, second] in
                [biarc.at_share(0.3), biarc.with_ratio(0.5), biarc.with_ratio(3.0)].map(Option::unwrap)
            {
                assert!(turn(first.end_tangent(), second.start_tangent()).abs() < 1e-12);
                assert!(turn(first.start_tangent(), Vec2::from_angle(start)).abs() < 1e-12);
                assert!(turn(second.end_tangent(), Vec2::from_angle(end)).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn the_named_joints_are_where_the_papers_put_them() {
        let biarc = family(0.9, -0.3);
        assert!(biarc.parallel().unwrap()[0].end_tangent().y.abs() < 1e-12);
        let theta = (4.0 * biarc.alpha - (biarc.alpha + biarc.beta)) / 2.0;
        assert!((biarc.at_share(0.5).unwrap()[0].sweep() - theta).abs() < 1e-12);
        let [first, second] = biarc.at_share(0.3).unwrap();
        assert!(biarc.with_start_curvature(first.curvature()).unwrap()[0].end.distance(first.end) < 1e-9);
        assert!(biarc.with_end_curvature(second.curvature()).unwrap()[0].end.distance(first.end) < 1e-9);
        assert!(family(0.5, 0.2).parallel().is_none());
    }
}
