//! Places where cuts run through each other or themselves, in whatever layers and colours.
//!
//! Paths that meet need not cross: parts may touch, or share an edge for a while. So from each place where two meet,
//! both are followed until they part, to see whether one has come out on the other's far side.

use std::f64::consts::{SQRT_2, TAU};

use arcwise_drawing::{Crossing, Observation, Styles, Trouble};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{
    Contact, Endpoint, NOTCH, Place, Ray, SAME_POINT, Sought, Spot, Strands, TINY_LOOP, Tolerances, each_cluster,
    parallel,
};

use super::sheet::Path;

/// How far from a meeting point the paths are looked at, in the distances within which they run along each other.
const LOOK: f64 = 1.5;
/// An angle that only settles an order.
const NUDGE: f64 = 1e-9;
/// A slit may run this many mm past an edge, to be sure that it cuts through.
const LONGEST_OVERSHOOT: f64 = 5.0;

pub fn crossings(contours: &[Path], styles: &Styles, is_one_layer: bool, tolerances: Tolerances) -> Vec<Observation> {
    let is_cut = |path: &&Path| !styles[path.style].is_mark() && !path.is_copy && !path.is_dot();
    let cuts: Vec<&Path> = contours.iter().filter(is_cut).collect();
    let strands = Strands::new(cuts.iter().map(|path| path.strand()), tolerances.accuracy());
    let mut findings = Vec::new();
    let contacts = strands.contacts(SAME_POINT, Sought::Crossings, |_| 0).unwrap_or_else(|crowded| {
        let path = cuts[crowded.crowds[0][0]];
        findings.push(Trouble::Tangle.at(path.landmark(), &styles[path.style].layer));
        crowded.partial
    });
    let crossed =
        parallel::flat_map(Grain::Fine, &contacts, |contact| crosses(&strands, contact, tolerances).then_some(contact));
    let crossing = |contact: &Contact| {
        let [a, b] = contact.places.map(|place| cuts[place.path]);
        let is_in_one_layer = is_one_layer || styles[a.style].layer == styles[b.style].layer;
        (kind_of(&strands, contact, [a, b], is_in_one_layer), contact.point, &styles[a.style].layer)
    };
    let mut spots: Vec<_> = crossed.iter().enumerate().map(|(id, c)| Spot { point: c.point, group: 0, id }).collect();
    each_cluster(&mut spots, tolerances.same / 2.0, &mut |same| {
        let worst = same.iter().map(|spot| crossing(crossed[spot.id])).max_by_key(|&(kind, ..)| kind);
        findings.extend(worst.map(|(kind, at, layer)| Trouble::Crossing(kind).at(at, layer)));
    });
    findings
}

fn kind_of(strands: &Strands, contact: &Contact, [a, b]: [&Path; 2], is_in_one_layer: bool) -> Crossing {
    let [first, second] = contact.places;
    let is_tiny_loop = |place: &Place| strands.is_closed[place.path] && strands.paths[place.path].length() < TINY_LOOP;
    let lengths = contact.places.map(|place| strands.paths[place.path].length());
    let open = if a.closed { second } else { first };
    let overshoot = open.at.min(strands.paths[open.path].length() - open.at);
    match (a.closed, b.closed) {
        _ if first.path == second.path && strands.way_between(contact.places) < TINY_LOOP => Crossing::CornerLoop,
        _ if contact.places.iter().any(is_tiny_loop) => Crossing::Relief,
        (true, true) if lengths[0].min(lengths[1]) < NOTCH * lengths[0].max(lengths[1]) => Crossing::Notch,
        (true, true) if a.mending_group() == b.mending_group() => Crossing::LoopsOfOneStyle,
        (true, true) if is_in_one_layer => Crossing::LoopsOfOneLayer,
        (true, true) => Crossing::LoopsOfTwoLayers,
        (false, false) => Crossing::OpenCuts,
        _ if overshoot <= LONGEST_OVERSHOOT => Crossing::Overshoot,
        _ => Crossing::RunsThrough,
    }
}

/// Whether the two ways along one path lie on different sides of the other.
fn crosses(strands: &Strands, contact: &Contact, tolerances: Tolerances) -> bool {
    // Two parts that overlap by a slip have a common edge.
    // One that goes round a corner to get there lags by as much again.
    let is_one_path = contact.places[0].path == contact.places[1].path;
    let together = if is_one_path { tolerances.same } else { SQRT_2 * tolerances.slip };
    let look = LOOK * together;
    let [own, other] = contact.places.map(|place| Endpoint::BOTH.map(|toward| strands.ray(place, toward)));
    if own.iter().chain(&other).any(|ray| ray.reach() < look) {
        return false;
    }
    let angle = |ray: &Ray| (ray.point(look) - contact.point).atan2();
    let is_between = |ray: &Ray| {
        let distance = |other: &&Ray| other.point(look).distance(ray.point(look));
        let nearest = other.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let heading = if distance(&nearest) > together {
            angle(ray)
        } else {
            angle(nearest) + if ray.parts_to_the_left(nearest, together)? { NUDGE } else { -NUDGE }
        };
        let from_first = |heading: f64| (heading - angle(&other[0])).rem_euclid(TAU);
        Some(from_first(heading) < from_first(angle(&other[1])))
    };
    matches!(own.each_ref().map(is_between), [Some(first), Some(second)] if first != second)
}
