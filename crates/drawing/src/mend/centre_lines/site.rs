//! A knot's place in the fill, and the test that a proposal for its lines has to pass.

use arcwise_geom::{ArcSeg, distance_between};
use kurbo::Point;

use super::arm::Arm;
use super::body::Body;
use super::layout::Trust;
use super::station::Station;

/// The rim may be so many radii from the lines. The corners of a square end are 1.41 away.
pub const REACH: f64 = 1.5;
/// The same for a rim that follows a line at its radius, as that of a round end or a mitre does.
pub const SNUG: f64 = 1.1;
/// The same for the tip of an end that is cut at a slant, of down to 24°.
const SLANT: f64 = 2.5;
/// A proposed line keeps so many radii from the rim.
const CLEARANCE: f64 = 0.25;

/// What becomes of one arm.
#[derive(Clone, Copy, Default)]
pub struct Exit {
    /// Where it ends, or turns a corner.
    pub last: Option<Station>,
    /// The arm by which its line goes on.
    pub onward: Option<usize>,
    /// Whether it ends on a line that goes through.
    pub lands: bool,
}

#[derive(Default)]
pub struct Resolved {
    /// One for each arm.
    pub exits: Vec<Exit>,
    /// How wide the fill is here, not counting what it gains where lines meet or turn a corner.
    pub width: f64,
    /// The points of the rim that lie on a mitre or a slanted end, and so may be far from the lines.
    pub mitre: Vec<Point>,
}

/// A knot, with all that is needed to resolve it.
pub struct Site<'a> {
    pub body: &'a Body,
    pub arms: Vec<Arm>,
    pub rim: Vec<Point>,
    /// The largest disc that fits in it.
    pub center: Point,
    pub radius: f64,
    /// The sharpest on its rim, or zero.
    pub inner_corner: f64,
    pub trust: Trust,
    /// No point of the rim may be farther from the lines, however the knot is resolved.
    pub farthest: f64,
}

pub struct Proposal {
    pub exits: Vec<Exit>,
    /// What it adds, each with the radius of its arm.
    pub arcs: Vec<(ArcSeg, f64)>,
}

impl Site<'_> {
    /// It may end on the rim.
    pub fn is_inside(&self, arc: &ArcSeg) -> bool {
        self.body.crossings(arc).iter().all(|crossing| crossing.distance(arc.end) <= self.body.leeway)
    }

    /// Whether the line of an arm with this `radius` keeps away from the rim, but for an end that lies on it.
    fn is_clear(&self, arc: ArcSeg, radius: f64) -> bool {
        let clearance = CLEARANCE * radius;
        let ends_on_rim = self.body.region.is_near_edge(arc.end, clearance);
        let clear_part = if ends_on_rim { arc.part(0.0, (1.0 - radius / arc.length()).max(0.25)) } else { arc };
        let around = clear_part.bounds().inflate(clearance, clearance);
        let is_near = |edge: &ArcSeg| distance_between(&clear_part, edge) < clearance;
        self.is_inside(&arc) && !self.body.region.any_edge_touching(around, is_near)
    }

    pub fn distance(&self, proposal: &Proposal, point: Point) -> f64 {
        let to_arms = self.arms.iter().map(|arm| arm.distance_behind(point));
        let to_arcs = proposal.arcs.iter().map(|(arc, _)| arc.distance_to(point));
        to_arms.chain(to_arcs).fold(f64::INFINITY, f64::min)
    }

    /// Takes a proposal that stays in the fill, and comes within `reach` radii of all the rim.
    pub fn admit(&self, proposal: Proposal, reach: f64) -> Option<Resolved> {
        if !proposal.arcs.iter().all(|&(arc, radius)| self.is_clear(arc, radius)) {
            return None;
        }
        let radius = self.arms.iter().map(|arm| arm.end.radius).fold(0.0, f64::max);
        let is_one_line = self.arms.len() == 1 || (self.arms.len() == 2 && proposal.exits[0].last.is_none());
        let mut resolved = Resolved::default();
        for &point in &self.rim {
            let distance = self.distance(&proposal, point);
            let is_beside = |(arm, exit): &(&Arm, &Exit)| {
                exit.last.is_some() && arm.ahead.distance_to(point) <= SNUG * arm.end.radius
            };
            let beside = self.arms.iter().zip(&proposal.exits).filter(is_beside).count();
            let is_slanted_end = self.arms.len() == 1 && beside == 1 && reach > SNUG && distance <= SLANT * radius;
            if distance > radius && (beside >= 2 || is_slanted_end) {
                resolved.mitre.push(point);
            } else if distance > reach * radius {
                return None;
            } else if is_one_line {
                resolved.width = resolved.width.max(2.0 * distance.min(self.radius));
            }
        }
        Some(Resolved { exits: proposal.exits, ..resolved })
    }
}
