//! Designs that an export has chopped into facets.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use arcwise::kurbo::{Point, Vec2};
use arcwise::{FindingKind, Polylines, Report, Segment};
use proptest::prelude::*;

use crate::measure::{farthest, length, point_on, polylines, turn_between};
use crate::support::*;

/// A tenth of a point, to which CAD programs round a PDF.
const PLOTTER: f64 = 25.4 / 720.0;

/// A path of lines and arcs, chopped as it is drawn.
struct Pen {
    points: Vec<Point>,
    heading: f64,
    /// How far a facet may lie from its arc.
    sagitta: f64,
}

impl Pen {
    fn new(sagitta: f64) -> Self {
        Self { points: vec![Point::new(3.217, -8.431)], heading: 0.0, sagitta }
    }

    fn at(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn line(&mut self, length: f64) -> &mut Self {
        self.points.push(self.at() + Vec2::from_angle(self.heading) * length);
        self
    }

    fn arc(&mut self, radius: f64, sweep: f64) -> &mut Self {
        let widest = (2.0 * (1.0 - self.sagitta / radius).acos()).min(TAU / 12.0);
        let steps = (sweep.abs() / widest).ceil();
        let outward = self.heading - FRAC_PI_2.copysign(sweep);
        let center = self.at() - Vec2::from_angle(outward) * radius;
        let on_arc = |step: u32| center + Vec2::from_angle(outward + sweep * f64::from(step) / steps) * radius;
        self.points.extend((1..=steps as u32).map(on_arc));
        self.heading += sweep;
        self
    }
}

/// The vertices of a loop on a grid, without the last if that is the first again.
fn on_grid(points: &[Point], step: f64) -> Vec<Point> {
    let mut rounded: Vec<Point> = points.iter().map(|point| (point.to_vec2() / step).round().to_point()).collect();
    rounded.pop_if(|last| last.distance((points[0].to_vec2() / step).to_point()) < 2.0);
    rounded.into_iter().map(|point| (point.to_vec2() * step).to_point()).collect()
}

fn restored(loops: &[&[Point]]) -> (Vec<Segment>, Report) {
    let entities: String = loops.iter().map(|points| closed_polyline(points, "")).collect();
    let (text, report) = convert(dxf("", &entities), |options| options.polylines = Some(Polylines::Restore));
    (dxf_segments(&text), report)
}

fn radii(segments: &[Segment]) -> Vec<f64> {
    let radius = |segment: &Segment| match *segment {
        Segment::Arc { bulge, .. } => Some(length(segment) / (4.0 * bulge.atan().abs())),
        Segment::Circle { radius, .. } => Some(radius),
        _ => None,
    };
    segments.iter().filter_map(radius).collect()
}

fn kink_count(ring: &[Segment]) -> usize {
    let joints = ring.iter().zip(ring.iter().cycle().skip(1));
    joints.filter(|(a, b)| turn_between(a, b) > 0.05f64.to_radians()).count()
}

#[test]
fn a_plotted_plate_gets_its_fillets_and_its_hole_back_from_any_start() {
    let mut pen = Pen::new(0.02);
    for side in [40.0, 25.0, 40.0, 25.0] {
        pen.line(side).arc(3.0, FRAC_PI_2);
    }
    let hole: Vec<Point> = regular_polygon(19, 1.5).iter().map(|&point| point + Vec2::new(20.0, 5.0)).collect();
    let hole = on_grid(&hole, PLOTTER);
    for start in [0, 1, 4, 11] {
        let mut outline = on_grid(&pen.points, PLOTTER);
        outline.rotate_left(start);
        let (segments, report) = restored(&[&outline, &hole]);
        assert_eq!((report.lines, report.arcs, report.circles), (4, 4, 1), "{start}");
        let found = radii(&segments);
        assert!(found[..4].iter().all(|radius| (radius - 3.0).abs() < 0.08) && (found[4] - 1.5).abs() < 0.01);
        assert_eq!(kink_count(&segments[..8]), 0);
        let is_upright = |line: &Segment| {
            let along = point_on(line, 1.0) - point_on(line, 0.0);
            along.x.abs().min(along.y.abs()) < 1e-6
        };
        assert_eq!(segments[..8].iter().filter(|segment| is_upright(segment)).count(), 4);
        let rounding = report.rounding_mm.unwrap();
        assert!((rounding - PLOTTER / 2f64.sqrt()).abs() < 1e-4 && report.deviation_mm <= 0.01 + rounding);
    }
}

#[test]
fn arcs_that_meet_in_an_s_come_back_as_two_and_a_semicircle_as_one() {
    let mut pen = Pen::new(0.005);
    for _ in 0..2 {
        pen.line(10.0).arc(6.0, 0.8).arc(7.0, -0.8).arc(12.0, PI);
    }
    let (segments, report) = restored(&[&on_grid(&pen.points, 1e-4)]);
    assert_eq!((report.lines, report.arcs, kink_count(&segments)), (2, 6, 0));
    let mut found = radii(&segments);
    found.sort_by(f64::total_cmp);
    assert!(found.iter().zip([6.0, 6.0, 7.0, 7.0, 12.0, 12.0]).all(|(a, b)| (a - b).abs() < 2e-3), "{found:?}");
}

#[test]
fn nuts_chamfers_and_a_shallow_roof_stay_as_drawn() {
    let roofed = [(0.0, 0.0), (58.0, 0.0), (60.0, 2.0), (60.0, 30.0), (30.0, 33.0), (0.0, 30.0)].map(Point::from);
    let meant = [regular_polygon(6, 3.0), regular_polygon(8, 0.4), regular_polygon(10, 5.0), regular_polygon(12, 80.0)];
    for polygon in meant.iter().map(Vec::as_slice).chain([&roofed[..]]) {
        let (_, report) = restored(&[polygon]);
        assert_eq!((report.segments, report.lines), (polygon.len(), polygon.len()));
    }
}

#[test]
fn the_flat_of_a_shaft_hole_stays() {
    let round_part = (3..=45).map(|step| (Vec2::from_angle(TAU * f64::from(step) / 48.0) * 2.5).to_point());
    let (_, report) = restored(&[&round_part.collect::<Vec<_>>()]);
    assert_eq!((report.lines, report.circles), (1, 0));
}

#[test]
fn what_is_no_arc_gets_a_smooth_curve_on_any_grid() {
    let ellipse: Vec<Point> = regular_polygon(64, 1.0).iter().map(|p| Point::new(30.0 * p.x, 18.0 * p.y)).collect();
    for grid in [1e-6, 1e-3, PLOTTER] {
        let (segments, report) = restored(&[&on_grid(&ellipse, grid)]);
        assert!(report.lines == 0 && report.arcs <= 24 && kink_count(&segments) == 0, "{grid}: {report}");
    }
}

#[test]
fn a_curve_of_long_facets_on_a_coarse_grid_does_not_wiggle_between_them() {
    let on_curve = |step: u32| {
        let angle = TAU * (f64::from(step) + 0.3 * f64::from(step * step % 7) / 7.0) / 90.0;
        (Vec2::from_angle(angle) * (300.0 + 9.0 * (3.0 * angle).cos())).to_point()
    };
    let (_, report) = restored(&[&on_grid(&(0..90).map(on_curve).collect::<Vec<_>>(), 0.1)]);
    // The true curve stands up to 0.33 mm over its facets.
    assert!(report.rounding_mm.is_some() && report.polygon_deviation_mm.unwrap() < 0.5, "{report}");
}

#[test]
fn a_job_points_out_polygons_only_where_the_fit_leaves_them() {
    for (sides, is_noted) in [(6, false), (24, true), (256, false)] {
        let hole = dxf("", &closed_polyline(&regular_polygon(sides, 10.0), ""));
        let fixes = |polylines| {
            let findings = job(&hole, |options| options.polylines = polylines).1.findings.unwrap();
            let facets = findings.into_iter().filter(|finding| finding.kind == FindingKind::Facets);
            facets.map(|finding| finding.fix.unwrap().join(" ")).collect::<Vec<_>>()
        };
        assert_eq!(fixes(None), &["--polylines restore"][..usize::from(is_noted)]);
        assert!(fixes(Some(Polylines::Restore)).is_empty());
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn restoring_keeps_both_of_its_bounds(
        moves in prop::collection::vec((0.0..6.0, 0.3..40.0, -2.5..2.5, -1.0..1.0f64), 2..10),
        sagitta in 0.002..0.05,
        grid in prop::sample::select(vec![1e-6, 1e-3, 0.01, PLOTTER, 25.4 / 300.0]),
    ) {
        let mut pen = Pen::new(sagitta);
        for (length, radius, sweep, kink) in moves {
            pen.line(length).arc(radius, sweep);
            pen.heading += kink.powi(9);
        }
        let mut polygon = on_grid(&pen.points, grid);
        let (segments, report) = restored(&[&polygon]);
        let result = polylines(&segments, 1e-5);
        let vertices: Vec<Vec<Point>> = polygon.iter().map(|&vertex| vec![vertex; 2]).collect();
        polygon.push(polygon[0]);
        let rounding = report.rounding_mm.unwrap_or(0.0);
        prop_assert!(rounding <= 0.708 * grid && report.deviation_mm <= 0.01 + rounding, "{report}");
        prop_assert!(farthest(&vertices, &result) <= report.deviation_mm + 2e-5, "{report}");
        prop_assert!(farthest(&result, &[polygon]) <= report.polygon_deviation_mm.unwrap() + 2e-5, "{report}");
    }
}
