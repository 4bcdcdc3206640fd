//! Curves in a row, under one parameter.

use kurbo::{Point, Vec2};

use super::bezier::Bezier;
use super::biarc::Pose;
use super::vectors::turn;

/// Bézier curves joined end to end. The parameter `i + t` is the place `t` on curve `i`.
/// Past the last curve it wraps round, which makes sense on a closed track.
#[derive(Clone, Debug, Default)]
pub struct Track {
    pub curves: Vec<Bezier>,
}

impl Track {
    /// The parameter of the end.
    #[inline]
    pub fn end(&self) -> f64 {
        self.curves.len() as f64
    }

    #[inline]
    pub fn curve(&self, index: usize) -> &Bezier {
        self.curves.get(index).unwrap_or_else(|| &self.curves[index % self.curves.len()])
    }

    /// The point and the first derivative; at a joint, those of the curve that starts there.
    #[inline]
    pub fn eval(&self, at: f64) -> (Point, Vec2) {
        if at == self.end() {
            let last = self.curve(self.curves.len() - 1);
            return (last.end(), last.eval(1.0).1);
        }
        let index = at as usize;
        self.curve(index).eval(at - index as f64)
    }

    #[inline]
    pub fn point(&self, at: f64) -> Point {
        self.eval(at).0
    }

    /// The pose in which the track goes on from `at`.
    pub fn leaving(&self, at: f64) -> Pose {
        let index = at as usize;
        let (point, tangent) = self.curve(index).pose(at - index as f64);
        Pose { point, tangent }
    }

    /// The pose in which the track comes to `at`.
    pub fn arriving(&self, at: f64) -> Pose {
        let index = (at.ceil() as usize).max(1) - 1;
        let (point, tangent) = self.curve(index).pose(at - index as f64);
        Pose { point, tangent }
    }

    /// Each curve between two parameters: its index, and its own parameters there.
    #[inline]
    pub fn parts(&self, from: f64, to: f64) -> impl Iterator<Item = (usize, f64, f64)> + use<> {
        (from as usize..to.ceil() as usize).map(move |i| (i, (from - i as f64).max(0.0), (to - i as f64).min(1.0)))
    }

    /// An upper bound on the length between two parameters.
    pub fn length(&self, from: f64, to: f64) -> f64 {
        self.parts(from, to).map(|(index, a, b)| self.curve(index).part(a, b).polygon_length()).sum()
    }

    /// How far the middle between two parameters lies to the right of their chord. It is positive in a left turn.
    pub fn bend(&self, from: f64, to: f64) -> f64 {
        let (start, end) = (self.point(from), self.point(to));
        (self.point(from.midpoint(to)) - start).cross(end - start) / start.distance(end).max(f64::MIN_POSITIVE)
    }

    /// Whether the direction turns by less than `angle` between two parameters. Turns to either side add up, and a few
    /// samples of each curve are looked at.
    pub fn turns_less(&self, from: f64, to: f64, angle: f64) -> bool {
        // Mostly its two ends tell.
        if from < to && turn(self.leaving(from).tangent, self.arriving(to).tangent).abs() >= angle {
            return false;
        }
        let mut total = 0.0;
        let mut before = None;
        for (index, a, b) in self.parts(from, to) {
            let steps = if self.curve(index).degree() == 1 { 1 } else { 4 };
            for step in 0..=steps {
                let direction = self.curve(index).pose(a + (b - a) * f64::from(step) / f64::from(steps)).1;
                total += before.map_or(0.0, |before| turn(before, direction).abs());
                if total >= angle {
                    return false;
                }
                before = Some(direction);
            }
        }
        true
    }

    /// Where the track passes `pose`, that is, crosses its normal going forward, to within the distance `accuracy`.
    /// It is taken to be behind the normal at `low`, and ahead of it at `high`.
    pub fn passing(&self, pose: Pose, (mut low, mut high): (f64, f64), guess: f64, accuracy: f64) -> f64 {
        let mut at = guess;
        for _ in 0..60 {
            let (point, velocity) = self.eval(at);
            let ahead = pose.tangent.dot(point - pose.point);
            if ahead.abs() <= accuracy {
                break;
            }
            if ahead < 0.0 {
                low = at;
            } else {
                high = at;
            }
            let newton = at - ahead / pose.tangent.dot(velocity);
            at = if newton > low && newton < high { newton } else { (low + high) / 2.0 };
        }
        at
    }
}
