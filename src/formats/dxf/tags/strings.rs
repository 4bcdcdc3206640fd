//! Text in a DXF file: code pages, escapes, and the names that a new file may hold.

use encoding_rs::{Encoding, WINDOWS_1252};

/// The encoding that `$DWGCODEPAGE` names.
pub fn code_page(name: &[u8]) -> &'static Encoding {
    let number: String = name.iter().filter(|byte| byte.is_ascii_digit()).map(|&byte| byte as char).collect();
    let label = match number.as_str() {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        _ => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes()).or(Encoding::for_label(name)).map_or(WINDOWS_1252, Encoding::output_encoding)
}

/// Many programs write UTF-8 whatever the header says, and legacy text is almost never valid UTF-8 by chance.
pub fn decode(bytes: &[u8], code_page: &'static Encoding) -> String {
    let text = std::str::from_utf8(bytes).map_or_else(|_| code_page.decode_without_bom_handling(bytes).0, Into::into);
    let mut units: Vec<u16> = Vec::with_capacity(text.len());
    for (index, part) in text.split("\\U+").enumerate() {
        let escaped = part.get(..4).and_then(|digits| u16::from_str_radix(digits, 16).ok());
        match escaped {
            _ if index == 0 => units.extend(part.encode_utf16()),
            Some(unit) => units.extend([unit].into_iter().chain(part[4..].encode_utf16())),
            None => units.extend("\\U+".encode_utf16().chain(part.encode_utf16())),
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
