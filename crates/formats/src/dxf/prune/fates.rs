//! Which of a file's entities go.
//!
//! An entity in a block has the layer and colour that it shows with, as in a new file. So an insert goes only if
//! nothing of its block stays there, and a block loses an entity only if that goes wherever the block is placed.

use std::collections::{HashMap, HashSet};

use arcwise_drawing::{Content, Error, Sieve, SourceId, Styles, limits, printable};

use crate::dxf::entities::common::{Common, Properties};
use crate::dxf::entities::record::{Kind, Record, is_annotation};
use crate::dxf::entities::structure::Structure;
use crate::dxf::read::{StyleTable, is_layout};
use crate::dxf::tags::File;

/// A block, and the properties of an insert that places it.
type Placing<'a> = (usize, Properties<'a>);

struct Walk<'s, 'a> {
    file: File<'a>,
    structure: &'s Structure<'a>,
    sieve: &'s dyn Sieve,
    style_table: StyleTable<'a>,
    styles: Styles,
    /// Whether anything stays of each block, where it is placed like that.
    survivors: HashMap<Placing<'a>, bool>,
    visited: HashSet<Placing<'a>>,
    /// By where each record starts: the record, and whether it goes.
    fates: HashMap<u32, (Record, bool)>,
}

/// In the order of the file.
pub fn dropped<'a>(file: File<'a>, structure: &Structure<'a>, sieve: &dyn Sieve) -> Result<Vec<Record>, Error> {
    let mut walk = Walk {
        file,
        structure,
        sieve,
        style_table: StyleTable::new(1.0),
        styles: Styles::default(),
        survivors: HashMap::new(),
        visited: HashSet::new(),
        fates: HashMap::new(),
    };
    let layouts = structure
        .blocks
        .iter()
        .filter(|block| is_layout(block.name, "model_space") || is_layout(block.name, "paper_space"));
    for record in structure.entities.iter().chain(layouts.flat_map(|layout| &layout.entities)) {
        walk.settle(record, None, 0)?;
    }
    let mut dropped: Vec<Record> = walk.fates.values().filter(|(_, goes)| *goes).map(|&(record, _)| record).collect();
    dropped.sort_by_key(|record| record.start);
    Ok(dropped)
}

impl<'a> Walk<'_, 'a> {
    /// Notes the fate of a record, and those of what it places.
    fn settle(&mut self, record: &Record, insert: Option<Placing<'a>>, depth: usize) -> Result<(), Error> {
        let goes = self.goes(record, insert, depth)?;
        if self.fates.insert(record.start, (*record, goes)).is_some_and(|(_, went)| went != goes) {
            return Err(self.shared_by_copies(insert));
        }
        if goes || record.kind != Kind::Insert {
            return Ok(());
        }
        let Some(placing) = self.placing(record, insert) else { return Ok(()) };
        for attribute in self.attributes(record) {
            self.settle(&attribute, Some(placing), depth + 1)?;
        }
        if self.visited.insert(placing) {
            for inner in &self.structure.blocks[placing.0].entities {
                self.settle(inner, Some(placing), depth + 1)?;
            }
        }
        Ok(())
    }

    fn goes(&mut self, record: &Record, insert: Option<Placing<'a>>, depth: usize) -> Result<bool, Error> {
        if depth > limits::BLOCK_DEPTH {
            return Err(limits::exceeded("the nesting depth of blocks", limits::BLOCK_DEPTH));
        }
        let placing = (record.kind == Kind::Insert).then(|| self.placing(record, insert)).flatten();
        if let Some(placing) = placing.filter(|&(block, _)| !self.structure.blocks[block].entities.is_empty()) {
            let mut stays = self.has_survivor(placing, depth)?;
            for attribute in self.attributes(record) {
                stays |= !self.goes(&attribute, Some(placing), depth + 1)?;
            }
            return Ok(!stays);
        }
        let content = match (record.kind, record.name(self.file).as_str()) {
            // A layout needs its viewports, whatever their layer.
            (_, "VIEWPORT") => return Ok(false),
            (kind, _) if kind.is_outline() => Content::Outline(SourceId::new(record.span().start)),
            (Kind::Text, _) | (_, "ATTRIB" | "ATTDEF") => Content::Text,
            (Kind::Hatch, _) | (_, "SOLID" | "TRACE" | "MPOLYGON") => Content::Fill,
            (_, name) if is_annotation(name) => Content::Annotation,
            _ => Content::Other,
        };
        let properties = self.properties(record, insert);
        let style = self.style_table.resolve(properties, self.structure, &mut self.styles).style;
        self.sieve.drops(&self.styles[style], content).ok_or_else(|| self.shared_by_copies(insert))
    }

    fn has_survivor(&mut self, placing: Placing<'a>, depth: usize) -> Result<bool, Error> {
        if let Some(&known) = self.survivors.get(&placing) {
            return Ok(known);
        }
        let mut stays = false;
        for inner in &self.structure.blocks[placing.0].entities {
            stays |= !self.goes(inner, Some(placing), depth + 1)?;
        }
        self.survivors.insert(placing, stays);
        Ok(stays)
    }

    /// However broken the rest of the record is, it has a layer.
    fn properties(&self, record: &Record, insert: Option<Placing<'a>>) -> Properties<'a> {
        let own = Common::read(self.file, record, |_| Ok(())).map_or_else(
            |_| {
                let layer = self.file.tags(record.span()).find(|tag| tag.code == 8);
                Properties { layer: layer.map_or(b"0", |tag| tag.word()), ..Properties::DEFAULT }
            },
            |common| common.properties,
        );
        insert.map_or(own, |(_, outer)| own.inside(&outer, self.structure))
    }

    /// For an insert. None if the file lacks its block.
    fn placing(&self, record: &Record, insert: Option<Placing<'a>>) -> Option<Placing<'a>> {
        let name = self.file.tags(record.span()).find(|tag| tag.code == 2)?;
        Some((self.structure.block_index(name.word())?, self.properties(record, insert)))
    }

    fn attributes(&self, insert: &Record) -> Vec<Record> {
        insert.parts(self.file).filter(|part| part.name(self.file) == "ATTRIB").collect()
    }

    fn shared_by_copies(&self, insert: Option<Placing>) -> Error {
        let name = insert.map(|(block, _)| self.structure.decode(self.structure.blocks[block].name));
        Error::InvalidOption(format!(
            "--keep-document cannot leave an entity out of only some copies of the block \"{}\"; \
             convert the file with --explode first",
            printable(&name.unwrap_or_default())
        ))
    }
}
