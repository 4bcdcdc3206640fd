//! Equal curves get equal arcs: common edges, copies, and the halves of a symmetric outline.

use std::f64::consts::TAU;

use arcwise::kurbo::{Affine, BezPath, CubicBez, ParamCurve, PathSeg, Point, Vec2};
use arcwise::{Fit, Options, Segment, Side, fit_bez_path};
use proptest::prelude::*;

use crate::jobs::kinds;
use crate::measure::{flatten, hausdorff, kinks, point_on, polylines, segments};
use crate::support::*;

const TOLERANCE: f64 = 0.01;

fn fitted(outlines: &[Vec<PathSeg>]) -> Fit {
    let closed = |outline: &Vec<PathSeg>| {
        let mut path = BezPath::from_path_segments(outline.iter().copied());
        path.close_path();
        path
    };
    let fit = fit_bez_path(&outlines.iter().flat_map(closed).collect(), &Options::default()).unwrap();
    for (outline, contour) in outlines.iter().zip(&fit.contours) {
        let drawn: Vec<_> = outline.iter().map(|piece| flatten(&|t| piece.eval(t), TOLERANCE / 200.0)).collect();
        assert!(hausdorff(&drawn, &polylines(&contour.segments, TOLERANCE / 200.0)) <= TOLERANCE);
    }
    fit
}

/// Smooth cubics through all of `points` but the first and the last, which only give directions.
fn through(points: &[Point]) -> Vec<PathSeg> {
    let cubic = |p: &[Point]| CubicBez::new(p[1], p[1] + (p[2] - p[0]) / 6.0, p[2] - (p[3] - p[1]) / 6.0, p[2]).into();
    points.windows(4).map(cubic).collect()
}

/// A smooth loop with these distances from the origin at equal angles, the first on the x axis.
fn blob(radii: &[f64]) -> Vec<PathSeg> {
    let count = radii.len();
    let point = |i: usize| (Vec2::from_angle(TAU * (i % count) as f64 / count as f64) * radii[i % count]).to_point();
    through(&(0..count + 3).map(point).collect::<Vec<_>>())
}

fn facets(outline: &[PathSeg]) -> Vec<PathSeg> {
    let points = outline.iter().flat_map(|piece| (0..16).map(|step| piece.eval(f64::from(step) / 16.0)));
    let points: Vec<Point> = points.chain([outline[0].start()]).collect();
    points.windows(2).map(|pair| line_between(pair[0], pair[1])).collect()
}

fn line_between(start: impl Into<Point>, end: impl Into<Point>) -> PathSeg {
    arcwise::kurbo::Line::new(start.into(), end.into()).into()
}

fn mapped(outline: &[PathSeg], map: Affine) -> Vec<PathSeg> {
    outline.iter().map(|&piece| map * piece).collect()
}

fn reversed(outline: &[PathSeg]) -> Vec<PathSeg> {
    outline.iter().rev().map(PathSeg::reverse).collect()
}

/// As a file with four decimals holds it.
fn rounded(outline: &[PathSeg]) -> Vec<PathSeg> {
    let round = |point: Point| ((point.to_vec2() * 1e4).round() / 1e4).to_point();
    let piece = |piece: &PathSeg| match *piece {
        PathSeg::Cubic(c) => CubicBez::new(round(c.p0), round(c.p1), round(c.p2), round(c.p3)).into(),
        _ => line_between(round(piece.start()), round(piece.end())),
    };
    outline.iter().map(piece).collect()
}

/// How many of `own` are not among `others` after `map`, in either direction and to within `slack`.
fn unmatched(own: &[Segment], map: Affine, others: &[Segment], slack: f64) -> usize {
    let is_image = |a: &Segment, b: &Segment| {
        let meets = |s: f64, t: f64| (map * point_on(a, s)).distance(point_on(b, t)) <= slack;
        meets(0.5, 0.5) && ((meets(0.0, 0.0) && meets(1.0, 1.0)) || (meets(0.0, 1.0) && meets(1.0, 0.0)))
    };
    own.iter().filter(|a| !others.iter().any(|b| is_image(a, b))).count()
}

fn radii(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(16.0..20.0f64, count)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_rounded_copy_gets_the_same_arcs(
        radii in radii(5..9),
        angle in 0.0..TAU,
        start in 0..5usize,
        [is_mirrored, is_reversed, has_corners, is_faceted]: [bool; 4],
    ) {
        let mut original = blob(&radii);
        if has_corners {
            original.splice(..1, [line_between(original[0].start(), (0.0, 0.0)), line_between((0.0, 0.0), original[0].end())]);
        } else if is_faceted {
            original = facets(&original);
        }
        let flip = if is_mirrored { Affine::FLIP_X } else { Affine::IDENTITY };
        let map = Affine::translate((70.3, 11.0)) * Affine::rotate(angle) * flip;
        let mut copy = rounded(&mapped(&if is_reversed { reversed(&original) } else { original.clone() }, map));
        copy.rotate_left(start);
        let fit = fitted(&[rounded(&original), copy]);
        let [first, second] = [0, 1].map(|index| &fit.contours[index].segments);
        prop_assert_eq!(unmatched(first, map, second, 3e-4), 0);
        let corners = if has_corners { 6 } else { 0 };
        prop_assert!(is_faceted || kinks(&fit).len() == corners);
    }

    #[test]
    fn a_smooth_loop_keeps_all_its_axes(
        sector in radii(3..5),
        axes in 1..5usize,
        angle in 0.0..TAU,
        [crosses_at_vertex, is_faceted]: [bool; 2],
    ) {
        // The first axis runs through the first vertex, and the next through a vertex or the middle of a curve.
        let back = sector[1..].iter().rev().skip(usize::from(crosses_at_vertex));
        let period: Vec<f64> = sector.iter().chain(back).copied().collect();
        let outline = blob(&period.repeat(axes));
        let place = Affine::translate((31.0, -7.7)) * Affine::rotate(angle);
        let fit = fitted(&[rounded(&mapped(&if is_faceted { facets(&outline) } else { outline }, place))]);
        let all = segments(&fit);
        for axis in 0..axes {
            let mirror = Affine::reflect((0.0, 0.0), Vec2::from_angle(TAU / 2.0 * axis as f64 / axes as f64));
            prop_assert_eq!(unmatched(&all, place * mirror * place.inverse(), &all, 3e-4), 0);
        }
        prop_assert!(is_faceted || kinks(&fit).is_empty());
    }

    #[test]
    fn an_edge_has_the_same_arcs_on_both_sides_where_one_outline_goes_on_smoothly(
        heights in prop::collection::vec(-3.0..3.0f64, 9),
        ends_inside_a_curve: bool,
    ) {
        let wave = through(&heights.iter().zip(0..).map(|(&y, x)| Point::new(f64::from(10 * x), y)).collect::<Vec<_>>());
        let closed_by = |mut edge: Vec<PathSeg>, y: f64| {
            let [start, end] = [edge[0].start(), edge[edge.len() - 1].end()];
            edge.extend([line_between(end, (end.x, y)), line_between((end.x, y), (start.x, y)), line_between((start.x, y), start)]);
            edge
        };
        let mut shared = wave[1..4].to_vec();
        if ends_inside_a_curve {
            shared.push(wave[4].subsegment(0.0..0.37));
        }
        let fit = fitted(&[closed_by(wave.clone(), 20.0), closed_by(reversed(&shared), -20.0)]);
        prop_assert_eq!(unmatched(&fit.contours[1].segments, Affine::IDENTITY, &fit.contours[0].segments, 1e-7), 3);
        prop_assert_eq!(kinks(&fit).len(), 8);
    }
}

fn outline_of(data: &str) -> Vec<PathSeg> {
    BezPath::from_svg(data).unwrap().segments().collect()
}

#[test]
fn outlines_with_corners_are_symmetric_about_any_axis() {
    let heart = "M0 -20C8 -11 20 -3 20 7C20 20 3 22 0 9C-3 22 -20 20 -20 7C-20 -3 -8 -11 0 -20";
    let arch = "M-15 0C-12 30 12 30 15 0L-15 0";
    let vase = "M5 0C25 10 -5 20 15 30L-15 30C5 20 -25 10 -5 0L5 0";
    for data in [heart, arch, vase] {
        for place in [Affine::IDENTITY, Affine::rotate(0.7).then_translate(Vec2::new(3.0, 40.0))] {
            let all = segments(&fitted(&[mapped(&outline_of(data), place)]));
            assert_eq!(unmatched(&all, place * Affine::FLIP_X * place.inverse(), &all, 1e-7), 0, "{data}");
        }
    }
}

#[test]
fn a_curve_that_is_only_nearly_a_copy_keeps_its_own_tolerance() {
    let original = blob(&[16.0, 19.0, 17.0, 20.0, 18.5]);
    let grown = |step: i32| {
        Affine::translate((50.0 * f64::from(step), 0.0)) * Affine::scale(1.0 + 3e-5 * f64::from(step * step))
    };
    let fit = fitted(&(0..6).map(|step| mapped(&original, grown(step))).collect::<Vec<_>>());
    assert!(kinks(&fit).is_empty());
}

#[test]
fn parts_with_a_common_curve_are_ready_to_cut_on_any_number_of_threads() {
    let tile = |x: i32| {
        let sides = "c-1 4 -6 9 -2 11s9 -3 9 3s-8 6 -7 16h20c-1 -10 7 -10 7 -16s-5 -1 -9 -3s1 -7 2 -11z";
        format!(r#"<path fill="none" stroke="red" d="M{x} 10{sides}"/>"#)
    };
    let file = svg(&[10, 30, 50].map(tile).concat());
    let [(one, report), (three, _)] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| job(&file, |_| {}))
    });
    assert_eq!(one, three);
    assert!(kinds(&report).iter().all(|kind| kind.ends_with(":note")), "{:?}", kinds(&report));
    assert_eq!(report.job.unwrap().parts, 3);
}

#[test]
fn rounded_corners_take_few_arcs_on_one_side() {
    let plate =
        "M60 57C60 58.657 58.657 60 57 60H3C1.343 60 0 58.657 0 57V3C0 1.343 1.343 0 3 0H57C58.657 0 60 1.343 60 3Z";
    for tolerance in [0.3, 0.1, 0.01] {
        let outside = options(|options| (options.tolerance_mm, options.side) = (tolerance, Some(Side::Outside)));
        let fit = arcwise::fit_svg_path(plate, &outside).unwrap();
        assert!(segments(&fit).len() <= 16 && kinks(&fit).is_empty(), "{tolerance}: {}", segments(&fit).len());
    }
}
