//! Moves each cut half a kerf into the waste, and finds what that cannot do.
//!
//! Each boundary is offset as a whole ring, across its tabs and borrowed edges, because only a closed loop has a waste
//! side. Of the result, only the stretches beside its drawn sides are then kept.

use std::collections::HashSet;

use arcwise_drawing::{Error, Notes, Observation, Styles, Trouble, connect};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{
    Circle, Endpoint, Piece, Region, Sought, Strands, Stretch, Tolerances, enclosing_diameter, parallel, path_length,
    unit,
};
use kurbo::Point;

use super::narrows::{add_place, swallowed};
use super::offset::{Cuts, Offset};
use super::sheet::{Boundary, Cut, CutKind, Path, Sheet, Side, SlitKind};

/// The share of the tolerance that is set aside for the offset.
pub const KERF_SHARE: f64 = 0.01;
/// A swallowed hole may be dust if it fits into a circle of so many kerfs.
const LARGEST_SPECK: f64 = 1.5;

/// The path of the beam round one loop, and the places that it leaves uncut.
struct Compensated {
    loops: Vec<Vec<Piece>>,
    narrows: Vec<Point>,
}

/// The `cuts` of a sheet, with those of each boundary replaced. Marks and slits have no waste side, and stay.
pub fn compensate(
    sheet: &Sheet,
    mut cuts: Vec<Cut>,
    kerf: f64,
    tolerances: Tolerances,
    styles: &Styles,
    notes: &mut Notes,
) -> Result<Vec<Cut>, Error> {
    let rings: Vec<Vec<Piece>> = sheet.boundaries.iter().map(Boundary::ring).collect();
    let strands = Strands::new(rings.iter().map(|ring| (&ring[..], true)), tolerances.accuracy());
    notes.found.extend(too_close(sheet, &strands, kerf, styles));
    cuts.retain(|cut| !matches!(cut.of, CutKind::Boundary(_) | CutKind::Copy));
    if !sheet.slits.is_empty() {
        notes.remark(format!(
            "slits and dividing lines have no waste side, so the kerf does not move them: {}",
            sheet.slits.len()
        ));
    }

    let offset =
        |(ring, boundary): (&Vec<Piece>, &Boundary)| offset_loop(ring.clone(), boundary.is_hole, kerf, tolerances.fit);
    let results = parallel::map(Grain::Coarse, rings.iter().zip(&sheet.boundaries), offset);
    let mut loops_of = Vec::with_capacity(rings.len());
    for (id, (boundary, result)) in sheet.boundaries.iter().zip(results).enumerate() {
        let Compensated { loops, narrows } = result.map_err(|at| {
            Error::CannotCut(format!(
                "no sound path half a kerf from the outline was found near {at:.3}; simplify it there"
            ))
        })?;
        let is_speck = loops.is_empty() && enclosing_diameter(&rings[id]) <= LARGEST_SPECK * kerf;
        let trouble = Trouble::TooNarrow { speck: is_speck.then_some(LARGEST_SPECK * kerf) };
        let path = boundary.first_path();
        let finding = |at: Point| trouble.clone().at(at, &styles[path.style].layer).about(path.landmark());
        notes.found.extend(narrows.into_iter().map(finding));
        notes.leave_out("hole narrower than the kerf", usize::from(loops.is_empty()));
        let paths = beside_drawn_sides(boundary, &loops, kerf, tolerances);
        cuts.extend(paths.into_iter().map(|path| Cut::new(path, CutKind::Boundary(id))));
        loops_of.push(loops);
    }

    let middles: Vec<Point> = sheet.copies.iter().map(|copy| copy.pieces[0].middle()).collect();
    for (copy, place) in sheet.copies.iter().zip(strands.nearest_to(&middles, tolerances.slip, |_, _| true)) {
        let is_as_long = |ring: usize| (path_length(&copy.pieces) / strands.paths[ring].length() - 1.0).abs() < 0.1;
        match place {
            None => cuts.push(Cut::new(copy.clone(), CutKind::Copy)),
            Some(place) if copy.closed && is_as_long(place.path) => {
                cuts.extend(
                    loops_of[place.path].iter().map(|pieces| Cut::new(like(copy, pieces.clone(), true), CutKind::Copy)),
                );
            }
            // Where it is, it would cut half a kerf into the part.
            Some(_) => notes.leave_out("copy of a part of an edge", 1),
        }
    }
    Ok(cuts)
}

/// Whether a beam of this width finds a path in a hole.
pub fn has_room_for_beam(hole: &Boundary, width: f64, tolerances: Tolerances) -> bool {
    offset_loop(hole.ring(), true, width, tolerances.fit).is_ok_and(|beam| !beam.loops.is_empty())
}

fn like(drawn: &Path, pieces: Vec<Piece>, closed: bool) -> Path {
    let mut path = Path { closed, ..drawn.with_pieces(pieces) };
    connect(&mut path);
    path
}

/// For a loop with the waste on its right. Fails with a place at which there is no sound offset.
fn offset_loop(mut pieces: Vec<Piece>, is_hole: bool, kerf: f64, tolerance: f64) -> Result<Compensated, Point> {
    if let [Piece::Circle(circle)] = pieces[..] {
        let radius = circle.radius + if is_hole { -kerf / 2.0 } else { kerf / 2.0 };
        return Ok(if radius > KERF_SHARE * tolerance {
            Compensated { loops: vec![vec![Piece::Circle(Circle { radius, ..circle })]], narrows: Vec::new() }
        } else {
            Compensated { loops: Vec::new(), narrows: vec![circle.center] }
        });
    }
    // The sides of a boundary meet, but need not share their ends.
    for before in 0..pieces.len() {
        let start = pieces[(before + 1) % pieces.len()].start();
        pieces[before].move_end(Endpoint::End, start);
    }
    let offset = Offset::new(pieces, is_hole, kerf / 2.0, KERF_SHARE * tolerance);
    let Cuts { mut loops, missed_slots } = offset.cuts(tolerance)?;
    loops.retain(|arcs| arcs.iter().any(|arc| arc.length() > offset.slack));
    let mut narrows = Vec::new();
    if !loops.is_empty() {
        narrows = swallowed(&offset, &Region::of_arcs(loops.iter().map(|arcs| arcs.iter().copied())), tolerance);
    }
    for at in missed_slots {
        add_place(&mut narrows, at, kerf);
    }
    if narrows.is_empty() && loops.len() != 1 {
        narrows.push(loops.last().map_or(offset.region.bounds.center(), |arcs| arcs[0].start));
    }
    let loops = loops.into_iter().map(|arcs| arcs.into_iter().map(Piece::from).collect()).collect();
    Ok(Compensated { loops, narrows })
}

/// The parts of a boundary's offset `loops` that lie beside its drawn sides, each in that side's layer and colour.
fn beside_drawn_sides(boundary: &Boundary, loops: &[Vec<Piece>], kerf: f64, tolerances: Tolerances) -> Vec<Path> {
    if let [Side::Drawn(whole)] = &boundary.sides[..] {
        return loops.iter().map(|pieces| like(whole, pieces.clone(), true)).collect();
    }
    let offsets = Strands::new(loops.iter().map(|pieces| (&pieces[..], true)), tolerances.accuracy());
    let joints = boundary.sides.iter().zip(boundary.sides.iter().cycle().skip(1));
    let beside_joints: Vec<Point> = joints.filter_map(|(side, next)| beside_joint(side, next, kerf / 2.0)).collect();
    let mut stops: Vec<Vec<f64>> = offsets.paths.iter().map(|path| vec![0.0, path.length()]).collect();
    for place in offsets.nearest_to(&beside_joints, 2.0 * kerf, |_, _| true).into_iter().flatten() {
        stops[place.path].push(place.at);
    }
    let mut stretches = Vec::new();
    for (path, stops) in stops.iter_mut().enumerate() {
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|next, kept| *next - *kept <= tolerances.noise);
        stretches.extend(stops.windows(2).map(|pair| Stretch { path, from: pair[0], to: pair[1] }));
    }

    let sides: Vec<Vec<Piece>> = boundary.sides.iter().map(Side::pieces).collect();
    let sides = Strands::new(sides.iter().map(|pieces| (&pieces[..], false)), tolerances.accuracy());
    let middles: Vec<Point> = stretches.iter().map(|stretch| stretch.middle(&offsets)).collect();
    let nearest = sides.nearest_to(&middles, kerf / 2.0 + tolerances.same, |_, _| true);
    let labelled: Vec<(Stretch, Option<usize>)> =
        stretches.into_iter().zip(nearest).map(|(stretch, place)| (stretch, place.map(|place| place.path))).collect();
    let mut paths = Vec::new();
    for one_loop in labelled.chunk_by(|a, b| a.0.path == b.0.path) {
        let mut runs: Vec<(Option<usize>, Vec<Piece>)> = (one_loop.chunk_by(|a, b| a.1 == b.1))
            .map(|run| (run[0].1, Stretch { to: run[run.len() - 1].0.to, ..run[0].0 }.pieces(&offsets)))
            .collect();
        let is_whole = runs.len() == 1;
        if let [first, .., last] = &mut runs[..]
            && first.0 == last.0
        {
            last.1.append(&mut first.1);
        }
        for (side, pieces) in runs {
            if let Some(Side::Drawn(drawn)) = side.map(|side| &boundary.sides[side]).filter(|_| !pieces.is_empty()) {
                paths.push(like(drawn, pieces, is_whole));
            }
        }
    }
    paths
}

/// Where the offset of one side gives way to that of the next. A drawn side ends square, so a tab keeps its width.
fn beside_joint(side: &Side, next: &Side, distance: f64) -> Option<Point> {
    let arriving = if let Side::Drawn(path) = side { Some(path.end(Endpoint::End)) } else { None };
    let leaving = if let Side::Drawn(path) = next { Some(path.end(Endpoint::Start)) } else { None };
    let (point, direction) = match (arriving, leaving) {
        (Some(end), Some(start)) => (end.point, unit(start.tangent - end.tangent).unwrap_or(start.tangent.turn_90())),
        (Some(end), None) => (end.point, -end.tangent),
        (None, Some(start)) => (start.point, start.tangent),
        (None, None) => return None,
    };
    Some(point - direction.turn_90() * distance)
}

/// One finding for each two boundaries that have less than a kerf of waste between them, and one for each divider.
fn too_close(sheet: &Sheet, rings: &Strands, kerf: f64, styles: &Styles) -> Vec<Observation> {
    let mut findings = Vec::new();
    let mut seen = HashSet::new();
    // It gives up only where it has found very many.
    let contacts = rings.contacts(kerf * (1.0 - 1e-6), Sought::Webs, |_| 0).unwrap_or_else(|crowded| crowded.partial);
    for contact in contacts {
        let ids = contact.places.map(|place| place.path);
        // The hole in whose waste a boundary's cut runs. None is the open sheet.
        let [first, second] =
            ids.map(|id| if sheet.boundaries[id].is_hole { Some(id) } else { sheet.boundaries[id].parent });
        if first == second && seen.insert(ids) {
            let layer = &styles[sheet.boundaries[ids[0]].first_path().style].layer;
            findings.push(Trouble::TooClose { is_divider: false }.at(contact.point, layer));
        }
    }
    for divider in sheet.slits.iter().filter(|slit| slit.kind == SlitKind::Divider).map(|slit| &slit.path) {
        let found = Trouble::TooClose { is_divider: true }.at(divider.pieces[0].middle(), &styles[divider.style].layer);
        findings.push(found.about(divider.landmark()));
    }
    findings
}
