//! Where the parts of an element stand in the text, so that it can be edited after the tree is gone.

use std::collections::BTreeMap;
use std::ops::Range;

use roxmltree::Node;
use smallvec::SmallVec;

use crate::svg::css::Sheets;
use crate::svg::xml::{attribute, href, xml_text};

pub const GEOMETRY: [&str; 15] =
    ["d", "points", "x", "y", "width", "height", "rx", "ry", "cx", "cy", "r", "x1", "y1", "x2", "y2"];
/// Inkscape redraws a path from these, which would undo the conversion.
const RECIPES: [&str; 3] = ["type", "original-d", "path-effect"];

/// Where more declarations go on an element.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StyleEnd {
    at: usize,
    /// Whether that is inside a `style` attribute.
    is_inside: bool,
}

impl StyleEnd {
    fn of(node: Node) -> Self {
        let text = node.document().input_text();
        let start = node.range().start;
        match node.attributes().find(|attribute| attribute.name() == "style" && attribute.namespace().is_none()) {
            Some(style) => Self { at: style.range().end - 1, is_inside: true },
            None => Self {
                at: start + text[start..].find([' ', '\t', '\r', '\n', '/', '>']).unwrap_or(0),
                is_inside: false,
            },
        }
    }
}

/// The edits to a document, or to a copy of a part of it.
#[derive(Default)]
pub struct Changes {
    pub patches: Vec<Patch>,
    /// Gathered first, as an element can have only one `style`.
    declarations: BTreeMap<StyleEnd, String>,
}

impl Changes {
    fn declare(&mut self, end: StyleEnd, declarations: &str) {
        if !declarations.is_empty() {
            self.declarations.entry(end).or_default().push_str(&xml_text(declarations));
        }
    }

    /// The part `range` of `text` as changed.
    pub fn apply(mut self, text: &str, range: Range<usize>) -> String {
        for (StyleEnd { at, is_inside }, declarations) in self.declarations {
            let separator = if text[..at].trim_end().ends_with([';', '"', '\'']) { "" } else { ";" };
            self.patches.push((
                at..at,
                if is_inside { format!("{separator}{declarations}") } else { format!(" style=\"{declarations}\"") },
            ));
        }
        patched(text, range, self.patches)
    }
}

/// A shape element.
pub struct Markup {
    whole: Range<usize>,
    /// Its local name in the start tag and in the end tag.
    names: SmallVec<[Range<usize>; 2]>,
    /// The attributes that give its geometry, each with the space before it.
    geometry: SmallVec<[Range<usize>; 2]>,
    style_end: StyleEnd,
    /// What it takes to look the same as a `<path>`, and as a `<circle>`.
    overrides: [String; 2],
    is_disposable: bool,
}

impl Markup {
    pub fn new<'a>(node: Node<'a, '_>, sheets: &Sheets<'a>) -> Self {
        let text = node.document().input_text();
        let whole = node.range();
        let name = node.tag_name().name();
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
        Self {
            geometry: node
                .attributes()
                .filter(is_geometry)
                .map(|attribute| with_space_before(text, attribute.range()))
                .collect(),
            style_end: StyleEnd::of(node),
            overrides: ["path", "circle"].map(|name| sheets.overrides_as(node, name)),
            is_disposable: !sheets.counts_siblings()
                && attribute(node, "id").is_none()
                && !node.children().any(|child| child.is_element()),
            names,
            whole,
        }
    }

    pub fn start(&self) -> usize {
        self.whole.start
    }

    /// Makes the element a `<circle>` or a `<path>` with these geometry `attributes`.
    pub fn rewrite(&self, text: &str, is_circle: bool, attributes: &str, changes: &mut Changes) {
        changes.declare(self.style_end, &self.overrides[usize::from(is_circle)]);
        let patches = &mut changes.patches;
        patches.extend(self.names.iter().map(|name| (name.clone(), if is_circle { "circle" } else { "path" }.into())));
        let first = self.geometry.first().cloned().unwrap_or(self.names[0].end..self.names[0].end);
        let space = Some(&text[first.clone()])
            .map(|old| &old[..old.len() - old.trim_start().len()])
            .filter(|space| !space.is_empty());
        patches.push((first, format!("{}{attributes}", space.unwrap_or(" "))));
        patches.extend(self.geometry.iter().skip(1).map(|range| (range.clone(), String::new())));
    }

    /// Takes the element's outlines away. One that something may refer to stays, empty.
    pub fn clear(&self, text: &str, changes: &mut Changes) {
        if self.is_disposable {
            changes.patches.push((with_space_before(text, self.whole.clone()), String::new()));
        } else {
            self.rewrite(text, false, "d=\"\"", changes);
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
    ids: Vec<Range<usize>>,
    /// What the style sheets say of each element in it, which selectors would no longer find.
    styles: Vec<(StyleEnd, String)>,
    /// The namespace prefix of the target's tag, with its colon.
    pub prefix: String,
}

impl Copy {
    /// The markup of the copy, with its own `changes`.
    pub fn markup(&self, text: &str, mut changes: Changes) -> String {
        for (index, id) in self.ids.iter().enumerate() {
            changes.patches.push((id.clone(), if index == 0 { format!(" id=\"{}\"", self.id) } else { String::new() }));
        }
        for (end, declarations) in &self.styles {
            changes.declare(*end, declarations);
        }
        changes.apply(text, self.target.clone())
    }

    pub fn new<'a>(node: Node, target: Node<'a, '_>, parent: Option<usize>, id: String, sheets: &Sheets<'a>) -> Self {
        let text = node.document().input_text();
        let attributes = target.descendants().flat_map(|node| node.attributes());
        let ids = attributes.filter(|attribute| attribute.name() == "id" && attribute.namespace().is_none());
        let tag = &text[target.range().start + 1..];
        Self {
            parent,
            id,
            href: href(node).map_or(0..0, |href| href.range_value()),
            target: target.range(),
            styles: target
                .descendants()
                .filter(Node::is_element)
                .map(|node| (StyleEnd::of(node), sheets.inlined(node)))
                .collect(),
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

/// The text that takes the place of a span of a document.
pub type Patch = (Range<usize>, String);

/// The part `range` of `text` with `patches` applied. Of patches that overlap, the first counts.
fn patched(text: &str, range: Range<usize>, mut patches: Vec<Patch>) -> String {
    patches.sort_by_key(|(span, _)| (span.start, span.end));
    let mut result = String::with_capacity(range.len());
    let mut copied = range.start;
    for (span, replacement) in patches {
        if span.start >= copied && span.end <= range.end {
            result.push_str(&text[copied..span.start]);
            result.push_str(&replacement);
            copied = span.end;
        }
    }
    result + &text[copied..range.end]
}
