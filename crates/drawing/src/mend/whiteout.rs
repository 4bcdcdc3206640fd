//! Strokes that a white fill has been painted over, as people do to be rid of a part of a PDF.

use std::cell::OnceCell;
use std::collections::HashSet;

use arcwise_geom::{ArcSeg, Index, Region, distance_between, path_hull};
use kurbo::Rect;

use super::picture::{Picture, Shape};
use super::weld::NEAR;
use crate::{Drawing, DrawnContour, Trouble};

/// Notes each stroke that lies wholly under a later white fill, or with `is_literal` drops and counts it. Returns the
/// shapes that hide one. The contours have to be in the document's order.
pub fn settle_whited_out(drawing: &mut Drawing, is_literal: bool, tolerance: f64) -> HashSet<u32> {
    let mut covers = HashSet::new();
    let mut hidden = Vec::new();
    for picture in Picture::all_of(drawing) {
        let whites: Vec<&Shape> = picture.shapes.iter().filter(|shape| shape.is_white()).collect();
        let hull = |shape: &&Shape| {
            shape.area(drawing).loops.into_iter().map(path_hull).reduce(|a, b| a.union(b)).unwrap_or_default()
        };
        let hulls = Index::new(whites.iter().map(hull));
        let regions: Vec<OnceCell<Region>> = whites.iter().map(|_| OnceCell::new()).collect();
        let is_stroke = |contour: &DrawnContour| contour.fill.is_none() && drawing.is_mark(contour) == picture.is_marks;
        for (index, stroke) in drawing.contours.iter().enumerate().filter(|(_, contour)| is_stroke(contour)) {
            let Some([start, _]) = stroke.ends() else { continue };
            hulls.any_touching(Rect::from_points(start, start), |white| {
                let shape = whites[white];
                let region = || regions[white].get_or_init(|| Region::new(shape.area(drawing).loops, NEAR * tolerance));
                let hides = shape.contours[0] > index
                    && shape.fill.rule.fills(region().winding(start))
                    && is_clear_of_edge(stroke, region(), tolerance);
                if hides {
                    covers.insert(shape.fill.shape);
                    hidden.push(index);
                }
                hides
            });
        }
    }
    if is_literal {
        drawing.drop_contours(hidden.iter().copied());
        drawing.notes.leave_out("stroke under white", hidden.len());
    } else {
        for stroke in hidden.into_iter().map(|index| &drawing.contours[index]) {
            if !drawing.is_mark(stroke) {
                let found = Trouble::Covered { is_stroke: true }.at(stroke.pieces[0].start(), drawing.layer_of(stroke));
                drawing.notes.found.push(found.about(stroke.landmark()));
            }
        }
    }
    covers
}

fn is_clear_of_edge(stroke: &DrawnContour, region: &Region, tolerance: f64) -> bool {
    let meets_edge = |arc: ArcSeg| {
        let around = arc.bounds().inflate(tolerance, tolerance);
        region.any_edge_touching(around, |edge| distance_between(&arc, edge) <= tolerance)
    };
    !stroke.pieces.iter().flat_map(|piece| piece.spans(NEAR * tolerance)).any(|span| meets_edge(span.arc))
}
