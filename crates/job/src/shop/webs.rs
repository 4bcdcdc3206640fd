//! Finds the places where a part's material is too narrow for a shop.
//!
//! ```text
//!   +----------\  /-------+==      A web lies between two places that face each other: no step along either path
//!   | O O       \/        |        brings them nearer. That holds between two holes, at a neck and along a prong,
//!   |           /\         >       but not at a sharp corner, whose sides only close in.
//!   +----------/  \-------+
//! ```

use std::collections::HashSet;

use arcwise_drawing::{Observation, Styles, Trouble};
use arcwise_geom::{ArcSeg, Endpoint, PairSearch, Piece, Place, Strands, Tolerances, meeting_points, number_key};
use kurbo::{Point, Vec2};
use smallvec::SmallVec;

use super::cutout::Cutout;
use crate::sheet::Boundary;

/// Sides that close in by no more than the angle of this sine, 5°, face each other.
const TAPER: f64 = 0.087;
/// A path faces itself only if the way round is this many times the least width. With less, it is a mere bump.
const SHORTEST_WAY_ROUND: f64 = 2.0;
/// The webs of a path with itself count as one within squares of this many times the least width.
const ONE_PLACE: f64 = 10.0;
/// In a crowd, a segment is compared with so many others at most.
const MOST_PARTNERS: usize = 64;

struct Web {
    middle: Point,
    width: f64,
    paths: [usize; 2],
}

struct Search<'a> {
    /// The outline, the holes and the slits, in this order.
    strands: &'a Strands<'a>,
    least: f64,
    tolerances: Tolerances,
}

pub fn thin_webs(cutout: &Cutout, least: f64, styles: &Styles, tolerances: Tolerances) -> Vec<Observation> {
    let rings: Vec<Vec<Piece>> = cutout.loops().map(Boundary::ring).collect();
    let paths = rings.iter().map(|ring| (&ring[..], true)).chain(cutout.slits.iter().map(|slit| slit.strand()));
    let strands = Strands::new(paths, tolerances.accuracy());
    // A web of just the least width passes, however it was rounded.
    let mut webs = Search { strands: &strands, least: least - tolerances.meets, tolerances }.webs();

    webs.sort_by_cached_key(|web| number_key(web.width));
    let mut seen = HashSet::new();
    webs.retain(|Web { middle, paths, .. }| {
        let square = [middle.x, middle.y].map(|value| (value / (ONE_PLACE * least)).floor() as i64);
        seen.insert((*paths, (paths[0] == paths[1]).then_some(square)))
    });
    let finding = |web: &Web| Trouble::ThinWeb { width: web.width }.at(web.middle, &styles[cutout.like.style].layer);
    webs.iter().map(finding).collect()
}

impl Search<'_> {
    fn webs(&self) -> Vec<Web> {
        let legs = self.strands.legs();
        let segments: Vec<ArcSeg> = legs.iter().map(|(_, leg)| leg.span.arc).collect();
        let between = |earlier: usize, later: usize| -> SmallVec<[Web; 2]> {
            let web = |point: Point| {
                let points = [point, segments[later].nearest_to(point)];
                let place = |leg: usize, point| Place { path: legs[leg].0, at: legs[leg].1.place_of(point) };
                self.web(points, [place(earlier, points[0]), place(later, points[1])])
            };
            meeting_points(&segments[earlier], &segments[later], self.least).into_iter().filter_map(web).collect()
        };
        let search = PairSearch {
            segments: &segments,
            distance: self.least,
            is_active: &|_| true,
            accepts: |earlier, later| !between(earlier, later).is_empty(),
            most_partners: |_| MOST_PARTNERS,
        };
        // It gives up only where it has found webs.
        let pairs = search.pairs().unwrap_or_else(|crowded| crowded.partial);
        pairs.into_iter().flat_map(|(earlier, later)| between(earlier as usize, later as usize)).collect()
    }

    fn web(&self, [from, to]: [Point; 2], places: [Place; 2]) -> Option<Web> {
        let web = Web { middle: from.midpoint(to), width: from.distance(to), paths: places.map(|place| place.path) };
        let is_own = web.paths[0] == web.paths[1];
        if is_own && self.strands.way_between(places) <= SHORTEST_WAY_ROUND * self.least {
            return None;
        }
        if web.width <= self.tolerances.same {
            // A slit may well end on an edge, but a hole that touches one leaves nothing between them.
            return (!is_own && web.paths.iter().all(|&path| self.strands.is_closed[path])).then_some(web);
        }
        let across = (to - from) / web.width;
        (self.faces(places[0], across) && self.faces(places[1], -across)).then_some(web)
    }

    /// Whether `direction` leads into the material, and the path comes no farther that way on either side of the place.
    fn faces(&self, place: Place, direction: Vec2) -> bool {
        let path = &self.strands.paths[place.path];
        let is_loop = self.strands.is_closed[place.path];
        let is_at_start = place.at <= self.tolerances.noise;
        let is_at_end = place.at >= path.length() - self.tolerances.noise;
        let onward = path.pose(if is_at_end { 0.0 } else { place.at }, Endpoint::Start).tangent;
        let back = -path.pose(if is_at_start { path.length() } else { place.at }, Endpoint::End).tangent;
        let stays_away = |step: Vec2, is_cut_short: bool| (is_cut_short && !is_loop) || step.dot(direction) <= TAPER;
        // A loop has the material on its left, which at a corner is between its two sides.
        let [left_of_onward, left_of_back] = [onward, -back].map(|tangent| tangent.cross(direction) > 0.0);
        let is_convex = back.cross(onward) < 0.0;
        let is_material = if is_convex { left_of_onward && left_of_back } else { left_of_onward || left_of_back };
        (is_material || !is_loop) && stays_away(onward, is_at_end) && stays_away(back, is_at_start)
    }
}
