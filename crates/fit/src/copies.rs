//! Fits runs that are copies of each other once.

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Alike, Piece, parallel};

use super::equal::{Figure, Likeness, admit, legs, with_demands_of};
use super::methods::{Found, is_circle, search};
use super::run::Run;
use super::settings::FitSettings;
use super::spline::Step;

/// Copies that cannot take their original's arcs may still take each other's. They are gathered so many times in all.
const MOST_ROUNDS: usize = 3;

/// What was found for each run that has an equal. The others are left to be fitted on their own.
pub fn fit_copies(runs: &[(&Run, &FitSettings)]) -> Vec<Option<Found>> {
    let mut found: Vec<Option<Found>> = runs.iter().map(|_| None).collect();
    let mut waiting: Vec<usize> = (0..runs.len()).collect();
    for _ in 0..MOST_ROUNDS {
        let outcomes = fit_round(&waiting.iter().map(|&index| runs[index]).collect::<Vec<_>>());
        let mut refused = Vec::new();
        for (position, outcome) in outcomes {
            match outcome {
                Some(outcome) => found[waiting[position]] = Some(outcome),
                None => refused.push(waiting[position]),
            }
        }
        waiting = refused;
    }
    found
}

/// Positions in `runs`, each with what was found; None for a copy that refused it.
fn fit_round(runs: &[(&Run, &FitSettings)]) -> Vec<(usize, Option<Found>)> {
    if runs.len() < 2 {
        return Vec::new();
    }
    let groups = Figure::gather(&parallel::map(Grain::Fine, runs, |(run, _)| Figure::of(run)));
    parallel::flat_map(Grain::Coarse, &groups, |group| fit_group(runs, group))
}

fn fit_group(runs: &[(&Run, &FitSettings)], group: &Alike<Likeness>) -> Vec<(usize, Option<Found>)> {
    let (original, settings) = runs[group.original];
    // Circles come out equal by themselves, and each keeps its own centre that way.
    if is_circle(original) {
        return Vec::new();
    }
    let narrowed = with_demands_of(original, group.copies.iter().map(|&(index, likeness)| (runs[index].0, likeness)));
    let found = search(&narrowed, settings);
    let arcs = found.clone().into_spline().and_then(legs);
    // Moving the ends of an arc can take it past the machine's largest radius.
    let is_too_flat = |step: &Step| matches!(&step.piece, Piece::Segment(arc) if settings.limits.is_too_flat(arc));
    let for_copy = |&(index, likeness): &(usize, Likeness)| {
        if matches!(found, Found::Nothing) {
            return (index, Some(Found::Nothing));
        }
        let image = arcs.as_ref().and_then(|legs| admit(runs[index].0, likeness.images(legs)));
        (index, image.filter(|spline| !spline.steps().iter().any(is_too_flat)).map(Found::Arcs))
    };
    let mut outcomes = parallel::map(Grain::Fine, &group.copies, for_copy);
    outcomes.push((group.original, Some(found)));
    outcomes
}
