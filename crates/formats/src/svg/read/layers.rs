//! Which groups are layers, and what they are called.

use roxmltree::{Node, NodeId};

use super::shapes::SHAPES;
use crate::svg::xml::{INKSCAPE_NAMESPACE, attribute, element_name};

/// Inkscape's layers, or else the groups at the top.
pub enum Layers {
    Inkscape,
    ChildrenOf(NodeId),
}

impl Layers {
    pub fn of(root: Node) -> Self {
        if root.descendants().any(is_inkscape_layer) {
            return Self::Inkscape;
        }
        // Some programs wrap the whole picture in a group or a switch that has no name.
        let mut top = root;
        loop {
            let is_drawn = |node: &Node| {
                element_name(*node)
                    .is_some_and(|name| SHAPES.contains(&name) || matches!(name, "g" | "switch" | "use" | "text"))
            };
            let mut drawn = top.children().filter(is_drawn);
            match (drawn.next(), drawn.next()) {
                (Some(only), None) if matches!(element_name(only), Some("g" | "switch")) && name_of(only).is_none() => {
                    top = only
                }
                _ => return Self::ChildrenOf(top.id()),
            }
        }
    }

    /// The name of the layer that `node` starts.
    pub fn started_by(&self, node: Node) -> Option<String> {
        let is_layer = match self {
            Self::Inkscape => is_inkscape_layer(node),
            Self::ChildrenOf(top) => {
                element_name(node) == Some("g") && node.parent().is_some_and(|parent| parent.id() == *top)
            }
        };
        if is_layer { name_of(node) } else { None }
    }
}

fn is_inkscape_layer(node: Node) -> bool {
    node.attribute((INKSCAPE_NAMESPACE, "groupmode")) == Some("layer")
}

fn name_of(node: Node) -> Option<String> {
    let label = node.attribute((INKSCAPE_NAMESPACE, "label")).or(attribute(node, "data-name")).map(String::from);
    label.or_else(|| attribute(node, "id").map(unescaped)).filter(|name| !name.trim().is_empty())
}

/// CorelDRAW and Illustrator write what an id cannot hold as `_x0020_` or `_x20_`.
fn unescaped(id: &str) -> String {
    let mut parts = id.split("_x");
    let mut name = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let escape = part.split_once('_').filter(|(digits, _)| matches!(digits.len(), 2 | 4));
        match escape.and_then(|(digits, rest)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))) {
            Some((c, rest)) if !c.is_control() => name = format!("{name}{c}{rest}"),
            _ => name = format!("{name}_x{part}"),
        }
    }
    name
}
