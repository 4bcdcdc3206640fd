//! What the `selectors` crate has to know of XML elements.

use std::cell::Cell;
use std::fmt;

use cssparser::ToCss;
use precomputed_hash::PrecomputedHash;
use roxmltree::Node;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::matching::{ElementSelectorFlags, MatchingContext};
use selectors::parser::{NonTSPseudoClass, PseudoElement, SelectorParseErrorKind};
use selectors::{OpaqueElement, SelectorImpl};

use crate::svg::xml::attribute;

/// A picture that is printed has nothing in these states.
const NEVER: [&str; 7] = ["hover", "active", "focus", "focus-visible", "focus-within", "visited", "target"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name(String);

impl From<&str> for Name {
    fn from(name: &str) -> Self {
        Self(name.into())
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for Name {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

/// Only Bloom filters ask for it, and none is used.
impl PrecomputedHash for Name {
    fn precomputed_hash(&self) -> u32 {
        0
    }
}

impl NonTSPseudoClass for Name {
    fn is_active_or_hover(&self) -> bool {
        false
    }

    fn is_user_action_state(&self) -> bool {
        true
    }
}

impl PseudoElement for Name {}

/// The dialect of selectors.
#[derive(Clone, Debug)]
pub struct Dialect;

impl SelectorImpl for Dialect {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Name;
    type Identifier = Name;
    type LocalName = Name;
    type NamespaceUrl = Name;
    type NamespacePrefix = Name;
    type BorrowedNamespaceUrl = Name;
    type BorrowedLocalName = Name;
    type NonTSPseudoClass = Name;
    type PseudoElement = Name;
}

impl selectors::Parser<'_> for Dialect {
    type Impl = Self;
    type Error = SelectorParseErrorKind;

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_non_ts_pseudo_class(&self, name: &str) -> Result<Name, cssparser::ParseError<Self::Error>> {
        let is_known = NEVER.iter().any(|never| name.eq_ignore_ascii_case(never));
        if is_known {
            Ok(name.into())
        } else {
            Err(cssparser::ParseError::custom(SelectorParseErrorKind::UnsupportedPseudoClassOrElement))
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Styled<'n, 'a, 'input> {
    pub node: Node<'a, 'input>,
    /// Its own, or the one that it is about to get.
    pub name: &'n str,
    /// Each step through the tree takes one. With none left, it has no relatives.
    pub steps_left: &'n Cell<u32>,
}

impl<'n, 'a: 'n, 'input> Styled<'n, 'a, 'input> {
    fn step_to(&self, node: Option<Node<'a, 'input>>) -> Option<Self> {
        self.steps_left.set(self.steps_left.get().checked_sub(1)?);
        node.map(|node| Self { node, name: node.tag_name().name(), ..*self })
    }
}

impl<'n, 'a: 'n> selectors::Element for Styled<'n, 'a, '_> {
    type Impl = Dialect;

    /// Nodes have no address of their own, but their start tags do.
    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(&self.node.document().input_text().as_bytes()[self.node.range().start])
    }

    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.next_sibling_element())
    }

    fn first_element_child(&self) -> Option<Self> {
        self.step_to(self.node.first_element_child())
    }

    fn has_local_name(&self, name: &Name) -> bool {
        self.name == name.0
    }

    fn has_namespace(&self, namespace: &Name) -> bool {
        self.node.tag_name().namespace().unwrap_or_default() == namespace.0
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.name == other.name
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Name>,
        name: &Name,
        operation: &AttrSelectorOperation<&Name>,
    ) -> bool {
        self.node.attributes().any(|attribute| {
            let is_in_namespace = match namespace {
                NamespaceConstraint::Any => true,
                NamespaceConstraint::Specific(wanted) => attribute.namespace().unwrap_or_default() == wanted.0,
            };
            attribute.name() == name.0 && is_in_namespace && operation.eval_str(attribute.value())
        })
    }

    fn has_id(&self, id: &Name, _: CaseSensitivity) -> bool {
        attribute(self.node, "id") == Some(&id.0)
    }

    fn has_class(&self, name: &Name, _: CaseSensitivity) -> bool {
        attribute(self.node, "class").is_some_and(|list| list.split_ascii_whitespace().any(|class| class == name.0))
    }

    fn is_empty(&self) -> bool {
        !self.node.children().any(|child| child.is_element() || child.is_text())
    }

    fn is_root(&self) -> bool {
        self.node.parent_element().is_none()
    }

    // The rest is about HTML, shadow trees and interaction.

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn is_html_element_in_html_document(&self) -> bool {
        false
    }

    fn match_non_ts_pseudo_class(&self, _: &Name, _: &mut MatchingContext<Dialect>) -> bool {
        false
    }

    fn match_pseudo_element(&self, _: &Name, _: &mut MatchingContext<Dialect>) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_link(&self) -> bool {
        false
    }

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_custom_state(&self, _: &Name) -> bool {
        false
    }

    fn imported_part(&self, _: &Name) -> Option<Name> {
        None
    }

    fn is_part(&self, _: &Name) -> bool {
        false
    }

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}
