//! Writes tags in a file's encoding.

use arcwise_drawing::Digits;

use super::reader::{Encoding, File, Tag, ValueType, value_type};

pub struct TagWriter {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

impl TagWriter {
    pub fn new(encoding: Encoding) -> Self {
        Self { bytes: Vec::new(), encoding }
    }

    /// `value` must hold no line break.
    pub fn text(&mut self, code: i32, value: impl AsRef<[u8]>) {
        self.code(code);
        self.bytes.extend_from_slice(value.as_ref());
        self.end_value();
    }

    pub fn integer(&mut self, code: i32, value: i32) {
        match (self.encoding, value_type(code)) {
            (Encoding::Binary { .. }, ValueType::Integer(size)) => {
                self.code(code);
                self.bytes.extend_from_slice(&i64::from(value).to_le_bytes()[..size]);
            }
            _ => self.text(code, itoa::Buffer::new().format(value)),
        }
    }

    #[inline]
    pub fn number(&mut self, code: i32, value: f64, digits: Digits) {
        self.code(code);
        if let Encoding::Binary { .. } = self.encoding {
            return self.bytes.extend_from_slice(&digits.round(value).to_le_bytes());
        }
        digits.write(value, &mut self.bytes);
        self.end_value();
    }

    pub fn handle(&mut self, code: i32, handle: u64) {
        let count = (handle.max(1).ilog2() / 4 + 1) as usize;
        let digits: [u8; 16] = std::array::from_fn(|i| b"0123456789ABCDEF"[(handle >> (60 - 4 * i)) as usize & 15]);
        self.text(code, &digits[16 - count..]);
    }

    /// Copies a tag of `file` byte for byte.
    pub fn copy(&mut self, file: File, tag: &Tag) {
        self.bytes.extend_from_slice(&file.bytes[tag.span()]);
    }

    #[inline(always)]
    fn code(&mut self, code: i32) {
        match self.encoding {
            Encoding::Text { .. } if code < 1000 => {
                let digit = |place: i32| if code >= place { b'0' + (code / place % 10) as u8 } else { b' ' };
                self.bytes.extend_from_slice(&[digit(100), digit(10), b'0' + (code % 10) as u8]);
                self.end_value();
            }
            _ => self.other_code(code),
        }
    }

    fn other_code(&mut self, code: i32) {
        match self.encoding {
            Encoding::Text { .. } => {
                self.bytes.extend_from_slice(itoa::Buffer::new().format(code).as_bytes());
                self.end_value();
            }
            Encoding::Binary { has_short_codes: true } if code < 255 => self.bytes.push(code as u8),
            Encoding::Binary { has_short_codes } => {
                if has_short_codes {
                    self.bytes.push(255);
                }
                self.bytes.extend_from_slice(&(code as u16).to_le_bytes());
            }
        }
    }

    #[inline(always)]
    fn end_value(&mut self) {
        match self.encoding {
            Encoding::Text { newline: &[byte] } => self.bytes.push(byte),
            Encoding::Text { newline: &[first, second] } => self.bytes.extend_from_slice(&[first, second]),
            Encoding::Text { newline } => self.bytes.extend_from_slice(newline),
            Encoding::Binary { .. } => self.bytes.push(0),
        }
    }
}
