//! The cheap answers that every method tries first: one circle, one arc or one line.

use arcwise_geom::{ArcSeg, Circle, Piece, unit};
use kurbo::{Point, Vec2};

use crate::path::UNNOTICED;
use crate::run::{End, Hold, LONG, Run};
use crate::settings::FitSettings;
use crate::spline::Spline;

/// The most points that a circle is fitted to; the bound then checks all of the run.
const CIRCLE_SAMPLES: usize = 256;

pub fn fit(run: &Run, settings: &FitSettings) -> Option<Spline> {
    if run.closed { circle(run) } else { segment(run, settings) }
}

pub fn is_circle(run: &Run) -> bool {
    run.closed && circle(run).is_some()
}

fn segment(run: &Run, settings: &FitSettings) -> Option<Spline> {
    let (start, end) = (run.start, run.end);
    let (from, to) = (start.pose.point, end.pose.point);
    if from == to {
        return None;
    }
    // On facets this is a vertex, so that the arc is the one that they were cut from.
    let middle = if !run.shape.is_polygon() { end.at / 2.0 } else { (end.at / 2.0).floor() };
    let probes = [0.21 * end.at, middle, 0.79 * end.at].map(|at| run.track.point(at));
    let through = ArcSeg::through(from, probes[1], to);
    let is_held = |end: &End| end.hold != Hold::Free;
    let leaving = is_held(&start).then(|| ArcSeg::leaving(from, start.pose.tangent, to));
    let arriving = is_held(&end).then(|| ArcSeg::arriving(from, to, end.pose.tangent));
    let between = leaving.zip(arriving).map(|(a, b)| ArcSeg { bulge: (a.bulge + b.bulge) / 2.0, ..a });
    let line = ArcSeg::line(from, to);
    // A short line beside a gentle break would look like a facet to the next program, or to this one.
    let would_be_facet = (start.cone.is_some() || end.cone.is_some()) && line.length() < LONG * run.band.limit();
    let candidates = [
        (through.sagitta() < UNNOTICED * run.band.limit() && !would_be_facet).then_some(line),
        between,
        leaving,
        arriving,
        Some(through),
        Some(line),
    ];
    let is_promising = |arc: &ArcSeg| {
        probes.iter().all(|&point| arc.offset_of(point).abs() <= run.band.limit())
            && start.accepts(arc.start_tangent())
            && end.accepts(arc.end_tangent())
            && !settings.limits.is_too_flat(arc)
            && !run.curls(arc, (0.0, end.at))
    };
    let mut spline = Spline::new(0.0);
    let found = candidates.into_iter().flatten().filter(is_promising).any(|arc| spline.push(run, arc, end.at).is_ok());
    found.then_some(spline)
}

fn circle(run: &Run) -> Option<Spline> {
    let length = run.track.end();
    let points_at = |count: usize, phase: f64| -> Vec<Point> {
        let at = |i: usize| i as f64 * length / count as f64;
        let place = |i| if !run.shape.is_polygon() { at(i) + phase * at(1) } else { at(i).floor() + phase };
        (0..count).map(|i| run.track.point(place(i))).collect()
    };
    let pieces = run.track.curves.len();
    let count = if !run.shape.is_polygon() { (4 * pieces).max(16) } else { pieces }.min(CIRCLE_SAMPLES);
    let points = points_at(count, 0.0);
    let center = least_squares_center(&points)?;
    let radii = |points: Vec<Point>| points.into_iter().map(|point| point.distance(center));
    let mean = radii(points.clone()).sum::<f64>() / count as f64;
    if radii(points.clone()).any(|radius| (radius - mean).abs() > 2.0 * run.band.limit()) {
        return None;
    }
    let all = radii(points).chain(radii(points_at(count, 0.5)));
    let (least, most) = all.fold((mean, mean), |(least, most), radius| (least.min(radius), most.max(radius)));
    let start = run.track.leaving(0.0);
    let outward = unit(start.point - center)?;
    let clockwise = outward.cross(start.tangent) < 0.0;
    let (inward_room, outward_room) =
        if clockwise { (run.band.right, run.band.left) } else { (run.band.left, run.band.right) };
    let (smallest, largest) = (most - inward_room, least + outward_room);
    // Four cubics put their joints on the circle that was meant, and facets their vertices.
    let drawn =
        if pieces <= CIRCLE_SAMPLES { radii(points_at(pieces, 0.0)).sum::<f64>() / pieces as f64 } else { mean };
    [drawn, (smallest + largest) / 2.0].into_iter().filter(|radius| *radius > 0.0).find_map(|radius| {
        let circle = Circle { center, radius, clockwise };
        let mut halves = Spline::new(0.0);
        halves.push_all(run, &circle.halves_from(outward), length).ok()?;
        let mut spline = Spline::new(0.0);
        spline.push_bounded(Piece::Circle(circle), length, halves.deviation());
        Some(spline)
    })
}

/// The centre that makes the squared distances to `points` most nearly equal.
fn least_squares_center(points: &[Point]) -> Option<Point> {
    let mean = points[0] + points.iter().map(|&point| point - points[0]).sum::<Vec2>() / points.len() as f64;
    let mut by_x = Vec2::ZERO;
    let mut by_y = Vec2::ZERO;
    let mut target = Vec2::ZERO;
    for offset in points.iter().map(|&point| point - mean) {
        by_x += offset * offset.x;
        by_y += offset * offset.y;
        target += offset * (offset.hypot2() / 2.0);
    }
    let center = mean + Vec2::new(target.cross(by_y), by_x.cross(target)) / by_x.cross(by_y);
    center.is_finite().then_some(center)
}
