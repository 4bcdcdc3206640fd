//! What a format has to provide, and what it is told.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};

use arcwise_drawing::{Drawing, DrawnContour, Error, Notes, Plot, Precision, Sieve, Stamp, StyleId, Unit};

use crate::choices::{Clips, DxfVersion, Entities, Format, LayersFrom, Text};

/// A comment near the start of every new file.
pub const SIGNATURE: &str = "Written by arcwise";

/// A format that can be read.
pub trait InputFormat: Sync + RefUnwindSafe {
    /// For a person, and for the JSON key `input_format`.
    fn name(&self) -> &'static str;

    /// In lower case.
    fn extensions(&self) -> &'static [&'static str];

    /// Whether a file that starts like this is of the format.
    fn recognises(&self, head: &Head) -> bool;

    /// Why a file under one of its extensions was not recognised, if there is more to say than that.
    fn mismatch(&self) -> Option<&'static str> {
        None
    }

    /// The bytes as `read` wants them.
    fn normalise(&self, bytes: Vec<u8>) -> Vec<u8> {
        bytes
    }

    /// The same format as an output, if it can be written.
    fn as_output(&self) -> Option<Format> {
        None
    }

    /// Whether its vertices are samples of a curve, and not the corners of a polygon.
    fn holds_samples(&self) -> bool {
        false
    }

    /// The same document with its `unit` stated, and without what the `sieve` drops.
    fn prune(&self, _bytes: &[u8], _sieve: Option<&dyn Sieve>, _unit: Option<Unit>) -> Result<Pruned, Error> {
        Err(Error::InvalidOption(format!("--keep-document edits only a DXF, and this is {}", self.name())))
    }

    fn read<'a>(&self, bytes: &'a [u8], settings: &ReadSettings) -> Result<Loaded<'a>, Error>;
}

/// A format that can be written as a new file.
pub trait OutputFormat: Sync {
    /// Whether a document of this format can have its blocks or reused elements expanded in place.
    fn explodes_in_place(&self) -> bool;

    /// Whether each chain has to become one path.
    fn joins_chains(&self, purpose: Purpose, entities: Entities) -> bool;

    /// Brings a path into the shape that a new file gives it, so that it can be counted as it will be written.
    fn adapt(&self, path: &mut DrawnContour, precision: Precision, settings: &WriteSettings);

    /// For paths that have been adapted. `notes` hears of what the format cannot hold.
    fn new_file(&self, plot: &Plot, settings: &WriteSettings, notes: &mut Notes) -> Box<dyn Writer>;
}

/// Writes one plot: as a new file, or back into the document that it was read from.
pub trait Writer: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The name that a style's layer has got, if the format cannot hold every name.
    fn layer_name(&self, _: StyleId) -> Option<&str> {
        None
    }

    fn write(&self, plot: &Plot, precision: Precision, out: &mut dyn Write) -> io::Result<()>;
}

pub trait Editor: Writer {
    /// Brings the drawing into the shape that the document gives it, so that it can be counted as it will be written.
    /// Whatever can go wrong with the drawing does so here.
    fn adapt(&mut self, drawing: &mut Drawing, precision: Precision, settings: &WriteSettings) -> Result<(), Error>;
}

/// The start of a file.
pub struct Head<'a> {
    pub bytes: &'a [u8],
    /// Decoded, without a byte order mark or leading space.
    pub text: &'a str,
    /// Whether the file has one of the format's extensions, or no name at all.
    pub is_name_fitting: bool,
}

pub struct Loaded<'a> {
    pub drawing: Drawing,
    /// Present just for [`Purpose::Edit`].
    pub editor: Option<Box<dyn Editor + 'a>>,
    /// For a plain conversion that is to be judged, what a cutter would see in the same document.
    pub seen: Option<Drawing>,
}

impl Loaded<'_> {
    pub fn extracted(drawing: Drawing) -> Self {
        Self { drawing, editor: None, seen: None }
    }
}

pub struct Pruned {
    pub bytes: Vec<u8>,
    /// What was dropped, by name.
    pub left_out: BTreeMap<String, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// To be written back into the same document, so blocks and reused elements stay shared.
    Edit,
    /// Every visible outline, on the sheet.
    Extract,
}

#[derive(Clone, Copy, Debug)]
pub struct ReadSettings {
    pub purpose: Purpose,
    /// At the size that the file gives.
    pub tolerance: f64,
    /// In degrees.
    pub corner_angle: f64,
    pub units: Option<Unit>,
    pub dpi: Option<f64>,
    /// Whether the drawing will be scaled to a width, so that its unit does not matter.
    pub is_size_given: bool,
    /// From 1.
    pub page: u32,
    /// Whether a page was asked for. An Inkscape document is otherwise read whole.
    pub picks_page: bool,
    pub text: Text,
    pub clips: Clips,
    pub layers_from: LayersFrom,
    pub project: bool,
    pub skip_invalid: bool,
    pub explode: bool,
    /// Whether fills will be taken as areas.
    pub is_for_cutting: bool,
    /// Fills up to this width, at the size that the file gives, will become lines.
    pub centre_lines: Option<f64>,
    /// Whether each copy of a block needs contours of its own, because one may be a hole and the next an outline.
    pub separates_copies: bool,
    /// Whether a plain conversion gets a verdict.
    pub is_judged: bool,
}

impl ReadSettings {
    /// For what a cutter would see, if this is an edit that is to be judged.
    pub fn for_judging(&self) -> Option<Self> {
        let seen = Self { purpose: Purpose::Extract, is_for_cutting: true, ..*self };
        (self.is_judged && self.purpose == Purpose::Edit).then_some(seen)
    }
}

#[derive(Clone, Debug)]
pub struct WriteSettings {
    pub entities: Entities,
    pub dxf_version: DxfVersion,
    /// The unit that was asked for.
    pub unit: Option<Unit>,
    pub stroke_width: Option<f64>,
    /// Whether the input has the output's format.
    pub is_same_format: bool,
    pub has_ellipses: bool,
    /// In a job, the order of the contours matters more than their layers, and an engraved fill stays one.
    pub is_job: bool,
    /// That which a job's paths make up for.
    pub kerf: Option<f64>,
}

impl WriteSettings {
    /// The comments of a job's stamp. `name_of` gives the name that a style's layer is written with.
    pub fn stamp(&self, plot: &Plot, name_of: impl Fn(StyleId) -> String) -> Vec<String> {
        let marks =
            plot.paths.iter().map(|path| path.style).filter(|&style| plot.drawing.styles[style].is_on_mark_layer);
        let earlier = plot.drawing.stamp.as_ref().and_then(|stamp| stamp.kerf);
        let stamp = Stamp {
            kerf: self.kerf.or(earlier),
            mark_layers: BTreeSet::from_iter(marks).into_iter().map(name_of).collect(),
        };
        if self.is_job { stamp.comments() } else { Vec::new() }
    }
}
