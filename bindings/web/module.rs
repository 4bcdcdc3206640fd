//! The library for the web page's worker. Bytes pass through numbered buffers, so that no glue code is needed.

use std::cell::RefCell;
use std::path::PathBuf;

use arcwise::page::{add_font, answer_page, report_of_rows};
use serde::Deserialize;
use serde_json::{Value, json};

/// The script fills the first two, and reads the others.
const REQUEST: usize = 0;
const INPUT: usize = 1;
const ANSWER: usize = 2;
const OUTPUT: usize = 3;

thread_local! {
    static BUFFERS: RefCell<[Vec<u8>; 4]> = RefCell::default();
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    /// The input is a font, for the conversions that follow.
    Font,
    /// The input is a drawing. The output has its files one after the other.
    Convert { name: PathBuf, output: PathBuf, flags: Vec<String>, wants_row: bool },
    /// The output is the page of a report.
    Report { rows: Vec<(u8, String)> },
}

/// Makes a buffer this long, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn resize(buffer: usize, length: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|buffers| {
        buffers[buffer].resize(length, 0);
        buffers[buffer].as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn length(buffer: usize) -> usize {
    BUFFERS.with_borrow(|buffers| buffers[buffer].len())
}

#[unsafe(no_mangle)]
pub extern "C" fn serve() {
    BUFFERS.with_borrow_mut(|buffers| {
        let (answer, output) = match serde_json::from_slice(&buffers[REQUEST]) {
            Ok(request) => answer(request, std::mem::take(&mut buffers[INPUT])),
            Err(cause) => (json!({ "error": cause.to_string() }), Vec::new()),
        };
        buffers[ANSWER] = answer.to_string().into();
        buffers[OUTPUT] = output;
    });
}

fn answer(request: Request, input: Vec<u8>) -> (Value, Vec<u8>) {
    match request {
        Request::Font => (json!({ "families": add_font(input) }), Vec::new()),
        Request::Report { rows } => (json!({}), report_of_rows(rows).into()),
        Request::Convert { name, output, flags, wants_row } => {
            let known = answer_page(&name, input, &output, flags.into_iter().map(Into::into).collect(), wants_row);
            let mut answer = json!(known);
            answer["files"] =
                known.files.iter().map(|(name, bytes)| json!({ "name": name, "length": bytes.len() })).collect();
            (answer, known.files.into_iter().flat_map(|(_, bytes)| bytes).collect())
        }
    }
}
