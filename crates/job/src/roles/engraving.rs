//! The guess that fills, text and wide strokes on a stroked part are engraved.
//!
//! Laser software cuts hairlines and engraves areas. Cutting those through is the commonest cause of a wrong job, and
//! this guess spoiled no right one among 173 files. Against: where nothing is stroked, fills are the cuts. A plain disc
//! may be a hole. White is a hole too, unless it erases some of an engraving.

use std::collections::{BTreeMap, HashSet};

use arcwise_drawing::{Finding, FindingKind, Rgb, Role, Severity};
use arcwise_geom::Index;

use super::casting::Casting;
use super::words::Kind;

/// A stroke is an area if it is this many mm wide…
const WIDE_STROKE: f64 = 0.5;
/// …and this many times as wide as the outline round it.
const WIDER: f64 = 4.0;
/// Letters lower than this, in mm, that lie on no part are a caption. Taller ones may be parts themselves.
const TALLEST_CAPTION: f64 = 12.0;

pub fn guess(casting: &mut Casting) {
    let survey = casting.survey;
    let figures = &survey.figures;
    let painted = casting.unguessed().into_iter().filter(|&figure| !figures[figure].is_stroke());
    let (text, fills): (Vec<usize>, Vec<usize>) = painted.partition(|&figure| figures[figure].is_text());
    casting.take_for(&text, Kind::Text);
    casting.take_for(&fills, Kind::Fills);
    let (strokes, areas): (Vec<usize>, Vec<usize>) = casting
        .cuts()
        .into_iter()
        .filter(|&figure| !figures[figure].is_text())
        .partition(|&figure| figures[figure].is_stroke());
    guess_wide_strokes(casting, &strokes);
    guess_text(casting, &text, &strokes, &areas);
    guess_fills(casting, &fills, &strokes);
}

fn finding(severity: Severity, hint: &'static str, kind: Kind) -> Finding {
    Finding::new(FindingKind::Engraving, severity, hint).fixed_by(&["--cut", kind.word()])
}

fn guess_wide_strokes(casting: &mut Casting, strokes: &[usize]) {
    let width = |figure: usize| casting.survey.figures[figure].stroke_width;
    let (wide, thin): (Vec<usize>, Vec<usize>) = strokes.iter().partition(|&&figure| width(figure) >= WIDE_STROKE);
    let on_thin = wide.iter().zip(casting.survey.parents(&wide, &thin));
    let engraved: Vec<usize> = on_thin
        .filter(|&(&own, around)| around.is_some_and(|around| width(own) >= WIDER * width(around)))
        .map(|(&own, _)| own)
        .collect();
    casting.take_for(&engraved, Kind::Fills);
    let hint = "a wide stroke among hairlines is taken as a mark";
    let rings: HashSet<usize> = casting.survey.parents(&thin, &engraved).into_iter().flatten().collect();
    let may_be_hole = |figure: &usize| casting.survey.figures[*figure].region.is_some() && !rings.contains(figure);
    let (unsure, engraved): (Vec<usize>, Vec<usize>) =
        engraved.iter().partition(|figure| may_be_hole(figure) && casting.survey.figures[**figure].has_default_width);
    let severity = if engraved.iter().any(may_be_hole) { Severity::Warning } else { Severity::Note };
    casting.guess(&engraved, Role::Mark, Some(finding(severity, hint, Kind::Fills)));

    let hint = "a loop that states no stroke width looks wide among hairlines; it is cut, but may be a mark";
    let found = Finding::new(FindingKind::Engraving, Severity::Warning, hint);
    casting.guess(&unsure, Role::Cut, Some(found.fixed_by(&["--mark", Kind::Fills.word()])));
}

/// The figures of each painted shape, which share a role.
fn shapes(casting: &Casting, painted: &[usize]) -> Vec<Vec<usize>> {
    let mut shapes: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for &figure in painted {
        shapes.entry(casting.survey.figures[figure].fill.map_or(0, |fill| fill.shape)).or_default().push(figure);
    }
    shapes.into_values().collect()
}

fn where_enclosed(casting: &Casting, inner: &[usize], strokes: &[usize]) -> HashSet<usize> {
    let enclosed = inner.iter().zip(casting.survey.enclosed(inner, strokes));
    enclosed.filter(|(_, is_enclosed)| *is_enclosed).map(|(&figure, _)| figure).collect()
}

fn guess_text(casting: &mut Casting, text: &[usize], strokes: &[usize], areas: &[usize]) {
    let survey = casting.survey;
    if strokes.is_empty() && areas.is_empty() {
        return;
    }
    let on_strokes = where_enclosed(casting, text, strokes);
    let under: BTreeMap<usize, Option<usize>> = text.iter().copied().zip(survey.parents(text, areas)).collect();
    let mut on_part = Vec::new();
    let mut on_fill = Vec::new();
    let mut captions = Vec::new();
    let mut tall = Vec::new();
    for shape in shapes(casting, text) {
        let color = survey.color(shape[0]);
        // The fill that a good part of it lies on.
        let fill_under = shape.iter().filter_map(|figure| under[figure]).nth(shape.len() / 3);
        let height = shape.iter().map(|&figure| survey.figures[figure].size()).fold(0.0, f64::max);
        match fill_under {
            _ if shape.iter().any(|figure| on_strokes.contains(figure)) => on_part.extend(shape),
            // Such letters are knocked out of a sign, or welded to it.
            Some(fill) if color == Rgb::WHITE || color == survey.color(fill) => {}
            Some(_) => on_fill.extend(shape),
            None if height <= TALLEST_CAPTION => captions.extend(shape),
            None if !strokes.is_empty() => tall.extend(shape),
            None => {}
        }
    }
    casting.guess(
        &on_part,
        Role::Mark,
        Some(finding(Severity::Note, "text on a stroked part is taken as a mark", Kind::Text)),
    );
    casting.guess(
        &on_fill,
        Role::Mark,
        Some(finding(Severity::Warning, "text on a fill of another colour is taken as a mark", Kind::Text)),
    );
    let beside = |severity, hint, flag| {
        Finding::new(FindingKind::Annotation, severity, hint).fixed_by(&[flag, Kind::Annotation.word()])
    };
    casting.take_for(&captions, Kind::Annotation);
    // Where nothing is stroked, small letters beside a logo may be meant to be cut.
    let severity = if strokes.is_empty() { Severity::Warning } else { Severity::Note };
    casting.guess(&captions, Role::Skip, Some(beside(severity, "small text beside the parts is left out", "--cut")));
    casting.take_for(&tall, Kind::Annotation);
    casting.guess(
        &tall,
        Role::Cut,
        Some(beside(Severity::Warning, "text beside the parts is cut out, but may be a caption", "--skip")),
    );
}

fn guess_fills(casting: &mut Casting, fills: &[usize], strokes: &[usize]) {
    let survey = casting.survey;
    let figures = &survey.figures;
    if strokes.is_empty() {
        return;
    }
    let enclosed = where_enclosed(casting, fills, strokes);
    let is_stroked = |&figure: &usize| {
        survey.any_stroke_in(figures[figure].bounds, |stroke| figures[stroke].coincides_with(&figures[figure]))
    };
    let largest =
        |shape: &Vec<usize>| shape.iter().copied().max_by(|&a, &b| figures[a].area().total_cmp(&figures[b].area()));
    let (on_parts, beside): (Vec<Vec<usize>>, Vec<Vec<usize>>) = (shapes(casting, fills).into_iter())
        .filter(|shape| !shape.iter().all(is_stroked))
        .partition(|shape| largest(shape).is_some_and(|figure| enclosed.contains(&figure) && !is_stroked(&figure)));
    let (white, mut engraved): (Vec<usize>, Vec<usize>) =
        on_parts.concat().into_iter().partition(|&figure| survey.color(figure) == Rgb::WHITE);
    let may_be_holes = engraved.iter().all(|&figure| figures[figure].is_circle() || figures[figure].is_rectangle())
        && survey.parents(strokes, &engraved).iter().all(Option::is_none);
    let index = Index::new(engraved.iter().map(|&figure| figures[figure].bounds));
    let colors: HashSet<Rgb> = engraved.iter().map(|&figure| survey.color(figure)).collect();
    engraved.extend(white.into_iter().filter(|&figure| index.any_touching(figures[figure].bounds, |_| true)));
    let found = if may_be_holes {
        finding(Severity::Warning, "plain fills on a stroked part are taken as marks, but may be holes", Kind::Fills)
    } else {
        finding(Severity::Note, "fills on a stroked part are taken as marks", Kind::Fills)
    };
    casting.guess(&engraved, Role::Mark, Some(found));

    // What is painted like the engraving, but lies on no part, was left over from drawing it.
    let strays: Vec<usize> = (beside.into_iter())
        .filter(|shape| colors.contains(&survey.color(shape[0])) && !shape.iter().any(is_stroked))
        .flatten()
        .collect();
    if casting.guesses_marks && survey.parents(strokes, &strays).iter().all(Option::is_none) {
        casting.take_for(&strays, Kind::Annotation);
        let is_off_page =
            survey.drawing.page.is_some_and(|page| strays.iter().all(|&stray| !page.overlaps(figures[stray].bounds)));
        let severity = if is_off_page { Severity::Note } else { Severity::Warning };
        let hint = "fills of the engraving's colour that lie on no part are left out";
        let found = Finding::new(FindingKind::Annotation, severity, hint).fixed_by(&["--cut", Kind::Annotation.word()]);
        casting.guess(&strays, Role::Skip, Some(found));
    }
}
