//! Curves that arrive as short lines.

use std::f64::consts::{FRAC_PI_2, TAU};

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Method, Polylines, Segment, fit_points};

use crate::measure::{farthest, hausdorff, kinks, polylines, segments};
use crate::support::*;

fn closed(mut points: Vec<Point>) -> Vec<Point> {
    points.push(points[0]);
    points
}

fn rounded_rectangle(facets: usize) -> Vec<Point> {
    let centers = [(20.0, 10.0), (-20.0, 10.0), (-20.0, -10.0), (20.0, -10.0)];
    let corner = |(quarter, center): (usize, (f64, f64))| {
        (0..=facets).map(move |i| {
            Point::from(center) + Vec2::from_angle(FRAC_PI_2 * (quarter as f64 + i as f64 / facets as f64)) * 4.0
        })
    };
    centers.into_iter().enumerate().flat_map(corner).collect()
}

#[test]
fn a_fine_polygon_is_its_circle_and_an_octagon_stays() {
    for mode in [Polylines::Fit, Polylines::Smooth] {
        let (text, _) = convert(dxf("", &closed_polyline(&regular_polygon(256, 10.0), "")), |options| {
            options.polylines = Some(mode)
        });
        assert!(matches!(dxf_segments(&text)[..], [Segment::Circle { radius, .. }] if (radius - 10.0).abs() < 1e-7));
        for radius in [10.0, 0.05] {
            let octagon = dxf("", &closed_polyline(&regular_polygon(8, radius), ""));
            assert_eq!(convert(&octagon, |options| options.polylines = Some(mode)).0, octagon);
        }
    }
}

#[test]
fn a_coarse_polygon_is_a_circle_only_when_smoothed() {
    let hole = dxf("", &closed_polyline(&regular_polygon(32, 10.0), ""));
    assert_eq!(convert(&hole, |_| {}).0, hole);
    let (_, report) = convert(&hole, |options| options.polylines = Some(Polylines::Smooth));
    let sagitta = 10.0 * (1.0 - (TAU / 64.0).cos());
    assert_eq!((report.segments, report.circles), (1, 1));
    assert!(
        report.deviation_mm < 1e-4 && (sagitta..1.1 * sagitta).contains(&report.polygon_deviation_mm.unwrap()),
        "{report:?}"
    );
}

#[test]
fn a_faceted_rounded_rectangle_is_four_lines_and_four_tangent_arcs_from_any_start() {
    for (mode, facets) in [(Polylines::Fit, 16), (Polylines::Smooth, 6)] {
        for (start, is_reversed) in [(0, false), (3, false), (facets, true), (facets + 3, true)] {
            let mut points = rounded_rectangle(facets);
            points.rotate_left(start);
            if is_reversed {
                points.reverse();
            }
            let fit = fit_points(&closed(points), &[], &options(|options| options.polylines = Some(mode))).unwrap();
            let lines = segments(&fit).into_iter().filter(|segment| matches!(segment, Segment::Line { .. })).count();
            assert_eq!((segments(&fit).len(), lines, kinks(&fit).len()), (8, 4, 0), "{mode:?} from {start}");
        }
    }
}

#[test]
fn loose_lines_in_any_order_and_direction_are_chained() {
    let points = closed(rounded_rectangle(16));
    let edges = points.len() - 1;
    let entities: String =
        (0..edges).map(|i| i * 37 % edges).map(|i| line(points[i + i % 2], points[i + 1 - i % 2])).collect();
    let (text, report) = convert(dxf("", &entities), |_| {});
    assert_eq!((report.lines, report.arcs, count(&text, "LINE"), count(&text, "ARC")), (4, 4, 4, 4));
    assert!(hausdorff(&[points], &polylines(&dxf_segments(&text), 1e-5)) <= report.deviation_mm + 2e-5);
}

#[test]
fn a_dense_ellipse_becomes_few_tangent_arcs_with_every_method() {
    let points = closed(regular_polygon(600, 1.0).into_iter().map(|p| Point::new(40.0 * p.x, 15.0 * p.y)).collect());
    for (&method, mode) in Method::ALL.iter().flat_map(|method| [(method, Polylines::Fit), (method, Polylines::Smooth)])
    {
        let fit =
            fit_points(&points, &[], &options(|options| (options.method, options.polylines) = (method, Some(mode))))
                .unwrap();
        let (source, result) = ([points.clone()], polylines(&segments(&fit), 1e-5));
        let vertices: Vec<Vec<Point>> = points.iter().map(|&point| vec![point]).collect();
        let measured = if mode == Polylines::Fit { hausdorff(&source, &result) } else { farthest(&vertices, &result) };
        assert!(
            measured <= fit.deviation + 3e-5 && fit.deviation <= 0.01,
            "{method:?} {mode:?}: {measured} {}",
            fit.deviation
        );
        assert_eq!(kinks(&fit), [], "{method:?} {mode:?}");
        assert!(
            segments(&fit).len() <= if method == Method::Fewest { 26 } else { 90 },
            "{method:?} {mode:?}: {}",
            segments(&fit).len()
        );
    }
}

#[test]
fn keep_and_widths_leave_a_polyline_alone() {
    let points = regular_polygon(256, 10.0);
    let plain = dxf("", &closed_polyline(&points, ""));
    assert_eq!(convert(&plain, |options| options.polylines = Some(Polylines::Keep)).0, plain);
    let wide = dxf("", &closed_polyline(&points, "43 0.5"));
    let (text, report) = convert(&wide, |_| {});
    assert!(text == wide && warns(&report, "width"));
}

#[test]
fn collinear_lines_and_arcs_on_one_circle_merge_within_a_layer() {
    let arc = |from: u32, to: u32| format!(" 0 ARC 8 0 10 0 20 50 40 5 50 {from} 51 {to} ");
    let entities = loose_lines(&[(0.0, 0.0), (10.0, 0.0), (30.0, 0.0)])
        + &line((30.0, 0.0), (40.0, 0.0)).replace("8 0", "8 OTHER");
    let (_, report) = convert(dxf("", &(entities + &arc(0, 100) + &arc(100, 250) + &arc(250, 360))), |_| {});
    assert_eq!((report.lines, report.arcs, report.circles), (2, 0, 1));
}

#[test]
fn a_vertex_that_another_line_ends_on_stays() {
    let points = regular_polygon(256, 10.0);
    let (text, _) = convert(dxf("", &(closed_polyline(&points, "") + &line(points[40], (30.0, 30.0)))), |_| {});
    let on_branch =
        |segment: &Segment| matches!(segment, Segment::Arc { start, .. } if start.distance(points[40]) < 1e-7);
    assert!(dxf_segments(&text).iter().any(on_branch));
}

#[test]
fn a_limit_that_cannot_be_met_is_reported_with_its_place() {
    let (_, report) = convert(dxf("", &loose_lines(&[(0.0, 0.0), (10.0, 0.0), (10.0, 0.2), (20.0, 0.2)])), |options| {
        options.min_length_mm = Some(1.0)
    });
    assert_eq!(report.too_short, [[10.0, 0.1]]);
    assert!(warns(&report, "--min-length"));
}
