//! The library for Python. Options arrive as the command's flags, and reports leave as its JSON with their summary.

mod worker;

use std::ffi::OsString;
use std::fmt::Display;
use std::path::PathBuf;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Contour, Fit, Input, Options, Role, Segment};
use pyo3::exceptions::{PyException, PyOSError};
use pyo3::prelude::*;
use serde::Serialize;
use worker::interruptibly;

pyo3::create_exception!(arcwise, Error, PyException, "A drawing that cannot be read, or a job that cannot be cut.");
pyo3::create_exception!(arcwise, OptionError, Error, "An option that makes no sense.");

/// The JSON, the summary, and whether a finding fails it.
type Told = (String, String, bool);
/// A contour's `(x, y, bulge)` rows, and whether it is closed.
type Rows = (Vec<(f64, f64, f64)>, bool);
/// The contours, the deviation, the move and the warnings.
type Fitted = (Vec<Rows>, f64, f64, Vec<String>);
/// The outline, holes, slits, marks, area, entry and the part round it.
type PartRows = (Rows, Vec<Rows>, Vec<Rows>, Vec<Rows>, f64, usize, Option<usize>);
/// The path, its lead-in, whether it is a mark, its layer and its colour.
type CutRows = (Rows, Option<Rows>, bool, String, String);

/// Runs `work` with the options that the `flags` stand for.
fn run<T: Send + 'static>(
    python: Python,
    flags: Vec<OsString>,
    work: impl FnOnce(Options) -> Result<T, arcwise::Error> + Send + 'static,
) -> PyResult<T> {
    interruptibly(python, || work(arcwise::options_of_flags(flags)?))?.map_err(|error| match &error {
        arcwise::Error::InvalidOption(_) => OptionError::new_err(error.to_string()),
        // With a number, Python picks the subclass, such as FileNotFoundError.
        arcwise::Error::Read(cause) => PyOSError::new_err((cause.raw_os_error(), error.to_string())),
        arcwise::Error::Write { path, cause, .. } => {
            PyOSError::new_err((cause.raw_os_error(), error.to_string(), path.clone().into_os_string()))
        }
        _ => Error::new_err(error.to_string()),
    })
}

fn open(path: Option<PathBuf>, data: Vec<u8>) -> Result<Input, arcwise::Error> {
    path.map_or_else(|| Input::from_bytes(data), Input::open)
}

fn told(report: &(impl Serialize + Display), fails: bool) -> Told {
    (serde_json::json!(report).to_string(), report.to_string(), fails)
}

fn rows(contour: &Contour) -> Result<Rows, arcwise::Error> {
    let refusal = || arcwise::Error::InvalidOption("the method wang gives ellipses, which rows cannot hold".into());
    let vertices = contour.vertices().ok_or_else(refusal)?.into_iter();
    Ok((vertices.map(|(point, bulge)| (point.x, point.y, bulge)).collect(), contour.closed))
}

fn all_rows(contours: &[Contour]) -> Result<Vec<Rows>, arcwise::Error> {
    contours.iter().map(rows).collect()
}

fn lead_rows(lead: Segment) -> Option<Rows> {
    let (start, end, bulge) = match lead {
        Segment::Line { start, end } => (start, end, 0.0),
        Segment::Arc { start, end, bulge } => (start, end, bulge),
        _ => return None,
    };
    Some((vec![(start.x, start.y, bulge), (end.x, end.y, 0.0)], false))
}

fn fitted(fit: Fit) -> Result<Fitted, arcwise::Error> {
    Ok((all_rows(&fit.contours)?, fit.deviation, fit.moved, fit.warnings))
}

#[pyfunction]
fn convert(python: Python, source: PathBuf, output: PathBuf, flags: Vec<OsString>) -> PyResult<Told> {
    run(python, flags, |options| {
        arcwise::convert_file(source, output, &options).map(|report| told(&report, report.fails()))
    })
}

#[pyfunction]
fn convert_bytes(python: Python, data: Vec<u8>, flags: Vec<OsString>) -> PyResult<(Vec<u8>, Told)> {
    run(python, flags, move |options| {
        arcwise::convert_bytes(&data, &options).map(|(bytes, report)| (bytes, told(&report, report.fails())))
    })
}

#[pyfunction]
fn check(python: Python, path: Option<PathBuf>, data: Vec<u8>, flags: Vec<OsString>) -> PyResult<Told> {
    run(python, flags, |options| {
        arcwise::check(&open(path, data)?, &options).map(|inspection| told(&inspection, inspection.fails()))
    })
}

#[pyfunction]
fn read(
    python: Python,
    path: Option<PathBuf>,
    data: Vec<u8>,
    flags: Vec<OsString>,
) -> PyResult<(Told, Vec<PartRows>, Vec<CutRows>)> {
    run(python, flags, |mut options| {
        options.cut_ready = true;
        let input = open(path, data)?;
        let job = arcwise::convert(&input, &options)?;
        let part = |part: arcwise::Part| {
            let [holes, slits, marks] = [&part.holes, &part.slits, &part.marks].map(|contours| all_rows(contours));
            Ok((rows(&part.outline)?, holes?, slits?, marks?, part.area_mm2, part.entry, part.inside))
        };
        let cut = |cut: arcwise::Cut| {
            Ok((rows(&cut.path)?, cut.lead.and_then(lead_rows), cut.role == Role::Mark, cut.layer, cut.color))
        };
        Ok((
            told(job.report(), job.report().fails()),
            job.parts().into_iter().map(part).collect::<Result<_, arcwise::Error>>()?,
            job.cuts().into_iter().map(cut).collect::<Result<_, arcwise::Error>>()?,
        ))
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
    run(python, flags, move |options| fitted(arcwise::fit_nurbs(degree, &points, &weights, &knots, &options)?))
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
    run(python, flags, move |options| fitted(arcwise::fit_points(&points, &tangents, &options)?))
}

#[pyfunction]
fn fit_path(python: Python, data: String, flags: Vec<OsString>) -> PyResult<Fitted> {
    run(python, flags, move |options| fitted(arcwise::fit_svg_path(&data, &options)?))
}

#[pyfunction]
fn run_command(python: Python, words: Vec<OsString>) -> u8 {
    python.detach(|| arcwise::run_command_with(words))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Error, OptionError, check, convert, convert_bytes, fit_nurbs, fit_path, fit_points, read, run_command,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
