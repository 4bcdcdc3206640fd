//! The two-sided distance between an arc and a stretch of curve, as a bound. docs/methods.md has the proof.
//!
//! The curve is halved until each part lies in the arc's sector, or near one of its ends. Within the sector, the
//! distance from the circle is bounded by the coefficients of one ratio of polynomials. Nothing is sampled.

use kurbo::{Point, Vec2};

use super::arc_seg::ArcSeg;
use super::bezier::{Bezier, Weighted, keep_between, split_in_half};
use super::biarc::Pose;
use super::carrier::distance_from_power;
use super::nurbs::MAX_DEGREE;
use super::track::Track;

/// The bulge of a third of a turn. Wider arcs are bounded in halves, so that a sector is a convex wedge.
const WIDEST_BULGE: f64 = 0.58;
/// How far a curve may reach past an arc's end, as a share of the limit, and still be measured radially.
const OVERHANG: f64 = 0.02;
/// What is left of the limit beside that overhang: √(1 − OVERHANG²), rounded down.
const BESIDE_OVERHANG: f64 = 0.9997;
/// Subdivision goes on until the bound is within this factor of a distance that was really found.
const TIGHTNESS: f64 = 1.05;
const SECTOR_DEPTH: u32 = 30;
const RADIAL_DEPTH: u32 = 16;

/// How far the output may lie to either side of the input, looking along it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub left: f64,
    pub right: f64,
}

impl Band {
    pub fn even(tolerance: f64) -> Self {
        Self { left: tolerance, right: tolerance }
    }

    pub fn limit(&self) -> f64 {
        self.left.max(self.right)
    }

    pub fn is_even(&self) -> bool {
        self.left == self.right
    }
}

/// A track parameter near which the band could not be proven.
#[derive(Clone, Copy, Debug)]
pub struct Stray(pub f64);

/// An upper bound on the Hausdorff distance between `arc` and the track from `from` to `to`, if the arc keeps
/// within `band`. No work is spent on tightening the bound below `floor`.
pub fn deviation(arc: &ArcSeg, track: &Track, (from, to): (f64, f64), band: Band, floor: f64) -> Result<f64, Stray> {
    let limit = band.limit();
    let middle = (from + to) / 2.0;
    if !(arc.bulge.is_finite() && arc.chord().hypot2() > 0.0 && from <= to) {
        return Err(Stray(middle));
    }
    if arc.bulge.abs() > WIDEST_BULGE {
        let pose = Pose { point: arc.midpoint(), tangent: arc.mid_tangent() };
        let split = track.passing(pose, (from, to), middle, limit * 1e-3);
        let [first, second] = arc.halves();
        let first = deviation(&first, track, (from, split), band, floor)?;
        return Ok(first.max(deviation(&second, track, (split, to), band, floor.max(first))?));
    }
    let mut ends = 0.0f64;
    for (at, point) in [(from, arc.start), (to, arc.end)] {
        let distance = track.point(at).distance(point);
        if distance > limit || distance.is_nan() {
            return Err(Stray(at));
        }
        ends = ends.max(distance);
    }
    let mut scan = Scan::new(arc, band, floor.max(ends).max(limit * 1e-3));
    for (index, a, b) in track.parts(from, to) {
        let curve = track.curve(index);
        let base = index as f64;
        match curve.degree() {
            1 => scan.curve::<2, 3>(curve, base, a, b),
            2..=3 => scan.curve::<4, 7>(curve, base, a, b),
            4..=5 => scan.curve::<6, 11>(curve, base, a, b),
            6..=11 => scan.curve::<12, 23>(curve, base, a, b),
            _ => scan.curve::<{ MAX_DEGREE + 1 }, { 2 * MAX_DEGREE + 1 }>(curve, base, a, b),
        }?;
    }
    // A curve that may go round the centre need not cross every ray of the sector. Only the ends vouch for the arc.
    let back = if scan.stays_in_front && from < to { ends } else { ends + arc.length() / 2.0 };
    if back > limit { Err(Stray(middle)) } else { Ok(scan.bound.max(back)) }
}

/// The state of one bound. Coordinates are relative to the arc's start.
struct Scan {
    origin: Point,
    chord: Vec2,
    middle: Vec2,
    start_tangent: Vec2,
    end_tangent: Vec2,
    /// Toward the centre, scaled by the curvature.
    inward: Vec2,
    curvature: f64,
    band: Band,
    /// A bound at or below this is tight enough.
    enough: f64,
    bound: f64,
    stays_in_front: bool,
}

impl Scan {
    fn new(arc: &ArcSeg, band: Band, enough: f64) -> Self {
        let (chord, curvature) = (arc.chord(), arc.curvature());
        Self {
            origin: arc.start,
            chord,
            middle: (chord - chord.turn_90() * arc.bulge) / 2.0,
            start_tangent: arc.start_tangent(),
            end_tangent: arc.end_tangent(),
            inward: arc.mid_tangent().turn_90() * curvature,
            curvature,
            band,
            enough,
            bound: 0.0,
            stays_in_front: true,
        }
    }

    /// `N` is at least the number of control points, and `M` is `2N − 1`.
    fn curve<const N: usize, const M: usize>(
        &mut self,
        curve: &Bezier,
        base: f64,
        a: f64,
        b: f64,
    ) -> Result<(), Stray> {
        let mut points = [Weighted::default(); N];
        for (slot, control) in points.iter_mut().zip(curve.controls()) {
            *slot = control.about(self.origin);
        }
        for count in curve.controls().len()..N {
            points[count] = points[count - 1];
            for i in (1..count).rev() {
                points[i] = points[i].lerp(points[i - 1], i as f64 / count as f64);
            }
        }
        keep_between(&mut points, a, b);
        self.sector::<N, M>(&points, (base + a, base + b), SECTOR_DEPTH)
    }

    /// Subdivides until each part lies in the arc's sector or close to one of its ends.
    fn sector<const N: usize, const M: usize>(
        &mut self,
        points: &[Weighted; N],
        (from, to): (f64, f64),
        depth: u32,
    ) -> Result<(), Stray> {
        let limit = self.band.limit();
        let hull = points.map(Weighted::projected);
        let mut past_ends = 0.0f64;
        let mut front = f64::INFINITY;
        for point in hull {
            past_ends = past_ends.max(-self.start_tangent.dot(point)).max(self.end_tangent.dot(point - self.chord));
            front = front.min(1.0 - self.inward.dot(point - self.middle));
        }
        let overhang_squared = 2.0 * past_ends * past_ends / front;
        if front > 0.0 && overhang_squared <= (OVERHANG * limit).powi(2) {
            let radial = self.radial::<N, M>(points, (from, to))?;
            self.bound = self.bound.max((radial * radial + overhang_squared).sqrt());
            return Ok(());
        }
        let reach_from = |end: Vec2| hull.iter().map(|&point| (point - end).hypot2()).fold(0.0, f64::max).sqrt();
        let to_an_end = reach_from(Vec2::ZERO).min(reach_from(self.chord));
        if to_an_end <= limit && (front > 0.0 || depth < SECTOR_DEPTH / 2 || self.chord.hypot() < limit / 4.0) {
            if !self.band.is_even() && to_an_end > self.band.left.min(self.band.right) {
                self.radial::<N, M>(points, (from, to))?;
            }
            self.stays_in_front &= front > 0.0;
            self.bound = self.bound.max(to_an_end);
            return Ok(());
        }
        let middle = (from + to) / 2.0;
        if depth == 0 {
            return Err(Stray(middle));
        }
        let [first, second] = split_in_half(points);
        // A part that is close to an end needs only a few more halvings to show on which side of the centre it is.
        let depth = if to_an_end <= limit { depth.min(SECTOR_DEPTH / 2 + 3) } else { depth } - 1;
        self.sector::<N, M>(&first, (from, middle), depth)?;
        self.sector::<N, M>(&second, (middle, to), depth)
    }

    /// Bounds the distance from the arc's whole circle. Along the curve, the power of a point is a ratio of two
    /// polynomials, which lies between the least and the greatest ratio of their Bernstein coefficients.
    fn radial<const N: usize, const M: usize>(
        &mut self,
        points: &[Weighted; N],
        span: (f64, f64),
    ) -> Result<f64, Stray> {
        let (small, large) = (const { binomials::<N>() }, const { binomials::<M>() });
        let scaled: [Weighted; N] = std::array::from_fn(|i| points[i] * small[i]);
        let (mut power, mut weight) = ([0.0; M], [0.0; M]);
        for (i, a) in scaled.iter().enumerate() {
            let bent = a.offset * self.curvature;
            let across = 2.0 * self.start_tangent.cross(a.offset);
            for (j, b) in scaled.iter().enumerate() {
                power[i + j] += bent.dot(b.offset) - across * b.weight;
                weight[i + j] += a.weight * b.weight;
            }
        }
        let ratios = std::array::from_fn(|k| Vec2::new(power[k], weight[k]) * large[k].recip());
        self.tighten::<M>(&ratios, span, RADIAL_DEPTH)
    }

    /// `ratios` holds the numerator's coefficients as x and the denominator's as y.
    fn tighten<const M: usize>(
        &mut self,
        ratios: &[Vec2; M],
        (from, to): (f64, f64),
        depth: u32,
    ) -> Result<f64, Stray> {
        let powers = ratios.map(|ratio| ratio.x / ratio.y);
        let (mut least, mut most) = (powers[0], powers[0]);
        for power in powers {
            least = if power < least { power } else { least };
            most = if power > most { power } else { most };
        }
        let left = self.band.left * BESIDE_OVERHANG;
        let right = self.band.right * BESIDE_OVERHANG;
        let least = distance_from_power(least, self.curvature);
        let most = distance_from_power(most, self.curvature);
        let bound = most.max(-least);
        let is_inside = least >= -right && most <= left;
        if is_inside && (bound <= self.enough || depth == 0) {
            return Ok(bound);
        }
        let middle = (from + to) / 2.0;
        let [first, second] = split_in_half(ratios);
        let found = distance_from_power(first[M - 1].x / first[M - 1].y, self.curvature);
        if depth == 0 || !(-right..=left).contains(&found) {
            return Err(Stray(middle));
        }
        self.enough = self.enough.max(found.abs() * TIGHTNESS);
        if is_inside && bound <= self.enough {
            return Ok(bound);
        }
        Ok(self.tighten(&first, (from, middle), depth - 1)?.max(self.tighten(&second, (middle, to), depth - 1)?))
    }
}

/// Row `N − 1` of Pascal's triangle.
const fn binomials<const N: usize>() -> [f64; N] {
    let mut row = [1.0; N];
    let mut i = 1;
    while i < N {
        row[i] = row[i - 1] * (N - i) as f64 / i as f64;
        i += 1;
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(arc: ArcSeg, points: [(f64, f64); 4], band: Band) -> Result<f64, Stray> {
        let track = Track { curves: vec![Bezier::polynomial(points.map(Point::from))] };
        deviation(&arc, &track, (0.0, 1.0), band, 0.0)
    }

    fn base_line() -> ArcSeg {
        ArcSeg::line(Point::ZERO, Point::new(9.0, 0.0))
    }

    #[test]
    fn is_close_above_the_true_distance_and_knows_the_side() {
        let hump = [(0.0, 0.0), (3.0, 1.0), (6.0, 1.0), (9.0, 0.0)];
        assert!((0.75..0.79).contains(&bound(base_line(), hump, Band::even(1.0)).unwrap()));
        assert!(bound(base_line(), hump, Band::even(0.749)).is_err());
        assert!(bound(base_line(), hump, Band { left: 1e-6, right: 1.0 }).is_ok());
        assert!(bound(base_line(), hump, Band { left: 1.0, right: 1e-6 }).is_err());
    }

    #[test]
    fn sees_a_curve_that_runs_past_the_end_along_the_same_line() {
        assert!(bound(base_line(), [(0.0, 0.0), (20.0, 0.0), (12.0, 0.0), (9.0, 0.0)], Band::even(0.1)).is_err());
    }

    #[test]
    fn sees_an_arc_that_swings_away_from_a_curve_on_its_own_circle() {
        let long_way_round = ArcSeg { start: Point::ZERO, end: Point::new(0.3, 0.0), bulge: 40.0 };
        assert!(bound(long_way_round, [(0.0, 0.0), (0.1, 0.0), (0.2, 0.0), (0.3, 0.0)], Band::even(0.1)).is_err());
    }
}
