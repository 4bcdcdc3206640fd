//! The search itself: level by level, one arc to a level, keeping the joints whose next arc reaches farthest.

use kurbo::{Point, Vec2};

use super::fan::Fan;
use super::gates::Gate;
use super::lanes::{Interval, LANES, Starts, curvature_to, reach};
use crate::fit::MachineLimits;
use crate::fit::run::End;
use crate::geometry::{Pose, Segment, unit};

/// The greatest curvature, times the tolerance.
pub const SHARPEST: f64 = 2.0;
/// Curvatures are told apart when they move the joint by more than this share of the tolerance.
const DISTINCT: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// Joints that survive each level.
    pub width: usize,
    /// Joints tried along each arc, from the share `earliest` of its reach on.
    pub joints: usize,
    pub earliest: f64,

    /// Further curvatures tried to either side of the one that reaches farthest.
    pub bends: usize,
    /// Further directions tried to either side at a corner.
    pub fan: usize,
    /// Levels searched before the first of them are settled.
    pub window: usize,
    /// Gates to each expected arc.
    pub gates: f64,
    /// The share of the tolerance kept back for what happens between gates.
    pub margin: f64,
    /// Other starts tried on a closed run.
    pub restarts: usize,
}

/// A proposed arc.
pub struct Leg {
    pub from: Pose,
    pub starts_free: bool,
    pub to: Point,
    /// The track parameter of the end: exact, or else a guess that lies before `before`.
    pub at: f64,
    pub before: Option<f64>,
}

pub enum Route {
    Complete(Vec<Leg>),
    /// The best start of a route, after a whole window.
    Partial(Vec<Leg>),
    TooLong,
    Stuck,
}

/// A joint, and the start of the next arc.
#[derive(Clone, Copy)]
struct Node {
    pose: Pose,
    /// Among the gates: an index plus a share of the way to the next.
    place: f64,
    reach: f64,
    /// The node in `Beam::trail` whose arc ends here.
    parent: Option<u32>,
    is_on_stop: bool,
}

pub struct Beam<'a> {
    plan: &'a Plan,
    end: End,
    tolerance: f64,
    limits: MachineLimits,
    /// Every node that a route may pass through.
    trail: Vec<Node>,
    candidates: Vec<Node>,
    /// For the node in hand, the interval after each gate from its first on.
    forward: Vec<Interval>,
    /// The same from a fixed end backward, in the reversed arc's curvature.
    backward: Vec<Interval>,
    fan: Fan,
}

impl<'a> Beam<'a> {
    pub fn new(plan: &'a Plan, end: End, tolerance: f64) -> Self {
        Self {
            plan,
            end,
            tolerance,
            limits: MachineLimits::NONE,
            trail: Vec::with_capacity(16),
            candidates: Vec::with_capacity(32),
            forward: Vec::with_capacity(64),
            backward: Vec::new(),
            fan: Fan::default(),
        }
    }

    /// Searches from `start`, which lies between the first two `gates`, for a route of at most `most_arcs`.
    pub fn search(&mut self, gates: &[Gate], start: End, most_arcs: usize, limits: MachineLimits) -> Route {
        self.limits = limits;
        self.trail.clear();
        self.candidates.clear();
        self.look_back(gates);
        let last = gates.len() - 1;
        let place = ((start.at - gates[0].at) / (gates[1].at - gates[0].at)).min(0.999).max(0.0);
        let root = Node { pose: start.pose, place, reach: 0.0, parent: None, is_on_stop: !start.is_fixed() };
        let mut corner = root.is_on_stop.then_some(root);
        if corner.is_none() {
            self.candidates.push(root);
        }
        let (mut farthest_stop, mut leader) = (0, None);
        for arcs in 1..=self.plan.window {
            let mut stop = None;
            if let Some(corner) = corner.take() {
                if let Some(node) = self.straight_to_end(corner, gates) {
                    return Route::Complete(self.legs(node, gates, true));
                }
                stop = self.open_fan(corner, gates);
            }
            if let Some(node) = self.measure(gates, &mut stop) {
                return Route::Complete(self.legs(node, gates, true));
            }
            if arcs >= most_arcs {
                return Route::TooLong;
            }
            let first_survivor = self.select();
            if let Some((index, node)) = stop.filter(|&(index, _)| index > farthest_stop && index < last) {
                farthest_stop = index;
                let pose = Pose { point: gates[index].center, ..node.pose };
                corner = Some(Node { pose, place: index as f64, reach: 0.0, parent: None, is_on_stop: true });
                self.trail.push(node);
            }
            let survivors = first_survivor..self.trail.len() - usize::from(corner.is_some());
            if let Some(corner) = &mut corner {
                corner.parent = Some(survivors.end as u32);
            }
            leader = survivors.clone().next().map(|index| self.trail[index]).or(corner).or(leader);
            for parent in survivors {
                self.look_ahead(self.trail[parent], gates);
                if let Some(joint) = self.biarc_to_end(parent, gates) {
                    return Route::Complete(self.legs(joint, gates, true));
                }
                self.expand(parent, gates);
            }
            if self.candidates.is_empty() && corner.is_none() {
                return Route::Stuck;
            }
        }
        match leader.map(|node| self.legs(node, gates, false)) {
            Some(legs) if legs.len() > 1 => Route::Partial(legs),
            _ => Route::Stuck,
        }
    }

    fn widest(&self) -> Interval {
        Interval { low: -SHARPEST / self.tolerance, high: SHARPEST / self.tolerance }
    }

    fn look_ahead(&mut self, node: Node, gates: &[Gate]) {
        let widest = self.widest();
        // The end is left out: an arc that misses it can still lead to one that does not.
        let ahead = gates[..gates.len() - 1].iter().skip(node.place as usize + 1);
        intervals(&mut self.forward, widest, node.pose, ahead);
    }

    fn look_back(&mut self, gates: &[Gate]) {
        if self.end.is_fixed() {
            let (widest, pose) = (self.widest(), Pose { tangent: -self.end.pose.tangent, ..self.end.pose });
            intervals(&mut self.backward, widest, pose, gates[1..gates.len() - 1].iter().rev());
        }
    }

    /// Whether an arc from `point`, just before the gate `next`, can arrive at a fixed end in its direction.
    fn arrives_from(&self, point: Point, next: usize, gates: &[Gate]) -> bool {
        let curvature = curvature_to(Pose { tangent: -self.end.pose.tangent, ..self.end.pose }, point);
        let between = gates.len() - 1 - next;
        between == 0 || self.backward.get(between - 1).is_some_and(|interval| interval.contains(curvature))
    }

    /// The one arc from a corner to a fixed end, as the corner with that arc's direction.
    fn straight_to_end(&self, corner: Node, gates: &[Gate]) -> Option<Node> {
        let point = corner.pose.point;
        let fits = self.end.is_fixed() && self.arrives_from(point, corner.place as usize + 1, gates);
        let arc = fits.then(|| Segment::arriving(point, self.end.pose.point, self.end.pose.tangent))?;
        self.allows(&arc, &corner).then(|| Node { pose: Pose { point, tangent: arc.start_tangent() }, ..corner })
    }

    fn allows(&self, arc: &Segment, from: &Node) -> bool {
        // A run that is itself too short still gets its one segment.
        let is_whole = from.parent.is_none() && arc.end == self.end.pose.point && !self.limits.is_too_flat(arc);
        arc.start != arc.end && (is_whole || self.limits.allows(arc))
    }

    /// Adds the directions out of a corner to the candidates. Returns the farthest stop that one of them ends on.
    fn open_fan(&mut self, corner: Node, gates: &[Gate]) -> Option<(usize, Node)> {
        let point = corner.pose.point;
        self.fan.open(point, gates, corner.place as usize + 1, self.tolerance);
        let toward = |tangent: Vec2| Node { pose: Pose { point, tangent }, ..corner };
        self.candidates.extend(self.fan.directions(self.plan.fan).map(toward));
        let (index, pose) = self.fan.stop(point)?;
        let line = unit(gates[index].center - point).filter(|_| self.limits.max_radius.is_finite());
        self.candidates.extend(line.map(toward));
        let is_allowed = self.allows(&Segment::leaving(point, pose.tangent, gates[index].center), &corner);
        is_allowed.then_some((index, toward(pose.tangent)))
    }

    /// Finds every candidate's reach, and improves on `stop`. Returns a candidate whose arc ends the run.
    fn measure(&mut self, gates: &[Gate], stop: &mut Option<(usize, Node)>) -> Option<Node> {
        let last = gates.len() - 1;
        let arc_to =
            |node: &Node, index: usize| Segment::leaving(node.pose.point, node.pose.tangent, gates[index].center);
        let end = self.end;
        let ends_run = |node: &Node, index: usize| index == last && end.accepts(arc_to(node, last).end_tangent());
        if let Some((index, node)) = *stop {
            if ends_run(&node, index) {
                return Some(node);
            }
            *stop = stop.filter(|_| index < last);
        }
        for first in (0..self.candidates.len()).step_by(LANES) {
            let batch = &self.candidates[first..self.candidates.len().min(first + LANES)];
            let mut starts = Starts::default();
            let mut first_gate = last;
            for lane in 0..LANES {
                let Node { pose, place, .. } = batch[lane.min(batch.len() - 1)];
                (starts.x[lane], starts.y[lane], starts.place[lane]) = (pose.point.x, pose.point.y, place);
                (starts.tx[lane], starts.ty[lane]) = (pose.tangent.x, pose.tangent.y);
                first_gate = first_gate.min(place as usize + 1);
            }
            let found = reach(&starts, gates, first_gate, SHARPEST / self.tolerance);
            for lane in 0..batch.len() {
                self.candidates[first + lane].reach = found.reach[lane];
                let (node, index) = (self.candidates[first + lane], found.stop[lane] as usize);
                if index > stop.map_or(0, |(best, _)| best) && self.allows(&arc_to(&node, index), &node) {
                    if ends_run(&node, index) {
                        return Some(node);
                    }
                    if index < last {
                        *stop = Some((index, node));
                    }
                }
            }
        }
        None
    }

    /// Moves the candidates that reach farthest to the trail, best first, and returns where they begin there.
    fn select(&mut self) -> usize {
        let first = self.trail.len();
        for node in self.candidates.drain(..) {
            let kept = self.trail.len() - first;
            if kept == self.plan.width {
                if node.reach <= self.trail[first + kept - 1].reach {
                    continue;
                }
                self.trail.pop();
            }
            let rank = self.trail[first..].partition_point(|other| other.reach >= node.reach);
            self.trail.insert(first + rank, node);
        }
        first
    }

    /// The joint of two arcs from `parent` to a fixed end. Such joints lie on one circle.
    fn biarc_to_end(&self, parent: usize, gates: &[Gate]) -> Option<Node> {
        let (node, end, last) = (self.trail[parent], self.end.pose, gates.len() - 1);
        let first = node.place as usize + 1;
        let (from, to) = ((last - self.backward.len()).max(first + 1) - 1, (first + self.forward.len()).min(last));
        if !self.end.is_fixed() || from > to {
            return None;
        }
        let chord = unit(end.point - node.pose.point)?;
        let mirrored = chord * (2.0 * chord.dot(end.tangent)) - end.tangent;
        let joints = Pose { tangent: unit(node.pose.tangent + mirrored)?, ..node.pose };
        let joints_curvature = curvature_to(joints, end.point);
        let count = 2 * (to - from + 1).min(4 * self.plan.joints);
        // From the middle of the overlap outward, where both arcs have the most room.
        let outward = (0..count).map(|i| 0.5 + (i / 2 * 2 + 1) as f64 / (2 * count) as f64 * [1.0, -1.0][i % 2]);
        outward.map(|share| from as f64 - 1.0 + (to - from + 1) as f64 * share).find_map(|place| {
            let next = (place > node.place).then_some(place as usize + 1)?;
            let point = project(joints, joints_curvature, point_at(gates, place)).point;
            let interval = if next == first { self.widest() } else { *self.forward.get(next - 1 - first)? };
            if !interval.contains(curvature_to(node.pose, point)) || !self.arrives_from(point, next, gates) {
                return None;
            }
            let (arc, closing) = (
                Segment::leaving(node.pose.point, node.pose.tangent, point),
                Segment::arriving(point, end.point, end.tangent),
            );
            let pose = Pose { point, tangent: closing.start_tangent() };
            let is_sound = self.limits.allows(&arc) && self.limits.allows(&closing);
            (is_sound && (arc.end_tangent() - pose.tangent).hypot() < 1e-6).then_some(Node {
                pose,
                place,
                reach: 0.0,
                parent: Some(parent as u32),
                is_on_stop: false,
            })
        })
    }

    /// Adds joints along the arcs that `parent` can start to the candidates.
    fn expand(&mut self, parent: usize, gates: &[Gate]) {
        let Some(&tightest) = self.forward.last() else { return };
        let (farthest, least) = (tightest.middle(), self.limits.least_curvature());
        if farthest.abs() >= least {
            return self.expand_along(parent, gates, farthest, self.forward.len(), self.plan.bends);
        }
        for curvature in [0.0, least, -least] {
            let passed = self.forward.partition_point(|interval| interval.contains(curvature));
            self.expand_along(parent, gates, curvature, passed, 0);
        }
    }

    fn expand_along(&mut self, parent: usize, gates: &[Gate], curvature: f64, passed: usize, bends: usize) {
        let (node, plan) = (self.trail[parent], self.plan);
        let first = node.place as usize + 1;
        let span = (first + passed) as f64 - 1.0 - node.place;
        if span <= 0.0 {
            return;
        }
        // An arc that gets to the end without closing the run has to hand over sooner.
        let is_cut_short = first + passed == gates.len() - 1 || self.limits.max_radius.is_finite();
        let earliest = if is_cut_short { plan.earliest / 2.0 } else { plan.earliest };
        let (shortest, least) = (self.limits.min_length.powi(2), self.limits.least_curvature());
        for step in 0..plan.joints {
            // The best joint is usually late, so they crowd toward the end.
            let back = (step as f64 + 0.3) / plan.joints as f64;
            let place = node.place + span * (1.0 - (1.0 - earliest) * back * (0.4 + 0.6 * back));
            let target = point_at(gates, place);
            let square = target.distance_squared(node.pose.point);
            if square < shortest || target.distance_squared(self.end.pose.point) < shortest && span < 4.0 {
                continue;
            }
            let mut add = |curvature: f64| {
                let pose = project(node.pose, curvature, target);
                if pose.point.distance_squared(node.pose.point) > shortest {
                    self.candidates.push(Node {
                        pose,
                        place,
                        reach: 0.0,
                        parent: Some(parent as u32),
                        is_on_stop: false,
                    });
                }
            };
            add(curvature);
            let interval = self.forward[(place as usize + 1 - first).min(passed - 1)];
            for edge in [interval.low, interval.high] {
                let shift = (edge - curvature).abs() * square / (2.0 * DISTINCT * self.tolerance);
                let count = bends.min(shift as usize);
                let between = (1..=count).map(|i| curvature + (edge - curvature) * i as f64 / (count as f64 + 0.1));
                between.filter(|curvature| curvature.abs() >= least).for_each(&mut add);
            }
        }
    }

    /// The arcs that lead to `node`, and with `to_end` also the one from there to the end.
    fn legs(&self, node: Node, gates: &[Gate], to_end: bool) -> Vec<Leg> {
        let leg = |from: &Node, to, at, before| Leg { from: from.pose, starts_free: from.is_on_stop, to, at, before };
        let mut legs = Vec::with_capacity(8);
        legs.extend(to_end.then(|| leg(&node, self.end.pose.point, self.end.at, None)));
        let mut joint = node;
        while let Some(parent) = joint.parent {
            let (from, index) = (self.trail[parent as usize], joint.place as usize);
            let at = gates[index].at + (gates[index + 1].at - gates[index].at) * joint.place.fract();
            let before = (!joint.is_on_stop).then(|| gates[(index + 3).min(gates.len() - 1)].at);
            legs.push(leg(&from, joint.pose.point, at, before));
            joint = from;
        }
        legs.reverse();
        legs
    }
}

/// Fills `found` with the interval after each of `gates`, for as long as there is one.
fn intervals<'a>(found: &mut Vec<Interval>, mut interval: Interval, from: Pose, gates: impl Iterator<Item = &'a Gate>) {
    found.clear();
    for gate in gates {
        interval = interval.through(from, gate);
        if interval.low > interval.high {
            break;
        }
        found.push(interval);
    }
}

fn point_at(gates: &[Gate], place: f64) -> Point {
    let index = place as usize;
    gates[index].center.lerp(gates[index + 1].center, place - index as f64)
}

/// The pose nearest to `target` on the circle that leaves `from` with `curvature`.
#[inline]
fn project(from: Pose, curvature: f64, target: Point) -> Pose {
    let (offset, normal) = (target - from.point, from.tangent.turn_90());
    let toward_center = normal - offset * curvature;
    let scale = toward_center.hypot();
    let power = curvature * offset.hypot2() - 2.0 * normal.dot(offset);
    let normal = toward_center * scale.recip();
    Pose { point: target + normal * (power / (1.0 + scale)), tangent: -normal.turn_90() }
}
