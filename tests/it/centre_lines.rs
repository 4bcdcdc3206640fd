//! A stroke that was turned into a fill comes back as the line that was drawn.

use std::f64::consts::TAU;

use arcwise::kurbo::{
    Affine, BezPath, Cap, Join, ParamCurve, ParamCurveNearest, Point, Shape, Stroke, StrokeOpts, Vec2,
};
use arcwise::{FindingKind, Format, Report, Segment, kurbo};
use proptest::prelude::*;

use crate::jobs::kinds;
use crate::support::*;
use crate::table::areas;

/// The fill of a path's stroke, with y up and four decimals.
fn outlined(path: &BezPath, stroke: &Stroke) -> String {
    let outline = kurbo::stroke(path, stroke, &StrokeOpts::default(), 1e-4);
    let flipped = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 100.0]) * outline;
    let rounded = |word: &str| word.parse::<f64>().map_or(word.into(), |number| format!("{number:.4}"));
    let spaced = flipped.to_svg().replace(',', " ").replace('M', " M ").replace('L', " L ").replace('C', " C ");
    let words: Vec<String> = spaced.replace('Z', " Z ").split_whitespace().map(rounded).collect();
    format!(r#"<path d="{}"/>"#, words.join(" "))
}

fn pen(width: f64) -> Stroke {
    Stroke::new(width).with_caps(Cap::Butt).with_join(Join::Miter)
}

fn fill_of(data: &str, stroke: &Stroke) -> String {
    outlined(&BezPath::from_svg(data).unwrap(), stroke)
}

fn traced(input: &str, width: f64) -> (Vec<Segment>, Report) {
    let (text, report) = convert(input, |options| {
        options.centre_lines_mm = Some(width);
        options.format = Some(Format::Dxf);
    });
    (dxf_segments(&text), report)
}

/// Requires just these lines, in any order and direction.
#[track_caller]
fn assert_lines(segments: &[Segment], expected: &[[(f64, f64); 2]]) {
    let is_drawn = |&[a, b]: &[(f64, f64); 2]| {
        segments.iter().any(|segment| {
            let Segment::Line { start, end } = *segment else { return false };
            [(a, b), (b, a)].iter().any(|&(a, b)| start.distance(a.into()).max(end.distance(b.into())) < 0.003)
        })
    };
    assert!(segments.len() == expected.len() && expected.iter().all(is_drawn), "{segments:?} is not {expected:?}");
}

fn as_path(segment: &Segment) -> BezPath {
    match *segment {
        Segment::Line { start, end } => kurbo::Line::new(start, end).to_path(1e-5),
        Segment::Circle { center, radius } => kurbo::Circle::new(center, radius).to_path(1e-5),
        Segment::Arc { start, end, bulge } => {
            let center = start.midpoint(end) + (end - start).turn_90() * ((1.0 - bulge * bulge) / (4.0 * bulge));
            let radius = start.distance(center);
            kurbo::Arc::new(center, (radius, radius), (start - center).atan2(), 4.0 * bulge.atan(), 0.0).to_path(1e-5)
        }
        _ => panic!("{segment:?}"),
    }
}

/// The greatest distance from either to the other.
fn distance(segments: &[Segment], path: &BezPath) -> f64 {
    let found: BezPath = segments.iter().flat_map(as_path).collect();
    let one_way = |from: &BezPath, to: &BezPath| {
        let points = from.segments().flat_map(|piece| (0..=8).map(move |step| piece.eval(f64::from(step) / 8.0)));
        let nearest =
            |point| to.segments().map(|piece| piece.nearest(point, 1e-6).distance_sq).fold(f64::MAX, f64::min);
        points.map(nearest).fold(0.0, f64::max).sqrt()
    };
    one_way(&found, path).max(one_way(path, &found))
}

#[test]
fn every_kind_of_corner_comes_back_sharp_and_every_end_at_its_place() {
    for join in [Join::Miter, Join::Bevel, Join::Round] {
        for cap in [Cap::Butt, Cap::Round] {
            let fill = fill_of("M10 10L50 10L50 40L80 45L60 50", &pen(0.6).with_join(join).with_caps(cap));
            let corners = [(10.0, 10.0), (50.0, 10.0), (50.0, 40.0), (80.0, 45.0), (60.0, 50.0)];
            let sides: Vec<_> = corners.windows(2).map(|pair| [pair[0], pair[1]]).collect();
            assert_lines(&traced(&svg(&fill), 0.6).0, &sides);
        }
    }
    let square = fill_of("M10 10L50 10", &pen(1.0).with_caps(Cap::Square));
    assert_lines(&traced(&svg(&square), 1.0).0, &[[(9.5, 10.0), (50.5, 10.0)]]);
}

#[test]
fn lines_go_straight_through_a_tee_and_a_cross_whether_one_fill_or_several() {
    let strokes = ["M10 20L70 40", "M40 30L35 70", "M52 20L58 50"];
    let expected = [[(10.0, 20.0), (70.0, 40.0)], [(40.0, 30.0), (35.0, 70.0)], [(52.0, 20.0), (58.0, 50.0)]];
    let apart: String = strokes.iter().map(|data| fill_of(data, &pen(0.5))).collect();
    for fills in [fill_of(&strokes.concat(), &pen(0.5)), apart] {
        let (segments, report) = traced(&svg(&fills), 0.5);
        assert_lines(&segments, &expected);
        assert!(report.to_string().contains("replaced 1 fill by centre lines"));
    }
}

#[test]
fn a_close_grid_is_as_thin_as_its_lines() {
    let places = [12.0, 14.5, 17.0, 19.5, 22.0];
    let lines: Vec<_> = places.iter().flat_map(|&at| [[(at, 10.0), (at, 24.0)], [(10.0, at), (24.0, at)]]).collect();
    let data: String = lines.iter().map(|[from, to]| format!("M{} {}L{} {}", from.0, from.1, to.0, to.1)).collect();
    assert_lines(&traced(&svg(&fill_of(&data, &pen(1.0).with_caps(Cap::Round))), 1.0).0, &lines);
}

#[test]
fn bars_that_only_touch_close_into_one_outline() {
    let bars = r#"<path d="M10 10h40v1h-40Z"/><path d="M10 39h40v1h-40Z"/><path d="M10 11h1v28h-1Z"/>
        <path d="M49 11h1v28h-1Z"/>"#;
    let (text, report) = job(svg(bars), |options| options.centre_lines_mm = Some(1.0));
    assert_eq!((areas(&text), report.lines), (vec![39.0 * 29.0], 4));
}

#[test]
fn rings_become_an_outline_and_a_hole_with_their_own_lines_and_arcs() {
    let plate = r#"<path fill-rule="evenodd" d="M15 9.8h50a5.2 5.2 0 0 1 5.2 5.2v30a5.2 5.2 0 0 1-5.2 5.2h-50
        a5.2 5.2 0 0 1-5.2-5.2v-30a5.2 5.2 0 0 1 5.2-5.2ZM15 10.2h50a4.8 4.8 0 0 1 4.8 4.8v30a4.8 4.8 0 0 1-4.8 4.8h-50
        a4.8 4.8 0 0 1-4.8-4.8v-30a4.8 4.8 0 0 1 4.8-4.8Z"/>"#;
    let hole = outlined(&kurbo::Circle::new((40.0, 70.0), 6.0).to_path(1e-3), &pen(0.4));
    let drawing = svg(&(plate.to_owned() + &hole));
    let (text, report) = job(&drawing, |options| options.centre_lines_mm = Some(0.4));
    assert_eq!((report.lines, report.arcs, report.circles), (4, 4, 1));
    assert_size(&report, [60.0, 40.0]);
    assert!(kinds(&report).is_empty() && report.job.unwrap().parts == 1, "{text}");

    let found = check(drawing).findings;
    let fixes: Vec<_> = found.iter().filter(|found| found.kind == FindingKind::OutlinedLine).map(|f| &f.fix).collect();
    assert_eq!(fixes, [&Some(vec!["--centre-lines".to_owned(), "0.4".to_owned()]); 2]);
}

#[test]
fn a_ring_of_coarsely_rounded_facets_is_one_loop_with_no_spur() {
    let side = |radius: f64| {
        let rounded = |value: f64| (value / 0.03).round() * 0.03 + 50.0;
        let point = |point: &Point| format!("{} {} ", rounded(point.x), rounded(point.y));
        format!("M{}Z", regular_polygon(240, radius).iter().map(point).collect::<String>())
    };
    let ring = format!(r#"<path fill-rule="evenodd" d="{}{}"/>"#, side(8.3), side(7.7));
    let (text, report) = job(svg(&ring), |options| options.centre_lines_mm = Some(0.7));
    assert!(kinds(&report).iter().all(|kind| !kind.contains("open")), "{:?}", kinds(&report));
    assert!((total_length(&text) - 8.0 * TAU).abs() < 0.2 && report.job.unwrap().parts == 1);
}

#[test]
fn white_over_black_is_a_ring_too() {
    let discs = r#"<circle cx="50" cy="50" r="20.2"/><circle cx="50" cy="50" r="19.8" fill="white"/>"#;
    let (segments, _) = traced(&svg(discs), 0.5);
    assert!(matches!(segments[..], [Segment::Circle { radius, .. }] if (radius - 20.0).abs() < 1e-4), "{segments:?}");
}

#[test]
fn wider_fills_and_dots_stay_as_they_are_drawn() {
    let overlapping = r#"<path d="M10 10h20v20h-20Z"/><path d="M20 20h20v20h-20Z"/>"#;
    let line_with_a_pad = r#"<path d="M10 60h30v.5h-30Z"/><circle cx="40" cy="60.25" r=".4"/>"#;
    let a_little_wider = r#"<path d="M10 70h30v.55h-30Z"/>"#;
    let dot = r#"<circle cx="80" cy="80" r=".2"/>"#;
    let others = [overlapping, line_with_a_pad, a_little_wider, dot].concat();
    let (mut segments, report) = traced(&svg(&(fill_of("M10 5L50 5", &pen(0.5)) + &others)), 0.5);
    let as_drawn = to_dxf(svg(&others)).0;
    segments.retain(|segment| !as_drawn.contains(segment));
    assert_lines(&segments, &[[(10.0, 5.0), (50.0, 5.0)]]);
    assert_eq!(report.lines + report.circles, as_drawn.len() + 1);
    assert!(warns(&report, "1 dot") && warns(&report, "wider than 0.5 mm in places"), "{:?}", report.warnings);
}

#[test]
fn the_width_is_that_on_the_finished_sheet() {
    let drawing = svg(&fill_of("M10 10L50 10", &pen(1.0)));
    for (scale, replaced) in [(0.5, 1), (0.6, 0)] {
        let (_, report) = convert(&drawing, |options| {
            options.centre_lines_mm = Some(0.5);
            options.scale = Some(scale);
        });
        assert_eq!(report.cleanup.fills_made_lines, replaced);
    }
}

#[test]
fn an_engraved_line_stays_a_mark_and_raises_no_warning() {
    let plate = r#"<path d="M5 5h90v90h-90Z" fill="none" stroke="red" stroke-width=".1"/>"#;
    let drawing = svg(&(plate.to_owned() + &fill_of("M20 20L20 60L50 60", &pen(0.3))));
    assert!(check(drawing.clone()).findings.iter().all(|found| found.kind != FindingKind::OutlinedLine));
    let (text, report) = job(&drawing, |options| options.centre_lines_mm = Some(0.3));
    assert!((total_length(&text) - 430.0).abs() < 1e-3);
    assert_eq!(report.job.unwrap().mark_layers.len(), 1);
}

#[test]
fn slender_parts_slots_and_pads_are_not_taken_for_lines() {
    let shim = r#"<path fill-rule="evenodd" d="M10 10h40v40h-40ZM11 11h38v38h-38Z"/>"#;
    let slot = r#"<path d="M10 10h60v40h-60Z"/><path d="M20 20h30v.5h-30Z" fill="red"/>"#;
    let pad = r#"<path d="M10 10h2v.25h-2Z"/>"#;
    let plate_with_a_spike = r#"<path d="M10 10h5v2h70v.3h-70v2.7h-5Z"/>"#;
    for body in [shim, slot, pad, plate_with_a_spike] {
        assert!(check(svg(body)).findings.iter().all(|found| found.kind != FindingKind::OutlinedLine), "{body}");
    }
}

#[test]
fn a_thin_hatch_becomes_a_line_with_or_without_its_boundary() {
    let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 0.4), (0.0, 0.4), (0.0, 0.0)];
    let hatch = |corners: &[(f64, f64)]| {
        let edge =
            |pair: &[(f64, f64)]| format!(" 72 1 10 {} 20 {} 11 {} 21 {}", pair[0].0, pair[0].1, pair[1].0, pair[1].1);
        let edges: String = corners.windows(2).map(edge).collect();
        format!(" 0 HATCH 8 0 2 SOLID 70 1 71 0 91 1 92 1 93 4 {edges} 97 0 75 0 76 1 98 0 ")
    };
    let middle = [(0.0, 0.2), (30.0, 0.2)];
    assert_lines(&traced(&dxf("", &hatch(&corners)), 0.5).0, &[middle]);
    let wide = hatch(&[(0.0, 10.0), (30.0, 10.0), (30.0, 20.0), (0.0, 20.0), (0.0, 10.0)]);
    let entities = [hatch(&corners), loose_lines(&corners), wide, line((0.0, 5.0), (9.0, 5.0))].concat();
    let (segments, report) = traced(&dxf("", &entities), 0.5);
    assert_lines(&segments, &[middle, [(0.0, 5.0), (9.0, 5.0)]]);
    assert_eq!(report.left_out["HATCH"], 1);
}

#[test]
fn a_fill_without_any_width_is_never_lost_in_silence() {
    let input = arcwise::Input::from_bytes(svg(r#"<path d="M10 10h50v.00002h-50Z"/>"#)).unwrap();
    let asked = options(|options| options.centre_lines_mm = Some(0.5));
    let report = arcwise::convert(&input, &asked).unwrap().report().clone();
    assert!(report.lines > 0 && (report.cleanup.fills_made_lines == 1 || !report.warnings.is_empty()));
}

/// It runs from left to right, so that it does not cross itself. Each piece is a line or a gentle curve.
fn wandering_path() -> impl Strategy<Value = BezPath> {
    let piece = (6.0..12.0, -9.0..9.0, prop::option::of((-0.25..0.25, -0.25..0.25)));
    (prop::collection::vec(piece, 1..6), 0.0..TAU).prop_map(|(pieces, angle)| {
        let mut path = BezPath::new();
        let mut at = Point::new(20.0, 50.0);
        path.move_to(at);
        for (right, up, bends) in pieces {
            let chord = Vec2::new(right, up);
            let control = |share: f64, bend: f64| at + chord * share + chord.turn_90() * bend / 2.0;
            match bends {
                Some((first, second)) => path.curve_to(control(0.33, first), control(0.67, second), at + chord),
                None => path.line_to(at + chord),
            }
            at += chord;
        }
        Affine::rotate_about(angle, Point::new(50.0, 50.0)) * path
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_outlined_path_comes_back(
        path in wandering_path(),
        width in 0.05..0.8f64,
        join in prop::sample::select(vec![Join::Miter, Join::Bevel, Join::Round]),
        cap in prop::sample::select(vec![Cap::Butt, Cap::Round]),
    ) {
        let drawing = svg(&outlined(&path, &pen(width).with_join(join).with_caps(cap)));
        let (segments, report) = traced(&drawing, width);
        prop_assert_eq!(report.cleanup.fills_made_lines, 1, "{:?} {}", report.warnings, drawing);
        let distance = distance(&segments, &path);
        prop_assert!(distance <= 0.015, "{distance} {drawing}");
        prop_assert!(segments.len() <= 8 * path.segments().count(), "{segments:?}");
    }
}
