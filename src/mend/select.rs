//! Which of a drawing's outlines are worked on, and at what size.

use std::collections::{BTreeMap, BTreeSet};

use globset::{GlobBuilder, GlobMatcher};

use super::fills::drop_background;
use super::perforate::perforate;
use crate::drawing::{Drawing, Finding, Style, StyleId, Unread, printable};
use crate::error::Error;
use crate::options::{Dashes, FindingKind, Severity};

const MARK_WORDS: &str = "bend bends bending engrave engraves engraved engraving engravings etch etched etching \
    mark marks marked marking markings score scores scored scoring";

/// A layer's name, or a glob. Like CAD programs, it ignores letter case.
struct Pattern<'a> {
    text: &'a str,
    glob: Option<GlobMatcher>,
}

impl<'a> Pattern<'a> {
    fn list(texts: &'a [String]) -> Vec<Self> {
        let glob = |text| GlobBuilder::new(text).case_insensitive(true).build().ok().map(|glob| glob.compile_matcher());
        texts.iter().map(|text| Self { text, glob: glob(text) }).collect()
    }

    fn matches(&self, layer: &str) -> bool {
        layer.to_lowercase() == self.text.to_lowercase() || self.glob.as_ref().is_some_and(|glob| glob.is_match(layer))
    }
}

#[derive(Clone, Debug)]
pub struct Selection {
    /// Names or globs of layers. None wanted means all.
    pub wanted: Vec<String>,
    pub skipped: Vec<String>,
    /// The layers of marks; None means those with one of `MARK_WORDS` in their name.
    pub marked: Option<Vec<String>>,
    /// Whether the background is left out, and so are layers that never print, unless they are wanted by name.
    pub is_for_cutting: bool,
    pub width: Option<f64>,
    pub dashes: Dashes,
    pub tolerance: f64,
}

impl Selection {
    pub fn changes_nothing(&self) -> bool {
        self.wanted.is_empty()
            && self.skipped.is_empty()
            && !self.is_for_cutting
            && self.width.is_none()
            && self.dashes == Dashes::Keep
    }

    pub fn apply(&self, drawing: &mut Drawing) -> Result<(), Error> {
        self.keep_layers(drawing)?;
        if let Some((_, error)) = drawing.broken.drain(..).next() {
            return Err(error);
        }
        let mut unread = BTreeMap::new();
        for Unread { kind, .. } in &drawing.unread {
            *unread.entry(kind).or_insert(0) += 1;
        }
        for (kind, count) in unread {
            drawing
                .notes
                .warn(format!("{count} {kind} can be seen in the drawing, but arcwise does not read that as outlines"));
        }
        self.find_marks(drawing);
        if self.is_for_cutting {
            drop_background(drawing);
        }
        if let Some(width) = self.width {
            drawing.scale_to_width(width)?;
        }
        if self.dashes == Dashes::Cut {
            perforate(drawing, self.tolerance)?;
        }
        Ok(())
    }

    fn find_marks(&self, drawing: &mut Drawing) {
        let patterns = self.marked.as_deref().map(Pattern::list);
        for pattern in patterns.iter().flatten() {
            if !drawing.styles.iter().any(|style| pattern.matches(&style.layer)) {
                let finding =
                    Finding::new(FindingKind::Engraving, Severity::Warning, "what it meant would be cut through");
                drawing.notes.warn_with(
                    finding,
                    format!("no layer matches \"{}\", so --mark makes no marks of it", pattern.text),
                );
            }
        }
        drawing.styles.change_all(|_, style| {
            style.is_on_mark_layer = match &patterns {
                Some(patterns) => patterns.iter().any(|pattern| pattern.matches(&style.layer)),
                None => has_mark_word(&style.layer),
            }
        });
    }

    /// Drops and counts what is on the other layers.
    fn keep_layers(&self, drawing: &mut Drawing) -> Result<(), Error> {
        let (wanted, skipped) = (Pattern::list(&self.wanted), Pattern::list(&self.skipped));
        let names: BTreeSet<&str> = drawing.styles.iter().map(|style| style.layer.as_str()).collect();
        let is_unused = |pattern: &&Pattern| !names.iter().any(|name| pattern.matches(name));
        if !wanted.is_empty() && wanted.iter().filter(is_unused).count() == wanted.len() {
            let listed: Vec<&str> = names.iter().take(20).copied().collect();
            let cause =
                format!("no layer matches \"{}\"; the drawing has: {}", self.wanted.join(","), listed.join(", "));
            return Err(Error::InvalidOption(printable(&cause)));
        }
        for pattern in wanted.iter().chain(&skipped).filter(is_unused) {
            drawing.notes.warn(format!("no layer matches \"{}\"", pattern.text));
        }
        let any = |patterns: &[Pattern], layer: &str| patterns.iter().any(|pattern| pattern.matches(layer));
        let reason_to_drop = |style: &Style| {
            let is_named = wanted.iter().any(|pattern| pattern.text.to_lowercase() == style.layer.to_lowercase());
            if !(wanted.is_empty() || any(&wanted, &style.layer)) || any(&skipped, &style.layer) {
                Some(format!("layer {}", style.layer))
            } else if self.is_for_cutting && !style.is_printed && !is_named {
                Some(format!("layer {} (never printed)", style.layer))
            } else {
                None
            }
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
        Ok(())
    }
}

/// Words are parted by anything but letters, and by a capital after a small letter, as in `BendLines`.
fn has_mark_word(layer: &str) -> bool {
    let letters: Vec<char> = layer.chars().collect();
    let is_one_word =
        |a: &char, b: &char| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase());
    let mut words = letters.chunk_by(is_one_word).map(|word| word.iter().collect::<String>().to_lowercase());
    words.any(|word| MARK_WORDS.split_whitespace().any(|known| known == word))
}
