//! The distances at which two places or paths count as one.

/// Ends nearer than this, in mm, are one point, and anything smaller has no length.
pub const SAME_POINT: f64 = 1e-5;
/// The greatest size of a number or a coordinate.
pub const MAGNITUDE: f64 = 1e12;

/// How far the rounding of f64 may move a point between reading and writing, where no coordinate exceeds `extent`.
pub fn drift(extent: f64) -> f64 {
    32.0 * f64::EPSILON * extent
}

/// What "meets", "same" and "gap" mean for one drawing, in mm. Each of the four is greater than the one before.
///
/// Only `noise` shrinks with a fine tolerance, and none grows past `slip` with a coarse one: they describe the
/// drawing, in which a thin wall is meant however roughly it may be cut.
#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    /// What the user asked for: how far the output may be from the input.
    pub fit: f64,
    /// Ends this near are always joined, in any conversion. The move is charged to `fit`.
    pub noise: f64,
    /// In a job, paths this near meet. Two points that were rounded to three decimals are at most 0.0014 apart.
    pub meets: f64,
    /// Fitted paths this near run along each other, as each may lie `fit` to its side of what was drawn.
    pub same: f64,
    /// A gap up to this wide is a slip of the hand, and never a feature. A job closes it.
    pub slip: f64,
}

impl Tolerances {
    /// Four decimals of a mm.
    const NOISE: f64 = 2e-4;
    /// The noise may take no more than this share of the tolerance.
    const NOISE_SHARE: f64 = 0.02;
    /// A little over two steps of a drawing with three decimals, so that noise does not decide those.
    const MEETS: f64 = 0.00202;
    const SLIP: f64 = 0.05;

    pub fn new(fit: f64) -> Self {
        Self {
            fit,
            noise: Self::NOISE.min(Self::NOISE_SHARE * fit),
            meets: Self::MEETS,
            same: (2.0 * fit).clamp(3.0 * Self::MEETS, Self::SLIP),
            slip: Self::SLIP,
        }
    }

    /// Paths between the same two nodes are one edge if they are this near: each end may be off by `meets`.
    pub fn twins(&self) -> f64 {
        3.0 * self.meets
    }

    /// How closely curves are followed in finding where paths meet.
    pub fn accuracy(&self) -> f64 {
        self.noise / 8.0
    }
}
