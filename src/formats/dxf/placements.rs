//! Where each block appears on the sheet, and which inserts cannot stay inserts.

use super::entity::{Insert, Look};
use super::frame::Frame;
use super::original::Original;
use super::structure::{Kind, Record};
use crate::Options;
use crate::drawing::{Placement, Space};
use crate::geometry::keeps_circles;

#[derive(Clone, Default)]
pub struct Uses {
    placements: Vec<Placement>,
    /// The largest, in mm to a unit of the block; 0 if it is not placed.
    pub scale: f64,
    /// The same for what is left of it after an expansion.
    pub scale_of_remains: f64,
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
pub fn is_expanded(original: &Original, options: &Options, insert: &Insert, block: usize, is_on_sheet: bool) -> bool {
    let is_squashed = |frame: Frame| {
        !keeps_circles(frame.projected()) && (options.project || frame.tilt() <= 1e-9 * frame.largest_scale())
    };
    (is_on_sheet && (options.explode || options.side.is_some()))
        || (original.contents[block].is_round && insert.frames([0.0; 3]).take(1).any(is_squashed))
}

/// The uses of each block, found by following every insert from the `sheet`, whose unit is `mm` long.
pub fn uses(original: &Original, options: &Options, sheet: &[Record], mm: f64) -> Vec<Uses> {
    let mut search = Search { original, options, uses: vec![Uses::default(); original.structure.blocks.len()] };
    search.follow(sheet, &Frame::scale([mm; 3]), &Look::DEFAULT, Reach::Sheet);
    search.uses
}

#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Sheet,
    Block,
    Expansion,
}

struct Search<'s, 'a> {
    original: &'s Original<'a>,
    options: &'s Options,
    uses: Vec<Uses>,
}

impl Search<'_, '_> {
    fn follow(&mut self, records: &[Record], frame: &Frame, outer: &Look, reach: Reach) {
        let (original, structure) = (self.original, &self.original.structure);
        for record in records.iter().filter(|record| record.kind == Kind::Insert) {
            let Ok(insert) = Insert::read(original.file, record) else { continue };
            let Some(index) = structure.block_index(insert.block_name) else { continue };
            let is_expanded =
                reach == Reach::Expansion || is_expanded(original, self.options, &insert, index, reach == Reach::Sheet);
            let look = insert.common.look.inside(outer, structure);
            let is_layer_shown = structure.is_layer_shown(look.layer);
            for frame in insert.frames(structure.blocks[index].base).map(|inner| frame.after(&inner)) {
                let (used, scale) = (&mut self.uses[index], frame.largest_scale());
                used.scale_of_remains = used.scale_of_remains.max(scale);
                if !is_expanded {
                    used.scale = used.scale.max(scale);
                    used.placements
                        .extend((!look.is_invisible).then_some(Placement { map: frame.projected(), is_layer_shown }));
                }
                let reach = if is_expanded { Reach::Expansion } else { Reach::Block };
                self.follow(&structure.blocks[index].entities, &frame, &look, reach);
            }
        }
    }
}
