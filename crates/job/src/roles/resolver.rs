//! Decides each claim by its evidence, and by what it would cost to be wrong.
//!
//! | The claim is about | It is taken with | And else |
//! |---|---|---|
//! | Lines alone, and nothing speaks against it | One kind of evidence | |
//! | A closed outline, or something speaks against it | Two kinds | The outlines are cut, and the user is asked |
//!
//! A claim that is taken is an assumption, and a warning too if something speaks against it. One that is only asked is
//! a warning, unless it has no evidence at all.

use arcwise_drawing::{Reason, Role};
use smallvec::SmallVec;

use super::survey::Survey;
use super::words::Kind;

/// Kinds of evidence, each independent of the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    /// The file says so in a way that has no other meaning, such as a layer that is called just `ENGRAVE`. It is enough.
    Stated,
    /// A word in a layer's name.
    Name,
    Shape,
    /// A colour, a fill or the width of a stroke.
    Paint,
    /// What it lies on or beside.
    Place,
    Size,
    /// It is text, or the drawing's text tells.
    Text,
}

/// What a guess says of some figures.
pub struct Claim {
    pub figures: Vec<usize>,
    pub role: Role,
    pub reason: Reason,
    /// By which the user can choose them, whatever is decided.
    pub kind: Option<Kind>,
    signs: SmallVec<[Sign; 4]>,
    is_contested: bool,
}

impl Claim {
    pub fn mark(figures: Vec<usize>, reason: Reason) -> Self {
        Self { figures, role: Role::Mark, reason, kind: None, signs: SmallVec::new(), is_contested: false }
    }

    pub fn skip(figures: Vec<usize>, reason: Reason, kind: Kind) -> Self {
        Self { role: Role::Skip, kind: Some(kind), ..Self::mark(figures, reason) }
    }

    pub fn by(self, sign: Sign) -> Self {
        self.by_if(sign, true)
    }

    pub fn by_if(mut self, sign: Sign, is_there: bool) -> Self {
        self.signs.extend((is_there && !self.signs.contains(&sign)).then_some(sign));
        self
    }

    pub fn contested_if(self, is_contested: bool) -> Self {
        Self { is_contested, ..self }
    }

    pub fn of_kind(self, kind: Kind) -> Self {
        Self { kind: Some(kind), ..self }
    }
}

pub struct Ruling {
    pub claim: Claim,
    pub is_taken: bool,
    pub is_doubtful: bool,
}

/// The roles of a survey's figures, as far as they have been decided. All others are cuts.
pub struct Decided {
    pub roles: Vec<Role>,
    pub kinds: Vec<SmallVec<[Kind; 2]>>,
    pub rulings: Vec<Ruling>,
}

/// What a guess gets to see.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub survey: &'a Survey,
    decided: &'a Decided,
}

impl Scene<'_> {
    /// The figures that no claim has taken, in order.
    pub fn cuts(&self) -> Vec<usize> {
        (0..self.survey.figures.len()).filter(|&figure| self.decided.roles[figure] == Role::Cut).collect()
    }

    /// The same without what may be the sheet, in which all parts would lie.
    pub fn cuts_on_sheet(&self) -> Vec<usize> {
        self.cuts().into_iter().filter(|&figure| !self.is_kind(figure, Kind::Frame)).collect()
    }

    pub fn is_kind(&self, figure: usize, kind: Kind) -> bool {
        self.decided.kinds[figure].contains(&kind)
    }

    pub fn taken_for(&self, reason: Reason) -> Vec<usize> {
        let taken = self.decided.rulings.iter().filter(|ruling| ruling.is_taken && ruling.claim.reason == reason);
        taken.flat_map(|ruling| &ruling.claim.figures).copied().collect()
    }
}

/// The first claim that is taken keeps a figure, so the `guesses` come in the order of their certainty.
pub fn resolve(survey: &Survey, guesses: &[fn(Scene) -> Vec<Claim>]) -> Decided {
    let count = survey.figures.len();
    let mut decided =
        Decided { roles: vec![Role::Cut; count], kinds: vec![SmallVec::new(); count], rulings: Vec::new() };
    for guess in guesses {
        for mut claim in guess(Scene { survey, decided: &decided }) {
            claim.figures.retain(|&figure| decided.roles[figure] == Role::Cut);
            let ruling = weigh(survey, claim);
            for &figure in &ruling.claim.figures {
                decided.kinds[figure].extend(ruling.claim.kind);
                decided.roles[figure] = if ruling.is_taken { ruling.claim.role } else { Role::Cut };
            }
            decided.rulings.extend((!ruling.claim.figures.is_empty()).then_some(ruling));
        }
    }
    decided
}

fn weigh(survey: &Survey, claim: Claim) -> Ruling {
    let is_grave = claim.figures.iter().any(|&figure| survey.figures[figure].is_closed());
    let needed = if is_grave || claim.is_contested { 2 } else { 1 };
    let is_taken = claim.signs.len() >= needed || claim.signs.contains(&Sign::Stated);
    let is_doubtful = if is_taken { claim.is_contested } else { !claim.signs.is_empty() };
    Ruling { claim, is_taken, is_doubtful }
}
