//! A technical drawing has a border and a title block, which are no parts, and may have a scale.

use arcwise::{FindingKind, Report};

use crate::support::*;

/// A border of loose lines, with a title block that ends on it, round a plate of 100 by 50.
fn sheet(texts: &[&str]) -> String {
    let border = loose_lines(&[(0.0, 0.0), (400.0, 0.0), (400.0, 280.0), (0.0, 280.0), (0.0, 0.0)]);
    let block = loose_lines(&[(250.0, 0.0), (250.0, 50.0), (400.0, 50.0)]) + &line((250.0, 25.0), (400.0, 25.0));
    let marks = line((-5.0, 140.0), (5.0, 140.0)) + &loose_lines(&[(-20.0, 5.0), (-20.0, -10.0), (-5.0, -10.0)]);
    let logo = circle("0", (380.0, 37.0), 8.0);
    let plate = loose_lines(&[(60.0, 120.0), (160.0, 120.0), (160.0, 170.0), (60.0, 170.0), (60.0, 120.0)]);
    let texts: String = texts.iter().map(|text| format!(" 0 TEXT 8 0 10 260 20 9 40 4 1 {text} ")).collect();
    dxf("", &[border, block, marks, logo, plate, circle("0", (80.0, 140.0), 5.0), texts].concat())
}

fn fixes(report: &Report) -> Vec<String> {
    let mut fixes: Vec<String> =
        findings_of(report, FindingKind::Frame).iter().map(|finding| finding.fix.as_ref().unwrap().join(" ")).collect();
    fixes.sort();
    fixes
}

#[test]
fn a_border_and_its_title_block_are_left_out_if_the_text_tells_and_else_asked_about() {
    let (_, report) = job(sheet(&["DRAWN", "CHECKED", "TITLE"]), |_| {});
    assert_size(&report, [100.0, 50.0]);
    assert_eq!(fixes(&report), ["--cut :frame"]);
    let (_, wordless) = job(sheet(&[]), |_| {});
    assert_size(&wordless, [420.0, 290.0]);
    assert_eq!(fixes(&wordless), ["--skip :frame"]);
}

#[test]
fn a_hole_beside_the_title_block_stays_in_its_part() {
    let border = loose_lines(&[(0.0, 0.0), (300.0, 0.0), (300.0, 200.0), (0.0, 200.0), (0.0, 0.0)]);
    let block = loose_lines(&[(60.0, 0.0), (60.0, 50.0), (300.0, 50.0)]);
    let plate = loose_lines(&[(15.0, 25.0), (45.0, 25.0), (45.0, 170.0), (15.0, 170.0), (15.0, 25.0)]);
    let text = " 0 TEXT 8 0 10 260 20 9 40 4 1 SCALE:1:1 ".into();
    let (_, report) = job(dxf("", &[border, block, plate, circle("0", (30.0, 40.0), 5.0), text].concat()), |_| {});
    assert_size(&report, [30.0, 145.0]);
    assert_eq!(report.circles, 1);
}

#[test]
fn slits_from_the_edge_of_a_plate_are_no_title_block() {
    let plate = loose_lines(&[(0.0, 0.0), (200.0, 0.0), (200.0, 90.0), (0.0, 90.0), (0.0, 0.0)]);
    let slits = [90.0, 95.0, 100.0].map(|x| line((x, 0.0), (x, 25.0)) + &line((x, 30.0), (x, 60.0))).concat();
    assert!(fixes(&job(dxf("", &(plate + &slits)), |_| {}).1).is_empty());
}

#[test]
fn a_scale_in_the_text_is_asked_about_until_the_size_is_set() {
    let half = sheet(&["Scale", "1:2"]);
    assert_eq!(fixes(&job(&half, |_| {}).1), ["--cut :frame", "--scale 2"]);
    let (_, scaled) = job(&half, |options| options.scale = Some(2.0));
    assert_size(&scaled, [200.0, 100.0]);
    assert_eq!(fixes(&scaled), ["--cut :frame"]);
    assert_eq!(fixes(&job(sheet(&["SCALE:1:1"]), |_| {}).1), ["--cut :frame"]);
    let enlarged = svg(r#"<circle cx="50" cy="40" r="30"/><text y="95" font-size="4">Scale <tspan>5</tspan>:1</text>"#);
    assert_eq!(fixes(&job(enlarged, |_| {}).1), ["--scale 0.2"]);
}

#[test]
fn tiles_with_round_holes_are_no_drawing_sheet() {
    let outline = loose_lines(&[(0.0, 0.0), (100.0, 0.0), (100.0, 80.0), (0.0, 80.0), (0.0, 0.0)]);
    let dividers = line((78.0, 0.0), (78.0, 80.0)) + &line((0.0, 12.0), (78.0, 12.0));
    let (_, report) = job(dxf("", &(outline + &dividers + &circle("0", (39.0, 46.0), 2.0))), |_| {});
    assert_eq!((fixes(&report), report.job.unwrap().parts), (Vec::new(), 3));
}
