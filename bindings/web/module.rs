//! The library for the web page's worker. Bytes pass through numbered buffers, so that no glue code is needed.

use std::cell::RefCell;

use arcwise::{Error, Format, Input, Options, Preview, Severity, Unit};
use serde::Deserialize;
use serde_json::{Value, json};

/// The script fills the first two, and reads the others.
const REQUEST: usize = 0;
const DRAWING: usize = 1;
const ANSWER: usize = 2;
const OUTPUT: usize = 3;

thread_local! {
    static BUFFERS: RefCell<[Vec<u8>; 4]> = RefCell::default();
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    name: String,
    tolerance: f64,
    unit: String,
    format: String,
    cut_ready: bool,
    kerf: Option<f64>,
    mark: Option<Vec<String>>,
    skip: Vec<String>,
    wants_layers: bool,
}

impl Request {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.tolerance_mm = self.tolerance;
        let units = [Unit::Mm, Unit::Cm, Unit::M, Unit::In, Unit::Ft, Unit::Thou, Unit::Um];
        options.units = units.into_iter().find(|unit| json!(unit) == self.unit);
        options.format = Some(if self.format == "svg" { Format::Svg } else { Format::Dxf });
        options.cut_ready = self.cut_ready;
        options.kerf_mm = self.kerf;
        options.mark.clone_from(&self.mark);
        options.skip_layers.clone_from(&self.skip);
        // So that a plain conversion has findings too.
        options.fail_on = Some(Severity::Error);
        options
    }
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
pub extern "C" fn convert() {
    BUFFERS.with_borrow_mut(|buffers| {
        let mut answer = json!({});
        let output = serde_json::from_slice(&buffers[REQUEST])
            .map_err(|cause| Error::InvalidOption(cause.to_string()))
            .and_then(|request| work(&request, std::mem::take(&mut buffers[DRAWING]), &mut answer));
        buffers[OUTPUT] = output.unwrap_or_else(|error| {
            answer["error"] = error.to_string().into();
            Vec::new()
        });
        buffers[ANSWER] = answer.to_string().into();
    });
}

fn work(request: &Request, drawing: Vec<u8>, answer: &mut Value) -> Result<Vec<u8>, Error> {
    let (input, options) = (Input::from_bytes(drawing)?, request.options());
    if request.wants_layers {
        let mut whole = Options::default();
        whole.tolerance_mm = options.tolerance_mm;
        whole.units = options.units;
        // A broken entity fails the file only if its layer is kept.
        whole.skip_invalid = true;
        let layer = |(name, is_mark): (String, bool)| json!({ "name": name, "isMark": is_mark });
        answer["layers"] = arcwise::layers(&input, &whole)?.into_iter().map(layer).collect();
    }
    let conversion = arcwise::convert(&input, &options)?;
    answer["report"] = json!(conversion.report());
    answer["preview"] = conversion.preview(Preview::Page, &request.name)?.into();
    Ok(conversion.to_bytes())
}
