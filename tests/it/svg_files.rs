//! Reading SVG, with usvg as a second opinion, and writing SVG that renders as its input does.

use std::io::Write;

use arcwise::kurbo::{BezPath, ParamCurve, Point};
use arcwise::{Format, LayersFrom, Segment, Text, Unit};
use resvg::tiny_skia::{self, PathSegment};
use resvg::usvg;

use crate::measure::{flatten, hausdorff, point_on, polylines};
use crate::support::*;

const BODIES: [&str; 10] = [
    r#"<path fill="teal" fill-rule="evenodd" d="M10 10h30v10H50V40l-5 5L30 50c-5 5-10 5-15 0s-9-9-5-20zm8 8q5-6 10 0t8 4T30 35Q20 40 18 18Z"/>"#,
    r#"<path fill="none" stroke="red" d="M10 50a20 10 30 1 0 30 5A5 5 0 0 1 80 55a15 15 0 1 1 1 9 0 0 0 0 0 5 5C70 90 60 99 50 80t-9 5"/>"#,
    r#"<rect x="5" y="5" width="40" height="30" rx="8" ry="4"/><rect x="50" y="5" width="20" height="9" rx="40"/><ellipse cx="30" cy="70" rx="20" ry="9"><title>lens</title></ellipse>
       <circle cx="75%" cy="60" r="1em" font-size="9"/><polygon points="60,80 90,85 70,95"/><polyline points="5 90 20 99 9 99"/><line x2="1in" y2="4" stroke="red"/>"#,
    r#"<g transform="translate(20 10) skewX(25) scale(1.5 .6)" fill="gold" stroke="navy" stroke-width="4"><rect width="30" height="80" rx="12"/><circle cx="9" cy="115" r="9"/></g>"#,
    r#"<ellipse cx="30" cy="30" rx="20" ry="9" transform="rotate(40) scale(1 -1)" transform-origin="30% 40"/>"#,
    r##"<defs><g id="pair"><path id="drop" d="M0 0C20 5 5 20 0 0Z"/><use href="#drop" x="9"/></g></defs><use xlink:href="#pair" x="5" y="5" fill="red"/>
        <use href="#pair" transform="matrix(0 3 3 0 50 5)"/><use href="#pair" transform="translate(5 60) scale(4 1)" fill="blue"/>"##,
    r##"<symbol id="s" viewBox="0 0 10 20" preserveAspectRatio="xMaxYMid"><ellipse cx="5" cy="10" rx="5" ry="9"/></symbol><use href="#s" x="9" y="9" width="60" height="40"/>
        <svg x="10" y="55" width="80" height="30" viewBox="0 0 10 10" preserveAspectRatio="none"><circle cx="5" cy="5" r="4"/></svg>"##,
    r#"<style>ellipse { fill: green } path { fill: orange; stroke: black } .off { display: none } #a { fill: blue !important }</style>
       <ellipse cx="30" cy="30" rx="20" ry="9"/><path id="a" style="fill:red" d="M60 70c0 11-9 20-20 20s-20-9-20-20 9-20 20-20 20 9 20 20z"/><circle class="off" r="50"/>"#,
    r#"<switch><circle systemLanguage="xx" r="90"/><g><ellipse cx="50" cy="50" rx="30" ry="9"/></g><circle r="70"/></switch>
       <g visibility="hidden"><circle r="30"/><ellipse visibility="visible" cx="50" cy="80" rx="9" ry="5"/></g><circle r="60" fill="none"/>"#,
    r#"<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient><path fill="url(#g)" d="M10 10C90 0 99 60 60 90"/><path d="M60 90Q0 99 10 10"/>"#,
];

/// usvg's outlines in mm, y up, on a page of 100 mm.
fn push_outlines(group: &usvg::Group, outlines: &mut Vec<Vec<Point>>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(group) => push_outlines(group, outlines),
            usvg::Node::Path(path) if path.is_visible() => {
                let place = |p: tiny_skia::Point| {
                    Point::new(f64::from(p.x) * 25.4 / 96.0, 100.0 - f64::from(p.y) * 25.4 / 96.0)
                };
                let mut outline = BezPath::new();
                for segment in path.data().clone().transform(path.abs_transform()).unwrap().segments() {
                    match segment {
                        PathSegment::MoveTo(p) => outline.move_to(place(p)),
                        PathSegment::LineTo(p) => outline.line_to(place(p)),
                        PathSegment::QuadTo(a, p) => outline.quad_to(place(a), place(p)),
                        PathSegment::CubicTo(a, b, p) => outline.curve_to(place(a), place(b), place(p)),
                        PathSegment::Close => outline.close_path(),
                    }
                }
                outlines.extend(outline.segments().map(|segment| flatten(&|t| segment.eval(t), 1e-3)));
            }
            _ => {}
        }
    }
}

#[test]
fn the_reader_agrees_with_usvg() {
    for body in BODIES {
        let mut theirs = Vec::new();
        push_outlines(tree(&svg(body)).root(), &mut theirs);
        // The tolerance, and what usvg loses by turning arcs into cubics.
        let measured = hausdorff(&theirs, &polylines(&to_dxf(svg(body)).0, 1e-3));
        assert!(measured < 0.025, "{measured} for {body}");
    }
}

#[test]
fn edited_files_render_the_same_and_hold_only_circular_arcs() {
    for body in BODIES {
        let (input, (output, report)) = (svg(body), convert(svg(body), |_| {}));
        assert_ne!(input, output);
        let (before, after) = (pixels(&input), pixels(&output));
        assert!(before.iter().any(|&channel| channel > 0));
        let worst = before.iter().zip(&after).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        // Anti-aliasing works in quarters of a pixel, so an edge that moves at all can change one by that much.
        let changed = before.iter().zip(&after).filter(|(a, b)| a.abs_diff(**b) > 64).count();
        assert!(
            worst <= 128 && changed <= before.len() / 5_000,
            "{changed} channels differ, by up to {worst}: {output}"
        );
        let inspection =
            arcwise::check(&arcwise::Input::from_bytes(output.clone()).unwrap(), &arcwise::Options::default()).unwrap();
        assert!(inspection.findings.iter().all(|finding| finding.kind != arcwise::FindingKind::Curve), "{output}");
        let measured = hausdorff(
            &polylines(&to_dxf(&output).0, 1e-4),
            &polylines(
                &dxf_segments(
                    &convert(&input, |options| (options.format, options.tolerance_mm) = (Some(Format::Dxf), 1e-4)).0,
                ),
                1e-4,
            ),
        );
        assert!(measured <= report.deviation_mm + 4e-4, "{measured}: {output}");
    }
}

#[test]
fn only_the_geometry_of_converted_elements_changes() {
    let others = r#"<!-- note --><metadata><x:y xmlns:x="urn:x"/></metadata><image href="nowhere.png"/><text x='1'>a &amp; b</text><path d="m1,1 h9v9z"/>"#;
    assert_eq!(convert(svg(others), |_| {}).0, svg(others));
    let input = svg(&format!("{others}<path id='p'\n d='M0 0C5 20 20 20 30 0z' class='c'/>{others}"));
    let (before, after) = input.split_once("d='M0 0C5 20 20 20 30 0z'").unwrap();
    let (output, _) = convert(&input, |_| {});
    let data = output.strip_prefix(before).unwrap().strip_suffix(after).unwrap();
    assert!(
        data["d=".len()..].chars().filter(char::is_ascii_alphabetic).all(|command| "MLAZ".contains(command)),
        "{data}"
    );
}

#[test]
fn the_size_follows_the_page_or_the_makers_resolution() {
    let inkscape = |version: &str| {
        format!(r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" inkscape:version="{version}""#)
    };
    let illustrator = "<!-- Generator: Adobe Illustrator 24.0 -->";
    let file = |before: &str, root: &str| {
        format!(r#"{before}<svg xmlns="http://www.w3.org/2000/svg" {root}><rect width="360" height="180"/></svg>"#)
    };
    let cases = [
        (file("", ""), 95.25),
        (file("", &inkscape("0.48.4")), 101.6),
        (file(illustrator, r#"viewBox="0 0 720 720""#), 127.0),
        (file(illustrator, &inkscape("1.2")), 95.25),
        (file(illustrator, r#"width="2in" viewBox="0 0 720 720""#), 25.4),
        (file("", r#"width="100%" height="100%" viewBox="0 0 720 720""#), 95.25),
    ];
    for (input, width) in &cases {
        assert_size(&convert(input, |_| {}).1, [*width, width / 2.0]);
    }
    assert!(warns(&convert(&cases[5].0, |_| {}).1, "percent"));
    assert_size(&convert(&cases[0].0, |options| options.dpi = Some(254.0)).1, [36.0, 18.0]);
    assert_size(&convert(&cases[4].0, |options| options.units = Some(Unit::Mm)).1, [360.0, 180.0]);
}

#[test]
fn circles_and_arcs_stay_exact_through_both_formats() {
    let input = svg(
        r#"<circle cx="50" cy="50" r="250"/><path d="M0 0A249.99995 249.99995 0 0 1 499.9999 0M0 0a9 9 0 1 0 .001 0"/>"#,
    );
    let (direct, _) = to_dxf(&input);
    assert_eq!(direct[0], Segment::Circle { center: Point::new(50.0, 50.0), radius: 250.0 });
    assert!(point_on(&direct[1], 0.5).distance(Point::new(249.99995, 349.99995)) < 1e-6);
    let (as_dxf, _) = convert(&input, |options| options.format = Some(Format::Dxf));
    let (back, _) = convert(convert(as_dxf, |options| options.format = Some(Format::Svg)).0, |options| {
        (options.format, options.to_origin) = (Some(Format::Dxf), true)
    });
    let (moved, _) = convert(&input, |options| (options.format, options.to_origin) = (Some(Format::Dxf), true));
    assert!(hausdorff(&polylines(&dxf_segments(&back), 1e-5), &polylines(&dxf_segments(&moved), 1e-5)) < 3e-5);
}

#[test]
fn every_encoding_comes_back_as_it_was() {
    let text = format!(
        "<?xml version=\"1.0\" encoding=\"@\"?><!DOCTYPE svg [<!ENTITY arch \"M0 0C5 20 20 20 30 0\">]>{}",
        svg(r#"<title>Maß</title><path d="&arch;"/>"#)
    );
    let (expected, _) = convert(&text, |_| {});
    assert!(expected.contains("d=\"M0 0A"));
    let latin1 = |text: &str| text.replace('@', "ISO-8859-1").chars().map(|c| c as u8).collect::<Vec<u8>>();
    let utf16 = |text: &str| {
        format!("\u{feff}{text}").replace('@', "UTF-16").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>()
    };
    for encode in [&latin1 as &dyn Fn(&str) -> Vec<u8>, &utf16] {
        assert_eq!(arcwise::convert_bytes(&encode(&text), &options(|_| {})).unwrap().0, encode(&expected));
    }
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    assert_eq!(convert(packer.finish().unwrap(), |_| {}).0, expected);
}

#[test]
fn layers_and_colours_reach_the_dxf() {
    let looks = |input: &[u8], from| {
        let (text, _) = convert(input, |options| (options.format, options.layers_from) = (Some(Format::Dxf), from));
        let mut looks: Vec<_> = load(&text)
            .entities()
            .map(|entity| (entity.common.layer.clone(), entity.common.color.index().unwrap()))
            .collect();
        looks.dedup();
        looks
    };
    let bracket = fixture_bytes("bracket.svg");
    assert_eq!(looks(&bracket, LayersFrom::Groups), [("Cut".into(), 1), ("Engrave".into(), 5)]);
    assert_eq!(looks(&bracket, LayersFrom::Color), [("FF0000".into(), 1), ("0000FF".into(), 5)]);
    let groups = svg(r#"<g id="a"><g id="inner"><circle r="5" fill="lime"/></g></g><circle r="9"/>"#);
    assert_eq!(looks(groups.as_bytes(), LayersFrom::Groups), [("a".into(), 3), ("0".into(), 7)]);
}

#[test]
fn what_a_dxf_cannot_hold_is_counted() {
    let input = svg(
        r#"<text y="9">a</text><image/><circle r="5" fill="none"/><circle r="5" display="none"/><circle r="9" stroke="red" stroke-dasharray="1"/>"#,
    );
    let (_, report) = convert(input, |options| (options.format, options.text) = (Some(Format::Dxf), Text::Skip));
    assert_eq!(report.left_out, ["hidden", "image", "text", "unpainted"].map(|name| (name.into(), 1)).into());
    assert!(report.segments == 1 && !warns(&report, "dashed"));
}

#[test]
#[cfg(feature = "text")]
fn text_is_outlined_on_its_layer_and_a_missing_font_is_named() {
    let input = svg(
        r#"<g id="marks" transform="translate(40)"><text y="50" font-size="20" font-family="No Such Font">O</text></g>"#,
    );
    let (text, report) = convert(input, |options| options.format = Some(Format::Dxf));
    assert!(
        warns(&report, "No Such Font")
            && report.left_out.is_empty()
            && load(&text).entities().all(|entity| entity.common.layer == "marks")
    );
    let points = polylines(&dxf_segments(&text), 0.1).concat();
    assert!(
        (12.0..17.0).contains(&report.size_mm[1])
            && points.iter().all(|point| (40.0..58.0).contains(&point.x) && (49.0..67.0).contains(&point.y))
    );
}
