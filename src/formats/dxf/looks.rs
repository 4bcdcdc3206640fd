//! From an entity's layer and colour groups to a style of the drawing.

use std::collections::HashMap;

use super::entity::{Look, Paint, hash};
use super::palette;
use super::structure::Structure;
use crate::drawing::{Color, Style, Styles};

#[derive(Clone, Copy)]
pub struct Resolved {
    pub style: u32,
    pub is_layer_shown: bool,
    /// Equal for looks that may be merged.
    pub key: u64,
}

#[derive(Default)]
pub struct Looks<'a> {
    known: HashMap<Look<'a>, Resolved>,
    /// Entities mostly look like the one before.
    last: Option<(Look<'a>, Resolved)>,
}

impl<'a> Looks<'a> {
    pub fn resolve(&mut self, look: Look<'a>, structure: &Structure, styles: &mut Styles) -> Resolved {
        if let Some((_, resolved)) = self.last.filter(|(last, _)| *last == look) {
            return resolved;
        }
        let resolved = *self.known.entry(look).or_insert_with(|| {
            let layer = structure.layer(look.layer);
            let layer_color = color(layer.map_or(Paint::DEFAULT, |layer| layer.paint));
            let style = styles.intern(Style {
                layer: structure.decode(layer.map_or(look.layer, |layer| layer.name)),
                color: if look.paint.is_by_layer() { layer_color } else { color(look.paint) },
                layer_color: Some(layer_color),
            });
            let line_type = look.line_type.map(<[u8]>::to_ascii_lowercase).filter(|name| name != b"bylayer");
            let key = hash((style, look.paint, line_type, look.weight, look.is_invisible));
            Resolved { style, is_layer_shown: structure.is_layer_shown(look.layer), key }
        });
        self.last = Some((look, resolved));
        resolved
    }
}

fn color(paint: Paint) -> Color {
    let index = u8::try_from(paint.index).ok().filter(|&index| index > 0).unwrap_or(palette::FOREGROUND);
    paint.true_color.map_or(palette::indexed(index), palette::true_color)
}
