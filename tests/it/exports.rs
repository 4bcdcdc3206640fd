//! Random designs of lines and arcs, and the ways in which programs export them.

use std::f64::consts::{FRAC_PI_2, TAU};

use arcwise::Segment;
use arcwise::kurbo::{Point, Vec2};
use arcwise_geom::{SplineEnds, cubic_spline};
use proptest::prelude::*;

/// A plate with three to six corners, each of which is rounded. It is turned by any angle.
pub fn plates(radii: std::ops::Range<f64>) -> impl Strategy<Value = Vec<Segment>> {
    (prop::collection::vec((-0.12..0.12, 60.0..70.0, radii), 3..7), 0.0..TAU).prop_map(|(corners, turned)| {
        let count = corners.len();
        let corner = |index: usize| {
            let (shift, distance, _): (f64, f64, f64) = corners[index % count];
            (Vec2::from_angle(turned + (index as f64 + shift) * TAU / count as f64) * distance).to_point()
        };
        let fillet = |index: usize| {
            let [arriving, leaving] = [index, index + 1].map(|from| (corner(from + 1) - corner(from)).normalize());
            let sweep = arriving.cross(leaving).atan2(arriving.dot(leaving));
            let setback = corners[index % count].2 * (sweep / 2.0).tan();
            let [start, end] = [-arriving, leaving].map(|along| corner(index + 1) + along * setback);
            Segment::Arc { start, end, bulge: (sweep / 4.0).tan() }
        };
        let with_edge = |index| {
            [fillet(index), Segment::Line { start: fillet(index).end(), end: fillet((index + 1) % count).start() }]
        };
        (0..count).flat_map(with_edge).collect()
    })
}

/// Each segment in parts of at most a quarter turn, as their ends with the directions there, and their sweep.
fn quarters(design: &[Segment]) -> impl Iterator<Item = ([(Point, Vec2); 2], f64)> {
    design.iter().flat_map(|segment| {
        let count = (segment.sweep().abs() / FRAC_PI_2).ceil().max(1.0);
        let pose = move |step: u32| (segment.eval(f64::from(step) / count), segment.tangent(f64::from(step) / count));
        (0..count as u32).map(move |step| ([pose(step), pose(step + 1)], segment.sweep() / count))
    })
}

/// SVG path data of cubics, straight edges too, on a grid.
pub fn as_cubics(design: &[Segment], grid: f64) -> String {
    let pair = |point: Point| format!("{:.9} {:.9}", (point.x / grid).round() * grid, (point.y / grid).round() * grid);
    let cubic = |([(start, leaving), (end, arriving)], sweep): ([(Point, Vec2); 2], f64)| {
        let handle = if sweep == 0.0 { 0.0 } else { start.distance(end) / (3.0 * (sweep / 4.0).cos().powi(2)) };
        format!("C{} {} {}", pair(start + leaving * handle), pair(end - arriving * handle), pair(end))
    };
    format!("M{}{}", pair(design[0].start()), quarters(design).map(cubic).collect::<String>())
}

/// The control points, weights and knots of one exact rational quadratic spline.
pub fn as_nurbs(design: &[Segment]) -> (Vec<Point>, Vec<f64>, Vec<f64>) {
    let (mut points, mut weights, mut knots) = (vec![design[0].start()], vec![1.0], vec![0.0; 3]);
    for (([(start, leaving), (end, _)], sweep), knot) in quarters(design).zip(1..) {
        let weight = (sweep / 2.0).cos();
        points.extend([start + leaving * start.distance(end) / (2.0 * weight), end]);
        weights.extend([weight, 1.0]);
        knots.extend([f64::from(knot); 2]);
    }
    knots.push(knots[knots.len() - 1]);
    (points, weights, knots)
}

pub fn point_along(design: &[Segment], mut distance: f64) -> Point {
    for segment in design {
        if distance < segment.length() {
            return segment.eval(distance / segment.length());
        }
        distance -= segment.length();
    }
    design[0].start()
}

/// SVG path data of one C2 spline through a smooth loop, with knots added until it is within a micrometre.
pub fn rebuilt(design: &[Segment]) -> String {
    let length: f64 = design.iter().map(Segment::length).sum();
    let mut knots: Vec<f64> = (0..=8).map(|step| length * f64::from(step) / 8.0).collect();
    loop {
        let points: Vec<Point> = knots.iter().map(|&knot| point_along(design, knot * (1.0 + 1e-15))).collect();
        let steps: Vec<f64> = knots.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let curves = cubic_spline(&points, &steps, SplineEnds::Periodic);
        let strays = |span: &usize| {
            [0.2, 0.5, 0.8]
                .iter()
                .any(|&t| curves[*span].point(t).distance(point_along(design, knots[*span] + t * steps[*span])) > 1e-3)
        };
        let more: Vec<f64> = (0..steps.len()).filter(strays).map(|span| knots[span] + steps[span] / 2.0).collect();
        if more.is_empty() {
            let controls = curves.iter().flat_map(|curve| &curve.controls()[1..]);
            return format!(
                "M{} {}C{}",
                points[0].x,
                points[0].y,
                controls.map(|control| format!("{} {} ", control.point.x, control.point.y)).collect::<String>()
            );
        }
        knots.extend(more);
        knots.sort_by(f64::total_cmp);
    }
}

/// The edges of the pixels of 0.2 mm that a loop runs through.
pub fn as_stairs(point_at: impl Fn(f64) -> Point, length: f64) -> Vec<Point> {
    let steps = (length / 0.02) as u32;
    let mut corners = vec![];
    for step in 0..=steps {
        let cell = (point_at(length * f64::from(step % steps) / f64::from(steps)).to_vec2() * 5.0).round() / 5.0;
        corners.extend([Point::new(cell.x, corners.last().map_or(cell.y, |last: &Point| last.y)), cell.to_point()]);
    }
    corners.dedup();
    let turns = |&index: &usize| {
        index == 0
            || index + 1 == corners.len()
            || (corners[index] - corners[index - 1]).dot(corners[index + 1] - corners[index]) < 1e-9
    };
    (0..corners.len()).filter(turns).map(|index| corners[index]).collect()
}

/// A point every 0.3 mm, with up to 0.07 mm of noise in each coordinate.
pub fn as_scan(point_at: impl Fn(f64) -> Point, length: f64) -> Vec<Point> {
    let (steps, mut random) = ((length / 0.3) as u32, fastrand::Rng::with_seed(5));
    let mut noise = || 0.14 * (random.f64() - 0.5);
    let mut points: Vec<Point> =
        (0..steps).map(|step| point_at(length * f64::from(step) / f64::from(steps)) + (noise(), noise())).collect();
    points.push(points[0]);
    points
}

/// Whether `found` has as many lines as the `design`, and an arc for each of its arcs, within `slack` of its height.
pub fn is_design(found: &[Segment], design: &[Segment], slack: f64) -> bool {
    let is_back = |drawn: &Segment| {
        let rise = 1.0 - (drawn.sweep() / 2.0).cos();
        let is_like = |other: &&Segment| match (drawn.radius(), other.radius()) {
            (Some(drawn), Some(other)) => (drawn - other).abs() * rise <= slack,
            (drawn, other) => drawn == other,
        };
        found.iter().filter(is_like).any(|other| other.eval(0.5).distance(drawn.eval(0.5)) < drawn.length() / 3.0)
    };
    found.len() == design.len() && design.iter().all(is_back)
}
