//! A closed polygon that stands for a whole circle.

use std::f64::consts::{PI, TAU};

use arcwise_geom::{Circle, Moments, NearestCircle, turn};

use super::grid::Noise;
use super::polygon::Polygon;
use super::spans::{Facet, is_corner};

/// The noise of a circle's longest facet, in standard deviations of one turn.
const STEP_DOUBT: f64 = 2.0;
/// A polygon with up to so many sides was drawn as one, whatever the noise is.
const MOST_DRAWN_SIDES: usize = 10;

pub struct WholeCircle {
    pub circle: Circle,
    /// From the farthest vertex.
    pub deviation: f64,
}

/// The circle that passes within `bound` of all vertices, if an export could have chopped it so.
pub fn whole_circle(polygon: &Polygon, noise: Noise, bound: f64) -> Option<WholeCircle> {
    let count = polygon.edge_count();
    if !polygon.closed || count <= MOST_DRAWN_SIDES || (0..count).any(|vertex| is_corner(polygon, vertex, noise)) {
        return None;
    }
    let whole = nearest_circle(polygon)?;
    let longest = (0..count).map(|edge| polygon.edge(edge).hypot()).fold(0.0, f64::max);
    let facet = Facet::new(longest, whole.circle.radius);
    // The flat of a D has both its ends on the circle too.
    let has_flat = facet.height > bound && facet.step > 2.0 * TAU / count as f64;
    (whole.deviation <= bound && !has_flat && facet.is_plausible(STEP_DOUBT * noise.of_turn(longest))).then_some(whole)
}

/// Whether it has only a few sides, which lie all round one circle.
pub fn is_drawn_polygon(polygon: &Polygon, bound: f64) -> bool {
    let has_few_sides = polygon.closed && polygon.edge_count() <= MOST_DRAWN_SIDES;
    let is_short =
        |whole: &WholeCircle| (0..polygon.edge_count()).all(|edge| polygon.edge(edge).hypot() < whole.circle.radius);
    has_few_sides && nearest_circle(polygon).is_some_and(|whole| whole.deviation <= bound && is_short(&whole))
}

/// The circle for which OpenSCAD writes just this polygon, unless it is told otherwise: a side for each 2 mm of its
/// length, but from 5 to 30 of them.
pub fn openscad_circle(polygon: &Polygon, noise: Noise) -> Option<WholeCircle> {
    let count = polygon.edge_count();
    let whole = (polygon.closed && (5..=30).contains(&count)).then(|| nearest_circle(polygon))??;
    let slack = 4.0 * noise.scatter + noise.rounding;
    let sides_for = |radius: f64| (PI * radius).clamp(5.0, 30.0).ceil() as usize;
    let has_its_sides =
        (sides_for(whole.circle.radius - slack)..=sides_for(whole.circle.radius + slack)).contains(&count);
    let side = 2.0 * whole.circle.radius * (PI / count as f64).sin();
    let is_regular = (0..count).all(|edge| (polygon.edge(edge).hypot() - side).abs() <= 2.0 * slack);
    (has_its_sides && is_regular).then_some(whole)
}

/// For a closed polygon. None unless it goes round that circle once.
pub fn nearest_circle(polygon: &Polygon) -> Option<WholeCircle> {
    let vertices = &polygon.vertices;
    let NearestCircle { center, radius, .. } = Moments::of(&vertices[1..]).circle()?;
    let deviation = vertices.iter().map(|vertex| (vertex.distance(center) - radius).abs()).fold(0.0, f64::max);
    let sweep: f64 = vertices.windows(2).map(|pair| turn(pair[0] - center, pair[1] - center)).sum();
    let circle = Circle { center, radius, clockwise: sweep < 0.0 };
    ((sweep.abs() - TAU).abs() < 1.0).then_some(WholeCircle { circle, deviation })
}
