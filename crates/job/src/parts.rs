//! Works out the parts of a mended drawing: which loops are outlines and which are holes, and what divides them.

use arcwise_drawing::Styles;
use arcwise_geom::parallel::Grain;
use arcwise_geom::{Dart, Network, Piece, Region, Sets, Strands, Tolerances, innermost, nests, parallel, path_length};
use kurbo::Point;

use super::gaps::possible_gaps;
use super::sheet::{Boundary, BoundaryId, Gap, Part, Path, Sheet, Side, Slit, SlitKind};
use super::tracing::{Source, Tidied, Tracer};

/// An open path comes most of the way round if its ends are no farther apart than this share of its length.
const MOSTLY_ROUND: f64 = 0.49;

/// The sheet of these contours, with no cuts yet. A gap in a boundary up to `bridged` is cut through.
pub fn sheet_of(contours: Vec<Path>, styles: &Styles, tolerances: Tolerances, bridged: f64) -> (Sheet, Tidied) {
    let mut sheet = Sheet::default();
    let mut tidied = Tidied::default();
    let mut closed = Vec::new();
    let mut open = Vec::new();
    for mut path in contours {
        tidied.tidy(&mut path);
        match &path {
            _ if path.is_removed() => {}
            _ if styles[path.style].is_mark() => sheet.marks.push(path),
            Path { is_copy: true, .. } => sheet.copies.push(path),
            Path { closed: true, .. } => closed.push(path),
            Path { closed: false, .. } => open.push(path),
        }
    }
    let whole = |path: &Path| Boundary::new(vec![Side::Drawn(path.clone())], tolerances.accuracy());
    sheet.boundaries = parallel::map(Grain::Fine, &closed, whole);
    if open.is_empty() {
        return (of_loops_alone(sheet, tolerances), tidied);
    }

    let mut strands = Strands::new(closed.iter().chain(&open).map(Path::strand), tolerances.accuracy());
    let gaps = possible_gaps(&strands, &strands.lone_ends(tolerances.meets), tolerances);
    let gap_lines: Vec<[Piece; 1]> = gaps.iter().map(|gap| [gap.line.into()]).collect();
    gap_lines.iter().for_each(|line| strands.push(line, tolerances.accuracy()));
    let drawn = closed.iter().map(Source::Closed).chain(open.iter().map(Source::Open));
    let sources: Vec<Source> = drawn.chain(gaps.into_iter().map(Source::Gap)).collect();
    let network = match Network::new(&strands, tolerances) {
        Ok(network) => network,
        Err(crowded) => {
            sheet.tangle = Some(crowded.crowds[0][0].saturating_sub(closed.len()).min(open.len() - 1));
            sheet.slits = open.iter().map(|path| Slit { path: path.clone(), kind: SlitKind::Plain }).collect();
            return (of_loops_alone(sheet, tolerances), tidied);
        }
    };
    let free = Tracer::open_stretches(&network, &sources);
    let tracer = Tracer {
        network: &network,
        strands: &strands,
        sources: &sources,
        free,
        tolerances,
        bridged,
        tidied: &mut tidied,
    };
    add_open_paths(&mut sheet, tracer);
    (sheet, tidied)
}

fn of_loops_alone(mut sheet: Sheet, tolerances: Tolerances) -> Sheet {
    nest(&mut sheet.boundaries, tolerances);
    sheet.parts = parts(&sheet.boundaries, Vec::new());
    sheet
}

/// For a sheet that has the boundaries of the closed paths.
fn add_open_paths(sheet: &mut Sheet, mut tracer: Tracer) {
    let network = tracer.network;
    // For each boundary, the block of the network that it is in.
    let mut blocks: Vec<Option<usize>> = vec![None; sheet.boundaries.len()];
    for cell in &network.cells {
        for stretch in cell.darts.iter().flat_map(|dart| &network.edges[dart.edge()].stretches) {
            if let Some(block) = blocks.get_mut(stretch.path) {
                *block = Some(cell.block);
            }
        }
    }
    let points: Vec<Point> = network.cells.iter().map(|cell| network.point_in(cell)).collect();
    let is_solid: Vec<bool> = network.cells.iter().map(|cell| !tracer.is_sliver(cell)).collect();
    // For each cell, the boundary whose inside it is a part of.
    let owners = |sheet: &Sheet, blocks: &[Option<usize>]| -> Vec<Option<BoundaryId>> {
        let around = innermost(&points, &sheet.regions()).into_iter().zip(&network.cells);
        around.map(|(around, cell)| around.filter(|&id| blocks[id] == Some(cell.block))).collect()
    };

    let is_new: Vec<bool> = owners(sheet, &blocks).iter().zip(&is_solid).map(|(id, &is)| is && id.is_none()).collect();
    for (boundary, block) in tracer.boundaries(&is_new) {
        sheet.boundaries.push(boundary);
        blocks.push(Some(block));
    }
    nest(&mut sheet.boundaries, tracer.tolerances);

    let mut outlines = owners(sheet, &blocks);
    for (outline, &is_solid) in outlines.iter_mut().zip(&is_solid) {
        outline.take_if(|id| !is_solid || sheet.boundaries[*id].is_hole);
    }
    let pieces = pieces(&tracer, &outlines);
    let piece = |darts: &Vec<Dart>| Some((outlines[network.cell_left_of(darts[0])?]?, rim(&tracer, darts)));
    sheet.parts = parts(&sheet.boundaries, network.outlines(&pieces).iter().filter_map(piece).collect());

    let (slits, copies) = tracer.leftovers();
    sheet.copies.extend(copies);
    let middles: Vec<Point> = slits.iter().map(|(path, _)| path.pieces[path.pieces.len() / 2].middle()).collect();
    for ((path, darts), around) in slits.into_iter().zip(innermost(&middles, &sheet.regions())) {
        let divides = darts.iter().any(|&dart| {
            let [left, right] = [dart, dart.reversed()].map(|side| pieces[network.cell_left_of(side)?]);
            left.is_some() && right.is_some() && left != right
        });
        let is_in_cell =
            darts.iter().any(|&dart| network.cell_left_of(dart).or(network.cell_left_of(dart.reversed())).is_some());
        let [start, end] = path.ends().unwrap_or_default();
        let kind = match around {
            _ if divides => SlitKind::Divider,
            _ if start.distance(end) > MOSTLY_ROUND * path_length(&path.pieces) => SlitKind::Plain,
            None if !is_in_cell => SlitKind::Unfinished,
            _ => SlitKind::Flap,
        };
        sheet.slits.push(Slit { path, kind });
    }
}

fn nest(boundaries: &mut [Boundary], tolerances: Tolerances) {
    let regions: Vec<&Region> = boundaries.iter().map(|boundary| &boundary.region).collect();
    let nests = nests(&regions, tolerances.same, |_, _| true);
    for (boundary, nest) in boundaries.iter_mut().zip(nests) {
        boundary.nest(nest.parent, nest.depth % 2 == 1);
    }
}

/// For each cell that lies in one of the `outlines`, the piece that it comes loose with. Only an open path divides:
/// a gap holds, and a closed path that runs through an outline is a fault.
fn pieces(tracer: &Tracer, outlines: &[Option<BoundaryId>]) -> Vec<Option<usize>> {
    let mut pieces = Sets::new(outlines.len());
    for (edge, [left, right]) in tracer.network.inner_edges() {
        if outlines[left] == outlines[right] && !matches!(tracer.source(edge), Source::Open(_)) {
            pieces.unite(left, right);
        }
    }
    (0..outlines.len()).map(|cell| outlines[cell].map(|_| pieces.root(cell))).collect()
}

/// The loop of these darts.
fn rim(tracer: &Tracer, darts: &[Dart]) -> Boundary {
    let side = |&dart: &Dart| {
        let stretch = tracer.network.stretch(dart);
        match (tracer.source(dart.edge()), &stretch.arcs(tracer.strands)[..]) {
            (Source::Gap(gap), &[line]) if gap.width() > tracer.bridged => Side::Gap(Gap { line, ..gap }),
            _ => Side::Borrowed(stretch.pieces(tracer.strands)),
        }
    };
    Boundary::new(darts.iter().map(side).collect(), tracer.tolerances.accuracy())
}

/// One part for each of the `pieces` that slits make of an outline, and one for each other outline.
fn parts(boundaries: &[Boundary], pieces: Vec<(BoundaryId, Boundary)>) -> Vec<Part> {
    let part = |outline: BoundaryId| Part { outline, rim: None, holes: Vec::new(), inside: None };
    let mut parts: Vec<Part> = pieces.iter().map(|&(outline, _)| part(outline)).collect();
    // For each boundary, a part of which it is the outline or a hole.
    let mut owners = vec![None; boundaries.len()];
    for (index, part) in parts.iter().enumerate() {
        owners[part.outline] = Some(index);
    }
    for (id, boundary) in boundaries.iter().enumerate() {
        if !boundary.is_hole && owners[id].is_none() {
            owners[id] = Some(parts.len());
            parts.push(part(id));
        }
    }
    let holes: Vec<BoundaryId> = (0..boundaries.len()).filter(|&id| boundaries[id].is_hole).collect();
    let on_edge = |&id: &BoundaryId| boundaries[id].first_path().pieces[0].middle();
    let regions: Vec<&Region> = pieces.iter().map(|(_, rim)| &rim.region).collect();
    for (&hole, piece) in holes.iter().zip(innermost(&holes.iter().map(on_edge).collect::<Vec<_>>(), &regions)) {
        let outline = boundaries[hole].parent;
        owners[hole] =
            piece.filter(|&piece| Some(parts[piece].outline) == outline).or(outline.and_then(|id| owners[id]));
        if let Some(owner) = owners[hole] {
            parts[owner].holes.push(hole);
        }
    }
    for part in &mut parts {
        part.inside = boundaries[part.outline].parent.and_then(|hole| owners[hole]);
    }
    let mut shares = vec![0; boundaries.len()];
    pieces.iter().for_each(|&(outline, _)| shares[outline] += 1);
    for (part, (outline, rim)) in parts.iter_mut().zip(pieces) {
        part.rim = (shares[outline] > 1).then_some(rim);
    }
    parts
}

#[cfg(test)]
mod tests {
    use arcwise_drawing::{Drawing, Scale};

    use super::*;

    type Points<'a> = &'a [(f64, f64)];

    fn sheet(paths: &[Points]) -> Sheet {
        let lines = |points: &Points| points.windows(2).map(|p| Piece::line(p[0].into(), p[1].into())).collect();
        let drawing = Drawing::of_paths(paths.iter().map(lines), Scale::known(1.0, ""));
        let (sheet, _) = sheet_of(drawing.contours, &drawing.styles, Tolerances::new(0.01), 0.05);
        sheet.assert_sound();
        sheet
    }

    fn square(x: f64, y: f64, side: f64) -> [(f64, f64); 5] {
        [(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)]
    }

    fn holes(sheet: &Sheet) -> Vec<usize> {
        let mut counts: Vec<usize> = sheet.parts.iter().map(|part| part.holes.len()).collect();
        counts.sort_unstable();
        counts
    }

    #[test]
    fn the_middle_of_a_jigsaw_is_a_part_and_no_hole() {
        let lines = [10.0, 20.0].map(|at| [[(at, 0.0), (at, 30.0)], [(0.0, at), (30.0, at)]]);
        let [[a, b], [c, d]] = &lines;
        let jigsaw = sheet(&[&square(0.0, 0.0, 30.0), a, b, c, d, &square(12.0, 12.0, 5.0)]);
        assert_eq!(holes(&jigsaw), [0, 0, 0, 0, 0, 0, 0, 0, 1]);
        assert!(jigsaw.slits.len() == 4 && jigsaw.slits.iter().all(|slit| slit.kind == SlitKind::Divider));
    }

    #[test]
    fn a_part_may_lean_on_its_neighbour_and_have_a_tab() {
        let halves: [Points; 2] =
            [&[(30.0, 5.0), (50.0, 5.0), (50.0, 14.0)], &[(50.0, 16.0), (50.0, 25.0), (30.0, 25.0)]];
        let leaning = sheet(&[&square(0.0, 0.0, 30.0), halves[0], halves[1], &square(35.0, 10.0, 5.0)]);
        assert_eq!(holes(&leaning), [0, 1]);
        assert!(leaning.slits.is_empty() && leaning.boundaries[2].gaps().map(|gap| gap.is_tab()).eq([true]));
    }

    #[test]
    fn slits_that_line_up_across_a_part_do_not_divide_it() {
        let hinge = sheet(&[&square(0.0, 0.0, 30.0), &[(9.0, -1.0), (9.0, 14.0)], &[(9.0, 16.0), (9.0, 31.0)]]);
        assert_eq!((hinge.parts.len(), hinge.boundaries.len(), hinge.slits.len()), (1, 1, 2));
    }

    #[test]
    fn a_part_in_a_window_knows_the_part_round_it() {
        let nested = sheet(&[&square(0.0, 0.0, 30.0), &square(5.0, 5.0, 20.0), &square(9.0, 9.0, 5.0)]);
        assert_eq!(nested.parts.iter().map(|part| part.inside).collect::<Vec<_>>(), [None, Some(0)]);
    }

    #[test]
    fn three_sides_are_a_flap_in_a_part_and_unfinished_outside() {
        let three_sides = &square(5.0, 5.0, 10.0)[..4];
        assert_eq!(sheet(&[&square(0.0, 0.0, 30.0), three_sides]).slits[0].kind, SlitKind::Flap);
        assert_eq!(sheet(&[three_sides]).slits[0].kind, SlitKind::Unfinished);
    }
}
