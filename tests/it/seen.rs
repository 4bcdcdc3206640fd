//! What is seen is what is cut, and what a program or a draughtsman means by it.

use arcwise::{FindingKind, Report};

use crate::cleanup::square_polyline;
use crate::support::*;
use crate::table::{areas, paths};

fn sizes(text: &str) -> Vec<f64> {
    let mut sizes: Vec<f64> = areas(text).into_iter().map(f64::abs).collect();
    sizes.sort_by(f64::total_cmp);
    sizes
}

fn work(report: &Report) -> (usize, usize, usize) {
    report.job.as_ref().map(|job| (job.parts, job.contours, job.marks)).unwrap()
}

#[test]
fn a_clip_has_its_own_rule_and_not_that_of_what_it_clips() {
    let body = r#"<clipPath id="c"><path d="M10 10h40v40h-40zM20 20h20v20h-20z"/></clipPath>
        <rect width="90" height="90" clip-rule="evenodd" clip-path="url(#c)"/>"#;
    assert_eq!(sizes(&job(svg(body), |_| {}).0), [1600.0]);
    let holed = body.replace("<path ", r#"<path clip-rule="evenodd" "#);
    assert_eq!(sizes(&job(svg(&holed), |_| {}).0), [400.0, 1600.0]);
}

#[test]
fn a_clipped_shape_with_a_fill_and_a_stroke_stays_closed() {
    let body = r#"<clipPath id="c"><rect width="30" height="90"/></clipPath>
        <rect x="10" y="10" width="40" height="40" stroke="red" stroke-width="0.1" clip-path="url(#c)"/>"#;
    let (text, _) = job(svg(body), |_| {});
    assert_eq!((sizes(&text), paths(&text).len()), (vec![800.0], 1));
}

#[test]
fn a_stroke_that_does_not_scale_stays_a_hairline() {
    let body = r#"<g fill="none" stroke="red"><rect x="5" y="5" width="80" height="80" stroke-width="0.1"/>
        <circle cx="2" cy="2" r="0.5" stroke-width="0.1" transform="scale(20)" vector-effect="non-scaling-stroke"/></g>"#;
    assert_eq!(work(&job(svg(body), |_| {}).1), (1, 2, 0));
}

#[test]
fn openscad_draws_in_mm() {
    let file = r#"<svg width="40" height="30" viewBox="0 -30 40 30" xmlns="http://www.w3.org/2000/svg">
        <title>OpenSCAD Model</title><path d="M0,0L40,0L40,-30L0,-30z" stroke="black" fill="lightgray"/></svg>"#;
    assert_size(&job(file, |_| {}).1, [40.0, 30.0]);
}

#[test]
fn a_flat_polyface_mesh_gives_its_outline() {
    let vertex = |(x, y): (i32, i32)| format!(" 0 VERTEX 8 0 10 {x} 20 {y} 30 0 70 192 ");
    let face = |[a, b, c]: [i32; 3]| format!(" 0 VERTEX 8 0 10 0 20 0 30 0 70 128 71 {a} 72 {b} 73 {c} ");
    let corners = [(0, 0), (40, 0), (40, 30), (0, 30)].map(vertex).concat();
    let mesh =
        format!(" 0 POLYLINE 8 0 66 1 70 64 71 4 72 2 {corners}{}{} 0 SEQEND ", face([1, 2, 3]), face([1, 3, 4]));
    let (text, report) = job(dxf("", &mesh), |_| {});
    assert_eq!((sizes(&text), work(&report)), (vec![1200.0], (1, 1, 0)));
}

#[test]
fn a_wipeout_hides_what_was_drawn_before_it() {
    let wipeout = " 0 WIPEOUT 8 0 10 10 20 10 30 0 11 20 21 0 31 0 12 0 22 20 32 0 13 1 23 1 71 1 91 2 14 -0.5 24 -0.5 14 0.5 24 0.5 ";
    let drawn = square_polyline(0.0, 0.0, 60.0) + &circle("0", (20.0, 20.0), 4.0) + &circle("0", (45.0, 45.0), 3.0);
    assert_eq!(sizes(&job(dxf("", &(drawn + wipeout)), |_| {}).0), [28.0, 3600.0]);
}

#[test]
fn a_thread_and_a_centre_mark_are_left_out() {
    let thread = " 0 ARC 8 0 10 20 20 20 40 4 50 80 51 350 ";
    let cross = line((14.0, 20.0), (26.0, 20.0)) + &line((20.0, 14.0), (20.0, 26.0));
    let drawn = square_polyline(0.0, 0.0, 60.0) + &circle("0", (20.0, 20.0), 3.4) + thread + &cross;
    let (_, report) = job(dxf("", &drawn), |_| {});
    assert_eq!(work(&report), (1, 2, 0));
    assert!(findings_of(&report, FindingKind::Annotation).iter().all(|finding| finding.assumed));
}

#[test]
fn a_countersink_is_asked_about_and_its_fix_marks_it() {
    let drawn = square_polyline(0.0, 0.0, 60.0) + &circle("0", (20.0, 20.0), 2.2) + &circle("0", (20.0, 20.0), 4.4);
    let (_, report) = job(dxf("", &drawn), |_| {});
    let fixes = report.findings.iter().flatten().filter_map(|finding| finding.fix.as_ref());
    let word = fixes.into_iter().find(|fix| fix[0] == "--mark").unwrap()[1].clone();
    assert_eq!(work(&job(dxf("", &drawn), |options| options.mark = Some(vec![word])).1), (1, 3, 1));
}

#[test]
fn a_picture_on_a_part_is_a_warning_until_it_is_skipped() {
    let body = r#"<rect x="5" y="5" width="80" height="80" fill="none" stroke="red" stroke-width="0.1"/>
        <image x="20" y="20" width="30" height="30" href="photo.png"/>"#;
    assert_eq!(job(svg(body), |_| {}).1.verdict, Some(arcwise::Verdict::Look));
    let (_, report) = job(svg(body), |options| options.skip = vec![":pictures".into()]);
    assert_eq!(report.verdict, Some(arcwise::Verdict::Ready));
}

#[test]
fn dimensions_that_read_twice_their_length_give_a_scale() {
    let dimension = " 0 DIMENSION 8 DIM 10 50 20 -10 13 0 23 0 14 50 24 0 70 32 1001 ACAD 1000 DSTYLE 1002 { 1070 144 1040 2 1002 } ";
    let (_, report) = job(dxf("", &(square_polyline(0.0, 0.0, 50.0) + dimension)), |_| {});
    assert_eq!(findings_of(&report, FindingKind::Frame)[0].fix.as_deref().unwrap(), ["--scale", "2"]);
}

#[cfg(feature = "text")]
#[test]
fn each_copy_of_an_array_has_its_attribute() {
    let array = " 0 INSERT 8 0 66 1 2 TAG 10 0 20 0 70 3 44 30 0 ATTRIB 8 0 10 2 20 2 40 5 1 I 2 NAME 0 SEQEND ";
    let file = dxf(&block("TAG", &square_polyline(0.0, 0.0, 20.0)), array);
    assert_eq!(work(&job(file, |options| options.text = arcwise::Text::Outline).1), (3, 6, 3));
}
