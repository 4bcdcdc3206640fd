//! The physical size of the page.

use arcwise_drawing::{Notes, Scale};
use kurbo::{Affine, Size};
use roxmltree::Node;
use svgtypes::LengthUnit;

use super::ruler::{Axis, CSS_DPI, DEFAULT_FONT_SIZE, Ruler, fit_view_box, length, view_box};
use crate::interface::ReadSettings;
use crate::svg::css::Properties;
use crate::svg::xml::{INKSCAPE_NAMESPACE, attribute};

const ILLUSTRATOR_DPI: f64 = 72.0;
/// The reason for a resolution where nothing tells of the file's maker.
const BY_DEFAULT: &str = "the CSS default";

pub struct Page {
    /// From the root's user units to mm, y up, with the page's bottom left corner at the origin.
    pub map: Affine,
    /// In mm; zero where the file gives none.
    pub size: Size,
    pub ruler: Ruler,
    pub scale: Scale,
}

impl Page {
    pub fn new(element: &Properties, settings: &ReadSettings, notes: &mut Notes) -> Result<Self, String> {
        let root = element.node;
        let (dpi, why) = resolution(root, settings);
        let view_box = view_box(root)?;
        // Pages on the web stretch a picture with `width: 100%`, which says nothing of its size.
        let side = |name: &str| {
            let drawn = attribute(root, name).and_then(|text| text.trim().parse::<svgtypes::Length>().ok());
            length(element, name).map(|side| side.filter(|side| side.unit != LengthUnit::Percent).or(drawn).or(side))
        };
        let sides = [side("width")?, side("height")?];
        let is_physical = sides.iter().flatten().any(|side| {
            matches!(side.unit, LengthUnit::In | LengthUnit::Cm | LengthUnit::Mm | LengthUnit::Pt | LengthUnit::Pc)
        });
        let px = Ruler { viewport: Size::ZERO, font_size: DEFAULT_FONT_SIZE, dpi };
        let in_px = sides.map(|side| {
            side.filter(|side| side.unit != LengthUnit::Percent && side.number > 0.0)
                .map(|side| px.resolve(side, Axis::X))
        });
        let size = match (in_px, view_box) {
            ([Some(width), Some(height)], _) => Size::new(width, height),
            ([Some(width), None], Some(view_box)) => view_box.size() * (width / view_box.width()),
            ([None, Some(height)], Some(view_box)) => view_box.size() * (height / view_box.height()),
            ([None, None], Some(view_box)) => view_box.size(),
            ([width, height], None) => Size::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
        };
        let viewport = view_box.map_or(size, |view_box| view_box.size());
        let (size, scale) = match settings.units {
            Some(unit) => (viewport * unit.mm(), Scale::given(unit)),
            None if is_physical && view_box.is_some() => {
                (size * (25.4 / dpi), Scale::known(1.0, "from the page's size and viewBox"))
            }
            None => {
                let is_percent = sides.iter().flatten().any(|side| side.unit == LengthUnit::Percent);
                if is_percent && settings.dpi.is_none() && !settings.is_size_given {
                    notes.warn(format!("the page's size is in percent, so its viewBox is taken as px at {dpi} dpi; check the size, or give --dpi"));
                }
                // Inkscape keeps the numbers of a drawing from Illustrator, but need not keep its size.
                let is_in_doubt = settings.dpi.is_none()
                    && dpi != ILLUSTRATOR_DPI
                    && ((is_percent && why == BY_DEFAULT) || is_from_illustrator(root));
                let other_dpi = is_in_doubt.then_some(ILLUSTRATOR_DPI);
                let reason = format!("px at {dpi} dpi, {why}");
                (
                    size * (25.4 / dpi),
                    Scale { is_guess: settings.dpi.is_none(), other_dpi, ..Scale::known(25.4 / dpi, reason) },
                )
            }
        };
        let to_mm = view_box.map_or(Affine::scale(scale.mm_per_unit), |view_box| fit_view_box(root, view_box, size));
        let ruler = Ruler { viewport, dpi: if view_box.is_some() { CSS_DPI } else { dpi }, ..px };
        // The root's own transform acts on the page, in px.
        let page = Ruler { viewport: size * (dpi / 25.4), ..px };
        let mut map = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, size.height]);
        let transform = page.transform(element, || Ok(page.viewport.to_rect()))?;
        if transform != Affine::IDENTITY {
            map *= Affine::scale(25.4 / dpi) * transform * Affine::scale(dpi / 25.4);
        }
        let scale = Scale { mm_per_number: to_mm.determinant().abs().sqrt(), ..scale };
        Ok(Self { map: map * to_mm, size, ruler, scale })
    }
}

/// The px to an inch that the file's maker meant, and how that is known.
fn resolution(root: Node, settings: &ReadSettings) -> (f64, &'static str) {
    let inkscape = root.attributes().find(|a| {
        a.name() == "version" && a.namespace().is_some_and(|uri| uri == INKSCAPE_NAMESPACE || uri.contains("inkscape"))
    });
    let inkscape = inkscape.and_then(|version| {
        let mut numbers = version.value().split(|c: char| !c.is_ascii_digit()).map(|number| number.parse::<u32>().ok());
        Some((numbers.next()??, numbers.next()??))
    });
    match (settings.dpi, inkscape) {
        (Some(dpi), _) => (dpi, "from --dpi"),
        (None, Some(version)) if version < (0, 92) => (90.0, "as Inkscape before 0.92 has it"),
        (None, Some(_)) => (CSS_DPI, "as Inkscape has it"),
        (None, None) if is_from_illustrator(root) => (ILLUSTRATOR_DPI, "as Illustrator has it"),
        (None, None) => (CSS_DPI, BY_DEFAULT),
    }
}

/// Its "Save As" leaves a comment or a namespace. Its "Export As" leaves no size, and only its way of naming things.
fn is_from_illustrator(root: Node) -> bool {
    let has_comment =
        |node: Node| node.is_comment() && node.text().is_some_and(|text| text.contains("Generator: Adobe Illustrator"));
    let is_numbered = |class: &str| class.strip_prefix("cls-").is_some_and(|number| number.parse::<u32>().is_ok());
    let has_its_names = |node: Node| {
        attribute(node, "data-name").is_some()
            || attribute(node, "class").is_some_and(|list| list.split(' ').any(is_numbered))
    };
    root.namespaces().any(|namespace| namespace.uri().contains("ns.adobe.com/AdobeIllustrator"))
        || root.document().descendants().any(has_comment)
        || (attribute(root, "width").is_none() && root.descendants().any(has_its_names))
}
