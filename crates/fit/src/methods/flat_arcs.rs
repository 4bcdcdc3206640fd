//! Breaks up arcs that are too flat for a controller.

use arcwise_geom::{ArcSeg, Piece};

use crate::run::Run;
use crate::settings::MachineLimits;
use crate::spline::Spline;

/// The most corners into which a flat arc is broken before it is given up on.
const MOST_CORNERS: usize = 256;

/// Replaces each arc that is too flat by lines with tangent arcs between them, where the tolerance allows.
pub fn without_flat_arcs(spline: Spline, run: &Run, limits: MachineLimits) -> Spline {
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
fn rounded_polygon(arc: &ArcSeg, corners: usize, limits: MachineLimits) -> Option<Vec<ArcSeg>> {
    let shrink = 1.0 / (limits.least_curvature() * arc.radius());
    let mut segments = Vec::with_capacity(2 * corners + 1);
    let mut reached = arc.start;
    for i in 0..corners {
        let part = arc.part(i as f64 / corners as f64, (i + 1) as f64 / corners as f64);
        let cosine = Some(part.half_turn().x).filter(|&cosine| cosine > 0.5)?;
        let apex = part.start + part.start_tangent() * (part.chord().hypot() / (2.0 * cosine));
        let fillet =
            ArcSeg { start: apex.lerp(part.start, shrink), end: apex.lerp(part.end, shrink), bulge: part.bulge };
        segments.extend([ArcSeg::line(reached, fillet.start), fillet]);
        reached = fillet.end;
    }
    segments.push(ArcSeg::line(reached, arc.end));
    Some(segments)
}
