//! Read, give roles, mend, fit, make the job, write: each once, in this order.

use std::time::{Duration, Instant};

use arcwise_drawing::mend::{Fate, Joining, join, mend};
use arcwise_drawing::{Drawing, Error, Precision};
use arcwise_fit::internal::Deviation;
use arcwise_geom::Piece;
use arcwise_geom::stop::checkpoint;
use arcwise_job::{Inventory, JobSettings, Sheet, Tidied, make_job};
use kurbo::{Point, Rect};

use super::fitting::{self, fit_drawing, make_lines_of};
use super::input::Input;
use super::placing::place;
use super::settings::Settings;
use crate::options::{Options, Task};
use crate::report;
use crate::report::{Cleanup, Findings, Inspection, Subject};

/// A drawing that only has to be written.
pub struct Staged {
    /// In a job, its contours are the paths of the cuts.
    pub drawing: Drawing,
    pub sheet: Option<Sheet>,
    /// The parts of that sheet.
    pub inventory: Inventory,
    pub precision: Precision,
    /// Of the input's outlines.
    pub size_mm: [f64; 2],
    /// Where findings about the whole file are pinned.
    center: Point,
    /// The box that was moved to the origin.
    pub moved: Option<Rect>,
    pub input_segments: usize,
    pub cleanup: Cleanup,
    pub deviation: Deviation,
    pub fit_time: Duration,
}

/// Runs the stages between reading and writing. Each adds its findings to the drawing's notes.
pub fn run(mut drawing: Drawing, settings: &Settings) -> Result<Staged, Error> {
    let tolerance = settings.report.tolerance;
    let precision = fitting::precision(&drawing, tolerance)?;
    let input_segments =
        drawing.contours.iter().map(|contour| contour.pieces.len() * drawing.placements(contour).count()).sum();
    if settings.job.is_some() {
        let findings = report::as_read(&drawing, &settings.inspect);
        drawing.notes.findings.extend(findings);
    }

    checkpoint();
    let mended = mend(&mut drawing, &settings.mend)?;
    let bounds = drawing.bounds();
    let size_mm = report::size_with_warnings(&mut drawing, bounds);

    // WebAssembly has no clock.
    let started = cfg!(not(target_family = "wasm")).then(Instant::now);
    let spent = precision.rounding + drawing.spent + mended.spent + settings.job.map_or(0.0, |job| job.reserve());
    let for_lines = settings.lines_of_job.map_or(0.0, |lines| lines.tolerance);
    // A check fits only to be rid of curves.
    let is_check = settings.job.is_some() && settings.inspect.subject != Subject::Job;
    let needs_fit = !is_check || drawing.contours.iter().flat_map(|contour| &contour.pieces).any(Piece::is_curve);
    let deviation =
        if needs_fit { fit_drawing(&mut drawing, &settings.fit, spent + for_lines) } else { Deviation::default() };
    let fit_time = started.map_or(Duration::ZERO, |started| started.elapsed());
    if settings.mend.joining == Joining::Chains {
        join(&mut drawing, tolerance);
    }

    checkpoint();
    let (mut sheet, tidied) = settings.job.map(|job| job_of(&mut drawing, &job, settings)).transpose()?.unzip();
    let cleanup = Cleanup::new(&mended, tidied.as_ref());
    if let Some(sheet) = &sheet {
        let mut findings = report::labels(&drawing, sheet, &settings.inspect);
        findings.extend(report::duplicates(&mended.doubled, &drawing.styles, &settings.inspect));
        if bounds.is_some() && !settings.inspect.is_unit_given {
            findings.extend(report::unit_doubt(&drawing.scale, sheet, size_mm[0].max(size_mm[1])));
        }
        drawing.notes.findings.extend(findings);
    } else if let Some(first) = mended.doubled.iter().find(|doubled| doubled.fate == Fate::Shared) {
        drawing.notes.warn(format!(
            "edges that two closed parts share are kept: {}, first at {:.3}; --common-line cuts them once",
            cleanup.shared_edges_kept, first.at
        ));
    }

    let moved = place(&mut drawing, sheet.as_mut(), bounds, &settings.placing)?;
    let inventory = sheet.as_ref().map(|sheet| report::take_stock(sheet, &mut drawing, tolerance, &settings.inspect));
    let inventory = inventory.unwrap_or_default();
    let center = bounds.unwrap_or_default().center() - moved.unwrap_or_default().origin().to_vec2();
    Ok(Staged {
        drawing,
        sheet,
        inventory,
        precision,
        size_mm,
        center,
        moved,
        input_segments,
        cleanup,
        deviation,
        fit_time,
    })
}

pub fn job_of(drawing: &mut Drawing, job: &JobSettings, settings: &Settings) -> Result<(Sheet, Tidied), Error> {
    let (mut sheet, tidied) = make_job(drawing, job)?;
    if let Some(lines) = settings.lines_of_job {
        make_lines_of(&mut sheet.cuts, lines);
    }
    Ok((sheet, tidied))
}

impl Staged {
    pub fn take_findings(&mut self, settings: &Settings) -> Findings {
        Findings::take(&mut self.drawing.notes, self.center, &settings.inspect.ignored)
    }
}

/// Looks for what would trouble a cutter, after whatever clean-up `options` ask for. Those about the fit, the order
/// and writing do not apply, and get a warning.
pub fn check(input: &Input, options: &Options) -> Result<Inspection, Error> {
    let settings = Settings::for_check(input.kind(), options, Subject::Input)?;
    let (loaded, roles) = input.read(&settings.read, &settings.selection)?;
    let mut staged = run(loaded.drawing, &settings)?;
    options.passed_over_by(Task::Check).into_iter().for_each(|warning| staged.drawing.notes.warn(warning));
    let findings = staged.take_findings(&settings);
    let sheet = staged.sheet.unwrap_or_default();
    let part_list = report::part_list(&sheet, &staged.inventory);
    Ok(Inspection::new(staged.drawing, sheet, part_list, staged.size_mm, roles, findings, settings.report))
}
