//! Once the count is found, searches for better arcs of that count: without a kink at the ends, without one that bends
//! against its curve, and nearer to the curve.

use arcwise_geom::{Band, Piece, Pose};

use super::marks::arcs_at_unit_tolerance;
use super::plan::{Plan, QUICK, plans};
use super::search::{Rules, search};
use crate::choices::Effort;
use crate::run::{End, Hold, Run};
use crate::settings::FitSettings;
use crate::spline::Spline;

/// An end costs so much of an arc if it keeps its direction, and so much if it only keeps its place.
const COST_OF_FIXED_END: f64 = 0.3;
const COST_OF_FREE_END: f64 = 0.1;
/// A search needs this many times the tolerance that the estimate gives.
const ABOVE_ESTIMATE: f64 = 1.3;
/// A further search has to promise this share of the error or less.
const WORTHWHILE: f64 = 0.4;
/// The highest effort narrows the band until it is known to within this factor.
const CLOSE_ENOUGH: f64 = 1.1;
/// So many arcs to each side of one that bends the wrong way are open to change.
const BESIDE_WRONG_BEND: usize = 4;
/// No band is narrowed by more than this.
const NARROWEST: f64 = 1.0 / 64.0;

pub fn polished(spline: Spline, run: &Run, band: Band, ends: (End, End), settings: &FitSettings) -> Spline {
    let mut polish = Polish { run, band, ends, rules: settings.limits.into(), best: spline };
    let plans = plans(settings.effort);
    if polish.best.len() > 1 {
        polish.hold_preferred_ends();
        if settings.effort != Effort::Quick && !run.shape.is_polygon() {
            polish.make_fair(&plans[1]);
            polish.draw_nearer(&plans[1], settings.effort == Effort::Max);
        }
    }
    polish.best
}

struct Polish<'a> {
    run: &'a Run,
    band: Band,
    ends: (End, End),
    rules: Rules,
    best: Spline,
}

impl Polish<'_> {
    fn again(&self, share: f64, ends: (End, End), plan: &Plan, rules: Rules) -> Option<Spline> {
        let band = Band { left: share * self.band.left, right: share * self.band.right };
        search(self.run, band, ends, plan, rules, self.best.len() + 1)
    }

    /// Goes on from a nearly tangent neighbour without a kink.
    fn hold_preferred_ends(&mut self) {
        let firm = |end: End| if end.hold == Hold::Prefer { End::fixed(end.at, end.pose) } else { end };
        let ends = (firm(self.ends.0), firm(self.ends.1));
        if [self.ends.0, self.ends.1].iter().any(|end| end.hold == Hold::Prefer)
            && let Some(found) = self.again(1.0, ends, &QUICK, self.rules)
        {
            (self.best, self.ends) = (found, ends);
        }
    }

    /// The positions of the arcs that bend against the curve.
    fn wrong_bends(&self, spline: &Spline) -> Vec<usize> {
        let is_wrong = |(span, piece): ((f64, f64), &Piece)| matches!(piece, Piece::Segment(arc) if self.run.bends_against(arc.bulge, span));
        spline
            .spans()
            .map(is_wrong)
            .enumerate()
            .filter_map(|(position, is_wrong)| is_wrong.then_some(position))
            .collect()
    }

    /// Searches again round each arc that bends the wrong way, from the last to the first.
    fn make_fair(&mut self, plan: &Plan) {
        let rules = Rules { is_fair: true, ..self.rules };
        let mut done_from = self.best.len();
        for wrong in self.wrong_bends(&self.best).into_iter().rev() {
            if wrong >= done_from {
                continue;
            }
            let window = wrong.saturating_sub(BESIDE_WRONG_BEND)..self.best.len().min(wrong + 1 + BESIDE_WRONG_BEND);
            let steps = self.best.steps();
            // A closed run may have been started elsewhere.
            let is_own_end = |end: End, at: f64| end.at == at && !self.run.closed;
            let from = window.start.checked_sub(1).map_or(self.best.emptied().reached(), |before| steps[before].to);
            let (first, last) = (&steps[window.start].piece, &steps[window.end - 1]);
            let start = End::fixed(from, Pose { point: first.start(), tangent: first.start_tangent() });
            let end = End::fixed(last.to, Pose { point: last.piece.end(), tangent: last.piece.end_tangent() });
            let ends = (
                if is_own_end(self.ends.0, from) { self.ends.0 } else { start },
                if is_own_end(self.ends.1, last.to) { self.ends.1 } else { end },
            );
            if let Some(found) = search(self.run, self.band, ends, plan, rules, window.len() + 1) {
                done_from = window.start;
                self.best.replace(window, found);
            }
        }
    }

    /// Tries the band that should just do for this count, and halves that for as long as it does. `goes_on` then bisects.
    fn draw_nearer(&mut self, plan: &Plan, goes_on: bool) {
        let (start, end) = self.ends;
        let cost = |end: End| if end.is_fixed() { COST_OF_FIXED_END } else { COST_OF_FREE_END };
        let spare = self.best.len() as f64 - cost(start) - cost(end);
        let estimate =
            ABOVE_ESTIMATE * (arcs_at_unit_tolerance(self.run, start.at, end.at) / spare).powi(3) / self.band.limit();
        let used = |polish: &Self| polish.best.deviation() / polish.band.limit();
        let mut share = estimate.max(NARROWEST);
        if share <= WORTHWHILE * used(self) {
            while share >= NARROWEST && self.narrow_to(share, plan) {
                share = used(self) / 2.0;
            }
        }
        let mut too_narrow = NARROWEST;
        while goes_on && too_narrow * CLOSE_ENOUGH < used(self) {
            share = (too_narrow * used(self)).sqrt();
            if !self.narrow_to(share, plan) {
                too_narrow = share;
            }
        }
    }

    fn narrow_to(&mut self, share: f64, plan: &Plan) -> bool {
        let is_as_fair = |found: &Spline| self.wrong_bends(found).len() <= self.wrong_bends(&self.best).len();
        // Only the gates are narrower, so the arcs may be no nearer between them.
        let is_nearer = |found: &Spline| found.deviation() * CLOSE_ENOUGH.sqrt() < self.best.deviation();
        let found = self.again(share, self.ends, plan, self.rules).filter(is_nearer).filter(is_as_fair);
        found.map(|found| self.best = found).is_some()
    }
}
