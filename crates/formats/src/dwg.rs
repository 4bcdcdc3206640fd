//! DWG, which acadrust turns into DXF for the DXF reader.

use std::io::Cursor;

use acadrust::io::dwg::dwg_stream_readers::object_reader::common::{is_entity_type, is_table_type};
use acadrust::{DwgReadOptions, DwgReader, DxfWriter, ReadDiagnostic, ReadOutcome};
use arcwise_drawing::{Error, counted, limits, unless_it_panics};

use super::dxf::Dxf;
use super::interface::{Head, InputFormat, Loaded, ReadSettings};

/// Meshes are not read as outlines, so they need not be unpacked past this many faces.
const MESH_FACES: usize = 1_000_000;

pub struct Dwg;

impl InputFormat for Dwg {
    fn name(&self) -> &'static str {
        "DWG"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["dwg"]
    }

    fn recognises(&self, head: &Head) -> bool {
        head.bytes.starts_with(b"AC10")
    }

    fn mismatch(&self) -> Option<&'static str> {
        Some("this is not a DWG file: it does not start with a version")
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
        let (dxf, skipped) = unless_it_panics(|| as_dxf(bytes, settings.skip_invalid))
            .unwrap_or_else(|| Err(broken("the reader cannot make sense of it; save it as DXF")))?;
        let mut drawing = Dxf.read(&dxf, settings).map_err(in_dxf_form)?.drawing;
        drawing.broken = drawing.broken.into_iter().map(|(style, error)| (style, in_dxf_form(error))).collect();
        if let Some(skipped) = skipped {
            drawing.notes.fail_or_skip(settings.skip_invalid, || skipped)?;
        }
        Ok(Loaded::extracted(drawing))
    }
}

fn broken(cause: impl Into<String>) -> Error {
    Error::invalid("the DWG file", cause)
}

fn in_dxf_form(mut error: Error) -> Error {
    if let Error::InvalidInput { place, .. } = &mut error {
        place.push_str(" of the DWG file as DXF");
    }
    error
}

/// With the first record that could not be read, if it may have held geometry.
fn as_dxf(bytes: &[u8], skips_invalid: bool) -> Result<(Vec<u8>, Option<Error>), Error> {
    let outcome = match open(bytes, skips_invalid) {
        // A strict reading also stops at records that hold no geometry.
        Err(error @ Error::InvalidInput { .. }) if !skips_invalid => match open(bytes, true) {
            Ok(outcome) if lacks_only_objects(&outcome) => outcome,
            Err(limit @ Error::Limit(_)) => return Err(limit),
            _ => return Err(error),
        },
        other => other?,
    };
    let skipped = first_loss(&outcome).filter(|_| !lacks_only_objects(&outcome));
    Ok((
        DxfWriter::new(&outcome.document).write_to_vec().map_err(|cause| broken(cause.to_string()).caused_by(cause))?,
        skipped,
    ))
}

fn open(bytes: &[u8], failsafe: bool) -> Result<ReadOutcome, Error> {
    let options = DwgReadOptions {
        failsafe,
        max_decompressed_bytes: Some(limits::EXPANDED_BYTES),
        max_mesh_faces: Some(MESH_FACES),
        max_mesh_face_indices: Some(4 * MESH_FACES),
    };
    let outcome = DwgReader::from_stream_with_options(Cursor::new(bytes), options).read_with_stats();
    outcome.map_err(|cause| match cause.to_string() {
        cause if cause.contains("max_decompressed_bytes") => limits::unpacked_size(),
        cause => broken(format!("it is broken, cut short or older than R13: {cause}")),
    })
}

/// Whether all that could not be read are objects, such as materials, which hold no geometry.
fn lacks_only_objects(outcome: &ReadOutcome) -> bool {
    let is_entity_class =
        |code: i16| outcome.document.classes.iter().any(|class| class.class_number == code && class.is_an_entity);
    let is_object = |diagnostic: &ReadDiagnostic| {
        let code = diagnostic.record_type.as_ref().and_then(|code| code.parse().ok());
        code.is_some_and(|code| !is_entity_type(code) && !is_table_type(code) && !is_entity_class(code))
    };
    let stats = &outcome.stats;
    stats.stream_completed
        && stats.diagnostics.len() >= stats.skipped_source_records.max(1)
        && stats.diagnostics.iter().all(is_object)
}

fn first_loss(outcome: &ReadOutcome) -> Option<Error> {
    let stats = &outcome.stats;
    (stats.skipped_source_records > 0 || stats.recovered_errors > 0 || !stats.stream_completed).then(|| {
        let first = stats.diagnostics.first();
        let place = first.and_then(|first| first.record_handle).map(|handle| format!("the record {handle:X}"));
        let count = counted(stats.skipped_source_records.max(stats.recovered_errors).max(1), "part");
        let cause = first.map_or("it is cut short", |first| &first.message);
        Error::invalid(place.unwrap_or("the DWG file".into()), format!("{count} of the file cannot be read: {cause}"))
    })
}
