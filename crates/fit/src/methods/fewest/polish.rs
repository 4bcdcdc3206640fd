//! Once the count is found, searches for better arcs of that count: without a kink at the ends, without one that bends
//! against its curve, and nearer to the curve.

use arcwise_geom::{Band, Piece};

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
/// No band is narrowed by more than this.
const NARROWEST: f64 = 1.0 / 64.0;

pub fn polished(spline: Spline, run: &Run, band: Band, ends: (End, End), settings: &FitSettings) -> Spline {
    let mut polish = Polish { run, band, ends, rules: settings.limits.into(), best: spline };
    let plans = plans(settings.effort);
    if polish.best.len() > 1 {
        polish.hold_preferred_ends();
        if settings.effort != Effort::Quick && !run.shape.is_polygon() {
            polish.make_fair(&plans[..2]);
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

    fn wrong_bends(&self, spline: &Spline) -> usize {
        let is_wrong = |(span, piece): ((f64, f64), &Piece)| matches!(piece, Piece::Segment(arc) if self.run.bends_against(arc.bulge, span));
        spline.spans().map(is_wrong).filter(|&is_wrong| is_wrong).count()
    }

    fn make_fair(&mut self, plans: &[Plan]) {
        let rules = Rules { is_fair: true, ..self.rules };
        if self.wrong_bends(&self.best) > 0
            && let Some(found) = plans.iter().rev().find_map(|plan| self.again(1.0, self.ends, plan, rules))
        {
            (self.best, self.rules) = (found, rules);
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
        let is_as_fair = |found: &Spline| self.wrong_bends(found) <= self.wrong_bends(&self.best);
        let found = self.again(share, self.ends, plan, self.rules).filter(is_as_fair);
        found.map(|found| self.best = found).is_some()
    }
}
