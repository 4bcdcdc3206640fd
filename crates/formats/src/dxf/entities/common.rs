//! The groups of one entity, read by code and never by position.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::frame::Point3;
use super::palette::{BY_BLOCK, Paint};
use super::record::Record;
use super::structure::Structure;
use crate::dxf::tags::{Fault, File, Tag};

const WEIGHT_BY_BLOCK: i32 = -2;

/// What an entity in a block can take over from the INSERT that places it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Properties<'a> {
    pub layer: &'a [u8],
    pub paint: Paint,
    pub line_type: Option<&'a [u8]>,
    /// The bits of group 48.
    pub line_type_scale: Option<u64>,
    pub weight: Option<i32>,
    pub is_invisible: bool,
}

impl<'a> Properties<'a> {
    pub const DEFAULT: Self = Self {
        layer: b"0",
        paint: Paint::DEFAULT,
        line_type: None,
        line_type_scale: None,
        weight: None,
        is_invisible: false,
    };

    /// The name of its line type, or None if it takes that of its layer.
    pub fn own_line_type(&self) -> Option<&'a [u8]> {
        self.line_type.filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case(b"BYLAYER"))
    }

    /// These properties where `insert` places the entity. Layer 0 and whatever is BYBLOCK take the insert's.
    pub fn inside(self, insert: &Self, structure: &Structure<'a>) -> Self {
        let layer = if self.layer == b"0" { insert.layer } else { self.layer };
        let paint = match self.paint {
            Paint { index: BY_BLOCK, true_color: None } if insert.paint.is_by_layer() && layer != insert.layer => {
                structure.layer(insert.layer).map_or(Paint { index: 7, true_color: None }, |layer| layer.paint)
            }
            Paint { index: BY_BLOCK, true_color: None } => insert.paint,
            own => own,
        };
        let is_type_by_block = self.line_type.is_some_and(|name| name.eq_ignore_ascii_case(b"BYBLOCK"));
        let line_type = match insert.own_line_type() {
            _ if !is_type_by_block => self.line_type,
            None if layer != insert.layer => Some(
                structure
                    .layer(insert.layer)
                    .map(|layer| layer.line_type)
                    .filter(|name| !name.is_empty())
                    .unwrap_or(b"CONTINUOUS"),
            ),
            of_insert => of_insert,
        };
        Self {
            layer,
            paint,
            line_type,
            line_type_scale: self.line_type_scale,
            weight: if self.weight == Some(WEIGHT_BY_BLOCK) { insert.weight } else { self.weight },
            is_invisible: self.is_invisible || insert.is_invisible,
        }
    }
}

/// The groups that all entities share.
pub struct Common<'a> {
    pub properties: Properties<'a>,
    pub handle: Option<u64>,
    pub extrusion: Point3,
    pub thickness: f64,
    /// A hash of what a replacement inherits besides the properties.
    pub attachments: u64,
}

impl<'a> Common<'a> {
    /// Reads the first entity of `record`. `own` is given its other groups, and all of its parts' groups.
    #[inline]
    pub fn read(
        file: File<'a>,
        record: &Record,
        mut own: impl FnMut(&Tag<'a>) -> Result<(), Fault>,
    ) -> Result<Self, Fault> {
        let mut common = Self {
            properties: Properties::DEFAULT,
            handle: None,
            extrusion: [0.0, 0.0, 1.0],
            thickness: 0.0,
            attachments: 0,
        };
        let mut is_in_part = false;
        let mut is_in_braces = false;
        for tag in record.tags_after_name(file) {
            is_in_part |= tag.code == 0;
            match tag.code {
                _ if is_in_part => own(&tag)?,
                _ if is_in_braces || tag.code == 102 || tag.code >= 1000 => {
                    is_in_braces = if tag.code == 102 { tag.word().starts_with(b"{") } else { is_in_braces };
                    common.attach(&tag);
                }
                5 => common.handle = tag.handle(),
                6 => common.properties.line_type = Some(tag.word()),
                8 if !tag.word().is_empty() => common.properties.layer = tag.word(),
                39 => common.thickness = tag.number()?,
                48 => {
                    common.properties.line_type_scale =
                        Some(tag.number()?).filter(|&scale| scale > 0.0 && scale != 1.0).map(f64::to_bits)
                }
                284 | 347 | 380 | 390 | 430 | 440 => common.attach(&tag),
                60 => common.properties.is_invisible = tag.integer()? == 1,
                62 => common.properties.paint.index = tag.integer()?,
                210 | 220 | 230 => common.extrusion[(tag.code as usize - 210) / 10] = tag.number()?,
                370 => common.properties.weight = Some(tag.integer()?),
                420 => common.properties.paint.true_color = Some(tag.integer()?),
                _ => own(&tag)?,
            }
        }
        Ok(common)
    }

    fn attach(&mut self, tag: &Tag) {
        self.attachments = hash((self.attachments, tag.code, tag.value));
    }
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The numbers of an entity in which each group stands at most once: groups 10 to 79.
pub struct Numbers {
    values: [f64; 70],
    /// A bit for each group that was there.
    present: u128,
}

impl Numbers {
    pub fn new() -> Self {
        Self { values: [0.0; 70], present: 0 }
    }

    #[inline]
    pub fn take(&mut self, tag: &Tag) -> Result<(), Fault> {
        if (10..80).contains(&tag.code) {
            self.values[tag.code as usize - 10] = tag.number()?;
            self.present |= 1 << tag.code;
        }
        Ok(())
    }

    pub fn has(&self, code: usize) -> bool {
        self.present & (1 << code) != 0
    }

    pub fn or(&self, code: usize, default: f64) -> f64 {
        if self.has(code) { self.values[code - 10] } else { default }
    }

    pub fn get(&self, code: usize) -> f64 {
        self.values[code - 10]
    }

    pub fn flags(&self, code: usize) -> i32 {
        self.get(code) as i32
    }

    /// The point in `code`, `code + 10` and `code + 20`. Before R11, the height was in group 38.
    pub fn point(&self, code: usize) -> Point3 {
        [self.get(code), self.get(code + 10), self.or(code + 20, self.get(38))]
    }

    /// Fails unless all of `codes` were there: a missing coordinate is not a zero.
    pub fn require(&self, codes: &[usize], record: &Record) -> Result<(), Fault> {
        let missing = codes.iter().find(|&&code| !self.has(code));
        missing.map_or(Ok(()), |code| Err(Fault::new(record.span().start, format!("group {code} is missing"))))
    }
}
