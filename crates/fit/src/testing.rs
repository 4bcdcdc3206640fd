//! What the unit tests share.

use arcwise_geom::{Band, Beyond, Bezier, Piece, Track};
use kurbo::Point;

use crate::choices::{Effort, Method, Polylines};
use crate::path::{Leeway, Path};
use crate::run::Run;
use crate::settings::{FitSettings, MachineLimits};

pub const TOLERANCE: f64 = 0.01;

pub fn settings() -> FitSettings {
    FitSettings {
        tolerance: TOLERANCE,
        corner_angle: 20f64.to_radians(),
        effort: Effort::Normal,
        keep_end_tangents: false,
        polylines: Polylines::Fit,
        export: None,
        restores: false,
        denoise: None,
        lines_only: false,
        refit: false,
        method: Method::Fewest,
        joint: None,
        limits: MachineLimits::NONE,
    }
}

pub fn open_path(pieces: &[Piece]) -> Path<'_> {
    Path {
        pieces,
        errors: &[],
        companies: &[],
        closed: false,
        beyond: [Beyond::Nothing; 2],
        leeway: Leeway::BothSides,
        pinches: None,
    }
}

pub fn cubic(points: [(f64, f64); 4]) -> Bezier {
    Bezier::polynomial(points.map(Point::from))
}

pub fn lines(corners: &[(f64, f64)]) -> Vec<Piece> {
    corners.windows(2).map(|pair| Piece::line(pair[0].into(), pair[1].into())).collect()
}

/// A lopsided arch, which takes several arcs.
pub fn arch() -> Run {
    let curves = vec![cubic([(0.0, 0.0), (5.0, 20.0), (20.0, 20.0), (30.0, 0.0)])];
    Run::along(Track { curves }, Band::even(TOLERANCE))
}
