//! A body's edges in short steps, and the point midway between two of them.
//!
//! Steps are short only near the ends of edges, where lines end, turn and meet. So a line takes little more work for
//! being long or thin.

use arcwise_geom::{ArcSeg, Index, Piece, SAME_POINT, turn, unit};
use kurbo::{Point, Rect};

use super::body::Body;
use super::station::{Course, Station};

/// The shortest step, and the most that a step stands over its chord, as shares of the width.
const SHORTEST_STEP: f64 = 0.2;
const HIGHEST_STEP: f64 = 0.02;
/// A step turns by at most 30°, so that the smallest hole is still a polygon.
const MOST_BULGE: f64 = 0.132;
/// A joint that turns by more, in radians, is a corner however short its edges are: 5°.
const CORNER: f64 = 0.087;
/// One that turns by less is smooth: 0.05°.
const SMOOTH: f64 = 0.00087;
/// A line that is so many times as long as the facet beside it is not one itself.
const LONGER_THAN_FACET: f64 = 5.0;
/// Newton's method needs two or three.
const MOST_ITERATIONS: usize = 8;

#[derive(Clone, Copy)]
pub struct Step {
    pub arc: ArcSeg,
    /// How far the rim turns into the fill's surroundings at its start, if that is a corner; else zero.
    pub inner_corner: f64,
    /// Whether it was drawn as this line or arc, as against standing for a curve.
    is_exact: bool,
    previous: usize,
    pub next: usize,
}

pub struct Rim {
    pub steps: Vec<Step>,
    /// That of the lines which the steps suit.
    pub width: f64,
    leeway: f64,
}

/// A cut across the fill.
#[derive(Clone, Copy)]
pub struct Section {
    pub middle: Station,
    /// The angle between the two sides.
    pub taper: f64,
    /// The sharper inner corner that its disc touches, if any.
    pub inner_corner: f64,
}

impl Rim {
    /// With steps that suit lines of this `width`. None if that takes more than `most`.
    pub fn new(body: &Body, width: f64, most: usize) -> Option<Self> {
        let loops: Vec<Vec<Step>> = body.loops.iter().map(|pieces| edges_of(pieces, body)).collect();
        let joints: Vec<Point> = loops.iter().flatten().map(|edge| edge.arc.start).collect();
        let joints = Index::of_points(joints.into_iter());
        let is_too_long = |arc: &ArcSeg| {
            let length = arc.chord().hypot();
            let around = Rect::from_center_size(arc.midpoint(), (4.0 * length, 4.0 * length));
            let is_by_a_joint = || length > SHORTEST_STEP * width && joints.any_touching(around, |_| true);
            let is_too_bent = arc.bulge.abs() > MOST_BULGE || arc.sagitta() > HIGHEST_STEP * width;
            length > 2.0 * SAME_POINT && (is_too_bent || is_by_a_joint())
        };
        let mut steps: Vec<Step> = Vec::new();
        for edges in loops.into_iter().filter(|edges| !edges.is_empty()) {
            let first = steps.len();
            let mut waiting: Vec<Step> = edges.into_iter().rev().collect();
            while let Some(step) = waiting.pop() {
                if is_too_long(&step.arc) {
                    let [before, after] = step.arc.halves();
                    waiting.extend([Step { arc: after, inner_corner: 0.0, ..step }, Step { arc: before, ..step }]);
                } else if steps.len() < most {
                    steps.push(Step { previous: steps.len().saturating_sub(1), next: steps.len() + 1, ..step });
                } else {
                    return None;
                }
            }
            let last = steps.len() - 1;
            steps[first].previous = last;
            steps[last].next = first;
        }
        Some(Self { steps, width, leeway: body.leeway })
    }

    pub fn point(&self, step: usize) -> Point {
        self.steps[step].arc.start
    }

    /// The step and the point of it that are nearest to `point`, going along the rim from the start of step `from`.
    pub fn foot(&self, from: usize, point: Point) -> (&Step, Point) {
        let distance = |step: usize| self.steps[step].arc.distance_to(point);
        let mut nearest = from;
        let mut least = distance(from);
        for onward in [|step: &Step| step.previous, |step: &Step| step.next] {
            while distance(onward(&self.steps[nearest])) < least {
                nearest = onward(&self.steps[nearest]);
                least = distance(nearest);
            }
        }
        (&self.steps[nearest], self.steps[nearest].arc.nearest_to(point))
    }

    /// Between the starts of two steps, heading to the left of the way from the first to the second. None if they are
    /// on the same side of the fill.
    pub fn section(&self, ends: [usize; 2]) -> Option<Section> {
        let mut point = self.point(ends[0]).midpoint(self.point(ends[1]));
        for _ in 0..MOST_ITERATIONS {
            let [(first, first_foot), (second, second_foot)] = ends.map(|end| self.foot(end, point));
            let from_first = unit(point - first_foot)?;
            let from_second = unit(point - second_foot)?;
            let across = from_first - from_second;
            if across.hypot2() < 1.0 {
                return None;
            }
            let radius = point.distance(first_foot);
            let excess = radius - point.distance(second_foot);
            if excess.abs() <= 1e-7 * radius {
                let course = self.course_between(first, second);
                return Some(Section {
                    middle: Station { point, tangent: unit(across)?.turn_90(), radius, course },
                    taper: turn(from_first, -from_second).abs(),
                    inner_corner: self.corner_at(first, first_foot).max(self.corner_at(second, second_foot)),
                });
            }
            point -= across * (excess / across.hypot2());
        }
        None
    }

    fn corner_at(&self, step: &Step, point: Point) -> f64 {
        let at_point =
            [step, &self.steps[step.next]].into_iter().find(|step| step.arc.start.distance(point) <= SAME_POINT);
        at_point.map_or(0.0, |step| step.inner_corner)
    }

    fn course_between(&self, first: &Step, second: &Step) -> Course {
        match (first.arc.is_line(), second.arc.is_line()) {
            _ if !(first.is_exact && second.is_exact) => Course::Free,
            (true, true) => Course::Straight,
            (false, false) if first.arc.center().distance(second.arc.center()) <= 10.0 * self.leeway => {
                Course::Round(first.arc.center().midpoint(second.arc.center()))
            }
            _ => Course::Free,
        }
    }
}

/// One step for each line or arc of a loop, not yet linked.
fn edges_of(pieces: &[Piece], body: &Body) -> Vec<Step> {
    let mut edges: Vec<Step> = Vec::new();
    for piece in pieces {
        let spans = piece.spans(body.accuracy);
        // Some programs write every line as a curve.
        let is_straight = piece.is_curve() && spans.len() == 1 && spans[0].arc.sagitta() <= body.accuracy;
        for span in spans.iter().filter(|span| span.arc.length() > SAME_POINT) {
            let arc = if is_straight { ArcSeg::line(span.arc.start, span.arc.end) } else { span.arc };
            edges.push(Step {
                arc,
                inner_corner: 0.0,
                is_exact: is_straight || !piece.is_curve(),
                previous: 0,
                next: 0,
            });
        }
    }
    for after in 0..edges.len() {
        let before = after.checked_sub(1).unwrap_or(edges.len() - 1);
        let arcs = [edges[before].arc, edges[after].arc];
        let angle = turn(arcs[0].end_tangent(), arcs[1].start_tangent());
        let are_lines = arcs.iter().all(ArcSeg::is_line);
        // How far a curve would stand over the shorter line, if they were its chords.
        let height = angle.abs() * arcs[0].length().min(arcs[1].length()) / 8.0;
        if angle.abs() > CORNER || (are_lines && angle.abs() > SMOOTH && height > 10.0 * body.leeway) {
            edges[after].inner_corner = (-angle).max(0.0);
        } else if are_lines && angle.abs() > SMOOTH && height > body.leeway / 100.0 {
            edges[before].is_exact &= arcs[0].length() > LONGER_THAN_FACET * arcs[1].length();
            edges[after].is_exact &= arcs[1].length() > LONGER_THAN_FACET * arcs[0].length();
        }
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;

    fn strip(length: f64) -> Body {
        let corners = [(0.0, 0.0), (length, 0.0), (length, 0.1), (0.0, 0.1), (0.0, 0.0)].map(Point::from);
        Body::new(vec![corners.windows(2).map(|pair| Piece::line(pair[0], pair[1])).collect()], 0.01)
    }

    #[test]
    fn a_hundred_times_the_length_takes_under_twice_the_steps() {
        let [short, long] = [10.0, 1000.0].map(|length| Rim::new(&strip(length), 0.1, 1000).unwrap().steps.len());
        assert!(long < 2 * short, "{short} {long}");
        assert!(Rim::new(&strip(10.0), 0.1, short - 1).is_none());
    }

    #[test]
    fn a_slanted_section_finds_the_middle_and_the_width() {
        let rim = Rim::new(&strip(10.0), 0.1, 1000).unwrap();
        let step_at = |x: f64, y: f64| (0..rim.steps.len()).find(|&step| rim.point(step) == Point::new(x, y)).unwrap();
        let Section { middle, taper, .. } = rim.section([step_at(5.0, 0.0), step_at(2.5, 0.1)]).unwrap();
        assert!((middle.point.y - 0.05).abs() + (middle.radius - 0.05).abs() + taper < 1e-9);
        assert!(middle.course == Course::Straight && middle.tangent.x < -0.999);
        assert!(rim.section([step_at(2.5, 0.0), step_at(5.0, 0.0)]).is_none());
    }
}
