//! The groups of one entity, read by code and never by position.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::frame::Frame;
use super::structure::{Record, Structure};
use super::tags::{Fault, File, Tag};

pub type Point3 = [f64; 3];

const BY_BLOCK: i32 = 0;
const BY_LAYER: i32 = 256;
const WEIGHT_BY_BLOCK: i32 = -2;

/// Groups 62 and 420.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Paint {
    pub index: i32,
    pub true_color: Option<i32>,
}

impl Paint {
    pub const DEFAULT: Self = Self { index: BY_LAYER, true_color: None };

    pub fn is_by_layer(self) -> bool {
        self.true_color.is_none() && self.index == BY_LAYER
    }
}

/// What an entity in a block can take over from the INSERT that places it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look<'a> {
    pub layer: &'a [u8],
    pub paint: Paint,
    pub line_type: Option<&'a [u8]>,
    pub weight: Option<i32>,
    pub is_invisible: bool,
}

impl<'a> Look<'a> {
    pub const DEFAULT: Self =
        Self { layer: b"0", paint: Paint::DEFAULT, line_type: None, weight: None, is_invisible: false };

    pub fn inside(self, insert: &Self, structure: &Structure) -> Self {
        let layer = if self.layer == b"0" { insert.layer } else { self.layer };
        let paint = match self.paint {
            Paint { index: BY_BLOCK, true_color: None } if insert.paint.is_by_layer() && layer != insert.layer => {
                structure.layer(insert.layer).map_or(Paint { index: 7, true_color: None }, |layer| layer.paint)
            }
            Paint { index: BY_BLOCK, true_color: None } => insert.paint,
            own => own,
        };
        let is_type_by_block = self.line_type.is_some_and(|name| name.eq_ignore_ascii_case(b"BYBLOCK"));
        Self {
            layer,
            paint,
            line_type: if is_type_by_block { insert.line_type } else { self.line_type },
            weight: if self.weight == Some(WEIGHT_BY_BLOCK) { insert.weight } else { self.weight },
            is_invisible: self.is_invisible || insert.is_invisible,
        }
    }
}

/// Whether a replacement copies this group from its entity. Groups 102 and XDATA are copied as well.
pub fn is_inherited(code: i32) -> bool {
    matches!(code, 6 | 8 | 48 | 60 | 62 | 67 | 284 | 330 | 347 | 370 | 380 | 390 | 410 | 420 | 430 | 440)
}

/// The groups that all entities share.
pub struct Common<'a> {
    pub look: Look<'a>,
    pub handle: Option<u64>,
    pub extrusion: Point3,
    pub thickness: f64,
    /// A hash of what a replacement inherits besides the look.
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
        let mut common =
            Self { look: Look::DEFAULT, handle: None, extrusion: [0.0, 0.0, 1.0], thickness: 0.0, attachments: 0 };
        let (mut is_in_part, mut is_in_braces) = (false, false);
        for tag in file.tags(record.span()).skip(1) {
            is_in_part |= tag.code == 0;
            match tag.code {
                _ if is_in_part => own(&tag)?,
                _ if is_in_braces || tag.code == 102 || tag.code >= 1000 => {
                    is_in_braces = if tag.code == 102 { tag.word().starts_with(b"{") } else { is_in_braces };
                    common.attach(&tag);
                }
                5 => common.handle = tag.handle(),
                6 => common.look.line_type = Some(tag.word()),
                8 if !tag.word().is_empty() => common.look.layer = tag.word(),
                39 => common.thickness = tag.number()?,
                48 | 284 | 347 | 380 | 390 | 430 | 440 => common.attach(&tag),
                60 => common.look.is_invisible = tag.integer()? == 1,
                62 => common.look.paint.index = tag.integer()?,
                210 | 220 | 230 => common.extrusion[(tag.code as usize - 210) / 10] = tag.number()?,
                370 => common.look.weight = Some(tag.integer()?),
                420 => common.look.paint.true_color = Some(tag.integer()?),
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

pub struct Insert<'a> {
    pub common: Common<'a>,
    pub block_name: &'a [u8],
    pub has_attributes: bool,
    /// Columns and rows.
    counts: [u32; 2],
    spacing: [f64; 2],
    /// Without the scale, which does not apply to the spacing.
    position: Frame,
    scale: Frame,
}

impl<'a> Insert<'a> {
    pub fn read(file: File<'a>, record: &Record) -> Result<Self, Fault> {
        let (mut numbers, mut block_name, mut has_attributes) = (Numbers::new(), &b""[..], false);
        let common = Common::read(file, record, |tag| {
            has_attributes |= tag.code == 0;
            match tag.code {
                _ if has_attributes => {}
                2 => block_name = tag.word(),
                _ => numbers.take(tag)?,
            }
            Ok(())
        })?;
        let spacing = [numbers.get(44), numbers.get(45)];
        let counts = [0, 1].map(|i| if spacing[i] == 0.0 { 1 } else { numbers.get(70 + i).max(1.0) as u32 });
        // CAD programs read a scale of 0 as 1.
        let scale =
            Frame::scale([41, 42, 43].map(|code| Some(numbers.get(code)).filter(|&scale| scale != 0.0).unwrap_or(1.0)));
        let position = Frame::object(common.extrusion)
            .after(&Frame::translate(numbers.point(10)))
            .after(&Frame::rotate(numbers.get(50)));
        Ok(Self { common, block_name, has_attributes, counts, spacing, position, scale })
    }

    pub fn copies(&self) -> u64 {
        u64::from(self.counts[0]) * u64::from(self.counts[1])
    }

    /// For each copy, the map from a block with this `base` point to the insert's surroundings.
    pub fn frames(&self, base: Point3) -> impl Iterator<Item = Frame> {
        let block = self.scale.after(&Frame::translate(base.map(|coordinate| -coordinate)));
        (0..self.copies()).map(move |copy| {
            let cell = [copy % u64::from(self.counts[0]), copy / u64::from(self.counts[0])];
            let offset = Frame::translate([cell[0] as f64 * self.spacing[0], cell[1] as f64 * self.spacing[1], 0.0]);
            self.position.after(&offset).after(&block)
        })
    }
}
