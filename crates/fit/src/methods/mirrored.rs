//! A run that is its own image is fitted along one sector, which is then repeated, so that the part is as symmetric as
//! the drawing.
//!
//! ```text
//!    an open run        a half turn        a loop with two axes
//!       .-|-.             .--.                  .--|##.
//!     ##  |  \           ##   o    /          -(---+---#)-       ## the sector
//!    #    |   \                `--'             `--|--'
//! ```

use std::f64::consts::TAU;

use arcwise_geom::{ArcSeg, Band, Pose, map_vector, unit};
use kurbo::{Affine, Vec2};

use super::fewest;
use crate::equal::{Figure, Leg, Likeness, Pairing, admit, is_kink, legs, with_demands_of};
use crate::run::{End, Hold, Run};
use crate::settings::FitSettings;
use crate::spline::Spline;

/// Where the arcs cross an axis, in tolerances to the left of the curve. The first keeps the size exact; the others are
/// taken only if they save arcs. A loop tries them in pairs, for the two ends of its sector.
const OFFSETS: [[f64; 2]; 5] = [[0.0, 0.0], [-0.9, -0.9], [0.9, 0.9], [-0.9, 0.9], [0.9, -0.9]];
/// So many of those differ in their first value.
const OFFSETS_OF_OPEN_RUN: usize = 3;
/// The shares of the band that are tried, until there is no hook at an axis.
const BAND_SHARES: [f64; 3] = [1.0, 0.5, 0.25];

/// None unless the run is symmetric, and symmetric arcs follow it.
pub fn fit(run: &Run, settings: &FitSettings) -> Option<Spline> {
    let symmetry = Symmetry::of(run)?;
    let narrowed = with_demands_of(run, symmetry.images.iter().map(|&likeness| (run, likeness)));
    BAND_SHARES.into_iter().find_map(|share| {
        let band = Band { left: share * narrowed.band.left, right: share * narrowed.band.right };
        match fit_sectors(run, &narrowed, band, &symmetry, settings) {
            Some(whole) if has_hook(run, &whole) => None,
            found => Some(found),
        }
    })?
}

/// An arc and its image may each turn a little more than the curve, and together too much.
fn has_hook(run: &Run, whole: &Spline) -> bool {
    let Some(legs) = legs(whole.clone()) else { return false };
    let last_with_first = legs
        .last()
        .zip(legs.first())
        .filter(|_| run.closed)
        .map(|(&last, &first)| [last, Leg { to: first.to + run.track.end(), ..first }]);
    let is_hook = |[before, after]: [Leg; 2]| {
        (before.arc.bulge - after.arc.bulge).abs() < 1e-6
            && !is_kink(&before.arc, &after.arc)
            && run.is_hook(2.0 * before.arc.length(), 2.0 * before.arc.sweep(), (before.from, after.to))
    };
    legs.windows(2).map(|pair| [pair[0], pair[1]]).chain(last_with_first).any(is_hook)
}

/// `narrowed` is the run with the demands of all its sectors.
fn fit_sectors(run: &Run, narrowed: &Run, band: Band, symmetry: &Symmetry, settings: &FitSettings) -> Option<Spline> {
    let offsets = match run.closed {
        _ if !symmetry.images[0].is_mirrored() => &OFFSETS[..1],
        false => &OFFSETS[..OFFSETS_OF_OPEN_RUN],
        true => &OFFSETS[..],
    };
    let mut best: Option<(usize, Spline)> = None;
    let room = -run.band.right / run.band.limit()..=run.band.left / run.band.limit();
    for &offsets in offsets.iter().filter(|pair| pair.iter().all(|offset| room.contains(offset))) {
        let ends = symmetry.sector_ends(narrowed, offsets.map(|offset| offset * band.limit() / narrowed.band.limit()));
        let to_beat = best.as_ref().map_or(usize::MAX, |(arcs, _)| *arcs);
        let Some(sector) = fewest::fit_between(narrowed, band, ends, settings, to_beat).and_then(legs) else {
            continue;
        };
        if let Some(whole) = admit(run, symmetry.repeated(run, &sector)) {
            best = Some((sector.len(), whole));
        }
    }
    best.map(|(_, whole)| whole)
}

struct Symmetry {
    /// They take the sector to each of the others, in the order of the run. The first is the mirror at the sector's
    /// end, or the half turn about it. On a loop, the last is the mirror at its start.
    images: Vec<Likeness>,
}

impl Symmetry {
    fn of(run: &Run) -> Option<Self> {
        let figure = Figure::of(run);
        if run.closed {
            return Self::of_loop(&figure, run.track.curves.len());
        }
        let pairing = Pairing { start: run.track.curves.len(), is_reversed: true };
        Some(Self { images: vec![figure.likeness_by(&figure, pairing)?] })
    }

    fn of_loop(figure: &Figure, curves: usize) -> Option<Self> {
        let mirror_by = |pairing: Pairing| figure.likeness_by(figure, pairing).filter(Likeness::is_mirrored);
        let mut pairings = figure.pairings(figure).filter(|pairing| pairing.is_reversed);
        let first = pairings.find_map(mirror_by)?;
        // Any two mirrors make a turn, so the loop repeats after the common divisor of their distances.
        let mut period = curves;
        for pairing in pairings {
            let apart = pairing.start.abs_diff(first.pairing.start);
            if !apart.is_multiple_of(period) && mirror_by(pairing).is_some() {
                period = greatest_common_divisor(period, apart);
            }
        }
        let repeats = curves / period;
        let turned = |step: f64| Self::with_turns(figure, first, period, repeats, step);
        let step = TAU / repeats as f64;
        turned(step).or_else(|| turned(-step)).or_else(|| Self::with_turns(figure, first, curves, 1, TAU))
    }

    /// With `repeats` axes, of which `mirror` is one. The loop turns by `step` within `period` curves.
    ///
    /// The axes are set at equal angles, as those measured on a rounded drawing would not lead back to the start.
    fn with_turns(figure: &Figure, mirror: Likeness, period: usize, repeats: usize, step: f64) -> Option<Self> {
        let reflection = mirror.map.with_translation(Vec2::ZERO);
        let image = |sector: usize| {
            let turns = sector.div_ceil(2);
            let turn = Affine::rotate(step * turns as f64);
            if sector.is_multiple_of(2) {
                figure.likeness_under(figure, Pairing { start: turns * period, is_reversed: false }, turn)
            } else {
                let pairing = Pairing { start: mirror.pairing.start + turns * period, is_reversed: true };
                figure.likeness_under(figure, pairing, turn * reflection)
            }
        };
        Some(Self { images: (1..2 * repeats).map(image).collect::<Option<_>>()? })
    }

    fn sector_ends(&self, run: &Run, offsets: [f64; 2]) -> (End, End) {
        let place = |likeness: &Likeness| likeness.pairing.start as f64 / 2.0;
        let first = &self.images[0];
        let end = crossing(run, first, place(first), offsets[0]);
        if !run.closed {
            return (run.start, end);
        }
        let last = &self.images[self.images.len() - 1];
        (crossing(run, last, place(last) - run.track.end() / 2.0, offsets[1]), end)
    }

    /// The legs of the whole run. An arc that ends square to an axis is one arc with its mirror image.
    fn repeated(&self, run: &Run, sector: &[Leg]) -> Vec<Leg> {
        let mut whole = sector.to_vec();
        for likeness in &self.images {
            let mut images = likeness.images(sector);
            if let Some(merged) = whole.last().and_then(|last| as_one(run, last, &images[0])) {
                whole.pop();
                images[0] = merged;
            }
            whole.append(&mut images);
        }
        if run.closed
            && let [first, .., last] = &mut whole[..]
            && let Some(merged) = as_one(run, last, &Leg { to: first.to + run.track.end(), ..*first })
        {
            *last = merged;
            whole.remove(0);
        }
        whole
    }
}

/// The end of a sector at the parameter `at`, which `likeness` leaves in its place.
fn crossing(run: &Run, likeness: &Likeness, at: f64, offset: f64) -> End {
    let drawn = run.track.leaving(at);
    let point = drawn.point.midpoint(likeness.map * drawn.point);
    let free = End { at, pose: Pose { point, ..drawn }, hold: Hold::Free, cone: None };
    // After a half turn, an arc goes on smoothly from its image in whichever direction it ends.
    if !likeness.is_mirrored() {
        return free;
    }
    let square = unit(drawn.tangent - map_vector(likeness.map, drawn.tangent)).unwrap_or(drawn.tangent);
    match run.break_at(at) {
        Some(found) if offset == 0.0 => End { pose: Pose { point, tangent: square }, cone: found.cone, ..free },
        _ => End::fixed(at, Pose { point: point + square.turn_90() * offset * run.band.limit(), tangent: square }),
    }
}

/// The one leg that a leg and its image amount to, if they do and that is no hook.
fn as_one(run: &Run, before: &Leg, after: &Leg) -> Option<Leg> {
    let sweep = before.arc.sweep() + after.arc.sweep();
    let arc = ArcSeg { start: before.arc.start, end: after.arc.end, bulge: (sweep / 4.0).tan() };
    let is_one_bend = before.arc.bulge * after.arc.bulge >= 0.0 && !is_kink(&before.arc, &after.arc);
    let is_sound = is_one_bend && sweep.abs() < TAU && !run.curls(&arc, (before.from, after.to));
    is_sound.then_some(Leg { arc, from: before.from, to: after.to })
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
