//! Fitting bare geometry, with no file around it. Lengths in the options are in the geometry's own unit.

use arcwise_drawing::Error;
use arcwise_fit::internal::{curve_of, refitting};
use arcwise_fit::{Contour, Curve, Fitter};
use arcwise_formats::parse_path_data;
use kurbo::{BezPath, Point, Vec2};

use crate::options::{Entities, Options, Task};

/// The result of a fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// One for each connected part of the input.
    pub contours: Vec<Contour>,
    /// An upper bound on the distance between input and output, in both directions.
    pub deviation: f64,
    /// The same from the input as it was given, where points were taken as samples, cubics as arcs, or a path as noisy.
    pub moved: f64,
    /// Names the options that were set, but have no meaning for bare geometry.
    pub warnings: Vec<String>,
}

/// Fits each subpath of `path`.
pub fn fit_bez_path(path: &BezPath, options: &Options) -> Result<Fit, Error> {
    fit(&[Curve::shape(path)], "element", options)
}

/// Fits each subpath of SVG path data, such as `M0 0C5 20 20 20 30 0`. Its circular arcs stay exact.
pub fn fit_svg_path(data: &str, options: &Options) -> Result<Fit, Error> {
    let subpaths = parse_path_data(data).map_err(|cause| Error::invalid("the path", cause))?;
    fit(&Vec::from_iter(subpaths.into_iter().map(|subpath| curve_of(subpath.pieces))), "element", options)
}

/// Fits a NURBS curve of degree 1 to 25, from `knots[degree]` to `knots[control_points.len()]`.
/// Empty `weights` are all 1, and empty `knots` are uniform and clamped.
pub fn fit_nurbs(
    degree: usize,
    control_points: &[Point],
    weights: &[f64],
    knots: &[f64],
    options: &Options,
) -> Result<Fit, Error> {
    fit(&[Curve::nurbs(degree, control_points.iter().copied(), weights, knots)], "control point", options)
}

/// Fits a list of points. A last point equal to the first closes the contour.
///
/// With `tangents`, one for each point, the deviation is to the curve that interpolates them. With none, the points
/// are samples, and the deviation is to the points.
pub fn fit_points(points: &[Point], tangents: &[Vec2], options: &Options) -> Result<Fit, Error> {
    let curve = match tangents.len() {
        0 => Curve::points(points.iter().copied()),
        count if count == points.len() => {
            Curve::points_with_tangents(points.iter().copied().zip(tangents.iter().copied()))
        }
        count => {
            return Err(Error::invalid(format!("point {}", count.min(points.len())), "each point needs one tangent"));
        }
    };
    fit(&[curve], "point", options)
}

/// `item` is what the curves are made of, for an error to name.
fn fit(curves: &[Curve], item: &str, options: &Options) -> Result<Fit, Error> {
    options.validate()?;
    let fit = fitter(options).fit_curves(curves).map_err(|error| match error {
        arcwise_fit::Error::Curve { item: index, flaw, .. } => {
            Error::invalid(index.map_or("the spline".into(), |index| format!("{item} {index}")), flaw.to_string())
        }
        arcwise_fit::Error::TooManySegments { .. } => Error::Limit(error.to_string()),
        _ => Error::InvalidOption(error.to_string()),
    })?;
    let warnings = Vec::from_iter(options.passed_over_by(Task::BareFit));
    Ok(Fit { contours: fit.contours, deviation: fit.deviation, moved: fit.moved, warnings })
}

fn fitter(options: &Options) -> Fitter {
    let mut fitter = Fitter::new(options.tolerance_mm)
        .method(options.method)
        .effort(options.effort)
        .corner_angle(options.corner_angle.to_radians())
        .keep_end_tangents(options.keep_end_tangents)
        .restore(options.restore)
        .lines_only(options.entities == Entities::Lines);
    fitter = options.denoise_mm.map_or(fitter, |length| fitter.denoise(length));
    fitter = options.joint.map_or(fitter, |joint| fitter.joint(joint));
    fitter = options.polylines.map_or(fitter, |polylines| fitter.polylines(polylines));
    fitter = options.min_length_mm.map_or(fitter, |length| fitter.min_length(length));
    fitter = options.max_radius_mm.map_or(fitter, |radius| fitter.max_radius(radius));
    fitter = options.side.map_or(fitter, |side| fitter.side(side));
    refitting(fitter, options.refit)
}
