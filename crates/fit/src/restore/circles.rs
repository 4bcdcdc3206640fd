//! A closed polygon that stands for a whole circle.

use std::f64::consts::TAU;

use arcwise_geom::{Circle, Moments, turn};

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
    let vertices = &polygon.vertices;
    let nearest = Moments::of(&vertices[1..]).circle()?;
    let off = vertices.iter().map(|vertex| (vertex.distance(nearest.center) - nearest.radius).abs());
    let deviation = off.fold(0.0, f64::max);
    let sweep: f64 = vertices.windows(2).map(|pair| turn(pair[0] - nearest.center, pair[1] - nearest.center)).sum();

    let longest = (0..count).map(|edge| polygon.edge(edge).hypot()).fold(0.0, f64::max);
    let facet = Facet::new(longest, nearest.radius);
    // The flat of a D has both its ends on the circle too.
    let has_flat = facet.height > bound && facet.step > 2.0 * TAU / count as f64;
    let goes_round_once = (sweep.abs() - TAU).abs() < 1.0;
    let is_circle =
        deviation <= bound && goes_round_once && !has_flat && facet.is_plausible(STEP_DOUBT * noise.of_turn(longest));
    let circle = Circle { center: nearest.center, radius: nearest.radius, clockwise: sweep < 0.0 };
    is_circle.then_some(WholeCircle { circle, deviation })
}
