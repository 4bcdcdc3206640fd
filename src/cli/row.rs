//! What `--report` says of one file.

use std::path::Path;

use arcwise_drawing::Error;

use super::console::shown;
use crate::options::Severity;
use crate::report::{
    Finding, Inspection, PartEntry, Preview, Report, grouped, listed, questions, rounded_length, total_area, verdict,
    without_flags,
};

pub const COLUMNS: [&str; 27] = [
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
    "distinct_parts",
    "area_mm2",
    "pierces",
    "mark_length_mm",
    "units",
    "assumes",
    "questions",
    "copies",
];

/// Rows are listed in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Failed,
    NotReady,
    Doubtful,
    Ready,
    /// Nothing was looked for.
    #[default]
    Done,
}

impl Rank {
    pub const ALL: [Self; 5] = [Self::Failed, Self::NotReady, Self::Doubtful, Self::Ready, Self::Done];
}

/// Both are empty for a table that shows none.
#[derive(Default)]
pub struct Pictures {
    pub thumbnail: String,
    pub page: String,
}

impl Pictures {
    pub fn new(draw: impl Fn(Preview) -> Result<String, Error>) -> Result<Self, Error> {
        Ok(Self { thumbnail: draw(Preview::Thumbnail)?, page: draw(Preview::Page)? })
    }
}

#[derive(Default)]
pub struct Row {
    pub rank: Rank,
    pub cells: [String; COLUMNS.len()],
    pub pictures: Pictures,
    /// One for each file of a split job, with the figures of one copy.
    pub parts: Vec<Row>,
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
    pub fn new(input: &Path, status: &str) -> Self {
        let mut row = Self::default();
        row.set("input", shown(input));
        row.set("status", status);
        row
    }

    pub fn failed(input: &Path, cause: &str) -> Self {
        let mut row = Self { rank: Rank::Failed, ..Self::new(input, "failed") };
        row.set("error", cause);
        row
    }

    /// None is standard output.
    pub fn with_output(mut self, output: Option<&Path>) -> Self {
        self.set("output", output.map_or("-".into(), shown));
        self
    }

    /// For a reader who has no command line.
    pub fn without_flags(mut self) -> Self {
        for column in ["warnings", "error", "units", "verdict"] {
            self.set(column, without_flags(self.get(column)));
        }
        self
    }

    /// A row that has to be looked at, whatever else it says.
    pub fn doubted(mut self, doubt: &str) -> Self {
        let warnings = [doubt, self.get("warnings")].join("; ");
        self.set("warnings", warnings.trim_end_matches("; "));
        Self { rank: self.rank.min(Rank::Doubtful), ..self }
    }

    pub fn with_inspection(mut self, inspection: &Inspection, title: &str, wants_pictures: bool) -> Self {
        self.set_common(inspection.size_mm, &inspection.warnings, Some(&inspection.findings));
        self.set_parts(inspection.parts, &inspection.part_list);
        self.set("contours", inspection.contours);
        self.set("pierces", inspection.contours - inspection.marks);
        for (column, of_marks) in [("cut_length_mm", false), ("mark_length_mm", true)] {
            let layers = inspection.layers.iter().filter(|own| inspection.mark_layers.contains(&own.name) == of_marks);
            self.set(column, rounded_length(layers.map(|layer| layer.cut_length_mm).sum()));
        }
        self.set("units", &inspection.units);
        self.set("assumes", inspection.assumes.join("; "));
        if wants_pictures {
            self.pictures = Pictures::new(|kind| Ok(inspection.preview(kind, title))).unwrap_or_default();
        }
        self
    }

    pub fn with_report(mut self, report: &Report, pictures: Pictures) -> Self {
        self.pictures = pictures;
        self.set_common(report.size_mm, &report.warnings, report.findings.as_deref());
        self.set("segments", report.segments);
        self.set("arcs", report.arcs);
        self.set("lines", report.lines);
        self.set("circles", report.circles);
        self.set("deviation_mm", report.deviation_mm);
        self.set("left_out", listed(&report.left_out));
        self.set("units", &report.units);
        self.set("assumes", report.assumes.as_deref().unwrap_or_default().join("; "));
        if let Some(job) = &report.job {
            self.set_parts(job.parts, &job.part_list);
            self.set("contours", job.contours);
            self.set("cut_length_mm", job.cut_length_mm);
            self.set("travel_mm", job.travel_mm);
            self.set("pierces", job.contours - job.marks);
            self.set("mark_length_mm", job.mark_length_mm);
            self.parts = job.part_list.iter().filter_map(|part| self.of_part(part)).collect();
        }
        self
    }

    fn of_part(&self, part: &PartEntry) -> Option<Self> {
        let mut row = Self::new(self.get("input").as_ref(), "part").with_output(Some(part.output.as_deref()?));
        row.set("width_mm", part.size_mm[0]);
        row.set("height_mm", part.size_mm[1]);
        row.set("area_mm2", part.area_mm2);
        row.set("cut_length_mm", part.cut_length_mm);
        row.set("pierces", part.pierces);
        row.set("mark_length_mm", part.mark_length_mm);
        row.set("copies", part.copies);
        Some(row)
    }

    fn set_parts(&mut self, parts: usize, list: &[PartEntry]) {
        self.set("parts", parts);
        self.set("distinct_parts", list.len());
        self.set("area_mm2", total_area(list));
    }

    fn set_common(&mut self, [width, height]: [f64; 2], warnings: &[String], findings: Option<&[Finding]>) {
        self.set("width_mm", width);
        self.set("height_mm", height);
        self.set("warnings", warnings.join("; "));
        let Some(findings) = findings else { return };
        self.set("verdict", verdict(findings));
        self.set("findings", kinds(findings, Severity::Note));
        self.set("questions", questions(findings).join(" "));
        self.rank = Rank::Ready;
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

    pub fn get(&self, column: &str) -> &str {
        COLUMNS.iter().position(|name| *name == column).map_or("", |index| &self.cells[index])
    }
}
