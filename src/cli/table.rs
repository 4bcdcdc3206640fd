//! `--report`: one row for each file, as CSV or HTML.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail};

use super::interrupt::uninterrupted;
use super::row::{COLUMNS, Rank, Row};
use super::values::extension;
use crate::drawing::counted;
use crate::pipeline::files::write_atomically;

const PAGE_START: &str = r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>arcwise report</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>body{font:14px/1.4 system-ui,sans-serif;color:#1b1f24;max-width:1280px;margin:auto;padding:0 16px}
table{border-collapse:collapse;table-layout:fixed;width:100%}svg{width:72px;height:72px;display:block}
td,th{border-bottom:1px solid #d0d7de;padding:4px 8px;text-align:left;vertical-align:top;overflow-wrap:anywhere}
th{position:sticky;top:0;background:#f6f8fa}small{display:block;color:#59636e}
.Failed{background:#ffebe9}.Failed b,.NotReady b{color:#d1242f}.Doubtful b{color:#b86a00}.Done b{color:#1a7f37}</style>
</head><body><h1>arcwise report</h1>
"#;
const TABLE_START: &str = r#"<table><tr><th style="width:72px"></th><th style="width:26%">File</th><th>Result</th>
<th style="width:14%">Size</th><th style="width:13%">Work</th></tr>
"#;

/// A row's rank and input, and its start and length in the temporary file.
type Place = (Rank, PathBuf, u64, u64);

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

    pub fn add(&self, row: &Row) {
        let (rank, input) = (row.rank, PathBuf::from(&row.cells[0]));
        let row = if self.is_html { row.html().into_bytes() } else { csv_row(&row.cells) };
        let Ok(mut guard) = self.rows.lock() else { return };
        let (spool, places) = &mut *guard;
        places.push((rank, input, places.last().map_or(0, |(.., start, length)| start + length), row.len() as u64));
        if let Some(error) = spool.as_mut().ok().and_then(|file| file.write_all(&row).err()) {
            *spool = Err(error);
        }
    }

    /// Writes the rows with the failures first, then by their findings, and then by their inputs' names.
    pub fn save(self) -> Result<()> {
        let (spool, mut places) = self.rows.into_inner().map_err(|_| anyhow!("the report is incomplete"))?;
        places.sort();
        let (start, end) = if self.is_html {
            (format!("{PAGE_START}<p>{}</p>\n{TABLE_START}", totals(&places)).into_bytes(), "</table></body></html>\n")
        } else {
            (csv_row(&COLUMNS), "")
        };
        let write = |out: &mut dyn Write| {
            let mut spool = spool?;
            out.write_all(&start)?;
            for (.., start, length) in places {
                spool.seek(SeekFrom::Start(start))?;
                io::copy(&mut (&spool).take(length), out)?;
            }
            out.write_all(end.as_bytes())
        };
        Ok(uninterrupted(|| write_atomically(&self.path, write))?)
    }
}

/// Of sorted rows.
fn totals(places: &[Place]) -> String {
    let total = |alike: &[Place]| {
        let state = match alike[0].0 {
            Rank::Failed => "failed",
            Rank::NotReady => "not ready to cut",
            Rank::Doubtful => "to look at",
            Rank::Done => "done",
            Rank::Skipped => "skipped",
        };
        format!("{} {state}", alike.len())
    };
    let totals: Vec<String> = places.chunk_by(|a, b| a.0 == b.0).map(total).collect();
    format!("{}: {}", counted(places.len(), "file"), totals.join(", "))
}

fn csv_row(cells: &[impl AsRef<str>]) -> Vec<u8> {
    // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
    let as_text =
        |cell: &str| format!("{}{cell}", if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" });
    // It may also cut cells at semicolons, where that is its separator, unless they are quoted.
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    let _ = writer.write_record(cells.iter().map(|cell| as_text(cell.as_ref())));
    writer.into_inner().unwrap_or_default()
}
