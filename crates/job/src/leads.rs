//! Lead-ins, which keep the crater of each pierce away from the parts.
//!
//! ```text
//!      o-.                o                 .-----.        A loop gets a tangent arc. Beside a tab, that would curl
//!         \               |                /   o--->       through the tab, so the lead comes straight in. A small
//!   -------`--->     ---  +---->           \_______/       hole is pierced at its centre.
//! ```
//!
//! Each lead lies in a disc of waste that touches the cut where the lead does, and that no cut or edge enters. It
//! keeps as far from every tab as the cuts do.

use std::f64::consts::TAU;

use arcwise_drawing::{DrawnContour, Form, Observation, Styles, Trouble};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{ArcSeg, Index, Piece, Pose, Tolerances, distance_between, number_key, parallel, path_hull, rotate};
use kurbo::{Point, Rect, Vec2};

use super::sheet::{Cut, Sheet};
use crate::direction::Direction;

/// The angle of a lead's arc. With this and `ROOM`, an arc that has had to shrink starts midway between two parts.
const SWEEP: f64 = TAU / 3.0;
/// The disc's radius, in radii of the arc.
const ROOM: f64 = 1.5;
/// A disc shrinks to this share of its radius at most.
const SMALLEST: f64 = 1.0 / 64.0;
/// The steps of the search for the largest disc.
const HALVINGS: usize = 10;
/// How many places of a loop are tried, from the nearest to the start that the order chose.
const MOST_PLACES: usize = 32;
/// A place farther from that start has to give a disc this many times as wide.
const WORTH_MOVING: f64 = 1.25;
/// The cosine of the widest angle at which the edges of two parts still lie against each other.
const OPPOSED: f64 = 0.9;
/// Parting long segments adds about so many at most, and so many for each of them.
const MOST_PARTS: f64 = 1e6;
const MOST_PARTS_EACH: f64 = 128.0;
/// Where no kerf is given, a crater is taken to reach this share of the lead-in.
const CRATER_SHARE: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub struct LeadSettings {
    /// In mm. With 0, only small holes get one.
    pub length: f64,
    pub direction: Direction,
    pub kerf: Option<f64>,
}

/// Where a path may start: at a piece's start, or at its middle.
#[derive(Clone, Copy)]
struct Start {
    piece: usize,
    is_midway: bool,
    pose: Pose,
}

/// Segments that are found by their place.
struct Segments {
    list: Vec<ArcSeg>,
    index: Index,
}

impl Segments {
    /// Long slanted ones are parted, or the box of each would hold all its neighbours.
    fn new(whole: Vec<ArcSeg>, reach: f64) -> Self {
        let girth = |segment: &ArcSeg| segment.bounds().size().min_side();
        let step =
            reach.max(whole.iter().map(girth).sum::<f64>() / MOST_PARTS.min(MOST_PARTS_EACH * whole.len() as f64));
        let parts = |segment: &ArcSeg| {
            let count = (girth(segment) / step).ceil().max(1.0);
            let segment = *segment;
            (0..count as u32).map(move |part| segment.part(f64::from(part) / count, f64::from(part + 1) / count))
        };
        let list: Vec<ArcSeg> = whole.iter().flat_map(parts).collect();
        Self { index: Index::new(list.iter().map(ArcSeg::bounds)), list }
    }

    fn any_within(&self, point: Point, distance: f64, holds: impl Fn(&ArcSeg) -> bool) -> bool {
        let area = Rect::from_points(point, point).inflate(distance, distance);
        self.index
            .any_touching(area, |found| self.list[found].distance_to(point) < distance && holds(&self.list[found]))
    }
}

struct Surroundings {
    cuts: Segments,
    /// The boundaries as drawn, with the material on their left. They go on across tabs.
    edges: Segments,
    /// The spines of the tabs, and how far every path has to keep from them.
    tabs: Segments,
    from_tabs: f64,
    /// 1 if the waste is on the left of each cut, and else −1.
    side: f64,
    length: f64,
    /// How far from an edge a pierce has to be.
    crater: f64,
    tolerances: Tolerances,
}

/// Gives each cut of a boundary its lead, and returns a finding for each pierce that is still too near to a part.
pub fn add_leads(
    cuts: &mut [Cut],
    sheet: &Sheet,
    settings: LeadSettings,
    styles: &Styles,
    tolerances: Tolerances,
) -> Vec<Observation> {
    let through = cuts.iter().filter(|cut| !cut.is_mark()).flat_map(|cut| &cut.path.pieces);
    let drawn = sheet.boundaries.iter().flat_map(|boundary| boundary.region.edges());
    let reach = 2.0 * settings.length.max(1.0);
    let surroundings = Surroundings {
        cuts: Segments::new(through.flat_map(|piece| piece.segments(tolerances.fit)).collect(), reach),
        edges: Segments::new(drawn.copied().collect(), reach),
        tabs: Segments::new(sheet.tabs.iter().map(|tab| tab.spine).collect(), reach),
        from_tabs: sheet.tabs.first().map_or(0.0, |tab| tab.clearance - tolerances.fit),
        side: if settings.direction == Direction::Cw { 1.0 } else { -1.0 },
        length: settings.length,
        crater: settings.kerf.unwrap_or(CRATER_SHARE * settings.length),
        tolerances,
    };
    let wants_lead = |cut: &&mut Cut| cut.boundary().is_some() && (settings.length > 0.0 || cut.is_small_hole);
    let lead_in = |cut: &mut Cut| {
        cut.lead = surroundings.lead_into(cut);
        let pierce = cut.ends()[0];
        let has_lead = cut.lead.is_some();
        (!has_lead || surroundings.is_by_an_edge(pierce))
            .then(|| Trouble::Pierce { has_lead }.at(pierce, &styles[cut.path.style].layer))
    };
    parallel::flat_map(Grain::Coarse, cuts.iter_mut().filter(wants_lead).collect::<Vec<_>>(), lead_in)
}

impl Surroundings {
    /// Moves the start of a loop, if another has more room.
    fn lead_into(&self, cut: &mut Cut) -> Option<ArcSeg> {
        let path = &mut cut.path;
        if let (true, [Piece::Circle(circle)]) = (cut.is_small_hole, &path.pieces[..])
            && self.is_free(circle.center, circle.radius)
        {
            return Some(ArcSeg::line(circle.center, path.pieces[0].start()));
        }
        let widest = match (cut.is_small_hole, path.closed) {
            (true, _) => path_hull(&path.pieces).size().min_side().max(self.length),
            (false, true) => ROOM * self.length / SWEEP,
            (false, false) => self.length,
        };
        let (radius, start) = self.roomiest(path, widest)?;
        start_at(path, start)?;
        let end = path.pieces[0].start();
        let inward = start.pose.tangent.turn_90() * self.side;
        let to_arcs_center = inward * radius / ROOM;
        let pierce = end + to_arcs_center + rotate(-to_arcs_center, Vec2::from_angle(-self.side * SWEEP));
        // No place in the disc is farther from the edges than its centre.
        Some(if cut.is_small_hole || !path.closed || self.is_by_an_edge(pierce) {
            ArcSeg::line(end + inward * radius, end)
        } else {
            ArcSeg { start: pierce, end, bulge: (self.side * SWEEP / 4.0).tan() }
        })
    }

    /// The start with the largest disc up to the radius `widest`, and that disc's radius.
    fn roomiest(&self, path: &DrawnContour, widest: f64) -> Option<(f64, Start)> {
        let mut best: Option<(f64, Start)> = None;
        for start in starts(path) {
            let to_beat = best.map_or(SMALLEST * widest, |(radius, _)| WORTH_MOVING * radius);
            if to_beat > widest {
                break;
            }
            let has_room =
                |radius| self.has_room(start.pose, radius) && self.spares_tabs(start.pose, radius, path.closed);
            if has_room(to_beat) && !self.faces_a_part(start.pose) {
                best = Some((largest_radius(has_room, to_beat, widest), start));
            }
        }
        best
    }

    /// A straight lead runs to the centre of its disc, and an arc anywhere in it.
    fn spares_tabs(&self, pose: Pose, radius: f64, may_be_arc: bool) -> bool {
        let center = pose.point + pose.tangent.turn_90() * self.side * radius;
        let is_eaten =
            |tab: &ArcSeg| may_be_arc || distance_between(&ArcSeg::line(pose.point, center), tab) < self.from_tabs;
        !self.tabs.any_within(center, radius + self.from_tabs, is_eaten)
    }

    fn has_room(&self, pose: Pose, radius: f64) -> bool {
        self.is_free(pose.point + pose.tangent.turn_90() * self.side * radius, radius)
    }

    fn is_free(&self, center: Point, radius: f64) -> bool {
        let clearance = radius - self.tolerances.fit / 100.0;
        !self.cuts.any_within(center, clearance, |_| true) && !self.edges.any_within(center, clearance, |_| true)
    }

    fn is_by_an_edge(&self, pierce: Point) -> bool {
        self.edges.any_within(pierce, self.crater - self.tolerances.fit, |_| true)
    }

    /// Whether another part has its material where this cut has its waste, as at a common edge.
    fn faces_a_part(&self, pose: Pose) -> bool {
        let faces = |edge: &ArcSeg| edge.tangent_at(edge.share_at(pose.point)).dot(pose.tangent) * self.side > OPPOSED;
        self.edges.any_within(pose.point, self.tolerances.same, faces)
    }
}

fn largest_radius(has_room: impl Fn(f64) -> bool, mut fitting: f64, mut failing: f64) -> f64 {
    if has_room(failing) {
        return failing;
    }
    for _ in 0..HALVINGS {
        let middle = (fitting * failing).sqrt();
        if has_room(middle) { fitting = middle } else { failing = middle }
    }
    fitting
}

fn start_at(contour: &mut DrawnContour, start: Start) -> Option<()> {
    if start.is_midway {
        let halves = match &contour.pieces[start.piece] {
            Piece::Segment(segment) => segment.halves(),
            Piece::Circle(circle) => circle.halves(),
            Piece::Curve(_) => return None,
        };
        contour.pieces.splice(start.piece..=start.piece, halves.map(Piece::from));
        contour.form = Form::Polyline;
    }
    contour.pieces.rotate_left(start.piece + usize::from(start.is_midway));
    Some(())
}

fn starts(contour: &DrawnContour) -> Vec<Start> {
    let mut starts = Vec::new();
    for (piece, own) in contour.pieces.iter().enumerate() {
        let half = own.part(0.0, 0.5);
        starts.push(Start { piece, is_midway: false, pose: Pose { point: own.start(), tangent: own.start_tangent() } });
        starts.push(Start { piece, is_midway: true, pose: Pose { point: half.end(), tangent: half.end_tangent() } });
    }
    starts.truncate(if contour.closed { starts.len() } else { 1 });
    let chosen = contour.pieces[0].start();
    starts.sort_by_cached_key(|start| number_key(start.pose.point.distance(chosen)));
    let step = starts.len().div_ceil(MOST_PLACES);
    starts.into_iter().step_by(step).collect()
}
