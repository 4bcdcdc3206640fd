//! What is known while a file's entities are read.

use super::document::{Document, Source};
use super::styles::{Resolved, StyleTable};
use crate::drawing::{ContourId, Drawing, SpaceId, Visibility};
use crate::formats::dxf::entities::common::Properties;
use crate::formats::dxf::entities::frame::Frame;
use crate::formats::dxf::entities::hatch::Edge;
use crate::formats::dxf::entities::record::Record;
use crate::formats::interface::ReadSettings;
use crate::geometry::Piece;

/// The space of paper space, hatch edges and unused blocks.
pub const ANNOTATION: SpaceId = SpaceId::new(1);

/// The setting in which a list of entities is read.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// To the mm of `space`.
    pub frame: Frame,
    pub space: SpaceId,
    /// From the unit of the space's own entities to its mm.
    pub scale: f64,
    /// The properties of the insert that is being expanded.
    pub inside: Option<Properties<'a>>,
    /// Which of `expanded` that is.
    pub expansion: Option<u32>,
    /// Tells apart the lists that share the annotation space.
    pub list: usize,
}

#[derive(Default)]
pub struct Found<'a> {
    pub sources: Vec<Source>,
    pub expanded: Vec<Record>,
    pub properties: Vec<Properties<'a>>,
    pub edges: Vec<Edge>,
    /// By `Kind`.
    pub counts: [usize; 8],
    /// How many outlines do not lie parallel to the sheet.
    pub tilted: usize,
    /// The contours of arcs whose two angles are equal, each with its whole circle.
    pub full_turns: Vec<(ContourId, Vec<Piece>)>,
}

pub struct Reader<'a, 'o> {
    pub drawing: Drawing,
    pub settings: &'o ReadSettings,
    pub is_edit: bool,
    /// Whether the boundaries of hatches stand in for outlines.
    pub takes_hatches: bool,
    pub style_table: StyleTable<'a>,
    pub found: Found<'a>,
}

impl<'a> Reader<'a, '_> {
    /// An entity's properties where it is placed, and what they come to.
    pub fn resolve(
        &mut self,
        document: &Document<'a>,
        own: Properties<'a>,
        context: &Context<'a>,
    ) -> (Properties<'a>, Resolved, Visibility) {
        let properties = context.inside.map_or(own, |insert| own.inside(&insert, &document.structure));
        let resolved = self.style_table.resolve(properties, &document.structure, &mut self.drawing.styles);
        let visibility = if properties.is_invisible {
            Visibility::Hidden
        } else if context.space != SpaceId::SHEET && properties.layer == b"0" {
            Visibility::AsPlaced
        } else if resolved.is_layer_shown {
            Visibility::Shown
        } else {
            Visibility::Hidden
        };
        (properties, resolved, visibility)
    }
}
