//! Editing in place leaves whatever points at an entity pointing at the right thing.

use arcwise::{Entities, Segment};

use crate::support::*;

fn with_objects(file: &str, objects: &str) -> String {
    file.replace("0\nEOF\n", &groups(&format!("0 SECTION 2 OBJECTS {objects} 0 ENDSEC 0 EOF")))
}

/// The facets of a circle, with the handles 100 and on.
fn facets() -> String {
    let points = regular_polygon(120, 10.0);
    (0..120).map(|i| line(points[i], points[(i + 1) % 120]).replace("8 0", &format!("5 {:X} 8 0", 0x100 + i))).collect()
}

#[test]
fn what_something_points_at_stays_one_entity() {
    let arch = ARCH.replace("8 0", "5 A0 8 0");
    let pointing = ["0 VIEWPORT 5 B0 100 AcDbViewport 340 A0", "0 CIRCLE 5 B0 8 0 10 0 20 90 40 1 1001 APP 1005 A0"];
    for (other, entities) in pointing.into_iter().zip([Entities::Auto, Entities::Arcs]) {
        let (text, report) = convert(dxf("", &(arch.clone() + other)), |options| options.entities = entities);
        assert!(report.arcs > 3 && count(&text, "LWPOLYLINE") == 1 && values(&text, 5) == ["A0", "B0"]);
    }
    let owned = with_objects(&dxf("", &arch), "0 DICTIONARY 5 B0 330 A0 100 AcDbDictionary");
    assert_eq!(count(&convert(owned, |_| {}).0, "LWPOLYLINE"), 0);
    let (text, _) = convert(dxf("", &(facets() + "0 CIRCLE 8 0 10 0 20 0 40 1 1001 APP 1005 120")), |_| {});
    assert!(values(&text, 5).contains(&"120") && count(&text, "LINE") == 1);
}

#[test]
fn a_draw_order_follows_its_entities() {
    let order: String = (0..120).map(|i| format!(" 331 {:X} 5 {:X}", 0x100 + i, 0x300 - i)).collect();
    let (text, report) =
        convert(with_objects(&dxf("", &facets()), &format!("0 SORTENTSTABLE 5 A 100 T 330 1F {order}")), |_| {});
    let handles = values(&text, 5);
    assert_eq!((report.circles, handles.len(), values(&text, 331)), (1, 3, vec![handles[0]]));
}

#[test]
fn an_exploded_insert_leaves_its_block_s_list_and_a_copied_solid_keeps_its_shape() {
    let blocks = block("B", &format!("{} 0 3DSOLID 5 C0 8 0", circle("0", (0.0, 0.0), 3.0).replace("8 0", "5 C1 8 0")));
    let file = with_tables(
        &dxf(&blocks, "0 INSERT 5 D0 8 0 2 B 10 0 20 0"),
        "0 BLOCK_RECORD 5 E0 330 1 100 R 2 B 102 {BLKREFS 331 D0 102 }",
    );
    let file =
        file.replace("0\nEOF\n", &groups("0 SECTION 2 ACDSDATA 0 ACDSRECORD 90 0 320 C0 310 ABCD 0 ENDSEC 0 EOF"));
    let (text, _) = convert(file, |options| options.explode = true);
    let solids: Vec<&str> =
        text.split("3DSOLID").skip(1).map(|rest| values(rest.trim_start_matches(['\r', '\n']), 5)[0]).collect();
    assert!(values(&text, 331).is_empty() && solids.len() == 2);
    assert_eq!((values(&text, 320), values(&text, 310)), (solids, vec!["ABCD"; 2]));
}

#[test]
fn the_arcs_of_a_hatch_meet_to_the_last_digits() {
    let edge = "72 4 94 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 0 20 0 10 7 20 19 10 26 20 17 10 33 20 0";
    let (text, _) = convert(dxf("", &format!("0 HATCH 8 0 91 1 92 0 93 1 {edge} 97 0 75 0")), |_| {});
    let [x, y, radius, from, to] = [10, 20, 40, 50, 51]
        .map(|code| values(&text, code).iter().map(|value| value.parse().unwrap()).collect::<Vec<f64>>());
    // Clockwise edges state their angles mirrored.
    let at = |i: usize, degrees: f64| {
        let center = arcwise::kurbo::Point::new(x[i], y[i]);
        crate::measure::point_on(&Segment::Circle { center, radius: radius[i] }, -degrees / 360.0)
    };
    assert!(x.len() > 3 && (1..x.len()).all(|i| at(i - 1, to[i - 1]).distance(at(i, from[i])) < 1e-12));
}
