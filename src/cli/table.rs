//! `--report`: one row for each file, as CSV or HTML.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail};

use super::console::shown;
use super::interrupt::uninterrupted;
use super::job::{Job, Outcome};
use super::values::extension;
use crate::formats::xml_text;
use crate::pipeline::files::write_atomically;
use crate::report::listed;

const COLUMNS: [&str; 13] = [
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
];

const PAGE_START: &str = r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>arcwise report</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>body{font:14px system-ui,sans-serif}table{border-collapse:collapse}
td,th{border-bottom:1px solid #d0d7de;padding:4px 8px;text-align:left}.failed{background:#ffebe9}</style>
</head><body><h1>arcwise report</h1><table>
"#;

/// A row's input, and its start and length in the temporary file.
type Place = (PathBuf, u64, u64);

pub struct Table {
    path: PathBuf,
    is_html: bool,
    /// Rows wait in a temporary file, so that memory does not grow with the batch. The list says where each is.
    rows: Mutex<(io::Result<File>, Vec<Place>)>,
}

impl Table {
    pub fn new(path: &Path) -> Result<Self> {
        let is_html = match extension(path).as_str() {
            "csv" => false,
            "html" | "htm" => true,
            _ => bail!("--report takes a file name that ends in .csv or .html"),
        };
        let spool = tempfile::tempfile().context("cannot make a temporary file for the report")?;
        Ok(Self { path: path.into(), is_html, rows: Mutex::new((Ok(spool), Vec::new())) })
    }

    pub fn has_thumbnails(&self) -> bool {
        self.is_html
    }

    pub fn add(&self, job: &Job, outcome: &Outcome, thumbnail: Option<&str>) {
        let mut cells =
            vec![shown(&job.input), job.output.as_deref().map_or("-".into(), shown), outcome.status().into()];
        if let Outcome::Converted(report) = outcome {
            cells.extend(report.size_mm.map(|side| side.to_string()));
            cells.extend([report.segments, report.arcs, report.lines, report.circles].map(|count| count.to_string()));
            cells.extend([report.deviation_mm.to_string(), listed(&report.left_out), report.warnings.join("; ")]);
        }
        cells.resize(COLUMNS.len(), String::new());
        if let Outcome::Failed(cause) = outcome {
            cells[1].clear();
            cells[COLUMNS.len() - 1].clone_from(cause);
        }
        let row = self.row(&cells, "td", outcome.status(), thumbnail.unwrap_or_default());
        let Ok(mut guard) = self.rows.lock() else { return };
        let (spool, places) = &mut *guard;
        places.push((
            job.input.clone(),
            places.last().map_or(0, |(_, start, length)| start + length),
            row.len() as u64,
        ));
        if let Some(error) = spool.as_mut().ok().and_then(|file| file.write_all(&row).err()) {
            *spool = Err(error);
        }
    }

    fn row(&self, cells: &[impl AsRef<str>], tag: &str, class: &str, thumbnail: &str) -> Vec<u8> {
        if self.is_html {
            let cells: String =
                cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", xml_text(cell.as_ref()))).collect();
            return format!("<tr class=\"{class}\"><{tag}>{thumbnail}</{tag}>{cells}</tr>\n").into_bytes();
        }
        // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
        let as_text = |cell: &str| {
            format!("{}{cell}", if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" })
        };
        // It may also cut cells at semicolons, where that is its separator, unless they are quoted.
        let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
        let _ = writer.write_record(cells.iter().map(|cell| as_text(cell.as_ref())));
        writer.into_inner().unwrap_or_default()
    }

    /// Writes the rows in the order of their inputs' names.
    pub fn save(self) -> Result<()> {
        let heading = self.row(&COLUMNS, "th", "", "");
        let (spool, mut places) = self.rows.into_inner().map_err(|_| anyhow!("the report is incomplete"))?;
        places.sort();
        let [start, end] = if self.is_html { [PAGE_START, "</table></body></html>\n"] } else { ["", ""] };
        let write = |out: &mut dyn Write| {
            let mut spool = spool?;
            out.write_all(&[start.as_bytes(), &heading].concat())?;
            for (_, start, length) in places {
                spool.seek(SeekFrom::Start(start))?;
                io::copy(&mut (&spool).take(length), out)?;
            }
            out.write_all(end.as_bytes())
        };
        Ok(uninterrupted(|| write_atomically(&self.path, write))?)
    }
}
