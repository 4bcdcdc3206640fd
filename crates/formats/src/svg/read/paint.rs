//! What a fill or a stroke paints with.

use arcwise_drawing::Rgb;
use roxmltree::Node;
use svgtypes::PaintFallback;

use super::expansion::Targets;
use crate::svg::css::{Sheets, Variables};
use crate::svg::xml::element_name;

/// How many gradients one may take its stops through.
const LONGEST_CHAIN: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    /// Also a colour or a gradient that is wholly transparent.
    None,
    /// A gradient counts as its first stop that shows.
    Color(Rgb),
    Current,
    Pattern,
}

impl Paint {
    pub fn parse<'a>(text: &str, targets: &Targets<'a, '_>, sheets: &Sheets<'a>) -> Option<Self> {
        match svgtypes::Paint::from_str(text) {
            Ok(svgtypes::Paint::FuncIRI(id, fallback)) => Some(match (targets.get(id), fallback) {
                (Some(server), _) if element_name(server) == Some("pattern") => Self::Pattern,
                (Some(server), _) => Self::of_gradient(server, targets, sheets),
                (None, Some(PaintFallback::Color(color))) => Self::of_color(color),
                (None, Some(PaintFallback::CurrentColor)) => Self::Current,
                (None, _) => Self::None,
            }),
            Ok(svgtypes::Paint::Color(color)) => Some(Self::of_color(color)),
            _ => Self::parse_color(text),
        }
    }

    /// A colour may have one of a colour profile after it.
    pub fn parse_color(text: &str) -> Option<Self> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Some(Self::None),
            "currentcolor" | "context-fill" | "context-stroke" => Some(Self::Current),
            lower => {
                let plain = lower.split(" icc-color").next().and_then(|plain| plain.split(" device-").next())?;
                plain.parse().or_else(|_| with_commas(plain).parse()).ok().map(Self::of_color)
            }
        }
    }

    /// A pattern counts as black.
    pub fn color(self) -> Rgb {
        if let Self::Color(color) = self { color } else { Rgb::BLACK }
    }

    fn of_color(color: svgtypes::Color) -> Self {
        if color.alpha == 0 { Self::None } else { Self::Color(Rgb([color.red, color.green, color.blue])) }
    }

    fn of_gradient<'a>(server: Node<'a, '_>, targets: &Targets<'a, '_>, sheets: &Sheets<'a>) -> Self {
        let is_stop = |child: &Node| element_name(*child) == Some("stop");
        let mut chain = std::iter::successors(Some(server), |server| targets.of(*server)).take(LONGEST_CHAIN);
        let Some(with_stops) = chain.find(|server| server.children().any(|child| is_stop(&child))) else {
            return Self::Color(Rgb::BLACK);
        };
        let paint = |stop: Node<'a, '_>| {
            let stop = sheets.properties(stop, &Variables::default());
            let shows = stop.parsed("stop-opacity", is_above_zero).unwrap_or(true);
            if shows {
                stop.parsed("stop-color", Self::parse_color).unwrap_or(Self::Color(Rgb::BLACK))
            } else {
                Self::None
            }
        };
        with_stops.children().filter(is_stop).map(paint).find(|paint| *paint != Self::None).unwrap_or(Self::None)
    }
}

/// `rgb(0 0 0 / 50%)` in the older syntax.
fn with_commas(color: &str) -> String {
    let Some((function, arguments)) = color.trim_end_matches(')').split_once('(') else { return color.into() };
    let mut arguments: Vec<String> =
        arguments.split([' ', '/', ',']).filter(|text| !text.is_empty()).map(String::from).collect();
    if let Some(alpha) = arguments.get_mut(3)
        && let Some(percent) = alpha.strip_suffix('%').and_then(|number| number.parse::<f64>().ok())
    {
        *alpha = (percent / 100.0).to_string();
    }
    format!("{function}({})", arguments.join(",").replace("deg", ""))
}

/// For an opacity.
pub fn is_above_zero(text: &str) -> Option<bool> {
    Some(text.trim_end_matches('%').parse::<f64>().ok()? > 0.0)
}
