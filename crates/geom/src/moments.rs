//! The line and the circle that come nearest to points, from sums that take one point at a time.
//!
//! The circle is that of Taubin, "Estimation of planar curves, surfaces and nonplanar space curves defined by implicit
//! equations". It needs no starting guess, and unlike the plain algebraic fit it does not shrink on a short arc.

use kurbo::{Point, Vec2};

use crate::arc_seg::ArcSeg;

/// Newton's method starts below the root, and is there after so many steps.
const NEWTON_STEPS: usize = 4;

/// Sums over points, which are taken from the first so that they keep their digits. z is x² + y².
#[derive(Clone, Copy)]
pub struct Moments {
    origin: Point,
    count: f64,
    /// Of x, y and z.
    sums: [f64; 3],
    /// Of the product of each two of those.
    products: [[f64; 3]; 3],
}

#[derive(Clone, Copy, Debug)]
pub struct NearestCircle {
    pub center: Point,
    pub radius: f64,
    /// The sum of the points' squared distances from it.
    pub misfit: f64,
}

impl Moments {
    pub fn new(first: Point) -> Self {
        Self { origin: first, count: 1.0, sums: [0.0; 3], products: [[0.0; 3]; 3] }
    }

    /// There must be a point.
    pub fn of(points: &[Point]) -> Self {
        let mut moments = Self::new(points[0]);
        points[1..].iter().for_each(|&point| moments.add(point));
        moments
    }

    pub fn add(&mut self, point: Point) {
        let offset = point - self.origin;
        let values = [offset.x, offset.y, offset.hypot2()];
        self.count += 1.0;
        for (row, value) in values.into_iter().enumerate() {
            self.sums[row] += value;
            for (product, other) in self.products[row].iter_mut().zip(values) {
                *product += value * other;
            }
        }
    }

    fn covariance(&self, a: usize, b: usize) -> f64 {
        (self.products[a][b] - self.sums[a] * self.sums[b] / self.count) / self.count
    }

    /// The sum of the points' squared distances from the nearest line.
    pub fn line_misfit(&self) -> f64 {
        let [xx, xy, yy] = [(0, 0), (0, 1), (1, 1)].map(|(a, b)| self.covariance(a, b));
        let spread = Vec2::new(xx - yy, 2.0 * xy).hypot();
        (self.count * (xx + yy - spread) / 2.0).max(0.0)
    }

    /// A piece of the nearest line, one unit long.
    pub fn line(&self) -> ArcSeg {
        let [xx, xy, yy] = [(0, 0), (0, 1), (1, 1)].map(|(a, b)| self.covariance(a, b));
        let mean = self.origin + Vec2::new(self.sums[0], self.sums[1]) / self.count;
        ArcSeg::line(mean, mean + Vec2::from_angle((2.0 * xy).atan2(xx - yy) / 2.0))
    }

    /// None for points in a line.
    pub fn circle(&self) -> Option<NearestCircle> {
        let mean = Vec2::new(self.sums[0], self.sums[1]) / self.count;
        let [xx, xy, yy] = [(0, 0), (0, 1), (1, 1)].map(|(a, b)| self.covariance(a, b));
        let [xz, yz, zz] = [0, 1, 2].map(|a| self.covariance(a, 2));

        // w is z about the mean, scaled so that the unit vector (a, b, c) makes a·x + b·y + c·w a distance.
        let scale = 2.0 * (xx + yy).sqrt();
        let shift = 2.0 * Vec2::new(mean.x * xx + mean.y * xy, mean.x * xy + mean.y * yy);
        let xw = (xz - shift.x) / scale;
        let yw = (yz - shift.y) / scale;
        let ww = (zz - 4.0 * (mean.x * xz + mean.y * yz) + 2.0 * mean.dot(shift)) / (scale * scale);

        let (mean_square, [a, b, c]) = least_eigenpair([[xx, xy, xw], [xy, yy, yw], [xw, yw, ww]]);
        let signed_radius = scale / (2.0 * c);
        let center = self.origin + mean - Vec2::new(a, b) * signed_radius;
        let misfit = self.count * mean_square.max(0.0);
        center.is_finite().then_some(NearestCircle { center, radius: signed_radius.abs(), misfit })
    }
}

/// The least eigenvalue of a covariance matrix, and its unit vector.
fn least_eigenpair(matrix: [[f64; 3]; 3]) -> (f64, [f64; 3]) {
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let cross = |a: [f64; 3], b: [f64; 3]| [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    let mut value = 0.0;
    let mut cofactors = matrix;
    for _ in 0..NEWTON_STEPS {
        let mut rows = matrix;
        (0..3).for_each(|index| rows[index][index] -= value);
        cofactors = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| cross(rows[i], rows[j]));
        let determinant = dot(rows[0], cofactors[0]);
        value += determinant / (cofactors[0][0] + cofactors[1][1] + cofactors[2][2]);
    }
    // Each row of cofactors is a multiple of the vector. The longest has the most digits.
    let longest = cofactors.into_iter().max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b))).unwrap_or_default();
    let length = dot(longest, longest).sqrt();
    (value, longest.map(|part| part / length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_arc_far_from_the_origin_gives_its_circle() {
        let center = Point::new(5000.0, -3000.0);
        for (radius, sweep) in [(0.5, 6.0), (800.0, 0.05)] {
            let on_arc = |step: u32| center + Vec2::from_angle(1.0 + sweep * f64::from(step) / 9.0) * radius;
            let circle = Moments::of(&(0..10).map(on_arc).collect::<Vec<_>>()).circle().unwrap();
            assert!(circle.center.distance(center) < 1e-5 && (circle.radius - radius).abs() < 1e-5, "{circle:?}");
            assert!(circle.misfit < 1e-9);
        }
    }

    #[test]
    fn misfits_are_sums_of_squared_distances() {
        let wavy = |step: u32| Vec2::from_angle(f64::from(step) * 0.1) * (10.0 + [0.01, -0.01][step as usize % 2]);
        let moments = Moments::of(&(0..60).map(|step| wavy(step).to_point()).collect::<Vec<_>>());
        assert!((moments.circle().unwrap().misfit / (60.0 * 1e-4) - 1.0).abs() < 0.01);
        let corners = [(0.0, 0.1), (0.0, -0.1), (9.0, 0.1), (9.0, -0.1)].map(Point::from);
        assert!((Moments::of(&corners).line_misfit() - 0.04).abs() < 1e-12);
    }
}
