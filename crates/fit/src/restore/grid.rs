//! The grid that an export has rounded its coordinates to.
//!
//! A page may have been moved and scaled since, so the grid is sought in the extents of the edges, which are multiples
//! of it wherever the origin lies.

use std::f64::consts::FRAC_1_SQRT_2;

use arcwise_geom::SAME_POINT;

use super::polygon::Polygon;

/// In mm. The coarsest printers have 200 dots to the inch. Whatever is coarser was drawn on purpose.
const COARSEST: f64 = 0.13;
/// Steps that the closest two extents may not show, as those of a small drawing lie far apart: decimals of a mm, an
/// inch and a point.
const USUAL: [f64; 7] = [0.1, 0.01, 0.001, 0.0254, 0.00254, 25.4 / 720.0, 25.4 / 7200.0];
/// An extent is a multiple of a step if it is within this share of a step.
const ON_GRID: f64 = 0.05;
/// This share of the extents has to be multiples. One in ten is by chance.
const MOST: f64 = 0.9;
/// Fewer different extents prove nothing, and more are not needed.
const FEWEST_EXTENTS: usize = 8;
const MOST_EXTENTS: usize = 4096;
/// The closest two extents may be so many steps apart.
const MOST_STEPS: u32 = 4;
/// Only edges at a bend of up to this many radians count. The corners of a design often have round numbers.
const BEND: f64 = 0.7;
/// Rounding scatters by 0.29 of a step. Along an arc its errors run in streaks, which count for more.
const SCATTER_PER_STEP: f64 = 0.35;
/// Without a grid, vertices are taken to scatter by this share of the tolerance.
const LEAST_SCATTER: f64 = 1.0 / 30.0;
/// A line that was drawn as one is longer than so many standard deviations of a coordinate.
const SHORTEST_EDGE: f64 = 100.0;

/// How exact the vertices are, in mm.
#[derive(Clone, Copy, Debug)]
pub struct Noise {
    /// The farthest that the grid has moved a vertex; 0 if none was found.
    pub rounding: f64,
    /// The standard deviation of a coordinate.
    pub scatter: f64,
}

impl Noise {
    pub fn of(polygons: &[Polygon], tolerance: f64) -> Self {
        let least = LEAST_SCATTER * tolerance;
        let step = grid_step(&extents(polygons), least).unwrap_or(0.0);
        Self { rounding: step * FRAC_1_SQRT_2, scatter: least.max(step * SCATTER_PER_STEP) }
    }

    /// Whether a line is long enough to have been drawn as one. A shorter one has its direction by chance.
    pub fn is_edge(&self, length: f64) -> bool {
        length > SHORTEST_EDGE * self.scatter
    }

    /// The standard deviation of the turn between two edges of this length.
    pub fn of_turn(&self, length: f64) -> f64 {
        6f64.sqrt() * self.scatter / length
    }
}

/// The different widths and heights of facets, in order.
fn extents(polygons: &[Polygon]) -> Vec<f64> {
    let facets = polygons.iter().flat_map(|polygon| {
        let bends = |vertex: usize| (1e-9..BEND).contains(&polygon.turn_at(vertex).abs());
        let facets = (0..polygon.edge_count()).filter(move |&edge| bends(edge) && bends(edge + 1));
        // Facets of a few steps have only a few extents. The ways from the first to the others have many.
        let first = facets.clone().next().map(|edge| polygon.vertices[edge]).unwrap_or_default();
        facets.flat_map(move |edge| [polygon.edge(edge), polygon.vertices[edge] - first])
    });
    let mut extents: Vec<f64> = facets.flat_map(|edge| [edge.x.abs(), edge.y.abs()]).take(MOST_EXTENTS).collect();
    extents.retain(|&extent| extent > SAME_POINT);
    extents.sort_unstable_by(f64::total_cmp);
    extents.dedup_by(|next, kept| *next - *kept <= SAME_POINT);
    extents
}

/// The largest step above `finest` of which the `extents` are multiples.
fn grid_step(extents: &[f64], finest: f64) -> Option<f64> {
    if extents.len() < FEWEST_EXTENTS {
        return None;
    }
    let mut gaps: Vec<f64> = extents.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    // The smallest gap may come from a vertex that is off the grid, so larger ones are tried too.
    let small_gaps = [0, gaps.len() / 4, gaps.len() / 2].map(|rank| gaps[rank]);
    let shown = small_gaps.into_iter().flat_map(|gap| (1..=MOST_STEPS).map(move |steps| gap / f64::from(steps)));
    let candidates = shown.chain(USUAL).filter(|step| (finest..=COARSEST).contains(step));
    candidates.filter_map(|step| confirmed(extents, step)).reduce(f64::max)
}

/// The step with more digits, if the extents are multiples of it.
fn confirmed(extents: &[f64], mut step: f64) -> Option<f64> {
    let multiple = |extent: f64, step: f64| {
        Some((extent / step).round()).filter(|&steps| steps >= 1.0 && (extent / step - steps).abs() <= ON_GRID)
    };
    // Each multiple gives the digits that the next and larger one needs.
    for &extent in extents {
        step = multiple(extent, step).map_or(step, |steps| extent / steps);
    }
    let mut multiples: Vec<f64> = extents.iter().filter_map(|&extent| multiple(extent, step)).collect();
    let are_most = multiples.len() as f64 >= MOST * extents.len() as f64;
    multiples.dedup();
    (are_most && multiples.len() >= FEWEST_EXTENTS).then_some(step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_found_among_its_multiples_and_not_elsewhere() {
        let multiples = [3.0, 5.0, 8.0, 10.0, 11.0, 17.0, 40.0, 1203.0];
        let written = multiples.map(|steps: f64| (steps * 0.042_333_33 * 1e6).round() / 1e6);
        assert!((grid_step(&written, 1e-4).unwrap() - 0.042_333_33).abs() < 1e-8);
        assert_eq!(grid_step(&multiples.map(f64::sqrt), 1e-3), None);
        let dense: Vec<f64> = (1..500).map(|index| 0.1 + f64::from(index).powf(1.1) * 1e-3).collect();
        assert_eq!(grid_step(&dense, 1e-3), None);
    }
}
