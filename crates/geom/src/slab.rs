//! A rectangle that lies along a chord. It is much closer round a slanting curve than an upright box is.

use kurbo::{Point, Rect, Vec2};

use super::vectors::{box_at, box_round, greater};

pub struct Slab {
    start: Point,
    chord: Vec2,
    /// Along the chord and across it, in units that are a chord's length too small.
    extent: Rect,
}

impl Slab {
    /// The least one along the chord from `start` to `end` that holds `start` and the `points`.
    #[inline]
    pub fn round(start: Point, end: Point, points: impl Iterator<Item = Point>) -> Self {
        let mut slab = Self { start, chord: end - start, extent: Rect::ZERO };
        for point in points {
            slab.extent = box_round(slab.extent, box_at(slab.place_of(point)));
        }
        slab
    }

    #[inline]
    fn place_of(&self, point: Point) -> Point {
        Point::new(self.chord.dot(point - self.start), self.chord.cross(point - self.start))
    }

    /// True only if `point` is more than `distance` away.
    #[inline]
    pub fn is_clear_of(&self, point: Point, distance: f64) -> bool {
        let Point { x, y } = self.place_of(point);
        let Rect { x0, y0, x1, y1 } = self.extent;
        let gap = greater(greater(x - x1, x0 - x), greater(y - y1, y0 - y));
        gap > 0.0 && gap * gap > distance * distance * self.chord.hypot2()
    }
}
