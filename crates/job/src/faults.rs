//! What is wrong with a sheet as it is drawn.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use arcwise_drawing::Severity::{Error, Note, Warning};
use arcwise_drawing::{Finding, FindingKind, Severity, Styles, rounded_point};
use arcwise_geom::{Pool, Region};
use kurbo::Point;

use super::gaps::NARROW_GAP;
use super::sheet::{Boundary, Gap, Part, Path, Sheet, Side, SlitKind};
use crate::roles::layer_word;

/// A gap of one width in so many loops is drawn on purpose.
const REPEATED: usize = 5;
/// A B has two middles, which take this share of a letter of up to this many mm.
const MOST_MIDDLES: usize = 2;
const MIDDLE_SHARE: std::ops::Range<f64> = 0.02..0.8;
const TALLEST_LETTER: f64 = 300.0;
/// A rectangle with rounded corners fills this share of its box.
const BOXY: f64 = 0.97;

pub fn faults(sheet: &Sheet, styles: &Styles) -> Vec<Finding> {
    let mut findings = gaps(sheet, styles);
    findings.extend(open_paths(sheet, styles));
    findings.extend(sheet.boundaries.iter().filter_map(|boundary| split_outline(boundary, styles)));
    findings.extend(islands(sheet, styles));
    if sheet.boundaries.is_empty() && sheet.slits.is_empty() {
        let hint = if sheet.marks.is_empty() {
            "there is nothing to cut"
        } else {
            "there are only marks; --cut cuts them through, and --dashes cut cuts their dashes"
        };
        findings.push(Finding::new(FindingKind::Empty, Error, hint).fixed_by(if sheet.marks.is_empty() {
            &[]
        } else {
            &["--cut", "*"]
        }));
    }
    findings
}

fn with_gap(mut finding: Finding, gap: f64) -> Finding {
    finding.gap_mm = Some(rounded_point(Point::new(gap, 0.0))[0]);
    finding
}

/// Gaps of one severity share a fix, which closes the widest of them.
fn gaps(sheet: &Sheet, styles: &Styles) -> Vec<Finding> {
    // Tabs that end at a corner have no ends that face each other, but slips are not all of one width.
    let hundredths = |gap: &Gap| (gap.width() * 100.0).round() as u64;
    let mut loops_with: HashMap<u64, usize> = HashMap::new();
    for boundary in &sheet.boundaries {
        for width in boundary.gaps().filter(|gap| gap.could_hold()).map(hundredths).collect::<BTreeSet<_>>() {
            *loops_with.entry(width).or_default() += 1;
        }
    }
    let severity = |gap: &Gap, is_leaning: bool| {
        // A line that stops short of its neighbour's edge leaves a tab there.
        let leans = is_leaning && gap.could_hold();
        let is_repeated = loops_with.get(&hundredths(gap)).is_some_and(|&loops| loops >= REPEATED);
        if gap.is_tab() || is_repeated || leans || gap.width() > NARROW_GAP * (1.0 + 1e-6) { Warning } else { Error }
    };
    let mut gaps: Vec<(&Gap, Severity, &Path)> = Vec::new();
    for boundary in &sheet.boundaries {
        let is_leaning = boundary.sides.iter().any(|side| matches!(side, Side::Borrowed(_)));
        let path = boundary.first_path();
        gaps.extend(boundary.gaps().map(|gap| (gap, severity(gap, is_leaning), path)));
    }
    let mut widest: HashMap<Severity, f64> = HashMap::new();
    for &(gap, severity, _) in &gaps {
        let width = widest.entry(severity).or_default();
        *width = width.max(gap.width());
    }
    let finding = |(gap, severity, path): (&Gap, Severity, &Path)| {
        let hint = match severity {
            Error => "--close-gaps LENGTH joins ends that are up to LENGTH apart",
            _ => "it may be a holding tab; if not, --close-gaps LENGTH joins the ends",
        };
        // The next hundredth up, as a fit may have moved the path ahead of an end.
        let length = ((widest[&severity] * 100.0 + 0.5).ceil() / 100.0).to_string();
        let finding = Finding::new(FindingKind::OpenContour, severity, hint).fixed_by(&["--close-gaps", &length]);
        with_gap(finding.placed(gap.line.midpoint(), &styles[path.style].layer), gap.width())
    };
    gaps.into_iter().map(finding).collect()
}

/// One finding for each open path, unless the gaps beside it have one.
fn open_paths(sheet: &Sheet, styles: &Styles) -> Vec<Finding> {
    let slits = sheet.slits.iter().map(|slit| match slit.kind {
        SlitKind::Unfinished => {
            (&slit.path, Warning, "an outline that lacks a side frees no part; close it in your editor")
        }
        SlitKind::Divider => {
            (&slit.path, Note, "a line between two parts; if it is not to go through, --mark or --skip takes it")
        }
        _ => (&slit.path, Note, "a slit or a line; if it is not to go through, --mark or --skip takes it"),
    });
    let unbroken = sheet.boundaries.iter().filter(|boundary| boundary.gaps().next().is_none());
    let edges = unbroken.flat_map(Boundary::paths).chain(&sheet.copies).filter(|path| !path.closed);
    let open: Vec<_> = slits.chain(edges.map(|path| (path, Note, "other cuts close it"))).collect();
    let ends = Pool::of_points(open.iter().flat_map(|(path, ..)| path.ends().unwrap_or_default())).filled();
    let finding = |(path, severity, hint): (&Path, Severity, &'static str)| {
        let [start, end] = path.ends().unwrap_or_default();
        let at = if rounded_point(start) <= rounded_point(end) { start } else { end };
        let finding = Finding::new(FindingKind::OpenContour, severity, hint).placed(at, &styles[path.style].layer);
        with_gap(finding, ends.nearest(at, 2).last().map_or(0.0, |&(distance, _)| distance))
    };
    open.into_iter().map(finding).collect()
}

fn split_outline(boundary: &Boundary, styles: &Styles) -> Option<Finding> {
    let first = boundary.paths().min_by_key(|path| &styles[path.style].layer)?;
    let is_split = boundary.paths().any(|path| path.mending_group() != first.mending_group());
    let hint = "a cutter that goes layer by layer may free it early; give it one layer and colour in your editor";
    let finding = Finding::new(FindingKind::SplitOutline, Warning, hint);
    is_split.then(|| finding.placed(first.pieces[0].start(), &styles[first.style].layer))
}

pub fn copies(sheet: &Sheet, styles: &Styles, has_kerf: bool) -> Vec<Finding> {
    let originals = sheet.boundaries.iter().flat_map(Boundary::paths).chain(sheet.slits.iter().map(|slit| &slit.path));
    let needed: BTreeSet<&str> = originals.chain(&sheet.marks).map(|path| &*styles[path.style].layer).collect();
    let finding = |copy: &Path| {
        let layer = &*styles[copy.style].layer;
        let hint = "another layer or colour cuts it too; a drawing keeps both, and a program cuts it once";
        let word = layer_word(layer).filter(|_| !needed.contains(layer));
        let fix: &[&str] = if let Some(word) = &word {
            &["--skip", word]
        } else if has_kerf {
            &[]
        } else {
            &["--common-line"]
        };
        Finding::new(FindingKind::Duplicate, Warning, hint).placed(copy.pieces[0].middle(), layer).fixed_by(fix)
    };
    sheet.copies.iter().map(finding).collect()
}

/// The middle of a stencil's O falls out with the letter. A part that is nested in a window has company, or all but
/// fills it, or is a plate in a window of another shape.
fn islands(sheet: &Sheet, styles: &Styles) -> Vec<Finding> {
    let is_boxy = |region: &Region| region.area.abs() > BOXY * region.bounds.area();
    let mut in_holes: BTreeMap<usize, Vec<&Part>> = BTreeMap::new();
    for part in sheet.parts.iter().filter(|part| part.inside.is_some()) {
        in_holes.entry(sheet.boundaries[part.outline].parent.unwrap_or(part.outline)).or_default().push(part);
    }
    let mut findings = Vec::new();
    // Someone who nests parts knows that they come loose.
    if in_holes.values().flatten().any(|part| !part.holes.is_empty()) {
        return findings;
    }
    for (hole, parts) in in_holes {
        let hole = &sheet.boundaries[hole].region;
        let outlines = || parts.iter().map(|part| &sheet.boundaries[part.outline]);
        let filled = outlines().map(|outline| outline.region.area).sum::<f64>() / -hole.area;
        let is_letter = parts.len() <= MOST_MIDDLES
            && MIDDLE_SHARE.contains(&filled)
            && hole.bounds.size().max_side() <= TALLEST_LETTER;
        if is_letter && (is_boxy(hole) || !outlines().all(|outline| is_boxy(&outline.region))) {
            let hint =
                "the middle of a letter or a ring falls out; give it a bridge in your editor, unless it is a part";
            findings.extend(outlines().map(|outline| {
                let layer = &styles[outline.first_path().style].layer;
                Finding::new(FindingKind::Island, Warning, hint).placed(outline.region.bounds.center(), layer)
            }));
        }
    }
    findings
}
