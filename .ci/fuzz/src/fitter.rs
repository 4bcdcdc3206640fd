//! Splines on a coarse grid, where cusps, repeats and overlaps are common, with every method and option.

#![no_main]

use arcwise::kurbo::Point;
use arcwise::{Effort, Method, Options, Polylines, Segment, Side};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [degree, method, flags, scale, rest @ ..] = bytes else { return };
    let has = |bit: u8| flags & (1 << bit) != 0;
    let step = [1e-5, 1e-3, 0.02, 0.5][usize::from(scale % 4)];
    let rows = rest.as_chunks::<3>().0.iter().take(24);
    let mut points: Vec<Point> =
        rows.clone().map(|&[x, y, _]| Point::new(f64::from(x) * step, f64::from(y) * step)).collect();
    let mut weights: Vec<f64> =
        rows.map(|&[.., weight]| if has(0) { 1.1f64.powi(i32::from(weight % 64)) } else { 1.0 }).collect();
    if has(1) && !points.is_empty() {
        points.push(points[0]);
        weights.push(1.0);
    }
    let mut options = Options::default();
    options.method = Method::ALL.get(usize::from(method % 12)).copied().unwrap_or(Method::Fewest);
    options.keep_end_tangents = has(2);
    options.polylines = has(3).then_some(Polylines::Smooth);
    options.side = (has(4) && options.method == Method::Fewest).then_some(Side::Inside);
    (options.min_length_mm, options.max_radius_mm) = (has(5).then_some(0.5), has(6).then_some(50.0));
    options.effort = if has(7) { Effort::Quick } else { Effort::Normal };
    options.corner_angle = [20.0, 0.0, 60.0, 170.0][usize::from(scale / 4 % 4)];
    options.restore = scale & 16 != 0 && options.polylines.is_none();
    options.denoise_mm = (scale & 32 != 0).then_some(4.0 * step.max(0.01));
    let Ok(fit) = arcwise::fit_nurbs(usize::from(1 + degree % 7), &points, &weights, &[], &options) else { return };

    assert!(fit.deviation <= options.tolerance_mm, "{}", fit.deviation);
    for contour in &fit.contours {
        assert!((1..20_000).contains(&contour.segments.len()), "{} segments", contour.segments.len());
        let ends = contour.segments.iter().filter_map(|segment| match *segment {
            Segment::Line { start, end }
            | Segment::Arc { start, end, .. }
            | Segment::Conic { points: [start, _, end], .. } => Some([start, end]),
            _ => None,
        });
        let ends: Vec<[Point; 2]> = ends.collect();
        assert!(ends.windows(2).all(|pair| pair[0][1].distance(pair[1][0]) < 1e-7), "a gap in {ends:?}");
    }
});
