//! SVG, read in f64 with true arcs.

mod cascade;
mod decode;
mod edit;
mod expansion;
mod fresh;
mod markup;
mod page;
pub mod path_data;
mod read;
mod shapes;
#[cfg(feature = "text")]
mod text;
mod walk;

pub use fresh::{write_new, xml_text};
pub use read::{Original, read};

use roxmltree::Node;

use crate::Error;

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
const INKSCAPE_NAMESPACE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The name of an SVG element. Files without a namespace are common enough to count.
fn element_name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let name = node.tag_name();
    (node.is_element() && matches!(name.namespace(), None | Some(SVG_NAMESPACE))).then(|| name.name())
}

/// An attribute without a namespace.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == name && attribute.namespace().is_none())
        .map(|attribute| attribute.value())
}

fn href<'a, 'input>(node: Node<'a, 'input>) -> Option<roxmltree::Attribute<'a, 'input>> {
    let in_namespace = |namespace| {
        node.attributes().find(|attribute| attribute.name() == "href" && attribute.namespace() == namespace)
    };
    in_namespace(None).or_else(|| in_namespace(Some(XLINK_NAMESPACE)))
}

fn error_at(node: Node, cause: impl std::fmt::Display) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    Error::invalid(format!("line {line}"), crate::drawing::printable(&format!("<{}>: {cause}", node.tag_name().name())))
}
