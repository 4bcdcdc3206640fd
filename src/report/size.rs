//! Sizes and places, as they are reported.

use arcwise_drawing::{Digits, rounded_point};
use kurbo::{Point, Rect};

use crate::options::Unit;

pub fn size_of(bounds: Option<Rect>) -> [f64; 2] {
    bounds.map_or([0.0; 2], |bounds| rounded_point(Point::new(bounds.width(), bounds.height())))
}

/// To a thousandth of a mm.
pub fn rounded_length(length: f64) -> f64 {
    (length * 1e3).round() / 1e3 + 0.0
}

/// The unit in which a summary gives lengths: inches for someone who has asked for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speech {
    Mm,
    Inches,
}

impl Speech {
    /// With so many decimals of a mm, and about as finely in inches.
    pub fn length(self, mm: f64, decimals: usize) -> String {
        match self {
            Self::Mm => format!("{mm:.decimals$} mm"),
            Self::Inches => format!("{:.*} in", decimals + 1, mm / Unit::In.mm()),
        }
    }

    pub fn place(self, [x, y]: [f64; 2]) -> String {
        match self {
            Self::Mm => format!("({x:.3}, {y:.3})"),
            Self::Inches => format!("({:.4}, {:.4}) in", x / Unit::In.mm(), y / Unit::In.mm()),
        }
    }

    /// In both units for inches, and with no trailing zeros.
    pub fn exactly(self, lengths: &[f64]) -> String {
        let listed = |unit: Unit, digits: Digits| {
            lengths.iter().map(|mm| digits.text(mm / unit.mm())).collect::<Vec<_>>().join(" × ")
        };
        let in_mm = format!("{} mm", listed(Unit::Mm, Digits::decimals(3)));
        match self {
            Self::Mm => in_mm,
            Self::Inches => format!("{} in, {in_mm}", listed(Unit::In, Digits::decimals(4))),
        }
    }

    pub fn size_line(self, size: [f64; 2], units: &str) -> String {
        format!("size       {} ({units})", self.exactly(&size))
    }
}
