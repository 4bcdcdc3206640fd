//! Curves that are no arcs still have to look right, also as lines alone.

use std::f64::consts::PI;

use arcwise::kurbo::{CubicBez, Ellipse, ParamCurve, Point, Shape};
use arcwise::{Effort, Entities, Fit, Format, Machine, Options, Segment, fit_bez_path, fit_points, fit_svg_path};
use arcwise_geom::{SplineEnds, cubic_spline};
use proptest::prelude::*;

use crate::measure::{flatten, hausdorff, kinks, polylines, segments};
use crate::support::*;

fn inflections(fit: &Fit) -> usize {
    let mut senses: Vec<bool> =
        segments(fit).iter().map(Segment::sweep).filter(|&sweep| sweep != 0.0).map(|sweep| sweep > 0.0).collect();
    senses.dedup();
    senses.len().saturating_sub(1)
}

proptest! {
    #![proptest_config(seeded(40))]

    /// As the bowl of a letter, in as many spans as a modeller would use.
    #[test]
    fn a_free_curve_gains_no_flat_spots(size in 2.0..40.0, squat in 0.4..0.9, egg in -0.1..0.1, spans in 12..120u32) {
        let at = |step: u32| {
            let (sine, cosine) = (2.0 * PI * f64::from(step % spans) / f64::from(spans)).sin_cos();
            Point::new(size * cosine, size * squat * sine * (1.0 + egg * cosine))
        };
        let points: Vec<Point> = (0..=spans).map(at).collect();
        let curves = cubic_spline(&points, &vec![1.0; spans as usize], SplineEnds::Periodic);
        let controls = curves.iter().flat_map(|curve| &curve.controls()[1..]).map(|control| format!("{} {} ", control.point.x, control.point.y));
        let fit = fit_svg_path(&format!("M{size} 0C{}", controls.collect::<String>()), &Options::default()).unwrap();
        let flattest = 1.5 * size / squat;
        prop_assert!(segments(&fit).iter().all(|arc| arc.radius().is_some_and(|radius| radius < flattest)), "{fit:?}");
        prop_assert!(inflections(&fit) == 0 && kinks(&fit).is_empty());
    }

    #[test]
    fn lines_alone_keep_the_tolerance_and_beat_chords(points in prop::array::uniform4((0.0..60.0, 0.0..60.0))) {
        let cubic = CubicBez::new(points[0], points[1], points[2], points[3]);
        let fit = fit_bez_path(&cubic.to_path(0.0), &options(|options| options.entities = Entities::Lines)).unwrap();
        let lines = segments(&fit);
        let distance = hausdorff(&[flatten(&|t| cubic.eval(t), 1e-4)], &polylines(&lines, 1e-4));
        prop_assert!(lines.iter().all(|line| line.radius().is_none()) && distance <= fit.deviation + 2e-4 && fit.deviation <= 0.01);
        let mut chords = 0;
        arcwise::kurbo::flatten(cubic.path_elements(0.0), 0.01, |_| chords += 1);
        prop_assert!(lines.len() as f64 <= 0.8 * f64::from(chords) + 2.0 && fit.warnings.is_empty());
    }
}

#[test]
#[cfg(feature = "text")]
fn the_bowls_of_letters_gain_no_flat_spots() {
    let (found, _) = to_dxf(svg(r#"<text y="60" font-size="30" font-family="DejaVu Sans">Oo0</text>"#));
    assert!(found.len() > 40 && found.iter().all(|segment| segment.radius().is_some_and(|radius| radius < 60.0)));
}

#[test]
fn one_inflection_stays_one_under_the_limits_of_a_machine_too() {
    let s = "M0 0C100 8 200 -8 300 0";
    assert_eq!(inflections(&fit_svg_path(s, &Options::default()).unwrap()), 1);
    let limited = options(|options| (options.max_radius_mm, options.min_length_mm) = (Some(1000.0), Some(1.0)));
    for (path, expected) in [(s, 1), ("M0 0C100 4 200 6 300 0", 0)] {
        let fit = fit_svg_path(path, &limited).unwrap();
        assert!(segments(&fit).iter().filter_map(Segment::radius).all(|radius| radius <= 1000.0));
        assert_eq!(inflections(&fit), expected, "{path}");
    }
}

#[test]
fn tolerance_that_saves_no_segment_is_not_spent() {
    let fit = |tolerance: f64, effort: Effort| {
        fit_svg_path(
            "M0 0C4 0 8 2 10 6",
            &options(|options| (options.tolerance_mm, options.effort) = (tolerance, effort)),
        )
        .unwrap()
    };
    let [quick, normal, max] = [Effort::Quick, Effort::Normal, Effort::Max].map(|effort| fit(0.02, effort));
    assert!([&quick, &normal, &max].iter().all(|fit| segments(fit).len() == 2), "{quick:?}");
    assert!(
        max.deviation <= normal.deviation && normal.deviation < 0.5 * quick.deviation,
        "{} {} {}",
        quick.deviation,
        normal.deviation,
        max.deviation
    );
}

#[test]
fn a_wing_gets_a_round_nose_and_a_sharp_tail() {
    let at = |step: i32| {
        let x = (1.0 - (PI * f64::from(step) / 30.0).cos()) / 2.0;
        let half = 0.6 * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x * x + 0.2843 * x.powi(3) - 0.1036 * x.powi(4));
        Point::new(200.0 * x, if step.abs() == 30 { 0.0 } else { 200.0 * half.copysign(step.into()) })
    };
    let fit = fit_points(&Vec::from_iter((-30..=30).map(at)), &[], &Options::default()).unwrap();
    assert_eq!(kinks(&fit), [Point::new(200.0, 0.0)]);
    let octagon = [regular_polygon(8, 10.0), vec![Point::new(10.0, 0.0)]].concat();
    assert_eq!(kinks(&fit_points(&octagon, &[], &Options::default()).unwrap()).len(), 8);
}

#[test]
fn no_format_has_an_arc_where_lines_are_asked_for_not_even_round_a_kerf() {
    let ellipse = Ellipse::new((50.0, 50.0), (30.0, 20.0), 0.3).to_path(1e-4).to_svg();
    let input = svg(&format!(
        r#"<g fill="none" stroke="red"><path d="{ellipse}"/><circle cx="50" cy="50" r="5"/><rect x="2" y="2" width="9" height="9"/></g>"#
    ));
    let (edited, report) = convert(&input, |options| options.entities = Entities::Lines);
    assert!(report.arcs + report.circles == 0 && report.warnings.is_empty() && !edited.contains("<circle"));

    let outline = |entities: Entities| {
        let (text, report) = job(&input, |options| (options.entities, options.kerf_mm) = (entities, Some(1.0)));
        assert!(report.deviation_mm <= 0.01 && (entities != Entities::Lines || report.arcs + report.circles == 0));
        polylines(&dxf_segments(&text), 1e-4)
    };
    assert!(hausdorff(&outline(Entities::Lines), &outline(Entities::Auto)) <= 0.02);
    let (program, _) = convert(&input, |options| {
        (options.entities, options.format) = (Entities::Lines, Some(Format::Gcode));
        (options.machine, options.feed, options.kerf_mm, options.to_origin) =
            (Some(Machine::LinuxcncPlasma), Some(2000.0), Some(1.0), true);
    });
    assert!(program.contains("\nG1 ") && !program.contains("\nG2 ") && !program.contains("\nG3 "));
}

#[test]
fn a_polyline_that_is_asked_for_has_no_bulge_above_one() {
    let input =
        dxf("", "0 LWPOLYLINE 100 AcDbEntity 8 0 100 AcDbPolyline 90 3 70 1 10 0 20 0 10 40 20 0 42 2.4 10 40 20 14");
    let (text, _) = convert(input, |options| options.entities = Entities::Polylines);
    assert_eq!(values(entities(&text), 42), ["0.6666666667"; 2]);
}
