//! Decides which pieces are kept and which are fitted, and what kind of joint lies between each two.

use kurbo::Vec2;

use super::cusps::direction_past_hook;
use super::simplify::SimplePiece;
use crate::fit::path::Path;
use crate::fit::run::SMOOTH;
use crate::fit::settings::FitSettings;
use crate::geometry::{Endpoint, Piece, turn};
use crate::options::Polylines;

/// A joint that is smooth only through hooks smaller than the tolerance is a cusp when it turns by more than this.
const HAIRPIN: f64 = 120f64.to_radians();
/// Lines no longer than this many tolerances are short, whatever their neighbours are.
const SHORT: f64 = 20.0;
/// A line is a straight edge, not a facet, when it is this many times as long as both neighbours…
const LONGER_THAN_BOTH: f64 = 2.5;
/// …or this many times as long as one of them.
const LONGER_THAN_ONE: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Treatment {
    Kept,
    Curve,
    Facet,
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
            _ => Treatment::Kept,
        };
        let treatments = pieces.iter().map(treatment).collect();
        let mut classified = Self { pieces, treatments, joints: Vec::new(), directions: Vec::new() };
        classified.find_joints(path.closed, settings);
        if settings.polylines != Polylines::Keep {
            classified.find_facets(settings);
        }
        if path.searches_breaks(settings) {
            classified.absorb_specks(path.closed, settings);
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
            let is_smooth = (exact[self.previous(i)][1] - exact[i][0]).hypot() <= SMOOTH;
            if is_smooth && seen < HAIRPIN { Continuity::Smooth } else { break_of(seen, settings) }
        };
        self.joints = (0..self.len()).map(joint).collect();
    }

    fn seen_break(&self, index: usize) -> f64 {
        turn(self.directions(self.previous(index))[1], self.directions(index)[0]).abs()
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
            // Two lines and a bend are a bend, unless they are too small to have been drawn as one.
            let is_small_pair = || members.clone().all(|i| self.length(i) <= 5.0 * SHORT * settings.tolerance);
            if to - from > 2 || (to - from == 2 && settings.polylines == Polylines::Fit && is_small_pair()) {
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
        let (mut shortest, mut longest, mut gentlest) = (f64::INFINITY, 0.0f64, f64::INFINITY);
        for (neighbour, joint) in [(self.previous(index), index), (index + 1, index + 1)] {
            if let (Some(angle), true) = (self.joint_before(joint).angle(), self.piece(neighbour).shape.is_line()) {
                let length = self.length(neighbour);
                shortest = shortest.min(length);
                longest = longest.max(length);
                gentlest = gentlest.min(angle);
            }
        }
        let (length, short) = (self.length(index), SHORT * settings.tolerance);
        let is_edge = length > short.max(LONGER_THAN_BOTH * longest) || length > LONGER_THAN_ONE * shortest.max(short);
        // No smooth curve stays within tolerance of a facet whose own arc would stand twice that high.
        let is_too_coarse = settings.polylines == Polylines::Fit && length * gentlest / 8.0 > 2.0 * settings.tolerance;
        gentlest.is_finite() && !is_edge && !is_too_coarse
    }

    /// Makes pieces far below the tolerance part of a curve beside them, so that they cost no segment and their
    /// own direction makes no corner. Lines below the minimum length join a curve that they run on from.
    fn absorb_specks(&mut self, closed: bool, settings: &FitSettings) {
        let is_host = |classified: &Self, i: usize| {
            classified.treatment(i) == Treatment::Curve && classified.length(i) > settings.tolerance
        };
        for index in 0..self.len() {
            let (previous, next) = (self.previous(index), self.wrapped(index + 1));
            let has_previous = (closed || index > 0) && is_host(self, previous);
            let has_next = (closed || next > 0) && is_host(self, next);
            if !has_previous && !has_next {
                continue;
            }
            let length = self.length(index);
            let [first, last] = self.directions[index];
            let is_part_of_a_smooth_bend = [index, next].iter().all(|&i| self.joints[i] == Continuity::Smooth)
                && turn(first, last).abs() * settings.tolerance < length;
            if length <= settings.tolerance / 2.0 && !is_part_of_a_smooth_bend {
                self.treatments[index] = Treatment::Curve;
                self.directions[index] =
                    [if has_next { self.directions[next][0] } else { self.directions[previous][1] }; 2];
                let (inner, outer) = if has_next { (next, index) } else { (index, next) };
                self.joints[inner] = Continuity::Smooth;
                if closed || outer > 0 {
                    self.joints[outer] = break_of(self.seen_break(outer), settings);
                }
            } else if self.treatments[index] == Treatment::Kept && self.pieces[index].shape.is_line() {
                let runs_on = (has_previous && self.joints[index] != Continuity::Corner)
                    || (has_next && self.joints[next] != Continuity::Corner);
                let drawn_as_curve = if self.pieces[index].was_curve { 5.0 * SHORT * settings.tolerance } else { 0.0 };
                if runs_on && length < settings.limits.min_length.max(drawn_as_curve) {
                    self.treatments[index] = Treatment::Curve;
                }
            }
        }
    }
}

fn break_of(angle: f64, settings: &FitSettings) -> Continuity {
    // The margin keeps a regular polygon whose angle is the corner angle from being decided by rounding.
    match angle {
        ..=SMOOTH => Continuity::Smooth,
        _ if angle > settings.corner_angle + 1e-5 => Continuity::Corner,
        _ => Continuity::Gentle(angle),
    }
}
