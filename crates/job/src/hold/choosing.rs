//! Chooses the links that tie each piece to one that stays, spread round it.
//!
//! A piece's *depth* is the cost of its cheapest chain of links to what stays. The first link of each piece leads to a
//! shallower one, so no group of pieces can hang only on each other. Its other links go where they spread best.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use arcwise_geom::{ArcSeg, Index, distance_between, number_key};

/// What it costs to hang on waste, which then needs links of its own…
const THROUGH_WASTE: f64 = 20.0;
/// …and on a part that is itself cut loose, which is the last resort.
const ON_RESTING: f64 = 1e9;
/// The cost of a link that lies midway between two of the places where it should be, and of one that is missing.
const OFF_PLACE: f64 = 1.5;
const MISSING: f64 = 10.0;
/// The cost of a further link that leads no nearer to what stays.
const SIDEWAYS: f64 = 0.3;
/// So many of the best links are tried as a piece's first.
const FIRSTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Stays,
    /// It comes loose, but is too large to fall.
    Rests,
    /// It is to be held.
    Wanted,
    /// It is held only if something hangs on it.
    Waste,
}

/// A place at which one piece can be tied to another.
#[derive(Clone, Copy)]
pub struct Link {
    pub piece: usize,
    pub other: usize,
    /// The loop on which it lies, and where, as a share of that.
    pub ring: usize,
    pub share: f64,
    /// Along its middle, from the piece to the other.
    pub spine: ArcSeg,
    /// About 1 for a poor place.
    pub cost: f64,
}

pub struct Chosen {
    /// Positions among the links.
    pub links: Vec<usize>,
    /// For each piece, whether it is tied to one that stays or rests.
    pub is_held: Vec<bool>,
    /// For each piece, how many links it lacks of those that it should have.
    pub missing: Vec<usize>,
}

/// `count` tells how many links a ring should have. No two come nearer than `spacing`, if that can be helped.
pub fn choose(links: &[Link], needs: &[Need], count: impl Fn(usize) -> usize, spacing: f64) -> Chosen {
    let mut chooser =
        Chooser { links, needs, depths: depths(links, needs), is_blocked: vec![false; links.len()], spacing };
    let is_held: Vec<bool> = chooser.depths.iter().map(|depth| depth.is_finite()).collect();
    let mut chosen = Chosen { links: Vec::new(), is_held, missing: vec![0; needs.len()] };
    let own = grouped(links, needs.len(), |link| link.piece);
    let index = Index::new(links.iter().map(|link| link.spine.bounds()));
    let mut is_needed: Vec<bool> = needs.iter().map(|&need| need == Need::Wanted).collect();
    let mut arrived: Vec<Vec<usize>> = vec![Vec::new(); needs.len()];

    let mut deepest_first: Vec<usize> = (0..needs.len()).filter(|&piece| chosen.is_held[piece]).collect();
    deepest_first.sort_by_key(|&piece| number_key(-chooser.depths[piece]));
    for piece in deepest_first {
        let Some(set) = is_needed[piece].then(|| chooser.best_set(&own[piece], &arrived[piece], &count)).flatten()
        else {
            continue;
        };
        chosen.missing[piece] = set.missing;
        for &link in &set.links {
            let Link { other, spine, .. } = links[link];
            is_needed[other] |= needs[other] == Need::Waste;
            arrived[other].extend((needs[piece] == Need::Wanted && needs[other] == Need::Wanted).then_some(link));
            index.touching(spine.bounds().inflate(spacing, spacing), |near| {
                chooser.is_blocked[near] |= chooser.collide(link, near);
            });
        }
        chosen.links.extend(set.links);
    }
    chosen
}

fn grouped(links: &[Link], count: usize, piece: impl Fn(&Link) -> usize) -> Vec<Vec<usize>> {
    let mut groups = vec![Vec::new(); count];
    links.iter().enumerate().for_each(|(index, link)| groups[piece(link)].push(index));
    groups
}

/// By Dijkstra's search. Infinite where there is no chain.
fn depths(links: &[Link], needs: &[Need]) -> Vec<f64> {
    let start = |need: &Need| match need {
        Need::Stays => 0.0,
        Need::Rests => ON_RESTING,
        Need::Wanted | Need::Waste => f64::INFINITY,
    };
    let mut depths: Vec<f64> = needs.iter().map(start).collect();
    let leading_to = grouped(links, needs.len(), |link| link.other);
    let anchors = (0..needs.len()).filter(|&piece| depths[piece].is_finite());
    let mut waiting: BinaryHeap<_> = anchors.map(|piece| Reverse((number_key(depths[piece]), piece))).collect();
    while let Some(Reverse((key, held))) = waiting.pop() {
        // A piece waits once for each time that it came nearer. Only the last counts.
        if key != number_key(depths[held]) {
            continue;
        }
        for &link in &leading_to[held] {
            let Link { piece, cost, .. } = links[link];
            let step = match needs[piece] {
                Need::Stays | Need::Rests => continue,
                Need::Wanted => 1.0,
                Need::Waste => THROUGH_WASTE,
            };
            if depths[held] + step + cost < depths[piece] {
                depths[piece] = depths[held] + step + cost;
                waiting.push(Reverse((number_key(depths[piece]), piece)));
            }
        }
    }
    depths
}

struct Chooser<'a> {
    links: &'a [Link],
    needs: &'a [Need],
    depths: Vec<f64>,
    /// For each link, whether it is too near to one that has been chosen.
    is_blocked: Vec<bool>,
    spacing: f64,
}

/// The links of one piece.
struct Set {
    links: Vec<usize>,
    missing: usize,
    cost: f64,
}

impl Chooser<'_> {
    fn collide(&self, a: usize, b: usize) -> bool {
        distance_between(&self.links[a].spine, &self.links[b].spine) < self.spacing
    }

    /// Of a piece's `own` links. Those that have `arrived` from its neighbours count among them.
    fn best_set(&self, own: &[usize], arrived: &[usize], count: impl Fn(usize) -> usize) -> Option<Set> {
        let leads_on = |&link: &usize| self.depths[self.links[link].other] < self.depths[self.links[link].piece];
        let mut firsts: Vec<usize> = own.iter().copied().filter(leads_on).collect();
        let cost = |link: usize| {
            let blocked = if self.is_blocked[link] { MISSING } else { 0.0 };
            self.links[link].cost + self.depths[self.links[link].other] + blocked
        };
        firsts.sort_by_cached_key(|&link| rounded(cost(link)));
        let nearest = |&from: &usize| {
            let distance =
                |&link: &usize| number_key(self.links[link].spine.start.distance(self.links[from].spine.end));
            own.iter().copied().min_by_key(distance)
        };
        let taken: Vec<usize> = arrived.iter().filter_map(nearest).collect();
        let set_from = |&first: &usize| {
            let set = self.spread_from(first, own, &taken, count(self.links[first].ring));
            Set { cost: set.cost + cost(first), ..set }
        };
        firsts.iter().take(FIRSTS).map(set_from).min_by_key(|set| rounded(set.cost))
    }

    /// The ring is dealt into `count` equal stretches, with `first` in the middle of one, and each gets its best link.
    fn spread_from(&self, first: usize, own: &[usize], taken: &[usize], count: usize) -> Set {
        let start = &self.links[first];
        // A link's stretch, and how far it is from the middle of that, up to 1.
        let place = |link: usize| {
            let steps = (self.links[link].share - start.share).rem_euclid(1.0) * count as f64;
            (steps.round() as usize % count, 2.0 * (steps - steps.round()).abs())
        };
        let is_on_ring = |link: &&usize| self.links[**link].ring == start.ring;
        let mut offers: Vec<Vec<(f64, usize)>> = vec![Vec::new(); count];
        for &link in own.iter().filter(is_on_ring).filter(|&&link| !self.is_blocked[link]) {
            let Link { piece, other, cost, .. } = self.links[link];
            let is_firm = matches!(self.needs[other], Need::Stays | Need::Wanted) && self.depths[other].is_finite();
            if is_firm || other == start.other {
                let sideways = if self.depths[other] < self.depths[piece] { 0.0 } else { SIDEWAYS };
                let (stretch, off) = place(link);
                offers[stretch].push((cost + sideways + OFF_PLACE * off * off, link));
            }
        }
        let mut set = Set { links: vec![first], missing: 0, cost: 0.0 };
        for (stretch, offers) in offers.iter_mut().enumerate().skip(1) {
            if let Some((_, off)) = taken.iter().filter(is_on_ring).map(|&link| place(link)).find(|at| at.0 == stretch)
            {
                set.cost += OFF_PLACE * off * off;
                continue;
            }
            offers.sort_by_key(|&(cost, _)| rounded(cost));
            let best = offers.iter().find(|&&(_, link)| !set.links.iter().any(|&other| self.collide(link, other)));
            set.cost += best.map_or(MISSING, |&(cost, _)| cost);
            set.missing += usize::from(best.is_none());
            set.links.extend(best.map(|&(_, link)| link));
        }
        set
    }
}

/// Without the noise of where a part lies, so that copies get the same links.
fn rounded(cost: f64) -> i64 {
    (cost * 1e4).round() as i64
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    fn link(piece: usize, other: usize, share: f64, cost: f64) -> Link {
        let start = Point::new(100.0 * piece as f64, 100.0 * share);
        Link { piece, other, ring: piece, share, spine: ArcSeg::line(start, start + (1.0, 0.0)), cost }
    }

    #[test]
    fn two_pieces_do_not_hang_only_on_each_other() {
        let links = [link(1, 2, 0.0, 0.0), link(2, 1, 0.0, 0.0), link(1, 0, 0.5, 5.0)];
        let chosen = choose(&links, &[Need::Stays, Need::Wanted, Need::Wanted], |_| 1, 1.0);
        assert_eq!(chosen.links, [1, 2]);
    }

    #[test]
    fn waste_is_held_only_if_a_part_hangs_on_it_and_a_part_with_no_chain_is_not() {
        let links = [link(1, 2, 0.0, 0.0), link(2, 0, 0.0, 0.0), link(3, 0, 0.0, 0.0)];
        let chosen = choose(&links, &[Need::Stays, Need::Wanted, Need::Waste, Need::Waste, Need::Wanted], |_| 1, 1.0);
        assert_eq!((chosen.links, chosen.is_held[4]), (vec![0, 1], false));
    }

    #[test]
    fn the_second_link_is_opposite_the_first() {
        let links = [0.0, 0.1, 0.3, 0.5, 0.9].map(|share| link(1, 0, share, share / 10.0));
        assert_eq!(choose(&links, &[Need::Stays, Need::Wanted], |_| 2, 1.0).links, [0, 3]);
    }
}
