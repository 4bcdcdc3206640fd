//! The default method: a beam search through the tolerance corridor. docs/methods.md explains it.
//!
//! A row of `gates` stands along the run, and an arc has to pass each within the tolerance. From a start with a
//! direction, every gate rules out some curvatures, so each start has an arc that reaches farthest. The `beam` tries
//! joints along such arcs, and follows only those from which the next arc reaches farthest again.

mod beam;
mod closing;
mod fan;
mod gates;
mod lanes;
mod marks;
mod memory;
mod plan;
mod polish;
mod search;

use arcwise_geom::{Band, Pose};
use gates::Gates;
use memory::Lease;
use plan::{Plan, plans};
use polish::polished;
use search::{Search, search};

use super::{biarc, bow};
use crate::choices::Joint;
use crate::run::{Break, End, Hold, Run, SMOOTH, Shape};
use crate::settings::{FitSettings, MachineLimits};
use crate::spline::{Spline, Step};

/// How often a stretch that the search gave up on is halved.
const HALVINGS: u32 = 24;
/// Its halves are searched with a tolerance of at most its length over this.
const FINER: f64 = 16.0;

pub fn fit(run: &Run, settings: &FitSettings) -> Spline {
    best(run, settings, |plan| Some(halve(run, run.start, run.end, plan, settings.limits, HALVINGS)))
        .unwrap_or_else(|| biarc::fit(run, Joint::Midpoint))
}

/// None where no tangent arcs follow the polygon.
pub fn fit_polygon(run: &Run, settings: &FitSettings) -> Option<Spline> {
    best(run, settings, |_| None)
}

/// The fewest arcs between two ends, which may lie off the track, if that is fewer than `to_beat`.
pub fn fit_between(run: &Run, band: Band, ends: (End, End), settings: &FitSettings, to_beat: usize) -> Option<Spline> {
    let mut best: Option<Spline> = None;
    for plan in plans(settings.effort) {
        best =
            search(run, band, ends, plan, settings.limits.into(), best.as_ref().map_or(to_beat, Spline::len)).or(best);
    }
    best.map(|spline| polished(spline, run, band, ends, settings))
}

fn best(run: &Run, settings: &FitSettings, fallback: impl Fn(&Plan) -> Option<Spline>) -> Option<Spline> {
    let mut best: Option<Spline> = None;
    let mut gates = None::<Gates>;
    let memory = &mut Lease::take().0;
    for plan in plans(settings.effort) {
        let to_beat = best.as_ref().map_or(usize::MAX, Spline::len);
        // The search for a single arc is exact, so two can be beaten only with a narrower margin.
        if to_beat == 1 || (to_beat == 2 && gates.as_ref().is_some_and(|gates| gates.suit(plan))) {
            continue;
        }
        let gates = match &mut gates {
            Some(gates) if gates.suit(plan) => gates,
            other => other.insert(Gates::new(run, run.band, run.start, run.end, plan)),
        };
        let mut search = Search { run, plan, rules: settings.limits.into(), gates, memory };
        let found = search.between(run.start, run.end, to_beat);
        best = found.or(best).or_else(|| fallback(plan));
        if run.closed {
            best = best.map(|spline| best_start(spline, run, plan, settings.limits));
        }
    }
    best.map(|spline| polished(spline, run, run.band, (run.start, run.end), settings))
}

/// Starts a closed run again at joints of `spline`, which lie off the curve where the arcs want them.
fn best_start(mut spline: Spline, run: &Run, plan: &Plan, limits: MachineLimits) -> Spline {
    let has_kink = |spline: &Spline| {
        let first = &spline.steps()[0].piece;
        let last = &spline.steps()[spline.len() - 1].piece;
        (first.start_tangent() - last.end_tangent()).hypot() > SMOOTH
    };
    let is_at_break = |step: &Step| run.breaks_at(step.to) && step.piece.end() == run.track.point(step.to);
    if run.shape == Shape::Facets && spline.steps().iter().any(is_at_break) {
        return spline;
    }
    // Evenly cut facets stand for a smooth loop, which is worth a segment more than one with a kink at its start.
    let owes_smoothness = |spline: &Spline| run.shape == Shape::Facets && has_kink(spline);
    let restarts = if owes_smoothness(&spline) { plan.restarts.max(2) } else { plan.restarts };
    for attempt in 0..restarts {
        let step = &spline.steps()[(spline.len() - 1) * (2 * attempt + 1) / (2 * restarts)];
        if is_at_break(step) || spline.len() < 3 {
            continue;
        }
        let pose = Pose { point: step.piece.end(), tangent: step.piece.end_tangent() };
        let at = step.to % run.track.end();
        let start = End::fixed(at, pose);
        let end = End::fixed(at + run.track.end(), pose);
        let to_beat = spline.len() + if owes_smoothness(&spline) { 2 } else { 0 };
        spline = search(run, run.band, (start, end), plan, limits.into(), to_beat).unwrap_or(spline);
    }
    spline
}

/// Where the search finds no way, tries a bow, then each half on its own, at a finer scale if it is small, and in the
/// end biarcs.
fn halve(run: &Run, start: End, end: End, plan: &Plan, limits: MachineLimits, depth: u32) -> Spline {
    if let Some(bow) = bow::fit_between(run, start, end) {
        return bow;
    }
    let mut spline = Spline::new(start.at);
    let length = run.track.length(start.at, end.at);
    if depth == 0 || length < 4.0 * run.band.left.min(run.band.right) {
        biarc::halve(run, start, end, Joint::Midpoint, &mut spline);
        return spline;
    }
    let narrowed = |side: f64| side.min(length / FINER);
    let band = Band { left: narrowed(run.band.left), right: narrowed(run.band.right) };
    let limits = if band == run.band { limits } else { MachineLimits { min_length: 0.0, ..limits } };
    let middle = (start.at + end.at) / 2.0;
    let mut middle = run.end_at(Some(middle.round()).filter(|&at| at > start.at && at < end.at).unwrap_or(middle));
    if let Some(Break { cone }) = run.break_at(middle.at) {
        middle.hold = Hold::Free;
        middle.cone = cone;
    }
    for (start, end) in [(start, middle), (middle, end)] {
        let found = search(run, band, (start, end), plan, limits.into(), usize::MAX);
        spline.append(found.unwrap_or_else(|| halve(run, start, end, plan, limits, depth - 1)));
    }
    spline
}

#[cfg(test)]
mod tests {
    use arcwise_geom::{ArcSeg, Piece};

    use super::*;
    use crate::choices::Effort;
    use crate::testing::{TOLERANCE, arch, settings};

    fn arcs(spline: &Spline) -> Vec<ArcSeg> {
        spline.steps().iter().flat_map(|step| Piece::segments(&step.piece, 0.0)).collect()
    }

    #[test]
    fn its_arcs_are_tangent_keep_both_ends_and_lie_within_their_bound() {
        let run = arch();
        let spline = fit(&run, &settings());
        let arcs = arcs(&spline);
        assert!(arcs.windows(2).all(
            |pair| pair[0].end == pair[1].start && (pair[0].end_tangent() - pair[1].start_tangent()).hypot() < 1e-6
        ));
        assert!(run.start.accepts(arcs[0].start_tangent()) && run.end.accepts(arcs[arcs.len() - 1].end_tangent()));
        let distance = |step: i32| {
            let point = run.track.point(f64::from(step) / 1000.0);
            arcs.iter().map(|arc| arc.distance_to(point)).fold(f64::INFINITY, f64::min)
        };
        let farthest = (0..=1000).map(distance).fold(0.0, f64::max);
        assert!(farthest <= spline.deviation() && spline.deviation() <= TOLERANCE);
    }

    #[test]
    fn more_effort_never_costs_an_arc_and_the_least_beats_biarcs() {
        let run = arch();
        let counts = [Effort::Max, Effort::Normal, Effort::Quick]
            .map(|effort| fit(&run, &FitSettings { effort, ..settings() }).len());
        assert!(counts.is_sorted() && counts[2] < biarc::fit(&run, Joint::Midpoint).len());
    }

    #[test]
    fn a_count_that_cannot_be_beaten_gives_nothing() {
        let run = arch();
        let between = |to_beat| fit_between(&run, run.band, (run.start, run.end), &settings(), to_beat);
        let count = between(usize::MAX).unwrap().len();
        assert!(between(count).is_none() && between(count + 1).is_some());
    }
}
