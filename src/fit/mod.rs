//! Turns a path of curves and facets into tangent arcs. Knows geometry only.
//!
//! A path is split into runs, a method proposes segments for each run, and `Spline` admits a segment only
//! with a proof that it keeps the tolerance.

mod fitted;
mod methods;
mod path;
mod pinches;
mod run;
mod runs;
mod settings;
mod spline;

pub use fitted::{Deviation, Fitted, Undersize};
pub use path::{Beyond, Leeway, Path};
pub use pinches::{Pinch, Pinches};
pub use settings::{FitSettings, MachineLimits, expected_segments};

use rayon::prelude::*;

use crate::geometry::Piece;
use crate::options::{Method, Polylines};
use methods::{fit_curves, fit_facets, fit_samples};
use run::{Run, Shape};
use runs::{Classified, Stretch, Treatment, run_of, simplify, stretches};
use spline::{Spline, Step};

/// A path with fewer pieces is not worth sharing between threads.
const PARALLEL_PIECES: usize = 16;
/// Each time adds at most two thousandths of the tolerance, which the headroom has to cover.
const MOST_SETTLINGS: usize = 4;
/// A circle that is smaller than drawn by this share of the tolerance is worth a word.
const NOTICEABLE: f64 = 0.1;

/// Fits `path`, and then the result for as long as that changes it. A fit leaves lines with new neighbours, which
/// may make them facets; converting the output again should find nothing to do.
pub fn fit(path: Path, settings: &FitSettings) -> Fitted {
    let (mut fitted, mut spent) = fit_once(path, settings);
    let can_settle = settings.polylines == Polylines::Fit && path.leeway == Leeway::BothSides;
    if can_settle && fitted.pieces != path.pieces && !fitted.pieces.iter().any(Piece::is_curve) {
        let settings = FitSettings { refit: false, ..*settings };
        for _ in 0..MOST_SETTLINGS {
            let result = Path { pieces: &fitted.pieces, errors: &fitted.errors, ..path };
            let (mut again, more) =
                fit_once(result, &FitSettings { tolerance: settings.tolerance - spent, ..settings });
            if again.pieces == fitted.pieces {
                break;
            }
            for source in &mut again.sources {
                *source = fitted.sources[*source as usize];
            }
            again.undersize = again.undersize.or(fitted.undersize);
            fitted = again;
            spent += more;
        }
    }
    fitted.deviation = fitted.deviation.plus(spent);
    fitted
}

/// The fit, and what simplifying has moved all of the path by, on top of each piece's own error.
fn fit_once(path: Path, settings: &FitSettings) -> (Fitted, f64) {
    let (pieces, spent) = simplify(path, settings);
    let settings = &FitSettings { tolerance: settings.tolerance - spent, ..*settings };
    let classified = Classified::new(pieces, path, settings);
    let stretches = stretches(&classified, path, settings);
    let fit_one = |stretch: &Stretch| fit_stretch(&classified, stretch, path, settings);
    let fitted = if path.pieces.len() < PARALLEL_PIECES {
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
    (fitted.with_first_source_first(), spent)
}

fn fit_stretch(classified: &Classified, stretch: &Stretch, path: Path, settings: &FitSettings) -> Fitted {
    let as_drawn = || {
        let mut fitted = Fitted::default();
        for piece in (stretch.first..stretch.first + stretch.count).map(|index| classified.piece(index)) {
            fitted.push(piece.shape.clone().into_owned(), piece.source, piece.error);
        }
        fitted
    };
    let Some((run, owners)) = run_of(classified, stretch, path, settings) else { return as_drawn() };
    let mut fitted = Fitted::default();
    let spline = match run.shape {
        _ if classified.treatment(stretch.first) == Treatment::Chopped => {
            let spline = fit_curves(&run, &FitSettings { method: Method::Fewest, ..*settings });
            let drawn = as_drawn();
            let cost = |pieces: &mut dyn Iterator<Item = &Piece>| -> usize {
                pieces.map(|piece| if piece.length() < settings.limits.min_length { 2 } else { 1 }).sum()
            };
            if cost(&mut spline.steps().iter().map(|step| &step.piece)) >= cost(&mut drawn.pieces.iter()) {
                return drawn;
            }
            spline
        }
        Shape::Curves | Shape::Interpolated => fit_curves(&run, settings),
        Shape::Facets => {
            let spline = fit_facets(&run, settings, |index| classified.piece(owners[index]).shape.clone().into_owned());
            fitted.undersize = undersize(&spline, &run);
            spline
        }
        Shape::Samples => {
            let (spline, to_polygon) = fit_samples(&run, settings);
            fitted.deviation.to_polygon = to_polygon + run.spent;
            spline
        }
    };
    fitted.reserve(spline.len());
    for (from, step) in spline.into_steps() {
        let middle = ((from + step.to) / 2.0) as usize;
        let curve = if run.closed { middle % owners.len() } else { middle.min(owners.len() - 1) };
        let owner = classified.piece(owners[curve]);
        let is_as_drawn = step.error == 0.0 && step.piece == *owner.shape;
        fitted.push(step.piece, owner.source, if is_as_drawn { owner.error } else { step.error + run.spent });
    }
    fitted
}

fn undersize(spline: &Spline, polygon: &Run) -> Option<Undersize> {
    let [Step { piece: Piece::Circle(circle), .. }] = spline.steps() else { return None };
    let vertices = &polygon.vertices()[1..];
    let drawn = vertices.iter().map(|vertex| vertex.distance(circle.center)).sum::<f64>() / vertices.len() as f64;
    let by = 2.0 * (drawn - circle.radius);
    (by > NOTICEABLE * polygon.band.limit()).then_some(Undersize { center: circle.center, by })
}
