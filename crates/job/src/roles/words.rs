//! What the user says of roles: the words of `--cut`, `--mark` and `--skip`, and what each of them chooses.

use std::fmt::Display;

use arcwise_drawing::{Digits, Error, Rgb, Role, Style, percent_decoded};
use globset::{GlobBuilder, GlobMatcher};
use kurbo::Point;

/// What arcwise may take an outline for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Fills,
    Text,
    Frame,
    Annotation,
    OffPage,
    /// Paths that do not come back to their start.
    Open,
    /// Bitmaps, which are no outlines.
    Pictures,
}

impl Kind {
    pub const ALL: [Self; 7] =
        [Self::Fills, Self::Text, Self::Frame, Self::Annotation, Self::OffPage, Self::Open, Self::Pictures];

    pub fn word(self) -> &'static str {
        match self {
            Self::Fills => ":fills",
            Self::Text => ":text",
            Self::Frame => ":frame",
            Self::Annotation => ":annotation",
            Self::OffPage => ":off-page",
            Self::Open => ":open",
            Self::Pictures => ":pictures",
        }
    }
}

/// A layer's name, or a glob. Like CAD programs, it ignores letter case.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub text: String,
    glob: Option<GlobMatcher>,
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        // Most are plain names, and compiling a glob takes longer than converting a small drawing.
        let glob =
            text.contains(['*', '?', '[', '{', '\\']).then(|| GlobBuilder::new(text).case_insensitive(true).build());
        let glob = glob.and_then(Result::ok).map(|glob| glob.compile_matcher());
        Self { text: text.into(), glob }
    }

    pub fn is_name_of(&self, layer: &str) -> bool {
        layer.to_lowercase() == self.text.to_lowercase()
    }

    pub fn matches(&self, layer: &str) -> bool {
        self.is_name_of(layer) || self.glob.as_ref().is_some_and(|glob| glob.is_match(layer))
    }
}

#[derive(Clone, Debug)]
pub enum Choice {
    Layers(Pattern),
    /// By its value, or as the name of a PDF's ink.
    Color {
        rgb: Option<Rgb>,
        name: String,
        /// The one layer on which it is meant, by its exact name.
        layer: Option<String>,
    },
    Kind(Kind),
    /// The outline nearest to a place.
    At(Point),
}

/// `role` is the name of the flag that it was given with.
#[derive(Clone, Debug)]
pub struct Word<R = Role> {
    pub role: R,
    pub text: String,
    pub choice: Choice,
    /// Such a word serves many drawings, so it need not choose anything in this one.
    pub is_of_profile: bool,
}

impl<R: Display + Copy> Word<R> {
    pub fn parse(role: R, text: &str) -> Result<Self, Error> {
        let refuse = |advice: &str| Error::InvalidOption(format!("--{role} cannot take \"{text}\"; {advice}"));
        let lower = text.to_lowercase();
        let choice = if let Some(name) = lower.strip_prefix("color:").or(lower.strip_prefix("colour:")) {
            let name = name.split_once('@').map_or(name, |(name, _)| name);
            let layer = text.split_once('@').map(|(_, layer)| percent_decoded(layer));
            Choice::Color { rgb: color_named(name), name: name.into(), layer }
        } else if let Some(place) = lower.strip_prefix("at:") {
            let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
            let point = place.split_once('/').and_then(|(x, y)| Some(Point::new(number(x)?, number(y)?)));
            Choice::At(point.ok_or_else(|| refuse("a place is written as at:12.5/40, in mm"))?)
        } else if text.starts_with(':') {
            let kind = Kind::ALL.into_iter().find(|kind| kind.word() == lower);
            Choice::Kind(
                kind.ok_or_else(|| refuse(&format!("the kinds are {}", Kind::ALL.map(Kind::word).join(", "))))?,
            )
        } else {
            Choice::Layers(Pattern::new(text))
        };
        Ok(Self { role, text: text.into(), choice, is_of_profile: false })
    }

    /// The word as it reads for these styles: `blue` and `#0000ff` are colours, unless a layer has that name.
    pub fn among<'a>(&self, mut styles: impl Iterator<Item = &'a Style>) -> Self {
        let name = self.text.to_lowercase();
        let is_color =
            |pattern: &Pattern| color_named(&name).filter(|_| !styles.any(|style| pattern.matches(&style.layer)));
        match Some(&self.choice).and_then(Choice::pattern).and_then(is_color) {
            Some(rgb) => Self { choice: Choice::Color { rgb: Some(rgb), name, layer: None }, ..self.clone() },
            None => self.clone(),
        }
    }
}

impl<R> Word<R> {
    /// One that can only be a layer's name or a glob.
    pub fn for_layers(role: R, text: &str) -> Self {
        Self { role, text: text.into(), choice: Choice::Layers(Pattern::new(text)), is_of_profile: false }
    }

    /// Whether it chooses all that has this style.
    pub fn chooses(&self, style: &Style) -> bool {
        match &self.choice {
            Choice::Layers(pattern) => pattern.matches(&style.layer),
            Choice::Color { layer: Some(layer), .. } if *layer != style.layer => false,
            Choice::Color { rgb, name, .. } => {
                // CAD programs and laser software call green what CSS calls lime.
                *rgb == Some(style.color.rgb)
                    || (name == "green" && style.color.rgb == Rgb([0, 255, 0]))
                    || style.ink.as_ref().is_some_and(|ink| ink.to_lowercase() == *name)
            }
            Choice::Kind(_) | Choice::At(_) => false,
        }
    }
}

impl Choice {
    pub fn pattern(&self) -> Option<&Pattern> {
        if let Self::Layers(pattern) = self { Some(pattern) } else { None }
    }
}

/// From a name of CSS, or hexadecimal digits with or without `#`.
pub fn color_named(name: &str) -> Option<Rgb> {
    let parse = |text: &str| text.parse::<svgtypes::Color>().ok().filter(|color| color.alpha == u8::MAX);
    let color = parse(name).or_else(|| parse(&format!("#{name}")).filter(|_| name.len() == 6))?;
    Some(Rgb([color.red, color.green, color.blue]))
}

/// The word that chooses just this layer, whatever its name holds. None if a list would part it.
pub fn layer_word(layer: &str) -> Option<String> {
    let escaped = globset::escape(layer);
    // A class of one character keeps a name from being read as a kind, a colour, a place or a flag.
    let word = match escaped.strip_prefix('-') {
        Some(rest) => format!("[-]{rest}"),
        None if escaped.eq_ignore_ascii_case("none") => "[n]one".into(),
        None => escaped,
    };
    (!layer.is_empty() && !layer.contains([',', '\\'])).then(|| word.replace(':', "[:]"))
}

/// The word for a colour on one layer.
pub fn color_word_on(rgb: Rgb, layer: &str) -> String {
    format!("{}@{}", color_word(rgb), layer.replace('%', "%25").replace(',', "%2C"))
}

/// The word for the outline that has this point.
pub fn place_word(point: Point) -> String {
    let digits = Digits::decimals(3);
    format!("at:{}/{}", digits.text(point.x), digits.text(point.y))
}

pub fn color_word(rgb: Rgb) -> String {
    rgb.to_string().replace('#', "color:")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_may_be_meant_on_one_layer() {
        let word = Word::parse(Role::Mark, "color:red@Top%2C 50% @ %C3%A4").unwrap();
        let chooses = |layer: &str, rgb: [u8; 3]| word.chooses(&Style::solid(layer, Rgb(rgb).into()));
        assert!(chooses("Top, 50% @ ä", [255, 0, 0]));
        assert!(!chooses("Top, 50% @ ä", [0, 0, 255]) && !chooses("top, 50% @ ä", [255, 0, 0]));
    }

    #[test]
    fn a_layers_word_chooses_that_layer_alone() {
        for name in ["Cut [2]", "a*", ":frame", "color:red", "-x", "none", "{a}"] {
            let word = Word::parse(Role::Skip, &layer_word(name).unwrap()).unwrap();
            assert!(word.chooses(&Style::solid(name, Rgb::BLACK.into())), "{name}");
            assert!(!word.chooses(&Style::solid("ab", Rgb([255, 0, 0]).into())), "{name}");
        }
    }
}
