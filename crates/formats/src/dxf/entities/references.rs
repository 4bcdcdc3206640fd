//! Pointers from the rest of a file to its entities.
//!
//! Groups, hatches, draw orders and dictionaries name entities by their handles. When an entity is replaced by several,
//! or dropped, each such pointer has to follow. How it can depends on what kind of `Link` it is.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::common::hash;
use super::record::{Kind, Record};
use super::structure::Structure;
use crate::dxf::tags::{File, Tag, TagWriter};

/// The bytes that take the place of a span of the file.
pub type Patch = (Range<usize>, Vec<u8>);

fn is_pointer(tag: &Tag) -> bool {
    matches!(tag.code, 330..=369 | 1005)
}

/// The records that can point at an entity, outlines aside.
fn referrers<'s>(structure: &'s Structure) -> impl Iterator<Item = &'s Record> {
    let in_blocks = structure.blocks.iter().flat_map(|block| &block.entities);
    let all = structure.entities.iter().chain(in_blocks).chain(&structure.objects).chain(&structure.block_records);
    all.chain(structure.dimension_styles.values()).filter(|record| !record.kind.is_outline())
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// An entry in a list that may grow and shrink: a group's members, a hatch's boundary objects or a draw order.
    Listed,
    /// An entry in a block's list of its inserts.
    Insertion,
    /// An entry in the list of those who are told when the record changes.
    Reactor,
    /// An entry in a dictionary, which has its name before it.
    Named,
    /// From an object to the entity that owns it.
    Owner,
    Single,
}

struct Pointer<'a> {
    tag: Tag<'a>,
    handle: u64,
    link: Link,
    /// Its whole entry: with the name before it in a dictionary, and the sort handle after it in a draw order.
    entry: Range<usize>,
    /// The last count in group 97.
    count: Option<Tag<'a>>,
}

fn each_pointer<'a>(file: File<'a>, record: &Record, mut visit: impl FnMut(Pointer<'a>)) {
    let mut count = None;
    let mut braces: &[u8] = b"";
    let mut is_past_owner = false;
    let mut before: Option<Tag> = None;
    let mut tags = file.tags(record.span()).peekable();
    while let Some(tag) = tags.next() {
        let name = before.replace(tag).filter(|before| before.code == 3);
        match tag.code {
            97 => count = Some(tag),
            100 => is_past_owner = true,
            102 => braces = tag.word(),
            _ => {}
        }
        let Some(handle) = is_pointer(&tag).then(|| tag.handle()).flatten() else { continue };
        let link = match (record.kind, tag.code) {
            (Kind::Group, 340) | (Kind::DrawOrder, 331) => Link::Listed,
            (Kind::Hatch, 330) if count.is_some() => Link::Listed,
            (_, 331) if braces == b"{BLKREFS" => Link::Insertion,
            (_, 330) if braces == b"{ACAD_REACTORS" => Link::Reactor,
            (_, 330) if !is_past_owner => Link::Owner,
            (_, 350 | 360) if name.is_some() && record.name(file).contains("DICTIONARY") => Link::Named,
            _ => Link::Single,
        };
        let sort_handle = tags.peek().filter(|next| record.kind == Kind::DrawOrder && next.code == 5);
        let entry = match (link, name, sort_handle) {
            (Link::Named, Some(name), _) => name.start..tag.end,
            (Link::Listed, _, Some(sort_handle)) => tag.start..sort_handle.end,
            _ => tag.span(),
        };
        visit(Pointer { tag, handle, link, entry, count });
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
        pointers.is_single |= matches!(link, Link::Single | Link::Named);
    };
    for record in referrers(structure) {
        each_pointer(file, record, |pointer| add(pointer.handle, pointer.link, record.span().start));
    }
    for &handle in &structure.outline_pointers {
        add(handle, Link::Single, 0);
    }
    all
}

/// The handles that now stand for each old one. What is gone has none.
type Successors = HashMap<u64, Vec<u64>>;

/// The patches that keep every pointer at the replaced outlines and inserts valid.
pub fn patches(file: File, structure: &Structure, successors: Successors) -> Vec<Patch> {
    repoint(file, structure, referrers(structure), successors)
}

/// The patches that take these entities out, with what they own and with every pointer at any of that.
pub fn removals(file: File, structure: &Structure, dropped: &[Record]) -> Vec<Patch> {
    let handles = |record: &Record| file.tags(record.span()).filter(|tag| tag.code == 5).filter_map(|tag| tag.handle());
    let mut gone: HashSet<u64> = dropped.iter().flat_map(handles).collect();
    let points_only_at_gone = |record: &&Record, code: i32| {
        let mut targets =
            file.tags(record.span()).filter(|tag| tag.code == code).filter_map(|tag| tag.handle()).peekable();
        targets.peek().is_some() && targets.all(|target| gone.contains(&target))
    };
    let groups = structure.objects.iter().filter(|record| record.kind == Kind::Group);
    let emptied: Vec<&Record> = groups.filter(|group| points_only_at_gone(group, 340)).collect();
    let shapes: Vec<&Record> = structure.solid_data.iter().filter(|shape| points_only_at_gone(shape, 320)).collect();
    gone.extend(emptied.iter().copied().flat_map(handles));

    let in_blocks = structure.blocks.iter().flat_map(|block| &block.entities);
    let outlines = structure.entities.iter().chain(in_blocks).filter(|record| record.kind.is_outline());
    let successors = gone.into_iter().map(|handle| (handle, Vec::new())).collect();
    let mut patches = repoint(file, structure, referrers(structure).chain(outlines), successors);
    patches.extend(dropped.iter().chain(emptied).chain(shapes).map(|record| (record.span(), Vec::new())));
    patches
}

fn repoint<'s>(
    file: File,
    structure: &Structure,
    records: impl Iterator<Item = &'s Record>,
    mut successors: Successors,
) -> Vec<Patch> {
    let mut patches = Vec::new();
    if successors.is_empty() {
        return patches;
    }
    let orphans = orphans(file, structure, &successors);
    successors.extend(orphans.values().map(|&handle| (handle, Vec::new())));
    for record in records {
        if orphans.contains_key(&record.span().start) {
            patches.push((record.span(), Vec::new()));
        } else {
            patch_record(file, record, &successors, &mut patches);
        }
    }
    patches
}

fn patch_record(file: File, record: &Record, successors: &Successors, patches: &mut Vec<Patch>) {
    // By where each count stands: its tag, and by how much it changes.
    let mut recounts: BTreeMap<usize, (Tag, i32)> = BTreeMap::new();
    let mut has_sources = false;
    each_pointer(file, record, |Pointer { tag, handle: old, link, entry, count }| {
        let new = successors.get(&old);
        has_sources |= link == Link::Listed && new.is_none_or(|handles| !handles.is_empty());
        let Some(handles) = new else { return };
        let mut out = TagWriter::new(file.encoding);
        match link {
            // The insert is gone, or places another block now.
            Link::Insertion => {}
            Link::Reactor | Link::Named if handles.is_empty() => {}
            Link::Listed if handles[..] != [old] => {
                for &handle in handles {
                    out.handle(tag.code, handle);
                    out.bytes.extend_from_slice(&file.bytes[tag.end..entry.end]);
                }
                if let Some(count) = count {
                    recounts.entry(count.start).or_insert((count, 0)).1 += handles.len() as i32 - 1;
                }
            }
            Link::Listed => return,
            _ if handles.first() == Some(&old) => return,
            _ => {
                out.bytes.extend_from_slice(&file.bytes[entry.start..tag.start]);
                out.handle(tag.code, handles.first().copied().unwrap_or(0));
            }
        }
        patches.push((entry, out.bytes));
    });
    let mut set = |tag: Tag, value: i32| {
        let mut out = TagWriter::new(file.encoding);
        out.integer(tag.code, value);
        patches.push((tag.span(), out.bytes));
    };
    // A hatch that has lost all the outlines that it followed is associative no longer.
    if record.kind == Kind::Hatch && !recounts.is_empty() && !has_sources {
        file.tags(record.span()).find(|tag| tag.code == 71).into_iter().for_each(|flag| set(flag, 0));
    }
    for (tag, change) in recounts.into_values().filter(|&(_, change)| change != 0) {
        set(tag, tag.integer().unwrap_or(0).saturating_add(change));
    }
}

/// The handles of the objects that are owned, directly or not, by an entity that is gone, by where each starts.
fn orphans(file: File, structure: &Structure, successors: &Successors) -> HashMap<usize, u64> {
    let mut gone: Vec<u64> = successors.iter().filter(|(_, new)| new.is_empty()).map(|(&old, _)| old).collect();
    let mut owned: HashMap<u64, Vec<(usize, u64)>> = HashMap::new();
    for record in structure.objects.iter().filter(|_| !gone.is_empty()) {
        let mut handle = None;
        let mut owner = None;
        let mut is_in_braces = false;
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
    let mut orphans = HashMap::new();
    while let Some(owner) = gone.pop() {
        for (start, handle) in owned.remove(&owner).unwrap_or_default() {
            orphans.insert(start, handle);
            gone.push(handle);
        }
    }
    orphans
}
