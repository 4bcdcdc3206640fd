//! The text of a DXF is outlined where a CAD program shows it, in whatever font is installed.

use arcwise::kurbo::Rect;
use arcwise::{FindingKind, Report, Segment, Text};

use crate::support::*;

/// A tilde stands for a space, which would end a group's value.
fn outlined(file: &str) -> (String, Report) {
    convert(file.replace('~', " "), |options| options.text = Text::Outline)
}

/// For letters of straight lines.
fn ink_of(file: &str) -> Rect {
    let boxes = dxf_segments(&outlined(file).0).into_iter().map(|segment| match segment {
        Segment::Line { start, end } => Rect::from_points(start, end),
        other => panic!("{other:?} is no line"),
    });
    boxes.reduce(|a, b| a.union(b)).unwrap()
}

fn text(more: &str) -> Rect {
    ink_of(&dxf("", &format!("0 TEXT 8 0 10 0 20 0 40 10 1 HH {more}")))
}

fn mtext(content: &str, more: &str) -> Rect {
    ink_of(&dxf("", &format!("0 MTEXT 8 0 10 0 20 0 40 9 1 {content} {more}")))
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.03), "{found:?} is not {expected:?}");
}

fn sides(ink: Rect) -> [f64; 4] {
    [ink.x0, ink.y0, ink.x1, ink.y1]
}

#[test]
fn a_line_has_its_height_width_slant_turn_and_mirror() {
    let Rect { x0, y0, x1, y1 } = text("");
    assert_near([y0, y1], [0.0, 10.0]);
    assert_near(sides(text("41 2")), [2.0 * x0, 0.0, 2.0 * x1, 10.0]);
    assert_near(sides(text("51 45")), [x0, 0.0, x1 + 10.0, 10.0]);
    assert_near(sides(text("50 90")), [-10.0, x0, 0.0, x1]);
    assert_near(sides(text("71 2")), [-x1, 0.0, -x0, 10.0]);
    assert_near(sides(text("71 4")), [x0, -10.0, x1, 0.0]);
    assert_near(sides(text("210 0 220 0 230 -1")), [-x1, 0.0, -x0, 10.0]);
}

#[test]
fn a_line_is_aligned_on_its_second_point_or_between_both() {
    // An H has equal bearings.
    let Rect { x0, x1, .. } = text("");
    let advance = x0 + x1;
    let aligned = |codes: &str| text(&format!("11 100 21 0 {codes}"));
    assert_near(sides(aligned("72 2 73 3")), [100.0 - x1, -10.0, 100.0 - x0, 0.0]);
    for middle in ["72 1 73 2", "72 4"] {
        assert_near(<(f64, f64)>::from(aligned(middle).center()).into(), [100.0, 0.0]);
    }
    assert!((2.0..4.0).contains(&aligned("73 1").y0));
    let stretch = 100.0 / advance;
    assert_near(sides(aligned("72 5")), [x0 * stretch, 0.0, x1 * stretch, 10.0]);
    assert_near(sides(aligned("72 3")), [x0 * stretch, 0.0, x1 * stretch, 10.0 * stretch]);
}

#[test]
fn paragraphs_wrap_and_hang_on_their_attachment_point() {
    let one = mtext("HH", "71 1");
    assert_near([one.y0, one.y1], [-9.0, 0.0]);
    assert_near(sides(mtext(r"HH\PHH", "71 1")), [one.x0, -24.0, one.x1, 0.0]);
    assert_near(sides(mtext("HH~HH", "71 1 41 25")), [one.x0, -24.0, one.x1, 0.0]);
    assert_near(sides(mtext("HH~HH", "71 9 41 25 44 2")), [-one.x1, 0.0, -one.x0, 39.0]);
    assert_near(<(f64, f64)>::from(mtext(r"H\PHHH", "71 5 41 80").center()).into(), [0.0, 0.0]);
    assert_near([mtext(r"\pxqr;HH", "71 1 41 80").x1], [80.0 - one.x0]);
    assert_near([mtext("^IHH", "71 1").x0], [36.0 + one.x0]);
    assert_near([mtext("HH~HH", "71 1 41 1e20").height()], [9.0]);
    assert_near(sides(mtext("HH", "71 1 11 -1 21 0 210 0 220 0 230 -1")), [-one.x1, -9.0, -one.x0, 0.0]);
}

#[test]
fn formatting_codes_change_the_letters_and_do_not_show() {
    let plain = mtext("HH", "71 7");
    assert_near(sides(mtext(r"{\H2x;HH}", "71 7")), sides(plain.scale_from_origin(2.0)));
    assert_near(sides(mtext(r"{\H18;\W3;}HH", "71 7")), sides(plain));
    assert_near([mtext(r"\W2;HH", "71 7").x1], [2.0 * plain.x1]);
    assert_near([mtext(r"\SH/H;", "71 7").height()], [2.4 * 9.0]);
    assert!(mtext(r"\LHH\l", "71 7").y0 < -1.0 && mtext(r"\T2;HH", "71 7").x1 > 1.4 * plain.x1);
    let of = |content: &str| outlined(&dxf("", &format!("0 TEXT 8 0 10 0 20 0 40 10 1 {content}"))).0;
    assert_eq!(of("%%d%%p%%065%%%"), of("°±A%"));
    let (two_colors, _) = outlined(&dxf("", r"0 MTEXT 8 0 10 0 20 0 40 9 1 H{\C1;H}"));
    assert!(values(entities(&two_colors), 62).contains(&"1"));
}

#[test]
fn text_and_attributes_follow_their_insert() {
    let own = text("");
    let shown = "0 ATTDEF 8 0 10 0 20 0 40 10 1 HH 3 Prompt 2 TAG 70 2";
    let template = "0 ATTDEF 8 0 10 0 20 90 40 10 1 HH 2 NAME 70 0";
    for inner in ["0 TEXT 8 0 10 0 20 0 40 10 1 HH", shown] {
        let file = dxf(&block("B", &format!("{inner} {template}")), "0 INSERT 8 0 2 B 10 50 20 0 41 -1 42 2");
        assert_near(sides(ink_of(&file)), [50.0 - own.x1, 0.0, 50.0 - own.x0, 20.0]);
    }
    let with = |attribute: &str| {
        ink_of(&dxf(
            &block("B", template),
            &format!("0 INSERT 8 0 66 1 2 B 10 5 20 5 0 ATTRIB 8 0 {attribute} 0 SEQEND"),
        ))
    };
    assert_near(sides(with("10 0 20 0 40 10 1 HH 2 NAME 11 0 21 0 74 3")), [own.x0, -10.0, own.x1, 0.0]);
    assert_near([with(r"10 0 20 0 40 9 1 H 2 NAME 101 Embedded~Object 10 0 20 0 40 9 71 1 1 H\PH").height()], [24.0]);
}

#[test]
fn a_font_that_is_replaced_is_named() {
    let styles = "0 STYLE 2 OLD 3 romans.shx 0 STYLE 2 NEW 3 nosuch.ttf 1001 ACAD 1000 No~Such~Font";
    for (entity, named) in [
        ("TEXT 7 old 1 H", "\"romans.shx\" is an SHX font"),
        ("TEXT 7 NEW 1 H", "\"No Such Font\" is missing"),
        (r"MTEXT 1 {\fNowhere|b1;H}", "\"Nowhere\" is missing"),
    ] {
        let file = with_tables(&dxf("", &format!("0 {entity} 8 0 10 0 20 0 40 30")), styles).replace('~', " ");
        let (_, report) = job(file, |options| options.text = Text::Outline);
        assert!(warns(&report, named), "{:?}", report.warnings);
        assert!(findings_of(&report, FindingKind::Text)[0].reaches(arcwise::Severity::Warning));
    }
}

#[test]
fn letters_on_a_plate_are_marks_until_the_user_cuts_them() {
    let tables = "0 LAYER 2 NAME 6 DASHED 420 16777215";
    let plate = loose_lines(&[(0.0, 0.0), (90.0, 0.0), (90.0, 50.0), (0.0, 50.0), (0.0, 0.0)]);
    let shop = Shop::with(&[]);
    shop.write("a.dxf", with_tables(&dxf("", &format!("{plate} 0 TEXT 8 NAME 10 9 20 9 40 20 1 HE")), tables));
    let marks = |more: &str| shop.run(&format!("a.dxf -o b.dxf --cut-ready --json {more}")).json()[0]["marks"].clone();
    assert_eq!(marks("--text outline"), 2);
    assert_eq!(marks("--text outline --cut :text"), 0);
    assert_eq!(count(&shop.read("b.dxf"), "LWPOLYLINE"), 3);
    assert_eq!(convert(shop.read("a.dxf"), |_| {}).0, shop.read("a.dxf"));
}

#[test]
fn letters_do_not_displace_a_plate_that_is_only_a_hatch() {
    let hatch = "0 HATCH 8 0 10 0 20 0 30 0 2 SOLID 70 1 91 1 92 2 72 0 73 1 93 3 10 0 20 0 10 90 20 0 10 0 20 60 97 0";
    assert_size(&outlined(&dxf("", &format!("{hatch} 0 TEXT 8 0 10 9 20 9 40 9 1 H"))).1, [90.0, 60.0]);
}

#[test]
fn too_much_text_and_too_large_a_text_are_refused() {
    let refusal = |content: &str| {
        let file = dxf("", &format!("0 MTEXT 8 0 10 0 20 0 40 9 1 {content}"));
        arcwise::convert_bytes(file.as_bytes(), &options(|options| options.text = Text::Outline))
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&"H".repeat(20_001)).contains("characters to outline"));
    assert!(refusal(&"@".repeat(19_000)).contains("pieces in the outlines of text"));
    assert!(refusal(&(r"\H999999x;".repeat(60) + "H")).contains("its size is past the limit"));
}

#[test]
fn copies_of_a_text_count_toward_the_limit_in_dxf_and_svg() {
    let line = "H".repeat(100);
    let block = format!("0 BLOCK 2 A 10 0 20 0 0 TEXT 8 0 10 0 20 0 40 1 1 {line} 0 ENDBLK");
    let copies = r##"<use href="#a"/>"##.repeat(300);
    let files = [
        dxf(&block, "0 INSERT 8 0 2 A 10 0 20 0 71 300 45 2"),
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg"><text id="a">{line}</text><path d="M0 0H9V9z"/>{copies}</svg>"#
        ),
    ];
    for file in files {
        let with = |text| options(|options| (options.text, options.format) = (text, Some(arcwise::Format::Dxf)));
        let refusal = arcwise::convert_bytes(file.as_bytes(), &with(Text::Outline)).unwrap_err().to_string();
        assert!(refusal.contains("characters to outline") && refusal.contains("--text skip"), "{refusal}");
        assert!(arcwise::convert_bytes(file.as_bytes(), &with(Text::Skip)).is_ok());
    }
}
