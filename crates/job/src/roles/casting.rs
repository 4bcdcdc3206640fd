//! The role of each figure while it is being worked out. What the user says beats every guess.

use arcwise_drawing::{Finding, Role};
use smallvec::SmallVec;

use super::survey::Survey;
use super::words::{Choice, Kind, Word};

#[derive(Clone)]
struct Cast {
    kinds: SmallVec<[Kind; 2]>,
    /// The last of the user's words that chooses it.
    word: Option<usize>,
    guessed: Role,
}

pub struct Casting<'a> {
    pub survey: &'a Survey<'a>,
    words: &'a [Word],
    casts: Vec<Cast>,
    /// Whether a guess may make marks, which `--mark none` turns off.
    pub guesses_marks: bool,
    pub findings: Vec<Finding>,
}

impl<'a> Casting<'a> {
    /// Dashed figures start as marks if `dashes_are_marks`, and all others as cuts.
    pub fn new(survey: &'a Survey<'a>, words: &'a [Word], dashes_are_marks: bool, guesses_marks: bool) -> Self {
        let by_style: Vec<Option<usize>> =
            survey.drawing.styles.iter().map(|style| words.iter().rposition(|word| word.chooses(style))).collect();
        let cast = |figure: usize| Cast {
            kinds: SmallVec::new(),
            word: by_style[survey.figures[figure].style.index()],
            guessed: if dashes_are_marks && survey.style(figure).dashes.is_some() { Role::Mark } else { Role::Cut },
        };
        let mut casts: Vec<Cast> = (0..survey.figures.len()).map(cast).collect();
        for (position, word) in words.iter().enumerate() {
            if let Choice::At(point) = word.choice
                && let Some(figure) = survey.nearest(point)
            {
                casts[figure].word = casts[figure].word.max(Some(position));
            }
        }
        Self { survey, words, casts, guesses_marks, findings: Vec::new() }
    }

    /// The role that the user has given a figure.
    pub fn said(&self, figure: usize) -> Option<Role> {
        Some(self.words[self.casts[figure].word?].role)
    }

    pub fn role(&self, figure: usize) -> Role {
        self.said(figure).unwrap_or(self.casts[figure].guessed)
    }

    pub fn is_kind(&self, figure: usize, kind: Kind) -> bool {
        self.casts[figure].kinds.contains(&kind)
    }

    /// The figures that are cut so far.
    pub fn cuts(&self) -> Vec<usize> {
        (0..self.casts.len()).filter(|&figure| self.role(figure) == Role::Cut).collect()
    }

    /// The figures that no guess has made anything but cuts, and that are no frame or annotation.
    pub fn unguessed(&self) -> Vec<usize> {
        let is_plain = |cast: &Cast| cast.guessed == Role::Cut && cast.kinds.iter().all(|&kind| kind == Kind::OffPage);
        (0..self.casts.len()).filter(|&figure| is_plain(&self.casts[figure])).collect()
    }

    /// Takes figures for a kind, so that the user's word for it chooses them.
    pub fn take_for(&mut self, figures: &[usize], kind: Kind) {
        let word = self.words.iter().rposition(|word| matches!(word.choice, Choice::Kind(own) if own == kind));
        for &figure in figures {
            self.casts[figure].kinds.push(kind);
            self.casts[figure].word = self.casts[figure].word.max(word);
        }
    }

    /// Gives a role to those of the figures of which the user says nothing, and raises the finding at the first.
    /// With the role `Cut`, it only asks.
    pub fn guess(&mut self, figures: &[usize], role: Role, finding: Option<Finding>) {
        let open: Vec<usize> = figures.iter().copied().filter(|&figure| self.said(figure).is_none()).collect();
        let Some(&first) = open.first().filter(|_| role != Role::Mark || self.guesses_marks) else { return };
        for figure in open {
            self.casts[figure].guessed = role;
        }
        let layer = &self.survey.style(first).layer;
        self.findings.extend(finding.map(|finding| finding.placed(self.survey.figures[first].point(), layer)));
    }
}
