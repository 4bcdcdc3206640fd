//! A polygon as lines and arcs, while it is being worked out which of them are real, and which are tangent.

use std::f64::consts::PI;
use std::ops::Range;

use arcwise_geom::{ArcSeg, turn};
use kurbo::Point;

use super::grid::Noise;
use super::polygon::Polygon;
use super::spans::{Round, Span, is_corner};

/// A break of up to so many standard deviations is taken for noise.
const TANGENT_WITHIN: f64 = 3.5;
/// However noisy an arc is, its sweep is known to this many radians.
const WIDEST_DOUBT: f64 = 0.1;
/// The ends of a wider arc say too little about it, so it is held as two.
const WIDEST_SWEEP: f64 = 1.95 * PI;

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
}

pub struct Outline<'a> {
    pub polygon: &'a Polygon,
    pub noise: Noise,
    pub elements: Vec<Element>,
}

impl<'a> Outline<'a> {
    pub fn new(polygon: &'a Polygon, spans: Vec<Span>, noise: Noise) -> Self {
        let mut elements = Vec::with_capacity(spans.len());
        for span in spans {
            let whole = Element::new(polygon, span.clone());
            let has_edge = || span.edges.clone().any(|edge| noise.is_edge(polygon.edge(edge).hypot()));
            if span.round.is_none() && has_edge() {
                elements.extend(whole.into_edges(polygon));
            } else if whole.alone.sweep().abs() > WIDEST_SWEEP {
                elements.extend(whole.halves(polygon));
            } else {
                elements.push(whole);
            }
        }
        let mut outline = Self { polygon, noise, elements };
        for index in 0..outline.elements.len() {
            let has_arc = outline.before(index).into_iter().chain([index]).any(|own| outline.elements[own].may_bend);
            outline.elements[index].tangent =
                outline.seeming_break(index).filter(|&size| has_arc && size <= TANGENT_WITHIN);
        }
        outline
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

    /// Both ends included.
    pub fn vertices(&self, element: &Element) -> &'a [Point] {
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
        (!is_corner(self.polygon, own.edges.start, self.noise)).then_some(angle / doubt)
    }

    /// `changes` has one for each element.
    pub fn change(&mut self, changes: &[Change]) {
        for index in 0..self.elements.len() {
            if self.before(index).into_iter().chain([index]).any(|own| changes[own] == Change::Undo) {
                self.elements[index].tangent = None;
            }
        }
        for (element, change) in std::mem::take(&mut self.elements).into_iter().zip(changes) {
            match change {
                Change::Keep => self.elements.push(element),
                Change::Halve => self.elements.extend(element.halves(self.polygon)),
                Change::Undo => self.elements.extend(element.into_edges(self.polygon)),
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
}

impl Element {
    fn new(polygon: &Polygon, Span { edges, round }: Span) -> Self {
        let vertices = &polygon.vertices[edges.start..=edges.end];
        let ends = [vertices[0], vertices[edges.len()]];
        let alone = round.map_or(ArcSeg::line(ends[0], ends[1]), |Round { circle, .. }| {
            let [start, end] = ends.map(|end| circle.center + (end - circle.center).normalize() * circle.radius);
            let steps = vertices.windows(2).map(|pair| turn(pair[0] - circle.center, pair[1] - circle.center));
            let sweep = steps.sum::<f64>().clamp(-1.999 * PI, 1.999 * PI);
            ArcSeg { start, end, bulge: (sweep / 4.0).tan() }
        });
        Self { edges, round, may_bend: round.is_some(), alone, tangent: None, is_of_curve: false }
    }

    fn into_edges(self, polygon: &Polygon) -> impl Iterator<Item = Self> {
        self.edges.map(|edge| Self::new(polygon, Span::line(edge)))
    }

    /// It must have two edges.
    fn halves(self, polygon: &Polygon) -> [Self; 2] {
        let middle = self.edges.start.midpoint(self.edges.end);
        [(self.edges.start..middle, self.tangent), (middle..self.edges.end, Some(0.0))].map(|(edges, tangent)| Self {
            tangent,
            may_bend: self.may_bend,
            is_of_curve: self.is_of_curve,
            ..Self::new(polygon, Span { edges, round: self.round })
        })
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
