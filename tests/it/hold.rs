//! Tabs and bridges hold what they should, at their width, and move nothing else.

use arcwise::kurbo::Point;
use arcwise::{FindingKind, Machine, Options, Severity, Verdict};
use proptest::prelude::*;
use resvg::tiny_skia::{LineCap, Paint, PathBuilder, Pixmap, Stroke, Transform};

use crate::cleanup::square_polyline;
use crate::measure::signed_distance;
use crate::sheets::Dice;
use crate::support::*;
use crate::table::{Path, paths};

/// The sheet's side in mm, and its pixels to a mm.
const SIDE: u32 = 130;
const FINE: u32 = 8;

/// Which `places` can be reached from `start` by a disc of this diameter that crosses no cut. Found in pixels.
fn reached(cuts: &[Path], diameter: f64, start: Point, places: &[Point]) -> Vec<bool> {
    let mut lines = PathBuilder::new();
    for cut in cuts {
        lines.move_to(cut.points[0].x as f32, cut.points[0].y as f32);
        cut.points.iter().for_each(|point| lines.line_to(point.x as f32, point.y as f32));
    }
    let side = (SIDE * FINE) as usize;
    let mut page = Pixmap::new(SIDE * FINE, SIDE * FINE).unwrap();
    let stroke = Stroke { width: diameter as f32, line_cap: LineCap::Round, ..Stroke::default() };
    let paint = Paint { anti_alias: false, ..Paint::default() };
    let stroke = Stroke { line_join: resvg::tiny_skia::LineJoin::Round, ..stroke };
    page.stroke_path(&lines.finish().unwrap(), &paint, &stroke, Transform::from_scale(FINE as f32, FINE as f32), None);
    let pixel = |point: &Point| (point.y * f64::from(FINE)) as usize * side + (point.x * f64::from(FINE)) as usize;
    let mut is_reached = vec![false; side * side];
    let mut waiting = vec![pixel(&start)];
    while let Some(at) = waiting.pop() {
        if at < side * side && page.pixels()[at].alpha() == 0 && !std::mem::replace(&mut is_reached[at], true) {
            waiting.extend([at + 1, at.wrapping_sub(1), at + side, at.wrapping_sub(side)]);
        }
    }
    places.iter().map(|place| is_reached[pixel(place)]).collect()
}

/// The pixels need this much of a way between two cuts, in mm.
const ROOM: f64 = 0.4;

fn is_on(cuts: &[Path], point: Point) -> bool {
    cuts.iter().any(|cut| signed_distance(point, &cut.points).abs() < 2e-3)
}

/// Nine plots of 36 mm, with a point in each part.
fn random_parts(seed: u64, kerf: f64) -> (String, Vec<Point>) {
    let mut dice = Dice(seed);
    let (mut entities, mut inside) = (String::new(), Vec::new());
    for plot in 0..9 {
        let (x, y) = (f64::from(plot % 3 * 40 + 7), f64::from(plot / 3 * 40 + 7));
        let middle = (x + 18.0, y + 18.0);
        match dice.between(0.0, 4.0) as u32 {
            0 => {
                entities += &(circle("0", middle, dice.between(12.0, 16.0)) + &circle("0", middle, 3.0));
                inside.push(Point::new(middle.0 + 7.5, middle.1));
            }
            1 => {
                entities += &(square_polyline(x, y, 36.0) + &circle("0", middle, 13.0));
                entities += &circle("0", (middle.0 + dice.between(-1.0, 1.0), middle.1), dice.between(5.0, 7.0));
                inside.extend([Point::new(x + 4.0, y + 4.0), middle.into()]);
            }
            2 => {
                // The one in the middle can hang only on its neighbours.
                let side = dice.between(9.0, 11.0);
                for tile in 0..9 {
                    let [left, bottom] = [tile % 3, tile / 3].map(|step| f64::from(step) * (side + kerf));
                    entities += &square_polyline(x + left, y + bottom, side);
                    inside.push(Point::new(x + left + side / 2.0, y + bottom + side / 2.0));
                }
            }
            _ => {
                let corners = regular_polygon(dice.between(3.0, 9.0) as usize, dice.between(12.0, 17.0));
                entities += &closed_polyline(&Vec::from_iter(corners.iter().map(|&corner| corner + middle)), "");
                inside.push(middle.into());
            }
        }
    }
    (dxf("", &entities), inside)
}

/// A plate with nine holes, with a point in each island.
fn random_sign(seed: u64) -> (String, Vec<Point>) {
    let mut dice = Dice(seed);
    let (mut entities, mut inside) = (square_polyline(1.0, 1.0, 128.0), Vec::new());
    for plot in 0..9 {
        let middle = Point::new(f64::from(plot % 3 * 40 + 25), f64::from(plot / 3 * 40 + 25));
        let offsets: &[f64] = if dice.chance(0.5) { &[0.0] } else { &[-8.0, 8.0] };
        entities += &circle("0", middle.into(), 17.5);
        for &offset in offsets {
            let center = middle + (dice.between(-0.5, 0.5), offset);
            let corners = regular_polygon(dice.between(4.0, 9.0) as usize, dice.between(5.0, 6.0));
            entities += &match dice.chance(0.5) {
                true => circle("0", center.into(), dice.between(4.5, 6.0)),
                false => closed_polyline(&Vec::from_iter(corners.iter().map(|&at| at + center.to_vec2())), ""),
            };
            inside.push(center);
        }
    }
    (dxf("", &entities), inside)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn no_tabbed_part_comes_loose(seed: u64, width in 1.0..2.0f64, has_kerf: bool, count in 1..4u32) {
        let kerf = if has_kerf { 0.6 } else { 0.0 };
        let (file, inside) = random_parts(seed, kerf);
        let plain = |options: &mut Options| options.kerf_mm = has_kerf.then_some(kerf);
        let (text, report) = job(&file, |options| {
            plain(options);
            (options.tabs_mm, options.tab_count) = (Some(width), count);
        });
        let [whole, tabbed] = [&job(&file, plain).0, &text].map(|text| paths(text));
        let corner = Point::new(1.0, 1.0);
        prop_assert!(!reached(&tabbed, width + kerf - ROOM, corner, &inside).contains(&false));
        prop_assert!(!reached(&tabbed, width + kerf + ROOM, corner, &inside).contains(&true));
        prop_assert!(findings_of(&report, FindingKind::Tab).is_empty());
        prop_assert!(tabbed.iter().flat_map(|cut| cut.points.iter().step_by(40)).all(|&point| is_on(&whole, point)));
        let lost = total_length(&job(&file, plain).0) - total_length(&text);
        prop_assert!(lost <= 2.2 * (width + kerf) * report.job.unwrap().tabs as f64);
    }

    #[test]
    fn a_bridged_sign_is_one_piece(seed: u64, width in 1.0..2.0f64, has_kerf: bool) {
        let kerf = if has_kerf { 0.4 } else { 0.0 };
        let (file, inside) = random_sign(seed);
        let plain = |options: &mut Options| options.kerf_mm = has_kerf.then_some(kerf);
        let (text, report) = job(&file, |options| {
            plain(options);
            options.bridges_mm = Some(width);
        });
        let [whole, bridged] = [&job(&file, plain).0, &text].map(|text| paths(text));
        let corner = Point::new(5.0, 5.0);
        prop_assert!(!reached(&bridged, width + kerf - ROOM, corner, &inside).contains(&false));
        prop_assert!(!reached(&bridged, width + kerf + ROOM, corner, &inside).contains(&true));
        prop_assert_eq!(report.job.as_ref().unwrap().parts, 1);
        // What is no longer cut lies in a bridge, so it is within half of that of the new cuts.
        let is_near = |&point: &Point| {
            bridged.iter().any(|cut| signed_distance(point, &cut.points).abs() <= 0.75 * (width + kerf))
        };
        prop_assert!(whole.iter().flat_map(|cut| cut.points.iter().step_by(25)).all(is_near));
    }
}

#[test]
fn only_small_parts_get_tabs_and_one_that_has_no_room_is_a_warning() {
    let parts = square_polyline(0.0, 0.0, 50.0) + &circle("0", (70.0, 10.0), 4.0) + &circle("0", (70.0, 30.0), 0.4);
    let (text, report) =
        job(dxf("", &parts), |options| (options.tabs_mm, options.tab_below_mm) = (Some(1.0), Some(20.0)));
    assert_eq!(paths(&text).iter().filter(|path| path.is_closed()).count(), 2);
    let [finding] = findings_of(&report, FindingKind::Tab)[..] else { panic!("{report}") };
    assert_eq!((finding.severity, finding.at, report.job.as_ref().unwrap().tabs), (Severity::Warning, [70.0, 30.0], 2));
}

#[test]
fn a_lead_in_leaves_a_tab_in_a_round_window_its_width() {
    let nest = circle("0", (60.0, 60.0), 50.0) + &circle("0", (60.0, 60.0), 17.0) + &circle("0", (60.0, 60.0), 7.0);
    let input = arcwise::Input::from_bytes(dxf("", &nest).into_bytes()).unwrap();
    let plasma = options(|options| {
        (options.machine, options.tabs_mm, options.kerf_mm) = (Some(Machine::LinuxcncPlasma), Some(3.0), Some(1.4));
        (options.feed, options.format) = (Some(2000.0), Some(arcwise::Format::Gcode));
    });
    let program = String::from_utf8(arcwise::convert(&input, &plasma).unwrap().to_bytes()).unwrap();
    let place = |line: &str| {
        let word = |letter| line.split(' ').find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok());
        Some(Point::new(word('X')?, word('Y')?))
    };
    let places: Vec<(&str, Point)> = program.lines().filter_map(|line| Some((line, place(line)?))).collect();
    let leads = places.windows(2).filter(|pair| pair[0].0.starts_with("G0 ") && pair[1].0.starts_with("G1 "));
    let ends = places.windows(2).filter(|pair| pair[1].0.starts_with("G0 ") && !pair[0].0.starts_with("G0 "));
    let leads: Vec<[Point; 2]> = leads.map(|pair| [pair[0].1, pair[1].1]).collect();
    assert_eq!(leads.len(), 6, "{program}");
    for end in ends.map(|pair| pair[0].1) {
        assert!(leads.iter().all(|lead| signed_distance(end, lead).abs() > 4.39), "{end}");
    }
}

#[test]
fn the_fix_of_an_island_holds_it_and_a_bridge_that_does_not_fit_is_a_warning() {
    let sign = circle("0", (30.0, 30.0), 40.0) + &circle("0", (30.0, 30.0), 16.0) + &circle("0", (30.0, 30.0), 6.0);
    let (_, loose) = job(dxf("", &sign), |_| {});
    assert_eq!(findings_of(&loose, FindingKind::Island)[0].fix.as_deref().unwrap(), ["--bridges", "2"]);
    let (text, held) = job(dxf("", &sign), |options| options.bridges_mm = Some(2.0));
    assert_eq!((held.verdict, held.job.unwrap().bridges), (Some(Verdict::Ready), 2));
    // Both stand upright.
    assert!(
        paths(&text)
            .iter()
            .flat_map(|path| &path.points)
            .all(|point| (point.x - 30.0).abs() > 0.999 || (point.y - 30.0).abs() > 39.0)
    );
    let (_, too_wide) = job(dxf("", &sign), |options| options.bridges_mm = Some(13.0));
    let [finding] = findings_of(&too_wide, FindingKind::Island)[..] else { panic!("{too_wide}") };
    assert_eq!((finding.severity, finding.at), (Severity::Warning, [30.0, 30.0]));
}

#[test]
fn a_part_with_screw_holes_in_a_window_gets_no_bridge_and_the_verdict_says_so() {
    let squares =
        circle("0", (50.0, 50.0), 80.0) + &square_polyline(10.0, 10.0, 80.0) + &square_polyline(20.0, 20.0, 30.0);
    let (_, report) =
        job(dxf("", &(squares + &circle("0", (26.0, 26.0), 2.0))), |options| options.bridges_mm = Some(2.0));
    assert_eq!(report.assumes.unwrap(), ["pieces with screw holes are parts"]);
    assert_eq!(report.job.map(|job| (job.parts, job.bridges)), Some((2, 0)));
}
