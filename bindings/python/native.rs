//! The library for Python. Options arrive as the command's flags, and reports leave as its JSON with their summary.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::PathBuf;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Fit, Input, Options};
use pyo3::exceptions::{PyException, PyOSError};
use pyo3::prelude::*;
use serde::Serialize;

pyo3::create_exception!(arcwise, Error, PyException, "A drawing that cannot be read, or a job that cannot be cut.");
pyo3::create_exception!(arcwise, OptionError, Error, "An option that makes no sense.");

/// The JSON, the summary, and whether a finding fails it.
type Told = (String, String, bool);
/// Each contour's `(x, y, bulge)` rows with whether it is closed, and the deviation.
type Fitted = (Vec<(Vec<(f64, f64, f64)>, bool)>, f64);

/// Runs `work` while other Python threads go on.
fn detached<T: Send>(
    python: Python,
    flags: Vec<OsString>,
    work: impl FnOnce(&Options) -> Result<T, arcwise::Error> + Send,
) -> PyResult<T> {
    python.detach(|| work(&arcwise::options_of_flags(flags)?)).map_err(|error| match &error {
        arcwise::Error::InvalidOption(_) => OptionError::new_err(error.to_string()),
        // With a number, Python picks the subclass, such as FileNotFoundError.
        arcwise::Error::Read(cause) | arcwise::Error::Write { cause, .. } => {
            PyOSError::new_err((cause.raw_os_error(), error.to_string()))
        }
        _ => Error::new_err(error.to_string()),
    })
}

fn told(report: &(impl Serialize + Display), fails: bool) -> Told {
    (serde_json::json!(report).to_string(), report.to_string(), fails)
}

fn fitted(fit: Fit) -> Result<Fitted, arcwise::Error> {
    let rows = |contour: &arcwise::Contour| {
        let vertices = contour.vertices()?.into_iter();
        Some((vertices.map(|(point, bulge)| (point.x, point.y, bulge)).collect(), contour.closed))
    };
    let refusal = || arcwise::Error::InvalidOption("the method wang gives ellipses, which rows cannot hold".into());
    Ok((fit.contours.iter().map(rows).collect::<Option<_>>().ok_or_else(refusal)?, fit.deviation))
}

#[pyfunction]
fn convert(python: Python, source: PathBuf, output: PathBuf, flags: Vec<OsString>) -> PyResult<Told> {
    detached(python, flags, |options| {
        arcwise::convert_file(source, output, options).map(|report| told(&report, report.fails()))
    })
}

#[pyfunction]
fn convert_bytes(python: Python, data: &[u8], flags: Vec<OsString>) -> PyResult<(Vec<u8>, Told)> {
    detached(python, flags, |options| {
        arcwise::convert_bytes(data, options).map(|(bytes, report)| (bytes, told(&report, report.fails())))
    })
}

#[pyfunction]
fn check(python: Python, path: Option<PathBuf>, data: &[u8], flags: Vec<OsString>) -> PyResult<Told> {
    detached(python, flags, |options| {
        let input = path.map_or_else(|| Input::from_bytes(data), Input::open)?;
        arcwise::check(&input, options).map(|inspection| told(&inspection, inspection.fails()))
    })
}

#[pyfunction]
fn fit_nurbs(
    python: Python,
    degree: usize,
    points: Vec<(f64, f64)>,
    weights: Vec<f64>,
    knots: Vec<f64>,
    flags: Vec<OsString>,
) -> PyResult<Fitted> {
    let points: Vec<Point> = points.into_iter().map(Point::from).collect();
    detached(python, flags, |options| fitted(arcwise::fit_nurbs(degree, &points, &weights, &knots, options)?))
}

#[pyfunction]
fn fit_points(
    python: Python,
    points: Vec<(f64, f64)>,
    tangents: Vec<(f64, f64)>,
    flags: Vec<OsString>,
) -> PyResult<Fitted> {
    let points: Vec<Point> = points.into_iter().map(Point::from).collect();
    let tangents: Vec<Vec2> = tangents.into_iter().map(Vec2::from).collect();
    detached(python, flags, |options| fitted(arcwise::fit_points(&points, &tangents, options)?))
}

#[pyfunction]
fn fit_path(python: Python, data: &str, flags: Vec<OsString>) -> PyResult<Fitted> {
    detached(python, flags, |options| fitted(arcwise::fit_svg_path(data, options)?))
}

#[pyfunction]
fn run_command(python: Python, words: Vec<OsString>) -> u8 {
    python.detach(|| arcwise::run_command_with(words))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Error, OptionError, check, convert, convert_bytes, fit_nurbs, fit_path, fit_points, run_command};
}
