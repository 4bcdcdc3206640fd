//! Resolves the options for a machine, with the defaults of its kind.

use arcwise_drawing::Trouble;
use arcwise_job::{Overcuts, RouteSettings};

use super::placing::ProgramRoute;
use crate::gcode::{Motion, OwnLines, ProgramSettings, Work};
use crate::options::{Controller, Direction, Machine, Options, Role, Unit, has_any};

const PLASMA_LEAD_MM: f64 = 4.0;
/// The usual limit for a torch's small holes, and how far it goes on in one while its arc dies.
const PLASMA_HOLE_MM: f64 = 32.0;
const PLASMA_OVERCUT_MM: f64 = 4.0;
/// To sense the sheet, rise, fire, wait and come down.
const PLASMA_PIERCE_SECONDS: f64 = 3.0;

fn if_plasma(options: &Options, value: f64) -> f64 {
    if options.machine == Some(Machine::LinuxcncPlasma) { value } else { 0.0 }
}

pub fn route_settings(options: &Options) -> RouteSettings {
    let is_plasma = options.machine == Some(Machine::LinuxcncPlasma);
    let hole_size = options.hole_size_mm.unwrap_or(if_plasma(options, PLASMA_HOLE_MM));
    RouteSettings {
        direction: options.direction.unwrap_or(if is_plasma { Direction::Cw } else { Direction::Ccw }),
        lead_in: match options.lead_in_mm {
            Some(length) => (length > 0.0).then_some(length),
            None => (is_plasma || hole_size > 0.0).then_some(if_plasma(options, PLASMA_LEAD_MM)),
        },
        hole_size,
        is_for_machine: options.machine.is_some(),
    }
}

pub fn program_route(options: &Options) -> Option<ProgramRoute> {
    let controller = options.controller()?;
    // Only QtPlasmaC can go on with the torch off. A torch that burns on would gouge the hole.
    let of_small_holes = if controller == Controller::QtPlasmac { PLASMA_OVERCUT_MM } else { 0.0 };
    Some(ProgramRoute {
        keeps_marks: options.mark_feed.is_some() && controller != Controller::PlainLinuxcnc,
        hint_for_marks: match controller {
            Controller::Grbl => "--mark-feed with --mark-power burns them",
            Controller::QtPlasmac => "--mark-feed scribes them",
            Controller::PlainLinuxcnc => "the torch would cut through them, and only an --operation fires it there",
        },
        are_marks_asked_for: options.role_words().any(|(role, _)| role == Role::Mark),
        overcuts: Overcuts {
            of_small_holes: options.overcut_mm.unwrap_or(of_small_holes),
            of_other_loops: options.overcut_mm.unwrap_or(0.0),
        },
        avoids_loose_pieces: controller != Controller::Grbl,
    })
}

pub fn program_settings(options: &Options) -> Option<ProgramSettings> {
    let own = |lines: &[String]| has_any(lines).then(|| lines.join("\n"));
    Some(ProgramSettings {
        controller: options.controller()?,
        own_lines: OwnLines {
            start: own(&options.gcode_start),
            end: own(&options.gcode_end),
            on: own(&options.gcode_on),
            off: own(&options.gcode_off),
        },
        cuts: Work { feed: options.feed, has_own_feed: false, power: options.power, passes: options.passes },
        marks: Work {
            feed: options.mark_feed.or(options.feed),
            has_own_feed: options.mark_feed.is_some(),
            power: options.mark_power,
            passes: 1,
        },
        operations: options.operations.clone(),
        material: options.material,
        hole_feed: options.hole_feed,
        pierce_delay: options.pierce_delay.unwrap_or(0.0),
        motion: Motion {
            acceleration: options.acceleration,
            junction_deviation: options.junction_deviation_mm,
            travel_feed: options.travel_feed,
            pierce_time: options.pierce_time.unwrap_or(if_plasma(options, PLASMA_PIERCE_SECONDS)),
        },
        tolerance: options.tolerance_mm,
    })
}

/// A feed or a kerf that no such machine has in mm, but may well have in inches. Someone who asks for inches is more
/// likely to have meant them, so the bounds are then wider.
pub fn figures_in_inches(options: &Options) -> Vec<Trouble> {
    let is_plasma = options.machine == Some(Machine::LinuxcncPlasma);
    let speaks_inches = options.output_units.or(options.units) == Some(Unit::In);
    // In mm and in mm a minute. A torch cuts 25 mm of steel at 300, and a weak laser thick wood at 60.
    let (least_kerf, least_feed) = match (is_plasma, speaks_inches) {
        (true, true) => (0.3, 400.0),
        (true, false) => (0.15, 200.0),
        (false, true) => (0.04, 60.0),
        (false, false) => (0.015, 15.0),
    };
    let kerf =
        options.kerf_mm.filter(|&kerf| kerf > 0.0 && kerf < least_kerf).map(|kerf| Trouble::KerfInInches { kerf });
    let feed = options.feed.filter(|&feed| options.machine.is_some() && feed < least_feed);
    kerf.into_iter().chain(feed.map(|feed| Trouble::FeedInInches { feed })).collect()
}
