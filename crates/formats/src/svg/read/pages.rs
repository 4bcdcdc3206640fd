//! The pages of an Inkscape document, which lie side by side on one canvas.

use arcwise_drawing::{Drawing, Error};
use arcwise_geom::path_hull;
use kurbo::{Affine, Point, Rect, Size};
use roxmltree::Node;

use crate::svg::xml::INKSCAPE_NAMESPACE;

/// The box of each page in the drawing. `map` leads there from the root's user units.
pub fn pages(root: Node, map: Affine) -> Vec<Rect> {
    let page = |node: Node| {
        let number = |name: &str| node.attribute(name)?.trim().parse::<f64>().ok().filter(|number| number.is_finite());
        let origin = Point::new(number("x").unwrap_or(0.0), number("y").unwrap_or(0.0));
        Some(map.transform_rect_bbox(Rect::from_origin_size(origin, Size::new(number("width")?, number("height")?))))
    };
    root.descendants().filter(|node| node.has_tag_name((INKSCAPE_NAMESPACE, "page"))).filter_map(page).collect()
}

/// Keeps what touches the page with this number, from 1, and makes that the drawing's page.
pub fn pick_page(drawing: &mut Drawing, pages: &[Rect], number: u32) -> Result<(), Error> {
    let count = pages.len().max(1);
    if number as usize > count {
        return Err(Error::InvalidOption(format!("there is no page {number}; the document has {count}")));
    }
    let Some(&page) = pages.get(number as usize - 1).filter(|_| count > 1) else { return Ok(()) };
    let elsewhere = drawing.contours.extract_if(.., |contour| !page.overlaps(path_hull(&contour.pieces))).count();
    drawing.notes.leave_out("on another page", elsewhere);
    drawing.labels.retain(|label| page.contains(label.map * Point::ZERO));
    drawing.unread.retain(|unread| page.contains(unread.at));
    drawing.move_to_origin(Some(page));
    Ok(())
}
