//! The corridor as a row of points along the run. An arc that passes close to each is nearly sure to keep the band.

use arcwise_geom::Band;
use kurbo::Point;

use super::marks::{GatePlace, place_marks};
use super::plan::Plan;
use crate::run::{End, Run};

/// A gate that is added where the bound failed keeps back this many margins.
const REPAIR_MARGIN: f64 = 1.5;
/// What gates use of the room in a pinch. They are too far apart there to use it all.
const PINCH_SHARE: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub center: Point,
    /// How far to either side of the centre an arc may pass. Less than zero keeps it to the other side.
    pub left: f64,
    pub right: f64,
    /// The track parameter.
    pub at: f64,
    /// Whether an arc may end exactly here, and the next leave in any direction.
    pub is_stop: bool,
}

/// The point at a place among the gates: an index plus a share of the way to the next.
#[inline(always)]
pub fn point_at(gates: &[Gate], place: f64) -> Point {
    let index = place as i32;
    gates[index as usize].center.lerp(gates[index as usize + 1].center, place - f64::from(index))
}

/// The track parameter at a place among the gates.
pub fn parameter_at(gates: &[Gate], place: f64) -> f64 {
    let index = place as usize;
    let next = gates.get(index + 1).unwrap_or(&gates[index]);
    gates[index].at + (next.at - gates[index].at) * (place - index as f64)
}

/// The first gate is the start and the last is the end.
pub struct Gates {
    gates: Vec<Gate>,
    /// The run's band, or a narrower one where the run's features are smaller than that.
    pub band: Band,
    density: f64,
    margin: f64,
    /// Differs between any two states of a run's gates.
    pub version: u32,
}

impl Gates {
    pub fn new(run: &Run, band: Band, start: End, end: End, plan: &Plan) -> Self {
        let marks = place_marks(run, band, start, end, plan);
        let mut gates: Vec<Gate> = if band.is_even() {
            marks.iter().map(|&mark| gate_at(run, band, mark, plan.margin, Clearance::Margins(1.0))).collect()
        } else {
            one_sided(run, band, &marks, plan.margin)
        };
        let last = gates.len() - 1;
        gates[last] = Gate { center: end.pose.point, left: 0.0, right: 0.0, at: end.at, is_stop: true };
        Self { gates, band, density: plan.gates, margin: plan.margin, version: (plan.gates as u32) << 24 }
    }

    pub fn suit(&self, plan: &Plan) -> bool {
        (self.density, self.margin) == (plan.gates, plan.margin)
    }

    /// The gates from the last one at or before the parameter `at`.
    pub fn after(&self, at: f64) -> &[Gate] {
        &self.gates[self.index_after(at) - 1..]
    }

    fn index_after(&self, at: f64) -> usize {
        self.gates.partition_point(|gate| gate.at <= at).clamp(1, self.gates.len() - 1)
    }

    /// Narrows the corridor at the parameter `at`, where the bound failed. The track up to `settled` is done with.
    pub fn tighten(&mut self, run: &Run, at: f64, settled: f64) {
        self.version += 1;
        let index = self.index_after(at);
        let last = self.gates.len() - 1;
        let before = self.gates[index - 1].at;
        let after = self.gates[index].at;
        let at = at.max(before + (after - before) / 8.0).min(after - (after - before) / 8.0);
        let clearance = Clearance::Between(&self.gates[index - 1], &self.gates[index]);
        let gate = gate_at(
            run,
            self.band,
            GatePlace { at, point: run.track.point(at) },
            REPAIR_MARGIN * self.margin,
            clearance,
        );
        for gate in &mut self.gates[index - 1..=index] {
            [gate.left, gate.right] = [gate.left, gate.right].map(|room| room - room.abs() * self.margin / 2.0);
        }
        // On a long run, shifting all later gates for each repair would take quadratic time. A settled gate makes room.
        let spare = self.index_after(settled).saturating_sub(2).min(index - 1);
        if last - index > 4096 && spare > 0 {
            self.gates.copy_within(spare + 1..index, spare);
            self.gates[index - 1] = gate;
        } else {
            self.gates.insert(index, gate);
        }
    }
}

/// How far a gate keeps arcs off the edge that a one-sided band has along the curve itself.
#[derive(Clone, Copy)]
enum Clearance<'a> {
    Margins(f64),
    /// As far as the gates before and after it do.
    Between(&'a Gate, &'a Gate),
}

#[inline(always)]
fn gate_at(run: &Run, band: Band, mark: GatePlace, margin: f64, clearance: Clearance) -> Gate {
    let room = |width: f64, room_of: fn(&Gate) -> f64| match clearance {
        _ if width == band.limit() => width * (1.0 - margin),
        Clearance::Margins(count) => width / 2.0 - band.limit() * margin * count,
        Clearance::Between(before, after) => {
            // Toward an end the clearance fades with the square of the distance, so its root is interpolated.
            let share = (mark.at - before.at) / (after.at - before.at);
            let [before, after] = [before, after].map(|gate| (-room_of(gate)).max(0.0).sqrt());
            width / 2.0 - (before * (1.0 - share) + after * share).powi(2)
        }
    };
    let pinched = run.pinch_at(mark.point) * PINCH_SHARE;
    Gate {
        center: mark.point,
        left: room(band.left, |gate| gate.left).min(pinched),
        right: room(band.right, |gate| gate.right).min(pinched),
        at: mark.at,
        is_stop: run.breaks_at(mark.at),
    }
}

/// An end lies on the very edge of a one-sided band. So the margin on that side fades toward it, and further gates
/// close in on it, to hold the direction and the curvature with which an arc leaves.
fn one_sided(run: &Run, band: Band, marks: &[GatePlace], margin: f64) -> Vec<Gate> {
    let last = marks.len() - 1;
    let fade = |index: usize| {
        let [end, steps] = if 2 * index < last { [0, index] } else { [last, last - index] };
        let distance = marks[index].point.distance(marks[end].point) / band.limit();
        2.0 * (steps as f64 / 5.0).min(distance / 10.0).min(1.0).powi(2)
    };
    let closing_in = |end: usize, next: usize| {
        [1.0 / 64.0, 1.0 / 8.0, 0.5].map(|share| {
            let at = marks[end].at + (marks[next].at - marks[end].at) * share;
            gate_at(
                run,
                band,
                GatePlace { at, point: run.track.point(at) },
                margin,
                Clearance::Margins(fade(next) * share * share),
            )
        })
    };
    let mut gates: Vec<Gate> =
        (0..=last).map(|index| gate_at(run, band, marks[index], margin, Clearance::Margins(fade(index)))).collect();
    if last > 1 {
        gates.splice(last..last, closing_in(last, last - 1).into_iter().rev());
        gates.splice(1..1, closing_in(0, 1));
    }
    gates
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::fewest::plan::QUICK;
    use crate::testing::{TOLERANCE, arch};

    #[test]
    fn they_stand_in_order_on_the_track_and_are_narrower_than_the_band() {
        let run = arch();
        let gates = Gates::new(&run, run.band, run.start, run.end, &QUICK).gates;
        assert!(gates.is_sorted_by(|a, b| a.at < b.at) && gates[0].at == 0.0 && gates[gates.len() - 1].is_stop);
        assert!(
            gates
                .iter()
                .all(|gate| gate.center.distance(run.track.point(gate.at)) < 1e-9
                    && gate.left.max(gate.right) < TOLERANCE)
        );
    }

    #[test]
    fn tightening_adds_a_narrower_one_where_the_bound_failed() {
        let run = arch();
        let mut gates = Gates::new(&run, run.band, run.start, run.end, &QUICK);
        let (before, version) = (gates.gates.clone(), gates.version);
        let at = before[5].at.midpoint(before[6].at);
        gates.tighten(&run, at, 0.0);
        assert!(gates.gates.len() == before.len() + 1 && gates.version != version);
        assert!(gates.after(at)[0].at == at && gates.after(at)[0].left < before[5].left);
    }
}
