//! What an element inherits, and what that makes it look like.

use std::collections::BTreeMap;
use std::rc::Rc;

use arcwise_drawing::{DashPattern, Rgb};
use arcwise_geom::FillRule;
use kurbo::Affine;

use super::expansion::Targets;
use super::page::Page;
use super::paint::{Paint, is_above_zero};
use super::ruler::{CSS_DPI, Ruler};
use super::shapes::SHAPES;
use crate::painted::dash_pattern;
use crate::svg::css::{Properties, Sheets, Variables};

/// The inherited properties that lay text out, besides its size.
const TEXT_PROPERTIES: [&str; 17] = [
    "font-family",
    "font-weight",
    "font-style",
    "font-variant",
    "font-stretch",
    "font-kerning",
    "font-variation-settings",
    "font-optical-sizing",
    "letter-spacing",
    "word-spacing",
    "text-anchor",
    "direction",
    "writing-mode",
    "dominant-baseline",
    "glyph-orientation-vertical",
    "text-decoration",
    "white-space",
];

#[derive(Clone)]
pub struct State {
    /// To mm on the sheet.
    pub map: Affine,
    pub ruler: Ruler,
    pub variables: Variables,
    /// Each with whether its own opacity lets it show.
    fill: (Paint, bool),
    stroke: (Paint, bool),
    current_color: Paint,
    /// Whether no opacity on the way down was 0.
    shows_through: bool,
    pub is_visible: bool,
    pub fill_rule: FillRule,
    pub clip_rule: FillRule,
    /// These three are in user units.
    pub stroke_width: f64,
    pub has_default_width: bool,
    dashes: Rc<[f64]>,
    dash_offset: f64,
    /// Whether those are px of the page instead, whatever the transforms.
    is_stroke_unscaled: bool,
    pub has_markers: [bool; 3],
    pub text: Rc<BTreeMap<&'static str, String>>,
    pub layer: Rc<str>,
    /// The innermost `<use>` that it is seen through.
    pub through: Option<usize>,
    /// Whether it is in a group with an Inkscape effect, which draws it anew from its path.
    pub is_redrawn: bool,
}

/// What shows of a shape.
#[derive(Clone, Copy, PartialEq)]
pub struct Painted {
    pub fill: Paint,
    pub stroke: Paint,
}

impl Painted {
    pub fn is_filled(self) -> bool {
        self.fill != Paint::None
    }

    pub fn is_stroked(self) -> bool {
        self.stroke != Paint::None
    }

    /// The stroke's, or else the fill's.
    pub fn color(self) -> Rgb {
        if self.is_stroked() { self.stroke } else { self.fill }.color()
    }
}

impl State {
    pub fn new(page: &Page) -> Self {
        Self {
            map: page.map,
            ruler: page.ruler,
            variables: Variables::default(),
            fill: (Paint::Color(Rgb::BLACK), true),
            stroke: (Paint::None, true),
            current_color: Paint::Color(Rgb::BLACK),
            shows_through: true,
            is_visible: true,
            fill_rule: FillRule::NonZero,
            clip_rule: FillRule::NonZero,
            stroke_width: 1.0,
            has_default_width: true,
            dashes: Rc::default(),
            dash_offset: 0.0,
            is_stroke_unscaled: false,
            has_markers: [false; 3],
            text: Rc::default(),
            layer: "0".into(),
            through: None,
            is_redrawn: false,
        }
    }

    /// The state inside `element`, short of its transform.
    pub fn inside<'a>(&self, element: &Properties, targets: &Targets<'a, '_>, sheets: &Sheets<'a>) -> Self {
        let ruler = self.ruler.with_font_size(element);
        let paint = |name: &str, opacity: &str, (paint, shows): (Paint, bool)| {
            let own = element.parsed(name, |text| Paint::parse(text, targets, sheets));
            (own.unwrap_or(paint), element.parsed(opacity, is_above_zero).unwrap_or(shows))
        };
        let size = |text: &str| ruler.parse(text).filter(|&size| size >= 0.0);
        let dashes = |text: &str| {
            let sizes = text
                .split([',', ' ', '\t', '\r', '\n'])
                .filter(|part| !part.is_empty() && !part.eq_ignore_ascii_case("none"));
            sizes.map(size).collect::<Option<Rc<[f64]>>>()
        };
        let is_visible = |text: &str| !["hidden", "collapse"].iter().any(|word| text.eq_ignore_ascii_case(word));
        let mut state = Self {
            ruler,
            variables: element.variables.clone(),
            fill: paint("fill", "fill-opacity", self.fill),
            stroke: paint("stroke", "stroke-opacity", self.stroke),
            current_color: element
                .parsed("color", Paint::parse_color)
                .filter(|&color| color != Paint::Current)
                .unwrap_or(self.current_color),
            shows_through: self.shows_through && element.parsed("opacity", is_above_zero).unwrap_or(true),
            is_visible: element.get("visibility").map_or(self.is_visible, is_visible),
            fill_rule: element.parsed("fill-rule", fill_rule).unwrap_or(self.fill_rule),
            clip_rule: element.parsed("clip-rule", fill_rule).unwrap_or(self.clip_rule),
            stroke_width: element.parsed("stroke-width", size).unwrap_or(self.stroke_width),
            has_default_width: self.has_default_width && element.parsed("stroke-width", size).is_none(),
            dashes: element.parsed("stroke-dasharray", dashes).unwrap_or_else(|| self.dashes.clone()),
            dash_offset: element.parsed("stroke-dashoffset", |text| ruler.parse(text)).unwrap_or(self.dash_offset),
            is_stroke_unscaled: element
                .get("vector-effect")
                .is_some_and(|effect| effect.contains("non-scaling-stroke")),
            ..self.clone()
        };
        for (has_marker, name) in state.has_markers.iter_mut().zip(["marker-start", "marker-mid", "marker-end"]) {
            *has_marker = element.is_on(name).or(element.is_on("marker")).unwrap_or(*has_marker);
        }
        if !SHAPES.contains(&element.node.tag_name().name()) {
            for (name, value) in TEXT_PROPERTIES.into_iter().filter_map(|name| Some((name, element.get(name)?))) {
                Rc::make_mut(&mut state.text).insert(name, value.into());
            }
        }
        state
    }

    /// A stroke of no width shows nothing, but where it is all that a shape has, it is meant as a hairline.
    pub fn painted(&self) -> Painted {
        let [fill, stroke] = [self.fill, self.stroke].map(|(paint, shows)| match paint {
            _ if !shows || !self.shows_through => Paint::None,
            Paint::Current => self.current_color,
            paint => paint,
        });
        Painted { fill, stroke: if self.stroke_width == 0.0 && fill != Paint::None { Paint::None } else { stroke } }
    }

    /// The mm in a user unit, on average.
    pub fn scale(&self) -> f64 {
        self.map.determinant().abs().sqrt()
    }

    /// The mm in a unit of its stroke's width and dashes.
    pub fn stroke_scale(&self) -> f64 {
        if self.is_stroke_unscaled { 25.4 / CSS_DPI } else { self.scale() }
    }

    /// With `scale` mm to a unit of the pattern.
    pub fn dash_pattern(&self, scale: f64) -> Option<DashPattern> {
        dash_pattern(&self.dashes, self.dash_offset, scale).filter(|_| self.painted().is_stroked())
    }
}

pub fn fill_rule(text: &str) -> Option<FillRule> {
    match text.to_ascii_lowercase().as_str() {
        "nonzero" => Some(FillRule::NonZero),
        "evenodd" => Some(FillRule::EvenOdd),
        _ => None,
    }
}
