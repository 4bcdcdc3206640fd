//! Decides which pieces are kept and which are fitted, and what kind of joint lies between each two.
//!
//! At first, curves are to be fitted, and lines and arcs are kept. Then each step revises that for one case: a curve
//! that is really straight, lines that are facets of a curve, arcs that `--refit` frees, and specks that are too small
//! to count. Directions are taken as seen at the scale of the tolerance, so that a tiny hook makes no corner.

use std::borrow::Cow;
use std::f64::consts::PI;

use arcwise_geom::{ArcSeg, Beyond, Endpoint, Piece, tight_bends, turn};
use kurbo::Vec2;

use super::cusps::direction_past_hook;
use super::simplify::{SimplePiece, straightness};
use crate::choices::Polylines;
use crate::path::Path;
use crate::run::{LONG, NEARLY_SMOOTH, SMOOTH};
use crate::settings::FitSettings;

/// A joint that is smooth only through hooks smaller than the tolerance is a cusp when it turns by more than this.
const HAIRPIN: f64 = 120f64.to_radians();
/// Lines no longer than this many tolerances are short, whatever their neighbours are.
const SHORT: f64 = 20.0;
/// A line is a straight edge, not a facet, when it is this many times as long as both neighbours…
const LONGER_THAN_BOTH: f64 = 2.5;
/// …or this many times as long as one of them.
const LONGER_THAN_ONE: f64 = 8.0;

/// So few lines beside an arc are not facets.
const FEW_FACETS: usize = 3;
/// Once arcs have been restored, a row of fewer lines than this is taken to have been drawn as lines.
const FEWEST_FACETS_LEFT: usize = 5;
/// A straight curve of this many mm is seen as an edge, even at a coarse tolerance.
const PLAIN_EDGE: f64 = 1.0;
/// The sine of 0.1°: how far rounding turns the handles of a long straight curve.
const ROUNDED_TURN: f64 = 1.75e-3;
/// A curve whose direction changes by more than this is plainly not part of the straight edge beside it.
const PLAIN_BEND: f64 = 5f64.to_radians();

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Treatment {
    Kept,
    Curve,
    Facet,
    /// A drawn arc or line that may be refitted with its neighbours.
    Chopped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Continuity {
    Smooth,
    /// A break of this angle, which the corner angle allows to be smoothed.
    Gentle(f64),
    /// A corner, a cusp or an open end.
    Corner,
}

impl Continuity {
    pub fn angle(self) -> Option<f64> {
        match self {
            Self::Smooth => Some(0.0),
            Self::Gentle(angle) => Some(angle),
            Self::Corner => None,
        }
    }
}

/// The pieces of a path with their treatments. Indices wrap round.
pub struct Classified<'a> {
    pieces: Vec<SimplePiece<'a>>,
    treatments: Vec<Treatment>,
    /// The joint before each piece.
    joints: Vec<Continuity>,
    /// The directions at each piece's start and end, as seen at the scale of the tolerance.
    directions: Vec<[Vec2; 2]>,
}

impl<'a> Classified<'a> {
    pub fn new(pieces: Vec<SimplePiece<'a>>, path: Path, settings: &FitSettings) -> Self {
        let treatment = |piece: &SimplePiece| match &*piece.shape {
            Piece::Curve(_) => Treatment::Curve,
            Piece::Segment(arc) if settings.limits.is_too_flat(arc) => Treatment::Curve,
            round if settings.lines_only && !round.is_line() => Treatment::Curve,
            _ => Treatment::Kept,
        };
        let treatments = pieces.iter().map(treatment).collect();
        let mut classified = Self { pieces, treatments, joints: Vec::new(), directions: Vec::new() };
        classified.find_joints(path.closed, settings);
        if settings.polylines == Polylines::Smooth {
            classified.round_tight_bends(path.closed, settings);
        }
        if !settings.keep_end_tangents {
            classified.straighten(path, settings);
        }
        if settings.smooths() || (settings.polylines == Polylines::Fit && !settings.lines_only) {
            classified.find_facets(settings);
        }
        if settings.refit && !settings.lines_only {
            classified.find_chopped(settings);
        }
        if path.searches_breaks(settings) {
            classified.absorb_specks(path, settings);
        }
        classified
    }

    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    fn wrapped(&self, index: usize) -> usize {
        if index < self.len() { index } else { index % self.len() }
    }

    pub fn previous(&self, index: usize) -> usize {
        if index == 0 { self.len() - 1 } else { index - 1 }
    }

    pub fn piece(&self, index: usize) -> &SimplePiece<'a> {
        &self.pieces[self.wrapped(index)]
    }

    pub fn treatment(&self, index: usize) -> Treatment {
        self.treatments[self.wrapped(index)]
    }

    pub fn joint_before(&self, index: usize) -> Continuity {
        self.joints[self.wrapped(index)]
    }

    pub fn directions(&self, index: usize) -> [Vec2; 2] {
        self.directions[self.wrapped(index)]
    }

    pub fn length(&self, index: usize) -> f64 {
        self.piece(index).shape.length()
    }

    fn find_joints(&mut self, closed: bool, settings: &FitSettings) {
        let mut exact = Vec::with_capacity(self.len());
        self.directions = Vec::with_capacity(self.len());
        for piece in &self.pieces {
            let tangents = [piece.shape.start_tangent(), piece.shape.end_tangent()];
            exact.push(tangents);
            self.directions.push(match &*piece.shape {
                Piece::Curve(curve) => Endpoint::BOTH
                    .map(|end| direction_past_hook(curve, end, settings.tolerance).unwrap_or(end.pick(tangents))),
                _ => tangents,
            });
        }
        let joint = |i: usize| {
            if self.pieces[i].starts_at_cusp || (i == 0 && !closed) {
                return Continuity::Corner;
            }
            let seen = self.seen_break(i);
            // A curve that has been moved to meet a design has to take its direction too.
            let pair = [&self.pieces[self.previous(i)], &self.pieces[i]];
            let meets_design =
                |own: usize| pair[own].shape.is_curve() && pair[own].error > 0.0 && !pair[1 - own].shape.is_curve();
            let widest = if meets_design(0) || meets_design(1) { NEARLY_SMOOTH } else { SMOOTH };
            let is_smooth = (exact[self.previous(i)][1] - exact[i][0]).hypot() <= widest;
            if is_smooth && seen < HAIRPIN { Continuity::Smooth } else { break_of(seen, settings) }
        };
        self.joints = (0..self.len()).map(joint).collect();
    }

    fn seen_break(&self, index: usize) -> f64 {
        turn(self.directions(self.previous(index))[1], self.directions(index)[0]).abs()
    }

    /// A tight bend among samples is no corner.
    fn round_tight_bends(&mut self, closed: bool, settings: &FitSettings) {
        let turn_at = |joint: usize| {
            let is_between_lines =
                [self.previous(joint), joint].iter().all(|&index| self.pieces[index].shape.is_line());
            let angle = turn(self.directions[self.previous(joint)][1], self.directions[joint][0]);
            if is_between_lines && (closed || joint > 0) { angle } else { PI }
        };
        let turns: Vec<f64> = (0..self.len()).map(turn_at).collect();
        for joint in tight_bends(&turns, settings.corner_angle) {
            self.joints[joint] = Continuity::Gentle(turns[joint].abs());
        }
    }

    /// Makes a line of each long curve that only rounding has bent, where the joints beside it can follow.
    fn straighten(&mut self, path: Path, settings: &FitSettings) {
        for index in 0..self.len() {
            let Piece::Curve(curve) = &*self.pieces[index].shape else { continue };
            let line = ArcSeg::line(curve.start(), curve.end());
            let can_follow = |end: Endpoint| {
                let (joint, neighbour) = end.pick([(index, self.previous(index)), (index + 1, index + 1)]);
                if !path.closed && (joint == 0 || joint == self.len()) {
                    return end.pick(path.beyond) != Beyond::Smooth;
                }
                let [first, last] = self.directions(neighbour);
                self.joint_before(joint) != Continuity::Smooth
                    || (self.piece(neighbour).shape.is_curve() && turn(first, last).abs() > PLAIN_BEND)
            };
            let Some(distance) = straightness(curve, ROUNDED_TURN) else { continue };
            if distance >= path.unnoticed(settings.tolerance)
                || line.length() < PLAIN_EDGE.clamp(SHORT * settings.tolerance, LONG * settings.tolerance)
                || !Endpoint::BOTH.into_iter().all(can_follow)
            {
                continue;
            }
            self.pieces[index].shape = Cow::Owned(line.into());
            self.pieces[index].error += distance;
            self.treatments[index] = Treatment::Kept;
            self.directions[index] = [line.mid_tangent(); 2];
        }
    }

    /// Frees the drawn arcs, and the lines among them, that run on from a neighbour and do not stand out from it.
    fn find_chopped(&mut self, settings: &FitSettings) {
        let is_loose = |index: usize| {
            let Piece::Segment(segment) = &*self.pieces[index].shape else { return false };
            let joints = [self.joint_before(index), self.joint_before(index + 1)];
            let is_faired_in = !joints.iter().any(|joint| matches!(joint, Continuity::Gentle(_)));
            let is_long_edge = segment.is_line() && is_faired_in && segment.length() > LONG * settings.tolerance;
            let (lengths, _) = self.run_on_neighbours(index, |_| true);
            self.treatments[index] == Treatment::Kept
                && !is_long_edge
                && lengths.is_some_and(|lengths| !stands_out(segment.length(), lengths, settings))
        };
        let loose: Vec<usize> = (0..self.len()).filter(|&index| is_loose(index)).collect();
        for &index in &loose {
            self.treatments[index] = Treatment::Chopped;
        }
        // A few short lines between chopped arcs belong to the same curve.
        for index in loose.into_iter().map(|index| index + 1) {
            let is_facet =
                |i: &usize| self.treatment(*i) == Treatment::Facet && self.joint_before(*i) != Continuity::Corner;
            let end = index + (index..index + self.len()).take_while(is_facet).count();
            if self.treatment(end) == Treatment::Chopped && self.joint_before(end) != Continuity::Corner {
                for facet in index..end {
                    let facet = self.wrapped(facet);
                    self.treatments[facet] = Treatment::Chopped;
                }
            }
        }
    }

    /// Of the neighbours that `counts` and that no corner parts from the piece: the least and the greatest length,
    /// and the gentlest break.
    fn run_on_neighbours(&self, index: usize, counts: impl Fn(&Piece) -> bool) -> (Option<[f64; 2]>, f64) {
        let mut lengths = None::<[f64; 2]>;
        let mut gentlest = f64::INFINITY;
        for (neighbour, joint) in [(self.previous(index), index), (index + 1, index + 1)] {
            if let Some(angle) = self.joint_before(joint).angle()
                && counts(&self.piece(neighbour).shape)
            {
                let length = self.length(neighbour);
                lengths = Some(lengths.map_or([length; 2], |[least, most]| [least.min(length), most.max(length)]));
                gentlest = gentlest.min(angle);
            }
        }
        (lengths, gentlest)
    }

    fn find_facets(&mut self, settings: &FitSettings) {
        let count = self.len();
        let is_facet: Vec<bool> = (0..count).map(|i| self.is_facet_like(i, settings)).collect();
        let is_linked = |i: usize| is_facet[self.previous(i)] && is_facet[i] && self.joints[i] != Continuity::Corner;
        let first = (0..count).find(|&i| !is_linked(i)).unwrap_or(0);
        let mut treatments = self.treatments.clone();
        let mut from = 0;
        for to in (1..=count).filter(|&to| to == count || !is_linked((first + to) % count)) {
            let members = (from..to).map(|i| (first + i) % count);
            // Two lines that meet at an angle were drawn so, unless both are too short for that.
            let is_small_pair = || members.clone().all(|i| self.length(i) <= LONG * settings.tolerance);
            // A program that writes arcs has no need of facets. A fit also leaves a few lines between its arcs.
            let is_among_arcs = to - from <= FEW_FACETS
                && [(self.previous((first + from) % count), first + from), (first + to, first + to)].into_iter().any(
                    |(neighbour, joint)| {
                        self.joint_before(joint) != Continuity::Corner
                            && matches!(*self.piece(neighbour).shape, Piece::Segment(arc) if !arc.is_line())
                    },
                );
            let is_faceted = match settings.polylines {
                Polylines::Fit => to - from > 2 || (to - from == 2 && is_small_pair()),
                Polylines::Restore => to - from >= FEWEST_FACETS_LEFT,
                Polylines::Keep | Polylines::Smooth => to - from > 2,
            };
            if is_faceted && (settings.refit || !is_among_arcs) {
                members.for_each(|i| treatments[i] = Treatment::Facet);
            }
            from = to;
        }
        self.treatments = treatments;
    }

    fn is_facet_like(&self, index: usize, settings: &FitSettings) -> bool {
        if !self.pieces[index].shape.is_line() {
            return false;
        }
        let (Some(lengths), gentlest) = self.run_on_neighbours(index, Piece::is_line) else { return false };
        let length = self.length(index);
        let height = length * gentlest / 8.0;
        let is_too_coarse = match settings.export {
            Some(export) => height > export.highest_facet(settings.tolerance),
            // No smooth curve stays within tolerance of a facet whose own arc would stand twice that high.
            None => settings.polylines == Polylines::Fit && height > 2.0 * settings.tolerance,
        };
        let bends = |joint: usize| matches!(self.joint_before(joint), Continuity::Gentle(_));
        let is_piece_of_edge =
            settings.export.is_some() && length > LONG * settings.tolerance && !bends(index) && !bends(index + 1);
        !stands_out(length, lengths, settings) && !is_too_coarse && !is_piece_of_edge
    }

    /// Makes pieces far below the tolerance part of a curve beside them, so that they cost no segment and their
    /// own direction makes no corner. Lines below the minimum length join a curve that they run on from.
    fn absorb_specks(&mut self, path: Path, settings: &FitSettings) {
        let closed = path.closed;
        let is_host = |classified: &Self, i: usize| {
            classified.treatment(i) == Treatment::Curve && classified.length(i) > settings.tolerance
        };
        for index in 0..self.len() {
            let previous = self.previous(index);
            let next = self.wrapped(index + 1);
            let has_previous = (closed || index > 0) && is_host(self, previous);
            let has_next = (closed || next > 0) && is_host(self, next);
            if !has_previous && !has_next {
                continue;
            }
            let length = self.length(index);
            let [first, last] = self.directions[index];
            let is_part_of_a_smooth_bend = [index, next].iter().all(|&i| self.joints[i] == Continuity::Smooth)
                && turn(first, last).abs() * settings.tolerance < length;
            let room = path.tolerance_at(self.pieces[index].shape.start(), settings.tolerance);
            if length <= room / 2.0 && !is_part_of_a_smooth_bend {
                self.treatments[index] = Treatment::Curve;
                self.directions[index] =
                    [if has_next { self.directions[next][0] } else { self.directions[previous][1] }; 2];
                let (inner, outer) = if has_next { (next, index) } else { (index, next) };
                self.joints[inner] = Continuity::Smooth;
                if closed || outer > 0 {
                    self.joints[outer] = break_of(self.seen_break(outer), settings);
                }
            } else if self.treatments[index] == Treatment::Chopped
                || (self.treatments[index] == Treatment::Kept && self.pieces[index].shape.is_line())
            {
                let runs_on = (has_previous && self.joints[index] != Continuity::Corner)
                    || (has_next && self.joints[next] != Continuity::Corner);
                let drawn_as_curve = if self.pieces[index].was_curve { SHORT * settings.tolerance } else { 0.0 };
                if runs_on && room == settings.tolerance && length < settings.limits.min_length.max(drawn_as_curve) {
                    self.treatments[index] = Treatment::Curve;
                }
            }
        }
    }
}

/// Whether a piece is so much longer than its neighbours that it is an edge of its own.
fn stands_out(length: f64, [shortest, longest]: [f64; 2], settings: &FitSettings) -> bool {
    let short = SHORT * settings.tolerance;
    length > short.max(LONGER_THAN_BOTH * longest) || length > LONGER_THAN_ONE * shortest.max(short)
}

fn break_of(angle: f64, settings: &FitSettings) -> Continuity {
    // The margin keeps a regular polygon whose angle is the corner angle from being decided by rounding.
    match angle {
        ..=SMOOTH => Continuity::Smooth,
        _ if angle > settings.corner_angle + 1e-5 => Continuity::Corner,
        _ => Continuity::Gentle(angle),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runs::simplify;
    use crate::testing::{cubic, lines, open_path, settings};

    fn classified<'a>(pieces: &'a [Piece], settings: &FitSettings) -> Classified<'a> {
        Classified::new(simplify(open_path(pieces), settings).0, open_path(pieces), settings)
    }

    #[test]
    fn joints_are_smooth_gentle_or_corners() {
        let mut pieces = lines(&[(20.0, 10.0), (20.0, 50.0), (25.0, 90.0), (60.0, 90.0)]);
        pieces.insert(0, cubic([(0.0, 0.0), (10.0, 0.0), (20.0, 2.0), (20.0, 10.0)]).into());
        let found = classified(&pieces, &settings());
        assert!(matches!(
            found.joints[..],
            [Continuity::Corner, Continuity::Smooth, Continuity::Gentle(_), Continuity::Corner]
        ));
        assert_eq!(found.treatments, [Treatment::Curve, Treatment::Kept, Treatment::Kept, Treatment::Kept]);
    }

    #[test]
    fn fine_lines_are_facets_and_the_long_edge_before_them_is_not() {
        let bend = (0..=10).map(|step| (0.2 * f64::from(step), 0.004 * f64::from(step * step)));
        let pieces = lines(&Vec::from_iter([(-50.0, 0.0)].into_iter().chain(bend)));
        let found = classified(&pieces, &settings()).treatments;
        assert!(found[0] == Treatment::Kept && found[1..] == [Treatment::Facet; 10]);
        assert_eq!(
            classified(&pieces, &FitSettings { polylines: Polylines::Keep, ..settings() }).treatments,
            [Treatment::Kept; 11]
        );
    }
}
