//! How the values of flags are written.

use arcwise_job::roles::color_named;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Operation, Unit};

const SETTINGS: [&str; 3] = ["feed", "power", "passes"];

/// How people write a speed, with the unit of its length and how many of its times make a minute.
const SPEEDS: [(&str, &str, f64); 8] = [
    ("ipm", "in", 1.0),
    ("ips", "in", 60.0),
    ("mmpm", "mm", 1.0),
    ("/minute", "", 1.0),
    ("/min", "", 1.0),
    ("/second", "", 60.0),
    ("/sec", "", 60.0),
    ("/s", "", 60.0),
];

/// A length in mm, from a number or a fraction, with or without a unit.
pub fn length(text: &str) -> Result<f64, String> {
    let text = plainly(text);
    let (number, unit) = number_and_unit(&text);
    let unit = if unit.is_empty() { Some(Unit::Mm) } else { Unit::from_str(unit, true).ok() };
    match (fraction(number).map_or_else(|| decimal(number), Ok), unit) {
        (Ok(number), Some(unit)) => Ok(number * unit.mm()),
        (Err(cause), Some(_)) if number.contains(',') => Err(cause),
        _ => Err("expected a number, alone or followed by mm, um, cm, in or thou".into()),
    }
}

/// In lower case, and with letters for the signs of units.
fn plainly(text: &str) -> String {
    text.trim().to_lowercase().replace(['µ', 'μ'], "u").replace("''", "in").replace(['"', '″', '”'], "in")
}

fn number_and_unit(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(char::is_alphabetic).len())
}

/// Such as `1/16`, `1 1/2` or `1-1/2`.
fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.trim().split_once('/')?;
    let (whole, above) = above.split_once([' ', '-']).unwrap_or(("0", above));
    let [whole, above, below] = [whole, above, below].map(|digits| digits.trim().parse::<u32>().ok().map(f64::from));
    Some(whole? + above? / below.filter(|&below| below > 0.0)?)
}

/// In mm a minute, from a length or a speed.
pub fn feed(text: &str) -> Result<f64, String> {
    let text = plainly(text);
    let speed =
        SPEEDS.iter().find_map(|&(word, unit, factor)| Some((text.strip_suffix(word)?.to_owned() + unit, factor)));
    let (distance, factor) = speed.unwrap_or((text, 1.0));
    Ok(length(&distance)? * factor)
}

/// A width and a height in mm. A unit after the second is also the first's, as in `48x24in`.
pub fn size(text: &str) -> Result<[f64; 2], String> {
    let text = plainly(text);
    let (width, height) = text.split_once(['x', '×']).ok_or("expected a width and a height, such as 400x300")?;
    let has_unit = !number_and_unit(width.trim_end()).1.is_empty();
    let unit = if has_unit { "" } else { number_and_unit(height).1 };
    Ok([length(&format!("{width}{unit}"))?, length(height)?])
}

/// The units that files are written in, under all their names.
pub fn output_unit() -> impl TypedValueParser<Value = Unit> {
    let names = [Unit::Mm, Unit::In].into_iter().filter_map(|unit| unit.to_possible_value());
    PossibleValuesParser::new(names).try_map(|name| Unit::from_str(&name, true))
}

/// A name of CSS, or hexadecimal digits.
pub fn color(text: &str) -> Result<[u8; 3], String> {
    // CAD programs and laser software call green what CSS calls lime.
    let name = text.trim().to_lowercase();
    let rgb = color_named(if name == "green" { "lime" } else { &name });
    rgb.map(|rgb| rgb.0).ok_or_else(|| "expected a colour such as blue, 0000ff or \"#0000ff\"".into())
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
            "feed" => operation.feed = Some(feed(value)?),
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

#[cfg(test)]
mod tests {
    use super::{feed, length, operation, size};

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
            ("0.5\"", 12.7),
            ("2 Inches", 50.8),
            ("1/16in", 1.5875),
            ("2 1/2\"", 63.5),
            ("2-1/2 inch", 63.5),
        ] {
            assert_eq!(length(text), Ok(mm));
        }
        assert!(["", "mm", "1km", "1,000", "nan", "1/0", "-1/2", "5ipm"].iter().all(|text| length(text).is_err()));
        assert_eq!(size("2x1\""), Ok([50.8, 25.4]));
    }

    #[test]
    fn feeds_take_speeds() {
        for (text, mm) in
            [("600", 600.0), ("100ipm", 2540.0), ("100 in/min", 2540.0), ("20mm/s", 1200.0), ("3m/min", 3e3)]
        {
            assert_eq!(feed(text), Ok(mm));
        }
    }
}
