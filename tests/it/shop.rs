//! What a cutting service asks for: its limits, its colours, and a drawing that is turned over.

use std::error::Error as _;

use arcwise::kurbo::Point;
use arcwise::{FindingKind, Format, Options};

use crate::support::*;

fn polygon(corners: &[(f64, f64)]) -> String {
    closed_polyline(&corners.iter().copied().map(Point::from).collect::<Vec<_>>(), "")
}

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> String {
    polygon(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
}

/// The places of the findings of one kind, with limits of 1 mm.
fn refused(entities: &str, kind: FindingKind) -> Vec<[f64; 2]> {
    let (_, report) =
        job(dxf("", entities), |options| (options.min_hole_mm, options.min_web_mm) = (Some(1.0), Some(1.0)));
    findings_of(&report, kind).iter().map(|finding| finding.at).collect()
}

#[test]
fn a_hole_is_too_small_if_no_disc_of_the_least_size_goes_through() {
    let small = |hole: String| refused(&(rectangle(-20.0, -20.0, 40.0, 40.0) + &hole), FindingKind::SmallHole).len();
    let angle = |width: f64| polygon(&[(0.0, 0.0), (9.0, 0.0), (9.0, width), (width, width), (width, 9.0), (0.0, 9.0)]);
    let too_small = [circle("0", (0.0, 0.0), 0.49), rectangle(0.0, 0.0, 9.0, 0.9), angle(0.7)];
    let wide_enough = [circle("0", (0.0, 0.0), 0.5), rectangle(0.0, 0.0, 9.0, 1.0), angle(1.0)];
    assert_eq!([too_small.map(small), wide_enough.map(small)], [[1; 3], [0; 3]]);
    assert_eq!(refused(&circle("0", (0.0, 0.0), 0.4), FindingKind::SmallHole).len(), 0);
}

#[test]
fn a_web_is_thin_between_holes_at_a_neck_along_a_prong_and_beside_a_slit() {
    let plate = rectangle(0.0, 0.0, 40.0, 20.0);
    let webs = |entities: String| refused(&entities, FindingKind::ThinWeb);
    assert_eq!(
        webs(plate.clone() + &circle("0", (10.0, 10.0), 2.0) + &circle("0", (14.5, 10.0), 2.0)),
        [[12.25, 10.0]]
    );
    assert_eq!(webs(plate.clone() + &circle("0", (2.5, 10.0), 2.0)), [[0.25, 10.0]]);
    assert_eq!(webs(plate.clone() + &line((9.0, 0.5), (9.0, 9.0))), [[9.0, 0.25]]);
    let hourglass = [(0.0, 0.0), (20.0, 0.0), (10.3, 10.0), (20.0, 20.0), (0.0, 20.0), (9.7, 10.0)];
    assert_eq!(webs(polygon(&hourglass)), [[10.0, 10.0]]);
    let prong = [(0.0, 0.0), (9.0, 0.0), (9.0, 4.0), (15.0, 4.0), (15.0, 4.6), (9.0, 4.6), (9.0, 9.0), (0.0, 9.0)];
    assert_eq!(webs(polygon(&prong)), [[9.0, 4.3]]);
}

#[test]
fn corners_slots_neighbours_and_the_least_width_itself_are_no_thin_webs() {
    let plate = rectangle(0.0, 0.0, 40.0, 20.0);
    let spike: Vec<(f64, f64)> =
        (-20..=20).map(|step| (f64::from(step) * 0.25, 20.0 - f64::from(step).abs())).collect();
    for entities in [
        polygon(&spike),
        plate.clone() + &rectangle(5.0, 5.0, 20.0, 0.3),
        plate.clone() + &rectangle(40.3, 0.0, 9.0, 9.0),
        plate.clone() + &circle("0", (3.0, 10.0), 2.0),
        plate.clone() + &line((9.0, 0.0), (9.0, 9.0)),
    ] {
        assert_eq!(refused(&entities, FindingKind::ThinWeb), [[0.0; 2]; 0], "{entities}");
    }
}

#[test]
fn a_mirrored_drawing_stays_in_its_box() {
    let wedge = dxf("", &(polygon(&[(10.0, 0.0), (70.0, 0.0), (10.0, 30.0)]) + &circle("0", (17.0, 8.0), 3.0)));
    let (text, _) = convert(&wedge, |options| options.mirror = true);
    let segments = dxf_segments(&text);
    assert!(
        segments.contains(&arcwise::Segment::Circle { center: Point::new(63.0, 8.0), radius: 3.0 }),
        "{segments:?}"
    );
    assert!(
        segments
            .iter()
            .any(|line| matches!(line, arcwise::Segment::Line { end, .. } if *end == Point::new(70.0, 30.0)))
    );
}

#[test]
fn colours_go_by_the_work_and_a_mark_in_a_cuts_colour_is_a_warning() {
    let shop = Shop::with(&[("kit.dxf", "kit.dxf")]);
    let text = shop.run("kit.dxf -o - --to svg --cut-colour blue --hole-color #f00 --mark-color green").stdout;
    assert_eq!(["#0000ff", "#ff0000", "#00ff00"].map(|color| text.matches(color).count()), [4, 11, 1]);
    let line = &shop.run("kit.dxf --cut-color red --mark-color red --json").json()[0];
    assert_eq!(line["verdict"], "look");
    let finding = line["findings"].as_array().unwrap().iter().find(|finding| finding["kind"] == "colors").unwrap();
    assert_eq!(finding["fix"], serde_json::json!(["--mark-color", "#0000ff"]));
}

#[test]
fn what_people_type_is_taken() {
    let shop = Shop::with(&[("in.svg", "bracket.svg")]);
    let flags =
        "--kerf 1/16in -t 0.001\" --output-units inches --layers-from colour --machine grbl-laser --feed 100ipm";
    let run = shop.run(&format!("in.svg -o - --to gcode --power 9 --to-origin {flags}"));
    assert!(run.stdout.contains("G20") && run.stdout.contains("F100"), "{}", run.stderr);
    assert!(shop.run("help").stdout.contains("--min-web") && shop.run("help check").stdout.contains("arcwise check"));
    let run = shop.run("in.svg out.dxf");
    assert!(run.status == 2 && run.stderr.contains("arcwise in.svg -o out.dxf") && shop.files("") == ["in.svg"]);
}

#[test]
fn an_option_that_has_no_effect_is_named() {
    let (_, report) = convert(fixture_bytes("cam.dxf"), |options| options.stroke_width_mm = Some(1.0));
    assert!(warns(&report, "no use for --stroke-width"));
    let (_, report) = convert(fixture_bytes("cam.dxf"), |options| {
        options.stroke_width_mm = Some(1.0);
        options.format = Some(Format::Svg);
    });
    assert!(!warns(&report, "no use"));
    let fit = arcwise::fit_svg_path("M0 0H9", &options(|options| options.kerf_mm = Some(1.0))).unwrap();
    assert_eq!(fit.warnings, ["a fit of bare geometry has no use for --kerf"]);
}

#[test]
fn errors_keep_their_source_and_the_command_says_it_once() {
    let missing = arcwise::Input::open("no such file.dxf").err().unwrap();
    let cause = missing.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!(cause.kind(), std::io::ErrorKind::NotFound);
    assert!(arcwise::convert_bytes(b"<svg><g></svg>", &Options::default()).unwrap_err().source().is_some());
    assert_eq!(Shop::with(&[]).run("missing.dxf").stderr.matches("os error").count(), 1);
}
