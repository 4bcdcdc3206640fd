//! The findings that take closed loops and parts to see.

use std::collections::{BTreeSet, HashMap};

use kurbo::Point;

use super::finding::Finding;
use super::size::rounded_point;
use crate::drawing::{Drawing, DrawnContour};
use crate::geometry::Pool;
use crate::job::{Gap, NARROW_GAP_MM, Parts};
use crate::mend::{Crossing, can_close};
use crate::options::{FindingKind, Severity};

/// A crossing that closes a shorter loop, in mm, was most likely drawn on purpose.
const TINY_LOOP_MM: f64 = 2.0;

fn layer<'a>(drawing: &'a Drawing, contour: &DrawnContour) -> &'a str {
    &drawing.styles[contour.style].layer
}

pub fn crossing(drawing: &Drawing, Crossing { at, contours: [a, b], loop_length }: &Crossing) -> Finding {
    let (severity, hint) = match loop_length {
        Some(length) if *length < TINY_LOOP_MM => {
            (Severity::Note, "a tiny loop, as box generators draw at corners; --drop-loops 2 cuts it off")
        }
        _ if a.closed && b.closed && a.style == b.style => (Severity::Error, "--weld unites outlines that cross"),
        _ => (Severity::Error, "trim the paths in your editor"),
    };
    Finding::new(FindingKind::Crossing, severity, *at, layer(drawing, a), hint)
}

/// One finding for each gap in a loop, and one for each other open cut.
pub fn open_contours(drawing: &Drawing, parts: &Parts) -> Vec<Finding> {
    let (mut findings, mut has_gap) = (Vec::new(), vec![false; drawing.contours.len()]);
    for ring in parts.rings().filter(|ring| !ring.gaps.is_empty()) {
        findings.extend(ring.gaps.iter().map(|found| gap(drawing, found)));
        for &(member, _) in &ring.members {
            has_gap[member] = true;
        }
    }
    let all = drawing.contours.iter().zip(has_gap);
    let open: Vec<_> = all.filter(|(contour, _)| !contour.closed && !drawing.is_mark(contour)).collect();
    let ends = Pool::of_points(open.iter().flat_map(|(contour, _)| contour.ends().unwrap_or_default())).filled();
    for (contour, _) in open.into_iter().filter(|(_, has_gap)| !has_gap) {
        let [start, end] = contour.ends().unwrap_or_default();
        let at = if rounded_point(start) <= rounded_point(end) { start } else { end };
        let hint = "a slit or a line; if it is not to go through, name its layer with --mark";
        let finding = Finding::new(FindingKind::OpenContour, Severity::Note, at, layer(drawing, contour), hint);
        findings.push(with_gap(finding, ends.nearest(at, 2).last().map_or(0.0, |&(distance, _)| distance)));
    }
    findings
}

fn gap(drawing: &Drawing, gap: &Gap) -> Finding {
    let [(first, first_end), (second, second_end)] = gap.sides.map(|(index, end)| (&drawing.contours[index], end));
    let is_mendable = first_end.zip(second_end).is_some_and(|(a, b)| can_close([(first, a), (second, b)]));
    let (severity, hint) = match (gap.width() <= NARROW_GAP_MM * (1.0 + 1e-6), is_mendable) {
        (true, true) => (Severity::Error, "--close-gaps LENGTH joins ends that are up to LENGTH apart"),
        (true, false) => (Severity::Error, "close the gap in your editor"),
        (false, true) => (Severity::Warning, "it may be a holding tab; if not, --close-gaps LENGTH joins the ends"),
        (false, false) => (Severity::Warning, "it may be a holding tab; if not, close it in your editor"),
    };
    let at = gap.points[0].midpoint(gap.points[1]);
    with_gap(Finding::new(FindingKind::OpenContour, severity, at, layer(drawing, first), hint), gap.width())
}

fn with_gap(finding: Finding, gap: f64) -> Finding {
    Finding { gap_mm: Some(rounded_point(Point::new(gap, 0.0))[0]), ..finding }
}

pub fn split_outlines(drawing: &Drawing, parts: &Parts) -> Vec<Finding> {
    let mut findings = Vec::new();
    for ring in parts.edges.iter().map(|edge| &edge.ring) {
        let members = || ring.members.iter().map(|&(member, _)| &drawing.contours[member]);
        if members().map(|contour| contour.style).collect::<BTreeSet<_>>().len() > 1
            && let Some(first) = members().min_by_key(|contour| layer(drawing, contour))
        {
            let hint =
                "a cutter that goes layer by layer may free it early; give it one layer and colour in your editor";
            let (at, layer) = (first.pieces[0].start(), layer(drawing, first));
            findings.push(Finding::new(FindingKind::SplitOutline, Severity::Warning, at, layer, hint));
        }
    }
    findings
}

/// A sheet's border would turn the parts on it into holes.
pub fn frames(drawing: &Drawing, parts: &Parts) -> Vec<Finding> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for contour in drawing.contours.iter().filter(|contour| !drawing.is_mark(contour)) {
        *counts.entry(layer(drawing, contour)).or_default() += 1;
    }
    let holes_of_parts = parts.edges.iter().filter(|edge| edge.depth == 2);
    let outermost: BTreeSet<usize> = holes_of_parts.filter_map(|edge| parts.edges[edge.parent?].parent).collect();
    let frame = |edge: usize| {
        let ring = &parts.edges[edge].ring;
        let layer = layer(drawing, &drawing.contours[ring.members[0].0]);
        let hint = "if it is the sheet's border, leave its layer out with --skip-layers, or name it with --mark";
        let at = ring.region.bounds.origin();
        (counts[layer] <= ring.members.len())
            .then(|| Finding::new(FindingKind::Frame, Severity::Warning, at, layer, hint))
    };
    outermost.into_iter().filter_map(frame).collect()
}
