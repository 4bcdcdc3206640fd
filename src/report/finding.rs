//! One trouble at one place, in words.

use std::fmt;

use serde::Serialize;

use super::size::Speech;
use crate::options::{FindingKind, Severity};

/// One trouble at one place.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// How much it matters.
    pub severity: Severity,
    /// Where, in mm on the sheet.
    pub at: [f64; 2],
    /// The layer; empty for a finding about the whole file.
    pub layer: String,
    /// If it is about one outline, the word that chooses that for `cut`, `mark` or `skip`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word: Option<String>,
    /// For an open contour, the width of its gap, or else the distance to the nearest other open end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_mm: Option<f64>,
    /// What was seen, where the kind and the place do not tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// What mends it.
    pub hint: &'static str,
    /// The words to add to the command, if an option mends it or takes the other reading. They remove this finding.
    pub fix: Option<Vec<String>>,
    /// Whether the file does not say, and one reading was taken.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub assumed: bool,
    /// Whether `cut_ready` mends it by itself.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub job_mends: bool,
    /// Whether its kind is one of those to ignore.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignored: bool,
    /// What is assumed, as it goes on from "ready to cut, if".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumption: Option<String>,
    /// Whether its detail is one of the report's warnings too.
    #[serde(skip)]
    pub(super) is_told: bool,
    /// Whether it is a note that only says how a sound drawing was read, and so fails nothing.
    #[serde(skip)]
    pub(super) is_account: bool,
}

impl Finding {
    /// Whether it is at least this severe, and not ignored.
    pub fn reaches(&self, severity: Severity) -> bool {
        self.severity >= severity && !self.ignored
    }

    pub(crate) fn fails(&self, severity: Severity) -> bool {
        self.reaches(severity) && !(self.is_account && self.severity == Severity::Note)
    }

    pub(super) fn new(kind: FindingKind, severity: Severity, hint: &'static str) -> Self {
        Self {
            kind,
            severity,
            at: [0.0; 2],
            layer: String::new(),
            word: None,
            gap_mm: None,
            detail: None,
            hint,
            fix: None,
            assumed: false,
            job_mends: false,
            ignored: false,
            assumption: None,
            is_told: false,
            is_account: false,
        }
    }

    pub(super) fn fixed_by(self, words: &[&str]) -> Self {
        Self { fix: Some(words.iter().map(|&word| word.into()).collect()), ..self }
    }

    pub(super) fn fixed_if(self, is_possible: bool, words: &[&str]) -> Self {
        if is_possible { self.fixed_by(words) } else { self }
    }

    /// With a flag and its value, if there is one.
    pub(super) fn fixed_with(self, flag: &str, value: Option<impl ToString>) -> Self {
        Self { fix: value.map(|value| vec![flag.into(), value.to_string()]), ..self }
    }

    pub(super) fn detailed(self, detail: impl AsRef<str>) -> Self {
        Self { detail: Some(arcwise_drawing::printable(detail.as_ref())), ..self }
    }

    /// With a detail that a conversion without a verdict has to tell too.
    pub(super) fn told(self, detail: impl AsRef<str>) -> Self {
        Self { is_told: true, ..self.detailed(detail) }
    }

    pub(super) fn assuming(self, premise: impl AsRef<str>) -> Self {
        Self { assumed: true, assumption: Some(arcwise_drawing::printable(premise.as_ref())), ..self }
    }

    pub(super) fn mended_by_job_if(self, job_mends: bool) -> Self {
        Self { job_mends, ..self }
    }

    pub(super) fn accounting(self) -> Self {
        Self { is_account: true, ..self }
    }
}

impl Finding {
    /// Where it is, and how wide its gap.
    pub(super) fn place(&self, speech: Speech) -> String {
        let gap = self.gap_mm.filter(|_| self.severity > Severity::Note);
        speech.place(self.at) + &gap.map(|gap| format!(" gap {} mm", (gap * 1e4).round() / 1e4)).unwrap_or_default()
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.place(Speech::Mm))
    }
}
