//! Fits 2,000 random cubics beside bezier-rs and kurbo's `flatten`: segments, curves over the tolerance, and time.

use std::hint::black_box;
use std::time::{Duration, Instant};

use arcwise_fit::kurbo::{self, CubicBez, ParamCurve, PathEl, Point, Shape, Vec2};
use arcwise_fit::{Effort, Fitter, Method, Segment};
use bezier_rs::{ArcStrategy, ArcsOptions, Bezier};

const TOLERANCE: f64 = 0.01;
const ROUNDS: usize = 9;

type Contender<'a> = (&'a str, &'a dyn Fn(CubicBez) -> Vec<Segment>);

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = || Point::new(100.0 * random.f64(), 100.0 * random.f64());
    let cubics: Vec<CubicBez> = (0..2000).map(|_| CubicBez::new(point(), point(), point(), point())).collect();
    let ours = |fitter: Fitter| move |cubic: CubicBez| fitter.fit(cubic).unwrap().contours.remove(0).segments;
    let fitter = Fitter::new(TOLERANCE);
    let contenders: [Contender; 5] = [
        ("bezier-rs", &by_bezier_rs),
        ("kurbo::flatten", &by_flatten),
        ("arcwise-fit", &ours(fitter)),
        ("  Effort::Quick", &ours(fitter.effort(Effort::Quick))),
        ("  Method::Biarc", &ours(fitter.method(Method::Biarc))),
    ];
    // In turns, so that a busy moment of the machine falls on all of them.
    let mut times = [Duration::MAX; 5];
    for _ in 0..ROUNDS {
        for ((_, fit), best) in contenders.iter().zip(&mut times) {
            let started = Instant::now();
            cubics.iter().for_each(|&cubic| drop(black_box(fit(cubic))));
            *best = started.elapsed().min(*best);
        }
    }
    println!("{:16} {:>8} {:>12} {:>6}", "", "segments", "curves over", "time");
    for ((name, fit), time) in contenders.iter().zip(times) {
        let segments: usize = cubics.iter().map(|&cubic| fit(cubic).len()).sum();
        let over = cubics.iter().filter(|&&cubic| strays(cubic, &fit(cubic))).count();
        println!("{name:16} {segments:8} {over:12} {:6.2}", time.div_duration_f64(times[0]));
    }
}

fn by_bezier_rs(CubicBez { p0, p1, p2, p3 }: CubicBez) -> Vec<Segment> {
    let curve = Bezier::from_cubic_coordinates(p0.x, p0.y, p1.x, p1.y, p2.x, p2.y, p3.x, p3.y);
    let options = ArcsOptions { strategy: ArcStrategy::FavorCorrectness, error: TOLERANCE, ..ArcsOptions::default() };
    let segment = |arc: bezier_rs::CircleArc| {
        let center = Point::new(arc.center.x, arc.center.y);
        let [start, end] = [arc.start_angle, arc.end_angle].map(|angle| center + Vec2::from_angle(angle) * arc.radius);
        let sweep = (arc.end_angle - arc.start_angle).rem_euclid(std::f64::consts::TAU);
        Segment::Arc { start, end, bulge: (sweep / 4.0).tan() }
    };
    curve.arcs(options).into_iter().map(segment).collect()
}

fn by_flatten(cubic: CubicBez) -> Vec<Segment> {
    let (mut lines, mut start) = (Vec::new(), cubic.p0);
    kurbo::flatten(cubic.path_elements(0.0), TOLERANCE, |element| {
        if let PathEl::LineTo(end) = element {
            lines.push(Segment::Line { start: std::mem::replace(&mut start, end), end });
        }
    });
    lines
}

/// Whether any of 500 points on the cubic is farther from all segments than the tolerance, by 1% or more.
fn strays(cubic: CubicBez, segments: &[Segment]) -> bool {
    let distance = |segment: &Segment, point: Point| match *segment {
        Segment::Arc { start, end, bulge } => arcwise_geom::ArcSeg { start, end, bulge }.distance_to(point),
        _ => arcwise_geom::ArcSeg::line(segment.start(), segment.end()).distance_to(point),
    };
    let mut points = (0..=500).map(|step| cubic.eval(f64::from(step) / 500.0));
    points.any(|point| segments.iter().all(|segment| distance(segment, point) > 1.01 * TOLERANCE))
}
