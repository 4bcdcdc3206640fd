//! The values that flags take.

use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;

use crate::options::Unit;
use crate::report::Preview;

/// A length in mm, from a number with or without a unit.
pub fn length(text: &str) -> Result<f64, String> {
    let text = text.trim().to_lowercase().replace(['µ', 'μ'], "u");
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[number.len()..] {
        "" => Some(Unit::Mm),
        name => Unit::from_str(name, true).ok(),
    };
    match (decimal(number), unit) {
        (Ok(number), Some(unit)) => Ok(number * unit.mm()),
        (Err(cause), Some(_)) if number.contains(',') => Err(cause),
        _ => Err("expected a number, alone or followed by mm, um, cm, in or thou".into()),
    }
}

/// A width and a height in mm. A unit after the second is also the first's, as in `48x24in`.
pub fn size(text: &str) -> Result<[f64; 2], String> {
    let (width, height) = text.split_once(['x', 'X', '×']).ok_or("expected a width and a height, such as 400x300")?;
    let unit = &height[height.trim_end().trim_end_matches(char::is_alphabetic).len()..];
    let has_unit = width.trim_end().ends_with(char::is_alphabetic);
    Ok([length(&format!("{width}{}", if has_unit { "" } else { unit }))?, length(height)?])
}

/// A number with a decimal point or comma.
pub fn decimal(text: &str) -> Result<f64, String> {
    let text = text.trim();
    if let Some((whole, fraction)) = text.split_once(',')
        && fraction.len() == 3
        && !whole.is_empty()
        && !whole.starts_with('0')
    {
        return Err(format!("the comma may mark decimals or thousands; write {whole}.{fraction} or {whole}{fraction}"));
    }
    text.replacen(',', ".", 1).parse().map_err(|_| "expected a number".into())
}

pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn preview_kind(path: &Path) -> Result<Preview> {
    match extension(path).as_str() {
        "html" | "htm" => Ok(Preview::Page),
        "svg" => Ok(Preview::Picture),
        _ => bail!("--preview takes a file name that ends in .html or .svg"),
    }
}

#[cfg(test)]
mod tests {
    use super::length;

    #[test]
    fn lengths_take_units() {
        for (text, mm) in [
            ("0.05", 0.05),
            ("0,050", 0.05),
            ("1e-3mm", 0.001),
            ("20um", 0.02),
            ("2 cm", 20.0),
            ("1IN", 25.4),
            ("1thou", 0.0254),
        ] {
            assert_eq!(length(text), Ok(mm));
        }
        assert!(["", "mm", "1km", "1,000", "nan"].iter().all(|text| length(text).is_err()));
    }
}
