//! Links contours whose ends meet into chains.
//!
//! CAD files draw an outline as loose lines and arcs, in any order and direction. Ends that meet are paired, and a
//! chain follows those pairs. The kinds of chain differ only in which ends they pair. No contour is changed here.

use std::borrow::Cow;
use std::collections::HashMap;

use arcwise_geom::parallel::Grain;
use arcwise_geom::{
    Beyond, Endpoint, Index, OFF_AXIS, Piece, SAME_POINT, each_cluster, parallel, reverse_path, rotate,
};
use kurbo::Vec2;
use smallvec::SmallVec;

use super::junctions::{ContourEnd, Tip, each_junction, ends, noise};
use crate::{ContourId, Drawing, DrawnContour, SpaceId};

#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub contour: ContourId,
    pub is_reversed: bool,
}

impl Link {
    /// The end of the contour at which the link starts or ends, in the chain's direction.
    pub fn end(self, which: Endpoint) -> ContourEnd {
        ContourEnd { contour: self.contour, which: if self.is_reversed { which.opposite() } else { which } }
    }
}

pub struct Chains {
    links: Vec<Link>,
    /// Where each chain's links end, and whether it is closed.
    chains: Vec<(u32, bool)>,
    /// For each end of a contour.
    beyond: Vec<Beyond>,
    /// The ends of open chains with their spaces, to find vertices that they rest on.
    tips: (Index, Vec<Tip>),
}

#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub links: &'a [Link],
    pub closed: bool,
    pub beyond: [Beyond; 2],
}

impl Chains {
    /// Chains that are fitted as one path. They stop at branch points, and where the attributes change.
    pub fn for_fitting(drawing: &Drawing, tolerance: f64) -> Self {
        let contours = &drawing.contours;
        let mut partners = vec![None; 2 * contours.len()];
        let mut beyond = vec![Beyond::Nothing; partners.len()];
        let mut tips = Vec::<Tip>::new();
        // What a block's open end meets on the sheet is not known, so it keeps its direction, and so do the sheet's.
        let has_blocks = drawing.spaces.iter().filter(|space| !space.is_annotation()).count() > 1;
        let direction = |tip: &Tip| contours[tip.id.contour].end(tip.id.which).tangent;
        each_junction(contours, ends(contours, |contour| Some(contour.space.index() as u64)), tolerance, |junction| {
            if let [a, b] = junction
                && can_link(contours, a, b, tolerance)
            {
                return link(&mut partners, a, b);
            }
            tips.extend(junction.iter().take(Beyond::CROWDED));
            for tip in junction {
                beyond[tip.id.index()] = match junction.len() {
                    1 if has_blocks || contours[tip.id.contour].space != SpaceId::SHEET => Beyond::Smooth,
                    1 => Beyond::Nothing,
                    Beyond::CROWDED.. => Beyond::Smooth,
                    _ => {
                        Beyond::among(direction(tip), junction.iter().filter(|other| other.id != tip.id).map(direction))
                    }
                };
            }
        });
        let mut chains = Self::follow(contours, &partners);
        let has_vertices = |contour: &DrawnContour| contour.pieces.len() > 1;
        if contours.iter().any(has_vertices) {
            chains.tips = (Index::of_points(tips.iter().map(|tip| tip.point)), tips);
            let inner_vertices = |contour: &DrawnContour| {
                let vertices = contour.pieces[usize::from(!contour.closed)..].iter().map(Piece::start);
                vertices.flat_map(|vertex| chains.tips_at(vertex, contour.space)).collect::<Vec<_>>()
            };
            let paths: Vec<&DrawnContour> = contours.iter().filter(|contour| has_vertices(contour)).collect();
            for id in parallel::flat_map(Grain::Fine, paths, inner_vertices) {
                beyond[id.index()] = Beyond::Smooth;
            }
        }
        Self { beyond, ..chains }
    }

    /// Chains whose ends are up to `gap` apart. They stop wherever more than two ends of their class are within
    /// `meets`, even if rounding has made two pairs of them.
    pub fn unbranched(contours: &[DrawnContour], gap: f64, meets: f64) -> Self {
        let mut partners = vec![None; 2 * contours.len()];
        each_cluster(&mut ends(contours, |contour| Some(contour.class)), meets, &mut |junction| {
            if let [a, b] = junction
                && a.id.contour != b.id.contour
                && a.point.distance(b.point) <= gap
            {
                link(&mut partners, a, b);
            }
        });
        Self::follow(contours, &partners)
    }

    /// Chains that are written as one path. Where two parts touch, each stays whole.
    pub fn for_joining(drawing: &Drawing, tolerance: f64) -> Self {
        let contours = &drawing.contours;
        let mut partners = vec![None; 2 * contours.len()];
        let mut branch_of = HashMap::new();
        let space = |contour: &DrawnContour| {
            (!drawing.space_of(contour).is_annotation()).then_some(contour.space.index() as u64)
        };
        let class = |tip: &Tip| contours[tip.id.contour].class;
        let pairs_up = |alike: &&mut [Tip]| alike.len().is_multiple_of(2);
        // Ends of other classes take part, so that an end which meets one of them is not taken for a lone one.
        each_junction(contours, ends(contours, space), tolerance, |junction| {
            let mut junction = SmallVec::<[Tip; 4]>::from_slice(junction);
            junction.sort_by_key(class);
            for alike in junction.chunk_by_mut(|a, b| class(a) == class(b)).filter(pairs_up) {
                if alike.len() > 2 {
                    sort_for_pairing(contours, alike);
                    branch_of.extend(alike.iter().map(|tip| (tip.id, alike[0].id)));
                }
                for pair in alike.chunks_exact(2).filter(|pair| can_link(contours, &pair[0], &pair[1], tolerance)) {
                    link(&mut partners, &pair[0], &pair[1]);
                }
            }
        });
        let chains = Self::follow(contours, &partners);
        if branch_of.is_empty() { chains } else { chains.with_loops_apart(&branch_of) }
    }

    /// Wherever a chain comes back to a branch point, makes the loop since then a chain of its own.
    fn with_loops_apart(self, branch_of: &HashMap<ContourEnd, ContourEnd>) -> Self {
        let mut links = Vec::with_capacity(self.links.len());
        let mut chains = Vec::new();
        for chain in self.iter() {
            let mut open: Vec<Link> = Vec::new();
            let mut passed: HashMap<ContourEnd, usize> = HashMap::new();
            for &link in chain.links {
                if let Some(&branch) = branch_of.get(&link.end(Endpoint::Start)) {
                    let is_still_open = |&at: &usize| {
                        open.get(at).is_some_and(|link| branch_of.get(&link.end(Endpoint::Start)) == Some(&branch))
                    };
                    if let Some(at) = passed.get(&branch).copied().filter(is_still_open) {
                        links.extend(open.drain(at..));
                        chains.push((links.len() as u32, true));
                    }
                    passed.insert(branch, open.len());
                }
                open.push(link);
            }
            links.append(&mut open);
            chains.push((links.len() as u32, chain.closed));
        }
        Self { links, chains, ..self }
    }

    fn follow(contours: &[DrawnContour], partners: &[Option<ContourEnd>]) -> Self {
        let mut links = Vec::with_capacity(contours.len());
        let mut chains = Vec::new();
        let mut is_taken = vec![false; contours.len()];
        for first in (0..contours.len()).map(ContourId::new) {
            if is_taken[first.index()] || contours[first].is_removed() {
                continue;
            }
            // The contours beyond one end of `first`, until the chain ends or comes back.
            let beyond = |which: Endpoint| {
                let next = |end: ContourEnd| partners[end.index()].filter(|next| next.contour != first);
                let entries = std::iter::successors(next(ContourEnd { contour: first, which }), move |entry| {
                    next(entry.opposite())
                });
                entries.map(move |entry| Link { contour: entry.contour, is_reversed: entry.which == which })
            };
            let start = links.len();
            links.push(Link { contour: first, is_reversed: false });
            links.extend(beyond(Endpoint::End));
            let last_end = links[links.len() - 1].end(Endpoint::End);
            let closed = contours[first].closed || partners[last_end.index()].is_some();
            if !closed {
                let ahead = links.len() - start;
                links.extend(beyond(Endpoint::Start));
                links[start + ahead..].reverse();
                links[start..].rotate_left(ahead);
            }
            for link in &links[start..] {
                is_taken[link.contour.index()] = true;
            }
            chains.push((links.len() as u32, closed));
        }
        Self { links, chains, beyond: Vec::new(), tips: (Index::new(std::iter::empty()), Vec::new()) }
    }

    pub fn count(&self) -> usize {
        self.chains.len()
    }

    pub fn get(&self, index: usize) -> Chain<'_> {
        let (end, closed) = self.chains[index];
        let links = &self.links[index.checked_sub(1).map_or(0, |before| self.chains[before].0) as usize..end as usize];
        let beyond = [links[0].end(Endpoint::Start), links[links.len() - 1].end(Endpoint::End)]
            .map(|end| self.beyond.get(end.index()).copied().unwrap_or(Beyond::Nothing));
        Chain { links, closed, beyond }
    }

    pub fn iter(&self) -> impl Iterator<Item = Chain<'_>> {
        (0..self.count()).map(|index| self.get(index))
    }

    fn tips_at(&self, point: kurbo::Point, space: SpaceId) -> Vec<ContourEnd> {
        let mut found = Vec::new();
        let (index, tips) = &self.tips;
        index.near(point, SAME_POINT, |tip| {
            if tips[tip].group == space.index() as u64 {
                found.push(tips[tip].id);
            }
        });
        found
    }

    /// The pieces whose start is a branch point, because the end of another chain rests on it.
    pub fn branch_points(&self, pieces: &[Piece], closed: bool, space: SpaceId) -> Vec<usize> {
        if self.tips.0.is_empty() {
            return Vec::new();
        }
        let is_branch = |index: &usize| !self.tips_at(pieces[*index].start(), space).is_empty();
        (usize::from(!closed)..pieces.len()).filter(is_branch).collect()
    }
}

impl Chain<'_> {
    pub fn first<'c>(&self, contours: &'c [DrawnContour]) -> &'c DrawnContour {
        &contours[self.links[0].contour]
    }

    /// The pieces of all its contours, in its direction.
    pub fn pieces<'c>(&self, contours: &'c [DrawnContour]) -> Cow<'c, [Piece]> {
        if let [Link { is_reversed: false, .. }] = self.links {
            return Cow::Borrowed(&self.first(contours).pieces);
        }
        let mut pieces = Vec::with_capacity(self.links.iter().map(|link| contours[link.contour].pieces.len()).sum());
        for link in self.links {
            let start = pieces.len();
            pieces.extend_from_slice(&contours[link.contour].pieces);
            if link.is_reversed {
                reverse_path(&mut pieces[start..]);
            }
        }
        Cow::Owned(pieces)
    }
}

fn can_link(contours: &[DrawnContour], a: &Tip, b: &Tip, tolerance: f64) -> bool {
    let [first, second] = [a, b].map(|tip| &contours[tip.id.contour]);
    let key = |contour: &DrawnContour| (contour.class, contour.space, contour.lock);
    key(first) == key(second) && first.lock.is_none() && a.point.distance(b.point) <= noise(tolerance)
}

fn link(partners: &mut [Option<ContourEnd>], a: &Tip, b: &Tip) {
    partners[a.id.index()] = Some(b.id);
    partners[b.id.index()] = Some(a.id);
}

/// Puts the ends in their order round the junction, so that neighbours can be paired without any two paths crossing.
/// The two copies of a shared edge go to different pairs, and keep their sides at both its ends.
fn sort_for_pairing(contours: &[DrawnContour], around: &mut [Tip]) {
    let angle = |tip: &Tip| {
        let ContourEnd { contour, which } = tip.id;
        let direction = contours[contour].end(which).tangent;
        // Turned a little, so that the seam of the angle is on no axis.
        let steps = (rotate(direction, Vec2::from_angle(OFF_AXIS)).atan2() * 1e4).round() as i64;
        (steps, contour.index() as i64 * steps.signum())
    };
    around.sort_by_cached_key(angle);
    if around.chunks_exact(2).any(|pair| angle(&pair[0]).0 == angle(&pair[1]).0) {
        around.rotate_left(1);
    }
}
