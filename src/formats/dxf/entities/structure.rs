//! One pass over a file that finds its sections, layers, blocks and entities, as spans of bytes.

use std::collections::HashMap;
use std::ops::Range;

use super::frame::Point3;
use super::palette::Paint;
use crate::formats::dxf::tags::{Fault, File, Tag, strings};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Line,
    Arc,
    Circle,
    Ellipse,
    Spline,
    LwPolyline,
    Polyline,
    Insert,
    Hatch,
    Text,
    Group,
    Other,
}

impl Kind {
    fn of(name: &[u8]) -> Self {
        match name {
            b"LINE" => Self::Line,
            b"ARC" => Self::Arc,
            b"CIRCLE" => Self::Circle,
            b"ELLIPSE" => Self::Ellipse,
            b"SPLINE" => Self::Spline,
            b"LWPOLYLINE" => Self::LwPolyline,
            b"POLYLINE" => Self::Polyline,
            b"INSERT" => Self::Insert,
            b"HATCH" => Self::Hatch,
            b"TEXT" | b"MTEXT" => Self::Text,
            b"GROUP" => Self::Group,
            _ if name.iter().any(u8::is_ascii_lowercase) => Self::of(&name.to_ascii_uppercase()),
            _ => Self::Other,
        }
    }

    pub fn is_outline(self) -> bool {
        !matches!(self, Self::Insert | Self::Hatch | Self::Text | Self::Group | Self::Other)
    }
}

/// An entity or an object. A POLYLINE includes its vertices, and an INSERT its attributes.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub kind: Kind,
    start: u32,
    end: u32,
    pub is_in_paper_space: bool,
}

impl Record {
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The vertices, attributes and SEQEND that follow the entity itself.
    pub fn parts(&self, file: File) -> impl Iterator<Item = Self> {
        let starts: Vec<u32> =
            file.tags(self.span()).skip(1).filter(|tag| tag.code == 0).map(|tag| tag.start as u32).collect();
        let count = starts.len();
        let part = move |i: usize| Self {
            kind: Kind::Other,
            start: starts[i],
            end: starts.get(i + 1).copied().unwrap_or(self.end),
            ..*self
        };
        (0..count).map(part)
    }

    pub fn name(&self, file: File) -> String {
        let name = file.tags(self.span()).next().map_or(&[][..], |tag| tag.word());
        String::from_utf8_lossy(&name[..name.len().min(60)]).to_uppercase()
    }
}

pub struct Layer<'a> {
    pub name: &'a [u8],
    pub paint: Paint,
    pub is_off: bool,
    pub is_frozen: bool,
}

pub struct Block<'a> {
    pub name: &'a [u8],
    pub base: Point3,
    pub is_external: bool,
    pub header: Record,
    pub entities: Vec<Record>,
    /// The ENDBLK record.
    pub footer: Option<Record>,
}

#[derive(Default)]
pub struct Header<'a> {
    /// The number in `$ACADVER`: 1009 is R12. Zero without one.
    pub version: u32,
    pub code_page: &'a [u8],
    pub units: Option<i32>,
    pub is_imperial: bool,
    pub handle_seed: Option<Tag<'a>>,
}

#[derive(Default)]
pub struct Structure<'a> {
    pub header: Header<'a>,
    /// By name in lower case.
    layers: HashMap<Vec<u8>, Layer<'a>>,
    pub blocks: Vec<Block<'a>>,
    block_indices: HashMap<Vec<u8>, usize>,
    /// The last entry of the BLOCK_RECORD table.
    pub last_block_record: Option<Record>,
    pub entities: Vec<Record>,
    pub objects: Vec<Record>,
    pub highest_handle: u64,
}

impl<'a> Structure<'a> {
    pub fn scan(file: File<'a>) -> Result<Self, Fault> {
        let mut structure = Self::default();
        let mut section: Option<&[u8]> = None;
        let mut tags = file.all_tags();
        let mut open: Option<(&[u8], Record)> = None;
        // Comments after a record are not part of it, and stay when it is replaced.
        let (mut has_outlines_section, mut record_end) = (false, 0);
        loop {
            let tag = tags.next();
            match tag {
                Some(tag) if tag.code != 0 => {
                    record_end = if tag.code == 999 { record_end } else { tag.end };
                    match (tag.code, &mut open) {
                        (5 | 105, _) => {
                            structure.highest_handle = structure.highest_handle.max(tag.handle().unwrap_or(0))
                        }
                        (67, Some((_, record))) => record.is_in_paper_space = tag.integer()? == 1,
                        _ => {}
                    }
                    continue;
                }
                None if tags.fault.is_some() => return tags.fault.map_or(Ok(structure), Err),
                _ => {}
            }
            let name = tag.map_or(&b""[..], |tag| tag.word());
            let end_of_open = std::mem::replace(&mut record_end, tag.map_or(0, |tag| tag.end));
            let is_part = || [&b"VERTEX"[..], b"ATTRIB", b"SEQEND"].iter().any(|part| name.eq_ignore_ascii_case(part));
            if open.is_some_and(|(_, record)| matches!(record.kind, Kind::Polyline | Kind::Insert)) && is_part() {
                continue;
            }
            let end = tag.map_or(file.bytes.len(), |tag| tag.start);
            if let Some((name, record)) = open.take() {
                structure.add(file, &mut section, name, Record { end: end_of_open as u32, ..record })?;
                has_outlines_section |= section.is_some_and(|name| name.eq_ignore_ascii_case(b"ENTITIES"));
            }
            if name.eq_ignore_ascii_case(b"EOF") {
                return Ok(structure);
            }
            if tag.is_none() {
                // EOF is often missing, but a file that stops inside a section, or before its drawing, was cut short.
                let place =
                    section.map_or("before its ENTITIES".into(), |name| format!("inside {}", name.escape_ascii()));
                let is_whole = section.is_none() && has_outlines_section;
                let cause = format!("the file ends {place}; it is truncated");
                return if is_whole { Ok(structure) } else { Err(Fault::new(end.saturating_sub(1), cause)) };
            }
            open = Some((name, Record { kind: Kind::of(name), start: end as u32, end: 0, is_in_paper_space: false }));
        }
    }

    fn add(
        &mut self,
        file: File<'a>,
        section: &mut Option<&'a [u8]>,
        name: &[u8],
        record: Record,
    ) -> Result<(), Fault> {
        let is = |word: &[u8]| name.eq_ignore_ascii_case(word);
        let first = |code: i32| file.tags(record.span()).find(|tag| tag.code == code);
        let is_in = |word: &[u8]| section.is_some_and(|section| section.eq_ignore_ascii_case(word));
        if is(b"SECTION") {
            *section = Some(first(2).map_or(&[][..], |tag| tag.word()));
            return self.read_header(file, record);
        }
        if is(b"ENDSEC") {
            *section = None;
        } else if is_in(b"ENTITIES") {
            self.entities.push(record);
        } else if is_in(b"OBJECTS") {
            self.objects.push(record);
        } else if is_in(b"TABLES") && is(b"LAYER") {
            self.read_layer(file, record)?;
        } else if is_in(b"TABLES") && is(b"BLOCK_RECORD") {
            self.last_block_record = Some(record);
        } else if is_in(b"BLOCKS") && is(b"BLOCK") {
            let mut base = [0.0; 3];
            for (code, coordinate) in [10, 20, 30].into_iter().zip(&mut base) {
                *coordinate = first(code).map_or(Ok(0.0), |tag| tag.number())?;
            }
            let name = first(2).or(first(3)).map_or(&[][..], |tag| tag.word());
            let is_external = first(70).map_or(Ok(0), |tag| tag.integer())? & 4 != 0;
            self.block_indices.insert(name.to_ascii_lowercase(), self.blocks.len());
            self.blocks.push(Block { name, base, is_external, header: record, entities: Vec::new(), footer: None });
        } else if let Some(block) = self.blocks.last_mut().filter(|block| is_in(b"BLOCKS") && block.footer.is_none()) {
            if is(b"ENDBLK") {
                block.footer = Some(record);
            } else {
                block.entities.push(record);
            }
        } else if record.kind.is_outline() && section.is_none() {
            return Err(Fault::new(record.span().start, format!("a {} stands outside any section", record.name(file))));
        }
        Ok(())
    }

    fn read_header(&mut self, file: File<'a>, record: Record) -> Result<(), Fault> {
        let mut variable: &[u8] = b"";
        for tag in file.tags(record.span()) {
            let is = |name: &[u8]| variable.eq_ignore_ascii_case(name);
            match tag.code {
                9 => variable = tag.word(),
                1 if is(b"$ACADVER") => {
                    let number = tag.word().get(2..).and_then(|digits| std::str::from_utf8(digits).ok()?.parse().ok());
                    self.header.version = number.unwrap_or(0);
                }
                3 if is(b"$DWGCODEPAGE") => self.header.code_page = tag.word(),
                70 if is(b"$INSUNITS") => self.header.units = Some(tag.integer()?),
                70 if is(b"$MEASUREMENT") => self.header.is_imperial = tag.integer()? == 0,
                5 if is(b"$HANDSEED") => self.header.handle_seed = Some(tag),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_layer(&mut self, file: File<'a>, record: Record) -> Result<(), Fault> {
        let mut layer = Layer { name: b"", paint: Paint::DEFAULT, is_off: false, is_frozen: false };
        for tag in file.tags(record.span()).take_while(|tag| tag.code < 1000) {
            match tag.code {
                2 => layer.name = tag.word(),
                62 => {
                    let index = tag.integer()?;
                    layer.paint.index = index.saturating_abs();
                    layer.is_off = index < 0;
                }
                70 => layer.is_frozen = tag.integer()? & 1 != 0,
                420 => layer.paint.true_color = Some(tag.integer()?),
                _ => {}
            }
        }
        self.layers.insert(layer.name.to_ascii_lowercase(), layer);
        Ok(())
    }

    pub fn layer(&self, name: &[u8]) -> Option<&Layer<'a>> {
        self.layers.get(&name.to_ascii_lowercase())
    }

    pub fn is_layer_shown(&self, name: &[u8]) -> bool {
        self.layer(name).is_none_or(|layer| !layer.is_off && !layer.is_frozen)
    }

    pub fn block_index(&self, name: &[u8]) -> Option<usize> {
        self.block_indices.get(&name.to_ascii_lowercase()).copied()
    }

    pub fn decode(&self, text: &[u8]) -> String {
        strings::decode(text, strings::code_page(self.header.code_page))
    }
}
