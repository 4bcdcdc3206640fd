//! The wide encodings in which Windows programs save text.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    /// Bytes to a code unit: 2 or 4.
    width: usize,
    is_big_endian: bool,
}

impl Wide {
    /// By the byte order mark, or else by the zero bytes that ASCII has in these encodings.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        let (width, is_big_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, 1..=127, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, 0, 0, 0, 1..=127, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => (2, true),
            _ => return None,
        };
        Some(Self { width, is_big_endian })
    }

    /// A byte order mark stays, as U+FEFF.
    pub fn decode(self, bytes: &[u8]) -> String {
        let units = bytes.chunks_exact(self.width).map(|unit| {
            let push = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
            if self.is_big_endian { unit.iter().fold(0, push) } else { unit.iter().rev().fold(0, push) }
        });
        if self.width == 4 {
            units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        } else {
            char::decode_utf16(units.map(|unit| unit as u16))
                .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
                .collect()
        }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        let units: Vec<u32> = if self.width == 4 {
            text.chars().map(u32::from).collect()
        } else {
            text.encode_utf16().map(u32::from).collect()
        };
        let shift = move |byte: usize| 8 * if self.is_big_endian { self.width - 1 - byte } else { byte };
        units.into_iter().flat_map(|unit| (0..self.width).map(move |byte| (unit >> shift(byte)) as u8)).collect()
    }
}

/// Text that says nothing of its encoding but by a byte order mark, which is dropped. What is not Unicode is taken as
/// Windows-1252.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    match (Wide::detect(bytes), std::str::from_utf8(bytes)) {
        (Some(wide), _) => wide.decode(bytes).trim_start_matches('\u{feff}').to_string().into(),
        (None, Ok(text)) => text.trim_start_matches('\u{feff}').into(),
        (None, Err(_)) => encoding_rs::WINDOWS_1252.decode(bytes).0,
    }
}
