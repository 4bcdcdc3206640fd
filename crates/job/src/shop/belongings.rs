//! Finds the part on which each mark and slit lies.
//!
//! ```text
//!   +-------+   +-------+      The line a lies on one part, and stays whole though it runs over the edge. The line
//!  -|--a--  | --|--b--  |      b lies on two, and each gets its own stretch of it. The line c lies on none.
//!   |    ---|---|--     |  c
//!   +-------+   +-------+
//! ```

use arcwise_drawing::merge_continuations;
use arcwise_geom::parallel::Grain;
use arcwise_geom::{ArcSeg, Index, Leg, Region, Strands, Stretch, Tolerances, innermost, meeting_points, parallel};
use kurbo::Point;

use crate::sheet::{BoundaryId, PartId, Path, Sheet, SlitKind};

/// Most segments of a mark are far from any edge, so they are first looked at in rows of so many.
const ROW: usize = 16;

/// What a part has besides its outline.
#[derive(Default)]
pub struct Belongings {
    pub holes: Vec<BoundaryId>,
    pub slits: Vec<Path>,
    pub marks: Vec<Path>,
}

/// What does not go with one part as it is drawn.
#[derive(Default)]
pub struct Remainder {
    /// The marks and slits that lie on no part.
    pub strays: Vec<Path>,
    /// The filled marks that lie on several, and are shared out as lines.
    pub divided_fills: Vec<Path>,
}

/// For each part.
pub fn belongings(sheet: &Sheet, tolerances: Tolerances) -> (Vec<Belongings>, Remainder) {
    let with_holes = |part| Belongings { holes: own_holes(sheet, part, tolerances), ..Belongings::default() };
    let mut all: Vec<Belongings> = (0..sheet.parts.len()).map(with_holes).collect();
    let mut remainder = Remainder::default();
    let marks = sheet.marks.iter().map(|path| (path, None));
    let loose: Vec<(&Path, Option<SlitKind>)> =
        marks.chain(sheet.slits.iter().map(|slit| (&slit.path, Some(slit.kind)))).collect();
    if loose.is_empty() {
        return (all, remainder);
    }

    let strands = Strands::new(loose.iter().map(|(path, _)| path.strand()), tolerances.accuracy());
    let stretches = between_edges(&strands, sheet, tolerances);
    let beside = parts_beside(&stretches, &strands, sheet, tolerances);
    let mut shares: Vec<Vec<(PartId, Stretch)>> = vec![Vec::new(); loose.len()];
    for (stretch, [left, right]) in stretches.into_iter().zip(beside) {
        // Where a dividing line has two parts beside it, it is their edge already.
        let is_divider = loose[stretch.path].1 == Some(SlitKind::Divider);
        let Some(part) = (if is_divider { left.filter(|_| left == right) } else { left.or(right) }) else { continue };
        let own = &mut shares[stretch.path];
        match own.last_mut() {
            Some((last_part, last)) if *last_part == part && last.to == stretch.from => last.to = stretch.to,
            _ => own.push((part, stretch)),
        }
    }

    for ((path, slit), shares) in loose.into_iter().zip(shares) {
        let mut give = |part: PartId, path: Path| {
            let Belongings { slits, marks, .. } = &mut all[part];
            if slit.is_some() { slits.push(path) } else { marks.push(path) }
        };
        let is_divider = slit == Some(SlitKind::Divider);
        match shares.first() {
            None if is_divider => {}
            None => remainder.strays.push(path.clone()),
            Some(&(first, _)) if !is_divider && shares.iter().all(|&(part, _)| part == first) => {
                give(first, path.clone())
            }
            Some(_) => {
                remainder.divided_fills.extend(path.fill.filter(|_| slit.is_none()).map(|_| path.clone()));
                for (part, stretch) in shares {
                    let mut own = Path { closed: false, fill: None, ..path.with_pieces(stretch.pieces(&strands)) };
                    merge_continuations(&mut own);
                    if !own.is_removed() {
                        give(part, own);
                    }
                }
            }
        }
    }
    (all, remainder)
}

/// A hole that a dividing line runs into is a notch in the rim of each part, and a hole of none.
fn own_holes(sheet: &Sheet, part: PartId, tolerances: Tolerances) -> Vec<BoundaryId> {
    let mut holes = sheet.parts[part].holes.clone();
    if let Some(rim) = &sheet.parts[part].rim {
        let is_within = |edge: &ArcSeg| {
            let in_hole = edge.midpoint() - edge.mid_tangent().turn_90() * tolerances.twins();
            rim.region.winding(in_hole) != 0
        };
        holes.retain(|&hole| sheet.boundaries[hole].region.edges().first().is_some_and(is_within));
    }
    holes
}

/// The loops that bound material: the edge of each part, in their order, and then all holes.
fn regions(sheet: &Sheet) -> Vec<&Region> {
    let holes = sheet.boundaries.iter().filter(|boundary| boundary.is_hole);
    (0..sheet.parts.len()).map(|part| sheet.edge_of(part)).chain(holes).map(|boundary| &boundary.region).collect()
}

/// The strands, divided wherever they meet the edge of a part. Stretches too short to tell their part are left out.
fn between_edges(strands: &Strands, sheet: &Sheet, tolerances: Tolerances) -> Vec<Stretch> {
    let edges: Vec<&ArcSeg> = regions(sheet).into_iter().flat_map(Region::edges).collect();
    let index = Index::new(edges.iter().map(|edge| edge.bounds()));
    let near = tolerances.meets;
    let divide = |path: usize| {
        let mut stops = vec![0.0, strands.paths[path].length()];
        let is_by_an_edge = |row: &&[Leg]| {
            let bounds = row.iter().map(|leg| leg.span.arc.bounds()).reduce(|a, b| a.union(b));
            index.any_touching(bounds.unwrap_or_default().inflate(near, near), |_| true)
        };
        for leg in strands.paths[path].legs.chunks(ROW).filter(is_by_an_edge).flatten() {
            index.touching(leg.span.arc.bounds().inflate(near, near), |edge| {
                if !leg.span.arc.is_clear_of(edges[edge], near) {
                    let points = meeting_points(&leg.span.arc, edges[edge], near);
                    stops.extend(points.into_iter().map(|point| leg.place_of(point)));
                }
            });
        }
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|next, kept| *next - *kept <= tolerances.twins());
        stops.windows(2).map(|pair| Stretch { path, from: pair[0], to: pair[1] }).collect::<Vec<_>>()
    };
    parallel::flat_map(Grain::Fine, 0..strands.paths.len(), divide)
}

/// For each stretch, the parts whose material lies just left and right of its middle.
fn parts_beside(
    stretches: &[Stretch],
    strands: &Strands,
    sheet: &Sheet,
    tolerances: Tolerances,
) -> Vec<[Option<PartId>; 2]> {
    let probes = |stretch: &Stretch| {
        let middle = Stretch { from: stretch.from.midpoint(stretch.to), ..*stretch }.leaving(strands);
        let aside = middle.tangent.turn_90() * tolerances.twins();
        [middle.point + aside, middle.point - aside]
    };
    let points: Vec<Point> = stretches.iter().flat_map(probes).collect();
    let part = |region: Option<usize>| region.filter(|&region| region < sheet.parts.len());
    innermost(&points, &regions(sheet)).chunks(2).map(|pair| [part(pair[0]), part(pair[1])]).collect()
}
