//! Moves each cut half a kerf into the waste, and finds what that cannot do.

use std::collections::HashSet;

use kurbo::Point;
use rayon::prelude::*;

use super::offset::{Cuts, Offset};
use super::parts::{Edge, Parts};
use crate::drawing::{Drawing, DrawnContour, Trouble, counted};
use crate::error::Error;
use crate::geometry::{ArcSeg, Circle, Piece, Region, Sought, Strands, reverse_path};
use crate::mend::{accuracy, connect};
use crate::options::{Direction, FindingKind};

/// The share of the tolerance that is set aside for the offset.
pub const KERF_SHARE: f64 = 0.01;
/// At most so many points of one edge are tried for whether the beam gets there.
const MOST_PROBES: f64 = 48.0;

/// The cuts for one loop, and the places that they leave uncut.
struct Compensated {
    loops: Vec<Vec<Piece>>,
    narrows: Vec<Point>,
}

/// The edges of `parts` must have been turned to run in `direction`.
pub fn apply_kerf(
    drawing: &mut Drawing,
    parts: &Parts,
    kerf: f64,
    direction: Direction,
    tolerance: f64,
) -> Result<(), Error> {
    let (closed, open): (Vec<&Edge>, Vec<&Edge>) =
        parts.edges.iter().partition(|edge| drawing.contours[contour_of(edge)].closed);
    if !open.is_empty() {
        let (count, at) = (counted(open.len(), "outline"), open[0].ring.region.edges()[0].start);
        drawing.notes.warn(format!(
            "the kerf is not applied to what has gaps or several colours, which comes out off size: {count}, first at {at:.3}"
        ));
    }
    let is_slit = |contour: &&DrawnContour| !contour.closed && !contour.is_part_edge && !drawing.is_mark(contour);
    let slits = drawing.contours.iter().filter(is_slit).count();
    if slits > 0 {
        drawing
            .notes
            .warn(format!("slits and dividing lines have no waste side, so the kerf does not move them: {slits}"));
    }
    let close = too_close(drawing, &closed, kerf, tolerance);
    drawing.troubles.extend(close);

    let compensate_one = |edge: &&Edge| {
        let mut pieces = drawing.contours[contour_of(edge)].pieces.clone();
        if direction == Direction::Cw {
            reverse_path(&mut pieces);
        }
        compensate(pieces, edge.is_hole(), kerf, tolerance)
    };
    let results: Vec<Result<Compensated, Point>> = closed.par_iter().map(compensate_one).collect();
    for (edge, result) in closed.into_iter().zip(results) {
        let Compensated { loops, narrows } = result.map_err(|at| {
            Error::CannotCut(format!(
                "no sound path half a kerf from the outline was found near {at:.3}; simplify it there"
            ))
        })?;
        let drawn = drawing.contours[contour_of(edge)].with_pieces(Vec::new());
        drawing.troubles.extend(narrows.into_iter().map(|at| Trouble {
            kind: FindingKind::TooNarrow,
            at,
            style: drawn.style,
        }));
        drawing.notes.leave_out("hole narrower than the kerf", usize::from(loops.is_empty()));
        for mut pieces in loops {
            if direction == Direction::Cw {
                reverse_path(&mut pieces);
            }
            let mut cut = drawn.with_pieces(pieces);
            connect(&mut cut);
            drawing.contours.push(cut);
        }
        drawing.contours[contour_of(edge)] = drawn;
    }
    drawing.contours.retain(|contour| !contour.pieces.is_empty());
    Ok(())
}

fn contour_of(edge: &Edge) -> usize {
    edge.ring.members[0].0
}

/// For a loop with the waste on its right.
fn compensate(pieces: Vec<Piece>, is_hole: bool, kerf: f64, tolerance: f64) -> Result<Compensated, Point> {
    if let [Piece::Circle(circle)] = pieces[..] {
        let radius = circle.radius + if is_hole { -kerf / 2.0 } else { kerf / 2.0 };
        return Ok(if radius > KERF_SHARE * tolerance {
            Compensated { loops: vec![vec![Piece::Circle(Circle { radius, ..circle })]], narrows: Vec::new() }
        } else {
            Compensated { loops: Vec::new(), narrows: vec![circle.center] }
        });
    }
    let offset = Offset::new(pieces, is_hole, kerf / 2.0, KERF_SHARE * tolerance);
    let Cuts { loops, missed_slots } = offset.cuts(tolerance)?;
    let mut loops: Vec<Vec<Piece>> =
        loops.into_iter().map(|arcs| arcs.into_iter().map(Piece::from).collect()).collect();
    loops.retain(|pieces| pieces.iter().any(|piece| piece.length() > offset.slack));
    let mut narrows = if loops.is_empty() { Vec::new() } else { swallowed(&offset, tolerance) };
    for at in missed_slots {
        add_place(&mut narrows, at, kerf);
    }
    if narrows.is_empty() && loops.len() != 1 {
        narrows.push(loops.last().map_or(offset.region.bounds.center(), |pieces| pieces[0].start()));
    }
    Ok(Compensated { loops, narrows })
}

/// The slots and necks that the beam does not get into. It misses the tip of every inner corner too, which is no fault.
fn swallowed(offset: &Offset, tolerance: f64) -> Vec<Point> {
    let kerf = 2.0 * offset.distance;
    // Points along the loop, each with whether the beam touches it.
    let mut probes: Vec<(Point, bool)> = Vec::new();
    for edge in offset.region.edges() {
        let is_reached = offset.reach_along(edge);
        let (count, margin) =
            ((edge.length() / kerf).clamp(1.0, MOST_PROBES).ceil(), (1e-3 * kerf / edge.length()).min(0.25));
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
    for at in pockets.filter_map(|pocket| narrow_place(pocket, kerf, tolerance)) {
        add_place(&mut places, at, kerf);
    }
    places
}

/// A slot or a neck has two sides, but is one place.
fn add_place(places: &mut Vec<Point>, at: Point, kerf: f64) {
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
    let (start, end) = (pocket[0].0, pocket[pocket.len() - 1].0);
    let (middle, mouth) = (start.midpoint(end), start.distance(end));
    if mouth > 1.5 * kerf {
        return Some(pocket[pocket.len() / 2].0);
    }
    let deepest =
        pocket.iter().map(|&(point, _)| point).max_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))?;
    let sides: Vec<Piece> = pocket.windows(2).map(|pair| ArcSeg::line(pair[0].0, pair[1].0).into()).collect();
    let (depth, area) = (deepest.distance(middle), Region::new([&sides[..]], tolerance).area);
    // One that runs counter-clockwise is a loop of the outline inside the material.
    let is_narrow = depth > SLIT * kerf
        || (depth > kerf && -area > SLOT_FULLNESS * mouth * depth)
        || (mouth < NARROW_MOUTH * kerf && depth > mouth.max(kerf / 4.0).max(2.0 * tolerance));
    (is_narrow && area <= 0.0).then(|| middle.midpoint(deepest))
}

/// One place for each two edges that have less than a kerf of waste between them.
fn too_close(drawing: &Drawing, edges: &[&Edge], kerf: f64, tolerance: f64) -> Vec<Trouble> {
    let edges: Vec<&&Edge> = edges.iter().filter(|edge| !edge.is_copy).collect();
    let contours: Vec<&DrawnContour> = edges.iter().map(|edge| &drawing.contours[contour_of(edge)]).collect();
    let strands = Strands::new(contours.iter().map(|contour| contour.strand()), accuracy(tolerance));
    let (mut troubles, mut seen) = (Vec::new(), HashSet::new());
    for contact in strands.contacts(kerf * (1.0 - 1e-6), Sought::Webs, |_| 0).list {
        let paths = contact.places.map(|place| place.path);
        let [a, b] = paths.map(|path| edges[path].depth);
        // Two outlines side by side, or an outline and the hole that it lies in.
        if a.max(b).is_multiple_of(2) && a.abs_diff(b) <= 1 && seen.insert(paths) {
            troubles.push(Trouble { kind: FindingKind::TooClose, at: contact.point, style: contours[paths[0]].style });
        }
    }
    troubles
}
