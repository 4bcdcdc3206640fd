//! Finds the centre lines of one body, and checks them against it.
//!
//! Points along the `rim` are triangulated into a `skeleton`, which shows how the body branches. The `layout` parts
//! that into plain stretches and the knots between them. A stretch gives its middle directly, and each knot is rebuilt
//! from the stretches that lead to it.

use std::collections::HashSet;

use arcwise_geom::{ArcSeg, Index};
use kurbo::{Point, Rect};

use super::arm::Arm;
use super::body::Body;
use super::landings::land;
use super::layout::{Knot, Layout, Trust};
use super::paths::{Line, link};
use super::pieces::ring;
use super::rim::Rim;
use super::site::{Exit, Resolved, Site};
use super::skeleton::Skeleton;
use super::station::Station;
use crate::limits;

/// Where eight lines cross, the disc that fits is 2.6 times as wide as they are.
pub const WIDEST_JUNCTION: f64 = 3.0;
/// A disc this many times as wide is too wide, however roughly the skeleton would have measured it.
const PLAINLY: f64 = 1.25;
/// A body with less area than so many squares of its width has no direction.
const DOT_AREA: f64 = 2.0;
/// The steps are made for the mean width, and then for these shares of it, in case some of the body is much thinner.
const FINENESSES: [f64; 2] = [1.0, 0.23];
/// Within so many radii of a corner or a junction, a fill may be wider than its lines.
const NEAR_A_JUNCTION: f64 = 3.0;
/// A short link between two such may be this many times as wide.
const WIDEST_LINK: f64 = 1.5;
/// Each round widens the trust in the knots that are left. Three do for one knot; a neighbour may then need its own.
const MOST_ROUNDS: usize = 8;

pub enum Traced {
    /// With the greatest width of the fill along them.
    Lines {
        lines: Vec<Line>,
        width: f64,
    },
    /// With its greatest width, if it has been measured.
    TooWide(Option<f64>),
    Dot,
    /// No lines were found that agree with the fill near this point.
    Failed(Point),
    TooIntricate,
}

/// The lines along the middle of a body that is nowhere wider than `widest`. Where lines meet or turn a corner, it is
/// their own width that counts.
pub fn trace(body: &Body, widest: f64) -> Traced {
    // Most fills that are thin on average are plainly wide somewhere, and need no triangulation to show it.
    if body.plainly_holds_disc(PLAINLY * WIDEST_JUNCTION * widest) {
        return Traced::TooWide(None);
    }
    let mut traced = Traced::Failed(body.loops[0][0].start());
    for fineness in FINENESSES {
        let width = fineness * body.mean_width().max(body.accuracy);
        let Some(rim) = Rim::new(body, width, limits::RIM_POINTS) else { return Traced::TooIntricate };
        if let Some(skeleton) = Skeleton::new(&rim) {
            let thickest = 2.0 * skeleton.nodes.iter().map(|node| node.radius).fold(0.0, f64::max);
            traced = Tracer { body, rim: &rim, skeleton: &skeleton, thickest }.trace(widest);
        }
        if !matches!(traced, Traced::Failed(_)) {
            break;
        }
    }
    traced
}

/// The greatest width of the stretches. One that is near junctions all along counts with its least.
fn width_along(layout: &Layout) -> f64 {
    let mut is_at_junction = vec![false; 2 * layout.stretches.len()];
    for knot in layout.knots.iter().filter(|knot| knot.arms.len() > 1) {
        knot.arms.iter().for_each(|&arm| is_at_junction[arm] = true);
    }
    let stations = || layout.stretches.iter().chain(&layout.ring).flatten();
    let mut radius = stations().map(|station| station.radius).reduce(f64::min).unwrap_or(0.0);
    for (stretch, junctions) in layout.stretches.iter().zip(is_at_junction.chunks(2)) {
        let ends = [stretch[0].point, stretch[stretch.len() - 1].point];
        let is_clear = |station: &&Station| {
            (0..2).all(|end| !junctions[end] || station.point.distance(ends[end]) >= NEAR_A_JUNCTION * station.radius)
        };
        let greatest = stretch.iter().filter(is_clear).map(|station| station.radius).reduce(f64::max);
        let least = stretch.iter().map(|station| station.radius).fold(f64::INFINITY, f64::min);
        let is_link = junctions[0] && junctions[1];
        radius = radius.max(greatest.unwrap_or(if is_link { least / WIDEST_LINK } else { least }));
    }
    2.0 * layout.ring.iter().flatten().map(|station| station.radius).fold(radius, f64::max)
}

struct Tracer<'a> {
    body: &'a Body,
    rim: &'a Rim,
    skeleton: &'a Skeleton,
    /// The diameter of the largest disc that fits.
    thickest: f64,
}

impl Tracer<'_> {
    fn trace(&self, widest: f64) -> Traced {
        let thickest = self.thickest;
        if thickest > WIDEST_JUNCTION * widest {
            return Traced::TooWide(None);
        }
        if self.body.loops.len() == 1 && self.body.region.area < DOT_AREA * thickest * thickest {
            return if thickest > widest { Traced::TooWide(None) } else { Traced::Dot };
        }
        let (layout, knots) = match self.resolve() {
            Ok(resolved) => resolved,
            Err(_) if thickest > widest => return Traced::TooWide(None),
            Err(at) => return Traced::Failed(at),
        };
        let width = knots.iter().map(|knot| knot.width).fold(width_along(&layout), f64::max);
        if width > widest {
            return Traced::TooWide(Some(width));
        }
        let mut exits = vec![Exit::default(); 2 * layout.stretches.len()];
        for (knot, resolved) in layout.knots.iter().zip(&knots) {
            for (&arm, exit) in knot.arms.iter().zip(&resolved.exits) {
                exits[arm] = Exit { onward: exit.onward.map(|other| knot.arms[other]), ..*exit };
            }
        }
        let mut lines = link(&layout.stretches, &exits, self.body.leeway);
        lines.extend(layout.ring.map(|stations| Line {
            pieces: ring(stations, self.body.leeway),
            closed: true,
            landings: [None; 2],
        }));
        lines.retain(|line| !line.pieces.is_empty());
        land(&mut lines, self.body.accuracy);
        let mitres = knots.iter().flat_map(|knot| &knot.mitre);
        match self.fault(&lines, mitres) {
            Some(at) => Traced::Failed(at),
            None => Traced::Lines { lines, width },
        }
    }

    /// A layout with all its knots resolved, or the place of one that cannot be.
    fn resolve(&self) -> Result<(Layout, Vec<Resolved>), Point> {
        let mut trusts = vec![Trust::Parallel; self.skeleton.nodes.len()];
        let mut stuck = Point::ZERO;
        for _ in 0..MOST_ROUNDS {
            let layout = Layout::new(self.skeleton, &trusts);
            let mut resolved = Vec::new();
            for knot in &layout.knots {
                let site = self.site(knot, &layout, &trusts);
                if let Some(knot) = (!knot.surrounds_a_hole).then(|| site.resolve()).flatten() {
                    resolved.push(knot);
                } else {
                    stuck = site.center;
                    knot.nodes.iter().for_each(|&node| trusts[node] = trusts[node].max(site.trust.wider()));
                }
            }
            if resolved.len() == layout.knots.len() {
                return Ok((layout, resolved));
            }
        }
        Err(stuck)
    }

    fn site(&self, knot: &Knot, layout: &Layout, trusts: &[Trust]) -> Site<'_> {
        let nodes = || knot.nodes.iter().map(|&node| &self.skeleton.nodes[node]);
        let deepest = nodes().max_by(|a, b| a.radius.total_cmp(&b.radius)).expect("a knot has a node");
        let mut steps: Vec<usize> = nodes().flat_map(|node| &node.steps).copied().collect();
        steps.sort_unstable();
        steps.dedup();
        let rim: Vec<Point> = steps.iter().map(|&step| self.rim.point(step)).collect();
        let extent = rim.iter().map(|point| point.distance(deepest.center)).fold(0.0, f64::max);
        let arm = |&arm: &usize| {
            let stretch = &layout.stretches[arm / 2];
            let points = stretch.iter().map(|station: &Station| station.point);
            // Far enough to cross the whole knot, and to meet another arm beyond an apex that is cut off.
            let reach = 4.0 * extent;
            if arm % 2 == 0 {
                Arm::new(stretch[0].reversed(), points, reach)
            } else {
                Arm::new(stretch[stretch.len() - 1], points.rev(), reach)
            }
        };
        Site {
            body: self.body,
            arms: knot.arms.iter().map(arm).collect(),
            rim,
            center: deepest.center,
            radius: deepest.radius,
            inner_corner: steps.iter().map(|&step| self.rim.steps[step].inner_corner).fold(0.0, f64::max),
            trust: knot.nodes.iter().map(|&node| trusts[node]).min().unwrap_or(Trust::All),
            farthest: self.thickest,
        }
    }

    /// A place where a line leaves the fill, or where the rim is no mitre and yet farther from the lines than
    /// the fill is thick.
    fn fault<'a>(&self, lines: &[Line], mitres: impl Iterator<Item = &'a Point>) -> Option<Point> {
        let body = self.body;
        let mut arcs: Vec<ArcSeg> = Vec::new();
        for piece in lines.iter().flat_map(|line| &line.pieces) {
            // A flat end and the apex of a V lie on the rim.
            let is_at_an_end =
                |point: &Point| point.distance(piece.start()).min(point.distance(piece.end())) <= 4.0 * body.leeway;
            for span in piece.spans(body.accuracy) {
                if let Some(crossing) = body.crossings(&span.arc).into_iter().find(|point| !is_at_an_end(point)) {
                    return Some(crossing);
                }
                arcs.push(span.arc);
            }
        }
        let mut middles = lines.iter().filter_map(|line| Some(line.pieces.first()?.middle()));
        if let Some(outside) = middles.find(|&point| body.region.winding(point) == 0) {
            return Some(outside);
        }
        let key = |point: &Point| [point.x, point.y].map(f64::to_bits);
        let mitres: HashSet<[u64; 2]> = mitres.map(key).collect();
        let index = Index::new(arcs.iter().map(ArcSeg::bounds));
        let is_reached = |point: Point| {
            let around = Rect::from_points(point, point).inflate(self.thickest, self.thickest);
            index.any_touching(around, |arc| arcs[arc].distance_to(point) <= self.thickest)
        };
        self.rim
            .steps
            .iter()
            .map(|step| step.arc.start)
            .find(|point| !is_reached(*point) && !mitres.contains(&key(point)))
    }
}
