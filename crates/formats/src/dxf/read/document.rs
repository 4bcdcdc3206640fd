//! What the reader leaves for the writer that edits a file in place.

use std::collections::HashMap;

use kurbo::Point;

use super::blocks::Contents;
use crate::dxf::entities::common::Properties;
use crate::dxf::entities::hatch::Edge;
use crate::dxf::entities::record::Record;
use crate::dxf::entities::references::Pointers;
use crate::dxf::entities::structure::Structure;
use crate::dxf::tags::File;

/// What it takes to write a drawing back into its file.
pub struct Document<'a> {
    pub file: File<'a>,
    pub structure: Structure<'a>,
    pub contents: Vec<Contents>,
    pub sources: Vec<Source>,
    /// The inserts that are written out as their outlines.
    pub expanded: Vec<Record>,
    pub properties: Vec<Properties<'a>>,
    pub edges: Vec<Edge>,
    /// By the handle of the insert, the corners of its clip in its block.
    pub clips: HashMap<u64, Vec<Point>>,
    /// By the handle that they point at.
    pub pointers: HashMap<u64, Pointers>,
}

impl Document<'_> {
    pub fn holds_ellipses(&self) -> bool {
        self.structure.header.version > 1009
    }
}

/// Where a contour came from.
pub struct Source {
    pub record: Record,
    pub origin: Origin,
    pub handle: Option<u64>,
    /// From the entity's unit to the contour's mm.
    pub scale: f64,
    pub elevation: f64,
    pub thickness: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Entity,
    /// From the block of `expanded[insert]`, with `properties[properties]`.
    Expansion {
        insert: u32,
        properties: u32,
    },
    /// `edges[index]` of a hatch.
    HatchEdge(u32),
}
