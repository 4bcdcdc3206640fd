//! A dashed line is a bend or a perforation, and never turns into a solid cut.

use arcwise::{Dashes, DxfVersion, Format, Segment};

use crate::support::*;

const TABLES: &str = "0 LTYPE 2 Fold 73 2 40 5 49 4 49 -1 0 LAYER 2 F 62 7 6 FOLD 0 LAYER 2 S 62 7 6 Continuous";

/// The pattern of each entity, as the `dxf` crate reads it.
fn patterns(text: &str) -> Vec<Vec<f64>> {
    let drawing = load(text);
    let pattern = |name: &str| {
        drawing.line_types().find(|known| known.name == name).map(|known| known.dash_dot_space_lengths.clone())
    };
    drawing.entities().map(|entity| pattern(&entity.common.line_type_name).unwrap_or_default()).collect()
}

fn line_at(y: f64, groups: &str) -> String {
    line((0.0, y), (40.0, y)).replace("8 0", groups)
}

#[test]
fn line_types_come_from_the_entity_its_layer_or_its_insert() {
    let blocks = block("B", &(line_at(0.0, "8 S 6 BYBLOCK") + &line_at(1.0, "8 0")));
    let entities = line_at(2.0, "8 S 6 fold 48 2")
        + &line_at(3.0, "8 F")
        + &line_at(4.0, "8 F 6 CONTINUOUS")
        + &line_at(5.0, "8 S 6 HIDDEN2");
    let input = with_tables(&dxf(&blocks, &(entities + "0 INSERT 8 F 2 B 10 0 20 0")), TABLES);
    for version in [DxfVersion::R12, DxfVersion::R2000] {
        let (text, _) = convert(&input, |options| options.dxf_version = Some(version));
        let fold = vec![4.0, -1.0];
        assert_eq!(patterns(&text), [vec![8.0, -2.0], fold.clone(), vec![], vec![6.0, -3.0], fold.clone(), fold]);
    }
    let (picture, _) = convert(&input, |options| options.format = Some(Format::Svg));
    assert_eq!((picture.matches("stroke-dasharray=\"4 1\"").count(), picture.matches("<path").count()), (3, 6));
}

#[test]
fn svg_dashes_are_scaled_to_the_sheet() {
    let stroke = |more: &str| svg(&format!(r#"<path d="M0 10H20" stroke="red" transform="scale(2)" {more}/>"#));
    let pattern =
        |more: &str| patterns(&convert(stroke(more), |options| options.format = Some(Format::Dxf)).0).remove(0);
    assert_eq!(pattern(r#"stroke-dasharray="3""#), [6.0, -6.0]);
    assert_eq!(pattern(r#"style="stroke-dasharray:1,2" pathLength="10""#), [4.0, -8.0]);
    assert!(
        [r#"stroke-dasharray="5 0""#, r#"stroke-dasharray="500""#].into_iter().all(|solid| pattern(solid).is_empty())
    );
}

#[test]
fn a_dashed_piece_is_neither_joined_to_a_solid_one_nor_its_duplicate() {
    let entities = line_at(0.0, "8 0 6 Fold")
        + &line_at(0.0, "8 0")
        + &line((40.0, 0.0), (40.0, 9.0)).replace("8 0", "8 0 6 Fold");
    let (text, report) = job(with_tables(&dxf("", &entities), TABLES), |_| {});
    let mut found = patterns(&text);
    found.sort_by_key(Vec::len);
    assert_eq!((found, report.lines), (vec![vec![], vec![4.0, -1.0]], 3));
}

#[test]
fn each_dash_can_be_a_cut() {
    let cut =
        |input: String| convert(input, |options| (options.dashes, options.format) = (Dashes::Cut, Some(Format::Dxf))).0;
    let ends = |text: &str| -> Vec<[f64; 2]> {
        let ends = |segment: &Segment| [0.0, 1.0].map(|t| crate::measure::point_on(segment, t).x);
        dxf_segments(text).iter().map(ends).collect()
    };
    let text = cut(svg(r#"<path d="M0 10H20" stroke="red" stroke-dasharray="6 3" stroke-dashoffset="2"/>"#));
    assert_eq!((ends(&text), patterns(&text).concat()), (vec![[0.0, 4.0], [7.0, 13.0], [16.0, 20.0]], vec![]));
    // CAD programs start and end with a dash.
    let text = cut(with_tables(&dxf("", &line((0.0, 0.0), (12.0, 0.0)).replace("8 0", "8 F")), TABLES));
    assert_eq!(ends(&text), [[0.0, 3.0], [4.0, 8.0], [9.0, 12.0]]);
    let ring = cut(with_tables(&dxf("", &circle("F", (0.0, 0.0), 10.0)), TABLES));
    assert!(count(&ring, "ARC") == 12 && values(entities(&ring), 40).iter().all(|radius| *radius == "10"));
}
