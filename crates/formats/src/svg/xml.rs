//! Names, attributes and text in XML.

use arcwise_drawing::{Error, printable};
use roxmltree::Node;

pub const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
pub const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
pub const INKSCAPE_NAMESPACE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The name of an SVG element. Files without a namespace are common enough to count.
pub fn element_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let name = node.tag_name();
    (node.is_element() && matches!(name.namespace(), None | Some(SVG_NAMESPACE))).then(|| name.name())
}

/// An attribute without a namespace.
pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == name && attribute.namespace().is_none())
        .map(|attribute| attribute.value())
}

pub fn href<'a, 'input>(node: Node<'a, 'input>) -> Option<roxmltree::Attribute<'a, 'input>> {
    let in_namespace = |namespace| {
        node.attributes().find(|attribute| attribute.name() == "href" && attribute.namespace() == namespace)
    };
    in_namespace(None).or_else(|| in_namespace(Some(XLINK_NAMESPACE)))
}

pub fn error_at(node: Node, cause: impl std::fmt::Display) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    Error::invalid(format!("line {line}"), printable(&format!("<{}>: {cause}", node.tag_name().name())))
}

/// XML cannot hold control characters, not even escaped.
pub fn legal(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect()
}

/// `text` as it can stand in an attribute or an element that is not built through the `svg` crate.
pub fn xml_text(text: &str) -> String {
    [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")]
        .iter()
        .fold(legal(text), |text, (c, escape)| text.replace(*c, escape))
}
