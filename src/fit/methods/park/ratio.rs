//! Section 3: the one biarc that lies closest to a polygon.

use kurbo::Point;
use smallvec::SmallVec;

use crate::fit::methods::biarc::with_joint;
use crate::geometry::{ArcSeg, Biarc, Pose, carrier_crossings, distance_from_power, unit};
use crate::options::Joint;

/// Steps 2, 3 and 7 of the procedure: d, ρ, the first upper limit of the ratio, and when the range is small enough.
const DIVISIONS: usize = 10;
const THINNING: f64 = 0.25;
const WIDEST_RATIO: f64 = 5.0;
const FINEST: f64 = 1e-4;
/// Below this, a product of unit vectors is zero for the purpose of the special cases.
const VANISHING: f64 = 1e-12;

pub type Arcs = SmallVec<[ArcSeg; 4]>;

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// Equation 4.
    Vertices,
    /// Equation 6.
    Polygon,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Stop at the first ratio that is within tolerance.
    AnyFit,
    Closest,
}

/// The arcs between two poses and their distance from `points`, if that is within `tolerance`.
pub fn fit_biarc(
    points: &[Point],
    start: Pose,
    end: Pose,
    measure: Measure,
    joint: Option<Joint>,
    tolerance: f64,
    goal: Goal,
) -> Option<(Arcs, f64)> {
    let family = Biarc::between(start, end)?;
    let measured = |arcs: Arcs| {
        let distance = distance(points, &arcs, measure, tolerance);
        (distance <= tolerance).then_some((arcs, distance))
    };
    if (family.alpha - family.beta).abs() < 1e-7 {
        return measured(Arcs::from_slice(&[ArcSeg::leaving(start.point, start.tangent, end.point)]));
    }
    if needs_four_arcs(start, end) {
        return measured(four_arcs(points, start, end)?);
    }
    let pair = match joint {
        Some(joint) => with_joint(&family, joint)?,
        None => {
            let enough = if goal == Goal::AnyFit { tolerance } else { 0.0 };
            optimal(&family, enough, |pair, best| distance(points, pair, measure, best))?
        }
    };
    measured(Arcs::from_slice(&pair))
}

/// The special cases of section 2: equal tangents, or tangents whose sum is square to the chord.
fn needs_four_arcs(start: Pose, end: Pose) -> bool {
    let along = unit(end.point - start.point).map_or(0.0, |chord| chord.dot(start.tangent + end.tangent));
    1.0 - start.tangent.dot(end.tangent) < VANISHING || along.abs() < VANISHING
}

/// Two biarcs of ratio 1 that meet at the polygon's middle, in its direction there.
fn four_arcs(points: &[Point], start: Pose, end: Pose) -> Option<Arcs> {
    let (before, after) = (points[(points.len() - 1) / 2], points[points.len() / 2]);
    let across = points[(points.len() / 2 + points.len() % 2).min(points.len() - 1)] - points[points.len() / 2 - 1];
    let middle = Pose { point: before.midpoint(after), tangent: unit(across)? };
    let halves = [Biarc::between(start, middle)?.with_ratio(1.0)?, Biarc::between(middle, end)?.with_ratio(1.0)?];
    Some(halves.into_iter().flatten().collect())
}

/// Steps 2 to 9. The paper spaces ratios below 1 evenly in their reciprocals. That is even spacing in `scale`, which
/// is r − 1 above 1 and 1 − 1/r below.
fn optimal(family: &Biarc, enough: f64, distance: impl Fn(&[ArcSeg], f64) -> f64) -> Option<[ArcSeg; 2]> {
    let ratio = |scale: f64| if scale >= 0.0 { 1.0 + scale } else { 1.0 / (1.0 - scale) };
    let (mut low, mut center, mut high) = (1.0 - WIDEST_RATIO, 0.0, WIDEST_RATIO - 1.0);
    let (finest, mut divisions) = (FINEST * (high - low), DIVISIONS);
    loop {
        let scale_at = |i: usize| {
            let (edge, steps) = if i < divisions { (low, divisions - i) } else { (high, i - divisions) };
            center + (edge - center) * steps as f64 / divisions as f64
        };
        let (mut best, mut least) = (None, f64::INFINITY);
        for i in std::iter::once(divisions).chain((0..=2 * divisions).filter(|&i| i != divisions)) {
            let Some(pair) = family.with_ratio(ratio(scale_at(i))) else { continue };
            let found = distance(&pair, least);
            if found <= enough {
                return Some(pair);
            }
            if found < least {
                (best, least) = (Some((i, pair)), found);
            }
        }
        let (index, pair) = best?;
        if high - low <= finest {
            return Some(pair);
        }
        let index = index.clamp(1, 2 * divisions - 1);
        (low, center, high) = (scale_at(index - 1), scale_at(index), scale_at(index + 1));
        divisions = (((1.0 - THINNING) * divisions as f64) as usize).max(2);
    }
}

/// The distance of section 3.1, or some value above `give_up` if it is larger than that.
///
/// Points are taken in order, and an arc is left behind at the first point past the ray through its end.
pub fn distance(points: &[Point], arcs: &[ArcSeg], measure: Measure, give_up: f64) -> f64 {
    let mut circles = arcs.iter().map(Sector::new);
    let Some(mut sector) = circles.next() else { return f64::INFINITY };
    let (mut worst, mut before) = (0.0f64, points[0]);
    for &point in &points[1..] {
        while circles.len() > 0 && sector.is_past_end(point) {
            if measure == Measure::Polygon {
                let ray = ArcSeg::line(sector.arc.end, sector.arc.end + sector.end_tangent.turn_90());
                let cut = carrier_crossings(&ArcSeg::line(before, point), &ray).first().copied().unwrap_or(before);
                worst = worst.max(sector.to_edge(before, cut));
                before = cut;
            }
            sector = circles.next().unwrap_or(sector);
        }
        worst = worst.max(match measure {
            Measure::Vertices => sector.arc.distance_to(point),
            Measure::Polygon => sector.to_edge(before, point),
        });
        if worst > give_up {
            break;
        }
        before = point;
    }
    worst
}

#[derive(Clone, Copy)]
struct Sector<'a> {
    arc: &'a ArcSeg,
    curvature: f64,
    start_tangent: kurbo::Vec2,
    end_tangent: kurbo::Vec2,
}

impl<'a> Sector<'a> {
    fn new(arc: &'a ArcSeg) -> Self {
        Self { arc, curvature: arc.curvature(), start_tangent: arc.start_tangent(), end_tangent: arc.end_tangent() }
    }

    fn is_past_end(&self, point: Point) -> bool {
        let is_ahead = self.end_tangent.dot(point - self.arc.end) > 0.0;
        is_ahead && (self.arc.bulge.abs() < 0.9 || self.arc.share_at(point) > 1.0)
    }

    /// Equation 5, with the absolute value that the paper leaves out.
    fn to_point(self, point: Point) -> f64 {
        let offset = point - self.arc.start;
        let power = self.curvature * offset.hypot2() - 2.0 * self.start_tangent.cross(offset);
        distance_from_power(power, self.curvature).abs()
    }

    /// Equation 7: the larger of the distances at the edge's end and at the foot of the centre on it.
    fn to_edge(self, from: Point, to: Point) -> f64 {
        let edge = to - from;
        let toward_center = self.start_tangent.turn_90() - (from - self.arc.start) * self.curvature;
        let foot = toward_center.dot(edge) / (self.curvature * edge.hypot2());
        let at_foot = if foot > 0.0 && foot < 1.0 { self.to_point(from + edge * foot) } else { 0.0 };
        at_foot.max(self.to_point(to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kurbo::Vec2;

    #[test]
    fn the_search_recovers_the_ratio_that_a_polygon_was_cut_from() {
        let start = Pose { point: Point::ZERO, tangent: Vec2::from_angle(0.9) };
        let end = Pose { point: Point::new(10.0, 0.0), tangent: Vec2::from_angle(-0.4) };
        let pair = Biarc::between(start, end).unwrap().with_ratio(2.7).unwrap();
        let mut points = vec![start.point];
        points.extend(pair.iter().flat_map(|arc| (1..=8).map(|i| arc.point_at(i as f64 / 8.0))));
        let fit = |measure, joint| fit_biarc(&points, start, end, measure, joint, 1.0, Goal::Closest).unwrap().1;
        assert!(fit(Measure::Vertices, None) < 1e-4);
        assert!(fit(Measure::Vertices, Some(Joint::Equal)) > 0.05);
        let highest_facet = pair[0].part(0.0, 0.125).sagitta();
        assert!((0.5 * highest_facet..1.01 * highest_facet).contains(&fit(Measure::Polygon, None)));
    }

    #[test]
    fn equal_tangents_get_four_arcs() {
        let points = [(0.0, 0.0), (2.0, 0.3), (4.0, 1.0), (6.0, 1.7), (8.0, 2.0)].map(Point::from);
        let pose = |point| Pose { point, tangent: Vec2::new(1.0, 0.0) };
        let (arcs, _) =
            fit_biarc(&points, pose(points[0]), pose(points[4]), Measure::Vertices, None, 0.2, Goal::Closest).unwrap();
        assert_eq!(arcs.len(), 4);
    }
}
