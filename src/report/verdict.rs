//! The findings as a whole: their order, their verdict, and their text for a person.

use std::collections::BTreeSet;
use std::fmt;

use arcwise_drawing::{Drawing, counted, printable, rounded_point};
use kurbo::Point;
use serde::Serialize;

use super::finding::Finding;
use super::size::Speech;
use super::wording::finding;
use crate::options::{FindingKind, Severity};

/// How many places of one kind and layer the summary lists, how many layers, and how many details and fixes.
const LISTED_PLACES: usize = 3;
const LISTED_LAYERS: usize = 4;
const LISTED_REMARKS: usize = 3;
/// Crossings can outnumber the paths by far. No more than this are listed.
const MOST_CROSSINGS: usize = 1000;

/// So many assumptions are named in a verdict.
const NAMED_PREMISES: usize = 4;
/// The summary shows no longer fix.
const LONGEST_FIX: usize = 160;

/// All that was found in a drawing, in order.
#[derive(Default)]
pub struct Findings {
    pub list: Vec<Finding>,
    /// How many more crossings were found than are listed.
    pub unlisted: usize,
}

/// What a drawing's notes have to tell, whether or not there is a verdict.
#[derive(Clone, Debug)]
pub struct Warnings {
    /// Those that are findings too come first.
    pub all: Vec<String>,
    /// How many those are.
    pub found: usize,
}

impl Warnings {
    pub fn of(drawing: &Drawing, speech: Speech) -> Self {
        let findings = drawing.notes.found.iter().map(|found| finding(found, drawing.from_places, speech));
        let mut seen = BTreeSet::new();
        let details = findings.filter(|finding| finding.is_told).filter_map(|finding| finding.detail);
        let mut all: Vec<String> = details.filter(|detail| seen.insert(detail.clone())).collect();
        let found = all.len();
        all.extend(drawing.notes.remarks.iter().map(|(remark, count)| match count {
            1 => printable(remark),
            _ => format!("{} ({count} times)", printable(remark)),
        }));
        all.extend(
            (drawing.notes.unlisted > 0).then(|| format!("and {} more", counted(drawing.notes.unlisted, "warning"))),
        );
        Self { all, found }
    }
}

impl Findings {
    /// Those of a drawing's notes. What is about the whole file is pinned at its `center`.
    pub fn of(drawing: &Drawing, center: Point, ignored: &[FindingKind], speech: Speech) -> Self {
        let all = drawing.notes.found.iter().map(|found| finding(found, drawing.from_places, speech));
        let (mut crossings, mut list): (Vec<Finding>, Vec<Finding>) =
            all.partition(|finding| finding.kind == FindingKind::Crossing);
        crossings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        let unlisted = crossings.len().saturating_sub(MOST_CROSSINGS);
        list.extend(crossings.into_iter().take(MOST_CROSSINGS));
        for finding in &mut list {
            finding.ignored = ignored.contains(&finding.kind);
            if finding.layer.is_empty() {
                finding.at = rounded_point(center);
            }
        }
        let by_place = |a: &Finding, b: &Finding| a.at[0].total_cmp(&b.at[0]).then(a.at[1].total_cmp(&b.at[1]));
        // What may well be right is the last thing to try.
        let key = |own: &Finding| (own.severity == Severity::Note && (own.assumed || own.is_account), rank(own.kind));
        list.sort_by(|a, b| (key(a), &a.layer).cmp(&(key(b), &b.layer)).then_with(|| by_place(a, b)));
        Self { list, unlisted }
    }

    pub fn remark(&self) -> Option<String> {
        let all = MOST_CROSSINGS + self.unlisted;
        (self.unlisted > 0).then(|| format!("there are at least {all} crossings, of which {MOST_CROSSINGS} are listed"))
    }
}

/// What the drawing means comes before its faults, which may go once that is settled.
fn rank(kind: FindingKind) -> (usize, FindingKind) {
    let first = [
        FindingKind::Units,
        FindingKind::Frame,
        FindingKind::Engraving,
        FindingKind::Colors,
        FindingKind::OffPage,
        FindingKind::Annotation,
    ];
    (first.iter().position(|&other| other == kind).unwrap_or(first.len()), kind)
}

/// Whether a job can be cut. A worse one compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// A careful operator would press start.
    Ready,
    /// There is a warning.
    Look,
    /// There is an error.
    NotReady,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

pub fn verdict_of(findings: &[Finding]) -> Verdict {
    match findings.iter().filter(|finding| !finding.ignored).map(|finding| finding.severity).max() {
        Some(Severity::Error) => Verdict::NotReady,
        Some(Severity::Warning) => Verdict::Look,
        _ => Verdict::Ready,
    }
}

/// The findings of each severity and kind, the worst first.
pub fn grouped(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let key = |finding: &Finding| (finding.ignored, std::cmp::Reverse(finding.severity), rank(finding.kind));
    let mut sorted: Vec<&Finding> = findings.iter().collect();
    sorted.sort_by_cached_key(|finding| key(finding));
    sorted.chunk_by(|a, b| key(a) == key(b)).map(<[_]>::to_vec).collect()
}

/// What the job assumes, each once.
pub fn premises(findings: &[Finding]) -> Vec<String> {
    let mut seen = BTreeSet::new();
    findings
        .iter()
        .filter_map(|finding| finding.assumption.as_ref())
        .filter(|&premise| seen.insert(premise))
        .cloned()
        .collect()
}

/// A green verdict names all that it rests on.
fn ready(findings: &[Finding]) -> String {
    let mut named = premises(findings);
    if named.len() > NAMED_PREMISES {
        let rest = named.split_off(NAMED_PREMISES - 1).len();
        named.push(format!("{rest} more assumptions hold"));
    }
    let condition = match &named[..] {
        [] => String::new(),
        [only] => format!(", if {only}"),
        [others @ .., last] => format!(", if {} and {last}", others.join(", ")),
    };
    let ignored: BTreeSet<String> = findings.iter().filter(|own| own.ignored).map(|own| own.kind.to_string()).collect();
    let aside =
        if ignored.is_empty() { String::new() } else { format!("; ignored: {}", Vec::from_iter(ignored).join(", ")) };
    format!("ready to cut{condition}{aside}")
}

/// Whether the drawing can be cut, in a few words.
pub fn verdict(findings: &[Finding]) -> String {
    let count = |severity: Severity| findings.iter().filter(|finding| finding.reaches(severity)).count();
    let errors = count(Severity::Error);
    let warnings = count(Severity::Warning) - errors;
    let mended = match findings.iter().filter(|own| own.job_mends && own.reaches(Severity::Error)).count() {
        0 => String::new(),
        all if all == errors => "; a job made with --cut-ready has none of these errors".into(),
        some => format!("; --cut-ready mends {some} of the errors"),
    };
    match (errors, warnings) {
        (0, 0) if findings.is_empty() => "ready to cut; nothing found".into(),
        (0, 0) => ready(findings),
        (0, _) => format!("look before you cut: {}", counted(warnings, "warning")),
        (_, 0) => format!("not ready to cut: {}{mended}", counted(errors, "error")),
        _ => format!("not ready to cut: {}, {}{mended}", counted(errors, "error"), counted(warnings, "warning")),
    }
}

/// The text for a person.
pub struct Summary<'a> {
    /// Each has its label in the first columns.
    pub lines: Vec<String>,
    /// None if none were looked for.
    pub findings: Option<&'a [Finding]>,
    pub speech: Speech,
    pub names_flags: bool,
}

impl Summary<'_> {
    /// A message as its reader can use it.
    pub fn said(&self, message: &str) -> String {
        if self.names_flags { message.into() } else { without_flags(message) }
    }
}

/// Without the clauses that name a flag.
pub fn without_flags(message: &str) -> String {
    let names_flag = |clause: &&str| clause.split([' ', '(']).any(|word| word.starts_with("--"));
    let message = message.replace("from --units", "as chosen").replace("from --dpi", "as chosen");
    let message = message.replace("from $INSUNITS", "as the file says");
    Vec::from_iter(message.split("; ").filter(|clause| !names_flag(clause))).join("; ")
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let findings = self.findings.map(|findings| finding_lines(findings, self.speech));
        out.write_str(&[self.lines.clone(), findings.unwrap_or_default()].concat().join("\n"))
    }
}

/// The lines for the `warnings`. Beside a verdict, so many of them are `found`, and shown as findings.
pub fn warning_lines(warnings: &[String], found: Option<usize>) -> Vec<String> {
    let label = if found.is_some() { "note" } else { "warning" };
    warnings.iter().skip(found.unwrap_or(0)).map(|warning| format!("{label:10} {warning}")).collect()
}

/// The words of a fix, as a shell takes them.
fn quoted(words: &[String]) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.' | ':' | '/' | ',');
    let quote = |word: &String| match word {
        _ if word.chars().all(is_plain) => word.clone(),
        _ if !word.contains(['"', '$', '`', '\\', '!']) => format!("\"{word}\""),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    };
    let all = printable(&words.iter().map(quote).collect::<Vec<_>>().join(" "));
    if all.len() <= LONGEST_FIX { all } else { format!("{} with a long list, which --json has", words[0]) }
}

/// What is wrong and where, and the verdict.
fn finding_lines(findings: &[Finding], speech: Speech) -> Vec<String> {
    let mut lines = Vec::new();
    let place =
        |own: &&Finding| own.place(speech) + &own.word.as_ref().map(|word| format!(" is {word}")).unwrap_or_default();
    let mut groups = grouped(findings);
    groups.iter_mut().for_each(|group| group.sort_by_key(|finding| finding.hint));
    for group in groups.iter().flat_map(|group| group.chunk_by(|a, b| a.hint == b.hint)) {
        let label = if group[0].ignored { "ignored".into() } else { group[0].severity.to_string() };
        lines.push(format!("{label:10} {} × {}: {}", group.len(), group[0].kind, group[0].hint));
        let details: BTreeSet<&str> = group.iter().filter_map(|finding| finding.detail.as_deref()).collect();
        lines.extend(details.iter().take(LISTED_REMARKS).map(|detail| format!("{:12} {detail}", "")));
        if details.len() > LISTED_REMARKS {
            lines.push(format!("{:12} and {} more", "", details.len() - LISTED_REMARKS));
        }
        let layers: Vec<&[&Finding]> =
            group.chunk_by(|a, b| a.layer == b.layer).filter(|layer| !layer[0].layer.is_empty()).collect();
        for layer in layers.iter().take(LISTED_LAYERS) {
            let mut places: Vec<String> = layer.iter().take(LISTED_PLACES).map(place).collect();
            if layer.len() > LISTED_PLACES {
                places.push(format!("and {} more", layer.len() - LISTED_PLACES));
            }
            lines.push(format!("{:12} on layer {}: {}", "", printable(&layer[0].layer), places.join(", ")));
        }
        if layers.len() > LISTED_LAYERS {
            lines.push(format!("{:12} and on {}", "", counted(layers.len() - LISTED_LAYERS, "more layer")));
        }
        let fixes: BTreeSet<&[String]> = group.iter().filter_map(|finding| finding.fix.as_deref()).collect();
        lines.extend(
            group.iter().all(|own| own.job_mends).then(|| format!("{:12} --cut-ready mends this by itself", "")),
        );
        lines.extend(fixes.iter().take(LISTED_REMARKS).map(|fix| format!("{:12} fix: {}", "", quoted(fix))));
    }
    lines.push(format!("verdict    {}", verdict(findings)));
    lines
}
