//! `--keep-document`: units and layers change in the DXF itself.

use std::collections::HashSet;

use arcwise::{Options, Report, Unit};

use crate::support::*;

fn kept(file: &str, change: impl FnOnce(&mut Options)) -> (String, Report) {
    convert(file, |options| {
        options.keep_document = true;
        change(options);
    })
}

fn without(layer: &str) -> impl FnOnce(&mut Options) {
    move |options| options.skip_layers = vec![layer.into()]
}

fn refusal(file: &str, change: impl FnOnce(&mut Options)) -> String {
    let options = options(|options| {
        options.keep_document = true;
        change(options);
    });
    arcwise::convert_bytes(file.as_bytes(), &options).map(drop).unwrap_err().to_string()
}

fn insert(layer: &str, name: &str, x: f64) -> String {
    format!(" 0 INSERT 8 {layer} 2 {name} 10 {x} 20 0 ")
}

#[test]
fn a_unit_is_stated_whatever_the_header_had() {
    let entities = groups("0 SECTION 2 ENTITIES 0 CIRCLE 8 0 10 0 20 0 40 1 0 DIMENSION 8 DIM 0 ENDSEC 0 EOF");
    for header in
        ["", "0 SECTION 2 HEADER 0 ENDSEC", "0 SECTION 2 HEADER 9 $INSUNITS 70 4 9 $MEASUREMENT 70 1 0 ENDSEC"]
    {
        let (text, report) = kept(&(groups(header) + &entities), |options| options.units = Some(Unit::In));
        assert!(text.ends_with(&entities) && report.warnings.is_empty(), "{text} {:?}", report.warnings);
        assert_eq!((values(&text, 9), values(&text, 70)), (vec!["$INSUNITS", "$MEASUREMENT"], vec!["1", "0"]));
        assert_size(&convert(&text, |_| {}).1, [50.8, 50.8]);
    }
}

#[test]
fn a_layer_goes_with_every_pointer_at_it() {
    let entities = "
        0 CIRCLE 5 A1 102 {ACAD_REACTORS 330 A3 330 B4 330 B6 102 } 8 CUT 10 0 20 0 40 9
        0 CIRCLE 5 A2 102 {ACAD_REACTORS 330 A4 330 B2 102 } 8 OLD 10 0 20 0 40 5
        0 HATCH 5 A3 100 AcDbEntity 8 OLD 100 AcDbHatch 71 1 91 1 92 1 93 0 97 1 330 A1 75 0
        0 HATCH 5 A4 100 AcDbEntity 8 CUT 100 AcDbHatch 71 1 91 1 92 1 93 0 97 1 330 A2 75 0
        0 DIMENSION 5 A5 102 {ACAD_XDICTIONARY 360 B3 102 } 8 OLD
        0 DIMENSION 5 A6 8 DIM";
    let objects = "0 SECTION 2 OBJECTS
        0 DICTIONARY 5 B1 100 AcDbDictionary 3 ONLY_OLD 350 B2 3 BOTH 350 B6
        0 GROUP 5 B2 330 B1 100 AcDbGroup 340 A2
        0 GROUP 5 B6 330 B1 100 AcDbGroup 340 A2 340 A1
        0 DICTIONARY 5 B3 330 A5 100 AcDbDictionary 3 ACAD_DIMASSOC 360 B4
        0 DIMASSOC 5 B4 330 B3 100 AcDbDimAssoc 330 A5 331 A1
        0 SORTENTSTABLE 5 B5 100 AcDbSortentsTable 331 A2 5 F1 331 A1 5 F2
        0 ENDSEC 0 EOF";
    let file = dxf("", entities).replace("0\nEOF\n", &groups(objects));
    let (text, report) = kept(&file, without("OLD"));
    let handles: HashSet<&str> = values(&text, 5).into_iter().collect();
    assert_eq!(handles, HashSet::from(["A1", "A4", "A6", "B1", "B6", "B5", "F2"]));
    let pointers: Vec<&str> = [330, 331, 340, 350, 360].into_iter().flat_map(|code| values(&text, code)).collect();
    assert!(pointers.iter().all(|pointer| handles.contains(pointer)), "{pointers:?}");
    assert_eq!((values(&text, 3), values(&text, 71), values(&text, 97)), (vec!["BOTH"], vec!["0"], vec!["0"]));
    assert_eq!((report.circles, report.left_out.values().sum::<usize>()), (1, 3));
    assert!(kept(&file, without("DIM")).1.warnings.is_empty() && warns(&kept(&file, without("DIN")).1, "no layer"));
}

#[test]
fn blocks_lose_what_a_new_file_would() {
    let blocks = block("PART", &(circle("CUT", (0.0, 0.0), 5.0) + &circle("0", (0.0, 0.0), 1.0)))
        + &block("TITLE", &(circle("0", (0.0, 0.0), 2.0) + " 0 TEXT 8 0 10 0 20 0 40 1 1 Name "));
    let inserts = insert("0", "PART", 0.0) + &insert("NOTES", "TITLE", 20.0) + &insert("CUT", "TITLE", 40.0);
    let file = dxf(&blocks, &inserts);
    let only_cut = |options: &mut Options| options.layers = vec!["CUT".into()];
    let (text, report) = kept(&file, only_cut);
    assert_eq!([count(&text, "INSERT"), count(&text, "CIRCLE"), count(&text, "TEXT")], [2, 2, 1]);
    assert_eq!((report.circles, report.size_mm), (2, convert(&file, only_cut).1.size_mm));

    let both_ways = dxf(&blocks, &(insert("0", "PART", 0.0) + &insert("CUT", "PART", 20.0)));
    assert!(refusal(&both_ways, only_cut).contains("block \"PART\""));
}

#[test]
fn kinds_places_and_colours_are_skipped_too() {
    let entities = [circle("0", (0.0, 0.0), 9.0), circle("0", (0.0, 0.0), 1.0), circle("0 62 1", (4.0, 0.0), 2.0)];
    let file = dxf("", &(entities.concat() + ARCH + " 0 TEXT 8 0 10 0 20 0 40 1 1 A 0 DIMENSION 8 0 "));
    let left = |word: &str| {
        let (text, _) = kept(&file, |options| options.skip = vec![word.into()]);
        ["CIRCLE", "TEXT", "DIMENSION", "SPLINE"].map(|name| count(&text, name))
    };
    assert_eq!(
        ["at:-1/0", "color:red", ":text", ":annotation"].map(left),
        [[2, 1, 1, 0], [2, 1, 1, 0], [3, 0, 1, 0], [3, 1, 0, 0]]
    );
}

#[test]
fn what_needs_a_new_file_is_refused_and_an_error_has_its_own_line() {
    let file = dxf("", &circle("0", (0.0, 0.0), 1.0));
    assert!(refusal(&file, |options| options.to_origin = true).contains("--to-origin"));
    assert!(refusal(&svg("<circle r='1'/>"), without("a")).contains("only a DXF"));
    let broken = dxf("", &(circle("OLD", (0.0, 0.0), 1.0) + " 0 CIRCLE 8 0 67 1 10 x 20 0 40 1 " + ARCH));
    assert_eq!(refusal(&broken, without("OLD")), error_of(&broken));
}
