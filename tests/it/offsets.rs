//! The kerf on outlines whose edges are far shorter than it is wide.

use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Vec2};
use proptest::prelude::*;

use crate::cleanup::square_polyline;
use crate::measure::signed_distance;
use crate::support::*;
use crate::table::paths;

const KERF: f64 = 1.5;
const RADIUS: f64 = 10.0;

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_noisy_outline_gets_one_loop_at_half_a_kerf(
        noise in prop::collection::vec((-0.03..0.03f64, -0.03..0.03f64), 800..1500),
        [is_hole, crosses_itself]: [bool; 2],
    ) {
        let point = |(index, &(outward, along)): (usize, &(f64, f64))| {
            let along = if crosses_itself { 2.0 * along } else { 0.0 };
            (Vec2::from_angle(TAU * index as f64 / noise.len() as f64 + along / RADIUS) * (RADIUS + outward)).to_point()
        };
        let mut drawn: Vec<Point> = noise.iter().enumerate().map(point).collect();
        let plate = if is_hole { square_polyline(-20.0, -20.0, 40.0) } else { String::new() };
        let (text, report) = job(dxf("", &(closed_polyline(&drawn, "") + &plate)), |options| options.kerf_mm = Some(KERF));
        let cuts = paths(&text);
        prop_assert_eq!(cuts.len(), 1 + usize::from(is_hole));
        prop_assert!(cuts[0].is_closed());
        drawn.push(drawn[0]);
        let expected = if is_hole { -KERF / 2.0 } else { KERF / 2.0 };
        for &point in cuts[0].points.iter().step_by(7) {
            prop_assert!((signed_distance(point, &drawn) - expected).abs() <= report.deviation_mm + report.cleanup.largest_move_mm + 1e-6, "{}", point);
        }
    }
}
