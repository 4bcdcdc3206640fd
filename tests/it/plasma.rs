//! What a torch needs: room for its pierces, slow holes, a scribe, and travel that keeps off loose pieces.

use arcwise::kurbo::{Point, Rect};
use arcwise::{Direction, FindingKind, Operation, Report, Segment};
use proptest::prelude::*;

use crate::cleanup::square_polyline;
use crate::controller::*;
use crate::jobs::on;
use crate::measure::{length, point_on, polylines, signed_distance, turn_between};
use crate::support::*;

fn places_of(report: &Report, kind: FindingKind) -> Vec<Point> {
    let findings = report.findings.iter().flatten().filter(|finding| finding.kind == kind);
    findings.map(|finding| Point::new(finding.at[0], finding.at[1])).collect()
}

fn along(segment: &Segment) -> impl Iterator<Item = Point> {
    (0..=40).map(|step| point_on(segment, f64::from(step) / 40.0))
}

fn holed_plate() -> String {
    square_polyline(10.0, 10.0, 90.0) + &circle("0", (30.0, 30.0), 5.0) + &circle("0", (70.0, 70.0), 20.0)
}

#[test]
fn a_small_hole_is_pierced_at_its_centre_and_cut_slowly_and_left_with_the_torch_off() {
    let (program, _) = plasma(&holed_plate(), |options| options.kerf_mm = Some(1.4));
    let burns = run(&program);
    let (small, others): (Vec<&Burn>, Vec<&Burn>) = burns.iter().partition(|burn| burn.feed == 360.0);
    assert!(matches!(small[0].moves[0], Segment::Line { start, .. } if start == Point::new(30.0, 30.0)));
    assert!((small[0].dark_moves.iter().map(length).sum::<f64>() - 4.0).abs() < 1e-3);
    assert_eq!(others.len(), 2);
    for Burn { moves, dark_moves, feed, .. } in others {
        assert!(*feed == 600.0 && dark_moves.is_empty() && turn_between(&moves[0], &moves[1]) < 0.01);
        assert!((length(&moves[0]) - 4.0).abs() < 1e-3);
    }
}

#[test]
fn marks_are_scribed_and_own_lines_get_no_word_of_qt_plasmac() {
    let entities = holed_plate() + &on("BEND", &line((10.0, 45.0), (100.0, 45.0)));
    let (program, report) = plasma(&entities, |options| {
        (options.mark_feed, options.pierce_delay) = (Some(900.0), Some(0.4));
    });
    assert_eq!(run(&program).iter().map(|burn| burn.is_scribed).collect::<Vec<_>>(), [true, false, false, false]);
    assert!(!program.contains("G4 ") && warns(&report, "--pierce-delay"));

    let with_own_lines = |operations: Vec<Operation>| {
        plasma(&entities, |options| {
            with_everything(options);
            (options.gcode_on, options.gcode_off) = (vec!["M3".into()], vec!["M5".into()]);
            (options.pierce_delay, options.operations) = (Some(0.4), operations);
        })
    };
    let (program, report) = with_own_lines(Vec::new());
    assert!(!["$", "M52", "M6", "G43"].iter().any(|word| program.contains(word)) && report.left_out["mark"] == 1);
    let mut feeds: Vec<_> = run(&program).iter().map(|burn| (burn.feed as u32, burn.dwell == 0.4)).collect();
    feeds.sort_unstable();
    assert_eq!(feeds, [(360, true), (600, true), (600, true)]);

    let mut bend = Operation::default();
    (bend.list, bend.feed) = (vec!["bend".into()], Some(8000.0));
    let (program, report) = with_own_lines(vec![bend]);
    assert!(run(&program)[0].feed == 8000.0 && warns(&report, "may go through"));
}

#[test]
fn a_material_gives_every_feed_that_is_not_named() {
    let entities = holed_plate() + &on("BEND", &line((10.0, 45.0), (100.0, 45.0)));
    let (program, report) = plasma(&entities, |options| {
        (options.material, options.feed, options.mark_feed) = (Some(3), None, Some(900.0));
    });
    let feeds: Vec<&str> = program.split_whitespace().filter(|word| word.starts_with('F')).collect();
    assert_eq!(feeds, ["F900", "F#<_hal[plasmac.cut-feed-rate]>"]);
    assert!(program.contains("M190 P3\nM66 P3 L3 Q1\n") && report.job.unwrap().time_s.is_none());
}

#[test]
fn travel_goes_round_what_has_come_loose() {
    let cell = |index: u32| {
        let (x, y) = (10.0 + 34.0 * f64::from(index % 4), 10.0 + 34.0 * f64::from(index / 4));
        square_polyline(x, y, 30.0) + &circle("0", (x + 8.0, y + 9.0), 4.0) + &square_polyline(x + 16.0, y + 15.0, 9.0)
    };
    let (program, report) = plasma(&(0..12).map(cell).collect::<String>(), |options| options.kerf_mm = Some(1.0));
    let mut loose: Vec<Vec<Point>> = Vec::new();
    let mut travelled = 0.0;
    for burn in run(&program) {
        for leg in burn.travel.windows(2).filter(|_| !loose.is_empty()) {
            travelled += leg[0].distance(leg[1]);
            let is_over = |point: Point| {
                let depth =
                    |piece: &Vec<Point>| signed_distance(point, piece) * signed_distance(Point::ZERO, piece).signum();
                loose.iter().any(|piece| depth(piece) < -0.06)
            };
            assert!(!along(&Segment::Line { start: leg[0], end: leg[1] }).any(is_over), "{leg:?}");
        }
        loose.push(polylines(&burn.moves[1..], 0.005).concat());
    }
    assert!(loose.len() == 36 && (report.job.unwrap().travel_mm - travelled).abs() < 0.01);
}

proptest! {
    #![proptest_config(seeded(48))]

    /// Squares in a row, each with a round hole, a square one, and perhaps a tab in its bottom side.
    #[test]
    fn no_pierce_or_lead_in_lies_in_a_part_or_a_tab(
        parts in prop::collection::vec((1.7..9.0, 1.0..7.0, 2.5..14.0, prop::option::of((3.0..30.0, 2.0..5.0))), 1..5),
        kerf in 0.5..1.6,
        lead_in in 1.0..9.0,
        is_clockwise: bool,
    ) {
        let (mut entities, mut left) = (String::new(), 20.0);
        let (mut plates, mut discs, mut windows, mut tabs) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &(spacing, radius, side, tab) in &parts {
            let right = left + 40.0;
            let (from, to) = tab.map_or((left, left), |(at, width): (f64, f64)| (left + at, left + at + width));
            let corners = [(to, 20.0), (right, 20.0), (right, 60.0), (left, 60.0), (left, 20.0), (from, 20.0)];
            entities.extend(corners.windows(2).filter(|ends| ends[0] != ends[1]).map(|ends| line(ends[0], ends[1])));
            entities += &(circle("0", (left + 11.0, 31.0), radius) + &square_polyline(left + 22.0, 42.0, side));
            plates.push(Rect::new(left, 20.0, right, 60.0));
            discs.push((Point::new(left + 11.0, 31.0), radius));
            windows.push(Rect::from_origin_size((left + 22.0, 42.0), (side, side)));
            // A tab holds on to the sheet beyond the kerf, and keeps its width less one kerf all the way.
            tabs.extend(tab.map(|_| Rect::new(from + 0.001, 20.0 - kerf - lead_in, to - 0.001, 20.0)));
            left = right + spacing;
        }
        let (program, report) = plasma(&entities, |options| {
            (options.kerf_mm, options.lead_in_mm) = (Some(kerf), Some(lead_in));
            options.direction = Some(if is_clockwise { Direction::Cw } else { Direction::Ccw });
        });
        // From the nearest edge; negative in a part.
        let clearance = |point: Point| {
            let outside = |rect: &Rect| {
                let [x, y] = [(rect.x0 - point.x).max(point.x - rect.x1), (rect.y0 - point.y).max(point.y - rect.y1)];
                x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0)
            };
            let in_holes = discs.iter().map(|&(center, radius)| radius - point.distance(center));
            let in_holes = in_holes.chain(windows.iter().map(|window| -outside(window)));
            in_holes.fold(plates.iter().map(outside).fold(f64::INFINITY, f64::min), f64::max)
        };
        let named = places_of(&report, FindingKind::Pierce);
        let burns = run(&program);
        prop_assert_eq!(burns.len(), 3 * parts.len());
        for burn in burns {
            for point in along(&burn.moves[0]) {
                prop_assert!(clearance(point) > kerf / 2.0 - 0.002, "{point} is in a part");
                prop_assert!(!tabs.iter().any(|tab| tab.contains(point)), "{point} is in a tab");
            }
            let pierce = point_on(&burn.moves[0], 0.0);
            let is_named = named.iter().any(|place| place.distance(pierce) < 0.001);
            let room = clearance(pierce) - kerf;
            prop_assert!(if is_named { room < 0.0 } else { room > -0.02 }, "{pierce} has {room} to spare");
        }
    }
}
