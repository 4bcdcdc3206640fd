//! The formatting codes inside a text: `%%d` and its kin in any, and backslashes and braces in an MTEXT.

use std::rc::Rc;

use arcwise_drawing::Anchor;

use super::palette::Paint;
use crate::fonts::Typeface;

pub const NO_BREAK_SPACE: char = '\u{a0}';
/// Each tab looks through them all.
const MOST_TAB_STOPS: usize = 64;

#[derive(Clone, PartialEq)]
pub struct Look {
    pub typeface: Rc<Typeface>,
    /// Of capitals.
    pub height: f64,
    pub width_factor: f64,
    /// In degrees, leaning forward.
    pub oblique: f64,
    /// A factor on the distance from one letter to the next.
    pub tracking: f64,
    /// None is the entity's own.
    pub paint: Option<Paint>,
    /// Where it stands in a taller line, from 0 at the bottom to 1 at the top.
    pub lift: f64,
    pub has_underline: bool,
    pub has_overline: bool,
    pub is_struck: bool,
}

impl Look {
    pub fn plain(typeface: Rc<Typeface>, height: f64) -> Self {
        Self {
            typeface,
            height,
            width_factor: 1.0,
            oblique: 0.0,
            tracking: 1.0,
            paint: None,
            lift: 0.0,
            has_underline: false,
            has_overline: false,
            is_struck: false,
        }
    }
}

pub enum Content {
    Letters(String),
    /// A fraction with `/` for a bar or `#` for a slash, or a tolerance with `^`.
    Stack {
        upper: String,
        divider: char,
        lower: String,
    },
}

/// Lengths are in heights of the entity.
#[derive(Clone, Default)]
pub struct Format {
    /// None follows the entity's attachment point.
    pub anchor: Option<Anchor>,
    /// Whether the spaces of wrapped lines grow to fill them.
    pub is_justified: bool,
    /// Of the first line, on top of `left`.
    pub indent: f64,
    pub left: f64,
    pub right: f64,
    pub tab_stops: Rc<[f64]>,
}

pub struct Paragraph {
    pub spans: Vec<(Content, Look)>,
    pub format: Format,
    /// The height that it takes if it is empty.
    pub height: f64,
}

impl Paragraph {
    pub fn plain(&self) -> String {
        let plain = |(content, _): &(Content, Look)| match content {
            Content::Letters(letters) => letters.replace(NO_BREAK_SPACE, " "),
            Content::Stack { upper, lower, .. } => format!("{upper}/{lower}"),
        };
        self.spans.iter().map(plain).collect()
    }
}

/// The content of a TEXT or an attribute.
pub fn line(content: &str, look: &Look) -> Paragraph {
    let mut parser = Parser::new(content, look);
    while let Some(c) = parser.next_char() {
        parser.letter(c);
    }
    parser.end_paragraph()
}

/// The content of an MTEXT. There is at least one.
pub fn paragraphs(content: &str, look: &Look) -> Vec<Paragraph> {
    let mut parser = Parser::new(content, look);
    let mut paragraphs = Vec::new();
    let mut outer_looks = Vec::new();
    while let Some(c) = parser.next_char() {
        match c {
            '{' => outer_looks.push(parser.look.clone()),
            '}' => parser.look = outer_looks.pop().unwrap_or(parser.look),
            '\n' => paragraphs.push(parser.end_paragraph()),
            '\\' => match parser.next_char() {
                Some('P' | 'N' | 'X') => paragraphs.push(parser.end_paragraph()),
                Some(code) => parser.backslash_code(code),
                None => {}
            },
            _ => parser.letter(c),
        }
    }
    paragraphs.push(parser.end_paragraph());
    paragraphs
}

struct Parser<'t> {
    rest: &'t str,
    look: Look,
    format: Format,
    spans: Vec<(Content, Look)>,
}

impl<'t> Parser<'t> {
    fn new(content: &'t str, look: &Look) -> Self {
        Self { rest: content, look: look.clone(), format: Format::default(), spans: Vec::new() }
    }

    fn next_char(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// What stands before the next semicolon.
    fn argument(&mut self) -> &'t str {
        let (argument, rest) = self.rest.split_once(';').unwrap_or((self.rest, ""));
        self.rest = rest;
        argument
    }

    /// With an `x`, it is a factor on the `current` value. The semicolon after a number may be missing.
    fn number(&mut self, current: f64) -> f64 {
        let end = self.rest.find(|c: char| !c.is_ascii_digit() && !".+-".contains(c)).unwrap_or(self.rest.len());
        let (digits, rest) = self.rest.split_at(end);
        self.rest = rest;
        let unit = if self.skip("x") || self.skip("X") { current } else { 1.0 };
        self.skip(";");
        digits.parse().map_or(current, |number: f64| number * unit)
    }

    fn size(&mut self, current: f64) -> f64 {
        Some(self.number(current)).filter(|&size| size > 0.0).unwrap_or(current)
    }

    fn end_paragraph(&mut self) -> Paragraph {
        Paragraph { spans: std::mem::take(&mut self.spans), format: self.format.clone(), height: self.look.height }
    }

    fn push(&mut self, c: char) {
        match self.spans.last_mut() {
            Some((Content::Letters(letters), look)) if *look == self.look => letters.push(c),
            _ => self.spans.push((Content::Letters(c.into()), self.look.clone())),
        }
    }

    /// A character that has been read, which may start a percent code.
    fn letter(&mut self, c: char) {
        let Some(code) = self.rest.strip_prefix('%').filter(|_| c == '%') else { return self.push(c) };
        let digits = code.get(..3).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()));
        if let Some(numbered) = digits.and_then(|digits| char::from_u32(digits.parse().ok()?)) {
            self.rest = &code[3..];
            return self.push(numbered);
        }
        match code.chars().next().map(|code| code.to_ascii_lowercase()) {
            Some('c') => self.push('Ø'),
            Some('d') => self.push('°'),
            Some('p') => self.push('±'),
            Some('%') => self.push('%'),
            Some('u') => self.look.has_underline ^= true,
            Some('o') => self.look.has_overline ^= true,
            Some('k') => self.look.is_struck ^= true,
            _ => return self.push(c),
        }
        self.rest = &code[1..];
    }

    fn backslash_code(&mut self, code: char) {
        match code {
            '~' => self.push(NO_BREAK_SPACE),
            'L' | 'l' => self.look.has_underline = code == 'L',
            'O' | 'o' => self.look.has_overline = code == 'O',
            'K' | 'k' => self.look.is_struck = code == 'K',
            'H' => self.look.height = self.size(self.look.height),
            'W' => self.look.width_factor = self.size(self.look.width_factor),
            'T' => self.look.tracking = self.size(self.look.tracking),
            'Q' => self.look.oblique = self.number(self.look.oblique),
            'A' => self.look.lift = self.number(0.0).clamp(0.0, 2.0) / 2.0,
            'C' => self.look.paint = Some(Paint { index: self.number(0.0) as i32, true_color: None }),
            'c' => {
                // Unlike in group 420, red is the lowest byte.
                let [red, green, blue, _] = (self.number(0.0) as u32).to_le_bytes();
                let true_color = Some(i32::from_be_bytes([0, red, green, blue]));
                self.look.paint = Some(Paint { true_color, ..Paint::DEFAULT });
            }
            'f' | 'F' => self.font(code),
            'S' => self.stack(),
            'p' => self.paragraph_format(),
            // An unknown code is shown as it stands.
            _ if code.is_ascii_alphabetic() => ['\\', code].into_iter().for_each(|letter| self.push(letter)),
            escaped => self.push(escaped),
        }
    }

    /// `\fArial|b1|i0;` names a family, and `\Fromans.shx;` a file.
    fn font(&mut self, code: char) {
        let argument = self.argument();
        let name = argument.split('|').next().unwrap_or_default().trim();
        let has = |flag: &str| argument.split('|').skip(1).any(|part| part == flag);
        let named = match name {
            "" => Typeface::clone(&self.look.typeface),
            _ if code == 'F' || name.contains('.') => Typeface { file: name.into(), ..Typeface::default() },
            _ => Typeface { family: name.into(), ..Typeface::default() },
        };
        self.look.typeface = Rc::new(Typeface { is_bold: has("b1"), is_italic: has("i1"), ..named });
    }

    fn stack(&mut self) {
        let mut halves = [String::new(), String::new()];
        let mut divider = None;
        while let Some(c) = self.next_char().filter(|&c| c != ';') {
            let half = &mut halves[usize::from(divider.is_some())];
            match c {
                '\\' => half.extend(self.next_char()),
                '/' | '#' | '^' if divider.is_none() => divider = Some(c),
                _ => half.push(c),
            }
        }
        let [upper, lower] = halves.map(|half| line(&half, &self.look).plain());
        match divider {
            Some(divider) => self.spans.push((Content::Stack { upper, divider, lower }, self.look.clone())),
            None => upper.chars().for_each(|c| self.push(c)),
        }
    }

    /// As in `\pxi-3,l3,qc,t4,8;`. A star for a value resets it, and the tab stops come last.
    fn paragraph_format(&mut self) {
        let argument = self.argument().trim_start_matches('x');
        let (settings, stops) = argument.split_once('t').map_or((argument, None), |(head, tail)| (head, Some(tail)));
        if let Some(stops) = stops {
            let stops = stops.split(',').filter_map(|stop| stop.trim_start_matches(['c', 'r']).parse().ok());
            self.format.tab_stops = stops.take(MOST_TAB_STOPS).collect();
        }
        for (name, value) in settings.split(',').filter_map(|setting| setting.split_at_checked(1)) {
            let length = value.parse().unwrap_or(0.0);
            match name {
                "i" => self.format.indent = length,
                "l" => self.format.left = length,
                "r" => self.format.right = length,
                "q" => {
                    self.format.is_justified = matches!(value, "j" | "d");
                    self.format.anchor = match value {
                        "l" | "j" | "d" => Some(Anchor::Start),
                        "c" => Some(Anchor::Middle),
                        "r" => Some(Anchor::End),
                        _ => None,
                    };
                }
                _ => {}
            }
        }
    }
}
