use std::collections::BTreeSet;

use globset::{GlobBuilder, GlobMatcher};

use crate::drawing::{Drawing, printable};
use crate::{Error, Options};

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

/// Drops and counts what is on the layers that the options do not ask for.
pub fn select_layers(drawing: &mut Drawing, options: &Options) -> Result<(), Error> {
    let (wanted, skipped) = (Pattern::list(&options.layers), Pattern::list(&options.skip_layers));
    let names: BTreeSet<&str> = drawing.styles.iter().map(|style| style.layer.as_str()).collect();
    let is_unused = |pattern: &&Pattern| !names.iter().any(|name| pattern.matches(name));
    if !wanted.is_empty() && wanted.iter().filter(is_unused).count() == wanted.len() {
        let listed: Vec<&str> = names.iter().take(20).copied().collect();
        let cause =
            format!("no layer matches \"{}\"; the drawing has: {}", options.layers.join(","), listed.join(", "));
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
    let mut keep = |style: u32| {
        if !is_kept[style as usize] {
            drawing.notes.leave_out(&format!("layer {}", drawing.styles[style].layer), 1);
        }
        is_kept[style as usize]
    };
    drawing.contours.retain(|contour| keep(contour.style));
    drawing.labels.retain(|label| keep(label.style));
    Ok(())
}
