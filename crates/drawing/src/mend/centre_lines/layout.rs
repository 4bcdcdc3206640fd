//! Divides a skeleton into stretches, where the middle of the fill is the line, and the knots between them.
//!
//! ```text
//!   k ---------- k ---------- k      A knot is an end, a corner or a junction. There the middle of the fill bends
//!                |                   away from the line that was drawn, so the stretches are carried on instead.
//!                k
//! ```

use super::rim::Section;
use super::skeleton::Skeleton;
use super::station::Station;

/// Sides that are nearer to parallel than this, in radians, are those of one line: 10°. The sharpest mitre that is
/// drawn by default has 11.5°.
const PARALLEL: f64 = 0.175;
/// Those of a pen stroke that swells: 30°.
const SWELLING: f64 = 0.52;
/// Those of a corner, into which no line leads: 60°.
const BLUNT: f64 = 1.05;
/// An inner corner below this may be one facet of a bend: 25°.
const FACET: f64 = 0.44;
/// A stretch flares into its knot where its taper grows by this much within one radius: 1°.
const FLARE: f64 = 0.0175;
/// A shorter stretch, in radii, gives no direction to rely on.
const SHORTEST: f64 = 0.5;
/// Stations nearer than this, in radii, are one.
const SAME_STATION: f64 = 0.01;

/// Which sections are taken to lie on the line. Where a knot cannot be resolved, its nodes get the next of these, and
/// it falls into smaller knots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    Parallel,
    Swelling,
    OutsideForks,
    All,
}

impl Trust {
    pub fn wider(self) -> Self {
        match self {
            Self::Parallel => Self::Swelling,
            Self::Swelling => Self::OutsideForks,
            Self::OutsideForks | Self::All => Self::All,
        }
    }
}

pub struct Knot {
    pub nodes: Vec<usize>,
    /// The stretches that end here: twice the index for a start, and one more for an end.
    pub arms: Vec<usize>,
    pub surrounds_a_hole: bool,
}

#[derive(Default)]
pub struct Layout {
    /// Each has a station, and a knot at both ends.
    pub stretches: Vec<Vec<Station>>,
    /// A body that is one smooth ring has only this.
    pub ring: Option<Vec<Station>>,
    pub knots: Vec<Knot>,
}

impl Layout {
    /// `trusts` has one for each node.
    pub fn new(skeleton: &Skeleton, trusts: &[Trust]) -> Self {
        let mut unvisited = trusted_nodes(skeleton, trusts);
        let mut is_in_stretch = vec![false; unvisited.len()];
        let mut layout = Self::default();
        // For each arm, the node beyond it.
        let mut beyond = Vec::new();
        for node in 0..unvisited.len() {
            if !unvisited[node] {
                continue;
            }
            let chain = chain_through(skeleton, node, &mut unvisited);
            if chain[0] == chain[chain.len() - 2] {
                layout.ring = Some(stations(skeleton, &chain));
                return layout;
            }
            if let Some(chain) = trimmed(skeleton, trusts, &chain) {
                chain[1..chain.len() - 1].iter().for_each(|&node| is_in_stretch[node] = true);
                beyond.extend([chain[0], chain[chain.len() - 1]]);
                layout.stretches.push(stations(skeleton, chain));
            }
        }
        let mut knot_of: Vec<Option<usize>> = vec![None; is_in_stretch.len()];
        for (arm, &node) in beyond.iter().enumerate() {
            let knot = knot_of[node].unwrap_or_else(|| {
                layout.knots.push(knot_at(skeleton, node, &is_in_stretch, layout.knots.len(), &mut knot_of));
                layout.knots.len() - 1
            });
            layout.knots[knot].arms.push(arm);
        }
        if beyond.is_empty() {
            layout.knots.push(knot_at(skeleton, 0, &is_in_stretch, 0, &mut knot_of));
        }
        layout
    }
}

/// Whether each node may be in a stretch.
fn trusted_nodes(skeleton: &Skeleton, trusts: &[Trust]) -> Vec<bool> {
    let nodes = &skeleton.nodes;
    let is_trusted = |(index, trust): (usize, &Trust)| {
        let is_good = |section: Section| match trust {
            Trust::Parallel => section.taper < PARALLEL && section.inner_corner == 0.0,
            Trust::Swelling => section.taper < SWELLING && section.inner_corner < FACET,
            Trust::OutsideForks | Trust::All => true,
        };
        let is_passage = !nodes[index].is_whisker && skeleton.onward(index).count() == 2;
        let is_triangle = nodes[index].steps.len() == 3;
        is_passage && (is_triangle || nodes[index].section.map_or(*trust >= Trust::OutsideForks, is_good))
    };
    let mut trusted: Vec<bool> = trusts.iter().enumerate().map(is_trusted).collect();
    for fork in (0..nodes.len()).filter(|&node| skeleton.onward(node).count() == 3) {
        let mut waiting = vec![fork];
        while let Some(node) = waiting.pop() {
            for next in skeleton.onward(node) {
                let is_in_disc = nodes[next].center.distance(nodes[fork].center) < nodes[fork].radius;
                if trusted[next] && trusts[next] == Trust::OutsideForks && is_in_disc {
                    trusted[next] = false;
                    waiting.push(next);
                }
            }
        }
    }
    trusted
}

/// The unvisited nodes in a row with `node`, and the one beyond each end. For a ring, those are its own last and first.
fn chain_through(skeleton: &Skeleton, node: usize, unvisited: &mut [bool]) -> Vec<usize> {
    unvisited[node] = false;
    let mut chain = vec![node];
    for first in skeleton.onward(node) {
        chain.reverse();
        let mut next = Some(first);
        while let Some(reached) = next {
            let from = chain[chain.len() - 1];
            chain.push(reached);
            let goes_on = std::mem::replace(&mut unvisited[reached], false);
            next = skeleton.onward(reached).find(|&other| goes_on && other != from);
        }
        if chain[chain.len() - 1] == node {
            chain.push(first);
            break;
        }
    }
    chain
}

/// The chain without the ends that flare, again with a node beyond each. None if too little is left.
fn trimmed<'a>(skeleton: &Skeleton, trusts: &[Trust], chain: &'a [usize]) -> Option<&'a [usize]> {
    let section_at = |place: usize| skeleton.nodes[chain[place]].section.map(|section| (place, section));
    let mut sections: Vec<(usize, Section)> = (1..chain.len() - 1).filter_map(section_at).collect();
    let is_choosy = |place: usize| trusts[chain[place]] < Trust::OutsideForks;
    for _ in 0..2 {
        while let Some(&(place, last)) = sections.last() {
            let is_inward = |other: &Section| other.middle.point.distance(last.middle.point) >= last.middle.radius;
            let inward = sections.iter().rev().map(|&(_, other)| other).find(is_inward).unwrap_or(sections[0].1);
            let flares = match trusts[chain[place]] {
                Trust::Parallel | Trust::Swelling => last.taper > inward.taper + FLARE,
                Trust::OutsideForks => last.taper > BLUNT,
                Trust::All => false,
            };
            if !flares {
                break;
            }
            sections.pop();
        }
        sections.reverse();
    }
    let &(first, section) = sections.first()?;
    let &(last, _) = sections.last()?;
    let is_far =
        |other: &Section| other.middle.point.distance(section.middle.point) >= SHORTEST * section.middle.radius;
    sections.iter().any(|(place, other)| is_far(other) || !is_choosy(*place)).then(|| &chain[first - 1..=last + 1])
}

/// The middles of a chain's sections, each ahead of the one before.
fn stations(skeleton: &Skeleton, chain: &[usize]) -> Vec<Station> {
    let mut stations: Vec<Station> = Vec::new();
    for pair in chain[1..].windows(2) {
        let node = &skeleton.nodes[pair[0]];
        let Some(Section { middle, .. }) = node.section else { continue };
        let station = if node.links[0] == pair[1] { middle } else { middle.reversed() };
        let is_ahead = |last: &Station| {
            let way = station.point - last.point;
            way.dot(last.tangent).min(way.dot(station.tangent)) > SAME_STATION * station.radius
        };
        if stations.last().is_none_or(is_ahead) {
            stations.push(station);
        }
    }
    stations
}

/// Gathers the nodes round `first` that are in no stretch, and notes them as the knot `index`.
fn knot_at(
    skeleton: &Skeleton,
    first: usize,
    is_in_stretch: &[bool],
    index: usize,
    knot_of: &mut [Option<usize>],
) -> Knot {
    let mut knot = Knot { nodes: Vec::new(), arms: Vec::new(), surrounds_a_hole: false };
    let mut waiting = vec![(first, first)];
    while let Some((node, from)) = waiting.pop() {
        if knot_of[node].replace(index).is_some() {
            knot.surrounds_a_hole = true;
            continue;
        }
        knot.nodes.push(node);
        let onward = skeleton.nodes[node].links.iter().filter(|&&next| next != from && !is_in_stretch[next]);
        waiting.extend(onward.map(|&next| (next, node)));
    }
    knot
}
