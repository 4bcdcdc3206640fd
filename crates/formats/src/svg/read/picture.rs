//! A document as a viewer would show it.

use arcwise_drawing::{Drawing, Error, Notes, printable};
use kurbo::Rect;
use roxmltree::{Document, Node};

use super::expansion::{self, Targets};
use super::layers::Layers;
use super::page::Page;
use super::pages::pages;
use super::state::State;
use super::walk::{Found, Walker};
use crate::choices::LayersFrom;
use crate::interface::ReadSettings;
use crate::svg::css::{Sheets, Variables};
use crate::svg::xml::{element_name, error_at};

pub struct Picture<'a, 'input> {
    pub root: Node<'a, 'input>,
    pub targets: Targets<'a, 'input>,
    pub sheets: Sheets<'a>,
    /// Inkscape's, if it has several.
    pub pages: Vec<Rect>,
    pub found: Found<'a, 'input>,
}

impl<'a, 'input> Picture<'a, 'input> {
    /// The picture, and a drawing with its page and warnings but no contours yet.
    pub fn new(document: &'a Document<'input>, settings: &ReadSettings) -> Result<(Self, Drawing), Error> {
        let root = document.root_element();
        if element_name(root) != Some("svg") {
            return Err(Error::UnknownFormat(format!(
                "this is XML with the root <{}>, not SVG",
                printable(root.tag_name().name())
            )));
        }
        let targets = Targets::new(document);
        let sheets = Sheets::new(document);
        let mut notes = Notes::default();
        expansion::check(root, &targets)?;
        let page = Page::new(&sheets.properties(root, &Variables::default()), settings, &mut notes)
            .map_err(|cause| error_at(root, cause))?;
        let found = Found::default();
        let layers = Layers::of(root);
        let layers_are_groups = settings.layers_from == LayersFrom::Groups && matches!(layers, Layers::ChildrenOf(_));
        let mut walker = Walker { sheets: &sheets, targets: &targets, settings, notes: &mut notes, found, layers };
        walker.element(root, &State::new(&page), None)?;
        let found = walker.found;
        sheets.report(&mut notes)?;

        let page_box = Some(page.size.to_rect()).filter(|page| !page.is_zero_area());
        let mut drawing = Drawing { notes, page: page_box, layers_are_groups, ..Drawing::new(page.scale.clone()) };
        found.shapes.iter().for_each(|shape| drawing.notes.count_read(shape.node.tag_name().name(), 1));
        Ok((Self { root, targets, sheets, pages: pages(root, page.map), found }, drawing))
    }
}
