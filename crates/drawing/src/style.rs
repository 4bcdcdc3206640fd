//! Layers and colours.

use std::collections::HashMap;
use std::fmt;
use std::ops::Index;

use super::dashes::DashPattern;

/// What becomes of an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    /// It goes through the sheet.
    Cut,
    /// It is engraved, scored or bent.
    Mark,
    /// It is left out.
    Skip,
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        serde::Serialize::serialize(self, out)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);

    /// For a person: the name of a pure colour, or else its value.
    pub fn name(self) -> String {
        const NAMES: [&str; 8] = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"];
        let is_pure = self.0.iter().all(|channel| matches!(channel, 0 | 255));
        let index = self.0.iter().fold(0, |index, &channel| 2 * index + usize::from(channel > 0));
        if is_pure { NAMES[index].into() } else { self.to_string() }
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color {
    pub rgb: Rgb,
    /// Its number in AutoCAD's palette, if it was given as one. Several numbers share a colour.
    pub index: Option<u8>,
}

impl From<Rgb> for Color {
    fn from(rgb: Rgb) -> Self {
        Self { rgb, index: None }
    }
}

/// What a CAD program says is no part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aside {
    /// A view that shows a part from another side than its face.
    OtherView,
    /// A centre mark, a table, a note or the like.
    Annotation,
}

/// What tells a laser whether to cut or to engrave.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    pub layer: String,
    pub color: Color,
    /// The layer's own colour, in a format whose layers have one.
    pub layer_color: Option<Color>,
    /// The name of a PDF's spot colour.
    pub ink: Option<String>,
    /// Whether the layer shows on paper.
    pub is_printed: bool,
    pub is_on_mark_layer: bool,
    pub aside: Option<Aside>,
    /// None is a solid line.
    pub dashes: Option<DashPattern>,
}

impl Style {
    pub fn solid(layer: impl Into<String>, color: Color) -> Self {
        Self {
            layer: layer.into(),
            color,
            layer_color: None,
            ink: None,
            is_printed: true,
            is_on_mark_layer: false,
            aside: None,
            dashes: None,
        }
    }

    /// Whether it is engraved, scored or bent, and does not go through.
    pub fn is_mark(&self) -> bool {
        self.is_on_mark_layer || self.dashes.is_some()
    }
}

super::ids::list_id! {
    /// A style of a drawing.
    StyleId for Style
}

/// Each distinct style once, in order of first use.
#[derive(Clone, Default)]
pub struct Styles {
    list: Vec<Style>,
    indices: HashMap<Style, StyleId>,
}

impl Styles {
    pub fn intern(&mut self, style: Style) -> StyleId {
        *self.indices.entry(style).or_insert_with_key(|style| {
            self.list.push(style.clone());
            StyleId::new(self.list.len() - 1)
        })
    }

    pub fn change_all(&mut self, mut change: impl FnMut(StyleId, &mut Style)) {
        for (index, style) in self.list.iter_mut().enumerate() {
            change(StyleId::new(index), style);
        }
        self.indices = self.list.iter().cloned().zip((0..).map(StyleId::new)).collect();
    }

    pub fn iter(&self) -> impl Iterator<Item = &Style> {
        self.list.iter()
    }
}

impl Index<StyleId> for Styles {
    type Output = Style;

    fn index(&self, id: StyleId) -> &Style {
        &self.list[id]
    }
}
