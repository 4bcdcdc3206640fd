//! Places where the output has to keep closer to the input than the tolerance asks, so as not to cross a neighbour.

use arcwise_geom::{ArcSeg, Index, Pose, Stray, Track};
use kurbo::{Point, Rect};

/// How many points of an arc are measured in each pinch.
const PROBES: usize = 9;

#[derive(Clone, Copy, Debug)]
pub struct Pinch {
    pub center: Point,
    pub radius: f64,
    /// The deviation that is allowed within the radius.
    pub room: f64,
}

pub struct Pinches {
    list: Vec<Pinch>,
    index: Index,
}

impl Pinches {
    pub fn new(list: Vec<Pinch>) -> Self {
        let square = |pinch: &Pinch| Rect::from_center_size(pinch.center, (2.0 * pinch.radius, 2.0 * pinch.radius));
        Self { index: Index::new(list.iter().map(square)), list }
    }

    pub fn list(&self) -> &[Pinch] {
        &self.list
    }

    /// Those whose boxes touch `area`.
    pub fn touching(&self, area: Rect) -> Vec<Pinch> {
        let mut found = Vec::new();
        self.index.touching(area, |index| found.push(self.list[index]));
        found
    }

    /// The least room of the pinches that come within `reach` of `point`.
    pub fn room_near(&self, point: Point, reach: f64) -> f64 {
        let mut room = f64::INFINITY;
        self.index.near(point, reach, |index| {
            let pinch = &self.list[index];
            if pinch.center.distance(point) <= pinch.radius + reach {
                room = room.min(pinch.room);
            }
        });
        room
    }

    /// Fails where `arc` is seen to leave a pinch's room. Samples will do, as the result is searched for crossings again.
    pub fn admit(&self, arc: &ArcSeg, track: &Track, (from, to): (f64, f64)) -> Result<(), Stray> {
        let mut stray = None;
        self.index.any_touching(arc.bounds(), |index| {
            let pinch = &self.list[index];
            if arc.distance_to(pinch.center) > pinch.radius {
                return false;
            }
            let middle = arc.share_at(pinch.center);
            let spread = pinch.radius / arc.length();
            let [first, last] = [middle - spread, middle + spread].map(|share| share.clamp(0.0, 1.0));
            let shares = (0..PROBES).map(|i| first + (last - first) * i as f64 / (PROBES - 1) as f64);
            for share in shares.chain([middle.clamp(0.0, 1.0)]) {
                let pose = Pose { point: arc.point_at(share), tangent: arc.tangent_at(share) };
                if pose.point.distance(pinch.center) > pinch.radius {
                    continue;
                }
                let at = track.passing(pose, (from, to), from + (to - from) * share, pinch.room / 10.0);
                if arc.offset_of(track.point(at)).abs() > pinch.room {
                    stray = Some(Stray(at));
                    return true;
                }
            }
            false
        });
        stray.map_or(Ok(()), Err)
    }
}
