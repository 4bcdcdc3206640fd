//! The result of one pass over a path, as the input of the next.

use super::choices::Polylines;
use super::fitted::Fitted;
use super::path::{Company, Path};
use super::settings::FitSettings;

pub struct Pass {
    pub fitted: Fitted,
    /// For each of its pieces; empty if all are alone.
    companies: Vec<Company>,
}

impl Pass {
    pub fn new(fitted: Fitted, input: &Path) -> Self {
        let companies = fitted.sources.iter().map_while(|&source| input.companies.get(source as usize).copied());
        Self { companies: companies.collect(), fitted }
    }

    /// Its pieces, in the place of those of its `input`.
    pub fn result<'a>(&'a self, input: Path<'a>) -> Path<'a> {
        Path { pieces: &self.fitted.pieces, errors: &self.fitted.errors, companies: &self.companies, ..input }
    }

    /// The lines of a denoised path are neither facets nor samples any more.
    pub fn settings_after(&self, settings: &FitSettings) -> FitSettings {
        let is_denoised = self.fitted.deviation.denoised > 0.0;
        if is_denoised { FitSettings { polylines: Polylines::Fit, export: None, ..*settings } } else { *settings }
    }

    /// What the `next` pass has made of the result, as it relates to the first input.
    pub fn followed_by(&self, mut next: Fitted) -> Fitted {
        for source in &mut next.sources {
            *source = self.fitted.sources[*source as usize];
        }
        next.remarks = next.remarks.or(self.fitted.remarks);
        if self.fitted.deviation.denoised > 0.0 {
            next.deviation.denoised =
                self.fitted.deviation.denoised + next.deviation.to_input.max(next.deviation.to_polygon);
        }
        // Whoever looks for new crossings has to know that all of a denoised path has moved.
        next.errors.iter_mut().for_each(|error| *error += self.fitted.deviation.denoised);
        next.deviation.to_polygon = next.deviation.to_polygon.max(self.fitted.deviation.to_polygon);
        next
    }
}
