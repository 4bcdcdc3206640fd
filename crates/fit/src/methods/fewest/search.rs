//! Has the beam propose a route, and the bound admit it.

use arcwise_geom::stop::checkpoint;
use arcwise_geom::{ArcSeg, Band};

use super::beam::{Beam, Route};
use super::gates::Gates;
use super::memory::{Lease, Memory};
use super::plan::Plan;
use crate::run::{End, Hold, Run};
use crate::settings::MachineLimits;
use crate::spline::Spline;

/// A route that has not reached the end yet keeps this many of its last arcs open to change.
const OPEN_ARCS: usize = 3;
/// Searches from one place before it is given up on.
const ATTEMPTS: usize = 16;

/// What arcs have to keep to, besides the band.
#[derive(Clone, Copy)]
pub struct Rules {
    pub limits: MachineLimits,
    /// Whether no arc may bend against its curve.
    pub is_fair: bool,
}

impl From<MachineLimits> for Rules {
    fn from(limits: MachineLimits) -> Self {
        Self { limits, is_fair: false }
    }
}

pub fn search(
    run: &Run,
    band: Band,
    (start, end): (End, End),
    plan: &Plan,
    rules: Rules,
    to_beat: usize,
) -> Option<Spline> {
    let gates = &mut Gates::new(run, band, start, end, plan);
    let memory = &mut Lease::take().0;
    Search { run, plan, rules, gates, memory }.between(start, end, to_beat)
}

pub struct Search<'a> {
    pub run: &'a Run,
    pub plan: &'a Plan,
    pub rules: Rules,
    pub gates: &'a mut Gates,
    pub memory: &'a mut Memory,
}

impl Search<'_> {
    /// A proven spline of fewer than `to_beat` segments. The beam proposes a window of arcs at a time. Where the
    /// bound rejects one, a gate is added there and the search goes on from just before it.
    pub fn between(&mut self, start: End, end: End, to_beat: usize) -> Option<Spline> {
        let mut spline = Spline::new(start.at);

        let (mut from, mut attempts) = (start, 0);
        while attempts < ATTEMPTS {
            checkpoint();
            // A machine limit that leaves no way is lifted for one window.
            let limits =
                if attempts < ATTEMPTS / 2 || to_beat < usize::MAX { self.rules.limits } else { MachineLimits::NONE };
            let most_arcs = to_beat.checked_sub(spline.len() + 1).filter(|&most| most > 0)?;
            let gates = self.gates.after(from.at);
            let gates_version = self.gates.version;
            let tolerance = self.gates.band.limit();
            let mut beam = Beam {
                run: self.run,
                plan: self.plan,
                gates,
                gates_version,
                start: from,
                end,
                tolerance,
                limits,
                is_fair: self.rules.is_fair,
                memory: self.memory,
            };
            let (legs, is_complete) = match beam.search(most_arcs) {
                Route::Complete(legs) => (legs, true),
                Route::Partial(legs) => (legs, false),
                Route::TooLong => return None,
                Route::Stuck if attempts < ATTEMPTS / 2 && to_beat == usize::MAX => {
                    attempts = ATTEMPTS / 2;
                    continue;
                }
                Route::Stuck => return None,
            };
            let before = spline.len();
            let settled = if is_complete { legs.len() } else { legs.len().saturating_sub(OPEN_ARCS).max(1) };
            let proof = legs[..settled].iter().try_for_each(|leg| {
                let segment = ArcSeg::leaving(leg.from.point, leg.from.tangent, leg.to);
                match leg.before {
                    Some(limit) => spline.push_near(self.run, segment, leg.at, limit),
                    None => spline.push(self.run, segment, leg.at),
                }
            });
            match proof {
                Ok(()) if is_complete => return Some(spline),
                Ok(()) => {}
                Err(stray) => {
                    spline.truncate(before.max(spline.len().saturating_sub(2)));
                    self.gates.tighten(self.run, stray.0, spline.reached());
                }
            }
            attempts += 1;
            if spline.len() > before {
                let leg = &legs[spline.len() - before];
                let hold = if leg.starts_free { Hold::Free } else { Hold::Within(0.0) };
                if spline.reached() > from.at {
                    attempts = 0;
                }
                let cone = self.run.break_at(spline.reached()).and_then(|at| at.cone);
                from = End { at: spline.reached(), pose: leg.from, hold, cone };
            }
        }
        None
    }
}
