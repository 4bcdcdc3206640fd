//! Splits a content stream into operators with their operands, and knows where each stands.

use super::inline_image;
use super::syntax::{Operand, Operands, is_regular, is_space};

/// No operator takes more operands. An array counts as one.
const MOST_OPERANDS: usize = 64;
/// Of an array of dashes or of text.
const LONGEST_ARRAY: usize = 1 << 16;

enum Token<'a> {
    Operand(Operand),
    Word(&'a [u8]),
    Open,
    Close,
}

pub struct Lexer<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    /// How many bytes have been read.
    pub fn position(&self) -> usize {
        self.at
    }

    /// The next operator, with its operands in `operands`. After an error, it goes on behind what was wrong.
    pub fn next(&mut self, operands: &mut Operands) -> Option<Result<&'a [u8], &'static str>> {
        operands.clear();
        let mut array = Vec::new();
        let mut depth = 0usize;
        loop {
            let Some(token) = self.token() else {
                return (depth > 0 || !operands.is_empty()).then_some(Err("it ends in the middle of an operation"));
            };
            match token {
                Err(cause) => return Some(Err(cause)),
                Ok(Token::Word(_)) if depth > 0 => return Some(Err("an array is not closed")),
                Ok(Token::Word(b"ID")) => return Some(self.skip_image(operands).map(|()| &b"EI"[..])),
                Ok(Token::Word(word)) => return Some(Ok(word)),
                Ok(Token::Open) => depth += 1,
                Ok(Token::Close) if depth == 0 => return Some(Err("a \"]\" closes nothing")),
                Ok(Token::Close) => {
                    depth -= 1;
                    if depth == 0 {
                        operands.push(Operand::Array(std::mem::take(&mut array)));
                    }
                }
                Ok(Token::Operand(operand)) if depth > 0 => array.push(operand),
                Ok(Token::Operand(operand)) => operands.push(operand),
            }
            if operands.len() > MOST_OPERANDS || array.len() > LONGEST_ARRAY {
                return Some(Err("there are too many operands"));
            }
        }
    }

    fn take(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.at)?;
        self.at += 1;
        Some(byte)
    }

    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        self.bytes.get(self.at).is_some_and(|&byte| wanted(byte)).then(|| self.take())?
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.at;
        self.at += self.bytes[start..].iter().take_while(|&&byte| wanted(byte)).count();
        &self.bytes[start..self.at]
    }

    fn token(&mut self) -> Option<Result<Token<'a>, &'static str>> {
        self.take_while(is_space);
        while self.take_if(|byte| byte == b'%').is_some() {
            self.take_while(|byte| byte != b'\r' && byte != b'\n');
            self.take_while(is_space);
        }
        let operand = match self.take()? {
            b'[' => return Some(Ok(Token::Open)),
            b']' => return Some(Ok(Token::Close)),
            b'/' => Ok(Operand::Name(unescaped(self.take_while(is_regular)))),
            b'(' => self.literal().map(Operand::Text).ok_or("a string is not closed"),
            b'<' if self.take_if(|byte| byte == b'<').is_some() => {
                self.skip_dictionary().ok_or("a dictionary is not closed")
            }
            b'<' => self.hexadecimal().map(Operand::Text).ok_or("a hexadecimal string is not closed"),
            b')' | b'>' | b'{' | b'}' => Err("a bracket is out of place"),
            first => {
                self.at -= 1;
                match (first, self.take_while(is_regular)) {
                    (_, b"true" | b"false" | b"null") => Ok(Operand::Other),
                    (b'0'..=b'9' | b'+' | b'-' | b'.', digits) => {
                        number(digits).map(Operand::Number).ok_or("a number is malformed")
                    }
                    (_, word) => return Some(Ok(Token::Word(word))),
                }
            }
        };
        Some(operand.map(Token::Operand))
    }

    fn literal(&mut self) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        let mut depth = 1usize;
        loop {
            let byte = self.take()?;
            depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
            match byte {
                _ if depth == 0 => return Some(text),
                b'\\' => text.extend(self.escape()?),
                _ => text.push(byte),
            }
        }
    }

    /// The byte that a backslash and what follows it stand for, if any.
    fn escape(&mut self) -> Option<Option<u8>> {
        let is_octal = |byte: u8| (b'0'..=b'7').contains(&byte);
        Some(match self.take()? {
            b'\r' => self.take_if(|byte| byte == b'\n').and(None),
            b'\n' => None,
            first if is_octal(first) => {
                let more = std::iter::from_fn(|| self.take_if(is_octal)).take(2);
                Some(more.fold(first - b'0', |value, digit| value << 3 | (digit - b'0')))
            }
            letter => {
                Some(b"nrtbf".iter().position(|&known| known == letter).map_or(letter, |at| b"\n\r\t\x08\x0c"[at]))
            }
        })
    }

    fn hexadecimal(&mut self) -> Option<Vec<u8>> {
        let digits = self.take_while(|byte| byte.is_ascii_hexdigit() || is_space(byte));
        let values: Vec<u8> = digits.iter().filter_map(|&digit| hex_value(digit)).collect();
        self.take_if(|byte| byte == b'>')?;
        Some(values.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0)).collect())
    }

    fn skip_dictionary(&mut self) -> Option<Operand> {
        let mut brackets = 2usize;
        while brackets > 0 {
            match self.take()? {
                b'(' => drop(self.literal()?),
                b'<' => brackets += 1,
                b'>' => brackets -= 1,
                _ => {}
            }
        }
        Some(Operand::Other)
    }

    fn skip_image(&mut self, entries: &[Operand]) -> Result<(), &'static str> {
        let rest = &self.bytes[self.at..];
        let end = inline_image::end(entries, rest);
        self.at += end.map_or(rest.len(), |end| end + 2);
        end.map(drop).ok_or("an inline image does not end")
    }
}

fn hex_value(digit: u8) -> Option<u8> {
    char::from(digit).to_digit(16).map(|value| value as u8)
}

/// Some programs write two minus signs, which viewers take as one.
fn number(digits: &[u8]) -> Option<f64> {
    let digits = if digits.starts_with(b"--") { &digits[1..] } else { digits };
    fast_float2::parse(digits).ok().filter(|value: &f64| value.is_finite())
}

fn unescaped(mut name: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(name.len());
    while let [first, rest @ ..] = name {
        let code = rest
            .first_chunk()
            .filter(|_| *first == b'#')
            .and_then(|&[high, low]| Some(hex_value(high)? << 4 | hex_value(low)?));
        bytes.push(code.unwrap_or(*first));
        name = if code.is_some() { &rest[2..] } else { rest };
    }
    bytes
}
