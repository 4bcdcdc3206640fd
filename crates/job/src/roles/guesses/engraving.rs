//! The guesses that fills, text and wide strokes on a part are engraved.
//!
//! Laser software cuts hairlines and engraves areas. Cutting those through is the commonest cause of a wrong job.
//! Against: where nothing is stroked, fills are the cuts. A plain disc may be a hole. White is a hole too, unless it
//! erases some of an engraving.

use std::collections::{BTreeMap, HashSet};

use arcwise_drawing::{Reason, Rgb};
use arcwise_geom::Index;

use crate::roles::resolver::{Claim, Scene, Sign};
use crate::roles::survey::Survey;
use crate::roles::thresholds::{CAPTION, WIDE_STROKE, WIDER};
use crate::roles::words::Kind;

/// The cuts, by how they are painted.
struct Painted {
    strokes: Vec<usize>,
    fills: Vec<usize>,
    text: Vec<usize>,
}

impl Painted {
    fn of(scene: Scene) -> Self {
        let figures = &scene.survey.figures;
        let (strokes, areas): (Vec<usize>, Vec<usize>) =
            scene.cuts().into_iter().partition(|&own| figures[own].is_stroke());
        let (text, fills) = areas.into_iter().partition(|&own| figures[own].is_text());
        Self { strokes, fills, text }
    }
}

pub fn wide_strokes(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let width = |figure: usize| survey.figures[figure].stroke_width;
    let (wide, thin): (Vec<usize>, Vec<usize>) =
        Painted::of(scene).strokes.iter().partition(|&&own| width(own) >= WIDE_STROKE);
    let engraved: Vec<usize> = (wide.iter().zip(survey.parents(&wide, &thin)))
        .filter(|&(&own, around)| around.is_some_and(|around| width(own) >= WIDER * width(around)))
        .map(|(&own, _)| own)
        .collect();
    let rings: HashSet<usize> = survey.parents(&thin, &engraved).into_iter().flatten().collect();
    let may_be_hole = |figure: &usize| survey.figures[*figure].is_closed() && !rings.contains(figure);
    // A width that nobody has stated says nothing.
    let (unsure, engraved): (Vec<usize>, Vec<usize>) =
        engraved.iter().partition(|figure| may_be_hole(figure) && survey.figures[**figure].has_default_width);
    let may_be_holes = engraved.iter().any(may_be_hole);
    let claim = |figures| Claim::mark(figures, Reason::WideStroke).of_kind(Kind::Fills).by(Sign::Place);
    vec![claim(engraved).by(Sign::Paint).contested_if(may_be_holes), claim(unsure)]
}

/// The figures of each painted shape, which share a role.
fn shapes(survey: &Survey, painted: &[usize]) -> Vec<Vec<usize>> {
    let mut shapes: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for &figure in painted {
        shapes.entry(survey.figures[figure].fill.map_or(0, |fill| fill.shape)).or_default().push(figure);
    }
    shapes.into_values().collect()
}

fn where_enclosed(survey: &Survey, inner: &[usize], strokes: &[usize]) -> HashSet<usize> {
    let enclosed = inner.iter().zip(survey.enclosed(inner, strokes));
    enclosed.filter(|(_, is_enclosed)| *is_enclosed).map(|(&figure, _)| figure).collect()
}

pub fn text(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let Painted { strokes, fills, text } = Painted::of(scene);
    if strokes.is_empty() && fills.is_empty() {
        return Vec::new();
    }
    let on_strokes = where_enclosed(survey, &text, &strokes);
    let under: BTreeMap<usize, Option<usize>> = text.iter().copied().zip(survey.parents(&text, &fills)).collect();
    let [mut on_part, mut on_fill, mut captions, mut tall] = [const { Vec::new() }; 4];
    for shape in shapes(survey, &text) {
        let color = survey.color(shape[0]);
        // The fill that a good part of it lies on.
        let fill_under = shape.iter().filter_map(|figure| under[figure]).nth(shape.len() / 3);
        match fill_under {
            _ if shape.iter().any(|figure| on_strokes.contains(figure)) => on_part.extend(shape),
            // Such letters are knocked out of a sign, or welded to it.
            Some(fill) if color == Rgb::WHITE || color == survey.color(fill) => {}
            Some(_) => on_fill.extend(shape),
            None if shape.iter().all(|&figure| survey.figures[figure].is_within(CAPTION)) => captions.extend(shape),
            None if !strokes.is_empty() => tall.extend(shape),
            None => {}
        }
    }
    let label = |figures| Claim::mark(figures, Reason::TextOnPart).of_kind(Kind::Text).by(Sign::Text).by(Sign::Place);
    let caption = |figures| Claim::skip(figures, Reason::Caption, Kind::Annotation).by(Sign::Text);
    vec![
        label(on_part),
        label(on_fill).contested_if(true),
        // Where nothing is stroked, small letters beside a logo may be meant to be cut.
        caption(captions).by(Sign::Size).contested_if(strokes.is_empty()),
        caption(tall),
    ]
}

pub fn fills(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let figures = &survey.figures;
    let Painted { strokes, fills, .. } = Painted::of(scene);
    let enclosed = where_enclosed(survey, &fills, &strokes);
    let is_on_part = |shape: &Vec<usize>| {
        let largest = shape.iter().copied().max_by(|&a, &b| figures[a].area().total_cmp(&figures[b].area()));
        largest.is_some_and(|figure| enclosed.contains(&figure) && !survey.is_stroked(figure))
    };
    let on_parts = shapes(survey, &fills).into_iter().filter(is_on_part).flatten();
    let (white, mut engraved): (Vec<usize>, Vec<usize>) =
        on_parts.partition(|&figure| survey.color(figure) == Rgb::WHITE);
    let may_be_holes = engraved.iter().all(|&figure| figures[figure].is_circle() || figures[figure].is_rectangle())
        && survey.parents(&strokes, &engraved).iter().all(Option::is_none);
    let index = Index::new(engraved.iter().map(|&figure| figures[figure].bounds));
    engraved.extend(white.into_iter().filter(|&figure| index.any_touching(figures[figure].bounds, |_| true)));
    let claim = Claim::mark(engraved, Reason::FillOnPart).of_kind(Kind::Fills);
    vec![claim.by(Sign::Paint).by(Sign::Place).contested_if(may_be_holes)]
}

/// What is painted like the engraving, but lies on no part, was left over from drawing it. On the page, it may be a part.
pub fn stray_fills(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let engraved = scene.taken_for(Reason::FillOnPart).into_iter().map(|figure| survey.color(figure));
    let colors: HashSet<Rgb> = engraved.filter(|&color| color != Rgb::WHITE).collect();
    let Painted { strokes, fills, .. } = Painted::of(scene);
    let is_stray = |shape: &Vec<usize>| {
        colors.contains(&survey.color(shape[0])) && !shape.iter().any(|&figure| survey.is_stroked(figure))
    };
    let strays: Vec<usize> = shapes(survey, &fills).into_iter().filter(is_stray).flatten().collect();
    if survey.parents(&strokes, &strays).iter().any(Option::is_some) {
        return Vec::new();
    }
    let is_off_page =
        strays.iter().all(|&stray| survey.page.is_some_and(|page| !page.overlaps(survey.figures[stray].bounds)));
    vec![
        Claim::skip(strays, Reason::StrayFill, Kind::Annotation)
            .by(Sign::Paint)
            .by(Sign::Place)
            .contested_if(!is_off_page),
    ]
}

/// A part may be a fill, with a picture in other colours on it. Against: holes are drawn that way too. But holes have no
/// lines among them, and nothing within them.
pub fn on_fills(scene: Scene) -> Vec<Claim> {
    let survey = scene.survey;
    let figures = &survey.figures;
    let cuts = scene.cuts_on_sheet();
    let outermost = cuts.iter().zip(survey.parents(&cuts, &cuts)).filter(|(_, around)| around.is_none());
    let is_filled =
        |&own: &usize| !figures[own].is_stroke() && survey.color(own) != Rgb::WHITE && !survey.is_stroked(own);
    let fills: Vec<usize> = outermost.map(|(&figure, _)| figure).filter(is_filled).collect();
    let on_fills = cuts.iter().zip(survey.parents(&cuts, &fills)).filter_map(|(&own, fill)| Some((own, fill?)));
    let on_fills: Vec<(usize, usize)> = on_fills.collect();
    // Stroked outlines make a backdrop of it.
    let is_outline = |own: usize| figures[own].is_stroke() && figures[own].is_closed();
    let backdrops: HashSet<usize> =
        on_fills.iter().filter(|&&(own, _)| is_outline(own)).map(|&(_, fill)| fill).collect();
    let is_picture = |&(own, part): &(usize, usize)| {
        !backdrops.contains(&part)
            && figures[own].members[0] > figures[part].members[0]
            && ![Rgb::WHITE, survey.color(part)].contains(&survey.color(own))
    };
    let picture: Vec<usize> = on_fills.into_iter().filter(is_picture).map(|(own, _)| own).collect();
    let is_no_hole = |own: &Vec<usize>| {
        own.iter().any(|&figure| !figures[figure].is_closed()) || survey.parents(own, own).iter().any(Option::is_some)
    };
    let pictures: Vec<usize> = survey.by_color(&picture).into_iter().filter(is_no_hole).flatten().collect();
    vec![Claim::mark(pictures, Reason::PictureOnFill).by(Sign::Paint).by(Sign::Shape).contested_if(true)]
}
