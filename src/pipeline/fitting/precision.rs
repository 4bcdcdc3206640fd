//! Whether a tolerance can be kept, and how finely the drawing must then be written.

use crate::drawing::{Drawing, DrawnContour, Precision};
use crate::error::Error;
use crate::parallel::{self, Grain};
use crate::{fit, limits};

/// How finely the drawing must be written. Refuses a tolerance that cannot be kept, or not in reasonable time.
pub fn precision(drawing: &Drawing, tolerance: f64) -> Result<Precision, Error> {
    let measure = |contour: &DrawnContour| {
        contour.pieces.iter().fold((0.0, 0.0), |(extent, segments): (f64, f64), piece| {
            let hull = piece.hull();
            let reach = if hull.is_finite() {
                hull.x0.abs().max(hull.x1.abs()).max(hull.y0.abs()).max(hull.y1.abs())
            } else {
                f64::INFINITY
            };
            (extent.max(reach), segments + fit::expected_segments(piece, tolerance).ceil())
        })
    };
    let sum = |a: (f64, f64), b: (f64, f64)| (a.0.max(b.0), a.1 + b.1);
    let (extent, segments) = parallel::map(Grain::Fine, &drawing.contours, measure).into_iter().fold((0.0, 0.0), sum);
    let precision = Precision::new(tolerance, extent)?;
    if segments > limits::SEGMENTS_OUT {
        return Err(limits::exceeded(&format!("the output of about {segments:.1e} segments"), limits::SEGMENTS_OUT));
    }
    Ok(precision)
}
