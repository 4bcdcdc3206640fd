//! Reads a program as a controller would.

use std::collections::HashMap;
use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Error, Format, Machine, Options, Report, Segment};

use crate::support::*;

/// The moves from one pierce to the next switching off.
#[derive(Default)]
pub struct Burn {
    /// From the end of the burn before.
    pub travel: Vec<Point>,
    pub moves: Vec<Segment>,
    /// Those that QtPlasmaC then makes with the torch off.
    pub dark_moves: Vec<Segment>,
    pub power: f64,
    /// As QtPlasmaC has slowed it.
    pub feed: f64,
    /// With the beam lit.
    pub dwell: f64,
    pub is_scribed: bool,
}

pub fn arc(start: Point, end: Point, center: Point, sign: f64) -> Segment {
    let (from, to) = (start - center, end - center);
    let sweep = (sign * from.cross(to).atan2(from.dot(to))).rem_euclid(TAU);
    assert!(
        (from.hypot() - to.hypot()).abs() < 1e-3 && from.hypot() > 0.00127 && (5e-7..0.7 * TAU).contains(&sweep),
        "{start} {end}"
    );
    Segment::Arc { start, end, bulge: sign * (sweep / 4.0).tan() }
}

/// A mode that the moves rely on, and the words that undo it.
const MODES: [(&str, &[&str]); 6] = [
    ("G90", &["G91"]),
    ("G17", &["G18", "G19"]),
    ("G94", &["G93", "G95"]),
    ("G91.1", &["G90.1"]),
    ("G40", &["G41", "G42"]),
    ("G64", &["G61"]),
];

#[derive(Default)]
struct Controller {
    burns: Vec<Burn>,
    travel: Vec<Point>,
    at: Point,
    scale: Option<f64>,
    is_on: Option<bool>,
    wrong_modes: Vec<&'static str>,
    /// Whether a laser is dark at rest: in G0, or with M4.
    is_rapid: bool,
    is_dynamic: bool,
    feed: f64,
    slowed_to: Option<f64>,
    is_torch_disabled: bool,
    has_scribe: bool,
}

/// Fails on what GRBL or LinuxCNC would refuse, on a move in a wrong mode, and on a beam that is on when it should not be.
pub fn run(program: &str) -> Vec<Burn> {
    let mut controller = Controller { wrong_modes: vec!["G90", "G17", "G94"], ..Controller::default() };
    for line in program.lines() {
        assert!(line.is_ascii() && line.len() < 80 && !line.contains(['!', '?', '~', '%', ';']), "{line}");
        match line.strip_prefix('(') {
            Some(comment) => assert_eq!(comment.find(['(', ')']), Some(comment.len() - 1)),
            None => controller.line(line, program.contains("G64")),
        }
    }
    assert!(controller.is_on == Some(false) && controller.wrong_modes.is_empty(), "{program}");
    assert!(!controller.is_torch_disabled && !controller.has_scribe && controller.slowed_to.is_none());
    controller.burns
}

impl Controller {
    fn line(&mut self, line: &str, is_plasma: bool) {
        let values: HashMap<&str, f64> = line.split(' ').map(|word| (&word[..1], word[1..].parse().unwrap())).collect();
        let has = |code: &str| line.split(' ').any(|word| word == code);
        if has("G20") || has("G21") {
            self.scale = Some(if has("G20") { 25.4 } else { 1.0 });
        }
        for (right, wrong) in MODES {
            self.wrong_modes.retain(|&mode| mode != right || !has(right));
            self.wrong_modes.extend(wrong.iter().any(|word| has(word)).then_some(right));
        }
        self.is_rapid = has("G0") || (self.is_rapid && !["G1", "G2", "G3"].into_iter().any(has));
        self.is_dynamic = has("M4") || (self.is_dynamic && !has("M3"));
        self.is_torch_disabled = has("M62") || (self.is_torch_disabled && !has("M63"));
        self.feed = values.get("F").map_or(self.feed, |feed| feed * self.scale.unwrap());
        if has("M67") {
            self.slowed_to = Some(values["Q"] / 100.0).filter(|&share| share > 0.0);
        } else if has("M6") {
            self.has_scribe = has("T1");
        } else if (has("M3") || has("M4")) && self.is_on.replace(true) == Some(false) {
            assert_eq!(has("$1"), self.has_scribe);
            let travel = std::mem::take(&mut self.travel);
            let power = values.get("S").copied().unwrap_or_default();
            self.burns.push(Burn { travel, power, is_scribed: has("$1"), ..Burn::default() });
        } else if has("M5") {
            self.is_on = Some(false);
            self.travel = vec![self.at];
        } else if has("G4") && (is_plasma || !(self.is_rapid || self.is_dynamic)) {
            self.burns.last_mut().unwrap().dwell = values["P"];
        }
        if values.contains_key("X") {
            assert!(self.is_on == Some(!has("G0")) && self.wrong_modes.is_empty(), "{line}: {:?}", self.wrong_modes);
            self.go(&values, has("G3"));
        }
    }

    fn go(&mut self, values: &HashMap<&str, f64>, turns_left: bool) {
        let scale = self.scale.unwrap();
        let end = Point::new(values["X"] * scale, values["Y"] * scale);
        let start = std::mem::replace(&mut self.at, end);
        if self.is_rapid {
            return self.travel.push(end);
        }
        let burn = self.burns.last_mut().unwrap();
        burn.feed = self.feed * self.slowed_to.unwrap_or(1.0);
        assert!(burn.feed > 0.0);
        let moves = if self.is_torch_disabled { &mut burn.dark_moves } else { &mut burn.moves };
        moves.push(match values.get("I") {
            Some(i) => arc(start, end, start + Vec2::new(*i, values["J"]) * scale, if turns_left { 1.0 } else { -1.0 }),
            None => Segment::Line { start, end },
        });
    }
}

pub fn all_moves(program: &str) -> Vec<Segment> {
    run(program).into_iter().flat_map(|burn| [burn.moves, burn.dark_moves].concat()).collect()
}

pub fn attempt(
    input: impl AsRef<[u8]>,
    machine: Machine,
    change: impl FnOnce(&mut Options),
) -> Result<(String, Report), Error> {
    let options = options(|options| {
        (options.format, options.machine, options.feed, options.power) =
            (Some(Format::Gcode), Some(machine), Some(600.0), Some(800.0));
        change(options);
    });
    arcwise::convert_bytes(input.as_ref(), &options).map(|(bytes, report)| (String::from_utf8(bytes).unwrap(), report))
}

pub fn laser(entities: &str, change: impl FnOnce(&mut Options)) -> (String, Report) {
    attempt(dxf("", entities), Machine::GrblLaser, change).unwrap()
}

pub fn with_everything(options: &mut Options) {
    use arcwise::FindingKind::*;
    (options.mark_feed, options.mark_power) = (Some(900.0), Some(200.0));
    options.ignore = vec![OpenContour, Duplicate, Crossing, Empty, TooNarrow, TooClose];
}

pub fn plasma(entities: &str, change: impl FnOnce(&mut Options)) -> (String, Report) {
    attempt(dxf("", entities), Machine::LinuxcncPlasma, change).unwrap()
}
