//! The glyphs of an SVG document that holds only text. usvg chooses, shapes and places them.

use arcwise_drawing::mend::Subpath;
use arcwise_drawing::{Notes, Rgb};
use arcwise_geom::{Bezier, Piece};
use kurbo::{Affine, Point};
use usvg::tiny_skia_path::PathSegment;

use super::installed::{Complaint, FONTS, Fonts, NO_FONTS};

/// Each font that is replaced is named in the `notes`.
pub fn lay_out(document: &str, dpi: f64, notes: &mut Notes) -> Result<usvg::Tree, String> {
    let fonts = Fonts::new();
    // The document holds no image, and none would be loaded.
    let image_href =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let layout = usvg::Options { dpi: dpi as f32, font_family: "serif".into(), ..usvg::Options::default() };
    let resolvers = usvg::Resolvers { image_href, font: &fonts };
    let tree = usvg::Tree::from_str(document, &layout, &resolvers).map_err(|cause| cause.to_string())?;
    drop(resolvers);
    for complaint in fonts.into_complaints() {
        match complaint {
            Complaint::Wanted(name) => drop(notes.missing_fonts.insert(name)),
            _ if FONTS.is_empty() => {}
            Complaint::Chosen(text) => notes.take_as_usual(text),
            Complaint::Missing(text) => notes.doubt_font(text),
        }
    }
    if FONTS.is_empty() { Err(NO_FONTS.into()) } else { Ok(tree) }
}

/// By colour. `map` is from the document's user units.
pub fn glyphs(tree: &usvg::Tree, map: Affine) -> Vec<(Vec<Subpath>, Rgb)> {
    let mut parts = Vec::new();
    add_glyphs(tree.root(), map, &mut parts);
    parts
}

fn add_glyphs(group: &usvg::Group, map: Affine, parts: &mut Vec<(Vec<Subpath>, Rgb)>) {
    let usvg::Transform { sx, ky, kx, sy, tx, ty } = group.transform();
    let map = map * Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
    for node in group.children() {
        match node {
            usvg::Node::Group(group) => add_glyphs(group, map, parts),
            usvg::Node::Text(text) => add_glyphs(text.flattened(), map, parts),
            usvg::Node::Path(path) if path.is_visible() => {
                let color = match path.fill().map(usvg::Fill::paint) {
                    Some(usvg::Paint::Color(color)) => Rgb([color.red, color.green, color.blue]),
                    Some(_) => Rgb::BLACK,
                    None => continue,
                };
                parts.push((loops(path, map), color));
            }
            _ => {}
        }
    }
}

fn loops(path: &usvg::Path, map: Affine) -> Vec<Subpath> {
    let mut loops = Vec::new();
    let place = |point: usvg::tiny_skia_path::Point| map * Point::new(point.x.into(), point.y.into());
    let mut pieces = Vec::<Piece>::new();
    let mut start = Point::ZERO;
    let mut at = Point::ZERO;
    for segment in path.data().segments().chain([PathSegment::Close]) {
        let curve = match segment {
            PathSegment::LineTo(end) => Bezier::polynomial([at, place(end)]),
            PathSegment::QuadTo(control, end) => Bezier::polynomial([at, place(control), place(end)]),
            PathSegment::CubicTo(first, second, end) => {
                Bezier::polynomial([at, place(first), place(second), place(end)])
            }
            PathSegment::MoveTo(_) | PathSegment::Close => Bezier::polynomial([at, start]),
        };
        at = curve.end();
        if curve.polygon_length() > 0.0 {
            pieces.push(curve.into());
        }
        if matches!(segment, PathSegment::MoveTo(_) | PathSegment::Close) && !pieces.is_empty() {
            loops.push(Subpath { pieces: std::mem::take(&mut pieces), closed: true });
        }
        if let PathSegment::MoveTo(point) = segment {
            start = place(point);
            at = start;
        }
    }
    loops
}
