//! What replacements take over from the entity that they replace.

use crate::dxf::entities::common::Properties;
use crate::dxf::entities::palette::Paint;
use crate::dxf::entities::record::{Record, is_inherited};
use crate::dxf::tags::{File, TagWriter};
use crate::dxf::write::emit::Envelope;

/// The handles of a replacement: first its entity's own, then new ones.
#[derive(Clone, Copy)]
pub struct Handles {
    pub own: Option<u64>,
    pub next: u64,
}

impl Handles {
    pub fn take(&mut self) -> u64 {
        self.own.take().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        })
    }
}

/// The groups of one entity, sorted by where they go in a replacement.
pub struct Inherited<'a> {
    file: File<'a>,
    pub handles: Option<Handles>,
    /// The handle of the entity last opened.
    current: Option<u64>,
    pub has_markers: bool,
    /// The extension dictionary, which only the entity with the old handle can keep.
    dictionary: TagWriter,
    /// Reactors and the owner, which come before the first subclass marker.
    ownership: TagWriter,
    properties: TagWriter,
    /// Those that a VERTEX repeats.
    of_parts: TagWriter,
    extended_data: TagWriter,
}

impl<'a> Inherited<'a> {
    pub fn new(file: File<'a>) -> Self {
        let [dictionary, ownership, properties, of_parts, extended_data] =
            [(); 5].map(|()| TagWriter::new(file.encoding));
        Self {
            file,
            handles: None,
            current: None,
            has_markers: false,
            dictionary,
            ownership,
            properties,
            of_parts,
            extended_data,
        }
    }

    fn clear(&mut self) {
        for part in [
            &mut self.dictionary,
            &mut self.ownership,
            &mut self.properties,
            &mut self.of_parts,
            &mut self.extended_data,
        ] {
            part.bytes.clear();
        }
        self.has_markers = false;
    }

    pub fn inherit(&mut self, record: &Record) {
        self.clear();
        self.copy(record, |_| true);
    }

    /// For an entity of a block: its place in the document comes from the `insert`, and its properties are resolved.
    pub fn inherit_through(&mut self, record: &Record, insert: &Record, properties: &Properties) {
        self.clear();
        self.copy(insert, |code| matches!(code, 67 | 102 | 330 | 410));
        for out in [&mut self.properties, &mut self.of_parts] {
            out.text(8, properties.layer);
        }
        let out = &mut self.properties;
        if let Some(name) = properties.line_type {
            out.text(6, name);
        }
        let index = (properties.paint.index != Paint::DEFAULT.index).then_some(properties.paint.index);
        for (code, value) in [
            (62, index),
            (370, properties.weight),
            (60, properties.is_invisible.then_some(1)),
            (420, properties.paint.true_color),
        ] {
            if let Some(value) = value {
                out.integer(code, value);
            }
        }
        self.copy(record, |code| matches!(code, 48 | 284 | 347 | 380 | 390 | 440 | 1000..));
    }

    /// Groups between braces count as group 102.
    fn copy(&mut self, record: &Record, is_wanted: impl Fn(i32) -> bool) {
        let mut braces: Option<&[u8]> = None;
        for tag in record.tags_after_name(self.file) {
            if tag.code == 0 || (tag.start >= record.inheritance_end as usize && braces.is_none()) {
                break;
            }
            self.has_markers |= tag.code == 100;
            let within = if tag.code == 102 { braces.or(Some(tag.word())) } else { braces };
            if tag.code == 102 {
                braces = tag.word().starts_with(b"{").then_some(tag.word());
            }
            let part = match (within, tag.code) {
                _ if !is_wanted(within.map_or(tag.code, |_| 102)) => continue,
                (Some(b"{ACAD_XDICTIONARY"), _) => &mut self.dictionary,
                (Some(_), _) | (_, 330) => &mut self.ownership,
                (_, 1000..) => &mut self.extended_data,
                (_, code) if is_inherited(code) => &mut self.properties,
                _ => continue,
            };
            part.copy(self.file, &tag);
            if matches!(tag.code, 8 | 67) && within.is_none() {
                self.of_parts.copy(self.file, &tag);
            }
        }
    }
}

impl Envelope for Inherited<'_> {
    fn open(&mut self, out: &mut TagWriter, name: &str) {
        out.text(0, name);
        let has_old_handle = self.handles.is_some_and(|handles| handles.own.is_some());
        self.current = self.handles.as_mut().map(Handles::take);
        if let Some(handle) = self.current {
            out.handle(5, handle);
        }
        if has_old_handle {
            out.bytes.extend_from_slice(&self.dictionary.bytes);
        }
        out.bytes.extend_from_slice(&self.ownership.bytes);
        if self.has_markers {
            out.text(100, "AcDbEntity");
        }
        out.bytes.extend_from_slice(&self.properties.bytes);
    }

    fn open_part(&mut self, out: &mut TagWriter, name: &str) {
        out.text(0, name);
        if let Some(handles) = &mut self.handles {
            out.handle(5, handles.take());
        }
        if let Some(owner) = self.current
            && !self.ownership.bytes.is_empty()
        {
            out.handle(330, owner);
        }
        if self.has_markers {
            out.text(100, "AcDbEntity");
        }
        out.bytes.extend_from_slice(&self.of_parts.bytes);
    }

    fn close(&mut self, out: &mut TagWriter) {
        out.bytes.extend_from_slice(&self.extended_data.bytes);
    }
}
