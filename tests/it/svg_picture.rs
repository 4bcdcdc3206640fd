//! An SVG is read as a browser shows it, and looks the same after an edit in place.

use std::f64::consts::PI;

use arcwise::kurbo::Point;
use arcwise::{Clips, Format, LayersFrom, Report, Segment};

use crate::support::*;

fn outlines(body: &str) -> (String, Report) {
    convert(svg(body), |options| options.format = Some(Format::Dxf))
}

fn circles(body: &str) -> Vec<(Point, f64)> {
    let round = |value: f64| (value * 1e6).round() / 1e6;
    let circle = |segment: Segment| match segment {
        Segment::Circle { center, radius } => {
            Some((Point::new(round(center.x), round(100.0 - center.y)), round(radius)))
        }
        _ => None,
    };
    to_dxf(svg(body)).0.into_iter().filter_map(circle).collect()
}

#[test]
fn what_paints_nothing_is_no_outline() {
    let unseen = [
        r#"<g opacity="0"><circle r="5" stroke="red"/></g>"#,
        r#"<circle r="5" fill-opacity="0%"/>"#,
        r##"<circle r="5" fill="#f000" stroke="rgb(0 0 0 / 0)"/>"##,
        r#"<circle r="5" color="transparent" fill="currentColor"/>"#,
        r#"<linearGradient id="g"><stop stop-opacity="0"/></linearGradient><circle r="5" fill="url(#g)"/>"#,
        r#"<circle r="5" style="filter:url(#selectable_hidder_filter)"/>"#,
        r#"<path d="M0 0L9 9L4 4"/>"#,
        r#"<text opacity="0">A</text>"#,
    ];
    for body in unseen {
        let (_, report) = outlines(body);
        assert_eq!((report.segments, report.left_out.values().sum::<usize>()), (0, 1), "{body}");
    }
    let body = r#"<circle r="5" fill="lime" stroke="red" stroke-width="0"/><circle r="9" fill="none" stroke="blue" stroke-width="0"/>"#;
    let (text, _) =
        convert(svg(body), |options| (options.layers_from, options.format) = (LayersFrom::Color, Some(Format::Dxf)));
    assert_eq!(values(entities(&text), 8), ["00FF00", "0000FF"]);
}

#[test]
fn css_is_read_as_the_specification_has_it() {
    let shown =
        |css: &str| circles(&format!(r#"<style>{css}</style><g fill="none"><circle class="a b" r="3"/></g>"#)).len();
    for css in [
        "@import url('a;b.css');.a{stroke:red}",
        ".a{font:9px/1.4 serif;--x:{1};stroke:red}",
        ":root{--c:var(--d,red)}.b{stroke:var(--c)}",
        "@media print{.a{display:none}}@media screen{g>.a:first-child{STROKE:Red}}",
        ".a{stroke:red!important}circle.a.b{stroke:none}",
        ".a{stroke:red;stroke:no-such-colour}.a:hover{display:none}",
        "/* } */[class~=b]:not(rect){stroke:/**/red}",
    ] {
        assert_eq!(shown(css), 1, "{css}");
    }
    assert_eq!(shown(".a{stroke:red}:is(circle,rect):nth-child(1){display:none}"), 0);
    assert_eq!(
        circles(
            r#"<style>circle{r:4px;cx:10%}</style><circle r="1" style="transform:translate(0,2.54cm) rotate(1turn)"/>"#
        ),
        [(Point::new(10.0, 96.0), 4.0)]
    );
    for css in [
        "@container (width>1px){.a{fill:none}}",
        ".a::before{fill:none}",
        "@media (min-width:9px){.a{fill:none}}",
        ".a{rotate:9deg}",
    ] {
        assert!(
            warns(&outlines(&format!(r#"<style>{css}</style><circle class="a" r="3"/>"#)).1, "not understood"),
            "{css}"
        );
    }
}

#[test]
fn pages_and_symbols_are_placed_and_sized_as_their_makers_meant() {
    let width = |root: &str, body: &str| {
        convert(format!(r#"<svg {root}>{body}<rect width="72" height="72"/></svg>"#), |_| {}).1.size_mm[0]
    };
    assert_eq!(width(r#"viewBox="0 0 72 72""#, r#"<g data-name="A"/>"#), 25.4);
    assert_eq!(
        width(r#"width="72" viewBox="0 0 72 72""#, r#"<g class="cls-1"/><desc>Adobe Illustrator</desc>"#),
        19.05
    );
    assert_eq!(width(r#"style="width:36mm;height:36mm" viewBox="0 0 72 72""#, ""), 36.0);
    assert_eq!(
        circles(r##"<symbol id="s" x="5" y="7" overflow="visible"><circle r="1"/></symbol><use href="#s" x="10"/>"##),
        [(Point::new(15.0, 7.0), 1.0)]
    );
    let flipped = svg(r#"<circle cx="10" cy="20" r="1"/>"#).replacen("<svg", r#"<svg transform="scale(1 -1)""#, 1);
    assert!(
        matches!(to_dxf(flipped).0[..], [Segment::Circle { center, .. }] if center.distance(Point::new(10.0, 20.0)) < 1e-6)
    );
    let (text, _) =
        outlines(r#"<switch><g><g id="Cut_x0020_1"><circle r="1"/></g><g id="B"><circle r="2"/></g></g></switch>"#);
    assert_eq!(values(entities(&text), 8), ["Cut 1", "B"]);
}

#[test]
fn a_clip_intersects_a_fill_and_trims_a_stroke() {
    let disc = r#"<clipPath id="c"><circle cx="50" cy="50" r="20"/></clipPath>"#;
    assert_eq!(
        circles(&format!(r#"{disc}<rect width="99" height="99" clip-path="url(#c)"/>"#)),
        [(Point::new(50.0, 50.0), 20.0)]
    );
    let cases = [
        (format!(r#"{disc}<rect width="50" height="99" clip-path="url(#c)"/>"#), [1, 1], 40.0 + 20.0 * PI),
        (
            format!(r#"{disc}<g clip-path="url(#c)"><rect width="50" height="99" fill="none" stroke="red"/></g>"#),
            [0, 1],
            40.0,
        ),
        (
            r#"<svg x="10" y="10" width="30" height="30"><circle r="10"/><circle cx="90" r="3"/></svg>"#.into(),
            [1, 2],
            20.0 + 5.0 * PI,
        ),
        (
            r#"<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath>
               <circle cx="30" cy="30" r="10" fill="none" stroke="red" clip-path="url(#c)"/>"#
                .into(),
            [1, 0],
            10.0 * PI,
        ),
        (
            r#"<clipPath id="c"><path clip-rule="evenodd" d="M0 0H99V99H0ZM20 20h5v5h-5Z"/></clipPath>
               <path d="M10 10h30v30h-30Z" clip-path="url(#c)"/>"#
                .into(),
            [0, 8],
            140.0,
        ),
    ];
    for (body, counts, length) in cases {
        let (text, report) = outlines(&body);
        assert!([report.arcs, report.lines] == counts && report.deviation_mm < 1e-4, "{body}: {report}");
        assert!((total_length(&text) - length).abs() < 0.01, "{body}");
    }
    let idle = outlines(&format!(r#"{disc}<circle cx="50" cy="50" r="20" clip-path="url(#c)"/>"#)).1;
    assert!(idle.circles == 1 && idle.warnings.is_empty() && idle.left_out.is_empty());
    let (_, ignored) = job(svg(&format!(r#"{disc}<rect width="60" height="60" clip-path="url(#c)"/>"#)), |options| {
        options.clips = Clips::Ignore
    });
    assert!(ignored.lines == 4 && warns(&ignored, "clip"));
}

#[test]
fn a_chain_of_clips_is_applied_whole_or_gets_a_warning() {
    // Each is narrower than the one before, and the last leads back to the first.
    let chained = |count: usize| {
        let clip = |i: usize| {
            let (next, width) = ((i + 1) % count, 50 - i);
            format!(r#"<clipPath id="c{i}" clip-path="url(#c{next})"><rect width="{width}" height="99"/></clipPath>"#)
        };
        let clips: String = (0..count).map(clip).collect();
        outlines(&format!(r#"{clips}<rect width="60" height="10" clip-path="url(#c0)"/>"#)).1
    };
    assert_size(&chained(16), [35.0, 10.0]);
    assert!(!warns(&chained(16), "not applied") && warns(&chained(17), "not applied"));
}

#[test]
fn clipped_curves_cover_the_pixels_that_a_renderer_gives() {
    let input = svg(
        r#"<clipPath id="c"><ellipse cx="40" cy="50" rx="35" ry="18" transform="rotate(20 40 50)"/><rect x="60" y="10" width="9" height="80"/></clipPath>
        <path clip-path="url(#c)" fill-rule="evenodd" d="M10 20C90 -10 120 90 50 90Q0 80 10 20ZM30 40a9 9 0 1 0 1 0Z"/>"#,
    );
    let (output, _) = convert(&input, |options| options.explode = true);
    let data: String = output.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let filled = svg(&format!(r#"<path fill-rule="evenodd" d="{data}"/>"#));
    assert_eq!(pixels(&input).iter().zip(pixels(&filled)).filter(|&(&a, b)| a.abs_diff(b) > 100).count(), 0);
}

#[test]
fn what_changes_the_picture_but_not_the_path_gets_a_warning() {
    let cases = [
        (r#"<path d="M0 0H9" stroke="red" stroke-width="4"/>"#, "wide"),
        (r#"<pattern id="p"/><circle r="4" fill="url(#p)"/>"#, "pattern"),
        (r#"<circle r="4" mask="url(#half)"/>"#, "#half"),
    ];
    assert!(cases.into_iter().all(|(body, word)| warns(&outlines(body).1, word)));
}

#[test]
fn an_edit_in_place_keeps_the_picture() {
    let ring = "M50 15C69 15 85 31 85 50C85 69 69 85 50 85C31 85 15 69 15 50C15 31 31 15 50 15Z";
    let halves = |first: &str, second: &str| {
        format!(
            r#"<g fill="none" stroke="black"><path {first} d="M10 60C10 35 25 20 50 20"/><path {second} d="M50 20C75 20 90 35 90 60"/></g>"#
        )
    };
    let bodies = [
        format!(r#"<path d="{ring}" fill="none" stroke="red" stroke-width="3" stroke-dasharray="30 300"/>"#),
        halves("", r#"id="w""#) + "<style>#w{stroke-width:5}</style>",
        halves("", "") + "<style>path+path{stroke-width:5}</style>",
        halves(r#"id="a""#, "")
            + r##"<clipPath id="c"><use href="#a"/></clipPath><rect width="99" height="99" clip-path="url(#c)"/>"##,
        format!(
            r##"<style>#a{{fill:red}}#a path{{stroke:blue}}</style><g id="a"><path d="{ring}"/></g><use href="#a" transform="scale(1 .2)"/>"##
        ),
    ];
    for body in bodies {
        let (input, output) = (svg(&body), convert(svg(&body), |_| {}).0);
        let differences = pixels(&input).iter().zip(pixels(&output)).filter(|&(&a, b)| a.abs_diff(b) > 100).count();
        // The square end of a wide stroke may turn by a degree or two. A lost style changes thousands of values.
        assert!(input != output && differences < 20, "{differences} in {output}");
    }
    let riding = svg(&format!(
        r##"<path id="r" d="{ring}" fill="none" stroke="red"/><text><textPath href="#r">A</textPath></text>"##
    ));
    assert!(convert(riding, |_| {}).0.contains("d=\"M50 15A"));
    let effect = svg(&format!(
        r##"<g xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:path-effect="#e"><path d="{ring}"/></g>"##
    ));
    let (output, report) = convert(&effect, |_| {});
    assert!(output == effect && warns(&report, "Inkscape effect"));
}

#[test]
fn a_new_svg_takes_its_stroke_width() {
    let (text, _) = convert(svg(r#"<circle r="5"/>"#), |options| options.stroke_width_mm = Some(0.0254));
    assert!(text.contains("stroke-width=\"0.0254\""));
}

#[cfg(feature = "text")]
#[test]
fn text_has_the_same_computed_style_as_shapes() {
    let text = |body: &str| outlines(&format!(r#"<g font-size="20" font-family="DejaVu Sans">{body}</g>"#));
    let (plain, _) = text(r#"<text x="10" y="40">fit</text>"#);
    let same = [
        r#"<g style="--x:1;transform:translate(10px,0)"><text y="40">fit<tspan style="--x:1;display:none">x</tspan></text></g>"#,
        r#"<style>text:not(.a){font:20px/2 "dejavu sans"}</style><text x="10" y="40" font-size="5">fit</text>"#,
    ];
    for body in same {
        let (other, _) = text(body);
        let [a, b] = [&plain, &other].map(|text| crate::measure::polylines(&dxf_segments(text), 1e-3));
        assert!(crate::measure::hausdorff(&a, &b) < 0.025, "{body}");
    }
    let width = |more: &str| text(&format!("<text {more}>fit</text>")).1.size_mm[0];
    assert!((width(r#"letter-spacing="9""#) - width(r#"letter-spacing="1""#) - 16.0).abs() < 0.01);
    assert_eq!(width(r#"font-family="DejaVuSans-Bold""#), width(r#"font-weight="bold""#));
    assert!(!warns(&text(r#"<text font-family="sans-serif">fit</text>"#).1, "Serif"));
}

#[test]
fn flowed_text_is_a_finding_unless_it_is_empty_or_hidden() {
    let findings = |attributes: &str, words: &str| {
        let body = format!("<circle r='9'/><flowRoot {attributes}><flowPara>{words}</flowPara></flowRoot>");
        findings_of(&job(svg(&body), |_| {}).1, arcwise::FindingKind::Text).len()
    };
    assert_eq!([findings("", "Hello"), findings("", " "), findings("display='none'", "Hello")], [1, 0, 0]);
}
