//! Has the bound admit a design along the path that it was found in, and puts the path back wherever it does not.

use arcwise_geom::{ArcSeg, Bezier, Endpoint, Piece, Stray, Track};
use kurbo::Point;

use super::circles::nearest_circle;
use super::outline::Outline;
use super::settle::settle;
use crate::fitted::Fitted;
use crate::run::Run;
use crate::spline::Spline;

/// A joint's place on the track is sought within so many vertices of its own.
const REACH: usize = 3;
/// A joint that has moved by less than this share of the noise stays on its knot.
const UNMOVED: f64 = 1e-4;

/// One element of a design.
#[derive(Clone)]
pub struct Proven {
    pub segment: ArcSeg,
    /// On the track.
    pub span: (f64, f64),
    /// None for a free element.
    pub bound: Option<Result<f64, Stray>>,
}

impl Proven {
    pub fn holds(&self) -> bool {
        matches!(self.bound, Some(Ok(_)))
    }
}

/// The circle for an outline that is one, with its bound. None if it leaves the band of `run`.
pub fn as_circle(outline: &Outline, run: &Run) -> Option<(Piece, f64)> {
    let polygon = &outline.polygon;
    let circle = nearest_circle(polygon)?.circle;
    let from = polygon.places[0];
    let mut spline = Spline::new(from);
    let halves = circle.halves_from((run.track.point(from) - circle.center).normalize());
    let opposite = (0..polygon.edge_count()).min_by(|&a, &b| {
        polygon.vertices[a]
            .distance_squared(halves[0].end)
            .total_cmp(&polygon.vertices[b].distance_squared(halves[0].end))
    })?;
    spline.push(run, halves[0], place_beside(outline, opposite, halves[0].end, &run.track)).ok()?;
    spline.push(run, halves[1], from + run.track.end()).ok()?;
    Some((Piece::Circle(circle), spline.deviation()))
}

/// Settles the outline, and bounds each of its elements. One with a kink where it should have none strays.
pub fn prove(outline: &mut Outline, run: &Run) -> Vec<Proven> {
    let mut segments = settle(outline);
    let polygon = &outline.polygon;
    let mut places = Vec::with_capacity(segments.len() + 1);
    for (index, element) in outline.elements.iter().enumerate() {
        let vertex = element.edges.start;
        let is_unmoved = segments[index].start.distance(polygon.vertices[vertex]) <= UNMOVED * outline.noise.scatter;
        if let Some(before) = outline.before(index).filter(|_| is_unmoved) {
            segments[index].start = polygon.vertices[vertex];
            segments[before].end = polygon.vertices[vertex];
        }
        let is_at_knot = is_unmoved && !outline.slides(index);
        let place = if is_at_knot {
            polygon.places[vertex]
        } else {
            place_beside(outline, vertex, segments[index].start, &run.track)
        };
        places.push(places.last().map_or(place, |&last| place.max(last)));
    }
    places.push(if polygon.closed { places[0] + run.track.end() } else { polygon.places[polygon.edge_count()] });
    let prove_one = |index: usize| {
        let span = (places[index], places[index + 1]);
        let mut segment = segments[index];
        let bound = (!outline.elements[index].is_free).then(|| {
            let mut spline = Spline::new(span.0);
            spline.push(run, segment, span.1)?;
            // An arc that is all but straight has become a line.
            segment.bulge = if spline.steps()[0].piece.is_line() { 0.0 } else { segment.bulge };
            let is_smooth = outline.is_smooth_at_both_ends(index, &segments);
            if is_smooth { Ok(spline.deviation()) } else { Err(Stray(span.0.midpoint(span.1))) }
        });
        Proven { segment, span, bound }
    };
    (0..segments.len()).map(prove_one).collect()
}

/// The parameter of the track that is nearest to `point`, which lies near a `vertex`.
fn place_beside(outline: &Outline, vertex: usize, point: Point, track: &Track) -> f64 {
    let (places, count) = (&outline.polygon.places, outline.polygon.edge_count());
    let is_closed = outline.polygon.closed;
    let reach = REACH.min(count / 2);
    let from = match vertex.checked_sub(reach) {
        None if is_closed => places[count + vertex - reach] - track.end(),
        earlier => places[earlier.unwrap_or(0)],
    };
    let to = if is_closed && vertex + reach > count {
        places[vertex + reach - count] + track.end()
    } else {
        places[(vertex + reach).min(count)]
    };
    let on_curve = |(index, from, to): (usize, f64, f64)| {
        let (t, square) = nearest_on(track.curve(index), (from, to), point);
        (index as f64 + t, square)
    };
    track.parts(from.max(0.0), to).map(on_curve).min_by(|a, b| a.1.total_cmp(&b.1)).map_or(places[vertex], |(at, _)| at)
}

/// The parameter, and the square of the distance.
fn nearest_on(curve: &Bezier, (from, to): (f64, f64), point: Point) -> (f64, f64) {
    let mut t = from.midpoint(to);
    for _ in 0..if curve.degree() == 1 { 1 } else { 6 } {
        let (at, velocity) = curve.eval(t);
        t = (t + (point - at).dot(velocity) / velocity.hypot2().max(f64::MIN_POSITIVE)).clamp(from, to);
    }
    (t, curve.point(t).distance_squared(point))
}

/// The elements that hold, and between them the parts of `drawn`, which has a piece for each curve of the track. Those
/// parts are made to meet the elements, and have that move as their error. The sources are positions in `drawn`.
pub fn assemble(design: &[Proven], drawn: &[Piece], closed: bool) -> Option<Fitted> {
    let first = if closed { design.iter().position(Proven::holds)? } else { 0 };
    let lap = |index: usize| if index < design.len() { 0.0 } else { drawn.len() as f64 };
    let mut fitted = Fitted::default();
    let in_order: Vec<usize> = (first..first + design.len()).collect();
    let element = |index: usize| &design[index % design.len()];
    for row in in_order.chunk_by(|&a, &b| !element(a).holds() && !element(b).holds()) {
        let (opening, closing) = (row[0], row[row.len() - 1]);
        let (from, to) = (element(opening).span.0 + lap(opening), element(closing).span.1 + lap(closing));
        if let Some(Ok(bound)) = element(opening).bound {
            let (segment, source) = (element(opening).segment, from.midpoint(to) as usize % drawn.len());
            fitted.push(segment.into(), source as u32, if drawn[source] == segment.into() { 0.0 } else { bound });
            continue;
        }
        let mut parts: Vec<_> = Track::default().parts(from, to).filter(|&(_, from, to)| to - from > 1e-9).collect();
        // Each end gets a part of its own, so that their moves do not add up.
        if let [(index, from, to)] = parts[..]
            && (from, to) != (0.0, 1.0)
        {
            parts = vec![(index, from, from.midpoint(to)), (index, from.midpoint(to), to)];
        }
        for (nth, &(index, from, to)) in parts.iter().enumerate() {
            let mut piece = drawn[index % drawn.len()].part(from, to);
            let mut error = 0.0;
            let meets =
                [nth == 0 && (closed || opening > 0), nth + 1 == parts.len() && (closed || closing + 1 < design.len())];
            for end in Endpoint::BOTH.into_iter().filter(|end| end.pick(meets)) {
                let joint = end.pick([element(opening).segment.start, element(closing).segment.end]);
                // Even an error of nothing tells the fit that this end goes on from the design.
                error += piece.point_at(end).distance(joint).max(f64::MIN_POSITIVE);
                piece.move_end(end, joint);
            }
            fitted.push(piece, (index % drawn.len()) as u32, error);
        }
        if parts.is_empty() {
            return None;
        }
    }
    Some(fitted)
}
