//! The verdict: what is found, how much it matters, and what fails.

use arcwise::FindingKind;

use crate::cleanup::square_polyline;
use crate::jobs::{on, open_polyline};
use crate::support::*;

fn found(entities: &str) -> Vec<String> {
    let findings = check(dxf("", entities)).findings;
    findings
        .iter()
        .filter(|finding| !crate::jobs::is_account(finding))
        .map(|finding| format!("{}:{}", finding.kind, finding.severity))
        .collect()
}

fn gapped(gap: f64) -> String {
    open_polyline(&[(10.0 + gap, 0.0), (40.0, 0.0), (40.0, 40.0), (0.0, 40.0), (0.0, 0.0), (10.0, 0.0)])
}

#[test]
fn a_gap_a_tab_a_slit_and_a_bend_are_told_apart() {
    let plate = square_polyline(0.0, 0.0, 40.0);
    let hinge: String =
        (0..6).map(|i| line((5.0 + 0.8 * f64::from(i), 5.0), (5.0 + 0.8 * f64::from(i), 30.0))).collect();
    assert_eq!(found(&gapped(0.15)), ["open-contour:error"]);
    assert_eq!(found(&gapped(0.5)), ["open-contour:warning"]);
    assert_eq!(found(&gapped(3.0)), ["open-contour:warning"]);
    assert_eq!(found(&(plate.clone() + &hinge)), ["open-contour:note"; 6]);
    assert!(found(&(plate + &on("BEND", &line((-5.0, 9.0), (45.0, 9.0))))).is_empty());
    assert!(found(&(gapped(0.1) + &on("B", &gapped(0.1)))).contains(&"open-contour:error".into()));
    assert_eq!(
        found(&open_polyline(&[(-9.0, 0.0), (40.0, 0.0), (40.0, 40.0), (0.0, 40.0), (0.0, 0.4)])),
        ["open-contour:note", "open-contour:error"]
    );
    assert_eq!([found(""), found(&circle("ETCH", (0.0, 0.0), 9.0))], [["empty:error"]; 2]);
}

#[test]
fn a_gap_at_a_corner_is_a_fault_unless_many_parts_have_it() {
    let part = |x: f64| open_polyline(&[(x + 0.5, 0.0), (x + 9.0, 0.0), (x + 9.0, 40.0), (x, 40.0), (x, 0.0)]);
    let parts = |count: u32| (0..count).map(|i| part(20.0 * f64::from(i))).collect::<String>();
    assert_eq!(found(&parts(2)), ["open-contour:error"; 2]);
    assert_eq!(found(&parts(5)), ["open-contour:note"; 5]);
}

#[test]
fn an_open_cut_may_run_a_little_past_an_edge() {
    let crossing =
        |past: f64| found(&(square_polyline(0.0, 0.0, 40.0) + &line((9.0, -past), (9.0, 20.0)))).pop().unwrap();
    assert_eq!([crossing(1.0), crossing(15.0)], ["crossing:note", "crossing:warning"]);
}

#[test]
fn a_job_closes_a_gap_that_could_hold_nothing() {
    let corner = open_polyline(&[(0.1, 0.0), (40.0, 0.0), (40.0, 40.0), (0.0, 40.0), (0.0, 0.1)]);
    assert_eq!(found(&corner), ["open-contour:error"]);
    let closed = |entities: &str, widest| job(dxf("", entities), |options| options.close_gaps_mm = widest).1;
    let fine = closed(&gapped(0.14), None);
    assert_eq!(
        [&closed(&corner, None), &fine, &closed(&gapped(0.14), Some(0.05))].map(|own| own.cleanup.gaps_closed),
        [1, 1, 0]
    );
    assert!(fine.to_string().ends_with("ready to cut, if gaps below 0.2 mm are no tabs"));
}

#[test]
fn outlines_that_overlap_along_an_edge_cross_and_those_that_share_one_do_not() {
    let crosses =
        |x: f64| found(&(square_polyline(0.0, 0.0, 10.0) + &square_polyline(x, 0.0, 10.0).replace("8 0", "8 0 62 1")));
    assert_eq!(crosses(10.0), ["duplicate:note"]);
    let shifted =
        found(&(square_polyline(0.0, 0.0, 10.0) + &square_polyline(6.0, 0.0, 8.0).replace("8 0", "8 0 62 1")));
    assert!(shifted.contains(&"crossing:error".into()));
}

#[test]
fn a_doubt_about_the_unit_names_the_likely_one() {
    let inspection = check(dxf("", &square_polyline(0.0, 0.0, 1.5)));
    assert!(inspection.findings[0].fix.as_ref().unwrap()[1] == "in" && inspection.warnings[0].contains("38.1 mm"));
    let inches = check(dxf("", &square_polyline(0.0, 0.0, 400.0)).replace("70\n4\n", "70\n1\n"));
    assert!(inches.findings[0].kind == FindingKind::Units && inches.findings[0].fix.as_ref().unwrap()[1] == "mm");
}

#[test]
fn crossings_are_capped_and_counted() {
    let lines = (0..32).map(f64::from).map(|at| line((at, -1.0), (at, 40.0)) + &line((-1.0, at), (40.0, at)));
    let inspection = check(dxf("", &lines.collect::<String>()));
    let listed = inspection.findings.iter().filter(|finding| finding.kind == FindingKind::Crossing).count();
    assert_eq!((listed, inspection.unlisted_findings), (1000, 24));
}

#[test]
fn the_exit_status_follows_fail_on_and_ignore() {
    let shop = Shop::with(&[]);
    shop.write("tab.dxf", dxf("", &gapped(3.0)));
    for (arguments, status) in [
        ("check tab.dxf", 1),
        ("check tab.dxf --fail-on warning", 1),
        ("check tab.dxf --fail-on error", 0),
        ("check tab.dxf --ignore units,open-contour", 0),
        ("tab.dxf --cut-ready", 0),
        ("tab.dxf --cut-ready --fail-on warning", 1),
        ("tab.dxf --cut-ready --fail-on warning --close-gaps 4", 0),
        ("tab.dxf --fail-on note", 1),
        ("tab.dxf --fail-on fatal", 2),
    ] {
        assert_eq!(shop.run(arguments).status, status, "{arguments}");
    }
    let summary = shop.run("tab.dxf --cut-ready").stdout;
    assert!(summary.contains("1 part, 1 pierce, 157 mm of cut") && summary.contains("(11.500, 0.000) gap 3 mm"));
    assert!(summary.ends_with("look before you cut: 1 warning\n"));
    let json = &shop.run("tab.dxf --cut-ready --json").json()[0];
    assert!(json["findings"][0]["severity"] == "warning" && json["parts"] == 1 && json["travel_mm"] == 0.0);
}

#[test]
fn a_report_puts_the_worst_first() {
    let shop = Shop::with(&[("in/c.dxf", "plate.dxf")]);
    shop.write("in/a.dxf", dxf("", &square_polyline(0.0, 0.0, 40.0)));
    shop.write("in/b.dxf", dxf("", &gapped(3.0)));
    shop.write("in/d.dxf", "not a drawing");
    for arguments in ["check in --report all.csv", "in --cut-ready --report all.csv"] {
        assert_eq!(shop.run(arguments).status, 2);
        let order: String = shop.read("all.csv").lines().skip(1).map(|row| &row[4..5]).collect();
        assert_eq!(order, "dcba");
    }
}
