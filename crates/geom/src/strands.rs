//! Where paths touch or cross each other, or themselves.

use kurbo::Point;
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::clusters::shorten_at_stars;
use super::intersect::meeting_points;
use super::measured::{Leg, Measured};
use super::pairs::{Crowded, Pair, PairSearch, Searched};
use super::piece::{Endpoint, Piece};
use super::ray::Ray;
use crate::parallel;
use crate::parallel::Grain;

/// A grid of long lines has quadratically many contacts. The segments of one crowd share this many…
const MOST_CONTACTS: usize = 250_000;
/// …but each gets at least so many.
const FEWEST_PARTNERS: usize = 32;
/// A path touches itself only if the way round is this many times the distance that counts as touching.
pub const LEAST_DETOUR: f64 = 8.0;

/// A distance along one of the paths.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub path: usize,
    pub at: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub point: Point,
    /// The earlier first.
    pub places: [Place; 2],
}

/// What a search for contacts is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    /// A closed path's contacts with itself do not matter.
    Webs,
    /// What only touches where very many paths meet does not matter.
    Crossings,
}

/// Paths with distances along them.
pub struct Strands<'a> {
    pub paths: Vec<Measured<'a>>,
    pub is_closed: Vec<bool>,
}

impl<'a> Strands<'a> {
    /// From the pieces of each path, and whether it is closed. Curves are followed to within `accuracy`.
    pub fn new(paths: impl IntoIterator<Item = (&'a [Piece], bool)>, accuracy: f64) -> Self {
        let (paths, is_closed): (Vec<&[Piece]>, Vec<bool>) = paths.into_iter().unzip();
        Self { paths: parallel::map(Grain::Fine, paths, |pieces| Measured::new(pieces, accuracy)), is_closed }
    }

    pub fn push(&mut self, pieces: &'a [Piece], accuracy: f64) {
        self.paths.push(Measured::new(pieces, accuracy));
        self.is_closed.push(false);
    }

    pub fn place_of_end(&self, path: usize, end: Endpoint) -> Place {
        Place { path, at: end.pick([0.0, self.paths[path].length()]) }
    }

    pub fn point_at(&self, place: Place) -> Point {
        self.paths[place.path].pose(place.at, Endpoint::Start).point
    }

    /// Every leg, with the index of its path.
    pub fn legs(&self) -> Vec<(usize, &Leg)> {
        self.paths.iter().enumerate().flat_map(|(index, path)| path.legs.iter().map(move |leg| (index, leg))).collect()
    }

    pub fn ray(&self, place: Place, toward: Endpoint) -> Ray<'_> {
        Ray { path: &self.paths[place.path], is_loop: self.is_closed[place.path], from: place.at, toward }
    }

    /// The shorter way between two places of one path.
    pub fn way_between(&self, [first, second]: [Place; 2]) -> f64 {
        let way = (second.at - first.at).abs();
        if self.is_closed[first.path] { way.min(self.paths[first.path].length() - way) } else { way }
    }

    /// The places where paths of one `group` come within `near` of each other.
    pub fn contacts(&self, near: f64, sought: Sought, group: impl Fn(usize) -> u64) -> Searched<Contact> {
        let legs = self.legs();
        let groups: Vec<u64> = (0..self.paths.len()).map(group).collect();
        let mut segments: Vec<ArcSeg> = legs.iter().map(|(_, leg)| leg.span.arc).collect();
        if sought == Sought::Crossings {
            shorten_at_stars(&mut segments, |leg| groups[legs[leg].0], |count| count as f64 * near);
        }
        let is_unsought =
            |a: usize, b: usize| sought == Sought::Webs && legs[a].0 == legs[b].0 && self.is_closed[legs[a].0];
        let between = |earlier: usize, later: usize| {
            let pair = [legs[earlier], legs[later]];
            let [a, b] = [&segments[earlier], &segments[later]];
            let is_own = pair[0].0 == pair[1].0;
            let mut found = SmallVec::<[Contact; 2]>::new();
            if is_unsought(earlier, later) || (is_own && (only_adjoin(a, b) || only_adjoin(b, a))) {
                return found;
            }
            for point in meeting_points(a, b, near) {
                let places = pair.map(|(path, leg)| Place { path, at: leg.place_of(point) });
                let is_new = found.iter().all(|known| known.point.distance(point) > near);
                if is_new && (!is_own || self.way_between(places) > LEAST_DETOUR * near) {
                    found.push(Contact { point, places });
                }
            }
            found
        };
        let search = PairSearch {
            segments: &segments,
            distance: near,
            is_active: &|_| true,
            accepts: |earlier, later| !between(earlier, later).is_empty(),
            most_partners: |crowd| FEWEST_PARTNERS.max(MOST_CONTACTS / crowd),
        };
        let contacts =
            |pairs: Vec<Pair>| parallel::flat_map(Grain::Fine, &pairs, |&(a, b)| between(a as usize, b as usize));
        let paths_of = |crowd: Vec<usize>| crowd.into_iter().map(|leg| legs[leg].0).collect();
        search.pairs_of_strangers(|leg| groups[legs[leg].0], &is_unsought).map(contacts).map_err(|crowded| Crowded {
            partial: contacts(crowded.partial),
            crowds: crowded.crowds.into_iter().map(paths_of).collect(),
        })
    }
}

/// Whether `b` goes on from `a`, and cannot meet it again.
fn only_adjoin(a: &ArcSeg, b: &ArcSeg) -> bool {
    a.only_adjoins(b) || (a.end == b.start && a.is_line() && b.is_line())
}
