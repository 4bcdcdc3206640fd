//! Takes fills as areas, whose outlines are what is cut.

use std::collections::HashMap;

use kurbo::Rect;

use super::weld::{NEAR, loops_by_style, weld_fills};
use crate::drawing::{Drawing, DrawnContour, Fill, Finding, Rgb, Visibility};
use crate::geometry::{Endpoint, Index, Overlaps, Piece, Region, SAME_POINT, nests, path_hull};
use crate::options::{FindingKind, Severity};

/// A background may fall short of the page's edge by this share of its size.
const PAGE_MARGIN: f64 = 0.005;

/// Drops and counts each white fill that covers the page.
pub fn drop_background(drawing: &mut Drawing) {
    let Some(page) = drawing.page else { return };
    let margin = PAGE_MARGIN * page.size().max_side();
    let (page, styles) = (page.inset(-margin), &drawing.styles);
    let mut loop_counts: HashMap<u32, usize> = HashMap::new();
    for fill in drawing.contours.iter().filter_map(|contour| contour.fill) {
        *loop_counts.entry(fill.shape).or_default() += 1;
    }
    let is_background = |contour: &mut DrawnContour| {
        let covers_page = || {
            let region = Region::new([&contour.pieces[..]], margin / 10.0);
            let corners = [(page.x0, page.y0), (page.x1, page.y0), (page.x1, page.y1), (page.x0, page.y1)];
            region.area.abs() >= page.area() && corners.iter().all(|&corner| region.winding(corner.into()) != 0)
        };
        // A white shape with holes is a part, whatever its size.
        contour.fill.is_some_and(|fill| loop_counts[&fill.shape] == 1)
            && styles[contour.style].color.rgb == Rgb::WHITE
            && path_hull(&contour.pieces).contains_rect(page)
            && covers_page()
    };
    let count = drawing.contours.extract_if(.., is_background).count();
    drawing.notes.leave_out("background", count);
}

/// Closes every fill, welds those that overlap, and drops those that a stroke draws again. `is_literal` also drops the
/// outlines that a fill hides. Returns how many outlines were welded or hidden.
pub fn take_fills_as_areas(drawing: &mut Drawing, is_literal: bool, tolerance: f64) -> usize {
    if drawing.contours.iter().all(|contour| contour.fill.is_none()) {
        return 0;
    }
    for contour in drawing.contours.iter_mut().filter(|contour| contour.fill.is_some() && !contour.closed) {
        close(contour);
    }
    let welded = weld_fills(drawing, is_literal, tolerance);
    hide_stroked(drawing, tolerance);
    welded + settle_covered(drawing, is_literal, tolerance)
}

fn close(contour: &mut DrawnContour) {
    let Some([start, end]) = contour.ends() else { return };
    if start.distance(end) > SAME_POINT {
        contour.pieces.push(Piece::line(end, start));
    }
    contour.closed = true;
}

/// A fill whose whole outline is also stroked is cut once, as the stroke.
fn hide_stroked(drawing: &mut Drawing, tolerance: f64) {
    let (mut fills, strokes): (Vec<usize>, Vec<usize>) =
        (0..drawing.contours.len()).partition(|&index| drawing.contours[index].fill.is_some());
    let hulls = strokes.iter().flat_map(|&index| &drawing.contours[index].pieces).map(Piece::hull);
    let hulls = Index::new(hulls.collect::<Vec<_>>().into_iter());
    let is_by_a_stroke = |piece: &Piece| {
        hulls.any_touching(Rect::from_center_size(piece.middle(), (4.0 * tolerance, 4.0 * tolerance)), |_| true)
    };
    fills.retain(|&index| drawing.contours[index].pieces.iter().all(is_by_a_stroke));
    if fills.is_empty() {
        return;
    }
    let order: Vec<&DrawnContour> = strokes.iter().chain(&fills).map(|&index| &drawing.contours[index]).collect();
    let paths: Vec<&[Piece]> = order.iter().map(|contour| &contour.pieces[..]).collect();
    let overlaps = Overlaps::new(&paths, tolerance, |path| u64::from(drawing.is_mark(order[path])));
    let is_stroked = |owner: usize| {
        let mut by_strokes = overlaps.of(owner);
        by_strokes.retain(|overlap| overlap.by < strokes.len());
        overlaps.covers(owner, &by_strokes).is_some()
    };
    let stroked: Vec<usize> =
        fills.iter().zip(strokes.len()..).filter(|&(_, owner)| is_stroked(owner)).map(|(&index, _)| index).collect();
    drawing.notes.leave_out("fill under a stroke", stroked.len());
    for index in stroked {
        // Not dropped yet, as it may cover other fills.
        drawing.contours[index].visibility = Visibility::Hidden;
    }
}

/// Which fills lie over a place.
#[derive(Default)]
struct Cover {
    windings: HashMap<u32, i32>,
    count: usize,
}

impl Cover {
    /// Steps over one of a fill's loops, and says whether that fill is on both sides of it.
    fn step(&mut self, fill: Fill, change: i32) -> bool {
        let winding = self.windings.entry(fill.shape).or_default();
        let sides = [*winding, *winding + change].map(|winding| fill.rule.fills(winding));
        *winding += change;
        self.count = self.count + usize::from(sides[1]) - usize::from(sides[0]);
        sides == [true; 2]
    }
}

/// An outline with a fill of its style on both sides is dropped, or else noted. Returns how many were dropped.
fn settle_covered(drawing: &mut Drawing, is_literal: bool, tolerance: f64) -> usize {
    let mut dropped = 0;
    for members in loops_by_style(drawing, |contour| contour.fill.is_some()) {
        let region = |&index: &usize| Region::new([&drawing.contours[index].pieces[..]], NEAR * tolerance);
        let regions: Vec<Region> = members.iter().map(region).collect();
        let (mut children, mut waiting) = (vec![Vec::new(); members.len()], Vec::new());
        for (own, nest) in nests(&regions.iter().collect::<Vec<_>>(), tolerance, |_, _| true).iter().enumerate() {
            nest.parent.map_or(&mut waiting, |parent| &mut children[parent]).push((own, Endpoint::Start));
        }
        let mut cover = Cover::default();
        while let Some((own, step)) = waiting.pop() {
            let contour = &mut drawing.contours[members[own]];
            let (Some(fill), was_filled) = (contour.fill, cover.count > 0) else { continue };
            let hides_itself = cover.step(fill, step.pick([1, -1]) * regions[own].area.signum() as i32);
            if step == Endpoint::End {
                continue;
            }
            waiting.push((own, Endpoint::End));
            waiting.append(&mut children[own]);
            if !was_filled || cover.count == 0 || contour.visibility == Visibility::Hidden {
                continue;
            }
            if is_literal || (fill.is_text && hides_itself) {
                contour.visibility = Visibility::Hidden;
                dropped += 1;
            } else if !drawing.styles[contour.style].is_mark() {
                let (at, style) = (contour.pieces[0].start(), contour.style);
                let hint = "it cannot be seen, but is cut as a hole; --weld drops it";
                let finding = Finding::new(FindingKind::Covered, Severity::Warning, hint).fixed_by(&["--weld"]);
                drawing.notes.findings.push(finding.placed(at, &drawing.styles[style].layer));
            }
        }
    }
    drawing.contours.retain(|contour| contour.visibility != Visibility::Hidden);
    dropped
}
