//! An ellipse is fitted along one quarter, which is then mirrored, so that the part is as symmetric as the drawing.

use arcwise_geom::{ArcSeg, Band, Ellipse, Piece, Pose, unit};
use kurbo::{Affine, Point, Vec2};

use super::fewest;
use crate::run::{End, Run};
use crate::settings::FitSettings;
use crate::spline::Spline;

/// How many points of a run are compared with an ellipse.
const SAMPLES: usize = 48;
/// Four cubics miss an ellipse by 0.03% of its size. A run that is off by more than this share is something else.
const LIKENESS: f64 = 6e-4;
/// Where the arcs cross the major and the minor axis, in tolerances outside the curve. The first keeps the size
/// exact; the others are taken only if they save arcs.
const OFFSETS: [(f64, f64); 5] = [(0.0, 0.0), (-0.9, 0.0), (0.0, -0.9), (-0.9, -0.9), (0.9, 0.9)];
/// The shares of the tolerance that are tried. The rest is for a run that is itself not quite symmetric.
const SHARES: [f64; 3] = [1.0, 0.9, 0.6];

/// None unless the run is a whole ellipse.
pub fn fit_ellipse(run: &Run, settings: &FitSettings) -> Option<Spline> {
    if !run.closed {
        return None;
    }
    let quarters = Quarters::of(run)?;
    let offsets = if run.band.is_even() { &OFFSETS[..] } else { &OFFSETS[..1] };
    // The quarters join without a kink, so they may have none inside.
    let smooth = Run { track: run.track.clone(), breaks: Vec::new(), pinches: run.pinches.clone(), ..*run };
    SHARES.into_iter().find_map(|share| {
        let band = Band { left: share * run.band.left, right: share * run.band.right };
        let mut best: Option<(usize, Spline)> = None;
        for &(major, minor) in offsets {
            let ends = (quarters.end(0, major * band.limit()), quarters.end(1, minor * band.limit()));
            let to_beat = best.as_ref().map_or(usize::MAX, |(arcs, _)| *arcs);
            let Some(quarter) = fewest::fit_between(&smooth, band, ends, settings, to_beat) else { continue };
            if let Some(whole) = quarters.mirrored(&smooth, &quarter) {
                best = Some((quarter.len(), whole));
            }
        }
        best.map(|(_, whole)| whole)
    })
}

/// The ellipse that a run follows.
struct Quarters {
    center: Point,
    /// From the centre to the run, along the major axis and then along the minor one, in the run's direction.
    axes: [Vec2; 2],
    /// The track parameters at which the run crosses the axes, once round and back to the first.
    crossings: [f64; 5],
}

impl Quarters {
    fn of(run: &Run) -> Option<Self> {
        let length = run.track.end();
        let count = if run.shape.is_polygon() { SAMPLES.min(run.track.curves.len()) } else { SAMPLES };
        let parameter = |i: usize| {
            let at = length * i as f64 / count as f64;
            if run.shape.is_polygon() { at.floor() } else { at }
        };
        let points: Vec<Point> = (0..count).map(|i| run.track.point(parameter(i))).collect();
        let Ellipse { center, u, v, .. } = Ellipse::through(&points)?;
        let slack = run.band.limit() / 2.0 + LIKENESS * u.hypot();
        let distance = |point: &Point| {
            let [x, y] = [u, v].map(|axis| axis.dot(*point - center) / axis.hypot2());
            (x * x + y * y - 1.0).abs() / (2.0 * (x / u.hypot()).hypot(y / v.hypot()))
        };
        if !points.iter().all(|point| distance(point) <= slack) {
            return None;
        }
        let v = v * (points[0] - center).cross(points[1] - center).signum();
        let crossing = |axis: Vec2, onward: Vec2| {
            let ahead = |i: usize| onward.dot(points[i % count] - center);
            let before = (0..count).find(|&i| ahead(i) <= 0.0 && ahead(i + 1) > 0.0)?;
            let pose = Pose { point: center + axis, tangent: unit(onward)? };
            let span = (parameter(before), parameter(before + 1));
            Some(run.track.passing(pose, span, span.0, 1e-6 * run.band.limit()) % length)
        };
        let first = crossing(u, v)?;
        let later = |at: f64| if at > first { at } else { at + length };
        let crossings =
            [first, later(crossing(v, -u)?), later(crossing(-u, -v)?), later(crossing(-v, u)?), first + length];
        let reach = |axis: Vec2, at: f64| axis * (axis.dot(run.track.point(at) - center) / axis.hypot2());
        crossings.is_sorted().then(|| Self {
            center,
            axes: [reach(u, crossings[0]), reach(v, crossings[1])],
            crossings,
        })
    }

    /// Square to the axis `index`, and `offset` outside the run.
    fn end(&self, index: usize, offset: f64) -> End {
        let axis = self.axes[index];
        let onward = [self.axes[1], -self.axes[0]][index];
        let point = self.center + axis + axis.normalize() * offset;
        End::fixed(self.crossings[index], Pose { point, tangent: onward.normalize() })
    }

    /// The whole loop, if the bound admits it. An arc at an axis and its mirror image are one arc.
    fn mirrored(&self, run: &Run, quarter: &Spline) -> Option<Spline> {
        let mut arcs: Vec<(ArcSeg, f64)> = Vec::with_capacity(4 * quarter.len());
        for step in quarter.steps() {
            let Piece::Segment(arc) = step.piece else { return None };
            arcs.push((arc, step.to));
        }
        let count = arcs.len();
        if count < 2 {
            return None;
        }
        for index in 1..4 {
            let mirror = Affine::reflect(self.center, self.axes[index % 2]);
            let [before, axis, after] = [index - 1, index, index + 1].map(|i| self.crossings[i]);
            for source in ((index - 1) * count..index * count).rev() {
                let from = if source % count == 0 { before } else { arcs[source - 1].1 };
                let image =
                    ArcSeg { start: arcs[arcs.len() - 1].0.end, end: mirror * arcs[source].0.start, ..arcs[source].0 };
                arcs.push((image, axis + (after - axis) * (axis - from) / (axis - before)));
            }
        }
        let (opening, opened_to) = arcs.remove(0);
        arcs.push((opening, opened_to + run.track.end()));
        let mut whole = Spline::new(opened_to);
        let mut index = 0;
        while index < arcs.len() {
            let (mut arc, mut to) = arcs[index];
            if (index + 2) % count == 0 {
                index += 1;
                arc = ArcSeg { end: arcs[index].0.end, bulge: (arc.sweep() / 2.0).tan(), ..arc };
                to = arcs[index].1;
            }
            index += 1;
            if index == arcs.len() {
                whole.push(run, arc, to).ok()?;
            } else {
                // The run may be parametrised unevenly, so a mirrored parameter is only a guess.
                let next_axis = self.crossings.iter().copied().find(|&at| at > to).unwrap_or(arcs[arcs.len() - 1].1);
                whole.push_near(run, arc, to, next_axis).ok()?;
            }
        }
        Some(whole)
    }
}
