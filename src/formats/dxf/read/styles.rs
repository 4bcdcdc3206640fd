//! From an entity's layer and colour groups to a style of the drawing.

use std::collections::HashMap;

use crate::drawing::{Color, Style, StyleId, Styles};
use crate::formats::dxf::entities::common::{Properties, hash};
use crate::formats::dxf::entities::palette::{self, Paint};
use crate::formats::dxf::entities::structure::Structure;

#[derive(Clone, Copy)]
pub struct Resolved {
    pub style: StyleId,
    pub is_layer_shown: bool,
    /// Equal for properties that may be merged.
    pub key: u64,
}

#[derive(Default)]
pub struct StyleTable<'a> {
    known: HashMap<Properties<'a>, Resolved>,
    /// Entities mostly look like the one before.
    last: Option<(Properties<'a>, Resolved)>,
}

impl<'a> StyleTable<'a> {
    pub fn resolve(&mut self, properties: Properties<'a>, structure: &Structure, styles: &mut Styles) -> Resolved {
        if let Some((_, resolved)) = self.last.filter(|(last, _)| *last == properties) {
            return resolved;
        }
        let resolved = *self.known.entry(properties).or_insert_with(|| {
            let layer = structure.layer(properties.layer);
            let layer_color = color(layer.map_or(Paint::DEFAULT, |layer| layer.paint));
            let style = styles.intern(Style {
                layer: structure.decode(layer.map_or(properties.layer, |layer| layer.name)),
                color: if properties.paint.is_by_layer() { layer_color } else { color(properties.paint) },
                layer_color: Some(layer_color),
            });
            let line_type = properties.line_type.map(<[u8]>::to_ascii_lowercase).filter(|name| name != b"bylayer");
            let key = hash((style, properties.paint, line_type, properties.weight, properties.is_invisible));
            Resolved { style, is_layer_shown: structure.is_layer_shown(properties.layer), key }
        });
        self.last = Some((properties, resolved));
        resolved
    }
}

fn color(paint: Paint) -> Color {
    let index = u8::try_from(paint.index).ok().filter(|&index| index > 0).unwrap_or(palette::FOREGROUND);
    paint.true_color.map_or(palette::indexed(index), palette::true_color)
}
