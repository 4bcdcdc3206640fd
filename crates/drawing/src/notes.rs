//! Findings, warnings and counts, gathered while a drawing is worked on.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Affine;

use super::finding::{Finding, rounded_point};
use crate::error::Error;
use crate::kinds::{FindingKind, Severity};

/// Beyond this, further warnings are only counted.
const MOST_WARNINGS: usize = 200;
const OTHER_FONT: &str = "install the font, or outline the text in your editor";

/// What the user is to be told about a drawing.
#[derive(Default)]
pub struct Notes {
    /// Entities or elements read as outlines, by name.
    pub read: BTreeMap<String, usize>,
    pub left_out: BTreeMap<String, usize>,
    pub findings: Vec<Finding>,
    /// The names of the fonts that text asks for in vain.
    pub missing_fonts: BTreeSet<String>,
    /// Each distinct warning, and how often it was given.
    warnings: Vec<(String, usize)>,
    unlisted: usize,
}

impl Notes {
    pub fn count_read(&mut self, name: &str, count: usize) {
        add(&mut self.read, name, count);
    }

    pub fn leave_out(&mut self, name: &str, count: usize) {
        add(&mut self.left_out, name, count);
    }

    /// Says that the outlines may not be what the picture shows. That is a warning, and a finding too.
    pub fn doubt(&mut self, warning: impl AsRef<str>) {
        let hint = "the outlines may not be all that the picture shows; look at the preview";
        self.warn_with(Finding::new(FindingKind::Unread, Severity::Warning, hint), warning);
    }

    /// The same for text that could not be outlined.
    pub fn doubt_text(&mut self, warning: impl AsRef<str>) {
        self.warn_with(text_finding("the text is missing from the part; outline it in your editor"), warning);
    }

    /// The same for text that was outlined in another font.
    pub fn doubt_font(&mut self, warning: impl AsRef<str>) {
        self.warn_with(text_finding(OTHER_FONT), warning);
    }

    /// A warning that bears on the part, and so has to reach the verdict.
    pub fn warn_with(&mut self, finding: Finding, warning: impl AsRef<str>) {
        let known = self.warnings.len();
        self.warn(&warning);
        let is_first_of_kind = || self.findings.iter().all(|other| other.kind != finding.kind);
        if self.warnings.len() > known || (known == MOST_WARNINGS && is_first_of_kind()) {
            self.findings.push(finding.detailed(printable(warning.as_ref())));
        }
    }

    /// Takes findings back, with the warnings that said the same.
    pub fn retract(&mut self, is_void: impl Fn(&Finding) -> bool) {
        let details: Vec<String> =
            self.findings.extract_if(.., |finding| is_void(finding)).filter_map(|finding| finding.detail).collect();
        self.warnings.retain(|(warning, _)| !details.contains(warning));
    }

    /// Another font spoils no part if its letters are only marked, or left out.
    pub fn excuse_fonts(&mut self) {
        for finding in self.findings.iter_mut().filter(|finding| finding.hint == OTHER_FONT) {
            finding.severity = Severity::Note;
        }
    }

    pub fn move_findings(&mut self, map: Affine) {
        for finding in &mut self.findings {
            finding.at = rounded_point(map * finding.point());
        }
    }

    /// Something to know that does not put the part in doubt.
    pub fn warn(&mut self, warning: impl AsRef<str>) {
        let warning = warning.as_ref();
        if let Some((_, count)) = self.warnings.iter_mut().find(|(known, _)| known == warning) {
            *count += 1;
        } else if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push((warning.into(), 1));
        } else {
            self.unlisted += 1;
        }
    }

    /// Fails with `error`, or records it if broken things are to be skipped. Finding an error's line takes a pass over
    /// the file, so it is only made if it will be shown.
    pub fn fail_or_skip(&mut self, skips: bool, error: impl FnOnce() -> Error) -> Result<(), Error> {
        if !skips {
            return Err(error());
        }
        if self.warnings.len() < MOST_WARNINGS {
            self.doubt(format!("skipped {}", error()));
        } else if self.left_out.contains_key("invalid") {
            self.unlisted += 1;
        } else {
            self.doubt("invalid entities were skipped");
        }
        self.leave_out("invalid", 1);
        Ok(())
    }

    pub fn warnings(&self) -> Vec<String> {
        let sentence = |(warning, count): &(String, usize)| match count {
            1 => printable(warning),
            _ => format!("{} ({count} times)", printable(warning)),
        };
        let rest = (self.unlisted > 0).then(|| format!("and {} more", counted(self.unlisted, "warning")));
        self.warnings.iter().map(sentence).chain(rest).collect()
    }
}

fn text_finding(hint: &'static str) -> Finding {
    Finding::new(FindingKind::Text, Severity::Warning, hint).fixed_by(&["--text", "skip"])
}

fn add(counts: &mut BTreeMap<String, usize>, name: &str, count: usize) {
    match counts.get_mut(name) {
        Some(total) => *total += count,
        None if count > 0 => drop(counts.insert(name.into(), count)),
        None => {}
    }
}

/// "1 arc", "2 arcs".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` with everything escaped that could steer a terminal or reorder what it shows.
pub fn printable(text: &str) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().fold(String::new(), |mut safe, c| {
        if is_unsafe(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
        safe
    })
}
