//! A DXF file is read as a CAD program shows it.

use arcwise::{FindingKind, Options};

use crate::support::*;

fn plate() -> String {
    loose_lines(&[(0.0, 0.0), (50.0, 0.0), (50.0, 30.0), (0.0, 30.0), (0.0, 0.0)])
}

#[test]
fn full_turns_survive_rounding_and_slivers_stay_slivers() {
    let arc = |angles: &str| job(dxf("", &format!("{} 0 ARC 8 0 10 20 20 15 40 5 {angles}", plate())), |_| {}).1;
    assert_eq!(["50 33.3 51 393.3", "50 -180 51 180.001"].map(|angles| arc(angles).circles), [1, 1]);
    assert!(arc("50 90 51 90").circles == 1 && warns(&arc("50 90 51 90"), "equal angles"));
    let speck_at_a_corner = job(dxf("", &format!("{} 0 ARC 8 0 10 0 20 -500 40 500 50 90 51 90", plate())), |_| {}).1;
    assert_size(&speck_at_a_corner, [50.0, 30.0]);

    let ellipse = |range: &str| job(dxf("", &format!("0 ELLIPSE 8 0 10 0 20 0 11 400 21 0 40 0.5 {range}")), |_| {});
    for whole in ["41 0 42 6.2832", "41 0 42 6.283", "41 1 42 1"] {
        assert_size(&ellipse(whole).1, [800.0, 400.0]);
        assert_eq!(values(entities(&ellipse(whole).0), 70), ["1"]);
    }
    assert!(ellipse("41 2e-6 42 8e-6").1.size_mm[1] < 0.01);
}

#[test]
fn the_closed_flag_of_a_spline_is_believed_only_from_librecad() {
    let input = dxf("", "0 SPLINE 8 0 70 1 71 2 10 0 20 0 10 40 20 0 10 40 20 40 10 0 20 40");
    assert!(warns(&convert(&input, |_| {}).1, "marked as closed"));
    let (text, report) = job(format!("999\ndxfrw 0.6.3\n{input}"), |_| {});
    assert_size(&report, [40.0, 40.0]);
    assert_eq!(values(entities(&text), 70), ["1"]);
}

#[test]
fn fit_points_follow_their_knot_flags() {
    let spline = |more: &str| {
        convert(dxf("", &format!("0 SPLINE 8 0 {more} 12 0 22 24 13 0 23 -24 11 0 21 0 11 8 21 0")), |_| {}).1
    };
    assert_size(&spline("70 1024"), [8.0, 2.0]);
    assert_size(&spline("70 1152"), [8.0, 6.0]);
    assert!(warns(&spline("70 1088"), "square roots") && warns(&spline("44 0.5"), "fit tolerance"));
}

#[test]
fn what_is_frozen_or_never_printed_is_not_cut() {
    let tables = "0 LAYER 2 ICE 70 1 0 LAYER 2 GUIDE 290 0";
    let blocks = block("B", &circle("SHOWN", (10.0, 10.0), 2.0));
    let entities = plate()
        + "0 INSERT 8 ICE 2 B 10 0 20 0"
        + &circle("GUIDE", (20.0, 10.0), 2.0)
        + &circle("DEFPOINTS", (30.0, 10.0), 2.0);
    let input = with_tables(&dxf(&blocks, &entities), tables);
    let (_, report) = job(&input, |_| {});
    assert_eq!((report.circles, report.left_out["hidden"], report.left_out["layer GUIDE (never printed)"]), (0, 1, 1));
    assert_eq!(job(&input, |options| options.layers = vec!["guide".into()]).1.circles, 1);
    let (text, report) = convert(&input, |options| options.explode = true);
    assert_eq!((report.circles, count(&text, "INSERT")), (2, 1));
}

#[test]
fn what_is_left_out_cannot_fail_the_file() {
    let broken = |layer: &str| {
        with_tables(&dxf("", &format!("{} 0 SPLINE 8 {layer} 71 3 10 0 20 0", plate())), "0 LAYER 2 OFF 62 -7")
    };
    assert_eq!(job(broken("OFF"), |_| {}).1.lines, 4);
    assert_eq!(job(broken("NOTES"), |options| options.skip_layers = vec!["notes".into()]).1.lines, 4);
    let error =
        arcwise::convert_bytes(broken("NOTES").as_bytes(), &options(|options| options.cut_ready = true)).unwrap_err();
    assert!(error.to_string().contains("SPLINE"));
}

#[test]
fn names_are_decoded_before_they_are_compared() {
    let file = |page: &str, table: &[u8], entity: &[u8]| {
        let text = with_tables(&dxf("", &(plate() + &circle("<entity>", (9.0, 9.0), 2.0))), "0 LAYER 2 <table> 70 1");
        let text = text.replace("9\n$INSUNITS", &format!("9\n$DWGCODEPAGE\n3\n{page}\n9\n$INSUNITS"));
        let (start, rest) = text.split_once("<table>").unwrap();
        let (middle, end) = rest.split_once("<entity>").unwrap();
        [start.as_bytes(), table, middle.as_bytes(), entity, end.as_bytes()].concat()
    };
    let layer = |input: Vec<u8>| check(input).layers.pop().unwrap().name;
    // The frozen layer and the entity's are one in the first file, and in the second differ in a trail byte.
    assert_eq!(job(file("ANSI_1252", b"\xd6l", b"\xf6L"), |_| {}).1.circles, 0);
    assert_eq!(layer(file("ANSI_932", b"\x83\x41", b"\x83\x61")), "ヂ");
    assert_eq!(layer(file("ANSI_936", b"x", b"\xc2\xa9")), "漏");
    assert_eq!(layer(file("DOS852", b"x", b"r\xa7z")), "ržz");
    assert_eq!(layer(file("ANSI_1252", b"x", "é\\M+18AA6\\U+0416".as_bytes())), "é寒Ж");
}

#[test]
fn hatches_stand_in_only_where_nothing_else_is_drawn() {
    let hatch = "0 HATCH 8 0 91 2 92 2 72 0 73 1 93 3 10 0 20 0 10 30 20 0 10 0 20 30 97 0 92 0 93 1 72 2 10 8 20 8 40 3 50 0 51 360 73 1 97 0 75 0";
    let (_, alone) = job(dxf("", hatch), |_| {});
    assert!((alone.lines, alone.circles) == (3, 1) && warns(&alone, "only hatches") && alone.left_out.is_empty());
    assert_eq!(job(dxf("", &(plate() + hatch)), |_| {}).1.segments, 4);
}

#[test]
fn geometry_that_is_not_read_is_named() {
    let input = dxf("", &(plate() + "0 MLINE 8 W 10 4 20 5 0 REGION 8 W 60 1 0 POINT 8 W 10 1 20 1"));
    assert!(warns(&convert(&input, |_| {}).1, "1 MLINE") && warns(&job(&input, |_| {}).1, "1 MLINE"));
    let findings: Vec<_> = check(input).findings.into_iter().map(|finding| (finding.kind, finding.at)).collect();
    assert_eq!(findings, [(FindingKind::Unread, [4.0, 5.0])]);
}

#[test]
fn layouts_heights_and_helices_are_told_apart() {
    let blocks =
        block("_Model_Space", &circle("0", (5.0, 5.0), 1.0)) + &block("*Paper_Space0", &circle("0", (5.0, 5.0), 2.0));
    let (_, report) = job(dxf(&blocks, &(circle("0", (0.0, 0.0), 9.0) + "30 4 39 2")), |_| {});
    assert_eq!(
        (report.circles, report.left_out.into_keys().collect::<Vec<_>>()),
        (1, vec!["elevation".into(), "paper space".into(), "thickness".into()])
    );
    assert_eq!(job(dxf("", &(circle("0", (0.0, 0.0), 9.0) + "67 1 0 POINT 8 0 10 0 20 0")), |_| {}).1.circles, 1);
    let (text, report) =
        convert(dxf("", &(ARCH.replace("SPLINE", "HELIX") + "100 AcDbHelix 10 90 20 90 40 3")), |_| {});
    assert_size(&report, [30.0, 15.0]);
    assert_eq!(count(&text, "HELIX"), 0);
}

#[test]
fn long_text_is_wrapped_and_a_polyline_keeps_its_kind() {
    let input =
        dxf("", &format!("0 MTEXT 8 0 10 0 20 0 40 2 41 1e20 1 {}", "word_".repeat(700))).replace("word_", "word ");
    let (text, _) = convert(input, |options| options.to_origin = true);
    let lines = values(entities(&text), 1);
    assert!(
        lines.iter().all(|line| line.len() <= 255)
            && lines.concat().matches("word").count() == 700
            && text.contains("CLASSES")
    );

    let half: Vec<_> = regular_polygon(200, 10.0).into_iter().take(100).collect();
    let headerless = groups(&format!("0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF", closed_polyline(&half, "")));
    let (bytes, report) = arcwise::convert_bytes(headerless.as_bytes(), &Options::default()).unwrap();
    assert_eq!((count(&String::from_utf8(bytes).unwrap(), "LWPOLYLINE"), report.segments), (1, 2));
}

#[test]
fn a_width_scales_before_the_tolerance_applies() {
    let input = groups(&format!("0 SECTION 2 ENTITIES {ARCH} 0 ENDSEC 0 EOF"));
    let (_, small) = convert(&input, |_| {});
    let (_, large) = convert(&input, |options| options.width_mm = Some(3000.0));
    assert_size(&large, [3000.0, 1500.0]);
    assert!(large.deviation_mm <= 0.01 && large.arcs > 3 * small.arcs && large.warnings.is_empty());
}

#[test]
fn a_drawing_in_which_no_layer_prints_is_cut_all_the_same() {
    let file = dxf("", &(plate() + &circle("Defpoints", (9.0, 9.0), 2.0)));
    let (_, report) = job(with_tables(&file, "0 LAYER 2 0 290 0"), |_| {});
    assert_size(&report, [50.0, 30.0]);
    assert!(report.circles == 0 && warns(&report, "set to print"));
}

#[test]
fn a_proxy_is_unread_unless_its_layer_says_that_it_is_a_centre_mark() {
    let unread = |layer: &str| {
        let (_, report) = job(dxf("", &format!("{} 0 ACAD_PROXY_ENTITY 8 {layer}", plate())), |_| {});
        findings_of(&report, FindingKind::Unread).len()
    };
    assert_eq!(["Center_Mark_(ANSI)", "Mark", "Visible"].map(unread), [0, 1, 1]);
}
