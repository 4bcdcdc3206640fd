//! Unites drawn outlines that cross.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use arcwise_geom::parallel::Grain;
use arcwise_geom::{
    Area, Endpoint, Fault, FillRule, Outline, Piece, Place, Region, Sets, Sought, Strands, Tolerances, nests, parallel,
    reverse_path,
};
use kurbo::Point;

use super::seams::unite;
use crate::{Drawing, DrawnContour, Fill};

/// How closely curves are followed in telling what overlaps, as a share of the tolerance.
pub const NEAR: f64 = 0.05;

/// The indices of the closed contours that are `wanted`, for each style.
fn loops_by_style(drawing: &Drawing, wanted: impl Fn(&DrawnContour) -> bool) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    for (index, contour) in drawing.contours.iter().enumerate() {
        if contour.closed && !contour.is_dot() && wanted(contour) {
            groups.entry(contour.mending_group()).or_default().push(index);
        }
    }
    groups.into_values().collect()
}

/// The closed contours of one style, and where they meet.
struct Loops<'a> {
    contours: Vec<&'a DrawnContour>,
    strands: Strands<'a>,
    regions: Vec<OnceLock<Region>>,
    /// For each two loops that meet, in both orders, the places on the first.
    meetings: BTreeMap<(usize, usize), Vec<f64>>,
    /// Whether they meet too often for all meetings to be listed.
    is_crowded: bool,
    tolerance: f64,
}

impl<'a> Loops<'a> {
    fn new(drawing: &'a Drawing, members: &[usize], tolerance: f64) -> Self {
        let contours: Vec<&DrawnContour> = members.iter().map(|&index| &drawing.contours[index]).collect();
        let strands = Strands::new(contours.iter().map(|contour| contour.strand()), NEAR * tolerance);
        let contacts = strands.contacts(2.0 * NEAR * tolerance, Sought::Crossings, |_| 0);
        let is_crowded = contacts.is_err();
        let mut meetings: BTreeMap<_, Vec<f64>> = BTreeMap::new();
        for [a, b] in contacts.unwrap_or_else(|crowded| crowded.partial).iter().map(|contact| contact.places) {
            meetings.entry((a.path, b.path)).or_default().push(a.at);
            meetings.entry((b.path, a.path)).or_default().push(b.at);
        }
        for places in meetings.values_mut() {
            places.sort_by(f64::total_cmp);
        }
        let regions = members.iter().map(|_| OnceLock::new()).collect();
        Self { contours, strands, regions, meetings, is_crowded, tolerance }
    }

    fn region(&self, path: usize) -> &Region {
        self.regions[path].get_or_init(|| Region::of_arcs([self.strands.paths[path].arcs()]))
    }

    /// For each stretch of a loop between its meetings with `other`, a point that is `margin` clear of that, if it has one.
    fn probes(&self, (path, other): (usize, usize), margin: f64) -> impl Iterator<Item = Point> {
        let places = &self.meetings[&(path, other)];
        let next = places.iter().copied().skip(1).chain([places[0] + self.strands.paths[path].length()]);
        places.iter().zip(next).filter_map(move |(&at, next)| {
            let ray = self.strands.ray(Place { path, at }, Endpoint::End);
            let mut points = [0.5, 0.2, 0.8].into_iter().map(|share| ray.point(share * (next - at)));
            points.find(|&point| !self.region(other).is_near_edge(point, margin))
        })
    }

    /// Whether a loop meets itself round more than a sharp tip.
    fn is_tangled(&self, path: usize) -> bool {
        let places = self.meetings.get(&(path, path)).map_or(&[][..], Vec::as_slice);
        let ray = |at: f64| self.strands.ray(Place { path, at }, Endpoint::End);
        let is_wide = |pair: &[f64]| {
            let ray = ray(pair[0]);
            let way = pair[1] - pair[0];
            ray.point(way / 4.0).distance(ray.point(3.0 * way / 4.0)) > self.tolerance
        };
        places.windows(2).any(is_wide)
    }

    fn pieces(&self, path: usize) -> &'a [Piece] {
        &self.contours[path].pieces
    }
}

/// Whether any of these closed contours runs into another or across itself, as against touching.
pub fn overlap(drawing: &Drawing, members: &[usize], tolerance: f64) -> bool {
    let loops = Loops::new(drawing, members, tolerance);
    let runs_into = |&(path, other): &(usize, usize)| {
        let is_inside = |point: Point| loops.region(other).winding(point) != 0;
        let mut probes = loops.probes((path, other), tolerance).peekable();
        // A loop with no point clear of the other is a copy of it.
        if path == other { loops.is_tangled(path) } else { probes.peek().is_none() || probes.any(is_inside) }
    };
    loops.is_crowded || loops.meetings.keys().any(runs_into)
}

/// Loops that become one area.
struct Union {
    /// Their indices in the drawing.
    members: Vec<usize>,
    outlines: Vec<Outline>,
}

/// Unites the closed cuts of each style that cross. Returns how many outlines that changed.
pub fn weld_outlines(drawing: &mut Drawing, tolerance: f64) -> Result<usize, Fault> {
    let mut styles = loops_by_style(drawing, |contour| !drawing.is_mark(contour));
    // Painting has already united fills with each other.
    styles.retain(|members| members.iter().any(|&index| drawing.contours[index].fill.is_none()));
    let of_style = |members: &Vec<usize>| outline_unions(&Loops::new(drawing, members, tolerance), members);
    let unions = parallel::flat_map(Grain::Coarse, &styles, of_style);
    Ok(replace(drawing, unions.into_iter().collect::<Result<_, _>>()?))
}

fn outline_unions(loops: &Loops, members: &[usize]) -> Vec<Result<Union, Fault>> {
    if loops.is_crowded {
        return vec![Err(Fault::TooManyCrossings(loops.pieces(0)[0].start()))];
    }
    // Parts with a common edge may overlap by a slip, and stay two.
    let margin = loops.tolerance.max(Tolerances::new(loops.tolerance).slip);
    let crosses = |&(path, other): &(usize, usize)| {
        let sides = || loops.probes((path, other), margin).map(|point| loops.region(other).winding(point) != 0);
        if path == other { loops.is_tangled(path) } else { sides().collect::<BTreeSet<bool>>().len() == 2 }
    };
    let crossing: BTreeSet<(usize, usize)> =
        loops.meetings.keys().copied().filter(crosses).flat_map(|(a, b)| [(a, b), (b, a)]).collect();
    let mut sets = Sets::new(members.len());
    for &(path, other) in &crossing {
        sets.unite(path, other);
    }
    let union = |cluster: Vec<usize>| {
        // An outline of the cluster goes with the holes in it that something else crosses.
        let regions: Vec<&Region> = cluster.iter().map(|&path| loops.region(path)).collect();
        let nests = nests(&regions, loops.tolerance, |a, b| !crossing.contains(&(cluster[a], cluster[b])));
        let mut parts: BTreeMap<usize, Vec<(usize, Vec<Piece>)>> = BTreeMap::new();
        for (own, nest) in nests.iter().enumerate() {
            let outline = nest.parent.filter(|_| nest.depth % 2 == 1);
            let mut pieces = loops.pieces(cluster[own]).to_vec();
            if (regions[own].area > 0.0) == outline.is_some() {
                reverse_path(&mut pieces);
            }
            parts.entry(outline.unwrap_or(own)).or_default().push((members[cluster[own]], pieces));
        }
        let areas = parts.values().map(|part| Area {
            loops: part.iter().map(|(_, pieces)| &pieces[..]).collect(),
            rule: if part.len() > 1 { FillRule::Positive } else { FillRule::NonZero },
        });
        Ok(Union {
            members: parts.values().flatten().map(|&(index, _)| index).collect(),
            outlines: unite(&areas.collect::<Vec<_>>(), loops.tolerance)?,
        })
    };
    let mut clusters = sets.into_groups();
    clusters.retain(|cluster| cluster.len() > 1 || crossing.contains(&(cluster[0], cluster[0])));
    parallel::map(Grain::Coarse, clusters, union)
}

/// Puts each union in the place of its members. Returns how many of those went.
fn replace(drawing: &mut Drawing, unions: Vec<Union>) -> usize {
    let new_shapes = drawing.unused_shape()..;
    let mut gone = Vec::new();
    let mut error = 0.0f64;
    for (Union { members, outlines }, shape) in unions.into_iter().zip(new_shapes) {
        let mut template = drawing.contours[members[0]].with_pieces(Vec::new());
        template.fill = template.fill.map(|fill| Fill { shape, rule: FillRule::NonZero, ..fill });
        gone.extend(members);
        error = outlines.iter().map(|outline| outline.error).fold(error, f64::max);
        drawing.contours.extend(outlines.into_iter().map(|outline| template.with_pieces(outline.pieces)));
    }
    drawing.drop_contours(gone.iter().copied());
    drawing.spent += error;
    gone.len()
}
