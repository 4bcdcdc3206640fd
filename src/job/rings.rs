//! The loops that open paths make across layers and colours, or but for gaps.

use kurbo::Point;

use crate::drawing::DrawnContour;
use crate::geometry::{
    ArcSeg, Endpoint, Piece, Place, Region, Spot, Strands, each_cluster, nearest_pairs, segment_crossings,
};
use crate::mend::{SIDE_BY_SIDE, Stretch, accuracy, noise, path_ends, probe_paths, routes};

/// A gap up to this wide, in mm, is too narrow to be a holding tab.
pub const NARROW_GAP_MM: f64 = 1.0;
/// How many of its nearest neighbours may lie across a gap from an end.
const CANDIDATES: usize = 4;
/// A gap is at most this share of the longer path beside it.
const WIDEST_GAP: f64 = 0.49;
/// The cosine of the angle by which the way across a wide gap may turn back from the paths beside it.
const BACKWARD: f64 = -0.1;

/// Where a ring is not drawn.
pub struct Gap {
    pub points: [Point; 2],
    /// The contours on its two sides, each with its end there. The second has none if the gap meets its side.
    pub sides: [(usize, Option<Endpoint>); 2],
}

impl Gap {
    pub fn width(&self) -> f64 {
        self.points[0].distance(self.points[1])
    }
}

pub struct Ring {
    /// The contours that have a share in it, each with whether it runs against the ring.
    pub members: Vec<(usize, bool)>,
    pub gaps: Vec<Gap>,
    pub region: Region,
}

#[derive(Clone, Copy, PartialEq)]
enum Bridged {
    Nothing,
    NarrowGaps,
    AllGaps,
}

/// The rings among the `open` contours. The likelier kinds take their paths first.
pub fn open_rings(contours: &[DrawnContour], mut open: Vec<usize>, tolerance: f64) -> Vec<Ring> {
    let (mut rings, mut is_taken) = (Vec::new(), vec![false; contours.len()]);
    let passes =
        [(Bridged::Nothing, true), (Bridged::NarrowGaps, false), (Bridged::AllGaps, true), (Bridged::AllGaps, false)];
    for (bridged, mixes_styles) in passes {
        let has_one_style = open.iter().all(|&index| contours[index].style == contours[open[0]].style);
        if open.is_empty() || (mixes_styles && has_one_style) {
            continue;
        }
        let members: Vec<&DrawnContour> = open.iter().map(|&index| &contours[index]).collect();
        let strands = Strands::new(members.iter().map(|contour| contour.strand()), accuracy(tolerance));
        let group = |path: usize| if mixes_styles { 0 } else { members[path].mending_group() };
        let links =
            if bridged == Bridged::Nothing { Vec::new() } else { links(&members, &strands, group, bridged, tolerance) };
        for route in routes(&strands, group, &links, tolerance).loops {
            let ring = ring(&route, &strands, &links, &open, tolerance);
            // One path on two layers encloses nothing.
            if ring.region.area.abs() > tolerance * ring.region.perimeter() {
                for &(member, _) in &ring.members {
                    is_taken[member] = true;
                }
                rings.push(ring);
            }
        }
        open.retain(|&index| !is_taken[index]);
    }
    rings
}

fn ring(route: &[Stretch], strands: &Strands, links: &[[Place; 2]], open: &[usize], tolerance: f64) -> Ring {
    let pieces: Vec<Piece> = route.iter().flat_map(|stretch| stretch.pieces(strands)).collect();
    let mut ring = Ring { members: Vec::new(), gaps: Vec::new(), region: Region::new([&pieces[..]], tolerance / 10.0) };
    let side = |Place { path, at }| {
        (open[path], Endpoint::BOTH.into_iter().find(|end| at == end.pick([0.0, strands.paths[path].length()])))
    };
    for &stretch in route {
        match stretch {
            Stretch::Drawn { path, from, to } => ring.members.push((open[path], from > to)),
            Stretch::Link { link, ends } => ring.gaps.push(Gap { points: ends, sides: links[link].map(side) }),
        }
    }
    ring
}

/// What may be gaps: from each end that meets nothing to another such end, or else to a path just ahead.
fn links(
    members: &[&DrawnContour],
    strands: &Strands,
    group: impl Fn(usize) -> u64,
    bridged: Bridged,
    tolerance: f64,
) -> Vec<[Place; 2]> {
    let mut lone = Vec::new();
    each_cluster(&mut path_ends(strands, &group), noise(tolerance), &mut |junction| {
        if let [only] = junction {
            lone.push(*only);
        }
    });
    let place = |mark: &Spot<(usize, Endpoint)>| {
        let path = mark.id.0;
        Place { path, at: mark.id.1.pick([0.0, strands.paths[path].length()]) }
    };
    let reach = if bridged == Bridged::NarrowGaps { NARROW_GAP_MM * (1.0 + 1e-6) } else { f64::INFINITY };
    let (mut links, mut is_linked) = (Vec::new(), vec![false; lone.len()]);
    for (_, a, b) in nearest_pairs(&lone, CANDIDATES, reach) {
        if !is_linked[a] && !is_linked[b] && may_be_gap(members, strands, [&lone[a], &lone[b]]) {
            is_linked[a] = true;
            is_linked[b] = true;
            links.push([place(&lone[a]), place(&lone[b])]);
        }
    }
    let unlinked: Vec<&Spot<(usize, Endpoint)>> =
        lone.iter().zip(is_linked).filter(|(_, is_linked)| !is_linked).map(|(mark, _)| mark).collect();
    let ahead = |mark: &&Spot<(usize, Endpoint)>| {
        let outward = -members[mark.id.0].end(mark.id.1).tangent;
        (ArcSeg::line(mark.point + outward * 4.0 * noise(tolerance), mark.point + outward * NARROW_GAP_MM), mark.group)
    };
    let hit = |probe: &ArcSeg, segment: &ArcSeg| segment_crossings(probe, segment, noise(tolerance)).next();
    let mut hits = probe_paths(strands, &group, &unlinked.iter().map(ahead).collect::<Vec<_>>(), noise(tolerance), hit);
    let width =
        |&(probe, to): &(usize, Place)| strands.ray(to, Endpoint::End).point(0.0).distance(unlinked[probe].point);
    hits.sort_by(|a, b| a.0.cmp(&b.0).then(width(a).total_cmp(&width(b))));
    hits.dedup_by_key(|&mut (probe, _)| probe);
    links.extend(hits.into_iter().map(|(probe, to)| [place(unlinked[probe]), to]));
    links
}

/// Ends that lie side by side or back to back belong to slits.
fn may_be_gap(members: &[&DrawnContour], strands: &Strands, marks: [&Spot<(usize, Endpoint)>; 2]) -> bool {
    let [a, b] = marks.map(|mark| mark.id.0);
    let [first, second] = marks.map(|mark| members[mark.id.0].end(mark.id.1));
    let (across, width) = ((second.point - first.point).normalize(), first.point.distance(second.point));
    let is_facing = -first.tangent.dot(across) >= BACKWARD && second.tangent.dot(across) >= BACKWARD;
    let overshoots = || {
        let [own, other] = [first, second].map(|end| ArcSeg::line(end.point, end.point + end.tangent * 2.0 * width));
        segment_crossings(&own, &other, width / 100.0).next().is_some()
    };
    width <= WIDEST_GAP * strands.paths[a].length().max(strands.paths[b].length())
        && (a == b || first.tangent.dot(second.tangent) <= SIDE_BY_SIDE)
        && (width <= NARROW_GAP_MM || is_facing || overshoots())
}
