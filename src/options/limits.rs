//! The values that a number may have. Most that fall outside are a right number in the wrong unit.

#[derive(Clone, Copy)]
pub enum Limit {
    None,
    /// With what a message calls it.
    Positive(&'static str),
    Within(Range),
}

/// The least, the greatest, and their unit.
#[derive(Clone, Copy)]
pub struct Range(pub f64, pub f64, pub &'static str);

pub const FEEDS: Range = Range(5.0, 200_000.0, " mm a minute");
pub const POWERS: Range = Range(0.01, 100_000.0, " as an S word");
pub const PASSES: Range = Range(1.0, 100.0, "");
/// The thickest plate is pierced within that.
pub const SECONDS: Range = Range(0.0, 30.0, " seconds");
pub const LENGTHS: Range = Range(0.0, 1000.0, " mm");

impl Range {
    /// What is wrong with `value`, which is that of `name`.
    pub fn fault(self, name: &str, value: f64) -> Option<String> {
        let Self(least, most, unit) = self;
        (!(least..=most).contains(&value))
            .then(|| format!("{name} must be from {least} to {most}{unit}, but it is {value}"))
    }
}

/// What keeps `value` from being a size.
pub fn size_fault(name: &str, value: f64) -> Option<String> {
    if value.is_nan() || value <= 0.0 {
        return Some(format!("{name} must be greater than 0, but it is {value}"));
    }
    let is_usable = (1e-12..=1e12).contains(&value);
    (!is_usable).then(|| format!("{name} is {value:e}, outside what 64-bit numbers can honour (1e-12 to 1e12)"))
}
