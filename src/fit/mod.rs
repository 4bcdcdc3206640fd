//! Turns a path of curves and facets into tangent arcs. Knows geometry only.
//!
//! A path is split into runs, a method proposes segments for each run, and `Spline` admits a segment only
//! with a proof that it keeps the tolerance.

mod methods;
mod path;
mod run;
mod runs;
mod settings;
mod spline;

pub use path::{Leeway, Path};
pub use settings::{FitSettings, MachineLimits, expected_segments};

use rayon::prelude::*;

use crate::geometry::Piece;
use methods::{fit_curves, fit_facets, fit_samples};
use run::Shape;
use runs::{Classified, Stretch, run_of, simplify, stretches};

/// A path with fewer pieces is not worth sharing between threads.
const PARALLEL_PIECES: usize = 16;

/// Bounds on the distance between output and input.
#[derive(Clone, Copy, Default)]
pub struct Deviation {
    pub to_input: f64,
    /// To the drawn polygon, where vertices were taken as samples.
    pub to_polygon: f64,
}

impl Deviation {
    pub fn max(self, other: Self) -> Self {
        Self { to_input: self.to_input.max(other.to_input), to_polygon: self.to_polygon.max(other.to_polygon) }
    }

    /// With what another step has added.
    pub fn plus(self, spent: f64) -> Self {
        Self {
            to_input: self.to_input + spent,
            to_polygon: if self.to_polygon > 0.0 { self.to_polygon + spent } else { 0.0 },
        }
    }
}

/// The fitted path.
#[derive(Default)]
pub struct Fitted {
    pub pieces: Vec<Piece>,
    /// For each piece, the index of the input piece beside its middle. The indices never decrease.
    pub sources: Vec<u32>,
    pub deviation: f64,
    /// The distance to the drawn polygon, where vertices were taken as samples.
    pub polygon_deviation: f64,
}

impl Fitted {
    fn push(&mut self, piece: Piece, source: u32) {
        self.pieces.push(piece);
        self.sources.push(source);
    }

    /// A closed path is fitted from its first corner on. This puts its own start back in front.
    pub fn with_first_source_first(mut self) -> Self {
        if let Some(wrap) = self.sources.windows(2).position(|pair| pair[1] < pair[0]) {
            self.pieces.rotate_left(wrap + 1);
            self.sources.rotate_left(wrap + 1);
        }
        self
    }

    pub fn join(mut self, mut next: Self) -> Self {
        self.pieces.append(&mut next.pieces);
        self.sources.append(&mut next.sources);
        self.deviation = self.deviation.max(next.deviation);
        self.polygon_deviation = self.polygon_deviation.max(next.polygon_deviation);
        self
    }
}

pub fn fit(path: Path, settings: &FitSettings) -> Fitted {
    let (pieces, spent) = simplify(path, settings);
    let settings = &FitSettings { tolerance: settings.tolerance - spent, ..*settings };
    let classified = Classified::new(pieces, path, settings);
    let stretches = stretches(&classified, path, settings);
    let fit_one = |stretch: &Stretch| fit_stretch(&classified, stretch, path, settings);
    let mut fitted = if path.pieces.len() < PARALLEL_PIECES {
        stretches.iter().map(fit_one).reduce(Fitted::join)
    } else {
        stretches
            .par_iter()
            .with_max_len(1 + stretches.len() / 64)
            .map(fit_one)
            .collect::<Vec<_>>()
            .into_iter()
            .reduce(Fitted::join)
    }
    .unwrap_or_default();
    fitted.deviation += spent;
    fitted.with_first_source_first()
}

fn fit_stretch(classified: &Classified, stretch: &Stretch, path: Path, settings: &FitSettings) -> Fitted {
    let mut fitted = Fitted::default();
    let drawn = |index: usize| classified.piece(stretch.first + index);
    let Some(run) = run_of(classified, stretch, path, settings) else {
        (0..stretch.count).for_each(|i| fitted.push(drawn(i).shape.clone().into_owned(), drawn(i).source));
        return fitted;
    };
    let spline = match run.shape {
        Shape::Curves | Shape::Interpolated => fit_curves(&run, settings),
        Shape::Facets => fit_facets(&run, settings, |index| drawn(index).shape.clone().into_owned()),
        Shape::Samples => {
            let (spline, to_polygon) = fit_samples(&run, settings);
            fitted.polygon_deviation = to_polygon + run.spent;
            spline
        }
    };
    fitted.deviation = spline.deviation() + run.spent;
    fitted.pieces.reserve_exact(spline.len());
    for (piece, from, to) in spline.into_pieces() {
        let (middle, curves) = (((from + to) / 2.0) as usize, run.track.curves.len());
        let curve = if run.closed { middle % curves } else { middle.min(curves - 1) };
        fitted.push(piece, drawn(curve * stretch.count / curves).source);
    }
    fitted
}
