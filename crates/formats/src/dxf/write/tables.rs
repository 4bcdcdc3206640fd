//! The layers of a new file, and the groups that put an entity on them.

use std::collections::{BTreeSet, HashMap, HashSet};

use arcwise_drawing::{Color, DashPattern, Notes, Plot, StyleId, counted};

use super::emit::Envelope;
use crate::choices::DxfVersion;
use crate::dxf::entities::palette;
use crate::dxf::tags::{TagWriter, strings};

pub const MODEL_SPACE: u64 = 0x1;

/// The layers of a new file, under names that it can hold.
#[derive(Default)]
pub struct Tables {
    pub is_r12: bool,
    pub mm_per_unit: f64,
    pub layers: Vec<NewLayer>,
    /// The dashed ones, each with its name.
    pub line_types: Vec<(Vec<u8>, DashPattern)>,
    /// For each style in use.
    pens: HashMap<StyleId, Groups>,
}

pub struct NewLayer {
    pub name: String,
    pub encoded_name: Vec<u8>,
    pub color: Color,
    pub is_printed: bool,
}

/// What an entity says of its style.
#[derive(Clone, Copy)]
struct Groups {
    layer: usize,
    /// Unless it is the layer's.
    color: Option<palette::Groups>,
    line_type: Option<usize>,
}

impl Tables {
    pub fn new(Plot { paths, drawing }: &Plot, version: DxfVersion, mm_per_unit: f64, notes: &mut Notes) -> Self {
        let is_r12 = version == DxfVersion::R12;
        let mut tables = Self { is_r12, mm_per_unit, ..Self::default() };
        let mut layers = HashMap::new();
        let mut layer_names = HashSet::new();
        let mut line_types = HashMap::new();
        let mut line_type_names = HashSet::from(["byblock", "bylayer", "continuous"].map(String::from));
        let (mut renamed, mut recolored) = (Vec::new(), BTreeSet::new());
        let drawn = paths.iter().filter(|contour| !contour.is_removed()).map(|contour| contour.style);
        for id in drawn.chain(drawing.labels.iter().map(|label| label.style)) {
            if tables.pens.contains_key(&id) {
                continue;
            }
            let style = &drawing.styles[id];
            let layer = *layers.entry(&style.layer).or_insert_with(|| {
                let name = unique_name(&style.layer, is_r12, &mut layer_names);
                if !name.eq_ignore_ascii_case(&style.layer) {
                    renamed.push(format!("the layer \"{}\" becomes \"{name}\"", style.layer));
                }
                let color = style.layer_color.unwrap_or(style.color);
                tables.layers.push(NewLayer {
                    encoded_name: strings::encode(&name),
                    name,
                    color,
                    is_printed: style.is_printed,
                });
                tables.layers.len() - 1
            });
            let line_type = style.dashes.as_ref().map(|dashes| {
                *line_types.entry(dashes).or_insert_with(|| {
                    let name = unique_name(dashes.name.as_deref().unwrap_or("DASHED"), is_r12, &mut line_type_names);
                    tables.line_types.push((strings::encode(&name), dashes.clone()));
                    tables.line_types.len() - 1
                })
            });
            let color = palette::groups(style.color);
            if is_r12 && color.1.is_some() {
                recolored.insert(format!("{} becomes colour {}", style.color.rgb, color.0));
            }
            let color = (style.layer_color != Some(style.color)).then_some(color);
            tables.pens.insert(id, Groups { layer, color, line_type });
        }
        tell_of_changes([(renamed, "layer name"), (Vec::from_iter(recolored), "colour")], notes);
        if !layer_names.contains("0") {
            tables.layers.push(NewLayer {
                name: "0".into(),
                encoded_name: b"0".into(),
                color: palette::indexed(palette::FOREGROUND),
                is_printed: true,
            });
        }
        tables
    }

    pub fn layer_name(&self, style: StyleId) -> Option<&str> {
        Some(&self.layers[self.pens.get(&style)?.layer].name)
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

/// In one remark, with the first change of each kind.
fn tell_of_changes(changes: [(Vec<String>, &str); 2], notes: &mut Notes) {
    let told = changes.iter().filter(|(list, _)| !list.is_empty());
    let (counts, firsts): (Vec<String>, Vec<&str>) =
        told.map(|(list, what)| (counted(list.len(), what), list[0].as_str())).unzip();
    if !counts.is_empty() {
        let others = if changes.iter().any(|(list, _)| list.len() > 1) { ", and so on" } else { "" };
        notes.remark(format!("this DXF cannot hold {}: {}{others}", counts.join(" and "), firsts.join(", ")));
    }
}

/// The names in a table differ by more than letter case.
fn unique_name(wanted: &str, is_r12: bool, taken: &mut HashSet<String>) -> String {
    let mut name = strings::legal_name(wanted, is_r12, 0);
    let mut number = 1;
    while !taken.insert(name.to_lowercase()) {
        // After a few tries it leaps, or many equal names would take quadratic time.
        number = if number < 9 { number + 1 } else { number.max(taken.len()) + 1 };
        let suffix = format!("_{number}");
        name = strings::legal_name(wanted, is_r12, suffix.len()) + &suffix;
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
        let Groups { layer, color, line_type } = self.tables.pens[&self.style];
        self.tables.open(out, name, *self.handle, MODEL_SPACE, &["AcDbEntity"]);
        *self.handle += 1;
        out.text(8, &self.tables.layers[layer].encoded_name);
        if let Some(index) = line_type {
            out.text(6, &self.tables.line_types[index].0);
        }
        if let Some(groups) = color {
            self.tables.color(out, groups);
        }
    }

    /// Only R12 has parts, and there they need no owner.
    fn open_part(&mut self, out: &mut TagWriter, name: &str) {
        self.open(out, name);
    }
}
