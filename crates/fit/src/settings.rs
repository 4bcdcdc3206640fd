//! What a fit is asked for.

use arcwise_geom::ArcSeg;

use super::restore::Export;
use crate::choices::{Effort, Joint, Method, Polylines};

/// The share of the tolerance that stays unused, so that a program which checks the result by sampling it, or reads
/// it with fewer digits, finds it within tolerance too. It costs a third of a percent in segments.
const HEADROOM: f64 = 0.01;
/// Restoring commonly moves a path by so many tolerances.
const RESTORED_REACH: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub struct FitSettings {
    /// What the fit may use.
    pub tolerance: f64,
    /// In radians.
    pub corner_angle: f64,
    pub effort: Effort,
    pub keep_end_tangents: bool,
    pub polylines: Polylines,
    /// For restoring, what the drawing shows of its export.
    pub export: Option<Export>,
    /// Whether cubics become the arcs that they stand for, even if those lie beyond the tolerance.
    pub restores: bool,
    /// The length that noisy paths are good to.
    pub denoise: Option<f64>,
    /// Whether drawn arcs may be replaced too.
    pub refit: bool,
    /// Whether the output is to have no arcs, not even those that were drawn.
    pub lines_only: bool,
    pub method: Method,
    pub joint: Option<Joint>,
    pub limits: MachineLimits,
}

impl FitSettings {
    /// Whether facets are taken as samples of a curve.
    pub fn smooths(&self) -> bool {
        matches!(self.polylines, Polylines::Smooth | Polylines::Restore)
    }

    /// How much farther than the tolerance the output may be from such samples.
    pub fn rounding(&self) -> f64 {
        self.export.map_or(0.0, |export| export.noise.rounding)
    }

    /// About how far a path may move. Paths that come much nearer to each other than that are not apart.
    pub fn reach(&self) -> f64 {
        let restored = if self.restores { RESTORED_REACH } else { 1.0 };
        (restored * self.tolerance).max(self.denoise.unwrap_or(0.0))
    }

    /// With the headroom taken off the tolerance, and what rounding and mending have `spent` of it.
    pub fn after_spending(self, spent: f64) -> Self {
        Self { tolerance: self.tolerance * (1.0 - HEADROOM) - spent, ..self }
    }
}

/// What a controller can take: segments that are not too short, and arcs that are not too flat.
#[derive(Clone, Copy, Debug)]
pub struct MachineLimits {
    pub min_length: f64,
    pub max_radius: f64,
}

impl MachineLimits {
    pub const NONE: Self = Self { min_length: 0.0, max_radius: f64::INFINITY };

    pub fn is_too_flat(&self, segment: &ArcSeg) -> bool {
        self.max_radius.is_finite() && !segment.is_line() && segment.radius() > self.max_radius
    }

    pub fn allows(&self, segment: &ArcSeg) -> bool {
        !self.is_too_flat(segment)
            && (segment.chord().hypot() >= self.min_length || segment.length() >= self.min_length)
    }

    /// The least curvature of an arc, with a margin that keeps its written radius within the limit.
    pub fn least_curvature(&self) -> f64 {
        (1.0 + 1e-6) / self.max_radius
    }
}
