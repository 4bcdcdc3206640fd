//! Lead-ins: tangent arcs that keep the crater of each pierce away from the parts.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Vec2};
use rayon::prelude::*;

use super::sheet::{Cut, Sheet};
use crate::drawing::{DrawnContour, Finding, Form, Styles};
use crate::geometry::{ArcSeg, Index, Piece, Pose, Tolerances, rotate};
use crate::options::{Direction, FindingKind, Severity};

/// With these two, a lead that has had to shrink starts midway between two parts, and well inside a small hole.
const SWEEP: f64 = TAU / 3.0;
/// A disc of this many of the lead's radii, which touches the cut where the lead does, has to be free of cuts.
const ROOM: f64 = 1.5;
/// A lead shrinks to this share of its length at most.
const SMALLEST: f64 = 1.0 / 64.0;
const HALVINGS: usize = 8;
/// How many places of a loop are tried, from the nearest to the start that the order chose.
const MOST_PLACES: usize = 32;
/// A place farther from that start has to give a lead this many times as long.
const WORTH_MOVING: f64 = 1.25;
/// The cosine of the widest angle at which the edges of two parts still lie against each other.
const OPPOSED: f64 = 0.9;
/// Parting long segments adds about so many at most.
const MOST_PARTS: f64 = 1e6;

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
        let step = reach.max(whole.iter().map(girth).sum::<f64>() / MOST_PARTS);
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
    /// The boundaries as drawn, with the material on their left.
    edges: Segments,
    /// 1 if the waste is on the left of each cut, and else −1.
    side: f64,
    /// Of the lead that was asked for.
    radius: f64,
    tolerances: Tolerances,
}

/// Gives each cut of a boundary a lead of up to `length`.
pub fn add_leads(cuts: &mut [Cut], sheet: &Sheet, length: f64, direction: Direction, tolerances: Tolerances) {
    let through = cuts.iter().filter(|cut| !cut.is_mark()).flat_map(|cut| &cut.path.pieces);
    let drawn = sheet.boundaries.iter().flat_map(|boundary| boundary.region.edges());
    let surroundings = Surroundings {
        cuts: Segments::new(through.flat_map(|piece| piece.segments(tolerances.fit)).collect(), 2.0 * length),
        edges: Segments::new(drawn.copied().collect(), 2.0 * length),
        side: if direction == Direction::Cw { 1.0 } else { -1.0 },
        radius: length / SWEEP,
        tolerances,
    };
    let edges = cuts.par_iter_mut().filter(|cut| cut.boundary().is_some());
    edges.for_each(|cut| cut.lead = surroundings.lead_into(&mut cut.path));
}

/// A finding for each cut of a boundary that has got no lead.
pub fn bare_pierces(cuts: &[Cut], styles: &Styles) -> Vec<Finding> {
    let finding = |cut: &Cut| {
        let hint = "there is no room for a lead-in, so the pierce is on the edge; leave more waste beside it";
        Finding::new(FindingKind::Pierce, Severity::Warning, hint).placed(cut.ends()[0], &styles[cut.path.style].layer)
    };
    cuts.iter().filter(|cut| cut.boundary().is_some() && cut.lead.is_none()).map(finding).collect()
}

impl Surroundings {
    /// Moves the start of a loop, if another has more room.
    fn lead_into(&self, contour: &mut DrawnContour) -> Option<ArcSeg> {
        let mut best: Option<(f64, Start)> = None;
        for start in starts(contour) {
            let to_beat = best.map_or(SMALLEST * self.radius, |(radius, _)| WORTH_MOVING * radius);
            if to_beat > self.radius {
                break;
            }
            if self.has_room(start.pose, to_beat) && !self.faces_a_part(start.pose) {
                best = Some((self.largest_radius(start.pose, to_beat), start));
            }
        }
        let (radius, start) = best?;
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
        let end = contour.pieces[0].start();
        let inward = start.pose.tangent.turn_90() * self.side * radius;
        let pierce = end + inward + rotate(-inward, Vec2::from_angle(-self.side * SWEEP));
        Some(ArcSeg { start: pierce, end, bulge: (self.side * SWEEP / 4.0).tan() })
    }

    fn largest_radius(&self, pose: Pose, mut fitting: f64) -> f64 {
        if self.has_room(pose, self.radius) {
            return self.radius;
        }
        let mut failing = self.radius;
        for _ in 0..HALVINGS {
            let middle = (fitting * failing).sqrt();
            if self.has_room(pose, middle) { fitting = middle } else { failing = middle }
        }
        fitting
    }

    fn has_room(&self, pose: Pose, radius: f64) -> bool {
        let center = pose.point + pose.tangent.turn_90() * self.side * ROOM * radius;
        let clearance = ROOM * radius - self.tolerances.fit / 100.0;
        !self.cuts.any_within(center, clearance, |_| true) && !self.edges.any_within(center, clearance, |_| true)
    }

    /// Whether another part has its material where this cut has its waste, as at a common edge.
    fn faces_a_part(&self, pose: Pose) -> bool {
        let faces = |edge: &ArcSeg| edge.tangent_at(edge.share_at(pose.point)).dot(pose.tangent) * self.side > OPPOSED;
        self.edges.any_within(pose.point, self.tolerances.same, faces)
    }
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
    starts.sort_by(|a, b| a.pose.point.distance(chosen).total_cmp(&b.pose.point.distance(chosen)));
    let step = starts.len().div_ceil(MOST_PLACES);
    starts.into_iter().step_by(step).collect()
}
