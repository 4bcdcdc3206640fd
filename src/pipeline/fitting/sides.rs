//! The side of each chain on which `--side` lets it deviate.

use arcwise_drawing::mend::{Chain, Chains, close_loops, drop_background};
use arcwise_drawing::{Drawing, Notes};
use arcwise_fit::internal::Leeway;
use arcwise_geom::{ArcSeg, Index, Tolerances, map_vector};
use arcwise_job::sheet_of;

use crate::options::Side;

/// At how many of its pieces a chain is looked up. Some may lie on an edge that two parts share, which has no side.
const PROBES: usize = 8;

/// The edges of a mended drawing's parts, each with the material on its left.
pub struct Material {
    edges: Vec<ArcSeg>,
    index: Index,
    side: Side,
    near: f64,
}

impl Material {
    pub fn of(drawing: &Drawing, side: Side, tolerance: f64) -> Self {
        let tolerances = Tolerances::new(tolerance);
        let mut outlines = drawing.outlines_only();
        drop_background(&mut outlines);
        close_loops(&mut outlines, tolerances);
        let (sheet, _) = sheet_of(outlines.contours, &outlines.styles, tolerances, 0.0);
        let edges: Vec<ArcSeg> =
            sheet.boundaries.iter().flat_map(|boundary| boundary.region.edges()).copied().collect();
        Self { index: Index::new(edges.iter().map(ArcSeg::bounds)), edges, side, near: tolerance / 2.0 }
    }

    /// For each chain, where its deviation may lie. What is not the edge of a part has no side.
    pub fn leeways(&self, drawing: &Drawing, chains: &Chains, notes: &mut Notes) -> Vec<Leeway> {
        let Self { ref edges, ref index, side, near } = *self;
        let mut sideless = 0;
        let leeway = |chain: Chain| {
            let first = chain.first(&drawing.contours);
            let Some(map) = drawing.placements(first).next().filter(|_| !first.is_dot() && !drawing.is_mark(first))
            else {
                return Leeway::BothSides;
            };
            let pieces = chain.pieces(&drawing.contours);
            let mut agreement = 0.0;
            for piece in pieces.iter().step_by(pieces.len().div_ceil(PROBES)) {
                let half = piece.part(0.0, 0.5);
                let point = map * half.end();
                let tangent = map_vector(map, half.end_tangent());
                index.near(point, near, |edge| {
                    if edges[edge].distance_to(point) <= near {
                        let along = edges[edge].tangent_at(edges[edge].share_at(point));
                        agreement += (along.dot(tangent) * map.determinant()).signum();
                    }
                });
            }
            if agreement == 0.0 {
                sideless += usize::from(!first.closed || first.fill.is_none());
                Leeway::BothSides
            } else if (agreement > 0.0) == (side == Side::Inside) {
                Leeway::Left
            } else {
                Leeway::Right
            }
        };
        let sides = chains.iter().map(leeway).collect();
        if sideless > 0 {
            notes.remark(format!(
                "--side does not apply to open contours and shared edges, which deviate to both sides: {sideless}"
            ));
        }
        sides
    }
}
