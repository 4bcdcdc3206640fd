//! Finds settings that no machine takes.

use super::limits::{FEEDS, PASSES, POWERS, size_fault};
use super::operation::{Controller, Operation};
use super::{Format, Options, has_any};

/// A contour has one bit for each.
const MOST_OPERATIONS: usize = u32::BITS as usize;

pub fn machine_fault(options: &Options) -> Option<String> {
    out_of_range(options).or_else(|| conflict(options).map(String::from))
}

/// Of the values that the table's limits cannot describe.
fn out_of_range(options: &Options) -> Option<String> {
    let sizes = [
        ("the lead-in", options.lead_in_mm.filter(|&length| length != 0.0)),
        ("the bed's width", options.bed_mm.map(|[width, _]| width)),
        ("the bed's height", options.bed_mm.map(|[_, height]| height)),
    ];
    let settings = options.operations.iter().flat_map(|operation| {
        [
            ("an operation's feed", operation.feed, FEEDS),
            ("an operation's power", operation.power, POWERS),
            ("an operation's passes", operation.passes.map(f64::from), PASSES),
        ]
    });
    let of_sizes = sizes.into_iter().filter_map(|(name, value)| size_fault(name, value?));
    of_sizes.chain(settings.filter_map(|(name, value, range)| range.fault(name, value?))).next()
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
