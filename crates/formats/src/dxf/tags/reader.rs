//! Reads tags, without copying them.
//!
//! In an ASCII file a tag is two lines, the code and the value. Nearly all programs write the code in the same few
//! ways, so those have a short path. A value is parsed only when it is asked for.

use std::ops::Range;

use arcwise_drawing::{Error, limits, printable};

pub const BINARY_SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// Something wrong at a byte offset. Lines are counted only when it has to be shown.
#[derive(Debug)]
pub struct Fault {
    pub offset: usize,
    pub cause: String,
}

impl Fault {
    pub fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, cause: cause.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Text {
        newline: &'static [u8],
    },
    /// Up to R12, a group code takes one byte instead of two.
    Binary {
        has_short_codes: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum ValueType {
    Text,
    Float,
    Integer(usize),
    Chunk,
}

pub fn value_type(code: i32) -> ValueType {
    match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => ValueType::Float,
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => ValueType::Integer(2),
        90..=99 | 420..=429 | 440..=459 | 1071 => ValueType::Integer(4),
        160..=169 => ValueType::Integer(8),
        290..=299 => ValueType::Integer(1),
        310..=319 | 1004 => ValueType::Chunk,
        _ => ValueType::Text,
    }
}

#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub code: i32,
    /// Without its line break or terminator.
    pub value: &'a [u8],
    /// Where the whole tag starts and ends in the file.
    pub start: usize,
    pub end: usize,
    is_binary: bool,
}

impl<'a> Tag<'a> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn word(&self) -> &'a [u8] {
        self.value.trim_ascii()
    }

    /// A number that cannot be read is an error, never 0.
    #[inline]
    pub fn number(&self) -> Result<f64, Fault> {
        let number = if self.is_binary { self.binary_number() } else { fast_float2::parse(self.word()).ok() };
        match number {
            Some(number) if number.abs() <= limits::MAGNITUDE => Ok(number),
            _ => self.unusual_number(number),
        }
    }

    #[cold]
    fn unusual_number(&self, number: Option<f64>) -> Result<f64, Fault> {
        let text = String::from_utf8_lossy(self.word());
        let number = number.or_else(|| text.replacen(',', ".", 1).parse().ok());
        let shown = match number {
            Some(number) if self.is_binary => format!("{number:e}"),
            _ => printable(&text.chars().take(40).collect::<String>()),
        };
        let cause = match number {
            Some(number) if number.abs() <= limits::MAGNITUDE => return Ok(number),
            Some(number) if number.is_finite() => format!("is past the limit of {:e}", limits::MAGNITUDE),
            Some(_) => "is not a finite number".into(),
            None => "is not a number".into(),
        };
        Err(Fault::new(self.end - 1, format!("\"{shown}\" in group {} {cause}", self.code)))
    }

    fn binary_number(&self) -> Option<f64> {
        Some(match (value_type(self.code), self.value) {
            (ValueType::Float, bytes) => f64::from_le_bytes(bytes.try_into().ok()?),
            (ValueType::Integer(_), &[byte]) => byte.into(),
            (ValueType::Integer(_), &[low, high]) => i16::from_le_bytes([low, high]).into(),
            (ValueType::Integer(4), bytes) => i32::from_le_bytes(bytes.try_into().ok()?).into(),
            _ => return None,
        })
    }

    pub fn integer(&self) -> Result<i32, Fault> {
        self.number().map(|number| number as i64 as i32)
    }

    pub fn handle(&self) -> Option<u64> {
        let digit = |handle: u64, &byte: &u8| Some(handle.checked_mul(16)? + u64::from((byte as char).to_digit(16)?));
        self.word().iter().try_fold(0, digit).filter(|&handle| handle != 0)
    }
}

/// A file's bytes with their encoding.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub bytes: &'a [u8],
    pub encoding: Encoding,
}

impl<'a> File<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let encoding = match bytes.strip_prefix(BINARY_SENTINEL) {
            Some(rest) => Encoding::Binary { has_short_codes: rest.get(1) != Some(&0) },
            None => Encoding::Text {
                newline: match memchr::memchr2(b'\r', b'\n', bytes).map(|at| &bytes[at..]) {
                    Some([b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..]) => b"\r\n",
                    Some([b'\r', ..]) => b"\r",
                    _ => b"\n",
                },
            },
        };
        Self { bytes, encoding }
    }

    pub fn all_tags(self) -> Tags<'a> {
        let prefix = [BINARY_SENTINEL, b"\xef\xbb\xbf"].into_iter().find(|prefix| self.bytes.starts_with(prefix));
        self.tags(prefix.map_or(0, <[u8]>::len)..self.bytes.len())
    }

    pub fn tags(self, span: Range<usize>) -> Tags<'a> {
        Tags { bytes: &self.bytes[..span.end], position: span.start, encoding: self.encoding, fault: None }
    }

    pub fn error(self, fault: Fault) -> Error {
        let place = match self.encoding {
            Encoding::Binary { .. } => format!("byte {}", fault.offset),
            Encoding::Text { newline } => {
                let before = &self.bytes[..fault.offset.min(self.bytes.len())];
                format!("line {}", 1 + memchr::memchr_iter(newline[newline.len() - 1], before).count())
            }
        };
        Error::invalid(place, fault.cause)
    }
}

/// Ends early at anything that is not a tag, and then holds the `fault`.
pub struct Tags<'a> {
    bytes: &'a [u8],
    position: usize,
    encoding: Encoding,
    pub fault: Option<Fault>,
}

impl<'a> Iterator for Tags<'a> {
    type Item = Tag<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Tag<'a>> {
        self.next_usual().or_else(|| self.next_of_any_form())
    }
}

impl<'a> Tags<'a> {
    /// The next tag, if it is text in the form that nearly all programs write. Reading a file is mostly this.
    #[inline(always)]
    fn next_usual(&mut self) -> Option<Tag<'a>> {
        let Encoding::Text { newline: [.., b'\n'] } = self.encoding else { return None };
        let start = self.position;
        let (code, code_length) = usual_code(self.bytes.get(start..)?.first_chunk()?)?;
        let rest = &self.bytes[start + code_length..];
        let length = line_length(rest, b'\n');
        if length == rest.len() {
            return None;
        }
        self.position = start + code_length + length + 1;
        Some(Tag { code, value: without_returns(&rest[..length]), start, end: self.position, is_binary: false })
    }

    #[inline(never)]
    fn next_of_any_form(&mut self) -> Option<Tag<'a>> {
        match self.encoding {
            Encoding::Text { newline } => self.next_text(newline[newline.len() - 1]),
            Encoding::Binary { has_short_codes } => {
                let start = self.position;
                let tag = self.next_binary(has_short_codes);
                if tag.is_none() && start < self.bytes.len() {
                    self.fail(start, "the file ends in the middle of a group; it is truncated".into());
                }
                tag
            }
        }
    }

    #[inline(always)]
    fn line(&mut self, terminator: u8) -> Option<&'a [u8]> {
        let rest = self.bytes.get(self.position..).filter(|rest| !rest.is_empty())?;
        let length = line_length(rest, terminator);
        self.position = (self.position + length + 1).min(self.bytes.len());
        Some(&rest[..length])
    }

    #[inline(always)]
    fn next_text(&mut self, terminator: u8) -> Option<Tag<'a>> {
        let (start, code) = loop {
            let start = self.position;
            let line = self.line(terminator)?.trim_ascii();
            let digit = |code: i32, &byte: &u8| byte.is_ascii_digit().then(|| code * 10 + i32::from(byte - b'0'));
            match line {
                [] | [0x1a] => {}
                _ => match (line.len() <= 5).then(|| line.iter().try_fold(0, digit)).flatten() {
                    Some(code) => break (start, code),
                    None => {
                        let shown = printable(&String::from_utf8_lossy(&line[..line.len().min(40)]));
                        return self.fail(start, format!("expected a group code, but found \"{shown}\""));
                    }
                },
            }
        };
        let Some(value) = self.line(terminator) else {
            return self.fail(start, format!("group {code} has no value; the file is truncated"));
        };
        Some(Tag { code, value: without_returns(value), start, end: self.position, is_binary: false })
    }

    fn next_binary(&mut self, has_short_codes: bool) -> Option<Tag<'a>> {
        let start = self.position;
        let (code, rest) = match *self.bytes.get(start..)? {
            [255, low, high, ref rest @ ..] if has_short_codes => (u16::from_le_bytes([low, high]), rest),
            [code, ref rest @ ..] if has_short_codes => (code.into(), rest),
            [low, high, ref rest @ ..] => (u16::from_le_bytes([low, high]), rest),
            _ => return None,
        };
        let (length, terminator) = match value_type(code.into()) {
            ValueType::Text => (memchr::memchr(0, rest)?, 1),
            ValueType::Float => (8, 0),
            ValueType::Integer(size) => (size, 0),
            ValueType::Chunk => (1 + usize::from(*rest.first()?), 0),
        };
        let value = rest.get(..length)?;
        self.position = self.bytes.len() - rest.len() + length + terminator;
        Some(Tag { code: code.into(), value, start, end: self.position, is_binary: true })
    }

    #[cold]
    fn fail(&mut self, offset: usize, cause: String) -> Option<Tag<'a>> {
        self.fault = Some(Fault::new(offset, cause));
        self.position = self.bytes.len();
        None
    }
}

/// A group code of up to three digits, with or without spaces in place of the others, and the length of its line.
#[inline(always)]
fn usual_code(line: &[u8; 5]) -> Option<(i32, usize)> {
    let (columns, length) = match *line {
        [a, b, c, b'\n', _] if b > b'\r' && c > b'\r' => ([a, b, c], 4),
        [a, b, c, b'\r', b'\n'] if b > b'\r' && c > b'\r' => ([a, b, c], 5),
        [c, b'\n', ..] => ([b' ', b' ', c], 2),
        [c, b'\r', b'\n', ..] => ([b' ', b' ', c], 3),
        [b, c, b'\n', ..] => ([b' ', b, c], 3),
        [b, c, b'\r', b'\n', _] => ([b' ', b, c], 4),
        _ => return None,
    };
    let is_number = matches!(columns, [b' ' | b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] | [b' ', b' ', b'0'..=b'9']);
    // The low four bits of a space are those of a zero.
    is_number.then(|| (columns.iter().fold(0, |code, column| 10 * code + i32::from(column & 15)), length))
}

#[inline(always)]
fn without_returns(mut line: &[u8]) -> &[u8] {
    while let [rest @ .., b'\r'] = line {
        line = rest;
    }
    line
}

/// Most lines are a few bytes long, where a word at a time beats a call to `memchr`.
#[inline(always)]
fn line_length(bytes: &[u8], terminator: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let mut length = 0;
    while let Some(word) = bytes[length..].first_chunk::<8>() {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(terminator));
        let zero_bytes = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if zero_bytes != 0 {
            return length + zero_bytes.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + bytes[length..].iter().take_while(|&&byte| byte != terminator).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_reads_only_what_the_general_one_does() {
        let bytes = *b" 07x\r\n";
        let mut quick_reads = 0;
        for number in 0..bytes.len().pow(5) {
            let line = [0, 1, 2, 3, 4].map(|place| bytes[number / bytes.len().pow(place) % bytes.len()]);
            let text = [&line[..], b"value\r\n  0\n"].concat();
            let file = File { bytes: &text, encoding: Encoding::Text { newline: b"\n" } };
            let parts = |tag: Tag| (tag.code, tag.value.to_vec(), tag.span());
            if let Some(quick) = file.all_tags().next_usual() {
                assert_eq!(file.all_tags().next_of_any_form().map(parts), Some(parts(quick)), "{line:?}");
                quick_reads += 1;
            }
        }
        assert!(quick_reads > 0);
    }
}
