//! A loop that is measured all the way round, to tell its calm stretches from its corners.

use arcwise_geom::{Endpoint, Measured, Piece, Pose, number_key, turn};

/// The middles of so many of its longest segments are offered as places.
const LONGEST: usize = 24;

pub struct Ring<'a> {
    path: Measured<'a>,
    /// For each leg, the radians turned before it, to either side. The last entry is for the whole loop.
    turned: Vec<f64>,
}

impl<'a> Ring<'a> {
    /// None if it has no length.
    pub fn new(pieces: &'a [Piece], accuracy: f64) -> Option<Self> {
        let path = Measured::new(pieces, accuracy);
        let mut turned = vec![0.0];
        for (arc, next) in path.arcs().zip(path.arcs().skip(1).chain(path.arcs())) {
            let corner = turn(arc.end_tangent(), next.start_tangent());
            turned.push(turned[turned.len() - 1] + arc.sweep().abs() + corner.abs());
        }
        (path.length() > 0.0).then_some(Self { path, turned })
    }

    pub fn length(&self) -> f64 {
        self.path.length()
    }

    pub fn pose(&self, at: f64) -> Pose {
        self.path.pose(at.rem_euclid(self.length()), Endpoint::Start)
    }

    /// The radians by which it turns within `reach` of a place.
    pub fn bend(&self, at: f64, reach: f64) -> f64 {
        self.turned_until(at + reach) - self.turned_until(at - reach)
    }

    fn turned_until(&self, at: f64) -> f64 {
        let (rounds, at) = (at.div_euclid(self.length()), at.rem_euclid(self.length()));
        let index = self.path.legs.partition_point(|leg| leg.at <= at).max(1) - 1;
        let leg = &self.path.legs[index];
        let on_leg = leg.span.arc.sweep().abs() * (at - leg.at) / leg.length;
        rounds * self.turned[self.turned.len() - 1] + self.turned[index] + on_leg
    }

    /// The middles of its longest segments, and `count` places that are evenly spaced.
    pub fn places(&self, count: usize) -> Vec<f64> {
        let mut legs = Vec::from_iter(&self.path.legs);
        legs.sort_by_key(|leg| number_key(-leg.length));
        let middles = legs.into_iter().take(LONGEST).map(|leg| leg.at + leg.length / 2.0);
        middles.chain((0..count).map(|step| self.length() * step as f64 / count as f64)).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn a_corner_counts_from_both_sides_also_where_the_loop_starts() {
        let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)];
        let square: Vec<Piece> = corners.windows(2).map(|ends| Piece::line(ends[0].into(), ends[1].into())).collect();
        let ring = Ring::new(&square, 1e-6).unwrap();
        let quarters = [1.0, 5.0, 9.0, 39.0].map(|at| (ring.bend(at, 2.0) / FRAC_PI_2).round());
        assert_eq!(quarters, [1.0, 0.0, 1.0, 1.0]);
    }
}
