//! The graphics state, and what a page has painted with it.

use std::cell::OnceCell;
use std::rc::Rc;

use arcwise_drawing::mend::Clip;
use arcwise_drawing::{DashPattern, Rgb};
use arcwise_geom::FillRule;
use hayro_font::Font;
use kurbo::{Affine, BezPath, Point};

use super::colors::ColorSpace;
use super::layers::Layer;

pub const MM_PER_POINT: f64 = 25.4 / 72.0;
/// Of the lengths in a dash pattern. Each dashed path holds a copy of them.
const MOST_DASHES: usize = 64;

#[derive(Clone)]
pub struct Ink {
    pub space: ColorSpace,
    pub color: Rgb,
    pub opacity: f64,
}

impl Ink {
    pub fn shows(&self) -> bool {
        self.opacity > 0.0 && !matches!(&self.space, ColorSpace::Spot(name, _) if &**name == "None")
    }
}

/// A clip path, inside those that were set before it.
pub struct ClipPath {
    pub path: BezPath,
    pub rule: FillRule,
    pub outer: Option<Rc<ClipPath>>,
    pub depth: usize,
    /// Made when it is first needed.
    pub clip: OnceCell<Rc<Clip>>,
}

#[derive(Clone)]
pub struct Lettering<'a> {
    /// None if it is not embedded, or cannot be read.
    pub font: Option<Font<'a>>,
    pub font_name: Rc<str>,
    pub size: f64,
    pub letter_spacing: f64,
    pub word_spacing: f64,
    pub stretch: f64,
    pub leading: f64,
    pub rise: f64,
    pub mode: u8,
    /// Of the next glyph, and of the line's start.
    pub matrix: Affine,
    pub line: Affine,
}

#[derive(Clone)]
pub struct State<'a> {
    /// To the sheet.
    pub map: Affine,
    pub fill: Ink,
    pub stroke: Ink,
    pub line_width: f64,
    /// The lengths and the offset, in the user's units.
    pub dashes: (Rc<[f64]>, f64),
    pub clip: Option<Rc<ClipPath>>,
    pub text: Lettering<'a>,
    /// Inside a group that is wholly transparent.
    pub is_unseen: bool,
    /// Inside a glyph that is drawn with operators.
    pub is_in_glyph: bool,
}

impl State<'_> {
    pub fn new(map: Affine) -> Self {
        let black = Ink { space: ColorSpace::Device, color: Rgb::BLACK, opacity: 1.0 };
        let text = Lettering {
            font: None,
            font_name: "".into(),
            size: 1.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            mode: 0,
            matrix: Affine::IDENTITY,
            line: Affine::IDENTITY,
        };
        Self {
            map,
            fill: black.clone(),
            stroke: black,
            line_width: 1.0,
            dashes: Default::default(),
            clip: None,
            text,
            is_unseen: false,
            is_in_glyph: false,
        }
    }

    pub fn set_dashes(&mut self, lengths: impl Iterator<Item = f64>, offset: f64) {
        self.dashes = (lengths.take(MOST_DASHES).map(f64::abs).collect(), offset);
    }
}

pub enum Kind {
    /// With its width in mm.
    Stroke(f64, Option<Box<DashPattern>>),
    Fill(FillRule),
    Letters(FillRule),
    /// Text that is not outlined.
    Label(Point),
    Shading(Point),
    /// With its middle.
    Image(Point),
}

/// Something on the page, in mm.
pub struct Painted {
    pub kind: Kind,
    pub path: BezPath,
    pub ink: Ink,
    pub layer: Layer,
    pub clip: Option<Rc<ClipPath>>,
}
