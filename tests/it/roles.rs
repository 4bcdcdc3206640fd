//! What is cut, marked and left out: by the user's words, and by each guess with its way back.

use serde_json::Value;

use crate::cleanup::square_polyline;
use crate::jobs::on;
use crate::support::*;

const PLATE: &str = r#"<path d="M10 10h80v40H10Z" fill="none" stroke="red" stroke-width="0.1"/>"#;

fn stroked(color: &str, data: &str) -> String {
    format!(r#"<path d="{data}" fill="none" stroke="{color}" stroke-width="0.1"/>"#)
}

fn run(drawing: &str, words: &str) -> Value {
    let shop = Shop::with(&[]);
    shop.write("in", drawing);
    shop.run(&format!("in --cut-ready -o out.dxf --json {words}")).json().remove(0)
}

/// The paths that are cut through, and the marks.
fn work(report: &Value) -> [u64; 2] {
    let [contours, marks] = ["contours", "marks"].map(|key| report[key].as_u64().unwrap());
    [contours - marks, marks]
}

/// The guess gives this finding and this work, and its fix the other work without it.
#[track_caller]
fn assert_guess(drawing: &str, finding: &str, guessed: [u64; 2], fixed: [u64; 2]) {
    let find = |report: &Value| {
        let name = |found: &Value| format!("{}:{}", found["kind"], found["severity"]).replace('"', "");
        report["findings"].as_array().unwrap().iter().find(|found| name(found) == finding).cloned()
    };
    let report = run(drawing, "");
    let found = find(&report).unwrap_or_else(|| panic!("no {finding} in {}", report["findings"]));
    let words: Vec<&str> = found["fix"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
    let other = run(drawing, &words.join(" "));
    assert_eq!((work(&report), work(&other), find(&other)), (guessed, fixed, None), "{words:?}");
}

#[track_caller]
fn assert_all_cut(drawing: &str, cuts: u64) {
    let report = run(drawing, "");
    assert_eq!((work(&report), &report["verdict"]), ([cuts, 0], &"ready".into()), "{}", report["findings"]);
}

#[test]
fn a_colour_has_many_names_and_the_later_word_wins() {
    let drawing = svg(&(PLATE.to_string() + &stroked("blue", "M20 20h9v9h-9Z M40 20h9v9h-9Z")));
    for name in ["blue", "#0000FF", "#00f", "color:0000ff", "color:Blue"] {
        assert_eq!(work(&run(&drawing, &format!("--mark {name}"))), [1, 2], "{name}");
    }
    assert_eq!(work(&run(&drawing, "--mark blue --cut at:20/75")), [2, 1]);
    assert_eq!(work(&run(&drawing, "--cut at:20/75 --mark blue")), [1, 2]);
    assert_eq!(work(&run(&drawing, "--skip * --cut red")), [1, 0]);
    let typo = run(&drawing, "--mark blu");
    assert!(typo["verdict"] == "look" && typo["warnings"][0].as_str().unwrap().contains("0 in #0000ff, 0 in #ff0000"));
    assert!(run(&drawing, "--skip :frames")["error"].as_str().unwrap().contains(":frame, :annotation"));
}

#[test]
fn words_add_to_those_of_a_profile() {
    let shop = Shop::with(&[]);
    shop.write("shop.toml", "mark = [\"A\"]\nskip = [\"C\"]");
    let holes = [("A", 9.0), ("B", 19.0), ("C", 29.0)].map(|(layer, x)| circle(layer, (x, 9.0), 2.0)).concat();
    shop.write("in.dxf", dxf("", &(square_polyline(0.0, 0.0, 40.0) + &holes)));
    let with =
        |words: &str| work(&shop.run(&format!("in.dxf --cut-ready --json --config shop.toml {words}")).json()[0]);
    assert_eq!(
        [with(""), with("--mark at:19/11"), with("--mark B"), with("--skip B")],
        [[2, 1], [1, 2], [2, 1], [1, 1]]
    );
}

#[test]
fn fills_and_wide_strokes_on_a_stroked_part_are_engraved() {
    let with = |more: &str| svg(&format!("{PLATE}{more}"));
    assert_guess(&with(r#"<path d="M20 20l20 5l-9 9Z"/>"#), "engraving:note", [1, 1], [2, 0]);
    assert_guess(&with(r#"<circle cx="20" cy="20" r="2"/>"#), "engraving:warning", [1, 1], [2, 0]);
    assert_guess(&with(r#"<path d="M20 20h30" stroke="red"/>"#), "engraving:note", [1, 1], [2, 0]);
    let window = |width: &str| with(&format!(r#"<path d="M20 20h9v5h-9Z" fill="none" stroke="red" {width}/>"#));
    assert_guess(&window(""), "engraving:warning", [2, 0], [1, 1]);
    assert_guess(&window(r#"stroke-width="1""#), "engraving:warning", [1, 1], [2, 0]);
    assert_all_cut(&with(r#"<circle cx="20" cy="20" r="2" fill="white"/>"#), 2);
    assert_all_cut(&with(r#"<path d="M20 60l20 5l-9 9Z"/>"#), 2);
    assert_all_cut(&svg(r#"<path d="M10 10h80v40H10Z" fill="gold"/><circle cx="20" cy="20" r="2"/>"#), 2);
    assert_eq!(work(&run(&with(r#"<path d="M20 20l20 5l-9 9Z"/>"#), "--mark none")), [2, 0]);
}

#[test]
fn marks_get_a_layer_of_their_own_and_stay_filled_in_an_svg() {
    let drawing = svg(&format!(r#"{PLATE}<path fill-rule="evenodd" d="M20 20l20 5l-9 9ZM28 24h3v3Z"/>"#));
    let (text, report) = job(&drawing, |options| options.format = Some(arcwise::Format::Svg));
    assert_eq!(report.job.unwrap().mark_layers, ["0_marks"]);
    assert_eq!(text.matches(r##"fill="#000000""##).count(), 1);
    assert_eq!(work(&run(&text, "")), [1, 2]);
    assert_eq!(convert(&drawing, |options| options.format = Some(arcwise::Format::Dxf)).1.lines, 10);
}

#[cfg(feature = "text")]
#[test]
fn a_label_is_marked_and_a_caption_left_out() {
    let text = |y: u32| svg(&format!(r#"{PLATE}<text x="20" y="{y}" font-size="8">LL</text>"#));
    assert_guess(&text(30), "engraving:note", [1, 2], [3, 0]);
    assert_guess(&text(70), "annotation:note", [1, 0], [3, 0]);
}

#[test]
fn a_second_colour_is_asked_about_unless_it_draws_holes_or_a_hinge() {
    let with = |data: &str| svg(&(PLATE.to_string() + &stroked("blue", data)));
    assert_guess(&with("M20 20l9 9l9-9"), "colors:note", [1, 1], [2, 0]);
    let two_kinds = svg(&(PLATE.to_string() + &stroked("red", "M50 20h9v9h-9Z") + &stroked("blue", "M20 20h9v9h-9Z")));
    assert_guess(&two_kinds, "colors:warning", [3, 0], [2, 1]);
    // Its sides miss each other a little.
    assert_all_cut(&with("M20 20h9v9M29 29.02h-9M20 29v-9"), 2);
    assert_all_cut(&with(&(0..20).map(|i| format!("M{} {}v25", 30 + 2 * i, 15 + i % 2 * 5)).collect::<String>()), 21);
}

#[test]
fn a_rectangle_round_parts_is_the_sheet() {
    let part = |x: f64| square_polyline(x, 10.0, 40.0) + &circle("0", (x + 20.0, 30.0), 3.0);
    let border = square_polyline(0.0, 0.0, 100.0);
    assert_guess(&dxf("", &(border.clone() + &part(5.0) + &part(55.0))), "frame:warning", [5, 0], [4, 0]);
    assert_guess(&dxf("", &(on("B", &border) + &part(5.0) + &part(55.0))), "frame:warning", [4, 0], [5, 0]);
    assert_guess(&dxf("", &(on("Sheet", &border) + &part(5.0))), "frame:note", [2, 0], [3, 0]);
    assert_guess(&dxf("", &(on("B", &border) + &part(5.0))), "frame:warning", [3, 0], [2, 0]);
    assert_all_cut(&dxf("", &(on("border_cut", &border) + &circle("0", (50.0, 50.0), 30.0))), 2);
    assert_all_cut(&dxf("", &(on("Frame", &border) + &circle("0", (9.0, 9.0), 2.0))), 2);
}

#[test]
fn centre_marks_dimensions_and_named_layers_are_left_out() {
    let plate = square_polyline(0.0, 0.0, 90.0) + &circle("0", (20.0, 20.0), 3.0);
    let with = |more: String| dxf("", &(plate.clone() + &more));
    let cross = line((15.0, 20.0), (25.0, 20.0)) + &line((20.0, 15.0), (20.0, 25.0));
    assert_guess(&with(cross), "annotation:note", [2, 0], [4, 0]);
    assert_guess(&with(line((0.0, -9.0), (90.0, -9.0))), "annotation:warning", [2, 0], [3, 0]);
    assert_guess(&with(on("Construction", &line((50.0, 0.0), (50.0, 90.0)))), "annotation:note", [2, 0], [3, 0]);
    assert_guess(&with(on("etches", &line((50.0, 9.0), (50.0, 80.0)))), "engraving:note", [2, 1], [3, 0]);
    assert_guess(&with(circle("Guide", (120.0, 9.0), 9.0)), "annotation:warning", [3, 0], [2, 0]);
}

#[test]
fn what_lies_off_the_page_is_asked_about_and_a_page_can_be_picked() {
    let far = stroked("red", "M130 10h20v30h-20Z");
    assert_guess(&svg(&format!("{PLATE}{far}")), "off-page:warning", [2, 0], [1, 0]);
    let page = |x: u32| {
        format!(r#"<page xmlns="http://www.inkscape.org/namespaces/inkscape" x="{x}" width="100" height="100"/>"#)
    };
    let pages = svg(&format!("{}{}{PLATE}{far}", page(0), page(110)));
    assert_eq!([1, 2].map(|number| run(&pages, &format!("--page {number}"))["size_mm"][0].take()), [80.0, 20.0]);
    assert!(run(&pages, "--page 3")["error"].as_str().unwrap().contains("has 2"));
}

#[test]
fn the_middle_of_a_letter_falls_out() {
    let letter = circle("0", (20.0, 20.0), 10.0) + &circle("0", (20.0, 20.0), 6.0);
    let report = run(&dxf("", &(square_polyline(0.0, 0.0, 90.0) + &letter)), "");
    assert_eq!((&report["findings"][0]["kind"], &report["verdict"]), (&"island".into(), &"look".into()));
}

#[test]
fn a_unit_is_doubted_only_with_evidence() {
    let without_unit = |side: f64, radius: f64| {
        let entities = square_polyline(0.0, 0.0, side) + &circle("0", (5.0, 5.0), radius);
        run(&groups(&format!("0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF")), "")
    };
    assert_eq!(without_unit(90.0, 2.0)["verdict"], "ready");
    for report in [without_unit(12.0, 2.0), without_unit(48.0, 0.125)] {
        assert_eq!(report["findings"][0]["fix"], serde_json::json!(["--units", "in"]));
    }
}
