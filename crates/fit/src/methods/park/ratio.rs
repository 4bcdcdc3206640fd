//! Section 3: the one biarc that lies closest to a polygon.

use arcwise_geom::{ArcSeg, Biarc, Carrier, Pose, distance_from_power, unit};
use kurbo::Point;
use smallvec::SmallVec;

use crate::choices::Joint;
use crate::methods::biarc::{ONE_ARC, with_joint};

/// Ratios are tried from the reciprocal of this up to it, as in the paper…
const WIDEST_RATIO: f64 = 5.0;
/// …until the range is down to about a ten-thousandth.
const HALVINGS: usize = 13;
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
        let distance = distance(points, &arcs, measure);
        (distance <= tolerance).then_some((arcs, distance))
    };
    if (family.alpha - family.beta).abs() < ONE_ARC {
        return measured(Arcs::from_slice(&[ArcSeg::leaving(start.point, start.tangent, end.point)]));
    }
    if needs_four_arcs(start, end) {
        return measured(four_arcs(points, start, end)?);
    }
    let pair = match joint {
        Some(joint) => with_joint(&family, joint)?,
        None => return optimal(&family, tolerance, goal, |pair| offsets(points, pair, measure)),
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
    let before = points[(points.len() - 1) / 2];
    let after = points[points.len() / 2];
    let across = points[(points.len() / 2 + points.len() % 2).min(points.len() - 1)] - points[points.len() / 2 - 1];
    let middle = Pose { point: before.midpoint(after), tangent: unit(across)? };
    let halves = [Biarc::between(start, middle)?.with_ratio(1.0)?, Biarc::between(middle, end)?.with_ratio(1.0)?];
    Some(halves.into_iter().flatten().collect())
}

/// The paper narrows a grid of ratios. But the biarcs of a family never cross, so a change of ratio moves all of the
/// curve to one side, and bisection finds the same minimum: where the polygon is equally far off on both sides.
/// As in the paper, ratios below 1 are spaced by their reciprocals: `scale` is r − 1 above 1 and 1 − 1/r below.
fn optimal(family: &Biarc, tolerance: f64, goal: Goal, offsets: impl Fn(&[ArcSeg]) -> Offsets) -> Option<(Arcs, f64)> {
    let ratio = |scale: f64| if scale >= 0.0 { 1.0 + scale } else { 1.0 / (1.0 - scale) };
    let mut low = 1.0 - WIDEST_RATIO;
    let mut high = WIDEST_RATIO - 1.0;
    let mut best = None::<(Arcs, f64)>;
    for _ in 0..HALVINGS {
        let scale = low.midpoint(high);
        let Some(pair) = family.with_ratio(ratio(scale)) else { break };
        let Offsets { left, right } = offsets(&pair);
        if left.max(right) <= best.as_ref().map_or(tolerance, |best| best.1) {
            best = Some((Arcs::from_slice(&pair), left.max(right)));
        }
        if left.min(right) > tolerance || (goal == Goal::AnyFit && best.is_some()) {
            break;
        }
        // A greater ratio moves the curve to the right if α is the greater angle.
        if (left > right) == (family.alpha > family.beta) { high = scale } else { low = scale }
    }
    best
}

/// How far a polygon gets to either side of the arcs.
#[derive(Default)]
struct Offsets {
    left: f64,
    right: f64,
}

/// The distance of section 3.1.
pub fn distance(points: &[Point], arcs: &[ArcSeg], measure: Measure) -> f64 {
    let Offsets { left, right } = offsets(points, arcs, measure);
    left.max(right)
}

/// Points are taken in order, and an arc is left behind at the first point past the ray through its end.
fn offsets(points: &[Point], arcs: &[ArcSeg], measure: Measure) -> Offsets {
    let mut found = Offsets::default();
    let mut before = points[0];
    let mut points = points[1..].iter().copied().peekable();
    for (index, arc) in arcs.iter().enumerate() {
        let mut sector = Sector { carrier: arc.carrier(), powers: [0.0; 2] };
        let onward = arc.directions()[1];
        let ahead = |point: Point| onward.dot(point - arc.end);
        let is_past_end = |point: Point| {
            index + 1 < arcs.len() && ahead(point) > 0.0 && (arc.bulge.abs() < 0.9 || arc.share_at(point) > 1.0)
        };
        while let Some(point) = points.next_if(|&point| !is_past_end(point)) {
            match measure {
                Measure::Polygon => sector.add_edge(before, point),
                Measure::Vertices if arc.is_beside(point) => sector.add_point(point),
                Measure::Vertices if arc.offset_of(point) > 0.0 => found.left = found.left.max(arc.distance_to(point)),
                Measure::Vertices => found.right = found.right.max(arc.distance_to(point)),
            }
            before = point;
        }
        if measure == Measure::Polygon
            && let Some(&point) = points.peek()
            && ahead(before) <= 0.0
        {
            let cut = before.lerp(point, ahead(before) / (ahead(before) - ahead(point)));
            sector.add_edge(before, cut);
            before = cut;
        }
        let [least, most] = sector.powers.map(|power| distance_from_power(power, sector.carrier.curvature));
        found = Offsets { left: found.left.max(-least), right: found.right.max(most) };
    }
    found
}

struct Sector {
    carrier: Carrier,
    /// The least and the greatest of what has been added.
    powers: [f64; 2],
}

impl Sector {
    /// Equation 5, with the two sides kept apart.
    fn add_point(&mut self, point: Point) {
        let power = self.carrier.power(point);
        self.powers = [self.powers[0].min(power), self.powers[1].max(power)];
    }

    /// Equation 7: the edge's end, and the foot of the centre on it.
    fn add_edge(&mut self, from: Point, to: Point) {
        let Carrier { point, tangent, curvature } = self.carrier;
        let edge = to - from;
        let toward_center = tangent.turn_90() - (from - point) * curvature;
        let foot = toward_center.dot(edge) / (curvature * edge.hypot2());
        self.add_point(from + edge * if foot > 0.0 && foot < 1.0 { foot } else { 1.0 });
        self.add_point(to);
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Vec2;

    use super::*;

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
    fn bisection_does_as_well_as_a_fine_grid_of_ratios() {
        for (bend, twist) in [(0.05, 0.002), (-0.05, 0.002), (0.01, -0.003), (-0.02, -0.004)] {
            let pose = |x: f64| Pose {
                point: Point::new(x, (bend + twist * x) * x * x),
                tangent: Vec2::new(1.0, (2.0 * bend + 3.0 * twist * x) * x).normalize(),
            };
            let points: Vec<Point> = (0..=20).map(|i| pose(f64::from(i) / 2.0).point).collect();
            let family = Biarc::between(pose(0.0), pose(10.0)).unwrap();
            for measure in [Measure::Vertices, Measure::Polygon] {
                let ratios = (-800..=800).map(|i| WIDEST_RATIO.powf(f64::from(i) / 800.0));
                let distances = ratios.map(|ratio| distance(&points, &family.with_ratio(ratio).unwrap(), measure));
                let found = fit_biarc(&points, pose(0.0), pose(10.0), measure, None, 1.0, Goal::Closest).unwrap().1;
                assert!(found <= 1.005 * distances.fold(f64::INFINITY, f64::min), "{bend} {twist}");
            }
        }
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
