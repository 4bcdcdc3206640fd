//! The next program and the next person read a job rightly.

use arcwise::{DxfVersion, Format, Machine, OutputLayers, Verdict};

use crate::cleanup::square_polyline;
use crate::support::*;
use crate::table::paths;

const BENT_PLATE: &str = r#"<g fill="none" stroke="blue" stroke-width="0.1"><rect x="5" y="5" width="80" height="60"/>
    <path d="M5 30h80" stroke-dasharray="3 1"/></g>"#;

fn as_svg_job(input: &str, change: impl FnOnce(&mut arcwise::Options)) -> (String, arcwise::Report) {
    convert(input, |options| {
        (options.cut_ready, options.format) = (true, Some(Format::Svg));
        change(options);
    })
}

#[test]
fn a_mark_gets_a_layer_and_a_colour_that_no_cut_has_unless_the_user_chooses() {
    let (text, report) = as_svg_job(&svg(BENT_PLATE), |_| {});
    assert!(text.contains(r##"stroke="#00ff00""##) && text.contains(r#"label="0_marks""#), "{text}");
    assert!(warns(&report, "written in green") && report.verdict == Some(Verdict::Ready));
    assert!(text.contains(r#"viewBox="0 0 100 100""#));
    let (text, report) = as_svg_job(&svg(BENT_PLATE), |options| options.mark_color = Some([0, 0, 255]));
    assert!(!text.contains("#00ff00") && report.verdict == Some(Verdict::Look));
}

#[test]
fn layers_by_role_are_the_same_for_every_file() {
    let (text, _) = job(svg(BENT_PLATE), |options| options.output_layers = OutputLayers::Roles);
    assert_eq!(Vec::from_iter(paths(&text).into_iter().map(|path| path.layer)), ["ENGRAVE", "CUT"]);
}

#[test]
fn a_job_and_an_r12_file_are_in_mm_unless_the_input_is_in_inches() {
    let side = |unit, change: fn(&mut arcwise::Options)| {
        let (text, _) = convert(dxf("", &square_polyline(0.0, 0.0, 10.0)), |options| {
            options.units = Some(unit);
            change(options);
        });
        (total_length(&text) / 4.0).round()
    };
    assert_eq!(side(arcwise::Unit::Cm, |options| options.cut_ready = true), 100.0);
    assert_eq!(side(arcwise::Unit::Cm, |options| options.dxf_version = Some(DxfVersion::R12)), 100.0);
    assert_eq!(side(arcwise::Unit::In, |options| options.cut_ready = true), 10.0);
}

#[test]
fn a_plasma_program_resets_the_machine_and_warns_of_marks_that_were_asked_for() {
    let (text, report) = convert(svg(BENT_PLATE), |options| {
        (options.machine, options.format) = (Some(Machine::LinuxcncPlasma), Some(Format::Gcode));
        (options.feed, options.to_origin, options.mark) = (Some(2000.0), true, Some(vec![":open".into()]));
    });
    assert!(text.split("M3 ").next().unwrap().contains("T0 M6\nG49\nM68 E3 Q0\nM65 P3\n"), "{text}");
    assert_eq!(report.verdict, Some(Verdict::Look));
}

#[test]
fn the_summary_says_what_became_what_and_what_stayed() {
    let body = r#"<path d="M10 10C30 0 40 40 60 10" fill="none" stroke="red"/><text y="50">Hi</text>"#;
    let (_, report) = convert(svg(body), |_| {});
    let said = report.to_string();
    assert!(said.contains(&format!("converted  1 curve became {} arcs\nunchanged  1 text", report.arcs)), "{said}");
}

#[test]
fn a_folder_gives_a_row_for_each_part_and_questions_for_the_customer() {
    let shop = Shop::with(&[]);
    let open = loose_lines(&[(50.0, 0.0), (50.0, 40.0), (0.0, 40.0), (0.0, 0.0), (49.5, 0.0)]);
    shop.write("in/part.dxf", dxf("", &open));
    shop.write("in/part.svg", svg(r#"<circle cx="20" cy="20" r="15"/><circle cx="60" cy="20" r="15"/>"#));
    shop.run("in -o out --to dxf --split --report table.csv");
    let table = shop.read("table.csv").replace('\\', "/");
    assert!(table.contains("An outline is open by 0.50 mm at x 49.8, y 0.0 mm. May we close it?"), "{table}");
    let row = table.lines().find(|row| row.contains("out/part-svg/part-01-x2.dxf")).expect(&table);
    assert!(row.contains(r#""part",30,30"#) && row.ends_with(",2"), "{row}");
}

#[test]
fn a_check_says_which_errors_a_job_mends() {
    let twice = square_polyline(0.0, 0.0, 50.0).repeat(2);
    let inspection = check(dxf("", &twice));
    assert!(inspection.findings.iter().all(|finding| finding.job_mends));
    assert!(inspection.to_string().ends_with("a job made with --cut-ready has none of these errors"));
}

#[test]
fn the_help_is_short_and_suggests_only_what_is_near() {
    let shop = Shop::with(&[("plate.dxf", "plate.dxf")]);
    let help = shop.run("--help").stdout;
    assert!(help.lines().count() <= 250 && help.find("--kerf") < help.find("--method"), "{help}");
    assert!(shop.run("plate.dxf --krf 1").stderr.contains("'--kerf'"));
    assert!(!shop.run("plate.dxf --rotate 90").stderr.contains("similar"));
    assert!(shop.run("plate.dxf --dpi 72").stdout.contains("--dpi has no effect"));
    assert!(!shop.run("plate.dxf --preview plate.dxf/a.html").stderr.contains("older"));
}
