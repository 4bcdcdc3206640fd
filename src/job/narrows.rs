//! Finds the slots and necks of a loop that the beam does not get into.

use kurbo::Point;

use super::offset::Offset;
use crate::geometry::{ArcSeg, Piece, Region};

/// At most so many points of one edge are tried for whether the beam gets there.
const MOST_PROBES: f64 = 48.0;
/// The middle of the cut stays this many kerfs from the tip of a square corner, and a little more for rounding.
/// Whatever it comes as near to is cut as well as any corner.
const SQUARE_CORNER: f64 = 0.72;

/// The places that the `cut` leaves out. It misses the tip of every inner corner too, which is no fault.
pub fn swallowed(offset: &Offset, cut: &Region, tolerance: f64) -> Vec<Point> {
    let kerf = 2.0 * offset.distance;
    // Points along the loop, each with whether the beam touches it.
    let mut probes: Vec<(Point, bool)> = Vec::new();
    for edge in offset.region.edges() {
        let is_reached = offset.reach_along(edge);
        let count = (edge.length() / kerf).clamp(1.0, MOST_PROBES).ceil();
        let margin = (1e-3 * kerf / edge.length()).min(0.25);
        let mut before: Option<(f64, bool)> = None;
        for share in (0..=count as usize).map(|i| (i as f64 / count).clamp(margin, 1.0 - margin)) {
            let reached = is_reached(share);
            if let Some((from, _)) = before.filter(|&(_, was_reached)| was_reached != reached) {
                let [mut touched, mut missed] = if reached { [share, from] } else { [from, share] };
                while (touched - missed).abs() * edge.length() > kerf / 50.0 {
                    let middle = touched.midpoint(missed);
                    if is_reached(middle) { touched = middle } else { missed = middle }
                }
                probes.push((edge.point_at(touched), true));
            }
            probes.push((edge.point_at(share), reached));
            before = Some((share, reached));
        }
    }
    let Some(first) = probes.iter().position(|&(_, reached)| reached) else { return Vec::new() };
    probes.rotate_left(first);
    probes.push(probes[0]);
    let touched: Vec<usize> = (0..probes.len()).filter(|&index| probes[index].1).collect();
    let pockets = touched.windows(2).filter(|pair| pair[1] > pair[0] + 1).map(|pair| &probes[pair[0]..=pair[1]]);
    let mut places: Vec<Point> = Vec::new();
    let is_deep =
        |pocket: &&[(Point, bool)]| pocket.iter().any(|&(point, _)| !cut.is_near_edge(point, SQUARE_CORNER * kerf));
    for at in pockets.filter(is_deep).filter_map(|pocket| narrow_place(pocket, kerf, tolerance)) {
        add_place(&mut places, at, kerf);
    }
    places
}

/// A slot or a neck has two sides, but is one place.
pub fn add_place(places: &mut Vec<Point>, at: Point, kerf: f64) {
    if places.iter().rev().take(MOST_PROBES as usize).all(|known| known.distance(at) > 2.0 * kerf) {
        places.push(at);
    }
}

/// A place in a stretch that the beam misses, unless that is just a wedge with a mouth about a kerf wide.
fn narrow_place(pocket: &[(Point, bool)], kerf: f64, tolerance: f64) -> Option<Point> {
    /// A wedge this many kerfs deep has an angle of 6°.
    const SLIT: f64 = 10.0;
    /// A wedge fills half of its box, and a slot all of it.
    const SLOT_FULLNESS: f64 = 0.7;
    /// The mouth of a wedge that is deeper than wide is at least 0.89 kerfs.
    const NARROW_MOUTH: f64 = 0.7;
    let [start, end] = [pocket[0].0, pocket[pocket.len() - 1].0];
    let middle = start.midpoint(end);
    let mouth = start.distance(end);
    if mouth > 1.5 * kerf {
        return Some(pocket[pocket.len() / 2].0);
    }
    let deepest =
        pocket.iter().map(|&(point, _)| point).max_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?;
    let sides: Vec<Piece> = pocket.windows(2).map(|pair| ArcSeg::line(pair[0].0, pair[1].0).into()).collect();
    let depth = deepest.distance(middle);
    let area = Region::new([&sides[..]], tolerance).area;
    // One that runs counter-clockwise is a loop of the outline inside the material.
    let is_narrow = depth > SLIT * kerf
        || (depth > kerf && -area > SLOT_FULLNESS * mouth * depth)
        || (mouth < NARROW_MOUTH * kerf && depth > mouth.max(kerf / 4.0).max(2.0 * tolerance));
    (is_narrow && area <= 0.0).then(|| middle.midpoint(deepest))
}
