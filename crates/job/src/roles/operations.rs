//! Which of the user's operations apply to each outline. They change no role and no geometry.

use super::casting::Casting;
use super::words::{Choice, Word};

/// The words of one operation.
pub type OperationList = Vec<Word<&'static str>>;

/// For each figure, one bit for each of the `lists` that chooses it.
pub fn chosen(casting: &Casting, lists: &[OperationList]) -> Vec<u32> {
    let survey = casting.survey;
    let mut bits = vec![0; survey.figures.len()];
    for (position, list) in lists.iter().enumerate() {
        for word in list {
            let nearest = if let Choice::At(point) = word.choice { survey.nearest(point) } else { None };
            let by_style: Vec<bool> = survey.drawing.styles.iter().map(|style| word.chooses(style)).collect();
            for (figure, own) in bits.iter_mut().enumerate() {
                let is_chosen = by_style[survey.figures[figure].style.index()]
                    || nearest == Some(figure)
                    || matches!(word.choice, Choice::Kind(kind) if casting.is_kind(figure, kind));
                *own |= u32::from(is_chosen) << position;
            }
        }
    }
    bits
}
