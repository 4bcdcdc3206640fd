//! A short way between two points that keeps off some regions.
//!
//! The way bends only at the corners of a polygon round each region. Regions are taken into account as the way meets
//! them, so that the work depends on those few, and not on all.

use std::f64::consts::TAU;

use kurbo::{Point, Rect, Vec2};

use super::arc_seg::ArcSeg;
use super::intersect::segment_crossings;
use super::region::Region;
use super::vectors::rotate;

/// The polygon round a region has so many sides. With a multiple of four, it hugs an upright box.
const SIDES: usize = 12;
/// With more regions in the way than this, the way round is not short.
const MOST_OBSTACLES: usize = 12;
/// A way that enters a region by no more than this many mm only grazes it.
const GRAZE: f64 = 0.05;

/// Whether a straight line runs over a region.
pub fn runs_over(line: &ArcSeg, region: &Region) -> bool {
    if !line.bounds().overlaps(region.bounds) {
        return false;
    }
    let mut shares = vec![0.0, 1.0];
    region.edges_touching(line.bounds(), |edge| {
        shares.extend(segment_crossings(line, edge, 1e-9).map(|point| line.share_at(point)));
    });
    shares.sort_by(f64::total_cmp);
    let mut middles = shares.windows(2).map(|pair| line.point_at(pair[0].midpoint(pair[1])));
    middles.any(|point| region.winding(point) != 0 && !region.is_near_edge(point, GRAZE))
}

pub struct Detour {
    /// How far the way keeps from a region where it bends.
    pub clearance: f64,
    /// The way stays in this.
    pub bounds: Rect,
    pub longest: f64,
}

impl Detour {
    /// The points between the two `ends` at which the way bends. `obstacle` gives any region that a line runs over.
    pub fn find<'a>(&self, ends: [Point; 2], obstacle: impl Fn(&ArcSeg) -> Option<&'a Region>) -> Option<Vec<Point>> {
        let mut points = ends.to_vec();
        let mut known: Vec<&Region> = Vec::new();
        while known.len() <= MOST_OBSTACLES {
            let way = self.shortest_way(&points, &known)?;
            let Some(region) = way.windows(2).find_map(|pair| obstacle(&ArcSeg::line(pair[0], pair[1]))) else {
                return Some(way[1..way.len() - 1].to_vec());
            };
            points.extend(self.corners_round(region));
            // From a bay of the piece that was just cut, the corners may all be out of sight or far round.
            if region.is_near_edge(ends[0], self.clearance) {
                points.extend(self.beside_tips(region));
            }
            known.push(region);
        }
        None
    }

    fn corners_round(&self, region: &Region) -> impl Iterator<Item = Point> {
        let origin = region.bounds.center();
        let normal = |side: usize| Vec2::from_angle(TAU * side as f64 / SIDES as f64);
        let reaches: [f64; SIDES] = std::array::from_fn(|side| {
            let turned = |point: Point| rotate(point - origin, Vec2::new(normal(side).x, -normal(side).y)).to_point();
            let reach =
                |edge: &ArcSeg| ArcSeg { start: turned(edge.start), end: turned(edge.end), ..*edge }.bounds().x1;
            region.edges().iter().map(reach).fold(f64::NEG_INFINITY, f64::max) + self.clearance
        });
        let Rect { x0, y0, x1, y1 } = self.bounds;
        (0..SIDES).map(move |side| {
            let next = (side + 1) % SIDES;
            let across = normal(side).turn_90() * reaches[next] - normal(next).turn_90() * reaches[side];
            let corner = origin + across / normal(side).cross(normal(next));
            Point::new(corner.x.clamp(x0, x1), corner.y.clamp(y0, y1))
        })
    }

    /// For each side of the polygon, a point just beyond the vertex that reaches farthest toward it.
    fn beside_tips(&self, region: &Region) -> impl Iterator<Item = Point> {
        let tips = (0..SIDES).filter_map(|side| {
            let normal = Vec2::from_angle(TAU * side as f64 / SIDES as f64);
            let reach = |vertex: &Point| vertex.to_vec2().dot(normal);
            let tip = region.edges().iter().map(|edge| edge.start).max_by(|a, b| reach(a).total_cmp(&reach(b)))?;
            Some(tip + normal * self.clearance)
        });
        tips.filter(|&point| self.bounds.contains(point))
    }

    /// From the first of the `points` to the second, through any of the others, by the A* search.
    fn shortest_way(&self, points: &[Point], obstacles: &[&Region]) -> Option<Vec<Point>> {
        const GOAL: usize = 1;
        // For each point, the length of the best way to it so far, and the point before.
        let mut best = vec![(f64::INFINITY, 0); points.len()];
        best[0].0 = 0.0;
        let mut open: Vec<usize> = (0..points.len()).collect();
        loop {
            let promise = |point: usize| best[point].0 + points[point].distance(points[GOAL]);
            let place = (0..open.len()).min_by(|&a, &b| promise(open[a]).total_cmp(&promise(open[b])))?;
            let own = open.swap_remove(place);
            if promise(own) > self.longest {
                return None;
            }
            if own == GOAL {
                let back = std::iter::successors(Some(GOAL), |&point| (point != 0).then(|| best[point].1));
                let mut way: Vec<Point> = back.map(|point| points[point]).collect();
                way.reverse();
                return Some(way);
            }
            for &next in &open {
                let line = ArcSeg::line(points[own], points[next]);
                let length = best[own].0 + line.length();
                let is_better = length < best[next].0 && length + line.end.distance(points[GOAL]) <= self.longest;
                if is_better && !obstacles.iter().any(|region| runs_over(&line, region)) {
                    best[next] = (length, own);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(x: f64, y: f64) -> Region {
        let corners = [(x, y), (x + 10.0, y), (x + 10.0, y + 10.0), (x, y + 10.0)].map(Point::from);
        Region::of_arcs([(0..4).map(|side| ArcSeg::line(corners[side], corners[(side + 1) % 4]))])
    }

    #[test]
    fn a_way_leaves_the_bay_behind_an_arrowhead_past_its_barb() {
        let corners =
            [(0.0, 60.0), (0.0, 30.0), (-200.0, 30.0), (-200.0, -30.0), (0.0, -30.0), (0.0, -60.0), (90.0, 0.0)];
        let arrow =
            Region::of_arcs([(0..7).map(|side| ArcSeg::line(corners[side].into(), corners[(side + 1) % 7].into()))]);
        let detour = Detour { clearance: 1.0, bounds: Rect::new(-300.0, -300.0, 300.0, 300.0), longest: 200.0 };
        let ends = [Point::new(0.0, 45.0), Point::new(150.0, 45.0)];
        assert!(detour.find(ends, |line| runs_over(line, &arrow).then_some(&arrow)).unwrap()[0].y > 60.0);
    }

    #[test]
    fn a_way_goes_round_by_the_nearer_side_unless_that_is_too_long_or_out_of_bounds() {
        let squares = [square(0.0, 0.0), square(20.0, -3.0)];
        let find = |longest: f64, top: f64| {
            let detour = Detour { clearance: 1.0, bounds: Rect::new(-50.0, -50.0, 50.0, top), longest };
            let obstacle = |line: &ArcSeg| squares.iter().find(|region| runs_over(line, region));
            detour.find([Point::new(0.0, 7.0), Point::new(35.0, 4.0)], obstacle)
        };
        assert!(find(60.0, 50.0).unwrap().iter().all(|bend| bend.y > 7.0));
        assert!(find(80.0, 8.0).unwrap().iter().any(|bend| bend.y < 0.0));
        assert_eq!(find(36.0, 50.0), None);
    }
}
