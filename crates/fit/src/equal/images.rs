//! Carries the arcs of one run over to an equal one.

use arcwise_geom::{ArcSeg, Biarc, Piece, Pose};
use kurbo::{Point, Vec2};

use super::likeness::{Likeness, rounding_reach};
use crate::run::{BESIDE_KEPT, End, Run};
use crate::spline::Spline;

/// An arc that has not been admitted yet, with the track parameters beside its ends.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub arc: ArcSeg,
    pub from: f64,
    pub to: f64,
}

/// None if the spline is not made of lines and arcs.
pub fn legs(spline: Spline) -> Option<Vec<Leg>> {
    let as_leg = |piece: Piece, from: f64, to: f64| match piece {
        Piece::Segment(arc) => Some(Leg { arc, from, to }),
        _ => None,
    };
    spline.into_steps().map(|(from, step)| as_leg(step.piece, from, step.to)).collect()
}

impl Likeness {
    /// The images of the original's `legs`, in the direction of the copy.
    pub fn images(&self, legs: &[Leg]) -> Vec<Leg> {
        let image = |leg: &Leg| {
            let bulge = if self.is_mirrored() { -leg.arc.bulge } else { leg.arc.bulge };
            let arc = ArcSeg { start: self.map * leg.arc.start, end: self.map * leg.arc.end, bulge };
            Leg { arc, from: self.pairing.parameter(leg.from), to: self.pairing.parameter(leg.to) }
        };
        let reversed = |leg: Leg| Leg { arc: leg.arc.reversed(), from: leg.to, to: leg.from };
        let images = legs.iter().map(image);
        if self.pairing.is_reversed { images.rev().map(reversed).collect() } else { images.collect() }
    }
}

pub fn is_kink(before: &ArcSeg, after: &ArcSeg) -> bool {
    (before.end_tangent() - after.start_tangent()).hypot() > BESIDE_KEPT
}

/// The spline of `legs`, which follow all of `run`, if they keep its band and the directions that it asks for.
pub fn admit(run: &Run, mut legs: Vec<Leg>) -> Option<Spline> {
    let last = legs.len().checked_sub(1)?;
    if run.closed {
        let whole_turns = legs[0].from.div_euclid(run.track.end()) * run.track.end();
        for leg in &mut legs {
            leg.from -= whole_turns;
            leg.to -= whole_turns;
        }
    }
    let joints = (0..last + usize::from(run.closed)).map(|before| (before, (before + 1) % (last + 1)));
    for (before, after) in joints.clone() {
        legs[after].arc.start = legs[before].arc.end;
    }
    legs.iter_mut().for_each(|leg| leg.arc = pinned(run, leg));
    if !run.closed {
        turn_ends(run, &mut legs);
    }

    let is_sound = |(before, after): (usize, usize)| is_sound_joint(run, &legs[before], &legs[after]);
    let suits = |end: End, point: Point, tangent: Vec2| point == end.pose.point && end.accepts(tangent);
    let [opening, closing] = [legs[0].arc, legs[last].arc];
    let suits_ends = run.closed
        || (suits(run.start, opening.start, opening.start_tangent())
            && suits(run.end, closing.end, closing.end_tangent()));
    if !suits_ends || !joints.into_iter().all(is_sound) {
        return None;
    }
    let mut spline = Spline::new(legs[0].from);
    legs.iter().try_for_each(|leg| spline.push(run, leg.arc, leg.to)).ok()?;
    Some(spline)
}

/// The leg's arc with its ends on the run's own ends and breaks, which rounding has put a little elsewhere.
/// An end that stays keeps its direction, so that the joint there stays smooth.
fn pinned(run: &Run, &Leg { arc, from, to }: &Leg) -> ArcSeg {
    let pin = |at: f64, point: Point| {
        let run_end = [run.start, run.end].into_iter().find(|end| !run.closed && end.at == at);
        let vertex = run_end.map(|end| end.pose).or_else(|| run.breaks_at(at).then(|| run.track.leaving(at)))?.point;
        (vertex.distance(point) <= 2.0 * rounding_reach(run.band.limit())).then_some(vertex)
    };
    match (pin(from, arc.start), pin(to, arc.end)) {
        (Some(start), None) if !arc.is_line() => ArcSeg::arriving(start, arc.end, arc.end_tangent()),
        (None, Some(end)) if !arc.is_line() => ArcSeg::leaving(arc.start, arc.start_tangent(), end),
        (start, end) => ArcSeg { start: start.unwrap_or(arc.start), end: end.unwrap_or(arc.end), ..arc },
    }
}

/// Rounding turns a copy's neighbours too, so that an end which goes on from one may miss its direction by a hair.
/// The two arcs at that end take up the difference.
fn turn_ends(run: &Run, legs: &mut [Leg]) {
    let leaving = |arc: ArcSeg| Pose { point: arc.start, tangent: arc.start_tangent() };
    let arriving = |arc: ArcSeg| Pose { point: arc.end, tangent: arc.end_tangent() };
    if let [first, second, ..] = legs
        && run.start.is_fixed()
        && !run.start.accepts(first.arc.start_tangent())
    {
        rejoin(run.start.pose, arriving(second.arc), [&mut first.arc, &mut second.arc]);
    }
    if let [.., before, last] = legs
        && run.end.is_fixed()
        && !run.end.accepts(last.arc.end_tangent())
    {
        rejoin(leaving(before.arc), run.end.pose, [&mut before.arc, &mut last.arc]);
    }
}

/// Makes two tangent arcs lead from `start` to `end`, with their joint as near to its place as can be.
fn rejoin(start: Pose, end: Pose, [first, second]: [&mut ArcSeg; 2]) {
    let share = ArcSeg::through(start.point, first.end, end.point).share_at(first.end);
    if !is_kink(first, second)
        && let Some(pair) = Biarc::between(start, end).and_then(|family| family.at_share(share))
    {
        [*first, *second] = pair;
    }
}

/// A joint is smooth, or a kink that the run allows there.
fn is_sound_joint(run: &Run, before: &Leg, after: &Leg) -> bool {
    let directions = [before.arc.end_tangent(), after.arc.start_tangent()];
    let at_break = run.break_at(before.to).filter(|_| before.arc.end == run.track.leaving(before.to).point);
    !is_kink(&before.arc, &after.arc)
        || at_break.is_some_and(|found| found.cone.is_none_or(|cone| directions.iter().all(|&own| cone.contains(own))))
}
