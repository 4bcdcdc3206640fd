//! The bound holds against the numbers in the file, whatever happens before the fit.

use std::f64::consts::TAU;

use arcwise::kurbo::{CubicBez, ParamCurve, Point, Vec2};
use arcwise::{Format, Method, Options, Polylines, fit_nurbs, fit_points};
use proptest::prelude::*;

use crate::measure::{Nurbs, farthest, flatten, hausdorff, polylines, segments};
use crate::support::*;

const SAGITTA: f64 = 1e-5;

/// Points of a wavy loop, rounded as a spreadsheet would, so that some fall in a row.
fn rounded_samples() -> impl Strategy<Value = Vec<Point>> {
    (20usize..120, 0.0..0.25f64, 2u8..5, prop::sample::select(vec![10.0, 100.0, 1e4])).prop_map(
        |(count, wave, lobes, steps)| {
            let point = |i: usize| {
                let angle = TAU * (i % count) as f64 / count as f64;
                let exact =
                    Vec2::from_angle(angle) * 30.0 * (1.0 + wave * (f64::from(lobes) * angle).cos() / f64::from(lobes));
                ((exact * steps).round() / steps).to_point()
            };
            (0..=count).map(point).collect()
        },
    )
}

fn as_dots(points: &[Point]) -> Vec<Vec<Point>> {
    points.iter().map(|&point| vec![point]).collect()
}

fn open_polyline(points: &[Point]) -> String {
    closed_polyline(points, "").replace("70 1", "70 0")
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn every_sample_is_within_the_bound(points in rounded_samples(), method in prop::sample::select(&Method::ALL[..6])) {
        let fit = fit_points(&points, &[], &options(|options| options.method = method)).unwrap();
        prop_assert!(farthest(&as_dots(&points), &polylines(&segments(&fit), SAGITTA)) <= fit.deviation + 2.0 * SAGITTA);

        let table: String = points.iter().map(|point| format!("{},{}\n", point.x, point.y)).collect();
        for input in [table, dxf("", &open_polyline(&points))] {
            let (text, report) = convert(input, |options| {
                options.method = method;
                options.polylines = Some(Polylines::Smooth);
                options.cut_ready = true;
            });
            let measured = farthest(&as_dots(&points), &polylines(&dxf_segments(&text), SAGITTA));
            prop_assert!(report.deviation_mm <= 0.01 && measured <= report.deviation_mm + 2.0 * SAGITTA, "{measured}");
        }
    }

    /// Loose lines, a polyline and cubics, each piled up with near copies.
    #[test]
    fn clean_up_moves_no_more_than_it_says(
        points in rounded_samples(),
        shifts in prop::collection::vec((-1.0..1.0f64, -1.0..1.0f64), 1..6),
        (kind, refit) in (0..3, any::<bool>()),
        reach in prop::sample::select(vec![1e-5, 1e-3, 6e-3, 3e-2]),
    ) {
        let (mut entities, mut paths, mut drawn) = (String::new(), String::new(), Vec::new());
        let mut shift = Vec2::ZERO;
        for step in shifts {
            let copy: Vec<Point> = points.iter().take(19).map(|&point| point + shift).collect();
            shift += Vec2::from(step) * reach;
            if kind == 2 {
                for four in copy.windows(4).step_by(3) {
                    let [a, b, c, d] = [0, 1, 2, 3].map(|i| format!("{} {}", four[i].x, 100.0 - four[i].y));
                    paths += &format!(r#"<path fill="none" stroke="red" d="M{a}C{b} {c} {d}"/>"#);
                    drawn.push(flatten(&|t| CubicBez::new(four[0], four[1], four[2], four[3]).eval(t), SAGITTA));
                }
            } else {
                entities += &if kind == 0 { copy.windows(2).map(|pair| line(pair[0], pair[1])).collect() } else { open_polyline(&copy) };
                drawn.push(copy);
            }
        }
        let (text, report) = convert(if kind == 2 { svg(&paths) } else { dxf("", &entities) }, |options| {
            options.format = Some(Format::Dxf);
            options.cut_ready = true;
            options.refit = refit;
        });
        let measured = hausdorff(&drawn, &polylines(&dxf_segments(&text), SAGITTA));
        let said = report.deviation_mm + report.cleanup.largest_move_mm;
        prop_assert!(report.deviation_mm <= 0.01 && measured <= said + 3.0 * SAGITTA, "measured {measured}, said {said}");
    }

    #[test]
    fn a_knot_span_counts_however_short_it_is(digits in 3..15i32, ys in prop::collection::vec(-20.0..20.0f64, 7)) {
        let points: Vec<Point> = ys.iter().zip(0..).map(|(&y, x)| Point::new(10.0 * f64::from(x), y)).collect();
        let knots = |inner: f64| [[0.0; 4].as_slice(), &[inner; 3], &[1.0; 4]].concat();
        let fit = fit_nurbs(3, &points, &[], &knots(10f64.powi(-digits)), &Options::default()).unwrap();
        let same_curve = Nurbs { degree: 3, points, weights: vec![1.0; 7], knots: knots(0.5) };
        let measured = hausdorff(&[same_curve.polyline(SAGITTA)], &polylines(&segments(&fit), SAGITTA));
        prop_assert!(measured <= fit.deviation + 3.0 * SAGITTA);
    }
}

#[test]
fn a_stack_of_near_copies_is_thinned_against_what_stays() {
    let stack: String = (0..30).map(|i| line((0.0, 0.003 * f64::from(i)), (20.0, 0.003 * f64::from(i)))).collect();
    let (text, report) = convert(dxf("", &stack), |options| options.dedupe = true);
    assert_eq!(
        values(&text, 20),
        ["0", "0.012", "0.024", "0.036000000000000004", "0.048", "0.06", "0.07200000000000001", "0.084"]
    );
    assert!((report.cleanup.largest_move_mm - 0.009).abs() < 1e-9);
}
