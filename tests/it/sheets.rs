//! Random sheets of parts come back whole from a spoiled drawing, in a safe order.

use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Vec2};
use proptest::prelude::*;

use crate::measure::{hausdorff, polylines};
use crate::support::*;
use crate::table::{assert_safe_order, paths};

pub struct Dice(pub u64);

impl Dice {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn chance(&mut self, share: f64) -> bool {
        self.between(0.0, 1.0) < share
    }
}

#[derive(Default)]
pub struct Sheet {
    /// Each with a random key to shuffle by.
    entities: Vec<(f64, String)>,
    /// Negative for a hole.
    pub areas: Vec<f64>,
    spurs: usize,
}

impl Sheet {
    pub fn new(seed: u64, has_spurs: bool) -> Self {
        let (mut sheet, mut dice) = (Self::default(), Dice(seed));
        for cell in 0..dice.between(1.0, 7.0) as u32 {
            let center = Point::new(f64::from(cell % 3), f64::from(cell / 3)).to_vec2() * 250.0;
            sheet.add(&mut dice, center.to_point(), 100.0, 0, has_spurs);
        }
        sheet.entities.sort_by(|a, b| a.0.total_cmp(&b.0));
        sheet
    }

    pub fn file(&self) -> String {
        dxf("", &self.entities.iter().map(|(_, entity)| entity.as_str()).collect::<String>())
    }

    /// A loop of lines and arcs between 0.6 and 1.1 radii from `center`, and what lies in it.
    fn add(&mut self, dice: &mut Dice, center: Point, radius: f64, depth: u32, has_spurs: bool) {
        let (count, phase) = (dice.between(6.0, 11.0).floor(), dice.between(0.0, TAU));
        let corner =
            |i: u32| center + Vec2::from_angle(phase + TAU * f64::from(i) / count) * radius * dice.between(0.85, 1.0);
        let corners: Vec<Point> = (0..count as u32).map(corner).collect();
        let mut area = 0.0;
        for (&start, &end) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let bulge = if dice.chance(0.3) { dice.between(0.05, 0.15) } else { 0.0 };
            let sweep = 4.0 * bulge.atan();
            let cap = start.distance_squared(end) * (sweep - sweep.sin()) / (8.0 * (sweep / 2.0).sin().powi(2));
            area += (start - center).cross(end - center) / 2.0 + if bulge == 0.0 { 0.0 } else { cap };
            let short = if bulge == 0.0 && dice.chance(0.3) {
                start.lerp(end, dice.between(0.001, 0.04) / start.distance(end))
            } else {
                start
            };
            for _ in 0..if dice.chance(0.2) { 2 } else { 1 } {
                let (a, b, bulge) = if dice.chance(0.5) { (short, end, bulge) } else { (end, short, -bulge) };
                let arc =
                    format!(" 0 LWPOLYLINE 8 0 90 2 70 0 10 {} 20 {} 42 {bulge} 10 {} 20 {} ", a.x, a.y, b.x, b.y);
                self.entities.push((dice.between(0.0, 1.0), if bulge == 0.0 { line(a, b) } else { arc }));
            }
            if has_spurs && dice.chance(0.15) {
                let tip = center.lerp(end, if dice.chance(0.5) { 0.92 } else { 1.08 });
                self.entities.push((dice.between(0.0, 1.0), line(end, tip)));
                self.spurs += 1;
            }
        }
        self.areas.push(if depth.is_multiple_of(2) { area } else { -area });
        for side in [-1.0, 1.0] {
            if depth < 3 && dice.chance(0.6) {
                self.add(dice, center + Vec2::new(side * 0.33 * radius, 0.0), 0.27 * radius, depth + 1, has_spurs);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_spoiled_sheet_gives_its_parts_back(seed: u64) {
        let mut sheet = Sheet::new(seed, true);
        let (text, report) = job(sheet.file(), |_| {});
        let (paths, work) = (paths(&text), report.job.unwrap());
        let mut areas: Vec<f64> = paths.iter().filter(|path| path.is_closed()).map(|path| path.area()).collect();
        prop_assert_eq!((areas.len(), paths.len()), (sheet.areas.len(), sheet.areas.len() + sheet.spurs));
        prop_assert_eq!(work.parts, sheet.areas.iter().filter(|&&area| area > 0.0).count());
        areas.sort_by(f64::total_cmp);
        sheet.areas.sort_by(f64::total_cmp);
        for (found, drawn) in areas.iter().zip(&sheet.areas) {
            prop_assert!((found - drawn).abs() < 0.02 * drawn.abs().sqrt(), "{} is not {}", found, drawn);
        }
        assert_safe_order(&paths);

        let [found, found_again] = [report.findings.unwrap(), check(text.clone()).findings];
        let place = |finding: &arcwise::Finding| Point::new(finding.at[0], finding.at[1]);
        prop_assert_eq!(found.len(), found_again.len());
        prop_assert!(found.iter().zip(&found_again).all(|(a, b)| a.kind == b.kind && (a.assumed || place(a).distance(place(b)) < 0.002)));
        let (again, second) = job(&text, |_| {});
        prop_assert_eq!(second.segments, report.segments);
        let [before, after] = [&text, &again].map(|text| polylines(&dxf_segments(text), 1e-3));
        prop_assert!(hausdorff(&before, &after) < 2e-3);
    }
}
