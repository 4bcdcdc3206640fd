//! Which of a drawing's outlines are worked on, and at what size.

use std::collections::{BTreeMap, BTreeSet};

use arcwise_drawing::mend::{bounds_without_specks, drop_background, perforate};
use arcwise_drawing::{Drawing, Error, Role, Style, StyleId, Unread, printable};

use super::apply::RoleUse;
use super::assign::{RoleSettings, assign};
use super::words::Pattern;

#[derive(Clone, Debug)]
pub struct Selection {
    /// Names or globs of layers. None wanted means all.
    pub wanted: Vec<String>,
    pub skipped: Vec<String>,
    pub roles: RoleSettings,
    pub scale: Option<f64>,
    pub width: Option<f64>,
    /// Specks up to this diameter do not count for the width.
    pub largest_speck: Option<f64>,
    pub mirrors: bool,
}

/// What `--layers` and `--skip-layers` say.
pub struct LayerChoice {
    wanted: Vec<Pattern>,
    skipped: Vec<Pattern>,
}

impl LayerChoice {
    pub fn keeps(&self, layer: &str) -> bool {
        let any = |patterns: &[Pattern]| patterns.iter().any(|pattern| pattern.matches(layer));
        (self.wanted.is_empty() || any(&self.wanted)) && !any(&self.skipped)
    }
}

impl Selection {
    pub fn layer_choice(&self) -> LayerChoice {
        let patterns = |texts: &[String]| texts.iter().map(|text| Pattern::new(text)).collect();
        LayerChoice { wanted: patterns(&self.wanted), skipped: patterns(&self.skipped) }
    }

    /// Whether the user leaves out layers or outlines.
    pub fn drops_any(&self) -> bool {
        !self.wanted.is_empty()
            || !self.skipped.is_empty()
            || self.roles.words.iter().any(|word| word.role == Role::Skip)
    }

    /// Returns the roles of the layers and colours, for a check or a job.
    pub fn apply(&self, drawing: &mut Drawing) -> Result<Vec<RoleUse>, Error> {
        self.keep_layers(drawing)?;
        let is_skipped = |style: &Style| {
            self.roles.words.iter().rfind(|word| word.chooses(style)).is_some_and(|word| word.role == Role::Skip)
        };
        if let Some((_, error)) = drawing.broken.drain(..).find(|(style, _)| !is_skipped(&drawing.styles[*style])) {
            return Err(error);
        }
        // The guesses go by sizes on the sheet. A width has to wait for them, as what they skip does not count.
        if let Some(factor) = self.scale {
            drawing.scale_by(factor);
            drawing.scale.reason += &format!(", scaled by {factor}");
        }
        drawing.wording.is_scale_settled = self.scale.is_some() || self.width.is_some();
        if self.roles.is_for_cutting() {
            drop_background(drawing);
        }
        let mut uses = assign(drawing, &self.roles);
        drawing.sketch.mm_per_number = drawing.scale.mm_per_number * self.scale.unwrap_or(1.0);
        let mut unread = BTreeMap::new();
        for Unread { kind, .. } in &drawing.unread {
            *unread.entry(kind).or_insert(0) += 1;
        }
        for (kind, count) in unread {
            drawing
                .notes
                .warn(format!("{count} {kind} can be seen in the drawing, but arcwise does not read that as outlines"));
        }
        let factor = self.width.map_or(Ok(1.0), |width| self.scale_to_width(drawing, width))?;
        for row in &mut uses {
            row.length_mm = (row.length_mm * factor * 10.0).round() / 10.0;
        }
        // This comes after the guesses, so that both sides of a drawing get the same roles.
        if self.mirrors {
            drawing.mirror();
            drawing.notes.findings.retain(|finding| finding.fix.as_deref().is_none_or(|fix| fix != ["--mirror"]));
        }
        if !self.roles.dashes_are_marks {
            perforate(drawing, self.roles.tolerances.fit)?;
        }
        Ok(uses)
    }

    fn scale_to_width(&self, drawing: &mut Drawing, width: f64) -> Result<f64, Error> {
        let bounds = match self.largest_speck {
            Some(diameter) => {
                bounds_without_specks(drawing, diameter, width, self.roles.is_for_cutting(), self.roles.tolerances)?
            }
            None => drawing.bounds(),
        };
        drawing.scale_to_width(bounds, width)
    }

    /// Drops and counts what is on the other layers, and for cutting those that never print, unless they are named.
    fn keep_layers(&self, drawing: &mut Drawing) -> Result<(), Error> {
        let choice = self.layer_choice();
        let LayerChoice { wanted, skipped } = &choice;
        let names: BTreeSet<&str> = drawing.styles.iter().map(|style| style.layer.as_str()).collect();
        let is_unused = |pattern: &&Pattern| !names.iter().any(|name| pattern.matches(name));
        if !wanted.is_empty() && wanted.iter().filter(is_unused).count() == wanted.len() {
            let listed: Vec<&str> = names.iter().take(20).copied().collect();
            let cause =
                format!("no layer matches \"{}\"; the drawing has: {}", self.wanted.join(","), listed.join(", "));
            return Err(Error::InvalidOption(printable(&cause)));
        }
        for pattern in wanted.iter().chain(skipped).filter(is_unused) {
            drawing.notes.warn(format!("no layer matches \"{}\"", pattern.text));
        }
        let reason_to_drop = |style: &Style| {
            let is_named = wanted.iter().any(|pattern| pattern.is_name_of(&style.layer))
                || self
                    .roles
                    .words
                    .iter()
                    .filter_map(|word| word.choice.pattern())
                    .any(|pattern| pattern.is_name_of(&style.layer));
            if !choice.keeps(&style.layer) {
                Some(format!("layer {}", style.layer))
            } else if self.roles.is_for_cutting() && !style.is_printed && !is_named {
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
