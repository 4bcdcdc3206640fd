//! Whether a tolerance can be kept, and how finely the drawing must then be written.

use arcwise_drawing::{Drawing, Error, Precision, limits};
use arcwise_fit::internal::{MOST_SEGMENTS, Workload};
use arcwise_geom::parallel;
use arcwise_geom::parallel::Grain;

/// How finely the drawing must be written. Refuses a tolerance that cannot be kept, or not in reasonable time.
pub fn precision(drawing: &Drawing, tolerance: f64) -> Result<Precision, Error> {
    let of_each = parallel::map(Grain::Fine, &drawing.contours, |contour| Workload::of(&contour.pieces, tolerance));
    let Workload { extent, segments } = of_each.into_iter().fold(Workload::default(), Workload::plus);
    let precision = Precision::new(tolerance, extent)?;
    if segments > MOST_SEGMENTS {
        return Err(limits::exceeded(&format!("the output of about {segments:.1e} segments"), MOST_SEGMENTS));
    }
    Ok(precision)
}
