//! What is known while a file's entities are read.

use std::collections::HashSet;

use arcwise_drawing::mend::Cover;
use arcwise_drawing::{Aside, ContourId, Drawing, DrawnContour, Overrun, Space, SpaceId, Style, Visibility};
use arcwise_geom::Piece;

use super::document::{Document, Source};
use super::side_plane::Depth;
use super::styles::{Resolved, StyleTable};
use super::views::{View, Views};
use crate::dxf::entities::common::Properties;
use crate::dxf::entities::frame::Frame;
use crate::dxf::entities::hatch::Edge;
use crate::dxf::entities::record::Record;
use crate::dxf::lettering::TypeCase;
use crate::interface::{Purpose, ReadSettings};

/// The space of paper space, hatch edges and unused blocks.
pub const ANNOTATION: SpaceId = SpaceId::new(1);
/// An outline is flat if its height is below this share of the tolerance.
pub const FLAT: f64 = 0.01;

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
    pub view: Option<View>,
    /// What the name of a block round the entities says of them.
    pub aside: Option<Aside>,
}

impl Context<'_> {
    /// For the entities of a space itself.
    pub fn new(scale: f64, space: SpaceId, list: usize) -> Self {
        Self {
            frame: Frame::scale([scale; 3]),
            space,
            scale,
            inside: None,
            expansion: None,
            list,
            view: None,
            aside: None,
        }
    }

    pub fn is_in_other_view(&self) -> bool {
        self.view.is_some_and(|view| view.is_other)
    }
}

/// A WIPEOUT, and how many contours were drawn before it.
pub struct Wipeout {
    pub cover: Cover,
    pub contours_below: usize,
}

#[derive(Default)]
pub struct Found<'a> {
    pub sources: Vec<Source>,
    pub expanded: Vec<Record>,
    pub properties: Vec<Properties<'a>>,
    pub edges: Vec<Edge>,
    /// By `Kind`.
    pub counts: [usize; 8],
    pub depth: Depth,
    pub has_elevation: bool,
    pub wipeouts: Vec<Wipeout>,
    pub told_of_hiding: HashSet<Overrun>,
    /// Those that are left out.
    pub hatches: usize,
    /// The outlines of text, and how many characters and pieces they are made of.
    pub letters: Vec<DrawnContour>,
    pub characters: usize,
    pub pieces_of_letters: usize,
    /// The contours of arcs whose two angles are equal, each with its whole circle.
    pub full_turns: Vec<(ContourId, Vec<Piece>)>,
}

pub struct Reader<'a, 'o> {
    pub drawing: Drawing,
    pub settings: &'o ReadSettings,
    pub is_edit: bool,
    /// Whether the boundaries of hatches stand in for outlines.
    pub takes_hatches: bool,
    /// Whether text that is to be outlined is set, or only counted.
    pub sets_text: bool,
    /// In mm, the height up to which an outline is flat.
    pub flatness: f64,
    pub views: Views,
    pub style_table: StyleTable<'a>,
    pub type_case: TypeCase,
    pub found: Found<'a>,
}

impl<'a, 'o> Reader<'a, 'o> {
    pub fn new(mut drawing: Drawing, settings: &'o ReadSettings) -> Self {
        // This is the space `ANNOTATION`.
        drawing.spaces.push(Space::default());
        Self {
            style_table: StyleTable::new(drawing.scale.mm_per_unit),
            drawing,
            settings,
            is_edit: settings.purpose == Purpose::Edit,
            takes_hatches: settings.centre_lines.is_some(),
            sets_text: true,
            flatness: FLAT * settings.tolerance,
            views: Views::new(),
            type_case: TypeCase::default(),
            found: Found::default(),
        }
    }

    /// An entity's properties where it is placed, and what they come to.
    pub fn resolve(
        &mut self,
        document: &Document<'a>,
        own: Properties<'a>,
        context: &Context<'a>,
    ) -> (Properties<'a>, Resolved, Visibility) {
        let properties = context.inside.map_or(own, |insert| own.inside(&insert, &document.structure));
        let styles = &mut self.drawing.styles;
        let mut resolved = self.style_table.resolve(properties, &document.structure, styles);
        if let Some(aside) = context.aside.or(context.is_in_other_view().then_some(Aside::OtherView)) {
            resolved.style = styles.intern(Style { aside: Some(aside), ..styles[resolved.style].clone() });
        }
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
