//! Where along a run its gates stand: closer together where more arcs are to be expected.

use arcwise_geom::{Band, Bezier, greater, unit};
use kurbo::{Point, Vec2};

use super::plan::Plan;
use crate::run::{End, Run};

/// With free joints, an arc of length h errs by κ′h³ over this.
const FREE_JOINT_ERROR: f64 = 124.7;
/// The widest turn of a curve, in radians, over which the need for gates is estimated in one piece.
const WIDEST_TURN: f64 = 0.5;
/// A space between gates is at most this many times as long as the one beside it.
const GRADING: f64 = 2.5;
/// The most facets that go by without a gate.
const LONGEST_SKIP: usize = 32;

/// A place on the track.
#[derive(Clone, Copy)]
pub struct GatePlace {
    pub at: f64,
    pub point: Point,
}

pub fn place_marks(run: &Run, band: Band, start: End, end: End, plan: &Plan) -> Vec<GatePlace> {
    let mut marks = Vec::with_capacity(8 * plan.gates as usize);
    marks.push(GatePlace { at: start.at, point: run.track.point(start.at) });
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
    marks
}

/// About how many arcs with free joints a stretch of curves needs. At another tolerance, divide by its cube root.
pub fn arcs_at_unit_tolerance(run: &Run, from: f64, to: f64) -> f64 {
    const PARTS: u32 = 4;
    let of_curve = |(index, from, to): (usize, f64, f64)| {
        let pose = |step: u32| run.track.curve(index).pose(from + (to - from) * f64::from(step) / f64::from(PARTS));
        let mut before = pose(0);
        let of_part = |step: u32| {
            let ((start, leaving), (end, arriving)) = (before, pose(step));
            before = (end, arriving);
            (twist(leaving, end - start, arriving) / FREE_JOINT_ERROR).cbrt()
        };
        (1..=PARTS).map(of_part).sum::<f64>()
    };
    run.track.parts(from, to).map(of_curve).sum()
}

/// κ′h³, from the angles between a chord and the unit tangents at its ends, which differ by κ′h²/6.
fn twist(leaving: Vec2, chord: Vec2, arriving: Vec2) -> f64 {
    6.0 * (leaving.cross(chord) - chord.cross(arriving)).abs()
}

struct Placer<'a> {
    band: Band,
    run: &'a Run,
    plan: &'a Plan,
    /// Gates to a unit of the parameter, even where the curve is a perfect arc.
    fewest: f64,
}

impl Placer<'_> {
    fn along_curve(&self, curve: &Bezier, base: f64, (from, to): (f64, f64), marks: &mut Vec<GatePlace>) {
        let sample = |t: f64| (t, curve.pose(t));
        let first = sample(from);
        let middle = sample((from + to) / 2.0);
        let last = sample(to);
        self.between(curve, base, first, middle, 12, marks);
        self.between(curve, base, middle, last, 12, marks);
    }

    fn between(&self, curve: &Bezier, base: f64, start: Sample, end: Sample, depth: u32, marks: &mut Vec<GatePlace>) {
        let ((from, (start_point, start_tangent)), (to, (end_point, end_tangent))) = (start, end);
        let pinched = 2.0 * self.run.pinch_at(start_point).min(self.run.pinch_at(end_point));
        let chord = end_point - start_point;
        let tolerance = pinched.min(self.band.left + self.band.right);
        let length = chord.hypot();
        let turning = ((start_tangent * length - chord).hypot() + (end_tangent * length - chord).hypot()) / length;
        let arcs = (2.0 * twist(start_tangent, chord, end_tangent) / (FREE_JOINT_ERROR * tolerance)).cbrt();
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
            marks.push(GatePlace { at: base + t, point: curve.point(t) });
        }
        marks.push(GatePlace { at: base + to, point: end_point });
    }

    /// Gates at vertices, and inside edges that stand clear of a smooth curve. Fine facets share one gate.
    fn along_facets(&self, (from, to): (f64, f64), marks: &mut Vec<GatePlace>) {
        let track = &self.run.track;
        let unseen = self.plan.margin * self.band.limit();
        let direction =
            |index: usize| unit(track.curve(index).end() - track.curve(index).start()).unwrap_or(Vec2::ZERO);
        let mut turn_before = 0.0f64;
        let mut skipped = 0;
        let mut length_since = 0.0;
        let mut turn_since = 0.0;
        for (index, a, b) in track.parts(from, to) {
            let edge = track.curve(index);
            let is_last = index as f64 + b >= to;
            let length = edge.start().distance(edge.end());
            let turn_after = if is_last { 0.0 } else { (direction(index + 1) - direction(index)).hypot() };
            let height = length * turn_before.max(turn_after) / 8.0;
            let count = (height / unseen).sqrt().min(16.0).max(self.fewest).ceil().max(1.0);
            skipped += 1;
            length_since += length;
            turn_since += turn_after;
            let is_seen = length_since * turn_since / 8.0 > unseen || skipped as f64 * self.fewest >= 1.0;
            let needs_end =
                is_seen || count > 1.0 || is_last || skipped >= LONGEST_SKIP || self.run.breaks_at(index as f64 + 1.0);
            for i in 1..count as usize {
                let t = a + (b - a) * i as f64 / count;
                marks.push(GatePlace { at: index as f64 + t, point: edge.start().lerp(edge.end(), t) });
            }
            if needs_end {
                marks.push(GatePlace { at: index as f64 + b, point: edge.pose(b).0 });
                skipped = 0;
                length_since = 0.0;
                turn_since = 0.0;
            }
            turn_before = turn_after;
        }
    }
}

type Sample = (f64, (Point, Vec2));

/// Adds marks wherever a space is much longer than the one before it. Without them, an arc that starts in a tight
/// bend could swing wide along the flat stretch after it.
fn graded(marks: Vec<GatePlace>, run: &Run, tolerance: f64) -> Vec<GatePlace> {
    let shortest = (2.0 * tolerance).powi(2);
    let space = |a: &GatePlace, b: &GatePlace| greater(shortest, a.point.distance_squared(b.point));
    let is_jump = |before: f64, after: f64| after > GRADING * GRADING * before;
    let mut before = f64::INFINITY;
    let mut spaces = marks.windows(2).map(|pair| space(&pair[0], &pair[1]));
    if !spaces.any(|after| is_jump(std::mem::replace(&mut before, after), after)) {
        return marks;
    }
    let mut graded = Vec::with_capacity(marks.len() + 16);
    let mut last = marks[0];
    let mut before = f64::INFINITY;
    graded.push(last);
    for mark in &marks[1..] {
        for _ in 0..40 {
            if !is_jump(before, space(&last, mark)) {
                break;
            }
            let at = last.at + (mark.at - last.at) * (2.0 * (before / space(&last, mark)).sqrt()).min(0.5);
            let added = GatePlace { at, point: run.track.point(at) };
            before = space(&last, &added).max(before);
            last = added;
            graded.push(added);
        }
        before = space(&last, mark);
        last = *mark;
        graded.push(last);
    }
    graded
}
