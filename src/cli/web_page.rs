//! What the web page asks for. It sends the flags of the command that it shows, so that both do the same.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use arcwise_drawing::Error;
use serde::Serialize;

use super::config::options_of_flags;
use super::job::title;
use super::row::{Pictures, Rank, Row};
use super::table_page::{frame, row_end, row_start};
use crate::options::{Format, Options};
use crate::pipeline::{Conversion, Input, convert, convert_and_view};
use crate::report::{Report, View};

/// All that is known of one drawing. It may have a view and a report beside an error, if only the output is refused.
#[derive(Default, Serialize)]
pub struct PageAnswer {
    error: Option<String>,
    /// Whether the rest of the file can be read without what is broken.
    #[serde(rename = "mayPassOver")]
    may_pass_over: bool,
    report: Option<Report>,
    view: Option<View>,
    /// Its rank and its markup, for [`report_of_rows`].
    row: Option<(u8, String)>,
    /// The names and bytes of what is to be downloaded.
    #[serde(skip)]
    pub files: Vec<(PathBuf, Vec<u8>)>,
}

/// `name` and `output` are the paths in the command. A row takes time, and only many files need one.
pub fn answer_page(name: &Path, bytes: Vec<u8>, output: &Path, flags: Vec<OsString>, wants_row: bool) -> PageAnswer {
    let mut answer = PageAnswer::default();
    let work = || {
        let options = options_of_flags(flags)?;
        let options = Options { format: options.format.or(Format::of_path(output)), ..options };
        let input = Input::from_named_bytes(bytes, name)?;
        let (conversion, view) = convert_and_view(&input, &options).inspect_err(|error| {
            answer.may_pass_over = matches!(error, Error::InvalidInput { .. })
                && !options.skip_invalid
                && convert(&input, &Options { skip_invalid: true, ..options.clone() }).is_ok();
            // A program is refused for errors that a drawing of the same job shows.
            if matches!(error, Error::CannotCut(_)) {
                let as_drawing = Options { format: Some(Format::Dxf), split: false, bed_mm: None, ..options.clone() };
                let shown = convert_and_view(&input, &as_drawing).ok();
                (answer.report, answer.view) = shown.map(|(job, view)| (job.report().clone(), view)).unzip();
            }
        })?;
        answer.report = Some(conversion.report().clone());
        answer.view = Some(view);
        answer.files = files(&conversion, output);
        let pictures = wants_row.then(|| Pictures::new(|kind| conversion.preview(kind, &title(name)))).transpose()?;
        let row = Row::new(name, "converted").with_output(Some(output));
        Ok(row.with_report(conversion.report(), pictures.unwrap_or_default()))
    };
    let row =
        work().unwrap_or_else(|error: Error| Row::failed(name, answer.error.insert(error.to_string()))).without_flags();
    answer.row = wants_row.then(|| (row.rank as u8, row_start(&row) + &row_end(&row.pictures.page)));
    answer
}

fn files(conversion: &Conversion, output: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    match conversion.part_files() {
        [] => vec![(output.into(), conversion.to_bytes())],
        parts => parts.iter().map(|part| (output.join(&part.name), part.bytes.clone())).collect(),
    }
}

/// The page of `--report`, from the rows of answers.
pub fn report_of_rows(mut rows: Vec<(u8, String)>) -> String {
    rows.sort_by_key(|&(rank, _)| rank);
    let ranks: Vec<Rank> = rows.iter().filter_map(|&(rank, _)| Rank::ALL.get(usize::from(rank)).copied()).collect();
    let [start, end] = frame(&ranks, &[]);
    [start, rows.into_iter().map(|(_, markup)| markup).collect(), end].concat()
}
