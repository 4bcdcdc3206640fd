//! Text in a DXF file: code pages, escapes, and the names that a new file may hold.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

/// From R2007 on, text is UTF-8 whatever the header says.
const FIRST_IN_UTF_8: u32 = 1021;

#[derive(Clone, Copy)]
pub enum CodePage {
    Windows(&'static Encoding),
    Dos(&'static TableType),
}

impl Default for CodePage {
    fn default() -> Self {
        Self::Windows(WINDOWS_1252)
    }
}

impl CodePage {
    /// By the value of `$DWGCODEPAGE`.
    pub fn named(name: &[u8]) -> Self {
        let number: String = name.iter().filter(|byte| byte.is_ascii_digit()).map(|&byte| byte as char).collect();
        let label = match number.as_str() {
            "932" => "shift_jis".into(),
            "936" => "gbk".into(),
            "949" => "euc-kr".into(),
            "950" => "big5".into(),
            _ => format!("windows-{number}"),
        };
        let windows = Encoding::for_label(label.as_bytes()).or(Encoding::for_label(name));
        let dos = || Some(Self::Dos(DECODING_TABLE_CP_MAP.get(&number.parse().ok()?)?));
        windows.map(|encoding| Self::Windows(encoding.output_encoding())).or_else(dos).unwrap_or_default()
    }

    /// A page that was chosen is believed. Windows-1252 is what programs state when they write UTF-8 without a thought,
    /// and its letters almost never make valid UTF-8 by chance.
    pub fn decode(self, bytes: &[u8], version: u32) -> String {
        let utf_8 = std::str::from_utf8(bytes).ok();
        let text: Cow<str> = match (self, utf_8) {
            (_, Some(text)) if version >= FIRST_IN_UTF_8 || text.is_ascii() => text.into(),
            (Self::Windows(encoding), Some(text)) if encoding == WINDOWS_1252 => text.into(),
            (Self::Windows(encoding), _) => match (encoding.decode_without_bom_handling(bytes), utf_8) {
                ((_, true), Some(text)) => text.into(),
                ((text, _), _) => text,
            },
            (Self::Dos(table), _) => table.decode_string_lossy(bytes).into(),
        };
        if text.contains('\\') { unescaped(&text) } else { text.into_owned() }
    }
}

/// `\U+` takes a UTF-16 unit, and `\M+` the number of an Asian code page and two bytes of it.
fn unescaped(mut text: &str) -> String {
    let hex = |digits: Option<&str>| u16::from_str_radix(digits.filter(|digits| !digits.starts_with('+'))?, 16).ok();
    let mut units: Vec<u16> = Vec::with_capacity(text.len());
    while let Some(first) = text.chars().next() {
        let asian = match text.get(..4) {
            Some("\\M+1") => Some(SHIFT_JIS),
            Some("\\M+2") => Some(BIG5),
            Some("\\M+3") => Some(EUC_KR),
            Some("\\M+5") => Some(GBK),
            _ => None,
        };
        if let Some(unit) = hex(text.get(3..7).filter(|_| text.starts_with("\\U+"))) {
            units.push(unit);
            text = &text[7..];
        } else if let Some((encoding, pair)) = asian.zip(hex(text.get(4..8))) {
            units.extend(encoding.decode_without_bom_handling(&pair.to_be_bytes()).0.encode_utf16());
            text = &text[8..];
        } else {
            units.extend_from_slice(first.encode_utf16(&mut [0; 2]));
            text = &text[first.len_utf8()..];
        }
    }
    String::from_utf16_lossy(&units)
}

/// `text` for a new file, which declares Windows-1252. A control character would end the value early.
pub fn encode(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if c.is_control() => bytes.push(b' '),
            ' '..='\u{ff}' => bytes.push(c as u8),
            _ => c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| bytes.extend(format!("\\U+{unit:04X}").bytes())),
        }
    }
    bytes
}

/// The nearest name that a table of the new file can hold, with room for a suffix of `spare` characters.
pub fn legal_name(name: &str, is_r12: bool, spare: usize) -> String {
    let legal = |c: char| match c {
        _ if is_r12 && (c.is_ascii_alphanumeric() || "$_-".contains(c)) => c.to_ascii_uppercase(),
        _ if is_r12 || c.is_control() || "<>/\\\":;?*|=`,".contains(c) => '_',
        _ => c,
    };
    let mut room = if is_r12 { 31 } else { 255 } - spare as isize;
    let has_room = |c: &char| {
        room -= encode(&c.to_string()).len() as isize;
        room >= 0
    };
    let name: String = name.trim().chars().map(legal).take_while(has_room).collect();
    if name.is_empty() { "_".into() } else { name }
}
