//! What is wrong with a sheet as it is drawn.

use std::collections::{BTreeSet, HashMap};

use arcwise_drawing::{Observation, OpenPath, Styles, Trouble, rounded_point};
use arcwise_geom::Pool;

use super::gaps::NARROW_GAP;
use super::islands::{bridge_width, islands};
use super::sheet::{Boundary, Gap, Path, Sheet, Side, SlitKind};
use crate::roles::layer_word;

/// A gap of one width in so many loops, or so many tabs of one width, are drawn on purpose.
const REPEATED: usize = 5;

pub fn faults(sheet: &Sheet, styles: &Styles) -> Vec<Observation> {
    let mut findings = gaps(sheet, styles);
    findings.extend(open_paths(sheet, styles));
    findings.extend(sheet.boundaries.iter().filter_map(|boundary| split_outline(boundary, styles)));
    if sheet.boundaries.is_empty() && sheet.slits.is_empty() {
        findings.push(Trouble::Empty { has_marks: !sheet.marks.is_empty() }.in_file());
    }
    if let Some(path) = sheet.tangle.map(|slit| &sheet.slits[slit].path) {
        findings.push(Trouble::Tangle.at(path.landmark(), &styles[path.style].layer));
    }
    findings
}

/// They share a fix, which suits the smallest.
pub fn falling_islands(sheet: &Sheet, styles: &Styles) -> Vec<Observation> {
    let outlines: Vec<&Boundary> =
        islands(sheet).into_iter().map(|part| &sheet.boundaries[sheet.parts[part].outline]).collect();
    let bridge = outlines.iter().map(|outline| bridge_width(&outline.region)).fold(f64::INFINITY, f64::min);
    outlines.into_iter().map(|outline| outline.observe(Trouble::Island { bridge }, styles)).collect()
}

/// The gaps that may be meant share a fix, and so do the others. It closes the widest of them.
fn gaps(sheet: &Sheet, styles: &Styles) -> Vec<Observation> {
    // Tabs that end at a corner have no ends that face each other, but slips are not all of one width.
    let hundredths = |gap: &Gap| (gap.width() * 100.0).round() as u64;
    let mut loops_with: HashMap<u64, usize> = HashMap::new();
    for boundary in &sheet.boundaries {
        for width in boundary.gaps().filter(|gap| gap.could_hold()).map(hundredths).collect::<BTreeSet<_>>() {
            *loops_with.entry(width).or_default() += 1;
        }
    }
    let is_repeated = |gap: &Gap| loops_with.get(&hundredths(gap)).is_some_and(|&loops| loops >= REPEATED);
    let tenths = |gap: &Gap| (gap.width() * 10.0).round() as u64;
    let mut tabs_with: HashMap<u64, usize> = HashMap::new();
    for tab in sheet.boundaries.iter().flat_map(Boundary::gaps).filter(|gap| gap.is_tab()) {
        *tabs_with.entry(tenths(tab)).or_default() += 1;
    }
    let may_be_meant = |gap: &Gap, is_leaning: bool| {
        // A line that stops short of its neighbour's edge leaves a tab there.
        let leans = is_leaning && gap.could_hold();
        gap.is_tab() || is_repeated(gap) || leans || gap.width() > NARROW_GAP * (1.0 + 1e-6)
    };
    let mut gaps: Vec<(&Gap, bool, &Path)> = Vec::new();
    for boundary in &sheet.boundaries {
        let is_leaning = boundary.sides.iter().any(|side| matches!(side, Side::Borrowed(_)));
        let path = boundary.first_path();
        gaps.extend(boundary.gaps().map(|gap| (gap, may_be_meant(gap, is_leaning), path)));
    }
    let widest = [false, true].map(|meant| {
        gaps.iter().filter(|&&(_, is_meant, _)| is_meant == meant).map(|(gap, ..)| gap.width()).fold(0.0, f64::max)
    });
    let finding = |(gap, may_be_meant, path): (&Gap, bool, &Path)| {
        let (width, widest) = (gap.width(), widest[usize::from(may_be_meant)]);
        let is_one_of_many = is_repeated(gap) || (gap.is_tab() && tabs_with[&tenths(gap)] >= REPEATED);
        let trouble = match is_one_of_many && width <= NARROW_GAP {
            true => Trouble::DrawnTab { width, widest },
            false => Trouble::Gap { width, widest, may_be_meant },
        };
        trouble.at(gap.line.midpoint(), &styles[path.style].layer)
    };
    gaps.into_iter().map(finding).collect()
}

/// One finding for each open path, unless the gaps beside it have one.
fn open_paths(sheet: &Sheet, styles: &Styles) -> Vec<Observation> {
    let slits = sheet.slits.iter().map(|slit| match slit.kind {
        SlitKind::Unfinished => (&slit.path, OpenPath::Unfinished),
        SlitKind::Divider => (&slit.path, OpenPath::Divider),
        SlitKind::Plain | SlitKind::Flap => (&slit.path, OpenPath::Slit),
    });
    let unbroken = sheet.boundaries.iter().filter(|boundary| boundary.gaps().next().is_none());
    let edges = unbroken.flat_map(Boundary::paths).chain(&sheet.copies).filter(|path| !path.closed);
    let open: Vec<_> = slits.chain(edges.map(|path| (path, OpenPath::Edge))).collect();
    let ends = Pool::of_points(open.iter().flat_map(|(path, ..)| path.ends().unwrap_or_default())).filled();
    let finding = |(path, kind): (&Path, OpenPath)| {
        let [start, end] = path.ends().unwrap_or_default();
        let at = if rounded_point(start) <= rounded_point(end) { start } else { end };
        let nearest_end = ends.nearest(at, 2).last().map_or(0.0, |&(distance, _)| distance);
        Trouble::OpenPath { path: kind, nearest_end }.at(at, &styles[path.style].layer).about(path.landmark())
    };
    open.into_iter().map(finding).collect()
}

fn split_outline(boundary: &Boundary, styles: &Styles) -> Option<Observation> {
    let first = boundary.paths().min_by_key(|path| &styles[path.style].layer)?;
    let is_split = boundary.paths().any(|path| path.mending_group() != first.mending_group());
    is_split.then(|| Trouble::SplitOutline.at(first.pieces[0].start(), &styles[first.style].layer))
}

pub fn copies(sheet: &Sheet, styles: &Styles, has_kerf: bool) -> Vec<Observation> {
    let originals = sheet.boundaries.iter().flat_map(Boundary::paths).chain(sheet.slits.iter().map(|slit| &slit.path));
    let needed: BTreeSet<&str> = originals.chain(&sheet.marks).map(|path| &*styles[path.style].layer).collect();
    let finding = |copy: &Path| {
        let layer = &*styles[copy.style].layer;
        let layer_word = layer_word(layer).filter(|_| !needed.contains(layer));
        Trouble::Copy { layer_word, has_kerf }.at(copy.pieces[0].middle(), layer)
    };
    sheet.copies.iter().map(finding).collect()
}
