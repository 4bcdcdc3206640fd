//! Finds the loops that open paths make, and the paths that are left over.

use kurbo::Point;

use super::junctions::noise;
use super::network::{Dart, Network};
use crate::geometry::{
    ArcSeg, Endpoint, Measured, PairSearch, Piece, Place, Spot, Strands, each_cluster, reverse_path, shorten_at_stars,
};

/// An end rests on so many paths at most.
const MOST_RESTS: usize = 8;

/// A part of a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stretch {
    /// Of a path, between two distances along it, in either order.
    Drawn { path: usize, from: f64, to: f64 },
    /// One of the links that were given, from `ends[0]` to `ends[1]`.
    Link { link: usize, ends: [Point; 2] },
}

impl Stretch {
    fn reversed(self) -> Self {
        match self {
            Self::Drawn { path, from, to } => Self::Drawn { path, from: to, to: from },
            Self::Link { link, ends: [start, end] } => Self::Link { link, ends: [end, start] },
        }
    }

    /// Both as one, if `next` goes on along the same path.
    fn followed_by(self, next: Self) -> Option<Self> {
        match (self, next) {
            (Self::Drawn { path, from, to }, Self::Drawn { path: other, from: start, to: end })
                if path == other && to == start =>
            {
                Some(Self::Drawn { path, from, to: end })
            }
            _ => None,
        }
    }

    pub fn pieces(self, strands: &Strands) -> Vec<Piece> {
        match self {
            Self::Link { ends: [start, end], .. } => vec![Piece::line(start, end)],
            Self::Drawn { path, from, to } => {
                let mut pieces = strands.paths[path].pieces_between((from.min(to), from.max(to)));
                if from > to {
                    reverse_path(&mut pieces);
                }
                pieces
            }
        }
    }
}

pub struct Routes {
    pub loops: Vec<Vec<Stretch>>,
    pub trails: Vec<Vec<Stretch>>,
}

/// Paths of one `group` meet where the end of one rests on another, and where a link joins two places.
pub fn routes(strands: &Strands, group: impl Fn(usize) -> u64, links: &[[Place; 2]], tolerance: f64) -> Routes {
    let meeting = noise(tolerance);
    let mut forks = rests(strands, &group, meeting);
    forks.extend(links.iter().flatten());
    forks.sort_by(|a, b| a.path.cmp(&b.path).then(a.at.total_cmp(&b.at)));
    let (mut stretches, mut forks) = (Vec::new(), forks.into_iter().peekable());
    for (path, length) in strands.paths.iter().map(Measured::length).enumerate() {
        let mut from = 0.0;
        while let Some(Place { at, .. }) = forks.next_if(|fork| fork.path == path) {
            if at - from > meeting && length - at > meeting {
                stretches.push((Stretch::Drawn { path, from, to: at }, group(path)));
                from = at;
            }
        }
        stretches.push((Stretch::Drawn { path, from, to: length }, group(path)));
    }
    for (link, places) in links.iter().enumerate() {
        let ends = places.map(|place| strands.ray(place, Endpoint::End).point(0.0));
        stretches.push((Stretch::Link { link, ends }, group(places[0].path)));
    }

    let pieces: Vec<Vec<Piece>> = stretches.iter().map(|(stretch, _)| stretch.pieces(strands)).collect();
    let measured = pieces.iter().map(|pieces| Measured::new(pieces, accuracy(tolerance))).zip(stretches);
    let (edges, stretches): (Vec<_>, Vec<_>) = measured.filter(|(edge, _)| !edge.legs.is_empty()).unzip();
    // Two copies of an edge may each have been fitted a tolerance away.
    let network = Network::new(&edges, |edge| stretches[edge].1, meeting, 2.0 * tolerance);
    let stretch = |dart: Dart| {
        let (stretch, _) = stretches[dart.edge()];
        if dart.is_reversed() { stretch.reversed() } else { stretch }
    };
    let loops = network.loops();
    let trails = network.trails(&loops, |a, b| stretch(a).followed_by(stretch(b)).is_some());
    let merged = |darts: Vec<Dart>| {
        let mut route: Vec<Stretch> = darts.into_iter().map(stretch).collect();
        route.dedup_by(|next, kept| kept.followed_by(*next).map(|both| *kept = both).is_some());
        route
    };
    let mut loops: Vec<Vec<Stretch>> = loops.into_iter().map(merged).collect();
    for route in &mut loops {
        if let [first, .., last] = &mut route[..]
            && let Some(both) = last.followed_by(*first)
        {
            *first = both;
            route.pop();
        }
    }
    Routes { loops, trails: trails.into_iter().map(merged).collect() }
}

/// How closely paths are measured for finding routes.
pub fn accuracy(tolerance: f64) -> f64 {
    noise(tolerance) / 8.0
}

/// The ends of all paths.
pub fn path_ends(strands: &Strands, group: impl Fn(usize) -> u64) -> Vec<Spot<(usize, Endpoint)>> {
    let end = |path: usize, which: Endpoint| {
        let pieces = strands.paths[path].pieces;
        let point = which.pick([pieces[0].start(), pieces[pieces.len() - 1].end()]);
        Spot { point, group: group(path), id: (path, which) }
    };
    (0..strands.paths.len()).flat_map(|path| Endpoint::BOTH.map(|which| end(path, which))).collect()
}

/// The places on which the end of a path rests.
fn rests(strands: &Strands, group: &impl Fn(usize) -> u64, meeting: f64) -> Vec<Place> {
    let mut tips = Vec::new();
    each_cluster(&mut path_ends(strands, group), meeting, &mut |junction| tips.push(junction[0]));
    let probes: Vec<_> = tips.iter().map(|tip| (ArcSeg::line(tip.point, tip.point), tip.group)).collect();
    let foot = |probe: &ArcSeg, segment: &ArcSeg| Some(probe.start).filter(|&tip| segment.distance_to(tip) <= meeting);
    probe_paths(strands, group, &probes, meeting, foot).into_iter().map(|(_, place)| place).collect()
}

/// Each probe's index, with a place inside a path of its group at which `hit` finds it to meet that path.
pub fn probe_paths(
    strands: &Strands,
    group: &impl Fn(usize) -> u64,
    probes: &[(ArcSeg, u64)],
    meeting: f64,
    hit: impl Fn(&ArcSeg, &ArcSeg) -> Option<Point> + Sync,
) -> Vec<(usize, Place)> {
    let legs = strands.legs();
    let mut segments: Vec<ArcSeg> = legs.iter().map(|(_, leg)| leg.span.arc).collect();
    shorten_at_stars(&mut segments, |leg| group(legs[leg].0), |count| count as f64 * meeting);
    segments.extend(probes.iter().map(|(probe, _)| probe));
    let place = |leg: usize, probe: usize| {
        let (&(path, leg), probe) = (legs.get(leg)?, probe.checked_sub(legs.len())?);
        let at = leg.place_of(hit(&probes[probe].0, &leg.span.arc)?);
        (at > meeting && strands.paths[path].length() - at > meeting).then_some((probe, Place { path, at }))
    };
    let search = PairSearch {
        segments: &segments,
        distance: meeting,
        is_active: &|index| index >= legs.len(),
        accepts: |leg, probe| place(leg, probe).is_some(),
        most_partners: MOST_RESTS,
    };
    let group_of =
        |index: usize| legs.get(index).map_or_else(|| probes[index - legs.len()].1, |&(path, _)| group(path));
    let pairs = search.pairs_within(group_of).list;
    pairs.into_iter().filter_map(|(leg, probe)| place(leg as usize, probe as usize)).collect()
}
