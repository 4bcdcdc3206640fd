//! Mending drawings, and finding what is wrong with them.

use arcwise::kurbo::{Point, Vec2};
use arcwise::{FindingKind, Inspection, Polylines, Segment};
use dxf::entities::EntityType;

use crate::measure::{point_on, polylines};
use crate::support::*;

pub fn places(inspection: &Inspection, kind: FindingKind) -> Vec<[f64; 2]> {
    inspection.findings.iter().filter(|finding| finding.kind == kind).map(|finding| finding.at).collect()
}

pub fn square(x: f64, y: f64, side: f64) -> [(f64, f64); 5] {
    [(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)]
}

pub fn square_polyline(x: f64, y: f64, side: f64) -> String {
    closed_polyline(&square(x, y, side).map(Point::from)[..4], "")
}

#[test]
fn check_finds_each_trouble_and_cut_ready_mends_what_is_safe() {
    use FindingKind::*;
    let before = check(fixture_bytes("plate.dxf"));
    let gaps: Vec<f64> = before.findings.iter().filter_map(|finding| finding.gap_mm).collect();
    assert_eq!(gaps, [0.03, 1.5, 0.036056]);
    let doubled = before.findings.iter().filter(|finding| finding.kind == Duplicate);
    assert!(doubled.map(|finding| &finding.layer).eq(["CUT", "CUT", "NOTES"]));
    assert_eq!([Duplicate, TinySegment, Text, Units].map(|kind| places(&before, kind).len()), [3, 1, 1, 0]);
    assert_eq!(places(&before, Crossing), [[67.0, 20.0]]);

    let (text, report) = convert(fixture_bytes("plate.dxf"), |options| options.cut_ready = true);
    let cleanup = &report.cleanup;
    assert_eq!(
        (cleanup.gaps_closed, cleanup.duplicates_removed, cleanup.zero_length_removed, report.left_out["TEXT"]),
        (2, 2, 1, 1)
    );
    assert!((cleanup.largest_move_mm - 0.03).abs() < 1e-6 && report.deviation_mm < 1e-4);
    let after = check(text);
    assert_eq!(
        after
            .findings
            .iter()
            .filter(|finding| !finding.assumed)
            .map(|finding| (finding.kind, finding.at))
            .collect::<Vec<_>>(),
        [(OpenContour, [40.0, 12.75]), (Duplicate, [14.0, 20.0]), (Crossing, [67.0, 20.0])]
    );
    assert_eq!(
        after.layers.iter().map(|layer| (layer.name.as_str(), layer.contours)).collect::<Vec<_>>(),
        [("CUT", 4), ("NOTES", 1)]
    );
    assert_eq!(after.layers[1].cut_length_mm, 37.699);
}

#[test]
fn check_finds_curves_tilts_and_missing_units_but_no_trouble_in_touching() {
    let tilted = line((0.0, 50.0), (9.0, 50.0)) + "31 5";
    let inspection = check(groups(&format!("0 SECTION 2 ENTITIES {ARCH} {tilted} 0 ENDSEC 0 EOF")));
    assert_eq!(
        [FindingKind::Curve, FindingKind::NotFlat, FindingKind::Units].map(|kind| places(&inspection, kind).len()),
        [1, 1, 1]
    );

    let diamond = closed_polyline(&[(10.0, 5.0), (15.0, 0.0), (20.0, 5.0), (15.0, 10.0)].map(Point::from), "");
    let touching = square_polyline(0.0, 0.0, 10.0) + &diamond + "0 CIRCLE 8 0 10 5 20 5 40 5";
    assert!(check(dxf("", &touching)).findings.is_empty());
    let through_vertices = diamond + &line((15.0, -5.0), (15.0, 15.0));
    assert_eq!(places(&check(dxf("", &through_vertices)), FindingKind::Crossing), [[15.0, 0.0], [15.0, 10.0]]);
}

#[test]
fn a_gap_closes_at_the_true_corner_and_only_within_a_layer() {
    let closed = |entities: &str| convert(dxf("", entities), |options| options.close_gaps_mm = Some(0.1));
    let (first, second) = (line((0.0, 0.0), (9.96, 0.0)), line((10.0, -0.03), (10.0, 10.0)));
    let corner = Point::new(10.0, 0.0);
    assert_eq!(
        dxf_segments(&closed(&(first.clone() + &second)).0),
        [
            Segment::Line { start: Point::ZERO, end: corner },
            Segment::Line { start: corner, end: Point::new(10.0, 10.0) }
        ]
    );

    let (other_layer, tiny_line) = (first + &second.replace("8 0", "8 B"), line((0.0, 0.0), (0.05, 0.0)));
    let slit = line((0.0, 0.0), (10.0, 0.0)) + &line((0.0, 0.05), (10.0, 0.05));
    for entities in [other_layer, tiny_line, slit] {
        assert_eq!(closed(&entities).0, dxf("", &entities));
    }
    assert_eq!(closed("0 ARC 8 0 10 0 20 0 40 5 50 0.5 51 360").1.circles, 1);
    let (text, report) = closed(&(ARCH.to_string() + &line((30.02, 0.0), (0.0, -0.03))));
    assert!(report.cleanup.gaps_closed == 2 && places(&check(text), FindingKind::OpenContour).is_empty());
}

#[test]
fn dedupe_drops_copies_and_overlaps_in_either_direction() {
    let length = |entities: &str| {
        let (text, _) =
            convert(dxf("", entities), |options| (options.dedupe, options.polylines) = (true, Some(Polylines::Keep)));
        let lengths = polylines(&dxf_segments(&text), 1e-7)
            .into_iter()
            .map(|line| line.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>());
        (lengths.sum::<f64>() * 1e3).round() / 1e3
    };
    let arc =
        |from: u32, to: u32| format!(" 0 ARC 8 0 10 0 20 0 40 {} 50 {from} 51 {to} ", 180.0 / std::f64::consts::PI);
    let ten = line((0.0, 0.0), (10.0, 0.0));
    let cases = [
        (ten.clone() + &line((15.0, 0.0), (5.0, 0.0)) + &line((2.0, 0.0), (3.0, 0.0)), 15.0),
        (ten.clone() + &ten.replace("8 0", "8 B") + &ten.replace("8 0", "8 0 62 1"), 30.0),
        (arc(300, 60) + &arc(30, 90), 150.0),
        (arc(0, 360).replace("ARC", "CIRCLE") + &arc(350, 20) + &arc(0, 360), 360.0),
        (square_polyline(0.0, 0.0, 10.0).repeat(3) + &ten, 40.0),
        (loose_lines(&square(0.0, 0.0, 10.0)).repeat(2), 40.0),
        (loose_lines(&square(0.0, 0.0, 10.0)) + &ten, 40.0),
        (ARCH.repeat(2), length(ARCH)),
    ];
    for (entities, expected) in cases {
        assert_eq!(length(&entities), expected, "{entities}");
    }
}

#[test]
fn an_edge_that_two_parts_share_is_kept_unless_common_line_is_asked_for() {
    for side in [10.0, 6.0] {
        let loose = loose_lines(&square(0.0, 0.0, 10.0)) + &loose_lines(&square(10.0, 0.0, side));
        for entities in [loose, square_polyline(0.0, 0.0, 10.0) + &square_polyline(10.0, 0.0, side)] {
            let (text, report) = convert(dxf("", &entities), |options| options.cut_ready = true);
            assert_eq!((report.cleanup.shared_edges_kept, report.lines), (1, 8));
            assert_eq!(
                load(&text)
                    .entities()
                    .filter(|entity| matches!(&entity.specific, EntityType::LwPolyline(line) if line.is_closed()))
                    .count(),
                2
            );
            let (text, _) = convert(dxf("", &entities), |options| options.common_line = true);
            assert_eq!(check(text).layers[0].cut_length_mm, 40.0 + 3.0 * side);
        }
    }
}

#[test]
fn holes_are_cut_first_and_the_other_way_round() {
    let entities = [(0.0, 100.0), (10.0, 80.0), (20.0, 60.0), (30.0, 40.0)]
        .map(|(at, side)| loose_lines(&square(at, at, side)))
        .concat();
    let (text, _) = convert(dxf("", &entities), |options| options.cut_ready = true);
    let area = |entity: &dxf::entities::Entity| {
        let corner = |segment: &Segment, t: f64| -> Vec2 { point_on(segment, t).to_vec2() };
        entity_segments(&entity.specific)
            .iter()
            .map(|edge| corner(edge, 0.0).cross(corner(edge, 1.0)) / 2.0)
            .sum::<f64>()
    };
    assert_eq!(load(&text).entities().map(area).collect::<Vec<_>>(), [-1600.0, 3600.0, -6400.0, 10000.0]);
}

#[test]
fn joining_does_not_pull_an_end_off_what_it_meets_on_another_layer() {
    let bridge = line((10.0, 0.0), (10.0001, 0.0)).replace("8 0", "8 B");
    let entities = line((0.0, 0.0), (10.0, 0.0)) + &bridge + &line((10.0001, 0.0), (20.0, 5.0));
    let (text, _) = convert(dxf("", &entities), |options| options.entities = arcwise::Entities::Polylines);
    assert_eq!(count(&text, "LWPOLYLINE"), 3);
}

#[test]
fn layers_are_selected_by_name_or_glob() {
    let entities = ["CUT_1", "CUT_2", "Notes"]
        .map(|layer| line((0.0, 0.0), (9.0, 0.0)).replace("8 0", &format!("8 {layer}")))
        .concat();
    let select = |wanted: &str| {
        let options =
            options(|options| (options.layers, options.skip_layers) = (vec![wanted.into()], vec!["cut_2".into()]));
        arcwise::convert_bytes(dxf("", &entities).as_bytes(), &options).map(|(_, report)| report)
    };
    let report = select("cut*").unwrap();
    assert_eq!(
        (report.lines, report.left_out.keys().cloned().collect::<Vec<_>>()),
        (1, vec!["layer CUT_2".into(), "layer Notes".into()])
    );
    assert!(select("engrave").unwrap_err().to_string().contains("CUT_1, CUT_2, Notes"));
}

#[test]
fn removing_an_entity_leaves_no_pointer_to_it() {
    let twice =
        "0 LINE 5 A0 8 0 10 0 20 0 11 9 21 0 0 LINE 5 A1 102 {ACAD_XDICTIONARY 360 B0 102 } 8 0 10 0 20 0 11 9 21 0";
    let objects =
        "0 SECTION 2 OBJECTS 0 DICTIONARY 5 B0 330 A1 100 AcDbDictionary 0 GROUP 5 C0 340 A0 340 A1 0 ENDSEC 0 EOF";
    let (text, _) = convert(dxf("", twice).replace("0\nEOF\n", &groups(objects)), |options| options.dedupe = true);
    assert_eq!((values(&text, 5), values(&text, 340)), (vec!["A0", "C0"], vec!["A0"]));
}
