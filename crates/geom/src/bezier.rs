//! Rational Bézier curves.
//!
//! Every curve that is read becomes these exactly, be it a spline, an ellipse or a path of an SVG. A curve lies in the
//! hull of its control points, and halving it tightens that hull quickly. Most searches and bounds rest on that.

use std::ops::{Add, Mul};

use kurbo::{Affine, PathSeg, Point, Rect, Vec2};
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::slab::Slab;
use super::vectors::{box_at, box_round, boxes_touch, unit};

/// A control point nearer than this to an end, in mm, is a repeat of that end and gives no direction.
const REPEAT: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Control {
    pub point: Point,
    pub weight: f64,
}

/// A control point in homogeneous form, relative to a nearby origin so that far-off drawings keep their digits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weighted {
    pub offset: Vec2,
    pub weight: f64,
}

impl Control {
    pub fn plain(point: Point) -> Self {
        Self { point, weight: 1.0 }
    }

    #[inline]
    pub fn about(self, origin: Point) -> Weighted {
        Weighted { offset: (self.point - origin) * self.weight, weight: self.weight }
    }
}

impl Weighted {
    #[inline]
    pub fn lerp(self, other: Self, t: f64) -> Self {
        self * (1.0 - t) + other * t
    }

    #[inline]
    pub fn projected(self) -> Vec2 {
        self.offset / self.weight
    }

    pub fn control(self, origin: Point) -> Control {
        Control { point: origin + self.projected(), weight: self.weight }
    }
}

impl Add for Weighted {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { offset: self.offset + other.offset, weight: self.weight + other.weight }
    }
}

impl Mul<f64> for Weighted {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { offset: self.offset * factor, weight: self.weight * factor }
    }
}

/// De Casteljau in place: leaves the Bernstein coefficients of the part before `t`.
#[inline(always)]
pub fn keep_before<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(values: &mut [T], t: f64) {
    for level in 1..values.len() {
        for i in (level..values.len()).rev() {
            values[i] = values[i - 1] * (1.0 - t) + values[i] * t;
        }
    }
}

/// De Casteljau in place: leaves the Bernstein coefficients of the part after `t`.
#[inline(always)]
pub fn keep_after<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(values: &mut [T], t: f64) {
    for level in 1..values.len() {
        for i in 0..values.len() - level {
            values[i] = values[i] * (1.0 - t) + values[i + 1] * t;
        }
    }
}

/// The Bernstein coefficients of both halves. The first half's are what the second passes through on its way.
#[inline(always)]
pub fn split_in_half<T: Copy + Add<Output = T> + Mul<f64, Output = T>, const N: usize>(values: &[T; N]) -> [[T; N]; 2] {
    let [mut first, mut second] = [*values; 2];
    for (level, value) in first.iter_mut().enumerate().skip(1) {
        for i in 0..N - level {
            second[i] = second[i] * 0.5 + second[i + 1] * 0.5;
        }
        *value = second[0];
    }
    [first, second]
}

/// Leaves the Bernstein coefficients of the part between `from` and `to`.
#[inline(always)]
pub fn keep_between(values: &mut [Weighted], from: f64, to: f64) {
    if to < 1.0 {
        keep_before(values, to);
    }
    if from > 0.0 {
        keep_after(values, from / to);
    }
}

/// The point at each parameter of a cubic without weights.
#[inline(always)]
pub fn cubic_by_powers([a, b, c, d]: [Point; 4]) -> impl Fn(f64) -> Point {
    let [first, second, third] = [b - a, c - b, d - c];
    let linear = first * 3.0;
    let square = (second - first) * 3.0;
    let cube = third - second - (second - first);
    move |t| a + (linear + (square + cube * t) * t) * t
}

/// A rational Bézier curve of degree one or more. Its weights are positive, so it lies in its control points' hull.
#[derive(Debug, PartialEq)]
pub struct Bezier {
    controls: SmallVec<[Control; 4]>,
}

impl Clone for Bezier {
    /// The derived one would copy the controls one by one.
    fn clone(&self) -> Self {
        Self { controls: SmallVec::from_slice(&self.controls) }
    }
}

impl From<PathSeg> for Bezier {
    fn from(segment: PathSeg) -> Self {
        match segment {
            PathSeg::Line(line) => Self::polynomial([line.p0, line.p1]),
            PathSeg::Quad(quad) => Self::polynomial([quad.p0, quad.p1, quad.p2]),
            PathSeg::Cubic(cubic) => Self::polynomial([cubic.p0, cubic.p1, cubic.p2, cubic.p3]),
        }
    }
}

impl Bezier {
    pub fn new(controls: impl IntoIterator<Item = Control>) -> Self {
        let controls: SmallVec<_> = controls.into_iter().collect();
        debug_assert!(controls.len() >= 2);
        Self { controls }
    }

    pub fn polynomial<const N: usize>(points: [Point; N]) -> Self {
        Self::new(points.map(Control::plain))
    }

    /// A conic; a middle `weight` below 1 makes it an elliptical arc.
    pub fn conic(start: Point, apex: Point, end: Point, weight: f64) -> Self {
        Self::new([Control::plain(start), Control { point: apex, weight }, Control::plain(end)])
    }

    #[inline]
    pub fn controls(&self) -> &[Control] {
        &self.controls
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.controls.len() - 1
    }

    #[inline]
    pub fn start(&self) -> Point {
        self.controls[0].point
    }

    #[inline]
    pub fn end(&self) -> Point {
        self.controls[self.degree()].point
    }

    pub fn start_tangent(&self) -> Vec2 {
        direction_from(self.controls.iter())
    }

    pub fn end_tangent(&self) -> Vec2 {
        -direction_from(self.controls.iter().rev())
    }

    /// The same as `eval` gives, without the work for the derivative.
    #[inline(always)]
    pub fn point(&self, t: f64) -> Point {
        match self.plain_cubic() {
            Some(points) => cubic_by_powers(points)(t),
            None => self.eval_rational(t).0,
        }
    }

    /// Most curves are cubics with equal weights, which need no division.
    #[inline(always)]
    pub fn plain_cubic(&self) -> Option<[Point; 4]> {
        let [a, b, c, d] = *self.controls else { return None };
        ((a.weight == b.weight) & (b.weight == c.weight) & (c.weight == d.weight))
            .then_some([a.point, b.point, c.point, d.point])
    }

    /// The point and the first derivative at `t`.
    #[inline]
    pub fn eval(&self, t: f64) -> (Point, Vec2) {
        if let Some([a, b, c, d]) = self.plain_cubic() {
            let velocity = (b - a) * ((1.0 - t) * (1.0 - t)) + (c - b) * (2.0 * t * (1.0 - t)) + (d - c) * (t * t);
            return (self.point(t), velocity * 3.0);
        }
        self.eval_rational(t)
    }

    fn eval_rational(&self, t: f64) -> (Point, Vec2) {
        let origin = self.start();
        let (before, after) = match *self.controls {
            [a, b] => (a.about(origin), b.about(origin)),
            [a, b, c] => last_pair(&mut [a, b, c].map(|control| control.about(origin)), t),
            [a, b, c, d] => last_pair(&mut [a, b, c, d].map(|control| control.about(origin)), t),
            _ => last_pair(&mut self.weighted(), t),
        };
        let at = before.lerp(after, t);
        let inverse = at.weight.recip();
        let offset = at.offset * inverse;
        let change = after.offset - before.offset - offset * (after.weight - before.weight);
        (origin + offset, change * (self.degree() as f64 * inverse))
    }

    /// The point and the unit tangent at `t`, also where the derivative vanishes.
    #[inline]
    pub fn pose(&self, t: f64) -> (Point, Vec2) {
        if t <= 0.0 {
            return (self.start(), self.start_tangent());
        }
        if t >= 1.0 {
            return (self.end(), self.end_tangent());
        }
        let (point, velocity) = self.eval(t);
        (point, unit(velocity).unwrap_or_else(|| self.part(t, 1.0).start_tangent()))
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        let mut values = self.weighted();
        keep_between(&mut values, from, to);
        let mut part = Self::new(values.into_iter().map(|value| value.control(self.start())));
        // Evaluated, not subdivided, so that neighbouring parts share their end exactly.
        let last = part.degree();
        part.controls[0].point = if from > 0.0 { self.point(from) } else { self.start() };
        part.controls[last].point = if to < 1.0 { self.point(to) } else { self.end() };
        part
    }

    pub fn halves(&self) -> [Self; 2] {
        // With its length known, the loop for a cubic is unrolled.
        if let Ok(mut first) = <[Control; 4]>::try_from(&self.controls[..]) {
            let mut second = first;
            halve(&mut first, &mut second);
            return [Self { controls: first.into() }, Self { controls: second.into() }];
        }
        let mut first = SmallVec::from_slice(&self.controls);
        let mut second = SmallVec::from_slice(&self.controls);
        halve(&mut first, &mut second);
        [Self { controls: first }, Self { controls: second }]
    }

    pub fn reverse(&mut self) {
        self.controls.reverse();
    }

    pub fn transform(&mut self, map: Affine) {
        for control in &mut self.controls {
            control.point = map * control.point;
        }
    }

    /// Moves the start to `point` and keeps the direction there. No point of the curve moves farther than it does.
    pub fn move_start(&mut self, point: Point) {
        let (start, degree) = (self.start(), self.degree());
        for control in &mut self.controls[1..degree] {
            let is_repeat = control.point.distance(start) <= REPEAT;
            control.point += point - start;
            if !is_repeat {
                break;
            }
        }
        self.controls[0].point = point;
    }

    pub fn move_end(&mut self, point: Point) {
        self.reverse();
        self.move_start(point);
        self.reverse();
    }

    /// The length of the control polygon, which the curve's length does not exceed.
    pub fn polygon_length(&self) -> f64 {
        self.controls.windows(2).map(|leg| leg[0].point.distance(leg[1].point)).sum()
    }

    /// A box around the control points.
    pub fn hull(&self) -> Rect {
        self.controls.iter().fold(box_at(self.start()), |hull, control| box_round(hull, box_at(control.point)))
    }

    /// A rectangle along the chord that holds the curve, and all that lies between the two.
    #[inline]
    pub fn slab(&self) -> Slab {
        Slab::round(self.start(), self.end(), self.controls[1..].iter().map(|control| control.point))
    }

    /// `bounds` grown to take in the curve, to within `accuracy`.
    pub fn include_in(&self, bounds: Rect, accuracy: f64) -> Rect {
        self.include_to_depth(bounds.union_pt(self.start()).union_pt(self.end()), accuracy, 24)
    }

    fn include_to_depth(&self, bounds: Rect, accuracy: f64, depth: u32) -> Rect {
        if depth == 0 || bounds.inflate(accuracy, accuracy).contains_rect(self.hull()) {
            return bounds;
        }
        let [first, second] = self.halves();
        let bounds = first.include_to_depth(bounds.union_pt(first.end()), accuracy, depth - 1);
        second.include_to_depth(bounds, accuracy, depth - 1)
    }

    /// Appends chords that stay within `accuracy` of the curve, wherever it may touch `area`.
    pub fn push_chords(&self, area: Rect, accuracy: f64, chords: &mut Vec<ArcSeg>) {
        self.push_chords_to_depth(area, accuracy, 20, chords);
    }

    fn push_chords_to_depth(&self, area: Rect, accuracy: f64, depth: u32, chords: &mut Vec<ArcSeg>) {
        if !boxes_touch(self.hull(), area) {
            return;
        }
        let chord = ArcSeg::line(self.start(), self.end());
        let is_near = |control: &Control| chord.distance_to(control.point) <= accuracy;
        if depth == 0 || self.controls[1..self.degree()].iter().all(is_near) {
            return chords.push(chord);
        }
        for half in &self.halves() {
            half.push_chords_to_depth(area, accuracy, depth - 1, chords);
        }
    }

    fn weighted(&self) -> SmallVec<[Weighted; 12]> {
        self.controls.iter().map(|control| control.about(self.start())).collect()
    }
}

/// De Casteljau in place: from two copies of a curve's controls, leaves those of its halves.
#[inline(always)]
fn halve(before: &mut [Control], after: &mut [Control]) {
    for (level, control) in before.iter_mut().enumerate().skip(1) {
        for i in 0..after.len() - level {
            let sum = after[i].weight + after[i + 1].weight;
            let point = after[i].point.lerp(after[i + 1].point, after[i + 1].weight / sum);
            after[i] = Control { point, weight: sum / 2.0 };
        }
        *control = after[0];
    }
}

/// The two values whose blend at `t` is the curve's point.
#[inline(always)]
fn last_pair(values: &mut [Weighted], t: f64) -> (Weighted, Weighted) {
    for length in (2..values.len()).rev() {
        for i in 0..length {
            values[i] = values[i].lerp(values[i + 1], t);
        }
    }
    (values[0], values[1])
}

fn direction_from<'a>(mut controls: impl Iterator<Item = &'a Control>) -> Vec2 {
    let origin = controls.next().map_or(Point::ZERO, |control| control.point);
    let repeat = REPEAT.max(8.0 * f64::EPSILON * (origin.x.abs() + origin.y.abs()));
    let mut step = Vec2::ZERO;
    for control in controls {
        step = control.point - origin;
        if step.hypot2() > repeat * repeat {
            break;
        }
    }
    unit(step).unwrap_or(Vec2::new(1.0, 0.0))
}
