//! What the reader leaves for the writer that edits a file in place.

use std::collections::HashMap;

use super::blocks::Contents;
use super::entity::Look;
use super::hatch::Edge;
use super::structure::{Record, Structure};
use super::tags::File;

/// What it takes to write a drawing back into its file.
pub struct Original<'a> {
    pub(super) file: File<'a>,
    pub(super) structure: Structure<'a>,
    pub(super) contents: Vec<Contents>,
    pub(super) sources: Vec<Source>,
    /// The inserts that are written out as their outlines.
    pub(super) expanded: Vec<Record>,
    pub(super) looks: Vec<Look<'a>>,
    pub(super) edges: Vec<Edge>,
    pub(super) merge_keys: HashMap<u64, u64>,
}

impl Original<'_> {
    pub fn holds_ellipses(&self) -> bool {
        self.structure.header.version > 1009
    }
}

/// Where a contour came from.
pub(super) struct Source {
    pub record: Record,
    pub origin: Origin,
    pub handle: Option<u64>,
    /// From the entity's unit to the contour's mm.
    pub scale: f64,
    pub elevation: f64,
    pub thickness: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Entity,
    /// From the block of `expanded[insert]`, with `looks[look]`.
    Expansion {
        insert: u32,
        look: u32,
    },
    /// `edges[index]` of a hatch.
    HatchEdge(u32),
}
