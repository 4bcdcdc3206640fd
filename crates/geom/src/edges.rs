//! Parts paths into edges, wherever they meet.

use std::collections::HashMap;

use kurbo::Point;
use smallvec::{SmallVec, smallvec};

use super::arc_seg::ArcSeg;
use super::biarc::Pose;
use super::clusters::{Spot, each_cluster};
use super::pairs::Crowded;
use super::piece::{Endpoint, Piece, reverse_path};
use super::sets::Sets;
use super::strands::{Contact, Place, Sought, Strands};
use super::tolerances::Tolerances;
use crate::number_key;

/// A path that crosses itself round a shorter loop, in mm, encloses nothing. Box generators draw those at corners.
pub const TINY_LOOP: f64 = 2.0;
/// An edge that comes back to its node has to be this many times longer than the distance at which paths meet.
const LEAST_ROUND: f64 = 16.0;

/// A part of a path, between two distances along it, in either order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub path: usize,
    pub from: f64,
    pub to: f64,
}

impl Stretch {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }

    pub fn length(self) -> f64 {
        (self.to - self.from).abs()
    }

    /// Both as one, if `next` goes on along the same path.
    pub fn followed_by(self, next: Self) -> Option<Self> {
        (self.path == next.path && self.to == next.from).then_some(Self { to: next.to, ..self })
    }

    /// Its first point, and its direction there.
    pub fn leaving(self, strands: &Strands) -> Pose {
        let end = if self.from < self.to { Endpoint::Start } else { Endpoint::End };
        let pose = strands.paths[self.path].pose(self.from, end);
        Pose { tangent: pose.tangent * end.pick([1.0, -1.0]), ..pose }
    }

    pub fn middle(self, strands: &Strands) -> Point {
        strands.paths[self.path].pose(self.from.midpoint(self.to), Endpoint::Start).point
    }

    pub fn pieces(self, strands: &Strands) -> Vec<Piece> {
        let mut pieces = strands.paths[self.path].pieces_between((self.from.min(self.to), self.from.max(self.to)));
        if self.from > self.to {
            reverse_path(&mut pieces);
        }
        pieces
    }

    pub fn arcs(self, strands: &Strands) -> Vec<ArcSeg> {
        let accuracy = strands.paths[self.path].accuracy;
        self.pieces(strands).iter().flat_map(|piece| piece.spans(accuracy)).map(|span| span.arc).collect()
    }
}

pub struct Edge {
    /// Each path that draws it, in the order of the paths. All run from its first node to its second.
    pub stretches: SmallVec<[Stretch; 1]>,
    pub nodes: [usize; 2],
}

/// The edges of the open paths, and of the closed ones that hang together with any of them. They cover those paths.
pub fn edges_of(strands: &Strands, tolerances: Tolerances) -> Result<Vec<Edge>, Crowded<Contact>> {
    let mut edges: Vec<Edge> = Vec::new();
    let mut by_nodes: HashMap<[usize; 2], SmallVec<[usize; 1]>> = HashMap::new();
    for forks in forks(strands, tolerances.meets)?.chunk_by(|a, b| a.0.path == b.0.path) {
        for (stretch, [first, second]) in stretches_between(forks, tolerances.meets) {
            let alike = by_nodes.entry([first.min(second), first.max(second)]).or_default();
            let is_twin = |&&other: &&usize| {
                edges[other].stretches[0].middle(strands).distance(stretch.middle(strands)) <= tolerances.twins()
            };
            match alike.iter().find(is_twin).filter(|_| first != second) {
                Some(&twin) if edges[twin].nodes[0] == first => edges[twin].stretches.push(stretch),
                Some(&twin) => edges[twin].stretches.push(stretch.reversed()),
                None => {
                    alike.push(edges.len());
                    edges.push(Edge { stretches: smallvec![stretch], nodes: [first, second] });
                }
            }
        }
    }
    Ok(edges)
}

/// The places at which paths end or meet, in order along each path, with their nodes.
fn forks(strands: &Strands, meets: f64) -> Result<Vec<(Place, usize)>, Crowded<Contact>> {
    if !strands.is_closed.contains(&false) {
        return Ok(Vec::new());
    }
    let mut contacts = strands.contacts(meets, Sought::Webs, |_| 0)?;
    contacts.retain(|contact| {
        contact.places[0].path != contact.places[1].path || strands.way_between(contact.places) >= TINY_LOOP
    });
    let count = strands.paths.len();
    let mut webs = Sets::new(count);
    for contact in &contacts {
        webs.unite(contact.places[0].path, contact.places[1].path);
    }
    let mut is_wanted = vec![false; count];
    for path in (0..count).filter(|&path| !strands.is_closed[path]) {
        is_wanted[webs.root(path)] = true;
    }

    let ends = (0..count).flat_map(|path| Endpoint::BOTH.map(|end| strands.place_of_end(path, end)));
    let meetings = contacts.iter().flat_map(|contact| contact.places.map(|place| (place, contact.point)));
    let mut places: Vec<(Place, Point)> = ends.map(|place| (place, strands.point_at(place))).chain(meetings).collect();
    places.retain(|(place, _)| is_wanted[webs.root(place.path)]);
    let mut spots: Vec<_> = places.iter().enumerate().map(|(id, &(_, point))| Spot { point, group: 0, id }).collect();
    let mut forks = Vec::with_capacity(places.len());
    each_cluster(&mut spots, meets, &mut |cluster| {
        let node = forks.len();
        forks.extend(cluster.iter().map(|spot| (places[spot.id].0, node)));
    });
    forks.sort_by_key(|(place, _)| (place.path, number_key(place.at)));
    Ok(forks)
}

/// The stretches of one path with their nodes. Of forks in a row at one node, only one counts.
fn stretches_between(forks: &[(Place, usize)], meets: f64) -> Vec<(Stretch, [usize; 2])> {
    let mut stretches: Vec<(Stretch, [usize; 2])> = Vec::new();
    let (mut start, mut node) = forks[0];
    for &(place, next) in &forks[1..] {
        if (next != node && place.at > start.at) || place.at - start.at > LEAST_ROUND * meets {
            stretches.push((Stretch { path: start.path, from: start.at, to: place.at }, [node, next]));
            start = place;
            node = next;
        }
    }
    if let Some((last, _)) = stretches.last_mut() {
        last.to = forks[forks.len() - 1].0.at;
    }
    stretches
}
