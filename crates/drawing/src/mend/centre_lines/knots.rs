//! Carries the arms of a knot on, to where the drawn lines ended or met.
//!
//! ```text
//!   -----|     -----.      ---+      ----+----      \ /      Each way of doing so is only a proposal. It has to
//!   -----|     -----'         |          |           Y       stay in the fill, and to come near all of the knot's
//!    flat       round       corner    through      point     rim.
//! ```

use arcwise_geom::{ArcSeg, Piece, number_key, segment_crossings};
use kurbo::{Point, Vec2};

use super::arm::Arm;
use super::layout::Trust;
use super::site::{Exit, Proposal, REACH, Resolved, SNUG, Site};
use super::station::{Course, Station};

/// One radius before a flat end, a line is at least so many radii from the rim.
const END_ROOM: f64 = 0.75;
/// Two arms are one line if they miss each other by less than this angle, in radians: 25°.
const THROUGH: f64 = 0.44;
/// Straight ones also have to be this near to parallel: 3°.
const STRAIGHT_THROUGH: f64 = 0.052;
/// Without a corner or a branch, a longer knot, in radii, is a swelling whose middle has to be followed.
const LONGEST_BRIDGE: f64 = 3.0;
/// Arms that land nearer to each other, in radii, land on one point.
const SAME_LANDING: f64 = 0.5;
/// Arms are compared in pairs, so a knot with more has to fall into smaller ones.
const MOST_ARMS: usize = 32;

impl Site<'_> {
    pub fn resolve(&self) -> Option<Resolved> {
        // A curve that was tightening, like the arch of an n, would curl away if it went on as it ends.
        let straightened =
            || Site { arms: self.arms.iter().map(|arm| arm.straightened()).collect(), rim: self.rim.clone(), ..*self };
        self.rebuild().or_else(|| straightened().rebuild()).or_else(|| self.star())
    }

    fn rebuild(&self) -> Option<Resolved> {
        let admit = |proposal: Option<Proposal>, reach: f64| self.admit(proposal?, reach);
        match self.arms.len() {
            1 => admit(self.round_end(), SNUG).or_else(|| admit(self.flat_end(0), REACH)),
            2 => admit(self.bridge(), REACH)
                .or_else(|| admit(self.corner(), REACH))
                .or_else(|| (0..2).find_map(|arm| admit(self.overshoot(arm), REACH))),
            3..=MOST_ARMS => admit(self.through_lines(), REACH).or_else(|| admit(self.meeting(), REACH)),
            _ => None,
        }
    }

    fn proposal(&self) -> Proposal {
        Proposal { exits: vec![Exit::default(); self.arms.len()], arcs: Vec::new() }
    }

    fn lead(&self, proposal: &mut Proposal, arm: usize, to: Point) -> Option<()> {
        let arc = self.arms[arm].arc_to(to)?;
        proposal.exits[arm].last = Some(self.arms[arm].station_after(&arc, self.body.leeway));
        proposal.arcs.push((arc, self.arms[arm].end.radius));
        Some(())
    }

    fn join(&self, proposal: &mut Proposal, [a, b]: [usize; 2]) {
        proposal.exits[a].onward = Some(b);
        proposal.exits[b].onward = Some(a);
        let [from, to] = [self.arms[a].end, self.arms[b].end.reversed()];
        let spans = Piece::from(from.curve_to(&to)).spans(self.body.accuracy);
        proposal.arcs.extend(spans.iter().map(|span| (span.arc, from.radius.min(to.radius))));
    }

    /// Where an arm would leave the fill.
    fn tip(&self, arm: usize) -> Option<Point> {
        self.arms[arm].first_of(self.body.crossings(&self.arms[arm].ahead))
    }

    /// A square end looks just like a butt end of a longer line, and is taken as that.
    fn flat_end(&self, arm: usize) -> Option<Proposal> {
        let mut proposal = self.proposal();
        self.lead(&mut proposal, arm, self.tip(arm)?)?;
        Some(proposal)
    }

    fn round_end(&self) -> Option<Proposal> {
        let Arm { end, ahead } = self.arms[0];
        let length = ahead.share_at(self.tip(0)?) * ahead.length() - end.radius;
        let mut proposal = self.proposal();
        if length > self.body.accuracy {
            self.lead(&mut proposal, 0, ahead.point_at(length / ahead.length()))?;
        }
        Some(proposal)
    }

    /// The angle by which two arms miss each other, and the part of that which is a kink.
    fn mismatch(&self, [a, b]: [usize; 2]) -> (f64, f64) {
        let there = self.arms[a].swerve_to(self.arms[b].end.point);
        let back = self.arms[b].swerve_to(self.arms[a].end.point);
        (there.abs() + back.abs(), (there - back).abs())
    }

    /// Two arms as one smooth line, unless an inner corner accounts for their kink.
    fn bridge(&self) -> Option<Proposal> {
        let (mismatch, kink) = self.mismatch([0, 1]);
        let is_short = self.arms[0].end.point.distance(self.arms[1].end.point) <= LONGEST_BRIDGE * self.radius;
        let is_smooth = self.inner_corner == 0.0 || kink < self.inner_corner / 2.0;
        (mismatch < THROUGH && is_smooth && is_short).then(|| {
            let mut proposal = self.proposal();
            self.join(&mut proposal, [0, 1]);
            proposal
        })
    }

    /// A bend with a round or faceted inside is no corner, as long as there is hope of following its middle.
    fn corner(&self) -> Option<Proposal> {
        let (_, kink) = self.mismatch([0, 1]);
        self.meeting().filter(|_| self.inner_corner >= kink / 2.0 || self.trust > Trust::Parallel)
    }

    /// All arms to the point where their ways cross.
    fn meeting(&self) -> Option<Proposal> {
        let mut sum = Vec2::ZERO;
        let mut weights = 0.0;
        for (index, arm) in self.arms.iter().enumerate() {
            for other in &self.arms[..index] {
                let Some(crossing) = arm.first_of(segment_crossings(&arm.ahead, &other.ahead, 0.0)) else { continue };
                // Where two ways cross at a small angle, the place says little.
                let [own, others] = [arm, other].map(|arm| arm.ahead.tangent_at(arm.ahead.share_at(crossing)));
                let weight = own.cross(others).powi(2);
                sum += (crossing - self.center) * weight;
                weights += weight;
            }
        }
        let crossing = (weights > 0.0).then(|| self.center + sum / weights)?;
        // The apex of an A or a V is cut off short of the crossing.
        let edges = self.body.crossings(&ArcSeg::line(self.center, crossing));
        let edge = edges.into_iter().min_by(|a, b| a.distance(self.center).total_cmp(&b.distance(self.center)));
        let mut proposal = self.proposal();
        for arm in 0..self.arms.len() {
            self.lead(&mut proposal, arm, edge.unwrap_or(crossing))?;
        }
        if let [first, second] = &mut proposal.exits[..] {
            first.onward = Some(1);
            second.onward = Some(0);
        }
        Some(proposal)
    }

    /// Arms that face each other become one line, and the others land on those lines.
    fn through_lines(&self) -> Option<Proposal> {
        let mut pairs: Vec<[usize; 2]> = (0..self.arms.len()).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
        pairs.retain(|&pair| {
            let (mismatch, kink) = self.mismatch(pair);
            let are_straight = pair.iter().all(|&arm| self.arms[arm].end.course == Course::Straight);
            mismatch < THROUGH && (!are_straight || kink < STRAIGHT_THROUGH)
        });
        pairs.sort_by_cached_key(|&pair| number_key(self.mismatch(pair).0));
        let mut proposal = self.proposal();
        for pair in pairs {
            if pair.iter().all(|&arm| proposal.exits[arm].onward.is_none()) {
                self.join(&mut proposal, pair);
            }
        }
        self.with_others_landed(proposal)
    }

    /// One arm goes on to a flat end just past the others, as the stem of an n does.
    fn overshoot(&self, arm: usize) -> Option<Proposal> {
        let proposal = self.flat_end(arm)?;
        // A line that merely runs into the side of a bend has no room just before its tip.
        let (arc, radius) = proposal.arcs[0];
        let before_tip = arc.point_at(1.0 - radius / arc.length());
        let is_an_end = !self.body.region.is_near_edge(before_tip, END_ROOM * radius);
        let is_aside = self.inner_corner >= THROUGH && self.mismatch([0, 1]).0 >= THROUGH;
        self.with_others_landed(proposal).filter(|_| is_an_end && is_aside)
    }

    fn with_others_landed(&self, mut proposal: Proposal) -> Option<Proposal> {
        let lines: Vec<ArcSeg> = proposal.arcs.iter().map(|&(arc, _)| arc).collect();
        let is_left = |&arm: &usize| proposal.exits[arm].onward.is_none() && proposal.exits[arm].last.is_none();
        let others: Vec<usize> = (0..self.arms.len()).filter(is_left).collect();
        for (&arm, landing) in others.iter().zip(self.landings(&others, &lines)?) {
            self.lead(&mut proposal, arm, landing)?;
            proposal.exits[arm].lands = true;
        }
        Some(proposal)
    }

    /// Where each of `arms` lands on the `lines`. Those that would cross on their way, as in a K, share a point.
    fn landings(&self, arms: &[usize], lines: &[ArcSeg]) -> Option<Vec<Point>> {
        let nearest = |point: Point| {
            let feet = lines.iter().map(|line| line.nearest_to(point));
            feet.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
        };
        let way_of = |&arm: &usize| {
            let arm = &self.arms[arm];
            let crossings = lines.iter().flat_map(|line| segment_crossings(&arm.ahead, line, self.body.accuracy));
            let landing = arm.first_of(crossings).or(nearest(self.center))?;
            Some(ArcSeg::leaving(arm.end.point, arm.end.tangent, landing))
        };
        let ways: Vec<ArcSeg> = arms.iter().map(way_of).collect::<Option<_>>()?;
        let landing = |way: &ArcSeg| {
            let shares = |other: &&ArcSeg| {
                other.end.distance(way.end) <= SAME_LANDING * self.radius
                    || segment_crossings(way, other, 0.0).next().is_some()
            };
            let ends: Vec<Vec2> = ways.iter().filter(shares).map(|other| other.end.to_vec2()).collect();
            nearest((ends.iter().copied().sum::<Vec2>() / ends.len() as f64).to_point())
        };
        ways.iter().map(landing).collect()
    }

    /// The last resort, for a knot that is little more than a fork: all arms go to its middle.
    fn star(&self) -> Option<Resolved> {
        if self.trust < Trust::OutsideForks || self.arms.is_empty() {
            return None;
        }
        let mut proposal = self.proposal();
        match self.arms.len() {
            1 => {}
            2 => self.join(&mut proposal, [0, 1]),
            _ => {
                for (arm, exit) in self.arms.iter().zip(&mut proposal.exits) {
                    let arc = arm.arc_to(self.center).unwrap_or(ArcSeg::line(arm.end.point, self.center));
                    exit.last = Some(Station { course: Course::Free, ..arm.station_after(&arc, 0.0) });
                    proposal.arcs.push((arc, arm.end.radius));
                }
            }
        }
        let width = 2.0 * self.radius / if self.arms.len() > 1 { REACH } else { 1.0 };
        let is_inside = proposal.arcs.iter().all(|(arc, _)| self.is_inside(arc));
        let is_reached = |&point: &Point| self.distance(&proposal, point) <= self.farthest;
        (is_inside && self.rim.iter().all(is_reached)).then_some(Resolved {
            exits: proposal.exits,
            width,
            mitre: Vec::new(),
        })
    }
}
