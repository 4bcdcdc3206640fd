//! The result of a method. Segments get in through the deviation bound, or with a bound that the caller vouches for.

use std::ops::Range;

use arcwise_geom::{ArcSeg, Band, Piece, Pose, Stray, deviation};

use super::path::UNNOTICED;
use super::run::Run;

/// An arc with less bulge turns by 0.006° at each end. It is written as a line, because its centre would be
/// thousands of times its length away; only one that stands well clear of its chord may stay an arc.
pub const STRAIGHT_BULGE: f64 = 5e-5;
/// How closely a joint's place on the track is found, as a share of the tolerance.
const FOOT_ACCURACY: f64 = 5e-3;

#[derive(Clone, Debug)]
pub struct Step {
    pub piece: Piece,
    /// The track parameter beside the piece's end.
    pub to: f64,
    /// A bound for this step alone.
    pub error: f64,
    /// The bound for this step and all before it.
    deviation: f64,
}

#[derive(Clone, Debug)]
pub struct Spline {
    from: f64,
    steps: Vec<Step>,
}

impl Spline {
    pub fn new(from: f64) -> Self {
        Self { from, steps: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The track parameter that the spline has reached.
    pub fn reached(&self) -> f64 {
        self.steps.last().map_or(self.from, |step| step.to)
    }

    pub fn deviation(&self) -> f64 {
        self.steps.last().map_or(0.0, |step| step.deviation)
    }

    pub fn truncate(&mut self, len: usize) {
        self.steps.truncate(len);
    }

    /// Appends `segment` if it is within the run's band of the track up to `to`.
    pub fn push(&mut self, run: &Run, segment: ArcSeg, to: f64) -> Result<(), Stray> {
        if !segment.is_line() && segment.bulge.abs() < STRAIGHT_BULGE {
            let as_line = self.push(run, ArcSeg { bulge: 0.0, ..segment }, to);
            if as_line.is_ok() || (run.band.is_even() && segment.sagitta() < UNNOTICED * run.band.limit()) {
                return as_line;
            }
        }
        // DXF holds an arc by its centre, and a far centre has fewer digits to spare.
        let rounding = if segment.is_line() { 0.0 } else { 4.0 * f64::EPSILON * segment.radius() };
        let band = Band { left: run.band.left - rounding, right: run.band.right - rounding };
        let bound = deviation(&segment, &run.track, (self.reached(), to), band, self.deviation())?;
        if let Some(pinches) = &run.pinches {
            pinches.admit(&segment, &run.track, (self.reached(), to))?;
        }
        self.push_bounded(segment.into(), to, bound + rounding);
        Ok(())
    }

    /// Appends a segment whose end lies off the track, somewhere near the parameter `guess` and before `limit`.
    pub fn push_near(&mut self, run: &Run, segment: ArcSeg, guess: f64, limit: f64) -> Result<(), Stray> {
        let pose = Pose { point: segment.end, tangent: segment.end_tangent() };
        let from = self.reached();
        let limit = limit.max(from);
        let to = run.track.passing(pose, (from, limit), guess.max(from).min(limit), FOOT_ACCURACY * run.band.limit());
        self.push(run, segment, to)
    }

    /// Appends all of `segments`, which together follow the track up to `to`, or none of them.
    pub fn push_all(&mut self, run: &Run, segments: &[ArcSeg], to: f64) -> Result<(), Stray> {
        let before = self.len();
        let mut left: f64 = segments.iter().map(|segment| segment.chord().hypot()).sum();
        let outcome = segments.iter().enumerate().try_for_each(|(i, &segment)| {
            if i + 1 == segments.len() {
                return self.push(run, segment, to);
            }
            let from = self.reached();
            let length = segment.chord().hypot();
            let guess = from + (to - from) * length / left;
            left -= length;
            self.push_near(run, segment, guess, to)
        });
        outcome.inspect_err(|_| self.truncate(before))
    }

    /// Appends a piece that the caller has bounded.
    pub fn push_bounded(&mut self, piece: Piece, to: f64, bound: f64) {
        self.steps.push(Step { piece, to, error: bound, deviation: bound.max(self.deviation()) });
    }

    pub fn push_step(&mut self, step: Step) {
        self.push_bounded(step.piece, step.to, step.error);
    }

    pub fn append(&mut self, other: Self) {
        other.steps.into_iter().for_each(|step| self.push_step(step));
    }

    /// Puts `other` in the place of some of its steps.
    pub fn replace(&mut self, steps: Range<usize>, other: Self) {
        // The bound of each step covers those before it, and the highest has to stay at the end.
        let deviation = self.deviation().max(other.deviation());
        self.steps.splice(steps, other.steps);
        if let Some(last) = self.steps.last_mut() {
            last.deviation = deviation;
        }
    }

    /// The same pieces, with `extra` added to their bound and their parameters mapped onto another track.
    pub fn carried_over(mut self, extra: f64, parameter: impl Fn(f64) -> f64) -> Self {
        self.from = parameter(self.from);
        for step in &mut self.steps {
            step.to = parameter(step.to);
            step.error += extra;
            step.deviation += extra;
        }
        self
    }

    /// The same spline along the reversed track, where this one spans the whole track from 0.
    pub fn reversed(self) -> Self {
        let (end, deviation) = (self.reached(), self.deviation());
        let mut steps: Vec<Step> =
            self.into_steps().map(|(from, step)| Step { to: end - from, deviation, ..step }).collect();
        steps.reverse();
        steps.iter_mut().for_each(|step| step.piece.reverse());
        Self { from: 0.0, steps }
    }

    /// The same loop, on a track of this `length`, with its first `count` steps at the end.
    pub fn started_after(&self, count: usize, length: f64) -> Self {
        let (first, rest) = self.steps.split_at(count);
        let mut spline = Self::new(first.last().map_or(self.from, |step| step.to));
        rest.iter().for_each(|step| spline.push_step(step.clone()));
        first.iter().for_each(|step| spline.push_step(Step { to: step.to + length, ..step.clone() }));
        spline
    }

    /// Each piece with the track parameters beside its ends.
    pub fn spans(&self) -> impl Iterator<Item = ((f64, f64), &Piece)> {
        let mut from = self.from;
        self.steps.iter().map(move |step| ((std::mem::replace(&mut from, step.to), step.to), &step.piece))
    }

    pub fn emptied(&self) -> Self {
        Self::new(self.from)
    }

    /// Each step with the track parameter at which it starts.
    pub fn into_steps(self) -> impl Iterator<Item = (f64, Step)> {
        let mut from = self.from;
        self.steps.into_iter().map(move |step| (std::mem::replace(&mut from, step.to), step))
    }
}
