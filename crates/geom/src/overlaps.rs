//! Finds the stretches of a path that run along what earlier paths, or its own earlier parts, still draw.
//!
//! Places on a path are distances along it.

use std::f64::consts::TAU;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::arc_seg::ArcSeg;
use super::biarc::Pose;
use super::clusters::shorten_at_stars;
use super::measured::Measured;
use super::pairs::{Pair, PairSearch};
use super::piece::{Endpoint, Piece};
use super::tolerances::SAME_POINT;
use crate::parallel::Grain;
use crate::{number_key, parallel};

/// How closely curves are followed, as a share of the distance at which two paths are one.
const ACCURACY: f64 = 0.025;
/// Nearer than this share of it, they are one beyond doubt.
const EXACT: f64 = 0.05;
/// A part of a path has to be this many times that distance long to count, or less if it is exact.
const SHORTEST: f64 = 10.0;
const SHORTEST_EXACT: f64 = 0.2;
/// The sine of the widest angle at which two paths still run along each other.
const PARALLEL: f64 = 0.2;
/// The chords of two arcs tell how they lie if both have at most this bulge, a little more than a quarter turn…
const FLAT: f64 = 0.5;
/// …and are longer than this many times the distance at which two paths are one.
const SHORT: f64 = 4.0;
/// In a pile of copies, each is compared with so many of the first.
const MOST_PARTNERS: usize = 32;

/// A line or arc of a path.
struct Element {
    /// The path's position in the order.
    owner: usize,
    arc: ArcSeg,
    is_curve: bool,
    /// The place of its start.
    at: f64,
    length: f64,
}

/// A stretch that something else draws too.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub from: f64,
    pub to: f64,
    /// The position in the order of the path that draws it; after merging, of one of them.
    pub by: usize,
    /// The farthest that it is from that.
    pub distance: f64,
    /// The same at its two ends.
    at_ends: [f64; 2],
}

pub struct Overlaps<'a> {
    /// In the order given.
    pub paths: Vec<Measured<'a>>,
    pub near: f64,
    elements: Vec<Element>,
    /// Where the elements of each path start, and where the last ones end.
    firsts: Vec<usize>,
    pairs: Vec<Pair>,
    /// For each path that has lost some, the stretches that no longer count, in order.
    gone: HashMap<usize, Vec<(f64, f64)>>,
}

impl<'a> Overlaps<'a> {
    /// Paths are compared only within their `group`, each with those before it in `order`.
    pub fn new(order: &[&'a [Piece]], near: f64, group: impl Fn(usize) -> u64) -> Self {
        Self::search(order, near, group, true)
    }

    /// Each path is compared with all before it in `order`, but not with itself.
    pub fn with_others(order: &[&'a [Piece]], near: f64) -> Self {
        Self::search(order, near, |_| 0, false)
    }

    fn search(order: &[&'a [Piece]], near: f64, group: impl Fn(usize) -> u64, with_itself: bool) -> Self {
        let paths = parallel::map(Grain::Fine, order, |pieces| Measured::new(pieces, ACCURACY * near));
        let mut elements = Vec::with_capacity(paths.iter().map(|path| path.legs.len()).sum());
        for (owner, path) in paths.iter().enumerate() {
            elements.extend(path.legs.iter().map(|leg| {
                let is_curve = order[owner][leg.piece].is_curve();
                Element { owner, arc: leg.span.arc, is_curve, at: leg.at, length: leg.length }
            }));
        }
        let firsts = (0..=order.len()).map(|owner| elements.partition_point(|element| element.owner < owner)).collect();
        let groups: Vec<u64> = (0..order.len()).map(group).collect();
        let mut segments: Vec<ArcSeg> = elements.iter().map(|element| element.arc).collect();
        // Two segments from one point overlap along all of the shorter or not at all, so its start tells nothing.
        shorten_at_stars(&mut segments, |element| groups[elements[element].owner], |_| f64::INFINITY);
        let is_unsought = |a: usize, b: usize| !with_itself && elements[a].owner == elements[b].owner;
        let search = PairSearch {
            segments: &segments,
            distance: near,
            is_active: &|_| true,
            accepts: |earlier: usize, later: usize| {
                let (own, other) = (&elements[later].arc, &elements[earlier].arc);
                !is_unsought(earlier, later) && !other.only_adjoins(own) && may_share(own, other, near)
            },
            most_partners: |_| MOST_PARTNERS,
        };
        // In a pile of copies, the earliest are those that stay. An overlap that is missed is cut twice, and not lost.
        let pairs = search
            .pairs_of_strangers(|element| groups[elements[element].owner], &is_unsought)
            .unwrap_or_else(|crowded| crowded.partial);
        Self { paths, near, elements, firsts, pairs, gone: HashMap::default() }
    }

    /// Later paths are no longer compared with these stretches.
    pub fn remove(&mut self, owner: usize, stretches: impl IntoIterator<Item = (f64, f64)>) {
        self.gone.insert(owner, stretches.into_iter().collect());
    }

    /// All that is drawn again of one path, sorted by its start.
    pub fn of(&self, owner: usize) -> Vec<Overlap> {
        let position = |element: usize| self.pairs.partition_point(|&(_, later)| (later as usize) < element);
        let pairs = &self.pairs[position(self.firsts[owner])..position(self.firsts[owner + 1])];
        let mut found: Vec<Overlap> = Vec::new();
        let mut own_gone: Vec<(f64, f64)> = Vec::new();
        for partners in pairs.chunk_by(|a, b| a.1 == b.1) {
            let own = &self.elements[partners[0].1 as usize];
            let before = found.len();
            for other in partners.iter().map(|&(earlier, _)| &self.elements[earlier as usize]) {
                let gone = if other.owner == owner { Some(&own_gone) } else { self.gone.get(&other.owner) };
                let blur = ACCURACY * self.near * f64::from(u8::from(own.is_curve) + u8::from(other.is_curve));
                for staying in other.without(gone.map_or(&[], Vec::as_slice)) {
                    found.extend(shared_parts(&own.arc, &staying, self.near - blur).into_iter().map(|part| {
                        Overlap {
                            from: own.at + part.from * own.length,
                            to: own.at + part.to * own.length,
                            by: other.owner,
                            // Copies of one curve have the same arcs.
                            distance: part.distance + if part.distance > SAME_POINT / 100.0 { blur } else { 0.0 },
                            ..part
                        }
                    }));
                }
            }
            found[before..].sort_by_cached_key(|overlap| number_key(overlap.from));
            own_gone.extend(merged(&found[before..], 0.0).iter().map(|overlap| (overlap.from, overlap.to)));
        }
        found
    }

    /// The overlaps as stretches that are worth the name. Paths that only touch or part slowly have none.
    pub fn stretches(&self, owner: usize, overlaps: &[Overlap]) -> Vec<Overlap> {
        let length = self.paths[owner].length();
        let exact = EXACT * self.near;
        let mut stretches = Vec::new();
        for mut stretch in merged(overlaps, self.near) {
            let is_inner = [stretch.from > self.near, stretch.to < length - self.near];
            let within = &overlaps[overlaps.partition_point(|overlap| overlap.from < stretch.from)
                ..overlaps.partition_point(|overlap| overlap.from < stretch.to)];
            let touches = within.iter().flat_map(|overlap| overlap.at_ends).any(|distance| distance <= exact);
            let is_wedge = touches && (0..2).any(|end| is_inner[end] && stretch.at_ends[end] > exact);
            if is_wedge {
                let exact_ones: Vec<Overlap> =
                    within.iter().filter(|overlap| overlap.distance <= exact).copied().collect();
                stretches.extend(
                    merged(&exact_ones, exact).iter().filter(|part| part.to - part.from > SHORTEST * self.near),
                );
                continue;
            }
            let shortest = self.near * if stretch.distance <= exact { SHORTEST_EXACT } else { SHORTEST };
            if stretch.to - stretch.from > shortest.min(length / 2.0) {
                if !is_inner[0] {
                    stretch.distance = stretch.distance.max(stretch.from.hypot(stretch.at_ends[0]));
                    stretch.from = 0.0;
                }
                if !is_inner[1] {
                    stretch.distance = stretch.distance.max((length - stretch.to).hypot(stretch.at_ends[1]));
                    stretch.to = length;
                }
                stretches.push(stretch);
            }
        }
        stretches
    }

    /// What is left of a path between the sorted stretches that are `dropped`.
    pub fn remainder(&self, owner: usize, dropped: &[Overlap], is_loop: bool) -> Vec<Vec<Piece>> {
        let path = &self.paths[owner];
        let starts = std::iter::once(0.0).chain(dropped.iter().map(|overlap| overlap.to));
        let ends = dropped.iter().map(|overlap| overlap.from).chain([path.length()]);
        let mut rest: Vec<Vec<Piece>> = starts.zip(ends).map(|stretch| path.pieces_between(stretch)).collect();
        if is_loop && let [first, .., last] = &mut rest[..] {
            last.append(first);
        }
        rest.retain(|pieces| !pieces.is_empty());
        rest
    }

    pub fn middle_of(&self, owner: usize, overlap: &Overlap) -> Pose {
        self.paths[owner].pose(overlap.from.midpoint(overlap.to), Endpoint::Start)
    }

    /// The distance of a path from what `overlaps` are drawn by, if that is all of it.
    pub fn covers(&self, owner: usize, overlaps: &[Overlap]) -> Option<f64> {
        match self.stretches(owner, overlaps)[..] {
            [only] if only.from == 0.0 && only.to == self.paths[owner].length() => Some(only.distance),
            _ => None,
        }
    }
}

impl Element {
    /// What is left of it outside the sorted stretches `gone`.
    fn without(&self, gone: &[(f64, f64)]) -> SmallVec<[ArcSeg; 1]> {
        let mut parts = SmallVec::new();
        let mut from = 0.0;
        let touching = gone[gone.partition_point(|&(_, to)| to <= self.at)..].iter();
        let shares = touching.map(|(from, to)| ((from - self.at) / self.length, (to - self.at) / self.length));
        for (start, end) in shares.take_while(|&(start, _)| start < 1.0).chain([(1.0, 1.0)]) {
            if (start - from) * self.length > SAME_POINT {
                parts.push(if (from, start) == (0.0, 1.0) { self.arc } else { self.arc.part(from, start) });
            }
            from = end;
        }
        parts
    }
}

/// Sorted overlaps as stretches that are more than `gap` apart.
fn merged(overlaps: &[Overlap], gap: f64) -> Vec<Overlap> {
    let mut stretches: Vec<Overlap> = Vec::new();
    for overlap in overlaps {
        match stretches.last_mut() {
            Some(last) if overlap.from <= last.to + gap => {
                if overlap.to > last.to {
                    let bridged = (overlap.from - last.to).max(0.0) / 2.0;
                    last.distance = last.distance.max(overlap.distance).max(bridged.hypot(overlap.at_ends[0]));
                    last.to = overlap.to;
                    last.at_ends[1] = overlap.at_ends[1];
                }
            }
            _ => stretches.push(*overlap),
        }
    }
    stretches
}

/// Whether `shared_parts` is worth asking. Long arcs on one circle nearly always share, so it is not asked twice.
fn may_share(own: &ArcSeg, other: &ArcSeg, near: f64) -> bool {
    let is_along_circle = || {
        let carrier = other.carrier();
        [own.start, own.midpoint(), own.end].into_iter().all(|point| carrier.is_within(point, near))
    };
    !cannot_share(own, other, near)
        && ((is_plain(own, near) && is_plain(other, near) && is_along_circle())
            || !shared_parts(own, other, near).is_empty())
}

/// Whether its chord tells how an arc lies.
fn is_plain(arc: &ArcSeg, near: f64) -> bool {
    arc.bulge.abs() <= FLAT && arc.chord().hypot2() > (SHORT * near).powi(2)
}

/// A quick test, without angles, for the many pairs that only meet at a corner or follow each other.
fn cannot_share(own: &ArcSeg, other: &ArcSeg, near: f64) -> bool {
    let [chord, other_chord] = [own.chord(), other.chord()];
    let is_steeper_than =
        |sine: f64| chord.cross(other_chord).powi(2) > sine * sine * chord.hypot2() * other_chord.hypot2();
    if own.is_line() && other.is_line() && is_steeper_than(PARALLEL) {
        return true;
    }
    if !is_plain(own, near) || !is_plain(other, near) {
        return false;
    }
    // No tangent of an arc is turned from its chord by more than twice its bulge, or three times just past its ends.
    if is_steeper_than(PARALLEL + 3.0 * (own.bulge.abs() + other.bulge.abs())) {
        return true;
    }
    // An arc lies in the triangle of its ends and the point where their tangents meet.
    let apex = other.start + other.directions()[0] * (0.5 / (1.0 - other.bulge * other.bulge));
    let hull = [other.start, apex, other.end];
    let [leaving, arriving] = own.directions();
    hull.iter().all(|&point| leaving.dot(point - own.start) <= 0.0)
        || hull.iter().all(|&point| arriving.dot(point - own.end) >= 0.0)
}

/// The shares of `own` beside `other`, where all that lies beside it is within `near`.
fn shared_parts(own: &ArcSeg, other: &ArcSeg, near: f64) -> SmallVec<[Overlap; 1]> {
    let mut parts = SmallVec::new();
    if own == other || *own == other.reversed() {
        parts.push(Overlap { from: 0.0, to: 1.0, by: 0, distance: 0.0, at_ends: [0.0; 2] });
        return parts;
    }
    if cannot_share(own, other, near) {
        return parts;
    }
    let [first, middle, last] = [other.start, other.midpoint(), other.end].map(|point| own.share_at(point));
    // On a circle, the shares of the other arc's ends are taken on the turn that leads through its middle.
    let turn = if own.is_line() { 0.0 } else { TAU / own.sweep().abs() };
    let toward = own.tangent_at(middle).dot(other.chord()).signum();
    let unwound = |share: f64, sign: f64| if (share - middle) * sign < 0.0 { share + sign * turn } else { share };
    let first = unwound(first, -toward);
    let last = unwound(last, toward);
    for shift in [0.0, -turn, turn].into_iter().take(if own.is_line() { 1 } else { 3 }) {
        let from = (first.min(last) + shift).max(0.0);
        let to = (first.max(last) + shift).min(1.0);
        if (to - from) * own.chord().hypot() <= SAME_POINT / 10.0 || (to - from).is_nan() {
            continue;
        }
        let part = own.part(from, to);
        let at_ends = [part.start, part.end].map(|point| other.distance_to(point));
        if at_ends[0].max(at_ends[1]).max(other.distance_to(part.midpoint())) > near {
            continue;
        }
        let (low, high) = part.offsets_from(other);
        let distance = high.max(-low).max(at_ends[0]).max(at_ends[1]);
        let sine = part.mid_tangent().cross(other.tangent_at(other.share_at(part.midpoint())));
        if distance <= near && sine.abs() <= PARALLEL {
            parts.push(Overlap { from, to, by: 0, distance, at_ends });
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::path_length;

    fn line(start: (f64, f64), end: (f64, f64)) -> Vec<Piece> {
        vec![Piece::line(start.into(), end.into())]
    }

    fn stretches_of_last(paths: &[&[Piece]]) -> Vec<(f64, f64)> {
        let overlaps = Overlaps::with_others(paths, 0.01);
        let last = paths.len() - 1;
        let round = |length: f64| (length * 10.0).round() / 10.0;
        overlaps
            .stretches(last, &overlaps.of(last))
            .iter()
            .map(|stretch| (round(stretch.from), round(stretch.to)))
            .collect()
    }

    #[test]
    fn a_stretch_is_found_in_either_direction_and_across_pieces() {
        let long = line((0.0, 0.0), (10.0, 0.0));
        assert_eq!(stretches_of_last(&[&line((7.0, 0.005), (3.0, 0.005)), &long]), [(3.0, 7.0)]);
        assert_eq!(
            stretches_of_last(&[&line((1.0, 0.0), (4.0, 0.0)), &line((4.0, 0.0), (12.0, 0.0)), &long]),
            [(1.0, 10.0)]
        );
    }

    #[test]
    fn paths_that_cross_touch_or_keep_their_distance_do_not_overlap() {
        let long = line((0.0, 0.0), (10.0, 0.0));
        let touching = vec![ArcSeg { start: (2.0, 3.0).into(), end: (8.0, 3.0).into(), bulge: 1.0 }.into()];
        for other in [line((5.0, -1.0), (5.0, 1.0)), touching, line((0.0, 0.02), (10.0, 0.02))] {
            assert_eq!(stretches_of_last(&[&other, &long]), []);
        }
    }

    #[test]
    fn what_is_left_and_what_is_covered() {
        let (short, long) = (line((3.0, 0.0), (7.0, 0.0)), line((0.0, 0.004), (10.0, 0.004)));
        let overlaps = Overlaps::with_others(&[&short, &long], 0.01);
        let found = overlaps.of(1);
        let rest = overlaps.remainder(1, &overlaps.stretches(1, &found), false);
        assert!(rest.len() == 2 && rest.iter().all(|path| (path_length(path) - 3.0).abs() < 0.02));
        assert_eq!(overlaps.covers(1, &found), None);

        let mut overlaps = Overlaps::with_others(&[&long, &short], 0.01);
        assert!((overlaps.covers(1, &overlaps.of(1)).unwrap() - 0.004).abs() < 1e-3);
        overlaps.remove(0, [(0.0, 10.0)]);
        assert!(overlaps.of(1).is_empty());
    }
}
