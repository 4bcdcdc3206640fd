//! Finds settings that no machine takes. Most are a right number in the wrong unit.

use std::ops::RangeInclusive;

use super::choices::Format;
use super::fields::{Options, has_any};
use super::operation::{Controller, Operation};

/// A contour has one bit for each.
const MOST_OPERATIONS: usize = u32::BITS as usize;

const FEEDS: (RangeInclusive<f64>, &str) = (5.0..=200_000.0, " mm a minute");
const POWERS: (RangeInclusive<f64>, &str) = (0.01..=100_000.0, " as an S word");
const PASSES: (RangeInclusive<f64>, &str) = (1.0..=100.0, "");
/// The thickest plate is pierced within that.
const SECONDS: (RangeInclusive<f64>, &str) = (0.0..=30.0, " seconds");
const LENGTHS: (RangeInclusive<f64>, &str) = (0.0..=1000.0, " mm");

pub fn machine_fault(options: &Options) -> Option<String> {
    out_of_range(options).or_else(|| conflict(options).map(String::from))
}

fn out_of_range(options: &Options) -> Option<String> {
    let mut values = vec![
        ("--feed", options.feed, FEEDS),
        ("--mark-feed", options.mark_feed, FEEDS),
        ("--travel-feed", Some(options.travel_feed), FEEDS),
        ("--power", options.power, POWERS),
        ("--mark-power", options.mark_power, POWERS),
        ("--passes", Some(options.passes.into()), PASSES),
        ("--pierce-delay", options.pierce_delay, SECONDS),
        ("--pierce-time", options.pierce_time, SECONDS),
        ("--overcut", options.overcut_mm, LENGTHS),
        ("--hole-size", options.hole_size_mm, LENGTHS),
        ("--margin", options.margin_mm, LENGTHS),
        ("--junction-deviation", Some(options.junction_deviation_mm), (0.0..=10.0, " mm")),
        ("--hole-feed", Some(options.hole_feed), (10.0..=100.0, " percent")),
        ("--acceleration", Some(options.acceleration), (1.0..=100_000.0, " mm/s²")),
    ];
    for operation in &options.operations {
        values.push(("an operation's feed", operation.feed, FEEDS));
        values.push(("an operation's power", operation.power, POWERS));
        values.push(("an operation's passes", operation.passes.map(f64::from), PASSES));
    }
    values.into_iter().find_map(|(name, value, (range, unit))| {
        let value = value.filter(|value| !range.contains(value))?;
        Some(format!("{name} must be from {} to {}{unit}, but it is {value}", range.start(), range.end()))
    })
}

fn conflict(options: &Options) -> Option<&'static str> {
    let is_program = options.format == Some(Format::Gcode);
    let controller = options.controller();
    let own_lines = [&options.gcode_start, &options.gcode_end, &options.gcode_on, &options.gcode_off];
    let is_plain = |c: char| c.is_ascii_graphic() || matches!(c, ' ' | '\t' | '\r' | '\n');
    let [has_on, has_off] = [&options.gcode_on, &options.gcode_off].map(|lines| has_any(lines));
    let wants_power =
        controller == Some(Controller::Grbl) || options.gcode_on.iter().any(|line| line.contains("{power}"));
    let scribes = controller == Some(Controller::QtPlasmac) && options.mark_feed.is_some();
    let is_blank = |operation: &Operation| operation.list.is_empty();
    let conflicts = [
        (
            options.kerf_mm.is_some() && options.common_line,
            "--kerf cannot go with --common-line: a shared edge has parts on both sides",
        ),
        (
            options.mark_feed.is_some() != options.mark_power.is_some() && !scribes,
            "--mark-feed and --mark-power go together",
        ),
        (has_on != has_off, "--gcode-on and --gcode-off go together"),
        (
            !own_lines.into_iter().flatten().all(|line| line.chars().all(is_plain)),
            "lines of G-code must be plain ASCII",
        ),
        (options.margin_mm.is_some() && !options.to_origin && !options.split, "--margin needs --to-origin"),
        (options.operations.iter().any(is_blank), "an operation needs a list of what it applies to"),
        (options.operations.len() > MOST_OPERATIONS, "there may be at most 32 operations"),
        (is_program && controller.is_none(), "G-code needs --machine grbl-laser or linuxcnc-plasma"),
        (
            is_program && options.material.is_some() && controller != Some(Controller::QtPlasmac),
            "--material is for QtPlasmaC: it needs --machine linuxcnc-plasma, without --gcode-on",
        ),
        (
            is_program && options.feed.is_none() && options.material.is_none(),
            "G-code needs --feed, in mm a minute; there is no safe guess",
        ),
        (
            is_program && wants_power && options.power.is_none(),
            "G-code for this machine needs --power; there is no safe guess",
        ),
    ];
    conflicts.into_iter().find(|&(applies, _)| applies).map(|(_, conflict)| conflict)
}
