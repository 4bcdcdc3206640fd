//! A polygon as lines and arcs, while it is being worked out which of them are real, and which are tangent.

use std::f64::consts::PI;
use std::ops::Range;

use arcwise_geom::{ArcSeg, turn};
use kurbo::{Point, Vec2};

use super::grid::Noise;
use super::polygon::{Joining, Part, Polygon};
use super::spans::{Round, Span, is_corner};
use crate::run::BESIDE_KEPT;

/// A break of up to so many standard deviations is taken for noise.
const TANGENT_WITHIN: f64 = 3.5;
/// However noisy an arc is, its sweep is known to this many radians.
const WIDEST_DOUBT: f64 = 0.1;
/// The ends of a wider arc say too little about it, so it is held as two.
const WIDEST_SWEEP: f64 = 1.95 * PI;

#[derive(Clone)]
pub struct Element {
    pub edges: Range<usize>,
    /// None for a line.
    pub round: Option<Round>,
    /// Whether it becomes an arc. A piece of a curve does, even if it looks straight.
    pub may_bend: bool,
    /// As its own vertices alone have it.
    pub alone: ArcSeg,
    /// If it is taken to be tangent to the one before, by how many standard deviations the two seem to break.
    pub tangent: Option<f64>,
    /// Whether it is a piece of a curve, which is rather divided than given a kink.
    pub is_of_curve: bool,
    /// Whether it stays the curve that was drawn.
    pub is_free: bool,
    /// What its start is in the drawing.
    pub joint: Joining,
    /// Where its start has to lie, if the samples alone would put that too far off.
    pub pin: Option<Point>,
}

pub struct Outline {
    pub polygon: Polygon,
    pub noise: Noise,
    pub elements: Vec<Element>,
}

impl Outline {
    pub fn new(polygon: Polygon, spans: Vec<Span>, noise: Noise) -> Self {
        let mut elements = Vec::with_capacity(spans.len());
        for span in spans {
            let whole = Element::new(&polygon, span.clone());
            let has_edge = || span.edges.clone().any(|edge| noise.is_edge(polygon.edge(edge).hypot()));
            if span.round.is_none() && polygon.is_of_facets() && has_edge() {
                elements.extend(whole.into_edges(&polygon));
            } else if whole.alone.sweep().abs() > WIDEST_SWEEP {
                elements.extend(whole.halves(&polygon));
            } else {
                elements.push(whole);
            }
        }
        let mut outline = Self { polygon, noise, elements };
        for index in 0..outline.elements.len() {
            outline.elements[index].tangent = outline.seeming_tangency(index);
        }
        outline
    }

    /// What an element's `tangent` should be.
    pub fn seeming_tangency(&self, index: usize) -> Option<f64> {
        let pair = [&self.elements[self.before(index)?], &self.elements[index]];
        if pair.iter().any(|element| element.is_free) {
            return None;
        }
        let has_arc = pair.iter().any(|element| element.may_bend);
        if pair[1].must_be_smooth() {
            Some(0.0)
        } else {
            self.seeming_break(index).filter(|&size| has_arc && size <= TANGENT_WITHIN)
        }
    }

    pub fn before(&self, index: usize) -> Option<usize> {
        index.checked_sub(1).or(self.polygon.closed.then(|| self.elements.len() - 1))
    }

    pub fn after(&self, index: usize) -> Option<usize> {
        if index + 1 < self.elements.len() { Some(index + 1) } else { self.polygon.closed.then_some(0) }
    }

    /// The elements at whose starts an element has its tangent joints.
    pub fn tangent_joints(&self, index: usize) -> impl Iterator<Item = usize> {
        [Some(index), self.after(index)].into_iter().flatten().filter(|&joint| self.elements[joint].tangent.is_some())
    }

    /// Of an element's tangent joints that may be given up, the one that seems to break most.
    pub fn most_doubtful_joint(&self, index: usize) -> Option<usize> {
        let doubt = |joint: &usize| self.elements[*joint].tangent.unwrap_or(0.0);
        let joints = self.tangent_joints(index).filter(|&joint| !self.elements[joint].must_be_smooth());
        joints.max_by(|a, b| doubt(a).total_cmp(&doubt(b)))
    }

    /// Whether the `segments` have no kink at an element's tangent joints, nor at an end that is held.
    pub fn is_smooth_at_both_ends(&self, index: usize, segments: &[ArcSeg]) -> bool {
        let [start, end] = self.polygon.held;
        let keeps = |held: Option<Vec2>, own: Vec2| held.is_none_or(|held| turn(held, own).abs() <= BESIDE_KEPT);
        (index > 0 || keeps(start, segments[index].start_tangent()))
            && (index + 1 < segments.len() || keeps(end, segments[index].end_tangent()))
            && self.tangent_joints(index).all(|joint| {
                let breaks = |before: usize| turn(segments[before].end_tangent(), segments[joint].start_tangent());
                self.before(joint).is_none_or(|before| breaks(before).abs() <= BESIDE_KEPT)
            })
    }

    pub fn is_one_circle(&self) -> bool {
        let is_round = match &self.elements[..] {
            [only] => only.may_bend,
            [first, second] => first.round.zip(second.round).is_some_and(|(a, b)| a.circle.center == b.circle.center),
            _ => false,
        };
        is_round && self.polygon.closed
    }

    /// Whether the joint at an element's start has no place of its own among the vertices.
    pub fn slides(&self, index: usize) -> bool {
        self.before(index).is_some() && matches!(self.elements[index].joint, Joining::Sample { .. })
    }

    /// Gives each element the samples that lie beside its segment, now that the joints have moved.
    pub fn regroup(&mut self, segments: &[ArcSeg]) {
        let count = self.polygon.edge_count();
        for index in (0..self.elements.len()).rev() {
            let Some(before) = self.before(index).filter(|_| self.slides(index)) else { continue };
            let from = self.elements[index].edges.start as isize;
            let wrapped = |vertex: isize| vertex.rem_euclid(count as isize) as usize;
            let distance =
                |by: isize| self.polygon.vertices[wrapped(from + by)].distance_squared(segments[index].start);
            let walk = |step: isize, room: usize| {
                let nearer =
                    (1..room as isize).take_while(|&steps| distance(steps * step) < distance((steps - 1) * step));
                nearer.last().map(|steps| steps * step)
            };
            let Some(by) =
                walk(1, self.elements[index].edges.len()).or_else(|| walk(-1, self.elements[before].edges.len()))
            else {
                continue;
            };
            self.elements[before].edges.end = self.elements[before].edges.end.saturating_add_signed(by);
            if index > 0 {
                self.elements[index].edges.start = wrapped(from + by);
                continue;
            }
            self.polygon.start_at(wrapped(by));
            for (position, Element { edges, .. }) in self.elements.iter_mut().enumerate() {
                let start = if position == 0 { 0 } else { edges.start.saturating_add_signed(-by) };
                *edges = start..edges.end.saturating_add_signed(-by);
            }
        }
    }

    /// Both ends included.
    pub fn vertices(&self, element: &Element) -> &[Point] {
        &self.polygon.vertices[element.edges.start..=element.edges.end]
    }

    /// How far the noise may have changed an arc's sweep. At a tangent joint, its neighbour may know the direction better.
    pub fn doubt_of_sweep(&self, index: usize) -> f64 {
        let at_end = |joint: Option<usize>, neighbour: Option<usize>| {
            let neighbour = neighbour.filter(|_| joint.is_some_and(|joint| self.elements[joint].tangent.is_some()));
            neighbour
                .into_iter()
                .chain([index])
                .map(|own| self.elements[own].turn_per_shift())
                .fold(f64::INFINITY, f64::min)
        };
        let both = at_end(Some(index), self.before(index)).hypot(at_end(self.after(index), self.after(index)));
        (TANGENT_WITHIN * self.noise.scatter * both).min(WIDEST_DOUBT)
    }

    /// The break at an element's start, in standard deviations. None at a corner.
    pub fn seeming_break(&self, index: usize) -> Option<f64> {
        let own = &self.elements[index];
        let before = &self.elements[self.before(index)?];
        let angle = turn(before.alone.end_tangent(), own.alone.start_tangent()).abs();
        let doubt = self.noise.scatter * own.turn_per_shift().hypot(before.turn_per_shift());
        (!is_corner(&self.polygon, own.edges.start, self.noise)).then_some(angle / doubt)
    }

    /// `changes` has one for each element.
    pub fn change(&mut self, changes: &[Change]) {
        for index in 0..self.elements.len() {
            let is_given_up = |own: usize| matches!(changes[own], Change::Undo | Change::Free | Change::Straighten);
            if self.before(index).into_iter().chain([index]).any(is_given_up) {
                self.elements[index].tangent = None;
            }
        }
        for (element, change) in std::mem::take(&mut self.elements).into_iter().zip(changes) {
            match change {
                Change::Keep => self.elements.push(element),
                Change::Halve => self.elements.extend(element.halves(&self.polygon)),
                Change::Free => self.elements.push(Element { is_free: true, may_bend: false, ..element }),
                Change::Straighten => self.elements.push(Element {
                    pin: element.pin,
                    ..Element::new(&self.polygon, Span { edges: element.edges, round: None })
                }),
                Change::Undo => self.elements.extend(element.into_edges(&self.polygon)),
            }
        }
    }

    pub fn undo(&mut self, unreal: Vec<bool>) {
        let change = |is_unreal| if is_unreal { Change::Undo } else { Change::Keep };
        self.change(&unreal.into_iter().map(change).collect::<Vec<_>>());
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Keep,
    /// Into two that are tangent.
    Halve,
    /// Back into its edges.
    Undo,
    /// Back into the curve that was drawn.
    Free,
    /// Into one line.
    Straighten,
}

impl Element {
    pub fn new(polygon: &Polygon, Span { edges, round }: Span) -> Self {
        let vertices = &polygon.vertices[edges.start..=edges.end];
        let ends = [vertices[0], vertices[edges.len()]];
        let alone = round.map_or(ArcSeg::line(ends[0], ends[1]), |Round { circle, .. }| {
            let [start, end] = ends.map(|end| circle.center + (end - circle.center).normalize() * circle.radius);
            let steps = vertices.windows(2).map(|pair| turn(pair[0] - circle.center, pair[1] - circle.center));
            let sweep = steps.sum::<f64>().clamp(-1.999 * PI, 1.999 * PI);
            ArcSeg { start, end, bulge: (sweep / 4.0).tan() }
        });
        let first = polygon.edges[edges.start];
        let (may_bend, is_free) = (round.is_some(), first.stands_for == Part::Free);
        Self {
            edges,
            round,
            may_bend,
            alone,
            tangent: None,
            is_of_curve: false,
            is_free,
            joint: first.joint,
            pin: None,
        }
    }

    /// Whether the drawing has no kink at its start.
    pub fn must_be_smooth(&self) -> bool {
        matches!(self.joint, Joining::Knot { is_smooth: true } | Joining::Sample { is_smooth: true })
    }

    fn into_edges(self, polygon: &Polygon) -> impl Iterator<Item = Self> {
        self.edges.map(|edge| Self::new(polygon, Span::line(edge)))
    }

    /// It must have two edges.
    fn halves(self, polygon: &Polygon) -> [Self; 2] {
        let middle = self.edges.start.midpoint(self.edges.end);
        let half = |edges: Range<usize>| Self {
            may_bend: self.may_bend || !polygon.is_of_facets(),
            is_of_curve: self.is_of_curve,
            ..Self::new(polygon, Span { edges, round: self.round })
        };
        let mut second = Self { tangent: Some(0.0), ..half(middle..self.edges.end) };
        if let Joining::Sample { is_smooth } = &mut second.joint {
            *is_smooth = true;
        }
        [Self { tangent: self.tangent, joint: self.joint, pin: self.pin, ..half(self.edges.start..middle) }, second]
    }

    /// How far its ends turn when each vertex shifts by a unit, both as standard deviations.
    fn turn_per_shift(&self) -> f64 {
        let Some(round) = self.round else { return 2f64.sqrt() / self.alone.length() };
        // For the slope at the end of a parabola through n even samples, over its length: √26 for three, and √(192/n)
        // for many. Past a semicircle, more length tells little.
        let factor = (192.0 / (self.edges.len() + 1) as f64).min(26.0).sqrt();
        let length = self.edges.len() as f64 * round.facet.step * round.circle.radius;
        factor / length.min(PI * round.circle.radius)
    }
}
