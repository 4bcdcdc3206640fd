//! What a build without fonts has in their place.

use arcwise_drawing::Notes;

use super::typeface::{Typeface, Word};

pub const NO_FONTS: &str = "this build has no fonts, as it lacks the feature `text`";

pub enum Face {}

impl Face {
    pub fn find(_: &Typeface, _: &mut Notes) -> Result<Self, String> {
        Err(NO_FONTS.into())
    }

    pub fn set(&self, _: &str, _: &mut Notes) -> Result<Word, String> {
        match *self {}
    }
}
