//! Runs of short lines: followed as drawn, or taken as samples of a curve.

use arcwise_geom::{ArcSeg, Band, Bezier, Piece, Pose, Track, blended_cubic, deviation, sample_tangents};
use kurbo::Vec2;

use super::curves::fit_curves;
use super::flat_arcs::without_flat_arcs;
use super::{fewest, mirrored, park, single, symmetric};
use crate::choices::Method;
use crate::run::{BESIDE_FITTED, End, Hold, Run, Shape};
use crate::settings::FitSettings;
use crate::spline::{Spline, Step};

/// Arcs within tolerance of the polygon, if any follow it.
pub fn fit_facets(run: &Run, settings: &FitSettings) -> Option<Spline> {
    let fitted = single::fit(run, settings).or_else(|| match settings.method {
        Method::Fewest => symmetric::fit_ellipse(run, settings)
            .or_else(|| mirrored::fit(run, settings))
            .or_else(|| fewest::fit_polygon(run, settings)),
        Method::Park => Some(park::fit_polygon(run, settings.joint).0),
        _ => {
            let curve = SampledCurve::new(run, settings);
            let band = Band::even(run.band.limit() - curve.height);
            let height = curve.height;
            (band.limit() > run.band.limit() / 10.0).then(|| curve.fit(band, height, settings))
        }
    });
    fitted.map(|spline| without_flat_arcs(spline, run, settings.limits))
}

/// Arcs within tolerance of the vertices, and their distance from the polygon.
pub fn fit_samples(run: &Run, settings: &FitSettings) -> (Spline, f64) {
    let curve = SampledCurve::new(run, settings);
    let height = curve.height;
    if settings.method == Method::Park && !settings.lines_only && single::fit(&curve.run, settings).is_none() {
        return park::fit_polygon(run, settings.joint);
    }
    let spline = curve.fit(run.band, 0.0, settings);
    let to_polygon = spline.deviation() + height;
    (spline, to_polygon)
}

/// Puts the drawn lines back between any two kinks where the arcs are no fewer.
/// `drawn` gives the line that ends with an edge of the run; there is none inside a line that was merged from several.
pub fn where_it_saves(mut spline: Spline, run: &Run, drawn: impl Fn(usize) -> Option<Piece>) -> Spline {
    let edges = run.track.curves.len();
    let lines_between = |from: usize, to: usize| (from..to).filter_map(|edge| Some((drawn(edge % edges)?, edge + 1)));
    let push_lines = |spline: &mut Spline, from: usize, to: usize| {
        lines_between(from, to).for_each(|(line, end)| spline.push_bounded(line, end as f64, 0.0));
    };
    let has_more_lines = |from: usize, to: usize, arcs: usize| lines_between(from, to).nth(arcs).is_some();
    let ends_at_kink = |step: &Step| run.breaks_at(step.to) && step.piece.end() == run.track.leaving(step.to).point;
    if run.closed && !spline.steps().last().is_some_and(ends_at_kink) {
        match spline.steps().iter().position(ends_at_kink) {
            Some(kink) => spline = spline.started_after(kink + 1, run.track.end()),
            None if has_more_lines(0, edges, spline.len()) => return spline,
            None => {
                let mut lines = Spline::new(0.0);
                push_lines(&mut lines, 0, edges);
                return lines;
            }
        }
    }
    let steps = spline.steps();
    let mut kept = spline.emptied();
    let mut first = 0;
    for (last, step) in steps.iter().enumerate() {
        if last + 1 < steps.len() && !ends_at_kink(step) {
            continue;
        }
        let from = kept.reached() as usize;
        let to = step.to as usize;
        if has_more_lines(from, to, last + 1 - first) {
            steps[first..=last].iter().for_each(|step| kept.push_step(step.clone()));
        } else {
            push_lines(&mut kept, from, to);
        }
        first = last + 1;
    }
    kept
}

/// The smooth curve through a polygon's vertices. Vertices on a circle give that circle.
struct SampledCurve {
    run: Run,
    /// For each curve, the edge that it stands on.
    edges: Vec<usize>,
    /// A bound on the distance from the polygon.
    height: f64,
}

impl SampledCurve {
    fn new(polygon: &Run, settings: &FitSettings) -> Self {
        let points = polygon.vertices();
        let mut tangents = sample_tangents(&points, polygon.closed);
        let last = points.len() - 1;
        let mut end_of = |end: End, index: usize| -> (Vec2, Hold) {
            if end.is_fixed() && !polygon.closed {
                tangents[index] = end.pose.tangent;
                (end.pose.tangent, end.hold)
            } else if polygon.closed || settings.keep_end_tangents || settings.method != Method::Fewest {
                (tangents[index], Hold::Within(BESIDE_FITTED))
            } else {
                (end.pose.tangent, end.hold)
            }
        };
        let holds = [end_of(polygon.start, 0), end_of(polygon.end, last)];
        let mut track = Track::default();
        let mut edges = Vec::new();
        let mut height = 0.0f64;
        for edge in 0..last {
            let [start, end] = [edge, edge + 1].map(|i| Pose { point: points[i], tangent: tangents[i] });
            let from = track.end();
            track.curves.extend(blended_cubic(start, end).unwrap_or_else(|| vec![polygon.track.curve(edge).clone()]));
            edges.resize(track.curves.len(), edge);
            let chord = ArcSeg::line(start.point, end.point);
            let span = (from, track.end());
            let length = track.length(span.0, span.1);
            let rough = track.curves[from as usize..].iter().flat_map(Bezier::controls);
            let rough = rough.map(|control| chord.distance_to(control.point)).fold(0.0, f64::max).min(length);
            if rough > height {
                height = height.max(deviation(&chord, &track, span, Band::even(rough), height).unwrap_or(rough));
            }
        }
        let mut run = Run {
            pinches: polygon.pinches.clone(),
            closed: polygon.closed,
            shape: Shape::Interpolated,
            ..Run::along(track, polygon.band)
        };
        run.start.cone = polygon.start.cone;
        run.end.cone = polygon.end.cone;
        for (end, (tangent, hold)) in [&mut run.start, &mut run.end].into_iter().zip(holds) {
            end.pose.tangent = tangent;
            end.hold = hold;
        }
        Self { run, edges, height }
    }

    /// The fit within `band` of the curve, in the polygon's parameters, with `extra` added to its bound.
    fn fit(mut self, band: Band, extra: f64, settings: &FitSettings) -> Spline {
        self.run.band = band;
        let curves = self.edges.len();
        let edges = self.edges.last().map_or(0, |last| last + 1);
        let on_polygon =
            |at: f64| (at as usize / curves * edges + self.edges[at as usize % curves]) as f64 + at.fract();
        fit_curves(&self.run, settings).carried_over(extra, on_polygon)
    }
}
