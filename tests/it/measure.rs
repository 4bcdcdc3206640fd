//! Measures results by dense sampling. It shares no code and no formula with the deviation bound.

use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Fit, Segment};

#[derive(Clone, Debug)]
pub struct Nurbs {
    pub degree: usize,
    pub points: Vec<Point>,
    pub weights: Vec<f64>,
    pub knots: Vec<f64>,
}

impl Nurbs {
    /// De Boor's algorithm.
    pub fn at(&self, u: f64) -> Point {
        let (p, origin) = (self.degree, self.points[0]);
        let span = (p..self.points.len()).rfind(|&i| self.knots[i] <= u && self.knots[i] < self.knots[i + 1]).unwrap();
        let mut d: Vec<(Vec2, f64)> =
            (span - p..=span).map(|i| ((self.points[i] - origin) * self.weights[i], self.weights[i])).collect();
        for r in 1..=p {
            for j in (r..=p).rev() {
                let (low, high) = (self.knots[span - p + j], self.knots[span + 1 + j - r]);
                let a = (u - low) / (high - low);
                d[j] = (d[j - 1].0.lerp(d[j].0, a), d[j - 1].1 * (1.0 - a) + d[j].1 * a);
            }
        }
        origin + d[p].0 / d[p].1
    }

    pub fn polyline(&self, sagitta: f64) -> Vec<Point> {
        let spans = self.knots[self.degree..=self.points.len()].windows(2).filter(|span| span[0] < span[1]);
        spans.flat_map(|span| flatten(&|t| self.at(span[0] + (span[1] - span[0]) * t), sagitta)).collect()
    }
}

/// Points of a curve over 0 to 1, with no chord farther than about `sagitta` from it.
pub fn flatten(curve: &dyn Fn(f64) -> Point, sagitta: f64) -> Vec<Point> {
    fn refine(curve: &dyn Fn(f64) -> Point, a: f64, b: f64, sagitta: f64, depth: u32, out: &mut Vec<Point>) {
        let ends = [curve(a), curve(b)];
        let strays = [0.3, 0.7].iter().any(|t| to_chord(curve(a + (b - a) * t), ends[0], ends[1]) > sagitta);
        if depth < 3 || (strays && depth < 24) {
            refine(curve, a, (a + b) / 2.0, sagitta, depth + 1, out);
            refine(curve, (a + b) / 2.0, b, sagitta, depth + 1, out);
        } else {
            out.push(ends[1]);
        }
    }
    let mut points = vec![curve(0.0)];
    refine(curve, 0.0, 1.0, sagitta, 0, &mut points);
    points
}

fn to_chord(point: Point, a: Point, b: Point) -> f64 {
    let along = ((point - a).dot(b - a) / (b - a).hypot2().max(1e-300)).clamp(0.0, 1.0);
    point.distance(a.lerp(b, along))
}

pub fn point_on(segment: &Segment, t: f64) -> Point {
    match *segment {
        Segment::Line { start, end } => start.lerp(end, t),
        Segment::Arc { start, end, bulge } => {
            let to_center = (end - start) / 2.0 + (end - start).turn_90() * (1.0 - bulge * bulge) / (4.0 * bulge);
            let angle = 4.0 * bulge.atan() * t;
            start + to_center * (2.0 * (angle / 2.0).sin().powi(2)) - to_center.turn_90() * angle.sin()
        }
        Segment::Circle { center, radius } => center + Vec2::from_angle(TAU * t) * radius,
        Segment::Conic { points: [a, b, c], weight } => {
            let [wa, wb, wc] = [(1.0 - t) * (1.0 - t), 2.0 * t * (1.0 - t) * weight, t * t];
            a + ((b - a) * wb + (c - a) * wc) / (wa + wb + wc)
        }
        _ => unreachable!(),
    }
}

/// The directions at the start and at the end, in radians.
pub fn headings(segment: &Segment) -> [f64; 2] {
    match *segment {
        Segment::Line { start, end } => [(end - start).atan2(); 2],
        Segment::Arc { start, end, bulge } => [-2.0, 2.0].map(|half| (end - start).atan2() + half * bulge.atan()),
        Segment::Conic { points: [a, b, c], .. } => [(b - a).atan2(), (c - b).atan2()],
        _ => [TAU / 4.0; 2],
    }
}

/// Each joint at which the direction turns by more than the promised 0.05°.
pub fn kinks(fit: &Fit) -> Vec<Point> {
    let mut kinks = Vec::new();
    for contour in &fit.contours {
        let next = contour.segments.iter().cycle().skip(1).take(contour.segments.len() - usize::from(!contour.closed));
        for (a, b) in contour.segments.iter().zip(next) {
            assert!(point_on(a, 1.0).distance(point_on(b, 0.0)) < 1e-6, "a gap between {a:?} and {b:?}");
            let turn = (headings(b)[0] - headings(a)[1] + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0;
            kinks.extend((turn.abs().to_degrees() > 0.05).then(|| point_on(b, 0.0)));
        }
    }
    kinks
}

pub fn segments(fit: &Fit) -> Vec<Segment> {
    fit.contours.iter().flat_map(|contour| contour.segments.clone()).collect()
}

pub fn polylines(segments: &[Segment], sagitta: f64) -> Vec<Vec<Point>> {
    segments.iter().map(|segment| flatten(&|t| point_on(segment, t), sagitta)).collect()
}

/// The farthest that a vertex or an edge's middle of `from` is from `to`.
pub fn farthest(from: &[Vec<Point>], to: &[Vec<Point>]) -> f64 {
    let chords: Vec<(Point, Point)> =
        to.iter().flat_map(|line| line.windows(2).map(|pair| (pair[0], pair[1]))).collect();
    let points =
        from.iter().flat_map(|line| line.iter().copied().chain(line.windows(2).map(|pair| pair[0].midpoint(pair[1]))));
    let (mut worst, mut hint) = (0.0, 0);
    for point in points {
        // Outward from the last nearest chord, until one is near enough not to matter.
        let outward = (0..chords.len())
            .map(|i| (if i % 2 == 0 { hint + chords.len() - i / 2 } else { hint + i / 2 + 1 }) % chords.len());
        let mut nearest = (f64::INFINITY, hint);
        for index in outward {
            let distance = to_chord(point, chords[index].0, chords[index].1);
            nearest = if distance < nearest.0 { (distance, index) } else { nearest };
            if distance <= worst {
                break;
            }
        }
        (worst, hint) = (nearest.0.max(worst), nearest.1);
    }
    worst
}

pub fn hausdorff(a: &[Vec<Point>], b: &[Vec<Point>]) -> f64 {
    farthest(a, b).max(farthest(b, a))
}

/// The distance from a closed polygon: positive outside it, negative inside.
pub fn signed_distance(point: Point, polygon: &[Point]) -> f64 {
    let edges = || polygon.windows(2).map(|pair| (pair[0], pair[1]));
    let crossed = edges()
        .filter(|(a, b)| (a.y > point.y) != (b.y > point.y) && a.lerp(*b, (point.y - a.y) / (b.y - a.y)).x > point.x);
    let distance = edges().map(|(a, b)| to_chord(point, a, b)).fold(f64::INFINITY, f64::min);
    if crossed.count() % 2 == 1 { -distance } else { distance }
}

/// Where polylines cut through each other or themselves.
pub fn crossings(lines: &[Vec<Point>]) -> Vec<Point> {
    let chords: Vec<[Point; 2]> =
        lines.iter().flat_map(|line| line.windows(2).map(|pair| [pair[0], pair[1]])).collect();
    let mut found = Vec::new();
    for (index, &[a, b]) in chords.iter().enumerate() {
        for &[c, d] in &chords[..index] {
            let [s, t] = [(c - a).cross(d - c), (c - a).cross(b - a)].map(|value| value / (b - a).cross(d - c));
            if [s, t].iter().all(|share| (1e-6..1.0 - 1e-6).contains(share)) {
                found.push(a.lerp(b, s));
            }
        }
    }
    found
}

pub fn length(segment: &Segment) -> f64 {
    (0..64).map(|i| point_on(segment, f64::from(i) / 64.0).distance(point_on(segment, f64::from(i + 1) / 64.0))).sum()
}

/// The turn from one segment into the next, in degrees.
pub fn turn_between(a: &Segment, b: &Segment) -> f64 {
    ((headings(b)[0] - headings(a)[1] + TAU / 2.0).rem_euclid(TAU) - TAU / 2.0).abs().to_degrees()
}
