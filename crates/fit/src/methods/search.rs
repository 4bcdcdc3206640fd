//! The costly part of fitting a run, whose result copies of the run can share.

use super::curves::fit_curves;
use super::facets::fit_facets;
use crate::run::Run;
use crate::settings::FitSettings;
use crate::spline::Spline;

#[derive(Clone)]
pub enum Found {
    Arcs(Spline),
    /// No tangent arcs follow these facets.
    Nothing,
}

impl Found {
    pub fn into_spline(self) -> Option<Spline> {
        match self {
            Self::Arcs(spline) => Some(spline),
            Self::Nothing => None,
        }
    }
}

/// Arcs within the band of the run as it was drawn.
pub fn search(run: &Run, settings: &FitSettings) -> Found {
    if run.shape.is_polygon() {
        fit_facets(run, settings).map_or(Found::Nothing, Found::Arcs)
    } else {
        Found::Arcs(fit_curves(run, settings))
    }
}
