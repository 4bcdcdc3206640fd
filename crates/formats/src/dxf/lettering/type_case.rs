//! The faces and words that a drawing has used, so that each is made once.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use arcwise_drawing::Notes;

use crate::fonts::{Face, Typeface, Word};

/// By their letters.
type Words = HashMap<String, Rc<Word>>;

#[derive(Default)]
pub struct TypeCase {
    faces: HashMap<Rc<Typeface>, (Face, Words)>,
}

impl TypeCase {
    pub fn word(&mut self, letters: &str, typeface: &Rc<Typeface>, notes: &mut Notes) -> Result<Rc<Word>, String> {
        let (face, words) = match self.faces.entry(typeface.clone()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert((Face::find(typeface, notes)?, HashMap::new())),
        };
        if let Some(word) = words.get(letters) {
            return Ok(word.clone());
        }
        let word = Rc::new(face.set(letters, notes)?);
        words.insert(letters.into(), word.clone());
        Ok(word)
    }

    /// The advance of a space, in capital heights. Alone, it would give nothing to measure.
    pub fn space(&mut self, typeface: &Rc<Typeface>, notes: &mut Notes) -> Result<f64, String> {
        Ok(self.word("H H", typeface, notes)?.advance - 2.0 * self.word("H", typeface, notes)?.advance)
    }

    /// How far letters reach below the baseline, in capital heights.
    pub fn descent(&mut self, typeface: &Rc<Typeface>, notes: &mut Notes) -> Result<f64, String> {
        Ok(self.word("p", typeface, notes)?.ink().map_or(0.0, |ink| -ink.y0))
    }
}
