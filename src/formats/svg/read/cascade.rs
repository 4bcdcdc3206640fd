//! The value of a property on an element: from its attribute, the style sheets, or its `style`.

use std::cell::Cell;
use std::collections::BTreeMap;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};
use smallvec::SmallVec;

use crate::error::Error;
use crate::formats::svg::xml::{attribute, element_name};
use crate::limits;

/// Selectors with many combinators can take exponential time. Matching may take this many steps through the tree.
const MOST_STEPS: u32 = 30_000_000;

pub struct Sheets<'a> {
    sheet: StyleSheet<'a>,
    steps_left: Cell<u32>,
}

/// An element's declarations, from the weakest to the strongest.
pub struct Properties<'a, 'input> {
    node: Node<'a, 'input>,
    declarations: SmallVec<[Declaration<'a>; 16]>,
}

impl<'a> Properties<'a, '_> {
    /// None also where the value is inherited.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        let declared = self.declarations.iter().rev().find(|declaration| declaration.name.eq_ignore_ascii_case(name));
        let value = declared.map(|declaration| declaration.value).or_else(|| attribute(self.node, name))?.trim();
        (!value.is_empty() && value != "inherit").then_some(value)
    }

    /// Whether the property is set, and to anything but `none`.
    pub fn is_on(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| !value.eq_ignore_ascii_case("none"))
    }
}

impl<'a> Sheets<'a> {
    pub fn new(document: &'a Document) -> Self {
        let mut sheet = StyleSheet::new();
        let is_css = |node: &Node| {
            element_name(*node) == Some("style") && matches!(attribute(*node, "type"), None | Some("text/css" | ""))
        };
        for style in document.descendants().filter(is_css) {
            style
                .children()
                .filter(Node::is_text)
                .filter_map(|text| text.text())
                .for_each(|text| sheet.parse_more(text));
        }
        Self { sheet, steps_left: Cell::new(MOST_STEPS) }
    }

    /// Fails if any answer so far may have been wrong.
    pub fn check_steps(&self) -> Result<(), Error> {
        if self.steps_left.get() > 0 {
            Ok(())
        } else {
            Err(limits::exceeded("matching the CSS selectors", format!("{MOST_STEPS} steps")))
        }
    }

    pub fn properties<'input>(&self, node: Node<'a, 'input>) -> Properties<'a, 'input> {
        self.properties_as(node, node.tag_name().name())
    }

    fn properties_as<'input>(&self, node: Node<'a, 'input>, name: &str) -> Properties<'a, 'input> {
        let element = Element { node, name, steps_left: &self.steps_left };
        let matching = self.sheet.rules.iter().filter(|rule| rule.selector.matches(&element));
        let mut declarations: SmallVec<_> = matching.flat_map(|rule| rule.declarations.iter().copied()).collect();
        // Declaration by declaration, as the tokenizer gives up at the first one that it does not know.
        let own = attribute(node, "style").into_iter().flat_map(|style| style.split(';'));
        declarations.extend(own.filter_map(|text| DeclarationTokenizer::from(text).next()));
        declarations.sort_by_key(|declaration: &Declaration| declaration.important);
        Properties { node, declarations }
    }

    /// The declarations that keep an element's look when it is renamed, as selectors of its type stop or start to match.
    pub fn overrides_as(&self, node: Node<'a, '_>, new_name: &str) -> String {
        if self.sheet.rules.is_empty() || node.tag_name().name() == new_name {
            return String::new();
        }
        let (before, after) = (self.properties(node), self.properties_as(node, new_name));
        let names = before.declarations.iter().chain(&after.declarations).map(|declaration| declaration.name);
        let changed: BTreeMap<_, _> =
            names.filter(|name| before.get(name) != after.get(name)).map(|name| (name, before.get(name))).collect();
        let unset = |name: &str| match name {
            "opacity" => "1",
            "display" => "inline",
            "filter" | "mask" | "clip-path" | "transform" => "none",
            _ => "inherit",
        };
        changed.into_iter().map(|(name, value)| format!("{name}:{};", value.unwrap_or(unset(name)))).collect()
    }
}

#[derive(Clone, Copy)]
struct Element<'n, 'a, 'input> {
    node: Node<'a, 'input>,
    name: &'n str,
    steps_left: &'n Cell<u32>,
}

impl<'n, 'a: 'n, 'input> Element<'n, 'a, 'input> {
    fn step_to(&self, node: Node<'a, 'input>) -> Option<Self> {
        self.steps_left.set(self.steps_left.get().checked_sub(1)?);
        Some(Self { node, name: node.tag_name().name(), ..*self })
    }
}

impl<'n, 'a: 'n> simplecss::Element for Element<'n, 'a, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.node.parent_element().and_then(|node| self.step_to(node))
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.node.prev_sibling_element().and_then(|node| self.step_to(node))
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.name == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        attribute(self.node, name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
