//! Traces and scans become clean lines and arcs, and their dust goes.

use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Rect, Shape, Vec2};
use arcwise::{FindingKind, Fit, Segment, fit_points};
use proptest::prelude::*;

use crate::exports::{as_scan, as_stairs, is_design, plates, point_along};
use crate::measure::{crossings, farthest, hausdorff, kinks, polylines, segments};
use crate::support::*;

const LENGTH: f64 = 0.25;

/// Also checks the bound.
fn denoised(trace: &[Point]) -> Fit {
    let fit = fit_points(trace, &[], &options(|options| options.denoise_mm = Some(LENGTH))).unwrap();
    let distance = hausdorff(&[trace.to_vec()], &polylines(&segments(&fit), 1e-3));
    assert!(distance <= fit.moved + 2e-3 && fit.moved <= LENGTH, "{distance} for a bound of {}", fit.moved);
    fit
}

fn area(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| pair[0].to_vec2().cross(pair[1].to_vec2()) / 2.0).sum()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_plate_comes_back_from_its_scan_with_its_area(design in plates(8.0..15.0)) {
        let length: f64 = design.iter().map(Segment::length).sum();
        let fit = denoised(&as_scan(|distance| point_along(&design, distance), length));
        prop_assert!(is_design(&segments(&fit), &design, 0.15) && kinks(&fit).is_empty(), "{fit:?}");
        let drawn = area(&polylines(&design, 1e-4).concat());
        prop_assert!((area(&fit.contours[0].points(1e-4)) - drawn).abs() < 0.01 * length);
    }

    #[test]
    fn an_oval_in_pixels_gets_fair_tangent_arcs(size in 8.0..40.0, squat in 0.5..0.8, turned in 0.0..TAU) {
        let along = Vec2::from_angle(turned);
        let oval = |distance: f64| (along * size * (distance / size).cos() + along.turn_90() * size * squat * (distance / size).sin()).to_point();
        let fit = denoised(&as_stairs(oval, TAU * size));
        let found = segments(&fit);
        prop_assert!(found.len() <= 20 && kinks(&fit).is_empty() && found.iter().all(|arc| arc.sweep() >= 0.0), "{fit:?}");
    }
}

fn scanned_box(area: Rect) -> Vec<Point> {
    let sides: Vec<Segment> = area
        .path_segments(0.0)
        .map(|side| side.as_line().unwrap())
        .map(|line| Segment::Line { start: line.p0, end: line.p1 })
        .collect();
    as_scan(|distance| point_along(&sides, distance), area.perimeter(0.0))
}

#[test]
fn corners_come_back_sharp() {
    let found = segments(&denoised(&scanned_box(Rect::new(0.0, 0.0, 31.0, 17.0))));
    let is_at_corner = |point: Point| {
        [0.0, 31.0].iter().any(|x| (point.x - x).abs() < 0.05) && [0.0, 17.0].iter().any(|y| (point.y - y).abs() < 0.05)
    };
    assert!(found.len() == 4 && found.iter().all(|line| line.radius().is_none() && is_at_corner(line.start())));
}

fn polygon(points: &[Point]) -> String {
    let pairs: Vec<String> = points.iter().map(|point| format!("{},{}", point.x, point.y)).collect();
    format!(r#"<polygon points="{}" fill="none" stroke="red"/>"#, pairs.join(" "))
}

fn ring_in_pixels(center: (f64, f64), radius: f64) -> Vec<Point> {
    as_stairs(|distance| Point::from(center) + Vec2::from_angle(distance / radius) * radius, TAU * radius)
}

#[test]
fn a_jagged_outline_is_named_with_a_length_that_mends_it() {
    let ring = svg(&polygon(&ring_in_pixels((50.0, 50.0), 20.0)));
    assert!(warns(&to_dxf(&ring).1, "--denoise 0.25"));
    assert_eq!(
        findings_of(&job(&ring, |_| {}).1, FindingKind::Jagged)[0].fix,
        Some(vec!["--denoise".into(), "0.25".into()])
    );
    let (_, report) = job(&ring, |options| options.denoise_mm = Some(LENGTH));
    assert!(
        (report.segments, report.circles) == (1, 1)
            && report.denoised_mm.unwrap() <= LENGTH
            && report.warnings.is_empty()
    );
}

#[test]
#[cfg(feature = "text")]
fn clean_outlines_beside_a_trace_keep_the_plain_tolerance() {
    let clean = r#"<text y="95" font-size="12" font-family="DejaVu Serif">Bag 58</text><path d="M60 60C70 40 95 55 85 70C80 80 66 72 60 60Z"/>
        <polygon points="5,5 6.5,5 7.25,6.3 6.5,7.6 5,7.6 4.25,6.3"/>"#;
    let (alone, _) = to_dxf(svg(clean));
    let (text, report) = convert(svg(&(polygon(&ring_in_pixels((30.0, 30.0), 15.0)) + clean)), |options| {
        (options.denoise_mm, options.format) = (Some(LENGTH), Some(arcwise::Format::Dxf));
    });
    assert!(
        report.segments == alone.len() + 1
            && farthest(&polylines(&alone, 1e-3), &polylines(&dxf_segments(&text), 1e-3)) < 3e-3
    );
}

#[test]
fn a_wall_that_is_thinner_than_the_noise_does_not_close() {
    // The wall is even, but the circle that suits each side best is not the other's.
    let side = |radius: f64, dented: f64| {
        let at = |step: u32| {
            let angle = TAU * f64::from(step) / 400.0;
            let dent = 0.2 * (-((angle - 1.0) * 30.0).powi(2)).exp();
            Point::new(50.0, 50.0)
                + Vec2::from_angle(angle)
                    * (radius + 0.04 * f64::from(step % 2) - dent - dented * (angle - 1.0).cos().max(0.0).powi(8))
        };
        polygon(&Vec::from_iter((0..400).map(at)))
    };
    let (text, report) = convert(svg(&(side(20.0, 0.0) + &side(19.97, 0.15))), |options| {
        (options.denoise_mm, options.format) = (Some(LENGTH), Some(arcwise::Format::Dxf));
    });
    assert!(report.denoised_mm.is_some() && crossings(&polylines(&dxf_segments(&text), 1e-4)).is_empty());
}

const DUSTY: &str = r##"<rect x="10" y="10" width="80" height="40"/><circle cx="30" cy="30" r="12" fill="#fff"/>
    <rect x="70" y="30" width=".5" height=".5" fill="#fff"/><circle cx="30" cy="30" r=".4"/><circle cx="96" cy="80" r=".2"/>
    <rect x="89.9" y="20" width=".4" height=".4"/>"##;

#[test]
fn specks_are_dropped_and_counted_and_have_no_part_in_the_size() {
    let (_, report) = job(svg(DUSTY), |options| options.drop_specks_mm = Some(0.75));
    assert_eq!(report.cleanup.specks_dropped, 2);
    let (_, report) = job(svg(DUSTY), |options| (options.drop_specks_mm, options.width_mm) = (Some(3.0), Some(160.6)));
    assert_eq!((report.cleanup.specks_dropped, report.job.as_ref().unwrap().parts), (3, 1));
    assert_size(&report, [160.6, 80.0]);
}

#[test]
fn dropping_specks_is_the_fix_where_the_beam_does_not_fit() {
    let (_, report) = job(svg(DUSTY), |options| options.kerf_mm = Some(1.4));
    assert_eq!(findings_of(&report, FindingKind::TooNarrow)[0].fix, Some(vec!["--drop-specks".into(), "2.1".into()]));
}
