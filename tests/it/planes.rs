//! A sketch in another plane is laid flat, and a model's views are seen through their viewports.

use arcwise::kurbo::Point;
use arcwise::{FindingKind, Report, Segment};

use crate::support::*;

fn wire(corners: &[[f64; 3]]) -> String {
    let line = |([x, y, z], [u, v, w]): (&[f64; 3], &[f64; 3])| {
        format!(" 0 LINE 8 0 10 {x:.4} 20 {y:.4} 30 {z:.4} 11 {u:.4} 21 {v:.4} 31 {w:.4} ")
    };
    corners.iter().zip(corners.iter().cycle().skip(1)).map(line).collect()
}

/// 80 along x and 40 along z.
fn upright_plate() -> String {
    wire(&[[0.0, 7.0, 0.0], [80.0, 7.0, 0.0], [80.0, 7.0, 40.0], [0.0, 7.0, 40.0]])
}

/// The same hole, 20 from the plate's end at x = 0, drawn from either side.
const FROM_FRONT: &str = " 0 CIRCLE 8 0 10 20 20 10 30 -7 40 5 210 0 220 -1 230 0 ";
const FROM_BACK: &str = " 0 CIRCLE 8 0 10 -20 20 10 30 7 40 5 210 0 220 1 230 0 ";

/// From the bottom left corner.
fn hole(file: String) -> (Point, Report) {
    let (text, report) = job(file, |options| options.to_origin = true);
    let centers = dxf_segments(&text).into_iter().filter_map(|segment| match segment {
        Segment::Circle { center, .. } => Some(center.round()),
        _ => None,
    });
    let [center] = centers.collect::<Vec<_>>()[..] else { panic!("there is not just one hole") };
    (center, report)
}

#[test]
fn a_sketch_is_seen_from_the_side_that_it_was_drawn_from() {
    let text_from_back = " 0 TEXT 8 0 10 0 20 -9 30 7 40 3 1 A 210 0 220 1 230 0 ";
    for (more, x, side) in [
        (FROM_FRONT.to_string(), 20.0, "the front"),
        (FROM_BACK.to_string(), 60.0, "the back"),
        (format!("{FROM_BACK}{FROM_FRONT}"), 20.0, "the front"),
        (format!("{FROM_FRONT}{text_from_back}"), 60.0, "the back"),
    ] {
        let (center, report) = hole(dxf("", &(upright_plate() + &more)));
        assert_size(&report, [80.0, 40.0]);
        assert_eq!(center, Point::new(x, 10.0));
        let [finding] = findings_of(&report, FindingKind::NotFlat)[..] else { panic!("{:?}", report.findings) };
        assert!(finding.detail.as_ref().unwrap().contains(side));
    }
}

#[test]
fn a_slanted_sketch_keeps_its_true_size_unless_it_is_projected() {
    let (sine, cosine) = 0.7f64.sin_cos();
    let top = |x: f64| [x, 40.0 * cosine, 40.0 * sine];
    let file = dxf("", &wire(&[[0.0; 3], [80.0, 0.0, 0.0], top(80.0), top(0.0)]));
    assert_size(&job(&file, |_| {}).1, [80.0, 40.0]);
    assert!(warns(&convert(&file, |_| {}).1, "laid flat in a new file"));
    assert_size(&job(&file, |options| options.project = true).1, [80.0, 40.0 * cosine]);
}

#[test]
fn what_lies_in_several_planes_is_not_laid_flat() {
    let (_, report) = job(dxf("", &(upright_plate() + &line((0.0, 50.0), (80.0, 50.0)))), |_| {});
    assert!(!warns(&report, "laid flat") && !findings_of(&report, FindingKind::NotFlat).is_empty());
}

#[test]
fn the_view_of_a_plate_s_face_is_its_part_and_the_other_views_are_left_out() {
    let face = upright_plate() + FROM_FRONT;
    let edge = wire(&[[80.0, 4.0, 0.0], [80.0, 7.0, 0.0], [80.0, 7.0, 40.0], [80.0, 4.0, 40.0]]);
    let blocks = block("FACE", &face) + &block("EDGE", &edge) + &block("SLANT", &face);
    let view = |name: &str, handle: &str, window: &str, direction: &str| {
        format!(
            " 0 ACDBVIEWREPBLOCKREFERENCE 330 1F 8 0 2 {name} 10 -900 20 0 330 {handle} \
             0 VIEWPORT 5 {handle} 67 1 {window} 41 25 45 50 17 -860 27 5 37 20 {direction} "
        )
    };
    let views = view("EDGE", "A1", "10 150 20 100 40 6", "16 1 26 0 36 0")
        + &view("FACE", "A2", "10 50 20 100 40 45", "16 0 26 1 36 0 51 180")
        + &view("SLANT", "A3", "10 150 20 30 40 45", "16 1 26 -1 36 1");
    let file = dxf(&blocks, &views);
    let (center, report) = hole(file.clone());
    assert_size(&report, [80.0, 40.0]);
    // From the back, and then upside down.
    assert_eq!(center, Point::new(20.0, 30.0));
    assert!(findings_of(&report, FindingKind::NotFlat).is_empty());

    let shop = Shop::with(&[]);
    shop.write("a.dxf", file);
    let fix = findings_of(&report, FindingKind::Annotation)[0].fix.as_ref().unwrap().join(" ");
    assert_eq!(shop.run(&format!("a.dxf -o b.dxf --cut-ready --json {fix}")).json()[0]["parts"], 3);
}

#[test]
fn the_symbol_of_a_thread_is_not_cut() {
    let thread = " 0 ARC 8 Visible_Narrow 10 20 20 10 30 -7 40 6 210 0 220 -1 230 0 50 280 51 190 ";
    let (_, report) = hole(dxf("", &(upright_plate() + FROM_FRONT + thread)));
    assert_eq!((report.arcs, findings_of(&report, FindingKind::Annotation).len()), (0, 1));
}
