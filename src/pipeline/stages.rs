//! Give roles, mend, fit, make the job, place it: each once, in this order.

use std::time::{Duration, Instant};

use arcwise_drawing::mend::{Fate, Joining, Mended, join, mend};
use arcwise_drawing::{Drawing, DrawnContour, Error, Observation, Plot, Precision, Trouble};
use arcwise_fit::internal::Deviation;
use arcwise_geom::Piece;
use arcwise_geom::stop::checkpoint;
use arcwise_job::roles::{Assigned, Moves, RoleUse, assign};
use arcwise_job::{Inventory, JobSettings, Made, Sheet, make_job};
use kurbo::{Point, Rect};

use super::fitting::{self, Fit, Material, fit_drawing, make_lines_of};
use super::input::Input;
use super::placing::place;
use super::settings::Settings;
use crate::options::{Options, Task};
use crate::report;
use crate::report::{Cleanup, Converted, Findings, Inspection, Subject};

/// A drawing that only has to be written.
pub struct Staged {
    /// A job has taken its contours.
    pub drawing: Drawing,
    pub sheet: Option<Sheet>,
    /// The parts of that sheet.
    pub inventory: Inventory,
    pub roles: Vec<RoleUse>,
    pub precision: Precision,
    /// Of the input's outlines.
    pub size_mm: [f64; 2],
    /// Where findings about the whole file are pinned.
    center: Point,
    /// The box that was moved to the origin.
    pub moved: Option<Rect>,
    pub input_segments: usize,
    pub converted: Converted,
    pub cleanup: Cleanup,
    pub deviation: Deviation,
    pub fit_time: Duration,
}

/// Runs the stages between reading and writing. What they find is gathered in the drawing's notes.
pub fn run(mut drawing: Drawing, settings: &Settings) -> Result<Staged, Error> {
    let tolerance = settings.report.tolerance;
    settings.doubts.iter().for_each(|doubt| drawing.notes.raise(doubt.clone()));
    let of_unit = drawing.scale.remark.take().filter(|_| settings.job.is_none() && !settings.read.is_judged);
    of_unit.iter().chain(&settings.passed_over).for_each(|remark| drawing.notes.remark(remark));
    let Assigned { uses: roles, ledger } = assign(&mut drawing, &settings.roles)?;
    report::unread_counts(&drawing).into_iter().for_each(|count| drawing.notes.remark(count));
    let precision = fitting::precision(&drawing, tolerance)?;
    let input_segments =
        drawing.contours.iter().map(|contour| contour.pieces.len() * drawing.placements(contour).count()).sum();
    if settings.job.is_some() {
        drawing.notes.found.extend(report::as_read(&drawing, &settings.inspect));
    }

    checkpoint();
    let mended = mend(&mut drawing, &settings.mend)?;
    let bounds = drawing.bounds();
    let size_mm = report::size_of(bounds);
    let material = settings.side.map(|side| Material::of(&drawing, side, tolerance));

    // WebAssembly has no clock.
    let started = cfg!(not(target_family = "wasm")).then(Instant::now);
    let spent = precision.rounding + drawing.spent + mended.spent;
    let Fit { deviation, converted, notes } = fit(&mut drawing, material.as_ref(), spent, settings);
    let fit_time = started.map_or(Duration::ZERO, |started| started.elapsed());
    drawing.notes.absorb(notes);
    if settings.mend.joining == Joining::Chains {
        join(&mut drawing, tolerance);
    }

    checkpoint();
    let (mut sheet, mut tidied) = (None, None);
    if let Some(job) = &settings.job {
        let made = job_of(std::mem::take(&mut drawing.contours), &drawing, job, settings)?;
        let moves = Moves {
            from_places: drawing.from_places,
            tolerances: job.tolerances,
            farthest: mended.largest_move.max(made.tidied.largest_move),
            replaces_outlines: settings.replaces_outlines,
        };
        let audit = ledger.map(|ledger| ledger.audit(&made.sheet, moves, &made.notes.found));
        drawing.notes.absorb(made.notes);
        drawing.notes.found.extend(audit.into_iter().flatten());
        drawing.notes.found.extend(beside_the_job(&drawing, &made.sheet, &mended, settings));
        (sheet, tidied) = (Some(made.sheet), Some(made.tidied));
    }
    let cleanup = Cleanup::new(&mended, tidied.as_ref());
    if let Some(first) = mended.doubled.iter().find(|doubled| sheet.is_none() && doubled.fate == Fate::Shared) {
        drawing.notes.remark(format!(
            "edges that two closed parts share are kept: {}, first at {:.3}; --common-line cuts them once",
            cleanup.shared_edges_kept, first.at
        ));
    }
    if bounds.is_none() {
        drawing.notes.remark("the drawing has no outlines");
    } else if !settings.inspect.is_unit_given {
        drawing.notes.found.extend(report::unit_doubt(&drawing.scale, sheet.as_ref(), size_mm).map(Trouble::in_file));
    }

    let moved = place(&mut drawing, sheet.as_mut(), bounds, &settings.placing)?;
    let stock = sheet.as_ref().map(|sheet| report::take_stock(sheet, &drawing.styles, tolerance, &settings.inspect));
    let (inventory, refused) = stock.unwrap_or_default();
    drawing.notes.found.extend(refused);
    let center = bounds.unwrap_or_default().center() - moved.unwrap_or_default().origin().to_vec2();
    Ok(Staged {
        drawing,
        sheet,
        inventory,
        roles,
        precision,
        size_mm,
        center,
        moved,
        input_segments,
        converted,
        cleanup,
        deviation,
        fit_time,
    })
}

/// `spent` is what the stages before have taken of the tolerance.
fn fit(drawing: &mut Drawing, material: Option<&Material>, spent: f64, settings: &Settings) -> Fit {
    // A check fits only to be rid of curves.
    let is_check = settings.job.is_some() && settings.inspect.subject != Subject::Job;
    if is_check && !drawing.contours.iter().flat_map(|contour| &contour.pieces).any(Piece::is_curve) {
        return Fit::default();
    }
    let reserve =
        settings.job.map_or(0.0, |job| job.reserve()) + settings.lines_of_job.map_or(0.0, |own| own.tolerance);
    fit_drawing(drawing, &fitting::sparing_holes(drawing, settings.fit, spent + reserve), material, spent + reserve)
}

pub fn job_of(
    contours: Vec<DrawnContour>,
    drawing: &Drawing,
    job: &JobSettings,
    settings: &Settings,
) -> Result<Made, Error> {
    let mut made = make_job(contours, drawing, job)?;
    if let Some(lines) = settings.lines_of_job {
        make_lines_of(&mut made.sheet.cuts, lines);
    }
    Ok(made)
}

/// What the drawing has that the sheet does not.
fn beside_the_job(drawing: &Drawing, sheet: &Sheet, mended: &Mended, settings: &Settings) -> Vec<Observation> {
    let doubled = report::duplicates(&mended.doubled, &drawing.styles, &settings.inspect);
    [report::labels(drawing, sheet, &settings.inspect), report::unread(drawing, sheet), doubled].concat()
}

impl Staged {
    pub fn plot(&self) -> Plot<'_> {
        self.sheet.as_ref().map_or_else(|| Plot::of(&self.drawing), |sheet| sheet.plot(&self.drawing))
    }

    /// Those of a `drawing` that lies where this one does.
    pub fn findings_of(&self, drawing: &Drawing, settings: &Settings) -> Findings {
        Findings::of(drawing, self.center, &settings.inspect.ignored, settings.report.speech)
    }
}

/// Looks for what would trouble a cutter, after whatever clean-up `options` ask for. Those about the fit, the order
/// and writing do not apply, and get a warning.
pub fn check(input: &Input, options: &Options) -> Result<Inspection, Error> {
    let settings = Settings::for_check(input.kind(), options, Subject::Input)?;
    let mut staged = run(input.read(&settings.read)?.drawing, &settings)?;
    options.passed_over_by(Task::Check).into_iter().for_each(|remark| staged.drawing.notes.remark(remark));
    let findings = staged.findings_of(&staged.drawing, &settings);
    let sheet = staged.sheet.unwrap_or_default();
    let part_list = report::part_list(&sheet, &staged.inventory);
    Ok(Inspection::new(staged.drawing, sheet, part_list, staged.size_mm, staged.roles, findings, settings.report))
}
