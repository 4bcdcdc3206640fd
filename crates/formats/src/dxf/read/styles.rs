//! From an entity's layer and colour groups to a style of the drawing.

use std::collections::HashMap;

use arcwise_drawing::{Color, DashPattern, Phase, Style, StyleId, Styles};

use crate::dxf::entities::common::{Properties, hash};
use crate::dxf::entities::palette;
use crate::dxf::entities::palette::Paint;
use crate::dxf::entities::structure::Structure;

#[derive(Clone, Copy)]
pub struct Resolved {
    pub style: StyleId,
    pub is_layer_shown: bool,
    /// Equal for properties that may be merged.
    pub key: u64,
}

/// The names of line types that CAD programs draw dashed without being told how. They get this dash and gap, in mm.
const DASHED_NAMES: [&str; 8] = ["dash", "hidden", "center", "phantom", "dot", "divide", "border", "acad_iso"];
const USUAL_DASH: (f64, f64) = (6.0, 3.0);

pub struct StyleTable<'a> {
    mm_per_unit: f64,
    known: HashMap<Properties<'a>, Resolved>,
    /// The first spelling of each layer's name, for layers that the table lacks.
    spellings: HashMap<String, String>,
    /// Entities mostly look like the one before.
    last: Option<(Properties<'a>, Resolved)>,
}

impl<'a> StyleTable<'a> {
    pub fn new(mm_per_unit: f64) -> Self {
        Self { mm_per_unit, known: HashMap::new(), last: None, spellings: HashMap::new() }
    }

    pub fn resolve(&mut self, properties: Properties<'a>, structure: &Structure, styles: &mut Styles) -> Resolved {
        if let Some((_, resolved)) = self.last.filter(|(last, _)| *last == properties) {
            return resolved;
        }
        let resolved = *self.known.entry(properties).or_insert_with(|| {
            let layer = structure.layer(properties.layer);
            let layer_color = color(layer.map_or(Paint::DEFAULT, |layer| layer.paint));
            let name = structure.decode(layer.map_or(properties.layer, |layer| layer.name));
            let line_type = properties.own_line_type().or(layer.map(|layer| layer.line_type)).unwrap_or_default();
            let scale = structure.header.line_type_scale.unwrap_or(1.0)
                * properties.line_type_scale.map_or(1.0, f64::from_bits);
            let style = styles.intern(Style {
                ink: None,
                aside: None,
                is_printed: layer.is_none_or(|layer| layer.is_printed) && !is_never_printed(&name),
                layer: self.spellings.entry(name.to_lowercase()).or_insert(name).clone(),
                color: if properties.paint.is_by_layer() { layer_color } else { color(properties.paint) },
                layer_color: Some(layer_color),
                is_on_mark_layer: false,
                dashes: dashes(structure, line_type, scale * self.mm_per_unit),
            });
            let line_type = properties.own_line_type().map(|name| structure.key(name));
            let key = hash((
                style,
                properties.paint,
                line_type,
                properties.line_type_scale,
                properties.weight,
                properties.is_invisible,
            ));
            Resolved { style, is_layer_shown: structure.is_layer_shown(properties.layer), key }
        });
        self.last = Some((properties, resolved));
        resolved
    }
}

/// CAD programs keep the points of dimensions on this layer, and print it under no setting.
pub fn is_never_printed(layer: &str) -> bool {
    layer.eq_ignore_ascii_case("Defpoints")
}

fn color(paint: Paint) -> Color {
    let index = u8::try_from(paint.index).ok().filter(|&index| index > 0).unwrap_or(palette::FOREGROUND);
    paint.true_color.map_or(palette::indexed(index), palette::true_color)
}

/// `scale` is from the line type's lengths to mm.
fn dashes(structure: &Structure, line_type: &[u8], scale: f64) -> Option<DashPattern> {
    let mut steps: Vec<(f64, f64)> = Vec::new();
    match structure.line_type(line_type) {
        Some(lengths) => {
            for length in lengths.iter().map(|length| length * scale) {
                match steps.last_mut() {
                    Some((_, gap)) if length < 0.0 => *gap -= length,
                    _ => steps.push((length.max(0.0), (-length).max(0.0))),
                }
            }
        }
        None if DASHED_NAMES.iter().any(|name| structure.key(line_type).starts_with(name)) => steps.push(USUAL_DASH),
        None => {}
    }
    DashPattern::new(Some(structure.decode(line_type)), steps, Phase::Centered)
}
