//! Pointers from the rest of a file to its entities.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::common::hash;
use super::structure::{Kind, Record, Structure};
use crate::formats::dxf::tags::{File, Tag, TagWriter};

/// The bytes that take the place of a span of the file.
pub type Patch = (Range<usize>, Vec<u8>);

fn is_pointer(tag: &Tag) -> bool {
    matches!(tag.code, 330..=369 | 1005)
}

/// The records that can point at an outline.
fn referrers<'s>(structure: &'s Structure) -> impl Iterator<Item = &'s Record> {
    let in_blocks = structure.blocks.iter().flat_map(|block| &block.entities);
    structure.entities.iter().chain(in_blocks).chain(&structure.objects).filter(|record| !record.kind.is_outline())
}

/// Whether `tag` is an entry in a list that may grow and shrink: a group's members or a hatch's boundary objects.
fn is_list_entry(record: &Record, tag: &Tag, is_after_count: bool) -> bool {
    (record.kind == Kind::Group && tag.code == 340) || (record.kind == Kind::Hatch && tag.code == 330 && is_after_count)
}

/// For each handle that is pointed at, a key. Entities with the same key may be merged: they are in the same lists,
/// and nothing else points at them.
pub fn merge_keys(file: File, structure: &Structure) -> HashMap<u64, u64> {
    let mut keys = HashMap::new();
    for record in referrers(structure) {
        let mut is_after_count = false;
        for tag in file.tags(record.span()) {
            is_after_count |= tag.code == 97;
            if let Some(handle) = tag.handle().filter(|_| is_pointer(&tag)) {
                let part =
                    if is_list_entry(record, &tag, is_after_count) { record.span().start as u64 } else { !handle };
                keys.entry(handle).and_modify(|key| *key = hash((*key, part))).or_insert(part);
            }
        }
    }
    keys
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
        // The last group 97 with the number that it should state by now.
        let mut count: Option<(Tag, i32)> = None;
        let mut recounts: HashMap<usize, (Tag, i32)> = HashMap::new();
        for tag in file.tags(record.span()) {
            if tag.code == 97 {
                count = Some((tag, tag.integer().unwrap_or(0)));
            }
            let Some(handles) = tag.handle().filter(|_| is_pointer(&tag)).and_then(|old| successors.get(&old)) else {
                continue;
            };
            let mut out = TagWriter::new(file.encoding);
            if is_list_entry(record, &tag, count.is_some()) {
                handles.iter().for_each(|&handle| out.handle(tag.code, handle));
                if let Some((count_tag, count)) = count.as_mut().filter(|_| handles.len() != 1) {
                    *count = count.saturating_add(handles.len() as i32 - 1);
                    recounts.insert(count_tag.start, (*count_tag, *count));
                }
            } else {
                out.handle(tag.code, handles.first().copied().unwrap_or(0));
            }
            if handles.len() != 1 || tag.handle() != Some(handles[0]) {
                let is_kept = !is_list_entry(record, &tag, count.is_some()) && handles.first().copied() == tag.handle();
                if !is_kept {
                    patches.push((tag.span(), out.bytes));
                }
            }
        }
        for (tag, count) in recounts.into_values() {
            let mut out = TagWriter::new(file.encoding);
            out.integer(97, count);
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
