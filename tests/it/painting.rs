//! A job of fills has its material where the picture is black.

use std::f64::consts::PI;

use arcwise::kurbo::{Affine, Point, Vec2};
use arcwise::{Error, Options, Report};
use proptest::prelude::*;
use resvg::tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Transform};

use crate::jobs::kinds;
use crate::support::*;
use crate::table::{areas, paths};

/// The side of the page when it is rendered, in pixels.
const PIXELS: u32 = 400;
/// Smoothing shades a pixel on an edge, and more so where two fills meet in it, but never by this much of 255.
const PLAINLY_DIFFERENT: u8 = 160;

/// A subpath, as commands with their points.
type Subpath = Vec<(String, Vec<Point>)>;

fn polygon(corners: &[Point]) -> Subpath {
    vec![("M".into(), corners.to_vec())]
}

fn rectangle(corner: Point, size: Vec2) -> Subpath {
    polygon(&[corner, corner + (size.x, 0.0), corner + size, corner + (0.0, size.y)])
}

fn disc(center: Point, radius: f64) -> Subpath {
    // In quarters, as rounding the ends of a half circle moves its middle a long way.
    let point = |quarter: i32| center + Vec2::from_angle(f64::from(quarter) * PI / 2.0) * radius;
    let arcs = (1..=4).map(|quarter| (format!("A{radius} {radius} 0 0 1 "), vec![point(quarter)]));
    polygon(&[point(0)]).into_iter().chain(arcs).collect()
}

fn cubics(points: &[Point]) -> Subpath {
    vec![("M".into(), vec![points[0]]), ("C".into(), [&points[1..], &points[..1]].concat())]
}

/// A "P" as a font has it: a stem, and a bowl of quadratic curves with its counter, which overlap.
fn letter(foot: Point, size: f64) -> Vec<Subpath> {
    let at = |&(x, y): &(f64, f64)| foot + Vec2::new(x, y) * size / 4.0;
    let bowl = |points: [(f64, f64); 5]| {
        vec![("M".into(), vec![at(&points[0])]), ("Q".into(), points[1..].iter().map(at).collect())]
    };
    vec![
        rectangle(foot, Vec2::new(size / 4.0, 1.5 * size)),
        bowl([(0.5, 0.0), (4.0, 0.0), (4.0, 2.0), (4.0, 4.0), (0.5, 4.0)]),
        bowl([(1.0, 3.0), (3.0, 3.0), (3.0, 2.0), (3.0, 1.0), (1.0, 1.0)]),
    ]
}

/// Everything lies on a coarse grid, so that edges often coincide and circles touch.
fn shape() -> impl Strategy<Value = Vec<Subpath>> {
    let place = || (7..13, 7..13).prop_map(|(x, y)| Point::new(5.0 * f64::from(x), 5.0 * f64::from(y)));
    let size = || (1..4).prop_map(|steps| 5.0 * f64::from(steps));
    prop_oneof![
        (place(), size(), size()).prop_map(|(corner, x, y)| vec![rectangle(corner, Vec2::new(x, y))]),
        (place(), size()).prop_map(|(center, radius)| vec![disc(center, radius)]),
        (place(), size()).prop_map(|(center, radius)| vec![disc(center, radius + 5.0), disc(center, radius)]),
        prop::collection::vec(place(), 3..7).prop_map(|corners| vec![polygon(&corners)]),
        prop::collection::vec(place(), 6).prop_map(|points| vec![cubics(&points)]),
        (place(), size()).prop_map(|(foot, size)| letter(foot, size)),
    ]
}

fn path_data(subpaths: &[Subpath], degrees: f64, digits: usize) -> String {
    let turn = Affine::rotate_about(degrees.to_radians(), Point::new(50.0, 50.0));
    let point = |&point: &Point| format!("{:.digits$} {:.digits$}", (turn * point).x, (turn * point).y);
    let command = |(name, points): &(String, Vec<Point>)| {
        format!("{name}{}", points.iter().map(point).collect::<Vec<_>>().join(" "))
    };
    subpaths.iter().map(|subpath| subpath.iter().map(command).collect::<String>() + "Z").collect()
}

fn picture() -> impl Strategy<Value = String> {
    let fills = prop::collection::vec((shape(), prop::bool::weighted(0.3), any::<bool>()), 2..8);
    let degrees = prop::sample::select(vec![0.0, 15.0, 17.3, 45.0]);
    (fills, degrees, 3..7usize).prop_map(|(fills, degrees, digits)| {
        let element = |(subpaths, is_white, is_even_odd): &(Vec<Subpath>, bool, bool)| {
            let color = if *is_white { "#fff" } else { "#000" };
            let rule = if *is_even_odd { "evenodd" } else { "nonzero" };
            format!(r#"<path fill="{color}" fill-rule="{rule}" d="{}"/>"#, path_data(subpaths, degrees, digits))
        };
        // With this in a corner, the picture is never blank or all white.
        svg(&(r#"<path d="M1 1h3v3H1Z"/>"#.to_string() + &fills.iter().map(element).collect::<String>()))
    })
}

fn white_page() -> Pixmap {
    let mut page = Pixmap::new(PIXELS, PIXELS).unwrap();
    page.fill(Color::WHITE);
    page
}

fn rendered(picture: &str) -> Pixmap {
    let tree = tree(picture);
    let scale = PIXELS as f32 / tree.size().width();
    let mut page = white_page();
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut page.as_mut());
    page
}

/// What lies inside an odd number of the job's cuts.
fn material(job: &str) -> Pixmap {
    let mut cuts = PathBuilder::new();
    for path in paths(job) {
        assert!(path.is_closed());
        cuts.move_to(path.points[0].x as f32, path.points[0].y as f32);
        path.points.iter().for_each(|point| cuts.line_to(point.x as f32, point.y as f32));
        cuts.close();
    }
    let scale = PIXELS as f32 / 100.0;
    let onto_page = Transform::from_row(scale, 0.0, 0.0, -scale, 0.0, PIXELS as f32);
    let mut page = white_page();
    page.fill_path(&cuts.finish().unwrap(), &Paint::default(), FillRule::EvenOdd, onto_page, None);
    page
}

fn welded(picture: &str) -> (String, Report) {
    // A sliver beside the other shapes would be taken for a guide line.
    job(picture, |options| (options.weld, options.cut) = (true, vec![":annotation".into()]))
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_material_is_what_resvg_paints_black(picture in picture()) {
        let (text, report) = welded(&picture);
        let pages = [rendered(&picture), material(&text)];
        let pixels = pages[0].pixels().iter().zip(pages[1].pixels());
        let wrong = pixels.filter(|(a, b)| a.red().abs_diff(b.red()) > PLAINLY_DIFFERENT).count();
        prop_assert_eq!(wrong, 0);
        prop_assert!(kinds(&report).iter().all(|kind| !kind.ends_with("error")), "{:?}", kinds(&report));
    }
}

/// The sizes of the job's loops, smallest first, and its findings.
fn outcome(body: &str, weld: bool) -> (Vec<f64>, Vec<String>) {
    let (text, report) = job(svg(body), |options| options.weld = weld);
    let mut sizes: Vec<f64> = areas(&text).into_iter().map(f64::abs).collect();
    sizes.sort_by(f64::total_cmp);
    (sizes, kinds(&report))
}

#[track_caller]
fn assert_cuts(body: &str, weld: bool, sizes: &[f64]) {
    assert_eq!(outcome(body, weld), (sizes.to_vec(), Vec::new()), "{body}");
}

const PLATE: &str = r#"<path d="M10 10h60v60H10Z"/>"#;
const KNOCK_OUT: &str = r#"<path d="M20 20h40v40H20Z" fill="white"/>"#;

#[test]
fn white_erases_what_lies_below_it() {
    let bite = r#"<path d="M60 30h20v10H60Z" fill="white"/>"#;
    let bridge = r#"<path d="M15 38h50v4H15Z"/>"#;
    let island = r#"<path d="M30 30h9v9h-9Z"/>"#;
    let mask = r#"<path d="M5 5h80v80H5ZM30 30v9h9v-9Z" fill="white"/>"#;
    for weld in [false, true] {
        assert_cuts(&[PLATE, mask].concat(), weld, &[81.0]);
        assert_cuts(&[PLATE, bite].concat(), weld, &[3500.0]);
        assert_cuts(&[PLATE, KNOCK_OUT, bridge].concat(), weld, &[720.0, 720.0, 3600.0]);
        let with_island = outcome(&[PLATE, KNOCK_OUT, island].concat(), weld);
        assert_eq!(with_island, (vec![81.0, 1600.0, 3600.0], vec!["island:warning".into()]));
    }
    let crescent = svg(r#"<circle cx="40" cy="40" r="25"/><circle cx="55" cy="40" r="20" fill="white"/>"#);
    let report = job(crescent, |_| {}).1;
    assert!(report.lines == 0 && report.arcs <= 4 && report.deviation_mm < 1e-4);
}

#[test]
fn white_over_nothing_may_be_the_part() {
    let beside = r#"<path d="M80 80h9v9h-9Z"/>"#;
    assert_cuts(KNOCK_OUT, true, &[1600.0]);
    assert_cuts(&[KNOCK_OUT, beside].concat(), false, &[81.0, 1600.0]);
    assert_cuts(&[KNOCK_OUT, beside].concat(), true, &[81.0]);
}

#[test]
fn what_vanishes_wholly_is_kept_and_named_unless_the_picture_is_taken_literally() {
    let crossing = r#"<path d="M20 20h10v10H20Z"/><path d="M25 25h10v10H25Z"/>"#;
    let stroke = r#"<path d="M30 30h9v9h-9Z" fill="none" stroke="red"/>"#;
    let beside = r#"<path d="M80 80h5v5h-5Z" fill="none" stroke="red"/>"#;
    for (parts, hidden, shown) in [
        ([KNOCK_OUT, PLATE, ""], 1600.0, 3600.0),
        ([PLATE, crossing, ""], 175.0, 3600.0),
        ([stroke, KNOCK_OUT, beside], 81.0, 25.0),
    ] {
        let sizes = vec![f64::min(hidden, shown), f64::max(hidden, shown)];
        assert_eq!(outcome(&parts.concat(), false), (sizes, vec!["covered:warning".into()]));
        assert_cuts(&parts.concat(), true, &[shown]);
    }
}

#[test]
fn a_colour_hides_those_below_it_and_is_cut_round_once() {
    let red = |data: &str| format!(r#"{PLATE}<path d="{data}" fill="red"/>"#);
    assert_cuts(&red("M30 30h9v9h-9Z"), false, &[81.0, 3600.0]);
    assert_eq!(outcome(&red("M60 30h20v10H60Z"), false).0, [200.0, 3500.0]);
}

#[test]
fn white_marks_erase_only_marks_and_white_cuts_only_cuts() {
    let bite = r#"<path d="M60 30h20v10H60Z" fill="white"/>"#;
    assert_eq!(outcome(&format!(r#"{PLATE}<g id="engrave">{bite}</g>"#), false).0, [200.0, 3600.0]);
    assert_eq!(outcome(&format!(r#"<g id="engrave">{PLATE}</g>{bite}"#), false).0, [200.0, 3600.0]);
    assert_eq!(outcome(&format!(r#"<g id="engrave">{PLATE}{bite}</g>"#), false).0, [3500.0]);
}

#[test]
fn frames_that_overlap_are_welded_and_those_that_touch_are_not() {
    let frame = |x: i32, y: i32| format!(r#"<path d="M{x} {y}h20v20h-20Zm2 2v16h16v-16Z"/>"#);
    assert_cuts(&(frame(10, 10) + &frame(20, 20)), false, &[36.0, 192.0, 192.0, 700.0]);
    assert_eq!(outcome(&(frame(10, 10) + &frame(30, 10)), false).0, [256.0, 256.0, 400.0, 400.0]);
    assert_eq!(outcome(r#"<path d="M0 0h9v9H0ZM9 0h9v9H9Z"/>"#, false).0, [81.0, 81.0]);
}

#[test]
fn seams_within_the_tolerance_close_and_wider_ones_stay() {
    let pair = |gap: f64| format!(r#"<path d="M10 10h10v10H10Z"/><path d="M{} 12h10v10h-10Z"/>"#, 20.0 + gap);
    for gap in [-1e-3, 0.0, 1e-6, 1e-3, 0.009] {
        assert_cuts(&pair(gap), true, &[200.0]);
        assert!((total_length(&welded(&svg(&pair(gap))).0) - 64.0).abs() < 0.05, "{gap}");
    }
    assert_eq!(outcome(&pair(0.05), true).0, [100.0, 100.0]);
    let flush = format!(r#"{PLATE}<path d="M10.001 0h30v69.999h-30Z" fill="white"/>"#);
    assert_cuts(&flush, false, &[1800.0]);
}

#[test]
fn lines_drawn_as_slivers_are_cut_once() {
    let sides = r#"<path d="M10 10H90V10.001H10ZM90 10V50H90.001V10ZM10 50H90V50.001H10ZM10 10V50H10.001V10Z"/>"#;
    assert_cuts(sides, false, &[3200.0]);
    assert_cuts(&format!(r#"{sides}<path d="M10 80h9v9h-9Z"/>"#), true, &[81.0, 3200.0]);
}

#[cfg(feature = "text")]
#[test]
fn text_is_painted_in_its_turn() {
    let text = r#"<text x="10" y="50" font-size="40">l</text>"#;
    let band = r#"<path d="M0 35h50v2H0Z" fill="white"/>"#;
    let (_, report) = job(svg(&[text, band].concat()), |_| {});
    assert_eq!(report.job.unwrap().parts, 2);
}

fn sunburst(bars: u32) -> String {
    let bar = |index| {
        format!(r#"<path d="M-40-.1h80v.2h-80Z" transform="rotate({})"/>"#, f64::from(180 * index) / f64::from(bars))
    };
    svg(&(0..bars).map(bar).collect::<String>())
}

#[test]
fn a_sunburst_is_one_part_up_to_the_limit_on_crossings() {
    let report = welded(&sunburst(60)).1;
    assert_eq!((report.lines, report.job.unwrap().contours), (360, 1));
    let options: Options = options(|options| options.weld = true);
    let refusal = arcwise::convert_bytes(sunburst(3000).as_bytes(), &options).map(|_| ()).unwrap_err();
    assert!(matches!(&refusal, Error::Limit(words) if words.contains("crossings") && words.contains("near (")));
}

#[test]
fn a_detailed_clip_cuts_each_of_many_shapes() {
    let corners: String =
        regular_polygon(200, 30.0).iter().map(|corner| format!("{} {} ", corner.x + 50.0, corner.y + 50.0)).collect();
    let tile = |index: i32| format!(r#"<path d="M{} {}h5v5h-5Z"/>"#, index % 20 * 5, index / 20 * 5);
    let tiles: String = (0..400).map(tile).collect();
    let body = format!(r#"<clipPath id="c"><path d="M{corners}Z"/></clipPath><g clip-path="url(#c)">{tiles}</g>"#);
    assert_cuts(&body, true, &[(100.0 * 900.0 * (PI / 100.0).sin()).round()]);
}
