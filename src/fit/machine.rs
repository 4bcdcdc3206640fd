//! What a controller can take: segments that are not too short, and arcs that are not too flat.

use super::run::Run;
use super::spline::Spline;
use crate::geometry::{Piece, Segment};

/// The most corners into which a flat arc is broken before it is given up on.
const MOST_CORNERS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct MachineLimits {
    pub min_length: f64,
    pub max_radius: f64,
}

impl MachineLimits {
    pub const NONE: Self = Self { min_length: 0.0, max_radius: f64::INFINITY };

    pub fn is_too_flat(&self, segment: &Segment) -> bool {
        self.max_radius.is_finite() && !segment.is_line() && segment.radius() > self.max_radius
    }

    pub fn allows(&self, segment: &Segment) -> bool {
        !self.is_too_flat(segment)
            && (segment.chord().hypot() >= self.min_length || segment.length() >= self.min_length)
    }

    /// The least curvature of an arc, with a margin that keeps its written radius within the limit.
    pub(super) fn least_curvature(&self) -> f64 {
        (1.0 + 1e-6) / self.max_radius
    }
}

/// About how many arcs a piece needs at most, to refuse hopeless work before it starts.
pub fn expected_segments(piece: &Piece, tolerance: f64) -> f64 {
    match piece {
        Piece::Curve(curve) => 1.0 + (curve.polygon_length() / (100.0 * tolerance)).cbrt(),
        _ => 1.0,
    }
}

/// Replaces each arc that is too flat by lines with tangent arcs between them, where the tolerance allows.
pub(super) fn without_flat_arcs(spline: Spline, run: &Run, limits: MachineLimits) -> Spline {
    if limits.max_radius.is_infinite() {
        return spline;
    }
    let mut mended = spline.emptied();
    for step in spline.steps() {
        let mut corner_counts =
            std::iter::successors(Some(1), |&count| (count < MOST_CORNERS).then_some(count + 1 + count / 4));
        let is_mended = matches!(&step.piece, Piece::Segment(arc) if limits.is_too_flat(arc)
        && corner_counts.any(|count| {
            rounded_polygon(arc, count, limits).is_some_and(|segments| mended.push_all(run, &segments, step.to).is_ok())
        }));
        if !is_mended {
            mended.push_step(step.clone());
        }
    }
    mended
}

/// The polygon of `corners` corners around `arc`, each rounded with the largest radius that the machine takes.
fn rounded_polygon(arc: &Segment, corners: usize, limits: MachineLimits) -> Option<Vec<Segment>> {
    let shrink = 1.0 / (limits.least_curvature() * arc.radius());
    let mut segments = Vec::with_capacity(2 * corners + 1);
    let mut reached = arc.start;
    for i in 0..corners {
        let part = arc.part(i as f64 / corners as f64, (i + 1) as f64 / corners as f64);
        let cosine = Some(part.half_turn().x).filter(|&cosine| cosine > 0.5)?;
        let apex = part.start + part.start_tangent() * (part.chord().hypot() / (2.0 * cosine));
        let fillet =
            Segment { start: apex.lerp(part.start, shrink), end: apex.lerp(part.end, shrink), bulge: part.bulge };
        segments.extend([Segment::line(reached, fillet.start), fillet]);
        reached = fillet.end;
    }
    segments.push(Segment::line(reached, arc.end));
    Some(segments)
}
