//! An arc as a polygon.

use std::f64::consts::FRAC_PI_2;

use kurbo::Point;

use super::arc_seg::ArcSeg;

/// No arc is divided into more steps, whatever the tolerance.
const MOST_STEPS: f64 = 100_000.0;

impl ArcSeg {
    /// The ends of chords that stay within `tolerance` of it. A whole circle gets four at least.
    pub fn chord_ends(self, tolerance: f64) -> impl Iterator<Item = Point> {
        // A chord over the angle a is at most r·a²/8 from its arc.
        let for_tolerance = (self.length() * self.sweep().abs() / (8.0 * tolerance)).sqrt();
        let steps = for_tolerance.max(self.sweep().abs() / FRAC_PI_2).ceil().clamp(1.0, MOST_STEPS);
        (1..steps as u32).map(move |step| self.point_at(f64::from(step) / steps)).chain([self.end])
    }
}
