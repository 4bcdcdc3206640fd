//! Plans the cut: what the parts are, where the beam has to go, and in which order.

mod kerf;
mod leads;
mod machine;
mod offset;
mod order;
mod parts;
mod peeling;
mod precedence;
mod rings;
mod tour;

pub use machine::program_slack;
pub use parts::Parts;
pub use rings::{Gap, NARROW_GAP_MM};

use kurbo::Rect;

use crate::drawing::Drawing;
use crate::error::Error;
use crate::mend::{
    MendSettings, Mended, SharedEdges, close_loops, connect, drop_loops, drop_redrawn_loops, join, merge_continuations,
};
use crate::options::Direction;

/// Mending one place can leave another to mend. It stops after this many rounds.
const MOST_MENDINGS: usize = 4;

/// Which contours become one path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joining {
    Nothing,
    Chains,
    /// Every loop, even through branch points.
    Loops,
}

#[derive(Clone, Copy, Debug)]
pub struct JobSettings {
    pub mend: MendSettings,
    pub cuts_shared_edges_once: bool,
    pub direction: Direction,
    pub kerf: Option<f64>,
    pub lead_in: Option<f64>,
    /// Whether the segments have to suit a controller.
    pub is_for_machine: bool,
}

impl JobSettings {
    /// How much of the tolerance the job needs after the fit.
    pub fn reserve(&self) -> f64 {
        let for_kerf = self.kerf.map_or(0.0, |_| kerf::KERF_SHARE * self.mend.tolerance);
        for_kerf + if self.is_for_machine { program_slack(self.mend.tolerance) } else { 0.0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PlanSettings {
    pub tolerance: f64,
    pub joining: Joining,
    /// Shorter loops are cut off.
    pub shortest_loop: Option<f64>,
    pub job: Option<JobSettings>,
    pub moves_to_origin: bool,
    pub bed: Option<[f64; 2]>,
    /// A file for a cutter or for old software gets no text.
    pub keeps_labels: bool,
}

#[derive(Default)]
pub struct Plan {
    /// Of a job.
    pub parts: Option<usize>,
    /// The box that was moved to the origin.
    pub moved: Option<Rect>,
}

/// Brings a fitted drawing into the shape in which it is written. `bounds` are those of the input.
pub fn plan(
    drawing: &mut Drawing,
    bounds: Option<Rect>,
    settings: &PlanSettings,
    mended: &mut Mended,
) -> Result<Plan, Error> {
    let (mut plan, tolerance) = (Plan::default(), settings.tolerance);
    match settings.joining {
        Joining::Nothing => {}
        Joining::Chains => join(drawing, tolerance),
        Joining::Loops => mended.moved(close_loops(drawing, tolerance)),
    }
    if let Some(shortest) = settings.shortest_loop {
        mended.loops_dropped = drop_loops(drawing, shortest, tolerance);
    }
    if let Some(job) = &settings.job {
        plan.parts = Some(plan_job(drawing, job, mended)?);
    }
    if settings.moves_to_origin {
        plan.moved = if settings.job.is_some() { drawing.bounds() } else { bounds };
        drawing.move_to_origin(plan.moved);
    }
    if let Some(bed) = settings.bed
        && let Some(bounds) = drawing.bounds()
    {
        machine::check_bed(bounds, bed, tolerance)?;
    }
    // SVG text that was not outlined has no lines to give.
    for label in drawing.labels.extract_if(.., |label| !settings.keeps_labels || label.lines.is_empty()) {
        drawing.notes.leave_out(label.kind, 1);
    }
    Ok(plan)
}

/// Returns the number of parts.
fn plan_job(drawing: &mut Drawing, job: &JobSettings, mended: &mut Mended) -> Result<usize, Error> {
    let tolerance = job.mend.tolerance;
    // Some copies and gaps show only once the pieces are fitted and joined.
    for _ in 0..MOST_MENDINGS {
        let has_dropped = drop_copies(drawing, tolerance, mended);
        if !mended.close_gaps(drawing, &job.mend) && !has_dropped {
            break;
        }
        mended.moved(close_loops(drawing, tolerance));
    }
    mended.moved(drawing.contours.iter_mut().map(merge_continuations).fold(0.0, f64::max));
    drop_redrawn_loops(drawing, tolerance);
    let mut parts = Parts::new(drawing, tolerance);
    let count = parts.count();
    order::orient(drawing, &parts, job.direction);
    if let Some(kerf) = job.kerf {
        kerf::apply_kerf(drawing, &parts, kerf, job.direction, tolerance)?;
        parts = Parts::new(drawing, tolerance);
    }
    // The two fits of a shared curve may lie a tolerance to either side of it.
    if job.cuts_shared_edges_once && mended.dedupe(drawing, 2.0 * tolerance, SharedEdges::CutOnce, |_| true) {
        drawing.contours.retain(|contour| !contour.is_dot());
        mended.moved(drawing.contours.iter_mut().map(connect).fold(0.0, f64::max));
        let opened = Parts::new(drawing, tolerance);
        order::order(drawing, &opened, tolerance);
    } else {
        order::order(drawing, &parts, tolerance);
    }
    if let Some(length) = job.lead_in {
        leads::add_leads(drawing, &parts, length, job.direction, tolerance);
    }
    if job.is_for_machine {
        machine::straighten(drawing, tolerance);
    }
    Ok(count)
}

/// An open path that runs along another is a copy, unless it is the edge of a part. Says whether there was any.
fn drop_copies(drawing: &mut Drawing, tolerance: f64, mended: &mut Mended) -> bool {
    let mut is_edge = vec![false; drawing.contours.len()];
    if mended.shared_edges_kept() > 0 && drawing.contours.iter().any(|contour| !contour.closed) {
        for (member, _) in Parts::new(drawing, tolerance).edges.into_iter().flat_map(|edge| edge.ring.members) {
            is_edge[member] = true;
        }
    }
    mended.dedupe(drawing, tolerance, SharedEdges::Keep, |contour| is_edge[contour.index()])
}
