//! What a whole drawing shows of the export that made it.

use arcwise_geom::Piece;
use kurbo::Point;

use super::circles::{openscad_circle, whole_circle};
use super::grid::Noise;
use super::polygon::{Polygon, rows};
use super::spans::{Facet, HIGHEST_FACET, spans};

/// An arc in so many equal facets is no accident.
pub const SURE_FACETS: usize = 4;
/// So many edges tell all that there is to know of an export.
const SAMPLE: usize = 50_000;
/// By default, arcs replace facets that they stand this many tolerances over.
const FITTED_HEIGHT: f64 = 1.8;
/// An export may chop other curves so many times as coarsely as its arcs.
const COARSER_CURVES: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub struct Export {
    pub noise: Noise,
    /// The widest step and the greatest height among the facets of sure arcs.
    pub coarsest: Facet,
    /// Whether its circles have as many sides as OpenSCAD gives them, so that small ones are known by that rule too.
    pub is_of_openscad: bool,
}

impl Export {
    /// How far a curve may stand over one of its facets. Coarser lines were drawn as lines.
    pub fn highest_facet(&self, tolerance: f64) -> f64 {
        if self.coarsest.height == 0.0 {
            return HIGHEST_FACET;
        }
        (COARSER_CURVES * self.coarsest.height + self.noise.rounding).max(FITTED_HEIGHT * tolerance).min(HIGHEST_FACET)
    }
}

/// A chopped arc or circle that was found.
pub struct Sighting {
    /// The tag of its path.
    pub path: usize,
    pub at: Point,
    facet: Facet,
}

/// The first polygons of a drawing.
#[derive(Default)]
pub struct Sample {
    polygons: Vec<Polygon>,
    /// For each, the tag of its path.
    paths: Vec<usize>,
    edge_count: usize,
}

impl Sample {
    pub fn is_full(&self) -> bool {
        self.edge_count >= SAMPLE
    }

    /// Takes the rows of lines in a path that have facets at least `least_height` below their arcs.
    pub fn add(&mut self, tag: usize, pieces: &[Piece], closed: bool, least_height: f64) {
        for (_, row) in rows(pieces).filter(|(_, row)| row[0].is_line() && may_be_chopped(row, least_height)) {
            let row = &row[..row.len().min(SAMPLE)];
            if let Some(polygon) = Polygon::of_facets(row, closed && row.len() == pieces.len(), |_| false) {
                self.edge_count += row.len();
                self.polygons.push(polygon);
                self.paths.push(tag);
            }
        }
    }

    pub fn export(self, tolerance: f64) -> Export {
        let noise = Noise::of(&self.polygons, tolerance);
        let widen = |most: Facet, Sighting { facet, .. }| Facet {
            step: most.step.max(facet.step),
            height: most.height.max(facet.height),
        };
        let is_by_rule = |polygon: &Polygon| openscad_circle(polygon, noise).is_some();
        let circles =
            self.polygons.iter().filter(|polygon| whole_circle(polygon, noise, tolerance + noise.rounding).is_some());
        let (by_rule, others): (Vec<&Polygon>, Vec<&Polygon>) = circles.partition(|polygon| is_by_rule(polygon));
        let is_of_openscad = by_rule.len() > others.len();
        Export { noise, is_of_openscad, coarsest: self.sightings(noise, tolerance).fold(Facet::default(), widen) }
    }

    /// The first arc whose facets are too coarse for a fit within the `tolerance` of them.
    pub fn first_too_coarse(self, tolerance: f64) -> Option<Sighting> {
        let noise = Noise::of(&self.polygons, tolerance);
        self.sightings(noise, tolerance).find(|seen| seen.facet.height + noise.rounding > FITTED_HEIGHT * tolerance)
    }

    fn sightings(self, noise: Noise, tolerance: f64) -> impl Iterator<Item = Sighting> {
        self.polygons.into_iter().zip(self.paths).flat_map(move |(mut polygon, path)| {
            if let Some(whole) = whole_circle(&polygon, noise, tolerance + noise.rounding) {
                let mean = (0..polygon.edge_count()).map(|edge| polygon.edge(edge).hypot()).sum::<f64>();
                let facet = Facet::new(mean / polygon.edge_count() as f64, whole.circle.radius);
                return vec![Sighting { path, at: polygon.vertices[0], facet }];
            }
            let long = spans(&mut polygon, noise).into_iter().filter(|span| span.edges.len() >= SURE_FACETS);
            let sure = long.filter_map(|span| Some((span.edges.start + 1, span.round.filter(|round| round.is_even)?)));
            sure.map(|(vertex, round)| Sighting { path, at: polygon.vertices[vertex], facet: round.facet }).collect()
        })
    }
}

/// A quick test, which most drawings fail: whether some lines in a row bend only a little.
fn may_be_chopped(lines: &[Piece], least_height: f64) -> bool {
    let chord = |line: &Piece| line.end() - line.start();
    let mut facets = 1;
    lines.windows(2).any(|pair| {
        let [arriving, leaving] = [chord(&pair[0]), chord(&pair[1])];
        let across = arriving.cross(leaving).abs();
        // An arc stands an eighth of a facet's length times its turn over it.
        let is_coarse = across >= 8.0 * least_height * arriving.hypot2().max(leaving.hypot2()).sqrt();
        facets = if is_coarse && arriving.dot(leaving) > across { facets + 1 } else { 1 };
        facets >= SURE_FACETS
    })
}
