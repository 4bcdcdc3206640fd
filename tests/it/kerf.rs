//! `--kerf`: the cut runs half a kerf into the waste, or the place is named.

use arcwise::kurbo::{Affine, Point};
use arcwise::{Direction, FindingKind, Report};
use proptest::prelude::*;

use crate::cleanup::square_polyline;
use crate::jobs::{kinds, on};
use crate::measure::{farthest, signed_distance};
use crate::sheets::Sheet;
use crate::support::*;
use crate::table::{areas, assert_safe_order, paths};

fn with_kerf(entities: &str, kerf: f64) -> (String, Report) {
    job(dxf("", entities), |options| options.kerf_mm = Some(kerf))
}

fn polygon(corners: &[(f64, f64)]) -> String {
    closed_polyline(&corners.iter().copied().map(Point::from).collect::<Vec<_>>(), "")
}

/// A square of 40 mm whose bottom edge takes this way from left to right.
fn notched(way: &[(f64, f64)]) -> String {
    polygon(&[&[(0.0, 0.0)], way, &[(40.0, 0.0), (40.0, 40.0), (0.0, 40.0)]].concat())
}

#[test]
fn outlines_grow_and_holes_shrink_but_marks_and_slits_stay() {
    let others = on("BEND", &line((0.0, 30.0), (40.0, 30.0))) + &line((5.0, 35.0), (9.0, 35.0));
    let entities =
        square_polyline(0.0, 0.0, 40.0) + &square_polyline(5.0, 5.0, 20.0) + &circle("0", (15.0, 15.0), 4.0) + &others;
    for (direction, sign) in [(Direction::Ccw, 1.0), (Direction::Cw, -1.0)] {
        let (text, report) =
            convert(dxf("", &entities), |options| (options.kerf_mm, options.direction) = (Some(2.0), Some(direction)));
        assert_eq!(areas(&text), [79.0, -324.0 * sign, 1763.0 * sign]);
        let work = report.job.unwrap();
        assert!(work.mark_length_mm == 40.0 && (report.arcs, report.lines, report.circles) == (4, 10, 1));
    }
}

#[test]
fn what_the_kerf_swallows_is_found_where_it_is() {
    let plate = square_polyline(0.0, 0.0, 40.0);
    let dumbbell = [
        (5., 5.),
        (15., 5.),
        (15., 9.8),
        (25., 9.8),
        (25., 5.),
        (35., 5.),
        (35., 15.),
        (25., 15.),
        (25., 10.2),
        (15., 10.2),
        (15., 15.),
        (5., 15.),
    ];
    let cases = [
        (plate.clone() + &circle("0", (20.0, 10.0), 0.4), 1),
        (plate.clone() + &square_polyline(19.6, 9.6, 0.8), 1),
        (plate + &polygon(&dumbbell), 3),
        (notched(&[(19.8, 0.0), (19.8, 20.0), (20.2, 20.0), (20.2, 0.0)]), 1),
        (notched(&[(19.8, 0.0), (20.0, 20.0), (20.2, 0.0)]), 1),
    ];
    for (entities, loops) in cases {
        let (text, report) = with_kerf(&entities, 1.0);
        let findings = report.findings.unwrap();
        let is_there = |finding: &arcwise::Finding| {
            finding.kind == FindingKind::TooNarrow
                && (finding.at[0] - 20.0).abs() < 6.0
                && (finding.at[1] - 10.0).abs() < 1.0
        };
        assert!(!findings.is_empty() && findings.iter().all(is_there), "{entities}: {findings:?}");
        assert_eq!(areas(&text).len(), loops);
    }
    for wide_enough in
        [&[(17.0, 0.0), (20.0, 20.0), (23.0, 0.0)][..], &[(19.4, 0.0), (19.4, 20.0), (20.6, 20.0), (20.6, 0.0)]]
    {
        assert!(kinds(&with_kerf(&notched(wide_enough), 1.0).1).is_empty());
    }
}

#[test]
fn a_slot_of_just_the_kerfs_width_is_cut_to_its_end() {
    let corners =
        [(0., 0.), (18.5, 0.), (18.5, 20.), (21.5, 20.), (21.5, 0.), (40., 0.), (40., 40.), (0., 40.)].map(Point::from);
    for step in 0..60 {
        let map = Affine::translate((0.37 * f64::from(step), 9.1)) * Affine::rotate(f64::from(step % 20) * 0.31);
        let mut drawn = corners.map(|corner| map * corner);
        // Float noise of either sign.
        drawn[2].x += f64::from(step / 20 - 1) * 1e-8;
        let (text, report) = with_kerf(&closed_polyline(&drawn, ""), 3.0);
        let end = map * Point::new(20.0, 18.5);
        assert!(paths(&text)[0].points.iter().any(|point| point.distance(end) < 1e-3), "{step}");
        assert!(kinds(&report).iter().all(|kind| kind.ends_with(":note")), "{step}: {:?}", kinds(&report));
    }
}

#[test]
fn parts_that_are_too_close_stay_two() {
    let is_too_close = |entities: String| {
        let (text, report) = with_kerf(&entities, 1.0);
        assert_eq!(areas(&text).len(), entities.matches(" 0 LWPOLYLINE").count());
        kinds(&report).contains(&"too-close:error".into())
    };
    let (plate, hole) = (square_polyline(0.0, 0.0, 40.0), square_polyline(0.5, 0.5, 20.0));
    assert!(is_too_close(plate.clone() + &square_polyline(40.8, 5.0, 9.0)));
    assert!(!is_too_close(plate.clone() + &square_polyline(41.2, 5.0, 9.0)));
    assert!(!is_too_close(plate.clone() + &hole));
    assert!(is_too_close(plate + &hole + &square_polyline(1.3, 5.0, 9.0)));
}

#[test]
fn a_loop_that_crosses_itself_is_cut_round_all_that_it_encloses() {
    let corner_loop = polygon(&[(0.0, 0.0), (21.0, 0.0), (21.0, -1.0), (20.0, -1.0), (20.0, 20.0), (0.0, 20.0)]);
    let (text, _) = with_kerf(&corner_loop, 0.4);
    let drawn = vec![paths(&job(dxf("", &corner_loop), |_| {}).0).remove(0).points];
    assert!(paths(&text).len() == 1 && (farthest(&[paths(&text).remove(0).points], &drawn) - 0.2).abs() < 1e-3);
}

#[test]
fn a_hole_that_crosses_itself_shrinks_in_both_its_halves() {
    let bow_tie = polygon(&[(10.0, 10.0), (30.0, 30.0), (30.0, 10.0), (10.0, 30.0)]);
    let (text, report) = with_kerf(&(square_polyline(0.0, 0.0, 40.0) + &bow_tie), 1.0);
    assert_eq!(areas(&text), [-77.0, -77.0, 1681.0]);
    assert!(kinds(&report).contains(&"too-narrow:error".into()));
}

#[test]
fn steps_that_the_beam_all_but_reaches_are_not_too_narrow() {
    let steps: Vec<(f64, f64)> =
        (0..40).map(|i| (10.0 + 0.3 * f64::from(i / 2), 0.04 * f64::from((i + 1) / 2 % 2))).collect();
    assert!(kinds(&with_kerf(&notched(&steps), 1.0).1).is_empty());
}

#[test]
fn what_cannot_be_compensated_is_said() {
    let divided = square_polyline(0.0, 0.0, 40.0) + &line((9.0, 0.0), (9.0, 40.0));
    assert!(kinds(&with_kerf(&divided, 1.0).1).contains(&"too-close:warning".into()));
    assert!(options(|options| (options.kerf_mm, options.common_line) = (Some(1.0), true)).validate().is_err());
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_point_of_the_cut_is_half_a_kerf_into_the_waste(seed: u64, kerf in 0.05..0.7f64) {
        let file = Sheet::new(seed, false).file();
        let drawn = paths(&job(&file, |_| {}).0);
        let cut = paths(&job(&file, |options| options.kerf_mm = Some(kerf)).0);
        prop_assert_eq!(cut.len(), drawn.len());
        assert_safe_order(&cut);
        for path in &cut {
            prop_assert!(path.is_closed());
            let middles = path.points.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            for point in middles.step_by(path.points.len().div_ceil(12)) {
                let distance = drawn.iter().map(|edge| signed_distance(point, &edge.points).abs()).fold(f64::INFINITY, f64::min);
                prop_assert!((distance - kerf / 2.0).abs() < 1e-3, "{} at {}", distance, point);
                prop_assert_eq!(drawn.iter().filter(|edge| edge.surrounds(point)).count() % 2, 0);
            }
        }
    }
}
