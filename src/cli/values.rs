//! The values that flags take.

use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;

use crate::options::{Operation, Unit};
use crate::report::Preview;

const SETTINGS: [&str; 3] = ["feed", "power", "passes"];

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

/// A number, with or without `%`.
pub fn percent(text: &str) -> Result<f64, String> {
    decimal(text.trim().trim_end_matches('%'))
}

/// A list and then its settings, such as `Top layer,blue feed=3000 power=200`.
pub fn operation(text: &str) -> Result<Operation, String> {
    let mut operation = Operation::default();
    let mut list = text.trim();
    while let Some((before, last)) = list.rsplit_once(char::is_whitespace)
        && let Some((key, value)) = last.split_once('=')
    {
        match key.to_lowercase().as_str() {
            "feed" => operation.feed = Some(length(value)?),
            "power" => operation.power = Some(decimal(value)?),
            "passes" => operation.passes = Some(value.parse().map_err(|_| "expected a whole number of passes")?),
            _ => return Err(format!("there is no setting \"{key}\"; there are feed, power and passes")),
        }
        list = before.trim_end();
    }
    if operation == Operation::default() || list.split_once('=').is_some_and(|(key, _)| SETTINGS.contains(&key)) {
        return Err("expected a list and then its settings, such as \"blue feed=3000 power=200 passes=1\"".into());
    }
    operation.list = list.split(',').map(|word| word.trim().into()).collect();
    Ok(operation)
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
    use super::{length, operation};

    #[test]
    fn an_operation_is_a_list_and_then_settings() {
        let parsed = operation("Top layer, blue  feed=100in Passes=2").unwrap();
        assert_eq!(parsed.list, ["Top layer", "blue"]);
        assert_eq!((parsed.feed, parsed.power, parsed.passes), (Some(2540.0), None, Some(2)));
        let wrong = ["blue", "feed=3", "feed=3 power=4", "blue speed=3", "blue feed = 3", "blue passes=1.5"];
        assert!(wrong.iter().all(|text| operation(text).is_err()));
    }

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
