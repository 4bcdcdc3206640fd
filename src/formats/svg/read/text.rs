//! Text as outlines, laid out by usvg with the fonts that are installed.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock, Mutex};

use kurbo::{Affine, Point};
use roxmltree::Node;
use usvg::fontdb::{Database, Family, Query};
use usvg::tiny_skia_path::PathSegment;
use usvg::{Font, FontData, FontFamily, FontKey, FontResolver, FontdbResolver};

use super::page::{Page, view_box};
use super::picture::style_of;
use super::walk::Found;
use crate::drawing::{Drawing, DrawnContour, Rgb};
use crate::formats::interface::ReadSettings;
use crate::formats::svg::xml::{SVG_NAMESPACE, attribute, patched};
use crate::geometry::{Bezier, Piece};

/// Loaded when the first text is met.
static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    // Serif is usvg's last resort, so it has to name a font that is there.
    let installed = |name: &str| fonts.query(&Query { families: &[Family::Name(name)], ..Query::default() }).is_some();
    let usual =
        [fonts.family_name(&Family::Serif), "Times New Roman", "Liberation Serif", "DejaVu Serif", "Noto Serif"];
    let any = fonts.faces().filter_map(|face| face.families.first()).map(|(name, _)| name.as_str()).min();
    let serif = usual.into_iter().find(|name| installed(name)).or(any).map(String::from);
    if let Some(name) = serif {
        fonts.set_serif_family(name);
    }
    Arc::new(fonts)
});

pub fn outline_text(
    drawing: &mut Drawing,
    found: &Found,
    root: Node,
    page: &Page,
    settings: &ReadSettings,
) -> Result<(), String> {
    if FONTS.is_empty() {
        return Err("no font is installed".into());
    }
    // usvg forgets layers but keeps ids, so each text and each <use> gets one by which to find its layer again.
    let (mut patches, mut layers) = (Vec::new(), HashMap::new());
    let texts =
        found.texts.iter().filter(|(.., state)| state.through.is_none()).map(|(node, _, state)| (*node, state.layer));
    let uses = found.uses.iter().filter(|used| used.parent.is_none()).map(|used| (used.node, used.layer));
    let source = root.document().input_text();
    let after_name = |node: Node| {
        let start = node.range().start;
        start + source[start..].find([' ', '\t', '\r', '\n', '/', '>']).unwrap_or(0)
    };
    for (node, layer) in texts.chain(uses) {
        let id = attribute(node, "id").map(String::from).unwrap_or_else(|| {
            let id = format!("arcwise-text-{}", patches.len());
            patches.push((after_name(node)..after_name(node), format!(" id=\"{id}\"")));
            id
        });
        layers.insert(id, layer);
    }
    // With the page as large as its viewBox, usvg's coordinates are the root's user units.
    let own_size = root.attributes().filter(|attribute| matches!(attribute.name(), "width" | "height"));
    patches.extend(own_size.map(|attribute| (attribute.range(), String::new())));
    let size = page.ruler.viewport;
    let namespace =
        if root.tag_name().namespace().is_none() { format!(" xmlns=\"{}\"", SVG_NAMESPACE) } else { String::new() };
    let [width, height] = [size.width, size.height].map(|side| if side > 0.0 { side } else { 100.0 });
    patches.push((after_name(root)..after_name(root), format!("{namespace} width=\"{width}\" height=\"{height}\" ")));
    let to_sheet = page.map * Affine::translate(view_box(root)?.unwrap_or_default().origin().to_vec2());

    let fonts = Fonts { inner: FontdbResolver::new(|| FONTS.clone()), complaints: Mutex::default() };
    // Images are never loaded, from a file or from the document.
    let image_href =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let layout = usvg::Options {
        dpi: page.ruler.dpi as f32,
        font_family: "serif".into(),
        font_size: 16.0,
        ..usvg::Options::default()
    };
    let resolvers = usvg::Resolvers { image_href, font: &fonts };
    let tree = usvg::Tree::from_str(&patched(source, 0..source.len(), patches), &layout, &resolvers)
        .map_err(|cause| cause.to_string())?;

    let mut outliner = Outliner { drawing, settings, layers, to_sheet, texts: 0 };
    outliner.group(tree.root(), "0", None);
    let outlined = outliner.texts;
    drawing.notes.count_read("text", outlined);
    drawing.notes.leave_out("text", found.texts.len().saturating_sub(outlined));
    fonts
        .complaints
        .lock()
        .iter()
        .flat_map(|complaints| complaints.iter())
        .for_each(|complaint| drawing.notes.warn(complaint));
    Ok(())
}

struct Outliner<'a> {
    drawing: &'a mut Drawing,
    settings: &'a ReadSettings,
    layers: HashMap<String, &'a str>,
    to_sheet: Affine,
    texts: usize,
}

impl<'a> Outliner<'a> {
    /// `glyph_map` is set inside a text.
    fn group(&mut self, group: &usvg::Group, layer: &'a str, glyph_map: Option<Affine>) {
        let affine = |t: usvg::Transform| Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from));
        let glyph_map = glyph_map.map(|map| map * affine(group.transform()));
        for node in group.children() {
            let layer = self.layers.get(node.id()).copied().unwrap_or(layer);
            match (node, glyph_map) {
                (usvg::Node::Group(group), _) => self.group(group, layer, glyph_map),
                (usvg::Node::Text(text), _) => {
                    let before = self.drawing.contours.len();
                    self.group(text.flattened(), layer, Some(self.to_sheet * affine(text.abs_transform())));
                    self.texts += usize::from(self.drawing.contours.len() > before);
                }
                (usvg::Node::Path(path), Some(map)) if path.is_visible() => self.path(path, layer, map),
                _ => {}
            }
        }
    }

    fn path(&mut self, path: &usvg::Path, layer: &str, map: Affine) {
        let color = match path.stroke().map(usvg::Stroke::paint).or(path.fill().map(usvg::Fill::paint)) {
            Some(usvg::Paint::Color(color)) => Rgb([color.red, color.green, color.blue]),
            Some(_) => Rgb::BLACK,
            None => return,
        };
        let style = style_of(self.drawing, layer, color, self.settings);
        let place = |point: usvg::tiny_skia_path::Point| map * Point::new(point.x.into(), point.y.into());
        let (mut pieces, mut start, mut at) = (Vec::<Piece>::new(), Point::ZERO, Point::ZERO);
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
                self.drawing.contours.push(DrawnContour::new(std::mem::take(&mut pieces), true, style));
            }
            if let PathSegment::MoveTo(point) = segment {
                start = place(point);
                at = start;
            }
        }
    }
}

/// usvg's choice of fonts, noting wherever that is not the font asked for.
struct Fonts {
    inner: FontdbResolver,
    complaints: Mutex<BTreeSet<String>>,
}

impl Fonts {
    fn complain(&self, complaint: String) {
        if let Ok(mut complaints) = self.complaints.lock() {
            complaints.insert(complaint);
        }
    }
}

/// The resolver numbers the faces in the database's order.
fn family_names(key: FontKey) -> Vec<&'static str> {
    FONTS
        .faces()
        .nth(key.0 as usize)
        .into_iter()
        .flat_map(|face| &face.families)
        .map(|(name, _)| name.as_str())
        .collect()
}

impl FontResolver for Fonts {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        let key = self.inner.select_font(font);
        let names = key.map(family_names).unwrap_or_default();
        let used = names.first().unwrap_or(&"nothing");
        match font.families().first() {
            Some(FontFamily::Named(wanted)) if names.contains(&wanted.as_str()) => {}
            Some(FontFamily::Named(wanted)) if wanted != "serif" => {
                self.complain(format!("the font \"{wanted}\" is missing, and is replaced by {used}"))
            }
            Some(FontFamily::Named(_)) | None => self.complain(format!("text that names no font is set in {used}")),
            Some(generic) => self.complain(format!("the generic font {generic} is set in {used}")),
        }
        key
    }

    fn select_fallback(&self, c: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        let key = self.inner.select_fallback(c, font, used);
        self.complain(match key.and_then(|key| family_names(key).first().copied()) {
            Some(name) => format!("characters that their font lacks are replaced from the font {name}"),
            None => format!("no installed font has the character \"{c}\""),
        });
        key
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.inner.load(key)
    }
}
