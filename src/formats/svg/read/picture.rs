//! A document as a viewer would show it.

use roxmltree::{Document, Node};

use super::cascade::Sheets;
use super::expansion::{self, Targets};
use super::page::Page;
use super::walk::{Found, Walker, is_inkscape_layer};
use crate::drawing::{Drawing, Notes, Rgb, Style, StyleId, printable};
use crate::error::Error;
use crate::formats::interface::ReadSettings;
use crate::formats::svg::xml::{element_name, error_at};
use crate::options::LayersFrom;

pub struct Picture<'a, 'input> {
    pub root: Node<'a, 'input>,
    pub targets: Targets<'a, 'input>,
    pub sheets: Sheets<'a>,
    pub page: Page,
    pub found: Found<'a, 'input>,
}

impl<'a, 'input> Picture<'a, 'input> {
    /// The picture, and a drawing with its page and warnings but no contours yet.
    pub fn new(document: &'a Document<'input>, settings: &ReadSettings) -> Result<(Self, Drawing), Error> {
        let root = document.root_element();
        if element_name(root) != Some("svg") {
            let what = if root.tag_name().name().eq_ignore_ascii_case("html") { "an HTML page" } else { "XML" };
            return Err(Error::UnknownFormat(format!(
                "this is {what} with the root <{}>, not SVG",
                printable(root.tag_name().name())
            )));
        }
        let (targets, sheets, mut notes) = (Targets::new(document), Sheets::new(document), Notes::default());
        expansion::check(root, &targets)?;
        let page = Page::new(root, settings, &mut notes).map_err(|cause| error_at(root, cause))?;
        let has_inkscape_layers = root.descendants().any(is_inkscape_layer);
        let walker = Walker {
            sheets: &sheets,
            targets: &targets,
            settings,
            notes: &mut notes,
            found: Found::default(),
            has_inkscape_layers,
        };
        let found = walker.walk(root, &page)?;
        sheets.check_steps()?;

        let page_box = Some(page.size.to_rect()).filter(|page| !page.is_zero_area());
        let mut drawing = Drawing { notes, page: page_box, ..Drawing::new(page.scale.clone()) };
        found.shapes.iter().for_each(|shape| drawing.notes.count_read(shape.node.tag_name().name(), 1));
        Ok((Self { root, targets, sheets, page, found }, drawing))
    }
}

pub fn style_of(drawing: &mut Drawing, layer: &str, color: Rgb, settings: &ReadSettings) -> StyleId {
    let layer = match settings.layers_from {
        LayersFrom::Groups => layer.into(),
        LayersFrom::Color => color.to_string()[1..].to_uppercase(),
    };
    drawing.styles.intern(Style { layer, color: color.into(), layer_color: None })
}
