//! DXF, ASCII and binary. Tags, entities and geometry are read in separate layers, and written in the same way.
//!
//! `tags` splits the bytes into group codes and values, `entities` gives those their meaning, and `read` makes a
//! drawing of them. Nothing is copied on the way: each entity is a span of the file. That lets `edit` and `prune`
//! replace some spans and keep every other byte, while `write` starts a file of its own.

mod edit;
mod entities;
mod lettering;
mod prune;
mod read;
mod tags;
mod units;
mod write;

use crate::interface::WriteSettings;
use arcwise_drawing::{DrawnContour, Notes, Plot, Precision};
use arcwise_drawing::{Error, Sieve, Unit};
use tags::BINARY_SENTINEL;
use write::NewDxf;

use super::interface::{Head, InputFormat, Loaded, OutputFormat, Pruned, Purpose, ReadSettings, Writer};
use super::unicode::Wide;
use crate::choices::{Entities, Format};

pub struct Dxf;

impl InputFormat for Dxf {
    fn name(&self) -> &'static str {
        "DXF"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["dxf"]
    }

    fn recognises(&self, head: &Head) -> bool {
        head.bytes.starts_with(BINARY_SENTINEL) || starts_like_dxf(head.text)
    }

    fn mismatch(&self) -> Option<&'static str> {
        Some("this is not a DXF file: line 1 does not start a SECTION")
    }

    /// No CAD program reads a DXF in UTF-16, so one that an editor saved that way is not written back in it.
    fn normalise(&self, bytes: Vec<u8>) -> Vec<u8> {
        match Wide::detect(&bytes) {
            Some(wide) => wide.decode(&bytes).trim_start_matches('\u{feff}').into(),
            None => bytes,
        }
    }

    fn as_output(&self) -> Option<Format> {
        Some(Format::Dxf)
    }

    fn prune(&self, bytes: &[u8], sieve: Option<&dyn Sieve>, unit: Option<Unit>) -> Result<Pruned, Error> {
        prune::prune(bytes, sieve, unit)
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error> {
        read::read(bytes, settings)
    }
}

impl OutputFormat for Dxf {
    fn explodes_in_place(&self) -> bool {
        true
    }

    fn joins_chains(&self, _: Purpose, entities: Entities) -> bool {
        entities == Entities::Polylines
    }

    fn adapt(&self, path: &mut DrawnContour, _: Precision, settings: &WriteSettings) {
        write::emit::choose_entity(path, settings.entities, Purpose::Extract);
    }

    fn new_file(&self, plot: &Plot, settings: &WriteSettings, notes: &mut Notes) -> Box<dyn Writer> {
        Box::new(NewDxf::new(plot, settings, notes))
    }
}

fn starts_like_dxf(head: &str) -> bool {
    let mut lines = head.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    let code = lines.next().and_then(|line| line.parse::<u16>().ok());
    code == Some(999) || (code == Some(0) && lines.next().is_some_and(|word| word.eq_ignore_ascii_case("SECTION")))
}
