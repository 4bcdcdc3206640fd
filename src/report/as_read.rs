//! The findings that the drawing shows before it becomes a job: its unit, its text, and what is not read.

use std::collections::{BTreeMap, HashSet};

use arcwise_drawing::mend::{Doubled, Fate};
use arcwise_drawing::{Drawing, DrawnContour, Observation, Omitted, StyleId, Styles, Trouble, Unread};
use arcwise_geom::innermost;
use arcwise_job::Sheet;
use arcwise_job::roles::is_for_reader;
use kurbo::Point;

use crate::options::{FindingKind, Text};

/// What the findings are about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    /// The input, as it is.
    Input,
    /// A plain conversion of it, which may keep its text as text.
    Conversion {
        keeps_text: bool,
    },
    Job,
}

#[derive(Clone, Debug)]
pub struct InspectSettings {
    pub subject: Subject,
    /// Anything shorter is tiny.
    pub shortest: f64,
    pub is_unit_given: bool,
    pub text: Text,
    /// Whether the user has asked for duplicates to be dropped, so that they are no fault.
    pub dedupes: bool,
    pub ignored: Vec<FindingKind>,
    /// A shop's limits.
    pub least_hole: Option<f64>,
    pub least_web: Option<f64>,
}

/// Before anything has been changed.
pub fn as_read(drawing: &Drawing, settings: &InspectSettings) -> Vec<Observation> {
    let mut found = Vec::new();
    let keeps_text = matches!(settings.subject, Subject::Input | Subject::Conversion { keeps_text: true });
    let mut texts = HashSet::new();
    for contour in drawing.contours.iter().filter(|contour| !contour.is_removed()) {
        let mut add = |trouble: Trouble, at: Point| found.push(trouble.at(at, drawing.layer_of(contour)));
        if !contour.is_flat {
            add(Trouble::NotFlat, contour.pieces[0].start());
        }
        let text = contour.fill.filter(|fill| fill.is_text);
        if keeps_text && text.is_some_and(|text| texts.insert(text.shape)) {
            add(Trouble::KeptText { is_outlined: true }, contour.pieces[0].start());
        }
        if settings.subject != Subject::Input || text.is_some() {
            continue;
        }
        if let Some(curve) = contour.pieces.iter().find(|piece| piece.is_curve()) {
            add(Trouble::Curve, curve.start());
        }
        if !(settings.dedupes && contour.is_dot()) {
            found.extend(tiny_segments(contour, &drawing.styles, settings.shortest));
        }
    }
    found
}

pub fn tiny_segments(contour: &DrawnContour, styles: &Styles, shortest: f64) -> Vec<Observation> {
    let tiny = contour.pieces.iter().filter(|piece| piece.length() < shortest * (1.0 - 1e-4));
    let middles = tiny.map(|piece| piece.start().midpoint(piece.end()));
    middles.map(|at| Trouble::TinySegment { is_dot: contour.is_dot() }.at(at, &styles[contour.style].layer)).collect()
}

/// What mending has dropped, where that is only done to see the drawing as a cutter would.
pub fn duplicates(doubled: &[Doubled], styles: &Styles, settings: &InspectSettings) -> Vec<Observation> {
    let is_fault = |doubled: &&Doubled| match doubled.fate {
        _ if settings.subject == Subject::Job => false,
        Fate::Dropped => !settings.dedupes,
        Fate::Crumb => true,
        Fate::Shared => false,
    };
    let found =
        |own: &Doubled| Trouble::Doubled { is_exact: own.fate == Fate::Dropped }.at(own.at, &styles[own.style].layer);
    doubled.iter().filter(is_fault).map(found).collect()
}

fn are_on_parts(places: impl Iterator<Item = Point>, sheet: &Sheet) -> Vec<bool> {
    let around = innermost(&places.collect::<Vec<_>>(), &sheet.regions());
    around.into_iter().map(|around| around.is_some_and(|id| !sheet.boundaries[id].is_hole)).collect()
}

/// Text that is no outlines. A job leaves it out, which matters most where it lies on a part.
pub fn labels(drawing: &Drawing, sheet: &Sheet, settings: &InspectSettings) -> Vec<Observation> {
    if settings.text == Text::Skip && settings.subject == Subject::Job {
        return Vec::new();
    }
    let on_parts = are_on_parts(drawing.labels.iter().map(|label| label.map * Point::ZERO), sheet);
    let found = drawing.labels.iter().zip(on_parts).filter_map(|(label, is_on_part)| {
        let can_be_outlined = !label.lines.is_empty() && settings.text != Text::Outline;
        let trouble = match settings.subject {
            _ if is_for_reader(&drawing.styles[label.style]) => return None,
            Subject::Job => Trouble::TextLeftOut { is_on_part, can_be_outlined },
            Subject::Input | Subject::Conversion { .. } => Trouble::KeptText { is_outlined: false },
        };
        Some(trouble.at(label.map * Point::ZERO, &drawing.styles[label.style].layer))
    });
    found.collect()
}

/// Each piece of geometry that is not read, and the first of each other kind.
pub fn unread(drawing: &Drawing, sheet: &Sheet) -> Vec<Observation> {
    let is_note = |style: StyleId| is_for_reader(&drawing.styles[style]);
    let notes = drawing.labels.iter().filter(|label| is_note(label.style));
    let notes: Vec<Unread> =
        notes.map(|note| Unread { what: Omitted::Dimension, at: note.map * Point::ZERO, style: note.style }).collect();
    let all = || drawing.unread.iter().chain(&notes);
    let mut found = Vec::new();
    let mut told = Vec::new();
    for (unread, is_on_part) in all().zip(are_on_parts(all().map(|own| own.at), sheet)) {
        let what = if is_note(unread.style) { Omitted::Dimension } else { unread.what.clone() };
        let is_geometry = matches!(what, Omitted::Geometry(_));
        let trouble = Trouble::LeftOut { is_on_part: is_on_part && what == Omitted::Picture, what };
        if is_geometry || !told.contains(&trouble) {
            told.extend((!is_geometry).then(|| trouble.clone()));
            found.push(trouble.at(unread.at, &drawing.styles[unread.style].layer));
        }
    }
    found
}

/// How much there is of each kind of geometry that is not read.
pub fn unread_counts(drawing: &Drawing) -> Vec<String> {
    let mut counts = BTreeMap::new();
    for unread in drawing.unread.iter().filter(|unread| !is_for_reader(&drawing.styles[unread.style])) {
        if let Omitted::Geometry(name) = &unread.what {
            *counts.entry(name).or_insert(0) += 1;
        }
    }
    let sentence = |(name, count)| {
        format!("{count} {name} can be seen in the drawing, but arcwise does not read that as outlines")
    };
    counts.into_iter().map(sentence).collect()
}
