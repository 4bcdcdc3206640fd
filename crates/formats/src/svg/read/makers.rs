//! How large a px is for the program that made a file. It matters only where the page has no size in a real unit.

use roxmltree::Node;

use super::ruler::CSS_DPI;
use crate::svg::xml::{INKSCAPE_NAMESPACE, attribute, element_name};

/// A px is a point, or a mm.
const POINTS: f64 = 72.0;
const MILLIMETRES: f64 = 25.4;
const OLD_INKSCAPE: f64 = 90.0;
/// That of a document for print, unless its author has chosen another.
const PRINT: f64 = 300.0;

pub struct Resolution {
    pub dpi: f64,
    /// For a person.
    pub why: &'static str,
    /// The likeliest other one, unless the user has given it.
    pub other: Option<f64>,
    /// Whether that is about as likely.
    pub is_doubtful: bool,
}

impl Resolution {
    pub fn of(root: Node, given: Option<f64>) -> Self {
        let known = |dpi, why, other| Self { dpi, why, other: Some(other), is_doubtful: false };
        let doubtful = |dpi, why, other| Self { is_doubtful: true, ..known(dpi, why, other) };
        if let Some(dpi) = given {
            return Self { dpi, why: "from --dpi", other: None, is_doubtful: false };
        }
        // Inkscape keeps the numbers of a drawing that it opens, but need not keep its size.
        let first =
            if is_from_openscad(root) { Some(MILLIMETRES) } else { is_from_illustrator(root).then_some(POINTS) };
        let inkscape = |dpi, why, other| first.map_or(known(dpi, why, other), |first| doubtful(dpi, why, first));
        match inkscape_version(root) {
            Some(version) if version < (0, 92) => inkscape(OLD_INKSCAPE, "as Inkscape before 0.92 has it", CSS_DPI),
            Some(_) => inkscape(CSS_DPI, "as Inkscape has it", OLD_INKSCAPE),
            None if first == Some(MILLIMETRES) => known(MILLIMETRES, "as OpenSCAD has it", CSS_DPI),
            None if first == Some(POINTS) => known(POINTS, "as Illustrator has it", CSS_DPI),
            // These write the pixels of the document, and not how many make an inch.
            None if has_namespace(root, "serif.com") => doubtful(CSS_DPI, "as Affinity records none", PRINT),
            None if has_comment(root, "CorelDRAW") => doubtful(CSS_DPI, "as CorelDRAW records none", PRINT),
            None => doubtful(CSS_DPI, "the CSS default", POINTS),
        }
    }
}

fn inkscape_version(root: Node) -> Option<(u32, u32)> {
    let is_its_own = |uri: &str| uri == INKSCAPE_NAMESPACE || uri.contains("inkscape");
    let version = root.attributes().find(|own| own.name() == "version" && own.namespace().is_some_and(is_its_own))?;
    let mut numbers = version.value().split(|c: char| !c.is_ascii_digit()).map(|number| number.parse().ok());
    Some((numbers.next()??, numbers.next()??))
}

fn has_namespace(root: Node, part: &str) -> bool {
    root.namespaces().any(|namespace| namespace.uri().contains(part))
}

fn has_comment(root: Node, words: &str) -> bool {
    root.document().descendants().any(|node| node.is_comment() && node.text().is_some_and(|text| text.contains(words)))
}

fn is_from_openscad(root: Node) -> bool {
    root.children().any(|node| element_name(node) == Some("title") && node.text() == Some("OpenSCAD Model"))
}

/// Its "Save As" leaves a comment, a namespace, or at least a background and its names for styles. Its "Export As" leaves
/// no size, and only its way of naming things.
fn is_from_illustrator(root: Node) -> bool {
    let has_class = |prefix: &str| {
        let is_numbered = |class: &str| class.strip_prefix(prefix).is_some_and(|number| number.parse::<u32>().is_ok());
        root.descendants().any(|node| attribute(node, "class").is_some_and(|list| list.split(' ').any(is_numbered)))
    };
    let has_background = attribute(root, "enable-background").is_some()
        || attribute(root, "style").is_some_and(|style| style.contains("enable-background"));
    let has_its_names = || has_class("cls-") || root.descendants().any(|node| attribute(node, "data-name").is_some());
    has_namespace(root, "ns.adobe.com/AdobeIllustrator")
        || has_comment(root, "Generator: Adobe Illustrator")
        || (has_background && has_class("st"))
        || (attribute(root, "width").is_none() && has_its_names())
}
