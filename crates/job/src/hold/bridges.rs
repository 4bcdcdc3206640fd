//! Bridges: strips of material across a hole, which join the islands in it to its wall.
//!
//! ```text
//!      .--| |--.        Strips are tried square to an island's edge, and upright. One fits if lines along all its width
//!     /  .' '.  \       leave the island once, and meet one and the same edge. The best are short, meet both edges
//!     |  |   |  |       squarely and far from corners, and stand upright, as in a stencil font. The hole is then
//!     \  '. .'  /       replaced by what the islands and the strips leave of it.
//!      '--| |--'
//! ```

use std::collections::{BTreeMap, BTreeSet};

use arcwise_drawing::{Form, Notes, Styles, Trouble};
use arcwise_geom::parallel::{self, Grain};
use arcwise_geom::{ArcSeg, Area, FillRule, Piece, Strands, Tolerances, combine};
use kurbo::{Point, Vec2};

use super::choosing::{Link, Need, choose};
use super::edges::{Edges, Hit};
use super::ring::Ring;
use crate::islands::{islands, nested_parts};
use crate::parts::sheet_of;
use crate::sheet::{Boundary, BoundaryId, Path, Sheet};

/// An island is tried at so many places round it, and along so many lines each way that are upright or level.
const PLACES: usize = 48;
const LINES: i32 = 13;
/// The lines that are cast along a strip, as shares of its width from its middle.
const LANES: [f64; 5] = [0.0, -0.5, 0.5, -0.25, 0.25];
/// A strip goes this share of its width into the material at each end.
const ROOT: f64 = 0.02;
/// The cost of a strip that is as long as its island is wide, of one that lies level, and of any slant.
const LONG: f64 = 2.0;
const LEVEL: f64 = 0.5;
const SLANTED: f64 = 0.9;
/// An island up to so many widths across gets one bridge.
const TINY: f64 = 3.0;
/// A larger one gets one for each so many mm of its edge.
const SPAN: f64 = 400.0;
const MOST_BRIDGES: f64 = 12.0;

/// The sheet with its islands joined to the parts round them. What stays loose is in the `notes`.
pub fn add_bridges(sheet: Sheet, width: f64, styles: &Styles, tolerances: Tolerances, notes: &mut Notes) -> Sheet {
    let plain_islands = BTreeSet::from_iter(islands(&sheet));
    let nested = BTreeSet::from_iter(nested_parts(&sheet));
    let mut needs = vec![Need::Waste; sheet.boundaries.len() + sheet.slits.len()];
    // The parts that would fall, each with whether it looks like the middle of a letter.
    let mut loose: BTreeMap<BoundaryId, bool> = BTreeMap::new();
    for (id, part) in sheet.parts.iter().enumerate() {
        let outline = &sheet.boundaries[part.outline];
        let Some(hole) = outline.parent.filter(|_| outline.gaps().next().is_none()) else { continue };
        if nested.contains(&id) {
            notes.found.push(outline.observe(Trouble::Nested { is_bridged: false }, styles));
            continue;
        }
        loose.insert(part.outline, plain_islands.contains(&id));
        if part.rim.is_none() && outline.first_path().closed && sheet.boundaries[hole].first_path().closed {
            (needs[part.outline], needs[hole]) = (Need::Wanted, Need::Stays);
        }
    }

    let strips = strips(&sheet, &needs, width, tolerances);
    let mut by_hole: BTreeMap<BoundaryId, Vec<&Link>> = BTreeMap::new();
    for strip in &strips {
        by_hole.entry(sheet.boundaries[strip.piece].parent.unwrap_or_default()).or_default().push(strip);
    }
    let left_of = |(&hole, strips): (&BoundaryId, &Vec<&Link>)| what_is_left(&sheet, hole, strips, width, tolerances);
    let mut is_replaced = vec![false; sheet.boundaries.len()];
    let (mut paths, mut bridges) = (Vec::new(), Vec::new());
    for ((&hole, strips), left) in by_hole.iter().zip(parallel::map(Grain::Coarse, &by_hole, left_of)) {
        let Some(left) = left else { continue };
        paths.extend(left);
        is_replaced[hole] = true;
        for &&Link { piece, spine, .. } in strips {
            is_replaced[piece] = true;
            bridges.push(spine.midpoint());
        }
    }
    for (&island, &is_plain) in &loose {
        match (is_replaced[island], is_plain) {
            (false, _) => notes.found.push(sheet.boundaries[island].observe(Trouble::NoBridge, styles)),
            (true, false) => {
                notes.found.push(sheet.boundaries[island].observe(Trouble::Nested { is_bridged: true }, styles))
            }
            (true, true) => {}
        }
    }
    if bridges.is_empty() {
        return sheet;
    }
    paths.extend(kept_paths(sheet, &is_replaced, tolerances, notes));
    Sheet { bridges, ..sheet_of(paths, styles, tolerances, 0.0).0 }
}

/// All paths of a sheet but those that are replaced, and their copies, which would cut through the bridges.
fn kept_paths(sheet: Sheet, is_replaced: &[bool], tolerances: Tolerances, notes: &mut Notes) -> Vec<Path> {
    let paths = |wanted: bool| {
        let boundaries = sheet.boundaries.iter().zip(is_replaced).filter(move |&(_, &is)| is == wanted);
        boundaries.flat_map(|(boundary, _)| boundary.paths())
    };
    let replaced = Strands::new(paths(true).map(Path::strand), tolerances.accuracy());
    let landmarks: Vec<Point> = sheet.copies.iter().map(Path::landmark).collect();
    let originals = replaced.nearest_to(&landmarks, tolerances.slip, |_, _| true);
    notes.leave_out("copy of a bridged outline", originals.iter().flatten().count());
    let copies = sheet.copies.iter().zip(originals).filter(|(_, original)| original.is_none()).map(|(copy, _)| copy);
    paths(false).chain(sheet.slits.iter().map(|slit| &slit.path)).chain(copies).chain(&sheet.marks).cloned().collect()
}

/// Pieces and rings are boundaries, and the slits after them.
fn strips(sheet: &Sheet, needs: &[Need], width: f64, tolerances: Tolerances) -> Vec<Link> {
    let loops: Vec<Vec<Piece>> = sheet.boundaries.iter().map(Boundary::ring).collect();
    let paths = loops.iter().map(|ring| (&ring[..], true)).chain(sheet.slits.iter().map(|slit| slit.path.strand()));
    let strands = Strands::new(paths, tolerances.accuracy());
    let ring = |id: usize| loops.get(id).filter(|_| needs[id] != Need::Waste);
    let rings = (0..needs.len()).map(|id| Ring::new(ring(id)?, tolerances.accuracy())).collect();
    let caster = Caster { sheet, edges: Edges::new(&strands), rings, width };
    let islands: Vec<BoundaryId> = (0..needs.len()).filter(|&id| needs[id] == Need::Wanted).collect();
    let links = parallel::flat_map(Grain::Coarse, &islands, |&island| caster.links_of(island));
    let count = |island: BoundaryId| {
        let region = &sheet.boundaries[island].region;
        let is_tiny = region.bounds.size().max_side() <= TINY * width;
        if is_tiny { 1 } else { (region.perimeter() / SPAN).ceil().clamp(2.0, MOST_BRIDGES) as usize }
    };
    choose(&links, needs, count, 2.0 * width).links.into_iter().map(|link| links[link]).collect()
}

/// The loops round what its islands and their `strips` leave of a hole. None if no sound ones are found.
fn what_is_left(
    sheet: &Sheet,
    hole: BoundaryId,
    strips: &[&Link],
    width: f64,
    tolerances: Tolerances,
) -> Option<Vec<Path>> {
    let path = |id: BoundaryId| sheet.boundaries[id].first_path();
    let mut islands: Vec<BoundaryId> = strips.iter().map(|strip| strip.piece).collect();
    islands.sort_unstable();
    islands.dedup();
    let rectangle = |Link { spine, .. }: &&Link| {
        let side = spine.mid_tangent().turn_90() * (width / 2.0);
        let corners = [spine.start - side, spine.end - side, spine.end + side, spine.start + side];
        [0, 1, 2, 3].map(|corner| Piece::line(corners[corner], corners[(corner + 1) % 4]))
    };
    let rectangles: Vec<[Piece; 4]> = strips.iter().map(rectangle).collect();
    let areas = [
        vec![&path(hole).pieces[..]],
        islands.iter().map(|&island| &path(island).pieces[..]).collect(),
        rectangles.iter().map(|rectangle| &rectangle[..]).collect(),
    ];
    let areas = areas.map(|loops| Area { loops, rule: FillRule::NonZero });
    let loops = combine(&areas, |filled| filled == [0], tolerances.accuracy())?;
    Some(loops.into_iter().map(|pieces| Path { form: Form::Polyline, ..path(hole).with_pieces(pieces) }).collect())
}

struct Caster<'a> {
    sheet: &'a Sheet,
    edges: Edges<'a>,
    /// For the islands and the walls that can take a bridge.
    rings: Vec<Option<Ring<'a>>>,
    width: f64,
}

impl Caster<'_> {
    fn links_of(&self, island: BoundaryId) -> Vec<Link> {
        let Some(ring) = &self.rings[island] else { return Vec::new() };
        let bounds = self.sheet.boundaries[island].region.bounds;
        let mut starts = Vec::new();
        for direction in [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)].map(Vec2::from) {
            let [along, across] = [direction, direction.turn_90()].map(|way| way.dot(bounds.size().to_vec2()).abs());
            // From the middle outwards, so that the middle wins a tie.
            for line in (1..=LINES).map(|line| line / 2 * if line % 2 == 0 { 1 } else { -1 }) {
                let origin = bounds.center() + direction.turn_90() * (across * f64::from(line) / f64::from(LINES + 1));
                let hits = self.edges.hits(origin, direction, [-0.51 * along, 0.51 * along]);
                let exit = hits.into_iter().rfind(|hit| hit.place.path == island);
                starts.extend(exit.map(|exit| (origin + direction * exit.distance, direction)));
            }
        }
        let poses = ring.places(PLACES).into_iter().map(|at| ring.pose(at));
        starts.extend(poses.map(|pose| (pose.point, -pose.tangent.turn_90())));
        starts.into_iter().filter_map(|(point, direction)| self.link(island, point, direction)).collect()
    }

    /// The strip that leaves an island at this point of its edge.
    fn link(&self, island: BoundaryId, origin: Point, direction: Vec2) -> Option<Link> {
        let mut reach = 2.0 * self.width;
        let mut lanes = Vec::new();
        for lane in LANES {
            let origin = origin + direction.turn_90() * (lane * self.width);
            lanes.push(self.lane(island, origin, direction, &mut reach)?);
        }
        let [exit, entry] = lanes[0];
        let from = lanes.iter().map(|[exit, _]| exit.distance).fold(f64::INFINITY, f64::min) - ROOT * self.width;
        let to = lanes.iter().map(|[_, entry]| entry.distance).fold(0.0, f64::max) + ROOT * self.width;
        let crosses_just_these = |lane: f64| {
            let hits = self.edges.hits(origin + direction.turn_90() * (lane * self.width), direction, [from, to]);
            hits.iter().map(|hit| hit.place.path).eq([island, entry.place.path])
        };
        let (own, other) = (self.rings[island].as_ref()?, self.rings[entry.place.path].as_ref()?);
        let size = self.sheet.boundaries[island].region.bounds.size().max_side();
        let at_end = |ring: &Ring, hit: Hit| {
            let slant = hit.tangent.dot(direction).abs();
            slant + ring.bend(hit.place.at, self.width) / 4.0 + ring.bend(hit.place.at, 2.0 * self.width) / 10.0
        };
        let lean = match (direction.x, direction.y) {
            (0.0, _) => 0.0,
            (_, 0.0) => LEVEL,
            _ => SLANTED,
        };
        LANES.into_iter().all(crosses_just_these).then(|| Link {
            piece: island,
            other: entry.place.path,
            ring: island,
            share: exit.place.at / own.length(),
            spine: ArcSeg::line(origin + direction * from, origin + direction * to),
            cost: LONG * (to - from) / (size + self.width) + at_end(own, exit) + at_end(other, entry) + lean,
        })
    }

    /// Where a line leaves the island near the `origin`, and where it meets the next edge. `reach` grows until it does.
    fn lane(&self, island: BoundaryId, origin: Point, direction: Vec2, reach: &mut f64) -> Option<[Hit; 2]> {
        let hole = &self.sheet.boundaries[self.sheet.boundaries[island].parent?];
        let farthest = hole.region.bounds.size().to_vec2().hypot();
        loop {
            let hits = self.edges.hits(origin, direction, [-2.0 * self.width, *reach]);
            let leaves = |hit: &Hit| hit.place.path == island && direction.cross(hit.tangent) > 0.0;
            let exits = hits.iter().enumerate().filter(|(_, hit)| leaves(hit));
            let (exit, _) = exits.min_by(|(_, a), (_, b)| a.distance.abs().total_cmp(&b.distance.abs()))?;
            match hits.get(exit + 1) {
                Some(&entry) => return (entry.place.path != island).then_some([hits[exit], entry]),
                None if *reach > farthest => return None,
                None => *reach *= 2.0,
            }
        }
    }
}
