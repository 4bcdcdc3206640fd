//! Strokes that white has been painted over, as people do to be rid of a part of a drawing.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashSet};

use arcwise_geom::{FillRule, Index, path_hull};
use kurbo::Rect;

use super::clip::{Clip, Cover};
use crate::contour::Subpath;
use crate::{Drawing, DrawnContour, Rgb, Trouble};

/// A white shape, with the positions of its contours in the drawing.
struct White {
    shape: u32,
    rule: FillRule,
    contours: Vec<usize>,
    cover: OnceCell<Cover>,
}

/// Notes each stroke that lies under a later white fill, or with `is_literal` drops what is hidden of it. Returns the
/// shapes that hide one. The contours have to be in the document's order.
///
/// People fill stroked parts with white without a thought of what lies below, so those hide only if `is_literal`.
pub fn settle_whited_out(drawing: &mut Drawing, is_literal: bool, tolerance: f64) -> HashSet<u32> {
    let whites = whites(drawing, is_literal);
    let contours = &drawing.contours;
    let hull = |white: &White| {
        white
            .contours
            .iter()
            .map(|&index| path_hull(&contours[index].pieces))
            .reduce(|a, b| a.union(b))
            .unwrap_or(Rect::ZERO)
    };
    let hulls = Index::new(whites.iter().map(hull));
    let mut covers = HashSet::new();
    let mut trimmed: Vec<(usize, Vec<Subpath>)> = Vec::new();
    for (index, stroke) in
        contours.iter().enumerate().filter(|(_, own)| own.fill.is_none() && !own.is_removed() && !hulls.is_empty())
    {
        let mut rest = None::<Vec<Subpath>>;
        hulls.any_touching(path_hull(&stroke.pieces), |white| {
            let white = &whites[white];
            if white.contours[0] > index && drawing.is_mark(&contours[white.contours[0]]) == drawing.is_mark(stroke) {
                let area = || vec![(white.contours.iter().map(|&own| contours[own].subpath()).collect(), white.rule)];
                let cover = white.cover.get_or_init(|| Clip::new(area(), tolerance).cover());
                if let Some(left) = cover.trim(rest.as_deref().unwrap_or(&[stroke.subpath()])) {
                    covers.insert(white.shape);
                    rest = Some(left);
                }
            }
            rest.as_ref().is_some_and(|rest| rest.is_empty() || !is_literal)
        });
        trimmed.extend(rest.map(|rest| (index, rest)));
    }
    if is_literal {
        drawing.notes.leave_out("stroke under white", trimmed.len());
        let gone: Vec<usize> = trimmed.iter().map(|&(index, _)| index).collect();
        for (index, rest) in trimmed {
            let rest: Vec<DrawnContour> =
                rest.into_iter().map(|own| drawing.contours[index].with_subpath(own)).collect();
            drawing.contours.extend(rest);
        }
        drawing.drop_contours(gone);
    } else {
        for stroke in trimmed.iter().map(|&(index, _)| &drawing.contours[index]) {
            if !drawing.is_mark(stroke) {
                let found = Trouble::Covered { is_stroke: true }.at(stroke.pieces[0].start(), drawing.layer_of(stroke));
                drawing.notes.found.push(found.about(stroke.landmark()));
            }
        }
    }
    covers
}

fn whites(drawing: &Drawing, with_stroked: bool) -> Vec<White> {
    let mut whites: BTreeMap<u32, White> = BTreeMap::new();
    for (index, contour) in drawing.contours.iter().enumerate().filter(|(_, contour)| !contour.is_dot()) {
        let own = contour.fill.filter(|_| drawing.styles[contour.style].color.rgb == Rgb::WHITE);
        if let Some(fill) = own.or(contour.white_fill.filter(|_| with_stroked)) {
            let new = White { shape: fill.shape, rule: fill.rule, contours: Vec::new(), cover: OnceCell::new() };
            whites.entry(fill.shape).or_insert(new).contours.push(index);
        }
    }
    whites.into_values().collect()
}
