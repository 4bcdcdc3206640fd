//! Where each block appears on the sheet, and which inserts cannot stay inserts.

use arcwise_drawing::{Placement, Space};
use arcwise_geom::keeps_circles;

use super::document::Document;
use crate::dxf::entities::common::Properties;
use crate::dxf::entities::frame::Frame;
use crate::dxf::entities::insert::Insert;
use crate::dxf::entities::record::{Kind, Record};
use crate::interface::ReadSettings;

#[derive(Clone, Default)]
pub struct Uses {
    placements: Vec<Placement>,
    /// The largest, in mm to a unit of the block; 0 if it is not placed.
    pub scale: f64,
    /// The same for what is left of it after an expansion.
    pub annotation_scale: f64,
}

impl Uses {
    /// The block's space, if it is seen anywhere.
    pub fn into_space(mut self) -> Option<Space> {
        self.placements.iter_mut().for_each(|placement| placement.map = placement.map.pre_scale(self.scale.recip()));
        let keeps_lines = self.placements.iter().any(|placement| !keeps_circles(placement.map));
        (!self.placements.is_empty()).then_some(Space { placements: self.placements, keeps_lines })
    }
}

/// Whether an insert is written out as its outlines.
pub fn is_expanded(
    document: &Document,
    settings: &ReadSettings,
    insert: &Insert,
    block: usize,
    is_on_sheet: bool,
) -> bool {
    let is_squashed = |frame: Frame| {
        !keeps_circles(frame.projected()) && (settings.project || frame.tilt() <= 1e-9 * frame.largest_scale())
    };
    // Its outlines would come to light on their own layers.
    let is_frozen = is_on_sheet && document.structure.is_layer_frozen(insert.common.properties.layer);
    !is_frozen
        && ((is_on_sheet && (settings.explode || settings.separates_copies))
            || (document.contents[block].is_round && insert.frames([0.0; 3]).take(1).any(is_squashed)))
}

/// The uses of each block, found by following every insert from the `sheet`, whose unit is `mm` long.
pub fn uses(document: &Document, settings: &ReadSettings, sheet: &[Record], mm: f64) -> Vec<Uses> {
    let mut search = Search { document, settings, uses: vec![Uses::default(); document.structure.blocks.len()] };
    search.follow(sheet, &Frame::scale([mm; 3]), &Properties::DEFAULT, Reach::Sheet);
    search.uses
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Sheet,
    Block,
    Expansion,
}

struct Search<'s, 'a> {
    document: &'s Document<'a>,
    settings: &'s ReadSettings,
    uses: Vec<Uses>,
}

impl<'a> Search<'_, 'a> {
    fn follow(&mut self, records: &[Record], frame: &Frame, outer: &Properties<'a>, reach: Reach) {
        let (document, structure) = (self.document, &self.document.structure);
        for record in records.iter().filter(|record| record.kind == Kind::Insert) {
            let Ok(insert) = Insert::read(document.file, record) else { continue };
            let Some(index) = structure.block_index(insert.block_name) else { continue };
            let is_expanded = reach == Reach::Expansion
                || is_expanded(document, self.settings, &insert, index, reach == Reach::Sheet);
            let mut properties = insert.common.properties.inside(outer, structure);
            properties.is_invisible |= structure.is_layer_frozen(properties.layer);
            let is_layer_shown = structure.is_layer_shown(properties.layer);
            for frame in insert.frames(structure.blocks[index].base).map(|inner| frame.after(&inner)) {
                let used = &mut self.uses[index];
                let scale = frame.largest_scale();
                used.annotation_scale = used.annotation_scale.max(scale);
                if !is_expanded {
                    used.scale = used.scale.max(scale);
                    if !properties.is_invisible {
                        used.placements.push(Placement { map: frame.projected(), is_layer_shown });
                    }
                }
                let reach = if is_expanded { Reach::Expansion } else { Reach::Block };
                self.follow(&structure.blocks[index].entities, &frame, &properties, reach);
            }
        }
    }
}
