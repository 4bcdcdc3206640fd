//! When an INSERT is expanded, its block's text, hatches and attributes cannot be mapped as outlines can. The
//! INSERT stays for their sake, and points at a copy of the block without its outlines.

use std::collections::HashMap;

use crate::dxf::entities::frame::Frame;
use crate::dxf::entities::insert::Insert;
use crate::dxf::entities::outline;
use crate::dxf::entities::record::{Kind, Record};
use crate::dxf::entities::references::Patch;
use crate::dxf::read::document::Document;
use crate::dxf::tags::{File, TagWriter};

pub struct AnnotationBlocks<'o, 'a> {
    document: &'o Document<'a>,
    /// The converted edges of hatches, which copies need too.
    hatch_patches: Vec<Patch>,
    /// The name of each block's copy.
    names: HashMap<usize, Vec<u8>>,
    blocks: TagWriter,
    table: TagWriter,
    solid_data: TagWriter,
    /// The entries of ACDSDATA, by the handle of their solid.
    data_of: HashMap<u64, Record>,
    pub next_handle: u64,
}

impl<'o, 'a> AnnotationBlocks<'o, 'a> {
    pub fn new(document: &'o Document<'a>, hatch_patches: &[Patch], next_handle: u64) -> Self {
        let mut hatch_patches = if document.expanded.is_empty() { Vec::new() } else { hatch_patches.to_vec() };
        hatch_patches.sort_by_key(|(span, _)| span.start);
        let file = document.file;
        let with_handle =
            |record: &Record| Some((file.tags(record.span()).find(|tag| tag.code == 320)?.handle()?, *record));
        let data_of = document.structure.solid_data.iter().filter_map(with_handle).collect();
        let [blocks, table, solid_data] = [(); 3].map(|()| TagWriter::new(document.file.encoding));
        Self { document, hatch_patches, names: HashMap::new(), blocks, table, solid_data, data_of, next_handle }
    }

    /// The INSERT as it stays behind, if anything is left for it to place.
    pub fn insert(&mut self, record: &Record, insert: &Insert) -> Option<Vec<u8>> {
        let file = self.document.file;
        let block = self.document.structure.block_index(insert.block_name)?;
        if !self.document.contents[block].has_annotation && !insert.has_attributes {
            return None;
        }
        let name = self.copy_of(block);
        let own_name = file.tags(record.span()).find(|tag| tag.code == 2)?;
        let mut out = TagWriter::new(file.encoding);
        out.bytes.extend_from_slice(&file.bytes[record.span().start..own_name.start]);
        out.text(2, name);
        out.bytes.extend_from_slice(&file.bytes[own_name.end..record.span().end]);
        Some(out.bytes)
    }

    /// The new blocks and their table entries.
    pub fn into_patches(self) -> Vec<Patch> {
        let structure = &self.document.structure;
        let last_block = structure.blocks.iter().rev().find_map(|block| block.footer);
        let after = |record: Option<Record>, out: TagWriter| {
            record.filter(|_| !out.bytes.is_empty()).map(|record| (record.span().end..record.span().end, out.bytes))
        };
        [
            after(structure.block_records.last().copied(), self.table),
            after(last_block, self.blocks),
            after(structure.solid_data.last().copied(), self.solid_data),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn copy_of(&mut self, index: usize) -> Vec<u8> {
        if let Some(name) = self.names.get(&index) {
            return name.clone();
        }
        let (document, file) = (self.document, self.document.file);
        let block = &document.structure.blocks[index];
        let candidates = (0..).map(|attempt| format!("ARCWISE_{index}_{attempt}").into_bytes());
        let name =
            candidates.into_iter().find(|name| document.structure.block_index(name).is_none()).unwrap_or_default();
        self.names.insert(index, name.clone());

        let owner = document.structure.block_records.last().map(|model| {
            let handle = self.take_handle();
            self.table.text(0, "BLOCK_RECORD");
            self.table.handle(5, handle);
            let table = file.tags(model.span()).take_while(|tag| tag.code != 100).filter(|tag| tag.code == 330).last();
            if let Some(tag) = table {
                self.table.copy(file, &tag);
            }
            self.table.text(100, "AcDbSymbolTableRecord");
            self.table.text(100, "AcDbBlockTableRecord");
            self.table.text(2, &name);
            handle
        });
        let mut out = TagWriter::new(file.encoding);
        self.duplicate(&file.bytes[block.header.span()], owner, Some(&name), &mut out);
        for record in &block.entities {
            let bytes = match record.kind {
                Kind::Insert => Insert::read(file, record).ok().and_then(|insert| self.insert(record, &insert)),
                Kind::Polyline
                    if outline::read(file, &document.structure.header, record, &Frame::IDENTITY)
                        .is_ok_and(|outline| outline.shape.is_mesh) =>
                {
                    Some(self.patched(record))
                }
                kind => (!kind.is_outline()).then(|| self.patched(record)),
            };
            self.duplicate(&bytes.unwrap_or_default(), owner, None, &mut out);
        }
        match block.footer {
            Some(footer) => self.duplicate(&file.bytes[footer.span()], owner, None, &mut out),
            None => out.text(0, "ENDBLK"),
        }
        self.blocks.bytes.append(&mut out.bytes);
        name
    }

    /// From R2013 on, a solid's shape is kept apart from it, under its handle.
    fn copy_solid_data(&mut self, old: Option<u64>, new: u64) {
        let Some(record) = old.and_then(|old| self.data_of.get(&old)) else { return };
        let file = self.document.file;
        for tag in file.tags(record.span()) {
            match tag.code {
                320 => self.solid_data.handle(320, new),
                _ => self.solid_data.copy(file, &tag),
            }
        }
    }

    fn take_handle(&mut self) -> u64 {
        self.next_handle += 1;
        self.next_handle - 1
    }

    fn patched(&self, record: &Record) -> Vec<u8> {
        let span = record.span();
        let bytes = self.document.file.bytes;
        let mut patched = Vec::new();
        let mut copied = span.start;
        let first = self.hatch_patches.partition_point(|(patch, _)| patch.start < span.start);
        for (patch, replacement) in self.hatch_patches[first..].iter().take_while(|(patch, _)| patch.start < span.end) {
            patched.extend_from_slice(&bytes[copied..patch.start]);
            patched.extend_from_slice(replacement);
            copied = patch.end;
        }
        patched.extend_from_slice(&bytes[copied..span.end]);
        patched
    }

    /// Copies a record with new handles and a new owner, and without its links to other objects.
    /// `block_name` is for the BLOCK record itself.
    fn duplicate(&mut self, bytes: &[u8], mut owner: Option<u64>, block_name: Option<&[u8]>, out: &mut TagWriter) {
        let file = File { bytes, ..self.document.file };
        let mut own_handle = None;
        let mut is_in_braces = false;
        let mut is_hatch = false;
        let mut is_past_owner = false;
        for tag in file.tags(0..bytes.len()) {
            match (tag.code, block_name) {
                (102, _) => is_in_braces = tag.word().starts_with(b"{"),
                _ if is_in_braces => {}
                (0, _) => {
                    owner = own_handle.or(owner);
                    is_hatch = tag.word() == b"HATCH";
                    is_past_owner = false;
                    out.copy(file, &tag);
                }
                (5, _) => {
                    let handle = self.take_handle();
                    own_handle.get_or_insert(handle);
                    self.copy_solid_data(tag.handle(), handle);
                    out.handle(5, handle);
                }
                (330, _) if !is_past_owner => {
                    if let Some(owner) = owner {
                        out.handle(330, owner);
                    }
                }
                (330, _) if is_hatch => {}
                (71 | 97, _) if is_hatch => out.integer(tag.code, 0),
                (2 | 3, Some(name)) => out.text(tag.code, name),
                (70, Some(_)) => out.integer(70, tag.integer().unwrap_or(0) & 2),
                _ => out.copy(file, &tag),
            }
            is_past_owner |= tag.code == 100;
        }
    }
}
