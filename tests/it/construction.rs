//! What makes the verdict true for any drawing: words, sizes and neighbours change only what they are about.

use arcwise::kurbo::Point;
use arcwise::{FindingKind, Options, Report, Role, Severity, Verdict};
use proptest::prelude::*;

use crate::cleanup::square_polyline;
use crate::measure::signed_distance;
use crate::sheets::Dice;
use crate::support::*;
use crate::table::paths;

/// Plates in a row, with holes, engravings, scores and slits. Each outline comes with a point of it, y up.
fn random_plates(seed: u64) -> (String, Vec<Point>) {
    let mut dice = Dice(seed);
    let (mut body, mut places) = (String::new(), Vec::new());
    for plate in 0..dice.between(1.0, 4.0) as u32 {
        let x = f64::from(plate * 70 + 5);
        let mut add = |element: String, (along, down): (f64, f64)| {
            body += &element;
            places.push(Point::new(x + along, 1000.0 - down));
        };
        add(format!(r#"<rect x="{x}" y="5" width="60" height="60" rx="4" stroke="red"/>"#), (30.0, 5.0));
        let kinds = [
            (format!(r#"<circle cx="{}" cy="15" r="3" stroke="red"/>"#, x + 10.0), (13.0, 15.0)),
            (format!(r#"<path d="M{} 12h14l-7 12z" fill="black"/>"#, x + 30.0), (37.0, 12.0)),
            (format!(r#"<path d="M{} 35l10 6 10-6" stroke="blue"/>"#, x + 8.0), (18.0, 41.0)),
            (format!(r#"<path d="M{} 55h20" stroke="red"/>"#, x + 8.0), (18.0, 55.0)),
            (format!(r#"<rect x="{}" y="40" width="12" height="15" stroke="green"/>"#, x + 40.0), (46.0, 40.0)),
        ];
        kinds.into_iter().filter(|_| dice.chance(0.6)).for_each(|(element, place)| add(element, place));
    }
    (body, places)
}

fn page(body: &str) -> String {
    let start = r#"<svg xmlns="http://www.w3.org/2000/svg" width="1000mm" height="1000mm" viewBox="0 0 1000 1000">"#;
    format!(r#"{start}<g fill="none" stroke-width="0.1">{body}</g></svg>"#)
}

fn roles_at((text, report): &(String, Report), places: &[Point]) -> Vec<Role> {
    let (paths, marks) = (paths(text), report.job.as_ref().unwrap().marks);
    let role = |&place: &Point| match paths.iter().position(|path| signed_distance(place, &path.points).abs() < 0.02) {
        None => Role::Skip,
        Some(position) if position < marks => Role::Mark,
        Some(_) => Role::Cut,
    };
    places.iter().map(role).collect()
}

fn figures(report: &Report) -> (usize, usize, usize, i64, Option<Verdict>) {
    let job = report.job.as_ref().unwrap();
    (job.parts, job.contours, job.marks, (job.cut_length_mm * 10.0).round() as i64, report.verdict)
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn the_role_of_one_outline_changes_no_other(seed: u64, chosen: prop::sample::Index, role in 0..3usize) {
        let (body, places) = random_plates(seed);
        let (chosen, role) = (chosen.index(places.len()), [Role::Cut, Role::Mark, Role::Skip][role]);
        prop_assume!(places.len() > 1);
        let mut expected = roles_at(&job(page(&body), |_| {}), &places);
        expected[chosen] = role;
        let word = format!("at:{}/{}", places[chosen].x, places[chosen].y);
        prop_assert_eq!(roles_at(&job(page(&body), |options| options.roles = vec![(role, word)]), &places), expected);
    }

    #[test]
    fn a_width_and_the_scale_that_gives_it_make_one_job(seed: u64, scale in 0.2..8.0f64) {
        let file = page(&random_plates(seed).0);
        let (_, scaled) = job(&file, |options| options.scale = Some(scale));
        let width = job(&file, |_| {}).1.size_mm[0] * scale;
        prop_assert_eq!(figures(&job(&file, |options| options.width_mm = Some(width)).1), figures(&scaled));
    }

    #[test]
    fn a_distant_part_changes_nothing_for_the_rest(seed: u64, x in 500.0..900.0f64) {
        let (body, places) = random_plates(seed);
        let distant = format!(r#"<circle cx="{x}" cy="800" r="40" stroke="red"/>"#);
        let [alone, together] = [body.clone(), body + &distant].map(|body| job(page(&body), |_| {}));
        prop_assert_eq!(roles_at(&together, &places), roles_at(&alone, &places));
        prop_assert_eq!(figures(&together.1).0, figures(&alone.1).0 + 1);
        prop_assert_eq!(together.1.verdict, alone.1.verdict);
    }

    #[test]
    fn a_job_that_is_read_again_is_the_same_job(seed: u64, is_svg: bool) {
        let format = if is_svg { arcwise::Format::Svg } else { arcwise::Format::Dxf };
        let as_job = |options: &mut Options| (options.cut_ready, options.format) = (true, Some(format));
        let (text, first) = convert(page(&random_plates(seed).0), as_job);
        let (first, second) = (figures(&first), figures(&convert(text, as_job).1));
        prop_assert_eq!((first.0, first.1, first.2, first.3), (second.0, second.1, second.2, second.3));
    }
}

#[test]
fn the_verdict_names_what_it_assumes_until_the_user_has_said_it() {
    let file = dxf("", &(square_polyline(0.0, 0.0, 50.0) + &line((10.0, 10.0), (40.0, 10.0))));
    let (_, report) = job(&file, |_| {});
    assert!(report.to_string().contains("ready to cut, if the open paths go through"), "{report}");
    let (_, told) = job(&file, |options| options.cut = vec![":open".into()]);
    assert_eq!(told.assumes, Some(Vec::new()));
}

#[test]
fn the_word_of_a_finding_chooses_its_outline_after_a_change_of_size() {
    let file = dxf("", &(square_polyline(0.0, 0.0, 50.0) + &circle("0", (25.0, 25.0), 0.4)));
    let sized = |options: &mut Options| (options.width_mm, options.min_hole_mm) = (Some(100.0), Some(3.0));
    let word = findings_of(&job(&file, sized).1, FindingKind::SmallHole)[0].word.clone().unwrap();
    let (text, report) = job(&file, |options| {
        sized(options);
        options.skip = vec![word];
    });
    assert_eq!((crate::table::areas(&text), report.verdict), (vec![10_000.0], Some(Verdict::Ready)));
}

#[test]
fn a_grid_with_many_crossings_on_each_line_has_all_its_tiles() {
    let lines = |at: f64| line((at, 0.0), (at, 400.0)) + &line((0.0, at), (400.0, at));
    let grid: String = (0..=40).map(|step| lines(f64::from(step * 10))).collect();
    assert_eq!(check(dxf("", &grid)).parts, 1600);
}

#[test]
fn a_plate_on_a_layer_called_sheet_metal_keeps_its_outline() {
    let plate = square_polyline(0.0, 0.0, 80.0).replace(" 8 0 ", " 8 Sheet_Metal ");
    let (_, report) = job(dxf("", &(plate + &circle("Holes", (20.0, 20.0), 4.0))), |_| {});
    assert_eq!(report.job.map(|job| (job.parts, job.contours)), Some((1, 2)));
}

#[test]
fn parts_that_overlap_by_a_slip_have_a_common_edge() {
    let (_, report) = job(dxf("", &(square_polyline(0.0, 0.0, 30.0) + &square_polyline(29.97, 5.0, 20.0))), |_| {});
    assert_eq!((report.job.unwrap().parts, report.verdict), (2, Some(Verdict::Ready)));
}

#[test]
fn a_second_kerf_and_one_that_is_meant_in_inches_are_warnings() {
    let warns_of_kerf = |report: &Report| {
        findings_of(report, FindingKind::Kerf).into_iter().any(|finding| finding.severity == Severity::Warning)
    };
    let file = dxf("", &square_polyline(0.0, 0.0, 50.0));
    let (text, first) = job(&file, |options| options.kerf_mm = Some(0.2));
    assert!(!warns_of_kerf(&first) && warns_of_kerf(&job(text, |options| options.kerf_mm = Some(0.2)).1));
    assert_eq!(job(&file, |options| options.kerf_mm = Some(0.006)).1.verdict, Some(Verdict::Look));
}

#[test]
fn many_gaps_of_one_width_are_taken_as_tabs() {
    let sides = (0..6).map(|step| f64::from(step * 10)).map(|x| line((x + 0.5, 0.0), (x + 10.0, 0.0)));
    let rest = loose_lines(&[(60.0, 0.0), (60.0, 40.0), (-10.0, 40.0), (-10.0, 0.0), (0.0, 0.0)]);
    let (_, report) = job(dxf("", &(sides.collect::<String>() + &rest)), |_| {});
    assert_eq!(
        (report.verdict, report.assumes.unwrap()),
        (Some(Verdict::Ready), vec!["the gaps are holding tabs".into()])
    );
}

#[test]
fn a_small_loop_across_an_edge_is_a_notch_and_no_part() {
    let (_, report) = job(dxf("", &(square_polyline(0.0, 0.0, 80.0) + &square_polyline(77.0, 30.0, 6.0))), |_| {});
    assert_eq!(report.verdict, Some(Verdict::Look));
    assert_eq!(report.assumes.unwrap(), ["the loops across edges are notches"]);
    assert_eq!(report.job.unwrap().parts, 1);
}

#[test]
fn closing_gaps_closes_both_ends_of_a_path_that_leans_on_a_part() {
    let ear = loose_lines(&[(30.6, 5.0), (45.0, 5.0), (45.0, 25.0), (30.6, 25.0)]);
    let (_, report) =
        job(dxf("", &(square_polyline(0.0, 0.0, 30.0) + &ear)), |options| options.close_gaps_mm = Some(0.61));
    assert_eq!((report.verdict, report.cleanup.gaps_closed), (Some(Verdict::Ready), 2));
}

#[test]
fn a_coarse_tolerance_closes_no_hole() {
    let [fine, coarse] = [0.01, 50.0].map(|tolerance| {
        crate::table::areas(&job(fixture_bytes("bracket.svg"), |options| options.tolerance_mm = tolerance).0)
    });
    let sorted = |areas: Vec<f64>| {
        let mut sizes: Vec<f64> = areas.into_iter().map(f64::abs).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    };
    assert_eq!(fine.len(), coarse.len());
    assert!(sorted(fine).into_iter().zip(sorted(coarse)).all(|(fine, coarse)| (coarse / fine - 1.0).abs() < 0.25));
}
