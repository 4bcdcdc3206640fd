//! INSERT: where and how often a block is placed.

use super::common::{Common, Numbers};
use super::frame::{Frame, Point3};
use super::record::Record;
use crate::dxf::tags::{Fault, File};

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
        let mut numbers = Numbers::new();
        let mut block_name = &b""[..];
        let mut has_attributes = false;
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
        self.cells().map(move |cell| self.position.after(&Frame::translate(cell)).after(&block))
    }

    /// For each copy, how far it lies from the first in the insert's surroundings.
    pub fn shifts(&self) -> impl Iterator<Item = Frame> {
        self.cells().map(|cell| Frame::translate(self.position.direction(cell)))
    }

    fn cells(&self) -> impl Iterator<Item = Point3> {
        let columns = u64::from(self.counts[0]);
        (0..self.copies()).map(move |copy| {
            [(copy % columns) as f64 * self.spacing[0], (copy / columns) as f64 * self.spacing[1], 0.0]
        })
    }
}
