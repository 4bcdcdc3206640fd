//! Read, mend, fit, plan, write.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use kurbo::Rect;

use super::fitting::{self, fit_drawing};
use super::input::Input;
use super::settings::Settings;
use crate::drawing::{Drawing, Precision};
use crate::error::Error;
use crate::fit::Deviation;
use crate::formats::{Loaded, Writer, output_format};
use crate::geometry::Piece;
use crate::job::{Plan, plan};
use crate::mend::{Mended, mend};
use crate::options::Options;
use crate::report::{Inspection, Inspector, Job, Report};

/// A drawing that only has to be written.
pub struct Planned<'a> {
    pub drawing: Drawing,
    editor: Option<Box<dyn Writer + 'a>>,
    pub precision: Precision,
    /// Of the input's outlines.
    bounds: Option<Rect>,
    input_segments: usize,
    mended: Mended,
    deviation: Deviation,
    pub plan: Plan,
    pub fit_time: Duration,
}

/// Runs the stages between reading and writing. An `inspector` is shown the drawing between them.
pub fn run<'a>(
    loaded: Loaded<'a>,
    settings: &Settings,
    mut inspector: Option<&mut Inspector>,
) -> Result<Planned<'a>, Error> {
    let Loaded { mut drawing, editor } = loaded;
    let precision = fitting::precision(&drawing, settings.read.tolerance)?;
    if let Some(inspector) = &mut inspector {
        inspector.as_drawn(&mut drawing);
    }

    let input_segments =
        drawing.contours.iter().map(|contour| contour.pieces.len() * drawing.placements(contour).count()).sum();
    let mut mended = mend(&mut drawing, &settings.mend)?;
    let bounds = drawing.bounds();
    if let Some(inspector) = &mut inspector {
        inspector.as_mended(&drawing, &mended);
    }

    // WebAssembly has no clock.
    let started = cfg!(not(target_family = "wasm")).then(Instant::now);
    let spent = precision.rounding + drawing.spent + mended.spent + settings.plan.job.map_or(0.0, |job| job.reserve());
    // A check fits only to be rid of curves.
    let needs_fit =
        inspector.is_none() || drawing.contours.iter().flat_map(|contour| &contour.pieces).any(Piece::is_curve);
    let deviation = if needs_fit { fit_drawing(&mut drawing, &settings.fit, spent) } else { Deviation::default() };
    let fit_time = started.map_or(Duration::ZERO, |started| started.elapsed());

    let plan = plan(&mut drawing, bounds, &settings.plan, &mut mended)?;
    Ok(Planned { drawing, editor, precision, bounds, input_segments, mended, deviation, plan, fit_time })
}

impl<'a> Planned<'a> {
    /// The last stage, short of the bytes: the writer that has adapted the drawing, and the report on the result.
    pub fn prepare_writing(&mut self, settings: &Settings) -> Result<(Box<dyn Writer + 'a>, Report), Error> {
        let mut writer = self.editor.take().unwrap_or_else(|| output_format(settings.format).new_file());
        if settings.write.program.is_none() {
            self.drawing.leads.clear();
        }
        writer.adapt(&mut self.drawing, self.precision, &settings.write)?;
        let mut report = Report::new(&mut self.drawing, self.bounds, self.deviation, &self.mended, &settings.report);
        report.input_segments = self.input_segments;
        report.job = self.plan.parts.map(|parts| Job::new(&self.drawing, parts, writer.running_time()));
        Ok((writer, report))
    }
}

/// Looks for what would trouble a cutter. Of `options`, those about reading, marks, tolerances and findings apply.
pub fn check(input: &Input, options: &Options) -> Result<Inspection, Error> {
    let settings = Settings::for_check(input.kind(), options)?;
    inspect(input.read(&settings.read, &settings.selection)?.drawing, &settings)
}

/// The layers that a check would look at, each with whether it holds marks. This only reads, and is much quicker.
pub fn layers(input: &Input, options: &Options) -> Result<BTreeMap<String, bool>, Error> {
    let settings = Settings::for_check(input.kind(), options)?;
    let drawing = input.read(&settings.read, &settings.selection)?.drawing;
    let styles = drawing.contours.iter().map(|contour| &drawing.styles[contour.style]);
    Ok(styles.map(|style| (style.layer.clone(), style.is_on_mark_layer)).collect())
}

/// `settings` are those for a check.
pub fn inspect(drawing: Drawing, settings: &Settings) -> Result<Inspection, Error> {
    let mut inspector = Inspector::new(settings.inspect.clone());
    let planned = run(Loaded { drawing, editor: None }, settings, Some(&mut inspector))?;
    Ok(inspector.finish(planned.drawing))
}
