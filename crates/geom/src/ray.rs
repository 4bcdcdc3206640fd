//! A path, followed from a place on it in one direction.

use kurbo::Point;

use super::measured::Measured;
use super::piece::Endpoint;

/// How often the place where two rays part is narrowed down.
const HALVINGS: usize = 24;

#[derive(Clone, Copy)]
pub struct Ray<'a> {
    pub path: &'a Measured<'a>,
    pub is_loop: bool,
    pub from: f64,
    pub toward: Endpoint,
}

impl Ray<'_> {
    /// How far it can be followed.
    pub fn reach(&self) -> f64 {
        if self.is_loop { self.path.length() } else { self.toward.pick([self.from, self.path.length() - self.from]) }
    }

    pub fn point(&self, along: f64) -> Point {
        let at = self.from + self.toward.pick([-along, along]);
        let at = if self.is_loop { at.rem_euclid(self.path.length()) } else { at };
        self.path.pose(at, Endpoint::Start).point
    }

    /// Whether it turns off to the left of `other`, where the two first come more than `near` apart.
    /// None if they never do.
    pub fn parts_to_the_left(&self, other: &Self, near: f64) -> Option<bool> {
        let reach = self.reach().min(other.reach());
        let is_apart = |along: f64| self.point(along).distance(other.point(along)) > near;
        let mut together = 0.0;
        let mut apart = near.min(reach);
        while !is_apart(apart) {
            if apart >= reach {
                return None;
            }
            (together, apart) = (apart, reach.min(2.0 * apart));
        }
        for _ in 0..HALVINGS {
            let middle = together.midpoint(apart);
            if is_apart(middle) { apart = middle } else { together = middle }
        }
        let before = (apart - 2.0 * near).max(0.0);
        // One that has only begun to turn a corner may still be on the side from which it came.
        let apart = reach.min(apart + near);
        let fork = self.point(before).midpoint(other.point(before));
        Some((other.point(apart) - fork).cross(self.point(apart) - fork) > 0.0)
    }
}
