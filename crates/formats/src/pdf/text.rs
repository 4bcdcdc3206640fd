//! Text operators: where each glyph goes, and its outline from the embedded font.

use hayro_font::hayro_cmap::BfString;
use hayro_font::{Font, FontGlyph, Type3Glyph, UNITS_PER_EM};
use kurbo::{Affine, BezPath, Point, Vec2};

use super::state::Lettering;
use super::syntax::Operand;
use super::transcript::Transcript;

/// The glyphs of one operation, in the user's units.
#[derive(Default)]
pub struct Glyphs<'a> {
    pub outlines: BezPath,
    /// Those that are drawn with operators of their own.
    pub procedures: Vec<(Type3Glyph<'a>, Affine)>,
}

impl Glyphs<'_> {
    pub fn pieces(&self) -> usize {
        self.outlines.elements().len() + self.procedures.len()
    }
}

impl<'a> Lettering<'a> {
    /// Says whether it knew the operator with these operands.
    pub fn set(&mut self, operator: &[u8], numbers: &[f64]) -> bool {
        match (operator, numbers) {
            (b"BT", []) => self.start_line(Affine::IDENTITY),
            (b"Tm", &[a, b, c, d, e, f]) => self.start_line(Affine::new([a, b, c, d, e, f])),
            (b"Td", &[x, y]) => self.start_line(self.line * Affine::translate((x, y))),
            (b"TD", &[x, y]) => {
                self.leading = -y;
                self.start_line(self.line * Affine::translate((x, y)));
            }
            (b"T*", []) => self.next_line(),
            (b"Tc", &[value]) => self.letter_spacing = value,
            (b"Tw", &[value]) => self.word_spacing = value,
            (b"Tz", &[percent]) => self.stretch = percent / 100.0,
            (b"TL", &[value]) => self.leading = value,
            (b"Ts", &[value]) => self.rise = value,
            (b"Tr", &[mode]) => self.mode = mode as u8,
            _ => return false,
        }
        true
    }

    fn start_line(&mut self, matrix: Affine) {
        self.line = matrix;
        self.matrix = matrix;
    }

    pub fn next_line(&mut self) {
        self.start_line(self.line * Affine::translate((0.0, -self.leading)));
    }

    /// Sets strings, and the adjustments between them, and writes down what they say. `page` is from the user's units
    /// to the sheet. Glyphs are drawn until they have more than `most` pieces, and with None not at all.
    pub fn glyphs(
        &mut self,
        font: &Font<'a>,
        items: &[Operand],
        most: Option<usize>,
        transcript: &mut Transcript,
        page: Affine,
    ) -> Glyphs<'a> {
        let mut glyphs = Glyphs::default();
        let em = f64::from(UNITS_PER_EM);
        let along = if font.is_horizontal() { Vec2::new(self.stretch, 0.0) } else { Vec2::new(0.0, 1.0) };
        for item in items {
            if let Operand::Number(back) = item {
                self.matrix *= Affine::translate(along * (-back / em * self.size));
            }
            let Operand::Text(bytes) = item else { continue };
            let mut at = 0;
            while at < bytes.len() {
                let (code, length) = font.read_code(bytes, at);
                at += length.max(1);
                let id = font.map_code(code);
                let place = page * self.em_square();
                let map = self.matrix
                    * Affine::new([self.size * self.stretch / em, 0.0, 0.0, self.size / em, 0.0, self.rise])
                    * Affine::translate(font.origin_displacement(code))
                    * Affine::scale_non_uniform(font.glyph_stretch(id, code), 1.0);
                let glyph = font.glyph(id, code);
                let letters = letters_of(&glyph, code);
                match glyph {
                    _ if most.is_none_or(|most| glyphs.pieces() > most) => {}
                    FontGlyph::Outline(glyph) => glyphs.outlines.extend(map * glyph.outline()),
                    FontGlyph::Type3(glyph) => {
                        let map = map * Affine::scale(em) * glyph.font().matrix();
                        glyphs.procedures.push((glyph, map));
                    }
                }
                let advance = if font.is_horizontal() { font.code_advance(code).x } else { font.code_advance(code).y };
                let spacing = self.letter_spacing + if (code, length) == (32, 1) { self.word_spacing } else { 0.0 };
                self.matrix *= Affine::translate(along * (advance / em * self.size + spacing));
                transcript.add(&letters, place, page * self.matrix * Point::ZERO);
            }
        }
        glyphs
    }

    /// For a font that is not at hand. Most encodings of such fonts agree with Latin-1.
    pub fn transcribe(&self, items: &[Operand], transcript: &mut Transcript, page: Affine) {
        let place = page * self.em_square();
        for item in items {
            if let Operand::Text(codes) = item {
                let letters: String = codes.iter().filter(|&&code| code != 0).map(|&code| char::from(code)).collect();
                transcript.add(&letters, place, place * Point::ZERO);
            }
        }
    }

    /// The map from the em square of the next glyph to the user's units.
    fn em_square(&self) -> Affine {
        self.matrix * Affine::scale(self.size)
    }
}

fn letters_of(glyph: &FontGlyph, code: u32) -> String {
    let meaning = match glyph {
        FontGlyph::Outline(glyph) => glyph.as_unicode(),
        FontGlyph::Type3(glyph) => glyph.as_unicode(),
    };
    match meaning {
        Some(BfString::Char(letter)) => letter.into(),
        Some(BfString::String(letters)) => letters,
        None => char::from_u32(code).into_iter().collect(),
    }
}
