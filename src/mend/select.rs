//! Chooses layers by name.

use std::collections::BTreeSet;

use globset::{GlobBuilder, GlobMatcher};

use crate::drawing::{Drawing, StyleId, printable};
use crate::error::Error;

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

/// Names or globs. No `wanted` ones means all.
#[derive(Clone, Debug)]
pub struct LayerFilter {
    pub wanted: Vec<String>,
    pub skipped: Vec<String>,
}

impl LayerFilter {
    pub fn keeps_all(&self) -> bool {
        self.wanted.is_empty() && self.skipped.is_empty()
    }

    /// Drops and counts what is on the other layers.
    pub fn apply(&self, drawing: &mut Drawing) -> Result<(), Error> {
        if self.keeps_all() {
            return Ok(());
        }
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
        let is_kept: Vec<bool> = drawing
            .styles
            .iter()
            .map(|style| (wanted.is_empty() || any(&wanted, &style.layer)) && !any(&skipped, &style.layer))
            .collect();
        let mut keep = |style: StyleId| {
            if !is_kept[style.index()] {
                drawing.notes.leave_out(&format!("layer {}", drawing.styles[style].layer), 1);
            }
            is_kept[style.index()]
        };
        drawing.contours.retain(|contour| keep(contour.style));
        drawing.labels.retain(|label| keep(label.style));
        Ok(())
    }
}
