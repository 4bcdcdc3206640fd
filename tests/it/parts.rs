//! Parts as data, and as files of their own.

use arcwise::kurbo::{Affine, Line, ParamCurveNearest, Point, Vec2};
use arcwise::{FindingKind, Input, Options, Part, PartEntry, Report};
use proptest::prelude::*;

use crate::support::*;
use crate::table;

struct Split {
    parts: Vec<Part>,
    files: Vec<String>,
    report: Report,
}

impl Split {
    fn new(drawing: &str, change: impl FnOnce(&mut Options)) -> Self {
        let input = Input::from_bytes(drawing).unwrap();
        let mut options = options(change);
        options.split = true;
        options.format.get_or_insert(arcwise::Format::Dxf);
        let job = arcwise::convert(&input, &options).unwrap();
        let files = job.part_files().iter().map(|file| String::from_utf8_lossy(&file.bytes).into_owned()).collect();
        Self { parts: job.parts(), files, report: job.report().clone() }
    }

    fn of(entities: &str) -> Self {
        Self::new(&dxf("", entities), |_| {})
    }

    fn list(&self) -> &[PartEntry] {
        &self.report.job.as_ref().unwrap().part_list
    }

    fn copies(&self) -> Vec<usize> {
        self.list().iter().map(|entry| entry.copies).collect()
    }
}

fn polygon(map: Affine, corners: &[(f64, f64)]) -> String {
    closed_polyline(&corners.iter().map(|&corner| map * Point::from(corner)).collect::<Vec<_>>(), "")
}

fn plate(map: Affine, width: f64, height: f64) -> String {
    polygon(map, &[(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)])
}

fn hole(map: Affine, center: (f64, f64), radius: f64) -> String {
    circle("0", (map * Point::from(center)).into(), radius)
}

fn mark(layer: &str, map: Affine, a: (f64, f64), b: (f64, f64)) -> String {
    line(map * Point::from(a), map * Point::from(b)).replace(" 8 0 ", &format!(" 8 {layer} "))
}

fn at(x: f64, degrees: f64) -> Affine {
    Affine::translate((x, 0.0)) * Affine::rotate(degrees.to_radians())
}

#[test]
fn turned_copies_are_one_part_and_a_mirror_image_is_another() {
    let bracket = |map| polygon(map, &[(0.0, 0.0), (30.0, 0.0), (30.0, 8.0), (8.0, 8.0), (8.0, 20.0), (0.0, 20.0)]);
    let split = Split::of(
        &[at(0.0, 37.0), at(100.0, 0.0), at(200.0, 180.0), at(300.0, 0.0) * Affine::FLIP_X].map(bracket).concat(),
    );
    assert_eq!(split.copies(), [3, 1]);
    let PartEntry { size_mm, area_mm2, cut_length_mm, at, .. } = split.list()[0];
    assert_eq!((size_mm, area_mm2, cut_length_mm, at), ([30.0, 20.0], 336.0, 100.0, [115.0, 10.0]));
}

#[test]
fn a_copy_may_be_drawn_in_other_pieces_and_a_disc_has_no_corner_to_go_by() {
    let in_pieces = loose_lines(&[(50.0, 0.0), (57.0, 0.0), (70.0, 0.0), (70.0, 10.0), (50.0, 10.0), (50.0, 0.0)]);
    assert_eq!(Split::of(&(plate(at(0.0, 0.0), 20.0, 10.0) + &in_pieces)).copies(), [2]);
    let cam = |map| hole(map, (0.0, 0.0), 20.0) + &hole(map, (0.5, 0.0), 1.0) + &hole(map, (0.0, 9.0), 2.0);
    assert_eq!(Split::of(&(cam(at(0.0, 0.0)) + &cam(at(50.0, 111.0)))).copies(), [2]);
}

#[test]
fn a_hole_a_little_wider_or_another_mark_makes_another_part() {
    let coupon = |x, radius| plate(at(x, 0.0), 20.0, 10.0) + &hole(at(x, 0.0), (5.0, 5.0), radius);
    assert_eq!(Split::of(&(coupon(0.0, 1.5) + &coupon(30.0, 1.51))).copies(), [1, 1]);
    let bent = |x, layer| coupon(x, 1.5) + &mark(layer, at(x, 0.0), (12.0, 0.0), (12.0, 10.0));
    assert_eq!(
        Split::of(&[bent(0.0, "BEND_UP"), bent(30.0, "BEND_DOWN"), bent(60.0, "BEND_UP")].concat()).copies(),
        [2, 1]
    );
}

#[test]
fn divided_parts_get_whole_outlines_and_their_share_of_a_mark() {
    let sheet = Affine::IDENTITY;
    let drawing = [
        plate(sheet, 40.0, 10.0),
        line((10.0, -1.0), (10.0, 11.0)),
        hole(sheet, (30.0, 5.0), 1.0),
        mark("etch", sheet, (4.0, 2.0), (24.0, 2.0)),
    ];
    let split = Split::of(&drawing.concat());
    assert_eq!(split.list().iter().map(|entry| entry.holes).collect::<Vec<_>>(), [1, 0]);
    assert_eq!([table::areas(&split.files[0]), table::areas(&split.files[1])], [vec![3.0, 300.0], vec![100.0]]);
    assert!((total_length(&split.files[1]) - 46.0).abs() < 1e-6);

    let halved_ring = hole(sheet, (0.0, 0.0), 20.0) + &hole(sheet, (0.0, 0.0), 10.0);
    let split = Split::of(&(halved_ring + &line((10.0, 0.0), (20.0, 0.0)) + &line((-10.0, 0.0), (-20.0, 0.0))));
    assert_eq!((split.copies(), split.list()[0].holes, split.list()[0].area_mm2.round()), (vec![2], 0, 471.0));
}

#[test]
fn a_tab_stays_a_nested_part_leaves_its_hole_and_a_stray_mark_is_told() {
    let sheet = Affine::IDENTITY;
    let with_tab = loose_lines(&[(21.0, 0.0), (40.0, 0.0), (40.0, 40.0), (0.0, 40.0), (0.0, 0.0), (19.0, 0.0)]);
    let nested = hole(sheet, (20.0, 20.0), 15.0) + &hole(sheet, (20.0, 20.0), 10.0) + &hole(sheet, (20.0, 20.0), 2.0);
    let split = Split::of(&(with_tab + &nested + &mark("etch", sheet, (50.0, 0.0), (60.0, 0.0))));
    assert_eq!(split.parts.iter().filter(|part| part.inside.is_some()).count(), 1);
    assert_eq!(table::paths(&split.files[0]).iter().map(table::Path::is_closed).collect::<Vec<_>>(), [true, false]);
    assert_eq!(table::areas(&split.files[1]), [13.0, 314.0]);
    assert_eq!(
        (findings_of(&split.report, FindingKind::Unread).len(), split.report.left_out["path on no part"]),
        (1, 1)
    );
}

#[test]
fn parts_that_are_too_close_on_the_sheet_are_fine_apart() {
    let pair = dxf("", &(plate(at(0.0, 0.0), 300.0, 10.0) + &plate(at(300.2, 0.0), 300.0, 10.0)));
    let split = Split::new(&pair, |options| {
        options.kerf_mm = Some(1.0);
        options.format = Some(arcwise::Format::Gcode);
        options.machine = Some(arcwise::Machine::GrblLaser);
        (options.feed, options.power) = (Some(600.0), Some(100.0));
        options.bed_mm = Some([310.0, 20.0]);
    });
    assert_eq!((split.copies(), split.report.verdict), (vec![2], Some(arcwise::Verdict::Ready)));
    assert!(split.files[0].contains("X301"), "{}", split.files[0]);
}

#[test]
fn the_command_fills_a_folder_and_tells_of_older_parts() {
    let shop = Shop::with(&[("in/kit.dxf", "kit.dxf")]);
    let line = &shop.run("in/kit.dxf --split --json").json()[0];
    assert_eq!(shop.files("in/kit.arcs"), ["kit-01-x1.dxf", "kit-02-x3.dxf"]);
    assert!(shop.path(line["part_list"][1]["output"].as_str().unwrap()).is_file());
    assert_eq!(shop.run("in --split --to svg -o all --update").status, 0);
    assert_eq!(shop.files("all"), ["kit/kit-01-x1.svg", "kit/kit-02-x3.svg"]);
    assert!(shop.run("in --split --to svg -o all --update").stdout.contains("1 skipped"));

    shop.write("out/kit-02-x2.dxf", "older");
    assert!(shop.run("in/kit.dxf --split -o out").stdout.contains("1 older file"));
    assert!(shop.run("in/kit.dxf --split -o one.dxf").stderr.contains("give -o a folder"));
}

/// A star-shaped outline with arcs, a hole and a mark, from numbers between 0 and 1.
fn star(map: Affine, spokes: &[(f64, f64)]) -> String {
    let vertex = |(index, &(reach, bend)): (usize, &(f64, f64))| {
        let turn = Affine::rotate(std::f64::consts::TAU * index as f64 / spokes.len() as f64);
        let Point { x, y } = map * turn * Point::new(15.0 + 10.0 * reach, 0.0);
        format!(" 10 {x} 20 {y} 42 {}", if bend < 0.3 { 0.0 } else { 0.4 * (bend - 0.6) })
    };
    let vertices: String = spokes.iter().enumerate().map(vertex).collect();
    let outline = format!(" 0 LWPOLYLINE 100 AcDbEntity 8 0 100 AcDbPolyline 90 {} 70 1 {vertices} ", spokes.len());
    outline + &hole(map, (3.0, 0.0), 1.0 + spokes[0].0) + &mark("etch", map, (-4.0, -2.0), (-4.0, 2.0 * spokes[1].0))
}

/// Adds up the material of a file along many rows.
fn sampled_area(file: &str) -> f64 {
    const STEP: f64 = 0.02;
    let paths = table::paths(file);
    let edges: Vec<&[Point]> =
        paths.iter().filter(|path| path.is_closed()).flat_map(|path| path.points.windows(2)).collect();
    let width_at = |y: f64| {
        let crossed = edges.iter().filter(|edge| (edge[0].y > y) != (edge[1].y > y));
        let mut xs: Vec<f64> =
            crossed.map(|edge| edge[0].lerp(edge[1], (y - edge[0].y) / (edge[1].y - edge[0].y)).x).collect();
        xs.sort_by(f64::total_cmp);
        xs.chunks(2).map(|pair| pair[1] - pair[0]).sum::<f64>()
    };
    (0..3000).map(|row| width_at((f64::from(row) + 0.5) * STEP) * STEP).sum()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn split_files_hold_the_job_and_areas_agree_with_sampling(
        kinds in prop::collection::vec(
            (prop::collection::vec((0.0..1.0, 0.0..1.0), 5..9), prop::collection::vec(0.0..360.0, 1..4)),
            1..4,
        )
    ) {
        let place = |row: usize, column: usize, degrees| {
            Affine::translate((0.0, 70.0 * row as f64)) * at(70.0 * column as f64, degrees)
        };
        let mut entities = String::new();
        for (row, (spokes, turns)) in kinds.iter().enumerate() {
            entities.extend(turns.iter().enumerate().map(|(column, &turn)| star(place(row, column, turn), spokes)));
        }
        let split = Split::of(&entities);
        let (whole, _) = job(dxf("", &entities), |_| {});
        prop_assert_eq!(split.list().len(), kinds.len());

        let paths = table::paths(&whole);
        let drawn: Vec<Line> =
            paths.iter().flat_map(|path| path.points.windows(2)).map(|ends| Line::new(ends[0], ends[1])).collect();
        let mut length = 0.0;
        for (entry, file) in split.list().iter().zip(&split.files) {
            let row = (entry.at[1] / 70.0).round() as usize;
            prop_assert_eq!(entry.copies, kinds[row].1.len());
            prop_assert!((sampled_area(file) - entry.area_mm2).abs() < 0.1, "{} {entry:?}", sampled_area(file));
            length += total_length(file) * entry.copies as f64;

            // Put back where its entry says, the file is the job's own geometry.
            let corner = Point::new(entry.at[0], entry.at[1]) - Vec2::new(entry.size_mm[0], entry.size_mm[1]) / 2.0;
            for point in table::paths(file).into_iter().flat_map(|path| path.points).step_by(20) {
                let distance = |edge: &Line| edge.nearest(point + corner.to_vec2(), 1e-9).distance_sq.sqrt();
                prop_assert!(drawn.iter().any(|edge| distance(edge) < 0.001));
            }
        }
        prop_assert!((length - total_length(&whole)).abs() < 0.01);
        for part in &split.parts {
            prop_assert!((part.area_mm2 - split.list()[part.entry].area_mm2).abs() < 0.01);
            prop_assert!(!part.outline.clockwise && part.holes[0].clockwise && part.marks.len() == 1);
        }
    }
}
