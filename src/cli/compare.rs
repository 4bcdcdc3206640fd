//! `arcwise compare`.

use anyhow::Result;
use arcwise_drawing::Error;
use serde::Serialize;

use super::args::CompareArgs;
use super::console::{Console, JsonLine, described, shown};
use super::job::with_input;
use super::status::FAILED;
use super::threads::start_threads;
use super::walk::Walker;
use crate::options::{DxfVersion, Method, Options};
use crate::pipeline::{Input, convert};

#[derive(Serialize)]
struct Comparison {
    tolerance_mm: f64,
    methods: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    method: Method,
    segments: usize,
    deviation_mm: f64,
    /// Fitting and bounding, without reading.
    time_ms: f64,
}

/// Files are taken one after another, so that they do not disturb each other's times.
pub fn run(args: CompareArgs) -> Result<u8> {
    let options = args.options.0.clone();
    for_method(&options, Method::Biarc).validate()?;
    start_threads(args.common.jobs)?;
    let console = Console::new(&args.common, false);
    let mut status = 0;
    for file in Walker::new(&args.selection)?.files(&[]).0 {
        let rows = |input: &Input| {
            Ok(Method::ALL.iter().map(|&method| row(input, for_method(&options, method))).collect::<Result<_, _>>()?)
        };
        match with_input(&file.path, file.error.as_deref(), rows) {
            Ok(methods) => {
                let comparison = Comparison { tolerance_mm: options.tolerance_mm, methods };
                console.json(&JsonLine::new(&file.path, "compared", Some(&comparison)));
                console.say_under(
                    &format!("{}, within {} mm", shown(&file.path), options.tolerance_mm),
                    &table(&comparison.methods),
                );
            }
            Err(error) => {
                console.fail(&file.path, &described(&error));
                status = FAILED;
            }
        }
    }
    Ok(status)
}

fn for_method(options: &Options, method: Method) -> Options {
    let mut options = options.clone();
    options.method = method;
    options.joint = options.joint.filter(|_| method == Method::Biarc);
    options
}

fn row(input: &Input, mut options: Options) -> Result<Row, Error> {
    let conversion = convert(input, &options).or_else(|error| match error {
        // An R12 file cannot hold ellipses, but a new file could.
        Error::InvalidOption(_) if options.method == Method::Wang => {
            options.dxf_version = Some(DxfVersion::R2000);
            convert(input, &options)
        }
        error => Err(error),
    })?;
    let report = conversion.report();
    let time_ms = conversion.fit_time().as_micros() as f64 / 1e3;
    Ok(Row { method: options.method, segments: report.segments, deviation_mm: report.deviation_mm, time_ms })
}

fn table(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let name = format!("{:?}", row.method).to_lowercase();
        format!("\n{name:<8}{:>10}{:>15}{:>10.2}", row.segments, row.deviation_mm, row.time_ms)
    };
    format!(
        "{:<8}{:>10}{:>15}{:>10}{}",
        "method",
        "segments",
        "deviation mm",
        "time ms",
        rows.iter().map(line).collect::<String>()
    )
}
