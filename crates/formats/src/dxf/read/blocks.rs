//! What the blocks of a file contain, found without expanding any of them.

use arcwise_drawing::{Error, limits, printable};

use crate::dxf::entities::insert::Insert;
use crate::dxf::entities::record::{Kind, Record};
use crate::dxf::entities::structure::Structure;
use crate::dxf::tags::{Fault, File};

/// About how many bytes of a file make one piece.
const BYTES_PER_PIECE: usize = 200;

/// A block's contents, nested blocks included.
#[derive(Clone, Copy, Default)]
pub struct Contents {
    /// Whether anything in it would become an ellipse when squashed.
    pub is_round: bool,
    /// Whether it holds anything but outlines.
    pub has_annotation: bool,
    pieces: u64,
    depth: usize,
}

/// The contents of each block. Refuses blocks that contain themselves, nest too deep, or expand `sheet` too far.
pub fn survey(file: File, structure: &Structure, sheet: &[Record]) -> Result<Vec<Contents>, Error> {
    let mut survey = Survey { file, structure, known: vec![None; structure.blocks.len()], path: Vec::new() };
    let inserts: Vec<Record> = sheet.iter().filter(|record| record.kind == Kind::Insert).copied().collect();
    let expanded = survey.contents(&inserts)?.pieces;
    let stored = (file.bytes.len() / BYTES_PER_PIECE
        + structure.blocks.iter().map(|block| block.entities.len()).sum::<usize>()) as u64;
    if expanded > limits::EXPANDED_PIECES + stored {
        return Err(limits::exceeded(
            "the expansion of blocks through INSERT",
            format!("{} pieces", limits::EXPANDED_PIECES),
        ));
    }
    Ok(survey.known.into_iter().map(Option::unwrap_or_default).collect())
}

struct Survey<'s, 'a> {
    file: File<'a>,
    structure: &'s Structure<'a>,
    known: Vec<Option<Contents>>,
    /// The blocks that are being entered.
    path: Vec<usize>,
}

impl Survey<'_, '_> {
    fn contents(&mut self, records: &[Record]) -> Result<Contents, Error> {
        let mut total = Contents::default();
        for record in records {
            let own = 1 + (record.span().len() / BYTES_PER_PIECE) as u64;
            total.pieces = total.pieces.saturating_add(own);
            let has = |wanted: fn(i32, f64) -> bool| {
                self.file
                    .tags(record.span())
                    .any(|tag| matches!(tag.code, 42 | 70) && wanted(tag.code, tag.number().unwrap_or(0.0)))
            };
            match record.kind {
                Kind::Line => {}
                Kind::Polyline if has(|code, flags| code == 70 && flags as i32 & 64 != 0) => {
                    total.has_annotation = true
                }
                Kind::LwPolyline | Kind::Polyline => {
                    total.is_round = total.is_round || has(|code, bulge| code == 42 && bulge != 0.0)
                }
                Kind::Arc | Kind::Circle | Kind::Ellipse | Kind::Spline => total.is_round = true,
                Kind::Insert => {
                    // The reader reports a broken insert when it comes to it.
                    let Ok(insert) = Insert::read(self.file, record) else { continue };
                    let Some(block) = self.structure.block_index(insert.block_name) else { continue };
                    let inner = self.block(block, record)?;
                    total.is_round |= inner.is_round;
                    total.has_annotation |= inner.has_annotation || insert.has_attributes;
                    total.pieces = total.pieces.saturating_add(
                        inner
                            .pieces
                            .saturating_add(if insert.has_attributes { own } else { 1 })
                            .saturating_mul(insert.copies()),
                    );
                    total.depth = total.depth.max(inner.depth + 1);
                }
                _ => total.has_annotation = true,
            }
        }
        Ok(total)
    }

    fn block(&mut self, index: usize, insert: &Record) -> Result<Contents, Error> {
        let block = &self.structure.blocks[index];
        if self.path.contains(&index) {
            let name = printable(&self.structure.decode(block.name));
            let cause = format!("block \"{name}\" contains itself, so its nesting depth has no limit");
            return Err(self.file.error(Fault::new(insert.span().start, cause)));
        }
        if self.path.len() + self.known[index].map_or(0, |known| known.depth) >= limits::BLOCK_DEPTH {
            return Err(limits::exceeded("the nesting depth of blocks", limits::BLOCK_DEPTH));
        }
        if let Some(known) = self.known[index] {
            return Ok(known);
        }
        self.path.push(index);
        let contents = self.contents(&block.entities)?;
        self.path.pop();
        Ok(*self.known[index].insert(contents))
    }
}
