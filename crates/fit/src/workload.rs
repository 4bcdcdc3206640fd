//! How much a fit has before it, to refuse hopeless work before it starts.

use arcwise_geom::Piece;

/// The most segments that a fit may be expected to give.
pub const MOST_SEGMENTS: f64 = 20_000_000.0;

#[derive(Clone, Copy, Default)]
pub struct Workload {
    /// The largest coordinate.
    pub extent: f64,
    /// About how many arcs are needed at most.
    pub segments: f64,
}

impl Workload {
    pub fn of(pieces: &[Piece], tolerance: f64) -> Self {
        let of_piece = |piece: &Piece| {
            let hull = piece.hull();
            let farthest = hull.x0.abs().max(hull.x1.abs()).max(hull.y0.abs()).max(hull.y1.abs());
            let segments = match piece {
                Piece::Curve(curve) => (1.0 + (curve.polygon_length() / (100.0 * tolerance)).cbrt()).ceil(),
                _ => 1.0,
            };
            Self { extent: if hull.is_finite() { farthest } else { f64::INFINITY }, segments }
        };
        pieces.iter().map(of_piece).fold(Self::default(), Self::plus)
    }

    pub fn plus(self, other: Self) -> Self {
        Self { extent: self.extent.max(other.extent), segments: self.segments + other.segments }
    }
}
