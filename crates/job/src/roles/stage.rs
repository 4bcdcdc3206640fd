//! The stage between reading and mending: the drawing gets its layers, its size and its roles.

use arcwise_drawing::mend::{drop_background, perforate};
use arcwise_drawing::{Drawing, Error, Observation, Omitted, Reason, Role, Scale, Style, Trouble};
use arcwise_geom::Tolerances;
use kurbo::Affine;

use super::apply::{RoleUse, apply, sketch, uses};
use super::assumptions::of_guesses;
use super::layer_names::{Says, is_for_reader, says_cut, says_mark};
use super::ledger::Ledger;
use super::resolver::Ruling;
use super::roster::Roster;
use super::select::LayerChoice;
use super::sheet_scale;
use super::sizing::Sizing;
use super::survey::Survey;
use super::unmatched::unmatched;
use super::words::{Choice, Kind, Word};

/// What is skipped does not count for a width, while the guesses go by the final size. So they are made again at the
/// size that they lead to, up to so many times in all.
const MOST_SIZES: usize = 3;

/// What the roles are for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    /// The document is edited in place, and keeps all that it has.
    Edit,
    /// A plain conversion to a new file. It leaves out only what the user skips.
    Conversion,
    /// A job or a check.
    Cutting,
}

#[derive(Clone, Debug)]
pub struct RoleSettings {
    pub layers: LayerChoice,
    pub sizing: Sizing,
    /// In the order given.
    pub words: Vec<Word>,
    /// The words of each of the user's operations.
    pub operations: Vec<Vec<Word<&'static str>>>,
    /// Whether the user has not said `--mark none`.
    pub guesses_marks: bool,
    pub dashes_are_marks: bool,
    pub tolerances: Tolerances,
    pub of: Use,
    /// Whether the drawing gets its sketch.
    pub sketches: bool,
}

impl RoleSettings {
    /// Whether the user leaves out layers or outlines.
    pub fn drops_any(&self) -> bool {
        !self.layers.wanted.is_empty()
            || !self.layers.skipped.is_empty()
            || self.words.iter().any(|word| word.role == Role::Skip)
    }
}

/// Both are there for cutting. What was found is in the drawing's notes, as its places move with that.
#[derive(Default)]
pub struct Assigned {
    pub uses: Vec<RoleUse>,
    pub ledger: Option<Ledger>,
}

pub fn assign(drawing: &mut Drawing, settings: &RoleSettings) -> Result<Assigned, Error> {
    let is_for_cutting = settings.of == Use::Cutting;
    let words: Vec<Word> = settings.words.iter().map(|word| word.among(drawing.styles.iter())).collect();
    let of_layers = settings.layers.apply(drawing, &words, is_for_cutting)?;
    drawing.notes.found.extend(of_layers);
    let is_skipped = |style: &Style| said_of(&words, style, None) == Some(Role::Skip);
    if let Some((_, error)) = drawing.broken.drain(..).find(|(style, _)| !is_skipped(&drawing.styles[*style])) {
        return Err(error);
    }
    let texts = drawing.labels.first().map(|_| Kind::Text);
    let other_kinds = drawing.unread.iter().filter_map(|unread| kind_of(&unread.what)).chain(texts).collect();
    drop_skipped_labels(drawing, &words);
    if is_for_cutting {
        drop_background(drawing);
    }
    if let Some(factor) = settings.sizing.scale {
        drawing.scale_by(factor);
        drawing.scale.reason += &format!(", scaled by {factor}");
    }
    drawing.from_places = Affine::IDENTITY;
    let mm_per_number = drawing.scale.mm_per_number * settings.sizing.scale.unwrap_or(1.0);

    let needs_survey = |word: &Word| word.role == Role::Skip || matches!(word.choice, Choice::Kind(_) | Choice::At(_));
    let stage = Stage { settings, words: &words, other_kinds };
    let assigned = if is_for_cutting || (settings.of == Use::Conversion && words.iter().any(needs_survey)) {
        stage.by_figures(drawing)?
    } else {
        stage.by_styles(drawing)?
    };
    drawing.sketch.mm_per_number = mm_per_number;
    if settings.sizing.width.is_some() {
        let factor = drawing.from_places.as_coeffs()[0];
        drawing.scale = Scale::known(drawing.scale.mm_per_unit, format!("scaled by {factor:.4} for --width"));
    } else if settings.sizing.scale.is_none() && is_for_cutting {
        drawing.notes.found.extend(sheet_scale::doubt(&drawing.wording).map(Trouble::in_file));
    }
    if settings.sizing.mirrors {
        drawing.mirror();
        drawing.notes.found.retain(|found| !matches!(found.trouble, Trouble::LaidFlat { .. }));
    }
    if !settings.dashes_are_marks {
        perforate(drawing, settings.tolerances.fit)?;
    }
    Ok(assigned)
}

struct Stage<'a> {
    settings: &'a RoleSettings,
    words: &'a [Word],
    /// Those of what the drawing has beside its outlines.
    other_kinds: Vec<Kind>,
}

impl Stage<'_> {
    /// A list of layers is the whole list of those that are marks by their names.
    fn goes_by_names(&self) -> bool {
        let lists_layers = self.words.iter().any(|word| word.role == Role::Mark && word.choice.pattern().is_some());
        self.settings.guesses_marks && !lists_layers
    }

    fn is_named_for_marks(&self, style: &Style) -> bool {
        let says = says_mark(&style.layer);
        self.goes_by_names() && (says == Says::Wholly || (says == Says::InPart && !says_cut(&style.layer)))
    }

    fn factor_to_width(&self, outlines: &Drawing) -> Result<f64, Error> {
        self.settings.sizing.factor_to_width(outlines, self.settings.of == Use::Cutting, self.settings.tolerances)
    }

    /// Makes no guess but by names.
    fn by_styles(&self, drawing: &mut Drawing) -> Result<Assigned, Error> {
        drawing.styles.change_all(|_, style| {
            let said = said_of(self.words, style, None);
            style.is_on_mark_layer = said.map_or(self.is_named_for_marks(style), |role| role == Role::Mark);
        });
        if self.settings.sizing.width.is_some() {
            drawing.scale_by(self.factor_to_width(drawing)?);
        }
        drawing.notes.found.extend(unmatched(self.words, &drawing.styles, |_| true));
        Ok(Assigned::default())
    }

    fn by_figures(&self, drawing: &mut Drawing) -> Result<Assigned, Error> {
        let (roster, roles, last_factor) = self.at_final_size(drawing)?;
        let survey = &roster.survey;
        let is_for_cutting = self.settings.of == Use::Cutting;
        let mut found = unmatched(self.words, &drawing.styles, |word| {
            !roster.chosen(word).is_empty()
                || matches!(word.choice, Choice::Kind(kind) if self.other_kinds.contains(&kind))
        });
        for (position, list) in self.settings.operations.iter().enumerate() {
            let list: Vec<_> = list.iter().map(|word| word.among(drawing.styles.iter())).collect();
            found.extend(unmatched(&list, &drawing.styles, |word| !roster.chosen(word).is_empty()));
            for figure in list.iter().flat_map(|word| roster.chosen(word)) {
                survey.figures[figure].members.iter().for_each(|&id| drawing.contours[id].operations |= 1 << position);
            }
        }
        if is_for_cutting {
            found.extend(of_guesses(&roster));
        }
        drawing.notes.found.extend(found);
        if self.settings.sketches {
            let mut words = vec![None; roles.len()];
            for (position, word) in self.words.iter().enumerate() {
                roster.chosen(word).into_iter().for_each(|figure| words[figure] = Some(position));
            }
            drawing.sketch = sketch(survey, &roles, &words, roster.from_places.inverse());
        }
        apply(drawing, &of_contours(survey, &roles), self.settings.dashes_are_marks, is_for_cutting);
        drawing.notes.leave_out("skipped", roles.iter().filter(|&&role| role == Role::Skip).count());
        if !roster.all().any(|figure| survey.figures[figure].is_text() && roles[figure] == Role::Cut) {
            excuse_fonts(&mut drawing.notes.found);
        }
        if last_factor != 1.0 {
            drawing.scale_by(last_factor);
        }
        Ok(Assigned { uses: uses(survey, &roles, last_factor), ledger: is_for_cutting.then_some(Ledger(roster)) })
    }

    /// The roster, the role of each figure, and the factor that the drawing still needs for its width.
    fn at_final_size(&self, drawing: &mut Drawing) -> Result<(Roster, Vec<Role>, f64), Error> {
        if self.settings.sizing.width.is_none() {
            let (roster, roles) = self.roster(drawing);
            return Ok((roster, roles, 1.0));
        }
        let mut factor = self.factor_to_width(drawing)?;
        let mut sizes = 0;
        loop {
            drawing.scale_by(factor);
            let (roster, roles) = self.roster(drawing);
            let mut kept = Drawing { styles: drawing.styles.clone(), ..Drawing::new(drawing.scale.clone()) };
            kept.contours.clone_from(&drawing.contours);
            apply(&mut kept, &of_contours(&roster.survey, &roles), self.settings.dashes_are_marks, false);
            factor = self.factor_to_width(&kept)?;
            sizes += 1;
            if (factor - 1.0).abs() < 1e-9 || sizes == MOST_SIZES {
                return Ok((roster, roles, factor));
            }
        }
    }

    fn roster(&self, drawing: &Drawing) -> (Roster, Vec<Role>) {
        let is_refused = |ruling: &Ruling| match ruling.claim.reason {
            Reason::Dashes => !self.settings.dashes_are_marks,
            Reason::MarkLayer => !self.goes_by_names(),
            _ => ruling.claim.role == Role::Mark && !self.settings.guesses_marks,
        };
        let survey = Survey::new(drawing, self.settings.tolerances);
        let roster = Roster::new(survey, drawing.from_places, self.words, is_refused);
        let unless_said = |figure: usize| {
            let style = roster.survey.style(figure);
            let is_mark = self.is_named_for_marks(style) || (self.settings.dashes_are_marks && style.dashes.is_some());
            if is_mark { Role::Mark } else { Role::Cut }
        };
        let role = |figure: usize| match self.settings.of {
            Use::Cutting => roster.role(figure),
            Use::Edit | Use::Conversion => roster.said[figure].unwrap_or_else(|| unless_said(figure)),
        };
        let roles = roster.all().map(role).collect();
        (roster, roles)
    }
}

/// From the role of each figure, that of each contour.
fn of_contours(survey: &Survey, roles: &[Role]) -> Vec<Role> {
    let mut of_contours = vec![Role::Cut; survey.contour_count];
    for (figure, &role) in survey.figures.iter().zip(roles) {
        figure.members.iter().for_each(|member| of_contours[member.index()] = role);
    }
    of_contours
}

/// The role that the user has given to all that has a style, or is of a `kind`.
fn said_of(words: &[Word], style: &Style, kind: Option<Kind>) -> Option<Role> {
    let chooses = |word: &&Word| word.chooses(style) || matches!(word.choice, Choice::Kind(own) if Some(own) == kind);
    words.iter().rfind(chooses).map(|word| word.role)
}

/// Text and what is not read go with their layer, their colour or their kind.
fn drop_skipped_labels(drawing: &mut Drawing, words: &[Word]) {
    let Drawing { labels, unread, styles, notes, .. } = drawing;
    let is_skipped = |style: &Style, kind: Option<Kind>| {
        let as_note = is_for_reader(style).then_some(Kind::Annotation);
        [kind, as_note].into_iter().any(|kind| said_of(words, style, kind) == Some(Role::Skip))
    };
    for label in labels.extract_if(.., |label| is_skipped(&styles[label.style], Some(Kind::Text))) {
        notes.leave_out(label.kind, 1);
    }
    unread.retain(|unread| !is_skipped(&styles[unread.style], kind_of(&unread.what)));
}

fn kind_of(omitted: &Omitted) -> Option<Kind> {
    match omitted {
        Omitted::Dimension => Some(Kind::Annotation),
        Omitted::Hatch => Some(Kind::Fills),
        Omitted::Picture => Some(Kind::Pictures),
        Omitted::Geometry(_) => None,
    }
}

/// Another font spoils no part if its letters are only marked, or left out.
fn excuse_fonts(found: &mut [Observation]) {
    for found in found {
        if let Trouble::OtherFont { is_cut, .. } = &mut found.trouble {
            *is_cut = false;
        }
    }
}
