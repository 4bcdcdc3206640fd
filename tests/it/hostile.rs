//! Broken files, bombs, and text that tries to be more than text.

use std::io::Write;

use arcwise::{DxfVersion, Format, Input, Options, Preview};

use crate::support::*;

#[test]
fn a_broken_dxf_is_an_error_with_its_place_and_cause() {
    let spline = |from: &str, to: &str| dxf("", &ARCH.replacen(from, to, 1));
    let cases = [
        (spline("10 5", "10 five"), "line 52: SPLINE: \"five\" in group 10 is not a number"),
        (spline("10 5", "10 NaN"), "line 52: SPLINE: \"NaN\" in group 10 is not a finite number"),
        (spline("10 5", "10 1e300"), "past the limit"),
        (spline("40 1", "40 7"), "line 25: SPLINE: the knots must not decrease"),
        (spline("40 1", ""), "need 8 knots, but there are 7"),
        (spline("71 3", "71 99"), "degree 99 is outside the limit"),
        (spline("20 20", ""), "no y coordinate"),
        (spline("8 0", "41 1 41 0 41 1 41 1"), "weights must be positive"),
        (dxf("", "0 CIRCLE 8 0 10 1 20 1"), "group 40 is missing"),
        (spline("8 0", "8"), "expected a group code"),
    ];
    for (input, expected) in cases {
        assert!(error_of(&input).contains(expected), "{} lacks {expected}", error_of(&input));
    }
}

#[test]
fn a_file_that_is_cut_short_anywhere_in_its_drawing_is_refused() {
    for (name, last_needed) in [("cam.dxf", "HATCH"), ("bracket.svg", "</svg")] {
        let whole = fixture_bytes(name);
        let end = String::from_utf8_lossy(&whole).find(last_needed).unwrap();
        assert!(
            (0..end).step_by(7).all(|length| arcwise::convert_bytes(&whole[..length], &Options::default()).is_err())
        );
    }
}

#[test]
fn a_broken_svg_is_an_error_with_its_line() {
    let cases = [
        (r#"<path d="M0 0C1 2 3"/>"#, "path data is broken"),
        (r#"<path d="M0 0L1e200 0"/>"#, "past the limit"),
        (r#"<circle r="wide"/>"#, "not a length"),
        (r#"<g transform="spin(9)"><circle r="1"/></g>"#, "transform"),
        (r#"<polygon points="1 2 3"/>"#, "no y coordinate"),
        ("<g></h>", "broken XML"),
    ];
    for (body, expected) in cases {
        let error = error_of(svg(&format!("\n\n{body}")));
        assert!(error.starts_with("line 3: ") && error.contains(expected), "{error}");
    }
}

#[test]
fn skip_invalid_converts_the_rest_and_lists_what_it_passed_over() {
    let inputs = [
        dxf("", &format!("{ARCH} 0 CIRCLE 8 0 10 x 20 0 40 1")),
        svg(r#"<path d="M0 0C5 20 20 20 30 0"/><circle r="x"/>"#),
    ];
    for input in inputs {
        let (_, report) = convert(input, |options| options.skip_invalid = true);
        assert!(report.arcs > 0 && report.left_out["invalid"] == 1 && warns(&report, "skipped line"));
    }
}

#[test]
fn other_formats_are_named_for_what_they_are() {
    let cases: [(&[u8], &str); 5] = [
        (b"AC1027\0\0", "DWG"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "PNG"),
        (b"<html></html>", "HTML"),
        (b"", "empty"),
    ];
    assert!(cases.iter().all(|(bytes, name)| error_of(bytes).contains(name)));
}

#[test]
fn loops_and_bombs_are_refused_by_name() {
    let insert = |name: &str| format!(" 0 INSERT 8 0 2 {name} 10 0 20 0 ");
    let tower = |levels: usize, width: usize| {
        let blocks: String =
            (1..=levels).map(|i| block(&format!("B{i}"), &insert(&format!("B{}", i - 1)).repeat(width))).collect();
        dxf(&(block("B0", ARCH) + &blocks), &insert(&format!("B{levels}")))
    };
    let uses: String = (1..30)
        .map(|i| format!(r##"<g id="g{i}">{}</g>"##, format!(r##"<use href="#g{}"/>"##, i - 1).repeat(9)))
        .collect();
    let laughs: String = (1..9).map(|i| format!("<!ENTITY e{i} \"{}\">", format!("&e{};", i - 1).repeat(10))).collect();
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![b' '; 65 << 20]).unwrap();
    let cases = [
        (dxf(&(block("A", &insert("B")) + &block("B", &insert("A"))), &insert("A")).into_bytes(), "contains itself"),
        (tower(20, 10).into(), "expansion of blocks"),
        (tower(5000, 1).into(), "nesting depth of blocks"),
        (dxf(&block("A", ""), &(insert("A") + "70 30000 71 30000 44 1 45 1")).into(), "expansion of blocks"),
        (svg(r##"<g id="a"><use href="#a"/></g>"##).into(), "contains itself"),
        (svg(&format!(r#"<circle id="g0" r="1"/>{uses}"#)).into(), "through <use>"),
        (svg(&("<g>".repeat(50_000) + &"</g>".repeat(50_000))).into(), "nesting depth of elements"),
        (format!("<!DOCTYPE svg [<!ENTITY e0 \"ha\">{laughs}]>{}", svg("<title>&e8;</title>")).into(), "XML entities"),
        (
            format!("<!DOCTYPE svg [<!ENTITY e \"{}\">]>{}", "x".repeat(50_000), svg(&"&e;".repeat(50_000))).into(),
            "XML entities",
        ),
        (packer.finish().unwrap(), "unpacked size"),
        (
            svg(&format!(
                "<style>{}</style>{}",
                "x~g{fill:red}".repeat(200) + &"g:has(~x){fill:red}".repeat(20),
                "<g/>".repeat(2000)
            ))
            .into(),
            "CSS selectors",
        ),
    ];
    for (input, expected) in cases {
        assert!(error_of(&input).contains(expected), "{} lacks {expected}", error_of(&input));
    }
}

#[test]
fn no_other_file_is_read_on_an_inputs_say_so() {
    let shop = Shop::with(&[("other.svg", "bracket.svg")]);
    shop.write("secret.txt", "M0 0L77 77");
    let (other, secret) = (shop.path("other.svg"), shop.path("secret.txt"));
    let (_, report) =
        to_dxf(svg(&format!(r#"<text>.</text><image href="{0}"/><use href="{0}#outline"/>"#, other.display())));
    assert!(report.size_mm[0] < 5.0 && warns(&report, "not in this file"));
    let external = format!("<!DOCTYPE svg [<!ENTITY e SYSTEM \"{}\">]>{}", secret.display(), svg(r#"<path d="&e;"/>"#));
    assert!(error_of(external).contains("entity"));
}

#[test]
fn a_layer_name_stays_a_name_in_every_output() {
    let name = "</script>&quot;&lt;b onload='x'>&#10;  0&#10;EOF@@script@@ 図\u{9b}".replace("</", "&lt;/");
    let input = svg(&format!(r#"<g id="{name}"><ellipse rx="9" ry="5"/></g>"#));
    for version in [DxfVersion::R12, DxfVersion::R2000] {
        let (text, report) = convert(&input, |options| options.dxf_version = Some(version));
        assert_eq!((count(&text, "EOF"), dxf_segments(&text).len()), (1, report.segments));
        assert!(warns(&report, "layer name") && !report.to_string().contains(|c: char| c.is_control() && c != '\n'));
    }
    let (picture, _) =
        convert(dxf("", &ARCH.replace("8 0", "8 \"><b/>&\u{1}")), |options| options.format = Some(Format::Svg));
    assert!(
        roxmltree::Document::parse(&picture)
            .unwrap()
            .descendants()
            .any(|node| node.attributes().any(|a| a.value() == "\"><b/>& "))
    );

    let input = Input::from_bytes(input).unwrap();
    let conversion = arcwise::convert(&input, &Options::default()).unwrap();
    let page = conversion.preview(Preview::Page, "<b>").unwrap();
    assert!(page.matches("</script>").count() == 1 && page.matches("use strict").count() == 1 && !page.contains("<b "));
    assert!(roxmltree::Document::parse(&conversion.preview(Preview::Picture, "<b>").unwrap()).is_ok());
}
