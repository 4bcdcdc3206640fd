//! Chooses the method for a run of curves. A new method is a module and an arm here.

use super::flat_arcs::without_flat_arcs;
use super::{biarc, bisection, chords, fewest, mirrored, park, single, symmetric, wang, yang};
use crate::choices::{Joint, Method};
use crate::run::Run;
use crate::settings::FitSettings;
use crate::spline::Spline;

/// The interface of the methods: a run of curves in, a proven spline out.
pub fn fit_curves(run: &Run, settings: &FitSettings) -> Spline {
    if settings.lines_only {
        return chords::fit(run);
    }
    let spline = single::fit(run, settings).unwrap_or_else(|| match settings.method {
        Method::Fewest => symmetric::fit_ellipse(run, settings)
            .or_else(|| mirrored::fit(run, settings))
            .unwrap_or_else(|| fewest::fit(run, settings)),
        Method::Biarc => biarc::fit(run, settings.joint.unwrap_or(Joint::Midpoint)),
        Method::Park => park::fit_curves(run, settings.joint),
        Method::Yang => yang::fit(run),
        Method::Ahn => bisection::equal_steps(run),
        Method::Yong => bisection::equal_errors(run),
        Method::Wang => wang::fit(run),
    });
    without_flat_arcs(spline, run, settings.limits)
}
