//! The promise, on random curves and on the shapes that break fitters.

use std::f64::consts::TAU;

use arcwise::kurbo::{Affine, BezPath, ParamCurve, Point, Shape, Vec2};
use arcwise::{Effort, Fit, Method, Options, Segment, Side, fit_bez_path, fit_nurbs, fit_points};
use proptest::prelude::*;

use crate::measure::{self, Nurbs, flatten, hausdorff, kinks, point_on, polylines, segments};
use crate::support::{options, seeded};

/// The chord error of the sampling, as a share of the tolerance.
const SAMPLING: f64 = 2e-3;

prop_compose! {
    fn nurbs()(degree in 1usize..=11, extra in 1usize..6)(
        degree in Just(degree),
        points in prop::collection::vec((-30.0..30.0, -30.0..30.0, 0.3..3.0f64, 0..12), degree + extra),
        steps in prop::collection::vec(0.1..2.0f64, 2 * degree + extra + 1),
        (is_rational, is_clamped) in any::<(bool, bool)>(),
    ) -> Nurbs {
        let count = points.len();
        let step = |i: usize| if is_clamped && !(degree + 1..=count).contains(&i) { 0.0 } else { steps[i] };
        let knots = (0..steps.len()).map(|i| (0..=i).map(step).sum()).collect();
        // One control point in twelve repeats the one before, where the derivative may vanish.
        let point = |i: usize| points[if i > 1 && points[i].3 == 0 { i - 1 } else { i }];
        let weights = points.iter().map(|point| if is_rational { point.2 } else { 1.0 }).collect();
        Nurbs { degree, points: (0..count).map(|i| Point::new(point(i).0, point(i).1)).collect(), weights, knots }
    }
}

fn fit(curve: &Nurbs, options: &Options) -> Fit {
    fit_nurbs(curve.degree, &curve.points, &curve.weights, &curve.knots, options).unwrap()
}

/// Whether the polyline turns sharply within a few tolerances of `at`: a corner or a cusp.
fn is_sharp(source: &[Point], at: Point, tolerance: f64) -> bool {
    let mut source = source.to_vec();
    source.dedup_by(|a, b| a.distance(*b) < tolerance * 1e-6);
    source.windows(3).filter(|three| three[1].distance(at) < 2.0 * tolerance).any(|three| {
        let (a, b) = (three[1] - three[0], three[2] - three[1]);
        a.cross(b).atan2(a.dot(b)).abs() * 4.0 * tolerance > (a.hypot() + b.hypot()).min(tolerance) / 2.0
    })
}

#[track_caller]
fn assert_within(source: &[Point], fit: &Fit, tolerance: f64) {
    let measured = hausdorff(&[source.to_vec()], &polylines(&segments(fit), SAMPLING * tolerance));
    assert!(fit.deviation <= tolerance, "reports {}", fit.deviation);
    assert!(measured <= fit.deviation + 3.0 * SAMPLING * tolerance, "measured {measured}, reports {}", fit.deviation);
}

#[track_caller]
fn assert_promise(curve: &Nurbs, options: &Options) -> usize {
    let (tolerance, fit) = (options.tolerance_mm, fit(curve, options));
    let source = curve.polyline(SAMPLING * tolerance);
    assert_within(&source, &fit, tolerance);
    let all = segments(&fit);
    assert!(
        point_on(&all[0], 0.0).distance(source[0]) < 1e-6
            && point_on(&all[all.len() - 1], 1.0).distance(source[source.len() - 1]) < 1e-6
    );
    let has_repeats = curve.points.windows(2).any(|pair| pair[0] == pair[1]);
    for kink in kinks(&fit).into_iter().filter(|_| curve.degree > 1) {
        let is_at_repeat = has_repeats && curve.points.iter().any(|point| point.distance(kink) < 1e-6);
        assert!(is_at_repeat || is_sharp(&source, kink, tolerance), "a kink at {kink:?}");
    }
    all.len()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn random_nurbs_keep_the_promise_however_they_are_placed(curve in nurbs(), digits in 1..4i32, angle in 0.0..TAU) {
        let tolerance = 10f64.powi(-digits);
        let plain = assert_promise(&curve, &options(|options| options.tolerance_mm = tolerance));
        let reversed = Nurbs {
            points: curve.points.iter().rev().copied().collect(),
            weights: curve.weights.iter().rev().copied().collect(),
            knots: curve.knots.iter().rev().map(|knot| -knot).collect(),
            ..curve
        };
        let mapped = |map: Affine| Nurbs { points: curve.points.iter().map(|&point| map * point).collect(), ..curve.clone() };
        let far = Affine::translate((3e6, -2e6));
        for (variant, scale) in [(reversed, 1.0), (mapped(Affine::rotate(angle)), 1.0), (mapped(Affine::scale(40.0)), 40.0), (mapped(far), 1.0)] {
            let count = assert_promise(&variant, &options(|options| options.tolerance_mm = tolerance * scale));
            prop_assert!(count.abs_diff(plain) <= 3 + plain / 8, "{count} segments against {plain}");
        }
    }

    #[test]
    fn every_method_keeps_the_promise(curve in nurbs(), method in prop::sample::select(Method::ALL), keep in any::<bool>()) {
        assert_promise(&curve, &options(|options| (options.method, options.keep_end_tangents) = (method, keep)));
    }

    #[test]
    fn more_effort_never_gives_more_segments(curve in nurbs()) {
        let counts = [Effort::Quick, Effort::Normal, Effort::Max].map(|effort| assert_promise(&curve, &options(|options| options.effort = effort)));
        prop_assert!(counts[0] >= counts[1] && counts[1] >= counts[2], "{counts:?}");
    }

    #[test]
    fn machine_limits_never_cost_the_tolerance(curve in nurbs(), length in 0.1..3.0, radius in 5.0..200.0) {
        assert_promise(&curve, &options(|options| (options.min_length_mm, options.max_radius_mm) = (Some(length), Some(radius))));
    }
}

fn path(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

fn sampled(path: &BezPath) -> Vec<Point> {
    path.segments().flat_map(|segment| flatten(&|t| segment.eval(t), SAMPLING * 0.01)).collect()
}

#[test]
fn cusps_loops_and_hairpins_keep_the_tolerance_with_every_method() {
    let shapes = [
        "M0 0C100 -80 0 -80 100 0",
        "M0 0C90 -130 -90 -130 0 0",
        "M0 0C160 0 -60 0 70 0",
        "M0 0C0 0 0 0 5 5",
        "M0 0C40 0 40 0.004 0 0.004",
        "M0 0C40 0 40 0.5 0 0.5",
        "M0 0C0.003 0.004 -0.002 0.004 0.001 0",
        "M0 0Q0.004 0.006 0.003 0.001Q0 0.004 0.002 0.003Q0.004 0.002 0.004 0.002",
        "M0 0C-0.001 0.001 10 10 20 0L20.000001 0C30 -10 40 0 40 0",
    ];
    for (shape, &method) in shapes.iter().flat_map(|shape| Method::ALL.iter().map(move |method| (path(shape), method)))
    {
        assert_within(
            &sampled(&shape),
            &fit_bez_path(&shape, &options(|options| options.method = method)).unwrap(),
            0.01,
        );
    }
}

#[test]
fn a_curve_far_below_the_tolerance_stays_connected() {
    let points =
        [(255, 2), (255, 255), (1, 255), (7, 255)].map(|(x, y)| Point::new(f64::from(x) * 1e-5, f64::from(y) * 1e-5));
    for &method in Method::ALL {
        let fit = fit_nurbs(2, &points, &[], &[], &options(|options| options.method = method)).unwrap();
        assert!(segments(&fit).windows(2).all(|pair| point_on(&pair[0], 1.0).distance(point_on(&pair[1], 0.0)) < 1e-9));
    }
}

#[test]
fn a_cusp_keeps_its_tip_without_a_cloud_of_small_arcs() {
    let fit = fit_bez_path(&path("M0 0C100 -80 0 -80 100 0"), &Options::default()).unwrap();
    assert!(matches!(kinks(&fit)[..], [tip] if tip.distance(Point::new(50.0, -60.0)) < 1e-6));
    assert!(segments(&fit).iter().all(|segment| point_on(segment, 0.0).distance(point_on(segment, 1.0)) > 0.1));
}

#[test]
fn straight_curves_become_lines_and_round_ones_circles() {
    let only = |fit: Fit| <[Segment; 1]>::try_from(segments(&fit)).unwrap()[0];
    let line = only(fit_bez_path(&path("M0 0C1 2 4 8 5 10C6 12 7 14 8 16"), &Options::default()).unwrap());
    assert_eq!(line, Segment::Line { start: Point::ZERO, end: Point::new(8.0, 16.0) });

    let corners = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let points = corners.map(|(x, y)| Point::new(250.0 * f64::from(x), 250.0 * f64::from(y)));
    let weights: Vec<f64> = (0..9).map(|i| if i % 2 == 1 { 0.5f64.sqrt() } else { 1.0 }).collect();
    let knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(f64::from);
    let circle = only(fit_nurbs(2, &points, &weights, &knots, &Options::default()).unwrap());
    assert!(
        matches!(circle, Segment::Circle { center, radius } if center.distance(Point::ZERO) + (radius - 250.0).abs() < 1e-9)
    );

    // Four cubics miss a circle by 0.027% of its radius, which is past the tolerance on a large one.
    let four_cubics = |radius: f64| Affine::scale(radius) * arcwise::kurbo::Circle::new(Point::ZERO, 1.0).to_path(0.1);
    assert!(matches!(only(fit_bez_path(&four_cubics(20.0), &Options::default()).unwrap()), Segment::Circle { .. }));
    let large = fit_bez_path(&four_cubics(250.0), &Options::default()).unwrap();
    assert!(segments(&large).len() > 1 && kinks(&large).is_empty());
}

#[test]
fn a_gentle_break_is_smoothed_only_where_that_saves_segments() {
    let broken_arc = path("M0 0Q5 0.25 10 0.252Q15 0.245 20 0");
    assert_eq!(segments(&fit_bez_path(&broken_arc, &Options::default()).unwrap()).len(), 1);
    let as_corner = fit_bez_path(&broken_arc, &options(|options| options.corner_angle = 0.0)).unwrap();
    assert_eq!(segments(&as_corner).len(), 2);

    let fifteen_degrees = fit_bez_path(&path("M0 0Q10 2 20 0Q30 0.7 40 -2"), &Options::default()).unwrap();
    assert_eq!(kinks(&fifteen_degrees), [Point::new(20.0, 0.0)]);
}

#[test]
fn end_tangents_are_kept_on_request() {
    let fit =
        fit_bez_path(&path("M0 0C0 10 30 20 30 0"), &options(|options| options.keep_end_tangents = true)).unwrap();
    let all = segments(&fit);
    let [start, end] = [measure::headings(&all[0])[0], measure::headings(&all[all.len() - 1])[1]].map(f64::to_degrees);
    assert!((start - 90.0).abs() < 0.05 && (end + 90.0).abs() < 0.05, "{start} {end}");
}

#[test]
fn long_smooth_curves_come_within_a_tenth_of_the_estimate() {
    let tolerance = 1e-5f64;
    let curves: [(&dyn Fn(f64) -> Vec2, f64); 3] = [
        (&|t| Vec2::new(10.0 * t, 8.0 * t.sin()), 2.0 * TAU),
        (&|t| Vec2::from_angle(t) * 5.0 * (0.2 * t).exp(), 2.0 * TAU),
        (&|t| Vec2::new(50.0 * t.cos(), 20.0 * t.sin()), TAU),
    ];
    for (curve, end) in curves {
        let velocity = |t: f64| (curve(t + 1e-5) - curve(t - 1e-5)) / 2e-5;
        let curvature =
            |t: f64| velocity(t).cross((velocity(t + 1e-3) - velocity(t - 1e-3)) / 2e-3) / velocity(t).hypot().powi(3);
        let at = |i: usize| end * i as f64 / 1000.0;
        let step = |i: usize| {
            ((curvature(at(i + 1)) - curvature(at(i))).abs() * (curve(at(i + 1)) - curve(at(i))).hypot2()).cbrt()
        };
        let estimate = (0..1000).map(step).sum::<f64>() / (124.7 * tolerance).cbrt();
        let (points, tangents): (Vec<_>, Vec<_>) =
            (0..=1000).map(|i| (curve(at(i)).to_point(), velocity(at(i)))).unzip();
        let count =
            segments(&fit_points(&points, &tangents, &options(|options| options.tolerance_mm = tolerance)).unwrap())
                .len();
        assert!((count as f64) < 1.1 * estimate, "{count} arcs against an estimate of {estimate}");
    }
}

#[test]
fn machine_limits_are_met_where_there_is_room() {
    let wave = path("M0 0C40 20 80 -20 120 0S200 30 240 0");
    let fit = fit_bez_path(
        &wave,
        &options(|options| (options.min_length_mm, options.max_radius_mm) = (Some(0.5), Some(150.0))),
    )
    .unwrap();
    assert_within(&sampled(&wave), &fit, 0.01);
    assert!(kinks(&fit).is_empty());
    for segment in segments(&fit) {
        let chord = point_on(&segment, 0.0).distance(point_on(&segment, 1.0));
        assert!(chord >= 0.499, "{segment:?}");
        assert!(
            !matches!(segment, Segment::Arc { bulge, .. } if chord * (1.0 + bulge * bulge) / (4.0 * bulge.abs()) > 150.0)
        );
    }
}

#[test]
fn one_side_holds_for_outlines_and_the_other_for_holes() {
    let outline = path("M0 0C30 -15 60 10 80 0C100 20 90 50 60 50S20 70 5 45L0 20Z");
    let vertices: String =
        crate::support::regular_polygon(120, 5.0).iter().map(|p| format!("{} {} ", p.x + 65.0, p.y + 25.0)).collect();
    let polygon = path(&format!("M{vertices}Z"));
    let holes = [arcwise::kurbo::Ellipse::new((30.0, 25.0), (14.0, 8.0), 0.4).to_path(0.1), polygon];
    for (side, sign) in [(Side::Outside, 1.0), (Side::Inside, -1.0)] {
        for is_reversed in [false, true] {
            let parts = [&outline, &holes[0], &holes[1]]
                .map(|part| if is_reversed { part.reverse_subpaths() } else { part.clone() });
            let whole: BezPath = parts.iter().flat_map(BezPath::iter).collect();
            let fit = fit_bez_path(&whole, &options(|options| options.side = Some(side))).unwrap();
            let both_sides = fit_bez_path(&whole, &Options::default()).unwrap();
            assert!(
                kinks(&fit).len() <= 4 && segments(&fit).len() < 2 * segments(&both_sides).len(),
                "{}",
                segments(&fit).len()
            );
            for ((contour, part), sign) in fit.contours.iter().zip(&parts).zip([sign, -sign, -sign]) {
                let source = sampled(part);
                for point in
                    contour.segments.iter().flat_map(|segment| (0..=12).map(|i| point_on(segment, f64::from(i) / 12.0)))
                {
                    let distance = sign * measure::signed_distance(point, &source);
                    assert!((-3e-5..=0.01).contains(&distance), "{distance} at {point:?}");
                }
            }
        }
    }
}

#[test]
fn bad_geometry_is_an_error() {
    let (points, defaults) = ([Point::ZERO, Point::new(1.0, 1.0), Point::new(2.0, 0.0)], Options::default());
    let errors = [
        fit_nurbs(3, &points, &[], &[], &defaults),
        fit_nurbs(2, &points, &[1.0, -1.0, 1.0], &[], &defaults),
        fit_nurbs(2, &points, &[], &[0.0, 0.0, f64::NAN, 1.0, 1.0, 1.0], &defaults),
        fit_points(&[Point::ZERO, Point::new(f64::NAN, 0.0)], &[], &defaults),
        fit_points(&points, &[Vec2::ZERO; 3], &defaults),
        fit_points(&[], &[], &defaults),
    ];
    assert!(errors.iter().all(|result| matches!(result, Err(arcwise::Error::InvalidInput { .. }))), "{errors:?}");
}
