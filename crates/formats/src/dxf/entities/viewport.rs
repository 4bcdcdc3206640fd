//! VIEWPORT: a window on paper, through which the model is seen from some direction.

use kurbo::{Point, Rect};

use super::common::{Common, Numbers};
use super::frame::{Frame, Point3, normalized};
use super::record::Record;
use crate::dxf::tags::File;

#[derive(Clone, Copy)]
pub struct Viewport {
    pub handle: u64,
    /// On the paper.
    pub window: Rect,
    /// Of a length on the paper to that in the model.
    pub scale: f64,
    /// From the model to the eye, one unit long.
    pub direction: Point3,
    /// From the model to what is seen, at the model's size and with the window's middle at the origin.
    pub frame: Frame,
}

impl Viewport {
    /// None for another entity, and for a viewport that is broken or shows nothing.
    pub fn read(file: File, record: &Record) -> Option<Self> {
        if record.name(file) != "VIEWPORT" {
            return None;
        }
        let mut numbers = Numbers::new();
        let common = Common::read(file, record, |tag| numbers.take(tag)).ok()?;
        let direction = normalized([numbers.get(16), numbers.get(26), numbers.or(36, 1.0)])?;
        let frame = Frame::translate([-numbers.get(12), -numbers.get(22), 0.0])
            .after(&Frame::rotate(numbers.get(51)))
            .after(&Frame::seen_from(direction))
            .after(&Frame::translate(numbers.point(17).map(|coordinate| -coordinate)));
        let middle = Point::new(numbers.get(10), numbers.get(20));
        Some(Self {
            handle: common.handle?,
            window: Rect::from_center_size(middle, (numbers.get(40), numbers.get(41))),
            scale: Some(numbers.get(41) / numbers.get(45)).filter(|&scale| scale.is_normal() && scale > 0.0)?,
            direction,
            frame,
        })
    }
}
