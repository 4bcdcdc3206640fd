//! What `--cut-ready` makes of marks, fills, loops and parts.

use std::f64::consts::PI;

use arcwise::kurbo::Point;
use arcwise::{Direction, FindingKind, Format, Report, Side};

use crate::cleanup::{square, square_polyline};
use crate::support::*;
use crate::table::{areas, assert_safe_order, paths};

pub fn on(layer: &str, entities: &str) -> String {
    entities.replace(" 8 0 ", &format!(" 8 {layer} "))
}

pub fn open_polyline(points: &[(f64, f64)]) -> String {
    closed_polyline(&points.iter().copied().map(Point::from).collect::<Vec<_>>(), "").replace("70 1", "70 0")
}

/// Whether it is a note that only says how a sound drawing was read. Those have tests of their own.
pub fn is_account(finding: &arcwise::Finding) -> bool {
    use FindingKind::{Colors, Covered, Engraving, OpenContour, Unread};
    let is_of_sound_drawing = match finding.kind {
        OpenContour => finding.fix.as_ref().is_some_and(|fix| fix[0] == "--mark"),
        Engraving => finding.hint.contains("layer's name") || finding.hint.contains("dashed"),
        kind => [Colors, Covered, Unread].contains(&kind),
    };
    finding.severity == arcwise::Severity::Note && is_of_sound_drawing
}

pub fn kinds(report: &Report) -> Vec<String> {
    let findings =
        report.findings.iter().flatten().filter(|own| own.kind != FindingKind::TinySegment && !is_account(own));
    findings.map(|finding| format!("{}:{}", finding.kind, finding.severity)).collect()
}

#[test]
fn marks_come_first_and_are_no_parts() {
    let names = ["IV_BEND", "Engraving", "ScoreLines", "etch-1", "Sketch1", "Marker", "benchmark"];
    let inner: String =
        names.iter().zip(0..).map(|(name, i)| circle(name, (10.0 + 10.0 * f64::from(i), 50.0), 2.0)).collect();
    let input = dxf("", &(square_polyline(0.0, 0.0, 100.0) + &inner + &on("mark", &square_polyline(5.0, 5.0, 90.0))));
    let (text, report) = job(&input, |_| {});
    let work = report.job.unwrap();
    assert_eq!(work.mark_layers, ["Engraving", "IV_BEND", "ScoreLines", "etch-1", "mark"]);
    assert_eq!((work.parts, work.contours, work.marks), (1, 9, 5));
    assert!((work.cut_length_mm - 400.0 - 12.0 * PI).abs() < 1e-3);
    assert!(paths(&text)[..5].iter().all(|path| work.mark_layers.contains(&path.layer)));

    let marked =
        |list: &[&str]| job(&input, |options| options.mark = Some(list.iter().map(|&name| name.into()).collect())).1;
    assert_eq!(marked(&[]).job.unwrap().marks, 0);
    assert_eq!(marked(&["sk*"]).job.unwrap().mark_layers, ["Sketch1"]);
    assert!(warns(&marked(&["typo"]), "typo"));
}

#[test]
fn fills_are_areas() {
    let cases: [(&str, &[f64], &[&str]); 9] = [
        (r#"<path d="M10 10H40V40H10"/>"#, &[900.0], &[]),
        (r#"<path d="M0 0h30v10H0Z"/><path d="M20 0h30v10H20Z"/>"#, &[500.0], &[]),
        (r#"<path d="M0 0h30v10H0Z"/><path d="M30 0h30v10H30Z"/>"#, &[300.0, 300.0], &["duplicate:note"]),
        (r#"<path d="M0 20h50v10H0ZM20 0h10v50H20Z"/>"#, &[900.0], &[]),
        (
            r#"<path fill-rule="evenodd" d="M0 0h50v50H0ZM10 10h9v9h-9Z"/><path d="M45 20h20v10H45Z"/>"#,
            &[-81.0, 2650.0],
            &[],
        ),
        (r#"<path d="M0 0h50v50H0Z"/><path d="M10 10h9v9h-9Z"/>"#, &[-81.0, 2500.0], &["covered:warning"]),
        (
            r#"<path d="M0 0h50v50H0ZM10 10h9v9h-9Z"/><path d="M45 20h20v10H45Z"/>"#,
            &[-81.0, 2650.0],
            &["covered:warning"],
        ),
        (r#"<path d="M0 0h9v9H0Z" fill="blue"/><path d="M0 0h9v9H0Z" fill="none" stroke="red"/>"#, &[81.0], &[]),
        (r#"<rect width="100%" height="100%" fill="white"/><path d="M9 9h9v9H9Z"/>"#, &[81.0], &[]),
    ];
    for (body, expected, findings) in cases {
        let (text, report) = job(svg(body), |_| {});
        assert_eq!(areas(&text), expected, "{body}");
        assert_eq!(kinds(&report), findings, "{body}");
    }
    let literal = job(svg(cases[5].0), |options| options.weld = true);
    assert!(areas(&literal.0) == [2500.0] && literal.1.cleanup.outlines_welded == 1);
    let tangent =
        job(svg(r#"<circle cx="30" cy="60" r="20"/><path d="M50 40h30v20H50Z"/>"#), |options| options.weld = true);
    assert!(paths(&tangent.0).iter().all(|path| path.is_closed()) && areas(&tangent.0).iter().sum::<f64>() == 1857.0);
    let discs = job(svg(r#"<circle cx="30" cy="30" r="20"/><circle cx="50" cy="30" r="20"/>"#), |_| {}).1;
    assert!(discs.lines == 0 && discs.arcs == 4 && discs.deviation_mm < 1e-4);
}

#[cfg(feature = "text")]
#[test]
fn letters_that_overlap_come_out_as_one_piece() {
    let word = |spacing: i32| svg(&format!(r#"<text y="50" font-size="30" letter-spacing="{spacing}">ooo</text>"#));
    let (apart, joined) = (job(word(0), |_| {}).1, job(word(-5), |_| {}).1);
    assert_eq!(
        [&apart, &joined].map(|report| report.job.as_ref().map(|job| (job.parts, job.contours))),
        [Some((3, 6)), Some((1, 4))]
    );
    assert!(kinds(&joined).is_empty());
    let inspection = check(word(-5));
    let faults = inspection.findings.iter().filter(|finding| !is_account(finding)).map(|finding| finding.kind);
    assert_eq!((inspection.parts, Vec::from_iter(faults)), (1, vec![FindingKind::Text]));
}

#[test]
fn welding_unites_outlines_that_cross_and_keeps_holes() {
    let ring = square_polyline(0.0, 0.0, 40.0) + &square_polyline(10.0, 10.0, 20.0) + &square_polyline(2.0, 2.0, 3.0);
    let bar = loose_lines(&[(25.0, 15.0), (60.0, 15.0), (60.0, 25.0), (25.0, 25.0), (25.0, 15.0)]);
    let (text, report) = job(dxf("", &(ring.clone() + &bar)), |options| options.weld = true);
    let mut found = areas(&text);
    found.sort_by(f64::total_cmp);
    assert_eq!((found, kinds(&report).len()), (vec![-350.0, -9.0, 1800.0], 0));
    assert_eq!(job(dxf("", &(ring + &on("B", &bar))), |options| options.weld = true).1.cleanup.outlines_welded, 0);
}

#[test]
fn a_loop_is_closed_by_its_geometry() {
    let sides = loose_lines(&square(0.0, 0.0, 10.0));
    let cases = [
        (open_polyline(&square(0.0, 0.0, 10.0)), vec![100.0], 0),
        (sides.clone() + &line((10.0, 10.0), (14.0, 13.0)), vec![100.0], 1),
        (sides.clone() + &line((0.0, 0.0), (10.0, 10.0)), vec![100.0], 1),
        (sides.clone() + &line((4.0, 0.0), (4.0, 10.0)), vec![100.0], 1),
        (sides.clone() + &loose_lines(&square(10.0, 10.0, 10.0)), vec![100.0, 100.0], 0),
        (sides + &loose_lines(&[(0.0, 0.0), (4.0, 2.0), (2.0, 4.0), (0.0, 0.0)]), vec![-6.0, 100.0], 0),
        (open_polyline(&[(-5.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)]), vec![100.0], 1),
        (
            open_polyline(&[(-5.0, -5.0), (0.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.03)]),
            vec![100.0],
            1,
        ),
    ];
    for (entities, expected, open) in cases {
        let (text, report) = job(dxf("", &entities), |_| {});
        assert_eq!((areas(&text), paths(&text).len()), (expected.clone(), expected.len() + open), "{entities}");
        assert_eq!(kinds(&report), vec!["open-contour:note"; open], "{entities}");
        assert_safe_order(&paths(&text));
    }
}

#[test]
fn overshoots_and_corner_loops_go_on_request() {
    let sides = [
        ((-1.5, 0.0), (21.5, 0.0)),
        ((20.0, -1.5), (20.0, 21.5)),
        ((21.5, 20.0), (-1.5, 20.0)),
        ((0.0, 21.5), (0.0, -1.5)),
    ];
    let overshooting = dxf("", &sides.map(|(start, end)| line(start, end)).concat());
    assert_eq!(areas(&job(overshooting, |options| options.close_gaps_mm = Some(1.6)).0), [400.0]);

    let corners = [(0.0, 0.0), (20.2, 0.0), (20.2, -0.2), (20.0, -0.2), (20.0, 20.0), (0.0, 20.0)].map(Point::from);
    for start in 0..corners.len() {
        let input = dxf("", &closed_polyline(&[&corners[start..], &corners[..start]].concat(), ""));
        assert_eq!(kinds(&job(&input, |_| {}).1), ["crossing:note"]);
        let (_, report) = job(&input, |options| options.drop_loops_mm = Some(1.0));
        assert_eq!((report.lines, report.cleanup.loops_dropped, kinds(&report).len()), (4, 1, 0));
    }
}

#[test]
fn an_outline_goes_after_its_holes_however_it_is_drawn() {
    let hole = circle("HOLE", (9.0, 20.0), 3.0);
    let upper = open_polyline(&[(40.0, 0.0), (40.0, 40.0), (0.0, 40.0)]);
    let outlines = [
        (on("A", &upper) + &on("B", &open_polyline(&[(0.0, 40.0), (0.0, 0.0), (40.0, 0.0)])), "split-outline:warning"),
        (upper.clone() + &open_polyline(&[(0.0, 37.0), (0.0, 0.0), (37.0, 0.0)]), "open-contour:warning"),
        (upper + &open_polyline(&[(0.0, 40.0), (0.0, 0.0), (39.5, 0.0)]), "open-contour:error"),
    ];
    for (outline, finding) in outlines {
        let (text, report) = job(dxf("", &(outline + &hole)), |_| {});
        assert!(paths(&text)[0].layer == "HOLE" && kinds(&report).contains(&finding.into()), "{report}");
        assert!(report.job.unwrap().parts == 1 && paths(&text)[1..].iter().all(|path| path.area() > 0.0));
    }
}

#[test]
fn with_common_lines_no_part_is_freed_before_its_hole() {
    let cell = |i: u32| (20.0 * f64::from(i % 3), 20.0 * f64::from(i / 3));
    let part = |(x, y): (f64, f64)| square_polyline(x, y, 20.0) + &circle("HOLE", (x + 10.0, y + 10.0), 3.0);
    let (text, report) =
        job(dxf("", &(0..9).map(cell).map(part).collect::<String>()), |options| options.common_line = true);
    let (work, paths) = (report.job.unwrap(), paths(&text));
    assert!(work.parts == 9 && (work.cut_length_mm - 480.0 - 54.0 * PI).abs() < 1e-3);
    let cut_by = |point: Point| {
        let passes =
            |pair: &[Point]| pair[0].distance(point) + pair[1].distance(point) < pair[0].distance(pair[1]) + 1e-4;
        paths.iter().position(|path| path.points.windows(2).any(passes)).unwrap()
    };
    for (x, y) in (0..9).map(cell) {
        let sides =
            [(10.0, 0.0), (20.0, 10.0), (10.0, 20.0), (0.0, 10.0)].map(|(dx, dy)| cut_by(Point::new(x + dx, y + dy)));
        assert!(cut_by(Point::new(x + 13.0, y + 10.0)) < sides.into_iter().max().unwrap());
    }
    let rim =
        (0..3).flat_map(|i| [0.0, 60.0].map(|side| [(10.0 + cell(i).0, side), (side, 10.0 + cell(i).0)])).flatten();
    assert_eq!(rim.map(|point| cut_by(point.into())).max(), Some(paths.len() - 1));
}

#[test]
fn outlines_run_in_the_direction_asked_for_and_an_svg_keeps_the_order() {
    let nested = on("A", &square_polyline(0.0, 0.0, 30.0))
        + &on("B", &square_polyline(5.0, 5.0, 20.0))
        + &on("A", &square_polyline(9.0, 9.0, 9.0));
    let (text, _) = convert(dxf("", &nested), |options| options.direction = Some(Direction::Cw));
    assert_eq!(areas(&text), [-81.0, 400.0, -900.0]);
    let (picture, _) = job(dxf("", &nested), |options| options.format = Some(Format::Svg));
    assert_eq!(
        areas(
            &convert(picture, |options| (options.format, options.entities) =
                (Some(Format::Dxf), arcwise::Entities::Polylines))
            .0
        ),
        [81.0, -400.0, 900.0]
    );
}

#[test]
fn travel_is_short() {
    let holes: String = (0..100)
        .map(|i| i * 37 % 100)
        .map(|i| circle("0", (f64::from(i % 10 * 10), f64::from(i / 10 * 10)), 1.0))
        .collect();
    let travel = job(dxf("", &holes), |_| {}).1.job.unwrap().travel_mm;
    assert!((990.0..1040.0).contains(&travel), "{travel}");
}

#[test]
fn the_side_is_that_of_the_parts() {
    let ellipse = r#"<ellipse cx="50" cy="50" rx="30" ry="15"/>"#;
    let area = |around: &str| {
        let (text, _) = convert(svg(&format!("{around}{ellipse}")), |options| {
            (options.side, options.tolerance_mm, options.format) = (Some(Side::Inside), 0.2, Some(Format::Dxf));
            options.entities = arcwise::Entities::Polylines;
        });
        paths(&text).last().unwrap().area().abs() - 450.0 * PI
    };
    let frame = |style: &str| format!(r#"<path d="M1 1H99V99H1Z" fill="none" stroke="red" {style}/>"#);
    assert!(area(&frame("")) > 1.0 && area(&frame(r#"stroke-dasharray="2""#)) < -1.0);
    assert!(area(r#"<rect width="100" height="100" fill="white"/>"#) < -1.0);
}

#[test]
fn a_face_that_other_faces_draw_in_full_is_left_out() {
    let body = r#"<path d="M0 0h40v20H0Z" fill="red"/><path d="M0 0h20v20H0Z" fill="blue"/><path d="M20 0h20v20H20Z" fill="lime"/>"#;
    let (_, report) = job(svg(body), |_| {});
    assert_eq!((report.job.unwrap().contours, report.left_out.values().sum::<usize>()), (2, 1));
}

#[test]
fn an_outline_that_runs_along_itself_has_a_note_and_a_noisy_one_has_none() {
    let doubled = |points: Vec<(f64, f64)>| {
        let corners: String = points.iter().map(|(x, y)| format!(" 10 {x} 20 {y}")).collect();
        let file = dxf("", &format!("0 LWPOLYLINE 8 0 90 {} 70 1{corners}", points.len()));
        let (_, report) =
            arcwise::convert_bytes(file.as_bytes(), &options(|options| options.cut_ready = true)).unwrap();
        report.findings.unwrap().iter().filter(|finding| finding.kind == arcwise::FindingKind::Duplicate).count()
    };
    let slit =
        [(0.0, 0.0), (20.0, 0.0), (20.0, 9.0), (20.015, 9.0), (20.015, 0.0), (40.0, 0.0), (40.0, 20.0), (0.0, 20.0)];
    assert_eq!(doubled(slit.into()), 1);
    let teeth = (0..400).map(|step| (0.02 * f64::from(step), 0.6 * f64::from(step % 2)));
    assert_eq!(doubled(teeth.chain([(8.0, 20.0), (0.0, 20.0)]).collect()), 0);
}
