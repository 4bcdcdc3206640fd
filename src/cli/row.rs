//! What `--report` says of one file.

use std::path::Path;

use super::console::shown;
use super::job::{Job, Outcome};
use crate::drawing::{Finding, counted};
use crate::formats::xml_text;
use crate::options::Severity;
use crate::report::{Inspection, Preview, Report, grouped, listed, rounded_length, verdict};

pub const COLUMNS: [&str; 19] = [
    "input",
    "output",
    "status",
    "width_mm",
    "height_mm",
    "segments",
    "arcs",
    "lines",
    "circles",
    "deviation_mm",
    "left_out",
    "warnings",
    "error",
    "verdict",
    "findings",
    "parts",
    "contours",
    "cut_length_mm",
    "travel_mm",
];

/// Rows are listed in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Failed,
    NotReady,
    Doubtful,
    #[default]
    Done,
    Skipped,
}

#[derive(Default)]
pub struct Row {
    pub rank: Rank,
    pub cells: [String; COLUMNS.len()],
    thumbnail: String,
}

/// "error: 2 crossing, 1 empty; warning: 1 units", of the findings that are at least so severe.
pub fn kinds(findings: &[Finding], least: Severity) -> String {
    let groups: Vec<_> = grouped(findings).into_iter().filter(|group| group[0].reaches(least)).collect();
    let of_severity = |alike: &[Vec<&Finding>]| {
        let counts: Vec<String> = alike.iter().map(|group| format!("{} {}", group.len(), group[0].kind)).collect();
        format!("{}: {}", alike[0][0].severity, counts.join(", "))
    };
    groups.chunk_by(|a, b| a[0].severity == b[0].severity).map(of_severity).collect::<Vec<_>>().join("; ")
}

impl Row {
    fn new(input: &Path, status: &str, rank: Rank) -> Self {
        let mut row = Self { rank, ..Self::default() };
        row.set("input", shown(input));
        row.set("status", status);
        row
    }

    pub fn failed(input: &Path, cause: &str) -> Self {
        let mut row = Self::new(input, "failed", Rank::Failed);
        row.set("error", cause);
        row
    }

    pub fn of_job(job: &Job, outcome: &Outcome, thumbnail: Option<String>) -> Self {
        let mut row = match outcome {
            Outcome::Failed(cause) => return Self::failed(&job.input, cause),
            Outcome::Skipped => Self::new(&job.input, outcome.status(), Rank::Skipped),
            Outcome::Converted(report) => Self::new(&job.input, outcome.status(), Rank::Done).with_report(report),
        };
        row.set("output", job.output.as_deref().map_or("-".into(), shown));
        Self { thumbnail: thumbnail.unwrap_or_default(), ..row }
    }

    pub fn checked(input: &Path, inspection: &Inspection, has_thumbnail: bool) -> Self {
        let mut row = Self::new(input, "checked", Rank::Done);
        row.set_common(inspection.size_mm, &inspection.warnings, Some(&inspection.findings));
        row.set("parts", inspection.parts);
        row.set("contours", inspection.contours);
        let cut_layers = inspection.layers.iter().filter(|layer| !inspection.mark_layers.contains(&layer.name));
        row.set("cut_length_mm", rounded_length(cut_layers.map(|layer| layer.cut_length_mm).sum()));
        if has_thumbnail {
            row.thumbnail = inspection.preview(Preview::Thumbnail, "");
        }
        row
    }

    fn with_report(mut self, report: &Report) -> Self {
        self.set_common(report.size_mm, &report.warnings, report.findings.as_deref());
        self.set("segments", report.segments);
        self.set("arcs", report.arcs);
        self.set("lines", report.lines);
        self.set("circles", report.circles);
        self.set("deviation_mm", report.deviation_mm);
        self.set("left_out", listed(&report.left_out));
        if let Some(job) = &report.job {
            self.set("parts", job.parts);
            self.set("contours", job.contours);
            self.set("cut_length_mm", job.cut_length_mm);
            self.set("travel_mm", job.travel_mm);
        }
        self
    }

    fn set_common(&mut self, [width, height]: [f64; 2], warnings: &[String], findings: Option<&[Finding]>) {
        self.set("width_mm", width);
        self.set("height_mm", height);
        self.set("warnings", warnings.join("; "));
        let Some(findings) = findings else { return };
        self.set("verdict", verdict(findings));
        self.set("findings", kinds(findings, Severity::Note));
        for (severity, rank) in [(Severity::Warning, Rank::Doubtful), (Severity::Error, Rank::NotReady)] {
            if findings.iter().any(|finding| finding.reaches(severity)) {
                self.rank = rank;
            }
        }
    }

    fn set(&mut self, column: &str, value: impl ToString) {
        if let Some(index) = COLUMNS.iter().position(|name| *name == column) {
            self.cells[index] = value.to_string();
        }
    }

    fn get(&self, column: &str) -> &str {
        COLUMNS.iter().position(|name| *name == column).map_or("", |index| &self.cells[index])
    }

    /// Several columns share a cell, so that the table fits a laptop's screen.
    pub fn html(&self) -> String {
        let text = |column: &str| xml_text(self.get(column));
        let count = |column: &str, noun: &str| self.get(column).parse().ok().map(|count| counted(count, noun));
        let length = |column: &str| self.get(column).parse::<f64>().ok();
        let size =
            length("width_mm").zip(length("height_mm")).map(|(width, height)| format!("{width:.1} × {height:.1} mm"));
        let work = [
            count("segments", "segment"),
            count("parts", "part"),
            count("contours", "contour"),
            length("cut_length_mm").map(|cut| format!("{cut:.0} mm of cut")),
        ];
        let left_out = Some(text("left_out")).filter(|list| !list.is_empty()).map(|list| format!("left out: {list}"));
        let notes = [text("findings"), text("warnings")].into_iter().chain(left_out).filter(|note| !note.is_empty());
        let result = ["error", "verdict", "status"].into_iter().map(text).find(|text| !text.is_empty());
        format!(
            "<tr class=\"{} {:?}\"><td>{}</td><td>{}<small>{}</small></td><td><b>{}</b>{}</td><td>{}</td><td>{}</td></tr>\n",
            text("status"),
            self.rank,
            self.thumbnail,
            text("input"),
            text("output"),
            result.unwrap_or_default(),
            notes.map(|note| format!("<small>{note}</small>")).collect::<String>(),
            size.unwrap_or_default(),
            work.into_iter().flatten().collect::<Vec<_>>().join("<br>")
        )
    }
}
