//! What a line is made of: words, spaces and stacked fractions, each measured in the entity's unit.

use std::rc::Rc;

use arcwise_drawing::Notes;
use kurbo::{Affine, Rect, Vec2};

use super::type_case::TypeCase;
use crate::dxf::entities::palette::Paint;
use crate::dxf::entities::text_codes::{Content, Look, NO_BREAK_SPACE, Paragraph};
use crate::fonts::Word;

/// CAD programs lean letters no farther, in degrees.
const STEEPEST: f64 = 85.0;
/// These are in capital heights: the gap between the halves of a stack…
const STACK_GAP: f64 = 0.4;
/// …the thickness of a fraction's bar or an underline…
const RULE: f64 = 0.07;
/// …and the levels of an underline, an overline and a strike.
const RULE_LEVELS: [f64; 3] = [-0.2, 1.2, 0.5];

pub struct Glyphs {
    pub word: Rc<Word>,
    pub map: Affine,
    /// None is the entity's own.
    pub paint: Option<Paint>,
}

/// Letters and rules that have their places.
#[derive(Default)]
pub struct Setting {
    pub glyphs: Vec<Glyphs>,
    pub rules: Vec<(Rect, Option<Paint>)>,
}

impl Setting {
    pub fn add(&mut self, other: Self, offset: Vec2) {
        let moved = |glyphs: Glyphs| Glyphs { map: glyphs.map.then_translate(offset), ..glyphs };
        self.glyphs.extend(other.glyphs.into_iter().map(moved));
        self.rules.extend(other.rules.into_iter().map(|(rule, paint)| (rule + offset, paint)));
    }

    /// Adds a level line from `x0` to `x1`, or lengthens one that ends there.
    fn add_rule(&mut self, [x0, x1]: [f64; 2], level: f64, look: &Look) {
        let half = RULE * look.height / 2.0;
        let rule = Rect::new(x0, level - half, x1, level + half);
        let leads_to_it = |(other, paint): &&mut (Rect, Option<Paint>)| {
            other.x1 == x0 && other.y0 == rule.y0 && other.y1 == rule.y1 && *paint == look.paint
        };
        match self.rules.iter_mut().rev().take(RULE_LEVELS.len()).find(leads_to_it) {
            Some((earlier, _)) => earlier.x1 = x1,
            None => self.rules.push((rule, look.paint)),
        }
    }

    /// Adds the lines that `look` asks for under, over and through a stretch of text.
    pub fn decorate(&mut self, stretch: [f64; 2], baseline: f64, look: &Look) {
        let wanted = [look.has_underline, look.has_overline, look.is_struck];
        for (level, _) in RULE_LEVELS.into_iter().zip(wanted).filter(|(_, is_wanted)| *is_wanted) {
            self.add_rule(stretch, baseline + level * look.height, look);
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Letters,
    /// A line may end after it, with no space.
    Ideograph,
    Space,
    /// Its width follows from where it stands.
    Tab,
}

pub struct Cell<'p> {
    pub kind: Kind,
    pub look: &'p Look,
    pub width: f64,
    pub height: f64,
    /// With the cell's bottom left corner at the origin.
    pub setting: Setting,
}

pub struct Compositor<'c> {
    pub case: &'c mut TypeCase,
    pub notes: &'c mut Notes,
}

impl Compositor<'_> {
    pub fn cells<'p>(&mut self, paragraph: &'p Paragraph) -> Result<Vec<Cell<'p>>, String> {
        let mut cells = Vec::new();
        for (content, look) in &paragraph.spans {
            match content {
                Content::Stack { upper, divider, lower } => cells.push(self.stack([upper, lower], *divider, look)?),
                Content::Letters(letters) => {
                    for (kind, token) in tokens(letters) {
                        cells.push(Cell { kind, ..self.letters(token, look)? });
                    }
                }
            }
        }
        Ok(cells)
    }

    fn letters<'p>(&mut self, letters: &str, look: &'p Look) -> Result<Cell<'p>, String> {
        let lean = ((look.oblique + 180.0).rem_euclid(360.0) - 180.0).clamp(-STEEPEST, STEEPEST).to_radians().tan();
        let across = look.height * look.width_factor;
        let shape = Affine::new([across, 0.0, look.height * lean, look.height, 0.0, 0.0]);
        let mut cell = Cell { kind: Kind::Letters, look, width: 0.0, height: look.height, setting: Setting::default() };
        // Letters that are spaced out have to be set one by one.
        let is_apart = |c: char| c.is_whitespace() || look.tracking != 1.0;
        let parts = if is_right_to_left(letters) { vec![letters] } else { split_around(letters, is_apart) };
        for part in parts {
            let advance = if part.trim().is_empty() {
                self.case.space(&look.typeface, self.notes)?
            } else {
                let word = self.case.word(part, &look.typeface, self.notes)?;
                let advance = word.advance;
                let map = shape.then_translate(Vec2::new(cell.width, 0.0));
                cell.setting.glyphs.push(Glyphs { word, map, paint: look.paint });
                advance
            };
            cell.width += advance * across * look.tracking;
        }
        Ok(cell)
    }

    fn stack<'p>(&mut self, halves: [&str; 2], divider: char, look: &'p Look) -> Result<Cell<'p>, String> {
        let upper = self.letters(halves[0], look)?;
        let lower = self.letters(halves[1], look)?;
        let mut setting = Setting::default();
        let mut width = upper.width.max(lower.width);
        let mut rise = (1.0 + STACK_GAP) * look.height;
        let mut starts = [0.0; 2];
        if divider == '/' {
            starts = [upper.width, lower.width].map(|own| (width - own) / 2.0);
            setting.add_rule([0.0, width], (1.0 + STACK_GAP / 2.0) * look.height, look);
        } else if divider == '#' {
            let slash = self.letters("/", look)?;
            rise = look.height;
            starts[1] = upper.width + slash.width;
            width = starts[1] + lower.width;
            setting.add(slash.setting, Vec2::new(upper.width, rise / 2.0));
        }
        setting.add(upper.setting, Vec2::new(starts[0], rise));
        setting.add(lower.setting, Vec2::new(starts[1], 0.0));
        Ok(Cell { kind: Kind::Letters, look, width, height: rise + look.height, setting })
    }
}

/// Such letters stay together from the first to the last, as their order depends on each other.
fn is_right_to_left(letters: &str) -> bool {
    letters.contains(is_hebrew_or_arabic)
}

fn is_hebrew_or_arabic(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}')
}

fn kind_of(c: char) -> Kind {
    match c {
        '\t' => Kind::Tab,
        NO_BREAK_SPACE => Kind::Letters,
        _ if c.is_whitespace() => Kind::Space,
        '\u{3040}'..='\u{9fff}' => Kind::Ideograph,
        _ => Kind::Letters,
    }
}

/// The words of a span, and each other character alone.
fn tokens(letters: &str) -> Vec<(Kind, &str)> {
    let start = letters.find(is_hebrew_or_arabic).unwrap_or(letters.len());
    let end = letters.trim_end_matches(|c| !is_hebrew_or_arabic(c)).len().max(start);
    let split = |part| split_around(part, |c| kind_of(c) != Kind::Letters);
    let parts = [split(&letters[..start]), vec![&letters[start..end]], split(&letters[end..])].concat();
    parts.into_iter().filter_map(|part| Some((kind_of(part.chars().next()?), part))).collect()
}

/// Each character that `stands_alone`, and the stretches between them.
fn split_around(letters: &str, stands_alone: impl Fn(char) -> bool) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, alone) in letters.match_indices(stands_alone) {
        parts.extend([&letters[start..at], alone]);
        start = at + alone.len();
    }
    parts.push(&letters[start..]);
    parts.retain(|part| !part.is_empty());
    parts
}
