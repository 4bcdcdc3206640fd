//! The path at a fixed distance from a loop.
//!
//! `slices`, `trimming` and `union` only propose loops. The first is `cavalier_contours`, and the others are for the
//! loops that it fails on. They are tried in turn until a result passes `Offset::verified`. That proves that no segment
//! is too near to the loop. That none is too far, and that no loop is missing, it only samples.

mod nearby;
mod raw;
mod slices;
mod specks;
mod trimming;
mod union;

use std::f64::consts::FRAC_1_SQRT_2;

use arcwise_geom::{ArcSeg, Piece, Region, distance_between, meeting_points, split_arcs, turns_within};
use kurbo::{Point, Rect};
use nearby::Nearby;
use raw::round_corner;
use slices::sliced_offset;
use smallvec::SmallVec;
use specks::absorb_specks;
use trimming::{Sides, Trimmed, trimmed_offset};
use union::united_offset;

/// What is added to the distance, in slacks. A slot of just the kerf's width makes paths that coincide, which a nudge
/// parts or closes. Less than half of the slack is used, as specks and linking need the rest.
const NUDGES: [f64; 3] = [0.0, -0.4, 0.4];
/// Taking out a speck may move the cut by this share of the slack.
const SPECK_MOVE: f64 = 0.25;
/// The cut fits into a gap that is too narrow by this share of the slack, as float noise makes it.
const SQUEEZE: f64 = 0.01;
/// An edge that bends round the waste is in its own way once half a kerf is nearly its radius: this share of it.
const TIGHT_BEND: f64 = 0.99;
/// In radians. A joint that turns by less takes under a millionth of the kerf from the room beside it.
const NO_KINK: f64 = 1e-3;
/// An edge with more than so many others in the way of its cut lies in a crowd, of which no list is made.
const CROWD: usize = 32;
/// A loop with more edges than this within half a kerf of one corner is not sliced.
const MOST_EDGES_TO_SLICE: usize = 64;

/// A loop with the waste on its right.
pub struct Offset {
    /// Of the loop, in arcs of at most half a turn.
    pub region: Region,
    /// A loop that crosses itself does not show that by its area.
    is_hole: bool,
    pub distance: f64,
    /// How far a result may be from the true offset.
    pub slack: f64,
}

pub struct Cuts {
    /// Each with the waste on its right.
    pub loops: Vec<Vec<ArcSeg>>,
    /// Places that the kerf only just fits into, and that no loop goes to.
    pub missed_slots: Vec<Point>,
}

#[derive(Clone, Copy)]
enum Way {
    Slices,
    Trimming(Sides),
    Union,
}

impl Offset {
    pub fn new(mut pieces: Vec<Piece>, is_hole: bool, distance: f64, slack: f64) -> Self {
        split_arcs(&mut pieces, |arc| arc.bulge.abs() > 1.0);
        Self { region: Region::new([&pieces[..]], slack), is_hole, distance, slack }
    }

    /// The offset, or a place at which no sound one was found. Segments below `shortest` are taken out where that
    /// moves nothing.
    pub fn cuts(&self, shortest: f64) -> Result<Cuts, Point> {
        let mut best = Err(self.region.edges().first().map_or(Point::ZERO, |edge| edge.start));
        let slices = (!self.has_crowded_corners()).then_some(Way::Slices);
        for way in slices.into_iter().chain([Way::Trimming(Sides::Right), Way::Trimming(Sides::Both), Way::Union]) {
            for nudge in NUDGES {
                let Some(mut loops) = self.proposal(way, self.distance + nudge * self.slack) else { continue };
                for arcs in &mut loops {
                    absorb_specks(arcs, shortest, SPECK_MOVE * self.slack);
                }
                match self.verified(loops) {
                    Ok(cuts) if cuts.missed_slots.is_empty() || cuts.loops.is_empty() => return Ok(cuts),
                    result => best = best.or(result),
                }
            }
        }
        best
    }

    /// Slicing lists each crossing of the untrimmed offset, and those grow with the square of the edges in a crowd.
    fn has_crowded_corners(&self) -> bool {
        let is_crowded = |edge: &ArcSeg| {
            let mut count = 0;
            self.region.any_edge_touching(square(edge.start, self.distance), |_| {
                count += 1;
                count > MOST_EDGES_TO_SLICE
            })
        };
        self.region.edges().len() > MOST_EDGES_TO_SLICE && self.region.edges().iter().any(is_crowded)
    }

    fn proposal(&self, way: Way, distance: f64) -> Option<Vec<Vec<ArcSeg>>> {
        match way {
            Way::Slices => sliced_offset(&self.region, distance, self.slack),
            Way::Trimming(sides) => self.trimmed(sides, distance),
            Way::Union => united_offset(self.region.edges(), self.is_hole, distance, self.slack),
        }
    }

    fn trimmed(&self, sides: Sides, distance: f64) -> Option<Vec<Vec<ArcSeg>>> {
        let Trimmed { mut loops, dead_ends } = trimmed_offset(self.region.edges(), sides, distance, self.slack);
        loops.retain(|arcs| self.is_waste(arcs[0].midpoint()));
        (!dead_ends.iter().any(|arc| self.is_waste(arc.midpoint()))).then_some(loops)
    }

    /// The middle of the cut fits wherever all edges are farther than this.
    fn tightest(&self) -> f64 {
        self.distance - SQUEEZE * self.slack
    }

    fn is_waste(&self, point: Point) -> bool {
        (self.region.winding(point) != 0) == self.is_hole
    }

    fn bends_tightly(&self, edge: &ArcSeg) -> bool {
        edge.curvature() * self.distance < -TIGHT_BEND
    }

    /// Whether one goes on from the other with no kink and no tight bend, so that neither is in the other's way.
    fn is_one_smooth_stretch(&self, [a, b]: [&ArcSeg; 2]) -> bool {
        let goes_on = |from: &ArcSeg, to: &ArcSeg| {
            from.only_adjoins(to) && turns_within(from.directions()[1], to.directions()[0], NO_KINK)
        };
        (goes_on(a, b) || goes_on(b, a)) && !self.bends_tightly(a) && !self.bends_tightly(b)
    }

    /// Tells of a share of `edge` whether the middle of the cut can be half a kerf beside it. If so, it also gives
    /// the share up to which that is sure to hold.
    pub fn reach_along(&self, edge: &ArcSeg) -> impl Fn(f64) -> Option<f64> {
        let beside = ArcSeg {
            start: edge.start - edge.start_tangent().turn_90() * self.distance,
            end: edge.end - edge.end_tangent().turn_90() * self.distance,
            bulge: edge.bulge,
        };
        let mut near = SmallVec::<[ArcSeg; 8]>::new();
        let around = beside.bounds().inflate(self.distance, self.distance);
        let is_in_crowd = self.region.any_edge_touching(around, |other| {
            let may_be_in_the_way = if other == edge {
                self.bends_tightly(edge)
            } else {
                !self.is_one_smooth_stretch([edge, other]) && !beside.keeps_away_from(other, self.tightest())
            };
            if may_be_in_the_way {
                near.push(*other);
            }
            near.len() > CROWD
        });
        let length = beside.length();
        move |share| {
            if near.is_empty() {
                return Some(f64::INFINITY);
            }
            let point = beside.point_at(share);
            let mut room = f64::INFINITY;
            for other in &near {
                room = room.min(other.distance_to(point) - self.tightest());
                if room <= 0.0 {
                    return None;
                }
            }
            if !is_in_crowd {
                return Some(share + room / length);
            }
            let is_in_the_way = |other: &ArcSeg| other.distance_to(point) <= self.tightest();
            // Nearly any edge in the square inside the circle will do, so that search ends at once.
            let radii = [FRAC_1_SQRT_2 * self.distance, self.distance];
            let has_edge_within = |radius: f64| self.region.any_edge_touching(square(point, radius), is_in_the_way);
            (!radii.into_iter().any(has_edge_within)).then_some(share)
        }
    }

    /// Checks that each loop is closed, lies in the waste and keeps the distance, and that none is missing.
    fn verified(&self, loops: Vec<Vec<ArcSeg>>) -> Result<Cuts, Point> {
        loops.iter().filter(|arcs| !arcs.is_empty()).try_for_each(|arcs| self.check_loop(arcs))?;
        let cut = Region::of_arcs(loops.iter().map(|arcs| arcs.iter().copied()));
        Ok(Cuts { missed_slots: self.missed_slots(&cut)?, loops })
    }

    fn check_loop(&self, arcs: &[ArcSeg]) -> Result<(), Point> {
        let least = self.distance - self.slack;
        let most = self.distance + self.slack;
        for (arc, next) in arcs.iter().zip(arcs.iter().cycle().skip(1)) {
            let [first, second] = arc.halves();
            // The points of the arc that no edge has yet been found near to.
            let mut adrift = SmallVec::from_buf([arc.start, first.midpoint(), second.start, second.midpoint()]);
            let mut too_near = None;
            self.region.any_edge_touching(arc.bounds().inflate(most, most), |edge| {
                if arc.is_clear_of(edge, most) {
                    return false;
                }
                adrift.retain(|point| edge.distance_to(*point) > most);
                let is_too_near = !arc.keeps_away_from(edge, least) && distance_between(arc, edge) < least;
                too_near = is_too_near.then(|| meeting_points(arc, edge, least).first().copied().unwrap_or(arc.start));
                is_too_near
            });
            if let Some(fault) = too_near.or((arc.end != next.start).then_some(arc.end)).or(adrift.first().copied()) {
                return Err(fault);
            }
        }
        if self.is_waste(arcs[0].midpoint()) { Ok(()) } else { Err(arcs[0].midpoint()) }
    }

    /// Looks beside each edge and each outer corner for a place where the cut fits, but does not go.
    /// If it only just fits, that is a slot; if there is room to spare, a loop is missing.
    fn missed_slots(&self, cut: &Region) -> Result<Vec<Point>, Point> {
        let nearby = Nearby::new(self.region.edges());
        let mut slots = Vec::new();
        for (own, edge) in nearby.edges.iter().enumerate() {
            let is_cut = |beside: Point| cut.is_near_edge(beside, 2.0 * self.slack);
            let takes_cut = |beside: Point| {
                let is_in_the_way = |other: &ArcSeg| other.distance_to(beside) <= self.tightest();
                !is_in_the_way(edge)
                    && !nearby.any_other(own, square(beside, self.distance), is_in_the_way)
                    && self.is_waste(beside)
            };
            let has_room_to_spare = |drawn: Point, beside: Point| {
                let spare = self.distance + 2.0 * self.slack;
                !self.region.is_near_edge(drawn.lerp(beside, spare / self.distance), spare - SQUEEZE * self.slack)
            };
            let middle = edge.midpoint();
            let left = edge.mid_tangent().turn_90() * self.distance;
            // Past a place where the loop crosses itself, the waste is on its left. Each side asks first what
            // nearly always rules it out.
            let on_the_right = Some(middle - left).filter(|&beside| !is_cut(beside) && takes_cut(beside));
            let on_the_left = Some(middle + left).filter(|&beside| takes_cut(beside) && !is_cut(beside));
            for beside in on_the_right.into_iter().chain(on_the_left) {
                if has_room_to_spare(middle, beside) {
                    return Err(middle);
                }
                slots.push(beside);
            }
            // Along a noisy loop, the cut touches nothing but corners.
            let next = &nearby.edges[(own + 1) % nearby.edges.len()];
            let beside = round_corner(edge, next, self.distance, self.slack).map(|corner| corner.midpoint());
            if beside.is_some_and(|beside| !is_cut(beside) && takes_cut(beside) && has_room_to_spare(edge.end, beside))
            {
                return Err(edge.end);
            }
        }
        Ok(slots)
    }
}

fn square(center: Point, radius: f64) -> Rect {
    Rect::from_points(center, center).inflate(radius, radius)
}
