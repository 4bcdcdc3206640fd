//! The words for doubts about a size.

use arcwise_drawing::{Digits, Reading};

use crate::options::FindingKind as Kind;
use crate::options::Severity::{Note, Warning};
use crate::options::Unit;
use crate::report::finding::Finding;
use crate::report::size::Speech;

fn premise(size: [f64; 2], speech: Speech) -> String {
    let (unit, decimals) = if speech == Speech::Inches { (Unit::In, 2) } else { (Unit::Mm, 1) };
    let [width, height] = size.map(|side| Digits::decimals(decimals).text(side / unit.mm()));
    format!("it is {width} × {height} {}", unit.word())
}

pub fn assumed(size: [f64; 2], other: Reading, is_doubtful: bool, speech: Speech) -> Finding {
    let finding = match is_doubtful {
        true => Finding::new(
            Kind::Units,
            Warning,
            "the file gives two sizes, or none; check the size, and --dpi takes the other",
        ),
        false => Finding::new(Kind::Units, Note, "the file leaves its size open; --units or --dpi sets the scale"),
    };
    match other {
        Reading::Unit(unit) => finding.fixed_with("--units", Some(unit.word())),
        Reading::Dpi(dpi) => finding.fixed_with("--dpi", Some(dpi)),
    }
    .assuming(premise(size, speech))
}

/// `likelier` comes with the longest side that it gives.
pub fn unlikely(size: [f64; 2], likelier: Option<(Unit, f64)>, reason: &str, speech: Speech) -> Finding {
    let longest = size[0].max(size[1]);
    let across = match longest {
        ..2.0 => format!("only {longest:.3} mm"),
        ..1000.0 => format!("{longest:.1} mm"),
        _ => format!("{:.1} m", longest / 1000.0),
    };
    let advice =
        likelier.map_or(String::new(), |(unit, side)| format!(" {}, which makes it {side:.1} mm", unit.word()));
    let hint = match likelier {
        Some(_) => "check the size; --units gives a likelier one",
        None => "check the size; --units or --dpi sets the scale, and --output-units states it",
    };
    Finding::new(Kind::Units, Warning, hint)
        .told(format!("the drawing is {across} across ({reason}); if that is wrong, give --units{advice}"))
        .fixed_with("--units", likelier.map(|(unit, _)| unit.word()))
        .assuming(premise(size, speech))
}

pub fn drawn_to_scale(ratios: &[[f64; 2]], by_dimensions: bool) -> Finding {
    let named: Vec<String> = ratios.iter().map(|[drawn, real]| format!("{drawn}:{real}")).collect();
    let source = if by_dimensions { "its dimensions give" } else { "its text gives" };
    let hint = "a drawing sheet may not show its parts at their true size; --scale sets that, and --scale 1 keeps it";
    let finding = Finding::new(Kind::Frame, Warning, hint).assuming("it is drawn at full size");
    match *ratios {
        [[drawn, real]] => finding
            .detailed(format!("{source} the scale {}, which --scale {} undoes", named[0], real / drawn))
            .fixed_with("--scale", Some(real / drawn)),
        _ => finding.detailed(format!("{source} the scales {}", named.join(", "))),
    }
}

pub fn in_inches(flag: &str, number: f64, unit: &str) -> Finding {
    Finding::new(
        Kind::Units,
        Warning,
        "a bare number is in mm, whatever unit the output has; write \"in\" after it for inches",
    )
    .told(format!("{flag} {number} is taken as {unit}, but looks like inches"))
    .fixed_with(flag, Some(format!("{number}in")))
}
