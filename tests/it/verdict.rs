//! The verdict is the same for every output, hears of every doubt, and says what to do.

use arcwise::{FindingKind, Format, Machine, Options, Report, Segment, Verdict};
use serde_json::Value;

use crate::cleanup::square_polyline;
use crate::jobs::{kinds, on, open_polyline};
use crate::support::*;
use crate::table::{areas, paths};

fn plate() -> String {
    square_polyline(10.0, 10.0, 40.0) + &circle("0", (30.0, 30.0), 5.0)
}

fn with_gap(from: f64, to: f64) -> String {
    open_polyline(&[(to, 10.0), (50.0, 10.0), (50.0, 50.0), (10.0, 50.0), (10.0, 10.0), (from, 10.0)])
}

/// Drawings, each with a finding that it has to give as a job.
fn troubled() -> Vec<(String, &'static str)> {
    let corner_loop = [(10.0, 10.0), (30.2, 10.0), (30.2, 9.8), (30.0, 9.8), (30.0, 30.0), (10.0, 30.0), (10.0, 10.0)];
    let short_of_edge = open_polyline(&[(50.0, 15.0), (70.0, 15.0), (70.0, 45.0), (50.3, 45.0)]);
    let in_two_layers = open_polyline(&[(10.0, 10.0), (50.0, 10.0), (50.0, 50.0)])
        + &on("B", &open_polyline(&[(50.0, 50.0), (10.0, 50.0), (10.0, 10.5)]));
    let entities = [
        (with_gap(20.0, 20.1), "open-contour:note"),
        (with_gap(20.0, 23.0), "open-contour:warning"),
        (plate() + &short_of_edge, "open-contour:warning"),
        (in_two_layers, "open-contour:error"),
        (plate() + &circle("0", (50.0, 30.0), 5.0), "crossing:error"),
        (plate() + &circle("B", (50.0, 30.0), 5.0), "crossing:warning"),
        (open_polyline(&corner_loop), "crossing:note"),
        (plate() + &circle("B", (30.0, 30.0), 5.0), "duplicate:warning"),
        (plate() + &circle("B", (30.0, 30.0), 5.0) + &circle("B", (20.0, 20.0), 2.0), "duplicate:warning"),
        (plate() + &square_polyline(50.0, 10.0, 40.0), "duplicate:note"),
        (plate() + "0 TEXT 8 0 10 12 20 12 40 3 1 A", "text:warning"),
        (plate() + "0 TEXT 8 0 10 62 20 12 40 3 1 A", "text:note"),
        (plate() + "0 MLINE 8 0 10 12 20 12", "unread:warning"),
        (plate() + "0 INSERT 8 0 2 missing 10 0 20 0", "unread:warning"),
        (plate() + &line((12.0, 12.0), (20.0, 12.0)) + "31 5", "not-flat:warning"),
        (circle("ETCH", (30.0, 30.0), 15.0), "empty:error"),
    ];
    let mut drawings: Vec<_> = entities.map(|(entities, finding)| (dxf("", &entities), finding)).into();
    drawings.push((dxf("", &square_polyline(0.0, 0.0, 370.0)).replace("70\n4\n", "70\n1\n"), "units:warning"));
    drawings.push((svg(r#"<path d="M0 0h50v50H0Z"/><path d="M10 10h9v9h-9Z"/>"#), "covered:warning"));
    drawings
}

fn as_program(options: &mut Options) {
    options.format = Some(Format::Gcode);
    options.feed = Some(600.0);
    options.power = Some(800.0);
    options.machine.get_or_insert(Machine::GrblLaser);
}

#[test]
fn every_output_of_a_job_gets_the_same_findings() {
    let outputs: [fn(&mut Options); 6] = [
        |options| options.format = Some(Format::Svg),
        |options| options.output_units = Some(arcwise::Unit::In),
        |options| options.machine = Some(Machine::GrblLaser),
        |options| (options.machine, options.lead_in_mm) = (Some(Machine::LinuxcncPlasma), Some(0.0)),
        |options| options.dxf_version = Some(arcwise::DxfVersion::R12),
        as_program,
    ];
    for (drawing, finding) in troubled() {
        let report = job(&drawing, |_| {}).1;
        assert!(kinds(&report).contains(&finding.into()), "{finding}: {report}");
        let expected = if finding.ends_with("note") { Verdict::Ready } else { Verdict::Look };
        assert_eq!(report.verdict, Some(if finding.ends_with("error") { Verdict::NotReady } else { expected }));
        // So that a program is written in spite of them.
        let errors = vec![FindingKind::OpenContour, FindingKind::Crossing, FindingKind::Empty];
        let with = |output: fn(&mut Options)| {
            let report = job(&drawing, |options| {
                options.ignore.clone_from(&errors);
                output(options);
            });
            let findings = report.1.findings.into_iter().flatten().filter(|found| found.kind != FindingKind::Engraving);
            (report.1.verdict, findings.map(|found| (found.kind, found.severity, found.at)).collect::<Vec<_>>())
        };
        assert!(outputs.into_iter().all(|output| with(output) == with(|_| {})), "{finding}");
    }
}

#[test]
fn each_fix_removes_its_finding() {
    let shop = Shop::with(&[]);
    let mut fixed = 0;
    let twice = (dxf("", &(plate() + &plate() + &line((3.0, 3.0), (3.0, 3.0)))), "");
    for (drawing, _) in troubled().into_iter().chain([twice]) {
        shop.write("in", drawing);
        for command in ["in --cut-ready -o out.dxf --json", "check in --json"] {
            let findings = |more: &str| shop.run(&format!("{command} {more}")).json()[0]["findings"].take();
            for finding in findings("").as_array().unwrap() {
                let Value::Array(words) = &finding["fix"] else { continue };
                let words: Vec<&str> = words.iter().filter_map(Value::as_str).collect();
                let is_alike =
                    |other: &Value| ["kind", "severity", "hint"].iter().all(|key| other[key] == finding[key]);
                assert!(!findings(&words.join(" ")).as_array().unwrap().iter().any(is_alike), "{command}: {finding}");
                fixed += 1;
            }
        }
    }
    assert!(fixed >= 26, "{fixed}");
}

#[test]
fn a_plain_conversion_is_judged_as_it_was_read() {
    let shop = Shop::with(&[]);
    shop.write("inch.dxf", groups(&format!("0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF", with_gap(20.0, 20.02))));
    let json = shop.run("inch.dxf --units in --fail-on error --json").json().remove(0);
    assert_eq!((&json["verdict"], &json["findings"][0]["gap_mm"]), (&"look".into(), &0.508.into()));
    assert_eq!(shop.run("inch.dxf --fail-on error").status, 1);
}

#[test]
fn the_summary_shows_the_kerf_and_the_fix_and_speaks_inches_on_request() {
    let shop = Shop::with(&[]);
    shop.write("tab.dxf", groups(&format!("0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF", with_gap(20.0, 23.0))));
    let summary = shop.run("tab.dxf --kerf 0.06in --output-units in").stdout;
    for words in ["kerf       0.06 in, 1.524 mm", "1.5748 × 1.5748 in", "6.4 in of cut", "fix: --close-gaps 3.01"] {
        assert!(summary.contains(words), "{words}: {summary}");
    }
    let green = shop.run("tab.dxf --cut-ready --close-gaps 3.01").stdout;
    assert!(
        green.contains("states no unit")
            && !green.contains("warning")
            && green.ends_with("ready to cut, if it is 40 × 40 mm\n")
    );
}

#[test]
fn a_hole_shrinks_whatever_bounds_its_part() {
    let leaning = open_polyline(&[(50.0, 15.0), (80.0, 15.0), (80.0, 45.0), (50.0, 45.0)]);
    let halves = open_polyline(&[(55.0, 10.0), (80.0, 10.0), (80.0, 45.0)])
        + &on("B", &open_polyline(&[(80.0, 45.0), (55.0, 45.0), (55.0, 10.0)]));
    let tabbed = open_polyline(&[(70.0, 20.0), (75.0, 20.0), (75.0, 40.0), (70.0, 40.0)])
        + &open_polyline(&[(60.0, 20.0), (55.0, 20.0), (55.0, 40.0), (60.0, 40.0)]);
    for outline in [square_polyline(10.0, 10.0, 40.0) + &leaning, halves, tabbed, circle("0", (65.0, 30.0), 5.4)] {
        let (text, _) = job(dxf("", &(outline + &circle("0", (65.0, 30.0), 5.0))), |options| {
            options.kerf_mm = Some(0.2);
            options.tolerance_mm = 0.5;
        });
        let radius = |segment| if let Segment::Circle { radius, .. } = segment { Some(radius) } else { None };
        assert_eq!(dxf_segments(&text).into_iter().find_map(radius), Some(4.9));
    }
}

#[test]
fn a_tab_keeps_its_width_and_a_gap_in_the_kerf_is_closed() {
    let with_kerf = |kerf: f64| job(dxf("", &with_gap(20.0, 20.5)), |options| options.kerf_mm = Some(kerf));
    let points = paths(&with_kerf(0.4).0).remove(0).points;
    let ends = [points[0], points[points.len() - 1]];
    assert!(ends[0].distance((20.5, 9.8).into()) < 1e-6 && ends[1].distance((20.0, 9.8).into()) < 1e-6, "{ends:?}");
    let (text, report) = with_kerf(0.6);
    assert_eq!((areas(&text), report.verdict, report.cleanup.gaps_closed), (vec![1648.0], Some(Verdict::Ready), 1));
}

#[test]
fn a_copy_on_another_layer_stays_in_a_drawing_and_is_cut_once_by_a_program() {
    let drawing = dxf("", &(plate() + &circle("B", (30.0004, 30.0), 5.0)));
    let work = |report: Report| report.job.map(|job| (job.parts, job.contours));
    let (text, report) = job(&drawing, |options| options.kerf_mm = Some(2.0));
    assert_eq!((areas(&text)[..2].to_vec(), work(report)), (vec![50.0; 2], Some((1, 3))));
    assert_eq!(work(job(&drawing, as_program).1), Some((1, 2)));
    let group = |id: &str| format!(r#"<g id="{id}"><path d="M9 9h20v20H9Z" fill="none" stroke="red"/></g>"#);
    assert_eq!(work(job(svg(&(group("a") + &group("b"))), |_| {}).1), Some((1, 1)));
}

#[test]
fn crumbs_get_no_pierce() {
    let crumbs =
        [line((20.0, 10.0), (20.0, 10.005)), line((10.0, 20.0), (10.03, 20.0)), line((10.0, 50.0), (45.0, 50.02))];
    for crumb in crumbs.into_iter().chain([circle("0", (20.0, 20.0), 0.001)]) {
        let report = job(dxf("", &(plate() + &crumb)), |_| {}).1;
        assert_eq!((kinds(&report).len(), report.job.unwrap().contours), (0, 2), "{crumb}");
    }
}

#[test]
fn a_divider_still_meets_a_curve_that_is_fitted_coarsely() {
    let outline = r#"<ellipse cx="50" cy="50" rx="40" ry="20" fill="none" stroke="red"/>"#;
    let divider = r#"<path d="M74 34V66" stroke="red"/>"#;
    assert_eq!(job(svg(&format!("{outline}{divider}")), |options| options.tolerance_mm = 0.5).1.job.unwrap().parts, 2);
}
