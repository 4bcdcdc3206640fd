//! Finds the slots and necks of a loop that the beam does not get into.
//!
//! Points along the loop are probed for whether the beam can run beside them. A row of points that it misses is a
//! pocket. Every inner corner leaves a small one, so the shape of a pocket decides whether it is a fault.

use arcwise_geom::{ArcSeg, Piece, Region};
use kurbo::Point;

use super::offset::Offset;

/// At most so many points of one edge are tried for whether the beam gets there.
const MOST_PROBES: f64 = 48.0;
/// The middle of the cut stays this many kerfs from the tip of a square corner, and a little more for rounding.
/// Whatever it comes as near to is cut as well as any corner.
const SQUARE_CORNER: f64 = 0.72;

/// A place on an edge of the loop. Its point is worked out only for the few that matter.
#[derive(Clone, Copy)]
struct Probe<'a> {
    edge: &'a ArcSeg,
    share: f64,
    is_reached: bool,
}

/// The places that the `cut` leaves out. It misses the tip of every inner corner too, which is no fault.
pub fn swallowed(offset: &Offset, cut: &Region, tolerance: f64) -> Vec<Point> {
    let kerf = 2.0 * offset.distance;
    let mut probes = Vec::with_capacity(2 * offset.region.edges().len() + 1);
    for edge in offset.region.edges() {
        probe_along(edge, offset, &mut probes);
    }
    let Some(first) = probes.iter().position(|probe| probe.is_reached) else { return Vec::new() };
    probes.rotate_left(first);
    probes.push(probes[0]);
    let touched: Vec<usize> = (0..probes.len()).filter(|&index| probes[index].is_reached).collect();
    let points = |pair: &[usize]| -> Vec<Point> {
        probes[pair[0]..=pair[1]].iter().map(|probe| probe.edge.point_at(probe.share)).collect()
    };
    let pockets = touched.windows(2).filter(|pair| pair[1] > pair[0] + 1).map(points);
    let mut places: Vec<Point> = Vec::new();
    let is_deep = |pocket: &Vec<Point>| pocket.iter().any(|&point| !cut.is_near_edge(point, SQUARE_CORNER * kerf));
    for at in pockets.filter(is_deep).filter_map(|pocket| narrow_place(&pocket, kerf, tolerance)) {
        add_place(&mut places, at, kerf);
    }
    places
}

/// Adds places along `edge`: all that the beam misses, and of those that it reaches, at least the ones beside them.
fn probe_along<'a>(edge: &'a ArcSeg, offset: &Offset, probes: &mut Vec<Probe<'a>>) {
    let kerf = 2.0 * offset.distance;
    let reach_from = offset.reach_along(edge);
    let length = edge.length();
    let count = (length / kerf).clamp(1.0, MOST_PROBES).ceil();
    let margin = (1e-3 * kerf / length).min(0.25);
    let mut before: Option<Probe> = None;
    let mut step = 0.0;
    while step <= count {
        let share_of = |step: f64| (step / count).clamp(margin, 1.0 - margin);
        let share = share_of(step);
        let reach = reach_from(share);
        let mut probe = Probe { edge, share, is_reached: reach.is_some() };
        if let Some(before) = before.filter(|before| before.is_reached != probe.is_reached) {
            let [mut touched, mut missed] =
                if probe.is_reached { [share, before.share] } else { [before.share, share] };
            while (touched - missed).abs() * length > kerf / 50.0 {
                let middle = touched.midpoint(missed);
                if reach_from(middle).is_some() { touched = middle } else { missed = middle }
            }
            probes.push(Probe { edge, share: touched, is_reached: true });
        }
        probes.push(probe);
        // Of the next places that are sure to be reached, only the last can be beside one that is missed.
        let last_sure = reach.map_or(0.0, |reach| (reach * count).floor().min(count));
        if last_sure > step {
            step = last_sure;
            probe.share = share_of(step);
            probes.push(probe);
        }
        before = Some(probe);
        step += 1.0;
    }
}

/// A slot or a neck has two sides, but is one place.
pub fn add_place(places: &mut Vec<Point>, at: Point, kerf: f64) {
    if places.iter().rev().take(MOST_PROBES as usize).all(|known| known.distance(at) > 2.0 * kerf) {
        places.push(at);
    }
}

/// A place in a stretch that the beam misses, unless that is just a wedge with a mouth about a kerf wide.
fn narrow_place(pocket: &[Point], kerf: f64, tolerance: f64) -> Option<Point> {
    /// A wedge this many kerfs deep has an angle of 6°.
    const SLIT: f64 = 10.0;
    /// A wedge fills half of its box, and a slot all of it.
    const SLOT_FULLNESS: f64 = 0.7;
    /// The mouth of a wedge that is deeper than wide is at least 0.89 kerfs.
    const NARROW_MOUTH: f64 = 0.7;
    let [start, end] = [pocket[0], pocket[pocket.len() - 1]];
    let middle = start.midpoint(end);
    let mouth = start.distance(end);
    if mouth > 1.5 * kerf {
        return Some(pocket[pocket.len() / 2]);
    }
    let deepest = pocket.iter().copied().max_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?;
    let sides: Vec<Piece> = pocket.windows(2).map(|pair| ArcSeg::line(pair[0], pair[1]).into()).collect();
    let depth = deepest.distance(middle);
    let area = Region::new([&sides[..]], tolerance).area;
    // One that runs counter-clockwise is a loop of the outline inside the material.
    let is_narrow = depth > SLIT * kerf
        || (depth > kerf && -area > SLOT_FULLNESS * mouth * depth)
        || (mouth < NARROW_MOUTH * kerf && depth > mouth.max(kerf / 4.0).max(2.0 * tolerance));
    (is_narrow && area <= 0.0).then(|| middle.midpoint(deepest))
}
