//! What the guesses look at, and the shapes that they tell apart.

use kurbo::{Point, Rect};

use crate::drawing::{ContourId, DrawnContour, Fill, StyleId};
use crate::geometry::{ArcSeg, Region};

/// A path whose ends are apart by no more than this share of its length goes round something.
const NEARLY_CLOSED: f64 = 0.05;
/// What is on average thinner, in mm, is a line.
const THINNEST: f64 = 0.05;

/// One outline or line as a person sees it: contours of one style, end to end.
pub struct Figure {
    pub members: Vec<ContourId>,
    pub style: StyleId,
    pub fill: Option<Fill>,
    pub stroke_width: f64,
    pub arcs: Vec<ArcSeg>,
    pub bounds: Rect,
    pub length: f64,
    /// What it encloses, if it is closed or nearly so.
    pub region: Option<Region>,
    /// How many of its ends meet no other end of its style. With none, it is a piece of an outline that branches.
    pub loose_ends: u8,
}

impl Figure {
    /// `first` has the attributes of all `members`. There must be an arc.
    pub fn new(first: &DrawnContour, members: Vec<ContourId>, arcs: Vec<ArcSeg>) -> Self {
        let length: f64 = arcs.iter().map(ArcSeg::length).sum();
        let gap = arcs[0].start.distance(arcs[arcs.len() - 1].end);
        let is_closed = length > 0.0 && (first.fill.is_some() || gap <= NEARLY_CLOSED * length);
        // A line that is drawn twice comes back too, but round nothing.
        let region = is_closed.then(|| Region::of_arcs([arcs.iter().copied()]));
        let region = region.filter(|region| 2.0 * region.area.abs() > THINNEST * length);
        Self {
            members,
            style: first.style,
            fill: first.fill,
            stroke_width: first.stroke_width.into(),
            bounds: arcs.iter().map(ArcSeg::bounds).reduce(|a, b| a.union(b)).unwrap_or_default(),
            length,
            region,
            loose_ends: 0,
            arcs,
        }
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.arcs[0].start, self.arcs[self.arcs.len() - 1].end]
    }

    /// A point on it that is no vertex.
    pub fn point(&self) -> Point {
        self.arcs[self.arcs.len() / 2].midpoint()
    }

    pub fn size(&self) -> f64 {
        self.bounds.size().max_side()
    }

    pub fn area(&self) -> f64 {
        self.region.as_ref().map_or(0.0, |region| region.area.abs())
    }

    pub fn is_stroke(&self) -> bool {
        self.fill.is_none()
    }

    pub fn is_text(&self) -> bool {
        self.fill.is_some_and(|fill| fill.is_text)
    }

    /// Upright, with sharp corners.
    pub fn is_rectangle(&self) -> bool {
        let around = 2.0 * (self.bounds.width() + self.bounds.height());
        self.area() > 0.999 * self.bounds.area() && (self.length - around).abs() < 0.5
    }

    /// Or a polygon that stands for one. No other shape encloses as much for its length.
    pub fn is_circle(&self) -> bool {
        4.0 * std::f64::consts::PI * self.area() > 0.97 * self.length.powi(2)
    }

    /// A straight line that goes on at neither end.
    pub fn is_lone_line(&self) -> bool {
        let [start, end] = self.ends();
        self.loose_ends == 2 && start.distance(end) > 0.999 * self.length
    }

    /// Whether both have the same box, as a fill and its own stroke do.
    pub fn coincides_with(&self, other: &Self) -> bool {
        let [own, other] = [self.bounds, other.bounds];
        own.inflate(0.1, 0.1).contains_rect(other) && other.inflate(0.1, 0.1).contains_rect(own)
    }
}
