//! The designer's lines and arcs come back from cubics and splines.

use arcwise::kurbo::{Circle, Point, Shape, Vec2};
use arcwise::{FindingKind, Options, Polylines, Segment, Severity, fit_nurbs, fit_svg_path};
use proptest::prelude::*;

use crate::exports::{as_cubics, as_nurbs, is_design, plates, rebuilt};
use crate::measure::{kinks, segments};
use crate::support::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn exact_arcs_in_one_spline_keep_their_radius(design in plates(0.5..15.0)) {
        let (points, weights, knots) = as_nurbs(&design);
        let fit = fit_nurbs(2, &points, &weights, &knots, &Options::default()).unwrap();
        prop_assert!(is_design(&segments(&fit), &design, 1e-6) && fit.deviation < 1e-4, "{fit:?}");
    }

    #[test]
    fn arcs_that_are_drawn_as_cubics_keep_their_radius(design in plates(1.5..15.0), grid in prop::sample::select(vec![1e-9, 0.001, 0.0035])) {
        let fit = fit_svg_path(&as_cubics(&design, grid), &Options::default()).unwrap();
        prop_assert!(is_design(&segments(&fit), &design, 1e-6 + 2.0 * grid) && fit.deviation <= 0.01, "{fit:?}");
        prop_assert!(grid > 1e-6 || kinks(&fit).is_empty());
    }

    #[test]
    fn a_rebuilt_spline_gives_back_its_edges_and_fillets(design in plates(1.0..15.0)) {
        let fit = fit_svg_path(&rebuilt(&design), &Options::default()).unwrap();
        prop_assert!(is_design(&segments(&fit), &design, 0.002) && kinks(&fit).is_empty(), "{fit:?}");
    }
}

#[test]
fn an_arc_between_free_curves_keeps_its_radius_and_its_smooth_joints() {
    let fit =
        fit_svg_path("M-30 -9C-20 -9 -8 0 0 0C2.761 0 5 2.239 5 5C5 20 20 22 30 40", &Options::default()).unwrap();
    assert!(
        segments(&fit)
            .iter()
            .any(|arc| arc.radius().is_some_and(|radius| (radius - 5.0).abs() < 1e-3) && arc.sweep() > 1.57)
    );
    assert!(kinks(&fit).is_empty() && fit.deviation <= 0.01);
}

#[test]
fn a_disc_that_lies_beyond_the_tolerance_is_named_and_restored_on_request() {
    let disc = svg(&format!(
        r#"<path d="{}" fill="none" stroke="red"/>"#,
        Circle::new((0.0, 0.0), 100.0).to_path(1.0).to_svg()
    ));
    let (_, plain) = to_dxf(&disc);
    assert!(plain.circles == 0 && plain.deviation_mm <= 0.01 && warns(&plain, "--restore"));
    let (_, unasked) = job(&disc, |_| {});
    assert_eq!(findings_of(&unasked, FindingKind::NearArcs)[0].fix, Some(vec!["--restore".into()]));

    let (text, report) = job(&disc, |options| options.restore = true);
    assert!(matches!(dxf_segments(&text)[..], [Segment::Circle { radius, .. }] if (radius - 100.0).abs() < 1e-3));
    assert!(
        (0.015..0.04).contains(&report.polygon_deviation_mm.unwrap())
            && findings_of(&report, FindingKind::NearArcs).is_empty()
    );
}

fn restored(polygons: &[(usize, f64)]) -> arcwise::Report {
    let placed = |(&(sides, radius), row): (&(usize, f64), i32)| {
        let rounded = |point: Point| ((point.to_vec2() + Vec2::new(0.0, 1200.0 * f64::from(row))) * 1e4).round() / 1e4;
        closed_polyline(
            &Vec::from_iter(regular_polygon(sides, radius).into_iter().map(|point| rounded(point).to_point())),
            "",
        )
    };
    job(dxf("", &polygons.iter().zip(0..).map(placed).collect::<String>()), |options| options.restore = true).1
}

#[test]
fn few_sides_become_a_circle_only_by_the_rule_that_the_file_follows() {
    assert_eq!(restored(&[(5, 1.5), (8, 2.5), (6, 3.2)]).circles, 0);
    let of_openscad = restored(&[(5, 1.5), (8, 2.5), (6, 3.2), (13, 4.0)]);
    assert_eq!((of_openscad.circles, of_openscad.lines), (3, 6));
}

#[test]
fn ten_sides_stay_on_a_coarse_grid_too() {
    let on_grid = |point: Point| ((arcwise::kurbo::Affine::rotate(0.1) * point).to_vec2() * 10.0).round().to_point();
    let decagon: Vec<Point> =
        regular_polygon(10, 3.0).into_iter().map(|point| (on_grid(point).to_vec2() / 10.0).to_point()).collect();
    let (_, report) =
        convert(dxf("", &closed_polyline(&decagon, "")), |options| options.polylines = Some(Polylines::Restore));
    assert_eq!(report.lines, 10);
}

#[test]
fn restoring_that_moves_an_outline_visibly_is_a_warning() {
    assert!(findings_of(&restored(&[(20, 20.0)]), FindingKind::Restored).is_empty());
    assert_eq!(findings_of(&restored(&[(20, 500.0)]), FindingKind::Restored)[0].severity, Severity::Warning);
}
