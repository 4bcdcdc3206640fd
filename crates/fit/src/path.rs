//! What is given to be fitted.

use std::sync::Arc;

use arcwise_geom::{Band, Beyond, Piece};
use kurbo::Point;

use super::pinches::Pinches;
use super::settings::FitSettings;
use crate::choices::Method;

/// What may lie on the forbidden side of a one-sided band, as a share of the tolerance: exact curves need some.
const WRONG_SIDE: f64 = 5e-5;

/// What stands less than this share of the tolerance over its chord cannot be told from a line.
pub const UNNOTICED: f64 = 0.1;

/// Pieces whose ends meet, up to float noise.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub pieces: &'a [Piece],
    /// How far each is from the input already. Empty if they are the input.
    pub errors: &'a [f64],
    /// The company of each. Empty if all are alone.
    pub companies: &'a [Company],
    pub closed: bool,
    /// What lies beyond its start, and beyond its end.
    pub beyond: [Beyond; 2],
    pub leeway: Leeway,
    pub pinches: Option<&'a Arc<Pinches>>,
}

/// Stands for the paths that have a piece in common. A run ends where its pieces' company changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Company(u32);

impl Company {
    pub const ALONE: Self = Self(0);

    pub fn nth(index: usize) -> Self {
        Self(index as u32 + 1)
    }
}

/// Where the output may deviate to, looking along the path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leeway {
    BothSides,
    Left,
    Right,
}

impl Path<'_> {
    pub fn band(&self, tolerance: f64) -> Band {
        match self.leeway {
            Leeway::BothSides => Band::even(tolerance),
            Leeway::Left => Band { left: tolerance, right: tolerance * WRONG_SIDE },
            Leeway::Right => Band { left: tolerance * WRONG_SIDE, right: tolerance },
        }
    }

    /// The `tolerance`, or the room of a pinch at `point`.
    pub fn tolerance_at(&self, point: Point, tolerance: f64) -> f64 {
        self.pinches.map_or(tolerance, |pinches| pinches.room_near(point, 0.0).min(tolerance))
    }

    /// How far a piece may move to become a line. Nothing may where it could cross a neighbour or the forbidden side.
    pub fn unnoticed(&self, tolerance: f64) -> f64 {
        if self.leeway == Leeway::BothSides && self.pinches.is_none() { UNNOTICED * tolerance } else { 0.0 }
    }

    /// Whether it is left to the search to keep or smooth each gentle break.
    pub fn searches_breaks(&self, settings: &FitSettings) -> bool {
        settings.method == Method::Fewest
            && !settings.lines_only
            && !settings.keep_end_tangents
            && self.leeway == Leeway::BothSides
    }
}
