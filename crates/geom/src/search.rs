//! Searches along one parameter.

/// Golden-section search for the minimum of a function that has just one between `low` and `high`.
pub fn golden_minimum(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const SHARE: f64 = 0.381_966_011_250_105;
    let mut inner = low + (high - low) * SHARE;
    let mut value = function(inner);
    for _ in 0..32 {
        let probe = high - (high - low) * SHARE;
        let probed = function(probe);
        if probed < value {
            (low, inner, value) = (inner, probe, probed);
        } else {
            // The interval is turned round, so that `inner` is again the point nearer to `low`.
            (low, high) = (probe, low);
        }
    }
    inner
}
