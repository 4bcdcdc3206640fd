//! The layers of a new file, and the groups that put an entity on them.

use std::collections::{HashMap, HashSet};

use super::emit::Envelope;
use crate::drawing::{Color, Drawing, Notes, StyleId};
use crate::formats::dxf::entities::palette::{self};
use crate::formats::dxf::tags::{TagWriter, strings};
use crate::options::DxfVersion;

pub const MODEL_SPACE: u64 = 0x1;

/// The layers of a new file, under names that it can hold.
#[derive(Default)]
pub struct Tables {
    pub is_r12: bool,
    pub mm_per_unit: f64,
    pub layers: Vec<(Vec<u8>, Color)>,
    /// For each style in use: its layer, and its colour unless that is the layer's.
    pub pens: HashMap<StyleId, (usize, Option<palette::Groups>)>,
}

impl Tables {
    pub fn new(drawing: &mut Drawing, version: DxfVersion, mm_per_unit: f64) -> Self {
        let is_r12 = version == DxfVersion::R12;
        let mut tables = Self { is_r12, mm_per_unit, layers: Vec::new(), pens: HashMap::new() };
        let (mut indices, mut taken) = (HashMap::new(), HashSet::new());
        let drawn = drawing.contours.iter().filter(|contour| !contour.pieces.is_empty()).map(|contour| contour.style);
        for index in drawn.chain(drawing.labels.iter().map(|label| label.style)) {
            let style = &drawing.styles[index];
            tables.pens.entry(index).or_insert_with(|| {
                let layer = *indices.entry(&style.layer).or_insert_with(|| {
                    let name = unique_name(&style.layer, is_r12, &mut taken, &mut drawing.notes);
                    tables.layers.push((strings::encode(&name), style.layer_color.unwrap_or(style.color)));
                    tables.layers.len() - 1
                });
                let groups = palette::groups(style.color);
                if is_r12 && groups.1.is_some() {
                    drawing
                        .notes
                        .warn(format!("R12 has no true colours; {} becomes colour {}", style.color.rgb, groups.0));
                }
                (layer, (style.layer_color != Some(style.color)).then_some(groups))
            });
        }
        if !taken.contains("0") {
            tables.layers.push((b"0".into(), palette::indexed(palette::FOREGROUND)));
        }
        tables
    }

    pub fn color(&self, out: &mut TagWriter, (index, true_color): palette::Groups) {
        out.integer(62, index.into());
        if let Some(value) = true_color
            && !self.is_r12
        {
            out.integer(420, value);
        }
    }

    /// Starts a record; R12 needs neither handles nor markers.
    pub fn open(&self, out: &mut TagWriter, name: &str, handle: u64, owner: u64, subclasses: &[&str]) {
        out.text(0, name);
        if !self.is_r12 {
            out.handle(if name == "DIMSTYLE" { 105 } else { 5 }, handle);
            out.handle(330, owner);
            subclasses.iter().for_each(|subclass| out.text(100, subclass));
        }
    }
}

/// Layer names differ by more than letter case.
fn unique_name(wanted: &str, is_r12: bool, taken: &mut HashSet<String>, notes: &mut Notes) -> String {
    let mut name = strings::legal_name(wanted, is_r12, 0);
    let mut number = 1;
    while !taken.insert(name.to_lowercase()) {
        number = if number < 9 { number + 1 } else { number.max(taken.len()) + 1 };
        let suffix = format!("_{number}");
        name = strings::legal_name(wanted, is_r12, suffix.len()) + &suffix;
    }
    if !name.eq_ignore_ascii_case(wanted) {
        notes.warn(format!("DXF cannot hold the layer name \"{wanted}\"; it becomes \"{name}\""));
    }
    name
}

pub struct Pen<'a> {
    pub tables: &'a Tables,
    pub style: StyleId,
    pub handle: &'a mut u64,
}

impl Envelope for Pen<'_> {
    fn open(&mut self, out: &mut TagWriter, name: &str) {
        let (layer, color) = self.tables.pens[&self.style];
        self.tables.open(out, name, *self.handle, MODEL_SPACE, &["AcDbEntity"]);
        *self.handle += 1;
        out.text(8, &self.tables.layers[layer].0);
        if let Some(groups) = color {
            self.tables.color(out, groups);
        }
    }

    /// Only R12 has parts, and there they need no owner.
    fn open_part(&mut self, out: &mut TagWriter, name: &str) {
        self.open(out, name);
    }
}
