//! Counts how often closed paths wind round a point, by following a level ray from it.
//!
//! An edge counts as its chord, which the ray may cross, and the cap between the two, which the point may lie in.
//! So only the edges whose boxes touch the ray have a share.

use kurbo::{CubicBez, ParamCurve, Point, Rect};

use super::arc_seg::ArcSeg;
use super::bezier::Bezier;
use super::slab::Slab;
use super::vectors::{box_at, box_round, boxes_touch};

/// A point that is still in the hull of a curve after so many halvings lies on the curve, and either count is right.
const MOST_HALVINGS: u32 = 24;

#[derive(Clone, Copy)]
pub struct WindingRay {
    from: Point,
    /// Both ways give the same count, so it takes the shorter one out.
    runs_right: bool,
    /// The box of the ray, up to where it leaves the paths.
    pub bounds: Rect,
}

impl WindingRay {
    /// For paths that lie `within` a box.
    pub fn new(from: Point, within: Rect) -> Self {
        let Point { x, y } = from;
        let runs_right = x >= within.center().x;
        let bounds =
            if runs_right { Rect::new(x, y, within.x1.max(x), y) } else { Rect::new(within.x0.min(x), y, x, y) };
        Self { from, runs_right, bounds }
    }

    /// What `edge` adds to the winding number.
    #[inline]
    pub fn share_of(&self, edge: &ArcSeg) -> i32 {
        let point = self.from;
        let chord = edge.chord();
        let side = chord.cross(point - edge.start);
        // A point on the chord counts as being a little to its right, and less above it.
        let is_left = if side == 0.0 { chord.y < 0.0 || (chord.y == 0.0 && chord.x > 0.0) } else { side > 0.0 };
        let is_level = (edge.start.y > point.y) != (edge.end.y > point.y);
        let passes_on_the_right = is_left == (chord.y > 0.0);
        let mut share = 0;
        if is_level && passes_on_the_right == self.runs_right {
            share += if is_left { 1 } else { -1 };
        }
        if !edge.is_line() && is_left == (edge.bulge < 0.0) && edge.offset_of(point) * edge.bulge > 0.0 {
            share += if edge.bulge > 0.0 { 1 } else { -1 };
        }
        share
    }

    /// The same for a curve, which is halved only until the point is clear of its caps.
    pub fn share_of_curve(&self, curve: &Bezier) -> i32 {
        match curve.plain_cubic() {
            Some(points) => self.share_of_cubic(points, 0),
            None => self.share_after_halving(curve, 0),
        }
    }

    /// Nearly all curves are cubics without weights, which are halved in a fraction of the time.
    fn share_of_cubic(&self, [a, b, c, d]: [Point; 4], halvings: u32) -> i32 {
        let hull = box_round(box_round(box_at(a), box_at(b)), box_round(box_at(c), box_at(d)));
        let is_clear = !boxes_touch(hull, box_at(self.from))
            || Slab::round(a, d, [b, c, d].into_iter()).is_clear_of(self.from, 0.0);
        if is_clear || halvings == MOST_HALVINGS {
            return self.share_of(&ArcSeg::line(a, d));
        }
        let (first, second) = CubicBez::new(a, b, c, d).subdivide();
        let share = |half: CubicBez| self.share_of_cubic([half.p0, half.p1, half.p2, half.p3], halvings + 1);
        share(first) + share(second)
    }

    fn share_after_halving(&self, curve: &Bezier, halvings: u32) -> i32 {
        let is_clear = !boxes_touch(curve.hull(), box_at(self.from)) || curve.slab().is_clear_of(self.from, 0.0);
        if is_clear || halvings == MOST_HALVINGS {
            return self.share_of(&ArcSeg::line(curve.start(), curve.end()));
        }
        curve.halves().iter().map(|half| self.share_after_halving(half, halvings + 1)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Piece;

    #[test]
    fn a_curve_and_its_arcs_wind_alike_to_either_side() {
        // It crosses itself, and its chord closes it.
        let curve = Bezier::polynomial([(0.0, 0.0), (30.0, 20.0), (-20.0, 20.0), (10.0, 0.0)].map(Point::from));
        let chord = ArcSeg::line(curve.end(), curve.start());
        let spans = Piece::from(curve.clone()).spans(1e-7);
        let mut seen = std::collections::BTreeSet::new();
        for step in 0..1600 {
            let point = Point::new(f64::from(step % 40) * 0.31 - 1.1, f64::from(step / 40) * 0.43 - 0.9);
            let counts = [-100.0, 100.0].map(|middle| {
                let ray = WindingRay::new(point, Rect::from_center_size((middle, 0.0), (400.0, 400.0)));
                let by_arcs: i32 = spans.iter().map(|span| ray.share_of(&span.arc)).sum();
                assert_eq!(ray.share_of_curve(&curve), by_arcs, "{point}");
                assert_eq!(ray.share_after_halving(&curve, 0), by_arcs, "{point}");
                by_arcs + ray.share_of(&chord)
            });
            assert_eq!(counts[0], counts[1], "{point}");
            seen.insert(counts[0]);
        }
        assert_eq!(Vec::from_iter(seen), [-1, 0, 1]);
    }
}
