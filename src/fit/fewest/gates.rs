//! The corridor as a row of points along the run. An arc that passes close to each is nearly sure to keep the band.

use kurbo::{Point, Vec2};

use super::Plan;
use crate::fit::run::{End, Run};
use crate::geometry::{Band, Bezier, unit};

/// With free joints, an arc of length h errs by κ′h³ over this.
const FREE_JOINT_ERROR: f64 = 124.7;
/// The widest turn of a curve, in radians, over which the need for gates is estimated in one piece.
const WIDEST_TURN: f64 = 0.5;
/// A space between gates is at most this many times as long as the one beside it.
const GRADING: f64 = 2.5;
/// The most facets that go by without a gate.
const LONGEST_SKIP: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub center: Point,
    /// How far to either side of the centre an arc may pass. Less than zero keeps it to the other side.
    pub left: f64,
    pub right: f64,
    /// The track parameter.
    pub at: f64,
    /// Whether an arc may end exactly here, and the next leave in any direction.
    pub is_stop: bool,
}

/// The point at a place among the gates: an index plus a share of the way to the next.
#[inline(always)]
pub fn point_at(gates: &[Gate], place: f64) -> Point {
    let index = place as i32;
    gates[index as usize].center.lerp(gates[index as usize + 1].center, place - f64::from(index))
}

/// The first gate is the start and the last is the end.
pub struct Gates {
    gates: Vec<Gate>,
    /// The run's band, or a narrower one where the run's features are smaller than that.
    pub band: Band,
    density: f64,
    margin: f64,
    /// Differs between any two states of a run's gates.
    pub version: u32,
}

/// A place on the track.
#[derive(Clone, Copy)]
struct Mark {
    at: f64,
    point: Point,
}

impl Gates {
    pub(super) fn new(run: &Run, band: Band, start: End, end: End, plan: &Plan) -> Self {
        let mut marks = Vec::with_capacity(4 * plan.gates as usize);
        marks.push(Mark { at: start.at, point: run.track.point(start.at) });
        let placer = Placer { run, band, plan, fewest: plan.gates / (end.at - start.at) };
        if !run.shape.is_polygon() {
            for (index, from, to) in run.track.parts(start.at, end.at) {
                placer.along_curve(run.track.curve(index), index as f64, (from, to), &mut marks);
            }
        } else {
            placer.along_facets((start.at, end.at), &mut marks);
        }
        for _ in 0..2 {
            marks = graded(marks, run, band.limit());
            marks.reverse();
        }
        let mut gates: Vec<Gate> = if band.is_even() {
            marks.iter().map(|&mark| gate_at(run, band, mark, plan.margin, 1.0)).collect()
        } else {
            one_sided(run, band, &marks, plan.margin)
        };
        let last = gates.len() - 1;
        gates[last] = Gate { center: end.pose.point, left: 0.0, right: 0.0, at: end.at, is_stop: true };
        Self { gates, band, density: plan.gates, margin: plan.margin, version: (plan.gates as u32) << 24 }
    }

    pub(super) fn suit(&self, plan: &Plan) -> bool {
        (self.density, self.margin) == (plan.gates, plan.margin)
    }

    /// The gates from the last one at or before the parameter `at`.
    pub fn after(&self, at: f64) -> &[Gate] {
        &self.gates[self.index_after(at) - 1..]
    }

    fn index_after(&self, at: f64) -> usize {
        self.gates.partition_point(|gate| gate.at <= at).clamp(1, self.gates.len() - 1)
    }

    /// Narrows the corridor at the parameter `at`, where the bound failed. The track up to `settled` is done with.
    pub fn tighten(&mut self, run: &Run, at: f64, settled: f64) {
        self.version += 1;
        let (index, last) = (self.index_after(at), self.gates.len() - 1);
        let (before, after) = (self.gates[index - 1].at, self.gates[index].at);
        let at = at.max(before + (after - before) / 8.0).min(after - (after - before) / 8.0);
        let mut gate = gate_at(run, self.band, Mark { at, point: run.track.point(at) }, 1.5 * self.margin, 0.0);
        // On the edge of a one-sided band, it keeps as far off as its neighbours do.
        let [before, after] = [self.gates[index - 1], self.gates[index]];
        let share = (at - before.at) / (after.at - before.at);
        let off = |a: f64, b: f64| -((-a).max(0.0).sqrt() * (1.0 - share) + (-b).max(0.0).sqrt() * share).powi(2);
        if !self.band.is_even() {
            let is_left_edge = self.band.left < self.band.right;
            *(if is_left_edge { &mut gate.left } else { &mut gate.right }) +=
                if is_left_edge { off(before.left, after.left) } else { off(before.right, after.right) };
        }
        for gate in &mut self.gates[index - 1..=index] {
            [gate.left, gate.right] = [gate.left, gate.right].map(|room| room - room.abs() * self.margin / 2.0);
        }
        // On a long run, shifting all later gates for each repair would take quadratic time. A settled gate makes room.
        let spare = self.index_after(settled).saturating_sub(2).min(index - 1);
        if last - index > 4096 && spare > 0 {
            self.gates.copy_within(spare + 1..index, spare);
            self.gates[index - 1] = gate;
        } else {
            self.gates.insert(index, gate);
        }
    }
}

#[inline]
fn gate_at(run: &Run, band: Band, mark: Mark, margin: f64, fade: f64) -> Gate {
    let room = |side: f64| {
        if side == band.limit() { side * (1.0 - margin) } else { side / 2.0 - band.limit() * margin * fade }
    };
    Gate {
        center: mark.point,
        left: room(band.left),
        right: room(band.right),
        at: mark.at,
        is_stop: run.breaks_at(mark.at),
    }
}

/// An end lies on the very edge of a one-sided band. So the margin on that side fades toward it, and further gates
/// close in on it, to hold the direction and the curvature with which an arc leaves.
fn one_sided(run: &Run, band: Band, marks: &[Mark], margin: f64) -> Vec<Gate> {
    let last = marks.len() - 1;
    let fade = |index: usize| {
        let [end, steps] = if 2 * index < last { [0, index] } else { [last, last - index] };
        let distance = marks[index].point.distance(marks[end].point) / band.limit();
        2.0 * (steps as f64 / 5.0).min(distance / 10.0).min(1.0).powi(2)
    };
    let closing_in = |end: usize, next: usize| {
        [1.0 / 64.0, 1.0 / 8.0, 0.5].map(|share| {
            let at = marks[end].at + (marks[next].at - marks[end].at) * share;
            gate_at(run, band, Mark { at, point: run.track.point(at) }, margin, fade(next) * share * share)
        })
    };
    let mut gates: Vec<Gate> = (0..=last).map(|index| gate_at(run, band, marks[index], margin, fade(index))).collect();
    if last > 1 {
        gates.splice(last..last, closing_in(last, last - 1).into_iter().rev());
        gates.splice(1..1, closing_in(0, 1));
    }
    gates
}

struct Placer<'a> {
    band: Band,
    run: &'a Run,
    plan: &'a Plan,
    /// Gates to a unit of the parameter, even where the curve is a perfect arc.
    fewest: f64,
}

impl Placer<'_> {
    fn along_curve(&self, curve: &Bezier, base: f64, (from, to): (f64, f64), marks: &mut Vec<Mark>) {
        let sample = |t: f64| (t, curve.pose(t));
        let (first, middle, last) = (sample(from), sample((from + to) / 2.0), sample(to));
        self.between(curve, base, first, middle, 12, marks);
        self.between(curve, base, middle, last, 12, marks);
    }

    fn between(&self, curve: &Bezier, base: f64, start: Sample, end: Sample, depth: u32, marks: &mut Vec<Mark>) {
        let ((from, (start_point, start_tangent)), (to, (end_point, end_tangent))) = (start, end);
        let (chord, tolerance) = (end_point - start_point, self.band.left + self.band.right);
        let length = chord.hypot();
        let turning = ((start_tangent * length - chord).hypot() + (end_tangent * length - chord).hypot()) / length;
        // The angles between the chord and the two tangents differ by κ′h²/6.
        let twist = 6.0 * (start_tangent.cross(chord) - chord.cross(end_tangent)).abs();
        let arcs = (2.0 * twist / (FREE_JOINT_ERROR * tolerance)).cbrt();
        let is_uneven = (turning > WIDEST_TURN && length > tolerance / 2.0) || length == 0.0 && depth > 9 || arcs > 3.0;
        if is_uneven && depth > 0 {
            let middle = ((from + to) / 2.0, curve.pose((from + to) / 2.0));
            self.between(curve, base, start, middle, depth - 1, marks);
            return self.between(curve, base, middle, end, depth - 1, marks);
        }
        // Where the curvature peaks, the twist vanishes, but the need for gates does not.
        let at_peak = (2.0 * length * turning.powi(3) / (FREE_JOINT_ERROR * tolerance)).sqrt().sqrt();
        let wanted = (self.plan.gates * arcs.max(at_peak)).max(self.fewest * (to - from));
        let count = wanted.min(self.plan.gates * length / (4.0 * tolerance)).ceil().max(1.0);
        for i in 1..count as usize {
            let t = from + (to - from) * i as f64 / count;
            marks.push(Mark { at: base + t, point: curve.eval(t).0 });
        }
        marks.push(Mark { at: base + to, point: end_point });
    }

    /// Gates at vertices, and inside edges that stand clear of a smooth curve. Fine facets share one gate.
    fn along_facets(&self, (from, to): (f64, f64), marks: &mut Vec<Mark>) {
        let track = &self.run.track;
        let unseen = self.plan.margin * self.band.limit();
        let direction =
            |index: usize| unit(track.curve(index).end() - track.curve(index).start()).unwrap_or(Vec2::ZERO);
        let (mut turn_before, mut skipped, mut length_since, mut turn_since) = (0.0f64, 0, 0.0, 0.0);
        for (index, a, b) in track.parts(from, to) {
            let (edge, is_last) = (track.curve(index), index as f64 + b >= to);
            let length = edge.start().distance(edge.end());
            let turn_after = if is_last { 0.0 } else { (direction(index + 1) - direction(index)).hypot() };
            let height = length * turn_before.max(turn_after) / 8.0;
            let count = (height / unseen).sqrt().min(16.0).max(self.fewest).ceil().max(1.0);
            (skipped, length_since, turn_since) = (skipped + 1, length_since + length, turn_since + turn_after);
            let is_seen = length_since * turn_since / 8.0 > unseen || skipped as f64 * self.fewest >= 1.0;
            let needs_end =
                is_seen || count > 1.0 || is_last || skipped >= LONGEST_SKIP || self.run.breaks_at(index as f64 + 1.0);
            for i in 1..count as usize {
                let t = a + (b - a) * i as f64 / count;
                marks.push(Mark { at: index as f64 + t, point: edge.start().lerp(edge.end(), t) });
            }
            if needs_end {
                marks.push(Mark { at: index as f64 + b, point: edge.pose(b).0 });
                (skipped, length_since, turn_since) = (0, 0.0, 0.0);
            }
            turn_before = turn_after;
        }
    }
}

type Sample = (f64, (Point, Vec2));

/// Adds marks wherever a space is much longer than the one before it. Without them, an arc that starts in a tight
/// bend could swing wide along the flat stretch after it.
fn graded(marks: Vec<Mark>, run: &Run, tolerance: f64) -> Vec<Mark> {
    let shortest = (2.0 * tolerance).powi(2);
    let space = |a: &Mark, b: &Mark| a.point.distance_squared(b.point).max(shortest);
    let is_jump = |before: f64, after: f64| after > GRADING * GRADING * before;
    if !marks.windows(3).any(|three| is_jump(space(&three[0], &three[1]), space(&three[1], &three[2]))) {
        return marks;
    }
    let mut graded = Vec::with_capacity(marks.len() + 16);
    let (mut last, mut before) = (marks[0], f64::INFINITY);
    graded.push(last);
    for mark in &marks[1..] {
        for _ in 0..40 {
            if !is_jump(before, space(&last, mark)) {
                break;
            }
            let at = last.at + (mark.at - last.at) * (2.0 * (before / space(&last, mark)).sqrt()).min(0.5);
            let added = Mark { at, point: run.track.point(at) };
            (before, last) = (space(&last, &added).max(before), added);
            graded.push(added);
        }
        (before, last) = (space(&last, mark), *mark);
        graded.push(last);
    }
    graded
}
