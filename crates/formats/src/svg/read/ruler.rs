//! Lengths, viewports and transforms.

use arcwise_drawing::limits;
use kurbo::{Affine, Rect, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, TransformOrigin};

use crate::svg::css::Properties;
use crate::svg::xml::attribute;

pub const CSS_DPI: f64 = 96.0;
pub const DEFAULT_FONT_SIZE: f64 = 16.0;

const FONT_SIZES: [(&str, f64); 7] = [
    ("xx-small", 9.0),
    ("x-small", 10.0),
    ("small", 13.0),
    ("medium", 16.0),
    ("large", 18.0),
    ("x-large", 24.0),
    ("xx-large", 32.0),
];
/// The attributes of shapes that are CSS properties as well.
pub const GEOMETRY_PROPERTIES: [&str; 10] = ["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"];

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

    /// An attribute in user units, if it is there. CSS may set those that are properties too.
    pub fn length(&self, element: &Properties, name: &str, axis: Axis) -> Result<Option<f64>, String> {
        Ok(length(element, name)?.map(|length| self.resolve(length, axis)))
    }

    /// A length that is not tied to an axis, such as a stroke's width.
    pub fn parse(&self, text: &str) -> Option<f64> {
        let length = self.resolve(text.to_ascii_lowercase().parse().ok()?, Axis::Diagonal);
        checked(length, "").ok()
    }

    /// Two attributes that default to 0.
    pub fn pair(&self, element: &Properties, x: &str, y: &str) -> Result<Vec2, String> {
        Ok(Vec2::new(
            self.length(element, x, Axis::X)?.unwrap_or(0.0),
            self.length(element, y, Axis::Y)?.unwrap_or(0.0),
        ))
    }

    pub fn with_font_size(self, element: &Properties) -> Self {
        let parse = |text: &str| {
            if let Some((_, px)) = FONT_SIZES.iter().find(|(name, _)| text.eq_ignore_ascii_case(name)) {
                return Some(*px);
            }
            match text {
                "larger" => Some(self.font_size * 1.2),
                "smaller" => Some(self.font_size / 1.2),
                _ if text.ends_with("rem") => Some(text.strip_suffix("rem")?.parse::<f64>().ok()? * DEFAULT_FONT_SIZE),
                _ if text.ends_with('%') => Some(self.font_size * text.parse::<Length>().ok()?.number / 100.0),
                _ => self.parse(text),
            }
        };
        Self { font_size: element.parsed("font-size", parse).unwrap_or(self.font_size), ..self }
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
        let is_own_box =
            properties.get("transform-box").is_some_and(|value| matches!(value, "fill-box" | "content-box"));
        let frame = if is_own_box { own_box()? } else { self.viewport.to_rect() };
        let map = match text.parse::<Transform>() {
            Ok(Transform { a, b, c, d, e, f }) => Affine::new([a, b, c, d, e, f]),
            Err(cause) => Self { viewport: frame.size(), ..*self }
                .css_transform(text)
                .ok_or_else(|| format!("the transform \"{text}\" is broken: {cause}"))?,
        };
        map.as_coeffs().into_iter().try_for_each(|value| checked(value, "the transform").map(drop))?;
        let offset = match properties.get("transform-origin") {
            Some(text) => {
                let origin: TransformOrigin =
                    text.parse().map_err(|_| format!("the transform-origin \"{text}\" is broken"))?;
                let ruler = Self { viewport: frame.size(), ..*self };
                Vec2::new(ruler.resolve(origin.x_offset, Axis::X), ruler.resolve(origin.y_offset, Axis::Y))
            }
            // The outermost element turns about its middle, as a box of CSS does.
            None if properties.node.parent_element().is_none() => frame.size().to_vec2() / 2.0,
            None => Vec2::ZERO,
        };
        let origin = frame.origin().to_vec2() + offset;
        Ok(Affine::translate(origin) * map * Affine::translate(-origin))
    }

    /// A transform with the units and functions of CSS. None for one that is broken, or that leaves the plane.
    fn css_transform(&self, text: &str) -> Option<Affine> {
        let length = |text: &str, axis| Some(self.resolve(text.parse().ok()?, axis));
        let angle = |text: &str| Some(text.parse::<svgtypes::Angle>().ok()?.to_degrees().to_radians());
        let factor = |text: &str| {
            text.strip_suffix('%').map_or(text.parse().ok(), |percent| Some(percent.parse::<f64>().ok()? / 100.0))
        };
        let mut map = Affine::IDENTITY;
        for function in text.to_ascii_lowercase().trim().split_terminator(')') {
            let (name, arguments) = function.split_once('(')?;
            let arguments: Vec<&str> =
                arguments.split([',', ' ']).map(str::trim).filter(|text| !text.is_empty()).collect();
            map *= match (name.trim_matches([' ', ',', '\n', '\r', '\t']), &arguments[..]) {
                ("translate" | "translatex", [x]) => Affine::translate((length(x, Axis::X)?, 0.0)),
                ("translatey", [y]) => Affine::translate((0.0, length(y, Axis::Y)?)),
                ("translate", [x, y]) | ("translate3d", [x, y, _]) => {
                    Affine::translate((length(x, Axis::X)?, length(y, Axis::Y)?))
                }
                ("translatez", [_]) => Affine::IDENTITY,
                ("scale", [both]) => Affine::scale(factor(both)?),
                ("scalex", [x]) => Affine::scale_non_uniform(factor(x)?, 1.0),
                ("scaley", [y]) => Affine::scale_non_uniform(1.0, factor(y)?),
                ("scale", [x, y]) | ("scale3d", [x, y, _]) => Affine::scale_non_uniform(factor(x)?, factor(y)?),
                ("rotate" | "rotatez", [by]) => Affine::rotate(angle(by)?),
                ("skew" | "skewx", [x]) => Affine::skew(angle(x)?.tan(), 0.0),
                ("skewy", [y]) => Affine::skew(0.0, angle(y)?.tan()),
                ("skew", [x, y]) => Affine::skew(angle(x)?.tan(), angle(y)?.tan()),
                ("matrix", six) => Affine::new(
                    six.iter().map(|text| text.parse().ok()).collect::<Option<Vec<f64>>>()?.try_into().ok()?,
                ),
                _ => return None,
            };
        }
        Some(map)
    }
}

pub fn checked(number: f64, what: &str) -> Result<f64, String> {
    if number.abs() <= limits::MAGNITUDE {
        Ok(number)
    } else {
        Err(format!("{number:e} in {what} is past the limit of {:e}", limits::MAGNITUDE))
    }
}

pub fn length(element: &Properties, name: &str) -> Result<Option<Length>, String> {
    let is_property =
        GEOMETRY_PROPERTIES.contains(&name) && element.is_declared(name) && element.node.tag_name().name() != "use";
    let parse = |text: &str| {
        if text == "auto" { Some(None) } else { text.to_ascii_lowercase().parse::<Length>().ok().map(Some) }
    };
    if is_property && let Some(length) = element.parsed(name, parse) {
        return length.map_or(Ok(None), |length| checked(length.number, name).map(|_| Some(length)));
    }
    let Some(text) = attribute(element.node, name).map(str::trim).filter(|text| !text.is_empty() && *text != "auto")
    else {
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
