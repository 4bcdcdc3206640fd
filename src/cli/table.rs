//! `--report`: one row for each file, as CSV or HTML.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, bail};

use super::interrupt::uninterrupted;
use super::names::extension;
use super::passed_over::PassedOver;
use super::row::{COLUMNS, Rank, Row};
use super::table_page::{frame, row_end, row_start};
use crate::pipeline::files::write_atomically;

/// A browser opens a page with this many bytes of previews in a few seconds. The rows after that get none.
const MOST_PREVIEW_BYTES: u64 = 100 << 20;

/// Where a row waits in the temporary file. Rows are listed in the order of these fields.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    rank: Rank,
    input: PathBuf,
    start: u64,
    length: u64,
    /// The length of the row's end, which follows and holds the preview.
    end_length: u64,
}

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

    pub fn has_pictures(&self) -> bool {
        self.is_html
    }

    pub fn add(&self, row: &Row) {
        let [text, end] = match self.is_html {
            true => [row_start(row), row_end(&row.pictures.page)].map(String::into_bytes),
            false => [[row].into_iter().chain(&row.parts).flat_map(|row| csv_row(&row.cells)).collect(), Vec::new()],
        };
        let Ok(mut guard) = self.rows.lock() else { return };
        let (spool, places) = &mut *guard;
        places.push(Place {
            rank: row.rank,
            input: row.get("input").into(),
            start: places.last().map_or(0, |last| last.start + last.length + last.end_length),
            length: text.len() as u64,
            end_length: end.len() as u64,
        });
        if let Some(error) = spool.as_mut().ok().and_then(|file| file.write_all(&[text, end].concat()).err()) {
            *spool = Err(error);
        }
    }

    /// Writes the rows with the failures first, then by their findings, and then by their inputs' names.
    pub fn save(self, passed_over: &PassedOver) -> Result<()> {
        let (spool, mut places) = self.rows.into_inner().map_err(|_| anyhow!("the report is incomplete"))?;
        places.sort();
        let mut remarks = passed_over.lines();
        if places.iter().map(|place| place.end_length).sum::<u64>() > MOST_PREVIEW_BYTES {
            remarks.push(
                "the previews are too large for one page, so only the files that most need a look have one".into(),
            );
        }
        let ranks: Vec<Rank> = places.iter().map(|place| place.rank).collect();
        let [start, end] = if self.is_html {
            frame(&ranks, &remarks).map(String::into_bytes)
        } else {
            [csv_row(&COLUMNS), Vec::new()]
        };
        let write = |out: &mut dyn Write| {
            let mut spool = spool?;
            let mut room = MOST_PREVIEW_BYTES;
            out.write_all(&start)?;
            for place in places {
                spool.seek(SeekFrom::Start(place.start))?;
                io::copy(&mut (&spool).take(place.length), out)?;
                if place.end_length <= room {
                    room -= io::copy(&mut (&spool).take(place.end_length), out)?;
                } else {
                    out.write_all(row_end("").as_bytes())?;
                }
            }
            out.write_all(&end)
        };
        Ok(uninterrupted(|| write_atomically(&self.path, write))?)
    }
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
