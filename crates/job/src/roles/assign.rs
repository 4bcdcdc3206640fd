//! Gives every outline its role: by what the user says, and else by the guesses, each of which raises a finding.

use std::fmt::Display;

use arcwise_drawing::{Drawing, Finding, FindingKind, Role, Severity, Style, printable};
use arcwise_geom::Tolerances;

use super::apply::{RoleUse, apply, sketch, uses};
use super::casting::Casting;
use super::operations::{self, OperationList};
use super::survey::Survey;
use super::words::{Choice, Kind, Word};
use super::{annotation, colors, engraving, frame, names, off_page, other_views};

/// How many layers and colours a message names.
const LISTED: usize = 12;

/// What the roles are for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    /// The document is edited in place, and keeps all that it has.
    Edit,
    /// A plain conversion to a new file. It leaves out only what the user skips.
    Conversion,
    Check,
    Job,
}

#[derive(Clone, Debug)]
pub struct RoleSettings {
    /// In the order given.
    pub words: Vec<Word>,
    pub operations: Vec<OperationList>,
    /// Whether the user has not said `--mark none`.
    pub guesses_marks: bool,
    pub dashes_are_marks: bool,
    pub tolerances: Tolerances,
    pub of: Use,
    /// Whether the drawing gets its sketch.
    pub sketches: bool,
}

impl RoleSettings {
    pub fn is_for_cutting(&self) -> bool {
        matches!(self.of, Use::Check | Use::Job)
    }
}

/// Returns the roles of the layers and colours, for a check or a job.
pub fn assign(drawing: &mut Drawing, settings: &RoleSettings) -> Vec<RoleUse> {
    let words: Vec<Word> = settings.words.iter().map(|word| word.among(drawing.styles.iter())).collect();
    warn_of_unmatched(drawing, &words);
    let among = |list: &OperationList| list.iter().map(|word| word.among(drawing.styles.iter())).collect();
    let lists: Vec<OperationList> = settings.operations.iter().map(among).collect();
    lists.iter().for_each(|list| warn_of_unmatched(drawing, list));
    // A list of layers is the whole list of those that are marks by their names.
    let goes_by_names =
        settings.guesses_marks && !words.iter().any(|word| word.role == Role::Mark && word.choice.pattern().is_some());
    let said_of = |style: &Style| words.iter().rfind(|word| word.chooses(style)).map(|word| word.role);
    drop_skipped_labels(drawing, &words, settings);
    let needs_survey = |word: &Word| word.role == Role::Skip || matches!(word.choice, Choice::Kind(_) | Choice::At(_));
    if settings.of == Use::Edit || !(settings.is_for_cutting() || words.iter().any(needs_survey)) {
        drawing.styles.change_all(|_, style| {
            style.is_on_mark_layer =
                said_of(style).map_or(goes_by_names && names::says_mark(&style.layer), |role| role == Role::Mark);
        });
        return Vec::new();
    }

    let survey = Survey::new(drawing, settings.tolerances);
    let mut casting = Casting::new(&survey, &words, settings.dashes_are_marks, settings.guesses_marks);
    if goes_by_names {
        names::guess_marks(&mut casting, settings.of == Use::Job);
    }
    let by_name: Vec<Role> = (0..survey.figures.len()).map(|figure| casting.role(figure)).collect();
    other_views::guess(&mut casting);
    // Each looks at what the ones before it have left as cuts.
    for guess in
        [names::guess_annotation, frame::guess, engraving::guess, colors::guess, annotation::guess, off_page::guess]
    {
        guess(&mut casting);
    }
    let role = |figure: usize| {
        if settings.is_for_cutting() { casting.role(figure) } else { casting.said(figure).unwrap_or(by_name[figure]) }
    };
    let roles: Vec<Role> = (0..survey.figures.len()).map(role).collect();
    let mut of_contours = vec![Role::Cut; drawing.contours.len()];
    let mut operations = vec![0; drawing.contours.len()];
    for ((figure, &role), bits) in survey.figures.iter().zip(&roles).zip(operations::chosen(&casting, &lists)) {
        for member in &figure.members {
            of_contours[member.index()] = role;
            operations[member.index()] = bits;
        }
    }
    let uses = uses(&survey, &roles);
    let is_text_cut = survey.figures.iter().zip(&roles).any(|(figure, &role)| figure.is_text() && role == Role::Cut);
    let findings = casting.findings;
    if settings.sketches {
        drawing.sketch = sketch(&survey, &roles);
    }

    drawing.contours.iter_mut().zip(operations).for_each(|(contour, bits)| contour.operations = bits);
    apply(drawing, &of_contours, settings.dashes_are_marks, settings.is_for_cutting());
    drawing.notes.leave_out("skipped", roles.iter().filter(|&&role| role == Role::Skip).count());
    drawing.notes.findings.extend(findings);
    if !is_text_cut {
        drawing.notes.excuse_fonts();
    }
    uses
}

/// Text and unread geometry go with their layer or colour, and text with `:text` too.
fn drop_skipped_labels(drawing: &mut Drawing, words: &[Word], settings: &RoleSettings) {
    let Drawing { labels, unread, styles, notes, .. } = drawing;
    let is_skipped = |style: &Style, is_text: bool| {
        let chooses =
            |word: &&Word| word.chooses(style) || (is_text && matches!(word.choice, Choice::Kind(Kind::Text)));
        let is_annotation = names::says_annotation(&style.layer) || names::says_centre_marks(&style.layer);
        let by_name = settings.is_for_cutting() && is_annotation;
        words.iter().rfind(chooses).map_or(by_name, |word| word.role == Role::Skip)
    };
    for label in labels.extract_if(.., |label| is_skipped(&styles[label.style], true)) {
        notes.leave_out(label.kind, 1);
    }
    unread.retain(|unread| !is_skipped(&styles[unread.style], false));
}

/// What a mistyped word meant would be cut through. But a profile may list more than one drawing has.
fn warn_of_unmatched<R: Display + Copy + PartialEq>(drawing: &mut Drawing, words: &[Word<R>]) {
    let styles: Vec<&Style> = drawing.styles.iter().collect();
    let mut present: Vec<String> =
        styles.iter().map(|style| format!("{} in {}", style.layer, style.color.rgb)).collect();
    present.sort();
    present.dedup();
    let matches = |word: &Word<R>| {
        matches!(word.choice, Choice::Kind(_) | Choice::At(_)) || styles.iter().any(|style| word.chooses(style))
    };
    for word in words.iter().filter(|word| !matches(word)) {
        let is_harmless = present.len() < 2 || words.iter().any(|other| other.role == word.role && matches(other));
        let severity = if is_harmless { Severity::Note } else { Severity::Warning };
        let listed = printable(&present[..present.len().min(LISTED)].join(", "));
        let warning =
            format!("no layer or colour matches \"{}\" for --{}; the drawing has: {listed}", word.text, word.role);
        drawing.notes.warn_with(Finding::new(FindingKind::Colors, severity, "check the spelling"), warning);
    }
}
