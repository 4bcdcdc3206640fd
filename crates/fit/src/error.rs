//! Why a fit is refused.

use arcwise_geom::Flaw;

use crate::workload::MOST_SEGMENTS;

/// Why a fit was refused. That happens before any work is done: a fit that starts also ends within its tolerance.
///
/// ```
/// use arcwise_fit::{Curve, Error, Fitter, Flaw};
///
/// let refusal = Fitter::new(0.01).fit_curves(&[Curve::points([(0.0, 0.0), (f64::NAN, 1.0)])]).unwrap_err();
/// assert!(matches!(refusal, Error::Curve { item: Some(1), flaw: Flaw::NotFinite, .. }));
/// assert_eq!(refusal.to_string(), "curve 0, item 1: it is not finite, or past the limit of 1e12");
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number that was given to the [`Fitter`](crate::Fitter) is outside its range.
    #[error("{name} cannot be {value}")]
    #[non_exhaustive]
    Setting {
        /// What it is, such as `the tolerance`.
        name: &'static str,
        /// The number.
        value: f64,
    },
    /// A side was asked of a published method, and those deviate to both.
    #[error("only the method `Fewest` can keep to one side")]
    SideOfPublishedMethod,
    /// The numbers of a curve describe none.
    #[error("curve {curve}{}: {flaw}", item.map(|item| format!(", item {item}")).unwrap_or_default())]
    #[non_exhaustive]
    Curve {
        /// Its position among the curves.
        curve: usize,
        /// The position of the path element, control point or point at fault, if one is.
        item: Option<usize>,
        /// What is wrong.
        flaw: Flaw,
    },
    /// So far from the origin, the rounding of `f64` would take more than a hundredth of the tolerance.
    #[error("the tolerance is finer than 64-bit numbers can hold so far from the origin; use at least {least:.1e}")]
    #[non_exhaustive]
    TooFine {
        /// A tolerance that can be kept.
        least: f64,
    },
    /// The result might have more than 20 million segments.
    #[error("the output of about {expected:.1e} segments is past the limit of {MOST_SEGMENTS}")]
    #[non_exhaustive]
    TooManySegments {
        /// About how many.
        expected: f64,
    },
}
