//! Section 4.1: tangents at a polygon's vertices, from a cubic B-spline that approximates it.

use kurbo::{Point, Vec2};

use crate::geometry::{sample_tangents, unit};

/// Vertices borrowed from across the seam of a closed polygon, so that the curve is not bent by its own ends.
const OVERLAP: usize = 8;
/// Newton steps that project a vertex onto the curve.
const PROJECTIONS: usize = 2;

/// The base curve is the least-squares spline with the fewest spans, by doubling, that is within `tolerance`.
/// Where none is, it would have to interpolate, and the circle through each vertex's neighbours does as well.
pub fn tangents(points: &[Point], closed: bool, tolerance: f64) -> Vec<Vec2> {
    let last = points.len() - 1;
    let overlap = if closed { OVERLAP.min(last) } else { 0 };
    let extended = points[last - overlap..last].iter().chain(points).chain(&points[1..=overlap]);
    let offsets: Vec<Vec2> = extended.map(|&point| point - points[0]).collect();
    let mut lengths = vec![0.0];
    for pair in offsets.windows(2) {
        lengths.push(lengths[lengths.len() - 1] + (pair[1] - pair[0]).hypot());
    }
    let mut span_counts = std::iter::successors(Some(1), |spans| Some(2 * spans))
        .take_while(|spans| 3 * (spans + 3) <= 2 * offsets.len());
    let found = span_counts.find_map(|spans| {
        let curve = BaseCurve::least_squares(&offsets, &lengths, spans)?;
        offsets
            .iter()
            .zip(&lengths)
            .map(|(&offset, &at)| curve.tangent_near(offset, at, tolerance / 2.0))
            .collect::<Option<Vec<_>>>()
    });
    let Some(all) = found else { return sample_tangents(points, closed) };
    let mut tangents = all[overlap..=overlap + last].to_vec();
    if closed {
        tangents[last] = tangents[0];
    }
    tangents
}

struct BaseCurve {
    knots: Vec<f64>,
    controls: Vec<Vec2>,
}

impl BaseCurve {
    /// Each span holds as many points as the next, so the system has full rank.
    fn least_squares(points: &[Vec2], parameters: &[f64], spans: usize) -> Option<Self> {
        let knot = |i: usize| parameters[(i.clamp(3, spans + 3) - 3) * (points.len() - 1) / spans];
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
        let (count, values) = (bands.len(), &mut curve.controls);
        for row in 0..count {
            let (pivot, value) = (Some(bands[row]).filter(|band| band[0] > 1e-12)?, values[row]);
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
        let (mut values, mut slopes) = ([1.0, 0.0, 0.0, 0.0], [0.0; 4]);
        for degree in 1..=3 {
            let lower = std::mem::take(&mut values);
            slopes = [0.0; 4];
            for i in 0..degree {
                let (from, to) = (self.knots[span + i + 1 - degree], self.knots[span + i + 1]);
                let share = lower[i] / (to - from);
                values[i] += share * (to - at);
                values[i + 1] += share * (at - from);
                slopes[i] -= share * degree as f64;
                slopes[i + 1] += share * degree as f64;
            }
        }
        (span - 3, values, slopes)
    }

    /// The tangent at the foot of `point`, if that is within `tolerance`.
    fn tangent_near(&self, point: Vec2, mut at: f64, tolerance: f64) -> Option<Vec2> {
        let eval = |at: f64| {
            let (first, values, slopes) = self.basis(at);
            [values, slopes].map(|weights| (0..4).map(|i| self.controls[first + i] * weights[i]).sum::<Vec2>())
        };
        for _ in 0..PROJECTIONS {
            let [foot, velocity] = eval(at);
            at += (point - foot).dot(velocity) / velocity.hypot2();
        }
        let [foot, velocity] = eval(at);
        unit(velocity).filter(|_| (point - foot).hypot() <= tolerance)
    }
}
