//! The search itself: level by level, one arc to a level, keeping the joints whose next arc reaches farthest.
//!
//! A level has two steps. `measure` finds how far each candidate's arc reaches, and moves the best to the trail.
//! `expand` then tries joints along the arcs of those, which are the next level's candidates. The first level that gets
//! to the end has the fewest arcs, and its route is read back along the trail.

use arcwise_geom::{ArcSeg, Pose, unit};
use kurbo::{Point, Vec2};

use super::gates::{Gate, parameter_at, point_at};
use super::lanes::{LANES, Starts, intervals, reach};
use super::memory::{Batch, Memory, Node};
use super::plan::Plan;
use crate::run::{Cone, End, Run};
use crate::settings::MachineLimits;

/// Curvatures are told apart when they move the joint by more than this share of the tolerance.
const DISTINCT: f64 = 0.2;
/// A start lies short of the next gate, so that this gate is still ahead of it.
const LAST_SHARE: f64 = 0.999;
/// The latest joint lies this share of a spacing before the reach, where the arc has a little room left.
const FIRST_SETBACK: f64 = 0.3;
/// The best joint is usually late. So the setback grows with a linear and a square term, and joints crowd there.
const LINEAR_SETBACK: f64 = 0.4;
const SQUARE_SETBACK: f64 = 0.6;
/// The outermost curvature stays this share of a step inside its interval, off the edge of the gates.
const BEND_INSET: f64 = 0.1;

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

pub struct Beam<'a> {
    pub run: &'a Run,
    pub plan: &'a Plan,
    /// The start lies between the first two.
    pub gates: &'a [Gate],
    /// Differs whenever the gates do.
    pub gates_version: u32,
    pub start: End,
    pub end: End,
    pub tolerance: f64,
    pub limits: MachineLimits,
    /// Whether no arc may bend against its curve.
    pub is_fair: bool,
    pub memory: &'a mut Memory,
}

/// The farthest gate that an arc can end on exactly, and the node that it starts from.
type Stop = Option<(usize, Node)>;

impl Beam<'_> {
    /// Searches for a route of at most `most_arcs`.
    pub fn search(&mut self, most_arcs: usize) -> Route {
        let start = self.start;
        let gates = self.gates;
        let last = self.gates.len() - 1;
        self.memory.trail.clear();
        self.memory.batches.clear();
        self.memory.closing.look_back(self.end, gates, self.tolerance);
        let share = (start.at - gates[0].at) / (gates[1].at - gates[0].at);
        let place = if share > 0.0 { share.min(LAST_SHARE) } else { 0.0 };
        let root = Node { pose: start.pose, place, reach: 0.0, parent: None, is_free: !start.is_fixed() };
        let mut corner = root.is_free.then_some(root);
        if corner.is_none() {
            self.add_directions(root, &[root.pose]);
        }
        let mut farthest_stop = 0;
        let mut leader = None;
        for arcs in 1..=self.plan.window {
            let mut stop = None;
            let first_survivor = self.memory.trail.len();
            let from_corner = corner.take().and_then(|corner| self.leave_corner(corner, &mut stop));
            if let Some(node) = from_corner.or_else(|| self.measure(&mut stop)) {
                return Route::Complete(self.legs(node, true));
            }
            if arcs >= most_arcs {
                return Route::TooLong;
            }
            let survivors = first_survivor..self.memory.trail.len();
            if let Some((index, node)) = stop.filter(|&(index, _)| index > farthest_stop && index < last) {
                let pose = Pose { point: gates[index].center, ..node.pose };
                let parent = Some(survivors.end as u32);
                corner = Some(Node { pose, place: index as f64, reach: 0.0, parent, is_free: true });
                farthest_stop = index;
                self.memory.trail.push(node);
            }
            leader = survivors.clone().next().map(|index| self.memory.trail[index]).or(corner).or(leader);
            for parent in survivors {
                let node = self.memory.trail[parent];
                // The end is left out: an arc that misses it can still lead to one that does not.
                let ahead = gates[..last].iter().skip(node.place as usize + 1).copied();
                intervals(&mut self.memory.forward, self.tolerance, node.pose, ahead);
                let closing = &self.memory.closing;
                let joint = closing.biarc_joint(
                    (node.pose, node.place),
                    &self.memory.forward,
                    gates,
                    self.plan,
                    |arc, places| self.limits.allows(arc) && !self.is_misshapen(arc, places),
                );
                if let Some((pose, place)) = joint {
                    return Route::Complete(
                        self.legs(Node { pose, place, reach: 0.0, parent: Some(parent as u32), is_free: false }, true),
                    );
                }
                self.expand(parent);
            }
            if self.memory.batches.is_empty() && corner.is_none() {
                return Route::Stuck;
            }
        }
        match leader.map(|node| self.legs(node, false)) {
            Some(legs) if legs.len() > 1 => Route::Partial(legs),
            _ => Route::Stuck,
        }
    }

    fn arc_to(&self, node: &Node, gate: usize) -> ArcSeg {
        ArcSeg::leaving(node.pose.point, node.pose.tangent, self.gates[gate].center)
    }

    /// Whether an arc between two places is a hook, or bends the wrong way where that matters.
    fn is_misshapen(&self, arc: &ArcSeg, (from, to): (f64, f64)) -> bool {
        let span = (parameter_at(self.gates, from), parameter_at(self.gates, to));
        self.run.curls(arc, span) || (self.is_fair && self.run.bends_against(arc.bulge, span))
    }

    /// The directions in which arcs may leave a node that is a corner.
    fn cone_at(&self, corner: &Node) -> Option<Cone> {
        match corner.parent {
            None => self.start.cone,
            Some(_) => self.run.break_at(self.gates[corner.place as usize].at)?.cone,
        }
    }

    /// Whether `arc` may lead from a node to the gate `index`.
    fn allows(&self, arc: &ArcSeg, from: &Node, index: usize) -> bool {
        // A run that is itself too short still gets its one segment.
        let is_whole = from.parent.is_none() && arc.end == self.end.pose.point && !self.limits.is_too_flat(arc);
        arc.start != arc.end
            && (is_whole || self.limits.allows(arc))
            && !self.is_misshapen(arc, (from.place, index as f64))
    }

    /// Notes that `node`'s arc can end on the gate `index`, and says whether that ends the run.
    fn reaches_stop(&self, node: Node, index: usize, stop: &mut Stop) -> bool {
        let arc = self.arc_to(&node, index);
        if !self.allows(&arc, &node, index) {
            return false;
        }
        if index + 1 < self.gates.len() {
            let cone = self.run.break_at(self.gates[index].at).and_then(|at| at.cone);
            if cone.is_none_or(|cone| cone.contains(arc.end_tangent())) {
                *stop = Some((index, node));
            }
            return false;
        }
        self.end.accepts(arc.end_tangent())
    }

    fn add_directions(&mut self, node: Node, poses: &[Pose]) {
        for poses in poses.chunks(LANES) {
            let starts = Starts::at(poses, node.place);
            self.memory.batches.push(Batch { starts, count: poses.len(), parent: node.parent, is_free: node.is_free });
        }
    }

    /// Adds the directions out of a corner to the candidates. Returns one of them if its arc ends the run.
    fn leave_corner(&mut self, corner: Node, stop: &mut Stop) -> Option<Node> {
        let point = corner.pose.point;
        let first = corner.place as usize + 1;
        let toward = |tangent| Node { pose: Pose { point, tangent }, ..corner };
        let cone = self.cone_at(&corner);
        let is_in_cone = |tangent: Vec2| cone.is_none_or(|cone| cone.contains(tangent));
        if let Some(arc) = self.memory.closing.arc_from(point, first, self.gates)
            && self.end.is_fixed()
            && is_in_cone(arc.start_tangent())
            && self.allows(&arc, &corner, self.gates.len() - 1)
        {
            return Some(toward(arc.start_tangent()));
        }
        let fan = self.memory.fan(first);
        fan.open(point, cone, (self.gates, self.gates_version), first, self.tolerance);
        let found = fan.stop();
        let line = found
            .filter(|_| self.limits.max_radius.is_finite())
            .and_then(|(index, _)| unit(self.gates[index].center - point))
            .filter(|&tangent| is_in_cone(tangent));
        let poses: smallvec::SmallVec<[Pose; LANES]> =
            fan.directions(self.plan.fan).chain(line).map(|tangent| Pose { point, tangent }).collect();
        self.add_directions(corner, &poses);
        let (index, tangent) = found?;
        self.reaches_stop(toward(tangent), index, stop).then(|| toward(tangent))
    }

    /// Moves the candidates that reach farthest to the trail, best first, and improves on `stop`.
    /// Returns a candidate whose arc ends the run.
    fn measure(&mut self, stop: &mut Stop) -> Option<Node> {
        let first = self.memory.trail.len();
        let mut least_kept = f64::NEG_INFINITY;
        for index in 0..self.memory.batches.len() {
            let found = reach(&self.memory.batches[index].starts, self.gates, self.tolerance);
            for lane in 0..self.memory.batches[index].count {
                let is_farther_stop = found.stop[lane] > stop.map_or(0.0, |(best, _)| best as f64);
                if found.reach[lane] <= least_kept && !is_farther_stop {
                    continue;
                }
                let node = self.memory.batches[index].node(lane, found.reach[lane]);
                if is_farther_stop && self.reaches_stop(node, found.stop[lane] as usize, stop) {
                    return Some(node);
                }
                let trail = &mut self.memory.trail;
                if node.reach > least_kept {
                    trail.truncate(first + self.plan.width - 1);
                    trail.insert(first + trail[first..].partition_point(|other| other.reach >= node.reach), node);
                    least_kept = trail.get(first + self.plan.width - 1).map_or(least_kept, |worst| worst.reach);
                }
            }
        }
        self.memory.batches.clear();
        None
    }

    /// Adds joints along the arcs that `parent` can start to the candidates.
    fn expand(&mut self, parent: usize) {
        let Some(tightest) = self.memory.forward.last() else { return };
        let node = self.memory.trail[parent];
        let farthest = tightest.middle();
        let least = self.limits.least_curvature();
        self.memory.trials.clear();
        if farthest.abs() >= least {
            self.add_trials(&node, farthest, self.memory.forward.len(), self.plan.bends);
        } else {
            for curvature in [0.0, least, -least] {
                let passed = self.memory.forward.partition_point(|interval| interval.contains(curvature));
                self.add_trials(&node, curvature, passed, 0);
            }
        }
        if self.is_fair {
            let (run, gates) = (self.run, self.gates);
            let straight = self.memory.forward.partition_point(|interval| interval.contains(0.0));
            self.add_trials(&node, 0.0, straight, 0);
            let span = |place: f64| (parameter_at(gates, node.place), parameter_at(gates, place));
            self.memory.trials.retain(|&(place, curvature)| !run.bends_against(curvature, span(place)));
        }
        for trials in self.memory.trials.chunks(LANES) {
            let starts = Starts::along(node.pose, trials, self.gates);
            self.memory.batches.push(Batch {
                starts,
                count: trials.len(),
                parent: Some(parent as u32),
                is_free: false,
            });
        }
    }

    /// Joints along the arc of `curvature`, which passes that many gates, and along `bends` more to either side.
    fn add_trials(&mut self, node: &Node, curvature: f64, passed: usize, bends: usize) {
        let plan = self.plan;
        let first = node.place as usize + 1;
        let span = (first + passed) as f64 - 1.0 - node.place;
        if span <= 0.0 {
            return;
        }
        // An arc that gets to the end without closing the run has to hand over sooner.
        let is_cut_short = first + passed == self.gates.len() - 1 || self.limits.max_radius.is_finite();
        let range = span * (1.0 - if is_cut_short { plan.earliest / 2.0 } else { plan.earliest });
        // A joint lies up to a tolerance nearer than the point of the curve beside it.
        let shortest = self.limits.min_length.hypot(self.tolerance).powi(2);
        let least = self.limits.least_curvature();
        let spacing = (plan.joints as f64).recip();
        let Memory { trials, forward, .. } = &mut *self.memory;
        let mut count = trials.len();
        trials.resize(count + plan.joints * (1 + 2 * bends), (0.0, 0.0));
        // Each trial is written and then kept or not, because a branch here would be a coin toss.
        let mut add = |place: f64, curvature: f64, is_wanted: bool| {
            trials[count] = (place, curvature);
            count += usize::from(is_wanted);
        };
        for step in 0..plan.joints {
            let back = (step as f64 + FIRST_SETBACK) * spacing;
            let place = node.place + span - range * back * (LINEAR_SETBACK + SQUARE_SETBACK * back);
            let square = point_at(self.gates, place).distance_squared(node.pose.point);
            add(place, curvature, square >= shortest);
            let interval = forward[(place as i32 as usize + 1 - first).min(passed - 1)];
            for bend in 1..=bends {
                for edge in [interval.low, interval.high] {
                    let room = edge - curvature;
                    let share = bend as f64 / (bends as f64 + BEND_INSET);
                    let is_distinct = room.abs() * square > 2.0 * DISTINCT * self.tolerance * (bends + 1 - bend) as f64;
                    let bent = curvature + room * share;
                    add(place, bent, is_distinct & (square >= shortest) & (bent.abs() >= least));
                }
            }
        }
        trials.truncate(count);
        let (run, gates) = (self.run, self.gates);
        // The shortest trial comes last. Nearly always, even that is too long to be a hook.
        let chord = |place: f64| point_at(gates, place).distance(node.pose.point);
        if trials.last().is_some_and(|&(place, _)| chord(place) < run.hook_length()) {
            trials.retain(|&(place, curvature)| {
                let sweep = 2.0 * (chord(place) * curvature / 2.0).clamp(-1.0, 1.0).asin();
                !run.is_hook(chord(place), sweep, (parameter_at(gates, node.place), parameter_at(gates, place)))
            });
        }
    }

    /// The arcs that lead to `node`, and with `to_end` also the one from there to the end.
    fn legs(&self, node: Node, to_end: bool) -> Vec<Leg> {
        let leg = |from: &Node, to, at, before| Leg { from: from.pose, starts_free: from.is_free, to, at, before };
        let gates = self.gates;
        let mut legs = Vec::with_capacity(8);
        let mut joint = node;
        if to_end {
            legs.push(leg(&node, self.end.pose.point, self.end.at, None));
        }
        while let Some(parent) = joint.parent {
            let from = self.memory.trail[parent as usize];
            let index = joint.place as usize;
            let at = parameter_at(gates, joint.place);
            let before = (!joint.is_free).then(|| gates[(index + 3).min(gates.len() - 1)].at);
            legs.push(leg(&from, joint.pose.point, at, before));
            joint = from;
        }
        legs.reverse();
        legs
    }
}
