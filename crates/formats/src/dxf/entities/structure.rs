//! One pass over a file that finds its sections, layers, blocks and entities, as spans of bytes.

use std::collections::{BTreeMap, HashMap};

use super::frame::Point3;
use super::palette::Paint;
use super::record::{Kind, Record, bears_on_inheritance};
use super::text_style::TextStyle;
use crate::dxf::tags::{CodePage, Fault, File, Tag};

/// Bits of group 70.
const FROZEN_LAYER: i32 = 1;
const EXTERNAL_BLOCK: i32 = 4;

pub struct Layer<'a> {
    pub name: &'a [u8],
    pub paint: Paint,
    pub is_off: bool,
    pub is_frozen: bool,
    pub is_printed: bool,
    pub line_type: &'a [u8],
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
    pub code_page: CodePage,
    /// `$LTSCALE`.
    pub line_type_scale: Option<f64>,
    /// Whether a comment names the library that LibreCAD writes with.
    pub is_from_librecad: bool,
    pub units: Option<i32>,
    pub is_imperial: bool,
    pub handle_seed: Option<Tag<'a>>,
}

#[derive(Default)]
pub struct Structure<'a> {
    pub header: Header<'a>,
    /// This and the other tables go by the name in lower case.
    layers: HashMap<String, Layer<'a>>,
    /// The lengths of a pattern: dashes above 0, and gaps below.
    line_types: HashMap<String, Vec<f64>>,
    text_styles: HashMap<String, TextStyle>,
    pub blocks: Vec<Block<'a>>,
    block_indices: HashMap<String, usize>,
    pub block_records: Vec<Record>,
    pub dimension_styles: BTreeMap<String, Record>,
    /// The entries of the ACDSDATA section, which hold the shapes of solids.
    pub solid_data: Vec<Record>,
    /// Where an outline's XDATA points at something.
    pub outline_pointers: Vec<u64>,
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
        let mut has_outlines_section = false;
        // Comments after a record are not part of it, and stay when it is replaced.
        let mut record_end = 0;
        let mut inheritance_end = 0;
        loop {
            let tag = tags.next();
            match tag {
                Some(tag) if tag.code != 0 => {
                    record_end = if tag.code == 999 { record_end } else { tag.end };
                    if bears_on_inheritance(tag.code) {
                        inheritance_end = tag.end;
                    }
                    match (tag.code, &mut open) {
                        (5 | 105, _) => {
                            structure.highest_handle = structure.highest_handle.max(tag.handle().unwrap_or(0))
                        }
                        (67, Some((_, record))) => record.is_in_paper_space = tag.integer()? == 1,
                        (1005, Some((_, record))) if record.kind.is_outline() => {
                            structure.outline_pointers.extend(tag.handle())
                        }
                        (999, None) => structure.header.is_from_librecad |= tag.word().starts_with(b"dxfrw"),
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
                let inheritance_end = record.start.max(inheritance_end as u32);
                structure.add(
                    file,
                    &mut section,
                    name,
                    Record { end: end_of_open as u32, inheritance_end, ..record },
                )?;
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
            open = Some((
                name,
                Record {
                    kind: Kind::of(name),
                    start: end as u32,
                    end: 0,
                    inheritance_end: 0,
                    is_in_paper_space: false,
                },
            ));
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
            self.block_records.push(record);
        } else if is_in(b"TABLES") && is(b"DIMSTYLE") {
            self.dimension_styles.insert(self.key(first(2).map_or(&[][..], |tag| tag.word())), record);
        } else if is_in(b"TABLES") && is(b"LTYPE") {
            let lengths = file.tags(record.span()).filter(|tag| tag.code == 49).map(|tag| tag.number());
            self.line_types
                .insert(self.key(first(2).map_or(&[][..], |tag| tag.word())), lengths.collect::<Result<_, _>>()?);
        } else if is_in(b"TABLES") && is(b"STYLE") {
            let style = TextStyle::read(file, &record, |text| self.decode(text));
            self.text_styles.insert(self.key(first(2).map_or(&[][..], |tag| tag.word())), style);
        } else if is_in(b"ACDSDATA") && is(b"ACDSRECORD") {
            self.solid_data.push(record);
        } else if is_in(b"BLOCKS") && is(b"BLOCK") {
            let mut base = [0.0; 3];
            for (code, coordinate) in [10, 20, 30].into_iter().zip(&mut base) {
                *coordinate = first(code).map_or(Ok(0.0), |tag| tag.number())?;
            }
            let name = first(2).or(first(3)).map_or(&[][..], |tag| tag.word());
            let is_external = first(70).map_or(Ok(0), |tag| tag.integer())? & EXTERNAL_BLOCK != 0;
            self.block_indices.insert(self.key(name), self.blocks.len());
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
                3 if is(b"$DWGCODEPAGE") => self.header.code_page = CodePage::named(tag.word()),
                40 if is(b"$LTSCALE") => self.header.line_type_scale = tag.number().ok().filter(|&scale| scale > 0.0),
                70 if is(b"$INSUNITS") => self.header.units = Some(tag.integer()?),
                70 if is(b"$MEASUREMENT") => self.header.is_imperial = tag.integer()? == 0,
                5 if is(b"$HANDSEED") => self.header.handle_seed = Some(tag),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_layer(&mut self, file: File<'a>, record: Record) -> Result<(), Fault> {
        let mut layer = Layer {
            name: b"",
            paint: Paint::DEFAULT,
            is_off: false,
            is_frozen: false,
            is_printed: true,
            line_type: b"",
        };
        for tag in file.tags(record.span()).take_while(|tag| tag.code < 1000) {
            match tag.code {
                2 => layer.name = tag.word(),
                62 => {
                    let index = tag.integer()?;
                    layer.paint.index = index.saturating_abs();
                    layer.is_off = index < 0;
                }
                6 => layer.line_type = tag.word(),
                290 => layer.is_printed = tag.integer()? != 0,
                70 => layer.is_frozen = tag.integer()? & FROZEN_LAYER != 0,
                420 => layer.paint.true_color = Some(tag.integer()?),
                _ => {}
            }
        }
        self.layers.insert(self.key(layer.name), layer);
        Ok(())
    }

    pub fn layer(&self, name: &[u8]) -> Option<&Layer<'a>> {
        self.layers.get(&self.key(name))
    }

    pub fn is_layer_shown(&self, name: &[u8]) -> bool {
        self.layer(name).is_none_or(|layer| !layer.is_off && !layer.is_frozen)
    }

    pub fn block_index(&self, name: &[u8]) -> Option<usize> {
        self.block_indices.get(&self.key(name)).copied()
    }

    pub fn decode(&self, text: &[u8]) -> String {
        self.header.code_page.decode(text, self.header.version)
    }

    pub fn line_type(&self, name: &[u8]) -> Option<&[f64]> {
        self.line_types.get(&self.key(name)).map(Vec::as_slice)
    }

    /// CAD programs take the standard style for one that the table lacks.
    pub fn text_style(&self, name: &[u8]) -> Option<&TextStyle> {
        let named = self.text_styles.get(&self.key(name)).filter(|_| !name.is_empty());
        named.or_else(|| self.text_styles.get("standard"))
    }

    pub fn is_layer_frozen(&self, name: &[u8]) -> bool {
        self.layer(name).is_some_and(|layer| layer.is_frozen)
    }

    /// Letter case is folded after decoding, as the second byte of an Asian character can look like a letter.
    pub fn key(&self, name: &[u8]) -> String {
        self.decode(name).to_lowercase()
    }
}
