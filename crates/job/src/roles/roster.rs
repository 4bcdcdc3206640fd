//! The role of each figure, once the user's words have come last.

use arcwise_drawing::Role;
use kurbo::{Affine, Point};

use super::guesses;
use super::resolver::{Decided, Ruling, resolve};
use super::survey::Survey;
use super::thresholds::NEAR_PLACE;
use super::words::{Choice, Kind, Word};

pub struct Roster {
    pub survey: Survey,
    pub decided: Decided,
    /// From the coordinates of the words for places to the survey's.
    pub from_places: Affine,
    /// For each figure, the role that the user has given it.
    pub said: Vec<Option<Role>>,
}

impl Roster {
    /// The user wants all cut that is taken for one of the `refused` reasons.
    pub fn new(survey: Survey, from_places: Affine, words: &[Word], refused: impl Fn(&Ruling) -> bool) -> Self {
        let decided = resolve(&survey, if survey.stamp.is_some() { guesses::FOR_OWN_JOB } else { guesses::ALL });
        let mut said = vec![None; survey.figures.len()];
        for ruling in decided.rulings.iter().filter(|ruling| refused(ruling)) {
            let own =
                ruling.claim.figures.iter().filter(|&&figure| ruling.is_taken || decided.roles[figure] == Role::Cut);
            own.for_each(|&figure| said[figure] = Some(Role::Cut));
        }
        let mut roster = Self { survey, decided, from_places, said };
        for word in words {
            roster.chosen(word).into_iter().for_each(|figure| roster.said[figure] = Some(word.role));
        }
        roster
    }

    pub fn role(&self, figure: usize) -> Role {
        self.said[figure].unwrap_or(self.decided.roles[figure])
    }

    pub fn all(&self) -> std::ops::Range<usize> {
        0..self.survey.figures.len()
    }

    /// The figures that a word chooses, in order.
    pub fn chosen<R>(&self, word: &Word<R>) -> Vec<usize> {
        match word.choice {
            Choice::At(place) => Vec::from_iter(self.figure_at(self.from_places * place)),
            Choice::Kind(kind) => self.of_kind(kind),
            Choice::Layers(_) | Choice::Color { .. } => {
                let by_style: Vec<bool> = self.survey.styles.iter().map(|style| word.chooses(style)).collect();
                self.all().filter(|&figure| by_style[self.survey.figures[figure].style.index()]).collect()
            }
        }
    }

    pub fn of_kind(&self, kind: Kind) -> Vec<usize> {
        let is_of_kind = |&index: &usize| {
            let (figure, kinds) = (&self.survey.figures[index], &self.decided.kinds[index]);
            let is_unclaimed = self.decided.roles[index] == Role::Cut && !kinds.contains(&Kind::Frame);
            kinds.contains(&kind)
                || match kind {
                    Kind::Text => figure.is_text() && (is_unclaimed || kinds.contains(&Kind::Annotation)),
                    Kind::Fills => !figure.is_stroke() && !figure.is_text() && !kinds.contains(&Kind::Frame),
                    Kind::Open => !figure.is_closed() && figure.is_stroke() && is_unclaimed,
                    Kind::Frame | Kind::Annotation | Kind::OffPage | Kind::Pictures => false,
                }
        };
        self.all().filter(is_of_kind).collect()
    }

    /// The outline near a point, or else the empty loop that the point lies in, as the middle of a hole does.
    pub fn figure_at(&self, point: Point) -> Option<usize> {
        let survey = &self.survey;
        survey.nearest(point, NEAR_PLACE).or_else(|| {
            let holds = |figure: usize, point| {
                survey.figures[figure].region.as_ref().is_some_and(|own| own.winding(point) != 0)
            };
            let around = self.all().filter(|&figure| holds(figure, point));
            let around = around.min_by(|&a, &b| survey.figures[a].area().total_cmp(&survey.figures[b].area()))?;
            self.all().all(|other| other == around || !holds(around, survey.figures[other].point())).then_some(around)
        })
    }

    /// The figures of a ruling that still have the role that it gave them, as the user has said nothing of them.
    pub fn unsaid(&self, ruling: &Ruling) -> Vec<usize> {
        let is_open =
            |&figure: &usize| self.said[figure].is_none() && (ruling.is_taken || self.role(figure) == Role::Cut);
        ruling.claim.figures.iter().copied().filter(is_open).collect()
    }
}
