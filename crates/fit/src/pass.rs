//! The result of one pass over a path, as the input of the next.

use super::choices::Polylines;
use super::fitted::{Deviation, Fitted};
use super::path::{Company, Path};
use super::settings::FitSettings;

pub struct Pass {
    pub fitted: Fitted,
    /// For each of its pieces; empty if all are alone.
    companies: Vec<Company>,
    /// Whether the next pass has the whole tolerance again, and measures from these pieces.
    is_fresh_start: bool,
}

impl Pass {
    pub fn new(fitted: Fitted, input: &Path) -> Self {
        let companies = fitted.sources.iter().map_while(|&source| input.companies.get(source as usize).copied());
        Self { companies: companies.collect(), fitted, is_fresh_start: false }
    }

    /// For a design that is reported beside the deviation, and not as a part of it.
    pub fn into_fresh_start(self) -> Self {
        Self { is_fresh_start: true, ..self }
    }

    /// Its pieces, in the place of those of its `input`.
    pub fn result<'a>(&'a self, input: Path<'a>) -> Path<'a> {
        let errors = if self.is_fresh_start { &[][..] } else { &self.fitted.errors };
        Path { pieces: &self.fitted.pieces, errors, companies: &self.companies, ..input }
    }

    /// The lines of a denoised path are neither facets nor samples any more.
    pub fn settings_after(&self, settings: &FitSettings) -> FitSettings {
        let is_denoised = self.fitted.deviation.denoised > 0.0;
        if is_denoised { FitSettings { polylines: Polylines::Fit, export: None, ..*settings } } else { *settings }
    }

    /// What the `next` pass has made of the result, as it relates to the first input.
    pub fn followed_by(&self, mut next: Fitted) -> Fitted {
        let Deviation { to_input, to_polygon, denoised, .. } = self.fitted.deviation;
        let farthest = next.deviation.to_input.max(next.deviation.to_polygon);
        if !self.is_fresh_start {
            next.deviation.to_polygon = next.deviation.to_polygon.max(to_polygon);
        } else if denoised > 0.0 {
            next.deviation.denoised = denoised + farthest;
        } else {
            next.deviation.to_polygon = to_polygon.max(to_input) + farthest;
        }
        for (source, error) in next.sources.iter_mut().zip(&mut next.errors) {
            // Whoever looks for new crossings has to know what has moved.
            *error += if self.is_fresh_start { self.fitted.errors[*source as usize] } else { 0.0 };
            *source = self.fitted.sources[*source as usize];
        }
        next.remarks = next.remarks.or(self.fitted.remarks);
        next
    }
}
