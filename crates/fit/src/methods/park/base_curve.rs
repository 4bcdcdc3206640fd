//! Section 4.1: tangents at a polygon's vertices, from a cubic B-spline that approximates it.

use arcwise_geom::unit;
use kurbo::{Point, Vec2};

/// Vertices borrowed from across the seam of a closed polygon, so that the curve is not bent by its own ends.
const OVERLAP: usize = 8;
/// Newton steps that project a vertex onto the curve.
const PROJECTIONS: usize = 2;

/// The weight of smoothness against that of a vertex.
const STIFFNESS: f64 = 1e-5;

/// What the base curve gives each vertex.
pub struct Base {
    pub tangents: Vec<Vec2>,
    /// Its points halfway along each edge.
    pub middles: Vec<Point>,
}

/// The base curve is a least-squares spline. It starts as one span, and each span that has a vertex beyond half the
/// `tolerance` is halved, until there is none. At worst, it has a knot at every vertex and interpolates them.
pub fn base(points: &[Point], closed: bool, tolerance: f64) -> Option<Base> {
    let last = points.len() - 1;
    let overlap = if closed { OVERLAP.min(last) } else { 0 };
    let extended = points[last - overlap..last].iter().chain(points).chain(&points[1..=overlap]);
    let offsets: Vec<Vec2> = extended.map(|&point| point - points[0]).collect();
    let mut lengths = vec![0.0];
    for pair in offsets.windows(2) {
        lengths.push(lengths[lengths.len() - 1] + (pair[1] - pair[0]).hypot());
    }
    // The vertices that have a knot.
    let mut joints = vec![0, offsets.len() - 1];
    let curve = loop {
        let curve = BaseCurve::least_squares(&offsets, &lengths, &joints)?;
        let strays = |vertex: usize| {
            (curve.foot(offsets[vertex], lengths[vertex]).0 - offsets[vertex]).hypot() > tolerance / 2.0
        };
        let straying: Vec<bool> = joints.windows(2).map(|span| (span[0]..=span[1]).any(strays)).collect();
        // A span of one edge cannot be halved, but is held back by its neighbours.
        let is_stuck = |span: usize| straying.get(span) == Some(&true) && joints[span + 1] - joints[span] == 1;
        let is_halved = |&span: &usize| {
            joints[span + 1] - joints[span] > 1 && (straying[span] || (span.saturating_sub(2)..=span + 2).any(is_stuck))
        };
        let added: Vec<usize> =
            (0..straying.len()).filter(is_halved).map(|span| joints[span].midpoint(joints[span + 1])).collect();
        if added.is_empty() {
            break curve;
        }
        joints.extend(added);
        joints.sort_unstable();
    };
    let own = overlap..=overlap + last;
    let mut tangents: Vec<Vec2> = own.map(|i| unit(curve.foot(offsets[i], lengths[i]).1)).collect::<Option<_>>()?;
    if closed {
        tangents[last] = tangents[0];
    }
    let middle = |i: usize| points[0] + curve.eval(lengths[i].midpoint(lengths[i + 1]))[0];
    Some(Base { tangents, middles: (overlap..overlap + last).map(middle).collect() })
}

struct BaseCurve {
    knots: Vec<f64>,
    controls: Vec<Vec2>,
}

impl BaseCurve {
    /// With a knot at each of the points `joints`.
    fn least_squares(points: &[Vec2], parameters: &[f64], joints: &[usize]) -> Option<Self> {
        let spans = joints.len() - 1;
        let knot = |i: usize| parameters[joints[i.clamp(3, spans + 3) - 3]];
        let mut curve = Self { knots: (0..spans + 7).map(knot).collect(), controls: vec![Vec2::ZERO; spans + 3] };
        // The normal equations' diagonal and the three bands above it.
        let mut bands = vec![[0.0; 4]; spans + 3];
        for (&point, &at) in points.iter().zip(parameters) {
            let (first, basis, _) = curve.basis(at);
            for i in 0..4 {
                curve.controls[first + i] += point * basis[i];
                (i..4).for_each(|j| bands[first + i][j - i] += basis[i] * basis[j]);
            }
        }
        // There can be two more control points than points. A slight cost on changes of the second derivative settles them.
        let site = |i: usize| curve.knots[i + 1..i + 4].iter().sum::<f64>() / 3.0;
        for first in 0..spans {
            let sites = [0, 1, 2, 3].map(|i| site(first + i));
            let product = |i: usize| (0..4).filter(|&j| j != i).map(|j| sites[i] - sites[j]).product::<f64>();
            let differences = [0, 1, 2, 3].map(|i| product(i).recip());
            let scale = STIFFNESS / differences.iter().map(|value| value * value).sum::<f64>();
            for i in 0..4 {
                (i..4).for_each(|j| bands[first + i][j - i] += scale * differences[i] * differences[j]);
            }
        }
        let count = bands.len();
        let values = &mut curve.controls;
        for row in 0..count {
            let pivot = Some(bands[row]).filter(|band| band[0] > 0.0)?;
            let value = values[row];
            for below in 1..4.min(count - row) {
                let factor = pivot[below] / pivot[0];
                (below..4).for_each(|j| bands[row + below][j - below] -= factor * pivot[j]);
                values[row + below] -= value * factor;
            }
        }
        for row in (0..count).rev() {
            let known: Vec2 = (1..4.min(count - row)).map(|j| values[row + j] * bands[row][j]).sum();
            values[row] = (values[row] - known) / bands[row][0];
        }
        Some(curve)
    }

    /// The first control point that counts at `at`, and the four basis functions with their derivatives (Cox–de Boor).
    fn basis(&self, at: f64) -> (usize, [f64; 4], [f64; 4]) {
        let span = self.knots.partition_point(|&knot| knot <= at).clamp(4, self.controls.len()) - 1;
        let mut values = [1.0, 0.0, 0.0, 0.0];
        let mut slopes = [0.0; 4];
        for degree in 1..=3 {
            let lower = std::mem::take(&mut values);
            slopes = [0.0; 4];
            for i in 0..degree {
                let from = self.knots[span + i + 1 - degree];
                let to = self.knots[span + i + 1];
                let share = lower[i] / (to - from);
                values[i] += share * (to - at);
                values[i + 1] += share * (at - from);
                slopes[i] -= share * degree as f64;
                slopes[i + 1] += share * degree as f64;
            }
        }
        (span - 3, values, slopes)
    }

    /// The point and the first derivative.
    fn eval(&self, at: f64) -> [Vec2; 2] {
        let (first, values, slopes) = self.basis(at);
        [values, slopes].map(|weights| (0..4).map(|i| self.controls[first + i] * weights[i]).sum())
    }

    /// The same at the foot of `point`, which lies near the parameter `at`.
    fn foot(&self, point: Vec2, mut at: f64) -> (Vec2, Vec2) {
        for _ in 0..PROJECTIONS {
            let [foot, velocity] = self.eval(at);
            at += (point - foot).dot(velocity) / velocity.hypot2();
        }
        self.eval(at).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coarse_uneven_and_short_polygons_have_a_base_curve() {
        for count in [3, 4, 5, 9, 40] {
            let angle = |i: usize| 0.15 * i as f64 + 0.05 * (i % 2) as f64;
            let points: Vec<Point> = (0..count).map(|i| (Vec2::from_angle(angle(i)) * 30.0).to_point()).collect();
            let base = base(&points, false, 1e-3).unwrap();
            for (i, tangent) in base.tangents.iter().enumerate() {
                assert!(tangent.dot(Vec2::from_angle(angle(i))).abs() < 0.02, "vertex {i} of {count}");
            }
            assert!(base.middles.iter().all(|middle| (middle.to_vec2().hypot() - 30.0).abs() < 0.02));
        }
    }
}
