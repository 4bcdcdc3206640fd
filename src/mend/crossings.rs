//! Places where cuts of one layer run through each other or themselves, and the tiny loops that some of those close.

use std::collections::HashMap;
use std::f64::consts::TAU;

use kurbo::Point;
use rayon::prelude::*;

use super::loops::connect;
use super::routes::accuracy;
use crate::drawing::{Drawing, DrawnContour};
use crate::geometry::{Contact, Endpoint, Ray, SAME_POINT, Sought, Spot, Strands, each_cluster};

/// Two fits of one edge may be this many tolerances apart, so paths that stay nearer have not parted.
const TOGETHER: f64 = 2.0;
/// How far from a meeting point the paths are looked at, in tolerances.
const LOOK: f64 = 3.0;
/// An angle that only settles an order.
const NUDGE: f64 = 1e-9;

pub struct Crossing<'a> {
    pub at: Point,
    pub contours: [&'a DrawnContour; 2],
    /// Where a path crosses itself, the length of the loop that it closes.
    pub loop_length: Option<f64>,
}

/// The crossings of a drawing whose loops are closed, and whether there are more than were looked for.
pub fn crossings(drawing: &Drawing, tolerance: f64) -> (Vec<Crossing<'_>>, bool) {
    let cuts: Vec<&DrawnContour> = drawing.contours.iter().filter(|contour| !drawing.is_mark(contour)).collect();
    let strands = Strands::new(cuts.iter().map(|contour| contour.strand()), accuracy(tolerance));
    let layers: HashMap<&str, u64> = drawing.styles.iter().map(|style| style.layer.as_str()).zip(0..).collect();
    let layer = |contour: &DrawnContour| layers[drawing.styles[contour.style].layer.as_str()];
    let contacts = strands.contacts(SAME_POINT, Sought::Crossings, |path| layer(cuts[path]));
    let crossed: Vec<&Contact> =
        contacts.list.par_iter().filter(|contact| crosses(&strands, contact, tolerance)).collect();
    let mark =
        |(contact, id): (&&Contact, u32)| Spot { point: contact.point, group: layer(cuts[contact.places[0].path]), id };
    let (mut marks, mut found) = (crossed.iter().zip(0..).map(mark).collect::<Vec<_>>(), Vec::new());
    each_cluster(&mut marks, tolerance, &mut |same| {
        let Contact { point, places } = *crossed[same[0].id as usize];
        let loop_length = (places[0].path == places[1].path).then(|| strands.way_between(places));
        found.push(Crossing { at: point, contours: places.map(|place| cuts[place.path]), loop_length });
    });
    let has_more = !found.is_empty() && !contacts.crowds.is_empty();
    (found, has_more)
}

/// Whether the two ways along one path lie on different sides of the other.
fn crosses(strands: &Strands, contact: &Contact, tolerance: f64) -> bool {
    let (look, together) = (LOOK * tolerance, TOGETHER * tolerance);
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

/// Cuts off each loop shorter than `longest` at the point where its path meets itself. Returns how many.
pub fn drop_loops(drawing: &mut Drawing, longest: f64, tolerance: f64) -> usize {
    let is_cut: Vec<bool> = drawing.contours.iter().map(|contour| !drawing.is_mark(contour)).collect();
    let cuts =
        drawing.contours.par_iter_mut().zip(is_cut).filter(|(contour, is_cut)| *is_cut && contour.pieces.len() > 1);
    cuts.map(|(contour, _)| drop_loops_of(contour, longest, tolerance)).sum()
}

fn drop_loops_of(contour: &mut DrawnContour, longest: f64, tolerance: f64) -> usize {
    let strands = Strands::new([contour.strand()], accuracy(tolerance));
    let (path, length) = (&strands.paths[0], strands.paths[0].length());
    let (mut loops, mut kept) = (Vec::new(), (0.0, length));
    for Contact { places, .. } in strands.contacts(SAME_POINT, Sought::Crossings, |_| 0).list {
        let ([from, to], way) = (places.map(|place| place.at), strands.way_between(places));
        if way < longest && way < to - from {
            // The path starts inside this loop.
            kept = (from.max(kept.0), to.min(kept.1));
        } else if way < longest {
            loops.push((from, to));
        }
    }
    loops.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
    let (mut pieces, mut reached, mut count) = (Vec::new(), kept.0, usize::from(kept != (0.0, length)));
    for (from, to) in loops {
        if from >= reached && to <= kept.1 {
            pieces.extend(path.pieces_between((reached, from)));
            reached = to;
            count += 1;
        }
    }
    pieces.extend(path.pieces_between((reached, kept.1)));
    if count == 0 || pieces.is_empty() {
        return 0;
    }
    contour.pieces = pieces;
    connect(contour);
    count
}
