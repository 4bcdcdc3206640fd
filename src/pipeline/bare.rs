//! Fitting bare geometry, with no file around it. Lengths in the options are in the geometry's own unit.

use kurbo::{BezPath, Point, Vec2};

use super::contour::Contour;
use super::fitting::{self, fit_drawing};
use super::settings::fit_settings;
use crate::drawing::{Drawing, Scale};
use crate::error::Error;
use crate::formats::{Sample, parse_path_data, pieces_through, subpaths_of};
use crate::geometry::{Control, Nurbs, Piece, connected_paths, unit};
use crate::limits;
use crate::options::{Options, Polylines, Task};

/// The result of a fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// One for each connected part of the input.
    pub contours: Vec<Contour>,
    /// An upper bound on the distance between input and output, in both directions.
    pub deviation: f64,
    /// Names the options that were set, but have no meaning for bare geometry.
    pub warnings: Vec<String>,
}

/// Fits each subpath of `path`.
pub fn fit_bez_path(path: &BezPath, options: &Options) -> Result<Fit, Error> {
    let elements = path.elements();
    check_numbers(elements.iter().map(|element| if element.is_finite() { 0.0 } else { f64::NAN }), "element")?;
    if elements.first().is_some_and(|first| !matches!(first, kurbo::PathEl::MoveTo(_))) {
        return Err(Error::invalid("element 0", "a path must start with a move"));
    }
    fit(subpaths_of(path).into_iter().map(|subpath| subpath.pieces), options, Polylines::Fit)
}

/// Fits each subpath of SVG path data, such as `M0 0C5 20 20 20 30 0`. Its circular arcs stay exact.
pub fn fit_svg_path(data: &str, options: &Options) -> Result<Fit, Error> {
    let subpaths = parse_path_data(data).map_err(|cause| Error::invalid("the path", cause))?;
    fit(subpaths.into_iter().map(|subpath| subpath.pieces), options, Polylines::Fit)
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
    check_numbers(control_points.iter().map(|point| point.x.abs() + point.y.abs()), "control point")?;
    if !weights.is_empty() && weights.len() != control_points.len() {
        return Err(Error::invalid(
            "the spline",
            format!("{} control points have {} weights", control_points.len(), weights.len()),
        ));
    }
    let control = |(i, &point)| Control { point, weight: weights.get(i).copied().unwrap_or(1.0) };
    let nurbs = Nurbs::new(degree, control_points.iter().enumerate().map(control).collect(), knots.to_vec());
    fit(connected_paths(nurbs.map_err(|cause| Error::invalid("the spline", cause))?.beziers()), options, Polylines::Fit)
}

/// Fits a list of points. A last point equal to the first closes the contour.
///
/// With `tangents`, one for each point, the deviation is to the curve that interpolates them. With none, the points
/// are samples, and the deviation is to the points.
pub fn fit_points(points: &[Point], tangents: &[Vec2], options: &Options) -> Result<Fit, Error> {
    check_numbers(points.iter().map(|point| point.x.abs() + point.y.abs()), "point")?;
    let at_point = |index: usize, cause: &str| Error::invalid(format!("point {index}"), cause);
    if !tangents.is_empty() && tangents.len() != points.len() {
        return Err(at_point(tangents.len().min(points.len()), "each point needs one tangent"));
    }
    let sample = |(index, &point): (usize, &Point)| {
        let tangent = tangents
            .get(index)
            .map(|&tangent| unit(tangent).ok_or_else(|| at_point(index, "its tangent has no direction")));
        Ok(Sample { line: index, point, tangent: tangent.transpose()? })
    };
    let samples: Vec<Sample> = points.iter().enumerate().map(sample).collect::<Result<_, Error>>()?;
    fit([pieces_through(&samples).map_err(|(index, cause)| at_point(index, cause))?], options, Polylines::Smooth)
}

fn check_numbers(mut sizes: impl Iterator<Item = f64>, what: &str) -> Result<(), Error> {
    let bad = sizes.position(|size| size.is_nan() || size > limits::MAGNITUDE);
    bad.map_or(Ok(()), |index| {
        Err(Error::invalid(
            format!("{what} {index}"),
            format!("it is not finite, or past the limit of {:e}", limits::MAGNITUDE),
        ))
    })
}

fn fit(paths: impl IntoIterator<Item = Vec<Piece>>, options: &Options, polylines: Polylines) -> Result<Fit, Error> {
    options.validate()?;
    let mut drawing = Drawing::of_paths(paths, Scale::known(1.0, ""));
    // Each path comes back as one contour, even where it touches another.
    drawing.contours.iter_mut().zip(0..).for_each(|(contour, class)| contour.class = class);
    let rounding = fitting::precision(&drawing, options.tolerance_mm)?.rounding;
    let deviation = fit_drawing(&mut drawing, &fit_settings(options, polylines), rounding).to_input;
    let accuracy = options.tolerance_mm;
    let contours = drawing.contours.iter().map(|contour| Contour::of(&contour.pieces, contour.is_loop(), accuracy));
    Ok(Fit { contours: contours.collect(), deviation, warnings: Vec::from_iter(options.passed_over_by(Task::BareFit)) })
}
