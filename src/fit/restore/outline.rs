//! A polygon as lines and arcs, while it is being worked out which of them are real, and which are tangent.

use std::f64::consts::PI;
use std::ops::Range;

use kurbo::Point;

use super::grid::Noise;
use super::polygon::Polygon;
use super::spans::{Round, Span, is_corner};
use crate::geometry::{ArcSeg, turn};

/// A break of up to so many standard deviations is taken for noise.
const TANGENT_WITHIN: f64 = 3.5;
/// The ends of a wider arc say too little about it, so it is held as two.
const WIDEST_SWEEP: f64 = 1.95 * PI;

pub struct Element {
    pub edges: Range<usize>,
    /// None for a line.
    pub round: Option<Round>,
    /// As its own vertices alone have it.
    pub alone: ArcSeg,
    /// If it is taken to be tangent to the one before, by how many standard deviations the two seem to break.
    pub tangent: Option<f64>,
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
            if whole.alone.sweep().abs() <= WIDEST_SWEEP {
                elements.push(whole);
            } else {
                let Range { start, end } = span.edges;
                let halves = [start..start.midpoint(end), start.midpoint(end)..end];
                elements.extend(halves.map(|edges| Element::new(polygon, Span { edges, round: span.round })));
            }
        }
        let mut outline = Self { polygon, noise, elements };
        for index in 0..outline.elements.len() {
            outline.elements[index].tangent = outline.seeming_break(index).filter(|&size| size <= TANGENT_WITHIN);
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

    /// The break at an element's start, in standard deviations. None at a corner, and between two lines.
    fn seeming_break(&self, index: usize) -> Option<f64> {
        let own = &self.elements[index];
        let before = &self.elements[self.before(index)?];
        let has_arc = own.round.is_some() || before.round.is_some();
        let angle = turn(before.alone.end_tangent(), own.alone.start_tangent()).abs();
        let doubt = self.noise.scatter * own.turn_per_shift().hypot(before.turn_per_shift());
        (has_arc && !is_corner(self.polygon, own.edges.start, self.noise)).then_some(angle / doubt)
    }

    /// Puts the edges back in the place of the elements that are `unreal`.
    pub fn undo(&mut self, unreal: &[bool]) {
        for index in 0..self.elements.len() {
            if unreal[index] || self.before(index).is_some_and(|before| unreal[before]) {
                self.elements[index].tangent = None;
            }
        }
        for (element, &is_unreal) in std::mem::take(&mut self.elements).into_iter().zip(unreal) {
            if is_unreal {
                self.elements.extend(element.edges.map(|edge| Element::new(self.polygon, Span::line(edge))));
            } else {
                self.elements.push(element);
            }
        }
    }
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
        Self { edges, round, alone, tangent: None }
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
