//! What lies at the ends of paths, and across the way from them.

use kurbo::Point;

use super::arc_seg::ArcSeg;
use super::clusters::{Spot, each_cluster, shorten_at_stars};
use super::pairs::PairSearch;
use super::piece::Endpoint;
use super::strands::{LEAST_DETOUR, Place, Strands};

/// In a crowd of paths, a probe finds so many at most.
const MOST_HITS: usize = 8;

/// The end of a path, at its point.
pub type PathEnd = Spot<(usize, Endpoint)>;

impl Strands<'_> {
    /// The ends of open paths that are farther than `meets` from every other end.
    pub fn unpaired_ends(&self, meets: f64) -> Vec<PathEnd> {
        let open = (0..self.paths.len()).filter(|&path| !self.is_closed[path]);
        let spot = |path, end| Spot { point: self.point_at(self.place_of_end(path, end)), group: 0, id: (path, end) };
        let mut ends: Vec<PathEnd> = open.flat_map(|path| Endpoint::BOTH.map(|end| spot(path, end))).collect();
        let mut lone = Vec::new();
        each_cluster(&mut ends, meets, &mut |cluster| {
            if let [only] = cluster {
                lone.push(*only);
            }
        });
        lone
    }

    /// The ends of open paths that are farther than `meets` from every path.
    pub fn lone_ends(&self, meets: f64) -> Vec<PathEnd> {
        let lone = self.unpaired_ends(meets);
        let rests = self.nearest_places(&lone, meets);
        lone.into_iter().zip(rests).filter(|(_, rest)| rest.is_none()).map(|(end, _)| end).collect()
    }

    /// For each end, the nearest place within `reach`, but for those that only lead up to it.
    pub fn nearest_places(&self, ends: &[PathEnd], reach: f64) -> Vec<Option<Place>> {
        let is_elsewhere = |end: usize, place: Place| {
            let (path, which) = ends[end].id;
            place.path != path || self.way_between([place, self.place_of_end(path, which)]) > LEAST_DETOUR * reach
        };
        self.nearest_to(&ends.iter().map(|end| end.point).collect::<Vec<_>>(), reach, is_elsewhere)
    }

    /// For each point, the nearest place within `reach` that `admits`, which is told the point's index.
    pub fn nearest_to(
        &self,
        points: &[Point],
        reach: f64,
        admits: impl Fn(usize, Place) -> bool,
    ) -> Vec<Option<Place>> {
        let probes: Vec<ArcSeg> = points.iter().map(|&point| ArcSeg::line(point, point)).collect();
        let foot = |probe: usize, leg: &ArcSeg| {
            (leg.distance_to(points[probe]) <= reach).then(|| leg.nearest_to(points[probe]))
        };
        let mut nearest: Vec<Option<Place>> = vec![None; points.len()];
        for (probe, place) in self.hits(&probes, reach, foot) {
            let distance = |place: Place| self.point_at(place).distance(points[probe]);
            if admits(probe, place) && nearest[probe].is_none_or(|best| distance(place) < distance(best)) {
                nearest[probe] = Some(place);
            }
        }
        nearest
    }

    /// Each probe's index with a place that it meets. `hit` is asked of a probe and a leg within
    /// `near`, and gives the point at which they meet.
    pub fn hits(
        &self,
        probes: &[ArcSeg],
        near: f64,
        hit: impl Fn(usize, &ArcSeg) -> Option<Point> + Sync,
    ) -> Vec<(usize, Place)> {
        if probes.is_empty() {
            return Vec::new();
        }
        let legs = self.legs();
        let mut segments: Vec<ArcSeg> = legs.iter().map(|(_, leg)| leg.span.arc).collect();
        shorten_at_stars(&mut segments, |_| 0, |count| count as f64 * near);
        segments.extend(probes);
        let place = |leg: usize, probe: usize| {
            let &(path, leg) = legs.get(leg)?;
            let probe = probe.checked_sub(legs.len())?;
            Some((probe, Place { path, at: leg.place_of(hit(probe, &leg.span.arc)?) }))
        };
        let search = PairSearch {
            segments: &segments,
            distance: near,
            is_active: &|index| index >= legs.len(),
            accepts: |leg, probe| place(leg, probe).is_some(),
            most_partners: |_| MOST_HITS,
        };
        // Whatever a probe hits in a crowd is within reach, if not the nearest.
        let pairs = search.pairs().unwrap_or_else(|crowded| crowded.partial);
        pairs.into_iter().filter_map(|(leg, probe)| place(leg as usize, probe as usize)).collect()
    }
}
