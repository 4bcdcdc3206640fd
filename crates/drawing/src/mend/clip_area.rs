//! One area of a clip, and a stand-in for it that is the same within a small frame.
//!
//! Intersecting each of many small shapes with the whole of a detailed clip would take their product in time. So only
//! the runs of pieces that touch a shape's frame are taken, and each is closed the long way round, outside it:
//!
//! ```text
//!        .-- circle --.
//!       /  +-------+   \
//!      o---|~~run~~|----o
//!          +-------+ frame
//! ```
//!
//! That changes the winding number by the same amount all over the frame, which whole circles then make up for.

use std::cell::OnceCell;

use arcwise_geom::{ArcSeg, Circle, FillRule, Index, Piece, Region, path_hull, turn};
use kurbo::{Point, Rect};

/// Up to this many pieces, the whole area is as quick as a stand-in.
const FEW_PIECES: usize = 16;
/// Where in the frame the winding numbers are compared, as shares of its size: the first that is clear of the edge.
const PROBES: [(f64, f64); 4] = [(0.43, 0.57), (0.19, 0.31), (0.83, 0.23), (0.71, 0.89)];

pub struct ClipArea {
    /// Each ends where it starts.
    loops: Vec<Vec<Piece>>,
    pub rule: FillRule,
    pub region: Region,
    accuracy: f64,
    /// Each piece by its loop and its place in that, and an index of them.
    pieces: OnceCell<(Vec<(usize, usize)>, Index)>,
}

impl ClipArea {
    pub fn new(mut loops: Vec<Vec<Piece>>, rule: FillRule, accuracy: f64) -> Self {
        loops.retain(|path| !path.is_empty());
        for path in &mut loops {
            let closing = ArcSeg::line(path[path.len() - 1].end(), path[0].start());
            path.extend((closing.start != closing.end).then(|| closing.into()));
        }
        let region = Region::new(loops.iter().map(Vec::as_slice), accuracy);
        Self { loops, rule, region, accuracy, pieces: OnceCell::new() }
    }

    pub fn hulls(&self) -> impl Iterator<Item = Rect> {
        self.loops.iter().map(|path| path_hull(path))
    }

    /// Loops that wind round each point of `frame` as the area's own do.
    pub fn loops_within(&self, frame: Rect) -> Vec<Vec<Piece>> {
        let (places, index) = self.pieces.get_or_init(|| {
            let places: Vec<(usize, usize)> = self
                .loops
                .iter()
                .enumerate()
                .flat_map(|(path, own)| (0..own.len()).map(move |at| (path, at)))
                .collect();
            let index = Index::new(places.iter().map(|&(path, at)| self.loops[path][at].hull()));
            (places, index)
        });
        let mut near = Vec::new();
        index.touching(frame, |piece| near.push(places[piece]));
        near.sort_unstable();
        let mut probes = PROBES.iter().map(|(x, y)| frame.origin() + (x * frame.width(), y * frame.height()));
        let probe = probes.find(|&point| !self.region.is_near_edge(point, 2.0 * self.accuracy));
        let Some(probe) = probe.filter(|_| places.len() > FEW_PIECES.max(2 * near.len())) else {
            return self.loops.clone();
        };

        let circle = Circle { center: frame.center(), radius: frame.size().to_vec2().hypot(), clockwise: false };
        let mut loops = Vec::new();
        for own in near.chunk_by(|a, b| a.0 == b.0) {
            let path = &self.loops[own[0].0];
            if own.len() == path.len() {
                loops.push(path.clone());
            } else {
                loops.extend(runs(path, own).into_iter().map(|run| closed_round(run, circle)));
            }
        }
        let stand_in = Region::new(loops.iter().map(Vec::as_slice), self.accuracy);
        let missing = self.region.winding(probe) - stand_in.winding(probe);
        let whole_turn = vec![Piece::Circle(Circle { clockwise: missing < 0, ..circle })];
        loops.extend(std::iter::repeat_n(whole_turn, missing.unsigned_abs() as usize));
        loops
    }
}

/// The unbroken runs among `places`, which are in order and are not all of `path`.
fn runs(path: &[Piece], places: &[(usize, usize)]) -> Vec<Vec<Piece>> {
    let pieces = |run: &[(usize, usize)]| run.iter().map(|&(_, at)| path[at].clone()).collect();
    let mut runs: Vec<Vec<Piece>> = places.chunk_by(|a, b| a.1 + 1 == b.1).map(pieces).collect();
    if places[0].1 == 0 && places[places.len() - 1].1 == path.len() - 1 {
        let wrapped = runs.remove(0);
        if let Some(last) = runs.last_mut() {
            last.extend(wrapped);
        }
    }
    runs
}

/// The ends of `run` are outside the frame, so the straight way from each to the circle round it is outside too.
fn closed_round(mut run: Vec<Piece>, circle: Circle) -> Vec<Piece> {
    let on_circle = |point: Point| circle.center + (point - circle.center).normalize() * circle.radius;
    let start = run[0].start();
    let end = run[run.len() - 1].end();
    let bulge = (turn(end - circle.center, start - circle.center) / 4.0).tan();
    let round = ArcSeg { start: on_circle(end), end: on_circle(start), bulge };
    let way_back = [ArcSeg::line(end, round.start), round, ArcSeg::line(round.end, start)];
    run.extend(way_back.into_iter().filter(|arc| arc.start != arc.end).map(Piece::from));
    run
}

#[cfg(test)]
mod tests {
    use kurbo::Vec2;

    use super::*;

    #[test]
    fn a_stand_in_is_small_and_winds_as_the_area_does_all_over_its_frame() {
        // A wavy line that goes round twice.
        let corner = |step: i32| {
            let angle = f64::from(step % 600) / 300.0 * std::f64::consts::TAU;
            (Vec2::from_angle(angle) * (20.0 + 3.0 * (14.5 * angle).sin())).to_point()
        };
        let path = (0..600).map(|step| Piece::line(corner(step), corner(step + 1))).collect();
        let area = ClipArea::new(vec![path], FillRule::NonZero, 1e-6);
        let grid = |count: i32| (0..count * count).map(move |at| Vec2::new((at % count).into(), (at / count).into()));
        for origin in grid(12).map(|at| Point::new(-24.3, -26.1) + at * 4.0) {
            let loops = area.loops_within(Rect::from_origin_size(origin, (5.0, 5.0)));
            let stand_in = Region::new(loops.iter().map(Vec::as_slice), 1e-6);
            assert!(loops.concat().len() < 100);
            assert!(grid(6).all(|at| stand_in.winding(origin + at) == area.region.winding(origin + at)), "{origin}");
        }
    }
}
