//! The size that the user asks for.

use arcwise_drawing::mend::bounds_without_specks;
use arcwise_drawing::{Drawing, Error};
use arcwise_geom::{SAME_POINT, Tolerances};

#[derive(Clone, Copy, Debug)]
pub struct Sizing {
    pub scale: Option<f64>,
    pub width: Option<f64>,
    /// Specks up to this diameter do not count for the width.
    pub largest_speck: Option<f64>,
    pub mirrors: bool,
}

impl Sizing {
    /// The factor that gives `outlines` the width, or 1 if none is asked for. `paints` takes their fills as areas.
    pub fn factor_to_width(&self, outlines: &Drawing, paints: bool, tolerances: Tolerances) -> Result<f64, Error> {
        let Some(width) = self.width else { return Ok(1.0) };
        let bounds = match self.largest_speck {
            Some(diameter) => bounds_without_specks(outlines, diameter, width, paints, tolerances)?,
            None => outlines.bounds(),
        };
        let drawn = bounds.map(|bounds| bounds.width()).filter(|&drawn| drawn > SAME_POINT);
        drawn
            .map(|drawn| width / drawn)
            .ok_or(Error::InvalidOption("--width needs outlines with a width to scale".into()))
    }
}
