//! The path at a fixed distance from a loop, and the proof that it is.

use std::f64::consts::PI;
use std::panic::catch_unwind;

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};
use kurbo::Point;

use crate::geometry::{
    ArcSeg, Area, Circle, FillRule, Piece, Region, combine, distance_between, reverse_path, split_arcs,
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

impl Offset {
    pub fn new(mut pieces: Vec<Piece>, is_hole: bool, distance: f64, slack: f64) -> Self {
        split_arcs(&mut pieces, |arc| arc.bulge.abs() > 1.0);
        Self { region: Region::new([&pieces[..]], slack), is_hole, distance, slack }
    }

    /// The loops of the offset, each with the waste on its right; or a place at which no sound one was found.
    /// Segments below `shortest` are taken out where that moves nothing.
    pub fn loops(&self, shortest: f64) -> Result<Vec<Vec<ArcSeg>>, Point> {
        let mut fault = self.region.edges().first().map_or(Point::ZERO, |edge| edge.start);
        // A slot of just the kerf's width makes paths that coincide, which a nudge parts.
        for (nudge, attempt) in [0.0, 0.4, -0.4]
            .into_iter()
            .flat_map(|nudge| [Self::by_slices, Self::by_union].map(|attempt| (nudge, attempt)))
        {
            let Some(mut loops) = attempt(self, self.distance + nudge * self.slack) else { continue };
            for arcs in &mut loops {
                absorb_specks(arcs, shortest, self.slack / 4.0);
            }
            match self.verify(&loops) {
                Ok(()) => return Ok(loops),
                Err(at) => fault = at,
            }
        }
        Err(fault)
    }

    fn by_slices(&self, distance: f64) -> Option<Vec<Vec<ArcSeg>>> {
        let (origin, mut polyline) = (self.region.bounds.center(), Polyline::new_closed());
        for edge in self.region.edges() {
            polyline.add(edge.start.x - origin.x, edge.start.y - origin.y, edge.bulge);
        }
        let slack = self.slack;
        let results = catch_unwind(move || {
            let mut options = PlineOffsetOptions::new();
            options.pos_equal_eps = slack / 50.0;
            options.offset_dist_eps = slack / 5.0;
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
        results.ok()?.iter().map(arcs).collect()
    }

    /// Slower, but it also takes a loop that crosses itself: adds the band that each edge sweeps to the material.
    fn by_union(&self, distance: f64) -> Option<Vec<Vec<ArcSeg>>> {
        let own: Vec<Piece> = self.region.edges().iter().copied().map(Piece::from).collect();
        let disc =
            |edge: &ArcSeg| vec![Piece::Circle(Circle { center: edge.start, radius: distance, clockwise: false })];
        let bands: Vec<Vec<Piece>> =
            self.region.edges().iter().flat_map(|edge| [disc(edge), band(edge, distance)]).collect();
        let areas = [vec![&own[..]], bands.iter().map(Vec::as_slice).collect()]
            .map(|loops| Area { loops, rule: FillRule::NonZero });
        let keeps = |filled: &[usize]| if self.is_hole { filled == [0] } else { !filled.is_empty() };
        let arcs = |mut pieces: Vec<Piece>| {
            if self.is_hole {
                reverse_path(&mut pieces);
            }
            pieces.iter().flat_map(|piece| piece.spans(self.slack / 4.0)).map(|span| span.arc).collect()
        };
        Some(combine(&areas, keeps, self.slack / 50.0)?.loops.into_iter().map(arcs).collect())
    }

    fn is_waste(&self, point: Point) -> bool {
        (self.region.winding(point) != 0) == self.is_hole
    }

    /// The point half a kerf beside an edge, if the cut's middle can be there.
    pub fn beside(&self, edge: &ArcSeg, share: f64) -> Option<Point> {
        let point = edge.point_at(share) - edge.tangent_at(share).turn_90() * self.distance;
        (!self.region.is_near_edge(point, self.distance - self.slack / 100.0)).then_some(point)
    }

    /// Each loop is closed, in the waste and at the distance all along, and none is missing.
    fn verify(&self, loops: &[Vec<ArcSeg>]) -> Result<(), Point> {
        let (least, most) = (self.distance - self.slack, self.distance + self.slack);
        for arcs in loops.iter().filter(|arcs| !arcs.is_empty()) {
            for (arc, next) in arcs.iter().zip(arcs.iter().cycle().skip(1)) {
                let (area, mut is_clear) = (arc.bounds().inflate(most, most), true);
                self.region.edges_touching(area, |edge| {
                    is_clear = is_clear && (!edge.bounds().overlaps(area) || distance_between(arc, edge) >= least)
                });
                let is_near = |&share: &f64| self.region.is_near_edge(arc.point_at(share), most);
                if arc.end != next.start || !is_clear || !SHARES.iter().all(is_near) {
                    return Err(arc.midpoint());
                }
            }
            if !self.is_waste(arcs[0].midpoint()) {
                return Err(arcs[0].midpoint());
            }
        }
        let paths: Vec<Vec<Piece>> = loops.iter().map(|arcs| arcs.iter().copied().map(Piece::from).collect()).collect();
        let cut = Region::new(paths.iter().map(Vec::as_slice), self.slack);
        let misses = |edge: &ArcSeg, side: f64| {
            let at = |distance: f64| edge.midpoint() + edge.mid_tangent().turn_90() * side * distance;
            // Where the kerf only just fits, a loop with no area may be there or not.
            let farther = at(most + self.slack);
            !cut.is_near_edge(at(self.distance), 2.0 * self.slack)
                && !self.region.is_near_edge(farther, most + 0.99 * self.slack)
                && self.is_waste(farther)
        };
        // Past a place where the loop crosses itself, the waste is on its left.
        let is_missed = |edge: &&ArcSeg| misses(edge, -1.0) || misses(edge, 1.0);
        self.region.edges().iter().find(is_missed).map_or(Ok(()), |edge| Err(edge.midpoint()))
    }
}

/// What lies within `distance` beside an edge, counter-clockwise. On the inside of a tight arc, it ends at the centre.
fn band(edge: &ArcSeg, distance: f64) -> Vec<Piece> {
    let [right, left] = [-1.0, 1.0].map(|side: f64| {
        if side * edge.curvature() * distance >= 1.0 {
            return ArcSeg::line(edge.center(), edge.center());
        }
        let [start, end] =
            [edge.start_tangent(), edge.end_tangent()].map(|tangent| tangent.turn_90() * side * distance);
        ArcSeg { start: edge.start + start, end: edge.end + end, ..*edge }
    });
    [right, ArcSeg::line(right.end, left.end), left.reversed(), ArcSeg::line(left.start, right.start)]
        .map(Piece::from)
        .into()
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
