//! The result of one pass over a path, as the input of the next.

use super::fitted::Fitted;
use super::path::{Company, Path};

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

    /// What the `next` pass has made of the result, as it relates to the first input.
    pub fn followed_by(&self, mut next: Fitted) -> Fitted {
        for source in &mut next.sources {
            *source = self.fitted.sources[*source as usize];
        }
        next.undersize = next.undersize.or(self.fitted.undersize);
        next.deviation.to_polygon = next.deviation.to_polygon.max(self.fitted.deviation.to_polygon);
        next
    }
}
