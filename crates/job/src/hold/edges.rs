//! The segments of some paths, by their place.

use arcwise_geom::{ArcSeg, Index, Leg, Place, SAME_POINT, Strands, segment_crossings};
use kurbo::{Point, Vec2};

pub struct Edges<'a> {
    legs: Vec<(usize, &'a Leg)>,
    index: Index,
}

/// Where a straight line crosses a path.
#[derive(Clone, Copy)]
pub struct Hit {
    /// From the line's origin, which may be negative.
    pub distance: f64,
    pub place: Place,
    pub tangent: Vec2,
}

impl<'a> Edges<'a> {
    pub fn new(strands: &'a Strands) -> Self {
        let legs = strands.legs();
        Self { index: Index::new(legs.iter().map(|(_, leg)| leg.span.arc.bounds())), legs }
    }

    /// Whether `holds` is true of any leg, with its path, whose box is within `reach` of that of the `line`.
    pub fn any_near(&self, line: &ArcSeg, reach: f64, mut holds: impl FnMut(usize, &Leg) -> bool) -> bool {
        self.index.any_touching(line.bounds().inflate(reach, reach), |leg| holds(self.legs[leg].0, self.legs[leg].1))
    }

    /// The crossings between two distances from the `origin` along a unit `direction`, in order.
    pub fn hits(&self, origin: Point, direction: Vec2, [from, to]: [f64; 2]) -> Vec<Hit> {
        let line = ArcSeg::line(origin + direction * from, origin + direction * to);
        let mut hits = Vec::new();
        self.any_near(&line, SAME_POINT, |path, leg| {
            let arc = &leg.span.arc;
            hits.extend(segment_crossings(&line, arc, SAME_POINT).map(|point| Hit {
                distance: (point - origin).dot(direction),
                place: Place { path, at: leg.place_of(point) },
                tangent: arc.tangent_at(arc.share_at(point)),
            }));
            false
        });
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance).then(a.place.path.cmp(&b.place.path)));
        // Both segments of a vertex are hit.
        hits.dedup_by(|a, b| a.place.path == b.place.path && a.distance - b.distance <= 4.0 * SAME_POINT);
        hits
    }
}
