//! Where the parts of an element stand in the text, so that it can be edited after the tree is gone.

use std::ops::Range;

use roxmltree::Node;
use smallvec::SmallVec;

use crate::formats::svg::read::cascade::Sheets;
use crate::formats::svg::xml::{Patch, attribute, href, xml_text};

const GEOMETRY: [&str; 15] =
    ["d", "points", "x", "y", "width", "height", "rx", "ry", "cx", "cy", "r", "x1", "y1", "x2", "y2"];
/// Inkscape redraws a path from these, which would undo the conversion.
const RECIPES: [&str; 3] = ["type", "original-d", "path-effect"];

/// A shape element.
pub struct Markup {
    whole: Range<usize>,
    /// Its local name in the start tag and in the end tag.
    names: SmallVec<[Range<usize>; 2]>,
    /// The attributes that give its geometry, each with the space before it.
    geometry: SmallVec<[Range<usize>; 2]>,
    /// Where more declarations go, and whether that is inside a `style` attribute.
    style_end: (usize, bool),
    /// What it takes to look the same as a `<path>`, and as a `<circle>`.
    overrides: [String; 2],
    is_disposable: bool,
}

impl Markup {
    pub fn new<'a>(node: Node<'a, '_>, sheets: &Sheets<'a>) -> Self {
        let (text, whole, name) = (node.document().input_text(), node.range(), node.tag_name().name());
        let tag_name_at = |from: usize| {
            let end = from + text[from..].find(|c: char| c.is_ascii_whitespace() || c == '/' || c == '>').unwrap_or(0);
            end.saturating_sub(name.len())..end
        };
        let source = &text[whole.clone()];
        let end_tag =
            source.rfind("</").filter(|_| !source.ends_with("/>")).map(|at| tag_name_at(whole.start + at + 2));
        let names: SmallVec<[Range<usize>; 2]> = std::iter::once(tag_name_at(whole.start)).chain(end_tag).collect();
        let is_geometry = |attribute: &roxmltree::Attribute| match attribute.namespace() {
            None => GEOMETRY.contains(&attribute.name()),
            Some(uri) => (uri.contains("sodipodi") || uri.contains("inkscape")) && RECIPES.contains(&attribute.name()),
        };
        let style = node.attributes().find(|attribute| attribute.name() == "style" && attribute.namespace().is_none());
        Self {
            geometry: node
                .attributes()
                .filter(is_geometry)
                .map(|attribute| with_space_before(text, attribute.range()))
                .collect(),
            style_end: style.map_or((names[0].end, false), |style| (style.range().end - 1, true)),
            overrides: ["path", "circle"].map(|name| sheets.overrides_as(node, name)),
            is_disposable: attribute(node, "id").is_none() && !node.children().any(|child| child.is_element()),
            names,
            whole,
        }
    }

    pub fn start(&self) -> usize {
        self.whole.start
    }

    /// Makes the element a `<circle>` or a `<path>` with these geometry `attributes`.
    pub fn rewrite(&self, text: &str, is_circle: bool, attributes: &str, patches: &mut Vec<Patch>) {
        patches.extend(self.names.iter().map(|name| (name.clone(), if is_circle { "circle" } else { "path" }.into())));
        let first = self.geometry.first().cloned().unwrap_or(self.names[0].end..self.names[0].end);
        let space = Some(&text[first.clone()])
            .map(|old| &old[..old.len() - old.trim_start().len()])
            .filter(|space| !space.is_empty());
        patches.push((first, format!("{}{attributes}", space.unwrap_or(" "))));
        patches.extend(self.geometry.iter().skip(1).map(|range| (range.clone(), String::new())));
        let (overrides, (at, is_inside)) = (xml_text(&self.overrides[usize::from(is_circle)]), self.style_end);
        if !overrides.is_empty() {
            let separator = if text[..at].trim_end().ends_with([';', '"', '\'']) { "" } else { ";" };
            patches.push((
                at..at,
                if is_inside { format!("{separator}{overrides}") } else { format!(" style=\"{overrides}\"") },
            ));
        }
    }

    /// Takes the element's outlines away. One that something may refer to stays, empty.
    pub fn clear(&self, text: &str, patches: &mut Vec<Patch>) {
        if self.is_disposable {
            patches.push((with_space_before(text, self.whole.clone()), String::new()));
        } else {
            self.rewrite(text, false, "d=\"\"", patches);
        }
    }
}

/// A `<use>` that gets a copy of its target for itself.
pub struct Copy {
    /// The copy that the `<use>` itself stands in.
    pub parent: Option<usize>,
    pub id: String,
    pub href: Range<usize>,
    pub target: Range<usize>,
    /// The `id` attributes in the target, its own first.
    pub ids: Vec<Range<usize>>,
    /// The namespace prefix of the target's tag, with its colon.
    pub prefix: String,
}

impl Copy {
    pub fn new(node: Node, target: Node, parent: Option<usize>, id: String) -> Self {
        let text = node.document().input_text();
        let attributes = target.descendants().flat_map(|node| node.attributes());
        let ids = attributes.filter(|attribute| attribute.name() == "id" && attribute.namespace().is_none());
        let tag = &text[target.range().start + 1..];
        Self {
            parent,
            id,
            href: href(node).map_or(0..0, |href| href.range_value()),
            target: target.range(),
            ids: ids.map(|attribute| with_space_before(text, attribute.range())).collect(),
            prefix: tag
                .split([' ', '\t', '\r', '\n', '/', '>'])
                .next()
                .and_then(|name| name.split_inclusive(':').rev().nth(1))
                .unwrap_or_default()
                .into(),
        }
    }
}

fn with_space_before(text: &str, range: Range<usize>) -> Range<usize> {
    text[..range.start].trim_end_matches([' ', '\t', '\r', '\n']).len()..range.end
}
