//! What a machine feels: hooks, kinks, crossings, bent edges and lopsided ellipses.

use std::f64::consts::TAU;

use arcwise::kurbo::{Affine, BezPath, Point, Vec2};
use arcwise::{Effort, Format, Method, Options, Polylines, Segment, fit_bez_path, fit_nurbs};
use proptest::prelude::*;

use crate::measure::{crossings, farthest, headings, length, point_on, polylines, segments, turn_between};
use crate::support::*;

fn fitted(data: &str, change: impl FnOnce(&mut Options)) -> Vec<Segment> {
    segments(&fit_bez_path(&BezPath::from_svg(data).unwrap(), &options(change)).unwrap())
}

fn stroked(data: &str) -> String {
    svg(&format!(r#"<path fill="none" stroke="red" d="{data}"/>"#))
}

/// Lines and mild cubics that run on from each other with gentle breaks, and each break's place and angle.
fn wandering() -> impl Strategy<Value = (BezPath, Vec<(Point, f64)>)> {
    let step = (3.0..12.0f64, -0.6..0.6f64, -0.6..0.6f64, prop::sample::select(vec![0.0, 0.3, -0.8, 3.0, -9.0]), 0..4);
    prop::collection::vec(step, 2..8).prop_map(|steps| {
        let (mut path, mut breaks, mut at, mut heading) = (BezPath::new(), Vec::new(), Point::new(10.0, 50.0), 0.0);
        path.move_to(at);
        for (size, first, second, degrees, kind) in steps {
            breaks.push((at, f64::abs(degrees)));
            heading += f64::to_radians(degrees);
            let mut advance = |turn: f64| {
                heading += turn;
                at += Vec2::from_angle(heading) * size / 3.0;
                at
            };
            if kind == 0 {
                path.line_to(advance(0.0));
            } else {
                path.curve_to(advance(0.0), advance(first), advance(second));
            }
        }
        (path, breaks)
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn nothing_curls_and_gentle_breaks_stay_gentle(
        (path, breaks) in wandering(),
        tolerance in prop::sample::select(vec![0.003, 0.01, 0.05]),
        effort in prop::sample::select(vec![Effort::Quick, Effort::Normal, Effort::Max]),
    ) {
        let all = fitted(&path.to_svg(), |options| (options.tolerance_mm, options.effort) = (tolerance, effort));
        for segment in all.iter().filter(|segment| length(segment) < 5.0 * tolerance) {
            let [first, last] = headings(segment);
            prop_assert!((last - first).abs().to_degrees() < 35.0, "{segment:?}");
        }
        for pair in all.windows(2) {
            let drawn = breaks.iter().find(|(at, _)| at.distance(point_on(&pair[1], 0.0)) < 1e-6);
            let most = drawn.filter(|(_, angle)| *angle > 0.0).map_or(0.05, |(_, angle)| 2.0 * angle + 2.0);
            prop_assert!(turn_between(&pair[0], &pair[1]) <= most, "{pair:?}");
        }
    }

    #[test]
    fn close_neighbours_stay_apart(gap in 0.15..1.5f64, bend in 4.0..15.0f64, skew in -6.0..6.0f64) {
        let arch = |lift: f64| format!("M0 {lift}C{} {} 20 {} 30 {lift}", 10.0 + skew, bend + lift, lift - bend / 3.0);
        let mut both = BezPath::from_svg(&arch(0.0)).unwrap();
        both.extend(BezPath::from_svg(&arch(gap * 0.05 * 4.0)).unwrap().reverse_subpaths());
        let all = fitted(&both.to_svg(), |options| options.tolerance_mm = 0.05);
        prop_assert_eq!(crossings(&polylines(&all, 1e-4)), []);
    }

    #[test]
    fn an_ellipse_is_symmetric(major in 3.0..80.0f64, ratio in 0.15..0.9f64, degrees in 0.0..180.0f64, digits in 1..4i32) {
        let tolerance = 10f64.powi(-digits);
        let shape = format!(r#"<ellipse rx="{major}" ry="{}" transform="translate(0 100) rotate({degrees})"/>"#, major * ratio);
        let (text, _) = convert(svg(&shape), |options| (options.tolerance_mm, options.format) = (tolerance, Some(Format::Dxf)));
        let outline = polylines(&dxf_segments(&text), tolerance / 100.0);
        for axis in [-degrees, 90.0 - degrees] {
            let mirror = Affine::reflect(Point::ZERO, Vec2::from_angle(axis.to_radians()));
            let image: Vec<Vec<Point>> = outline.iter().map(|line| line.iter().map(|&point| mirror * point).collect()).collect();
            prop_assert!(farthest(&image, &outline) < tolerance / 30.0);
        }
    }

    #[test]
    fn converting_an_output_again_changes_nothing((path, _) in wandering(), tolerance in prop::sample::select(vec![0.01, 0.1])) {
        for format in [Format::Dxf, Format::Svg] {
            let again = |input: &str| convert(input, |options| (options.tolerance_mm, options.format) = (tolerance, Some(format))).0;
            let once = again(&stroked(&path.to_svg()));
            prop_assert_eq!(&again(&once), &once);
        }
    }
}

#[test]
fn the_sides_of_a_thin_tip_do_not_cross() {
    for data in ["M0 0q18 0 25 -3l0 0.8q-6 2.3 -25 2.2z", "M0 0Q30 0 40 9L39.9 9.2Q30 0.05 0 0Z"] {
        for effort in [Effort::Quick, Effort::Normal, Effort::Max] {
            let found = crossings(&polylines(&fitted(data, |options| options.effort = effort), 1e-5));
            assert!(found.iter().all(|at| at.x < 0.3), "{found:?}");
        }
    }
}

#[test]
fn an_outline_that_is_drawn_twice_is_not_fitted_more_finely() {
    let outline = "M0 0Q30 0 40 9C45 20 20 30 12 14C8 6 -6 9 0 0Z";
    let back = BezPath::from_svg(outline).unwrap().reverse_subpaths().to_svg();
    let count = |second: &str| {
        let body = format!(r#"<path d="{outline}" fill="red"/><path d="{second}" fill="none" stroke="blue"/>"#);
        let (all, report) = to_dxf(svg(&body));
        assert!(!warns(&report, "arcs cross"));
        all.len()
    };
    assert!(count(&back) <= 2 * to_dxf(stroked(outline)).0.len().max(to_dxf(stroked(&back)).0.len()));
    assert_eq!(count(outline), 2 * to_dxf(stroked(outline)).0.len());
}

#[test]
fn a_straight_edge_stays_a_line_however_it_was_drawn() {
    let edges = ["L13 4", "C10 0 13 4 13 4", "Q11.5 2 13 4", "C11 1.333 12 2.667 13 4", "L11.5 2C11.5 2 13 4 13 4"];
    for (edge, tolerance) in edges.into_iter().flat_map(|edge| [(edge, 0.01), (edge, 0.1)]) {
        let all =
            fitted(&format!("M0 0C3 -6 7 -4 10 0{edge}C16 8 20 9 24 3"), |options| options.tolerance_mm = tolerance);
        assert!(
            all.contains(&Segment::Line { start: Point::new(10.0, 0.0), end: Point::new(13.0, 4.0) }),
            "{edge} at {tolerance}"
        );
    }
}

#[test]
fn an_arc_too_flat_to_tell_from_a_line_is_one() {
    let with_bulge =
        |bulge: &str| convert(dxf("", &format!("0 LWPOLYLINE 8 0 90 2 10 0 20 0 42 {bulge} 10 80 20 0")), |_| {}).1;
    let (flat, bent) = (with_bulge("1e-6"), with_bulge("1e-3"));
    assert_eq!([flat.lines, flat.arcs, bent.lines, bent.arcs], [1, 0, 0, 1]);
    assert!(flat.deviation_mm >= 4e-5);
}

#[test]
fn two_halves_with_rounded_radii_are_one_circle() {
    let (all, report) = to_dxf(stroked("M40 50a4.0000015 4.0000015 0 1 1 8 0a4.0000015 4.0000015 0 1 1 -8 0z"));
    assert!(matches!(all[..], [Segment::Circle { radius, .. }] if (radius - 4.0).abs() < 1e-5));
    assert!(report.deviation_mm > 0.0034);
    assert_eq!(to_dxf(stroked("M40 50a4.001 4.001 0 1 1 8 0a4.001 4.001 0 1 1 -8 0z")).1.circles, 0);
}

#[test]
fn a_polygon_that_becomes_a_smaller_circle_says_so() {
    let hole = dxf("", &closed_polyline(&regular_polygon(32, 4.0), ""));
    let (text, report) = convert(&hole, |_| {});
    let [Segment::Circle { radius, .. }] = dxf_segments(&text)[..] else { panic!("{report}") };
    assert!(warns(&report, &format!("{:.4} mm smaller", 8.0 - 2.0 * radius)) && warns(&report, "--polylines smooth"));
    assert!(convert(&hole, |options| options.polylines = Some(Polylines::Smooth)).1.warnings.is_empty());
}

#[test]
fn refit_merges_chopped_arcs_and_leaves_holes_and_long_edges() {
    let chopped =
        fitted("M0 0C10 40 60 50 90 0", |options| (options.tolerance_mm, options.method) = (1e-5, Method::Biarc));
    let vertex = |segment: &Segment| match *segment {
        Segment::Arc { start, bulge, .. } => format!(" 10 {} 20 {} 42 {bulge}", start.x, start.y),
        _ => unreachable!(),
    };
    let vertices: String = chopped.iter().map(vertex).collect();
    let input = dxf("", &format!("0 LWPOLYLINE 8 0 70 1 {vertices} 10 90 20 0 0 CIRCLE 8 0 10 40 20 10 40 3"));
    let (_, kept) = convert(&input, |options| options.min_length_mm = Some(2.0));
    assert!(kept.arcs > 100 && warns(&kept, "--refit"));
    let (text, report) = convert(&input, |options| (options.min_length_mm, options.refit) = (Some(2.0), true));
    assert!(report.arcs < 12 && (report.lines, report.circles) == (1, 1) && report.warnings.is_empty(), "{report}");
    let outline = polylines(&dxf_segments(&text), 1e-5);
    assert!(farthest(&polylines(&chopped, 1e-5), &outline) <= report.deviation_mm + 3e-5);

    let rounded = svg(r#"<rect width="30" height="20" rx="0.4"/>"#);
    assert_eq!(convert(&rounded, |options| (options.tolerance_mm, options.refit) = (0.2, true)).0, rounded);
}

#[test]
fn the_published_methods_rank_as_their_papers_say() {
    let count = |data: &str, tolerance: f64, method| {
        fitted(data, |options| (options.tolerance_mm, options.method) = (tolerance, method)).len()
    };
    let ranked = [Method::Yong, Method::Ahn, Method::Biarc];
    assert_eq!(ranked.map(|method| count("M0 0c1 .25 2 .3 3 0", 0.01, method)), [2; 3]);
    for tolerance in [1e-3, 1e-4, 1e-5] {
        let [yong, ahn, biarc] = ranked.map(|method| count("M0 0C25 0 50 0 75 6", tolerance, method));
        assert!(yong < ahn && ahn <= biarc, "{yong} {ahn} {biarc}");
    }
    let s_curve = fitted("M0 0c15 -18 28 18 45 0", |options| options.method = Method::Wang);
    assert!(s_curve.iter().all(|segment| matches!(segment, Segment::Conic { .. })));
}

#[test]
fn park_stays_near_the_curve_between_sparse_samples() {
    let on_ellipse =
        |i: usize| Point::new(30.0 * (TAU * (i % 40) as f64 / 40.0).cos(), 18.0 * (TAU * (i % 40) as f64 / 40.0).sin());
    let points: Vec<Point> = (0..=40).map(on_ellipse).collect();
    let park = options(|options| (options.tolerance_mm, options.method) = (1e-5, Method::Park));
    for point in polylines(&segments(&arcwise::fit_points(&points, &[], &park).unwrap()), 1e-3).concat() {
        let (x, y) = (point.x / 30.0, point.y / 18.0);
        assert!((x * x + y * y - 1.0).abs() / (2.0 * (x / 30.0).hypot(y / 18.0)) < 0.002, "{point:?}");
    }
}

#[test]
fn a_spline_of_degree_one_is_its_own_edges() {
    let corners = [(0.0, 0.0), (5.0, 0.0), (9.0, 0.0), (9.0, 4.0)].map(Point::from);
    let all = segments(&fit_nurbs(1, &corners, &[], &[], &Options::default()).unwrap());
    assert_eq!(
        all,
        [Segment::Line { start: corners[0], end: corners[2] }, Segment::Line { start: corners[2], end: corners[3] }]
    );
}
