//! Why numbers describe no curve.

/// What is wrong with the numbers of a curve.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A coordinate is NaN, infinite or beyond 10¹².
    #[error("it is not finite, or past the limit of 1e12")]
    NotFinite,
    /// A path draws before it has a starting point.
    #[error("a path must start with a move")]
    NoStart,
    /// A spline has this degree, which is not from 1 to 25.
    #[error("degree {0} is outside the limit of 1 to 25")]
    Degree(usize),
    /// A spline has no more control points than its degree.
    #[error("degree {degree} needs {} control points, but there are {found}", degree + 1)]
    ControlPointCount {
        /// The spline's degree.
        degree: usize,
        /// How many control points it has.
        found: usize,
    },
    /// A spline does not have one knot more than its degree and its control points together.
    #[error("{controls} control points of degree {degree} need {} knots, but there are {found}", controls + degree + 1)]
    KnotCount {
        /// The spline's degree.
        degree: usize,
        /// How many control points it has.
        controls: usize,
        /// How many knots it has.
        found: usize,
    },
    /// The first knot comes before the second, which is less than it or not finite.
    #[error("the knots must not decrease, but {1} follows {0}")]
    KnotOrder(f64, f64),
    /// All the knots that count are equal.
    #[error("the knots leave no span to draw")]
    NoSpan,
    /// A spline has weights, but not one for each control point.
    #[error("{controls} control points have {found} weights")]
    WeightCount {
        /// How many control points it has.
        controls: usize,
        /// How many weights it has.
        found: usize,
    },
    /// This weight is not positive and finite.
    #[error("a weight is {0}, but weights must be positive")]
    Weight(f64),
    /// One weight is over a million times another.
    #[error("the weights differ by more than the limit of 1000000 to 1")]
    WeightRatio,
    /// A list has no two different points.
    #[error("a contour needs at least two different points")]
    TooFewPoints,
    /// A tangent is zero, or not finite.
    #[error("its tangent has no direction")]
    NoDirection,
    /// No curve leads from the point before to this one along their tangents.
    #[error("this tangent and the one before both point back along the step between them")]
    TangentsPointBack,
}
