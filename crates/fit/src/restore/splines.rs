//! Curves: arcs that are written as cubics or exactly, and splines that a modeller has rebuilt through a design.
//!
//! Arcs that are sure keep their radius, if that keeps the tolerance. A design that is only inferred from samples has to
//! need no more segments than the search.

use std::ops::Range;

use arcwise_geom::{Band, Beyond, Bezier, Endpoint, Piece, Track, deviation, turn, unit};
use kurbo::Vec2;

use super::grid::Noise;
use super::ideal::{Ideal, Look, may_have_plateaus, sure_ideals};
use super::outline::{Change, Outline};
use super::plateaus::free_curves;
use super::polygon::{Edge, Joining, Part, Polygon};
use super::proof::{Proven, as_circle, assemble, prove};
use super::spans::spans;
use crate::fitted::Fitted;
use crate::path::Path;
use crate::run::{BESIDE_FITTED, BESIDE_KEPT, NEARLY_SMOOTH, Run, SMOOTH};
use crate::settings::FitSettings;

/// In mm: two decimals of a point, and more than modellers allow themselves. It is held to a share of the tolerance.
const ROUNDING: f64 = 0.0025;
const ROUNDING_SHARE: f64 = 0.25;
/// The scatter of a sample, as shares of that rounding: in general, and where all pieces are exact.
const SCATTER: f64 = 0.35;
const EXACT_SCATTER: f64 = 0.02;
const SAMPLES_OF_PIECE: u32 = 4;
/// A rebuilt spline has at least so many knots at which its curvature goes on.
const FEWEST_SPLINE_KNOTS: usize = 3;
/// A free curve is moved by at most this share of the tolerance to meet the design.
const FREE_END_SHARE: f64 = 0.4;
/// Where it meets a free curve or a kink, a design may turn this far from the drawing.
const WIDEST_TURN: f64 = 0.9 * NEARLY_SMOOTH;
const MOST_ROUNDS: usize = 4;

/// How many segments the search needs for a path.
pub type Count<'a> = &'a dyn Fn(Path, &FitSettings) -> usize;

/// Pieces from corner to corner.
pub struct Stretch<'a> {
    /// Its `pieces` are not this stretch's.
    path: &'a Path<'a>,
    settings: &'a FitSettings,
    pieces: Vec<Piece>,
    closed: bool,
    /// For each piece, the line or arc that it surely stands for.
    sure: Vec<Option<Ideal>>,
    may_be_rebuilt: bool,
    /// At each end, the direction that it goes on in, and how far it may turn from that.
    ends: [(Vec2, f64); 2],
    rounding: f64,
}

impl<'a> Stretch<'a> {
    /// None if it can hold no design.
    pub fn new(path: &'a Path, range: Range<usize>, closed: bool, settings: &'a FitSettings) -> Option<Self> {
        let total = path.pieces.len();
        let drawn = || range.clone().map(|index| &path.pieces[index % total]);
        let rounding = ROUNDING.min(ROUNDING_SHARE * settings.tolerance).max(settings.rounding());
        let looks: Vec<Look> = drawn().map(|piece| Look::of(piece, rounding)).collect();
        let sure = sure_ideals(&looks, closed, rounding);
        let is_spline_knot =
            |at: &usize| sure[at - 1].is_none() && sure[*at].is_none() && !looks[at - 1].jumps_to(&looks[*at], 0.0);
        let may_be_rebuilt =
            (1..looks.len()).filter(is_spline_knot).count() >= FEWEST_SPLINE_KNOTS && may_have_plateaus(&looks);
        if !may_be_rebuilt && sure.iter().flatten().all(|ideal| ideal.segment.is_line()) {
            return None;
        }
        let ends = Endpoint::BOTH
            .map(|end| end_direction(path, end.pick([range.start, range.end - 1]) % total, end, settings));
        Some(Self { path, settings, pieces: drawn().cloned().collect(), closed, sure, may_be_rebuilt, ends, rounding })
    }

    /// With no pieces if there are only remarks.
    pub fn restore(mut self, count: Count) -> Option<Fitted> {
        let is_too_far = |ideal: &Ideal| ideal.error > self.settings.tolerance && !self.settings.restores;
        let too_far = self.sure.iter_mut().filter_map(|ideal| ideal.take_if(|ideal| is_too_far(ideal))).last();
        let has_arcs = self.sure.iter().flatten().any(|ideal| !ideal.segment.is_line());
        let sure = has_arcs.then(|| self.design(false)).flatten();
        let inferred = self.may_be_rebuilt.then(|| self.design(true)).flatten();
        let segments = |design: Option<&Fitted>| {
            let (pieces, errors) =
                design.map_or((&self.pieces[..], &[][..]), |design| (&design.pieces, &design.errors));
            let beyond =
                self.ends.map(|(_, slack)| if slack <= BESIDE_KEPT { Beyond::Smooth } else { Beyond::Nothing });
            count(Path { pieces, errors, companies: &[], closed: self.closed, beyond, ..*self.path }, self.settings)
        };
        let mut best = inferred.filter(|inferred| segments(Some(inferred)) <= segments(sure.as_ref())).or(sure);
        if let Some(ideal) = too_far {
            best.get_or_insert_default().remarks.near_arc = Some(ideal.segment.midpoint());
        }
        best
    }

    /// Of the sure pieces alone, or with what `infers` finds in the others.
    fn design(&self, infers: bool) -> Option<Fitted> {
        let is_exact = !infers && self.sure.iter().flatten().all(|ideal| ideal.is_exact);
        let scatter = self.rounding * if is_exact { EXACT_SCATTER } else { SCATTER };
        let noise = Noise { rounding: self.rounding, scatter };
        let mut polygon = self.polygon(infers);
        let spans = spans(&mut polygon, noise);
        let mut outline = Outline::new(polygon, spans, noise);
        let is_circle = outline.is_one_circle();
        if infers && !is_circle && !free_curves(&mut outline) {
            return None;
        }
        let run = self.run();
        let mut fitted = Fitted::default();
        if is_circle {
            let (circle, bound) = as_circle(&outline, &run)?;
            fitted.push(circle, 0, bound);
        } else {
            fitted = self.admitted(&mut outline, &run)?;
        }
        let farthest = self.sure.iter().flatten().max_by(|a, b| a.error.total_cmp(&b.error));
        if let Some(ideal) = farthest.filter(|_| self.settings.restores) {
            fitted.note_move(ideal.segment.midpoint(), fitted.deviation.to_input + self.farthest_ideal()?);
        }
        Some(fitted)
    }

    fn polygon(&self, infers: bool) -> Polygon {
        let mut polygon = Polygon::starting(self.pieces[0].start(), self.closed);
        for (index, (piece, sure)) in self.pieces.iter().zip(&self.sure).enumerate() {
            let before = (index + self.pieces.len() - 1) % self.pieces.len();
            let is_smooth = (self.pieces[before].end_tangent() - piece.start_tangent()).hypot() <= SMOOTH;
            let is_in_spline = infers && is_smooth && sure.is_none() && self.sure[before].is_none();
            let joint = if is_in_spline { Joining::Sample { is_smooth } } else { Joining::Knot { is_smooth } };
            let (stands_for, inside) = match sure {
                Some(ideal) if ideal.segment.is_line() => (Part::Line, Joining::Never),
                Some(_) => (Part::Step, Joining::Never),
                None if infers => (Part::Step, Joining::Sample { is_smooth: true }),
                None => (Part::Free, Joining::Never),
            };
            let steps = if stands_for == Part::Step { SAMPLES_OF_PIECE } else { 1 };
            let joint = if stands_for == Part::Free { polygon.take_back(Part::Free).unwrap_or(joint) } else { joint };
            for step in 1..=steps {
                let t = f64::from(step) / f64::from(steps);
                let vertex = match (sure, piece) {
                    (Some(ideal), _) if step < steps => ideal.segment.point_at(t),
                    (None, Piece::Curve(curve)) if step < steps => curve.point(t),
                    _ => piece.end(),
                };
                polygon.push(Edge::new(stands_for, if step == 1 { joint } else { inside }), vertex, index as f64 + t);
            }
        }
        if self.closed {
            polygon.vertices[polygon.edges.len()] = polygon.vertices[0];
        } else {
            polygon.held = self.ends.map(|(direction, slack)| (slack <= BESIDE_KEPT).then_some(direction));
        }
        polygon
    }

    /// What the design is measured against: the pieces, or on request the arcs that they stand for.
    fn run(&self) -> Run {
        let curve = |(piece, sure): (&Piece, &Option<Ideal>)| match (piece, sure) {
            (Piece::Curve(curve), Some(ideal)) if self.settings.restores && curve.plain_cubic().is_some() => {
                ideal.segment.to_bezier()
            }
            (Piece::Curve(curve), _) => Bezier::clone(curve),
            _ => Bezier::polynomial([piece.start(), piece.end()]),
        };
        let track = Track { curves: self.pieces.iter().zip(&self.sure).map(curve).collect() };
        let band = self.path.band(self.settings.tolerance + self.settings.rounding());
        Run { pinches: self.path.pinches.cloned(), ..Run::along(track, band) }
    }

    /// A bound on the distance of the sure pieces from their arcs.
    fn farthest_ideal(&self) -> Option<f64> {
        let bound = |(piece, ideal): (&Piece, &Ideal)| {
            let track = Track { curves: piece.beziers().into_vec() };
            let band = Band::even(2.0 * ideal.error + self.settings.tolerance);
            deviation(&ideal.segment, &track, (0.0, 1.0), band, 0.0).ok()
        };
        let sure = self.pieces.iter().zip(&self.sure).filter_map(|(piece, sure)| Some((piece, sure.as_ref()?)));
        sure.map(bound).try_fold(0.0, |most: f64, bound| Some(most.max(bound?)))
    }

    /// An element that strays, or does not suit its neighbours, first loses a doubtful tangency, and then is freed.
    fn admitted(&self, outline: &mut Outline, run: &Run) -> Option<Fitted> {
        for _ in 0..MOST_ROUNDS {
            outline.elements.iter().find(|element| element.may_bend)?;
            let design = prove(outline, run);
            let is_unsound =
                |index: &usize| design[*index].bound.is_some() && !self.is_sound(outline, &design, *index, run);
            let unsound: Vec<usize> = (0..design.len()).filter(is_unsound).collect();
            if unsound.is_empty() {
                return assemble(&design, &self.pieces, self.closed);
            }
            let mut changes = vec![Change::Keep; design.len()];
            let doubtful: Vec<Option<usize>> =
                unsound.iter().map(|&index| outline.most_doubtful_joint(index)).collect();
            for (&index, joint) in unsound.iter().zip(doubtful) {
                match joint {
                    Some(joint) => outline.elements[joint].tangent = None,
                    // A drawn line could not bend to meet what is left. It holds again once its neighbours are free.
                    None if outline.polygon.edges[outline.elements[index].edges.start].stands_for == Part::Line => {}
                    None => changes[index] = Change::Free,
                }
            }
            outline.change(&changes);
        }
        None
    }

    fn is_sound(&self, outline: &Outline, design: &[Proven], index: usize, run: &Run) -> bool {
        let Proven { segment, span, .. } = design[index];
        let suits = |end: Endpoint| {
            let (point, own) =
                end.pick([(segment.start, segment.start_tangent()), (segment.end, segment.end_tangent())]);
            let Some(neighbour) = end.pick([outline.before(index), outline.after(index)]) else {
                let (direction, slack) = end.pick(self.ends);
                return turn(direction, own).abs() <= slack;
            };
            let drawn = if end == Endpoint::Start { run.track.leaving(span.0) } else { run.track.arriving(span.1) };
            let room = FREE_END_SHARE * run.band.left.min(run.band.right).min(self.settings.tolerance);
            let is_tangent = outline.elements[end.pick([index, neighbour])].tangent.is_some();
            let is_near = !outline.elements[neighbour].is_free || drawn.point.distance(point) <= room;
            is_tangent || (is_near && turn(drawn.tangent, own).abs() <= WIDEST_TURN)
        };
        let is_long_enough = !outline.slides(index) || segment.length() >= self.settings.limits.min_length;
        design[index].holds() && is_long_enough && Endpoint::BOTH.into_iter().all(suits)
    }
}

/// At one end of the piece `index`, where a stretch ends: its direction, and how far a design may turn from that.
fn end_direction(path: &Path, index: usize, end: Endpoint, settings: &FitSettings) -> (Vec2, f64) {
    let total = path.pieces.len();
    let along = |piece: &Piece, end: Endpoint| end.pick([piece.start_tangent(), piece.end_tangent()]);
    let own = along(&path.pieces[index], end);
    let is_last = !path.closed && index == end.pick([0, total - 1]);
    let neighbour = &path.pieces[end.pick([index + total - 1, index + 1]) % total];
    let other = along(neighbour, end.opposite());
    if !is_last && (own - other).hypot() <= SMOOTH {
        return if neighbour.is_curve() {
            (unit(own + other).unwrap_or(own), BESIDE_FITTED)
        } else {
            (other, BESIDE_KEPT)
        };
    }
    let is_held = settings.keep_end_tangents || (is_last && end.pick(path.beyond) == Beyond::Smooth);
    (own, if is_held { BESIDE_FITTED } else { WIDEST_TURN })
}
