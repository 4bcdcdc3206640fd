//! What is given to be fitted.

use super::settings::FitSettings;
use crate::geometry::{Band, Piece};
use crate::options::Method;

/// What may lie on the forbidden side of a one-sided band, as a share of the tolerance: exact curves need some.
const WRONG_SIDE: f64 = 5e-5;

/// Pieces whose ends meet, up to float noise.
#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub pieces: &'a [Piece],
    pub closed: bool,
    /// Whether something outside the path may go on smoothly from its start, and from its end.
    pub smooth_ends: [bool; 2],
    pub leeway: Leeway,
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

    /// Whether it is left to the search to keep or smooth each gentle break.
    pub fn searches_breaks(&self, settings: &FitSettings) -> bool {
        settings.method == Method::Fewest && !settings.keep_end_tangents && self.leeway == Leeway::BothSides
    }
}
