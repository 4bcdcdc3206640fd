//! Reading DXF, and changing no more of it than was asked for.

use std::collections::HashSet;

use arcwise::kurbo::{Affine, CubicBez, ParamCurve, Point};
use arcwise::{DxfVersion, Entities, Format, Segment, Unit};
use dxf::entities::EntityType;

use crate::measure::{flatten, hausdorff, point_on, polylines};
use crate::support::*;

#[track_caller]
fn assert_is_arch(segments: &[Segment], map: Affine, tolerance: f64) {
    let arch = map * CubicBez::new((0.0, 0.0), (5.0, 20.0), (20.0, 20.0), (30.0, 0.0));
    let measured = hausdorff(&[flatten(&|t| arch.eval(t), tolerance / 500.0)], &polylines(segments, tolerance / 500.0));
    assert!(measured <= tolerance, "{measured}");
}

#[track_caller]
fn assert_handles_are_sound(text: &str) {
    let hex = |code| {
        values(text, code).into_iter().map(|handle| u64::from_str_radix(handle, 16).unwrap()).collect::<Vec<_>>()
    };
    let (seed, mut handles) = (hex(5)[0], [&hex(5)[1..], &hex(105)].concat());
    assert!(handles.iter().all(|&handle| handle < seed));
    assert_eq!(handles.iter().collect::<HashSet<_>>().len(), handles.len(), "a handle repeats");
    handles.push(0);
    assert!(
        [330, 340, 350, 360].into_iter().flat_map(hex).all(|pointer| handles.contains(&pointer)),
        "a pointer dangles"
    );
}

#[test]
fn every_kind_of_output_is_read_back_by_the_dxf_crate() {
    for entities in [Entities::Auto, Entities::Arcs, Entities::Polylines] {
        for version in [None, Some(DxfVersion::R12), Some(DxfVersion::R2000)] {
            let (text, report) =
                convert(dxf("", ARCH), |options| (options.entities, options.dxf_version) = (entities, version));
            assert_eq!(dxf_segments(&text).len(), report.segments);
            assert_is_arch(&dxf_segments(&text), Affine::IDENTITY, report.deviation_mm * 1.005);
            let polyline = if version == Some(DxfVersion::R12) { "POLYLINE" } else { "LWPOLYLINE" };
            assert_eq!(count(&text, polyline), usize::from(entities == Entities::Polylines));
        }
    }
    assert_handles_are_sound(&convert(fixture_bytes("bracket.svg"), |options| options.format = Some(Format::Dxf)).0);
}

#[test]
fn only_the_converted_entity_changes() {
    let others =
        "0 TEXT 8 N 10 1 20 2 40 3 1 hello 0 ACME_WIDGET 8 0 90 7 999 comment 0 CIRCLE 8 0 10 5 20 5 40 1.50000";
    let unchanged = dxf("", others).replace('\n', "\r\n");
    assert_eq!(convert(&unchanged, |_| {}).0, unchanged);

    let input = dxf("", &format!("{others} {ARCH} 999 between {others}")).replace('\n', "\r\n");
    let (before, after) = input.split_once(&groups(ARCH).replace('\n', "\r\n")).unwrap();
    let (text, _) = convert(&input, |_| {});
    assert!(text.starts_with(before) && text.ends_with(after) && !text.replace("\r\n", "").contains('\n'));
}

#[test]
fn replacements_keep_attributes_and_references() {
    let attributes = "8 CUT 6 DASHED 62 3 370 35 420 65280";
    let lifted = ARCH
        .replace("8 0", attributes)
        .replace("20 20 10", "20 20 30 4 10")
        .replace("20 0 ", "20 0 30 4 ")
        .replace("10 20 20 20 10", "10 20 20 20 30 4 10");
    let (text, report) = convert(dxf("", &format!("{lifted} 1001 APP 1000 note")), |_| {});
    assert!(report.arcs > 2 && count(&text, "ARC") == report.arcs);
    for (code, value) in [(8, "CUT"), (6, "DASHED"), (62, "3"), (370, "35"), (420, "65280"), (1000, "note"), (30, "4")]
    {
        assert_eq!(values(&text, code), vec![value; report.arcs]);
    }

    for entities in [Entities::Auto, Entities::Polylines, Entities::Arcs] {
        let (text, _) = convert(fixture_bytes("cam.dxf"), |options| options.entities = entities);
        assert_handles_are_sound(&text);
        assert_eq!(
            (count(&text, "SPLINE"), count(&text, "ELLIPSE"), count(&text, "INSERT"), count(&text, "HATCH")),
            (0, 0, 2, 1)
        );
        let in_group = values(&text, 340).len();
        assert_eq!(in_group, values(&text, 1000).len(), "the group holds every piece of the profile");
        let hatch = &text[text.rfind("  0\nHATCH").unwrap()..];
        let hatch = &hatch[..hatch.find(" 75\n").unwrap()];
        assert!(values(hatch, 72).iter().all(|kind| *kind == "2"));
        assert_eq!(
            [values(hatch, 72).len(), values(hatch, 330).len() - 1],
            [93, 97].map(|code| values(hatch, code)[0].parse::<usize>().unwrap())
        );
    }
}

#[test]
fn units_come_from_the_header_or_the_user() {
    let inches = dxf("", ARCH).replace("$INSUNITS\n70\n4", "$INSUNITS\n70\n1");
    let (text, report) = convert(&inches, |_| {});
    assert_size(&report, [762.0, 381.0]);
    assert_is_arch(&dxf_segments(&text), Affine::IDENTITY, 0.01 / 25.4);
    assert_size(&convert(&inches, |options| options.units = Some(Unit::Cm)).1, [300.0, 150.0]);
    assert!(warns(&convert(inches.replace("70\n1", "70\n6"), |_| {}).1, "--units"));

    let (text, report) = convert(groups(&format!("0 SECTION 2 ENTITIES {ARCH} 0 ENDSEC")), |options| {
        options.entities = Entities::Polylines
    });
    assert!(warns(&report, "mm are assumed") && count(&text, "POLYLINE") == 1 && values(&text, 100).is_empty());

    let (text, _) = convert(dxf("", &line((127.0, 25.4), (381.0, 50.8))), |options| {
        (options.output_units, options.to_origin) = (Some(Unit::In), true)
    });
    assert_eq!(dxf_segments(&text), [Segment::Line { start: Point::ZERO, end: Point::new(10.0, 1.0) }]);
    assert_eq!(load(&text).header.default_drawing_units, dxf::enums::Units::Inches);
}

#[test]
fn object_coordinates_are_mirrored_and_world_coordinates_are_not() {
    let flipped = "210 0 220 0 230 -1";
    let middle = |entity: &str| {
        let (text, _) = convert(dxf("", &format!("{entity} {flipped}")), |options| options.explode = true);
        assert!(values(&text, 230).is_empty());
        point_on(&dxf_segments(&text)[0], 0.5)
    };
    let cases = [
        ("0 ARC 8 0 10 10 20 0 40 5 50 -30 51 30", (-15.0, 0.0)),
        ("0 LWPOLYLINE 8 0 90 2 10 0 20 0 42 1 10 10 20 0", (-5.0, -5.0)),
        ("0 LINE 8 0 10 0 20 0 11 10 21 2", (5.0, 1.0)),
        ("0 ELLIPSE 8 0 10 10 20 0 11 5 21 0 40 1 41 0 42 3.141592653589793", (10.0, -5.0)),
    ];
    for (entity, expected) in cases {
        assert!(middle(entity).distance(expected.into()) < 1e-6, "{entity}: {:?}", middle(entity));
    }
}

#[test]
fn fit_points_give_the_natural_the_clamped_and_the_periodic_spline() {
    let size = |groups: &str| convert(dxf("", &format!("0 SPLINE 8 0 71 3 {groups}")), |_| {}).1;
    assert_size(&size("11 0 21 0 11 10 21 10 11 20 21 0 12 0 22 0"), [20.0, 10.0]);
    // A cubic with both end derivatives (0, ±10) rises a quarter of that.
    assert_size(&size("12 0 22 3 13 0 23 -1 11 0 21 0 11 10 21 0"), [10.0, 2.5]);
    // Through the corners of a square, the periodic spline stands 3/16 of the side off each edge.
    assert_size(&size("70 1 11 0 21 0 11 16 21 0 11 16 21 16 11 0 21 16"), [22.0, 22.0]);
}

#[test]
fn a_polyline_skips_its_spline_frame_and_a_mesh_is_no_outline() {
    let vertex = |x: u32, y: u32, flags: u32| format!(" 0 VERTEX 8 0 10 {x} 20 {y} 70 {flags} ");
    let vertices = [vertex(0, 99, 16), vertex(0, 0, 8), vertex(10, 5, 8), vertex(20, 0, 8)].concat();
    assert_size(&convert(dxf("", &format!("0 POLYLINE 8 0 66 1 70 4 {vertices} 0 SEQEND")), |_| {}).1, [20.0, 5.0]);
    let (_, report) = convert(dxf("", &format!("0 POLYLINE 8 0 66 1 70 64 {vertices} 0 SEQEND")), |options| {
        options.format = Some(Format::Svg)
    });
    assert_eq!((report.segments, report.left_out["mesh"]), (0, 1));
}

#[test]
fn a_block_is_converted_once_for_its_largest_copy() {
    let inserts = "0 INSERT 8 0 2 inner 10 0 20 0 0 INSERT 8 0 2 OUTER 10 0 20 0 41 -5 42 5 43 0 70 2 44 2000";
    let blocks = block("INNER", ARCH) + &block("OUTER", "0 INSERT 8 0 2 INNER 10 0 20 0 41 10 42 10");
    let (text, report) = convert(dxf(&blocks, inserts), |_| {});
    let drawing = load(&text);
    let inner: Vec<Segment> =
        drawing.blocks().next().unwrap().entities.iter().flat_map(|entity| entity_segments(&entity.specific)).collect();
    assert_is_arch(&inner, Affine::IDENTITY, 0.01 / 50.0);
    assert_eq!((count(&text, "INSERT"), report.segments), (3, 3 * inner.len()));
    assert_size(&report, [3500.0, 750.0]);
}

#[test]
fn only_an_insert_that_squashes_arcs_is_expanded() {
    let blocks = block("ROUND", &ARCH.replace("8 0", "8 0 62 0"))
        + &block("STRAIGHT", &closed_polyline(&regular_polygon(256, 5.0), ""));
    let (text, _) = convert(
        dxf(&blocks, "0 INSERT 8 PART 62 5 2 ROUND 10 7 20 0 41 2 42 -1 0 INSERT 8 0 2 STRAIGHT 10 0 20 0 41 3"),
        |_| {},
    );
    assert_is_arch(&dxf_segments(&text), Affine::new([2.0, 0.0, 0.0, -1.0, 7.0, 0.0]), 0.01);
    let drawing = load(&text);
    let mut arcs = drawing.entities().filter(|entity| matches!(entity.specific, EntityType::Arc(_)));
    assert!(arcs.all(|arc| arc.common.layer == "PART" && arc.common.color.index() == Some(5)));
    assert_eq!((count(&text, "INSERT"), count(&text, "LWPOLYLINE"), count(&text, "SPLINE")), (1, 1, 0));
}

#[test]
fn the_text_of_an_expanded_block_survives() {
    let cam = String::from_utf8(fixture_bytes("cam.dxf")).unwrap();
    let label = groups("0 TEXT 5 1F0 330 E0 100 AcDbEntity 8 0 100 AcDbText 10 0 20 0 40 2 1 KEY 100 AcDbText");
    let at = cam.rfind("  0\nENDBLK").unwrap();
    let input = [&cam[..at], &label, &cam[at..]].concat().replace(" 42\n-1.5", " 42\n-3");
    let (text, _) = convert(&input, |_| {});
    assert_handles_are_sound(&text);
    let as_svg = |dxf: &str| convert(dxf, |options| options.format = Some(Format::Svg));
    let ((picture, after), (_, before)) = (as_svg(&text), as_svg(&input));
    assert_eq!(picture.matches("KEY").count(), 2);
    assert_eq!(after.read["LINE"], before.read["LINE"]);
}

#[test]
fn a_curve_that_is_not_flat_stays_unless_it_is_projected() {
    let input = dxf("", &ARCH.replace("10 5 20 20", "10 5 20 20 30 9"));
    let (text, report) = convert(&input, |_| {});
    assert!(text == input && warns(&report, "not flat"));
    assert_is_arch(&dxf_segments(&convert(&input, |options| options.project = true).0), Affine::IDENTITY, 0.01);
    assert!(convert(&input, |options| options.format = Some(Format::Svg)).1.arcs > 0);
}

#[test]
fn binary_files_stay_binary() {
    for version in [dxf::enums::AcadVersion::R12, dxf::enums::AcadVersion::R2018] {
        let mut drawing = dxf::Drawing::new();
        drawing.header.version = version;
        for pair in [regular_polygon(200, 10.0), vec![Point::new(10.0, 0.0)]].concat().windows(2) {
            let [p1, p2] = [pair[0], pair[1]].map(|point| dxf::Point::new(2.0 * point.x, point.y, 0.0));
            drawing.add_entity(dxf::entities::Entity::new(EntityType::Line(dxf::entities::Line::new(p1, p2))));
        }
        let mut input = Vec::new();
        drawing.save_binary(&mut input).unwrap();
        let (bytes, report) =
            arcwise::convert_bytes(&input, &options(|options| options.entities = Entities::Polylines)).unwrap();
        let output = dxf::Drawing::load(&mut &bytes[..]).unwrap();
        assert!(bytes.starts_with(b"AutoCAD Binary DXF") && report.segments < 40);
        assert_eq!(output.entities().flat_map(|entity| entity_segments(&entity.specific)).count(), report.segments);
    }
}

#[test]
fn other_spellings_of_a_file_read_the_same() {
    let plain = dxf("", &(ARCH.to_string() + &line((0.5, -1.0), (9.0, -2.5))));
    let as_svg = |bytes: &[u8]| convert(bytes, |options| options.format = Some(Format::Svg)).0;
    let spellings = [
        format!("\u{feff}999\nmade by hand\n{plain}").into_bytes(),
        plain.replace('\n', "\r").into_bytes(),
        plain.replace("0.5", "0,5").replace("0\nEOF\n", "").into_bytes(),
        plain.replace("20\n-1\n11\n9\n", "11\n9\n20\n-1\n").into_bytes(),
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    assert!(spellings.iter().all(|spelling| as_svg(spelling) == as_svg(plain.as_bytes())));
}

#[test]
fn paper_space_stands_in_only_for_an_empty_model_space() {
    let on_paper = line((0.0, 0.0), (200.0, 100.0)) + "67 1";
    let (_, report) = convert(dxf("", &on_paper), |_| {});
    assert!(report.lines == 1 && warns(&report, "paper space"));
    assert_size(&convert(dxf("", &(on_paper + ARCH)), |_| {}).1, [30.0, 15.0]);
}

#[test]
fn svg_output_has_layers_colours_and_text_and_counts_the_rest() {
    let header = "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_1251 0 ENDSEC";
    let layers = "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 @@ 62 3 0 LAYER 2 OFF 62 -1 0 ENDTAB 0 ENDSEC";
    let entities = [
        line((0.0, 0.0), (9.0, 0.0)).replace("8 0", "8 @@"),
        line((0.0, 5.0), (9.0, 5.0)).replace("8 0", "8 @@ 420 1193046"),
        line((0.0, 9.0), (9.0, 9.0)).replace("8 0", "8 off"),
        r"0 TEXT 8 0 10 0 20 0 40 2 1 %%c5\U+00B1<1> 0 MTEXT 8 0 10 0 20 0 40 2 1 {\fArial|b1;one}\Ptwo 0 DIMENSION 8 0 0 HATCH 8 0".into(),
    ];
    let input = groups(&format!("{header} {layers} 0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF", entities.concat()));
    let input = input.split("@@").map(str::as_bytes).collect::<Vec<_>>().join(&b"\xd0\xe5\xe7"[..]);
    let (text, report) = convert(input, |options| options.format = Some(Format::Svg));
    for expected in [
        "inkscape:label=\"Рез\"",
        "stroke=\"#00ff00\"",
        "stroke=\"#123456\"",
        "Ø5±&lt;1&gt;",
        "one",
        "two",
        "d=\"M0 -5L9 -5\"",
    ] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
    assert_eq!(report.left_out, [("DIMENSION".into(), 1), ("HATCH".into(), 1), ("hidden".into(), 1)].into());
}

#[test]
fn a_second_conversion_adds_no_segments() {
    for (name, format) in
        ["cam.dxf", "bracket.svg"].into_iter().flat_map(|name| [(name, Format::Dxf), (name, Format::Svg)])
    {
        let (text, first) = convert(fixture_bytes(name), |options| options.format = Some(format));
        assert_eq!(convert(text, |_| {}).1.segments, first.segments);
    }
}

#[test]
#[cfg(feature = "dxf")]
fn a_drawing_of_the_dxf_crate_is_converted_in_memory() {
    let control_points =
        [(0.0, 0.0), (5.0, 20.0), (20.0, 20.0), (30.0, 0.0)].map(|(x, y)| dxf::Point::new(x, y, 0.0)).into();
    let knot_values = vec![0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0];
    let spline = dxf::entities::Spline { degree_of_curve: 3, control_points, knot_values, ..Default::default() };
    let mut drawing = dxf::Drawing::new();
    drawing.add_entity(dxf::entities::Entity::new(EntityType::Spline(spline)));
    drawing.header.version = dxf::enums::AcadVersion::R12;
    let report = arcwise::convert_drawing(&mut drawing, &arcwise::Options::default()).unwrap();
    let segments: Vec<Segment> = drawing.entities().flat_map(|entity| entity_segments(&entity.specific)).collect();
    assert_eq!(segments.len(), report.segments);
    assert_is_arch(&segments, Affine::IDENTITY, 0.01);
}
