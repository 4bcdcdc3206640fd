//! The path at a fixed distance from a loop, and the proof that it is.

use std::f64::consts::PI;

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};
use kurbo::Point;
use smallvec::SmallVec;

use crate::error::unless_it_panics;
use crate::geometry::{
    ArcSeg, Area, FillRule, Piece, Region, combine, distance_between, reverse_path, split_arcs, turn,
};

/// Where a segment of a result is measured.
const SHARES: [f64; 4] = [0.0, 0.25, 0.5, 0.75];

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

impl Offset {
    pub fn new(mut pieces: Vec<Piece>, is_hole: bool, distance: f64, slack: f64) -> Self {
        split_arcs(&mut pieces, |arc| arc.bulge.abs() > 1.0);
        Self { region: Region::new([&pieces[..]], slack), is_hole, distance, slack }
    }

    /// The offset, or a place at which no sound one was found. Segments below `shortest` are taken out where that
    /// moves nothing.
    pub fn cuts(&self, shortest: f64) -> Result<Cuts, Point> {
        let mut best = Err(self.region.edges().first().map_or(Point::ZERO, |edge| edge.start));
        // A slot of just the kerf's width makes paths that coincide, which a nudge parts.
        let attempts = |nudge| [Self::by_slices, Self::by_union].map(|attempt| (nudge, attempt));
        for (nudge, attempt) in [0.0, -0.4, 0.4].into_iter().flat_map(attempts) {
            let Some(mut loops) = attempt(self, self.distance + nudge * self.slack) else { continue };
            for arcs in &mut loops {
                absorb_specks(arcs, shortest, self.slack / 4.0);
            }
            match self.verified(loops) {
                Ok(cuts) if cuts.missed_slots.is_empty() || cuts.loops.is_empty() => return Ok(cuts),
                result => best = best.or(result),
            }
        }
        best
    }

    fn by_slices(&self, distance: f64) -> Option<Vec<Vec<ArcSeg>>> {
        let (origin, mut polyline) = (self.region.bounds.center(), Polyline::new_closed());
        for edge in self.region.edges() {
            polyline.add(edge.start.x - origin.x, edge.start.y - origin.y, edge.bulge);
        }
        let results = unless_it_panics(|| {
            let mut options = PlineOffsetOptions::new();
            options.pos_equal_eps = self.slack / 50.0;
            options.offset_dist_eps = self.slack / 5.0;
            polyline.parallel_offset_opt(-distance, &options)
        });
        let arcs = |result: &Polyline| {
            let place = |x: f64, y: f64| Point::new(x + origin.x, y + origin.y);
            let arcs = result.iter_segments().map(|(a, b)| ArcSeg {
                start: place(a.x, a.y),
                end: place(b.x, b.y),
                bulge: a.bulge,
            });
            result.is_closed().then(|| arcs.filter(|arc| arc.start != arc.end).collect())
        };
        results?.iter().map(arcs).collect()
    }

    /// Slower, but it also takes a loop that crosses itself: adds the band that the edges sweep to the material.
    fn by_union(&self, distance: f64) -> Option<Vec<Vec<ArcSeg>>> {
        let own: Vec<Piece> = self.region.edges().iter().copied().map(Piece::from).collect();
        let backward: Vec<ArcSeg> = self.region.edges().iter().rev().map(|edge| edge.reversed()).collect();
        let sides = [self.region.edges(), &backward].map(|edges| untrimmed_offset(edges, distance, self.slack / 200.0));
        let areas =
            [vec![&own[..]], vec![&sides[0][..], &sides[1]]].map(|loops| Area { loops, rule: FillRule::NonZero });
        let keeps = |filled: &[usize]| if self.is_hole { filled == [0] } else { !filled.is_empty() };
        let arcs = |mut pieces: Vec<Piece>| {
            if self.is_hole {
                reverse_path(&mut pieces);
            }
            pieces.iter().flat_map(|piece| piece.spans(self.slack / 4.0)).map(|span| span.arc).collect()
        };
        Some(combine(&areas, keeps, self.slack / 50.0)?.loops.into_iter().map(arcs).collect())
    }

    /// The middle of the cut fits wherever all edges are farther than this.
    fn tightest(&self) -> f64 {
        self.distance - self.slack / 100.0
    }

    fn is_waste(&self, point: Point) -> bool {
        (self.region.winding(point) != 0) == self.is_hole
    }

    /// Tells of a share of `edge` whether the middle of the cut can be half a kerf beside it.
    pub fn reach_along(&self, edge: &ArcSeg) -> impl Fn(f64) -> bool {
        let (mut near, width) = (SmallVec::<[ArcSeg; 8]>::new(), 2.0 * self.distance);
        self.region.edges_touching(edge.bounds().inflate(width, width), |other| {
            // Only an edge that curves round the waste can be in its own way.
            if !edge.is_clear_of(other, width) && (other != edge || edge.curvature() * self.distance < -0.99) {
                near.push(*other);
            }
        });
        move |share| {
            let point = edge.point_at(share) - edge.tangent_at(share).turn_90() * self.distance;
            near.iter().all(|other| other.distance_to(point) > self.tightest())
        }
    }

    /// Each loop is closed, in the waste and at the distance all along, and none is missing.
    fn verified(&self, loops: Vec<Vec<ArcSeg>>) -> Result<Cuts, Point> {
        let (least, most) = (self.distance - self.slack, self.distance + self.slack);
        for arcs in loops.iter().filter(|arcs| !arcs.is_empty()) {
            for (arc, next) in arcs.iter().zip(arcs.iter().cycle().skip(1)) {
                let is_too_near = |edge: &ArcSeg| !arc.is_clear_of(edge, least) && distance_between(arc, edge) < least;
                let is_clear = !self.region.any_edge_touching(arc.bounds().inflate(least, least), is_too_near);
                let is_near = |&share: &f64| self.region.is_near_edge(arc.point_at(share), most);
                if arc.end != next.start || !is_clear || !SHARES.iter().all(is_near) {
                    return Err(arc.midpoint());
                }
            }
            if !self.is_waste(arcs[0].midpoint()) {
                return Err(arcs[0].midpoint());
            }
        }
        let cut = Region::of_arcs(loops.iter().map(|arcs| arcs.iter().copied()));
        let mut missed_slots = Vec::new();
        for edge in self.region.edges() {
            let (middle, left) = (edge.midpoint(), edge.mid_tangent().turn_90());
            // Past a place where the loop crosses itself, the waste is on its left.
            for side in [-left, left] {
                let (beside, farther) = (middle + side * self.distance, middle + side * (most + self.slack));
                let has_room = || !self.region.is_near_edge(beside, self.tightest()) && self.is_waste(beside);
                if !cut.is_near_edge(beside, 2.0 * self.slack) && has_room() {
                    if !self.region.is_near_edge(farther, most + 0.99 * self.slack) {
                        return Err(middle);
                    }
                    missed_slots.push(beside);
                }
            }
        }
        Ok(Cuts { loops, missed_slots })
    }
}

/// The path on the right of a loop: round each left turn, and through the corner of each right turn. Together with that
/// of the reversed loop, it winds round all that is within `distance`. Separate strips and discs would graze each
/// other, which slows the sweep. Nothing in it is shorter than `least`.
fn untrimmed_offset(edges: &[ArcSeg], distance: f64, least: f64) -> Vec<Piece> {
    let mut path = Vec::new();
    for (edge, next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
        let (own, onward) = (to_the_right(edge, distance), to_the_right(next, distance).start);
        let tangents = [edge.end_tangent(), next.start_tangent()];
        let [start, end] = tangents.map(|tangent| edge.end - tangent.turn_90() * distance);
        let angle = turn(tangents[0], tangents[1]);
        path.push(own);
        if angle.abs() * distance < least {
            path.push(ArcSeg::line(own.end, onward));
        } else if angle > 0.0 || (PI + angle) * distance < least {
            let corner = ArcSeg { start, end, bulge: (angle.abs() / 4.0).tan() };
            path.extend([ArcSeg::line(own.end, start), corner, ArcSeg::line(end, onward)]);
        } else {
            path.extend([ArcSeg::line(own.end, edge.end), ArcSeg::line(edge.end, onward)]);
        }
    }
    path.into_iter().filter(|arc| arc.chord().hypot() >= least).map(Piece::from).collect()
}

/// The arc at `distance` beside `edge`. On the inside of a tight one, that is its centre.
fn to_the_right(edge: &ArcSeg, distance: f64) -> ArcSeg {
    if edge.curvature() * distance <= -1.0 {
        return ArcSeg::line(edge.center(), edge.center());
    }
    let [start, end] = [edge.start_tangent(), edge.end_tangent()].map(|tangent| tangent.turn_90() * distance);
    ArcSeg { start: edge.start - start, end: edge.end - end, ..*edge }
}

/// The round corner at a slight break is far shorter than any step of a machine. Its neighbours meet at its middle
/// instead, if that is within `slack` of their lines or circles.
fn absorb_specks(arcs: &mut Vec<ArcSeg>, shortest: f64, slack: f64) {
    let (count, mut is_kept) = (arcs.len(), vec![true; arcs.len()]);
    for own in 0..count {
        let (neighbours, middle) = ([(own + count - 1) % count, (own + 1) % count], arcs[own].midpoint());
        let may_stretch = |&other: &usize| {
            let arc = &arcs[other];
            is_kept[other]
                && arc.length() > 4.0 * arcs[own].length()
                && arc.sweep().abs() < 1.5 * PI
                && arc.offset_of(middle).abs() <= slack
        };
        if count > 3 && arcs[own].length() < shortest && neighbours.iter().all(may_stretch) {
            let [before, after] = neighbours.map(|other| arcs[other]);
            arcs[neighbours[0]] =
                ArcSeg { end: middle, bulge: before.part(0.0, before.share_at(middle)).bulge, ..before };
            arcs[neighbours[1]] =
                ArcSeg { start: middle, bulge: after.part(after.share_at(middle), 1.0).bulge, ..after };
            is_kept[own] = false;
        }
    }
    let mut is_kept = is_kept.into_iter();
    arcs.retain(|_| is_kept.next().unwrap_or(true));
}
