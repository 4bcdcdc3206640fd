//! Lengths, viewports and transforms, and the physical size of the page.

use kurbo::{Affine, Rect, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, TransformOrigin};

use super::cascade::Properties;
use crate::drawing::{Notes, Scale};
use crate::formats::interface::ReadSettings;
use crate::formats::svg::xml::{INKSCAPE_NAMESPACE, attribute};
use crate::limits;

pub const CSS_DPI: f64 = 96.0;
const DEFAULT_FONT_SIZE: f64 = 16.0;

#[derive(Clone, Copy)]
pub enum Axis {
    X,
    Y,
    Diagonal,
}

/// What relative lengths are measured against, in user units.
#[derive(Clone, Copy)]
pub struct Ruler {
    pub viewport: Size,
    pub font_size: f64,
    pub dpi: f64,
}

impl Ruler {
    pub fn resolve(&self, length: Length, axis: Axis) -> f64 {
        let Size { width, height } = self.viewport;
        length.number
            * match (length.unit, axis) {
                (LengthUnit::None | LengthUnit::Px, _) => 1.0,
                (LengthUnit::Em, _) => self.font_size,
                (LengthUnit::Ex, _) => self.font_size / 2.0,
                (LengthUnit::In, _) => self.dpi,
                (LengthUnit::Cm, _) => self.dpi / 2.54,
                (LengthUnit::Mm, _) => self.dpi / 25.4,
                (LengthUnit::Pt, _) => self.dpi / 72.0,
                (LengthUnit::Pc, _) => self.dpi / 6.0,
                (LengthUnit::Percent, Axis::X) => width / 100.0,
                (LengthUnit::Percent, Axis::Y) => height / 100.0,
                (LengthUnit::Percent, Axis::Diagonal) => width.hypot(height) / 2f64.sqrt() / 100.0,
            }
    }

    /// The attribute `name` in user units, if it is there.
    pub fn length(&self, node: Node, name: &str, axis: Axis) -> Result<Option<f64>, String> {
        Ok(length(node, name)?.map(|length| self.resolve(length, axis)))
    }

    /// Two attributes that default to 0.
    pub fn pair(&self, node: Node, x: &str, y: &str) -> Result<Vec2, String> {
        Ok(Vec2::new(self.length(node, x, Axis::X)?.unwrap_or(0.0), self.length(node, y, Axis::Y)?.unwrap_or(0.0)))
    }

    pub fn with_font_size(self, value: Option<&str>) -> Self {
        let font_size =
            value.and_then(|value| value.parse::<Length>().ok()).map_or(self.font_size, |length| match length.unit {
                LengthUnit::Percent => self.font_size * length.number / 100.0,
                _ => self.resolve(length, Axis::Diagonal),
            });
        Self { font_size, ..self }
    }

    /// The element's `transform` about its `transform-origin`. `own_box` is asked for under `transform-box: fill-box`.
    pub fn transform(
        &self,
        properties: &Properties,
        own_box: impl FnOnce() -> Result<Rect, String>,
    ) -> Result<Affine, String> {
        let Some(text) = properties.get("transform").filter(|text| *text != "none") else {
            return Ok(Affine::IDENTITY);
        };
        let Transform { a, b, c, d, e, f } = text
            .parse()
            .or_else(|_| without_css_units(text).parse())
            .map_err(|cause| format!("the transform \"{text}\" is broken: {cause}"))?;
        let map = Affine::new([a, b, c, d, e, f]);
        map.as_coeffs().into_iter().try_for_each(|value| checked(value, "the transform").map(drop))?;
        let is_own_box =
            properties.get("transform-box").is_some_and(|value| matches!(value, "fill-box" | "content-box"));
        let frame = if is_own_box { own_box()? } else { self.viewport.to_rect() };
        let offset = match properties.get("transform-origin") {
            Some(text) => {
                let origin: TransformOrigin =
                    text.parse().map_err(|_| format!("the transform-origin \"{text}\" is broken"))?;
                let ruler = Self { viewport: frame.size(), ..*self };
                Vec2::new(ruler.resolve(origin.x_offset, Axis::X), ruler.resolve(origin.y_offset, Axis::Y))
            }
            None => Vec2::ZERO,
        };
        let origin = frame.origin().to_vec2() + offset;
        Ok(Affine::translate(origin) * map * Affine::translate(-origin))
    }
}

/// A CSS transform in the syntax of the attribute.
fn without_css_units(text: &str) -> String {
    let functions = [
        ("translateX(", "translate("),
        ("translateY(", "translate(0 "),
        ("scaleY(", "scale(1 "),
        ("px", ""),
        ("deg", ""),
    ];
    let text = functions.iter().fold(text.to_string(), |text, (css, svg)| text.replace(css, svg));
    let scale_x = |part: &str| {
        if part.contains("scaleX(") { part.replace("scaleX(", "scale(").replace(')', " 1)") } else { part.into() }
    };
    text.split_inclusive(')').map(scale_x).collect()
}

pub fn checked(number: f64, what: &str) -> Result<f64, String> {
    if number.abs() <= limits::MAGNITUDE {
        Ok(number)
    } else {
        Err(format!("{number:e} in {what} is past the limit of {:e}", limits::MAGNITUDE))
    }
}

fn length(node: Node, name: &str) -> Result<Option<Length>, String> {
    let Some(text) = attribute(node, name).map(str::trim).filter(|text| !text.is_empty() && *text != "auto") else {
        return Ok(None);
    };
    let length: Length = text.to_ascii_lowercase().parse().map_err(|_| format!("{name}=\"{text}\" is not a length"))?;
    checked(length.number, name).map(|_| Some(length))
}

pub fn view_box(node: Node) -> Result<Option<Rect>, String> {
    let Some(text) = attribute(node, "viewBox").filter(|text| !text.trim().is_empty()) else { return Ok(None) };
    let numbers: Option<Vec<f64>> =
        svgtypes::NumberListParser::from(text).map(|number| checked(number.ok()?, "").ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y, width, height]) if width > 0.0 && height > 0.0 => {
            Ok(Some(Rect::from_origin_size((x, y), (width, height))))
        }
        _ => Err(format!("viewBox=\"{text}\" is not four numbers with a positive width and height")),
    }
}

/// The map from `view_box` into a viewport of `size`, by the element's `preserveAspectRatio`.
pub fn fit_view_box(node: Node, view_box: Rect, size: Size) -> Affine {
    let aspect: AspectRatio =
        attribute(node, "preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    let mut scale = Vec2::new(size.width / view_box.width(), size.height / view_box.height());
    if aspect.align != Align::None {
        scale = Vec2::splat(if aspect.slice { scale.x.max(scale.y) } else { scale.x.min(scale.y) });
    }
    let (across, down) = match aspect.align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let left = (size.width - view_box.width() * scale.x) * across - view_box.x0 * scale.x;
    let top = (size.height - view_box.height() * scale.y) * down - view_box.y0 * scale.y;
    Affine::new([scale.x, 0.0, 0.0, scale.y, left, top])
}

pub struct Page {
    /// From the root's user units to mm, y up, with the page's bottom left corner at the origin.
    pub map: Affine,
    /// In mm; zero where the file gives none.
    pub size: Size,
    pub ruler: Ruler,
    pub scale: Scale,
}

impl Page {
    pub fn new(root: Node, settings: &ReadSettings, notes: &mut Notes) -> Result<Self, String> {
        let (dpi, why) = resolution(root, settings);
        let view_box = view_box(root)?;
        let sides = [length(root, "width")?, length(root, "height")?];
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
                if sides.iter().flatten().any(|side| side.unit == LengthUnit::Percent) && settings.dpi.is_none() {
                    notes.warn(format!("the page's size is in percent, so its viewBox is taken as px at {dpi} dpi; check the size, or give --dpi"));
                }
                let reason = format!("px at {dpi} dpi, {why}");
                (size * (25.4 / dpi), Scale { is_guess: settings.dpi.is_none(), ..Scale::known(25.4 / dpi, reason) })
            }
        };
        let to_mm = view_box.map_or(Affine::scale(scale.mm_per_unit), |view_box| fit_view_box(root, view_box, size));
        let ruler = Ruler { viewport, dpi: if view_box.is_some() { CSS_DPI } else { dpi }, ..px };
        Ok(Self { map: Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, size.height]) * to_mm, size, ruler, scale })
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
    let has = |mark: &str| memchr::memmem::find(root.document().input_text().as_bytes(), mark.as_bytes()).is_some();
    match (settings.dpi, inkscape) {
        (Some(dpi), _) => (dpi, "from --dpi"),
        (None, Some(version)) if version < (0, 92) => (90.0, "as Inkscape before 0.92 has it"),
        (None, Some(_)) => (CSS_DPI, "as Inkscape has it"),
        (None, None) if has("Adobe Illustrator") || has("ns.adobe.com/AdobeIllustrator") => {
            (72.0, "as Illustrator has it")
        }
        (None, None) => (CSS_DPI, "the CSS default"),
    }
}
