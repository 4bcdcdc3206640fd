//! How large a drawing is, and how finely its numbers are written.

use std::io::Write;

use arcwise_geom::drift;
use kurbo::Point;

use crate::error::Error;
use crate::limits;

/// The share of the tolerance that is set aside for rounding what is written.
const ROUNDING_SHARE: f64 = 1e-4;
/// The last written digit, as a share of what is set aside.
const DIGIT_SHARE: f64 = 1e-2;
/// Exact geometry stays exact to this many mm however coarse the tolerance is.
const COARSEST_DIGIT: f64 = 1e-8;

/// The longest side of most drawings.
const LIKELY_MM: std::ops::Range<f64> = 10.0..3_100.0;

crate::choice! {
    /// A unit of length.
    Unit {
        /// Micrometres
        #[cfg_attr(feature = "clap", value(aliases = ["micron", "microns"]))]
        Um,
        /// Millimetres
        #[cfg_attr(feature = "clap", value(aliases = ["millimetre", "millimetres", "millimeter", "millimeters"]))]
        Mm,
        /// Centimetres
        #[cfg_attr(feature = "clap", value(aliases = ["centimetre", "centimetres", "centimeter", "centimeters"]))]
        Cm,
        /// Metres
        #[cfg_attr(feature = "clap", value(aliases = ["metre", "metres", "meter", "meters"]))]
        M,
        /// Thousandths of an inch
        #[cfg_attr(feature = "clap", value(aliases = ["mil", "mils"]))]
        Thou,
        /// Inches
        #[cfg_attr(feature = "clap", value(aliases = ["inch", "inches"]))]
        In,
        /// Feet
        #[cfg_attr(feature = "clap", value(aliases = ["foot", "feet"]))]
        Ft,
    }
}

impl Unit {
    /// As `--units` takes it.
    #[doc(hidden)]
    pub fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The unit's length in millimetres.
    pub fn mm(self) -> f64 {
        match self {
            Self::Um => 0.001,
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::Thou => 0.0254,
            Self::In => 25.4,
            Self::Ft => 304.8,
        }
    }
}

/// A way to read a file's numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Unit(Unit),
    Dpi(f64),
}

/// How large a drawing unit is, and how that was decided.
#[derive(Clone, Debug)]
pub struct Scale {
    pub mm_per_unit: f64,
    /// What `--units` would replace. In an SVG that is the user unit, which may be any number of px or mm.
    pub mm_per_number: f64,
    /// For a person: "inches, from $INSUNITS".
    pub reason: String,
    /// If the file leaves its size open, the likeliest other way to read it.
    pub other: Option<Reading>,
    /// Whether that is about as likely as the one taken.
    pub is_doubtful: bool,
    /// What a conversion says of it, if that has no verdict to name it.
    pub remark: Option<String>,
}

impl Scale {
    pub fn known(mm_per_unit: f64, reason: impl Into<String>) -> Self {
        Self {
            mm_per_unit,
            mm_per_number: mm_per_unit,
            reason: reason.into(),
            other: None,
            is_doubtful: false,
            remark: None,
        }
    }

    pub fn guessed(mm_per_unit: f64, reason: impl Into<String>, other: Reading) -> Self {
        Self { other: Some(other), ..Self::known(mm_per_unit, reason) }
    }

    pub fn of_unit(unit: Unit, source: &str) -> Self {
        Self::known(unit.mm(), format!("{}, from {source}", unit.word()))
    }

    pub fn given(unit: Unit) -> Self {
        Self::of_unit(unit, "--units")
    }

    /// Whether no part on a cutter is likely to have this longest side, in mm.
    pub fn is_unlikely(&self, longest_side: f64) -> bool {
        let largest = if self.mm_per_unit == 1.0 { 12_000.0 } else { LIKELY_MM.end };
        longest_side > largest || (longest_side > 0.0 && longest_side < 2.0)
    }

    /// The commonest unit that would give a drawing with this longest side, in mm, a likely size, unless it has one.
    pub fn likelier_unit(&self, longest_side: f64) -> Option<Unit> {
        let is_likely = |unit: &Unit| LIKELY_MM.contains(&(longest_side / self.mm_per_number * unit.mm()));
        let units = [Unit::Mm, Unit::In, Unit::M, Unit::Cm, Unit::Thou, Unit::Um, Unit::Ft];
        units.into_iter().find(is_likely).filter(|_| !LIKELY_MM.contains(&longest_side))
    }
}

/// To a millionth of a mm, which hides float noise.
pub fn rounded_point(point: Point) -> [f64; 2] {
    [point.x, point.y].map(|value| (value * 1e6).round() / 1e6 + 0.0)
}

/// How finely numbers are written.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    /// The most that rounding moves anything, in mm. The fit leaves this much of the tolerance unused.
    pub rounding: f64,
    /// The worth of the last digit, in mm.
    digit: f64,
    /// The noise in an f64 coordinate of this drawing, in mm.
    pub noise: f64,
}

impl Precision {
    /// `extent` is the largest coordinate, in mm.
    pub fn new(tolerance: f64, extent: f64) -> Result<Self, Error> {
        if extent.is_nan() || extent > limits::MAGNITUDE {
            return Err(limits::exceeded(
                &format!("a coordinate of {extent:.3e} mm"),
                format!("{:e} mm", limits::MAGNITUDE),
            ));
        }
        let noise = f64::EPSILON * extent;
        if drift(extent) > tolerance / 100.0 {
            return Err(Error::InvalidOption(format!(
                "a tolerance of {tolerance:e} mm is finer than 64-bit numbers can hold {extent:.3e} mm from the origin; \
                 use at least {:.1e} mm",
                110.0 * drift(extent)
            )));
        }
        let share = tolerance * ROUNDING_SHARE;
        Ok(Self { rounding: share + drift(extent), digit: (share * DIGIT_SHARE).min(COARSEST_DIGIT), noise })
    }

    /// The digits for a number of which one unit moves the drawing by `mm_per_unit`.
    pub fn digits(&self, mm_per_unit: f64) -> Digits {
        let (mut decimals, mut factor) = (0, 1.0);
        while factor * self.digit < mm_per_unit * 0.999 && decimals < Digits::ALL.decimals {
            decimals += 1;
            factor *= 10.0;
        }
        if decimals < Digits::ALL.decimals { Digits { decimals, factor } } else { Digits::ALL }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Digits {
    decimals: usize,
    factor: f64,
}

impl Digits {
    /// As many as it takes to read the same f64 back.
    pub const ALL: Self = Self { decimals: 18, factor: f64::INFINITY };

    pub fn decimals(decimals: usize) -> Self {
        Self { decimals, factor: 10f64.powi(decimals as i32) }
    }

    /// The integer that `value` is written as, less its decimal point, if an f64 holds that exactly.
    fn scaled(self, value: f64) -> Option<i64> {
        let scaled = value * self.factor;
        (scaled.abs() < 1e15).then(|| (scaled + 0.5f64.copysign(scaled)) as i64)
    }

    /// The value that a reader will see.
    pub fn round(self, value: f64) -> f64 {
        self.scaled(value).map_or(value, |scaled| scaled as f64 / self.factor)
    }

    pub fn round_up(self, value: f64) -> f64 {
        (value * self.factor).ceil() / self.factor
    }

    /// Appends `value` in plain decimal notation, without trailing zeros.
    pub fn write(self, value: f64, out: &mut Vec<u8>) {
        let Some(scaled) = self.scaled(value) else {
            // Adding zero turns −0 into 0. Writing to a vector cannot fail.
            return drop(write!(out, "{}", value + 0.0));
        };
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(scaled.unsigned_abs()).as_bytes();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(self.decimals));
        if scaled < 0 {
            out.push(b'-');
        }
        out.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
        if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
            out.push(b'.');
            out.resize(out.len() + self.decimals - fraction.len(), b'0');
            out.extend_from_slice(&fraction[..=last]);
        }
    }

    pub fn text(self, value: f64) -> String {
        let mut out = Vec::new();
        self.write(value, &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_plain_short_and_read_back_as_rounded() {
        let digits = Precision::new(0.01, 100.0).unwrap().digits(1.0);
        let cases = [
            (12.0, "12"),
            (-0.000_123_456_789, "-0.00012346"),
            (-1e-12, "0"),
            (99.999_999_999, "100"),
            (3e9, "3000000000"),
        ];
        for (value, text) in cases {
            assert_eq!(digits.text(value), text);
            assert_eq!(text.parse::<f64>().unwrap(), digits.round(value));
        }
    }
}
