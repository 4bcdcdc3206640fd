//! Pointers from the rest of a file to its entities.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::common::hash;
use super::record::{Kind, Record};
use super::structure::Structure;
use crate::formats::dxf::tags::{File, Tag, TagWriter};

/// The bytes that take the place of a span of the file.
pub type Patch = (Range<usize>, Vec<u8>);

fn is_pointer(tag: &Tag) -> bool {
    matches!(tag.code, 330..=369 | 1005)
}

/// The records that can point at an entity, outlines aside.
fn referrers<'s>(structure: &'s Structure) -> impl Iterator<Item = &'s Record> {
    let in_blocks = structure.blocks.iter().flat_map(|block| &block.entities);
    let all = structure.entities.iter().chain(in_blocks).chain(&structure.objects).chain(&structure.block_records);
    all.filter(|record| !record.kind.is_outline())
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// An entry in a list that may grow and shrink: a group's members, a hatch's boundary objects or a draw order.
    Listed,
    /// An entry in a block's list of its inserts.
    Insertion,
    /// From an object to the entity that owns it.
    Owner,
    Single,
}

/// Calls `visit` with each pointer of a record, its handle, the tag after it, and the last count in group 97.
fn each_pointer<'a>(
    file: File<'a>,
    record: &Record,
    mut visit: impl FnMut(Tag<'a>, u64, Link, Option<Tag<'a>>, Option<Tag<'a>>),
) {
    let (mut count, mut is_in_inserts, mut is_past_owner) = (None, false, false);
    let mut tags = file.tags(record.span()).peekable();
    while let Some(tag) = tags.next() {
        match tag.code {
            97 => count = Some(tag),
            100 => is_past_owner = true,
            102 => is_in_inserts = tag.word() == b"{BLKREFS",
            _ => {}
        }
        let Some(handle) = tag.handle().filter(|_| is_pointer(&tag)) else { continue };
        let link = match (record.kind, tag.code) {
            (Kind::Group, 340) | (Kind::DrawOrder, 331) => Link::Listed,
            (Kind::Hatch, 330) if count.is_some() => Link::Listed,
            (_, 331) if is_in_inserts => Link::Insertion,
            (_, 330) if !is_past_owner => Link::Owner,
            _ => Link::Single,
        };
        visit(tag, handle, link, tags.peek().copied(), count);
    }
}

/// What points at one entity.
#[derive(Clone, Copy, Default)]
pub struct Pointers {
    /// Entities with the same key may be merged: they are in the same lists, and nothing else points at them.
    pub merge_key: u64,
    /// Whether something means it as one entity, and could not follow if it became several.
    pub is_single: bool,
}

/// By handle.
pub fn pointers(file: File, structure: &Structure) -> HashMap<u64, Pointers> {
    let mut all: HashMap<u64, Pointers> = HashMap::new();
    let mut add = |handle: u64, link: Link, record: usize| {
        let pointers = all.entry(handle).or_default();
        pointers.merge_key = hash((pointers.merge_key, if link == Link::Listed { record as u64 } else { !handle }));
        pointers.is_single |= link == Link::Single;
    };
    for record in referrers(structure) {
        each_pointer(file, record, |_, handle, link, _, _| add(handle, link, record.span().start));
    }
    for &handle in &structure.outline_pointers {
        add(handle, Link::Single, 0);
    }
    all
}

/// The patches that keep every pointer valid. `successors` has the handles that now stand for each old one.
pub fn patches(file: File, structure: &Structure, successors: &HashMap<u64, Vec<u64>>) -> Vec<Patch> {
    let mut patches = Vec::new();
    if successors.is_empty() {
        return patches;
    }
    let orphans = orphans(file, structure, successors);
    for record in referrers(structure) {
        if orphans.contains(&record.span().start) {
            patches.push((record.span(), Vec::new()));
            continue;
        }
        // By where each count stands: its tag, and by how much it changes.
        let mut recounts: BTreeMap<usize, (Tag, i32)> = BTreeMap::new();
        each_pointer(file, record, |tag, old, link, next, count| {
            let Some(handles) = successors.get(&old) else { return };
            let (mut out, mut span) = (TagWriter::new(file.encoding), tag.span());
            match link {
                // The insert is gone, or places another block now.
                Link::Insertion => {}
                Link::Listed if handles[..] != [old] => {
                    let sort_handle = next.filter(|next| record.kind == Kind::DrawOrder && next.code == 5);
                    span.end = sort_handle.map_or(span.end, |next| next.end);
                    for &handle in handles {
                        out.handle(tag.code, handle);
                        if let Some(sort_handle) = &sort_handle {
                            out.copy(file, sort_handle);
                        }
                    }
                    if let Some(count) = count {
                        recounts.entry(count.start).or_insert((count, 0)).1 += handles.len() as i32 - 1;
                    }
                }
                Link::Owner | Link::Single if handles.first() != Some(&old) => {
                    out.handle(tag.code, handles.first().copied().unwrap_or(0))
                }
                _ => return,
            }
            patches.push((span, out.bytes));
        });
        for (tag, change) in recounts.into_values().filter(|&(_, change)| change != 0) {
            let mut out = TagWriter::new(file.encoding);
            out.integer(97, tag.integer().unwrap_or(0).saturating_add(change));
            patches.push((tag.span(), out.bytes));
        }
    }
    patches
}

/// Where the objects start that are owned, directly or not, by an entity that is gone.
fn orphans(file: File, structure: &Structure, successors: &HashMap<u64, Vec<u64>>) -> HashSet<usize> {
    let mut gone: Vec<u64> = successors.iter().filter(|(_, new)| new.is_empty()).map(|(&old, _)| old).collect();
    let mut owned: HashMap<u64, Vec<(usize, u64)>> = HashMap::new();
    for record in structure.objects.iter().filter(|_| !gone.is_empty()) {
        let (mut handle, mut owner, mut is_in_braces) = (None, None, false);
        for tag in file.tags(record.span()).take_while(|tag| tag.code != 100) {
            match tag.code {
                5 => handle = tag.handle(),
                102 => is_in_braces = tag.word().starts_with(b"{"),
                330 if !is_in_braces => owner = tag.handle(),
                _ => {}
            }
        }
        if let (Some(handle), Some(owner)) = (handle, owner) {
            owned.entry(owner).or_default().push((record.span().start, handle));
        }
    }
    let mut orphans = HashSet::new();
    while let Some(owner) = gone.pop() {
        for (start, handle) in owned.remove(&owner).unwrap_or_default() {
            orphans.insert(start);
            gone.push(handle);
        }
    }
    orphans
}
