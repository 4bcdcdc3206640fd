//! What the guesses look at, and the shapes that they tell apart.

use std::f64::consts::SQRT_2;
use std::sync::OnceLock;

use arcwise_drawing::{ContourId, DrawnContour, Fill, StyleId};
use arcwise_geom::{ArcSeg, Pose, Region, SnugBox};
use kurbo::{Point, Rect, Vec2};

use super::thresholds::{GAP, HAIRLINE, NEARLY_CLOSED, ROUGHLY, THINNEST};

const LANDMARK: f64 = 0.487;

/// One outline or line as a person sees it: contours of one style, end to end.
pub struct Figure {
    pub members: Vec<ContourId>,
    pub style: StyleId,
    pub fill: Option<Fill>,
    pub stroke_width: f64,
    pub has_default_width: bool,
    pub arcs: Vec<ArcSeg>,
    pub bounds: Rect,
    pub length: f64,
    /// What it encloses, if it is closed or nearly so.
    pub region: Option<Region>,
    area: f64,
    snug: OnceLock<SnugBox>,
    landmark: OnceLock<Pose>,
    /// How many of its ends meet no other end. With none, it is a piece of an outline that branches.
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
        let area = region.as_ref().map_or(0.0, |region| gross_area(region, length));
        let region = region.filter(|_| 2.0 * area > THINNEST * length);
        Self {
            members,
            style: first.style,
            fill: first.fill,
            stroke_width: first.stroke_width.into(),
            has_default_width: first.has_default_width,
            bounds: arcs.iter().map(ArcSeg::bounds).reduce(|a, b| a.union(b)).unwrap_or_default(),
            length,
            area: if region.is_some() { area } else { 0.0 },
            region,
            loose_ends: 0,
            snug: OnceLock::new(),
            landmark: OnceLock::new(),
            arcs,
        }
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.arcs[0].start, self.arcs[self.arcs.len() - 1].end]
    }

    /// The point at a share of its length, and its direction there.
    pub fn pose_at(&self, share: f64) -> Pose {
        let mut ahead = share * self.length;
        for arc in &self.arcs {
            let length = arc.length();
            if ahead < length {
                let share = ahead / length;
                return Pose { point: arc.point_at(share), tangent: arc.tangent_at(share) };
            }
            ahead -= length;
        }
        Pose { point: self.ends()[1], tangent: Vec2::ZERO }
    }

    fn landmark(&self) -> Pose {
        *self.landmark.get_or_init(|| self.pose_at(LANDMARK))
    }

    /// A point on it. Paths meet at simple shares of their lengths, so it is at none.
    pub fn point(&self) -> Point {
        self.landmark().point
    }

    /// The same, but just inside a loop, so that it is not in a neighbour that shares the edge.
    pub fn inner_point(&self) -> Point {
        let Pose { point, tangent } = self.landmark();
        point + tangent.turn_90() * self.region.as_ref().map_or(0.0, |region| region.area.signum() * THINNEST)
    }

    pub fn snug(&self) -> SnugBox {
        *self.snug.get_or_init(|| SnugBox::of(&self.arcs, ROUGHLY))
    }

    /// Its longer side, however it is turned.
    pub fn size(&self) -> f64 {
        self.snug().long
    }

    /// The same as asking its size, but most figures need no measuring for it.
    pub fn is_within(&self, size: f64) -> bool {
        self.bounds.size().max_side() <= SQRT_2 * size && self.size() <= size
    }

    /// Equal for copies, however they are turned, and seldom for others.
    pub fn shape(&self) -> i64 {
        (self.length / THINNEST).round() as i64
    }

    pub fn is_closed(&self) -> bool {
        self.region.is_some()
    }

    pub fn area(&self) -> f64 {
        self.area
    }

    /// Whether it encloses more than a line does that was turned into an outline.
    pub fn has_body(&self) -> bool {
        2.0 * self.area > HAIRLINE * self.length
    }

    pub fn is_stroke(&self) -> bool {
        self.fill.is_none()
    }

    pub fn is_text(&self) -> bool {
        self.fill.is_some_and(|fill| fill.is_text)
    }

    /// With sharp corners.
    pub fn is_rectangle(&self) -> bool {
        self.is_closed()
            && self.area() > 0.999 * self.snug().area()
            && (self.length - self.snug().perimeter()).abs() < 0.5
    }

    /// A polygon that stands for a circle counts too. No other shape encloses as much for its length.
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
        own.inflate(GAP, GAP).contains_rect(other) && other.inflate(GAP, GAP).contains_rect(own)
    }
}

/// What a loop encloses. The lobes of a figure eight cancel in its signed area, so where that is small, it is sampled.
fn gross_area(region: &Region, length: f64) -> f64 {
    const SAMPLES: u32 = 12;
    let signed = region.area.abs();
    let bounds = region.bounds;
    if 2.0 * signed > HAIRLINE * length || bounds.size().min_side() < f64::from(SAMPLES) * HAIRLINE {
        return signed;
    }
    let cell = bounds.size() / f64::from(SAMPLES);
    let middle = |index: u32| {
        bounds.origin()
            + ((f64::from(index % SAMPLES) + 0.5) * cell.width, (f64::from(index / SAMPLES) + 0.5) * cell.height)
    };
    let is_well_inside = |point: &Point| region.winding(*point) != 0 && !region.is_near_edge(*point, HAIRLINE / 2.0);
    signed.max((0..SAMPLES * SAMPLES).map(middle).filter(is_well_inside).count() as f64 * cell.area())
}
