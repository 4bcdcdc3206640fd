//! A connected piece of a fill, and how the thin ones are found in a drawing.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use arcwise_geom::{
    ArcSeg, Area, Fault, FillRule, Index, PairSearch, Piece, Region, Sets, distance_between, nests, outlines_where,
    reverse_path, segment_crossings,
};
use kurbo::Point;

use crate::Drawing;
use crate::mend::seams::{touching_distance, union_fineness, unite};

/// How closely a fill's curves are followed, as a share of the distance at which fills touch.
const ACCURACY: f64 = 0.01;
/// How far a centre line may be from the middle before the fit, as a share of the same.
const LEEWAY: f64 = 0.1;

/// Junctions add area but no edges, so a close grid looks up to this many times as wide as its lines are.
const CROWDED: f64 = 2.0;

/// An outline with its holes.
pub struct Body {
    /// Each has the fill on its left.
    pub loops: Vec<Vec<Piece>>,
    pub region: Region,
    pub accuracy: f64,
    pub leeway: f64,
}

/// Fills of one layer and colour that touch. They are replaced together or not at all.
pub struct Patch {
    /// Indices in the drawing.
    pub contours: Vec<usize>,
    pub bodies: Vec<Body>,
}

impl Body {
    pub fn new(loops: Vec<Vec<Piece>>, tolerance: f64) -> Self {
        let accuracy = ACCURACY * touching_distance(tolerance);
        let region = Region::new(loops.iter().map(Vec::as_slice), accuracy);
        Self { loops, region, accuracy, leeway: LEEWAY * touching_distance(tolerance) }
    }

    /// That of a long strip with the same area and perimeter.
    pub fn mean_width(&self) -> f64 {
        2.0 * self.region.area / self.region.perimeter()
    }

    /// False if it has more area than lies within half of `width` of its edges.
    fn may_be_within(&self, width: f64) -> bool {
        let half = width / 2.0;
        let holes = (self.loops.len() - 1) as f64;
        self.region.area <= self.region.perimeter() * half + holes * PI * half * half
    }

    /// True only if a disc of this `diameter` fits in it. Just a few places are tried, each against an edge.
    pub fn plainly_holds_disc(&self, diameter: f64) -> bool {
        const TRIES: usize = 64;
        /// The disc stands this many radii from that edge, so that a slight bend in it is not in the way.
        const STANDOFF: f64 = 1.1;
        let radius = diameter / 2.0;
        let edges = self.region.edges();
        edges.iter().step_by(edges.len() / TRIES + 1).any(|edge| {
            let center = edge.midpoint() + edge.mid_tangent().turn_90() * (STANDOFF * radius);
            !self.region.is_near_edge(center, radius) && self.region.winding(center) != 0
        })
    }

    /// How wide it is across its edges, at places that are spread along them. None where it is wider than `widest`.
    pub fn widths(&self, widest: f64) -> Vec<Option<f64>> {
        const PLACES: usize = 512;
        let width_at = |(edge, share): (&ArcSeg, f64)| {
            let (from, inward) = (edge.point_at(share), edge.tangent_at(share).turn_90());
            let across = ArcSeg::line(from + inward * self.leeway, from + inward * widest);
            self.crossings(&across).iter().map(|to| to.distance(from)).reduce(f64::min)
        };
        self.region.spread_places(PLACES).map(width_at).collect()
    }

    /// Where `arc` crosses its edges.
    pub fn crossings(&self, arc: &ArcSeg) -> Vec<Point> {
        // Without slack, an arc could slip out between two edges.
        const SLACK: f64 = 1e-9;
        let mut crossings = Vec::new();
        self.region.edges_touching(arc.bounds().inflate(SLACK, SLACK), |edge| {
            crossings.extend(segment_crossings(arc, edge, SLACK));
        });
        crossings
    }
}

/// The fills that may be nowhere wider than `width`, of the contours that are `wanted`. They have to be painted, so
/// that the loops of a shape do not cross.
pub fn thin_patches(
    drawing: &Drawing,
    wanted: impl Fn(usize) -> bool,
    width: f64,
    tolerance: f64,
) -> Result<Vec<Patch>, Fault> {
    let mut shapes: BTreeMap<(u64, u32), Vec<usize>> = BTreeMap::new();
    for (index, contour) in drawing.contours.iter().enumerate() {
        if let Some(fill) = contour.fill.filter(|_| wanted(index) && contour.lock.is_none() && !contour.is_dot()) {
            shapes.entry((contour.mending_group(), fill.shape)).or_default().push(index);
        }
    }
    let mut thin: Vec<(Vec<usize>, Body)> = Vec::new();
    for contours in shapes.values() {
        let loops: Vec<&[Piece]> = contours.iter().map(|&index| &drawing.contours[index].pieces[..]).collect();
        for (members, body) in bodies_of(&loops, tolerance) {
            if body.may_be_within(CROWDED * width) {
                thin.push((members.iter().map(|&member| contours[member]).collect(), body));
            }
        }
    }
    let groups: Vec<u64> = thin.iter().map(|(contours, _)| drawing.contours[contours[0]].mending_group()).collect();
    let bodies: Vec<&Body> = thin.iter().map(|(_, body)| body).collect();
    let clusters = touching(&bodies, &groups, touching_distance(tolerance));
    let mut thin: Vec<_> = thin.into_iter().map(Some).collect();
    let patch = |cluster: Vec<usize>| {
        let (contours, bodies): (Vec<_>, Vec<_>) = cluster.iter().filter_map(|&index| thin[index].take()).unzip();
        Ok(Patch { contours: contours.concat(), bodies: united(bodies, tolerance)? })
    };
    clusters.into_iter().map(patch).collect()
}

/// Nests loops that do not cross. Each body comes with the indices of its loops.
fn bodies_of(loops: &[&[Piece]], tolerance: f64) -> Vec<(Vec<usize>, Body)> {
    let accuracy = ACCURACY * touching_distance(tolerance);
    let regions: Vec<Region> = loops.iter().map(|&pieces| Region::new([pieces], accuracy)).collect();
    let nests = nests(&regions.iter().collect::<Vec<_>>(), 2.0 * accuracy, |_, _| true);
    let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, nest) in nests.iter().enumerate() {
        members.entry(nest.parent.filter(|_| nest.depth % 2 == 1).unwrap_or(index)).or_default().push(index);
    }
    let body = |(outline, members): (usize, Vec<usize>)| {
        let turned = |&index: &usize| {
            let mut pieces = loops[index].to_vec();
            if (regions[index].area > 0.0) != (index == outline) {
                reverse_path(&mut pieces);
            }
            pieces
        };
        let body = Body::new(members.iter().map(turned).collect(), tolerance);
        (members, body)
    };
    members.into_iter().map(body).collect()
}

/// The sets of bodies that are of one group and within `distance` of each other.
fn touching(bodies: &[&Body], groups: &[u64], distance: f64) -> Vec<Vec<usize>> {
    const MOST_PARTNERS: usize = 32;
    let boxes = Index::new(bodies.iter().map(|body| body.region.bounds.inflate(distance, distance)));
    let edges = |(own, body): (usize, &&Body)| {
        let is_by_another = |edge: &&ArcSeg| boxes.any_touching(edge.bounds(), |other| other != own);
        Vec::from_iter(body.region.edges().iter().filter(is_by_another).map(|&edge| (own, edge)))
    };
    let (owners, segments): (Vec<usize>, Vec<ArcSeg>) = bodies.iter().enumerate().flat_map(edges).unzip();
    let search = PairSearch {
        segments: &segments,
        distance,
        is_active: &|_| true,
        accepts: |a: usize, b: usize| {
            owners[a] != owners[b] && distance_between(&segments[a], &segments[b]) <= distance
        },
        most_partners: |_| MOST_PARTNERS,
    };
    let mut sets = Sets::new(bodies.len());
    // In a crowd, each is still paired with the earliest, which makes them one set.
    for (a, b) in search.pairs_within(|segment| groups[owners[segment]]).unwrap_or_else(|crowded| crowded.partial) {
        sets.unite(owners[a as usize], owners[b as usize]);
    }
    sets.into_groups()
}

/// A single body goes through this too, as painting leaves a loop that crosses itself by no more than a hair.
fn united(bodies: Vec<Body>, tolerance: f64) -> Result<Vec<Body>, Fault> {
    let areas: Vec<Area> = bodies
        .iter()
        .map(|body| Area { loops: body.loops.iter().map(Vec::as_slice).collect(), rule: FillRule::Positive })
        .collect();
    let outlines = match bodies.len() {
        1 => outlines_where(&areas, |_| true, union_fineness(tolerance)).unwrap_or_default(),
        _ => unite(&areas, tolerance)?,
    };
    let loops: Vec<&[Piece]> = outlines.iter().map(|outline| &outline.pieces[..]).collect();
    // The two sides of a mere sliver cancel. It is then traced as it is drawn.
    Ok(if loops.is_empty() { bodies } else { bodies_of(&loops, tolerance).into_iter().map(|(_, body)| body).collect() })
}
