//! Which of a file's layers make the drawing. That is settled before any guess is made.

use std::collections::BTreeSet;

use arcwise_drawing::{Drawing, Error, Observation, Style, StyleId, Trouble, printable};

use super::unmatched::unmatched;
use super::words::{Word, layer_word};

/// What `--layers` and `--skip-layers` say. None wanted means all.
#[derive(Clone, Debug, Default)]
pub struct LayerChoice {
    pub wanted: Vec<Word<&'static str>>,
    pub skipped: Vec<Word<&'static str>>,
}

impl LayerChoice {
    pub fn keeps(&self, style: &Style) -> bool {
        let any = |words: &[Word<&str>]| words.iter().any(|word| word.chooses(style));
        (self.wanted.is_empty() || any(&self.wanted)) && !any(&self.skipped)
    }

    /// Drops and counts what is on the other layers. For cutting, it drops those that never print too, unless they are
    /// wanted by name, here or in the `words` for roles.
    pub fn apply(
        &self,
        drawing: &mut Drawing,
        words: &[Word],
        is_for_cutting: bool,
    ) -> Result<Vec<Observation>, Error> {
        let mut found = unmatched(&self.wanted, &drawing.styles, |_| true);
        if !found.is_empty() && found.len() == self.wanted.len() {
            let names: BTreeSet<&str> = drawing.styles.iter().map(|style| style.layer.as_str()).collect();
            let wanted: Vec<&str> = self.wanted.iter().map(|word| word.text.as_str()).collect();
            let listed: Vec<&str> = names.into_iter().take(20).collect();
            let cause = format!("no layer matches \"{}\"; the drawing has: {}", wanted.join(","), listed.join(", "));
            return Err(Error::InvalidOption(printable(&cause)));
        }
        found.extend(unmatched(&self.skipped, &drawing.styles, |_| true));

        let names = self.wanted.iter().map(|word| &word.choice).chain(words.iter().map(|word| &word.choice));
        let is_named =
            |style: &Style| names.clone().filter_map(|own| own.pattern()).any(|own| own.is_name_of(&style.layer));
        let is_unprinted = |style: &Style| is_for_cutting && !style.is_printed && self.keeps(style) && !is_named(style);
        let mut told = BTreeSet::new();
        for contour in drawing.contours.iter().filter(|contour| !contour.is_dot()) {
            let style = &drawing.styles[contour.style];
            if is_unprinted(style) && told.insert(&style.layer) {
                found.push(
                    Trouble::NeverPrinted { word: layer_word(&style.layer) }.at(contour.landmark(), &style.layer),
                );
            }
        }

        let reason_to_drop = |style: &Style| match is_unprinted(style) {
            true => Some(format!("layer {} (never printed)", style.layer)),
            false => (!self.keeps(style)).then(|| format!("layer {}", style.layer)),
        };
        let reasons: Vec<Option<String>> = drawing.styles.iter().map(reason_to_drop).collect();
        let mut keep = |style: StyleId| {
            if let Some(reason) = &reasons[style.index()] {
                drawing.notes.leave_out(reason, 1);
            }
            reasons[style.index()].is_none()
        };
        drawing.contours.retain(|contour| keep(contour.style));
        drawing.labels.retain(|label| keep(label.style));
        drawing.broken.retain(|&(style, _)| keep(style));
        drawing.unread.retain(|unread| reasons[unread.style.index()].is_none());
        Ok(found)
    }
}
