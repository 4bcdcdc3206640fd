//! Finds where an inline image ends. Its data may hold the operator `EI` that ends it.

use super::syntax::{Operand, is_regular, is_space};

/// The position of the `EI` in what follows the operator `ID`. `entries` are the image's keys and values in turn.
pub fn end(entries: &[Operand], rest: &[u8]) -> Option<usize> {
    let by_length = length(entries).and_then(|length| {
        // One space stands before the data.
        let after = rest.get(length.checked_add(1)?..)?.trim_ascii_start();
        let is_operator = after.strip_prefix(b"EI")?.first().is_none_or(|&next| !is_regular(next));
        is_operator.then(|| rest.len() - after.len())
    });
    by_length.or_else(|| memchr::memmem::find_iter(rest, b"EI").find(|&at| looks_like_end(rest, at)))
}

/// In bytes, if it is stated or follows from the size of the image.
fn length(entries: &[Operand]) -> Option<usize> {
    let value = |short: &[u8], long: &[u8]| {
        let is_wanted = |pair: &&[Operand]| matches!(&pair[0], Operand::Name(key) if key == short || key == long);
        entries.chunks_exact(2).find(is_wanted).map(|pair| &pair[1])
    };
    let number = |short: &[u8], long: &[u8]| match value(short, long)? {
        Operand::Number(number) => Some(*number),
        _ => None,
    };
    if value(b"F", b"Filter").is_some() {
        return number(b"L", b"Length").map(|length| length as usize);
    }
    let components = match value(b"CS", b"ColorSpace") {
        // A mask, or a palette.
        None | Some(Operand::Array(_)) => 1.0,
        Some(Operand::Name(name)) => match &name[..] {
            b"G" | b"DeviceGray" => 1.0,
            b"RGB" | b"DeviceRGB" => 3.0,
            b"CMYK" | b"DeviceCMYK" => 4.0,
            _ => return None,
        },
        Some(_) => return None,
    };
    let bits = number(b"W", b"Width")? * components * number(b"BPC", b"BitsPerComponent").unwrap_or(1.0);
    Some(((bits / 8.0).ceil() * number(b"H", b"Height")?) as usize)
}

/// Whether the `EI` at `at` stands alone, and text follows it.
fn looks_like_end(rest: &[u8], at: usize) -> bool {
    let after = &rest[at + 2..rest.len().min(at + 10)];
    at > 0
        && (is_space(rest[at - 1]) || rest[at - 1] == b'>')
        && after.first().is_none_or(|&byte| is_space(byte))
        && after.iter().all(|&byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
}
