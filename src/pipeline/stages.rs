//! Read, mend, fit, plan, write.

use std::time::{Duration, Instant};

use kurbo::Rect;

use super::fitting::{self, fit_drawing};
use super::input::Input;
use super::settings::Settings;
use crate::cut::plan;
use crate::drawing::{Drawing, Precision};
use crate::error::Error;
use crate::fit::Deviation;
use crate::formats::{Loaded, Writer, output_format};
use crate::mend::{Mended, mend};
use crate::options::Options;
use crate::report::{Inspection, Inspector, Report};

/// A drawing that only has to be written.
pub struct Planned<'a> {
    pub drawing: Drawing,
    editor: Option<Box<dyn Writer + 'a>>,
    pub precision: Precision,
    /// Of the input's outlines.
    bounds: Option<Rect>,
    mended: Mended,
    deviation: Deviation,
    pub fit_time: Duration,
}

/// Runs the stages before writing. An `inspector` is shown the drawing between them.
pub fn run<'a>(
    input: &'a Input,
    settings: &Settings,
    mut inspector: Option<&mut Inspector>,
) -> Result<Planned<'a>, Error> {
    let Loaded { mut drawing, editor } = input.read(&settings.read, &settings.selection)?;
    let precision = fitting::precision(&drawing, settings.read.tolerance)?;
    if let Some(inspector) = &mut inspector {
        inspector.as_drawn(&mut drawing);
    }

    let mended = mend(&mut drawing, &settings.mend);
    let bounds = drawing.bounds();
    if let Some(inspector) = &mut inspector {
        inspector.as_mended(&drawing, &mended);
    }

    let started = Instant::now();
    let spent = precision.rounding + drawing.spent + mended.spent;
    let deviation = fit_drawing(&mut drawing, &settings.fit, spent);
    let fit_time = started.elapsed();

    plan(&mut drawing, bounds, &settings.plan);
    Ok(Planned { drawing, editor, precision, bounds, mended, deviation, fit_time })
}

impl<'a> Planned<'a> {
    /// The last stage, short of the bytes: the writer that has adapted the drawing, and the report on the result.
    pub fn prepare_writing(&mut self, settings: &Settings) -> Result<(Box<dyn Writer + 'a>, Report), Error> {
        let mut writer = self.editor.take().unwrap_or_else(|| output_format(settings.format).new_file());
        writer.adapt(&mut self.drawing, self.precision, &settings.write)?;
        Ok((writer, Report::new(&mut self.drawing, self.bounds, self.deviation, &self.mended, &settings.report)))
    }
}

/// Looks for what would trouble a cutter. Of `options`, those about reading, layers and tolerances apply.
pub fn check(input: &Input, options: &Options) -> Result<Inspection, Error> {
    let settings = Settings::for_check(input.kind(), options)?;
    let mut inspector = Inspector::new(settings.inspect);
    let planned = run(input, &settings, Some(&mut inspector))?;
    Ok(inspector.finish(planned.drawing))
}
